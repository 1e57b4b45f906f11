//! The present numbers beside a pin's, or beside a paper's.

use std::collections::BTreeMap;

use serde_json::Value;

use super::cases::Case;
use crate::fields::{Fault, quantity};
use crate::framework::{Method, Metric};
use crate::lean::NeedsFull;
use crate::report::{Chart, Comparison, ComparisonKind, Difference, Row, Solution, Style};
use crate::scenario::studies::{PRINTED, PublishedFields};
use crate::scenario::{Effort, Reach};
use crate::units::Reading;

fn difference(case: &str, row: &Row, other: f64) -> Difference {
    let difference = row.value - other;
    Difference {
        case: case.into(),
        method: row.method.clone(),
        subject: row.subject.clone(),
        metric: row.metric.clone(),
        unit: row.unit,
        value: row.value,
        other,
        difference,
        relative: Some(difference / other).filter(|share| share.is_finite()),
    }
}

pub(super) fn with_pin(
    base: &Case,
    present: &Solution,
    pin: &Case,
    pinned: &Solution,
) -> Comparison {
    let mut places = BTreeMap::new();
    for (nth, row) in pinned.rows.iter().enumerate() {
        places.insert([&row.method, &row.subject, &row.metric], nth);
    }
    let beside = |row: &Row| {
        let &nth = places.get(&[&row.method, &row.subject, &row.metric])?;
        Some(difference("", row, pinned.rows[nth].value))
    };
    let rows = present.rows.iter().filter_map(beside).collect();
    Comparison {
        kind: ComparisonKind::Pin,
        label: pin.label.clone(),
        note: changed(base, pin),
        rows,
    }
}

/// The inputs that differ between the present scenario and a pin.
fn changed(base: &Case, pin: &Case) -> String {
    const MOST_LISTED: usize = 6;
    let before = pin.problem.inputs();
    let mut changes = Vec::new();
    for now in
        base.problem.inputs().iter().filter(|now| matches!(now.reach, Reach::Whole | Reach::Cell))
    {
        let text = |value: Option<f64>| {
            value.map_or("none".into(), |v| Reading::of(v, now.range.unit).text)
        };
        if let Some(then) =
            before.iter().find(|then| then.label == now.label && then.value != now.value)
        {
            changes.push(format!("{}: {} → {}", now.label, text(then.value), text(now.value)));
        }
    }
    if changes.len() > MOST_LISTED {
        let more = format!("and {} more", changes.len() - MOST_LISTED);
        changes.splice(MOST_LISTED.., [more]);
    }
    changes.join("; ")
}

/// Draws a pin's curves into the present charts of the same id.
pub(super) fn overlay(charts: &mut [Chart], label: &str, pinned: Vec<Chart>) {
    for pinned in pinned {
        let fits =
            |chart: &&mut Chart| chart.id == pinned.id && chart.x.categories == pinned.x.categories;
        let Some(chart) = charts.iter_mut().find(fits).filter(|chart| chart.heat.is_none()) else {
            continue;
        };
        for mut trace in pinned.traces.into_iter().filter(|trace| trace.style != Style::Stacked) {
            if trace.style == Style::Bars && chart.x.categories.is_empty() {
                trace.style = Style::Line;
            }
            (trace.pin, trace.frames) = (Some(label.into()), Vec::new());
            chart.traces.push(trace);
        }
    }
}

/// One number that a paper prints.
struct Printed {
    method: &'static Method,
    subject: String,
    metric: &'static Metric,
    value: f64,
}

/// A paper's numbers, with the settings that they are for.
pub(super) struct Published {
    source: String,
    note: String,
    pub cases: Vec<Case>,
    printed: Vec<Vec<Printed>>,
}

impl Published {
    pub(super) fn asked(base: &Case, study: PublishedFields) -> Result<Self, Fault> {
        let (mut cases, mut printed) = (Vec::new(), Vec::new());
        for row in study.cases {
            let info = base.problem.info;
            let wrong =
                || row.at.fault(&PRINTED, "Values are quantities, keyed by method/subject/metric");
            let read = |(key, value): (&String, &Value)| {
                let (method, rest) = key.split_once('/')?;
                let (subject, metric) = rest.rsplit_once('/')?;
                let (method, metric) = (info.method(method)?, info.metric(metric)?);
                let value = quantity(&value.into(), metric.unit, base.problem.packet()).ok()?;
                Some(Printed { method, subject: subject.into(), metric, value })
            };
            let values = row.values.as_object().ok_or_else(wrong)?;
            printed.push(values.iter().map(read).collect::<Option<_>>().ok_or_else(wrong)?);
            cases.push(base.described(&row.at, row.label.unwrap_or_default(), &row.with)?);
        }
        Ok(Self { source: study.source, note: study.note, cases, printed })
    }

    pub(super) fn solve(&self, nth: usize) -> Result<Solution, NeedsFull> {
        let problem = &self.cases[nth].problem;
        if !problem.model.overloads().is_empty() {
            return Ok(Solution::default());
        }
        let printed =
            |method: &&Method| self.printed[nth].iter().any(|number| number.method == *method);
        let methods: Vec<_> = problem.info.methods.iter().filter(printed).collect();
        Ok(problem.solve(&methods, Effort::default(), &mut |_, _| ())?.0)
    }

    /// `solutions` has each case's, if it has come.
    pub(super) fn comparison(&self, solutions: &[Option<&Solution>]) -> Comparison {
        let mut rows = Vec::new();
        for ((case, printed), solution) in self.cases.iter().zip(&self.printed).zip(solutions) {
            for number in printed {
                let mut ours = solution.iter().flat_map(|solution| &solution.rows);
                let ours = ours
                    .find(|row| row.is(number.method.name, &number.subject, number.metric.name));
                rows.extend(ours.map(|row| difference(&case.label, row, number.value)));
            }
        }
        let (label, note) = (self.source.clone(), self.note.clone());
        Comparison { kind: ComparisonKind::Published, label, note, rows }
    }
}
