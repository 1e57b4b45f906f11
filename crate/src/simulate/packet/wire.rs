//! What travels on the links.

/// What a packet carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Opens a connection. Its `sequence` is the number of the attempt, from 0.
    Syn,
    /// Answers a SYN, with the same `sequence`.
    SynAck,
    /// Asks the sender for all packets below `sequence`.
    Request,
    /// Data, sent for the first time. It is numbered in whole packets from 0.
    Fresh,
    /// Data, sent again.
    Resent,
    /// An acknowledgement. Its `sequence` counts them, and its connection keeps the [`Ack`] itself.
    Ack,
    /// It belongs to no connection.
    Datagram,
}

/// The ECN field of RFC 3168.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ecn {
    NotCapable,
    Capable,
    /// A queue has marked the packet instead of dropping it.
    CongestionExperienced,
}

/// A packet on its way to a link, in its queue, or on its way from the last link to a host.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Packet {
    /// When it gets, or got, to that link or host.
    pub(super) arrival: f64,
    pub(super) sequence: u64,
    /// What a fair queue tells flows apart by. Connections are numbered from 0 as they open.
    pub(super) flow: u32,
    /// Its place in the network's table of routes.
    pub(super) hop: u32,
    /// In bytes, with its IP header.
    pub(super) size: u32,
    /// Where the hosts keep its connection.
    pub(super) connection: u16,
    pub(super) kind: Kind,
    pub(super) ecn: Ecn,
}

impl Packet {
    pub(super) fn datagram(arrival: f64, flow: u32, hop: u32, size: u32) -> Self {
        let (kind, ecn) = (Kind::Datagram, Ecn::NotCapable);
        Self { arrival, sequence: 0, flow, hop, size, connection: 0, kind, ecn }
    }

    #[inline(always)]
    pub(super) fn is_data(&self) -> bool {
        matches!(self.kind, Kind::Fresh | Kind::Resent)
    }
}

/// What an acknowledgement says. None is overtaken, so the one packet that it adds to those reported
/// before says as much as the blocks of RFC 2018 would.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ack {
    /// The first packet that is still missing.
    pub(super) expected: u64,
    /// The packet that arrived last.
    pub(super) sequence: u64,
    /// Whether that was a retransmission, which the echo of its timestamp tells (RFC 7323).
    pub(super) resent: bool,
    /// One more than the last packet that came marked. It says as much as the ECE flag, which a
    /// receiver repeats until the sender has answered it.
    pub(super) marked_below: u64,
}

/// A count as a float. The conversion from a signed number is one instruction.
#[inline(always)]
pub(super) fn float(count: u64) -> f64 {
    count as i64 as f64
}
