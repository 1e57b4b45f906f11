//! A TCP sender, counting in whole packets: slow start, congestion avoidance, fast retransmit and
//! recovery (RFC 5681 and 6582), Limited Transmit (RFC 3042) and timeouts (RFC 6298).

use super::cubic::{self, Cubic};
use super::setup::Variant;
use super::timer::Timeout;

/// The duplicate acknowledgements that signal a loss.
const DUPLICATE_THRESHOLD: u32 = 3;
/// After this many episodes of loss, a window no longer remembers its first slow start.
const EPISODES_TO_SETTLE: u32 = 5;

#[derive(Debug)]
pub(super) struct Sender {
    variant: Variant,
    /// The packets to send in all.
    size: u64,
    /// `SND.UNA`, the oldest packet that is not acknowledged.
    oldest: u64,
    /// `SND.NXT`. A timeout sets it back to `oldest`.
    next: u64,
    /// The first packet that has never been sent.
    fresh: u64,
    /// `cwnd`, without the inflation of fast recovery.
    pub(super) window: f64,
    /// What duplicate acknowledgements add to the window, each being a packet that left the path.
    inflation: f64,
    /// `ssthresh`.
    threshold: f64,
    max_window: f64,
    duplicates: u32,
    phase: Phase,
    /// `fresh` at the last loss: one more than RFC 6582's `recover`.
    recover: u64,
    /// Duplicates cause no fast retransmit until this packet is the oldest.
    trust_duplicates_from: u64,
    resend_oldest: bool,
    /// The packet whose round trip is being measured, and when it was sent.
    timed: Option<(u64, f64)>,
    timeout: Timeout,
    /// When the retransmission timer expires; infinite while it is off.
    pub(super) deadline: f64,
    cubic: Cubic,
    episodes: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Open,
    /// Fast recovery, before any partial acknowledgement.
    Recovering,
    /// Fast recovery, repairing one more loss each round trip.
    Repairing,
    /// No new acknowledgement has come since the timer expired.
    TimedOut,
}

impl Sender {
    /// A sender whose handshake has just taken `round_trip`.
    pub(super) fn new(
        variant: Variant,
        size: u64,
        initial_window: f64,
        max_window: f64,
        round_trip: f64,
    ) -> Self {
        Self {
            variant,
            size,
            oldest: 0,
            next: 0,
            fresh: 0,
            window: initial_window.min(max_window),
            inflation: 0.0,
            threshold: max_window,
            max_window,
            duplicates: 0,
            phase: Phase::Open,
            recover: 0,
            trust_duplicates_from: 0,
            resend_oldest: false,
            timed: None,
            timeout: Timeout::new(round_trip),
            deadline: f64::INFINITY,
            cubic: Cubic::default(),
            episodes: 0,
        }
    }

    pub(super) fn is_done(&self) -> bool {
        self.oldest == self.size
    }

    /// Whether the window has reached its long-run pattern: its limit, or a sawtooth.
    pub(super) fn has_settled(&self) -> bool {
        self.window >= self.max_window || self.episodes >= EPISODES_TO_SETTLE
    }

    /// The next packet to send, if the window allows one.
    #[inline]
    pub(super) fn send(&mut self, now: f64) -> Option<u64> {
        if self.resend_oldest {
            self.resend_oldest = false;
            return Some(self.oldest);
        }
        let wanted = self.flight() + 1.0;
        if wanted > self.window + self.inflation || wanted > self.max_window {
            return None;
        }
        let sequence = self.next;
        if sequence == self.size {
            return None;
        }
        self.next += 1;
        if sequence == self.fresh {
            // Karn's rule: only a first transmission is timed.
            self.fresh += 1;
            self.timed.get_or_insert((sequence, now));
        }
        if self.deadline == f64::INFINITY {
            self.restart_timer(now);
        }
        Some(sequence)
    }

    /// Takes a cumulative acknowledgement, which names the first packet still missing.
    #[inline]
    pub(super) fn on_ack(&mut self, now: f64, expected: u64) {
        if expected == self.oldest {
            if self.oldest < self.fresh {
                self.on_duplicate(now);
            }
            return;
        }
        let acked = (expected - self.oldest) as i64 as f64;
        self.oldest = expected;
        self.next = self.next.max(expected);
        if let Some((sequence, sent)) = self.timed
            && sequence < expected
        {
            self.timeout.sample(now - sent);
            self.timed = None;
        }
        match self.phase {
            Phase::Open | Phase::TimedOut => self.grow(now, acked),
            _ if self.variant != Variant::Reno && expected < self.recover => {
                return self.on_partial_ack(now, acked);
            }
            Phase::Recovering | Phase::Repairing => {}
        }
        self.phase = Phase::Open;
        self.duplicates = 0;
        self.inflation = 0.0;
        self.restart_timer(now);
    }

    /// The timer has expired: go back to the oldest packet, in slow start.
    pub(super) fn on_timeout(&mut self) {
        if self.phase == Phase::TimedOut {
            self.episodes = self.episodes.saturating_add(1);
        } else {
            self.cubic.on_timeout(self.window);
            self.lower_threshold();
        }
        self.phase = Phase::TimedOut;
        self.window = 1.0;
        self.inflation = 0.0;
        self.duplicates = 0;
        self.next = self.oldest;
        self.recover = self.fresh;
        // Packets that are sent again needlessly bring duplicates too (RFC 6582, section 4).
        self.trust_duplicates_from = self.fresh + 1;
        self.timeout.back_off();
        self.restart_timer(self.deadline);
    }

    /// `FlightSize`.
    fn flight(&self) -> f64 {
        (self.next - self.oldest) as i64 as f64
    }

    fn restart_timer(&mut self, now: f64) {
        let outstanding = self.oldest < self.fresh;
        self.deadline = if outstanding { now + self.timeout.length } else { f64::INFINITY };
    }

    #[inline]
    fn grow(&mut self, now: f64, acked: f64) {
        if self.window >= self.max_window {
            return;
        }
        let grown = if self.window < self.threshold {
            self.window + 1.0
        } else if self.variant == Variant::Cubic {
            self.cubic.grow(self.window, acked, now, self.timeout.smoothed)
        } else {
            self.window + 1.0 / self.window
        };
        self.window = if grown < self.max_window { grown } else { self.max_window };
    }

    fn on_duplicate(&mut self, now: f64) {
        self.duplicates = self.duplicates.saturating_add(1);
        if matches!(self.phase, Phase::Recovering | Phase::Repairing) {
            self.inflation += 1.0;
        } else if self.duplicates < DUPLICATE_THRESHOLD {
            // Limited Transmit is for packets that were never sent.
            if self.next == self.fresh {
                self.inflation += 1.0;
            }
        } else if self.duplicates == DUPLICATE_THRESHOLD
            && self.oldest >= self.trust_duplicates_from
        {
            self.fast_retransmit(now);
        }
    }

    fn fast_retransmit(&mut self, now: f64) {
        self.cubic.on_loss(self.window);
        self.lower_threshold();
        self.window = self.threshold;
        self.inflation = f64::from(DUPLICATE_THRESHOLD);
        self.phase = Phase::Recovering;
        self.recover = self.fresh;
        if self.variant != Variant::Reno {
            self.trust_duplicates_from = self.fresh + 1;
        }
        self.resend_oldest = true;
        // A packet is never sent again within a timeout of its last copy (RFC 6298, section 5).
        self.restart_timer(now);
    }

    /// RFC 6582, section 3.2, step 3. Only the first partial acknowledgement restarts the timer, so
    /// a long burst of losses ends in a timeout.
    fn on_partial_ack(&mut self, now: f64, acked: f64) {
        self.inflation = (self.inflation - acked).max(0.0) + 1.0;
        self.resend_oldest = true;
        self.timed = None;
        if self.phase == Phase::Recovering {
            self.phase = Phase::Repairing;
            self.restart_timer(now);
        }
    }

    /// Equation 4 of RFC 5681, in whole packets. What only the inflation let out does not count,
    /// so a timeout during recovery lowers the threshold a second time.
    fn lower_threshold(&mut self) {
        let kept = if self.variant == Variant::Cubic { cubic::KEPT } else { 0.5 };
        self.threshold = (kept * self.window.min(self.flight())).floor().max(2.0);
        self.timed = None;
        if self.oldest >= self.recover {
            self.episodes = self.episodes.saturating_add(1);
        }
    }
}

#[cfg(test)]
mod tests;
