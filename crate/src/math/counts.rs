//! Laws of counts, kept only where their mass is.

/// A law on `first, first + 1, …`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Counts {
    pub first: u64,
    pub masses: Vec<f64>,
}

impl Counts {
    /// The law with `p(k)/p(k − 1) = ratio(k)` on `0..=last`, built outwards from its mode.
    ///
    /// It ends where the mass is below `cut` times that at the mode, so nothing overflows.
    pub(crate) fn about_mode(mode: u64, last: u64, cut: f64, ratio: &dyn Fn(f64) -> f64) -> Self {
        let (mut first, mut masses) = (mode, vec![1.0]);
        while first > 0 && masses[masses.len() - 1] >= cut {
            masses.push(masses[masses.len() - 1] / ratio(first as f64));
            first -= 1;
        }
        masses.reverse();
        let mut count = mode;
        while count < last && masses[masses.len() - 1] >= cut {
            count += 1;
            masses.push(masses[masses.len() - 1] * ratio(count as f64));
        }
        Self { first, masses }.normalised()
    }

    pub(crate) fn poisson(mean: f64, cut: f64) -> Self {
        Self::about_mode(mean as u64, u64::MAX, cut, &|k| mean / k)
    }

    /// The successes in `trials`, each with probability `odds/(1 + odds)`.
    pub(crate) fn binomial(trials: u64, odds: f64, cut: f64) -> Self {
        let n = trials as f64;
        let mode = (((n + 1.0) * odds / (1.0 + odds)) as u64).min(trials);
        Self::about_mode(mode, trials, cut, &|k| odds * (n - k + 1.0) / k)
    }

    pub(crate) fn normalised(mut self) -> Self {
        let total: f64 = self.masses.iter().sum();
        self.masses.iter_mut().for_each(|mass| *mass /= total);
        self
    }

    pub(crate) fn last(&self) -> u64 {
        self.first + self.masses.len() as u64 - 1
    }

    pub(crate) fn mass(&self, count: u64) -> f64 {
        let place = count.checked_sub(self.first).and_then(|place| usize::try_from(place).ok());
        place.and_then(|place| self.masses.get(place)).copied().unwrap_or(0.0)
    }

    /// Each count with its mass.
    pub(crate) fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        self.masses
            .iter()
            .enumerate()
            .map(|(place, &mass)| ((self.first + place as u64) as f64, mass))
    }

    pub(crate) fn expect(&self, of: &dyn Fn(f64) -> f64) -> f64 {
        self.points().map(|(count, mass)| mass * of(count)).sum()
    }

    /// The law of the sum of this count and an independent one.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        let mut masses = vec![0.0; self.masses.len() + other.masses.len() - 1];
        for (shift, &mass) in self.masses.iter().enumerate() {
            super::linear::add_scaled(&mut masses[shift..], mass, &other.masses);
        }
        Self { first: self.first + other.first, masses }
    }

    /// The law of a part that takes each unit with probability `share`, independently.
    pub(crate) fn thinned(&self, share: f64) -> Self {
        const CUT: f64 = 1e-12;
        if share >= 1.0 {
            return self.clone();
        }
        let odds = share / (1.0 - share);
        let first = Counts::binomial(self.first, odds, CUT).first;
        let mut masses = Vec::new();
        for (count, mass) in self.points() {
            let part = Counts::binomial(count as u64, odds, CUT);
            masses.resize(masses.len().max((part.last() + 1).saturating_sub(first) as usize), 0.0);
            let skipped = first.saturating_sub(part.first) as usize;
            let start = part.first.saturating_sub(first) as usize;
            super::linear::add_scaled(&mut masses[start..], mass, &part.masses[skipped..]);
        }
        Self { first, masses }
    }

    /// The points worth drawing.
    pub(crate) fn visible(&self) -> Vec<(f64, f64)> {
        super::thinning::visible(self.first as f64, &self.masses)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agree(a: &Counts, b: &Counts) -> bool {
        a.points().all(|(count, mass)| (mass - b.mass(count as u64)).abs() < 1e-11)
    }

    #[test]
    fn poisson_laws_add_and_thin() {
        let law = |mean| Counts::poisson(mean, 1e-18);
        assert!(agree(&law(3.0).plus(&law(2000.5)), &law(2003.5)));
        assert!(agree(&law(900.0).thinned(0.3), &law(270.0)));
        assert!(agree(&law(4.0).thinned(0.0), &law(0.0)));
    }

    #[test]
    fn a_large_binomial_keeps_its_mean() {
        let mean = Counts::binomial(1_000_000_000, 0.25, 1e-18).expect(&|k| k);
        assert!((mean / 2e8 - 1.0).abs() < 1e-12);
    }
}
