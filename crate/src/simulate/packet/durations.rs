//! Percentiles of the transfer times of a class, from a sample of bounded size.

use crate::math::batches::{Estimate, ratio_estimate};
use crate::math::order::order_of_numbers;

/// The most durations kept for a class, and for all classes; but each may keep the fewest.
const MOST_KEPT: usize = 1 << 16;
const MOST_KEPT_IN_ALL: usize = 1 << 20;
const FEWEST_KEPT: usize = 1 << 9;
/// A percentile needs at least this many durations above it.
const FEWEST_ABOVE: f64 = 2.0;

/// The duration of every `stride`-th transfer, in the order of completion.
#[derive(Clone, Debug)]
pub(super) struct Durations {
    kept: Vec<f64>,
    room: usize,
    stride: u64,
    seen: u64,
}

impl Durations {
    pub(super) fn new(classes: usize) -> Self {
        let room = (MOST_KEPT_IN_ALL / classes.max(1)).clamp(FEWEST_KEPT, MOST_KEPT) & !1;
        Self { kept: Vec::new(), room, stride: 1, seen: 0 }
    }

    pub(super) fn add(&mut self, duration: f64) {
        if self.seen.is_multiple_of(self.stride) {
            if self.kept.len() == self.room {
                self.kept = self.kept.iter().copied().step_by(2).collect();
                self.stride *= 2;
            }
            self.kept.push(duration);
        }
        self.seen += 1;
    }

    /// The quantiles at `shares`, over batches that end at these counts of `completed` transfers.
    ///
    /// The interval is Woodruff's: that of the share of durations below the quantile, by batch
    /// means, taken back through the sample's distribution.
    pub(super) fn quantiles<const N: usize>(
        &self,
        completed: &[u64],
        shares: [f64; N],
    ) -> [Option<Estimate>; N] {
        let between = |from: u64, to: u64| {
            &self.kept[from.div_ceil(self.stride) as usize..to.div_ceil(self.stride) as usize]
        };
        let all = between(completed[0], completed[completed.len() - 1]);
        let rising = order_of_numbers(all.len(), &|place| all[place]);
        let count = all.len() as f64;
        let quantile = |share: f64| all[rising[((share * count) as usize).min(all.len() - 1)]];
        shares.map(|share| {
            let mean = ((1.0 - share) * count >= FEWEST_ABOVE).then(|| quantile(share))?;
            let batch = |ends: &[u64]| {
                let batch = between(ends[0], ends[1]);
                (batch.iter().filter(|&&time| time <= mean).count() as f64, batch.len() as f64)
            };
            let spread = ratio_estimate(&completed.windows(2).map(batch).collect::<Vec<_>>())?.ci95;
            let ci95 = (quantile(share + spread) - quantile(share - spread)) / 2.0;
            Some(Estimate { mean, ci95 })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;

    #[test]
    fn the_intervals_cover_the_quantiles_of_an_exponential_law_in_bounded_memory() {
        let mut random = Random::new(3);
        let ends: Vec<u64> = (2..=20).map(|batch| 250 * batch).collect();
        let covers = |_: &u32| {
            let mut durations = Durations::new(10_000);
            (0..5_000).for_each(|_| durations.add(random.exponential()));
            assert!(durations.kept.len() <= FEWEST_KEPT);
            let [median, high] = durations.quantiles(&ends, [0.5, 0.95]).map(Option::unwrap);
            (median.mean - 2f64.ln()).abs() <= median.ci95
                && (high.mean - 20f64.ln()).abs() <= high.ci95
        };
        let covered = (0..200).filter(covers).count();
        assert!((165..200).contains(&covered), "{covered}");
    }

    #[test]
    fn a_few_transfers_give_a_median_and_no_tail() {
        let mut durations = Durations::new(1);
        (0..12).for_each(|n| durations.add(f64::from(n)));
        let [median, high] = durations.quantiles(&[0, 4, 8, 12], [0.5, 0.95]);
        assert_eq!((median.map(|median| median.mean), high), (Some(6.0), None));
    }
}
