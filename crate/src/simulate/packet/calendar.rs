//! The event queue: a tournament between slots that each hold one time.

/// Finds the earliest of a set of times, any of which can be changed in `O(log n)` steps.
///
/// Whatever produces events keeps them in order itself and enters only its next one, so the tree
/// stays as small as the number of connections. Of equal times, the lowest slot's comes first.
#[derive(Debug)]
pub(super) struct Calendar {
    /// Node `i` holds the winner of nodes `2i` and `2i + 1`; the second half holds the slots.
    /// Times are kept as bits, which order as non-negative floats do and compare without a branch.
    nodes: Vec<(u64, u32)>,
}

const NEVER: u64 = f64::INFINITY.to_bits();

impl Calendar {
    pub(super) fn new() -> Self {
        Self { nodes: vec![(NEVER, 0); 2] }
    }

    /// The earliest time, infinite if there is none, and its slot.
    #[inline]
    pub(super) fn earliest(&self) -> (f64, usize) {
        let (time, slot) = self.nodes[1];
        (f64::from_bits(time), slot as usize)
    }

    /// The time of a slot that has been set.
    pub(super) fn time(&self, slot: usize) -> f64 {
        f64::from_bits(self.nodes[self.nodes.len() / 2 + slot].0)
    }

    /// Replaces the time of a slot. An infinite time clears it.
    #[inline]
    pub(super) fn set(&mut self, slot: usize, time: f64) {
        debug_assert!(time >= 0.0);
        if slot >= self.nodes.len() / 2 {
            self.grow(slot + 1);
        }
        let mut node = self.nodes.len() / 2 + slot;
        let (mut time, mut slot) = (time.to_bits(), slot as u32);
        while node > 1 {
            self.nodes[node] = (time, slot);
            let (rival_time, rival_slot) = self.nodes[node ^ 1];
            let rival_wins = rival_time < time + (node & 1) as u64;
            slot = std::hint::select_unpredictable(rival_wins, rival_slot, slot);
            time = time.min(rival_time);
            node /= 2;
        }
        self.nodes[1] = (time, slot);
    }

    #[cold]
    fn grow(&mut self, slots: usize) {
        let (old, new) = (self.nodes.len() / 2, slots.next_power_of_two());
        let mut nodes = vec![(NEVER, 0); 2 * new];
        nodes[new..new + old].copy_from_slice(&self.nodes[old..]);
        for node in (1..new).rev() {
            nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]);
        }
        self.nodes = nodes;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;

    #[test]
    fn the_earliest_time_wins_through_changes_and_growth() {
        let mut random = Random::new(2);
        let mut calendar = Calendar::new();
        let mut times = [f64::INFINITY; 100];
        assert_eq!(calendar.earliest().0, f64::INFINITY);
        for step in 1..5_000 {
            let slot = (random.uniform() * f64::from(step.min(100))) as usize;
            times[slot] = if step % 7 == 0 { f64::INFINITY } else { random.exponential() };
            calendar.set(slot, times[slot]);
            let (time, winner) = calendar.earliest();
            assert_eq!(time, times.iter().copied().fold(f64::INFINITY, f64::min));
            assert_eq!(time, times[winner]);
        }
    }
}
