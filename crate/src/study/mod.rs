//! Studies, written once for all models: sweeps, targets, pins, published numbers and checks.
//!
//! A scenario becomes a [`Plan`] of independent tasks. The library runs them in turn; the page
//! hands them to workers. A [`Session`] assembles their outcomes into a report as they arrive.

mod cases;
mod compare;
mod curves;
mod failures;
mod goal;
mod map;
mod obstacle;
mod plan;
mod runner;
mod search;
mod session;
mod summary;
mod sweep;
mod target;
mod task;
mod tidy;
mod unanswered;
mod upgrades;
mod verdict;

pub use tidy::tidy_csv;

pub(crate) use plan::Plan;
#[cfg_attr(not(feature = "wasm"), allow(unused_imports))]
pub(crate) use runner::run;
pub(crate) use session::Session;
#[cfg_attr(not(test), allow(unused_imports))]
pub(crate) use task::{Finding, Outcome, Point, Stage, Task};

use crate::fields::Refusal;
use crate::report::Report;
use crate::scenario::Scenario;

/// What [`solve_with`] does besides finding the numbers.
#[derive(Default)]
pub struct Options<'a> {
    charts: bool,
    progress: Option<&'a mut dyn FnMut(f64)>,
}

impl<'a> Options<'a> {
    /// Whether to describe the charts and the diagram too, as the page shows them. That solves the
    /// model's own curves, so it takes some tens of times longer.
    #[must_use]
    pub fn charts(self, charts: bool) -> Self {
        Self { charts, ..self }
    }

    /// A function that hears the share of the work that is done, from 0 to 1.
    #[must_use]
    pub fn progress(self, progress: &'a mut dyn FnMut(f64)) -> Self {
        Self { progress: Some(progress), ..self }
    }
}

/// Solves a scenario and its studies.
///
/// # Errors
///
/// Every fault of the scenario, each with a JSON pointer to the field to change.
pub fn solve(scenario: &Scenario) -> Result<Report, Refusal> {
    solve_with(scenario, Options::default())
}

/// Solves a scenario and its studies, with charts or progress.
///
/// # Errors
///
/// As for [`solve`].
pub fn solve_with(scenario: &Scenario, mut options: Options) -> Result<Report, Refusal> {
    let mut session = Session::new(Plan::new(scenario, options.charts)?);
    let tasks = session.plan.tasks();
    for (done, &task) in tasks.iter().enumerate() {
        let outcome = run(&session.plan, task, &mut |share, _| {
            if let Some(progress) = &mut options.progress {
                progress((done as f64 + share) / tasks.len() as f64);
            }
        });
        if let Finding::Refused(faults) = outcome.finding {
            return Err(faults.into());
        }
        session.accept(outcome);
    }
    Ok(session.into_report())
}
