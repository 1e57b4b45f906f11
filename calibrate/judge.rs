//! How far `refined` is from a simulation.

use flowlab::calibration::use_values;

use crate::trial::{Figure, Trial, in_parallel};

/// A scenario is far off from this error on.
pub const FAR: f64 = 0.25;

/// `refined`'s value for each of a trial's figures, and whether it warned.
pub struct Answer {
    pub values: Vec<f64>,
    pub warned: bool,
}

pub fn answer(trial: &Trial, parameters: &[f64]) -> Answer {
    use_values(parameters);
    let report = flowlab::solve(&trial.scenario).expect("`refined` answers every scenario");
    let value = |it: &Figure| report.value("refined", &it.subject, &it.metric).unwrap_or(0.0);
    let warned = report.warnings.iter().any(|warning| warning.method == "refined");
    Answer { values: trial.figures.iter().map(value).collect(), warned }
}

/// An error in a delay or a loss is a share of at least this much.
pub fn floor(metric: &str) -> f64 {
    match metric {
        "delay" => 0.01,
        "loss" => 0.005,
        _ => 0.0,
    }
}

/// A trial with its answer.
pub struct Verdict<'a> {
    pub trial: &'a Trial,
    pub answer: Answer,
}

impl Verdict<'_> {
    /// The size of the error in this metric, at the flow, class or link that is furthest off.
    pub fn error(&self, metric: &str) -> f64 {
        let pairs =
            self.trial.figures.iter().zip(&self.answer.values).filter(|it| it.0.metric == metric);
        pairs
            .map(|(figure, value)| (value - figure.value).abs() / figure.value.max(floor(metric)))
            .fold(0.0, f64::max)
    }

    pub fn is_far(&self) -> bool {
        self.error(self.trial.main()) > FAR
    }
}

pub fn verdicts<'a>(trials: &[&'a Trial], parameters: &[f64]) -> Vec<Verdict<'a>> {
    in_parallel(trials, |&trial| Verdict { trial, answer: answer(trial, parameters) })
}

/// The share of these for which something holds.
pub fn share(verdicts: &[&Verdict], holds: impl Fn(&Verdict) -> bool) -> f64 {
    verdicts.iter().filter(|it| holds(it)).count() as f64 / verdicts.len() as f64
}

pub fn median(verdicts: &[&Verdict], metric: &str) -> f64 {
    let mut errors: Vec<f64> = verdicts.iter().map(|it| it.error(metric)).collect();
    errors.sort_by(f64::total_cmp);
    errors[errors.len() / 2]
}
