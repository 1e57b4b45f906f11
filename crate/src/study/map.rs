//! A sweep of two inputs as a heat map, with the contour on which a target is just met.

use super::curves::Curve;
use super::sweep::Sweep;
use crate::framework::{Metric, View};
use crate::math::order::order_of_numbers;
use crate::report::{Axis, Chart, Heat, Study, Style, Trace};
use crate::units::format;

/// Each cell has the worst subject's value. A column is drawn once all its cells have one.
pub(super) fn chart(
    sweep: &Sweep,
    metric: &Metric,
    curves: &[Curve],
    view: &View,
    bound: Option<f64>,
) -> Option<Chart> {
    let (second, levels) = sweep.second.as_ref().filter(|_| sweep.is_map)?;
    let mut members = order_of_numbers(levels.len(), &|nth| levels[nth]);
    members.dedup_by_key(|nth| levels[*nth]);
    let worse = if metric.rising { f64::min } else { f64::max };
    let cell = |x: f64, member: usize| {
        let curve = curves.iter().find(|curve| curve.member == Some(member))?;
        let own = curve
            .series
            .iter()
            .filter(|it| it.metric == metric.name && it.method == view.method.name);
        own.filter_map(|it| it.y[it.x.iter().position(|&own| own == x)?]).reduce(worse)
    };
    let column = |&x: &f64| {
        Some((x, members.iter().map(|&member| cell(x, member)).collect::<Option<Vec<f64>>>()?))
    };
    let (x, values): (Vec<f64>, Vec<Vec<f64>>) = sweep.values.iter().filter_map(column).unzip();
    let y: Vec<f64> = members.iter().map(|&member| levels[member]).collect();
    (x.len() > 1 && y.len() > 1).then_some(())?;
    let part = if x.len() < sweep.values.len() { ", where every case has an answer" } else { "" };
    let title =
        format!("{} against {} and {}{part}", metric.label, sweep.input.noun(), second.noun());
    let is_spread = y[0] > 0.0 && y[y.len() - 1] - y[y.len() - 2] > 1.5 * (y[1] - y[0]);
    let across = Axis { log: sweep.log, ..Axis::new(&sweep.input.label, sweep.input.range.unit) };
    let up = Axis { log: is_spread, ..Axis::new(&second.label, second.range.unit) };
    let heat = Heat {
        method: view.method.name.into(),
        label: metric.label.into(),
        unit: metric.unit,
        x,
        y,
        values,
    };
    Some(Chart {
        traces: bound.and_then(|bound| contour(&heat, bound)).into_iter().collect(),
        heat: Some(heat),
        study: Some(Study::Sweep),
        ..Chart::new(format!("{}-map", metric.name), title, across, up)
    })
}

/// Marching squares: in each square of four cells, the line between the sides that cross the bound.
fn contour(heat: &Heat, bound: f64) -> Option<Trace> {
    let mut trace = Trace::new(
        &format!("target: {}", format(bound, heat.unit)),
        Style::Line,
        Vec::new(),
        Vec::new(),
    );
    for (left, low) in
        (1..heat.x.len()).flat_map(|column| (1..heat.y.len()).map(move |row| (column - 1, row - 1)))
    {
        let corners =
            [(left, low), (left + 1, low), (left + 1, low + 1), (left, low + 1), (left, low)];
        let crossing = |side: &[(usize, usize)]| {
            let [from, to] = [side[0], side[1]]
                .map(|(column, row)| [heat.x[column], heat.y[row], heat.values[column][row]]);
            let between = |nth: usize| {
                from[nth] + (to[nth] - from[nth]) * (bound - from[2]) / (to[2] - from[2])
            };
            ((from[2] < bound) != (to[2] < bound)).then(|| (between(0), between(1)))
        };
        for ends in corners.windows(2).filter_map(crossing).collect::<Vec<_>>().chunks_exact(2) {
            trace.x.extend([ends[0].0, ends[1].0, ends[1].0]);
            trace.y.extend([Some(ends[0].1), Some(ends[1].1), None]);
        }
    }
    trace.colour = 1;
    trace.labels = trace.x.first().map(|_| trace.subject.clone()).into_iter().collect();
    (!trace.x.is_empty()).then_some(trace)
}
