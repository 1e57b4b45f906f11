//! A TCP sender, counting in whole packets: a controller, a recovery and a pacer, joined.

use super::control::{Bbr, Congestion, Controller, Cubic, Reno, Repair, Window};
use super::pacer::Pacer;
use super::recovery::{AnyRecovery, FastRecovery, Recovery, Sack, Stream};
use super::setup::Offload;
use super::trace::SenderState;
use super::wire::{Ack, Kind};
use crate::math::extremes::smaller;
use crate::math::random::Random;
use crate::tcp::{Stack, Variant};

/// What the senders of a class have in common.
#[derive(Clone, Copy, Debug)]
pub(super) struct Profile {
    pub(super) stack: Stack,
    pub(super) variant: Variant,
    pub(super) initial_window: f64,
    /// The receiver's window, and the most that the congestion window may be.
    pub(super) receive_window: f64,
    pub(super) window_limit: f64,
    pub(super) packet_bytes: f64,
    pub(super) offload: Option<Offload>,
    /// See [`super::Script`].
    pub(super) threshold: Option<f64>,
    pub(super) is_tahoe: bool,
}

pub(super) struct Sender {
    congestion: Congestion,
    recovery: AnyRecovery,
    pacer: Pacer,
    receive_window: f64,
    initial_window: f64,
    offload: Option<Offload>,
    /// When the recovery's timer expires.
    timer: f64,
    /// When that is, or the pacer lets the next burst go, if sooner.
    pub(super) deadline: f64,
}

impl Sender {
    /// A sender of `size` packets, whose handshake has just taken `round_trip`. If it is `kept_open`,
    /// more may be written later.
    pub(super) fn new(
        profile: &Profile,
        (size, kept_open): (u64, bool),
        now: f64,
        round_trip: f64,
        random: &mut Random,
    ) -> Self {
        let Profile { stack, variant, receive_window, window_limit: limit, .. } = *profile;
        let first = profile.initial_window.min(limit);
        let controller: Box<dyn Controller> = match variant {
            Variant::Reno | Variant::NewReno => Box::new(Reno(stack)),
            Variant::Cubic => Box::new(Cubic::new(stack)),
            Variant::Bbr => {
                let seed = random.uniform().to_bits();
                Box::new(Bbr::new(now, round_trip, first, profile.packet_bytes, seed))
            }
        };
        let stream = Stream { size, kept_open, receive_window, round_trip };
        let (recovery, threshold) = match stack {
            Stack::Classic => {
                (AnyRecovery::Classic(FastRecovery::new(stream, variant, profile.is_tahoe)), limit)
            }
            Stack::Linux => (AnyRecovery::Linux(Sack::new(stream)), f64::INFINITY),
        };
        let window = Window {
            size: first,
            threshold: profile.threshold.unwrap_or(threshold),
            limit,
            pace: None,
        };
        Self {
            congestion: Congestion { window, controller },
            recovery,
            pacer: Pacer::default(),
            receive_window,
            initial_window: first,
            offload: profile.offload,
            timer: f64::INFINITY,
            deadline: f64::INFINITY,
        }
    }

    /// Hands all that the window and the pace allow to `send`, while that says it can take more.
    #[inline(always)]
    pub(super) fn transmit(&mut self, now: f64, mut send: impl FnMut(u64, Kind) -> bool) {
        let window = &self.congestion.window;
        let held = window.pace.is_some() && now < self.pacer.release_at;
        let burst = match (window.pace, self.offload, &mut self.recovery) {
            _ if held => 0,
            (Some(pace), ..) => pace.burst,
            (None, Some(offload), AnyRecovery::Linux(sack)) => {
                sack.whole_bursts(window, offload.packets)
            }
            _ => u32::MAX,
        };
        let mut sent = 0;
        while sent < burst
            && let Some((sequence, kind)) = self.recovery.send(now, window)
            && send(sequence, kind)
        {
            sent += 1;
        }
        self.timer = self.recovery.deadline();
        self.deadline = self.timer;
        if let Some(pace) = window.pace {
            if sent > 0 {
                self.pacer.on_sent(now, sent, pace.rate);
            }
            if sent == burst {
                self.deadline = smaller(self.timer, self.pacer.release_at);
            }
        }
    }

    /// Takes an acknowledgement, and returns the round trip if it measured one.
    #[inline(always)]
    pub(super) fn on_ack(&mut self, now: f64, ack: Ack) -> Option<f64> {
        self.recovery.on_ack(now, ack, &mut self.congestion)
    }

    /// Takes an acknowledgement that was lost, and whose news the next one repeats.
    pub(super) fn on_lost_ack(&mut self, ack: Ack) {
        if let AnyRecovery::Linux(sack) = &mut self.recovery {
            sack.on_lost_ack(ack);
        }
    }

    /// Sets the packets to send in all, or with none keeps to those already sent. Returns their number.
    pub(super) fn write(&mut self, now: f64, size: Option<u64>) -> u64 {
        let Congestion { window, controller } = &mut self.congestion;
        if let Some(idle) = self.recovery.idleness(now).filter(|_| size.is_some()) {
            controller.on_restart(window, idle, self.initial_window);
        }
        self.recovery.resize(size)
    }

    /// Says whether the retransmission timer expired.
    #[inline]
    pub(super) fn on_deadline(&mut self, now: f64) -> bool {
        self.timer <= now && self.recovery.on_deadline(now, &mut self.congestion)
    }

    /// The congestion window, as far as the receiver lets it be used.
    pub(super) fn window(&self) -> f64 {
        smaller(self.congestion.window.size, self.receive_window)
    }

    pub(super) fn threshold(&self) -> f64 {
        self.congestion.window.threshold
    }

    pub(super) fn state(&self) -> SenderState {
        let Congestion { window, controller } = &self.congestion;
        match (self.recovery.repair(), controller.state(window)) {
            (Repair::AfterTimeout, _) => SenderState::Timeout,
            (Repair::Fast, SenderState::SlowStart | SenderState::Avoidance) => {
                SenderState::Recovery
            }
            (_, SenderState::SlowStart | SenderState::Avoidance)
                if window.size >= self.receive_window =>
            {
                SenderState::Limited
            }
            (_, state) => state,
        }
    }

    /// Whether the window has left its start behind.
    pub(super) fn has_settled(&self) -> bool {
        let Congestion { window, controller } = &self.congestion;
        self.recovery.has_settled(window) || controller.has_settled()
    }
}

#[cfg(test)]
pub(super) mod script;
