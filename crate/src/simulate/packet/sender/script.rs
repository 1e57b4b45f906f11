//! For tests: a sender and a receiver on a path without a queue, which loses what a script names.

use super::{Profile, Sender};
use crate::math::random::Random;
use crate::simulate::packet::control::Window;
use crate::simulate::packet::receiver::Receiver;
use crate::simulate::packet::wire::{Ack, Kind};
use crate::tcp::{Stack, Variant};

pub(crate) const ROUND_TRIP: f64 = 0.125;
pub(crate) const FIRST_TEN: &[u64] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

/// What is sent in one round is acknowledged in the next, in order and packet by packet.
pub(crate) struct Script {
    pub(crate) sender: Sender,
    pub(crate) receiver: Receiver,
    /// A packet is lost as many times as it is listed.
    losses: Vec<u64>,
    pub(crate) acks: Vec<Ack>,
    pub(crate) now: f64,
    pub(crate) timeouts: u32,
}

impl Script {
    /// A connection of `size` packets, whose receiver's window is 64.
    pub(crate) fn new(
        stack: Stack,
        variant: Variant,
        size: u64,
        first: f64,
        losses: &[u64],
    ) -> Self {
        let profile = Profile {
            threshold: None,
            is_tahoe: false,
            stack,
            variant,
            initial_window: first,
            receive_window: 64.0,
            window_limit: 64.0,
            packet_bytes: 1500.0,
            offload: None,
        };
        Self {
            sender: Sender::new(&profile, (size, false), 0.0, ROUND_TRIP, &mut Random::new(0)),
            receiver: Receiver::new(Stack::Classic, ROUND_TRIP),
            losses: losses.into(),
            acks: vec![],
            now: 0.0,
            timeouts: 0,
        }
    }

    pub(crate) fn window(&self) -> Window {
        self.sender.congestion.window
    }

    /// The packets sent in the next round.
    pub(crate) fn round(&mut self) -> Vec<u64> {
        let (sender, now, mut sent) = (&mut self.sender, self.now, vec![]);
        let mut send = |sequence, kind| {
            sent.push((sequence, kind));
            true
        };
        self.timeouts += u32::from(sender.deadline <= now && sender.on_deadline(now));
        sender.transmit(now, &mut send);
        for ack in self.acks.drain(..) {
            sender.on_ack(now, ack);
            sender.transmit(now, &mut send);
        }
        for &(packet, kind) in &sent {
            if let Some(index) = self.losses.iter().position(|&lost| lost == packet) {
                self.losses.remove(index);
            } else {
                self.acks.extend(self.receiver.receive(now, packet, kind == Kind::Resent).1);
            }
        }
        self.now += ROUND_TRIP;
        sent.into_iter().map(|(packet, _)| packet).collect()
    }

    #[track_caller]
    pub(crate) fn sends(&mut self, rounds: &[&[u64]]) {
        let sent: Vec<_> = rounds.iter().map(|_| self.round()).collect();
        assert_eq!(sent, rounds);
    }
}
