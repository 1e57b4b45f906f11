//! A target: the value of an input at which a metric just meets a bound.

use super::cases::{Case, Gap};
use super::search::{Found, Probe, Search, Steps};
use super::sweep::{self, Sweep, spaced};
use crate::fields::{Fault, Place, quantity};
use crate::model::{Method, Metric};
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
            return Err(at.fault(&side, "A target has either at_least or at_most"));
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

    fn margin(&self, value: f64) -> f64 {
        if self.at_least { value - self.bound } else { self.bound - value }
    }

    fn solve_at(&self, base: &Case, value: f64) -> Result<Solution, Gap> {
        let problem = base.at(&self.input.path, value)?;
        let solved = problem.solve_by(self.method, Effort::default(), &mut |_, _| ());
        solved.map_err(|_| Gap::Refused(String::new()))
    }

    /// The row of the subject that fares worst, and how many subjects the target covers.
    fn worst(&self, solution: &Solution) -> Option<(Row, usize)> {
        let covered = |row: &&Row| self.subject.as_ref().is_none_or(|name| *name == row.subject);
        let rows: Vec<&Row> =
            solution.column(self.method.name, self.metric.name).filter(covered).collect();
        let worst =
            rows.iter().min_by(|a, b| self.margin(a.value).total_cmp(&self.margin(b.value)))?;
        Some(((*worst).clone(), rows.len()))
    }

    /// The answer, with the warnings that hold at it.
    pub(super) fn solve(&self, base: &Case) -> Result<(TargetAnswer, Solution), Fault> {
        let mut probe = |value| match self.solve_at(base, value) {
            Ok(solution) => self
                .worst(&solution)
                .map_or(Probe::Unknown, |(row, _)| Probe::Margin(self.margin(row.value))),
            Err(Gap::Overloaded) => Probe::Overloaded,
            Err(Gap::Refused(_)) => Probe::Unknown,
        };
        let steps = Steps { whole: self.input.range.whole };
        let start = self.input.value.unwrap_or(self.input.range.initial);
        let found = Search::new(steps, self.range, &mut probe).run(start, self.direction);
        let nothing = || {
            let whose =
                self.subject.as_ref().map(|name| format!(" for “{name}”")).unwrap_or_default();
            let message =
                format!("{} gives no {}{whose} in this range", self.method.name, self.metric.name);
            let field = if self.subject.is_some() { &SUBJECT.field } else { &METRIC.field };
            self.at.fault(field, message)
        };
        let (value, next) = match found {
            Found::Edge { value, next, .. } => (value, Some(next)),
            Found::Everywhere { value } | Found::Unreachable { value } => (value, None),
            // If the search could not end an overload, that is what the user must hear of.
            Found::Nothing => {
                return Err(base
                    .problem
                    .model
                    .overloads()
                    .into_iter()
                    .next()
                    .unwrap_or_else(nothing));
            }
        };
        let solution = self.solve_at(base, value).map_err(|_| nothing())?;
        let (worst, subjects) = self.worst(&solution).ok_or_else(nothing)?;
        let answer = TargetAnswer {
            sentence: self.sentence(&found, &worst, subjects),
            input: self.input.path.clone(),
            reachable: !matches!(found, Found::Unreachable { .. }),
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
            asked: false,
        }
    }
}
