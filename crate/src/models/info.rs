//! What a model says about itself. The page, the CLI and the studies know it only by this.

use serde::Serialize;

use super::Model;
use crate::fields::{Fault, Field, Record};
use crate::units::Unit;

/// Builds a model from values that are each in range, adding the faults that span fields.
pub(crate) type Check = fn(&Record, &mut Vec<Fault>) -> Box<dyn Model>;

#[derive(Debug)]
pub(crate) struct ModelInfo {
    pub name: &'static str,
    /// The question on its tab.
    pub question: &'static str,
    /// Its own fields. The rows of the last table are its subjects, which have colours.
    pub fields: &'static [Field],
    /// The most trusted first: the answer comes from the first that has results.
    pub methods: &'static [Method],
    /// The headline first: sweeps chart it, and simulations are judged on it.
    pub metrics: &'static [Metric],
    /// The sweeps that are charted without being asked for.
    pub curves: &'static [Curve],
    pub starters: &'static [Starter],
    pub explanation: Explanation,
    /// The scenario that its tab opens with, as JSON.
    pub example: &'static str,
    pub check: Check,
}

impl ModelInfo {
    pub(crate) fn method(&self, name: &str) -> Option<&'static Method> {
        self.methods.iter().find(|method| method.name == name)
    }

    pub(crate) fn metric(&self, name: &str) -> Option<&'static Metric> {
        self.metrics.iter().find(|metric| metric.name == name)
    }
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Method {
    pub name: &'static str,
    /// What it does, in a few words.
    pub label: &'static str,
    /// A simulation runs only when it is named.
    pub simulated: bool,
    /// The simulation that the page moves to when a scenario is too large for this method.
    pub fallback: Option<&'static str>,
}

impl Method {
    pub(crate) const FLOW_SIMULATION: Self =
        Self { simulated: true, ..Self::new("flow-simulation", "Simulated transfers") };
    pub(crate) const PACKET_SIMULATION: Self =
        Self { simulated: true, ..Self::new("packet-simulation", "Simulated packets") };

    /// An analytical method.
    pub(crate) const fn new(name: &'static str, label: &'static str) -> Self {
        Self { name, label, simulated: false, fallback: None }
    }
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Metric {
    pub name: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    /// Whether more is better, so that a new target is a lower bound.
    pub rising: bool,
}

impl Metric {
    pub(crate) const fn new(name: &'static str, label: &'static str, unit: Unit) -> Self {
        Self { name, label, unit, rising: matches!(unit, Unit::Rate) }
    }

    pub(crate) const fn rising(self) -> Self {
        Self { rising: true, ..self }
    }
}

/// A sweep that a model charts by itself.
#[derive(Debug)]
pub(crate) struct Curve {
    /// A JSON pointer, in which `*` stands for every row, or `load`.
    pub input: &'static str,
    /// It widens to take in the present setting.
    pub range: [f64; 2],
    pub log: bool,
    pub metrics: &'static [&'static str],
}

/// A starting point: a whole scenario, as JSON.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Starter {
    pub label: &'static str,
    pub json: &'static str,
}

/// “How this is computed”.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Explanation {
    pub summary: &'static str,
    pub formulas: &'static [Formula],
    pub assumptions: &'static [&'static str],
    /// Where the model is weak.
    pub weaknesses: &'static [&'static str],
    /// Authors and titles.
    pub papers: &'static [&'static str],
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Formula {
    pub caption: &'static str,
    pub tex: &'static str,
}
