//! Variations of a scenario: the curves of a family, the pins, and a paper's settings.

use serde_json::Value;

use crate::fields::{Fault, Record};
use crate::scenario::{Problem, STUDIES, with_changes};

/// A scenario without its studies, checked.
pub(super) struct Case {
    pub label: String,
    pub json: Value,
    pub problem: Problem,
}

/// A scenario's model inputs alone.
pub(crate) fn without_studies(json: &Value) -> Value {
    let Some(fields) = json.as_object() else { return json.clone() };
    let inputs = fields.iter().filter(|(key, _)| STUDIES.iter().all(|study| study.key != *key));
    Value::Object(inputs.map(|(key, value)| (key.clone(), value.clone())).collect())
}

/// The JSON at one of a checked object's fields, or null.
pub(super) fn raw<'a>(json: &'a Value, record: &Record, key: &str) -> &'a Value {
    json.pointer(&record.path_of(key)).unwrap_or(&Value::Null)
}

impl Case {
    /// This case with some values changed. `path` is the field to blame if they do not fit.
    pub(super) fn varied(
        &self,
        label: String,
        changes: &[(String, Value)],
        path: &str,
    ) -> Result<Self, Fault> {
        let json = with_changes(&self.json, changes).map_err(|pointer| {
            Fault::new(path, format!("The scenario has nothing at “{pointer}”"))
        })?;
        if json["model"] != self.json["model"] {
            return Err(Fault::new(path, "A case cannot change the model"));
        }
        let problem =
            Problem::check(&json).map_err(|faults| Fault::new(path, faults[0].to_string()))?;
        Ok(Self { label, json, problem })
    }

    /// The case that a row with `label` and `with` describes.
    pub(super) fn described(&self, scenario: &Value, row: &Record) -> Result<Self, Fault> {
        let changes: Vec<(String, Value)> = match raw(scenario, row, "with") {
            Value::Null => Vec::new(),
            Value::Object(changes) => changes.iter().map(|(k, v)| (k.clone(), v.clone())).collect(),
            _ => return Err(row.fault("with", "Changes are an object of JSON pointers and values")),
        };
        self.varied(row.text("label").into(), &changes, &row.path_of("with"))
    }

    /// The pin that a row of `pins` describes.
    pub(super) fn pinned(
        &self,
        scenario: &Value,
        row: &Record,
        nth: usize,
    ) -> Result<Self, Vec<Fault>> {
        let json = without_studies(raw(scenario, row, "scenario"));
        if json["model"] != self.json["model"] {
            return Err(vec![row.fault("scenario", "A pin must be a scenario of the same model")]);
        }
        let within =
            |fault: Fault| Fault::new(row.path_of("scenario") + &fault.path, fault.message);
        let problem = Problem::check_stable(&json)
            .map_err(|f| f.into_iter().map(within).collect::<Vec<_>>())?;
        let label = match row.text("label") {
            "" => format!("Pin {}", nth + 1),
            label => label.into(),
        };
        Ok(Self { label, json, problem })
    }

    /// This case with one input set, or why that cannot be solved.
    pub(super) fn at(&self, input: &str, value: f64) -> Result<Problem, Gap> {
        let input = self.problem.input(input).map_err(Gap::Refused)?;
        let json =
            with_changes(&self.json, &self.problem.changes(&input, value)).map_err(Gap::Refused)?;
        let problem = Problem::check(&json).map_err(|mut f| Gap::Refused(f.remove(0).message))?;
        if problem.model.overloads().is_empty() { Ok(problem) } else { Err(Gap::Overloaded) }
    }
}

/// Why a value of an input has no result.
pub(super) enum Gap {
    Overloaded,
    Refused(String),
}
