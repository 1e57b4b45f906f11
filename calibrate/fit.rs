//! Robust least squares on the logarithms of the parameters and of the results, by the method of
//! Levenberg and Marquardt.

use flowlab::calibration::PARAMETERS;

use crate::judge::{answer, floor};
use crate::trial::{Trial, in_parallel};

/// A residual beyond this counts ever less (Cauchy's loss).
const OUTLIER: f64 = 0.15;
/// The step of a derivative, and the longest step of a parameter, both in its logarithm.
const NUDGE: f64 = 0.01;
const LONGEST_STEP: f64 = 0.7;
/// What it costs to take a parameter a factor of e from where the fit began. This keeps those that
/// the data hardly decide near values that mean something.
const PRIOR: f64 = 1e-3;
/// The fit ends when a step gains less than this share.
const LEAST_GAIN: f64 = 3e-4;

/// What a metric counts for beside the one that a scenario is judged by.
fn weight(metric: &str) -> f64 {
    match metric {
        "delay" | "transfer_time_p50" => 0.15,
        "transfer_time_p95" | "loss" => 0.1,
        _ => 1.0,
    }
}

/// Each figure's error, as a logarithm, and its weight. A less sure simulation counts for less.
fn residuals(trial: &Trial, parameters: &[f64]) -> Vec<[f64; 2]> {
    let pairs = trial.figures.iter().zip(answer(trial, parameters).values);
    let residual = |(figure, value): (&crate::trial::Figure, f64)| {
        let (least, simulated) = (floor(&figure.metric), figure.value + floor(&figure.metric));
        let error = ((value + least) / simulated).ln();
        let noise = figure.ci95 / simulated / OUTLIER;
        [
            if error.is_finite() { error } else { 10.0 },
            weight(&figure.metric) / (1.0 + noise * noise),
        ]
    };
    pairs.map(residual).collect()
}

/// The logarithm of a parameter over where the fit began, or 0 if it is switched off.
fn drift(parameters: &[f64], nth: usize) -> f64 {
    let [_, from, without] = PARAMETERS[nth].2;
    if parameters[nth] == without { 0.0 } else { (parameters[nth] / from).ln() }
}

/// The mean loss of a trial, with the cost of the parameters' drift.
pub fn misfit(trials: &[&Trial], parameters: &[f64]) -> f64 {
    let loss = |[error, weight]: [f64; 2]| weight * (error / OUTLIER).powi(2).ln_1p();
    let each = in_parallel(trials, |trial| {
        residuals(trial, parameters).into_iter().map(loss).sum::<f64>()
    });
    let drifts = (0..parameters.len()).map(|nth| drift(parameters, nth).powi(2));
    each.iter().sum::<f64>() / trials.len() as f64 + PRIOR * drifts.sum::<f64>()
}

/// The derivatives of every residual by the logarithm of each `free` parameter.
pub struct Slopes<'a> {
    trials: &'a [&'a Trial],
    free: &'a [usize],
    /// By trial, parameter and figure.
    values: Vec<Vec<Vec<f64>>>,
}

impl<'a> Slopes<'a> {
    /// `moves` says whether a parameter matters to a trial at all.
    pub fn at(
        trials: &'a [&'a Trial],
        free: &'a [usize],
        parameters: &[f64],
        moves: &(dyn Fn(&Trial, usize) -> bool + Sync),
    ) -> Self {
        let of_trial = |trial: &&Trial| {
            let here = residuals(trial, parameters);
            let by = |&nth: &usize| {
                let mut nudged = parameters.to_vec();
                nudged[nth] *= NUDGE.exp();
                let there =
                    if moves(trial, nth) { residuals(trial, &nudged) } else { here.clone() };
                here.iter().zip(there).map(|(here, there)| (there[0] - here[0]) / NUDGE).collect()
            };
            free.iter().map(by).collect()
        };
        Self { trials, free, values: in_parallel(trials, of_trial) }
    }

    /// The best of a few damped steps from `parameters`, with its misfit. The parameter `held` stays.
    pub fn step(
        &self,
        parameters: &[f64],
        held: Option<usize>,
        dampings: &[f64],
    ) -> (Vec<f64>, f64) {
        let size = self.free.len();
        let mut system = vec![vec![0.0; size + 1]; size];
        let all = in_parallel(self.trials, |trial| residuals(trial, parameters));
        for (slopes, residuals) in self.values.iter().zip(all) {
            for (figure, [error, weight]) in residuals.into_iter().enumerate() {
                let weight = weight / (1.0 + (error / OUTLIER).powi(2)) / self.trials.len() as f64;
                let moved = (0..size)
                    .filter(|&nth| slopes[nth][figure] != 0.0 && Some(self.free[nth]) != held);
                let moved: Vec<_> =
                    moved.map(|nth| (nth, slopes[nth][figure].clamp(-10.0, 10.0))).collect();
                for &(row, slope) in &moved {
                    moved
                        .iter()
                        .for_each(|&(column, other)| system[row][column] += weight * slope * other);
                    system[row][size] -= weight * slope * error;
                }
            }
        }
        for (row, &nth) in self.free.iter().enumerate() {
            system[row][row] += PRIOR * OUTLIER * OUTLIER;
            system[row][size] -= PRIOR * OUTLIER * OUTLIER * drift(parameters, nth);
        }
        let attempt = |&damping: &f64| {
            let mut next = parameters.to_vec();
            for (&nth, change) in self.free.iter().zip(solve(system.clone(), damping)) {
                next[nth] *= change.clamp(-LONGEST_STEP, LONGEST_STEP).exp();
            }
            let misfit = misfit(self.trials, &next);
            (next, misfit)
        };
        dampings.iter().map(attempt).min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a damping")
    }
}

/// Solves normal equations, with `damping` added to their diagonal, by Gauss and Jordan's elimination.
fn solve(mut system: Vec<Vec<f64>>, damping: f64) -> Vec<f64> {
    let size = system.len();
    (0..size).for_each(|nth| system[nth][nth] += damping);
    for pivot in 0..size {
        let own = system[pivot].clone();
        for (_, row) in system.iter_mut().enumerate().filter(|it| it.0 != pivot) {
            let factor = row[pivot] / own[pivot];
            row.iter_mut().zip(&own).for_each(|(cell, own)| *cell -= factor * own);
        }
    }
    system.iter().enumerate().map(|(nth, row)| row[size] / row[nth]).collect()
}

/// Which parameters matter to which model, as a few trials of each show.
pub fn relevance(
    trials: &[&Trial],
    parameters: &[f64],
) -> impl Fn(&Trial, usize) -> bool + Sync + use<> {
    let matters = |is_sharing: bool, nth: usize| {
        let mut changed = parameters.to_vec();
        changed[nth] *= 1.1;
        let mut some = trials.iter().filter(|trial| trial.is_sharing() == is_sharing).take(400);
        some.any(|trial| residuals(trial, &changed) != residuals(trial, parameters))
    };
    let places: Vec<usize> = (0..parameters.len()).collect();
    let table =
        in_parallel(&places, |&nth| [false, true].map(|is_sharing| matters(is_sharing, nth)));
    move |trial, nth| table[nth][usize::from(trial.is_sharing())]
}

/// Moves the `free` parameters to where they fit best, in at most so many steps.
pub fn fit(trials: &[&Trial], free: &[usize], mut parameters: Vec<f64>, steps: usize) -> Vec<f64> {
    let (moves, mut best) = (relevance(trials, &parameters), misfit(trials, &parameters));
    for _ in 0..steps {
        let slopes = Slopes::at(trials, free, &parameters, &moves);
        let (next, misfit) = slopes.step(&parameters, None, &[2e-7, 2e-6, 2e-5, 2e-4, 2e-3]);
        eprintln!("The misfit goes from {best:.4} to {misfit:.4}");
        let gain = 1.0 - misfit / best;
        if gain > 0.0 {
            (parameters, best) = (next, misfit);
        }
        if gain < LEAST_GAIN {
            break;
        }
    }
    parameters
}
