//! The charts of `path`.

use super::about::{GOODPUT, PathMethod, RANDOM_LOSS, RTT, THROUGHPUT, TIME, WINDOW};
use super::headline::limit;
use super::measured::BEFORE;
use super::speed::Course;
use super::{Limit, Path, Transfer, USUAL_TEST};
use crate::fields::Choice;
use crate::framework::inputs::links::CAPACITY;
use crate::framework::{Methods, Metric, Pictures, Run, View};
use crate::report::{Axis, Chart, Diagram, DiagramLink, DiagramRoute, Marker, MarkerKind};
use crate::report::{SYSTEM, Series, Style, Trace};
use crate::units::{BitRate, Seconds, Unit};

const POINTS: u32 = 25;
/// The slices of a test in a chart against time.
pub(super) const SLICES: usize = 100;

/// The subject of the model's curves against time.
const MODEL: &str = "the model";

/// An input that the goodput is charted against.
struct Against {
    input: Metric,
    /// It widens to take in the present setting.
    range: [f64; 2],
    of: fn(&Path) -> f64,
    with: fn(&Path, f64) -> Path,
}

const LOSS: Against = Against {
    input: Metric::new(RANDOM_LOSS.field.key, "Random loss", Unit::Probability),
    range: [1e-7, 0.1],
    of: |path| path.random_loss,
    with: |path, random_loss| Path { random_loss, ..*path },
};

const ROUND_TRIP: Against = Against {
    input: Metric::new("rtt", "Round trip", Unit::Time),
    range: [0.001, 1.0],
    of: |path| path.round_trip.0,
    with: |path, seconds| Path { round_trip: Seconds(seconds), ..*path },
};

const STREAMS: Against = Against {
    input: Metric::new("connections", "Connections", Unit::Count),
    range: [1.0, 1000.0],
    of: |path| path.connections,
    with: |path, connections| Path { connections, ..*path },
};

/// Writes the goodput against each of those inputs, under this name.
pub(super) fn write_curves(
    path: &Path,
    name: &str,
    speed: &dyn Fn(&Path) -> BitRate,
    run: &mut Run,
) {
    if !run.pictured {
        return;
    }
    for against in [LOSS, ROUND_TRIP, STREAMS] {
        let ([low, high], now) = (against.range, (against.of)(path));
        let (low, high) = if now > 0.0 { (low.min(now), high.max(now)) } else { (low, high) };
        let point = |nth: u32| {
            let x = low * libm::pow(high / low, f64::from(nth) / f64::from(POINTS - 1));
            (x, path.goodput(speed(&(against.with)(path, x))).0)
        };
        run.series(name, GOODPUT, &against.input, &(0..POINTS).map(point).collect::<Vec<_>>());
    }
}

/// Writes the rate, the window and the round trip through the test. Without one, they are of the
/// file, or of as long as the start takes.
pub(super) fn write_course(path: &Path, course: &Course, run: &mut Run) {
    if !run.pictured {
        return;
    }
    let start = || USUAL_TEST.max(Seconds(1.5 * course.ramp.last().time));
    let slice =
        path.duration.or(path.transfer_time(course)).unwrap_or_else(start).0 / SLICES as f64;
    let curve = |of: &dyn Fn(f64) -> f64| -> Vec<(f64, f64)> {
        (0..SLICES).map(|nth| (nth as f64 + 0.5) * slice).map(|time| (time, of(time))).collect()
    };
    let rate = |time: f64| {
        (course.delivered(time + slice / 2.0) - course.delivered(time - slice / 2.0)) / slice
    };
    let round_trip = |time: f64| match course.offered < course.ramp.at(time).rate {
        true => path.round_trip.0,
        false => course.ramp.at(time).round_trip,
    };
    run.series(MODEL, GOODPUT, &TIME, &curve(&|time| path.goodput(path.together(rate(time))).0));
    run.series(
        MODEL,
        &WINDOW,
        &TIME,
        &curve(&|time| rate(time) * round_trip(time) * path.payload().0),
    );
    run.series(MODEL, &RTT, &TIME, &curve(&round_trip));
}

/// A measurement as points, with the model and a simulation as lines over it.
fn time_chart(path: &Path, view: &View, metric: &Metric, title: &str) -> Option<Chart> {
    let trace = |series: &Series| {
        let is_measured = series.method == PathMethod::Measured.info().name;
        let style = if is_measured { Style::Points } else { Style::Line };
        let colour = match series.subject.as_str() {
            MODEL => 0,
            BEFORE => 3,
            _ => 2 - usize::from(is_measured),
        };
        Trace { colour, ..Trace::new(&series.subject, style, series.x.clone(), series.y.clone()) }
    };
    let traces: Vec<_> =
        view.solution.series_of(metric.name).filter(|it| it.over == TIME.name).map(trace).collect();
    let most = Marker::at_y(MarkerKind::Reference, "the link", path.goodput(path.link_rate()).0);
    let highest =
        traces.iter().flat_map(|it| it.y.iter().flatten()).fold(0.0, |most, &it| it.max(most));
    let shows_link = metric.name == GOODPUT.name && most.y < Some(5.0 * highest);
    let id = format!("{}-by-{}", metric.name, TIME.name);
    let chart = Chart::new(id, title, Axis::from_zero(TIME.label, TIME.unit), view.axis(metric));
    (!traces.is_empty()).then(|| Chart {
        traces,
        markers: Vec::from_iter(shows_link.then_some(most)),
        ..chart
    })
}

pub(super) fn pictures(Transfer { path, measured }: &Transfer, view: &View) -> Pictures {
    let order =
        if path.random_loss > 0.0 && limit(view).is_none_or(|it| it != Limit::of_window(path)) {
            [LOSS, ROUND_TRIP, STREAMS]
        } else {
            [ROUND_TRIP, LOSS, STREAMS]
        };
    let mut charts: Vec<_> =
        order.iter().filter_map(|against| chart(path, view, against)).collect();
    let timed = [
        (&GOODPUT.metric, "Speed against time"),
        (&WINDOW, "The window against time"),
        (&RTT, "The round trip against time"),
    ];
    let shown = if measured.is_some() { timed.len() } else { 1 };
    let place = if measured.is_some() || path.duration.is_some() { 0 } else { charts.len() };
    let timed = timed
        .iter()
        .take(shown)
        .filter_map(|(metric, title)| time_chart(path, view, metric, title));
    charts.splice(place..place, timed);
    Pictures { charts, diagram: Some(diagram(path, view)), timeline: None, tree: None }
}

/// The variants and the formulas together. Each has a colour, and the formulas are dashed too.
fn chart(path: &Path, view: &View, against: &Against) -> Option<Chart> {
    let Against { input, of, .. } = against;
    let all = view.solution.series_of(GOODPUT.name).filter(|series| series.over == input.name);
    let trace = |(nth, series): (usize, &Series)| {
        let is_formula = series.method != PathMethod::Refined.info().name;
        let is_present = series.method == view.method.name
            && (is_formula || series.subject == path.variant.label());
        let present = view.value(SYSTEM, GOODPUT).filter(|_| is_present && of(path) > 0.0);
        let curve = Trace::new(&series.subject, Style::Line, series.x.clone(), series.y.clone());
        Trace {
            colour: nth,
            dash: usize::from(is_formula),
            present: present.map(|y| [of(path), y]),
            ..curve
        }
    };
    let traces: Vec<Trace> = all.enumerate().map(trace).collect();
    let x = Axis { log: true, ..Axis::new(input.label, input.unit) };
    let y = Axis { log: true, ..Axis::new(GOODPUT.label, Unit::Rate) };
    let title = format!("Goodput against {}", input.noun());
    let now = (of(path) > 0.0).then(|| Marker::at_x(MarkerKind::Present, "now", of(path)));
    let chart = Chart::new(format!("{}-by-{}", GOODPUT.name, input.name), title, x, y);
    (!traces.is_empty()).then(|| Chart { traces, markers: now.into_iter().collect(), ..chart })
}

fn diagram(path: &Path, view: &View) -> Diagram {
    let load = view.value(SYSTEM, THROUGHPUT).unwrap_or_default() / path.link_rate().0;
    let (capacity, at) = (path.capacity.0, format!("/{}", CAPACITY.key));
    let link = DiagramLink { name: "path".into(), from: 0, to: 1, capacity, load, path: at };
    let route = DiagramRoute {
        name: path.variant.label().into(),
        links: vec![0],
        colour: 0,
        note: view.text(SYSTEM, GOODPUT),
        path: format!("/{}", ROUND_TRIP.input.name),
    };
    Diagram {
        nodes: vec!["sender".into(), "receiver".into()],
        links: vec![link],
        routes: vec![route],
    }
}
