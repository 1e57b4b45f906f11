//! Changes that would improve an answer.

use serde::{Deserialize, Serialize};

/// A change to the scenario, with what it would give. Solving the changed scenario gives that value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Remedy {
    /// What to do, in a few words.
    pub label: String,
    /// The model's headline metric after it, in the base unit.
    pub value: f64,
    /// What it gives, as it prints.
    pub text: String,
    /// What to write in the scenario: JSON pointers and values. A null removes its field.
    #[cfg_attr(test, ts(type = "[string, string | number | null][]"))]
    pub changes: Vec<(String, serde_json::Value)>,
    /// How to do it on real hosts.
    pub commands: Vec<Command>,
}

/// A command for a shell.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Command {
    /// Where to run it, such as “On the sender”.
    pub place: String,
    /// The command itself.
    pub text: String,
}

impl Command {
    pub(crate) fn new(place: &str, text: impl Into<String>) -> Self {
        Self { place: place.into(), text: text.into() }
    }
}
