//! One connection: its two ends, its access link, and its packets on their way to the receiver.
//!
//! All of the round trip lies between the last link and the receiver, so an acknowledgement reaches
//! the sender at the moment that it is sent.

use std::collections::VecDeque;

use super::handshake;
use super::receiver::Receiver;
use super::sender::{Profile, Sender};
use super::setup::{Class, Setup};
use super::watch::{Event, Watcher, What};
use super::wire::{Ack, Kind, Packet};
use crate::math::extremes::{larger, smaller};
use crate::simulate::random::Random;
use crate::tcp::Stack;

/// The most packets that may be on their way at once.
pub(super) const MAX_IN_FLIGHT: u64 = 4_000_000;
/// The size of an acknowledgement, and of each packet of the handshake.
const HEADER_BYTES: f64 = 40.0;

/// What is fixed for the connections of a class.
pub(super) struct Path {
    profile: Profile,
    access_time: f64,
    /// From leaving the last link until the acknowledgement is back.
    pub(super) return_time: f64,
    /// The time that a packet without data takes to be sent over all the links.
    header_time: f64,
    /// A handshake that meets no queue.
    handshake: f64,
    longest_jitter: f64,
}

/// What all connections draw on.
pub(super) struct Surroundings<'a> {
    pub(super) now: f64,
    pub(super) random: Random,
    pub(super) watcher: Option<&'a mut dyn Watcher>,
    /// Packets sent, and neither received nor dropped yet.
    pub(super) in_flight: u64,
}

#[allow(clippy::large_enum_variant, reason = "a connection is nearly always open")]
enum Stage {
    /// It has sent this many SYNs.
    Opening {
        attempts: u64,
    },
    Open(Sender),
    /// The receiver has the whole file.
    Closed,
}

/// What one step of a connection has led to.
pub(super) enum Step {
    Nothing,
    /// This packet has reached the first link.
    Entered(Packet),
    /// A packet has reached the receiver for the first time. It may have been the `last`.
    Delivered {
        last: bool,
    },
    TimedOut,
}

pub(super) struct Connection {
    pub(super) class: usize,
    /// Its place in the engine, and its number among all that have opened.
    index: u32,
    pub(super) number: u64,
    size: u64,
    pub(super) opened_at: f64,
    stage: Stage,
    receiver: Receiver,
    access_idle_at: f64,
    /// Packets on the access link, and packets past the last link, in order.
    outbox: VecDeque<Packet>,
    inbound: VecDeque<Packet>,
    /// When the first of each gets to its end, and when a timer of either end expires.
    outbox_due: f64,
    inbound_due: f64,
    pub(super) timer_due: f64,
    pub(super) in_flight: u64,
}

impl Connection {
    /// A connection that is to open at `opened_at`, and send `size` packets.
    pub(super) fn new(
        (class, path): (usize, &Path),
        (index, number): (usize, u64),
        opened_at: f64,
        size: u64,
    ) -> Self {
        // Under `classic` the handshake is a fixed wait.
        let stack = path.profile.stack;
        let wait = if stack == Stack::Classic { path.handshake } else { 0.0 };
        Self {
            class,
            index: index as u32,
            number,
            size,
            opened_at,
            stage: Stage::Opening { attempts: 0 },
            receiver: Receiver::new(stack, path.handshake),
            access_idle_at: 0.0,
            outbox: VecDeque::new(),
            inbound: VecDeque::new(),
            outbox_due: f64::INFINITY,
            inbound_due: f64::INFINITY,
            timer_due: opened_at + wait,
            in_flight: 0,
        }
    }

    /// The time of its next step; infinite if it has none to come.
    #[inline(always)]
    pub(super) fn due(&self) -> f64 {
        smaller(smaller(self.outbox_due, self.inbound_due), self.timer_due)
    }

    pub(super) fn is_closed(&self) -> bool {
        matches!(self.stage, Stage::Closed)
    }

    pub(super) fn has_settled(&self) -> bool {
        matches!(&self.stage, Stage::Open(sender) if sender.has_settled())
    }

    /// Takes a packet that the last link has passed on. Says whether it is the next to arrive.
    #[inline(always)]
    pub(super) fn expect(&mut self, packet: Packet) -> bool {
        let first = self.inbound.is_empty();
        if first {
            self.inbound_due = packet.arrival;
        }
        self.inbound.push_back(packet);
        first
    }

    /// Does what is due. Of things that are due together, a timer comes last.
    #[inline(always)]
    pub(super) fn step(&mut self, path: &Path, around: &mut Surroundings) -> Step {
        if self.outbox_due <= around.now {
            return take(&mut self.outbox, &mut self.outbox_due)
                .map_or(Step::Nothing, Step::Entered);
        }
        let arrives = self.inbound_due <= around.now;
        let packet = if arrives { take(&mut self.inbound, &mut self.inbound_due) } else { None };
        self.react(packet, path, around)
    }

    /// Takes a packet that reaches the receiver now, or else the timer that is due.
    #[inline(always)]
    pub(super) fn react(
        &mut self,
        packet: Option<Packet>,
        path: &Path,
        around: &mut Surroundings,
    ) -> Step {
        let (step, ack) = match packet {
            Some(packet) => self.receive(packet, path, around),
            None => self.on_timer(path, around),
        };
        self.transmit(ack, path, around);
        step
    }

    /// Tells the watcher, if there is one.
    #[inline(always)]
    pub(super) fn report(&self, around: &mut Surroundings, sequence: u64, what: What) {
        report(around, (self.class, self.number), sequence, what);
    }

    #[inline(always)]
    fn receive(
        &mut self,
        packet: Packet,
        path: &Path,
        around: &mut Surroundings,
    ) -> (Step, Option<Ack>) {
        let Packet { sequence, kind, .. } = packet;
        self.in_flight -= 1;
        around.in_flight -= 1;
        if kind == Kind::Syn {
            let round_trip = around.now - self.opened_at - handshake::delay(sequence);
            self.establish(sequence, larger(round_trip, path.handshake), path, around);
            return (Step::Nothing, None);
        }
        self.report(around, sequence, What::Delivered);
        let (new, ack) = self.receiver.receive(around.now, sequence, kind == Kind::Resent);
        let last = self.receiver.expected == self.size;
        if last {
            (self.stage, self.timer_due) = (Stage::Closed, f64::INFINITY);
        }
        (if new { Step::Delivered { last } } else { Step::Nothing }, ack)
    }

    fn on_timer(&mut self, path: &Path, around: &mut Surroundings) -> (Step, Option<Ack>) {
        let now = around.now;
        match &mut self.stage {
            Stage::Opening { .. } if path.profile.stack == Stack::Classic => {
                self.establish(0, path.handshake, path, around);
            }
            Stage::Opening { attempts } => {
                let (arrival, sequence) = (now + path.header_time, *attempts);
                *attempts += 1;
                let syn =
                    Packet { arrival, sequence, connection: self.index, hop: 0, kind: Kind::Syn };
                self.outbox.push_back(syn);
                self.outbox_due = smaller(self.outbox_due, arrival);
                self.timer_due = now + handshake::patience(sequence);
                self.in_flight += 1;
                around.in_flight += 1;
                return (Step::TimedOut, None);
            }
            Stage::Open(_) if self.receiver.deadline <= now => {
                return (Step::Nothing, Some(self.receiver.on_deadline()));
            }
            Stage::Open(sender) => {
                if sender.on_deadline(now) {
                    self.report(around, self.receiver.expected, What::TimedOut);
                    return (Step::TimedOut, None);
                }
            }
            Stage::Closed => {}
        }
        (Step::Nothing, None)
    }

    /// SYN number `attempt` is answered, after `round_trip`.
    #[cold]
    fn establish(&mut self, attempt: u64, round_trip: f64, path: &Path, around: &mut Surroundings) {
        if let Stage::Opening { .. } = self.stage {
            let initial_window = handshake::initial_window(path.profile.initial_window, attempt);
            let profile = Profile { initial_window, ..path.profile };
            let sender =
                Sender::new(&profile, self.size, around.now, round_trip, &mut around.random);
            self.stage = Stage::Open(sender);
        }
    }

    /// Gives the sender its acknowledgement, and puts what it then sends on the access link.
    #[inline(always)]
    fn transmit(&mut self, ack: Option<Ack>, path: &Path, around: &mut Surroundings) {
        let Stage::Open(sender) = &mut self.stage else { return };
        let (now, who) = (around.now, (self.class, self.number));
        if let Some(ack) = ack {
            let round_trip = sender.on_ack(now, ack);
            report(around, who, ack.expected, What::Acknowledged { round_trip });
        }
        if around.watcher.is_some() {
            let window = What::Window { size: sender.window(), state: sender.state() };
            report(around, who, self.receiver.expected, window);
        }
        sender.transmit(
            now,
            #[inline(always)]
            |sequence, kind| {
                report(around, who, sequence, What::Sent { again: kind == Kind::Resent });
                let ready = now + path.longest_jitter * around.random.uniform();
                let arrival = larger(self.access_idle_at, ready) + path.access_time;
                self.access_idle_at = arrival;
                self.outbox_due = smaller(self.outbox_due, arrival);
                self.outbox.push_back(Packet {
                    arrival,
                    sequence,
                    connection: self.index,
                    hop: 0,
                    kind,
                });
                self.in_flight += 1;
                around.in_flight += 1;
                around.in_flight <= MAX_IN_FLIGHT
            },
        );
        self.timer_due = smaller(sender.deadline, self.receiver.deadline);
    }

    /// The packets that it holds itself.
    #[cfg(test)]
    pub(super) fn carried(&self) -> usize {
        self.outbox.len() + self.inbound.len()
    }
}

/// Takes the first packet of a line, and notes when the next is due.
#[inline(always)]
fn take(line: &mut VecDeque<Packet>, due: &mut f64) -> Option<Packet> {
    let packet = line.pop_front();
    *due = line.front().map_or(f64::INFINITY, |next| next.arrival);
    packet
}

#[inline(always)]
fn report(around: &mut Surroundings, (class, connection): (usize, u64), sequence: u64, what: What) {
    if let Some(watcher) = &mut around.watcher {
        watcher.hear(&Event { time: around.now, class, connection, sequence, what });
    }
}

impl Path {
    pub(super) fn new(setup: &Setup, class: &Class) -> Self {
        let access_time = 1.0 / class.access_rate;
        let service_times = || class.route.iter().map(|&link| 1.0 / setup.links[link].capacity);
        let header_share = (HEADER_BYTES / setup.packet_bytes).min(1.0);
        let header_time = header_share * (access_time + service_times().sum::<f64>());
        let limit = setup.window_limit(class);
        let (receive_window, window_limit) = match (setup.stack, class.max_window) {
            (Stack::Classic, _) => (limit, limit),
            (Stack::Linux, Some(_)) => (limit, f64::INFINITY),
            (Stack::Linux, None) => (f64::INFINITY, limit.max(class.initial_window)),
        };
        let Class { variant, initial_window, .. } = *class;
        let Setup { stack, packet_bytes, .. } = *setup;
        Self {
            profile: Profile {
                stack,
                variant,
                initial_window,
                receive_window,
                window_limit,
                packet_bytes,
            },
            access_time,
            return_time: class.round_trip + header_time,
            header_time,
            handshake: class.round_trip + 2.0 * header_time,
            longest_jitter: if setup.jitter { service_times().fold(0.0, f64::max) } else { 0.0 },
        }
    }
}
