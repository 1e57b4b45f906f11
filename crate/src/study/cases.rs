//! Variations of a scenario: the curves of a family, the pins, and a paper's settings.

use std::cell::OnceCell;

use serde_json::Value;

use crate::fields::{Fault, Place};
use crate::scenario::studies::{PinFields, SCENARIO, WITH};
use crate::scenario::{Problem, Scenario, with_changes, without_studies};

/// A scenario without its studies, checked.
pub(super) struct Case {
    pub label: String,
    pub problem: Problem,
    json: OnceCell<Value>,
    /// What `json` is made from, once a study varies it.
    source: Option<Scenario>,
}

impl Case {
    pub(super) fn present(scenario: &Scenario) -> Result<Self, Vec<Fault>> {
        let (problem, source) = (scenario.check()?, Some(scenario.clone()));
        Ok(Self { label: String::new(), problem, json: OnceCell::new(), source })
    }

    pub(super) fn json(&self) -> &Value {
        self.json.get_or_init(|| {
            self.source.as_ref().map_or(Value::Null, |own| without_studies(own.json()))
        })
    }

    /// This case with some values changed. `path` is the field to blame if they do not fit.
    pub(super) fn varied(
        &self,
        label: String,
        changes: &[(String, Value)],
        path: &str,
    ) -> Result<Self, Fault> {
        let json = with_changes(self.json(), changes).map_err(|pointer| {
            Fault::new(path, format!("The scenario has nothing at “{pointer}”"))
        })?;
        if json["model"] != self.problem.info.name {
            return Err(Fault::new(path, "A case cannot change the model"));
        }
        let problem =
            Problem::check(&json).map_err(|faults| Fault::new(path, faults[0].to_string()))?;
        Ok(Self { label, problem, json: json.into(), source: None })
    }

    /// The case that a row with `label` and `with` describes.
    pub(super) fn described(&self, at: &Place, label: String, with: &Value) -> Result<Self, Fault> {
        let changes: Vec<(String, Value)> = match with {
            Value::Null => Vec::new(),
            Value::Object(changes) => changes.iter().map(|(k, v)| (k.clone(), v.clone())).collect(),
            _ => return Err(at.fault(&WITH, "Changes are an object of JSON pointers and values")),
        };
        self.varied(label, &changes, &at.path_of(&WITH))
    }

    /// The pin that a row of `pins` describes.
    pub(super) fn pinned(&self, row: &PinFields, nth: usize) -> Result<Self, Vec<Fault>> {
        let json = without_studies(&row.scenario);
        if json["model"] != self.problem.info.name {
            return Err(vec![
                row.at.fault(&SCENARIO, "A pin must be a scenario of the same model"),
            ]);
        }
        let within =
            |fault: Fault| Fault::new(row.at.path_of(&SCENARIO) + &fault.path, fault.message);
        let problem = Problem::check_stable(&json)
            .map_err(|f| f.into_iter().map(within).collect::<Vec<_>>())?;
        let label = row.label.clone().unwrap_or_else(|| format!("Pin {}", nth + 1));
        Ok(Self { label, problem, json: json.into(), source: None })
    }

    /// This case with one input set, or why that cannot be solved.
    pub(super) fn at(&self, input: &str, value: f64) -> Result<Problem, Gap> {
        let input = self.problem.input(input).map_err(Gap::Refused)?;
        let json = with_changes(self.json(), &self.problem.changes(&input, value))
            .map_err(Gap::Refused)?;
        let problem = Problem::check(&json).map_err(|mut f| Gap::Refused(f.remove(0).message))?;
        let worst = problem.model.overloads().into_iter().next();
        worst.map_or(Ok(problem), |fault| Err(Gap::Overloaded(fault)))
    }
}

/// Why a value of an input has no result.
pub(super) enum Gap {
    /// The worst overload.
    Overloaded(Fault),
    Refused(String),
}
