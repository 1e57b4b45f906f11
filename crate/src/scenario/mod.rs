//! The scenario: one JSON document that the page, a link, the CLI and the APIs all take.

mod description;
mod fields;
mod inputs;
mod problem;
mod schema;

#[cfg_attr(not(any(test, feature = "wasm")), allow(unused_imports))]
pub(crate) use description::ModelDescription;
pub(crate) use fields::{STUDIES, all_fields};
pub(crate) use inputs::{Input, LOAD, with_changes};
pub(crate) use problem::{Effort, Problem};
pub use schema::schema;

use std::str::FromStr;

use serde::Serialize;
use serde_json::Value;

use crate::fields::{Fault, Refusal, nearest};
use crate::models::{self, MODELS, ModelInfo};

/// The newest version of the format, and the one that this release writes.
pub(crate) const VERSION: u64 = 1;
/// The largest scenario, as JSON text, in bytes.
pub const MAX_SCENARIO_BYTES: usize = 50_000_000;
/// The deepest nesting of lists and objects.
pub(crate) const MAX_NESTING: usize = 32;

/// A JSON document that names a model and a version that this release knows.
///
/// Its other fields are checked when it is solved, so a scenario with a mistake in it can still be
/// saved and shared.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Scenario(Value);

/// The names of the models.
pub fn model_names() -> Vec<&'static str> {
    MODELS.iter().map(|info| info.name).collect()
}

impl Scenario {
    /// Takes a JSON value as a scenario.
    ///
    /// # Errors
    ///
    /// If it is no object, is nested too deeply, names no known model, or is of a newer version.
    pub fn from_json(json: Value) -> Result<Self, Refusal> {
        if is_deeper(&json, MAX_NESTING) {
            return Err(too_deep().into());
        }
        model_of(&json)?;
        Ok(Self(json))
    }

    /// The scenario that a model's tab opens with, if there is such a model.
    pub fn example(model: &str) -> Option<Self> {
        models::find(model)?.example.parse().ok()
    }

    /// The document.
    pub fn json(&self) -> &Value {
        &self.0
    }

    /// The name of its model.
    pub fn model(&self) -> &str {
        self.0["model"].as_str().unwrap_or_default()
    }
}

impl FromStr for Scenario {
    type Err = Refusal;

    /// Reads JSON text.
    fn from_str(text: &str) -> Result<Self, Refusal> {
        if text.len() > MAX_SCENARIO_BYTES {
            return Err(too_large().into());
        }
        let json = serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
            let message = error.to_string();
            match message.starts_with("recursion limit") {
                true => too_deep(),
                false => Fault::new("", format!("This is not valid JSON: {message}")),
            }
        })?;
        Self::from_json(json)
    }
}

pub(crate) fn too_large() -> Fault {
    Fault::new(
        "",
        format!("The scenario is past the limit of {} MB", MAX_SCENARIO_BYTES / 1_000_000),
    )
}

fn too_deep() -> Fault {
    Fault::new("", format!("The scenario is nested past the limit of {MAX_NESTING} levels"))
}

fn is_deeper(json: &Value, levels: usize) -> bool {
    match json {
        Value::Array(_) | Value::Object(_) if levels == 0 => true,
        Value::Array(items) => items.iter().any(|item| is_deeper(item, levels - 1)),
        Value::Object(fields) => fields.values().any(|field| is_deeper(field, levels - 1)),
        _ => false,
    }
}

/// The model of a document whose version this release reads. No version means version 1.
pub(crate) fn model_of(json: &Value) -> Result<&'static ModelInfo, Fault> {
    if !json.is_object() {
        return Err(Fault::new(
            "",
            "A scenario is a JSON object, such as {\"model\": \"queue\", …}",
        ));
    }
    match json["version"].as_f64() {
        Some(version) if version > VERSION as f64 => {
            let message = format!(
                "This scenario is in format {version}, from a newer version of flowlab; \
                 this one reads format {VERSION}"
            );
            return Err(Fault::new("/version", message));
        }
        Some(1.0) => {}
        None if json["version"].is_null() => {}
        _ => {
            return Err(Fault::new(
                "/version",
                format!("The version must be the number {VERSION}"),
            ));
        }
    }
    let name = json["model"].as_str();
    name.and_then(models::find).ok_or_else(|| {
        let near = name.and_then(|name| nearest(name, model_names()));
        let hint = near.map(|near| format!("; did you mean “{near}”?")).unwrap_or_default();
        Fault::new("/model", format!("The model must be one of {}{hint}", model_names().join(", ")))
    })
}
