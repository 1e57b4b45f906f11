//! The numbers that methods produce.

use serde::{Deserialize, Serialize};

use super::animation::Animation;
use super::{Remedy, Study};
use crate::units::Unit;

/// One number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Row {
    /// The method that computed it.
    pub method: String,
    /// A name from the scenario, or `system`.
    pub subject: String,
    /// What it measures.
    pub metric: String,
    /// Its value, in `unit`.
    pub value: f64,
    /// The base unit.
    pub unit: Unit,
    /// For a number found by sampling, the half-width of its 95% confidence interval.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ci95: Option<f64>,
}

impl Row {
    pub(crate) fn is(&self, method: &str, subject: &str, metric: &str) -> bool {
        self.metric == metric && self.subject == subject && self.method == method
    }
}

/// A distribution, a time series or a sweep, keyed like a row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Series {
    /// The method that computed it.
    pub method: String,
    /// A name from the scenario, or `system`.
    pub subject: String,
    /// What `y` measures.
    pub metric: String,
    /// The base unit of `y`.
    pub unit: Unit,
    /// What `x` is: a word such as `time`, or a sweep's input.
    pub over: String,
    /// The base unit of `x`.
    pub x_unit: Unit,
    /// Which curve of a sweep's family, or which pin, this is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    /// The abscissas, in rising order.
    pub x: Vec<f64>,
    /// A value for each abscissa, or none at a gap.
    pub y: Vec<Option<f64>>,
    /// The half-widths of the 95% confidence intervals of a simulated sweep.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ci95: Option<Vec<Option<f64>>>,
}

/// A reason to read some numbers with care.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Warning {
    /// The method that it concerns.
    pub method: String,
    /// Its kind, which stays the same across releases while the message may change.
    pub code: String,
    /// One or two sentences.
    pub message: String,
    /// The study that it concerns, unless that is the present point.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub study: Option<Study>,
}

/// A result that is a word, keyed like a row.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fact {
    /// The method that found it.
    pub method: String,
    /// A name from the scenario, or `system`.
    pub subject: String,
    /// What it tells, such as `limited_by`.
    pub metric: String,
    /// The result.
    pub text: String,
}

/// Values over two axes, for heat maps and for charts that play: `values[i][j]` is at `x[i]`, `y[j]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Grid {
    pub method: String,
    pub metric: String,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub values: Vec<Vec<f64>>,
}

/// All that one or more methods found for one scenario.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Solution {
    pub rows: Vec<Row>,
    pub series: Vec<Series>,
    pub grids: Vec<Grid>,
    pub facts: Vec<Fact>,
    pub warnings: Vec<Warning>,
    #[cfg_attr(feature = "wasm-lean", serde(skip))]
    #[cfg_attr(not(feature = "wasm-lean"), serde(default))]
    pub remedies: Vec<Remedy>,
    /// Only a run that is asked for an animation has one.
    #[cfg_attr(feature = "wasm-lean", serde(skip))]
    pub animation: Option<Animation>,
}

impl Solution {
    pub(crate) fn append(&mut self, mut other: Self) {
        // The first rows and facts are moved whole, as there may be a million.
        if self.rows.is_empty() && self.facts.is_empty() {
            std::mem::swap(&mut self.rows, &mut other.rows);
            std::mem::swap(&mut self.facts, &mut other.facts);
        }
        self.rows.append(&mut other.rows);
        self.series.append(&mut other.series);
        self.grids.append(&mut other.grids);
        self.facts.append(&mut other.facts);
        self.warnings.append(&mut other.warnings);
        self.remedies.append(&mut other.remedies);
        self.animation = other.animation.or(self.animation.take());
    }

    pub(crate) fn value(&self, method: &str, subject: &str, metric: &str) -> Option<f64> {
        self.rows.iter().find(|row| row.is(method, subject, metric)).map(|row| row.value)
    }

    /// One method's rows of one metric, in the order of their subjects.
    pub(crate) fn column<'a>(
        &'a self,
        method: &'static str,
        metric: &'static str,
    ) -> impl Iterator<Item = &'a Row> {
        self.rows.iter().filter(move |row| row.metric == metric && row.method == method)
    }

    pub(crate) fn series_of<'a>(&'a self, metric: &'a str) -> impl Iterator<Item = &'a Series> {
        self.series.iter().filter(move |series| series.metric == metric)
    }

    pub(crate) fn grid(&self, method: &str, metric: &str) -> Option<&Grid> {
        self.grids.iter().find(|grid| grid.method == method && grid.metric == metric)
    }
}
