//! Congestion control: how many packets a sender may have in flight, and how fast it may send.

mod bbr;
mod cubic;
mod hystart;
mod reno;

pub(super) use bbr::Bbr;
pub(super) use cubic::Cubic;
pub(super) use reno::Reno;

use super::pacer::Pace;
use super::trace::SenderState;
use crate::math::extremes::smaller;

/// What a controller sets. Sizes are in packets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Window {
    /// `cwnd`. Only its whole part can be used.
    pub(super) size: f64,
    /// `ssthresh`.
    pub(super) threshold: f64,
    /// The window never grows past this.
    pub(super) limit: f64,
    pub(super) pace: Option<Pace>,
}

/// Whether a sender is repairing losses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Repair {
    #[default]
    None,
    /// Fast recovery.
    Fast,
    AfterTimeout,
}

/// What an acknowledgement has shown.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Delivery {
    pub(super) now: f64,
    /// The packets that it reports for the first time.
    pub(super) acked: f64,
    /// How many of them count towards growth: all (RFC 3465) or one, but none for a duplicate.
    pub(super) credit: f64,
    /// The packets that it shows to be lost.
    pub(super) lost: f64,
    /// The packets in flight before it, and after.
    pub(super) prior_flight: f64,
    pub(super) flight: f64,
    /// The most that were in flight during the last round trip.
    pub(super) peak_flight: f64,
    pub(super) round_trip: Option<f64>,
    /// `SRTT`.
    pub(super) smoothed: f64,
    /// The packets delivered so far, and by the time that the newest of these was sent.
    pub(super) delivered: u64,
    pub(super) prior_delivered: u64,
    /// The delivery rate, in packets a second.
    pub(super) rate: Option<f64>,
    /// Whether the application had too little data for that rate to say what the path can carry.
    pub(super) app_limited: bool,
    pub(super) repair: Repair,
}

/// How long a sender has had nothing to send: in seconds, and in retransmission timeouts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Idle {
    pub(super) time: f64,
    pub(super) timeouts: f64,
}

/// An algorithm of congestion control. The sender's recovery tells it what happens.
pub(super) trait Controller {
    fn on_ack(&mut self, window: &mut Window, delivery: &Delivery);

    /// Fast recovery begins, with `used` packets of the window in use. If this lowers the
    /// threshold, it says so, and the recovery brings the window down to it.
    fn on_loss(&mut self, window: &mut Window, used: f64) -> bool;

    /// The timer has expired, after which the recovery shuts the window. `used` is given if the
    /// threshold has yet to be lowered for these losses.
    fn on_timeout(&mut self, window: &mut Window, used: Option<f64>);

    /// The application has data again.
    fn on_restart(&mut self, window: &mut Window, idle: Idle, initial: f64) {
        window.decay(idle, initial);
    }

    /// Whether it answers an ECN mark as it does a loss.
    fn heeds_marks(&self) -> bool {
        true
    }

    /// What the sender is doing, repairs aside.
    fn state(&self, window: &Window) -> SenderState {
        if window.in_slow_start() { SenderState::SlowStart } else { SenderState::Avoidance }
    }

    /// Whether it has found its long-run pattern by some other sign than losses.
    fn has_settled(&self) -> bool {
        false
    }
}

/// A controller, and the window that it sets.
pub(super) struct Congestion {
    pub(super) window: Window,
    pub(super) controller: Box<dyn Controller>,
}

impl Window {
    #[inline(always)]
    pub(super) fn in_slow_start(&self) -> bool {
        self.size < self.threshold
    }

    /// Whether a controller that waits for losses may grow: outside fast recovery, and only if the
    /// window is in use (RFC 7661). Slow start may run ahead to twice the flight.
    #[inline(always)]
    fn may_grow(&self, delivery: &Delivery) -> bool {
        let peak = delivery.peak_flight;
        let usable = if self.in_slow_start() { 2.0 * peak } else { peak + 1.0 };
        delivery.repair != Repair::Fast && self.size < smaller(usable, self.limit)
    }

    /// Spends `credit` on slow start, and returns what is left for congestion avoidance.
    #[inline(always)]
    fn slow_start(&mut self, credit: f64) -> f64 {
        if !self.in_slow_start() {
            return credit;
        }
        let spent = smaller(credit, (self.threshold - self.size).ceil());
        self.grow_to(self.size + spent);
        credit - spent
    }

    #[inline(always)]
    fn grow_to(&mut self, size: f64) {
        self.size = smaller(size, self.limit);
    }

    /// An idle window halves for each timeout, down to the `initial` one (RFC 2861, section 3.2).
    fn decay(&mut self, idle: Idle, initial: f64) {
        if idle.timeouts >= 1.0 {
            self.threshold = self.threshold.max((0.75 * self.size).floor());
            self.size =
                (self.size / libm::exp2(idle.timeouts.floor())).floor().max(initial.min(self.size));
        }
    }

    /// Equation 4 of RFC 5681, in whole packets.
    fn lower_threshold(&mut self, kept: f64, used: f64) {
        self.threshold = (kept * used).floor().max(2.0);
    }
}

/// Counts round trips: one ends when a packet that was sent during it is acknowledged.
#[derive(Debug, Default)]
struct Rounds {
    count: u64,
    ends_at_delivered: u64,
}

impl Rounds {
    /// Says whether this acknowledgement begins a round.
    #[inline(always)]
    fn advance(&mut self, delivery: &Delivery) -> bool {
        let begins = delivery.acked > 0.0 && delivery.prior_delivered >= self.ends_at_delivered;
        if begins {
            self.count += 1;
            self.restart(delivery);
        }
        begins
    }

    fn restart(&mut self, delivery: &Delivery) {
        self.ends_at_delivered = delivery.delivered;
    }
}

#[cfg(test)]
impl Window {
    pub(super) fn of(size: f64, threshold: f64) -> Self {
        Self { size, threshold, limit: f64::INFINITY, pace: None }
    }
}

#[cfg(test)]
impl Delivery {
    /// An acknowledgement of `acked` packets, to a sender that uses all of its window.
    fn of(now: f64, acked: f64, round_trip: f64) -> Self {
        let (smoothed, round_trip, peak_flight) = (round_trip, Some(round_trip), f64::INFINITY);
        Self { now, acked, credit: acked, smoothed, round_trip, peak_flight, ..Self::default() }
    }
}
