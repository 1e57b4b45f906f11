//! What solving gives: numbers first, then the words and pictures made from them.

pub(crate) mod animation;
mod chart;
pub mod csv;
mod diagram;
mod failures;
mod provider;
mod remedy;
mod sheet;
mod solution;
mod study;

pub use chart::{
    Axis, Chart, Heat, Lit, Marker, MarkerKind, Phase, Ribbon, Style, Timeline, Trace,
};
pub use diagram::{Diagram, DiagramLink, DiagramRoute};
pub use failures::{Change, Failure, FailureStudy, LinkLoad, LinkNeed, Overload};
pub use provider::{Branch, LinkPlan, Price, Spending, Upgrade, UpgradePlan};
pub use remedy::{Command, Fix, FixLine, Remedy};
pub(crate) use sheet::sheet;
pub use solution::{Fact, Row, Series, Warning};
pub(crate) use solution::{Grid, Solution};
pub use study::{Agreement, Comparison, ComparisonKind, Difference, Study, TargetAnswer};

use serde::Serialize;

use crate::fields::Fault;
use crate::units::{Unit, format_parts};

/// The subject of a number that belongs to the scenario as a whole.
pub(crate) const SYSTEM: &str = crate::fields::RESERVED;

/// The results of one scenario.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Report {
    /// The result in plain words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
    /// One number each. None is NaN or infinite.
    pub rows: Vec<Row>,
    /// Distributions, time series and sweeps.
    pub series: Vec<Series>,
    /// Where a number is approximate, left out, or outside its model's range.
    pub warnings: Vec<Warning>,
    /// Results that are words, such as what limits a flow.
    pub facts: Vec<Fact>,
    /// Changes that would improve the answer, the best first.
    #[serde(skip_serializing_if = "crate::lean::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<Remedy>>", optional))]
    pub remedies: Vec<Remedy>,
    /// The answer to the scenario's `target`.
    #[serde(skip_serializing_if = "crate::lean::is_absent")]
    pub target: Option<TargetAnswer>,
    /// The answer to the scenario's `fix`.
    #[serde(skip_serializing_if = "crate::lean::is_absent")]
    pub fix: Option<Fix>,
    /// The answer to the scenario's `failures`.
    #[serde(skip_serializing_if = "crate::lean::is_absent")]
    pub failures: Option<FailureStudy>,
    /// The answer to the scenario's `upgrades`.
    #[serde(skip_serializing_if = "crate::lean::is_absent")]
    pub upgrades: Option<UpgradePlan>,
    /// Pinned and published numbers, beside the present ones.
    pub comparisons: Vec<Comparison>,
    /// How far the model is from the simulation, if both ran.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<String>,
    /// The same in brief.
    #[serde(skip_serializing_if = "crate::lean::is_absent")]
    pub agreement: Option<Agreement>,
    /// The charts, if they were asked for.
    pub charts: Vec<Chart>,
    /// The network as a picture, if charts were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diagram: Option<Diagram>,
    /// A tree of links, if charts were asked for.
    #[serde(skip_serializing_if = "crate::lean::is_absent")]
    pub tree: Option<Vec<Branch>>,
    /// The moments or steps through which the charts can be played.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timeline: Option<Timeline>,
    /// Faults that only solving found. Only a report that is still being assembled has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(not(any(test, feature = "wasm")), allow(dead_code))]
    pub(crate) faults: Option<Vec<Fault>>,
    /// The share of the work that is done, while some remains.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) progress: Option<f64>,
}

impl Report {
    /// The value of one row.
    pub fn value(&self, method: &str, subject: &str, metric: &str) -> Option<f64> {
        self.rows.iter().find(|row| row.is(method, subject, metric)).map(|row| row.value)
    }
}

/// One plain sentence and a few large figures.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Answer {
    /// The sentence.
    pub sentence: String,
    /// The method that the sentence and the figures come from. It is empty if none could answer.
    pub method: String,
    /// Three or four figures.
    pub figures: Vec<Figure>,
    /// If no method could answer, those to run instead, the likeliest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<String>>", optional))]
    pub instead: Vec<String>,
}

/// A headline number.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Figure {
    /// What it is.
    pub label: String,
    /// Its value in the base unit.
    pub value: f64,
    /// The base unit.
    pub unit: Unit,
    /// The value as it prints.
    pub text: String,
    /// The part of `text` that is its unit, with any space before it.
    pub suffix: String,
}

impl Figure {
    pub(crate) fn new(label: impl Into<String>, value: f64, unit: Unit) -> Self {
        let (number, suffix) = format_parts(value, unit);
        Self { label: label.into(), value, unit, text: number + &suffix, suffix }
    }
}
