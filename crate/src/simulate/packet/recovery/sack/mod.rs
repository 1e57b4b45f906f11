//! Recovery with selective acknowledgements (RFC 6675). Losses are found by time and by probing
//! the tail (RFC 8985), the window comes down in proportion (RFC 6937), and a timeout that proves
//! needless is undone (RFC 3522 and 4015).

mod prr;
mod rate;
mod scoreboard;

use super::timeout::Timeout;
use super::{EPISODES_TO_SETTLE, Recovery, Stream};
use crate::math::extremes::{larger, smaller};
use crate::simulate::packet::control::{Congestion, Delivery, Idle, Repair, Window};
use crate::simulate::packet::wire::{Ack, Kind, float};
use crate::tcp::Stack;
use prr::Reduction;
use rate::Progress;
use scoreboard::Scoreboard;

/// `DupThresh`: with this many packets received beyond a gap, it is not taken for reordering.
const DUPLICATE_THRESHOLD: u64 = 3;
/// `WCDelAckT`: what a probe allows for the delayed acknowledgement of a lone packet.
const LONGEST_ACK_DELAY: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Probe {
    None,
    /// It goes next, whatever the window.
    Due,
    /// It is under way as this packet.
    Sent {
        sequence: u64,
        resent: bool,
    },
}

#[derive(Debug)]
pub(crate) struct Sack {
    stream: Stream,
    board: Scoreboard,
    progress: Progress,
    repair: Repair,
    /// `RecoveryPoint`: a repair ends when this packet is the oldest.
    recover: u64,
    reduction: Option<Reduction>,
    /// The window before a timeout, until an acknowledgement shows whether that was needed.
    before_timeout: Option<Window>,
    probe: Probe,
    shortest_round_trip: f64,
    timeout: Timeout,
    /// The three timers, each infinite while it is off.
    timeout_at: f64,
    probe_at: f64,
    reordering_at: f64,
    /// The largest recent flight, which stands until this packet is acknowledged.
    peak: (u64, u64),
    /// The application had no data for the window until this many packets were delivered.
    app_limited_until: u64,
    last_sent_at: f64,
    episodes: u32,
}

impl Sack {
    pub(crate) fn new(stream: Stream) -> Self {
        Self {
            stream,
            board: Scoreboard::default(),
            progress: Progress::default(),
            repair: Repair::None,
            recover: 0,
            reduction: None,
            before_timeout: None,
            probe: Probe::None,
            shortest_round_trip: stream.round_trip,
            timeout: Timeout::new(Stack::Linux, stream.round_trip),
            timeout_at: f64::INFINITY,
            probe_at: f64::INFINITY,
            reordering_at: f64::INFINITY,
            peak: (0, 0),
            app_limited_until: 0,
            last_sent_at: f64::INFINITY,
            episodes: 0,
        }
    }

    pub(crate) fn on_lost_ack(&mut self, ack: Ack) {
        self.board.repeated.push(ack.sequence);
    }

    /// The packets that a sender may send now if it sends only bursts of `most`, or of a third of its
    /// window if that is less (Linux's `tcp_tso_win_divisor`). A repair waits for nothing.
    pub(crate) fn whole_bursts(&mut self, window: &Window, most: u32) -> u32 {
        if self.repair != Repair::None || self.probe != Probe::None || self.board.flight == 0 {
            return u32::MAX;
        }
        let burst = most.min((window.size / 3.0) as u32).max(1);
        let room = (window.size - float(self.board.flight)) as u32;
        if room < burst && self.may_send_fresh() {
            // A window that is only waiting for a burst to fit is in use, and may grow.
            self.peak = (window.size as u64, self.board.fresh());
        }
        room / burst * burst
    }

    #[inline(always)]
    fn may_send_fresh(&self) -> bool {
        let fresh = self.board.fresh();
        fresh < self.stream.size
            && float(fresh + 1 - self.board.oldest) <= self.stream.receive_window
    }

    #[inline(always)]
    fn send_fresh(&mut self, now: f64) -> (u64, Kind) {
        let sequence = self.board.fresh();
        let idle = sequence == self.board.oldest;
        self.board.on_sent(self.progress.stamp(now, idle));
        if idle {
            self.restart_timeout(now);
        }
        self.restart_probe(now);
        (sequence, Kind::Fresh)
    }

    fn resend(&mut self, now: f64, sequence: u64) -> (u64, Kind) {
        self.board.on_resent(sequence, self.progress.stamp(now, false));
        if sequence == self.board.oldest {
            self.restart_timeout(now);
        }
        (sequence, Kind::Resent)
    }

    /// RFC 8985, section 7.3: a new packet if there is one, or else the last one again.
    #[cold]
    fn send_probe(&mut self, now: f64) -> (u64, Kind) {
        let resent = !self.may_send_fresh();
        let sequence = self.board.fresh() - u64::from(resent);
        self.probe = Probe::Sent { sequence, resent };
        if resent { self.resend(now, sequence) } else { self.send_fresh(now) }
    }

    #[inline(always)]
    fn restart_timeout(&mut self, now: f64) {
        let outstanding = self.board.oldest < self.board.fresh();
        self.timeout_at = if outstanding { now + self.timeout.length } else { f64::INFINITY };
    }

    /// Section 7.2.
    #[inline(always)]
    fn restart_probe(&mut self, now: f64) {
        let calm = self.repair == Repair::None && self.board.received == 0;
        self.probe_at = if calm && self.board.flight > 0 && matches!(self.probe, Probe::None) {
            let margin = if self.board.flight == 1 { LONGEST_ACK_DELAY } else { 0.0 };
            smaller(now + 2.0 * self.timeout.smoothed + margin, self.timeout_at)
        } else {
            f64::INFINITY
        };
    }

    /// Section 7.4: a probe that itself repaired a loss counts as a recovery.
    #[cold]
    fn settle_probe(&mut self, ack: Ack, repaired: bool, congestion: &mut Congestion) {
        match self.probe {
            Probe::Sent { sequence, .. } if ack.expected <= sequence => return,
            Probe::Sent { resent: true, .. } if repaired => {
                self.begin_recovery(congestion);
                self.end_repair(&mut congestion.window);
            }
            _ => {}
        }
        self.probe = Probe::None;
    }

    /// Looks for losses, begins a recovery if there are any, and returns how many are new.
    #[inline(always)]
    fn detect_losses(&mut self, now: f64, congestion: &mut Congestion) -> f64 {
        // Section 6.2, step 4, on a path that has never reordered.
        let sure = self.repair != Repair::None || self.board.received >= DUPLICATE_THRESHOLD;
        let allowance = if sure { 0.0 } else { self.shortest_round_trip / 4.0 };
        let before = self.board.lost;
        self.reordering_at = self.board.detect_losses(now, allowance);
        if self.board.lost > 0 && self.repair == Repair::None {
            self.begin_recovery(congestion);
        }
        float(self.board.lost - before)
    }

    fn begin_recovery(&mut self, Congestion { window, controller }: &mut Congestion) {
        let used = window.size.floor();
        self.reduction = controller.on_loss(window, used).then(|| Reduction::new(used));
        self.begin_repair(Repair::Fast);
    }

    fn begin_repair(&mut self, repair: Repair) {
        (self.repair, self.recover) = (repair, self.board.fresh());
        (self.probe, self.probe_at) = (Probe::None, f64::INFINITY);
        self.episodes = self.episodes.saturating_add(1);
    }

    fn end_repair(&mut self, window: &mut Window) {
        if self.reduction.take().is_some() {
            window.size = smaller(window.threshold, window.limit);
        }
        self.repair = Repair::None;
    }

    /// The first acknowledgement that moves on after a timeout tells whether it was needed.
    #[cold]
    fn judge_timeout(&mut self, needless: bool, window: &mut Window) {
        if let Some(before) = self.before_timeout.take().filter(|_| needless) {
            (window.size, window.threshold) = (before.size, before.threshold);
            self.board.undo_timeout();
            self.repair = Repair::None;
        }
    }

    /// Lets the controller, and in a recovery the reduction, set the window.
    #[inline(always)]
    fn control(&mut self, delivery: &Delivery, moved_on: bool, congestion: &mut Congestion) {
        let Congestion { window, controller } = congestion;
        controller.on_ack(window, delivery);
        if let Some(reduction) = &mut self.reduction {
            let Delivery { acked, flight, lost, .. } = *delivery;
            let going_well = moved_on && lost == 0.0;
            let allowance = reduction.allowance(acked, flight, window.threshold, going_well);
            window.size = larger(flight + allowance, 1.0);
        }
    }

    /// The state of the sender, as an acknowledgement of nothing.
    #[inline(always)]
    fn delivery(&self, now: f64, prior_flight: u64, lost: f64) -> Delivery {
        Delivery {
            now,
            lost,
            prior_flight: float(prior_flight),
            flight: float(self.board.flight),
            peak_flight: float(self.peak.0),
            smoothed: self.timeout.smoothed,
            delivered: self.progress.delivered,
            repair: self.repair,
            ..Delivery::default()
        }
    }

    fn time_out(&mut self, now: f64, Congestion { window, controller }: &mut Congestion) {
        if self.repair == Repair::None {
            self.before_timeout = Some(*window);
        }
        let lowered = self.repair == Repair::Fast
            || (self.repair == Repair::AfterTimeout && self.timeout.is_backed_off());
        controller.on_timeout(window, (!lowered).then_some(window.size.floor()));
        self.board.on_timeout(now);
        window.size = float(self.board.flight) + 1.0;
        (self.reduction, self.reordering_at) = (None, f64::INFINITY);
        self.begin_repair(Repair::AfterTimeout);
        self.timeout.back_off();
        self.restart_timeout(now);
    }
}

impl Recovery for Sack {
    #[inline(always)]
    fn send(&mut self, now: f64, window: &Window) -> Option<(u64, Kind)> {
        let packet = if matches!(self.probe, Probe::Due) {
            self.send_probe(now)
        } else if float(self.board.flight) + 1.0 > window.size {
            return None;
        } else if self.board.lost > 0 {
            let sequence = self.board.take_lost()?;
            self.resend(now, sequence)
        } else if self.may_send_fresh() {
            self.send_fresh(now)
        } else {
            if self.stream.kept_open && self.board.fresh() == self.stream.size {
                self.app_limited_until = self.progress.delivered + self.board.flight + 1;
            }
            return None;
        };
        self.last_sent_at = now;
        if let Some(reduction) = &mut self.reduction {
            reduction.sent += 1.0;
        }
        if self.board.flight >= self.peak.0 || self.board.oldest >= self.peak.1 {
            self.peak = (self.board.flight, self.board.fresh());
        }
        Some(packet)
    }

    #[inline(always)]
    fn on_ack(&mut self, now: f64, ack: Ack, congestion: &mut Congestion) -> Option<f64> {
        let (prior_flight, moved_on) = (self.board.flight, ack.expected > self.board.oldest);
        let news = self.board.on_ack(now, ack, self.shortest_round_trip);
        let rate = self.progress.on_ack(now, news.delivered, news.newest);
        let round_trip = news.newest.map(|stamp| now - stamp.sent_at);
        if let Some(round_trip) = round_trip {
            self.shortest_round_trip = smaller(self.shortest_round_trip, round_trip);
            self.timeout.sample(round_trip);
        }
        if !matches!(self.probe, Probe::None) {
            self.settle_probe(ack, moved_on && ack.resent, congestion);
        }
        if moved_on {
            if self.before_timeout.is_some() {
                self.judge_timeout(news.needless_resend, &mut congestion.window);
            }
            if self.repair != Repair::None && ack.expected >= self.recover {
                self.end_repair(&mut congestion.window);
            }
            self.restart_timeout(now);
        }
        let lost = self.detect_losses(now, congestion);
        // A mark is answered as a loss is, and once for each window (RFC 3168, section 6.1.2).
        if ack.marked_below > self.recover
            && self.repair == Repair::None
            && congestion.controller.heeds_marks()
        {
            self.begin_recovery(congestion);
        }
        let (acked, prior_delivered) =
            (float(news.delivered), news.newest.map_or(0, |stamp| stamp.progress.delivered));
        let delivery = Delivery {
            acked,
            credit: if moved_on { acked } else { 0.0 },
            round_trip,
            prior_delivered,
            app_limited: prior_delivered < self.app_limited_until,
            rate,
            ..self.delivery(now, prior_flight, lost)
        };
        self.control(&delivery, moved_on, congestion);
        self.restart_probe(now);
        round_trip
    }

    #[inline(always)]
    fn deadline(&self) -> f64 {
        smaller(self.timeout_at, smaller(self.probe_at, self.reordering_at))
    }

    fn on_deadline(&mut self, now: f64, congestion: &mut Congestion) -> bool {
        if self.reordering_at <= now {
            let prior_flight = self.board.flight;
            let lost = self.detect_losses(now, congestion);
            self.control(&self.delivery(now, prior_flight, lost), false, congestion);
        } else if self.probe_at <= now {
            (self.probe, self.probe_at) = (Probe::Due, f64::INFINITY);
            self.restart_timeout(now);
        } else {
            self.time_out(now, congestion);
            return true;
        }
        false
    }

    fn resize(&mut self, size: Option<u64>) -> u64 {
        self.stream.size = size.unwrap_or(self.board.fresh());
        self.stream.size
    }

    fn idleness(&mut self, now: f64) -> Option<Idle> {
        let time = now - self.last_sent_at;
        (self.board.oldest == self.stream.size && time > 0.0).then(|| {
            self.last_sent_at = now;
            Idle { time, timeouts: time / self.timeout.length }
        })
    }

    fn repair(&self) -> Repair {
        self.repair
    }

    fn has_settled(&self, window: &Window) -> bool {
        let most = smaller(window.limit, self.stream.receive_window);
        window.size >= most.floor() || self.episodes >= EPISODES_TO_SETTLE
    }
}

#[cfg(test)]
mod tests;
