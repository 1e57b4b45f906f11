//! Solves a lattice chain for a model, and says how it was truncated.

use crate::framework::{Code, Measure, Run, Unsolved};
use crate::math::lattice::{Chain, Failure, MAX_DIMENSIONS, MAX_STATES, Rule, Stationary};
use crate::report::SYSTEM;
use crate::units::{Unit, format};

/// The metrics that [`write_truncation`] writes, for the models that call it.
pub(crate) const EDGE_MASS: Measure<f64> =
    Measure::new("edge_mass", "Mass at the chain's edge", Unit::Ratio).unjudged();
pub(crate) const STATES: Measure<f64> =
    Measure::new("states", "States of the chain", Unit::Count).unjudged();

pub(crate) fn solve(run: &mut Run, chain: &Chain, rule: Rule) -> Result<Stationary, Unsolved> {
    chain.solve(rule, &mut |share| run.progress(share)).map_err(|failure| match failure {
        Failure::TooLarge => Unsolved::TooLarge(format!(
            "its Markov chain needs more than {MAX_DIMENSIONS} dimensions or {} states",
            format(MAX_STATES as f64, Unit::Count)
        )),
        Failure::NotConverged => Unsolved::NotConverged("its Markov chain did not converge".into()),
        Failure::NoRates => Unsolved::NotConverged("the rates of a state were not found".into()),
    })
}

/// Writes the size of the chain and the mass at its edge, with a warning if that is not negligible.
pub(crate) fn write_truncation(run: &mut Run, law: &Stationary) {
    run.row(SYSTEM, &STATES, law.states() as f64);
    run.row(SYSTEM, &EDGE_MASS, law.edge_mass);
    if law.is_cut_short() {
        let message = format!(
            "The Markov chain of {} stops at its limit of states with a mass of {} at its edge, so \
             its counts and times are slightly low.",
            run.method.name,
            format(law.edge_mass, Unit::Ratio)
        );
        run.warn(Code::Truncated, message);
    }
}
