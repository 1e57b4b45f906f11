//! Reads the quantities that the user gives an import, for what its files leave open.

use serde_json::Value;

use super::carriers;
use crate::fields::{Fault, Invalid, Number, quantity};
use crate::units::{Bytes, DEFAULT_PACKET_SIZE, Unit, display_scale};

/// A bare rate or size below this was surely meant in a larger unit.
const LEAST_BARE: f64 = 1e6;

/// The value of the option at `path`, if it is not empty.
pub(super) fn given(
    text: &Option<String>,
    path: &str,
    label: &str,
    unit: Unit,
) -> Result<Option<f64>, Fault> {
    let Some(text) = text.as_deref().map(str::trim).filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let refuse = |why: Invalid| Fault::new(path, why.of(label));
    if text.parse::<f64>().is_ok_and(|bare| bare < LEAST_BARE) {
        let usual = display_scale(if unit == Unit::Time { 0.01 } else { LEAST_BARE }, unit).1;
        return Err(refuse(Invalid::Clause(format!("give its unit, as in {text} {usual}"))));
    }
    let value = Number::new(unit, [1.0, 1e15], 1.0).read(&text.into(), DEFAULT_PACKET_SIZE);
    let named = || carriers::speed(text).filter(|_| unit == Unit::Rate);
    value.or_else(|why| named().ok_or_else(|| refuse(why))).map(Some)
}

/// The rate that a cell was read as, in bit/s.
pub(super) fn rate_in(value: &Value) -> Option<f64> {
    quantity(&value.into(), Unit::Rate, Bytes(DEFAULT_PACKET_SIZE)).ok()
}
