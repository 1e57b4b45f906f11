//! Tries the capacities that a failure study finds for elastic flows.
//!
//! Room for every flow's present rate need not keep that rate: flows that share a widened link
//! split it by their connections and round trips, and those already on it take more.

use super::{Failures, Fate, headline, solve};
use crate::fields::LINKS;
use crate::framework::inputs::links::CAPACITY;
use crate::scenario::Problem;

/// A flow keeps its rate while it has this share of it.
const KEPT: f64 = 0.99;
/// A link is short of its need by more than the solver's tolerance.
pub(super) const SHORT: f64 = 1.001;

/// A need rounded up to three digits, and to above the traffic itself.
pub(super) fn rounded_up(needed: f64) -> f64 {
    let step = 10f64.powf(needed.log10().floor() - 2.0);
    crate::units::round_to_digits(needed + 0.501 * step, 3)
}

impl Failures {
    /// Whether, with each link at its need, every flow that has a route keeps its present rate in
    /// every failure, and gets no more than that with none, which would raise the needs again.
    pub(in crate::study) fn cure_holds(&self, problem: &Problem) -> bool {
        self.try_cure(problem).is_some()
    }

    fn try_cure(&self, problem: &Problem) -> Option<()> {
        let routed = problem.model.routed()?;
        let (method, before) = self.intact(problem, &routed).solved.as_ref()?;
        let left = |fates: &[Fate]| -> Vec<f64> {
            before.iter().zip(fates).filter(|it| *it.1 != Fate::CutOff).map(|it| *it.0).collect()
        };
        let mut needs = vec![0.0f64; self.edges.len()];
        for down in &self.outages {
            let fates = self.fates(routed.network, down);
            let changed = self.rerouted(problem, &routed, &fates);
            let loads = changed.model.routed()?.network.loads(&left(&fates));
            needs
                .iter_mut()
                .zip(loads)
                .for_each(|(need, load)| *need = need.max(load / self.max_load));
        }
        let widened = problem.with_record(problem.record.with_rows(LINKS, &mut |link, row| {
            let mut row = row.clone();
            if needs[link] > SHORT {
                row.set_number(&CAPACITY, rounded_up(needs[link] * self.edges[link].capacity.0));
            }
            Some(row)
        }));
        for down in &self.outages {
            let fates = self.fates(routed.network, down);
            let (changed, wanted) = (self.rerouted(&widened, &routed, &fates), left(&fates));
            if wanted.is_empty() {
                continue;
            }
            let after = headline(&changed, method, &solve(&changed, method)?);
            let most = if down.is_empty() { SHORT } else { f64::INFINITY };
            wanted
                .iter()
                .zip(after)
                .all(|(rate, after)| (KEPT * rate..=most * rate).contains(&after))
                .then_some(())?;
        }
        Some(())
    }
}
