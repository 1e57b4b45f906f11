//! The answer and the charts of `path`.

use super::about::{
    BDP, DELAY, GOODPUT, LIMITED_BY, PathMethod, RANDOM_LOSS, THROUGHPUT, TRANSFER_TIME,
    WINDOW_NEEDED,
};
use super::{FULL, Limit, Path};
use crate::fields::Choice;
use crate::framework::inputs::links::CAPACITY;
use crate::framework::{Headline, Methods, Metric, Pictures, Run, View};
use crate::report::{Axis, Chart, Diagram, DiagramLink, DiagramRoute, Figure, Marker, MarkerKind};
use crate::report::{SYSTEM, Series, Style, Trace};
use crate::units::{BitRate, Seconds, Unit, format};

const POINTS: u32 = 25;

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

fn limit(view: &View) -> Option<Limit> {
    let mut facts = view.solution.facts.iter();
    let fact =
        facts.find(|fact| fact.method == view.method.name && fact.metric == LIMITED_BY.name)?;
    Limit::ALL.into_iter().find(|limit| limit.name() == fact.text)
}

pub(super) fn headline(path: &Path, view: &View) -> Headline {
    let share = view.value(SYSTEM, THROUGHPUT).unwrap_or_default() / path.capacity.0;
    let kind = match view.leads(PathMethod::Mathis) || view.leads(PathMethod::Padhye) {
        true => "Reno",
        false => path.variant.label(),
    };
    let who = match path.connections {
        1.0 => format!("One {kind} connection gets"),
        count => format!("{} {kind} connections together get", format(count, Unit::Count)),
    };
    let why = match limit(view) {
        Some(Limit::Loss) => " Loss is the limit.".into(),
        Some(Limit::Window) => {
            format!(" The window of {} is the limit.", path.max_window * path.payload())
        }
        Some(Limit::Capacity) if share < FULL => {
            " The link is the limit, and its queue is too short to keep it busy.".into()
        }
        Some(Limit::Capacity) => " The link is the limit.".into(),
        None => String::new(),
    };
    let sentence = format!("{who} {} out of {}.{why}", view.text(SYSTEM, GOODPUT), path.capacity);
    let mut figures =
        view.figures(&[("Goodput", SYSTEM, GOODPUT), ("Time for the file", SYSTEM, TRANSFER_TIME)]);
    figures.push(Figure::new("Share of the link", share, Unit::Probability));
    figures.extend(view.figures(&[
        ("Window to fill it", SYSTEM, WINDOW_NEEDED),
        (DELAY.label, SYSTEM, DELAY),
        (BDP.label, SYSTEM, BDP),
    ]));
    figures.truncate(4);
    Headline { sentence, figures }
}

pub(super) fn pictures(path: &Path, view: &View) -> Pictures {
    let order = if path.random_loss > 0.0 && limit(view) != Some(Limit::Window) {
        [LOSS, ROUND_TRIP, STREAMS]
    } else {
        [ROUND_TRIP, LOSS, STREAMS]
    };
    let charts = order.iter().filter_map(|against| chart(path, view, against)).collect();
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
    let load = view.value(SYSTEM, THROUGHPUT).unwrap_or_default() / path.capacity.0;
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
