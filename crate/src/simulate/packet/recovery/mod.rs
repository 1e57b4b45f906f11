//! Loss recovery: which packets a sender takes to be lost, and which it sends next.

mod reno;
mod sack;
mod timeout;

pub(super) use reno::FastRecovery;
pub(super) use sack::Sack;

use super::control::{Congestion, Idle, Repair, Window};
use super::wire::{Ack, Kind};

/// After this many episodes of loss, a window no longer remembers its first slow start.
const EPISODES_TO_SETTLE: u32 = 5;

/// What a connection has to send.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stream {
    /// The packets to send, and whether the application may write more later.
    pub(super) size: u64,
    pub(super) kept_open: bool,
    /// How far the receiver lets the sender run ahead of the oldest missing packet.
    pub(super) receive_window: f64,
    /// What the handshake took.
    pub(super) round_trip: f64,
}

/// A way of finding and repairing losses. It tells the controller what it finds.
pub(super) trait Recovery {
    /// The next packet to send, if the window allows one.
    fn send(&mut self, now: f64, window: &Window) -> Option<(u64, Kind)>;

    /// Takes an acknowledgement, and returns the round trip if it measured one.
    fn on_ack(&mut self, now: f64, ack: Ack, congestion: &mut Congestion) -> Option<f64>;

    /// When [`Recovery::on_deadline`] is due; infinite while nothing is awaited.
    fn deadline(&self) -> f64;

    /// Says whether it was the retransmission timer that expired.
    fn on_deadline(&mut self, now: f64, congestion: &mut Congestion) -> bool;

    /// Sets the packets to send in all, or with none keeps to those already sent. Returns their number.
    fn resize(&mut self, size: Option<u64>) -> u64;

    /// How long it has been idle, if all that it had to send is acknowledged.
    fn idleness(&mut self, _now: f64) -> Option<Idle> {
        None
    }

    fn repair(&self) -> Repair;

    /// Whether the window has reached its long-run pattern: its limit, or a sawtooth.
    fn has_settled(&self, window: &Window) -> bool;
}

/// The recovery of either stack. It is called several times for each packet, and in WebAssembly a
/// call through a pointer is dear.
#[allow(clippy::large_enum_variant, reason = "a box would be one more pointer to follow")]
pub(super) enum AnyRecovery {
    Classic(FastRecovery),
    Linux(Sack),
}

macro_rules! either {
    ($any:expr, $recovery:ident => $call:expr) => {
        match $any {
            AnyRecovery::Classic($recovery) => $call,
            AnyRecovery::Linux($recovery) => $call,
        }
    };
}

impl Recovery for AnyRecovery {
    #[inline(always)]
    fn send(&mut self, now: f64, window: &Window) -> Option<(u64, Kind)> {
        either!(self, recovery => recovery.send(now, window))
    }

    #[inline(always)]
    fn on_ack(&mut self, now: f64, ack: Ack, congestion: &mut Congestion) -> Option<f64> {
        either!(self, recovery => recovery.on_ack(now, ack, congestion))
    }

    #[inline(always)]
    fn deadline(&self) -> f64 {
        either!(self, recovery => recovery.deadline())
    }

    fn on_deadline(&mut self, now: f64, congestion: &mut Congestion) -> bool {
        either!(self, recovery => recovery.on_deadline(now, congestion))
    }

    fn resize(&mut self, size: Option<u64>) -> u64 {
        either!(self, recovery => recovery.resize(size))
    }

    fn idleness(&mut self, now: f64) -> Option<Idle> {
        either!(self, recovery => recovery.idleness(now))
    }

    fn repair(&self) -> Repair {
        either!(self, recovery => recovery.repair())
    }

    fn has_settled(&self, window: &Window) -> bool {
        either!(self, recovery => recovery.has_settled(window))
    }
}
