//! A sweep: the values of one input at which a scenario is solved.

use serde_json::Value;

use super::cases::Case;
use crate::fields::{Fault, Field, Place, suggestion};
use crate::framework::{Curve, Metric, ModelInfo};
use crate::math::order::order_of_numbers;
use crate::scenario::studies::{CaseFields, FROM, FamilyFields, INPUT, MAX_FAMILY, METRIC};
use crate::scenario::studies::{MAP, Scale, SweepFields, TO, VALUES};
use crate::scenario::{Input, Reach};
use crate::units::{format, round_to_digits};

/// The points of a curve that a model charts by itself.
const CURVE_POINTS: usize = 33;
/// With more subjects, a sweep is solved only if it is asked for.
const MAX_CURVE_SUBJECTS: usize = 100;
const MAX_LISTED: usize = 200;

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
    /// The family's input and its value in each case, unless the cases are described.
    pub second: Option<(Input, Vec<f64>)>,
    pub is_map: bool,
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

pub(super) fn metric(info: &ModelInfo, at: &Place, name: &str) -> Result<&'static Metric, Fault> {
    info.metric(name).ok_or_else(|| {
        let hint = suggestion(name, info.metrics.iter().map(|metric| metric.name));
        at.fault(&METRIC, format!("{} has no such metric{hint}", info.name))
    })
}

pub(super) fn input(base: &Case, at: &Place, path: &str) -> Result<Input, Fault> {
    base.problem.input(path).map_err(|message| at.fault(&INPUT, message))
}

/// A study's `from` and `to`, in rising order. `usual` stands for an end that it does not give.
pub(super) fn range(
    base: &Case,
    at: &Place,
    input: &Input,
    [from, to]: [&Value; 2],
    usual: [f64; 2],
) -> Result<[f64; 2], Fault> {
    // A range may start where a field may not, such as at no load. That point is a gap.
    let bounds = input.range.at_least(0.0).fractional();
    let end = |field: &Field, value: &Value, usual| match value {
        Value::Null => Ok(usual),
        value => bounds
            .read(value, input.scales(base.problem.packet()))
            .map_err(|why| at.fault(field, why.of(&input.label))),
    };
    let (from, to) = (end(&FROM, from, usual[0])?, end(&TO, to, usual[1])?);
    if from == to {
        return Err(at.fault(&TO, "The two ends of the range must differ"));
    }
    Ok([from.min(to), from.max(to)])
}

impl Sweep {
    /// The sweep that a scenario asks for.
    pub(super) fn asked(base: &Case, study: SweepFields) -> Result<Self, Fault> {
        let (info, at) = (base.problem.info, &study.at);
        let input = input(base, at, &study.input)?;
        let listed = (!study.values.is_null())
            .then(|| listed(base, at, &input, &study.values, MAX_LISTED))
            .transpose()?;
        let listed = listed.map(|values| {
            let mut rising: Vec<f64> = order_of_numbers(values.len(), &|nth| values[nth])
                .into_iter()
                .map(|nth| values[nth])
                .collect();
            rising.dedup();
            rising
        });
        let ends = match listed.as_deref() {
            Some(_) if !study.from.is_null() || !study.to.is_null() => {
                return Err(
                    at.fault(&VALUES, "Give a list of values, or from and to, but not both")
                );
            }
            Some([first, .., last]) => [*first, *last],
            Some(_) => return Err(at.fault(&VALUES, "A sweep needs at least two different values")),
            None => range(base, at, &input, [&study.from, &study.to], input.range.slider)?,
        };
        let log = study.scale == Scale::Log;
        if log && ends[0] <= 0.0 {
            return Err(at.fault(&FROM, "A logarithmic sweep must start above zero"));
        }
        let metrics = match (&study.metric, &info.curve) {
            (Some(name), _) => vec![metric(info, at, name)?],
            (None, Some(curve)) => curve.metrics.to_vec(),
            (None, None) => vec![info.headline],
        };
        let family = study.family.0.map(|family| family_of(base, &family, &input));
        let (family, second) = family.transpose()?.unwrap_or_default();
        if study.map && second.as_ref().is_none_or(|(_, values)| values.len() < 2) {
            return Err(at.fault(&MAP, "A heat map needs a second input with two values or more"));
        }
        Ok(Self {
            values: listed.unwrap_or_else(|| spaced(&input, ends, log, study.points as usize)),
            input,
            log,
            metrics,
            subject: study.subject,
            family,
            second,
            is_map: study.map,
            asked: true,
        })
    }

    /// A model's own curve, if this scenario has its input and is not too large.
    pub(super) fn usual(base: &Case, curve: &Curve) -> Option<Self> {
        (base.problem.model.subjects().len() <= MAX_CURVE_SUBJECTS).then_some(())?;
        let input = base.problem.input(curve.input).ok()?;
        let [from, to] = curve.range;
        let now = input.value.unwrap_or(from);
        Some(Self {
            values: spaced(&input, [from.min(now), to.max(now)], curve.log, CURVE_POINTS),
            input,
            log: curve.log,
            metrics: curve.metrics.to_vec(),
            subject: None,
            family: Vec::new(),
            second: None,
            is_map: false,
            asked: false,
        })
    }
}

/// A study's list of at `most` so many values of an input.
fn listed(
    base: &Case,
    at: &Place,
    input: &Input,
    values: &Value,
    most: usize,
) -> Result<Vec<f64>, Fault> {
    let Some(values) = values.as_array().filter(|values| (1..=most).contains(&values.len())) else {
        let what = if most == MAX_FAMILY { "A family is" } else { "The values are" };
        return Err(at.fault(&VALUES, format!("{what} a list of 1 to {most} values")));
    };
    let read = |(nth, value): (usize, &Value)| {
        let value = input.range.read(value, input.scales(base.problem.packet()));
        value.map_err(|why| {
            Fault::new(format!("{}/{nth}", at.path_of(&VALUES)), why.of(&input.label))
        })
    };
    values.iter().enumerate().map(read).collect()
}

type Family = (Vec<Case>, Option<(Input, Vec<f64>)>);

fn family_of(base: &Case, family: &FamilyFields, swept: &Input) -> Result<Family, Fault> {
    let at = &family.at;
    if !family.cases.is_empty() {
        let case = |(nth, row): (usize, &CaseFields)| {
            let label = row.label.clone().unwrap_or_else(|| format!("case {}", nth + 1));
            base.described(&row.at, label, &row.with)
        };
        return Ok((family.cases.iter().enumerate().map(case).collect::<Result<_, _>>()?, None));
    }
    let second = input(base, at, &family.input)?;
    let undone = swept.reach == Reach::Load && second.range.demand && second.reach == Reach::Whole;
    if second.path == swept.path || undone {
        return Err(at.fault(&INPUT, "The family's input must differ from the sweep's"));
    }
    let values = listed(base, at, &second, &family.values, MAX_FAMILY)?;
    let case = |(nth, &value): (usize, &f64)| {
        let path = format!("{}/{nth}", at.path_of(&VALUES));
        let label =
            format!("{} {}", second.name.to_ascii_lowercase(), format(value, second.range.unit));
        base.varied(label, &base.problem.changes(&second, value), &path)
    };
    let cases = values.iter().enumerate().map(case).collect::<Result<_, _>>()?;
    Ok((cases, Some((second, values))))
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
