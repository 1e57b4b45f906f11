//! The textbook's figures: the window by round, sequence against time, the ladder of packets and
//! acknowledgements, and Chiu and Jain's plane of two rates.

use super::Window;
use super::about::*;
use super::journeys::{EXACT, Mark};
use crate::framework::{Metric, View};
use crate::report::{Axis, Chart, Series, Style, Trace};
use crate::units::Unit;

/// The ladder opens on the journeys of so many packets.
const FIRST_SHOWN: usize = 20;

fn curve(
    name: &str,
    style: Style,
    colour: usize,
    points: impl Iterator<Item = (f64, Option<f64>)>,
) -> Trace {
    let (x, y) = points.unzip();
    Trace { colour, ..Trace::new(name, style, x, y) }
}

fn points(series: &Series) -> impl Iterator<Item = (f64, f64)> + Clone {
    series.x.iter().zip(&series.y).filter_map(|(&x, &y)| Some((x, y?)))
}

/// Each source's threshold, dashed in its colour.
pub(super) fn thresholds(window: &Window, view: &View, metric: &Metric) -> Vec<Trace> {
    let trace = |series: &Series| {
        let name = if window.names.len() > 1 {
            format!("{}'s threshold", series.subject)
        } else {
            "threshold".into()
        };
        Trace {
            dash: 2,
            colour: view.colour(&series.subject, 0),
            ..Trace::new(&name, Style::Line, series.x.clone(), series.y.clone())
        }
    };
    view.solution.series_of(metric.name).filter(|series| !series.x.is_empty()).map(trace).collect()
}

pub(super) fn by_round(window: &Window, view: &View) -> Option<Chart> {
    let mut chart =
        view.series_chart(&ROUND_WINDOW, "The window, round by round", ROUND.label, Style::Line)?;
    let dots = chart
        .traces
        .iter()
        .filter(|it| it.x.len() <= 60)
        .map(|it| Trace { style: Style::Points, ..it.clone() });
    chart.traces.extend([dots.collect(), thresholds(window, view, &ROUND_THRESHOLD)].concat());
    Some(chart)
}

/// The first source's marks of one kind.
fn marks(window: &Window, view: &View, mark: Mark) -> Vec<(f64, f64)> {
    let own = view
        .solution
        .series_of(SEQUENCES[mark as usize].name)
        .find(|it| it.subject == window.names[0]);
    own.into_iter().flat_map(points).collect()
}

fn titled(window: &Window, title: &str) -> String {
    if window.names.len() > 1 { format!("{title}, of {}", window.names[0]) } else { title.into() }
}

pub(super) fn sequence(window: &Window, view: &View) -> Option<Chart> {
    let sent = marks(window, view, Mark::Sent).len();
    let trace = |(mark, colour): (Mark, usize)| {
        let is_dense = sent > EXACT && matches!(mark, Mark::Sent | Mark::Acknowledged);
        let own = marks(window, view, mark).into_iter().map(|(time, number)| (time, Some(number)));
        curve(
            SEQUENCES[mark as usize].label,
            if is_dense { Style::Line } else { Style::Points },
            colour,
            own,
        )
    };
    let all = [(Mark::Sent, 0), (Mark::Acknowledged, 2), (Mark::Resent, 1), (Mark::Dropped, 3)]
        .map(trace);
    let (x, y) =
        (Axis::from_zero(TIME.label, TIME.unit), Axis::from_zero("Packet number", Unit::Count));
    let traces = all.into_iter().filter(|trace| !trace.x.is_empty()).collect();
    (sent > 0).then(|| Chart {
        traces,
        ..Chart::new("sequence", titled(window, "Sequence numbers against time"), x, y)
    })
}

/// Time runs to the right, with the sender above and the receiver below. A loss ends half way.
pub(super) fn ladder(window: &Window, view: &View) -> Option<Chart> {
    let exact = |mark| marks(window, view, mark).into_iter().take(EXACT).collect::<Vec<_>>();
    let (sent, delivered, dropped) =
        (exact(Mark::Sent), exact(Mark::Delivered), exact(Mark::Dropped));
    let (one_way, last) = (window.path.sources[0].round_trip / 2.0, sent.last()?.0);
    let mut traces = [("data", 0), ("sent again", 1), ("lost", 3), ("acknowledgement", 2)]
        .map(|(name, colour)| curve(name, Style::Line, colour, [].into_iter()));
    let mut rung = |nth: usize, ends: [(f64, f64); 2], label: f64| {
        let trace = &mut traces[nth];
        trace.x.extend([ends[0].0, ends[1].0, ends[1].0]);
        trace.y.extend([Some(ends[0].1), Some(ends[1].1), None]);
        trace.labels.extend([label.to_string(), String::new(), String::new()]);
    };
    // The simulation puts the whole round trip before the receiver, so half of it is drawn as the way back.
    let again = exact(Mark::Resent).into_iter().filter(|it| it.0 <= last);
    for ((time, number), nth) in sent.iter().map(|&it| (it, 0)).chain(again.map(|it| (it, 1))) {
        let next = |marks: &[(f64, f64)]| {
            marks.iter().find(|it| it.1 == number && it.0 >= time).map_or(f64::INFINITY, |it| it.0)
        };
        match [next(&dropped), next(&delivered)] {
            [lost, arrived] if lost < arrived => {
                rung(2, [(time, 1.0), (lost + one_way / 2.0, 0.5)], number)
            }
            [_, arrived] if arrived.is_finite() => {
                rung(nth, [(time, 1.0), (arrived - one_way, 0.0)], number)
            }
            _ => {}
        }
    }
    for (time, number) in
        exact(Mark::Acknowledged).into_iter().filter(|it| it.0 <= last + 2.0 * one_way)
    {
        rung(3, [(time - one_way, 0.0), (time, 1.0)], number);
    }
    let end = sent.get(FIRST_SHOWN).map_or(last, |it| it.0) + 2.5 * one_way;
    let x = Axis {
        min: Some((sent[0].0 - one_way / 2.0).max(0.0)),
        max: Some(end),
        ..Axis::new(TIME.label, TIME.unit)
    };
    let y = Axis {
        min: Some(-0.15),
        max: Some(1.15),
        ..Axis::of_names("", vec!["receiver".into(), "sender".into()])
    };
    let traces = traces.into_iter().filter(|trace| !trace.x.is_empty()).collect();
    Some(Chart {
        traces,
        ..Chart::new("ladder", titled(window, "The first packets and acknowledgements"), x, y)
    })
}

/// Two sources' sending rates against each other, each as its window over its round trip.
pub(super) fn plane(window: &Window, view: &View) -> Option<Chart> {
    let [first, second] = &window.names[..] else { return None };
    let of = |metric: &Metric, name: &String| {
        let own = |it: &&Series| it.subject == *name && it.method == view.method.name;
        view.solution.series_of(metric.name).find(own).map(|it| points(it).collect::<Vec<_>>())
    };
    let at = |points: &[(f64, f64)], time: f64| {
        points[points.partition_point(|it| it.0 <= time).saturating_sub(1)].1
    };
    let windows = [of(WINDOW, first)?, of(WINDOW, second)?];
    let rate = |nth: usize, time: f64| {
        window.rate(at(&windows[nth], time) / window.path.sources[nth].round_trip).0
    };
    let start = window.path.sources.iter().map(|it| it.start).fold(0.0, f64::max);
    let times = windows[0].iter().map(|it| it.0).filter(|&time| time >= start);
    let full = window.rate(window.path.capacity).0;
    let line = |name, colour, ends: [(f64, f64); 2]| Trace {
        dash: 2,
        ..curve(name, Style::Line, colour, ends.map(|(x, y)| (x, Some(y))).into_iter())
    };
    let traces = vec![
        curve(
            "the two rates",
            Style::Line,
            0,
            times.map(|time| (rate(0, time), Some(rate(1, time)))),
        ),
        line("fair: equal rates", 2, [(0.0, 0.0), (full, full)]),
        line("efficient: the link is just full", 1, [(0.0, full), (full, 0.0)]),
    ];
    let [x, y] = [first, second]
        .map(|name| Axis::from_zero(format!("Window over base round trip, {name}"), Unit::Rate));
    Some(Chart {
        traces,
        ..Chart::new("plane", "Two flows against each other (Chiu and Jain)", x, y)
    })
}
