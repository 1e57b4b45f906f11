//! The M/D/1 queue: exactly with `K` places, or by the tail of the infinite queue.
//!
//! Both are written in the decay rate `x` of the queue's tail, the root of `ρ(eˣ − 1) = x`. It is
//! positive below full load and negative above, and gives `ρ` without solving anything.

use super::roots::falling_root;

/// What a packet meets at the queue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Queue {
    /// `ρ`, the packets offered in a service time.
    pub load: f64,
    /// Packets lost for each one served, `p/(1 − p)`. It keeps its digits however small it is.
    pub overflow: f64,
    /// The mean time in the queue, service included, in service times.
    pub delay: f64,
}

/// `ρ` and `1 − ρ`, each to full precision.
fn load_at(decay: f64) -> (f64, f64) {
    if decay.abs() < 0.1 {
        let square = decay * decay;
        let series = 1.0 - square / 60.0 * (1.0 - square / 42.0 * (1.0 - square / 40.0));
        let slack = decay / 2.0 - square / 12.0 * series;
        return (1.0 - slack, slack);
    }
    let load = decay / libm::expm1(decay);
    (load, 1.0 - load)
}

/// The decay rate at a load.
pub(crate) fn decay_at(load: f64) -> f64 {
    let error = &mut |decay| (load_at(decay).0 / load).ln();
    falling_root(error, -2.0 * load.ln(), 0.1, [-1e18, 700.0], 1e-15)
}

/// The M/D/1/K queue, whose `places` count the packet in service.
pub(crate) fn finite(decay: f64, places: f64) -> Queue {
    let (load, _) = load_at(decay);
    // Beside the two real poles, the next ones weigh less than 1e-10 in these ranges.
    let two_poles = places >= 48.0 || (places >= 16.0 && decay < 1.0) || load > 30.0;
    // The two poles meet at full load, so there the queue is interpolated between its neighbours.
    let near = 2e-4 / places;
    let (overflow, departing) = if places < 2.0 {
        (load, 0.0)
    } else if !two_poles {
        by_recursion(load, places as usize)
    } else if decay.abs() < near {
        let (below, above) = (by_poles(-near, places), by_poles(near, places));
        let share = 0.5 + 0.5 * decay / near;
        (below.0 + share * (above.0 - below.0), below.1 + share * (above.1 - below.1))
    } else {
        by_poles(decay, places)
    };
    Queue { load, overflow, delay: (departing + places * overflow) / load }
}

/// The overflow, and the mean number that a departure leaves behind, from the embedded chain.
///
/// Crossings of each level balance: `π_{j+1}·P[A = 0] = Σ_{i≤j} π_i·P[A ≥ j + 2 − max(i, 1)]`,
/// where `A` counts the arrivals in one service. Every term is positive.
fn by_recursion(load: f64, places: usize) -> (f64, f64) {
    let mut at_least = [0.0; 160];
    let none = libm::exp(-load);
    at_least[0] = none;
    let mut top = 0;
    while top < places || (top + 1 < at_least.len() && at_least[top] > 1e-17 * at_least[places]) {
        top += 1;
        at_least[top] = at_least[top - 1] * load / top as f64;
    }
    (0..top).rev().for_each(|k| at_least[k] += at_least[k + 1]);
    let mut states = [1.0; 48];
    for j in 0..places - 1 {
        let later: f64 = (1..=j).map(|i| states[i] * at_least[j + 2 - i]).sum();
        states[j + 1] = (at_least[j + 1] + later) / none;
    }
    // E[(A − room)⁺] = Σ_{k > room} P[A ≥ k], and a departure that leaves i has room for K − i.
    let mut excess: f64 = at_least[places..=top].iter().sum();
    let (mut total, mut lost, mut mean) = (1.0, excess, 0.0);
    for (i, state) in states.iter().enumerate().take(places).skip(1) {
        total += state;
        lost += state * excess;
        mean += state * i as f64;
        excess += at_least[places - i];
    }
    (lost / total, mean / total)
}

/// The same from the poles at 1 and `eˣ` of the chain's generating function, in constant time.
fn by_poles(decay: f64, places: f64) -> (f64, f64) {
    let (load, slack) = load_at(decay);
    // The poles' weights are 1 and e^(−x(K − 1)), scaled so that the larger is 1.
    let small = libm::exp(-decay.abs() * (places - 1.0));
    let (first, second) = if decay > 0.0 { (1.0, small) } else { (small, 1.0) };
    let second = second / if decay < -1.0 { 1.0 - load * libm::exp(decay) } else { slack - decay };
    let total = first / slack + second;
    let moment =
        second * (places + load / decay) + first * load * (1.0 - load / 2.0) / (slack * slack);
    (-slack * second / total, moment / total)
}

/// The infinite queue, with the chance of `places` or more as its loss. `decay` is above zero.
///
/// `p = (1 − ρ)/(ρeˣ − 1)·e^(−xK)`, and the delay is `1 + ρ/(2(1 − ρ))`.
pub(crate) fn tail(decay: f64, places: f64) -> Queue {
    let (load, slack) = load_at(decay);
    let odds_against = libm::log((decay - slack) / slack) + decay * places;
    Queue { load, overflow: 1.0 / libm::expm1(odds_against), delay: 1.0 + load / (2.0 * slack) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_poles_agree_with_the_recursion() {
        for (places, load) in
            [(47, 0.05), (47, 0.6), (16, 0.7), (16, 0.9999), (30, 1.01), (16, 4.0), (2, 30.0)]
        {
            let (exact, poles) =
                (by_recursion(load, places), by_poles(decay_at(load), places as f64));
            assert!((poles.0 / exact.0 - 1.0).abs() < 1e-8, "{places} {load}: {exact:?} {poles:?}");
            assert!((poles.1 / exact.1 - 1.0).abs() < 1e-8, "{places} {load}: {exact:?} {poles:?}");
        }
        let (full, exact) = (finite(0.0, 20.0), by_recursion(1.0, 20));
        assert!((full.overflow / exact.0 - 1.0).abs() < 1e-7);
    }

    #[test]
    fn two_places_have_a_closed_form() {
        // The overflow is E[(A − 1)⁺] = ρ − 1 + e^(−ρ).
        for load in [1e-3, 0.5, 1.0, 7.0, 100.0] {
            let overflow = finite(decay_at(load), 2.0).overflow;
            assert!((overflow / (load + libm::expm1(-load)) - 1.0).abs() < 1e-9, "{load}");
        }
    }

    #[test]
    fn a_large_buffer_has_tiny_losses_and_the_infinite_queues_delay() {
        let queue = finite(decay_at(0.5), 200.0);
        assert!(queue.overflow > 1e-112 && queue.overflow < 1e-108, "{queue:?}");
        assert!((queue.delay - 1.5).abs() < 1e-12);
    }
}
