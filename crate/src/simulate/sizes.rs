//! How the sizes of files vary about their mean.

use crate::math::random::Random;
use crate::math::roots::falling_root;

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
                let [short, _] = phases();
                let phase = if rng.uniform() < short { short } else { 1.0 - short };
                rng.exponential() / (2.0 * phase)
            }
        }
    }

    /// The size that this share of the files stays under, in mean sizes.
    pub(crate) fn quantile(self, share: f64) -> f64 {
        match self {
            Self::Exponential => -libm::log1p(-share),
            Self::Fixed => 1.0,
            Self::Pareto => pareto_quantile(share),
            Self::Hyperexponential => {
                let excess = &mut |size| self.tail(size).0 - (1.0 - share);
                falling_root(excess, 1.0, 0.5, [0.0, 1e3], 1e-9)
            }
        }
    }

    /// `P[S > size]` and `E[(S − size)⁺]`, in mean sizes.
    fn tail(self, size: f64) -> (f64, f64) {
        match self {
            Self::Exponential => {
                let tail = libm::exp(-size);
                (tail, tail)
            }
            Self::Fixed => (f64::from(size < 1.0), (1.0 - size).max(0.0)),
            Self::Pareto => {
                let s = pareto_span();
                let (least, cut) = (PARETO_LARGEST * s * s, s * s * s);
                let within = size.clamp(least, PARETO_LARGEST);
                let root = (least / within).sqrt();
                let excess = 2.0 * least * (root - s) - cut * (PARETO_LARGEST - within);
                let below = (least - size).max(0.0);
                (
                    (root * root * root - cut).max(0.0) / (1.0 - cut),
                    excess.max(0.0) / (1.0 - cut) + below,
                )
            }
            Self::Hyperexponential => {
                let phases = phases();
                let [first, second] = phases.map(|phase| libm::exp(-2.0 * phase * size));
                (phases[0] * first + phases[1] * second, (first + second) / 2.0)
            }
        }
    }

    /// For files of `mean` packets, rounded at random to whole ones: the share that has more than
    /// `packets`, and the mean number that a file has beyond those.
    pub(crate) fn beyond(self, packets: f64, mean: f64) -> (f64, f64) {
        if self == Self::Fixed {
            let excess = (mean - packets).max(0.0);
            return (excess.min(1.0), excess);
        }
        let (share, excess) = self.tail((packets + 0.5) / mean);
        (share, excess * mean + share / 2.0)
    }
}

/// The chances of the hyperexponential law's phases. Each has a mean of one over twice its chance.
fn phases() -> [f64; 2] {
    let spread = ((HYPEREXPONENTIAL_SCV - 1.0) / (HYPEREXPONENTIAL_SCV + 1.0)).sqrt();
    [(1.0 + spread) / 2.0, (1.0 - spread) / 2.0]
}

/// `s = √(L/H)` of the Pareto law of shape 1.5 on `[L, H]`.
///
/// Its mean is `3·H·s²/(1 + s + s²)`, which is 1 at the positive root of `(3H − 1)·s² − s − 1`.
fn pareto_span() -> f64 {
    let leading = 3.0 * PARETO_LARGEST - 1.0;
    (1.0 + (1.0 + 4.0 * leading).sqrt()) / (2.0 * leading)
}

/// Its quantile, `L·(1 − u·(1 − s³))^(−2/3)`.
fn pareto_quantile(u: f64) -> f64 {
    let s = pareto_span();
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
    fn tails_and_quantiles_are_those_of_the_draws() {
        use SizeLaw::*;
        for law in [Exponential, Pareto, Hyperexponential] {
            let mut random = Random::new(3);
            let sizes: Vec<f64> = (0..200_000).map(|_| law.draw(&mut random)).collect();
            for share in [0.0, 0.5, 0.95] {
                let size = law.quantile(share);
                let excess = sizes.iter().map(|own| (own - size).max(0.0)).sum::<f64>() / 2e5;
                assert!((law.tail(size).0 - (1.0 - share)).abs() < 1e-6, "{law:?}");
                assert!((law.tail(size).1 - excess).abs() < 0.01, "{law:?} at {share}");
            }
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
