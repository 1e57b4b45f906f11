//! Flow queueing with CoDel: RFC 8290, section 4.

use std::collections::VecDeque;

use super::{Codel, Scheduler};
use crate::simulate::packet::wire::Packet;

/// Flows share this many queues.
const QUEUES: u32 = 1024;
/// An idle queue keeps room for no more packets than this.
const SPARE_ROOM: usize = 8;

/// Deficit round robin, in which a flow that was idle goes first.
#[derive(Debug, Default)]
pub(crate) struct FqCodel {
    queues: Vec<FlowQueue>,
    new: VecDeque<usize>,
    old: VecDeque<usize>,
    /// The bytes in all queues, and those that a queue may send in its turn: one full packet's.
    bytes: u64,
    quantum: u32,
}

#[derive(Debug)]
struct FlowQueue {
    codel: Codel,
    /// Whether it is in one of the two lists.
    active: bool,
    credits: i64,
}

impl FqCodel {
    pub(crate) fn new(quantum: u32) -> Self {
        Self { quantum, ..Self::default() }
    }
}

impl Scheduler for FqCodel {
    fn enqueue(&mut self, packet: Packet) {
        let index = (packet.flow % QUEUES) as usize;
        if index >= self.queues.len() {
            let empty = || FlowQueue { codel: Codel::new(self.quantum), active: false, credits: 0 };
            self.queues.resize_with(index + 1, empty);
        }
        let queue = &mut self.queues[index];
        queue.codel.enqueue(packet);
        self.bytes += u64::from(packet.size);
        if !queue.active {
            (queue.active, queue.credits) = (true, self.quantum.into());
            self.new.push_back(index);
        }
    }

    /// Section 4.1: the longest queue loses its oldest packet. The RFC drops up to 64 at once, but
    /// only to spare a router this search.
    fn evict(&mut self, flow: u32) -> Option<Packet> {
        let length =
            |index: usize| (self.queues[index].codel.bytes, self.queues[index].codel.packets.len());
        let longer = |best, &other| if length(other) > length(best) { other } else { best };
        let longest = self.new.iter().chain(&self.old).fold((flow % QUEUES) as usize, longer);
        self.queues[longest].codel.pop().inspect(|packet| self.bytes -= u64::from(packet.size))
    }

    fn dequeue(&mut self, now: f64, dropped: &mut Vec<Packet>) -> Option<Packet> {
        loop {
            let is_new = !self.new.is_empty();
            let list = if is_new { &mut self.new } else { &mut self.old };
            let index = *list.front()?;
            let queue = &mut self.queues[index];
            let is_spent = queue.credits <= 0;
            if is_spent {
                queue.credits += i64::from(self.quantum);
            } else {
                let others = self.bytes - queue.codel.bytes;
                let packet = queue.codel.next(now, others, dropped);
                self.bytes = others + queue.codel.bytes;
                if let Some(packet) = packet {
                    queue.credits -= i64::from(packet.size);
                    return Some(packet);
                }
            }
            list.pop_front();
            // A new queue that empties passes through the old list, or it could starve the rest.
            if is_spent || is_new {
                self.old.push_back(index);
            } else {
                queue.active = false;
                queue.codel.packets.shrink_to(SPARE_ROOM);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::packet;
    use super::*;

    fn add(queue: &mut FqCodel, flows: &[u32]) {
        flows.iter().for_each(|&flow| queue.enqueue(packet(0.0, flow)));
    }

    fn take(queue: &mut FqCodel, count: usize) -> Vec<u32> {
        (0..count).filter_map(|_| queue.dequeue(0.0, &mut vec![])).map(|p| p.flow).collect()
    }

    #[test]
    fn flows_take_turns_and_a_new_one_goes_first() {
        let mut queue = FqCodel::new(1000);
        add(&mut queue, &[1, 1, 1, 1, 2, 2, 2]);
        assert_eq!(take(&mut queue, 4), [1, 2, 1, 2]);
        add(&mut queue, &[3]);
        assert_eq!(take(&mut queue, 9), [3, 1, 2, 1]);
        assert_eq!(queue.bytes, 0);
    }

    #[test]
    fn a_flow_that_comes_straight_back_is_not_new_again() {
        let mut queue = FqCodel::new(1000);
        add(&mut queue, &[1, 1, 1, 2]);
        assert_eq!(take(&mut queue, 3), [1, 2, 1]);
        add(&mut queue, &[2, 2]);
        assert_eq!(take(&mut queue, 3), [2, 1, 2]);
    }

    #[test]
    fn turns_are_of_equal_bytes() {
        let mut queue = FqCodel::new(1000);
        add(&mut queue, &[1, 1]);
        (0..4).for_each(|_| queue.enqueue(Packet { size: 500, ..packet(0.0, 2) }));
        assert_eq!(take(&mut queue, 9), [1, 2, 2, 1, 2, 2]);
    }

    #[test]
    fn a_full_buffer_costs_the_longest_queue_a_packet() {
        let mut queue = FqCodel::new(1000);
        add(&mut queue, &[1, 2, 2, 2, 1]);
        assert_eq!(queue.evict(1), Some(packet(0.0, 2)));
        assert_eq!(take(&mut queue, 9), [1, 2, 1, 2]);
    }
}
