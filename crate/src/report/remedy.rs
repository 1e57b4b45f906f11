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

/// The answer to a scenario's `fix`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Fix {
    /// The result in words.
    pub sentence: String,
    /// Whether the goal is met, as things are or by the remedy.
    pub met: bool,
    /// The shapers to set, unless none is needed. Its value is the call's latency.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remedy: Option<Remedy>,
    /// The main figures, before the remedy and after.
    pub lines: Vec<FixLine>,
}

/// One figure, before a remedy and after.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FixLine {
    /// Whose figure it is.
    pub subject: String,
    /// The name of its metric.
    pub metric: String,
    /// Its base unit.
    pub unit: crate::units::Unit,
    /// As the scenario stands.
    pub before: f64,
    /// With the remedy.
    pub after: f64,
}
