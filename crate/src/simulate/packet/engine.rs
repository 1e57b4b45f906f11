//! The clock: it takes the events of all connections and links in order of time, and moves packets
//! between them. A run that nobody watches takes one short cut, [`Engine::deliver_early`].

use std::collections::VecDeque;

use super::calendar::Calendar;
use super::connection::{Connection, MAX_IN_FLIGHT, Path, Step, Surroundings};
use super::durations::Durations;
use super::link::{Admission, Link};
use super::setup::{Load, Setup};
use super::watch::{Cause, Watcher, What};
use super::wire::{Kind, Packet};
use crate::math::extremes::larger;
use crate::simulate::random::Random;
use crate::tcp::Discipline;

/// The most connections that may be open at once.
pub(super) const MAX_CONNECTIONS: u64 = 50_000;
/// The clock skips all but this many seconds of a silence, so that rare transfers do not use up its
/// digits. It is long enough for CoDel to forget.
const LONGEST_SILENCE: f64 = 2.0;
/// The flow of a link's background packets, for a discipline that tells flows apart.
const BACKGROUND_FLOW: u64 = u64::MAX;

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

/// What has a slot in the calendar, besides the connections.
#[derive(Clone, Copy)]
enum Process {
    Transfers {
        class: usize,
    },
    Background {
        link: usize,
    },
    /// A link with a scheduler takes its next packet.
    Service {
        link: usize,
    },
    /// A packet that has left a link gets to the next.
    Forwarding {
        link: usize,
    },
}

/// A link, with its slots in the calendar and the packets that it will pass on to another.
pub(super) struct Station {
    pub(super) link: Link,
    service_slot: usize,
    forwarding_slot: usize,
    forwarded: VecDeque<Packet>,
}

/// A simulation in progress.
pub(crate) struct Engine<'a> {
    pub(super) setup: &'a Setup,
    pub(super) around: Surroundings<'a>,
    calendar: Calendar,
    /// The first slots of the calendar, and each one's next Poisson arrival. The connections follow.
    processes: Vec<(Process, f64)>,
    paths: Vec<Path>,
    pub(super) stations: Vec<Station>,
    connections: Vec<Connection>,
    vacant: Vec<usize>,
    opened: u64,
    pub(super) tallies: Vec<Tally>,
    pub(super) durations: Vec<Durations>,
    pub(super) skipped: f64,
    /// What budgets count: packets at links, timeouts and arrivals of transfers.
    pub(super) events: u64,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(setup: &'a Setup, watcher: Option<&'a mut dyn Watcher>) -> Self {
        let station = |link| Station {
            link: Link::new(link),
            service_slot: usize::MAX,
            forwarding_slot: usize::MAX,
            forwarded: VecDeque::new(),
        };
        let classes = setup.classes.len();
        let mut engine = Self {
            setup,
            around: Surroundings {
                now: 0.0,
                random: Random::new(setup.seed),
                watcher,
                in_flight: 0,
            },
            calendar: Calendar::new(),
            processes: Vec::new(),
            paths: setup.classes.iter().map(|class| Path::new(setup, class)).collect(),
            stations: setup.links.iter().map(station).collect(),
            connections: Vec::new(),
            vacant: Vec::new(),
            opened: 0,
            tallies: vec![Tally::default(); classes],
            durations: vec![Durations::new(classes); classes],
            skipped: 0.0,
            events: 0,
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
        let last = self.events.saturating_add(events);
        while self.events < last && !self.overflowed() {
            let (time, slot) = self.calendar.earliest();
            if time >= end {
                return true;
            }
            self.around.now = time;
            match slot.checked_sub(self.processes.len()) {
                Some(connection) => self.wake(connection),
                None => self.step(slot),
            }
        }
        false
    }

    /// Whether the run has stopped at the limit on connections or on packets in flight.
    #[inline(always)]
    pub(crate) fn overflowed(&self) -> bool {
        self.around.in_flight > MAX_IN_FLIGHT || self.connections.len() as u64 > MAX_CONNECTIONS
    }

    /// The share of each class's open connections whose windows have settled.
    pub(super) fn settled_shares(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.tallies.len()];
        for connection in self.connections.iter().filter(|connection| connection.has_settled()) {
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
                if self.stations[link].forwarding_slot == usize::MAX {
                    self.stations[link].forwarding_slot =
                        self.add_process(Process::Forwarding { link }, 0.0);
                }
            }
        }
        for (link, settings) in self.setup.links.iter().enumerate() {
            if settings.background > 0.0 {
                self.add_process(Process::Background { link }, settings.background);
            }
            if settings.discipline != Discipline::DropTail {
                self.stations[link].service_slot = self.add_process(Process::Service { link }, 0.0);
            }
        }
    }

    /// Returns the slot of a new process, which has Poisson arrivals if `rate` is above 0.
    fn add_process(&mut self, process: Process, rate: f64) -> usize {
        let slot = self.processes.len();
        self.processes.push((process, f64::INFINITY));
        if rate > 0.0 {
            self.await_arrival(slot, rate);
        }
        slot
    }

    fn await_arrival(&mut self, slot: usize, rate: f64) {
        let due = self.around.now + self.around.random.exponential() / rate;
        self.processes[slot].1 = due;
        self.calendar.set(slot, due);
    }

    fn open_persistent_connections(&mut self) {
        for (class, traffic) in self.setup.classes.iter().enumerate() {
            let Load::Persistent { connections, start, spread } = traffic.load else { continue };
            for _ in 0..connections {
                if self.overflowed() {
                    return;
                }
                let at = start + spread * self.around.random.uniform();
                self.open(class, at, u64::MAX);
            }
        }
    }

    fn step(&mut self, slot: usize) {
        let now = self.around.now;
        match self.processes[slot].0 {
            Process::Transfers { class } => {
                if let Load::Transfers { arrival_rate, mean_size, size_law } =
                    self.setup.classes[class].load
                {
                    // Rounding at random keeps the mean size, and so the load.
                    let random = &mut self.around.random;
                    let size = mean_size * size_law.draw(random) + random.uniform();
                    self.events += 1;
                    self.open(class, now, (size as u64).max(1));
                    self.await_arrival(slot, arrival_rate);
                }
            }
            Process::Background { link } => {
                let kind = Kind::Background;
                let packet = Packet { arrival: now, sequence: 0, connection: 0, hop: 0, kind };
                self.events += 1;
                let offered = &mut self.stations[link].link;
                if let Admission::Waits { displaced } =
                    offered.offer(packet, BACKGROUND_FLOW, &mut self.around.random)
                {
                    self.await_service(link, displaced);
                }
                self.await_arrival(slot, self.setup.links[link].background);
            }
            Process::Service { link } => self.serve(link),
            Process::Forwarding { link } => {
                let pipe = &mut self.stations[link].forwarded;
                let packet = pipe.pop_front();
                self.calendar.set(slot, pipe.front().map_or(f64::INFINITY, |next| next.arrival));
                if let Some(packet) = packet
                    && self.enter_link(packet)
                {
                    self.reschedule(packet.connection as usize);
                }
            }
        }
    }

    fn open(&mut self, class: usize, at: f64, size: u64) {
        let index = self.vacant.pop().unwrap_or(self.connections.len());
        let connection =
            Connection::new((class, &self.paths[class]), (index, self.opened), at, size);
        match self.connections.get_mut(index) {
            Some(vacant) => *vacant = connection,
            None => self.connections.push(connection),
        }
        self.opened += 1;
        self.tallies[class].open += 1;
        self.tallies[class].opened_at += at;
        self.reschedule(index);
    }

    #[inline(always)]
    fn wake(&mut self, index: usize) {
        let connection = &mut self.connections[index];
        match connection.step(&self.paths[connection.class], &mut self.around) {
            Step::Entered(packet) => {
                self.tallies[connection.class].sent += u64::from(packet.kind != Kind::Syn);
                self.enter_link(packet);
            }
            step => self.count(index, step),
        }
        self.reschedule(index);
    }

    /// Takes a packet to its receiver at once, after the connection's timers up to its arrival.
    ///
    /// Nothing can overtake a packet that has passed its last link, so nothing else can happen to its
    /// connection before then. What the sender answers still enters the network in order of time.
    /// That saves half the turns in the calendar.
    #[inline(always)]
    fn deliver_early(&mut self, packet: Packet) {
        let (index, clock) = (packet.connection as usize, self.around.now);
        loop {
            let connection = &mut self.connections[index];
            let arrives = packet.arrival <= connection.timer_due;
            self.around.now = if arrives { packet.arrival } else { connection.timer_due };
            let path = &self.paths[connection.class];
            let step = connection.react(arrives.then_some(packet), path, &mut self.around);
            self.count(index, step);
            if arrives || self.overflowed() {
                break;
            }
        }
        self.around.now = clock;
    }

    /// Counts what has happened at a connection's two ends.
    #[inline(always)]
    fn count(&mut self, index: usize, step: Step) {
        let Connection { class, opened_at, .. } = self.connections[index];
        match step {
            Step::Nothing | Step::Entered(_) => {}
            Step::Delivered { last } => {
                let tally = &mut self.tallies[class];
                tally.delivered += 1;
                if last {
                    let duration = self.around.now - opened_at;
                    tally.open -= 1;
                    tally.opened_at -= opened_at;
                    tally.completed += 1;
                    tally.transfer_time += duration;
                    self.durations[class].add(duration);
                }
            }
            Step::TimedOut => self.events += 1,
        }
    }

    /// Offers a packet to the next link of its route. Says whether its connection has news.
    #[inline(always)]
    fn enter_link(&mut self, packet: Packet) -> bool {
        let connection = &self.connections[packet.connection as usize];
        let link = self.setup.classes[connection.class].route[usize::from(packet.hop)];
        self.events += 1;
        match self.stations[link].link.offer(packet, connection.number, &mut self.around.random) {
            Admission::Dropped(cause) => {
                self.lose(packet, What::Dropped { link, queued: false, cause });
                true
            }
            Admission::Leaves(departure) => {
                self.report(packet, What::Queued { link, again: packet.kind == Kind::Resent });
                self.pass_on(packet, link, departure)
            }
            Admission::Waits { displaced } => {
                self.await_service(link, displaced);
                self.report(packet, What::Queued { link, again: packet.kind == Kind::Resent });
                false
            }
        }
    }

    /// A packet has joined a scheduler's queue, perhaps in the place of another.
    #[inline(always)]
    fn await_service(&mut self, link: usize, displaced: Option<Packet>) {
        let station = &self.stations[link];
        if station.link.waiting == 1 {
            self.calendar.set(station.service_slot, larger(station.link.due(), self.around.now));
        }
        if let Some(packet) = displaced {
            self.lose_queued(packet, link, Cause::Overflow);
        }
    }

    fn serve(&mut self, link: usize) {
        let (station, mut dropped) = (&mut self.stations[link], Vec::new());
        let served = station.link.serve(self.around.now, &mut dropped);
        self.calendar.set(station.service_slot, station.link.due());
        for packet in dropped {
            self.lose_queued(packet, link, Cause::Early);
        }
        if let Some((packet, departure)) = served
            && packet.kind != Kind::Background
            && self.pass_on(packet, link, departure)
        {
            self.reschedule(packet.connection as usize);
        }
    }

    /// Sends a packet on from a link. Says whether its connection has news.
    #[inline(always)]
    fn pass_on(&mut self, packet: Packet, link: usize, departure: f64) -> bool {
        self.report(packet, What::Leaving { link, at: departure });
        let connection = &mut self.connections[packet.connection as usize];
        let hop = packet.hop + 1;
        if usize::from(hop) == self.setup.classes[connection.class].route.len() {
            let arrival = departure + self.paths[connection.class].return_time;
            if self.around.watcher.is_some() {
                return connection.expect(Packet { arrival, ..packet });
            }
            self.deliver_early(Packet { arrival, ..packet });
            return true;
        }
        let station = &mut self.stations[link];
        if station.forwarded.is_empty() {
            self.calendar.set(station.forwarding_slot, departure);
        }
        station.forwarded.push_back(Packet { arrival: departure, hop, ..packet });
        false
    }

    fn lose(&mut self, packet: Packet, how: What) {
        self.report(packet, how);
        self.connections[packet.connection as usize].in_flight -= 1;
        self.around.in_flight -= 1;
    }

    fn lose_queued(&mut self, packet: Packet, link: usize, cause: Cause) {
        if packet.kind != Kind::Background {
            self.lose(packet, What::Dropped { link, queued: true, cause });
            self.reschedule(packet.connection as usize);
        }
    }

    #[inline(always)]
    fn report(&mut self, packet: Packet, what: What) {
        if self.around.watcher.is_some() && packet.kind != Kind::Syn {
            let connection = &self.connections[packet.connection as usize];
            connection.report(&mut self.around, packet.sequence, what);
        }
    }

    /// Enters a connection's next event, or frees its place once it has none to come.
    #[inline(always)]
    fn reschedule(&mut self, index: usize) {
        let connection = &self.connections[index];
        self.calendar.set(self.processes.len() + index, connection.due());
        if connection.in_flight == 0 && connection.is_closed() {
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
        let resume_at = self.around.now + LONGEST_SILENCE;
        let drained = || self.stations.iter().all(|station| station.link.waiting == 0);
        if next > resume_at && next.is_finite() && drained() {
            self.skipped += next - resume_at;
            for (slot, (_, due)) in self.processes.iter_mut().enumerate() {
                *due = resume_at + (*due - next);
                self.calendar.set(slot, *due);
            }
        }
    }
}

#[cfg(test)]
mod tests;
