//! The target that a user starts from.

use serde_json::{Map, Value};

use crate::fields::Choice;
use crate::model::Goal;
use crate::scenario::studies::{AT_LEAST, AT_MOST, FIND, Find, INPUT, METRIC, SUBJECT};
use crate::scenario::{Problem, Scenario};
use crate::units::{Reading, round_to_digits};

impl Scenario {
    /// A `target` that asks a question worth asking of this scenario, overloaded or not.
    ///
    /// None while a field of the model is at fault.
    pub fn suggested_target(&self) -> Option<Value> {
        let problem = Problem::check(&crate::scenario::without_studies(self.json())).ok()?;
        let Goal { input, harms, metric, subject, bound } = problem.model.goal();
        let find = if harms { Find::Most } else { Find::Least };
        let side = if metric.rising { AT_LEAST.key } else { AT_MOST.key };
        let bound = Reading::of(round_to_digits(bound, 2), metric.unit).stored;
        let mut target = Map::new();
        target.insert(INPUT.key.into(), input.into());
        target.insert(METRIC.key.into(), metric.name.into());
        target.extend(subject.map(|name| (SUBJECT.key.into(), name.into())));
        target.insert(side.into(), bound);
        target.insert(FIND.key.into(), find.name().into());
        Some(target.into())
    }
}
