//! The `geometric` method of Chen et al.: a Geo/Geo/1/J queue, fed by windows that are averages.
//!
//! Amounts of packets here are expectations, so they are not whole.

use std::collections::VecDeque;

use super::history::{History, MAX_LEVELS};
use super::path::{EarlyDrops, Path, Source};
use crate::math::extremes::smaller;
use crate::math::slots::SlotQueue;
use crate::math::thinning::binned;

/// Less than this many packets count as none.
const NOTHING: f64 = 1e-3;

/// The length of this method's slot. At most one packet arrives in each, from all sources together.
pub(super) fn slot(path: &Path) -> f64 {
    path.slot(path.sources.iter().map(|source| source.access_rate).sum())
}

/// A source whose window is the mean over all that could have happened.
struct MeanSource {
    /// `α` while the window is open.
    per_slot: f64,
    start: f64,
    window: f64,
    max_window: f64,
    /// The probability that no loss has ended slow start yet.
    slow_start: f64,
    in_flight: f64,
    /// Sent in the present slot.
    sent: f64,
    queued: f64,
    /// Acknowledged since the window last changed.
    acked: f64,
    /// For each slot of the last round trip, the packets that left the queue and that it dropped.
    returning: VecDeque<(f64, f64)>,
}

impl MeanSource {
    fn new(source: &Source, path: &Path, slot: f64) -> Self {
        let delay = path.slots_in(source.round_trip, slot).max(1.0) as usize;
        Self {
            per_slot: source.access_rate * slot,
            start: source.start,
            window: source.initial_window.min(source.max_window),
            max_window: source.max_window,
            slow_start: 1.0,
            in_flight: 0.0,
            sent: 0.0,
            queued: 0.0,
            acked: 0.0,
            returning: vec![(0.0, 0.0); delay].into(),
        }
    }

    /// Takes this slot's acknowledgements, and sends what the window then allows.
    fn step(&mut self, now: f64, drop_probability: f64) {
        let (acked, lost) = self.returning.pop_front().unwrap_or_default();
        self.in_flight -= acked + lost;
        self.acked += acked;
        let room = if now >= self.start { self.window - self.in_flight } else { 0.0 };
        self.sent = room.clamp(0.0, self.per_slot);
        self.in_flight += self.sent;
        if self.acked >= self.window - NOTHING {
            self.acked = 0.0;
            self.resize(drop_probability);
        }
    }

    /// Equation 6: `w′ = p·w/2 + (1 − p)·w⁺`, where `w⁺` is `2w` in slow start and `w + 1` after it.
    fn resize(&mut self, p: f64) {
        let increased = self.window + self.slow_start * self.window + (1.0 - self.slow_start);
        self.window = p * (self.window / 2.0).max(1.0) + (1.0 - p) * increased.min(self.max_window);
        self.slow_start = if self.slow_start > 1e-100 { self.slow_start * (1.0 - p) } else { 0.0 };
    }
}

pub(super) fn run(path: &Path, progress: &mut dyn FnMut(f64)) -> History {
    let slot = slot(path);
    let service = path.capacity * slot;
    let mut sources: Vec<_> = path.sources.iter().map(|s| MeanSource::new(s, path, slot)).collect();
    let (mut queue, mut mean) = (SlotQueue::new(path.buffer), 0.0);
    let mut red = path.red.map(EarlyDrops::new);
    let mut history = History::new(path);
    let (slots, mut moment) = (path.slots_in(path.duration, slot) as u64, 0);
    for step in 0..slots {
        let (now, end) = (step as f64 * slot, (step + 1) as f64 * slot);
        let early = red.map_or(0.0, |red| red.share());
        // The paper's `α·Π_J`, with the `α` of all the sources that have started.
        let started = sources.iter().filter(|source| now >= source.start);
        let overflow = started.map(|source| source.per_slot).sum::<f64>() * queue.full();
        for source in &mut sources {
            let unmarked = if early > 0.0 { libm::pow(1.0 - early, source.window) } else { 1.0 };
            source.step(now, 1.0 - unmarked * (1.0 - overflow));
        }
        let offered: f64 = sources.iter().map(|source| source.sent).sum();
        let loss = early + (1.0 - early) * queue.full() * (1.0 - service);
        // The sources' packets are well mixed, so each loses the same share of its own in a slot.
        let leaving = if mean > 0.0 { smaller(service * queue.busy() / mean, 1.0) } else { 0.0 };
        mean = 0.0;
        for (index, source) in sources.iter_mut().enumerate() {
            let (left, lost) = (leaving * source.queued, loss * source.sent);
            source.queued += source.sent - lost - left;
            source.returning.push_back((left, lost));
            mean += source.queued;
            history.serve(index, now, end, left / slot);
            history.windows[index].set(now, if now >= source.start { source.window } else { 0.0 });
        }
        queue.step(offered * (1.0 - early), service);
        if let Some(red) = &mut red {
            red.observe(mean, offered + service * (1.0 - queue.busy()));
        }
        history.offered += offered;
        history.dropped += offered * loss;
        history.queue.set(end, mean);
        while moment < history.moments.count && history.moments.centre(moment) <= end {
            let bands = binned(queue.distribution(), MAX_LEVELS);
            history.distribution[moment] = bands.iter().map(|band| band.1).collect();
            moment += 1;
            progress(end / path.duration);
        }
    }
    history.close(path.duration)
}
