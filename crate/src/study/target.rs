//! A target: the value of an input at which a metric just meets a bound.

use super::cases::{Case, Gap};
use super::obstacle;
use super::search::{Found, Probe, Search, Steps};
use super::sweep::{self, Sweep, spaced};
use crate::fields::{Fault, Place, quantity};
use crate::framework::{Method, Metric};
use crate::report::{Row, SYSTEM, Solution, TargetAnswer};
use crate::scenario::studies::{AT_LEAST, AT_MOST, Find, METHOD, METRIC, SUBJECT, TargetFields};
use crate::scenario::{Effort, Input};
use crate::units::{Reading, Unit, format};

/// Without `from` and `to`, the search spans the slider and this factor about the present value.
const SPAN: f64 = 1000.0;

pub(super) struct Target {
    pub input: Input,
    pub metric: &'static Metric,
    pub method: &'static Method,
    pub bound: f64,
    at_least: bool,
    subject: Option<String>,
    direction: Option<i64>,
    range: [f64; 2],
    at: Place,
}

impl Target {
    pub(super) fn asked(base: &Case, study: TargetFields) -> Result<Self, Fault> {
        let (problem, at) = (&base.problem, study.at);
        let input = sweep::input(base, &at, &study.input)?;
        let metric = sweep::metric(problem.info, &at, &study.metric)?;
        let is_prompt = |method: &&Method| problem.is_prompt(method);
        let method = match &study.method {
            None => problem.methods.iter().copied().chain(problem.ranked()).find(is_prompt),
            Some(name) => problem.info.method(name).filter(is_prompt),
        };
        let method = method.ok_or_else(|| {
            at.fault(&METHOD, "A target needs one of the model's analytical methods")
        })?;
        let at_least = !study.at_least.is_null();
        let (side, bound) =
            if at_least { (AT_LEAST, &study.at_least) } else { (AT_MOST, &study.at_most) };
        if at_least != study.at_most.is_null() {
            return Err(at.fault(&side, "A target has one bound: either “At least” or “At most”"));
        }
        let bound = quantity(&bound.into(), metric.unit, problem.packet())
            .map_err(|why| at.fault(&side, why.of(metric.label)))?;
        if bound < 0.0 || (metric.unit == Unit::Probability && bound > 1.0) {
            return Err(at.fault(&side, format!("The target must be {}", metric.unit.wanted())));
        }
        let (limits, now) = (input.range, input.value.unwrap_or(input.range.initial));
        let low = limits.slider[0].min(now / SPAN).max(limits.min);
        // The answer to an overload lies beyond the demand, however far that is.
        let reach = SPAN * problem.model.load().unwrap_or(1.0).max(1.0);
        let high = limits.slider[1].max(now * reach).min(limits.max);
        let [from, to] = sweep::range(base, &at, &input, [&study.from, &study.to], [low, high])?;
        let direction = match study.find {
            Find::Least => Some(-1),
            Find::Most => Some(1),
            Find::Nearest => None,
        };
        let (subject, range) = (study.subject, [from.max(limits.min), to.max(limits.min)]);
        Ok(Self { input, metric, method, bound, at_least, subject, direction, range, at })
    }

    /// How far inside the bound a value of the metric is. Below zero it misses.
    pub(super) fn margin(&self, value: f64) -> f64 {
        if self.at_least { value - self.bound } else { self.bound - value }
    }

    fn solve_at(&self, case: &Case, input: &Input, value: f64) -> Result<Solution, Gap> {
        let problem = case.at(&input.path, value)?;
        let solved = problem.solve_by(self.method, Effort::default(), &mut |_, _| ());
        solved.map_err(|_| Gap::Refused(String::new()))
    }

    /// The row of the subject that fares worst, and how many subjects the target covers.
    pub(super) fn worst(&self, solution: &Solution, method: &Method) -> Option<(Row, usize)> {
        let covered = |row: &&Row| self.subject.as_ref().is_none_or(|name| *name == row.subject);
        let rows: Vec<&Row> =
            solution.column(method.name, self.metric.name).filter(covered).collect();
        let worst =
            rows.iter().min_by(|a, b| self.margin(a.value).total_cmp(&self.margin(b.value)))?;
        Some(((*worst).clone(), rows.len()))
    }

    fn probe(&self, case: &Case, input: &Input, value: f64) -> Probe {
        match self.solve_at(case, input, value).map(|solution| self.worst(&solution, self.method)) {
            Ok(Some((row, _))) => Probe::Margin(self.margin(row.value)),
            Err(Gap::Overloaded(_)) => Probe::Overloaded,
            Ok(None) | Err(Gap::Refused(_)) => Probe::Unknown,
        }
    }

    fn search(&self, base: &Case) -> Found {
        let mut probe = |value| self.probe(base, &self.input, value);
        let steps = Steps { whole: self.input.range.whole };
        let start = self.input.value.unwrap_or(self.input.range.initial);
        Search::new(steps, self.range, &mut probe).run(start, self.direction)
    }

    /// Simulates the scenario at the answer, if there is one that meets the target.
    pub(super) fn simulate(
        &self,
        base: &Case,
        method: &'static Method,
        effort: Effort,
        listener: &mut dyn FnMut(f64, &Solution),
    ) -> Option<Solution> {
        let Found::Edge { value, .. } = self.search(base) else { return None };
        base.at(&self.input.path, value).ok()?.solve_by(method, effort, listener).ok()
    }

    /// The overload that no value of the input ends, if there is one.
    fn lasting_overload(&self, base: &Case) -> Option<Fault> {
        let at_ends = self.range.map(|end| base.at(&self.input.path, end).err());
        let [Some(Gap::Overloaded(low)), Some(Gap::Overloaded(high))] = at_ends else {
            return None;
        };
        let Fault { path, message, .. } = if self.input.range.demand { low } else { high };
        let input = self.input.noun();
        Some(Fault::new(
            path,
            format!("No {input} meets the target, since an overload remains. {message}"),
        ))
    }

    /// A sentence on what else limits the metric when the input is at its best.
    fn obstacle(&self, base: &Case, best: f64, worst: &Row) -> Option<String> {
        let case = base.varied(String::new(), &base.problem.changes(&self.input, best), "").ok()?;
        let margin = |input: &Input, value| match self.probe(&case, input, value) {
            Probe::Margin(margin) => Some(margin),
            Probe::Overloaded | Probe::Unknown => None,
        };
        let (input, value) =
            obstacle::find(&case, &self.input, &worst.subject, self.margin(worst.value), &margin)?;
        let (eased, _) = self.worst(&self.solve_at(&case, &input, value).ok()?, self.method)?;
        let (value, eased) = (format(value, input.range.unit), format(eased.value, eased.unit));
        Some(format!(" In its way is the {}: at {value} it would be {eased}.", input.noun()))
    }

    /// The answer, with the warnings that hold at it.
    pub(super) fn solve(&self, base: &Case) -> Result<(TargetAnswer, Solution), Fault> {
        let found = self.search(base);
        let nothing = || {
            let whose =
                self.subject.as_ref().map(|name| format!(" for “{name}”")).unwrap_or_default();
            let message = format!(
                "{} gives no {}{whose} in this range",
                self.method.name,
                self.metric.noun()
            );
            let field = if self.subject.is_some() { &SUBJECT.field } else { &METRIC.field };
            self.at.fault(field, message)
        };
        let (value, next) = match found {
            Found::Edge { value, next, .. } => (value, Some(next)),
            Found::Everywhere { value } | Found::Unreachable { value } => (value, None),
            Found::Nothing => return Err(self.lasting_overload(base).unwrap_or_else(nothing)),
        };
        let solution = self.solve_at(base, &self.input, value).map_err(|_| nothing())?;
        let (worst, subjects) = self.worst(&solution, self.method).ok_or_else(nothing)?;
        let reachable = !matches!(found, Found::Unreachable { .. });
        let obstacle = (!reachable).then(|| self.obstacle(base, value, &worst)).flatten();
        let answer = TargetAnswer {
            sentence: self.sentence(&found, &worst, subjects) + &obstacle.unwrap_or_default(),
            input: self.input.path.clone(),
            reachable,
            value,
            unit: self.input.range.unit,
            next,
            achieved: worst.value,
            changes: base.problem.changes(&self.input, value),
        };
        Ok((answer, Solution { warnings: solution.warnings, ..Solution::default() }))
    }

    fn sentence(&self, found: &Found, worst: &Row, subjects: usize) -> String {
        let shown = |value| format(value, self.input.range.unit);
        let (input, metric) = (self.input.noun(), self.metric.noun());
        let whose = match worst.subject.as_str() {
            _ if subjects > 1 => " for all".into(),
            SYSTEM => String::new(),
            name => format!(" for “{name}”"),
        };
        let side = if self.at_least { "at least" } else { "at most" };
        let goal = format!(
            "the {metric} is {side} {}{whose}",
            Reading::of(self.bound, self.metric.unit).text
        );
        let limiting =
            if subjects > 1 { format!(" for “{}”", worst.subject) } else { String::new() };
        let achieved = format!("{}{limiting}", format(worst.value, self.metric.unit));
        match *found {
            Found::Edge { value, next, solved } => {
                let end = match (next < value, self.input.range.unit == Unit::Count) {
                    (true, false) => "least",
                    (false, false) => "greatest",
                    (true, true) => "least number of",
                    (false, true) => "greatest number of",
                };
                let caveat = if solved { "" } else { " Values beyond it could not be solved." };
                format!(
                    "The {end} {input} at which {goal} is {}. It is then {achieved}.{caveat}",
                    shown(value)
                )
            }
            Found::Everywhere { value } => {
                format!(
                    "With the {input} as far as {}, where the search ends, {goal}.",
                    shown(value)
                )
            }
            Found::Unreachable { value } => format!(
                "The target is unreachable: no {input} from {} to {} was found at which {goal}. \
                 The best is {achieved}, at {}.",
                shown(self.range[0]),
                shown(self.range[1]),
                shown(value),
            ),
            Found::Nothing => String::new(),
        }
    }

    /// A sweep that shows the answer and the present setting.
    pub(super) fn sweep(&self, answer: f64) -> Sweep {
        let now = self.input.value.unwrap_or(answer);
        let (low, high) = (answer.min(now), answer.max(now));
        let log = low > 0.0 && high > 10.0 * low;
        let room = if self.input.range.whole { 2.0 } else { 0.0 };
        let ends = [
            (0.6 * low - room).max(self.range[0].min(low)),
            (1.5 * high + room).min(self.input.range.max),
        ];
        let mut values = spaced(&self.input, ends, log && ends[0] > 0.0, 25);
        if let Err(place) = values.binary_search_by(|value| value.total_cmp(&answer)) {
            values.insert(place, answer);
        }
        let (input, subject) = (self.input.clone(), self.subject.clone());
        Sweep {
            input,
            values,
            log,
            metrics: vec![self.metric],
            subject,
            family: Vec::new(),
            second: None,
            is_map: false,
            asked: false,
        }
    }
}
