//! What a method records of a run: the same for all three, and of a fixed size.

use super::path::Path;
use super::track::{Bins, Track};
use crate::simulate::packet::Watcher;

/// The moments at which the queue's distribution is kept.
const MOMENTS: usize = 200;
/// The most levels of the queue that the distribution tells apart.
pub(super) const MAX_LEVELS: usize = 64;
/// Throughput is a count over a span, so it takes longer spans than the other courses.
const THROUGHPUT_BINS: usize = 100;

#[derive(Clone, Debug)]
pub(super) struct Course {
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
}

impl Course {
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
        self
    }
}

/// Builds a course from whole packets, which leave one service time apart.
///
/// Its distribution at a moment is the share of that moment's span spent at each length.
pub(super) struct PacketLog {
    pub course: Course,
    capacity: f64,
    service_time: f64,
    duration: f64,
    length: usize,
    since: f64,
    next_departure: f64,
}

impl PacketLog {
    pub(super) fn new(path: &Path) -> Self {
        Self {
            course: Course::new(path),
            capacity: path.capacity,
            service_time: 1.0 / path.capacity,
            duration: path.duration,
            length: 0,
            since: 0.0,
            next_departure: 0.0,
        }
    }

    pub(super) fn close(mut self) -> Course {
        self.drain_until(self.duration);
        self.change_length(self.duration, self.length);
        self.course.close(self.duration)
    }

    fn drain_until(&mut self, now: f64) {
        // The margin keeps rounding from counting a packet that is leaving just now.
        while self.length > 0 && self.next_departure <= now + 1e-7 * self.service_time {
            self.change_length(self.next_departure.min(now), self.length - 1);
            self.next_departure += self.service_time;
        }
    }

    fn change_length(&mut self, now: f64, length: usize) {
        let Course { moments, distribution, level_width, queue, .. } = &mut self.course;
        let level = (self.length / *level_width).min(distribution[0].len() - 1);
        moments.split(self.since, now, |moment, _, time| {
            distribution[moment][level] += time / moments.width;
        });
        queue.set(now, length as f64);
        (self.since, self.length) = (now, length);
    }
}

impl Watcher for PacketLog {
    fn packet(&mut self, source: usize, now: f64, departure: Option<f64>) {
        self.course.offered += 1.0;
        let Some(departure) = departure else {
            self.course.dropped += 1.0;
            return;
        };
        self.drain_until(now);
        self.next_departure = departure - self.length as f64 * self.service_time;
        self.change_length(now, self.length + 1);
        self.course.serve(source, departure - self.service_time, departure, self.capacity);
    }

    fn window(&mut self, source: usize, now: f64, window: f64) {
        self.course.windows[source].set(now, window);
    }
}
