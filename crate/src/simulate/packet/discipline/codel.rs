//! Controlled Delay: RFC 8289, section 5.

use std::collections::VecDeque;

use super::Scheduler;
use crate::simulate::packet::wire::{Ecn, Packet};

/// `TARGET`: a longer wait than this is a queue, if it lasts.
const TARGET: f64 = 0.005;
/// `INTERVAL`: how long it must last.
const INTERVAL: f64 = 0.1;
/// Dropping that begins again within this many intervals resumes at its last rate.
const MEMORY: f64 = 16.0;

#[derive(Debug, Default)]
pub(crate) struct Codel {
    pub(super) packets: VecDeque<Packet>,
    /// Their bytes, and `MAXPACKET`.
    pub(super) bytes: u64,
    full_size: u64,
    /// `first_above_time`: when the wait will have been above the target for an interval.
    standing_at: Option<f64>,
    dropping: bool,
    drop_next: f64,
    count: u32,
    last_count: u32,
}

impl Codel {
    pub(crate) fn new(full_size: u32) -> Self {
        Self { full_size: full_size.into(), ..Self::default() }
    }

    /// The next packet to send, on a link where `others` more bytes wait in other queues.
    #[inline(always)]
    pub(super) fn next(
        &mut self,
        now: f64,
        others: u64,
        dropped: &mut Vec<Packet>,
    ) -> Option<Packet> {
        if !self.head_may_drop(now, others) {
            self.dropping = false;
        } else if self.dropping {
            while self.dropping && now >= self.drop_next {
                self.count = self.count.saturating_add(1);
                let is_marked = self.mark_or_drop(dropped);
                self.dropping = is_marked || self.head_may_drop(now, others);
                if self.dropping {
                    self.drop_next += self.spacing();
                }
                if is_marked {
                    break;
                }
            }
        } else {
            if !self.mark_or_drop(dropped) {
                self.head_may_drop(now, others);
            }
            let recent = self.count - self.last_count;
            let resumes = recent > 1 && now - self.drop_next < MEMORY * INTERVAL;
            self.count = if resumes { recent } else { 1 };
            self.last_count = self.count;
            self.drop_next = now + self.spacing();
            self.dropping = true;
        }
        self.pop()
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Packet> {
        self.packets.pop_front().inspect(|packet| self.bytes -= u64::from(packet.size))
    }

    /// Marks the first packet if it allows that (RFC 3168), and says so. Otherwise drops it.
    fn mark_or_drop(&mut self, dropped: &mut Vec<Packet>) -> bool {
        let capable = self.packets.front_mut().filter(|head| head.ecn != Ecn::NotCapable);
        let is_marked = capable.map(|head| head.ecn = Ecn::CongestionExperienced).is_some();
        if !is_marked {
            dropped.extend(self.pop());
        }
        is_marked
    }

    /// `ok_to_drop`. Nothing is dropped while at most one full packet would be left on the link.
    fn head_may_drop(&mut self, now: f64, others: u64) -> bool {
        let is_standing = |head: &Packet| {
            now - head.arrival >= TARGET
                && self.bytes + others > self.full_size + u64::from(head.size)
        };
        if !self.packets.front().is_some_and(is_standing) {
            self.standing_at = None;
            return false;
        }
        now >= *self.standing_at.get_or_insert(now + INTERVAL)
    }

    /// The control law.
    fn spacing(&self) -> f64 {
        INTERVAL / f64::from(self.count).sqrt()
    }
}

impl Scheduler for Codel {
    #[inline(always)]
    fn enqueue(&mut self, packet: Packet) {
        self.bytes += u64::from(packet.size);
        self.packets.push_back(packet);
    }

    fn evict(&mut self, _flow: u32) -> Option<Packet> {
        self.packets.pop_back().inspect(|packet| self.bytes -= u64::from(packet.size))
    }

    fn dequeue(&mut self, now: f64, dropped: &mut Vec<Packet>) -> Option<Packet> {
        self.next(now, 0, dropped)
    }
}

#[cfg(test)]
mod tests {
    use super::super::packet;
    use super::*;

    /// The milliseconds in `span` at which a queue drops, if each packet in it has had that `wait`.
    fn drops(codel: &mut Codel, span: std::ops::Range<u32>, wait: f64, length: usize) -> Vec<u32> {
        let drops_at = |&millisecond: &u32| {
            let (now, mut dropped) = (f64::from(millisecond) * 1.000_001e-3, vec![]);
            (codel.packets, codel.bytes) =
                (vec![packet(now - wait, 0); length].into(), 1000 * length as u64);
            assert!(codel.dequeue(now, &mut dropped).is_some());
            !dropped.is_empty()
        };
        span.filter(drops_at).collect()
    }

    #[test]
    fn a_standing_queue_is_dropped_from_after_an_interval_and_ever_faster() {
        assert_eq!(drops(&mut Codel::new(1000), 0..400, 0.006, 9), [100, 200, 271, 329, 379]);
    }

    #[test]
    fn a_short_wait_or_a_nearly_empty_link_is_left_alone() {
        assert_eq!(drops(&mut Codel::new(1000), 0..400, 0.004, 9), [0; 0]);
        assert_eq!(drops(&mut Codel::new(1000), 0..400, 0.5, 2), [0; 0]);
    }

    #[test]
    fn a_packet_that_allows_it_is_marked_instead() {
        let (mut codel, mut dropped) = (Codel::new(1000), vec![]);
        (0..9).for_each(|_| codel.enqueue(Packet { ecn: Ecn::Capable, ..packet(0.0, 0) }));
        let marks =
            [0.01, 0.12, 0.15, 0.23].map(|now| codel.dequeue(now, &mut dropped).unwrap().ecn);
        assert_eq!(marks.map(|ecn| ecn == Ecn::CongestionExperienced), [false, true, false, true]);
        assert!(dropped.is_empty());
    }

    #[test]
    fn dropping_resumes_at_its_last_rate_unless_that_was_long_ago() {
        for (pause, spacing) in [(100, 50), (2000, 100)] {
            let mut codel = Codel::new(1000);
            drops(&mut codel, 0..400, 0.006, 9);
            drops(&mut codel, 400..400 + pause, 0.0, 9);
            let again = drops(&mut codel, 400 + pause..700 + pause, 0.006, 9);
            assert_eq!(again[..2], [500 + pause, 500 + pause + spacing]);
        }
    }
}
