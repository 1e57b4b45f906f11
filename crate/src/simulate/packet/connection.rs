//! One connection: its two ends, its access link, and the acknowledgements on their way back.
//!
//! Without a reverse route, all of the round trip lies before the receiver. An acknowledgement then
//! reaches the sender at the moment that it is sent, and one SYN stands for the whole handshake.

use std::collections::VecDeque;

use super::context::{Context, MAX_IN_FLIGHT};
use super::handshake;
use super::path::Path;
use super::receiver::Receiver;
use super::sender::{Profile, Sender};
use super::trace::What;
use super::wire::{Ack, Ecn, Kind, Packet};
use crate::math::extremes::{larger, smaller};
use crate::tcp::Stack;

/// Sizes in bytes: IP and TCP headers with timestamps, the further options of a SYN, and the further
/// bytes of a short HTTP request and of one block of a selective acknowledgement.
const HEADERS: u32 = 52;
const SYN_OPTIONS: u32 = 8;
const REQUEST: u32 = 400;
const SACK_BLOCK: u32 = 12;

#[allow(clippy::large_enum_variant, reason = "a connection is nearly always open")]
enum Stage {
    Opening,
    Open(Sender),
    /// The receiver has the whole file.
    Closed,
    /// Its place may be given to another.
    Vacant,
}

/// A SYN or a request that is sent again until it is answered.
#[derive(Clone, Copy)]
struct Asking {
    kind: Kind,
    attempts: u64,
    due: f64,
}

/// What a packet or a timer has led to.
#[derive(Default)]
pub(super) struct Step {
    /// A packet without data, which enters the network at once.
    pub(super) answer: Option<Packet>,
    /// Whether data has reached the receiver for the first time, and whether it was the file's last.
    pub(super) is_new: bool,
    pub(super) is_last: bool,
    /// Whether the receiver has now got all that there is so far, even if more may follow.
    pub(super) is_complete: bool,
}

pub(super) struct Connection {
    pub(super) class: usize,
    /// Its place among the hosts' connections, and its number among all that have opened.
    index: u16,
    pub(super) flow: u32,
    /// The packets to send, and whether more may follow.
    size: u64,
    kept_open: bool,
    pub(super) opened_at: f64,
    stage: Stage,
    asking: Asking,
    /// The SYN that was answered, and the round trip that this took.
    handshake: (u64, f64),
    receiver: Receiver,
    access_idle_at: f64,
    /// The packets on the access link, in order, and when the first gets to its end.
    outbox: VecDeque<Packet>,
    outbox_due: f64,
    /// The acknowledgements that the sender has yet to hear of, and how many came before them.
    returning: VecDeque<Ack>,
    returned: u64,
    /// When a timer of either end expires.
    pub(super) timer_due: f64,
}

impl Connection {
    /// A connection that is to open at `opened_at`.
    pub(super) fn new(
        (class, path): (usize, &Path),
        (index, flow): (u16, u32),
        opened_at: f64,
        (size, kept_open): (u64, bool),
    ) -> Self {
        // Under `classic` the handshake is a fixed wait.
        let stack = path.profile.stack;
        let due = opened_at + if stack == Stack::Classic { path.handshake } else { 0.0 };
        Self {
            class,
            index,
            flow,
            size,
            kept_open,
            opened_at,
            stage: Stage::Opening,
            asking: Asking { kind: Kind::Syn, attempts: 0, due },
            handshake: (0, path.handshake),
            receiver: Receiver::new(stack, path.handshake).with_offload(path.profile.offload),
            access_idle_at: 0.0,
            outbox: VecDeque::new(),
            outbox_due: f64::INFINITY,
            returning: VecDeque::new(),
            returned: 0,
            timer_due: due,
        }
    }

    /// The time of its next step; infinite if it has none to come.
    #[inline(always)]
    pub(super) fn due(&self) -> f64 {
        smaller(self.outbox_due, self.timer_due)
    }

    /// Says, once only, that it has closed.
    pub(super) fn vacate(&mut self) -> bool {
        let is_closed = matches!(self.stage, Stage::Closed);
        if is_closed {
            self.stage = Stage::Vacant;
        }
        is_closed
    }

    pub(super) fn has_settled(&self) -> bool {
        matches!(&self.stage, Stage::Open(sender) if sender.has_settled())
    }

    /// The packet that has crossed the access link by `now`. It goes before a timer that is due too.
    #[inline(always)]
    pub(super) fn take_sent(&mut self, now: f64) -> Option<Packet> {
        if self.outbox_due > now {
            return None;
        }
        let packet = self.outbox.pop_front();
        self.outbox_due = self.outbox.front().map_or(f64::INFINITY, |next| next.arrival);
        packet
    }

    /// See [`super::hosts::Hosts::write`].
    pub(super) fn write(&mut self, size: Option<u64>, path: &Path, context: &mut Context) {
        self.size = match &mut self.stage {
            Stage::Open(sender) => sender.write(context.now, size),
            _ => size.unwrap_or(0),
        };
        self.transmit(None, path, context);
    }

    /// See [`super::hosts::Hosts::request`].
    pub(super) fn request(
        &mut self,
        more: u64,
        path: &Path,
        context: &mut Context,
    ) -> Option<Packet> {
        self.size += more;
        self.asking = Asking { kind: Kind::Request, attempts: 0, due: context.now };
        let request = self.ask(path, context);
        self.transmit(None, path, context);
        request
    }

    /// Takes a packet that reaches either end now, or else the timer that is due.
    #[inline(always)]
    pub(super) fn react(
        &mut self,
        packet: Option<Packet>,
        path: &Path,
        context: &mut Context,
    ) -> Step {
        let mut step = Step::default();
        let mut ack = match packet {
            Some(packet) if packet.is_data() => self.on_data(&packet, context.now, &mut step),
            Some(packet) if packet.kind == Kind::Ack => {
                let ack = self.on_returned(packet.sequence);
                self.transmit(ack, path, context);
                return step;
            }
            Some(packet) => {
                step.answer = self.on_control(&packet, path, context);
                None
            }
            None => self.on_timer(&mut step, path, context),
        };
        if let Some(hop) = path.routes.reverse
            && let Some(ack) = ack.take()
        {
            let sequence = self.returned + self.returning.len() as u64;
            let size = HEADERS + if self.receiver.has_gap() { SACK_BLOCK } else { 0 };
            self.returning.push_back(ack);
            step.answer = Some(self.packet(Kind::Ack, sequence, (hop, size), context));
        }
        self.transmit(ack, path, context);
        step
    }

    /// Takes the timer that is due, on a path where that sends nothing at once.
    #[cold]
    pub(super) fn on_early_timer(&mut self, path: &Path, context: &mut Context) {
        self.react(None, path, context);
    }

    #[inline(always)]
    fn on_data(&mut self, packet: &Packet, now: f64, step: &mut Step) -> Option<Ack> {
        let Stage::Open(_) = self.stage else { return None };
        if packet.ecn == Ecn::CongestionExperienced {
            self.receiver.on_mark(packet.sequence);
        }
        let (is_new, ack) =
            self.receiver.receive(now, packet.sequence, packet.kind == Kind::Resent);
        step.is_new = is_new;
        step.is_complete = is_new && self.receiver.expected == self.size;
        if self.receiver.expected == self.size && !self.kept_open {
            (self.stage, self.timer_due, step.is_last) = (Stage::Closed, f64::INFINITY, true);
        }
        ack
    }

    /// Acknowledgement number `sequence` is back. Its blocks repeat what any lost ones said.
    #[inline(always)]
    fn on_returned(&mut self, sequence: u64) -> Option<Ack> {
        let Stage::Open(sender) = &mut self.stage else { return None };
        while self.returned < sequence {
            sender.on_lost_ack(self.returning.pop_front()?);
            self.returned += 1;
        }
        self.returned += 1;
        self.returning.pop_front()
    }

    /// Takes a packet of the handshake or a request, and gives the answer.
    #[cold]
    fn on_control(
        &mut self,
        packet: &Packet,
        path: &Path,
        context: &mut Context,
    ) -> Option<Packet> {
        let Packet { kind, sequence, .. } = *packet;
        match (kind, path.routes.reverse) {
            (Kind::Syn, Some(reverse)) => {
                let hop = if path.is_fetched { path.routes.forward } else { reverse };
                return Some(self.packet(
                    Kind::SynAck,
                    sequence,
                    (hop, HEADERS + SYN_OPTIONS),
                    context,
                ));
            }
            // A copy of an earlier request asks for nothing new.
            (Kind::Request, _) if sequence < self.size && matches!(self.stage, Stage::Open(_)) => {
                return None;
            }
            (Kind::Request, _) => {
                if let Stage::Open(sender) = &mut self.stage {
                    sender.write(context.now, Some(self.size));
                }
            }
            _ if self.asking.kind == Kind::Syn && self.asking.due.is_finite() => {
                let round_trip = context.now - self.opened_at - handshake::delay(sequence);
                self.handshake = (sequence, larger(round_trip, path.handshake));
                if path.is_fetched {
                    self.asking = Asking { kind: Kind::Request, attempts: 0, due: context.now };
                    return self.ask(path, context);
                }
            }
            _ => return None,
        }
        self.establish(path, context);
        None
    }

    /// Sends the SYN or the request, for the first time or again.
    #[cold]
    fn ask(&mut self, path: &Path, context: &mut Context) -> Option<Packet> {
        let Asking { kind, attempts, .. } = self.asking;
        let (patience, sequence, size) = match kind {
            Kind::Request => {
                (handshake::request_patience(attempts, self.handshake.1), self.size, REQUEST)
            }
            _ => (handshake::patience(attempts), attempts, SYN_OPTIONS),
        };
        self.asking = Asking { kind, attempts: attempts + 1, due: context.now + patience };
        self.timer_due = self.asking.due;
        context.events += 1;
        if let Some(reverse) = path.routes.reverse {
            let hop = if path.is_fetched { reverse } else { path.routes.forward };
            return Some(self.packet(kind, sequence, (hop, HEADERS + size), context));
        }
        // It waits in the queues, but they do not count it: `header_time` does.
        let syn = self.packet(kind, sequence, (path.routes.forward, 0), context);
        let arrival = context.now + path.header_time;
        self.outbox.push_back(Packet { arrival, ..syn });
        self.outbox_due = smaller(self.outbox_due, arrival);
        None
    }

    fn on_timer(&mut self, step: &mut Step, path: &Path, context: &mut Context) -> Option<Ack> {
        let now = context.now;
        match &mut self.stage {
            Stage::Opening if path.profile.stack == Stack::Classic => self.establish(path, context),
            Stage::Opening => step.answer = self.ask(path, context),
            Stage::Open(_) if self.asking.due <= now => step.answer = self.ask(path, context),
            Stage::Open(_) if self.receiver.deadline <= now => {
                return Some(self.receiver.on_deadline());
            }
            Stage::Open(sender) => {
                if sender.on_deadline(now) {
                    context.events += 1;
                    context.trace((self.class, self.flow), self.receiver.expected, What::TimedOut);
                }
            }
            Stage::Closed | Stage::Vacant => {}
        }
        None
    }

    #[cold]
    fn establish(&mut self, path: &Path, context: &mut Context) {
        self.asking.due = f64::INFINITY;
        if let Stage::Opening = self.stage {
            let (attempt, round_trip) = self.handshake;
            let initial_window = handshake::initial_window(path.profile.initial_window, attempt);
            let (profile, data) =
                (Profile { initial_window, ..path.profile }, (self.size, self.kept_open));
            let sender = Sender::new(&profile, data, context.now, round_trip, &mut context.random);
            self.stage = Stage::Open(sender);
        }
    }

    /// A packet without data, which sets out now.
    #[inline(always)]
    fn packet(
        &self,
        kind: Kind,
        sequence: u64,
        (hop, size): (u32, u32),
        context: &mut Context,
    ) -> Packet {
        context.in_flight += 1;
        Packet {
            sequence,
            connection: self.index,
            kind,
            ..Packet::datagram(context.now, self.flow, hop, size)
        }
    }

    /// Gives the sender its acknowledgement, and puts what it then sends on the access link.
    #[inline(always)]
    fn transmit(&mut self, ack: Option<Ack>, path: &Path, context: &mut Context) {
        let Stage::Open(sender) = &mut self.stage else { return };
        let (now, who) = (context.now, (self.class, self.flow));
        if let Some(ack) = ack {
            let round_trip = sender.on_ack(now, ack);
            context.trace(who, ack.expected, What::Acknowledged { round_trip });
        }
        if context.tracer.is_some() {
            let window = What::Window {
                size: sender.window(),
                threshold: sender.threshold(),
                state: sender.state(),
            };
            context.trace(who, self.receiver.expected, window);
        }
        sender.transmit(
            now,
            #[inline(always)]
            |sequence, kind| {
                context.trace(who, sequence, What::Sent { again: kind == Kind::Resent });
                let ready = now + path.longest_jitter * context.random.uniform();
                let arrival = larger(self.access_idle_at, ready) + path.access_time;
                self.access_idle_at = arrival;
                self.outbox_due = smaller(self.outbox_due, arrival);
                // A retransmission may not be marked (RFC 3168, section 6.1.5).
                let ecn = if kind == Kind::Fresh { path.ecn } else { Ecn::NotCapable };
                let (flow, hop, size, connection) =
                    (self.flow, path.routes.forward, path.packet_size, self.index);
                self.outbox.push_back(Packet {
                    arrival,
                    sequence,
                    flow,
                    hop,
                    size,
                    connection,
                    kind,
                    ecn,
                });
                context.in_flight += 1;
                context.in_flight <= MAX_IN_FLIGHT
            },
        );
        self.timer_due = smaller(smaller(sender.deadline, self.receiver.deadline), self.asking.due);
    }

    /// The packets on its access link.
    #[cfg(test)]
    pub(super) fn carried(&self) -> usize {
        self.outbox.len()
    }

    #[cfg(test)]
    pub(super) fn is_closed(&self) -> bool {
        matches!(self.stage, Stage::Closed | Stage::Vacant)
    }
}
