//! What a sender is: its stack, its congestion control and its response to loss. No network.

pub(crate) mod framing;
pub(crate) mod hosts;
pub(crate) mod laws;

use crate::fields::choice;
use crate::units::{BitRate, Bytes, Packets, Seconds};

/// The generation of TCP that senders and receivers run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stack {
    /// As in the papers and ns-2: no selective acknowledgements, and every packet acknowledged.
    #[default]
    Classic,
    /// SACK, RACK-TLP, PRR, delayed acknowledgements and an initial window of ten.
    Linux,
}

choice!(Stack {
    Classic = ("classic", "As in the papers"),
    Linux = ("linux", "Today's TCP (Linux)"),
});

/// The sender's congestion control.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Variant {
    /// RFC 6582. Under `linux` it is the same as `Reno`.
    #[default]
    NewReno,
    /// RFC 5681.
    Reno,
    /// RFC 9438.
    Cubic,
    /// Version 1, paced. It needs `linux`.
    Bbr,
}

choice!(Variant {
    NewReno = ("newreno", "NewReno"),
    Reno = ("reno", "Reno"),
    Cubic = ("cubic", "CUBIC"),
    Bbr = ("bbr", "BBR"),
});

/// How a link chooses which packets to send and to drop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Discipline {
    #[default]
    DropTail,
    /// RFC 8289.
    Codel,
    /// RFC 8290.
    FqCodel,
}

choice!(Discipline {
    DropTail = ("drop-tail", "Drop-tail"),
    Codel = ("codel", "CoDel"),
    FqCodel = ("fq-codel", "FQ-CoDel"),
});

impl Stack {
    /// The variant of a scenario that names none.
    pub(crate) fn usual_variant(self) -> Variant {
        match self {
            Self::Classic => Variant::NewReno,
            Self::Linux => Variant::Cubic,
        }
    }

    /// The papers start from one packet, and RFC 6928 from ten.
    pub(crate) fn initial_window(self) -> Packets {
        Packets(match self {
            Self::Classic => 1.0,
            Self::Linux => 10.0,
        })
    }
}

/// The path and the limits of a flow's connections.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sender {
    /// Without queueing.
    pub round_trip: Seconds,
    /// Of one connection. It may be unlimited.
    pub access_rate: BitRate,
    /// It may be unlimited.
    pub max_window: Packets,
    pub initial_window: Packets,
    pub variant: Variant,
}

impl Sender {
    /// The most that one connection sends when `delay` is added to its round trip.
    pub(crate) fn peak(&self, delay: Seconds, packet: Bytes) -> BitRate {
        self.access_rate.min(self.max_window * packet / (self.round_trip + delay))
    }
}
