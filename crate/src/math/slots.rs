//! The Geo/Geo/1/J queue, slot by slot: equation 5 of Chen, Guan and Bull.
//!
//! In each slot a packet arrives with probability `α` and, if the queue was not empty, one leaves
//! with probability `β`. An arrival at a full queue is lost only if nothing leaves in that slot.

use std::ops::Range;

use super::pair::Pair;

/// A tail is cut where its probabilities fall below this, so that the recursion does not meet
/// subnormal numbers, which are many times slower. The drift is the same in every state, so only
/// the tails get so small.
const FLUSH: f64 = 1e-200;

/// The distribution of the number of packets in the queue, the one in service included.
#[derive(Clone, Debug)]
pub(crate) struct SlotQueue {
    now: Vec<f64>,
    /// States outside this range have probability zero.
    held: Range<usize>,
}

impl SlotQueue {
    /// An empty queue with `buffer` places, at least one.
    pub(crate) fn new(buffer: usize) -> Self {
        let mut now = vec![0.0; buffer + 1];
        now[0] = 1.0;
        Self { now, held: 0..buffer + 1 }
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
        let now = &mut self.now[..];
        let full = now.len() - 1;
        let (mut from, mut to) = (self.held.start.max(1) - 1, self.held.end.min(full) + 1);
        let (empty, one) = (now[0], now[1]);
        if full == 1 {
            now[1] = empty * arrival + one * (stay + up);
        } else {
            let first = empty * arrival + one * stay + now[2] * down;
            let last = now[full - 1] * up + now[full] * (stay + up);
            interior(&mut now[from.max(2) - 1..=to.min(full)], [up, stay, down]);
            (now[1], now[full]) = (first, last);
        }
        now[0] = empty * (1.0 - arrival) + one * down;
        while now[from] < FLUSH {
            now[from] = 0.0;
            from += 1;
        }
        while now[to - 1] < FLUSH {
            to -= 1;
            now[to] = 0.0;
        }
        self.held = from..to;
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

/// Moves on all states but the first and the last, in place: `up·Πₖ₋₁ + stay·Πₖ + down·Πₖ₊₁`.
fn interior(states: &mut [f64], [up, stay, down]: [f64; 3]) {
    // A block is unrolled. It also reads the first pair of the next.
    const BLOCK: usize = 4;
    let (mut before, mut done) = (states[0], 1);
    let pairs = states[1..].as_chunks_mut().0;
    if let Some(mut at) = pairs.first().map(Pair::of) {
        let (mut below, mut place) = (Pair::both(before).straddle(at), 0);
        while let Some(block) = pairs[place..].first_chunk_mut::<{ BLOCK + 1 }>() {
            for k in 0..BLOCK {
                let next = Pair::of(&block[k + 1]);
                let above = at.straddle(next);
                let sum = below * Pair::both(up) + at * Pair::both(stay) + above * Pair::both(down);
                (block[k], below, at) = (sum.values(), above, next);
            }
            place += BLOCK;
        }
        (before, done) = (below.values()[0], 1 + 2 * place);
    }
    for k in done..states.len() - 1 {
        (before, states[k]) = (states[k], before * up + states[k] * stay + states[k + 1] * down);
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
    fn cutting_the_tails_changes_no_state_that_matters() {
        let phases = [(0.9, 0.1), (1.0, 0.0), (0.0, 1.0), (0.5, 0.5), (1e-9, 0.7), (1.0, 0.2)];
        for buffer in [1, 2, 3, 19, 400] {
            let mut queue = SlotQueue::new(buffer);
            let mut whole = queue.now.clone();
            for (arrival, service) in phases.into_iter().flat_map(|phase| [phase; 600]) {
                queue.step(arrival, service);
                let before = std::mem::replace(&mut whole, vec![0.0; buffer + 1]);
                for (k, p) in before.into_iter().enumerate() {
                    let leaves = if k == 0 { 0.0 } else { service };
                    whole[(k + 1).min(buffer)] += p * arrival * (1.0 - leaves);
                    whole[k] += p * (arrival * leaves + (1.0 - arrival) * (1.0 - leaves));
                    whole[k.max(1) - 1] += p * (1.0 - arrival) * leaves;
                }
                let near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-10 * b + 1e-190;
                assert!(queue.now.iter().zip(&whole).all(near), "{buffer} {arrival} {service}");
                assert!(!queue.now.iter().any(|p| p.is_subnormal()));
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
