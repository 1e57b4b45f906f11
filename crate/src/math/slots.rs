//! The Geo/Geo/1/J queue, slot by slot: equation 5 of Chen, Guan and Bull.
//!
//! In each slot a packet arrives with probability `α` and, if the queue was not empty, one leaves
//! with probability `β`. An arrival at a full queue is lost only if nothing leaves in that slot.

use super::pair::{Pair, pairs, pairs_mut};

/// A probability below this becomes zero, so that the recursion never meets subnormal numbers,
/// which are many times slower.
const FLUSH: f64 = 1e-200;

/// The distribution of the number of packets in the queue, the one in service included.
#[derive(Clone, Debug)]
pub(crate) struct SlotQueue {
    now: Vec<f64>,
    next: Vec<f64>,
}

impl SlotQueue {
    /// An empty queue with `buffer` places, at least one.
    pub(crate) fn new(buffer: usize) -> Self {
        let mut now = vec![0.0; buffer + 1];
        now[0] = 1.0;
        Self { next: vec![0.0; buffer + 1], now }
    }

    /// The queue in its steady state, which exists for `α ≥ β` too. `β` is above zero.
    ///
    /// `Π₁ = Π₀·α/(β(1 − α))`, and each later state is `α(1 − β)/(β(1 − α))` times the one before.
    pub(crate) fn steady(buffer: usize, arrival: f64, service: f64) -> Self {
        let mut queue = Self::new(buffer);
        let (up, down) = (arrival * (1.0 - service), service * (1.0 - arrival));
        let states = &mut queue.now;
        if down == 0.0 {
            // With an arrival in every slot the queue never shrinks.
            states[0] = 0.0;
            states[if up == 0.0 { 1 } else { buffer }] = 1.0;
            return queue;
        }
        // Start from the likelier end, so that nothing overflows.
        let ratio = up / down;
        for (k, state) in states.iter_mut().enumerate().skip(1) {
            *state =
                ratio.powf(if ratio > 1.0 { k as f64 - buffer as f64 } else { k as f64 - 1.0 });
        }
        states[0] = states[1] * down;
        states[1..].iter_mut().for_each(|state| *state *= arrival);
        let total: f64 = states.iter().sum();
        states.iter_mut().for_each(|state| *state /= total);
        queue
    }

    /// Moves on one slot.
    pub(crate) fn step(&mut self, arrival: f64, service: f64) {
        let (up, down) = (arrival * (1.0 - service), service * (1.0 - arrival));
        let stay = arrival * service + (1.0 - arrival) * (1.0 - service);
        let (now, next) = (&self.now[..], &mut self.next[..]);
        let full = now.len() - 1;
        next[0] = flushed(now[0] * (1.0 - arrival) + now[1] * down);
        if full == 1 {
            next[1] = flushed(now[0] * arrival + now[1] * (stay + up));
        } else {
            next[1] = flushed(now[0] * arrival + now[1] * stay + now[2] * down);
            interior(&mut next[2..full], &now[1..], [up, stay, down]);
            next[full] = flushed(now[full - 1] * up + now[full] * (stay + up));
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }

    /// `Π₀` to `Π_J`.
    pub(crate) fn distribution(&self) -> &[f64] {
        &self.now
    }

    pub(crate) fn mean(&self) -> f64 {
        self.now.iter().zip(0u32..).map(|(p, k)| p * f64::from(k)).sum()
    }

    /// `Π_J`.
    pub(crate) fn full(&self) -> f64 {
        self.now[self.now.len() - 1]
    }

    /// `1 − Π₀`, summed from the other states when it is small.
    pub(crate) fn busy(&self) -> f64 {
        if self.now[0] < 0.99 { 1.0 - self.now[0] } else { self.now[1..].iter().sum() }
    }

    /// The least length at or below which the queue is with probability `share`.
    pub(crate) fn quantile(&self, share: f64) -> f64 {
        let mut below = 0.0;
        let reached = self.now.iter().position(|p| {
            below += p;
            below >= share
        });
        reached.unwrap_or(self.now.len() - 1) as f64
    }
}

fn flushed(probability: f64) -> f64 {
    if probability < FLUSH { 0.0 } else { probability }
}

/// `next[k] = up·now[k] + stay·now[k + 1] + down·now[k + 2]`.
fn interior(next: &mut [f64], now: &[f64], [up, stay, down]: [f64; 3]) {
    // A block is unrolled, and each pair that it loads serves two sums.
    const BLOCK: usize = 16;
    let (blocks, rest) = next.as_chunks_mut::<BLOCK>();
    let done = blocks.len() * BLOCK;
    for (next, now) in blocks.iter_mut().zip(now.windows(BLOCK + 2).step_by(BLOCK)) {
        let (below, at) = (pairs(now, BLOCK / 2 + 1), pairs(&now[1..], BLOCK / 2));
        for (k, next) in pairs_mut(next, BLOCK / 2).iter_mut().enumerate() {
            let sum = Pair::of(&below[k]) * Pair::both(up)
                + Pair::of(&at[k]) * Pair::both(stay)
                + Pair::of(&below[k + 1]) * Pair::both(down);
            *next = sum.zero_below(FLUSH).values();
        }
    }
    for (next, now) in rest.iter_mut().zip(now[done..].windows(3)) {
        *next = flushed(now[0] * up + now[1] * stay + now[2] * down);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_steady_state_is_a_fixed_point_of_the_step() {
        for buffer in [1, 2, 3, 40, 5000] {
            for (arrival, service) in
                [(0.0, 0.5), (0.2, 0.4), (0.5, 0.5), (0.9, 0.1), (1.0, 0.3), (0.3, 1.0), (1.0, 1.0)]
            {
                let steady = SlotQueue::steady(buffer, arrival, service);
                let mut moved = steady.clone();
                moved.step(arrival, service);
                assert!((steady.now.iter().sum::<f64>() - 1.0).abs() < 1e-12);
                let apart = steady.now.iter().zip(&moved.now).any(|(a, b)| (a - b).abs() > 1e-12);
                assert!(!apart, "{buffer} {arrival} {service}");
            }
        }
    }

    #[test]
    fn a_draining_queue_has_no_subnormal_states() {
        let mut queue = SlotQueue::steady(1000, 0.8, 0.4);
        for _ in 0..8000 {
            queue.step(0.1, 0.6);
            assert!(!queue.now.iter().any(|p| p.is_subnormal()));
        }
        assert_eq!(queue.full(), 0.0);
    }
}
