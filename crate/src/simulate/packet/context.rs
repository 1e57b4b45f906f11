//! What every part of a run draws on: the clock, the calendar, the random numbers and the tracer.

use super::calendar::Calendar;
use super::trace::{Event, Tracer, What};
use crate::math::random::Random;

/// The most packets that may be on their way at once.
pub(super) const MAX_IN_FLIGHT: u64 = 4_000_000;

/// Whose turn a slot of the calendar is. Each holds an index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Application(usize),
    /// A link with a scheduler takes its next packet.
    Service(usize),
    /// The first packet in a pipe gets to the next link.
    Forwarding(usize),
    /// The first packet in a pipe gets to its host.
    Arrival(usize),
    Connection(usize),
}

pub(super) struct Context<'a> {
    pub(super) now: f64,
    pub(super) calendar: Calendar,
    /// The owners of the calendar's first slots. The connections have the rest.
    sources: Vec<Source>,
    pub(super) random: Random,
    pub(super) tracer: Option<&'a mut dyn Tracer>,
    /// Packets sent, and neither received nor dropped yet.
    pub(super) in_flight: u64,
    /// What budgets count: packets at links, timeouts and arrivals of transfers.
    pub(super) events: u64,
}

impl<'a> Context<'a> {
    pub(super) fn new(seed: u64, tracer: Option<&'a mut dyn Tracer>) -> Self {
        let (calendar, random) = (Calendar::new(), Random::new(seed));
        Self { now: 0.0, calendar, sources: Vec::new(), random, tracer, in_flight: 0, events: 0 }
    }

    /// Gives a source a slot. All must have theirs before the first connection opens.
    pub(super) fn add(&mut self, source: Source) -> usize {
        self.sources.push(source);
        self.sources.len() - 1
    }

    #[inline(always)]
    pub(super) fn schedule_connection(&mut self, connection: usize, time: f64) {
        self.calendar.set(self.sources.len() + connection, time);
    }

    /// The time of the next event, infinite if there is none, and whose it is.
    #[inline(always)]
    pub(super) fn next(&self) -> (f64, Source) {
        let (time, slot) = self.calendar.earliest();
        let connection = || Source::Connection(slot - self.sources.len());
        (time, self.sources.get(slot).copied().unwrap_or_else(connection))
    }

    /// Tells the tracer, if there is one, of a packet of this class and connection.
    #[inline(always)]
    pub(super) fn trace(&mut self, (class, flow): (usize, u32), sequence: u64, what: What) {
        if let Some(tracer) = &mut self.tracer {
            tracer.hear(&Event { time: self.now, class, connection: flow.into(), sequence, what });
        }
    }
}
