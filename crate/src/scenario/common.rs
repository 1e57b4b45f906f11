//! The fields that every scenario has, whatever its model.

use serde_json::Value;

use super::studies::Studies;
use crate::fields::{Draft, Field, Handle, Kind, Layout, Number};
use crate::framework::ModelInfo;
pub(crate) use crate::framework::inputs::PACKET;
use crate::units::Unit;

pub(super) const VERSION: Field =
    Handle::any("version", "Version", "The version of the format.").or_null().field;
pub(super) const MODEL: Field = Handle::line("model", "Model", "The name of the model.").field;
const SCHEMA: Field =
    Handle::line("$schema", "Schema", "Where an editor finds the JSON Schema.").or_empty().field;

pub(super) const METHODS: Field = Field::new(
    "methods",
    "Methods",
    "Without a choice, those that suit the scenario.",
    Kind::Methods,
)
.advanced();

pub(super) const SEED: Handle<f64> = Handle::number(
    "seed",
    "Seed",
    "The same seed gives the same simulation.",
    Number::new(Unit::Count, [0.0, 100.0], 1.0).at_least(0.0).at_most(9e15).by_default(),
)
.advanced();

pub(crate) const TITLE: Field =
    Handle::line("title", "Title", "A name for the scenario.").or_empty().advanced().field;
pub(crate) const NOTES: Field =
    Handle::prose("notes", "Notes", "What the scenario shows.").advanced().field;

/// The start of a new scenario of this model.
pub(crate) fn draft(info: &ModelInfo, title: &str) -> Draft {
    Draft::default().with(&VERSION, super::VERSION).with(&MODEL, info.name).with(&TITLE, title)
}

/// The fields that the form shows after a model's own.
pub(super) const COMMON: &[Field] = &[
    TITLE,
    NOTES,
    Handle::prose("suggestion", "Something to try", "A hint for the reader.").advanced().field,
    METHODS,
    PACKET.field,
    SEED.field,
];

/// Every field that a scenario of this model may have.
pub(crate) fn all_fields(info: &ModelInfo) -> Vec<Field> {
    [&[SCHEMA, VERSION, MODEL], info.fields, COMMON, Studies::FIELDS].concat()
}

/// A scenario's model inputs alone.
pub(crate) fn without_studies(json: &Value) -> Value {
    let Some(fields) = json.as_object() else { return json.clone() };
    let is_study = |key: &str| Studies::FIELDS.iter().any(|study| study.key == key);
    let inputs = fields.iter().filter(|(key, _)| !is_study(key));
    Value::Object(inputs.map(|(key, value)| (key.clone(), value.clone())).collect())
}
