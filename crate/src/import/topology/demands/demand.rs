//! One demand, whatever file it came from.

use serde_json::{Map, Value};

use crate::fields::{Fault, quoted};

pub(in crate::import::topology) struct Demand {
    pub from: usize,
    pub to: usize,
    /// In bit/s, if the demand has a volume.
    pub traffic: Option<f64>,
    /// The other fields of its row that a spreadsheet gave.
    pub fields: Map<String, Value>,
}

/// Where a fault points when only the unit of the file's rates is missing.
pub(in crate::import::topology) const UNIT: &str = "/unit";

pub(super) fn no_unit(example: &str) -> Fault {
    Fault::new(
        UNIT,
        format!("The file gives no unit for its demands, such as {}; give one", quoted(example)),
    )
}
