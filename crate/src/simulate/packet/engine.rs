//! The event loop: it moves packets from senders through links to receivers.
//!
//! A packet costs one event for each link that it crosses, and none for its acknowledgement. When
//! the last link accepts a packet, the time at which the acknowledgement will reach the sender is
//! already known, and nothing can overtake it. So the sender takes it at once, running ahead of the
//! clock, and what it sends in reply waits in its outbox until the clock catches up.

use std::collections::VecDeque;

use super::calendar::Calendar;
use super::queue::Queue;
use super::receiver::Receiver;
use super::sender::Sender;
use super::setup::{Class, Load, Setup};
use crate::simulate::random::Random;

/// The most connections that may be open at once.
pub(super) const MAX_CONNECTIONS: u64 = 50_000;
/// The most packets that may be on their way at once.
pub(super) const MAX_IN_FLIGHT: u64 = 4_000_000;
/// The size of an acknowledgement, and of each packet of the handshake.
const HEADER_BYTES: f64 = 40.0;
/// The clock skips all but this many seconds of a silence, so that rare transfers do not use up its
/// digits.
const LONGEST_SILENCE: f64 = 1.0;

/// Follows a run. Each kind of call comes in order of time for any one connection or link.
pub(crate) trait Watcher {
    /// A packet of `class` reached a link, and will leave it at `departure` unless it was dropped.
    fn packet(&mut self, class: usize, now: f64, departure: Option<f64>);
    /// A connection of `class` has this congestion window from `now` on.
    fn window(&mut self, class: usize, now: f64, window: f64);
}

/// What a class has done since time 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) sent: u64,
    /// Packets that reached their receiver for the first time.
    pub(super) delivered: u64,
    pub(super) open: u64,
    /// The sum of the opening times of the open connections.
    pub(super) opened_at: f64,
    pub(super) completed: u64,
    /// The sum of the durations of the completed transfers.
    pub(super) transfer_time: f64,
}

/// The fixed times on the path of a class.
struct Path {
    access_time: f64,
    /// From leaving the last link until the acknowledgement is back.
    return_time: f64,
    handshake: f64,
    longest_jitter: f64,
    max_window: f64,
}

struct Connection {
    class: usize,
    sender: Sender,
    receiver: Receiver,
    opened_at: f64,
    access_idle_at: f64,
    /// The times at which packets will reach the first link, and their sequence numbers.
    outbox: VecDeque<(f64, u64)>,
    /// Packets sent, and neither received nor dropped yet.
    in_flight: u64,
}

/// A packet on its way to link number `hop` of its route.
#[derive(Clone, Copy)]
struct Packet {
    arrival: f64,
    sequence: u64,
    connection: u32,
    hop: u32,
}

/// What has a slot in the calendar, besides the connections.
#[derive(Clone, Copy)]
enum Process {
    Transfers { class: usize },
    Background { link: usize },
    Forwarding { link: usize },
}

/// A simulation in progress.
pub(crate) struct Engine<'a> {
    pub(super) setup: &'a Setup,
    watcher: Option<&'a mut dyn Watcher>,
    random: Random,
    calendar: Calendar,
    /// The first slots of the calendar, and when each is next due. The connections follow.
    processes: Vec<(Process, f64)>,
    paths: Vec<Path>,
    pub(super) queues: Vec<Queue>,
    /// For each link, its slot and the packets that it will pass on to another, in order.
    forwarding: Vec<(usize, VecDeque<Packet>)>,
    connections: Vec<Connection>,
    vacant: Vec<usize>,
    pub(super) tallies: Vec<Tally>,
    pub(super) in_flight: u64,
    /// When the last acknowledgement so far of a completed transfer arrives.
    quiet_at: f64,
    pub(super) skipped: f64,
    pub(super) now: f64,
    pub(super) events: u64,
    /// Whether the run has stopped at the limit on connections or on packets in flight.
    pub(super) overflowed: bool,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(setup: &'a Setup, watcher: Option<&'a mut dyn Watcher>) -> Self {
        let mut engine = Self {
            setup,
            watcher,
            random: Random::new(setup.seed),
            calendar: Calendar::new(),
            processes: Vec::new(),
            paths: setup.classes.iter().map(|class| Path::new(setup, class)).collect(),
            queues: setup.links.iter().map(Queue::new).collect(),
            forwarding: vec![(usize::MAX, VecDeque::new()); setup.links.len()],
            connections: Vec::new(),
            vacant: Vec::new(),
            tallies: vec![Tally::default(); setup.classes.len()],
            in_flight: 0,
            quiet_at: 0.0,
            skipped: 0.0,
            now: 0.0,
            events: 0,
            overflowed: false,
        };
        engine.start_processes();
        engine.open_persistent_connections();
        if engine.connections.is_empty() {
            engine.skip_silence();
        }
        engine
    }

    /// Runs for at most `events` more events, and says whether it got to the time `end`.
    pub(crate) fn run(&mut self, events: u64, end: f64) -> bool {
        for _ in 0..events {
            if self.overflowed {
                return false;
            }
            let (time, slot) = self.calendar.earliest();
            if time >= end {
                return true;
            }
            self.now = time;
            self.events += 1;
            match slot.checked_sub(self.processes.len()) {
                Some(connection) => self.wake(connection),
                None => self.step(slot),
            }
        }
        false
    }

    /// The share of each class's open connections whose windows have settled.
    pub(super) fn settled_shares(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.tallies.len()];
        let open = self.connections.iter().filter(|connection| !connection.sender.is_done());
        for connection in open.filter(|connection| connection.sender.has_settled()) {
            shares[connection.class] += 1.0 / self.tallies[connection.class].open as f64;
        }
        shares
    }

    fn start_processes(&mut self) {
        for (class, traffic) in self.setup.classes.iter().enumerate() {
            if let Load::Transfers { arrival_rate, .. } = traffic.load {
                self.add_process(Process::Transfers { class }, arrival_rate);
            }
            for &link in &traffic.route[..traffic.route.len() - 1] {
                if self.forwarding[link].0 == usize::MAX {
                    self.forwarding[link].0 = self.processes.len();
                    self.add_process(Process::Forwarding { link }, 0.0);
                }
            }
        }
        for (link, settings) in self.setup.links.iter().enumerate() {
            if settings.background > 0.0 {
                self.add_process(Process::Background { link }, settings.background);
            }
        }
    }

    fn add_process(&mut self, process: Process, rate: f64) {
        self.processes.push((process, f64::INFINITY));
        if rate > 0.0 {
            self.await_arrival(self.processes.len() - 1, rate);
        }
    }

    /// Enters the next arrival of a Poisson process.
    fn await_arrival(&mut self, slot: usize, rate: f64) {
        let due = self.now + self.random.exponential() / rate;
        self.processes[slot].1 = due;
        self.calendar.set(slot, due);
    }

    fn open_persistent_connections(&mut self) {
        for (class, traffic) in self.setup.classes.iter().enumerate() {
            let Load::Persistent { connections, start, spread } = traffic.load else { continue };
            self.overflowed |= connections > MAX_CONNECTIONS;
            for _ in 0..connections {
                if self.overflowed {
                    return;
                }
                let now = start + spread * self.random.uniform();
                self.open(class, now, u64::MAX);
            }
        }
    }

    fn step(&mut self, slot: usize) {
        match self.processes[slot].0 {
            Process::Transfers { class } => {
                if let Load::Transfers { arrival_rate, mean_size, size_law } =
                    self.setup.classes[class].load
                {
                    // Rounding at random keeps the mean size, and so the load.
                    let size = mean_size * size_law.draw(&mut self.random) + self.random.uniform();
                    self.open(class, self.now, (size as u64).max(1));
                    self.await_arrival(slot, arrival_rate);
                }
            }
            Process::Background { link } => {
                self.queues[link].offer(self.now, &mut self.random);
                self.await_arrival(slot, self.setup.links[link].background);
            }
            Process::Forwarding { link } => {
                let pipe = &mut self.forwarding[link].1;
                let packet = pipe.pop_front();
                self.calendar.set(slot, pipe.front().map_or(f64::INFINITY, |next| next.arrival));
                if let Some(Packet { sequence, connection, hop, .. }) = packet
                    && self.enter_link(connection as usize, sequence, hop as usize)
                {
                    self.reschedule(connection as usize);
                }
            }
        }
    }

    fn open(&mut self, class: usize, now: f64, size: u64) {
        let Path { handshake, max_window, .. } = self.paths[class];
        let initial_window = self.setup.classes[class].initial_window;
        let connection = Connection {
            class,
            sender: Sender::new(self.setup.variant, size, initial_window, max_window, handshake),
            receiver: Receiver::default(),
            opened_at: now,
            access_idle_at: 0.0,
            outbox: VecDeque::new(),
            in_flight: 0,
        };
        let index = self.vacant.pop().unwrap_or(self.connections.len());
        match self.connections.get_mut(index) {
            Some(vacant) => *vacant = connection,
            None => self.connections.push(connection),
        }
        self.overflowed |= self.connections.len() as u64 > MAX_CONNECTIONS;
        self.tallies[class].open += 1;
        self.tallies[class].opened_at += now;
        self.transmit(index, now + handshake);
        self.reschedule(index);
    }

    /// A connection's next packet has reached the first link, or else its timer has expired.
    #[inline]
    fn wake(&mut self, index: usize) {
        let connection = &mut self.connections[index];
        match connection.outbox.front() {
            Some(&(arrival, sequence)) if arrival <= self.now => {
                connection.outbox.pop_front();
                self.tallies[connection.class].sent += 1;
                self.enter_link(index, sequence, 0);
            }
            _ => self.expire(index),
        }
        self.reschedule(index);
    }

    #[cold]
    fn expire(&mut self, index: usize) {
        let sender = &mut self.connections[index].sender;
        let deadline = sender.deadline;
        sender.on_timeout();
        self.transmit(index, deadline);
    }

    /// Offers a packet to a link of its route, and says whether its journey has ended.
    #[inline(always)]
    fn enter_link(&mut self, index: usize, sequence: u64, hop: usize) -> bool {
        let connection = &mut self.connections[index];
        let route = &self.setup.classes[connection.class].route;
        let departure = self.queues[route[hop]].offer(self.now, &mut self.random);
        if let Some(watcher) = &mut self.watcher {
            watcher.packet(connection.class, self.now, departure);
        }
        if let Some(arrival) = departure
            && hop + 1 < route.len()
        {
            let (slot, pipe) = &mut self.forwarding[route[hop]];
            if pipe.is_empty() {
                self.calendar.set(*slot, arrival);
            }
            let (connection, hop) = (index as u32, hop as u32 + 1);
            pipe.push_back(Packet { arrival, sequence, connection, hop });
            return false;
        }
        connection.in_flight -= 1;
        self.in_flight -= 1;
        if let Some(departure) = departure {
            self.deliver(index, sequence, departure);
        }
        true
    }

    /// Hands a packet to its receiver, and the acknowledgement to its sender.
    #[inline(always)]
    fn deliver(&mut self, index: usize, sequence: u64, departure: f64) {
        let connection = &mut self.connections[index];
        let class = connection.class;
        self.tallies[class].delivered += u64::from(connection.receiver.receive(sequence));
        if connection.sender.is_done() {
            return;
        }
        let acked_at = departure + self.paths[class].return_time;
        while self.connections[index].sender.deadline < acked_at && !self.overflowed {
            self.expire(index);
        }
        let connection = &mut self.connections[index];
        connection.sender.on_ack(acked_at, connection.receiver.expected);
        if connection.sender.is_done() {
            let tally = &mut self.tallies[class];
            tally.open -= 1;
            tally.opened_at -= connection.opened_at;
            tally.completed += 1;
            tally.transfer_time += acked_at - connection.opened_at;
            self.quiet_at = self.quiet_at.max(acked_at);
        } else {
            self.transmit(index, acked_at);
        }
    }

    /// Puts all that the sender's window allows at time `now` on its access link.
    #[inline(always)]
    fn transmit(&mut self, index: usize, now: f64) {
        let connection = &mut self.connections[index];
        let path = &self.paths[connection.class];
        if let Some(watcher) = &mut self.watcher {
            watcher.window(connection.class, now, connection.sender.window);
        }
        while let Some(sequence) = connection.sender.send(now) {
            let ready = now + path.longest_jitter * self.random.uniform();
            let idle_at = connection.access_idle_at;
            connection.access_idle_at =
                if ready > idle_at { ready } else { idle_at } + path.access_time;
            connection.outbox.push_back((connection.access_idle_at, sequence));
            connection.in_flight += 1;
            self.in_flight += 1;
            if self.in_flight > MAX_IN_FLIGHT {
                self.overflowed = true;
                return;
            }
        }
    }

    /// Enters a connection's next event, or frees its place once it has none to come.
    #[inline(always)]
    fn reschedule(&mut self, index: usize) {
        let connection = &self.connections[index];
        let due = match connection.outbox.front() {
            Some(&(arrival, _)) if arrival < connection.sender.deadline => arrival,
            _ => connection.sender.deadline,
        };
        self.calendar.set(self.processes.len() + index, due);
        if connection.in_flight == 0 && connection.sender.is_done() {
            self.vacant.push(index);
            if self.vacant.len() == self.connections.len() {
                self.skip_silence();
            }
        }
    }

    /// With no connection open, brings every arrival forward by the same time.
    #[cold]
    fn skip_silence(&mut self) {
        let (next, _) = self.calendar.earliest();
        let resume_at = self.quiet_at.max(self.now) + LONGEST_SILENCE;
        if next > resume_at && next.is_finite() {
            self.skipped += next - resume_at;
            for (slot, (_, due)) in self.processes.iter_mut().enumerate() {
                *due = resume_at + (*due - next);
                self.calendar.set(slot, *due);
            }
        }
    }
}

impl Path {
    fn new(setup: &Setup, class: &Class) -> Self {
        let access_time = 1.0 / class.access_rate;
        let service_times = || class.route.iter().map(|&link| 1.0 / setup.links[link].capacity);
        let header_share = (HEADER_BYTES / setup.packet_bytes).min(1.0);
        let header_time = header_share * (access_time + service_times().sum::<f64>());
        Self {
            access_time,
            return_time: class.round_trip + header_time,
            handshake: class.round_trip + 2.0 * header_time,
            longest_jitter: if setup.jitter { service_times().fold(0.0, f64::max) } else { 0.0 },
            max_window: setup.window_limit(class),
        }
    }
}

#[cfg(test)]
mod tests;
