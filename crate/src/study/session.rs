//! Assembles a report from the outcomes that have arrived so far.

use super::compare::{overlay, with_pin};
use super::curves::{self, Curve};
use super::plan::{Outcome, Plan, Task, TaskKind};
use super::summary::summary;
use super::sweep::Sweep;
use super::unanswered;
use super::verdict::verdict;
use crate::lean::{LEAN, leave_out};
use crate::model::{Code, Headline, View};
use crate::report::{Answer, Chart, Marker, MarkerKind, Report, Solution, Study, Warning};
use crate::units::format;

pub(crate) struct Session {
    pub plan: Plan,
    task_count: usize,
    /// In the order of their tasks.
    outcomes: Vec<Outcome>,
}

impl Session {
    pub(crate) fn new(plan: Plan) -> Self {
        Self { task_count: plan.tasks().len(), plan, outcomes: Vec::new() }
    }

    /// Takes an outcome, in place of any earlier one of the same task.
    pub(crate) fn accept(&mut self, outcome: Outcome) {
        match self.outcomes.binary_search_by_key(&outcome.task, |known| known.task) {
            Ok(place) => self.outcomes[place] = outcome,
            Err(place) => self.outcomes.insert(place, outcome),
        }
    }

    fn outcome(&self, task: Task) -> Option<&Outcome> {
        let place = self.outcomes.binary_search_by_key(&task, |known| known.task).ok()?;
        Some(&self.outcomes[place])
    }

    fn solution(&self, task: Task) -> Option<&Solution> {
        self.outcome(task).map(|outcome| &outcome.solution)
    }

    /// The report, as far as the outcomes have come.
    #[cfg_attr(not(feature = "wasm"), allow(dead_code))]
    pub(crate) fn report(&self) -> Report {
        let mut present = Solution::default();
        for outcome in self.outcomes.iter().filter(|outcome| outcome.task.kind.is_present()) {
            present.append(outcome.solution.clone());
        }
        self.assemble(present)
    }

    /// The same, without copying the rows.
    pub(crate) fn into_report(mut self) -> Report {
        let mut present = Solution::default();
        for outcome in self.outcomes.iter_mut().filter(|outcome| outcome.task.kind.is_present()) {
            present.append(std::mem::take(&mut outcome.solution));
        }
        self.assemble(present)
    }

    fn is_finished(&self, task: Task) -> bool {
        self.outcome(task).is_some_and(|outcome| outcome.done >= 1.0)
    }

    fn assemble(&self, present: Solution) -> Report {
        let (mut report, problem) = (Report::default(), &self.plan.base.problem);
        let mut view = problem.view(&present);
        if let Some(view) = &view {
            self.add_presentation(&mut report, view);
        } else if self.plan.overloads.is_empty() {
            let mut tasks = self.plan.tasks().into_iter().filter(|task| task.kind.is_present());
            let finished = tasks.all(|task| self.is_finished(task));
            report.answer = finished.then(|| unanswered::unsolved(problem, &present));
        } else {
            unanswered::add_overloaded(&mut report, &self.plan);
            view = self.plan.target.as_ref().map(|it| problem.view_by(it.method, &present));
        }
        if let Some(outcome) = self.outcome(TaskKind::Upgrades.task(0)).filter(|_| !LEAN) {
            report.upgrades.clone_from(&outcome.upgrades);
            report.warnings.extend_from_slice(&outcome.solution.warnings);
        }
        let mut charts =
            if LEAN { Vec::new() } else { self.add_target(&mut report, view.as_ref(), &present) };
        for (index, sweep) in self.plan.sweeps.iter().enumerate() {
            let curves = self.curves(index, sweep, &present);
            if let Some(view) = view.as_ref().filter(|_| self.plan.charts) {
                charts.extend(self.sweep_charts(index, sweep, &curves, view, &report));
            }
            report.series.extend(curves.into_iter().flat_map(|curve| curve.series));
            self.add_sweep_warnings(&mut report, index, sweep, &present);
        }
        report.charts.splice(..0, charts);
        for chart in report.charts.iter_mut().filter(|chart| chart.summary.is_empty()) {
            chart.summary = summary(chart);
        }
        if !LEAN {
            self.add_comparisons(&mut report, &present);
            self.add_failures(&mut report, &present);
        }

        let done =
            self.outcomes.iter().map(|outcome| outcome.done).sum::<f64>() / self.task_count as f64;
        report.progress = (done < 1.0).then_some(done);
        let faults: Vec<_> =
            self.outcomes.iter().flat_map(|outcome| outcome.faults.clone()).collect();
        report.faults = (!faults.is_empty()).then_some(faults);
        let overloads = self.plan.overloads.iter().filter(|_| !self.plan.is_refused());
        let overloads = overloads.map(|fault| Code::Overloaded.warning("", &fault.message));
        let of_inputs = overloads.chain(problem.suspects.iter().chain(&self.plan.unused).cloned());
        report.warnings.splice(..0, of_inputs.chain(present.warnings));
        report.series.splice(..0, present.series);
        (report.rows, report.facts) = (present.rows, present.facts);
        report
    }

    fn add_presentation(&self, report: &mut Report, view: &View) {
        let model = &self.plan.base.problem.model;
        let Headline { sentence, figures } = model.headline(view);
        let method = view.method.name.into();
        report.answer = Some(Answer { sentence, method, figures, instead: Vec::new() });
        for (nth, simulation) in self.plan.simulations.iter().enumerate() {
            leave_out();
            let finished = self.is_finished(TaskKind::Simulation.task(nth));
            let rule = model.other_rule(view, simulation);
            if let Some((sentence, brief)) = verdict(view, simulation, finished, rule) {
                let earlier = report.verdict.take().map(|text| text + " ").unwrap_or_default();
                (report.verdict, report.agreement) = (Some(earlier + &sentence), Some(brief));
            }
        }
        if !self.plan.charts {
            return;
        }
        report.tree = model.branches(view);
        let shown = model.pictures(view);
        (report.charts, report.diagram, report.timeline) =
            (shown.charts, shown.diagram, shown.timeline);
        for (nth, pin) in self.plan.pins.iter().enumerate() {
            leave_out();
            if let Some(view) =
                self.solution(TaskKind::Pin.task(nth)).and_then(|s| pin.problem.view(s))
            {
                overlay(&mut report.charts, &pin.label, pin.problem.model.pictures(&view).charts);
            }
        }
    }

    /// Adds the target's answer, and gives its chart.
    fn add_target(
        &self,
        report: &mut Report,
        view: Option<&View>,
        present: &Solution,
    ) -> Vec<Chart> {
        let Some((target, outcome)) =
            self.plan.target.as_ref().zip(self.outcome(TaskKind::Target.task(0)))
        else {
            return Vec::new();
        };
        report.target.clone_from(&outcome.target);
        let new = outcome.solution.warnings.iter().filter(|own| !present.warnings.contains(own));
        report.warnings.extend(new.map(|warning| Warning {
            study: Some(Study::Target),
            message: format!("At the target's answer: {}", warning.message),
            ..warning.clone()
        }));
        let (Some(answer), Some(view), true) = (&outcome.target, view, self.plan.charts) else {
            return Vec::new();
        };
        let mut own = Solution::default();
        own.rows.extend(view.solution.column(target.method.name, target.metric.name).cloned());
        let present = target.input.value.map(|now| (now, &own));
        let curve =
            Curve { series: outcome.solution.series.clone(), member: None, pin: None, present };
        let mut chart = curves::chart(
            "target".into(),
            Study::Target,
            &target.sweep(answer.value),
            target.metric,
            &[curve],
            view,
        );
        chart.title.insert_str(0, "Target: ");
        self.mark_target(&mut chart, target.metric.name, report);
        vec![chart]
    }

    fn mark_target(&self, chart: &mut Chart, metric: &str, report: &Report) {
        let Some((target, answer)) = self.plan.target.as_ref().zip(report.target.as_ref()) else {
            return;
        };
        let in_view = |&x: &f64| {
            chart.x.min.is_none_or(|min| min <= x) && chart.x.max.is_none_or(|max| x <= max)
        };
        let x = Some(answer.value).filter(|x| answer.reachable && in_view(x));
        let label = x.map_or("target".into(), |x| format!("target {}", format(x, answer.unit)));
        let y = (target.metric.name == metric).then_some(target.bound);
        chart.markers.push(Marker { kind: MarkerKind::Target, label, x, y });
    }

    fn curves<'a>(
        &'a self,
        index: usize,
        sweep: &'a Sweep,
        present: &'a Solution,
    ) -> Vec<Curve<'a>> {
        let own = sweep.family.len().max(1);
        let mut curves = Vec::new();
        for (curve, case) in self.plan.curves(sweep).into_iter().enumerate() {
            let label = Some(case.label.as_str()).filter(|label| !label.is_empty());
            let mut series = Vec::new();
            for kind in [TaskKind::Point, TaskKind::SimulatedPoint] {
                let arrived = |(point, &x)| {
                    let outcome = self.outcome(Task { kind, index, curve, point })?;
                    (outcome.done >= 1.0).then_some((x, &outcome.solution))
                };
                let points: Vec<_> = sweep.values.iter().enumerate().filter_map(arrived).collect();
                series.extend(curves::series(sweep, label, &points));
            }
            let (member, pin) =
                ((curve < sweep.family.len()).then_some(curve), label.filter(|_| curve >= own));
            let solution = match pin {
                Some(_) => self.solution(TaskKind::Pin.task(curve - own)),
                None => member.is_none().then_some(present),
            };
            let now = solution.and_then(|_| case.problem.input(&sweep.input.path).ok()?.value);
            curves.push(Curve { series, member, pin, present: now.zip(solution) });
        }
        curves
    }

    fn sweep_charts(
        &self,
        index: usize,
        sweep: &Sweep,
        curves: &[Curve],
        view: &View,
        report: &Report,
    ) -> Vec<Chart> {
        let input = sweep.input.key;
        let targeted =
            self.plan.target.as_ref().is_some_and(|target| target.input.path == sweep.input.path);
        let mut charts = Vec::new();
        for metric in &sweep.metrics {
            let mut chart = curves::chart(
                format!("{}-by-{input}", metric.name),
                Study::Sweep,
                sweep,
                metric,
                curves,
                view,
            );
            if targeted && index == 0 {
                self.mark_target(&mut chart, metric.name, report);
            }
            charts.push(chart);
        }
        charts
    }

    /// One warning for each kind that a sweep's points gave and the present point did not.
    fn add_sweep_warnings(
        &self,
        report: &mut Report,
        index: usize,
        sweep: &Sweep,
        present: &Solution,
    ) {
        let same = |a: &Warning, b: &Warning| a.method == b.method && a.code == b.code;
        let mut kinds: Vec<(&Warning, [f64; 2])> = Vec::new();
        let mut rows = false;
        let is_point =
            |o: &&Outcome| matches!(o.task.kind, TaskKind::Point | TaskKind::SimulatedPoint);
        for outcome in self.outcomes.iter().filter(is_point).filter(|o| o.task.index == index) {
            let Some(&x) = sweep.values.get(outcome.task.point) else { continue };
            rows |= !outcome.solution.rows.is_empty();
            for warning in outcome
                .solution
                .warnings
                .iter()
                .filter(|w| !present.warnings.iter().any(|p| same(p, w)))
            {
                match kinds.iter_mut().find(|kind| same(kind.0, warning)) {
                    Some((_, [from, to])) => (*from, *to) = (from.min(x), to.max(x)),
                    None => kinds.push((warning, [x, x])),
                }
            }
        }
        for (warning, ends) in kinds {
            let [from, to] = ends.map(|x| format(x, sweep.input.range.unit));
            let span =
                if from == to { format!("at {from}") } else { format!("from {from} to {to}") };
            let message =
                format!("On the curve against {}, {span}: {}", sweep.input.noun(), warning.message);
            report.warnings.push(of_sweep(Warning { message, ..warning.clone() }));
        }
        if !rows && sweep.asked && self.outcomes.len() == self.task_count {
            let message = "The sweep has no points: all are overloaded, or it names a subject that has no rows.";
            report.warnings.push(of_sweep(Code::Empty.warning("", message)));
        }
    }

    /// Adds the failure study, and one warning of each kind that only a failure gives.
    fn add_failures(&self, report: &mut Report, present: &Solution) {
        let Some(study) = &self.plan.failures else { return };
        let mut solved = Vec::new();
        let mut kinds: Vec<&Warning> = present.warnings.iter().collect();
        for outcome in &self.outcomes {
            let Some(failure) = &outcome.failure else { continue };
            solved.push(failure);
            for warning in &outcome.solution.warnings {
                if kinds.iter().all(|known| known.code != warning.code) {
                    kinds.push(warning);
                    let message = match failure.name.as_str() {
                        "" => format!("In the failure study: {}", warning.message),
                        name => format!("If {name} fails: {}", warning.message),
                    };
                    let study = Some(Study::Failures);
                    report.warnings.push(Warning { message, study, ..warning.clone() });
                }
            }
        }
        report.failures = study.summary(&self.plan.base.problem, &solved);
    }

    fn add_comparisons(&self, report: &mut Report, present: &Solution) {
        for (nth, pin) in self.plan.pins.iter().enumerate() {
            let pinned = self.solution(TaskKind::Pin.task(nth));
            report
                .comparisons
                .extend(pinned.map(|pinned| with_pin(&self.plan.base, present, pin, pinned)));
        }
        if let Some(published) = &self.plan.published {
            let cases = 0..published.cases.len();
            let solutions: Vec<_> =
                cases.map(|nth| self.solution(TaskKind::Published.task(nth))).collect();
            report.comparisons.push(published.comparison(&solutions));
        }
    }
}

fn of_sweep(warning: Warning) -> Warning {
    Warning { code: format!("sweep-{}", warning.code), study: Some(Study::Sweep), ..warning }
}
