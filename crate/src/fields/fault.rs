//! What is wrong with a scenario, and where.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One thing wrong with a scenario.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[error("{path}{}{message}", if path.is_empty() { "" } else { ": " })]
#[non_exhaustive]
pub struct Fault {
    /// A JSON pointer to the field to change. It is empty for the scenario as a whole.
    pub path: String,
    /// What is wrong, and what would mend it.
    pub message: String,
    /// Whether every field is sound, and a link has more demand than capacity.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub overload: bool,
}

impl Fault {
    pub(crate) fn new(path: impl Into<String>, message: impl Into<String>) -> Self {
        Self { path: path.into(), message: message.into(), overload: false }
    }
}

/// Every fault of an input that was refused.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Refusal {
    /// At least one fault.
    pub errors: Vec<Fault>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.errors.iter().map(Fault::to_string).collect();
        out.write_str(&lines.join("\n"))
    }
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self { errors: vec![fault] }
    }
}

impl From<Vec<Fault>> for Refusal {
    fn from(errors: Vec<Fault>) -> Self {
        Self { errors }
    }
}
