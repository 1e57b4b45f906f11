//! Runs one of a plan's tasks.

use super::cases::{Case, Gap};
use super::curves;
use super::plan::Plan;
use super::sweep::Sweep;
use super::target::Target;
use super::task::{Finding, Listener, Outcome, Point, Task};
use crate::framework::{Code, Method};
use crate::lean::{NeedsFull, full_only};
use crate::models::line::Line;
use crate::report::Solution;
use crate::scenario::Effort;

/// The budget of a simulation that stands in for a method at one point of a curve.
const FALLBACK_EVENTS: u64 = 100_000;

pub(crate) fn run(plan: &Plan, task: Task, listener: Listener) -> Outcome {
    let finding = Runner { plan, listener }.run(task).unwrap_or(Finding::NeedsFull);
    Outcome { task, done: 1.0, finding }
}

struct Runner<'a> {
    plan: &'a Plan,
    listener: Listener<'a>,
}

impl Runner<'_> {
    fn run(&mut self, task: Task) -> Result<Finding, NeedsFull> {
        let (plan, base) = (self.plan, &self.plan.base.problem);
        match task {
            Task::Present if plan.is_refused() => {
                return Ok(Finding::Refused(plan.overloads.clone()));
            }
            Task::Present => return self.present(&base.prompt_methods()),
            Task::Point(point) => return self.point(point, None),
            _ => full_only()?,
        }
        let found = match task {
            Task::Present | Task::Point(_) => None,
            Task::Simulation(nth) => Some(self.present(&[plan.simulations[nth]])?),
            Task::SimulatedPoint(point) => Some(self.point(point, Some(&plan.simulations))?),
            Task::Pin(nth) => {
                let pin = &plan.pins[nth].problem;
                Some(Finding::Solved(pin.solve(&pin.methods, self.effort(), &mut |_, _| ())?.0))
            }
            Task::Published(nth) => {
                plan.published.as_ref().map(|it| it.solve(nth)).transpose()?.map(Finding::Solved)
            }
            Task::Animation(milliseconds) => {
                let method: Vec<_> = base.ranked().filter(|it| it.animated).take(1).collect();
                let effort =
                    Effort { animation: Some(milliseconds as f64 / 1000.0), ..Effort::default() };
                Some(Finding::Solved(base.solve(&method, effort, &mut |_, _| ())?.0))
            }
            Task::Failure(nth) => plan.failures.as_ref().and_then(|study| study.solve(base, nth)),
            Task::FailureCure => {
                plan.failures.as_ref().map(|it| Finding::CureHolds(it.cure_holds(base)))
            }
            Task::Upgrades => plan.upgrades.as_ref().and_then(|it| it.run(base, self.listener)),
            Task::Fix => plan.fix.as_ref().zip(base.as_model::<Line>()).map(|(fix, line)| {
                let tell = &mut |done| (self.listener)(done, &|| Finding::Nothing);
                Finding::Fix(line.fix(fix.latency, (base.seed(), plan.events), tell))
            }),
            Task::Target => plan.target.as_ref().map(|target| self.target(target)).transpose()?,
            Task::SimulatedTarget => {
                plan.target.as_ref().zip(plan.simulations.last()).and_then(|(target, method)| {
                    let effort = Effort { events: plan.events, ..Effort::default() };
                    let tell =
                        &mut |done, _: &Solution| (self.listener)(done, &|| Finding::Nothing);
                    target.simulate(&plan.base, method, effort, tell).map(Finding::Solved)
                })
            }
        };
        Ok(found.unwrap_or(Finding::Nothing))
    }

    fn effort(&self) -> Effort {
        let Plan { charts, events, .. } = *self.plan;
        Effort { detail: true, pictured: charts, fallback: charts, events, animation: None }
    }

    fn present(&mut self, methods: &[&'static Method]) -> Result<Finding, NeedsFull> {
        let plan = self.plan;
        if !plan.overloads.is_empty() {
            return Ok(Finding::Solved(Solution::default()));
        }
        // A simulation that has a task of its own need not stand in as well.
        let has_task =
            |method: &&Method| plan.simulations.iter().any(|it| method.fallback == Some(it));
        let effort =
            Effort { fallback: plan.charts && !methods.iter().any(has_task), ..self.effort() };
        let tell = &mut |done, so_far: &Solution| {
            (self.listener)(done, &|| Finding::Solved(so_far.clone()))
        };
        let (solution, faults) = plan.base.problem.solve(methods, effort, tell)?;
        // Comparing methods must not cost the page its answer. A warning tells what is left out.
        let is_answered = faults.is_empty() || (plan.charts && !solution.rows.is_empty());
        Ok(if is_answered { Finding::Solved(solution) } else { Finding::Refused(faults) })
    }

    /// A point of the sweep, by these methods or else by its case's quick ones.
    fn point(
        &mut self,
        point: Point,
        methods: Option<&[&'static Method]>,
    ) -> Result<Finding, NeedsFull> {
        let Some(sweep) = &self.plan.sweep else { return Ok(Finding::Nothing) };
        let case = self.plan.curves(sweep)[point.curve];
        let methods = methods.map_or_else(|| case.problem.prompt_methods(), Vec::from);
        let simulates = methods.iter().any(|method| method.simulated);
        let events = if simulates { self.plan.events } else { Some(FALLBACK_EVENTS) };
        let effort = Effort { detail: false, events, ..self.effort() };
        let tell = &mut |done, _: &Solution| (self.listener)(done, &|| Finding::Nothing);
        rows_at(sweep, case, sweep.values[point.value], &methods, effort, tell).map(Finding::Solved)
    }

    /// Finds the target's answer, and then the curve that shows it.
    fn target(&mut self, target: &Target) -> Result<Finding, NeedsFull> {
        let base = &self.plan.base;
        let (answer, mut solution) = match target.solve(base) {
            Ok(found) => found,
            Err(fault) => return Ok(Finding::Refused(vec![fault])),
        };
        if self.plan.charts {
            let (sweep, mut points) = (target.sweep(answer.value), Vec::new());
            for &value in &sweep.values {
                let done = 0.5 + 0.5 * points.len() as f64 / sweep.values.len() as f64;
                (self.listener)(done, &|| Finding::Target(answer.clone(), solution.clone()));
                points.push(rows_at(
                    &sweep,
                    base,
                    value,
                    &[target.method],
                    Effort::default(),
                    &mut |_, _| (),
                )?);
            }
            let points: Vec<_> = sweep.values.iter().copied().zip(&points).collect();
            solution.series = curves::series(&sweep, None, &points);
        }
        Ok(Finding::Target(answer, solution))
    }
}

/// The rows that a sweep keeps at one value of its input. An overloaded point has none.
fn rows_at(
    sweep: &Sweep,
    case: &Case,
    value: f64,
    methods: &[&'static Method],
    effort: Effort,
    listener: &mut dyn FnMut(f64, &Solution),
) -> Result<Solution, NeedsFull> {
    let mut solution = match case.at(&sweep.input.path, value) {
        Ok(problem) => problem.solve(methods, effort, listener)?.0,
        Err(Gap::Overloaded(_)) => Solution::default(),
        Err(Gap::Refused(message)) => {
            let method = methods.first().map_or("", |method| method.name);
            Solution {
                warnings: vec![Code::Refused.warning(method, message + ".")],
                ..Solution::default()
            }
        }
    };
    solution.rows.retain(|row| sweep.subject.as_ref().is_none_or(|name| *name == row.subject));
    if !sweep.asked {
        solution.rows.retain(|row| sweep.metrics.iter().any(|metric| metric.name == row.metric));
    }
    Ok(solution)
}
