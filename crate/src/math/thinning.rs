//! Brings a long distribution down to a size that can be drawn.

/// Sums `masses` over at most `most` bins of equal width: each bin's centre, and its mass.
pub(crate) fn binned(masses: &[f64], most: usize) -> Vec<(f64, f64)> {
    let width = masses.len().div_ceil(most).max(1);
    let bin = |(nth, chunk): (usize, &[f64])| {
        ((nth * width) as f64 + (width - 1) as f64 / 2.0, chunk.iter().sum())
    };
    masses.chunks(width).enumerate().map(bin).collect()
}

/// The points of a law on `first, first + 1, …` that are large enough to see, and not too many.
///
/// Each is a true `(count, probability)` pair: a wide law is sampled, not summed.
pub(crate) fn visible(first: f64, masses: &[f64]) -> Vec<(f64, f64)> {
    const MOST_POINTS: usize = 200;
    let least = masses.iter().fold(0.0, |peak: f64, &mass| peak.max(mass)) * 1e-4;
    let start = masses.iter().position(|&mass| mass >= least).unwrap_or(0);
    let end = masses.iter().rposition(|&mass| mass >= least).map_or(0, |last| last + 1);
    let stride = (end - start).div_ceil(MOST_POINTS).max(1);
    (start..end).step_by(stride).map(|at| (first + at as f64, masses[at])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_keep_the_mass() {
        assert_eq!(
            binned(&[0.125, 0.125, 0.25, 0.25, 0.25], 3),
            [(0.5, 0.25), (2.5, 0.5), (4.5, 0.25)]
        );
    }

    #[test]
    fn only_the_visible_part_is_kept() {
        assert_eq!(visible(10.0, &[1e-9, 0.25, 0.75, 1e-9]), [(11.0, 0.25), (12.0, 0.75)]);
    }
}
