//! Takes each packet along its route: through the queue of every link, and a pipe after it.

use std::collections::VecDeque;

use super::context::{Context, Source};
use super::link::{Admission, Link};
use super::script::Dropper;
use super::setup::Setup;
use super::trace::{Cause, Passage, What};
use super::wire::{Kind, Packet};
use crate::math::extremes::larger;

/// One link of one route.
#[derive(Clone, Copy)]
struct Hop {
    link: usize,
    class: usize,
    next: Next,
    /// The propagation after the link. All of a route's comes after its last.
    delay: f64,
}

/// Where a packet goes from a link.
#[derive(Clone, Copy)]
enum Next {
    /// Into this pipe, towards the next link.
    Link(usize),
    /// Into this pipe, towards its host.
    Host(usize),
    /// Straight to its host, ahead of the clock: see [`super::hosts::Hosts::receive_early`].
    HostEarly,
    /// Nowhere: it is background traffic.
    Out,
}

/// Packets that are past a link, in the order in which they will arrive.
struct Pipe {
    slot: usize,
    packets: VecDeque<Packet>,
}

/// The first hops of a class's routes.
#[derive(Clone, Copy)]
pub(super) struct Routes {
    pub(super) forward: u32,
    pub(super) reverse: Option<u32>,
}

pub(super) struct Network<'a> {
    pub(super) links: Vec<Link<'a>>,
    /// Each link's slot in the calendar, if it has a scheduler.
    service_slots: Vec<usize>,
    /// All routes, one after another. Hop `n` is the route of link `n`'s background traffic.
    hops: Vec<Hop>,
    pub(super) routes: Vec<Routes>,
    pipes: Vec<Pipe>,
    /// The packets that a link has just dropped from its queue.
    dropped: Vec<Packet>,
    /// One for each class, or none.
    droppers: Vec<Dropper<'a>>,
}

impl<'a> Network<'a> {
    pub(super) fn new(setup: &'a Setup, context: &mut Context) -> Self {
        let links: Vec<_> = setup.links.iter().map(|it| Link::new(it, setup.packet_size)).collect();
        let slot = |(index, link): (usize, &Link)| {
            if link.has_scheduler() { context.add(Source::Service(index)) } else { usize::MAX }
        };
        let service_slots = links.iter().enumerate().map(slot).collect();
        let background = |link| Hop { link, class: 0, next: Next::Out, delay: 0.0 };
        let hops = (0..links.len()).map(background).collect();
        let (routes, pipes, dropped) = (Vec::new(), Vec::new(), Vec::new());
        let droppers = setup.scripts.iter().map(Dropper::new).collect();
        let mut network = Self { links, service_slots, hops, routes, pipes, dropped, droppers };

        let mut onward = vec![None; setup.links.len()];
        for (index, class) in setup.classes.iter().enumerate() {
            let is_early = class.reverse.is_none() && context.tracer.is_none();
            let delay = setup.propagation(class);
            let mut add = |route: &[usize]| {
                let first = network.hops.len() as u32;
                for (nth, &link) in route.iter().enumerate() {
                    let mut pipe = |source| network.add_pipe(source, context);
                    let (next, delay) = if nth + 1 < route.len() {
                        (
                            *onward[link]
                                .get_or_insert_with(|| Next::Link(pipe(Source::Forwarding))),
                            0.0,
                        )
                    } else {
                        (
                            if is_early {
                                Next::HostEarly
                            } else {
                                Next::Host(pipe(Source::Arrival))
                            },
                            delay,
                        )
                    };
                    network.hops.push(Hop { link, class: index, next, delay });
                }
                first
            };
            let routes = Routes {
                forward: add(&class.route),
                reverse: class.reverse.as_ref().map(|reverse| add(&reverse.route)),
            };
            network.routes.push(routes);
        }
        network
    }

    fn add_pipe(&mut self, source: fn(usize) -> Source, context: &mut Context) -> usize {
        let slot = context.add(source(self.pipes.len()));
        self.pipes.push(Pipe { slot, packets: VecDeque::new() });
        self.pipes.len() - 1
    }

    /// Offers a packet to the link of its hop. Gives it back if it is to reach its host early.
    #[inline(always)]
    pub(super) fn enter(&mut self, packet: Packet, context: &mut Context) -> Option<Packet> {
        let link = self.hops[packet.hop as usize].link;
        let queued = What::Queued { link, again: packet.kind == Kind::Resent };
        context.events += 1;
        let class = self.class_of(&packet);
        if self.droppers.get_mut(class).is_some_and(|dropper| dropper.drops(&packet)) {
            self.lose(
                &packet,
                What::Dropped { link, queued: false, cause: Cause::Random },
                context,
            );
            return None;
        }
        match self.links[link].offer(packet, &mut context.random, &mut self.dropped) {
            Admission::Dropped(cause) => {
                self.lose(&packet, What::Dropped { link, queued: false, cause }, context);
                self.lose_queued(link, Cause::Overflow, context);
                None
            }
            Admission::Leaves(departure) => {
                self.trace(&packet, queued, context);
                self.pass_on(packet, departure, context)
            }
            Admission::Waits { alone } => {
                if alone {
                    let due = larger(self.links[link].due(), context.now);
                    context.calendar.set(self.service_slots[link], due);
                }
                self.lose_queued(link, Cause::Overflow, context);
                self.trace(&packet, queued, context);
                None
            }
        }
    }

    /// Lets a link's scheduler send its next packet, which it gives back as [`Network::enter`] does.
    #[inline(always)]
    pub(super) fn serve(&mut self, link: usize, context: &mut Context) -> Option<Packet> {
        let served = self.links[link].serve(context.now, &mut self.dropped);
        context.calendar.set(self.service_slots[link], self.links[link].due());
        self.lose_queued(link, Cause::Early, context);
        served.and_then(|(packet, departure)| self.pass_on(packet, departure, context))
    }

    /// The packet that has got to the end of a pipe.
    #[inline(always)]
    pub(super) fn take(&mut self, pipe: usize, context: &mut Context) -> Packet {
        let Pipe { slot, packets } = &mut self.pipes[pipe];
        let packet = packets.pop_front().expect("an empty pipe is not in the calendar");
        context.calendar.set(*slot, packets.front().map_or(f64::INFINITY, |next| next.arrival));
        packet
    }

    #[inline(always)]
    fn pass_on(&mut self, packet: Packet, departure: f64, context: &mut Context) -> Option<Packet> {
        let Hop { link, next, delay, .. } = self.hops[packet.hop as usize];
        self.trace(&packet, What::Leaving { link, at: departure }, context);
        let arrival = departure + delay;
        let (pipe, hop) = match next {
            Next::HostEarly => return Some(Packet { arrival, ..packet }),
            Next::Out => {
                context.in_flight -= 1;
                return None;
            }
            Next::Link(pipe) => (&mut self.pipes[pipe], packet.hop + 1),
            Next::Host(pipe) => (&mut self.pipes[pipe], packet.hop),
        };
        if pipe.packets.is_empty() {
            context.calendar.set(pipe.slot, arrival);
        }
        pipe.packets.push_back(Packet { arrival, hop, ..packet });
        None
    }

    fn lose(&self, packet: &Packet, how: What, context: &mut Context) {
        self.trace(packet, how, context);
        context.in_flight -= 1;
    }

    #[inline(always)]
    fn lose_queued(&mut self, link: usize, cause: Cause, context: &mut Context) {
        for packet in &self.dropped {
            self.lose(packet, What::Dropped { link, queued: true, cause }, context);
        }
        self.dropped.clear();
    }

    #[inline(always)]
    pub(super) fn class_of(&self, packet: &Packet) -> usize {
        self.hops[packet.hop as usize].class
    }

    /// Tells the tracer, if there is one, what has happened to a packet.
    #[inline(always)]
    pub(super) fn trace(&self, packet: &Packet, what: What, context: &mut Context) {
        let Some(tracer) = &mut context.tracer else { return };
        let (class, size, entered) = (self.class_of(packet), packet.size, packet.arrival);
        let mut pass = |link, left, is_dropped| {
            tracer.passed(&Passage { link, class, size, entered, left, is_dropped });
        };
        match what {
            What::Leaving { link, at } => pass(link, at, false),
            What::Dropped { link, .. } => pass(link, context.now, true),
            _ => {}
        }
        if packet.is_data() {
            context.trace((class, packet.flow), packet.sequence, what);
        }
    }

    /// The packets in its pipes and its schedulers' queues.
    #[cfg(test)]
    pub(super) fn carried(&self) -> usize {
        let waiting = self.links.iter().map(|link| link.waiting);
        self.pipes.iter().map(|pipe| pipe.packets.len()).chain(waiting).sum()
    }
}
