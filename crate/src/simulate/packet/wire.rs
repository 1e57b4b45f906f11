//! What travels: packets one way, and acknowledgements the other.

/// What a packet carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The request that opens a connection. It waits in queues, but takes no time to send.
    Syn,
    /// Data, sent for the first time.
    Fresh,
    /// Data, sent again.
    Resent,
    /// It belongs to no connection.
    Background,
}

/// A packet on its way to, or in the queue of, link number `hop` of its route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Packet {
    /// When it gets, or got, to that link. After the last link, when it gets to the receiver.
    pub(super) arrival: f64,
    /// Data is numbered in whole packets from 0. A SYN has the number of its attempt.
    pub(super) sequence: u64,
    pub(super) connection: u32,
    pub(super) hop: u16,
    pub(super) kind: Kind,
}

/// An acknowledgement. None is ever lost or overtaken, so the one packet that it adds to those
/// reported before says as much as the blocks of RFC 2018 would.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ack {
    /// The first packet that is still missing.
    pub(super) expected: u64,
    /// The packet that arrived last.
    pub(super) sequence: u64,
    /// Whether that was a retransmission, which the echo of its timestamp tells (RFC 7323).
    pub(super) resent: bool,
}

/// A count as a float. The conversion from a signed number is one instruction.
#[inline(always)]
pub(super) fn float(count: u64) -> f64 {
    count as i64 as f64
}
