//! BBR, version 1: draft-cardwell-iccrg-bbr-congestion-control-00, whose sections are cited.
//!
//! It paces at a gain times the highest recent delivery rate, and keeps about two bandwidth-delay
//! products in flight at most. Losses hold it back only while they are being repaired.

mod path;
mod policer;

use super::{Controller, Delivery, Idle, Repair, Rounds, Window};
use crate::math::extremes::{larger, smaller};
use crate::math::random::Random;
use crate::simulate::packet::pacer::Pace;
use crate::simulate::packet::trace::SenderState;
use crate::simulate::packet::wire::float;
use path::{Aggregation, RecentMax, ShortestRoundTrip};
use policer::Policer;

/// `BBRHighGain`, `2/ln 2`: the least that doubles the rate in each round.
const HIGH_GAIN: f64 = 2.0 / std::f64::consts::LN_2;
/// The window in the steady state, in bandwidth-delay products.
const WINDOW_GAIN: f64 = 2.0;
/// The pacing gains of the steady state, each for a round trip (section 4.3.4.1).
const CYCLE: [f64; 8] = [1.25, 0.75, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0];
/// The pace is 1% under the estimate, so that a queue drains (`BBRPacingMarginPercent` in the
/// draft's later versions).
const PACING_MARGIN: f64 = 0.99;
/// `BBRMinPipeCwnd`.
const SMALLEST_WINDOW: f64 = 4.0;
/// `ProbeRTTDuration`, in seconds.
const PROBE_DURATION: f64 = 0.2;
/// The pipe is full after this many rounds in which the rate grew less than this (section 4.3.2.2).
const FLAT_ROUNDS: u32 = 3;
const GROWTH: f64 = 1.25;
/// `send_quantum` (section 4.2.2) is one packet below this many bytes a second. Above, it is what
/// leaves in a millisecond, from two packets to 64 kB.
const SINGLE_PACKETS_BELOW: f64 = 1.2e6 / 8.0;
const BURST_TIME: f64 = 0.001;
const LARGEST_BURST_BYTES: f64 = 65_536.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Startup,
    Drain,
    ProbeBandwidth {
        phase: usize,
        since: f64,
    },
    /// Once the flight is small: when the probe may end, and whether a round has passed.
    ProbeRoundTrip {
        low: Option<(f64, bool)>,
    },
}

#[derive(Debug)]
pub(crate) struct Bbr {
    mode: Mode,
    rounds: Rounds,
    /// `BtlBw`, in packets a second.
    rate: RecentMax,
    round_trip: ShortestRoundTrip,
    aggregation: Aggregation,
    policer: Policer,
    /// Packets sent before this many were delivered were held back, and say little of the rate.
    held_back_until: u64,
    /// `full_bw` and `full_bw_count`.
    last_growth: (f64, u32),
    filled_pipe: bool,
    pace: Pace,
    initial_window: f64,
    packet_bytes: f64,
    /// `prior_cwnd`: the window to go back to after a repair or a probe.
    saved_window: f64,
    repair: Repair,
    /// `packet_conservation`: in the first round of a recovery, one packet goes for each delivered.
    conserving: bool,
    /// `idle_restart`: a pause has just drained the queue, so the round trip needs no probe.
    restarted: bool,
    random: Random,
}

impl Bbr {
    /// A sender whose handshake has just taken `round_trip`.
    pub(crate) fn new(
        now: f64,
        round_trip: f64,
        window: f64,
        packet_bytes: f64,
        seed: u64,
    ) -> Self {
        let mut bbr = Self {
            mode: Mode::Startup,
            rounds: Rounds::default(),
            rate: RecentMax::default(),
            round_trip: ShortestRoundTrip { value: round_trip, measured_at: now },
            aggregation: Aggregation::default(),
            policer: Policer::default(),
            held_back_until: 0,
            last_growth: (0.0, 0),
            filled_pipe: false,
            pace: Pace { rate: 0.0, burst: 1 },
            initial_window: window,
            packet_bytes,
            saved_window: 0.0,
            repair: Repair::None,
            conserving: false,
            restarted: false,
            random: Random::new(seed),
        };
        bbr.set_pace(window / round_trip);
        bbr
    }

    /// The rate that the path is taken to have.
    #[inline(always)]
    fn estimate(&self) -> f64 {
        self.policer.rate.unwrap_or(self.rate.value)
    }

    /// `BBRInflight`: a multiple of the bandwidth-delay product, and three bursts for the hosts.
    /// It is even, since packets are acknowledged in pairs, and a pair larger while probing.
    #[inline]
    fn flight_for(&self, gain: f64) -> f64 {
        let pipe = (gain * self.estimate() * self.round_trip.value).ceil();
        let probing = matches!(self.mode, Mode::ProbeBandwidth { phase: 0, .. });
        let pairs = ((pipe + 3.0 * f64::from(self.pace.burst)) / 2.0).ceil();
        2.0 * (pairs + f64::from(u8::from(probing)))
    }

    /// Section 4.1.1.
    #[inline]
    fn update_rate(&mut self, window: f64, delivery: &Delivery, new_round: bool) {
        let Some(rate) = delivery.rate else { return };
        let held_back = delivery.app_limited || delivery.prior_delivered < self.held_back_until;
        let cycling = matches!(self.mode, Mode::ProbeBandwidth { .. });
        self.policer.update(delivery, new_round, cycling && !held_back);
        if !held_back || rate >= self.rate.value {
            self.rate.add(self.rounds.count, rate);
        }
        self.aggregation.update(self.rounds.count, self.estimate(), window, delivery);
        if new_round && !self.filled_pipe && !held_back {
            let (before, flat_rounds) = self.last_growth;
            let grew = self.rate.value >= GROWTH * before;
            self.last_growth = if grew { (self.rate.value, 0) } else { (before, flat_rounds + 1) };
            self.filled_pipe = self.last_growth.1 >= FLAT_ROUNDS;
        }
    }

    /// Sections 4.3.2 to 4.3.4.
    #[inline]
    fn advance_mode(&mut self, delivery: &Delivery) {
        if let Mode::ProbeBandwidth { phase, since } = self.mode {
            let (gain, flight) = (CYCLE[phase], delivery.prior_flight);
            let full_length = delivery.now - since > self.round_trip.value;
            let ends = match phase {
                _ if self.policer.rate.is_some() => full_length,
                0 => full_length && (delivery.lost > 0.0 || flight >= self.flight_for(gain)),
                1 => full_length || flight <= self.flight_for(1.0),
                _ => full_length,
            };
            if ends {
                let phase = (phase + 1) % CYCLE.len();
                self.mode = Mode::ProbeBandwidth { phase, since: delivery.now };
            }
        }
        if self.mode == Mode::Startup && self.filled_pipe {
            self.mode = Mode::Drain;
        }
        if self.mode == Mode::Drain && delivery.flight <= self.flight_for(1.0) {
            self.start_cycle(delivery.now);
        }
    }

    /// The cycle starts anywhere but in its draining phase, so that flows do not probe together.
    fn start_cycle(&mut self, now: f64) {
        let phase = (2 + (7.0 * self.random.uniform()) as usize) % CYCLE.len();
        self.mode = Mode::ProbeBandwidth { phase, since: now };
    }

    /// Section 4.3.5.
    #[inline]
    fn probe_round_trip(&mut self, window: &mut Window, delivery: &Delivery, new_round: bool) {
        let now = delivery.now;
        let restarted = std::mem::take(&mut self.restarted);
        if self.round_trip.update(now, delivery.round_trip)
            && !restarted
            && !self.is_probing_round_trip()
        {
            self.save(window);
            self.mode = Mode::ProbeRoundTrip { low: None };
        }
        let Mode::ProbeRoundTrip { low } = &mut self.mode else { return };
        self.held_back_until = delivery.delivered + delivery.flight as u64 + 1;
        match low {
            None if delivery.flight <= SMALLEST_WINDOW => {
                *low = Some((now + PROBE_DURATION, false));
                self.rounds.restart(delivery);
            }
            None => {}
            Some((ends_at, round_passed)) => {
                *round_passed |= new_round;
                if *round_passed && now > *ends_at {
                    self.round_trip.measured_at = now;
                    window.size = larger(window.size, self.saved_window);
                    self.mode = Mode::Startup;
                    if self.filled_pipe {
                        self.start_cycle(now);
                    }
                }
            }
        }
    }

    fn is_probing_round_trip(&self) -> bool {
        matches!(self.mode, Mode::ProbeRoundTrip { .. })
    }

    /// `BBRSaveCwnd`.
    fn save(&mut self, window: &Window) {
        let lowered = self.repair != Repair::None || self.is_probing_round_trip();
        self.saved_window = larger(window.size, if lowered { self.saved_window } else { 0.0 });
    }

    /// Sections 4.2.1 and 4.2.2. Until the pipe is full, the pace only rises.
    #[inline]
    fn set_pace(&mut self, estimate: f64) {
        let gain = match self.mode {
            Mode::Startup => HIGH_GAIN,
            Mode::Drain => 1.0 / HIGH_GAIN,
            Mode::ProbeBandwidth { phase, .. } if self.policer.rate.is_none() => CYCLE[phase],
            Mode::ProbeBandwidth { .. } | Mode::ProbeRoundTrip { .. } => 1.0,
        };
        let rate = PACING_MARGIN * gain * estimate;
        if rate > self.pace.rate || (self.filled_pipe && rate < self.pace.rate) {
            let most = smaller(rate * BURST_TIME, LARGEST_BURST_BYTES / self.packet_bytes);
            let single = rate * self.packet_bytes < SINGLE_PACKETS_BELOW;
            self.pace = Pace { rate, burst: if single { 1 } else { (most as u32).max(2) } };
        }
    }

    /// Section 4.2.3.4: the window during a repair, and after it.
    #[inline]
    fn follow_repair(&mut self, window: &mut Window, delivery: &Delivery) {
        window.size = larger(window.size - delivery.lost, 1.0);
        if delivery.repair != self.repair {
            self.conserving = delivery.repair == Repair::Fast;
            if self.conserving {
                self.rounds.restart(delivery);
                window.size = delivery.flight + larger(delivery.acked, 1.0);
            } else if delivery.repair == Repair::None {
                window.size = larger(window.size, self.saved_window);
            }
            self.repair = delivery.repair;
        }
    }

    /// Section 4.2.3.6.
    #[inline]
    fn set_window(&mut self, window: &mut Window, delivery: &Delivery) {
        let mut size = window.size;
        if self.conserving {
            size = larger(size, delivery.flight + delivery.acked);
        } else {
            let starting = matches!(self.mode, Mode::Startup | Mode::Drain);
            let target = self.flight_for(if starting { HIGH_GAIN } else { WINDOW_GAIN });
            if self.filled_pipe {
                let target = target + self.aggregation.excess.value;
                size = smaller(size + delivery.acked, target);
            } else if size < target || float(delivery.delivered) < self.initial_window {
                size += delivery.acked;
            }
            size = larger(size, SMALLEST_WINDOW);
        }
        if self.is_probing_round_trip() {
            size = smaller(size, SMALLEST_WINDOW);
        }
        window.grow_to(size);
    }
}

impl Controller for Bbr {
    fn on_ack(&mut self, window: &mut Window, delivery: &Delivery) {
        let new_round = self.rounds.advance(delivery);
        self.conserving &= !new_round;
        self.update_rate(window.size, delivery, new_round);
        self.advance_mode(delivery);
        self.probe_round_trip(window, delivery, new_round);
        self.set_pace(self.estimate());
        window.pace = Some(self.pace);
        self.follow_repair(window, delivery);
        self.set_window(window, delivery);
    }

    fn on_loss(&mut self, window: &mut Window, _used: f64) -> bool {
        self.save(window);
        // One recovery may follow another within an acknowledgement.
        self.repair = Repair::None;
        false
    }

    fn on_timeout(&mut self, window: &mut Window, _used: Option<f64>) {
        self.save(window);
        (self.repair, self.conserving) = (Repair::AfterTimeout, false);
        self.last_growth.0 = 0.0;
    }

    /// Section 4.3.4.4: it keeps its window, and resumes at the rate that it knows.
    fn on_restart(&mut self, window: &mut Window, _idle: Idle, _initial: f64) {
        (self.restarted, self.aggregation.acked) = (true, 0.0);
        if let (Mode::ProbeBandwidth { .. }, Some(pace)) = (self.mode, &mut window.pace) {
            pace.rate = PACING_MARGIN * self.estimate();
        }
    }

    fn heeds_marks(&self) -> bool {
        false
    }

    fn state(&self, _window: &Window) -> SenderState {
        match self.mode {
            Mode::Startup => SenderState::Startup,
            Mode::Drain => SenderState::Drain,
            Mode::ProbeBandwidth { .. } => SenderState::ProbeBandwidth,
            Mode::ProbeRoundTrip { .. } => SenderState::ProbeRoundTrip,
        }
    }

    fn has_settled(&self) -> bool {
        self.filled_pipe && self.mode != Mode::Drain
    }
}

#[cfg(test)]
mod tests;
