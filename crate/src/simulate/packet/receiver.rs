//! A TCP receiver: which packets it holds, and when it acknowledges them (RFC 5681, section 4.2).

use std::collections::VecDeque;

use super::setup::Offload;
use super::wire::Ack;
use crate::tcp::Stack;

/// How long an acknowledgement waits for a second packet.
const DELAY: f64 = 0.04;
/// Linux acknowledges each packet while it is opening its window, which it does at the start and
/// whenever a round trip brings more than any before. In the testbed's traces that is about this many
/// packets at the start,
const FIRST_PROMPT: u64 = 16;
/// and this many for each packet by which a round trip sets a record.
const PROMPT_PER_RECORD: u64 = 4;

#[derive(Debug)]
pub(super) struct Receiver {
    /// The cumulative acknowledgement: the first packet that is still missing.
    pub(super) expected: u64,
    /// Which packets from `expected` on have come. It is empty while they come in order.
    held: VecDeque<bool>,
    /// Under `classic` every packet is acknowledged at once.
    opening: Option<Opening>,
    /// When the delayed acknowledgement is due; infinite while there is none.
    pub(super) deadline: f64,
    last_was_resent: bool,
    /// One more than the last packet that came marked.
    marked_below: u64,
    /// With an offload, and the packets that it has gathered so far.
    gathering: Option<(Offload, u32)>,
}

/// Counts the packets that are still to be acknowledged singly.
#[derive(Debug)]
struct Opening {
    prompt: u64,
    round_trip: f64,
    round_ends: f64,
    in_round: u64,
    record: u64,
}

impl Receiver {
    pub(super) fn new(stack: Stack, round_trip: f64) -> Self {
        let opening =
            Opening { prompt: FIRST_PROMPT, round_trip, round_ends: 0.0, in_round: 0, record: 0 };
        Self {
            expected: 0,
            held: VecDeque::new(),
            opening: (stack == Stack::Linux).then_some(opening),
            deadline: f64::INFINITY,
            last_was_resent: false,
            marked_below: 0,
            gathering: None,
        }
    }

    pub(super) fn with_offload(self, offload: Option<Offload>) -> Self {
        Self { gathering: offload.map(|offload| (offload, 0)), ..self }
    }

    /// Takes a packet. Says whether it is new, and gives the acknowledgement unless that can wait.
    #[inline(always)]
    pub(super) fn receive(&mut self, now: f64, sequence: u64, resent: bool) -> (bool, Option<Ack>) {
        let new = if sequence == self.expected && self.held.is_empty() {
            self.expected += 1;
            if let Some((offload, gathered)) = &mut self.gathering {
                if self.deadline == f64::INFINITY {
                    (*gathered, self.deadline) = (0, now + offload.gathering);
                }
                (*gathered, self.last_was_resent) = (*gathered + 1, resent);
                return (true, (*gathered >= offload.packets).then(|| self.on_deadline()));
            }
            let may_wait = self.opening.as_mut().is_some_and(|opening| !opening.is_prompt(now));
            if may_wait && self.deadline == f64::INFINITY {
                (self.deadline, self.last_was_resent) = (now + DELAY, resent);
                return (true, None);
            }
            true
        } else {
            self.hold(sequence)
        };
        self.deadline = f64::INFINITY;
        (new, Some(self.ack(sequence, resent)))
    }

    /// Notes that the packet which it is about to take came marked. That is acknowledged at once.
    pub(super) fn on_mark(&mut self, sequence: u64) {
        (self.marked_below, self.deadline) = (sequence + 1, 0.0);
    }

    pub(super) fn has_gap(&self) -> bool {
        !self.held.is_empty()
    }

    #[inline(always)]
    fn ack(&self, sequence: u64, resent: bool) -> Ack {
        Ack { expected: self.expected, sequence, resent, marked_below: self.marked_below }
    }

    /// The acknowledgement that has waited until the deadline.
    pub(super) fn on_deadline(&mut self) -> Ack {
        self.deadline = f64::INFINITY;
        self.ack(self.expected - 1, self.last_was_resent)
    }

    /// Takes a packet that is out of order or fills a gap, and says whether it is new.
    fn hold(&mut self, sequence: u64) -> bool {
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

impl Opening {
    #[inline(always)]
    fn is_prompt(&mut self, now: f64) -> bool {
        if now >= self.round_ends {
            (self.round_ends, self.in_round) = (now + self.round_trip, 0);
        }
        self.in_round += 1;
        if self.in_round > self.record {
            self.record = self.in_round;
            self.prompt += PROMPT_PER_RECORD;
        }
        let prompt = self.prompt > 0;
        self.prompt -= u64::from(prompt);
        prompt
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn take(receiver: &mut Receiver, now: f64, packet: u64) -> (bool, Option<u64>) {
        let (new, ack) = receiver.receive(now, packet, false);
        (new, ack.map(|ack| ack.expected))
    }

    /// A Linux receiver that has had 100 packets, one each round trip, and owes no acknowledgement.
    fn settled() -> Receiver {
        let mut receiver = Receiver::new(Stack::Linux, 0.001);
        let acks = (0..100).filter_map(|n| take(&mut receiver, n as f64 / 100.0, n).1);
        assert_eq!(acks.collect::<Vec<_>>()[17..23], [18, 19, 20, 22, 24, 26]);
        receiver
    }

    #[test]
    fn acknowledgements_repeat_at_a_gap_and_jump_when_it_fills() {
        let mut receiver = Receiver::new(Stack::Classic, 0.1);
        let seen = [0, 2, 4, 2, 1, 0, 3].map(|packet| take(&mut receiver, 0.0, packet));
        let wanted =
            [(true, 1), (true, 1), (true, 1), (false, 1), (true, 3), (false, 3), (true, 5)];
        assert_eq!(seen, wanted.map(|(new, expected)| (new, Some(expected))));
    }

    #[test]
    fn a_lone_packet_is_acknowledged_after_the_delay() {
        let mut receiver = settled();
        assert_eq!((take(&mut receiver, 2.0, 100).1, receiver.deadline), (None, 2.04));
        assert_eq!(
            receiver.on_deadline(),
            Ack { expected: 101, sequence: 100, resent: false, marked_below: 0 }
        );
        assert_eq!(receiver.deadline, f64::INFINITY);
    }

    #[test]
    fn a_gap_and_its_repair_are_acknowledged_at_once() {
        let mut receiver = settled();
        let acks = [100, 102, 103, 101, 104].map(|n| take(&mut receiver, n as f64, n).1);
        assert_eq!(acks, [None, Some(101), Some(101), Some(104), None]);
    }

    #[test]
    fn slow_start_is_acknowledged_packet_by_packet() {
        let mut receiver = Receiver::new(Stack::Linux, 0.1);
        for round in 0..8 {
            let mut packets = 10 * ((1 << round) - 1)..10 * ((2 << round) - 1);
            assert!(packets.all(|n| take(&mut receiver, f64::from(round), n).1.is_some()));
        }
    }
}
