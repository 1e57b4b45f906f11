//! The tasks that a scenario asks for, and the running of one of them.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::cases::{Case, Gap, without_studies};
use super::compare::Published;
use super::curves;
use super::sweep::{Sweep, coarse_to_fine};
use super::target::Target;
use crate::fields::{Fault, Record};
use crate::models::{MAX_TRACES, Method};
use crate::report::{Solution, TargetAnswer, Warning};
use crate::scenario::{Effort, Problem, Scenario};

/// A sweep is simulated at no more than this many of its points.
const SIMULATED_POINTS: usize = 9;
/// The budget of a simulation that stands in for a method at one point of a curve.
const FALLBACK_EVENTS: u64 = 100_000;

/// One piece of work. Tasks need nothing from each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Task {
    pub kind: TaskKind,
    /// Which pin, published case, sweep or method.
    pub index: usize,
    /// Which curve of a sweep.
    pub curve: usize,
    /// Which point of that curve.
    pub point: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub(crate) enum TaskKind {
    Present,
    Pin,
    Published,
    Target,
    Point,
    Simulation,
    SimulatedPoint,
}

impl TaskKind {
    pub(super) fn task(self, index: usize) -> Task {
        Task { kind: self, index, curve: 0, point: 0 }
    }
}

/// What a task found, or has found so far.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Outcome {
    pub task: Task,
    /// The share of the task that is done.
    pub done: f64,
    pub solution: Solution,
    pub target: Option<TargetAnswer>,
    pub faults: Vec<Fault>,
}

/// Hears the share of a task that is done, and can ask for its outcome so far.
pub(crate) type Listener<'a> = &'a mut dyn FnMut(f64, &dyn Fn() -> Outcome);

pub(crate) struct Plan {
    pub(super) base: Case,
    pub(super) pins: Vec<Case>,
    pub(super) sweeps: Vec<Sweep>,
    pub(super) target: Option<Target>,
    pub(super) published: Option<Published>,
    pub(super) simulations: Vec<&'static Method>,
    /// Whether the first sweep is simulated too.
    across: bool,
    events: Option<u64>,
    /// Whether charts are wanted, as on the page.
    pub(super) charts: bool,
}

impl Plan {
    /// Checks a scenario and its studies.
    pub(crate) fn new(scenario: &Scenario, charts: bool) -> Result<Self, Vec<Fault>> {
        let json = scenario.json();
        let problem = Problem::check(json)?;
        let mut faults = problem.model.overloads();
        let base = Case { label: String::new(), json: without_studies(json), problem };
        let record = &base.problem.record;

        let asked = record.group("sweep").map(|study| Sweep::asked(&base, json, study));
        let mut sweeps: Vec<Sweep> = noted(asked, &mut faults).into_iter().collect();
        let is_swept = !sweeps.is_empty();
        if charts && !is_swept {
            sweeps.extend(base.problem.info.curves.iter().filter_map(|c| Sweep::usual(&base, c)));
        }
        let target =
            noted(record.group("target").map(|t| Target::asked(&base, json, t)), &mut faults);
        let published = record.group("published").map(|study| Published::asked(&base, json, study));
        let published = noted(published, &mut faults);
        let pins = pins(&base, json, &mut faults);

        let check = record.group("check");
        let checked_by = noted(check.map(|check| simulation(&base.problem, check)), &mut faults);
        let named = |method: &&Method| method.simulated && base.problem.methods.contains(method);
        let methods = base.problem.info.methods.iter();
        let simulations: Vec<_> = methods.filter(|m| named(m) || checked_by == Some(m)).collect();
        let across = check.map_or(is_swept, |check| check.text("across") == "sweep");
        let events = check.and_then(|check| check.optional("events")).map(|events| events as u64);
        if !faults.is_empty() {
            return Err(faults);
        }
        Ok(Self { base, pins, sweeps, target, published, simulations, across, events, charts })
    }

    /// The cases that a sweep has a curve for: its family or the present one, then the pins.
    pub(super) fn curves<'a>(&'a self, sweep: &'a Sweep) -> Vec<&'a Case> {
        let own =
            if sweep.family.is_empty() { std::slice::from_ref(&self.base) } else { &sweep.family };
        own.iter().chain(&self.pins).collect()
    }

    /// Every task, the most urgent first.
    pub(crate) fn tasks(&self) -> Vec<Task> {
        let mut tasks = vec![TaskKind::Present.task(0)];
        let published = self.published.as_ref().map_or(0, |published| published.cases.len());
        tasks.extend((0..self.pins.len()).map(|pin| TaskKind::Pin.task(pin)));
        tasks.extend(self.target.iter().map(|_| TaskKind::Target.task(0)));
        tasks.extend((0..published).map(|case| TaskKind::Published.task(case)));
        let orders: Vec<_> = self.sweeps.iter().map(|s| coarse_to_fine(s.values.len())).collect();
        for turn in 0..orders.iter().map(Vec::len).max().unwrap_or(0) {
            for (index, sweep) in self.sweeps.iter().enumerate() {
                let Some(&point) = orders[index].get(turn) else { continue };
                let curves = 0..self.curves(sweep).len();
                tasks.extend(curves.map(|curve| Task {
                    kind: TaskKind::Point,
                    index,
                    curve,
                    point,
                }));
            }
        }
        tasks.extend((0..self.simulations.len()).map(|nth| TaskKind::Simulation.task(nth)));
        if let Some(sweep) =
            self.sweeps.first().filter(|_| self.across && !self.simulations.is_empty())
        {
            for &point in orders[0].iter().take(SIMULATED_POINTS) {
                let kind = TaskKind::SimulatedPoint;
                let curves = 0..sweep.family.len().max(1);
                tasks.extend(curves.map(|curve| Task { kind, index: 0, curve, point }));
            }
        }
        tasks
    }

    /// Runs one of this plan's tasks.
    pub(crate) fn run(&self, task: Task, listener: Listener) -> Outcome {
        let outcome =
            |done, solution| Outcome { task, done, solution, target: None, faults: Vec::new() };
        let mut tell =
            |done, solution: &Solution| listener(done, &|| outcome(done, solution.clone()));
        let whole = Effort { detail: true, fallback: self.charts, events: self.events };
        let base = &self.base.problem;
        let (solution, faults) = match task.kind {
            TaskKind::Present => {
                let methods = base.analytical_methods();
                // A simulation that has a task of its own need not stand in as well.
                let stands_in =
                    |m: &&Method| self.simulations.iter().any(|s| m.fallback == Some(s.name));
                let fallback = self.charts && !methods.iter().any(stands_in);
                base.solve(&methods, Effort { fallback, ..whole }, &mut tell)
            }
            TaskKind::Simulation => base.solve(&[self.simulations[task.index]], whole, &mut tell),
            TaskKind::Pin => {
                let pin = &self.pins[task.index].problem;
                (pin.solve(&pin.methods, whole, &mut |_, _| ()).0, Vec::new())
            }
            TaskKind::Published => (
                self.published.as_ref().map(|p| p.solve(task.index)).unwrap_or_default(),
                Vec::new(),
            ),
            TaskKind::Point | TaskKind::SimulatedPoint => {
                let sweep = &self.sweeps[task.index];
                let case = self.curves(sweep)[task.curve];
                let (methods, events) = match task.kind {
                    TaskKind::Point => (case.problem.analytical_methods(), Some(FALLBACK_EVENTS)),
                    _ => (self.simulations.clone(), self.events),
                };
                let effort = Effort { detail: false, fallback: self.charts, events };
                let mut tell = |done, _: &Solution| tell(done, &Solution::default());
                (point(sweep, case, task.point, &methods, effort, &mut tell), Vec::new())
            }
            TaskKind::Target => {
                return self.run_target(outcome(1.0, Solution::default()), listener);
            }
        };
        Outcome { faults, ..outcome(1.0, solution) }
    }

    /// Finds the target's answer, and then the curve that shows it.
    fn run_target(&self, mut outcome: Outcome, listener: Listener) -> Outcome {
        let Some(target) = &self.target else { return outcome };
        let (answer, solution) = match target.solve(&self.base) {
            Ok(found) => found,
            Err(fault) => return Outcome { faults: vec![fault], ..outcome },
        };
        let sweep = target.sweep(answer.value);
        (outcome.target, outcome.solution) = (Some(answer), solution);
        if self.charts {
            let solve = |nth: usize| {
                let done = 0.5 + 0.5 * nth as f64 / sweep.values.len() as f64;
                listener(done, &|| Outcome { done, ..outcome.clone() });
                point(&sweep, &self.base, nth, &[target.method], Effort::default(), &mut |_, _| ())
            };
            let points: Vec<Solution> = (0..sweep.values.len()).map(solve).collect();
            let points: Vec<_> = sweep.values.iter().copied().zip(&points).collect();
            outcome.solution.series = curves::series(&sweep, None, &points);
        }
        outcome
    }
}

/// The rows of one point of a sweep. An overloaded point has none.
fn point(
    sweep: &Sweep,
    case: &Case,
    nth: usize,
    methods: &[&'static Method],
    effort: Effort,
    listener: &mut dyn FnMut(f64, &Solution),
) -> Solution {
    let mut solution = match case.at(&sweep.input.path, sweep.values[nth]) {
        Ok(problem) => problem.solve(methods, effort, listener).0,
        Err(Gap::Overloaded) => Solution::default(),
        Err(Gap::Refused(message)) => {
            let method = methods.first().map_or("", |method| method.name).into();
            let warning = Warning { method, code: "refused".into(), message: message + "." };
            Solution { warnings: vec![warning], ..Solution::default() }
        }
    };
    solution.rows.retain(|row| sweep.subject.as_ref().is_none_or(|name| *name == row.subject));
    if !sweep.asked {
        let mut charted: Vec<String> = Vec::new();
        solution.rows.retain(|row| sweep.metrics.iter().any(|metric| metric.name == row.metric));
        solution.rows.retain(|row| {
            if charted.len() < MAX_TRACES && !charted.contains(&row.subject) {
                charted.push(row.subject.clone());
            }
            charted.contains(&row.subject)
        });
    }
    solution
}

fn noted<T>(result: Option<Result<T, Fault>>, faults: &mut Vec<Fault>) -> Option<T> {
    result?.map_err(|fault| faults.push(fault)).ok()
}

fn pins(base: &Case, json: &Value, faults: &mut Vec<Fault>) -> Vec<Case> {
    let pin = |(nth, row)| base.pinned(json, row, nth).map_err(|more| faults.extend(more)).ok();
    base.problem.record.rows("pins").iter().enumerate().filter_map(pin).collect()
}

fn simulation(problem: &Problem, check: &Record) -> Result<&'static Method, Fault> {
    problem.info.method(check.text("method")).filter(|method| method.simulated).ok_or_else(|| {
        let simulated = problem.info.methods.iter().filter(|method| method.simulated);
        let names: Vec<&str> = simulated.map(|method| method.name).collect();
        let names = if names.is_empty() { "none".into() } else { names.join(", ") };
        check.fault("method", format!("The simulations of {} are: {names}", problem.info.name))
    })
}
