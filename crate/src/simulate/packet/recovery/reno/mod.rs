//! Recovery without selective acknowledgements: fast retransmit and fast recovery (RFC 5681),
//! NewReno's change to them (RFC 6582), Limited Transmit (RFC 3042), and going back after a timeout
//! (RFC 6298).

use super::timeout::Timeout;
use super::{EPISODES_TO_SETTLE, Recovery, Stream};
use crate::math::extremes::smaller;
use crate::simulate::packet::control::{Congestion, Delivery, Repair, Window};
use crate::simulate::packet::wire::{Ack, Kind, float};
use crate::tcp::{Stack, Variant};

/// The duplicate acknowledgements that signal a loss.
const DUPLICATE_THRESHOLD: u32 = 3;

#[derive(Debug)]
pub(crate) struct FastRecovery {
    stream: Stream,
    /// NewReno stays in recovery until all that was sent before the loss is acknowledged, and takes
    /// each acknowledgement short of that as the sign of one more loss. Reno leaves at the first.
    is_newreno: bool,
    /// Tahoe has no fast recovery: it goes back to the lost packet in slow start.
    is_tahoe: bool,
    /// Only the first such acknowledgement restarts the timer (RFC 6582, section 3.2, step 3).
    had_partial_ack: bool,
    /// `SND.UNA`, the oldest packet that is not acknowledged.
    oldest: u64,
    /// `SND.NXT`. A timeout sets it back to `oldest`.
    next: u64,
    /// The first packet that has never been sent.
    fresh: u64,
    /// What duplicate acknowledgements add to the window, each being a packet that left the path.
    inflation: f64,
    duplicates: u32,
    /// A timeout's repair lasts only until the next new acknowledgement.
    repair: Repair,
    /// `fresh` at the last loss: one more than RFC 6582's `recover`.
    recover: u64,
    /// Duplicates cause no fast retransmit until this packet is the oldest.
    trust_duplicates_from: u64,
    resend_oldest: bool,
    /// The packet whose round trip is being measured, and when it was sent.
    timed: Option<(u64, f64)>,
    timeout: Timeout,
    deadline: f64,
    episodes: u32,
}

impl FastRecovery {
    pub(crate) fn new(stream: Stream, variant: Variant, is_tahoe: bool) -> Self {
        Self {
            stream,
            is_tahoe,
            is_newreno: variant != Variant::Reno,
            had_partial_ack: false,
            oldest: 0,
            next: 0,
            fresh: 0,
            inflation: 0.0,
            duplicates: 0,
            repair: Repair::None,
            recover: 0,
            trust_duplicates_from: 0,
            resend_oldest: false,
            timed: None,
            timeout: Timeout::new(Stack::Classic, stream.round_trip),
            deadline: f64::INFINITY,
            episodes: 0,
        }
    }

    /// `FlightSize`.
    #[inline(always)]
    fn flight(&self) -> f64 {
        float(self.next - self.oldest)
    }

    #[inline(always)]
    fn restart_timer(&mut self, now: f64) {
        let outstanding = self.oldest < self.fresh;
        self.deadline = if outstanding { now + self.timeout.length } else { f64::INFINITY };
    }

    fn on_duplicate(&mut self, now: f64, congestion: &mut Congestion) {
        self.duplicates = self.duplicates.saturating_add(1);
        if self.repair == Repair::Fast {
            self.inflation += 1.0;
        } else if self.duplicates < DUPLICATE_THRESHOLD {
            // Limited Transmit is for packets that were never sent.
            if self.next == self.fresh {
                self.inflation += 1.0;
            }
        } else if self.duplicates == DUPLICATE_THRESHOLD
            && self.oldest >= self.trust_duplicates_from
        {
            self.fast_retransmit(now, congestion);
        }
    }

    fn fast_retransmit(&mut self, now: f64, Congestion { window, controller }: &mut Congestion) {
        let used = self.note_loss(window);
        controller.on_loss(window, used);
        if self.is_tahoe {
            (window.size, self.inflation, self.next) = (1.0, 0.0, self.oldest);
            (self.recover, self.trust_duplicates_from) = (self.fresh, self.fresh + 1);
            return self.restart_timer(now);
        }
        window.size = window.threshold;
        self.inflation = f64::from(DUPLICATE_THRESHOLD);
        self.repair = Repair::Fast;
        self.recover = self.fresh;
        self.had_partial_ack = false;
        if self.is_newreno {
            self.trust_duplicates_from = self.fresh + 1;
        }
        self.resend_oldest = true;
        // A packet is never sent again within a timeout of its last copy (RFC 6298, section 5).
        self.restart_timer(now);
    }

    /// Returns the part of the window that was in use. What only the inflation let out does not
    /// count, so a timeout during recovery lowers the threshold a second time.
    fn note_loss(&mut self, window: &Window) -> f64 {
        self.timed = None;
        if self.oldest >= self.recover {
            self.episodes = self.episodes.saturating_add(1);
        }
        smaller(window.size, self.flight())
    }
}

impl Recovery for FastRecovery {
    #[inline(always)]
    fn send(&mut self, now: f64, window: &Window) -> Option<(u64, Kind)> {
        if self.resend_oldest {
            self.resend_oldest = false;
            return Some((self.oldest, Kind::Resent));
        }
        let (wanted, sequence) = (self.flight() + 1.0, self.next);
        if wanted > window.size + self.inflation
            || wanted > self.stream.receive_window
            || sequence == self.stream.size
        {
            return None;
        }
        self.next += 1;
        let fresh = sequence == self.fresh;
        if fresh {
            // Karn's rule: only a first transmission is timed.
            self.fresh += 1;
            self.timed.get_or_insert((sequence, now));
        }
        if self.deadline == f64::INFINITY {
            self.restart_timer(now);
        }
        Some((sequence, if fresh { Kind::Fresh } else { Kind::Resent }))
    }

    #[inline(always)]
    fn on_ack(&mut self, now: f64, ack: Ack, congestion: &mut Congestion) -> Option<f64> {
        if ack.expected == self.oldest {
            if self.oldest < self.fresh {
                self.on_duplicate(now, congestion);
            }
            return None;
        }
        let acked = float(ack.expected - self.oldest);
        self.oldest = ack.expected;
        self.next = self.next.max(ack.expected);
        let timed = self.timed.take_if(|&mut (sequence, _)| sequence < ack.expected);
        let round_trip = timed.map(|(_, sent)| now - sent);
        if let Some(round_trip) = round_trip {
            self.timeout.sample(round_trip);
        }

        if self.repair != Repair::Fast {
            let (smoothed, peak_flight) = (self.timeout.smoothed, f64::INFINITY);
            let delivery =
                Delivery { now, acked, credit: 1.0, smoothed, peak_flight, ..Delivery::default() };
            congestion.controller.on_ack(&mut congestion.window, &delivery);
        } else if self.is_newreno && self.oldest < self.recover {
            self.inflation = (self.inflation - acked).max(0.0) + 1.0;
            (self.resend_oldest, self.timed) = (true, None);
            if !std::mem::replace(&mut self.had_partial_ack, true) {
                self.restart_timer(now);
            }
            return round_trip;
        }
        (self.repair, self.duplicates, self.inflation) = (Repair::None, 0, 0.0);
        self.restart_timer(now);
        round_trip
    }

    #[inline(always)]
    fn deadline(&self) -> f64 {
        self.deadline
    }

    /// Goes back to the oldest packet, in slow start.
    fn on_deadline(
        &mut self,
        now: f64,
        Congestion { window, controller }: &mut Congestion,
    ) -> bool {
        let used = if self.repair == Repair::AfterTimeout {
            self.episodes = self.episodes.saturating_add(1);
            None
        } else {
            Some(self.note_loss(window))
        };
        controller.on_timeout(window, used);
        window.size = 1.0;
        (self.repair, self.duplicates, self.inflation) = (Repair::AfterTimeout, 0, 0.0);
        self.next = self.oldest;
        self.recover = self.fresh;
        // Packets that are sent again needlessly bring duplicates too (RFC 6582, section 4).
        self.trust_duplicates_from = self.fresh + 1;
        self.timeout.back_off();
        self.restart_timer(now);
        true
    }

    fn resize(&mut self, size: Option<u64>) -> u64 {
        self.stream.size = size.unwrap_or(self.fresh);
        self.stream.size
    }

    fn repair(&self) -> Repair {
        self.repair
    }

    fn has_settled(&self, window: &Window) -> bool {
        window.size >= window.limit || self.episodes >= EPISODES_TO_SETTLE
    }
}

#[cfg(test)]
mod tests;
