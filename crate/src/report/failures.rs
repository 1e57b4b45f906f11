//! The results of a failure study.

use serde::{Deserialize, Serialize};

use crate::units::Unit;

/// What happens when each link fails in turn.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FailureStudy {
    /// The result in words.
    pub sentence: String,
    /// What the study assumes.
    pub note: String,
    /// The name of the metric in each failure's `worst`.
    pub metric: String,
    /// Its base unit.
    pub unit: Unit,
    /// The failures, worst first.
    pub failures: Vec<Failure>,
    /// Each link, the one furthest short of its need first. It is empty until all are solved.
    pub needs: Vec<LinkNeed>,
    /// What to write in the scenario to give every link its need: JSON pointers and values.
    #[cfg_attr(test, ts(type = "[string, string | number][]"))]
    pub changes: Vec<(String, serde_json::Value)>,
}

/// The failure of one link, in both directions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Failure {
    /// The nodes that it joined.
    pub name: String,
    /// The links that fail.
    pub links: Vec<String>,
    /// How many rows take a detour.
    pub rerouted: usize,
    /// The rows that have no route left.
    pub cut_off: Vec<String>,
    /// The links whose traffic is then at or above their capacity, the worst first.
    pub overloaded: Vec<Overload>,
    /// The row that fares worst by the headline metric. There is none while a link is overloaded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub worst: Option<Change>,
    /// The links whose load changes.
    pub loads: Vec<LinkLoad>,
}

/// A link that cannot carry its traffic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Overload {
    /// Its name.
    pub link: String,
    /// Its traffic over its capacity.
    pub load: f64,
}

/// One row's value of a metric, before a failure and after.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Change {
    /// The row's name.
    pub subject: String,
    /// With every link up.
    pub before: f64,
    /// In the failure.
    pub after: f64,
}

/// What one link carries in a failure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LinkLoad {
    /// Its place in the table of links.
    pub link: usize,
    /// The share of its capacity in use.
    pub load: f64,
    /// What it would carry, in bit/s, if every row kept its rate.
    pub traffic: f64,
}

/// The capacity with which a link survives any one failure.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LinkNeed {
    /// Its name.
    pub link: String,
    /// Its present capacity, in bit/s.
    pub capacity: f64,
    /// The most that it is asked to carry.
    pub traffic: f64,
    /// That over the study's highest load.
    pub needed: f64,
    /// The failure that asks most of it. It is empty if none adds to its traffic.
    pub failure: String,
}
