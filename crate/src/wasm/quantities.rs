//! Quantities for the form.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{from_js, to_js};
use crate::units::{self, DEFAULT_PACKET_SIZE, Reading, Unit, round_to_digits};

#[derive(Serialize)]
struct Misread {
    error: String,
}

/// Reads a number in the base unit, or text: a reading or `{error}`.
///
/// A bare number in text takes the unit `shown`. `packet_size` is in bytes.
#[wasm_bindgen(js_name = readQuantity, unchecked_return_type = "T.Reading | { error: string }")]
pub fn read_quantity(
    #[wasm_bindgen(unchecked_param_type = "string | number")] input: &JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.Unit")] unit: JsValue,
    shown: Option<String>,
    packet_size: Option<f64>,
) -> Result<JsValue, JsValue> {
    let unit: Unit = from_js(unit)?;
    if let Some(value) = input.as_f64().filter(|value| value.is_finite()) {
        return Ok(to_js(&Reading::of(value, unit)));
    }
    let packet_size = packet_size.filter(|&size| size > 0.0).unwrap_or(DEFAULT_PACKET_SIZE);
    let text = input.as_string().unwrap_or_default();
    Ok(match Reading::parse(&text, unit, shown.as_deref(), packet_size) {
        Ok(reading) => to_js(&reading),
        Err(error) => to_js(&Misread { error: error.to_string() }),
    })
}

/// The reading of a value rounded to three digits, for a slider.
#[wasm_bindgen(js_name = roundQuantity, unchecked_return_type = "T.Reading")]
pub fn round_quantity(
    value: f64,
    #[wasm_bindgen(unchecked_param_type = "T.Unit")] unit: JsValue,
) -> Result<JsValue, JsValue> {
    Ok(to_js(&Reading::of(round_to_digits(value, 3), from_js(unit)?)))
}

/// A value to three digits, with its unit.
#[wasm_bindgen(js_name = formatValue)]
pub fn format_value(
    value: f64,
    #[wasm_bindgen(unchecked_param_type = "T.Unit")] unit: JsValue,
) -> Result<String, JsValue> {
    Ok(units::format(value, from_js(unit)?))
}

/// The items of a typed list of quantities.
#[wasm_bindgen(js_name = splitList, unchecked_return_type = "string[]")]
pub fn split_list(text: &str) -> JsValue {
    to_js(&crate::units::split_list(text))
}
