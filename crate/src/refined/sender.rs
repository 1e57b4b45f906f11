//! What one connection sends in the long run, given what it meets on its path.

use super::parameters::fitted;
use super::{beyond, soft_max, soft_min};
use crate::tcp::{Sender, Stack, Variant};
use crate::units::Bytes;

/// The least retransmission timeout, in seconds.
pub(super) const MIN_TIMEOUT: f64 = 0.2;
/// Reno's mean window is this over the root of a random loss (Ott, Kemperman and Mathis, "The
/// stationary behavior of ideal TCP congestion avoidance").
const RENO_WINDOW: f64 = 1.31;
/// Less loss than this counts as this, so that every window is finite.
const LEAST_LOSS: f64 = 1e-24;

// From BBR's draft.
/// Its window in bandwidth-delay products, the bursts that it adds to that, and its smallest window.
pub(super) const BBR_GAIN: f64 = 2.0;
const BBR_SPARE_BURSTS: f64 = 3.0;
pub(super) const BBR_LEAST_WINDOW: f64 = 4.0;
/// A probe sends this share more for a round trip. Under more loss than that wins back, BBR collapses.
pub(super) const BBR_PROBE: f64 = 0.25;
/// It pauses for this long and a round trip, to measure that, once in each period.
const BBR_PAUSE: f64 = 0.2;
pub(super) const BBR_PERIOD: f64 = 10.0;
/// A burst holds what leaves in this time, from two packets to this many bytes.
const BBR_BURST_TIME: f64 = 0.001;
const BBR_BURST_BYTES: f64 = 65_536.0;

/// How a window grows and shrinks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Control {
    Reno,
    Cubic,
    Bbr,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Connection {
    pub round_trip: f64,
    /// It may be infinite, as may `max_window`.
    pub access: f64,
    pub max_window: f64,
    pub initial_window: f64,
    pub control: Control,
    /// Whether it has selective acknowledgements.
    pub has_sack: bool,
    pub is_plain_reno: bool,
    /// The most packets in one of BBR's bursts.
    pub largest_burst: f64,
}

/// What a connection meets on its route. Each field is a sum over the links, and a loss is `−ln(1 − p)`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Path {
    /// Service and queueing.
    pub delay: f64,
    /// The part of that which stays while BBR pauses.
    pub residual: f64,
    /// The queueing at full links. It weighs each one's service time, and its rate for one connection.
    pub queue: f64,
    pub service: f64,
    pub usual_rate: f64,
    pub random: f64,
    /// What the queues drop of all packets, and of Reno's or CUBIC's.
    pub dropped: f64,
    pub cuts: f64,
    /// The part of those cuts that a long round trip meets more of, and that over the links' usual one.
    pub biased: [f64; 2],
    /// The share of BBR's pace that drains the queues, and how congested they are, from 0 to 1.
    pub draining: f64,
    pub congested: f64,
}

impl Path {
    #[inline]
    pub(super) fn add(&mut self, hop: &Self) {
        self.delay += hop.delay;
        self.residual += hop.residual;
        self.queue += hop.queue;
        self.service += hop.service;
        self.usual_rate += hop.usual_rate;
        self.random += hop.random;
        self.dropped += hop.dropped;
        self.cuts += hop.cuts;
        self.biased = [self.biased[0] + hop.biased[0], self.biased[1] + hop.biased[1]];

        self.draining += hop.draining;
        self.congested += hop.congested;
    }
}

impl Connection {
    pub(super) fn new(sender: &Sender, stack: Stack, packet: Bytes) -> Self {
        Self {
            round_trip: sender.round_trip.0,
            access: (sender.access_rate / packet).0,
            max_window: sender.max_window.0,
            initial_window: sender.initial_window.0,
            control: match sender.variant {
                Variant::Reno | Variant::NewReno => Control::Reno,
                Variant::Cubic => Control::Cubic,
                Variant::Bbr => Control::Bbr,
            },
            has_sack: stack == Stack::Linux,
            is_plain_reno: stack == Stack::Classic && sender.variant == Variant::Reno,
            largest_burst: (BBR_BURST_BYTES / packet.0).floor(),
        }
    }

    pub(super) fn is_bbr(&self) -> bool {
        self.control == Control::Bbr
    }

    /// Its mean shortfall from the top of its sawtooth, which is half of a cut.
    pub(super) fn dip(&self) -> f64 {
        match self.control {
            Control::Reno => 0.25,
            Control::Cubic => 0.15,
            Control::Bbr => 0.0,
        }
    }

    /// The share of the time that BBR loses to its pauses.
    pub(super) fn pause(&self) -> f64 {
        (BBR_PAUSE + self.round_trip) / (BBR_PERIOD + BBR_PAUSE + self.round_trip)
    }

    /// The share of a link that BBR can use under this random loss.
    pub(super) fn endurance(random: f64) -> f64 {
        (1.0 - beyond::<6>(random / BBR_PROBE)) / (1.0 + random)
    }

    /// The packets in one of BBR's bursts at this rate.
    pub(super) fn burst(&self, rate: f64) -> f64 {
        (rate * BBR_BURST_TIME).min(self.largest_burst).max(2.0)
    }

    /// The most that BBR sends through a buffer which its own bursts can overflow.
    pub(super) fn burst_limit(&self, capacity: f64, buffer: f64) -> f64 {
        let fitting = buffer / (1.0 - capacity / self.access).max(0.0);
        if fitting < self.largest_burst { fitting.max(2.0) / BBR_BURST_TIME } else { f64::INFINITY }
    }

    /// What it keeps in flight at its largest window. A delayed acknowledgement holds a packet back.
    #[inline]
    pub(super) fn usable_window(&self) -> f64 {
        if self.has_sack {
            self.max_window / (1.0 + fitted().held_back / self.max_window)
        } else {
            self.max_window
        }
    }

    /// The mean window of Reno or CUBIC at this loss: Mathis's law, or RFC 9438's where that is more.
    #[inline]
    pub(super) fn window(&self, loss: f64, round_trip: f64) -> f64 {
        let (k, scale) = (fitted(), 1.0 / (loss + LEAST_LOSS).sqrt());
        if self.control == Control::Reno {
            return RENO_WINDOW * scale;
        }
        let root = round_trip.sqrt() * scale;
        soft_max(k.friendly_window * scale, k.cubic_window * root * root.sqrt())
    }

    /// The rate with this window, less the time that goes to repairs and timeouts, as in Padhye et al.
    /// A timeout needs a second loss, is likelier in a small window, and lengthens with every further one.
    #[inline]
    pub(super) fn repaired(&self, window: f64, loss: f64, round_trip: f64) -> f64 {
        let k = fitted();
        let (rounds, timeouts) = match (self.is_bbr(), self.has_sack) {
            (true, _) => (0.0, k.bbr_timeouts),
            (false, true) => (loss, k.timeouts),
            (false, false) => (loss, k.classic_timeouts),
        };
        let backed_off =
            1.0 + (if self.is_bbr() { k.bbr_back_off } else { k.back_off } * loss).powi(3);
        let timeouts = timeouts * loss * loss * backed_off;
        1.0 / (round_trip * (1.0 / window + rounds)
            + (timeouts + k.stuck * loss / (1.0 + self.max_window)) * (MIN_TIMEOUT + round_trip))
    }

    /// Its rate on this path, and the share of its control's own choice that its limits leave.
    #[inline]
    pub(super) fn rate(&self, path: &Path) -> (f64, f64) {
        let (k, round_trip) = (fitted(), self.round_trip + path.delay);
        let windowed = self.usable_window() / round_trip;
        let (loss, free, rate);
        if self.is_bbr() {
            (loss, free) = (path.dropped + path.random, self.bbr_rate(path, round_trip));
            // A lost packet holds the receiver's window shut until it has been sent again.
            let holes = k.bbr_holes * beyond::<1>(loss * self.max_window.min(1e30));
            rate = free.min(
                (1.0 - self.pause()) * (windowed / (1.0 + holes)).min(self.access / (1.0 + loss)),
            );
        } else {
            let [biased, over_usual] = path.biased;
            let longer = if biased > 0.0 { round_trip * over_usual / biased } else { 1.0 };
            loss = path.random
                + path.cuts
                + biased
                    * (libm::pow(
                        longer,
                        if self.control == Control::Reno { k.reno_bias } else { k.cubic_bias },
                    ) - 1.0);
            free = self.window(loss, round_trip) / round_trip;
            rate = soft_min(free, windowed.min(self.access / (1.0 + loss)));
        }
        (self.repaired(rate * round_trip, loss, round_trip), rate / free)
    }

    /// BBR is held either by its pace or by its window.
    ///
    /// It paces at the best delivery rate of its last rounds. Luck and probing lift that above its
    /// mean, by more for a small window and a small share of the link, and loss takes the excess back.
    /// Its window is twice its rate times the least round trip that it sees, and a few packets, so
    /// those few alone limit it once the queue has doubled its round trip (Ware et al.).
    fn bbr_rate(&self, path: &Path, round_trip: f64) -> f64 {
        let k = fitted();
        let [service, usual] =
            [path.service, path.usual_rate].map(|sum| sum / (path.queue + f64::MIN_POSITIVE));
        let luck = k.bbr_luck / round_trip.sqrt() + k.bbr_paced_share * usual.sqrt();
        let taken = path.dropped * (1.0 + k.bbr_steepness * path.dropped) + path.draining;
        let paced = (service.sqrt() * soft_max(1.0, path.congested) + taken / luck).powi(-2);

        // The positive root of `room − yielding·x + spare/x = 0`.
        let window =
            BBR_GAIN * (self.round_trip + path.residual) + BBR_SPARE_BURSTS * BBR_BURST_TIME;
        let (room, yielding) = (window / round_trip - 1.0, k.bbr_yield * service);
        let spare = k.bbr_spare / round_trip + k.bbr_window_share * usual;
        let root = (room * room + 4.0 * yielding * spare).sqrt();
        paced.min(if room < 0.0 {
            2.0 * spare / (root - room)
        } else {
            (root + room) / (2.0 * yielding)
        })
    }
}
