//! The JSON Schema of a scenario, made from the field descriptions.

use serde_json::{Map, Value, json};

use super::problem::MAX_NAMED;
use super::{VERSION, all_fields, common};
use crate::fields::{Field, Holds, Kind, MAX_HOPS, MAX_NAME, MAX_TEXT, RESERVED};
use crate::framework::ModelInfo;
use crate::models::MODELS;

/// The JSON Schema (draft 2020-12) of a scenario.
///
/// It has every field's shape and range. What only solving checks is text with a unit, the names
/// that rows refer to or repeat, and whatever spans fields, such as a load.
pub fn schema() -> Value {
    let model = |info: &&ModelInfo| {
        let mut schema = object(&all_fields(info), info);
        schema["title"] = info.question.into();
        schema["properties"][common::MODEL.key] = json!({ "const": info.name });
        schema["properties"][common::VERSION.key] = json!({ "enum": [VERSION, null] });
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
        "type": ["object"],
        "properties": Value::Object(properties),
        "required": required,
        "additionalProperties": false,
    })
}

fn property(field: &Field, info: &ModelInfo) -> Value {
    let mut schema = match field.kind {
        Kind::Number(number) => json!({
            "type": [if number.whole { "integer" } else { "number" }, "string"],
            "minimum": if number.holds == Some(Holds::Buffer) { 0.0 } else { number.min },
            "maximum": number.max,
        }),
        Kind::Name => json!({
            "type": ["string"], "pattern": r"\S", "maxLength": MAX_NAME, "not": { "const": RESERVED },
        }),
        Kind::Text { .. } => json!({ "type": ["string"], "maxLength": MAX_TEXT }),
        Kind::Choice { options, open: true, .. } => {
            // Framing is the one choice that may be a number instead.
            let crate::fields::Number { min, max, .. } =
                crate::framework::inputs::framing::OVERHEAD;
            json!({ "type": ["string", "number"], "examples": options, "minimum": min, "maximum": max })
        }
        Kind::Choice { options, .. } => json!({ "enum": options }),
        Kind::Switch => json!({ "type": ["boolean"] }),
        Kind::Methods => {
            let names: Value = info.methods.iter().map(|method| method.name).collect();
            json!({ "type": ["array"], "items": { "enum": names }, "minItems": 1, "maxItems": MAX_NAMED })
        }
        Kind::Route => json!({
            "type": ["array"], "items": { "type": "string" }, "uniqueItems": true,
            "minItems": 1, "maxItems": MAX_HOPS,
        }),
        Kind::Table { columns, max_rows, .. } => json!({
            "type": ["array"], "items": object(columns, info),
            "minItems": u8::from(field.required), "maxItems": max_rows,
        }),
        Kind::Group { fields } => object(fields, info),
        Kind::Any if field.required => json!({ "not": { "type": "null" } }),
        Kind::Any => json!({}),
    };
    // Null is the same as leaving a field out.
    for (key, null) in [("type", "null".into()), ("enum", Value::Null)] {
        if let Some(Value::Array(allowed)) = schema.get_mut(key).filter(|_| !field.required) {
            allowed.push(null);
        }
    }
    schema["title"] = field.label.into();
    schema["description"] = field.help.into();
    schema
}
