//! A sweep: the values of one input at which a scenario is solved.

use serde_json::Value;

use super::cases::{Case, raw};
use crate::fields::{Fault, Record, nearest};
use crate::models::{Curve, Metric, ModelInfo};
use crate::scenario::{Input, LOAD};
use crate::units::{format, round_to_digits};

const MAX_FAMILY: usize = 12;
/// The points of a curve that a model charts by itself.
const CURVE_POINTS: usize = 33;
/// With more subjects, a sweep is solved only if it is asked for.
const MAX_CURVE_SUBJECTS: usize = 100;

pub(super) struct Sweep {
    pub input: Input,
    pub values: Vec<f64>,
    pub log: bool,
    /// The metrics to chart.
    pub metrics: Vec<&'static Metric>,
    /// The one subject to keep, if any.
    pub subject: Option<String>,
    /// The family of curves. Without one, the present scenario is swept.
    pub family: Vec<Case>,
    /// Whether the scenario asks for it. Then its series have every metric and subject.
    pub asked: bool,
}

/// `count` values from one end of `range` to the other, each once, and whole if the input is.
pub(super) fn spaced(input: &Input, [from, to]: [f64; 2], log: bool, count: usize) -> Vec<f64> {
    let value = |nth: usize| {
        let share = nth as f64 / (count - 1) as f64;
        let value = if log { from * (to / from).powf(share) } else { from + (to - from) * share };
        if input.range.whole { value.round() } else { round_to_digits(value, 10) }
    };
    let mut values: Vec<f64> = (0..count).map(value).collect();
    values.dedup();
    values
}

/// The places `0..count`, ends first, then halves, then quarters, so that a curve sharpens.
pub(super) fn coarse_to_fine(count: usize) -> Vec<usize> {
    let mut order = vec![0];
    let mut stride = count.next_power_of_two();
    order.extend((count > 1).then(|| count - 1));
    while stride > 0 {
        order.extend((stride..count - 1).step_by(2 * stride));
        stride /= 2;
    }
    order
}

pub(super) fn metric(info: &ModelInfo, study: &Record) -> Result<&'static Metric, Fault> {
    info.metric(study.text("metric")).ok_or_else(|| {
        let near = nearest(study.text("metric"), info.metrics.iter().map(|metric| metric.name));
        let near = near.unwrap_or_default();
        study.fault("metric", format!("{} has no such metric; did you mean “{near}”?", info.name))
    })
}

pub(super) fn input(base: &Case, study: &Record) -> Result<Input, Fault> {
    base.problem.input(study.text("input")).map_err(|message| study.fault("input", message))
}

pub(super) fn subject(study: &Record) -> Option<String> {
    Some(study.text("subject").to_owned()).filter(|subject| !subject.is_empty())
}

/// A study's `from` and `to`, in rising order. `usual` stands for an end that it does not give.
pub(super) fn range(
    base: &Case,
    scenario: &Value,
    study: &Record,
    input: &Input,
    usual: [f64; 2],
) -> Result<[f64; 2], Fault> {
    // A range may start where a field may not, such as at no load. That point is a gap.
    let bounds = input.range.at_least(0.0).fractional();
    let end = |key, usual| match raw(scenario, study, key) {
        Value::Null => Ok(usual),
        value => bounds
            .read(value, base.problem.packet_size())
            .map_err(|message| study.fault(key, format!("{}: {message}", input.label))),
    };
    let (from, to) = (end("from", usual[0])?, end("to", usual[1])?);
    if from == to {
        return Err(study.fault("to", "The two ends of the range must differ"));
    }
    Ok([from.min(to), from.max(to)])
}

impl Sweep {
    /// The sweep that a scenario asks for.
    pub(super) fn asked(base: &Case, scenario: &Value, study: &Record) -> Result<Self, Fault> {
        let info = base.problem.info;
        let input = input(base, study)?;
        let ends = range(base, scenario, study, &input, input.range.slider)?;
        let log = study.text("scale") == "log";
        if log && ends[0] <= 0.0 {
            return Err(study.fault("from", "A logarithmic sweep must start above zero"));
        }
        let metrics = match (study.text("metric"), info.curves.first()) {
            ("", Some(curve)) => {
                curve.metrics.iter().filter_map(|name| info.metric(name)).collect()
            }
            ("", None) => vec![&info.metrics[0]],
            _ => vec![metric(info, study)?],
        };
        let family = study.group("family").map(|family| family_of(base, scenario, family, &input));
        Ok(Self {
            values: spaced(&input, ends, log, study.count("points")),
            input,
            log,
            metrics,
            subject: subject(study),
            family: family.transpose()?.unwrap_or_default(),
            asked: true,
        })
    }

    /// One of a model's own curves, if this scenario has its input and is not too large.
    pub(super) fn usual(base: &Case, curve: &Curve) -> Option<Self> {
        (base.problem.subjects.len() <= MAX_CURVE_SUBJECTS).then_some(())?;
        let input = base.problem.input(curve.input).ok()?;
        let [from, to] = curve.range;
        let now = input.value.unwrap_or(from);
        Some(Self {
            values: spaced(&input, [from.min(now), to.max(now)], curve.log, CURVE_POINTS),
            input,
            log: curve.log,
            metrics: curve
                .metrics
                .iter()
                .filter_map(|name| base.problem.info.metric(name))
                .collect(),
            subject: None,
            family: Vec::new(),
            asked: false,
        })
    }
}

fn family_of(
    base: &Case,
    scenario: &Value,
    family: &Record,
    swept: &Input,
) -> Result<Vec<Case>, Fault> {
    let described = family.rows("cases");
    if !described.is_empty() {
        let case = |(nth, row): (usize, &Record)| {
            let case = base.described(scenario, row)?;
            let label =
                if case.label.is_empty() { format!("case {}", nth + 1) } else { case.label };
            Ok(Case { label, ..case })
        };
        return described.iter().enumerate().map(case).collect();
    }
    let second = input(base, family)?;
    if second.path == swept.path
        || (swept.path == LOAD && second.range.demand && !second.path[1..].contains('/'))
    {
        return Err(family.fault("input", "The family's input must differ from the sweep's"));
    }
    let values = raw(scenario, family, "values").as_array();
    let Some(values) = values.filter(|values| (1..=MAX_FAMILY).contains(&values.len())) else {
        return Err(
            family.fault("values", format!("A family is a list of 1 to {MAX_FAMILY} values"))
        );
    };
    let case = |(nth, value): (usize, &Value)| {
        let path = format!("{}/{nth}", family.path_of("values"));
        let value = second.range.read(value, base.problem.packet_size());
        let value =
            value.map_err(|message| Fault::new(&path, format!("{}: {message}", second.label)))?;
        let noun = second.noun();
        let label = format!(
            "{} {}",
            noun.split(" of ").next().unwrap_or(""),
            format(value, second.range.unit)
        );
        base.varied(label, &base.problem.changes(&second, value), &path)
    };
    values.iter().enumerate().map(case).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_point_comes_once_and_the_coarse_ones_first() {
        assert_eq!(coarse_to_fine(9), [0, 8, 4, 2, 6, 1, 3, 5, 7]);
        for count in 1..70 {
            let mut order = coarse_to_fine(count);
            order.sort_unstable();
            assert_eq!(order, (0..count).collect::<Vec<_>>());
        }
    }
}
