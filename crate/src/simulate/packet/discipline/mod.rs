//! How a link chooses which packet to drop, and which to send next.
//!
//! [`DropTail`] and RED decide when a packet arrives and serve in order, so they need only the
//! backlog, and no packet is stored. A [`Scheduler`] holds the waiting packets, and decides when one
//! leaves.

mod codel;
mod drop_tail;
mod fq_codel;
mod red;

pub(super) use codel::Codel;
pub(super) use drop_tail::{DropTail, Fifo};
pub(super) use fq_codel::FqCodel;
pub(super) use red::EarlyDrop;

use super::wire::Packet;

/// Events within this share of a service time are simultaneous, so that rounding does not decide
/// their order.
const SIMULTANEOUS: f64 = 1e-6;

/// A queue that decides as packets leave it.
pub(super) trait Scheduler {
    fn enqueue(&mut self, packet: Packet);

    /// Gives up a packet, because one of this `flow` has just overfilled the buffer.
    fn evict(&mut self, flow: u32) -> Option<Packet>;

    /// The next packet to send. Those that it drops on the way are added to `dropped`.
    fn dequeue(&mut self, now: f64, dropped: &mut Vec<Packet>) -> Option<Packet>;
}

#[cfg(test)]
fn packet(arrival: f64, flow: u32) -> Packet {
    Packet::datagram(arrival, flow, 0, 1000)
}
