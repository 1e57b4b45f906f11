//! One method's run: its settings, and the place where it writes its results.

use super::ModelInfo;
use crate::report::{Fact, Grid, Row, Series, Solution, Warning};
use crate::simulate::batches::Estimate;
use crate::units::Unit;

/// Why a method gave no numbers. Each text is a clause that ends “…was left out:”.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unsolved {
    /// The scenario is past one of the method's limits, which the text names.
    TooLarge(String),
    /// The solver did not reach its tolerance.
    NotConverged(String),
    /// The method has no answer for this scenario, such as a steady state that does not exist.
    OutOfRange(String),
}

pub(crate) struct Run<'a> {
    pub info: &'static ModelInfo,
    pub method: &'static str,
    /// Whether no more trusted method is among the scenario's.
    pub leads: bool,
    pub seed: u64,
    /// A simulation's budget of events, if the scenario sets one.
    pub events: Option<u64>,
    /// Whether series, grids and facts are wanted. Sweeps and targets want only rows.
    pub detail: bool,
    pub out: Solution,
    /// Hears the share of the work that is done, and the results so far.
    pub listener: &'a mut dyn FnMut(f64, &Solution),
}

impl Run<'_> {
    /// Adds a row. Its metric is one of the model's.
    pub(crate) fn row(&mut self, subject: &str, metric: &str, value: f64) {
        self.push_row(subject, metric, value, None);
    }

    /// Adds a row that was found by sampling.
    pub(crate) fn estimate(&mut self, subject: &str, metric: &str, estimate: Estimate) {
        self.push_row(subject, metric, estimate.mean, Some(estimate.ci95));
    }

    fn push_row(&mut self, subject: &str, metric: &str, value: f64, ci95: Option<f64>) {
        if !value.is_finite() || ci95.is_some_and(|width| !width.is_finite()) {
            let message = format!("Some values of {metric} are left out: they are not finite.");
            return self.warn("not-finite", message);
        }
        self.out.rows.push(Row {
            method: self.method.into(),
            subject: subject.into(),
            metric: metric.into(),
            value: value + 0.0,
            unit: self.info.metric(metric).expect("the model lists its metrics").unit,
            ci95,
        });
    }

    /// Adds a series of `(x, y)` points: `metric` names and measures `y`, and `over` does `x`.
    pub(crate) fn series(
        &mut self,
        subject: &str,
        (metric, unit): (&str, Unit),
        (over, x_unit): (&str, Unit),
        points: &[(f64, f64)],
    ) {
        self.out.series.push(Series {
            method: self.method.into(),
            subject: subject.into(),
            metric: metric.into(),
            unit,
            over: over.into(),
            x_unit,
            case: None,
            x: points.iter().map(|point| point.0).collect(),
            y: points.iter().map(|point| point.1.is_finite().then_some(point.1)).collect(),
            ci95: None,
        });
    }

    /// Adds values for a heat map or a chart that plays: `values[i][j]` is at `x[i]`, `y[j]`.
    pub(crate) fn grid(&mut self, metric: &str, x: Vec<f64>, y: Vec<f64>, values: Vec<Vec<f64>>) {
        self.out.grids.push(Grid {
            method: self.method.into(),
            metric: metric.into(),
            x,
            y,
            values,
        });
    }

    pub(crate) fn fact(&mut self, subject: &str, metric: &str, text: String) {
        let method = self.method.into();
        self.out.facts.push(Fact { method, subject: subject.into(), metric: metric.into(), text });
    }

    pub(crate) fn warn(&mut self, code: &str, message: impl Into<String>) {
        let warning =
            Warning { method: self.method.into(), code: code.into(), message: message.into() };
        if !self.out.warnings.contains(&warning) {
            self.out.warnings.push(warning);
        }
    }

    /// Tells how far the work has come. What has been written so far shows as a partial result.
    pub(crate) fn progress(&mut self, share: f64) {
        (self.listener)(share, &self.out);
    }

    /// Forgets what has been written, so that a simulation can write a better estimate.
    pub(crate) fn clear(&mut self) {
        self.out = Solution::default();
    }
}
