//! What a method records of a run: the same for all three, and of a fixed size.

use std::collections::VecDeque;

use super::path::Path;
use super::senders::SenderLog;
use super::track::{Bins, Track};
use crate::math::extremes::smaller;
use crate::simulate::packet::{Event, Tracer, What};

/// The moments at which the queue's distribution is kept.
const MOMENTS: usize = 200;
/// The most levels of the queue that the distribution tells apart.
pub(super) const MAX_LEVELS: usize = 64;
/// Throughput is a count over a span, so it takes longer spans than the other histories.
const THROUGHPUT_BINS: usize = 100;

#[derive(Clone, Debug)]
pub(super) struct History {
    /// Packets held, the one in service included.
    pub queue: Track,
    pub windows: Vec<Track>,
    pub moments: Bins,
    /// For each moment, the probability of each band of `level_width` queue lengths.
    pub distribution: Vec<Vec<f64>>,
    pub level_width: usize,
    pub throughput_bins: Bins,
    /// For each source, the packets that the link sent in each bin.
    pub served: Vec<Vec<f64>>,
    pub offered: f64,
    pub dropped: f64,
    /// The timeouts of all sources, where the method counts them.
    pub timeouts: u64,
    /// One for each source, where the method follows them.
    pub senders: Vec<SenderLog>,
}

impl History {
    pub(super) fn new(path: &Path) -> Self {
        let level_width = (path.buffer + 1).div_ceil(MAX_LEVELS);
        Self {
            queue: Track::new(path.duration),
            windows: vec![Track::new(path.duration); path.sources.len()],
            moments: Bins::new(MOMENTS, path.duration),
            distribution: vec![vec![0.0; path.buffer / level_width + 1]; MOMENTS],
            level_width,
            throughput_bins: Bins::new(THROUGHPUT_BINS, path.duration),
            served: vec![vec![0.0; THROUGHPUT_BINS]; path.sources.len()],
            offered: 0.0,
            dropped: 0.0,
            timeouts: 0,
            senders: Vec::new(),
        }
    }

    /// Notes that the link sent a source's packets at `rate` during a span.
    #[inline]
    pub(super) fn serve(&mut self, source: usize, from: f64, to: f64, rate: f64) {
        let served = &mut self.served[source];
        self.throughput_bins.split(from, to, |bin, _, length| served[bin] += rate * length);
    }

    pub(super) fn close(mut self, duration: f64) -> Self {
        self.queue.hold_until(duration);
        self.windows.iter_mut().for_each(|window| window.hold_until(duration));
        self.senders.iter_mut().for_each(|sender| sender.close(duration));
        self
    }
}

/// Builds a history from whole packets.
///
/// Its distribution at a moment is the share of that moment's span spent at each length.
pub(super) struct PacketLog {
    pub history: History,
    capacity: f64,
    service_time: f64,
    duration: f64,
    length: usize,
    since: f64,
    /// The times at which packets will leave, as far as they are known.
    departures: VecDeque<f64>,
}

impl PacketLog {
    pub(super) fn new(path: &Path) -> Self {
        Self {
            history: History::new(path),
            capacity: path.capacity,
            service_time: 1.0 / path.capacity,
            duration: path.duration,
            length: 0,
            since: 0.0,
            departures: VecDeque::new(),
        }
    }

    pub(super) fn close(mut self) -> History {
        self.drain_until(self.duration);
        self.change_length(self.duration, self.length);
        self.history.close(self.duration)
    }

    /// A packet has joined the queue.
    pub(super) fn queued(&mut self, now: f64) {
        self.history.offered += 1.0;
        self.drain_until(now);
        self.change_length(now, self.length + 1);
    }

    /// The next packet to leave is this source's, and will have left at `departure`.
    pub(super) fn leaving(&mut self, source: usize, departure: f64) {
        self.departures.push_back(departure);
        self.history.serve(source, departure - self.service_time, departure, self.capacity);
    }

    /// A packet is lost, on arrival or after it had been `queued`.
    pub(super) fn dropped(&mut self, now: f64, queued: bool) {
        self.history.dropped += 1.0;
        if queued {
            self.drain_until(now);
            self.change_length(now, self.length - 1);
        } else {
            self.history.offered += 1.0;
        }
    }

    fn drain_until(&mut self, now: f64) {
        // The margin keeps rounding from counting a packet that is leaving just now.
        while let Some(&departure) = self.departures.front()
            && departure <= now + 1e-7 * self.service_time
        {
            self.change_length(smaller(departure, now), self.length - 1);
            self.departures.pop_front();
        }
    }

    fn change_length(&mut self, now: f64, length: usize) {
        let History { moments, distribution, level_width, queue, .. } = &mut self.history;
        let level = (self.length / *level_width).min(distribution[0].len() - 1);
        let width = moments.width;
        moments
            .split(self.since, now, |moment, _, time| distribution[moment][level] += time / width);
        queue.set(now, length as f64);
        (self.since, self.length) = (now, length);
    }
}

impl Tracer for PacketLog {
    fn hear(&mut self, &Event { time, class: source, sequence, what, .. }: &Event) {
        if let Some(sender) = self.history.senders.get_mut(source) {
            sender.hear(time, what);
            sender.journeys.hear(time, sequence, what);
        }
        match what {
            What::Queued { .. } => self.queued(time),
            What::Leaving { at, .. } => self.leaving(source, at),
            What::Dropped { queued, .. } => self.dropped(time, queued),
            What::Window { size, .. } => self.history.windows[source].set(time, size),
            What::TimedOut => self.history.timeouts += 1,
            What::Sent { .. } | What::Delivered | What::Acknowledged { .. } => {}
        }
    }
}
