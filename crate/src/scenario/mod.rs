//! The scenario: one JSON document that the page, a link, the CLI and the APIs all take.

mod common;
mod description;
mod inputs;
mod problem;
mod schema;
pub(crate) mod studies;

pub(crate) use common::{NOTES, PACKET, all_fields, draft, without_studies};
#[cfg_attr(not(any(test, feature = "wasm")), allow(unused_imports))]
pub(crate) use description::ModelDescription;
pub(crate) use inputs::{Input, LOAD, Reach, with_changes};
pub(crate) use problem::{Effort, Problem, check_fields};
pub use schema::schema;

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::fields::{Fault, Json, Refusal, suggestion};
use crate::framework::ModelInfo;
use crate::models::{self, MODELS};
use crate::report::{Fact, Row, sheet};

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
#[derive(Clone)]
pub struct Scenario(Arc<Document>);

/// A scenario that was read from text stays text until its JSON is asked for. Solving needs only
/// the text, which for a large network is a tenth of the size.
struct Document {
    model: &'static str,
    text: Option<Box<str>>,
    json: OnceLock<Value>,
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.json() == other.json()
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Scenario").field(self.json()).finish()
    }
}

impl Serialize for Scenario {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json().serialize(serializer)
    }
}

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
        let tree = Json::from(&json);
        let model = admit(&tree, tree.is_deeper(MAX_NESTING))?;
        Ok(Self(Arc::new(Document { model, text: None, json: json.into() })))
    }

    /// A scenario to start from, if there is such a model. It is the same in every release.
    pub fn example(model: &str) -> Option<Self> {
        models::find(model)?.example.parse().ok()
    }

    /// The document.
    pub fn json(&self) -> &Value {
        self.0.json.get_or_init(|| self.text_tree().to_value())
    }

    /// The name of its model.
    pub fn model(&self) -> &str {
        self.0.model
    }

    /// This scenario's results as CSV for people: a line for each subject and method, and a column
    /// for each metric, with its label and its unit.
    pub fn sheet(&self, rows: &[Row], facts: &[Fact]) -> String {
        let label = |name: &str| match models::find(self.model()).and_then(|info| info.metric(name))
        {
            Some(metric) => metric.label.into(),
            None => {
                let mut letters =
                    name.chars().map(|letter| if letter == '_' { ' ' } else { letter });
                letters
                    .next()
                    .map(|first| first.to_ascii_uppercase())
                    .into_iter()
                    .chain(letters)
                    .collect()
            }
        };
        sheet(rows, facts, &label)
    }

    fn text_tree(&self) -> Json<'_> {
        let read = self.0.text.as_deref().and_then(|text| Json::read(text, MAX_NESTING).ok());
        read.map_or(Json::Null, |(json, _)| json)
    }

    /// Checks every field, and then what spans fields.
    pub(crate) fn check(&self) -> Result<Problem, Vec<Fault>> {
        Problem::check_tree(self.0.json.get().map_or_else(|| self.text_tree(), Json::from))
    }
}

impl FromStr for Scenario {
    type Err = Refusal;

    /// Reads JSON text.
    fn from_str(text: &str) -> Result<Self, Refusal> {
        if text.len() > MAX_SCENARIO_BYTES {
            return Err(too_large().into());
        }
        let text = text.trim_start_matches('\u{feff}');
        let (top, depth) = Json::read(text, 1).map_err(|error| {
            let message = error.to_string();
            match message.starts_with("recursion limit") {
                true => too_deep(),
                false => Fault::new("", format!("This is not valid JSON: {message}")),
            }
        })?;
        let model = admit(&top, depth > MAX_NESTING)?;
        Ok(Self(Arc::new(Document { model, text: Some(text.into()), json: OnceLock::new() })))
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

/// The name of the model, if the document can be a scenario.
fn admit(json: &Json, is_too_deep: bool) -> Result<&'static str, Fault> {
    if is_too_deep { Err(too_deep()) } else { Ok(model_of(json)?.name) }
}

/// The model of a document whose version this release reads. No version means version 1.
pub(crate) fn model_of(json: &Json) -> Result<&'static ModelInfo, Fault> {
    if json.members().is_none() {
        return Err(Fault::new(
            "",
            "A scenario is a JSON object, such as {\"model\": \"queue\", …}",
        ));
    }
    match json.get(common::VERSION.key).number() {
        Some(version) if version > VERSION as f64 => {
            let message = format!(
                "This scenario is in format {version}, from a newer version of flowlab; \
                 this one reads format {VERSION}"
            );
            return Err(Fault::new("/version", message));
        }
        Some(1.0) => {}
        None if json.get(common::VERSION.key).is_null() => {}
        _ => {
            return Err(Fault::new(
                "/version",
                format!("The version must be the number {VERSION}"),
            ));
        }
    }
    let name = json.get(common::MODEL.key).text();
    name.and_then(models::find).ok_or_else(|| {
        let hint = name.map(|name| suggestion(name, model_names())).unwrap_or_default();
        Fault::new("/model", format!("The model must be one of {}{hint}", model_names().join(", ")))
    })
}
