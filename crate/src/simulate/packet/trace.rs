//! What can be observed of a run.

/// Follows a run.
pub(crate) trait Tracer {
    /// Hears of data packets and their senders, in order of time.
    fn hear(&mut self, _event: &Event) {}

    /// Hears of every packet's stay at a link, once its end is known.
    fn passed(&mut self, _passage: &Passage) {}
}

/// One packet's stay at one link. It may carry data, or be an acknowledgement or a part of a call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage {
    pub(crate) link: usize,
    pub(crate) class: usize,
    /// In bytes.
    pub(crate) size: u32,
    pub(crate) entered: f64,
    pub(crate) left: f64,
    pub(crate) is_dropped: bool,
}

/// Something that happened to a packet or its sender.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Event {
    pub(crate) time: f64,
    pub(crate) class: usize,
    /// Connections are numbered from 0 as they open.
    pub(crate) connection: u64,
    /// The packet's number. In an acknowledgement, that of the first packet still missing.
    pub(crate) sequence: u64,
    pub(crate) what: What,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum What {
    /// The sender put the packet on its access link.
    Sent { again: bool },
    /// The packet joined a link's queue, perhaps sent `again`.
    Queued { link: usize, again: bool },
    /// The packet will have left the link at the time `at`, as will all that were announced before.
    Leaving { link: usize, at: f64 },
    /// The packet was lost, on arrival or after it had been `queued`.
    Dropped { link: usize, queued: bool, cause: Cause },
    /// The packet reached its receiver.
    Delivered,
    /// An acknowledgement reached the sender, with this sample of the round trip.
    Acknowledged { round_trip: Option<f64> },
    /// The retransmission timer expired.
    TimedOut,
    /// From now on, the sender may have this many packets in flight.
    Window { size: f64, threshold: f64, state: SenderState },
}

/// Why a packet was lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The buffer was full.
    Overflow,
    /// RED or CoDel dropped it, to keep the queue short.
    Early,
    /// The link loses some packets whatever its load, by chance or by a script.
    Random,
}

/// What a sender is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SenderState {
    SlowStart,
    Avoidance,
    /// Repairing losses while acknowledgements still arrive.
    Recovery,
    /// Repairing losses after the timer expired.
    Timeout,
    /// BBR's search for the bottleneck's rate.
    Startup,
    /// BBR empties the queue that its start built.
    Drain,
    /// BBR's steady state.
    ProbeBandwidth,
    /// BBR holds back, to measure the round trip without a queue.
    ProbeRoundTrip,
    /// It has as much in flight as the receiver allows.
    Limited,
}

impl SenderState {
    /// In the order of their declaration.
    pub(crate) const ALL: [Self; 9] = [
        Self::SlowStart,
        Self::Avoidance,
        Self::Recovery,
        Self::Timeout,
        Self::Startup,
        Self::Drain,
        Self::ProbeBandwidth,
        Self::ProbeRoundTrip,
        Self::Limited,
    ];

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::SlowStart => "slow start",
            Self::Avoidance => "avoidance",
            Self::Recovery => "recovery",
            Self::Timeout => "timeout",
            Self::Startup => "startup",
            Self::Drain => "drain",
            Self::ProbeBandwidth => "probing bandwidth",
            Self::ProbeRoundTrip => "probing round trip",
            Self::Limited => "at maximum window",
        }
    }
}
