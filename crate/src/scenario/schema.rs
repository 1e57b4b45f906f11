//! The JSON Schema of a scenario, made from the field descriptions.

use serde_json::{Map, Value, json};

use super::{VERSION, all_fields};
use crate::fields::{Field, Kind};
use crate::models::{MODELS, ModelInfo};

/// The JSON Schema (draft 2020-12) of a scenario.
///
/// It has every field's shape. Units, routes and loads are checked only by solving.
pub fn schema() -> Value {
    let model = |info: &&ModelInfo| {
        let mut schema = object(&all_fields(info), info);
        schema["title"] = info.question.into();
        schema["properties"]["model"] = json!({ "const": info.name });
        schema["properties"]["version"] = json!({ "const": VERSION });
        schema
    };
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "flowlab scenario",
        "oneOf": Value::Array(MODELS.iter().map(model).collect()),
    })
}

fn object(fields: &[Field], info: &ModelInfo) -> Value {
    let properties: Map<String, Value> =
        fields.iter().map(|field| (field.key.into(), property(field, info))).collect();
    let required: Value = fields.iter().filter(|f| f.required).map(|f| f.key).collect();
    json!({
        "type": "object",
        "properties": Value::Object(properties),
        "required": required,
        "additionalProperties": false,
    })
}

fn property(field: &Field, info: &ModelInfo) -> Value {
    let mut schema = match field.kind {
        Kind::Number(number) => json!({
            "type": [if number.whole { "integer" } else { "number" }, "string"],
            "minimum": number.min,
            "maximum": number.max,
        }),
        Kind::Name | Kind::Text { .. } => json!({ "type": "string" }),
        Kind::Choice { options } => json!({ "enum": options }),
        Kind::Methods => {
            let names: Value = info.methods.iter().map(|method| method.name).collect();
            json!({ "type": "array", "items": { "enum": names } })
        }
        Kind::Route => json!({ "type": "array", "items": { "type": "string" }, "minItems": 1 }),
        Kind::Table { columns, max_rows, .. } => {
            json!({ "type": "array", "items": object(columns, info), "maxItems": max_rows })
        }
        Kind::Group { fields } => object(fields, info),
        Kind::Any => json!({}),
    };
    schema["title"] = field.label.into();
    schema["description"] = field.help.into();
    schema
}
