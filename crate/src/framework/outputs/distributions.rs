//! The series that describe a law of counts.

use crate::framework::{Code, Metric, Run, Unsolved};
use crate::math::counts::Counts;
use crate::math::order::order_of_numbers;
use crate::math::peak_sharing::{MAX_MEAN, PeakSharing};
use crate::units::{BitRate, Unit, format};

/// What a law of counts is over.
pub(crate) const COUNT: Metric = Metric::new("count", "Count", Unit::Count);
pub(crate) const ACTIVE_DISTRIBUTION: Metric = law("active_distribution");
pub(crate) const RATE_DISTRIBUTION: Metric =
    Metric::new("rate_distribution", "Chance of at most this rate", Unit::Probability);

/// A series of probabilities.
pub(crate) const fn law(name: &'static str) -> Metric {
    Metric::new(name, "Probability", Unit::Probability)
}

/// A law that spans more counts than this is not drawn.
const MAX_SPAN: u64 = 200_000;

/// The law of transfers that share a capacity under a peak rate.
pub(crate) fn peak_sharing(
    traffic: BitRate,
    peak: BitRate,
    capacity: BitRate,
) -> Result<PeakSharing, Unsolved> {
    let limit =
        || format!("it handles at most {} transfers at once", format(MAX_MEAN, Unit::Count));
    PeakSharing::new(traffic.0, peak.0, capacity.0).ok_or_else(|| Unsolved::TooLarge(limit()))
}

fn warn_too_wide(run: &mut Run) {
    run.warn(
        Code::NoDistribution,
        "A distribution is too wide to draw, and is left out. The rows are not affected.",
    );
}

/// The masses of that law, if the run wants them and they are few enough to draw.
pub(crate) fn drawable(run: &mut Run, law: &PeakSharing) -> Option<Counts> {
    let counts = run.detail.then(|| law.counts(1e-9, MAX_SPAN))?;
    if counts.is_none() {
        warn_too_wide(run);
    }
    counts
}

/// Writes a law as the series `metric`.
pub(crate) fn write_counts(run: &mut Run, subject: &str, metric: &Metric, law: &Counts) {
    run.series(subject, metric, &COUNT, &law.visible());
}

/// Writes the law of a part that takes each transfer with probability `share`.
pub(crate) fn write_part(run: &mut Run, subject: &str, metric: &Metric, law: &Counts, share: f64) {
    // Thinning costs the span times the width of a binomial law.
    if law.masses.len() as f64 * (law.last() as f64).sqrt() < 1e6 {
        write_counts(run, subject, metric, &law.thinned(share));
    } else {
        warn_too_wide(run);
    }
}

/// Writes the law of one transfer's rate while any is active, from `(rate, mass)` pairs.
///
/// It is the chance of getting at most each rate, which needs no bins.
pub(crate) fn write_rates(run: &mut Run, subject: &str, rates: Vec<(f64, f64)>) {
    const LEVELS: f64 = 200.0;
    let order = order_of_numbers(rates.len(), &|nth| rates[nth].0);
    let rates: Vec<(f64, f64)> = order.iter().map(|&nth| rates[nth]).collect();
    let total: f64 = rates.iter().map(|point| point.1).sum();
    let mut points: Vec<(f64, f64)> = Vec::new();
    let (mut below, mut drawn) = (0.0, 0.0);
    for (nth, &(rate, mass)) in rates.iter().enumerate() {
        below += mass / total;
        let next = rates.get(nth + 1).map(|point| point.0);
        if next.is_none_or(|next| next > rate * (1.0 + 1e-9) && below - drawn >= 1.0 / LEVELS) {
            points.extend([(rate, drawn), (rate, below.min(1.0))]);
            drawn = below.min(1.0);
        }
    }
    if total > 0.0 {
        run.series(subject, &RATE_DISTRIBUTION, &Metric::new("rate", "Rate", Unit::Rate), &points);
    }
}

/// The `(rate, mass)` pairs of transfers that share a capacity under a peak rate.
pub(crate) fn shared_rates(law: &Counts, peak: BitRate, capacity: BitRate) -> Vec<(f64, f64)> {
    law.points()
        .filter(|point| point.0 > 0.0)
        .map(|(count, mass)| (peak.min(capacity / count).0, mass))
        .collect()
}
