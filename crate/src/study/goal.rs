//! The target that a user starts from.

use serde_json::Value;

use crate::fields::{Choice, Draft};
use crate::framework::Goal;
use crate::scenario::studies::{AT_LEAST, AT_MOST, FIND, Find, INPUT, METRIC, SUBJECT};
use crate::scenario::{LOAD, Problem, Scenario, with_changes, without_studies};
use crate::units::{Reading, round_to_digits};

/// The load at which a scenario with several overloads is asked what is worth aiming for.
const EASED_LOAD: f64 = 0.5;

impl Scenario {
    /// A `target` that asks a question worth asking of this scenario, overloaded or not.
    ///
    /// None while a field of the model is at fault.
    pub fn suggested_target(&self) -> Option<Value> {
        let Goal { input, harms, metric, subject, bound } = goal(&without_studies(self.json()))?;
        let find = if harms { Find::Most } else { Find::Least };
        let side = if metric.rising { AT_LEAST } else { AT_MOST };
        let target = Draft::default()
            .with(&INPUT, input)
            .with(&METRIC, metric.name)
            .with_some(&SUBJECT, subject)
            .with(&side, Reading::of(round_to_digits(bound, 2), metric.unit).stored);
        Some(target.with(&FIND, find.name()).into())
    }
}

/// No one capacity mends several overloads, so then it asks how much of the demand would fit.
fn goal(json: &Value) -> Option<Goal> {
    let problem = Problem::check(json).ok()?;
    let goal = problem.model.goal().ok()?;
    if problem.model.overloads().iter().all(|fault| fault.path == goal.input) {
        return Some(goal);
    }
    let Ok(load) = problem.input(LOAD) else {
        // Elastic flows give way, so it is background traffic that overloads the links.
        let columns = problem.inputs().into_iter().filter(|input| input.range.demand);
        let input = columns.map(|input| input.path).next()?;
        return Some(Goal { input, harms: true, bound: goal.bound / 2.0, ..goal });
    };
    let eased = with_changes(json, &problem.changes(&load, EASED_LOAD)).ok()?;
    let goal = Problem::check(&eased).ok()?.model.goal().ok()?;
    Some(Goal { input: LOAD.into(), harms: true, ..goal })
}
