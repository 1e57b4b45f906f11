//! Confidence intervals by batch means.

/// A simulated mean, and the half-width of its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub(crate) mean: f64,
    pub(crate) ci95: f64,
}

impl Estimate {
    /// The same in another unit.
    pub(crate) fn times(self, factor: f64) -> Self {
        Self { mean: factor * self.mean, ci95: factor * self.ci95 }
    }
}

/// The ratio `R = Σy/Σx` over `n` batches `(y, x)`, such as (time spent, transfers completed).
///
/// The half-width is `t·√(Σ(y − R·x)²/(n·(n − 1)))/x̄`, with Student's `t` for `n − 1` degrees of
/// freedom. There is no estimate from fewer than two batches, or when `Σx` is not positive.
pub(crate) fn ratio_estimate(batches: &[(f64, f64)]) -> Option<Estimate> {
    let (sum_y, sum_x) = batches.iter().fold((0.0, 0.0), |sum, (y, x)| (sum.0 + y, sum.1 + x));
    if batches.len() < 2 || sum_x <= 0.0 {
        return None;
    }
    let n = batches.len() as f64;
    let mean = sum_y / sum_x;
    let residuals = batches.iter().map(|(y, x)| (y - mean * x) * n / sum_x);
    let variance = residuals.map(|residual| residual * residual).sum::<f64>() / (n - 1.0);
    let ci95 = student_t95(batches.len() - 1) * (variance / n).sqrt();
    (mean.is_finite() && ci95.is_finite()).then_some(Estimate { mean, ci95 })
}

/// The 97.5% quantile of Student's law: tabulated for few degrees of freedom `ν`, and beyond them
/// Fisher's expansion about the normal quantile `z`, which is then good to four digits.
fn student_t95(degrees: usize) -> f64 {
    const FEW: [f64; 9] = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.306, 2.2622];
    const Z: f64 = 1.959_963_984_540_054;
    const Z2: f64 = Z * Z;
    const FIRST: f64 = Z * (Z2 + 1.0) / 4.0;
    const SECOND: f64 = Z * ((5.0 * Z2 + 16.0) * Z2 + 3.0) / 96.0;
    const THIRD: f64 = Z * (((3.0 * Z2 + 19.0) * Z2 + 17.0) * Z2 - 15.0) / 384.0;
    let nu = degrees as f64;
    FEW.get(degrees - 1).copied().unwrap_or(Z + (FIRST + (SECOND + THIRD / nu) / nu) / nu)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;

    #[test]
    fn equal_batches_give_the_textbook_interval() {
        let estimate = ratio_estimate(&[(2.0, 2.0), (4.0, 2.0), (6.0, 2.0)]).unwrap();
        assert_eq!(estimate.mean, 2.0);
        assert!((estimate.ci95 - 4.3027 / 3f64.sqrt()).abs() < 1e-12);
    }

    #[test]
    fn too_little_data_gives_no_estimate() {
        assert_eq!(ratio_estimate(&[]), None);
        assert_eq!(ratio_estimate(&[(1.0, 1.0)]), None);
        assert_eq!(ratio_estimate(&[(0.0, 0.0), (0.0, 0.0)]), None);
    }

    #[test]
    fn the_expansion_matches_tables_of_students_law() {
        for (degrees, quantile) in [(10, 2.2281), (19, 2.0930), (120, 1.9799)] {
            assert!((student_t95(degrees) - quantile).abs() < 3e-4, "{degrees}");
        }
    }

    #[test]
    fn nineteen_intervals_in_twenty_cover_the_mean() {
        let mut random = Random::new(5);
        let covers = |_: &u32| {
            let mut batch = |_| ((0..50).map(|_| random.exponential()).sum(), 50.0);
            let estimate = ratio_estimate(&(0..12).map(&mut batch).collect::<Vec<_>>()).unwrap();
            (estimate.mean - 1.0).abs() <= estimate.ci95
        };
        let covered = (0..2_000).filter(covers).count();
        assert!((1_860..1_940).contains(&covered), "{covered}");
    }
}
