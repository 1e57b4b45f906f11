//! Assembles a report from the outcomes that have arrived so far.

use super::compare::{overlay, with_pin};
use super::curves::{self, Curve};
use super::plan::Plan;
use super::summary::summary;
use super::sweep::Sweep;
use super::task::{Finding, Outcome, Point, Task};
use super::unanswered;
use super::verdict;
use crate::framework::{Code, Headline, Pictures, View};
use crate::lean::LEAN;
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

    fn finding(&self, task: Task) -> Option<&Finding> {
        self.outcome(task).map(|outcome| &outcome.finding)
    }

    fn solution(&self, task: Task) -> Option<&Solution> {
        self.finding(task)?.solution()
    }

    /// The report, as far as the outcomes have come.
    #[cfg_attr(not(feature = "wasm"), allow(dead_code))]
    pub(crate) fn report(&self) -> Report {
        let mut present = Solution::default();
        let own = self.outcomes.iter().filter(|outcome| outcome.task.is_present());
        own.filter_map(|it| it.finding.solution()).for_each(|it| present.append(it.clone()));
        self.assemble(present)
    }

    /// The report, without copying the rows.
    pub(crate) fn into_report(mut self) -> Report {
        let mut present = Solution::default();
        for outcome in self.outcomes.iter_mut().filter(|outcome| outcome.task.is_present()) {
            if let Finding::Solved(solution) = &mut outcome.finding {
                present.append(std::mem::take(solution));
            }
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
            let mut tasks = self.plan.tasks().into_iter().filter(|task| task.is_present());
            let finished = tasks.all(|task| self.is_finished(task));
            report.answer = finished.then(|| unanswered::unsolved(problem, &present));
        } else {
            unanswered::add_overloaded(&mut report, &self.plan);
            view = self.plan.target.as_ref().map(|it| problem.view_by(it.method, &present));
        }
        if let Some(Finding::Upgrades(plan, warnings)) =
            self.finding(Task::Upgrades).filter(|_| !LEAN)
        {
            report.upgrades = Some(plan.clone());
            report.warnings.extend_from_slice(warnings);
        }
        if let Some(Finding::Fix(fix)) = self.finding(Task::Fix).filter(|_| !LEAN) {
            report.fix = Some(fix.clone());
        }
        let mut charts =
            if LEAN { Vec::new() } else { self.add_target(&mut report, view.as_ref(), &present) };
        if let Some(sweep) = &self.plan.sweep {
            let curves = self.curves(sweep, &present);
            if let Some(view) = view.as_ref().filter(|_| self.plan.charts) {
                charts.extend(self.sweep_charts(sweep, &curves, view, &report));
            }
            report.series.extend(curves.into_iter().flat_map(|curve| curve.series));
            self.add_sweep_warnings(&mut report, sweep, &present);
        }
        // A sweep takes the place of the model's own chart of the same thing.
        report.charts.retain(|own| charts.iter().all(|chart| chart.id != own.id));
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
        for outcome in &self.outcomes {
            if let Finding::Refused(faults) = &outcome.finding {
                report.faults.get_or_insert_default().extend_from_slice(faults);
            }
        }
        let overloads = self.plan.overloads.iter().filter(|_| !self.plan.is_refused());
        let overloads = overloads.map(|fault| Code::Overloaded.warning("", &fault.message));
        let of_inputs = overloads.chain(problem.suspects.iter().chain(&self.plan.unused).cloned());
        report.warnings.splice(..0, of_inputs.chain(present.warnings));
        report.series.splice(..0, present.series);
        (report.rows, report.facts) = (present.rows, present.facts);
        report.remedies.splice(..0, present.remedies);
        report
    }

    fn add_presentation(&self, report: &mut Report, view: &View) {
        let model = &self.plan.base.problem.model;
        let Headline { sentence, figures } = model.headline(view);
        let method = view.method.name.into();
        report.answer = Some(Answer { sentence, method, figures, instead: Vec::new() });
        if !LEAN {
            self.add_verdicts(report, view);
        }
        if !self.plan.charts {
            return;
        }
        let Pictures { charts, diagram, timeline, tree } = model.pictures(view);
        (report.charts, report.diagram, report.timeline, report.tree) =
            (charts, diagram, timeline, tree);
        for (nth, pin) in self.plan.pins.iter().enumerate().filter(|_| !LEAN) {
            if let Some(view) = self.solution(Task::Pin(nth)).and_then(|it| pin.problem.view(it)) {
                overlay(&mut report.charts, &pin.label, pin.problem.model.pictures(&view).charts);
            }
        }
    }

    fn add_verdicts(&self, report: &mut Report, view: &View) {
        let Plan { base, target, simulations, is_checked, .. } = &self.plan;
        let leading = target.as_ref().map_or(view.info.headline, |target| target.metric);
        for (nth, simulation) in simulations.iter().enumerate() {
            let finished = self.is_finished(Task::Simulation(nth));
            let rule = base.problem.model.other_rule(view, simulation);
            if let Some((sentence, brief)) =
                verdict::verdict(view, simulation, leading, finished, rule)
            {
                let earlier = report.verdict.take().map(|text| text + " ").unwrap_or_default();
                (report.verdict, report.agreement) = (Some(earlier + &sentence), Some(brief));
            }
        }
        if *is_checked && view.method.simulated {
            report.verdict = verdict::of_simulation(view);
        }
    }

    /// Says so, wherever the target's answer or a verdict is shown, if the simulation misses it.
    fn add_simulated_target(&self, report: &mut Report) -> Option<()> {
        let (target, simulation) = self.plan.target.as_ref().zip(self.plan.simulations.last())?;
        let sentence =
            verdict::on_target(target, simulation, self.solution(Task::SimulatedTarget)?)?;
        report.target.as_mut()?.sentence += &format!(" {sentence}");
        if let Some(agreement) = &mut report.agreement {
            (agreement.agrees, agreement.line) = (false, sentence.clone());
        }
        let warning = Code::Unconfirmed.warning(simulation.name, sentence);
        report.warnings.push(Warning { study: Some(Study::Target), ..warning });
        Some(())
    }

    /// Adds the target's answer, and gives its chart.
    fn add_target(
        &self,
        report: &mut Report,
        view: Option<&View>,
        present: &Solution,
    ) -> Vec<Chart> {
        let (Some(target), Some(Finding::Target(answer, solution))) =
            (&self.plan.target, self.finding(Task::Target))
        else {
            return Vec::new();
        };
        report.target = Some(answer.clone());
        self.add_simulated_target(report);
        let new = solution.warnings.iter().filter(|own| !present.warnings.contains(own));
        report.warnings.extend(new.map(|warning| Warning {
            study: Some(Study::Target),
            message: format!("At the target's answer: {}", warning.message),
            ..warning.clone()
        }));
        let Some(view) = view.filter(|_| self.plan.charts) else {
            return Vec::new();
        };
        let mut own = Solution::default();
        own.rows.extend(view.solution.column(target.method.name, target.metric.name).cloned());
        let present = target.input.value.map(|now| (now, &own));
        let curve = Curve { series: solution.series.clone(), member: None, pin: None, present };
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

    fn curves<'a>(&'a self, sweep: &'a Sweep, present: &'a Solution) -> Vec<Curve<'a>> {
        let own = sweep.family.len().max(1);
        let mut curves = Vec::new();
        for (curve, case) in self.plan.curves(sweep).into_iter().enumerate() {
            let label = Some(case.label.as_str()).filter(|label| !label.is_empty());
            let mut series = Vec::new();
            for task in [Task::Point, Task::SimulatedPoint] {
                let arrived = |(value, &x)| Some((x, self.solution(task(Point { curve, value }))?));
                let points: Vec<_> = sweep.values.iter().enumerate().filter_map(arrived).collect();
                series.extend(curves::series(sweep, label, &points));
            }
            let (member, pin) =
                ((curve < sweep.family.len()).then_some(curve), label.filter(|_| curve >= own));
            let solution = match pin {
                Some(_) => self.solution(Task::Pin(curve - own)),
                None => member.is_none().then_some(present),
            };
            let now = solution.and_then(|_| case.problem.input(&sweep.input.path).ok()?.value);
            curves.push(Curve { series, member, pin, present: now.zip(solution) });
        }
        curves
    }

    fn sweep_charts(
        &self,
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
            let bound = self
                .plan
                .target
                .as_ref()
                .filter(|it| it.metric.name == metric.name)
                .map(|it| it.bound);
            charts.extend(
                (!LEAN).then(|| super::map::chart(sweep, metric, curves, view, bound)).flatten(),
            );
            let mut chart = curves::chart(
                format!("{}-by-{input}", metric.name),
                Study::Sweep,
                sweep,
                metric,
                curves,
                view,
            );
            if targeted {
                self.mark_target(&mut chart, metric.name, report);
            }
            charts.push(chart);
        }
        charts
    }

    /// One warning for each kind that a sweep's points gave and the present point did not.
    fn add_sweep_warnings(&self, report: &mut Report, sweep: &Sweep, present: &Solution) {
        let same = |a: &Warning, b: &Warning| a.method == b.method && a.code == b.code;
        let mut kinds: Vec<(&Warning, [f64; 2])> = Vec::new();
        let mut rows = false;
        for Outcome { task, finding, .. } in &self.outcomes {
            let (Task::Point(point) | Task::SimulatedPoint(point), Finding::Solved(solution)) =
                (task, finding)
            else {
                continue;
            };
            let Some(&x) = sweep.values.get(point.value) else { continue };
            rows |= !solution.rows.is_empty();
            for warning in
                solution.warnings.iter().filter(|w| !present.warnings.iter().any(|p| same(p, w)))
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
            let Finding::Failure(failure, warnings) = &outcome.finding else { continue };
            solved.push(failure);
            for warning in warnings {
                if kinds.iter().all(|known| known.code != warning.code) {
                    kinds.push(warning);
                    let message = match failure.links.is_empty() {
                        true => format!("In the failure study: {}", warning.message),
                        false => format!("If {} fails: {}", failure.name, warning.message),
                    };
                    let study = Some(Study::Failures);
                    report.warnings.push(Warning { message, study, ..warning.clone() });
                }
            }
        }
        let cure_holds = match self.finding(Task::FailureCure) {
            Some(&Finding::CureHolds(holds)) => Some(holds),
            _ => (!study.is_elastic).then_some(true),
        };
        report.failures = study.summary(&self.plan.base.problem, &solved, cure_holds);
    }

    fn add_comparisons(&self, report: &mut Report, present: &Solution) {
        for (nth, pin) in self.plan.pins.iter().enumerate() {
            let pinned = self.solution(Task::Pin(nth));
            report
                .comparisons
                .extend(pinned.map(|pinned| with_pin(&self.plan.base, present, pin, pinned)));
        }
        if let Some(published) = &self.plan.published {
            let cases = 0..published.cases.len();
            let solutions: Vec<_> = cases.map(|nth| self.solution(Task::Published(nth))).collect();
            report.comparisons.push(published.comparison(&solutions));
        }
    }
}

fn of_sweep(warning: Warning) -> Warning {
    Warning { code: format!("sweep-{}", warning.code), study: Some(Study::Sweep), ..warning }
}
