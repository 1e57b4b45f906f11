//! What a model says about itself. The page, the CLI and the studies know it only by this.

use serde::Serialize;

use super::{AnyModel, Method, Metric};
use crate::fields::{Fault, Field, Record};
use crate::units::Bytes;

#[derive(Debug)]
pub(crate) struct ModelInfo {
    pub name: &'static str,
    /// The question on its tab.
    pub question: &'static str,
    /// Its own fields.
    pub fields: &'static [Field],
    pub methods: &'static [Method],
    pub metrics: &'static [Metric],
    /// The metric that answers the question, on which a simulation's precision is judged.
    pub headline: &'static Metric,
    /// The sweep that is charted without being asked for.
    pub curve: Option<Curve>,
    pub starters: &'static [Starter],
    pub presets: &'static [Presets],
    pub explanation: Explanation,
    /// What `example` gives, as JSON. Programs rely on it, so it never changes.
    pub example: &'static str,
    /// [`check`](super::check) for the model's type.
    pub check: fn(&Record, Bytes, &mut Vec<Fault>) -> Box<dyn AnyModel>,
}

impl ModelInfo {
    pub(crate) fn method(&self, name: &str) -> Option<&'static Method> {
        self.methods.iter().find(|method| method.name == name)
    }

    pub(crate) fn metric(&self, name: &str) -> Option<&'static Metric> {
        self.metrics.iter().find(|metric| metric.name == name)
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
    pub metrics: &'static [&'static Metric],
}

/// A starting point: a whole scenario, as JSON.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Starter {
    pub label: &'static str,
    pub json: &'static str,
}

/// Typical settings of a few fields, to choose among.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Presets {
    pub label: &'static str,
    pub help: &'static str,
    /// With the key of a table, each option is instead a row of it, to put in or take out.
    pub table: Option<&'static str>,
    pub options: &'static [Preset],
}

/// The fields that a choice sets, as a JSON object. A null removes its field.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Preset {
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

impl Explanation {
    /// The build takes the explanations from the full module, so the lean one has them empty.
    pub(crate) const fn unless_lean(self) -> Self {
        let empty =
            Self { summary: "", formulas: &[], assumptions: &[], weaknesses: &[], papers: &[] };
        if crate::lean::LEAN { empty } else { self }
    }
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Formula {
    pub caption: &'static str,
    pub tex: &'static str,
}
