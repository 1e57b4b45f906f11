//! The bottleneck and its sources, in packets and seconds.

use crate::simulate::packet::Red;

/// `α` of the fastest input, in Chen et al.
const FASTEST_PER_SLOT: f64 = 0.8;

/// What every method of this model takes.
#[derive(Clone, Debug)]
pub(super) struct Path {
    /// Packets a second.
    pub capacity: f64,
    /// `J`: the most packets held, the one in service included.
    pub buffer: usize,
    pub duration: f64,
    pub red: Option<Red>,
    pub sources: Vec<Source>,
}

/// One TCP connection that always has data to send.
#[derive(Clone, Debug)]
pub(super) struct Source {
    /// Packets a second.
    pub access_rate: f64,
    /// `d′`: all of the round trip but the queue.
    pub round_trip: f64,
    pub max_window: f64,
    pub initial_window: f64,
    pub start: f64,
}

impl Path {
    /// The length of a slot in which neither `input` packets a second nor the link exceed 0.8
    /// packets. It is equation 7 of Chen et al., shortened so that whole slots fill the run.
    pub(super) fn slot(&self, input: f64) -> f64 {
        self.duration / (self.duration * input.max(self.capacity) / FASTEST_PER_SLOT).ceil()
    }

    /// The slots in a span of time, or in the run if that is shorter.
    pub(super) fn slots_in(&self, span: f64, slot: f64) -> f64 {
        (span.min(self.duration) / slot).round()
    }

    /// The bandwidth-delay product: the packets that a source's path holds outside the queue.
    pub(super) fn pipe(&self, source: &Source) -> f64 {
        self.capacity * source.round_trip
    }

    /// Whether some source's path holds more than twice what the buffer does.
    pub(super) fn buffer_is_shallow(&self) -> bool {
        self.sources.iter().any(|source| self.pipe(source) > 2.0 * self.buffer as f64)
    }
}

/// Random Early Detection as a rate: the share of arrivals that it drops.
#[derive(Clone, Copy, Debug)]
pub(super) struct EarlyDrops {
    red: Red,
    average: f64,
}

impl EarlyDrops {
    pub(super) fn new(red: Red) -> Self {
        Self { red, average: 0.0 }
    }

    /// Moves the average towards `queue`, as that many `samples` would.
    pub(super) fn observe(&mut self, queue: f64, samples: f64) {
        self.average += (self.red.weight * samples).min(1.0) * (queue - self.average);
    }

    /// With `p` rising linearly between the thresholds, RED spaces its drops evenly from 1 to `1/p`
    /// packets apart, and so drops `2p/(1 + p)` of them.
    pub(super) fn share(&self) -> f64 {
        let Red { min_threshold, max_threshold, max_probability, .. } = self.red;
        if self.average >= max_threshold {
            return 1.0;
        }
        let above = (self.average - min_threshold).max(0.0);
        let p = max_probability * above / (max_threshold - min_threshold);
        2.0 * p / (1.0 + p)
    }
}
