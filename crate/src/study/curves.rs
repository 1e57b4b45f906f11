//! Turns the points of a sweep into series, and the series into charts.

use std::collections::BTreeMap;

use super::sweep::Sweep;
use crate::framework::{MAX_TRACES, Metric, View};
use crate::report::{
    Axis, Chart, Marker, MarkerKind, Row, SYSTEM, Series, Solution, Study, Style, Trace,
};
use crate::units::Unit;

/// A series for each method, subject and metric of these points. A missing row is a gap.
pub(super) fn series(
    sweep: &Sweep,
    case: Option<&str>,
    points: &[(f64, &Solution)],
) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    let mut places = BTreeMap::new();
    for (nth, (_, solution)) in points.iter().enumerate() {
        for row in &solution.rows {
            let place =
                *places.entry([&row.method, &row.subject, &row.metric]).or_insert(all.len());
            if place == all.len() {
                all.push(Series {
                    method: row.method.clone(),
                    subject: row.subject.clone(),
                    metric: row.metric.clone(),
                    unit: row.unit,
                    over: sweep.input.path.clone(),
                    x_unit: sweep.input.range.unit,
                    case: case.map(Into::into),
                    x: points.iter().map(|point| point.0).collect(),
                    y: vec![None; points.len()],
                    ci95: None,
                });
            }
            all[place].y[nth] = Some(row.value);
            if row.ci95.is_some() {
                all[place].ci95.get_or_insert_with(|| vec![None; points.len()])[nth] = row.ci95;
            }
        }
    }
    all
}

/// One curve of a sweep, as it has come so far.
pub(super) struct Curve<'a> {
    pub series: Vec<Series>,
    /// Its place in the family, if it is in one.
    pub member: Option<usize>,
    /// The pin's label, if it is a pin's.
    pub pin: Option<&'a str>,
    /// The input's value in its own scenario, and the results there.
    pub present: Option<(f64, &'a Solution)>,
}

/// The chart of one metric against a sweep's input.
pub(super) fn chart(
    id: String,
    study: Study,
    sweep: &Sweep,
    metric: &Metric,
    curves: &[Curve],
    view: &View,
) -> Chart {
    let ends = [sweep.values[0], sweep.values[sweep.values.len() - 1]];
    let mut x = Axis::new(&sweep.input.label, sweep.input.range.unit);
    (x.log, x.min, x.max) = (sweep.log && ends[0] > 0.0, Some(ends[0]), Some(ends[1]));
    if x.unit == Unit::Probability && !x.log && ends[0] <= 0.1 && (0.9..=1.0).contains(&ends[1]) {
        (x.min, x.max) = (Some(0.0), Some(1.0));
    }
    let title = format!("{} against {}", metric.label, sweep.input.noun());
    let mut chart = Chart::new(id, title, x, Axis::from_zero(metric.label, metric.unit));
    (chart.study, chart.metric) = (Some(study), Some(metric.name.into()));
    let mut subjects: Vec<&str> = Vec::new();
    for series in curves.iter().flat_map(|curve| &curve.series).filter(|s| s.metric == metric.name)
    {
        if subjects.len() <= MAX_TRACES && !subjects.contains(&series.subject.as_str()) {
            subjects.push(&series.subject);
        }
    }
    let (worst, which) = view.worst(view.method, metric, MAX_TRACES);
    let crowded = subjects.len() > MAX_TRACES;
    if crowded && worst.len() == MAX_TRACES {
        (subjects, chart.title) = (worst, chart.title + &which);
    } else if crowded {
        subjects.truncate(MAX_TRACES);
        chart.title += &format!(", the first {MAX_TRACES}");
    }
    for curve in curves {
        let now = curve.present.filter(|(x, _)| (ends[0]..=ends[1]).contains(x));
        let first = chart.traces.len();
        for series in curve.series.iter().filter(|series| series.metric == metric.name) {
            let Some(nth) = subjects.iter().position(|name| *name == series.subject) else {
                continue;
            };
            let mut trace = trace(series, view);
            trace.colour = view.colour(&series.subject, nth);
            trace.pin = curve.pin.map(Into::into);
            if let Some((member, case)) = curve.member.zip(series.case.as_deref()) {
                trace.colour = member * subjects.len() + nth;
                let alone = subjects.len() == 1 || series.subject == SYSTEM;
                trace.subject =
                    if alone { case.into() } else { format!("{}, {case}", series.subject) };
            }
            chart.traces.push(trace);
        }
        let Some((x, solution)) = now else { continue };
        for row in solution.rows.iter().filter(|row| row.metric == metric.name) {
            let Some(nth) = subjects.iter().position(|name| *name == row.subject) else { continue };
            let same = |trace: &Trace| trace.subject == row.subject && trace.method == row.method;
            let place = chart.traces[first..].iter().position(same).map(|place| first + place);
            let place = place.unwrap_or_else(|| {
                let mut trace = Trace::new(&row.subject, Style::Points, Vec::new(), Vec::new());
                (trace.colour, trace.pin) =
                    (view.colour(&row.subject, nth), curve.pin.map(Into::into));
                chart.traces.push(view.by_method(&row.method, trace));
                chart.traces.len() - 1
            });
            mark_present(&mut chart.traces[place], x, row);
        }
    }
    if let Some(now) = sweep.input.value.filter(|now| (ends[0]..=ends[1]).contains(now)) {
        chart.markers.push(Marker::at_x(MarkerKind::Present, "now", now));
    }
    fit_scale(&mut chart);
    chart
}

fn trace(series: &Series, view: &View) -> Trace {
    let simulated = view.info.method(&series.method).is_some_and(|method| method.simulated);
    // A simulation that is the most trusted method has every point of the sweep, and makes a curve.
    let is_check =
        simulated && view.ranking.first().is_none_or(|first| first.name != series.method);
    let style = if is_check { Style::Points } else { Style::Line };
    let mut trace = Trace::new(&series.subject, style, series.x.clone(), series.y.clone());
    if let Some(widths) = &series.ci95 {
        let edge = |sign: f64| {
            series.y.iter().zip(widths).map(move |(y, width)| Some((*y)? + sign * (*width)?))
        };
        (trace.low, trace.high) = (edge(-1.0).collect(), edge(1.0).collect());
    }
    view.by_method(&series.method, trace)
}

/// Puts the present point into its curve, so that the mark lies on the line.
fn mark_present(trace: &mut Trace, x: f64, row: &Row) {
    if let Err(place) = trace.x.binary_search_by(|other| other.total_cmp(&x)) {
        if row.ci95.is_some() || !trace.low.is_empty() {
            for (edge, sign) in [(&mut trace.low, -1.0), (&mut trace.high, 1.0)] {
                edge.resize(trace.x.len(), None);
                edge.insert(place, row.ci95.map(|width| row.value + sign * width));
            }
        }
        trace.x.insert(place, x);
        trace.y.insert(place, Some(row.value));
    }
    if row.ci95.is_none() || trace.style == Style::Line {
        trace.present = Some([x, row.value]);
    }
}

/// Times and counts soar near overload. A logarithmic axis keeps the rest of the curve readable.
fn fit_scale(chart: &mut Chart) {
    let values = chart.traces.iter().flat_map(|trace| trace.y.iter().flatten());
    let (least, most) = values.fold((f64::INFINITY, 0.0f64), |(a, b), &y| (a.min(y), b.max(y)));
    if chart.y.unit == Unit::Time && least > 0.0 && most > 30.0 * least {
        (chart.y.log, chart.y.min) = (true, None);
    }
}
