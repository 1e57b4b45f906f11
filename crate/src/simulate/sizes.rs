//! How the sizes of files vary about their mean.

use super::random::Random;

/// The largest Pareto file, in mean sizes, as in Lassila et al.
const PARETO_LARGEST: f64 = 20.0;
/// The squared coefficient of variation of the hyperexponential law.
const HYPEREXPONENTIAL_SCV: f64 = 4.0;

/// A law of file sizes, scaled to a mean of 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SizeLaw {
    #[default]
    Exponential,
    Fixed,
    /// Shape 1.5, truncated at 20 times the mean.
    Pareto,
    /// Two exponential phases with balanced means, and a squared coefficient of variation of 4.
    Hyperexponential,
}

impl SizeLaw {
    /// The size of one file, in mean sizes.
    pub(crate) fn draw(self, rng: &mut Random) -> f64 {
        match self {
            Self::Exponential => rng.exponential(),
            Self::Fixed => 1.0,
            Self::Pareto => pareto_quantile(rng.uniform()),
            Self::Hyperexponential => {
                // Phase i has probability p_i and mean 1/(2·p_i).
                let spread = (HYPEREXPONENTIAL_SCV - 1.0) / (HYPEREXPONENTIAL_SCV + 1.0);
                let short = (1.0 + spread.sqrt()) / 2.0;
                let phase = if rng.uniform() < short { short } else { 1.0 - short };
                rng.exponential() / (2.0 * phase)
            }
        }
    }
}

/// The quantile `L·(1 − u·(1 − s³))^(−2/3)` of the Pareto law of shape 1.5 on `[L, H]`, where
/// `s = √(L/H)`.
///
/// Its mean is `3·H·s²/(1 + s + s²)`, which is 1 at the positive root of `(3H − 1)·s² − s − 1`.
fn pareto_quantile(u: f64) -> f64 {
    let leading = 3.0 * PARETO_LARGEST - 1.0;
    let s = (1.0 + (1.0 + 4.0 * leading).sqrt()) / (2.0 * leading);
    let root = libm::cbrt(1.0 - u * (1.0 - s * s * s));
    PARETO_LARGEST * s * s / (root * root)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mean_and_scv(law: SizeLaw) -> (f64, f64) {
        let mut random = Random::new(3);
        let sizes: Vec<f64> = (0..1_000_000).map(|_| law.draw(&mut random)).collect();
        let mean = sizes.iter().sum::<f64>() / 1e6;
        let square = sizes.iter().map(|size| size * size).sum::<f64>() / 1e6;
        (mean, square / (mean * mean) - 1.0)
    }

    #[test]
    fn each_law_has_its_mean_and_spread() {
        use SizeLaw::*;
        for (law, wanted) in [(Fixed, 0.0), (Exponential, 1.0), (Hyperexponential, 4.0)] {
            let (mean, scv) = mean_and_scv(law);
            assert!((mean - 1.0).abs() < 0.01, "{law:?}: mean {mean}");
            assert!((scv - wanted).abs() <= 0.03 * wanted, "{law:?}: {scv}");
        }
    }

    #[test]
    fn pareto_sizes_have_mean_one_and_end_at_twenty() {
        let steps = 1_000_000;
        let quantiles = (0..steps).map(|i| pareto_quantile((f64::from(i) + 0.5) / 1e6));
        assert!((quantiles.sum::<f64>() / 1e6 - 1.0).abs() < 1e-7);
        assert!((pareto_quantile(1.0) - 20.0).abs() < 1e-9);
        assert!((mean_and_scv(SizeLaw::Pareto).0 - 1.0).abs() < 0.01);
    }
}
