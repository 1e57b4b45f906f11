//! The series that describe a law of counts.

use super::{Run, Unsolved};
use crate::math::counts::Counts;
use crate::math::order::order_of_numbers;
use crate::math::peak_sharing::{MAX_MEAN, PeakSharing};
use crate::units::{Unit, format};

/// A law that spans more counts than this is not drawn.
const MAX_SPAN: u64 = 200_000;

/// The law of transfers that share a capacity under a peak rate.
pub(super) fn peak_sharing(
    traffic: f64,
    peak: f64,
    capacity: f64,
) -> Result<PeakSharing, Unsolved> {
    let limit =
        || format!("it handles at most {} transfers at once", format(MAX_MEAN, Unit::Count));
    PeakSharing::new(traffic, peak, capacity).ok_or_else(|| Unsolved::TooLarge(limit()))
}

fn warn_too_wide(run: &mut Run) {
    run.warn(
        "no-distribution",
        "A distribution is too wide to draw, and is left out. The rows are not affected.",
    );
}

/// The masses of that law, if the run wants them and they are few enough to draw.
pub(super) fn drawable(run: &mut Run, law: &PeakSharing) -> Option<Counts> {
    let counts = run.detail.then(|| law.counts(1e-9, MAX_SPAN))?;
    if counts.is_none() {
        warn_too_wide(run);
    }
    counts
}

/// Writes a law as the series `metric`.
pub(super) fn write_counts(run: &mut Run, subject: &str, metric: &str, law: &Counts) {
    run.series(subject, (metric, Unit::Probability), ("count", Unit::Count), &law.visible());
}

/// Writes the law of a part that takes each transfer with probability `share`.
pub(super) fn write_part(run: &mut Run, subject: &str, metric: &str, law: &Counts, share: f64) {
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
pub(super) fn write_rates(run: &mut Run, subject: &str, rates: Vec<(f64, f64)>) {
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
        run.series(
            subject,
            ("rate_distribution", Unit::Probability),
            ("rate", Unit::Rate),
            &points,
        );
    }
}

/// The `(rate, mass)` pairs of transfers that share a capacity under a peak rate.
pub(super) fn shared_rates(law: &Counts, peak: f64, capacity: f64) -> Vec<(f64, f64)> {
    law.points()
        .filter(|point| point.0 > 0.0)
        .map(|(count, mass)| (peak.min(capacity / count), mass))
        .collect()
}
