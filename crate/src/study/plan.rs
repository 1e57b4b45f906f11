//! A scenario's studies, checked, and the tasks that they ask for.

use super::cases::Case;
use super::compare::Published;
use super::failures::Failures;
use super::sweep::{Sweep, coarse_to_fine};
use super::target::Target;
use super::task::{Point, Task};
use super::upgrades::Upgrades;
use crate::fields::{Fault, Layout};
use crate::framework::{Code, Method};
use crate::models::line::Line;
use crate::report::Warning;
use crate::scenario::studies::{Across, CheckFields, FixFields, METHOD, Studies};
use crate::scenario::{Problem, Scenario};

/// A sweep is simulated at no more than this many of its points.
const SIMULATED_POINTS: usize = 9;

pub(crate) struct Plan {
    pub(super) base: Case,
    pub(super) pins: Vec<Case>,
    /// The sweep that is asked for, or else the model's own curve.
    pub(super) sweep: Option<Sweep>,
    pub(super) target: Option<Target>,
    pub(super) upgrades: Option<Upgrades>,
    pub(super) fix: Option<FixFields>,
    pub(super) published: Option<Published>,
    pub(super) failures: Option<Failures>,
    pub(super) simulations: Vec<&'static Method>,
    /// Whether the scenario asks for a check by simulation.
    pub(super) is_checked: bool,
    /// Whether the sweep is simulated too.
    across: bool,
    pub(super) events: Option<u64>,
    /// The present point's overloads. A study of what to do about them is solved in spite of them.
    pub(super) overloads: Vec<Fault>,
    /// The fields of the studies that have no effect.
    pub(super) unused: Vec<Warning>,
    /// Whether charts are wanted, as on the page.
    pub(super) charts: bool,
}

impl Plan {
    /// Checks a scenario and its studies.
    pub(crate) fn new(scenario: &Scenario, charts: bool) -> Result<Self, Vec<Fault>> {
        let base = Case::present(scenario)?;
        let (problem, mut faults) = (&base.problem, Vec::new());
        let Studies { sweep, target, upgrades, fix, pins, check, published, failures, .. } =
            Studies::read(&problem.record);
        let mut overloads = problem.model.overloads();
        // The page draws an overloaded network, so there its faults come with the report.
        let is_drawn = charts && problem.model.routed().is_some();
        if target.0.is_none() && failures.0.is_none() && upgrades.0.is_none() && !is_drawn {
            faults.append(&mut overloads);
        }

        let family = sweep.0.as_ref().and_then(|sweep| sweep.family.0.as_ref());
        let twice = family
            .is_some_and(|f| !f.cases.is_empty() && (!f.input.is_empty() || !f.values.is_null()));
        let asked = sweep.0.map(|study| Sweep::asked(&base, study));
        let asked = noted(asked, &mut faults);
        let is_swept = asked.is_some();
        let curve = problem.info.curve.as_ref().filter(|_| charts);
        let sweep = asked.or_else(|| Sweep::usual(&base, curve?));
        let target = noted(target.0.map(|study| Target::asked(&base, study)), &mut faults);
        let upgrades = noted(upgrades.0.map(|study| Upgrades::asked(problem, study)), &mut faults);
        let published = noted(published.0.map(|study| Published::asked(&base, study)), &mut faults);
        let failures = noted(failures.0.map(|study| Failures::asked(problem, study)), &mut faults);
        if let Some(fix) = fix.0.as_ref().filter(|_| problem.as_model::<Line>().is_none()) {
            faults.push(Fault::new(fix.at.path(), "Only the model line has a shaper to set"));
        }
        let pin = |(nth, row)| base.pinned(row, nth).map_err(|more| faults.extend(more)).ok();
        let pins = pins.iter().enumerate().filter_map(pin).collect();

        let check = check.0.as_ref();
        let checked_by = noted(check.map(|check| simulation(problem, check)), &mut faults);
        // A simulation that follows the slider has been run already, with the present point.
        let is_own_task = |method: &&Method| match problem.methods.contains(method) {
            true => !problem.is_prompt(method),
            false => checked_by == Some(method),
        };
        let simulations = problem.ranked().filter(is_own_task).collect();
        let across = check.map_or(is_swept, |check| check.across == Across::Sweep);
        let events = check.and_then(|check| check.events).map(|events| events as u64);
        if !faults.is_empty() {
            overloads.append(&mut faults);
            return Err(overloads);
        }
        let unused = [
            (twice, "The sweep's family has cases, so its input and values are ignored."),
            (
                across && sweep.is_none(),
                "There is no sweep to check across, so only the present point is simulated.",
            ),
        ];
        let unused =
            unused.iter().filter(|it| it.0).map(|it| Code::Ignored.warning("", it.1)).collect();
        Ok(Self {
            base,
            pins,
            sweep,
            is_checked: check.is_some(),
            target,
            upgrades,
            fix: fix.0,
            published,
            failures,
            simulations,
            across,
            events,
            overloads,
            unused,
            charts,
        })
    }

    /// The cases that a sweep has a curve for: its family or the present one, then the pins.
    pub(super) fn curves<'a>(&'a self, sweep: &'a Sweep) -> Vec<&'a Case> {
        let own =
            if sweep.family.is_empty() { std::slice::from_ref(&self.base) } else { &sweep.family };
        own.iter().chain(&self.pins).collect()
    }

    /// Whether the present point is overloaded, and no study asks what to do about it.
    pub(super) fn is_refused(&self) -> bool {
        let asks = self.target.is_some() || self.failures.is_some() || self.upgrades.is_some();
        !self.overloads.is_empty() && !asks
    }

    /// Whether the lean module can run its tasks and assemble its report.
    #[cfg_attr(not(feature = "wasm"), allow(dead_code))]
    pub(crate) fn is_lean(&self) -> bool {
        let studies = [
            self.target.is_some(),
            self.published.is_some(),
            self.failures.is_some(),
            self.upgrades.is_some(),
        ];
        self.base.problem.model.is_lean()
            && !studies.contains(&true)
            && self.pins.is_empty()
            && self.simulations.is_empty()
    }

    /// Every task, the most urgent first.
    pub(crate) fn tasks(&self) -> Vec<Task> {
        let mut tasks = vec![Task::Present];
        if self.is_refused() {
            return tasks;
        }
        tasks.extend((0..self.pins.len()).map(Task::Pin));
        tasks.extend(self.target.iter().map(|_| Task::Target));
        tasks.extend(self.upgrades.iter().map(|_| Task::Upgrades));
        tasks.extend(self.fix.iter().map(|_| Task::Fix));
        tasks.extend(self.published.iter().flat_map(|it| 0..it.cases.len()).map(Task::Published));
        let points = |most: usize, curves: usize, task: fn(Point) -> Task| {
            let values = self.sweep.iter().flat_map(|sweep| coarse_to_fine(sweep.values.len()));
            values
                .take(most)
                .flat_map(move |value| (0..curves).map(move |curve| task(Point { curve, value })))
        };
        let curves = self.sweep.as_ref().map_or(0, |sweep| self.curves(sweep).len());
        tasks.extend(points(usize::MAX, curves, Task::Point));
        if let Some(study) = &self.failures {
            tasks.extend((0..study.outages.len()).map(Task::Failure));
            tasks.extend(study.is_elastic.then_some(Task::FailureCure));
        }
        tasks.extend((0..self.simulations.len()).map(Task::Simulation));
        if !self.simulations.is_empty() {
            tasks.extend(self.target.iter().map(|_| Task::SimulatedTarget));
            let most = if self.across { SIMULATED_POINTS } else { 0 };
            tasks.extend(points(
                most,
                curves.saturating_sub(self.pins.len()),
                Task::SimulatedPoint,
            ));
        }
        tasks
    }
}

fn noted<T>(result: Option<Result<T, Fault>>, faults: &mut Vec<Fault>) -> Option<T> {
    result?.map_err(|fault| faults.push(fault)).ok()
}

fn simulation(problem: &Problem, check: &CheckFields) -> Result<&'static Method, Fault> {
    problem.info.method(&check.method).filter(|method| method.simulated).ok_or_else(|| {
        let simulated = problem.info.methods.iter().filter(|method| method.simulated);
        let names: Vec<&str> = simulated.map(|method| method.name).collect();
        let names = if names.is_empty() { "none".into() } else { names.join(", ") };
        check.at.fault(&METHOD, format!("The simulations of {} are: {names}", problem.info.name))
    })
}
