//! The browser adapter: plain values in, plain values out.

mod draw;
#[cfg(not(feature = "wasm-lean"))]
mod exports;
mod import;
#[cfg(not(feature = "wasm-lean"))]
mod measurement;
mod quantities;
mod session;
mod tape;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::fields::{Fault, Refusal};

use crate::link::MAX_UNPACKED_BYTES;
use crate::scenario::{MAX_NESTING, MAX_SCENARIO_BYTES, ModelDescription, Problem, Scenario};
use tape::to_js;

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, JsValue> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

/// The value, or `{errors}`.
fn or_errors<T: Serialize>(result: Result<T, Refusal>) -> JsValue {
    result.map_or_else(|refusal| to_js(&refusal), |value| to_js(&value))
}

/// Reads a scenario from an object or from JSON text. Going through text applies the limits on
/// size and nesting, and refuses an object that contains itself.
fn scenario_of(value: &JsValue) -> Result<Scenario, Refusal> {
    let text = value.as_string().or_else(|| js_sys::JSON::stringify(value).ok()?.as_string());
    text.ok_or_else(|| Fault::new("", "A scenario is a JSON object"))?.parse()
}

#[derive(Serialize)]
struct Opened {
    scenario: Scenario,
}

#[derive(Serialize)]
struct Limits {
    scenario_bytes: usize,
    link_bytes: usize,
    nesting: usize,
}

/// Every model's description, in the order of the tabs.
#[wasm_bindgen(unchecked_return_type = "T.ModelInfo[]")]
pub fn models() -> JsValue {
    to_js(&ModelDescription::all())
}

/// The scenario that a model's tab opens with, or null.
#[wasm_bindgen(unchecked_return_type = "JsonObject")]
pub fn example(model: &str) -> JsValue {
    to_js(&Scenario::example(model))
}

/// The JSON Schema of a scenario. Only the build asks for it, so a first visit does without it.
#[cfg(not(feature = "wasm-lean"))]
#[wasm_bindgen(unchecked_return_type = "JsonObject")]
pub fn schema() -> JsValue {
    to_js(&crate::schema())
}

/// The limits that hold before a scenario is read.
#[wasm_bindgen(
    unchecked_return_type = "{ scenario_bytes: number; link_bytes: number; nesting: number }"
)]
pub fn limits() -> JsValue {
    to_js(&Limits {
        scenario_bytes: MAX_SCENARIO_BYTES,
        link_bytes: MAX_UNPACKED_BYTES,
        nesting: MAX_NESTING,
    })
}

/// Reads JSON text: `{scenario}` or `{errors}`.
#[wasm_bindgen(js_name = parseScenario, unchecked_return_type = "Opened")]
pub fn parse_scenario(text: &str) -> JsValue {
    or_errors(text.parse().map(|scenario| Opened { scenario }))
}

/// Reads a URL or a fragment: `{scenario}` or `{errors}`.
#[wasm_bindgen(js_name = decodeLink, unchecked_return_type = "Opened")]
pub fn decode_link(link: &str) -> JsValue {
    or_errors(Scenario::from_link(link).map(|scenario| Opened { scenario }))
}

/// The fragment for a scenario, without the `#`. Throws if it names no model.
#[wasm_bindgen(js_name = encodeLink)]
pub fn encode_link(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
) -> Result<String, JsError> {
    Ok(scenario_of(scenario)?.to_link())
}

fn problem_of(scenario: &JsValue) -> Option<Problem> {
    Problem::check(&crate::scenario::without_studies(scenario_of(scenario).ok()?.json())).ok()
}

/// A scenario's numeric inputs. There are none while a field of the model is at fault.
#[wasm_bindgen(unchecked_return_type = "T.Input[]")]
pub fn inputs(#[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue) -> JsValue {
    to_js(&problem_of(scenario).map(|problem| problem.inputs()).unwrap_or_default())
}

/// Each method, the most trusted first, and whether it runs unasked. None while a field is at fault.
#[wasm_bindgen(unchecked_return_type = "[name: string, usual: boolean][]")]
pub fn standings(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
) -> JsValue {
    to_js(&problem_of(scenario).map(|problem| problem.standings()).unwrap_or_default())
}

/// A `target` to start from, or null while a field of the model is at fault. The lean module has
/// one only for the models that it solves.
#[wasm_bindgen(js_name = suggestedTarget, unchecked_return_type = "JsonObject | null")]
pub fn suggested_target(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
) -> JsValue {
    to_js(&scenario_of(scenario).ok().and_then(|it| it.suggested_target()))
}

/// The JSON pointers and values that give one of those inputs a value. None if there is no such.
#[wasm_bindgen(js_name = inputChanges, unchecked_return_type = "[string, string | number][]")]
pub fn input_changes(
    #[wasm_bindgen(unchecked_param_type = "JsonObject")] scenario: &JsValue,
    input: &str,
    value: f64,
) -> JsValue {
    let changes = |problem: Problem| Some(problem.changes(&problem.input(input).ok()?, value));
    to_js(&problem_of(scenario).and_then(changes).unwrap_or_default())
}
