//! A buffer that turns packets away when it is full.

use std::collections::VecDeque;

use super::{SIMULTANEOUS, Scheduler};
use crate::simulate::packet::wire::Packet;

/// Where sizes or the capacity vary, so that the packets must be kept.
#[derive(Debug, Default)]
pub(crate) struct Fifo(VecDeque<Packet>);

impl Scheduler for Fifo {
    fn enqueue(&mut self, packet: Packet) {
        self.0.push_back(packet);
    }

    fn evict(&mut self, _flow: u32) -> Option<Packet> {
        self.0.pop_back()
    }

    fn dequeue(&mut self, _now: f64, _dropped: &mut Vec<Packet>) -> Option<Packet> {
        self.0.pop_front()
    }
}

/// For packets of one size at a fixed capacity, where the wait tells the queue's length.
#[derive(Debug)]
pub(crate) struct DropTail {
    /// The longest wait of a packet that still finds room.
    longest_wait: f64,
}

impl DropTail {
    /// `buffer` counts the packet in service. A packet that arrives just as another leaves finds it
    /// still there, except that a link with no waiting room can still send back to back.
    pub(crate) fn new(buffer: f64, service_time: f64) -> Self {
        Self { longest_wait: (buffer - 1.0 - SIMULTANEOUS).max(SIMULTANEOUS) * service_time }
    }

    /// Decides on a packet that would have to `wait` this long for its service.
    #[inline(always)]
    pub(crate) fn drops(&self, wait: f64) -> bool {
        wait > self.longest_wait
    }
}
