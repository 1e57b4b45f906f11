//! The clock: it takes the events of a run in order of time, and hands each to the part it is for.

use super::application::{self, Application, Record};
use super::context::{Context, MAX_IN_FLIGHT, Source};
use super::hosts::{Hosts, MAX_CONNECTIONS};
use super::link::Counts;
use super::network::Network;
use super::setup::Setup;
use super::trace::Tracer;
use super::wire::{Kind, Packet};

/// The clock skips all but this many seconds of a silence, so that rare transfers do not use up its
/// digits. It is long enough for CoDel to forget.
const LONGEST_SILENCE: f64 = 2.0;

/// What the applications act on.
pub(super) struct World<'a> {
    pub(super) context: Context<'a>,
    pub(super) network: Network<'a>,
    pub(super) hosts: Hosts,
    /// What each class's application has noted.
    pub(super) records: Vec<Vec<Record>>,
}

/// A simulation in progress.
pub(crate) struct Engine<'a> {
    pub(super) setup: &'a Setup,
    pub(super) world: World<'a>,
    /// Each has the slot of its own index in the calendar.
    applications: Vec<Box<dyn Application>>,
    /// The seconds of silence that the clock has skipped.
    pub(super) skipped: f64,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(setup: &'a Setup, tracer: Option<&'a mut dyn Tracer>) -> Self {
        let mut context = Context::new(setup.seed, tracer);
        let count = application::count(setup);
        for index in 0..count {
            context.add(Source::Application(index));
        }
        let network = Network::new(setup, &mut context);
        let hosts = Hosts::new(setup, &network);
        let mut world =
            World { context, network, hosts, records: vec![Vec::new(); setup.classes.len()] };
        let applications = application::start(setup, &mut world);
        let mut engine = Self { setup, world, applications, skipped: 0.0 };
        engine.skip_silence();
        engine
    }

    /// Runs for at most `events` more events, and says whether it got to the time `end`.
    pub(crate) fn run(&mut self, events: u64, end: f64) -> bool {
        let last = self.world.context.events.saturating_add(events);
        while self.world.context.events < last && !self.overflowed() {
            let world = &mut self.world;
            let (time, source) = world.context.next();
            if time >= end {
                return true;
            }
            world.context.now = time;
            match source {
                Source::Connection(index) => world.wake(index),
                Source::Service(link) => {
                    let arriving = world.network.serve(link, &mut world.context);
                    world.deliver_early(arriving);
                }
                Source::Forwarding(pipe) => {
                    let packet = world.network.take(pipe, &mut world.context);
                    world.send(packet);
                }
                Source::Arrival(pipe) => {
                    let packet = world.network.take(pipe, &mut world.context);
                    if packet.kind == Kind::Datagram {
                        world.context.in_flight -= 1;
                        self.applications[world.network.class_of(&packet)].receive(packet, world);
                    } else {
                        world.deliver(packet);
                    }
                }
                Source::Application(index) => {
                    let due = self.applications[index].wake(world);
                    world.context.calendar.set(index, due);
                }
            }
            if self.world.context.in_flight == 0 {
                self.skip_silence();
            }
        }
        false
    }

    /// What budgets count: packets at links, timeouts, and the turns of applications.
    pub(crate) fn events(&self) -> u64 {
        self.world.context.events
    }

    /// What each link has done so far.
    pub(crate) fn counts(&self) -> impl Iterator<Item = Counts> {
        self.world.network.links.iter().map(|link| link.counts)
    }

    /// The packets of each class that have reached their receivers so far.
    pub(crate) fn delivered(&self) -> impl Iterator<Item = u64> {
        self.world.hosts.tallies.iter().map(|tally| tally.delivered)
    }

    /// What each class's application has noted so far.
    pub(crate) fn records(&self) -> &[Vec<Record>] {
        &self.world.records
    }

    /// Whether the run has stopped at the limit on connections or on packets in flight.
    #[inline(always)]
    pub(crate) fn overflowed(&self) -> bool {
        self.world.context.in_flight > MAX_IN_FLIGHT || self.world.hosts.len() > MAX_CONNECTIONS
    }

    /// While nothing is under way and only Poisson arrivals are to come, brings all of them forward
    /// by the same time.
    #[inline(never)]
    fn skip_silence(&mut self) {
        let World { context, hosts, .. } = &mut self.world;
        let (next, resume_at) = (context.next().0, context.now + LONGEST_SILENCE);
        if hosts.is_idle() && next > resume_at && next.is_finite() && self.setup.is_stationary() {
            self.skipped += next - resume_at;
            for slot in 0..self.applications.len() {
                context.calendar.set(slot, resume_at + (context.calendar.time(slot) - next));
            }
        }
    }
}

impl World<'_> {
    /// Offers a packet to the next link of its route.
    #[inline(always)]
    pub(super) fn send(&mut self, packet: Packet) {
        let arriving = self.network.enter(packet, &mut self.context);
        self.deliver_early(arriving);
    }

    #[inline(always)]
    fn wake(&mut self, connection: usize) {
        if let Some(packet) = self.hosts.step(connection, &mut self.context)
            && let Some(arriving) = self.network.enter(packet, &mut self.context)
        {
            self.hosts.receive_early(arriving, &mut self.context);
        }
        self.hosts.reschedule(connection, &mut self.context);
    }

    #[inline(always)]
    fn deliver(&mut self, packet: Packet) {
        self.network.trace(&packet, super::trace::What::Delivered, &mut self.context);
        let answer = self.hosts.receive(packet, &mut self.context);
        self.hosts.reschedule(packet.connection.into(), &mut self.context);
        if let Some(answer) = answer {
            self.send(answer);
        }
    }

    #[inline(always)]
    fn deliver_early(&mut self, arriving: Option<Packet>) {
        if let Some(packet) = arriving {
            self.hosts.receive_early(packet, &mut self.context);
            self.hosts.reschedule(packet.connection.into(), &mut self.context);
        }
    }
}

#[cfg(test)]
mod tests;
