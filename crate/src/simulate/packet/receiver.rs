//! A TCP receiver that acknowledges every packet.

use std::collections::VecDeque;

#[derive(Debug, Default)]
pub(super) struct Receiver {
    /// The cumulative acknowledgement: the first packet that is still missing.
    pub(super) expected: u64,
    /// Which packets from `expected` on have come. It is empty while they come in order.
    held: VecDeque<bool>,
}

impl Receiver {
    /// Takes a packet, and says whether it is new.
    #[inline]
    pub(super) fn receive(&mut self, sequence: u64) -> bool {
        if sequence == self.expected && self.held.is_empty() {
            self.expected += 1;
            return true;
        }
        let Some(offset) = sequence.checked_sub(self.expected) else { return false };
        let offset = offset as usize;
        if offset >= self.held.len() {
            self.held.resize(offset + 1, false);
        }
        let new = !std::mem::replace(&mut self.held[offset], true);
        while self.held.front() == Some(&true) {
            self.held.pop_front();
            self.expected += 1;
        }
        new
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn acknowledgements_repeat_at_a_gap_and_jump_when_it_fills() {
        let mut receiver = Receiver::default();
        let seen =
            [0, 2, 4, 2, 1, 0, 3].map(|packet| (receiver.receive(packet), receiver.expected));
        let wanted =
            [(true, 1), (true, 1), (true, 1), (false, 1), (true, 3), (false, 3), (true, 5)];
        assert_eq!(seen, wanted);
    }
}
