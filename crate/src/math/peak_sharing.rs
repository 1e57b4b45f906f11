//! Processor sharing with a peak rate: the birth-death law with service `min(k·peak, C)`.
//!
//! Up to `N = ⌊C/peak⌋` the law has Poisson's shape, and beyond it is geometric with ratio
//! `ρ = traffic/C`. When `C/peak` is whole this is the M/M/N queue.

use super::counts::Counts;

/// The law is refused above this mean count, at which it spans some millions of states.
pub(crate) const MAX_MEAN: f64 = 1e9;

#[derive(Clone, Debug)]
pub(crate) struct PeakSharing {
    traffic: f64,
    peak: f64,
    capacity: f64,
    /// `N`, the most transfers that all get the peak rate.
    lines: f64,
    /// The masses up to `N`.
    head: Counts,
    /// The mass above `N`.
    tail: f64,
}

impl PeakSharing {
    /// The law for `traffic < capacity`, or none if `traffic/peak` is above `MAX_MEAN`.
    pub(crate) fn new(traffic: f64, peak: f64, capacity: f64) -> Option<Self> {
        let (erlangs, lines) = (traffic / peak, (capacity / peak * (1.0 + 1e-12)).floor());
        if erlangs > MAX_MEAN {
            return None;
        }
        let mut head = Counts::about_mode(erlangs as u64, lines as u64, 1e-250, &|k| erlangs / k);
        let tail = head.mass(lines as u64) * traffic / (capacity - traffic);
        head.masses.iter_mut().for_each(|mass| *mass /= 1.0 + tail);
        Some(Self { traffic, peak, capacity, lines, head, tail: tail / (1.0 + tail) })
    }

    /// `1 − ρ`.
    fn slack(&self) -> f64 {
        (self.capacity - self.traffic) / self.capacity
    }

    /// `P[X > count]`.
    pub(crate) fn above(&self, count: f64) -> f64 {
        if count < self.lines {
            return self.tail + self.head.expect(&|k| f64::from(k > count));
        }
        if count == self.lines {
            self.tail
        } else {
            self.tail * ((count - self.lines) * (-self.slack()).ln_1p()).exp()
        }
    }

    pub(crate) fn mass(&self, count: u64) -> f64 {
        let k = count as f64;
        if k <= self.lines { self.head.mass(count) } else { self.above(k - 1.0) * self.slack() }
    }

    /// `E[X]`.
    pub(crate) fn mean(&self) -> f64 {
        self.head.expect(&|k| k) + self.tail * (self.lines + 1.0 / self.slack())
    }

    /// The mean time to send one bit, `E[X]/traffic`.
    pub(crate) fn time_per_bit(&self) -> f64 {
        if self.traffic > 0.0 {
            self.mean() / self.traffic
        } else {
            1.0 / self.peak.min(self.capacity)
        }
    }

    /// `P[X·peak ≥ C]`: Erlang's C formula when `C/peak` is whole.
    pub(crate) fn congestion(&self) -> f64 {
        let whole = self.lines * self.peak >= self.capacity * (1.0 - 1e-12);
        self.tail + if whole { self.head.mass(self.lines as u64) } else { 0.0 }
    }

    /// `P[X > 0]`.
    pub(crate) fn busy(&self) -> f64 {
        self.head.expect(&|k| f64::from(k > 0.0)) + self.tail
    }

    /// `P[X·peak ≤ C | X > 0]`.
    pub(crate) fn full_rate(&self) -> f64 {
        match self.busy() {
            0.0 => f64::from(self.lines >= 1.0),
            busy => self.head.expect(&|k| f64::from(k > 0.0)) / busy,
        }
    }

    /// `E[min(peak, C/X) | X > 0]`.
    pub(crate) fn rate(&self) -> f64 {
        match self.busy() {
            0.0 => self.peak.min(self.capacity),
            busy => self.peak * self.full_rate() + self.capacity * self.inverse_tail() / busy,
        }
    }

    /// `E[1/X; X > N]`, summed term by term, since its closed form cancels for large `N`.
    fn inverse_tail(&self) -> f64 {
        const TERMS: u32 = 20_000;
        let (slack, load) = (self.slack(), self.traffic / self.capacity);
        let (mut sum, mut weight) = (0.0, slack);
        for j in 1..=TERMS {
            sum += weight / (self.lines + f64::from(j));
            weight *= load;
            if weight < 1e-17 * slack {
                return self.tail * sum;
            }
        }
        // What is left varies slowly, so it is an integral, taken by Simpson's rule over ln j.
        const PANELS: u32 = 4000;
        let (decay, start) = (-(-slack).ln_1p(), f64::from(TERMS) + 0.5);
        let step = (40.0 / decay / start).ln_1p() / f64::from(PANELS);
        let term = |nth: u32| {
            let j = start * (step * f64::from(nth)).exp();
            let rule = if nth.is_multiple_of(PANELS) { 1.0 } else { f64::from(2 + 2 * (nth % 2)) };
            rule * j * slack * (-decay * (j - 1.0)).exp() / (self.lines + j)
        };
        self.tail * (sum + (0..=PANELS).map(term).sum::<f64>() * step / 3.0)
    }

    /// The squared coefficient of variation of the traffic on the link, `min(X·peak, C)`.
    pub(crate) fn traffic_scv(&self) -> f64 {
        let squared = |rate: f64| (rate / self.traffic - 1.0).powi(2);
        self.head.expect(&|k| squared(k * self.peak)) + self.tail * squared(self.capacity)
    }

    /// The counts outside which the mass is below about `cut`.
    pub(crate) fn span(&self, cut: f64) -> [u64; 2] {
        let seen = |point: &(f64, f64)| point.1 >= cut * self.slack();
        let first = self.head.points().find(seen).map_or(self.lines, |point| point.0);
        let last = match self.tail > cut {
            true => self.lines + ((cut / self.tail).ln() / (-self.slack()).ln_1p()).ceil().max(1.0),
            false => self.head.points().filter(seen).last().map_or(first, |point| point.0),
        };
        [first as u64, last as u64]
    }

    /// The law as a list of masses, unless that takes more than `most` of them.
    pub(crate) fn counts(&self, cut: f64, most: u64) -> Option<Counts> {
        let [first, last] = self.span(cut);
        (last - first < most)
            .then(|| Counts { first, masses: (first..=last).map(|k| self.mass(k)).collect() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_line_is_plain_processor_sharing() {
        for load in [1e-9, 0.5, 0.999, 1.0 - 1e-9] {
            let law = PeakSharing::new(load, 1.0, 1.0).unwrap();
            let close = |a: f64, b: f64| assert!((a / b - 1.0).abs() < 1e-8, "{load}: {a} {b}");
            close(law.mean(), load / (1.0 - load));
            close(law.congestion(), load);
            close(law.rate(), -(1.0 - load) / load * (-load).ln_1p());
        }
    }

    #[test]
    fn the_link_carries_its_traffic() {
        for (traffic, peak, capacity) in [(16.0, 6.0, 20.0), (3.0, 9.0, 4.0), (9800.0, 1.0, 1e4)] {
            let counts = PeakSharing::new(traffic, peak, capacity).unwrap().counts(1e-16, 100_000);
            let carried = counts.unwrap().expect(&|k| (k * peak).min(capacity));
            assert!((carried / traffic - 1.0).abs() < 1e-10);
        }
    }
}
