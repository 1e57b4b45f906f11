//! The answer, the charts and the diagram of `window`.

use super::about::{
    CAPACITY, DELAY, DISTRIBUTION, LOSS, LOSSES, QUEUE, ROUND_TRIPS, STATE, THROUGHPUT, WINDOW,
    WindowMethod,
};
use super::about::{OWN_THROUGHPUT, ROUND_STATE, THRESHOLD};
use super::{Window, textbook};
use crate::framework::{Headline, Methods, Metric, Pictures, View};
use crate::report::{
    Axis, Chart, Diagram, DiagramLink, DiagramRoute, Grid, Marker, MarkerKind, Phase, Ribbon,
    SYSTEM, Series, Style, Timeline, Trace,
};
use crate::simulate::packet::SenderState;
use crate::units::{Unit, format};

/// The most sources whose states a chart marks.
const MOST_RIBBONS: usize = 4;

fn load(window: &Window, view: &View) -> f64 {
    view.value(SYSTEM, THROUGHPUT).unwrap_or_default() / window.rate(window.mean_capacity()).0
}

pub(super) fn headline(window: &Window, view: &View) -> Headline {
    let sentence = format!(
        "TCP uses {} of the {}. On average the buffer of {} holds {}, which adds {} to each round trip.",
        format(load(window, view), Unit::Probability),
        match window.rate(window.mean_capacity()) {
            rate if window.dictated.changes.is_empty() => format!("{rate} link"),
            rate => format!("link's mean capacity of {rate}"),
        },
        format(window.path.buffer as f64, Unit::Count),
        view.text(SYSTEM, QUEUE),
        view.text(SYSTEM, DELAY),
    );
    let figures = view.figures(&[
        ("Throughput", SYSTEM, THROUGHPUT),
        ("Mean queue", SYSTEM, QUEUE),
        ("Mean delay", SYSTEM, DELAY),
        ("Loss", SYSTEM, LOSS),
    ]);
    Headline { sentence, figures }
}

pub(super) fn pictures(window: &Window, view: &View) -> Pictures {
    let (path, buffer) = (&window.path, window.path.buffer as f64);
    let mut queue_levels = vec![("buffer", buffer)];
    if let Some(red) = path.red {
        queue_levels
            .extend([("RED starts", red.min_threshold), ("RED drops all", red.max_threshold)]);
    }
    let full_path = match path.sources.as_slice() {
        // A level far above the curves would flatten them.
        [source] if path.pipe(source) + buffer <= 2.0 * source.max_window => {
            vec![("path and buffer full", path.pipe(source) + buffer)]
        }
        _ => Vec::new(),
    };
    // Only `geometric` has a true distribution; the others have shares of time.
    let grid = [WindowMethod::Geometric.info(), view.method]
        .map(|method| view.solution.grid(method.name, DISTRIBUTION.name));
    let grid = grid.into_iter().flatten().next();
    let (of_rounds, ribbons) =
        (ribbons(view, &ROUND_STATE, None), ribbons(view, &STATE, Some(window.path.duration)));
    let with_thresholds = |mut chart: Chart| {
        chart.traces.extend(textbook::thresholds(window, view, &THRESHOLD));
        chart
    };
    let own = view.column(OWN_THROUGHPUT).next().and_then(|_| {
        view.bar_chart(OWN_THROUGHPUT, "Throughput of each source while it runs", "Source")
    });
    let marked = |chart: Option<Chart>| Some(Chart { ribbons: ribbons.clone(), ..chart? });
    let charts = [
        marked(
            history(view, WINDOW, "Congestion window", "Window", &full_path).map(with_thresholds),
        ),
        marked(history(view, QUEUE, "Queue at the bottleneck", "Queue", &queue_levels)),
        marked(history(view, &ROUND_TRIPS, "Round trip", "Round trip", &[])),
        marked(history(view, &LOSSES, "Packets lost so far", "Packets lost", &[])),
        history(view, DELAY, "Time to drain the queue", "Delay", &[]),
        throughput(window, view),
        grid.map(heat),
        distribution(view),
        textbook::by_round(window, view).map(|chart| Chart { ribbons: of_rounds, ..chart }),
        textbook::sequence(window, view),
        textbook::ladder(window, view),
        textbook::plane(window, view),
        own,
    ];
    Pictures {
        tree: None,
        charts: charts.into_iter().flatten().collect(),
        diagram: Some(diagram(window, view, load(window, view))),
        timeline: grid.map(|grid| Timeline {
            label: "Time".into(),
            unit: Unit::Time,
            positions: grid.x.clone(),
            captions: Vec::new(),
            lit: Vec::new(),
        }),
    }
}

fn history(
    view: &View,
    metric: &Metric,
    title: &str,
    label: &str,
    levels: &[(&str, f64)],
) -> Option<Chart> {
    let mut chart = view.series_chart(metric, title, "Time", Style::Line)?;
    chart.y.label = label.into();
    chart.x.min = Some(0.0);
    chart.cursor = true;
    let marker = |&(label, level): &(&str, f64)| Marker::at_y(MarkerKind::Reference, label, level);
    chart.markers.extend(levels.iter().map(marker));
    Some(chart)
}

/// The states of the first few sources' senders, up to an `end` or else to their last point.
fn ribbons(view: &View, states: &Metric, end: Option<f64>) -> Vec<Ribbon> {
    let ribbon = |series: &Series| {
        let ends = series.x.iter().skip(1).chain(&end);
        let phase = |((&from, &to), place): ((&f64, &f64), &Option<f64>)| {
            let state = SenderState::ALL[(*place)? as usize];
            Some(Phase { from, to, label: state.label().into(), colour: colour(state) })
        };
        let mut phases: Vec<Phase> =
            series.x.iter().zip(ends).zip(&series.y).filter_map(phase).collect();
        phases.dedup_by(|next, last| {
            next.label == last.label && {
                last.to = next.to;
                true
            }
        });
        Ribbon { subject: series.subject.clone(), colour: view.colour(&series.subject, 0), phases }
    };
    view.solution.series_of(states.name).take(MOST_RIBBONS).map(ribbon).collect()
}

/// A state's place in the palette, past those of the first sources. A steady state has none.
fn colour(state: SenderState) -> Option<usize> {
    match state {
        SenderState::Avoidance | SenderState::ProbeBandwidth => None,
        SenderState::SlowStart | SenderState::Startup => Some(4),
        SenderState::Limited => Some(8),
        SenderState::Recovery => Some(3),
        SenderState::Timeout => Some(7),
        SenderState::Drain => Some(5),
        SenderState::ProbeRoundTrip => Some(6),
    }
}

fn throughput(window: &Window, view: &View) -> Option<Chart> {
    let capacity = [("capacity", window.rate(window.path.capacity).0)];
    let mut chart = history(view, THROUGHPUT, "Throughput", "Throughput", &capacity)?;
    chart.traces.retain(|trace| trace.subject != SYSTEM || window.names.len() > 1);
    Some(chart)
}

fn heat(grid: &Grid) -> Chart {
    let title = format!("The queue's distribution over time, {}", grid.method);
    let axes = [Axis::new("Time", Unit::Time), Axis::new("Queue", Unit::Packets)];
    Chart { cursor: true, ..View::heat_map("heat", &title, &DISTRIBUTION, grid, axes) }
}

/// Each method's distribution at the playhead.
fn distribution(view: &View) -> Option<Chart> {
    let bars = |grid: &Grid| {
        let last = grid.values.last()?.iter().copied().map(Some).collect();
        let mut trace = Trace::new(SYSTEM, Style::Bars, grid.y.clone(), last);
        (trace.colour, trace.frames) = (view.colour(SYSTEM, 0), grid.values.clone());
        Some(view.by_method(&grid.method, trace))
    };
    let label = match view.solution.grids.first()?.y.as_slice() {
        [first, second, ..] if second - first > 1.0 => {
            format!("Probability of each {} lengths", second - first)
        }
        _ => "Probability".into(),
    };
    let (x, y) = (Axis::new("Queue", Unit::Packets), Axis::from_zero(label, Unit::Probability));
    let traces = view.solution.grids.iter().filter_map(bars).collect();
    Some(Chart { traces, ..Chart::new(DISTRIBUTION.name, "Distribution of the queue", x, y) })
}

/// Each source on its access link to the router, and the bottleneck from there to the receiver.
fn diagram(window: &Window, view: &View, load: f64) -> Diagram {
    let count = window.names.len();
    let mut diagram = Diagram { nodes: window.names.clone(), ..Diagram::default() };
    diagram.nodes.extend(["router".into(), "receiver".into()]);
    for (index, (name, source)) in window.names.iter().zip(&window.path.sources).enumerate() {
        let (capacity, path) = (window.rate(source.access_rate).0, format!("/sources/{index}"));
        diagram.links.push(DiagramLink {
            name: String::new(),
            from: index,
            to: count,
            capacity,
            load: view.value(name, THROUGHPUT).unwrap_or_default() / capacity,
            path: format!("{path}/access_rate"),
        });
        diagram.routes.push(DiagramRoute {
            name: name.clone(),
            links: vec![index, count],
            colour: index,
            note: view.text(name, THROUGHPUT),
            path,
        });
    }
    diagram.links.push(DiagramLink {
        name: "bottleneck".into(),
        from: count,
        to: count + 1,
        capacity: window.rate(window.path.capacity).0,
        load,
        path: format!("/{}", CAPACITY.key),
    });
    diagram
}
