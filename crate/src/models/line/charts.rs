//! The pictures of `line`.

use super::about::*;
use super::{Activity, DOWN, Line, UP, WAYS};
use crate::framework::inputs::links::{CAPACITY, CAPACITY_UP};
use crate::framework::{MAX_TRACES, Pictures, View};
use crate::report::{Axis, Chart, Diagram, DiagramLink, DiagramRoute, Series, Style, Trace};
use crate::units::Unit;

/// Both ways' rates and the latency, on one time axis.
fn timeline(line: &Line, view: &View) -> Chart {
    let curve = |subject: &str, series: &Series, panel: usize, colour: usize| Trace {
        colour,
        panel: panel.checked_sub(1),
        ..Trace::new(subject, Style::Line, series.x.clone(), series.y.clone())
    };
    let mut traces = Vec::new();
    for (nth, activity) in line.activities.iter().enumerate().take(MAX_TRACES) {
        let own = view.solution.series.iter().filter(|it| it.subject == activity.name);
        let panel = if activity.is_call() { 2 } else { activity.way() };
        traces.extend(own.map(|series| curve(&activity.name, series, panel, nth)));
    }
    let spare = line.activities.len().min(MAX_TRACES);
    for (way, series) in view.solution.series_of(LINE_RATE.name).enumerate() {
        traces.push(Trace { dash: 2, ..curve("the line's rate", series, way, spare) });
    }
    if !line.activities.iter().any(Activity::is_call)
        && let [down, up] = view.solution.series_of(DELAY.name).collect::<Vec<_>>()[..]
    {
        let sum = |(down, up): (&Option<f64>, &Option<f64>)| {
            Some(line.round_trip.0 + down.unwrap_or(0.0) + up.unwrap_or(0.0))
        };
        let y = down.y.iter().zip(&up.y).map(sum).collect();
        traces.push(Trace { y, ..curve("the mean round trip", down, 2, spare + 1) });
    }
    let x = Axis { max: Some(line.duration.0), ..Axis::from_zero(TIME.label, TIME.unit) };
    let panels =
        vec![Axis::from_zero("Up", Unit::Rate), Axis::from_zero(LATENCY.label, Unit::Time)];
    let chart =
        Chart::new("line", "Both ways and the latency", x, Axis::from_zero("Down", Unit::Rate));
    Chart { traces, panels, ..chart }
}

fn diagram(line: &Line, view: &View) -> Diagram {
    let link = |way: usize| {
        let (capacity, key) = (line.ways[way].capacity.0, [CAPACITY.key, CAPACITY_UP.key][way]);
        let load = view.value(WAYS[way], THROUGHPUT).unwrap_or(0.0) / capacity;
        DiagramLink {
            name: WAYS[way].into(),
            from: way,
            to: 1 - way,
            capacity,
            load,
            path: format!("/{key}"),
        }
    };
    let route = |(nth, activity): (usize, &Activity)| {
        let main = view.solution.rows.iter().find(|row| row.subject == activity.name);
        DiagramRoute {
            name: activity.name.clone(),
            links: vec![activity.way()],
            colour: nth,
            note: main.map(|row| crate::units::format(row.value, row.unit)).unwrap_or_default(),
            path: format!("/activities/{nth}"),
        }
    };
    Diagram {
        nodes: vec!["Internet".into(), "home".into()],
        links: vec![link(DOWN), link(UP)],
        routes: line.activities.iter().enumerate().map(route).collect(),
    }
}

pub(super) fn pictures(line: &Line, view: &View) -> Pictures {
    let mut charts = vec![timeline(line, view)];
    charts.extend(view.series_chart(DELAY, "The two queues", TIME.label, Style::Line));
    charts.extend(view.bar_chart(LOSS, "Packets lost", "Activity or direction"));
    Pictures { charts, diagram: Some(diagram(line, view)), timeline: None, tree: None }
}
