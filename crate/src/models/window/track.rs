//! Time series, thinned as they are recorded so that memory does not grow with the run.

use crate::math::extremes::{larger, smaller};

/// Equal spans that fill a run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bins {
    pub count: usize,
    pub width: f64,
    /// The bin last visited, with its start and its end. Nearly every span lies within it.
    last: (usize, f64, f64),
}

impl Bins {
    pub(super) fn new(count: usize, duration: f64) -> Self {
        Self { count, width: duration / count as f64, last: (0, 0.0, 0.0) }
    }

    pub(super) fn centre(self, bin: usize) -> f64 {
        (bin as f64 + 0.5) * self.width
    }

    /// Visits each bin that the span overlaps, with the start and the length of the overlap.
    #[inline]
    pub(super) fn split(&mut self, from: f64, to: f64, mut visit: impl FnMut(usize, f64, f64)) {
        let (bin, begins, ends) = self.last;
        if begins <= from && from < to && to <= ends {
            return visit(bin, from, to - from);
        }
        let mut start = from;
        for bin in (from / self.width) as usize..self.count {
            self.last = (bin, bin as f64 * self.width, (bin + 1) as f64 * self.width);
            let end = smaller(to, self.last.2);
            if end > start {
                visit(bin, start, end - start);
                start = end;
            }
            if start >= to {
                return;
            }
        }
    }
}

/// The bins of a track. Each gives at most two points.
const TRACK_BINS: usize = 400;

/// A step function of time, of which each bin keeps the mean and both extremes.
#[derive(Clone, Debug)]
pub(super) struct Track {
    bins: Bins,
    spans: Vec<Span>,
    since: f64,
    value: f64,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    area: f64,
    /// The lowest and the highest value, each after its time.
    low: (f64, f64),
    high: (f64, f64),
}

impl Track {
    /// A track that is zero until it is set.
    pub(super) fn new(duration: f64) -> Self {
        let empty = Span { area: 0.0, low: (0.0, f64::INFINITY), high: (0.0, f64::NEG_INFINITY) };
        let bins = Bins::new(TRACK_BINS, duration);
        Self { bins, spans: vec![empty; TRACK_BINS], since: 0.0, value: 0.0 }
    }

    /// Gives the track a new value from `now` on.
    #[inline]
    pub(super) fn set(&mut self, now: f64, value: f64) {
        if value != self.value {
            self.hold_until(now);
            self.value = value;
        }
    }

    pub(super) fn hold_until(&mut self, now: f64) {
        let value = self.value;
        self.bins.split(self.since, now, |bin, start, length| {
            let span = &mut self.spans[bin];
            span.area += value * length;
            if value < span.low.1 {
                span.low = (start, value);
            }
            if value > span.high.1 {
                span.high = (start, value);
            }
        });
        self.since = larger(self.since, now);
    }

    /// The integral over the run.
    pub(super) fn area(&self) -> f64 {
        self.spans.iter().map(|span| span.area).sum()
    }

    /// The times and values to draw: each bin's extremes, in their order. A bin that varies by no
    /// more than `ripple` gives its mean instead, unless it reaches `ceiling`.
    pub(super) fn points(&self, ripple: f64, ceiling: f64) -> Vec<(f64, f64)> {
        let mut points = Vec::with_capacity(2 * TRACK_BINS);
        for (bin, &Span { area, low, high }) in self.spans.iter().enumerate() {
            let centre = self.bins.centre(bin);
            if low.1 == high.1 {
                points.push((centre, low.1));
            } else if high.1 - low.1 <= ripple && high.1 < ceiling {
                points.push((centre, area / self.bins.width));
            } else {
                points.extend(if low.0 < high.0 { [low, high] } else { [high, low] });
            }
        }
        points
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_brief_peak_in_a_long_run_survives() {
        let mut track = Track::new(1e6);
        for (now, value) in [(0.0, 3.0), (777_777.0, 50.0), (777_777.001, 3.0)] {
            track.set(now, value);
        }
        track.hold_until(1e6);
        let (times, values): (Vec<_>, Vec<_>) = track.points(2.0, 99.0).into_iter().unzip();
        assert_eq!(values.len(), TRACK_BINS + 1);
        assert!(times.is_sorted());
        assert_eq!(times[values.iter().position(|&value| value == 50.0).unwrap()], 777_777.0);
        assert!((track.area() - 3e6 - 0.047).abs() < 1e-6);
    }

    #[test]
    fn what_happens_after_the_run_is_left_out() {
        let mut track = Track::new(10.0);
        track.set(5.0, 1.0);
        track.set(12.0, 9.0);
        track.hold_until(15.0);
        assert!((track.area() - 5.0).abs() < 1e-12);
    }
}
