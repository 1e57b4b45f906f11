//! One method's run: its settings, and the place where it writes its results.

use super::{Code, Measure, Method, Metric, ModelInfo};
use crate::lean::{NeedsFull, full_only};
use crate::math::batches::Estimate;
use crate::report::{Fact, Grid, Row, Series, Solution};
use crate::units::Quantity;

/// Why a method gave no numbers. Each text is a clause that ends “…was left out:”.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unsolved {
    /// The scenario is past one of the method's limits, which the text names.
    TooLarge(String),
    /// The solver did not reach its tolerance.
    NotConverged(String),
    /// The method has no answer for this scenario, such as a steady state that does not exist.
    OutOfRange(String),
    /// The lean module leaves the method out.
    NeedsFull,
}

impl From<NeedsFull> for Unsolved {
    fn from(_: NeedsFull) -> Self {
        Self::NeedsFull
    }
}

pub(crate) struct Run<'a> {
    pub info: &'static ModelInfo,
    pub method: &'static Method,
    /// Whether no more trusted method is among the scenario's.
    pub leads: bool,
    pub seed: u64,
    /// A simulation's budget of events, if the scenario sets one.
    pub events: Option<u64>,
    /// Whether series, grids and facts are wanted. Sweeps and targets want only rows.
    pub detail: bool,
    /// Whether curves that only a chart shows are wanted too.
    pub pictured: bool,
    /// If set, a simulation writes only an animation, which starts at this many seconds.
    pub animation: Option<f64>,
    pub out: Solution,
    /// Hears the share of the work that is done, and the results so far.
    pub listener: &'a mut dyn FnMut(f64, &Solution),
}

impl Unsolved {
    /// The code and the reason of the warning that tells of it.
    pub(crate) fn into_parts(self) -> Result<(Code, String), NeedsFull> {
        match self {
            Self::TooLarge(reason) => Ok((Code::TooLarge, reason)),
            Self::NotConverged(reason) => Ok((Code::NotConverged, reason)),
            Self::OutOfRange(reason) => Ok((Code::OutOfRange, reason)),
            Self::NeedsFull => Err(NeedsFull),
        }
    }
}

impl Run<'_> {
    /// Runs a solver that the lean module leaves out, as it does every simulator.
    #[inline(always)]
    pub(crate) fn in_full(
        &mut self,
        simulate: impl FnOnce(&mut Self) -> Result<(), Unsolved>,
    ) -> Result<(), Unsolved> {
        full_only()?;
        simulate(self)
    }

    pub(crate) fn row<Q: Quantity>(&mut self, subject: &str, metric: &Measure<Q>, value: Q) {
        self.push_row(subject, metric, value.base(), None);
    }

    /// Adds a row that was found by sampling.
    pub(crate) fn estimate(&mut self, subject: &str, metric: &Metric, estimate: Estimate) {
        self.push_row(subject, metric, estimate.mean, Some(estimate.ci95));
    }

    /// Adds a row in base units, with its interval if it has one.
    pub(crate) fn push_row(
        &mut self,
        subject: &str,
        metric: &Metric,
        value: f64,
        ci95: Option<f64>,
    ) {
        if !value.is_finite() || ci95.is_some_and(|width| !width.is_finite()) {
            let message =
                format!("Some values of the {} are left out: they are not finite.", metric.noun());
            return self.warn(Code::NotFinite, message);
        }
        self.out.rows.push(Row {
            method: self.method.name.into(),
            subject: subject.into(),
            metric: metric.name.into(),
            value: value + 0.0,
            unit: metric.unit,
            ci95,
        });
    }

    /// Adds a series of `(x, y)` points: `metric` names and measures `y`, and `over` does `x`.
    pub(crate) fn series(
        &mut self,
        subject: &str,
        metric: &Metric,
        over: &Metric,
        points: &[(f64, f64)],
    ) {
        self.out.series.push(Series {
            method: self.method.name.into(),
            subject: subject.into(),
            metric: metric.name.into(),
            unit: metric.unit,
            over: over.name.into(),
            x_unit: over.unit,
            case: None,
            x: points.iter().map(|point| point.0).collect(),
            y: points.iter().map(|point| point.1.is_finite().then_some(point.1)).collect(),
            ci95: None,
        });
    }

    /// Adds values for a heat map or a chart that plays: `values[i][j]` is at `x[i]`, `y[j]`.
    pub(crate) fn grid(
        &mut self,
        metric: &Metric,
        x: Vec<f64>,
        y: Vec<f64>,
        values: Vec<Vec<f64>>,
    ) {
        self.out.grids.push(Grid {
            method: self.method.name.into(),
            metric: metric.name.into(),
            x,
            y,
            values,
        });
    }

    pub(crate) fn fact(&mut self, subject: &str, metric: &Metric, text: String) {
        let method = self.method.name.into();
        self.out.facts.push(Fact {
            method,
            subject: subject.into(),
            metric: metric.name.into(),
            text,
        });
    }

    pub(crate) fn warn(&mut self, code: Code, message: impl Into<String>) {
        let warning = code.warning(self.method.name, message);
        if !self.out.warnings.contains(&warning) {
            self.out.warnings.push(warning);
        }
    }

    /// Tells how far the work has come. What has been written so far shows as a partial result.
    pub(crate) fn progress(&mut self, share: f64) {
        (self.listener)(share, &self.out);
    }

    /// Writes a simulation's better estimate in place of all that was written before, and shows it
    /// as a partial result unless it is the last.
    pub(crate) fn rewrite(&mut self, share: Option<f64>, write: &dyn Fn(&mut Self)) {
        self.out = Solution::default();
        write(self);
        if let Some(share) = share {
            self.progress(share);
        }
    }
}
