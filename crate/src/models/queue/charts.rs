//! The answer and the charts of `queue`.

use super::about::{DELAY_TIME, DISTRIBUTION, FULL, HISTORY, QUEUE, QueueMethod, UTILIZATION};
use super::{BINS, Queue};
use crate::framework::{Headline, Methods, Pictures, View};
use crate::math::thinning::{binned, visible};
use crate::report::{Axis, Chart, Figure, Marker, MarkerKind, SYSTEM, Style, Timeline, Trace};
use crate::units::{Unit, format};

pub(super) fn headline(queue: &Queue, view: &View) -> Headline {
    let steady = view.value_by(QueueMethod::Steady.info(), SYSTEM, QUEUE);
    let (mean, slots) = (view.text(SYSTEM, QUEUE), format(queue.slots() as f64, Unit::Count));
    let mut figures = view.figures(&[
        ("Mean queue", SYSTEM, QUEUE),
        ("Chance that it is full", SYSTEM, FULL),
        ("Utilization", SYSTEM, UTILIZATION),
    ]);
    let sentence = match steady {
        _ if !view.leads(QueueMethod::Transient) => {
            format!("The queue settles at {mean} on average.")
        }
        None => format!("After {slots} slots the queue holds {mean} on average."),
        Some(steady) => {
            let figure = Figure::new("Steady state", steady, Unit::Packets);
            let settled = figure.text.clone();
            figures.insert(1, figure);
            format!(
                "After {slots} slots the queue holds {mean} on average. In the long run it settles at {settled}."
            )
        }
    };
    let beside =
        [(QueueMethod::Mm1k, "M/M/1/K"), (QueueMethod::Md1k, "M/D/1/K")].map(|(method, name)| {
            let mean =
                view.value_by(method.info(), SYSTEM, QUEUE).filter(|_| !view.leads(method))?;
            Some(format!("{} in {name}", format(mean, Unit::Packets)))
        });
    let beside: Vec<String> = beside.into_iter().flatten().collect();
    let sentence = match beside.is_empty() {
        true => sentence,
        false => format!("{sentence} The same load keeps {}.", beside.join(" and ")),
    };
    if queue.slot.is_some() {
        figures.truncate(3);
        figures.extend(view.figures(&[("Delay", SYSTEM, DELAY_TIME)]));
    }
    Headline { sentence, figures }
}

pub(super) fn pictures(queue: &Queue, view: &View) -> Pictures {
    let grid = view.solution.grid(QueueMethod::Transient.info().name, DISTRIBUTION.name);
    let axes = [Axis::new(slot_label(queue), Unit::Count), Axis::new("Queue", Unit::Packets)];
    let heat = grid.map(|grid| Chart {
        cursor: true,
        ..View::heat_map("heat", "The distribution over time", &DISTRIBUTION, grid, axes)
    });
    let charts = [history(queue, view), distribution(queue, view), heat];
    Pictures {
        tree: None,
        charts: charts.into_iter().flatten().collect(),
        diagram: None,
        timeline: grid.map(|grid| Timeline {
            label: "Slot".into(),
            unit: Unit::Count,
            positions: grid.x.clone(),
            captions: Vec::new(),
            lit: Vec::new(),
        }),
    }
}

fn slot_label(queue: &Queue) -> String {
    queue.slot.map_or("Slot".into(), |length| format!("Slot of {length}"))
}

fn history(queue: &Queue, view: &View) -> Option<Chart> {
    let title = "Mean queue, with the 5th to 95th percentile";
    let mut chart = view.series_chart(&HISTORY[0], title, &slot_label(queue), Style::Line)?;
    chart.cursor = true;
    chart.traces[0].low.clone_from(&view.solution.series_of(HISTORY[1].name).next()?.y);
    chart.traces[0].high.clone_from(&view.solution.series_of(HISTORY[2].name).next()?.y);
    for method in [QueueMethod::Steady, QueueMethod::Mm1k, QueueMethod::Md1k].map(QueueMethod::info)
    {
        let Some(steady) = view.value_by(method, SYSTEM, QUEUE) else { continue };
        let (end, last) = (queue.slots(), queue.phases.last()?.slots);
        let span = vec![(end - last) as f64, end as f64];
        let level = Trace::new(SYSTEM, Style::Line, span, vec![Some(steady); 2]);
        chart.traces.push(view.by_method(method.name, level));
    }
    chart.markers.push(Marker::at_y(MarkerKind::Reference, "buffer", queue.buffer as f64));
    Some(chart)
}

/// The distribution at the playhead, or in full at the slot that the scenario names.
fn distribution(queue: &Queue, view: &View) -> Option<Chart> {
    let plays = queue.shown == queue.slots();
    let title = match plays {
        true => "Distribution of the queue".into(),
        false => format!("Distribution of the queue at slot {}", queue.shown),
    };
    let mut chart = view.series_chart(&DISTRIBUTION, &title, "Queue", Style::Bars)?;
    for trace in &mut chart.traces {
        let masses: Vec<f64> = trace.y.iter().flatten().copied().collect();
        let points = if plays { binned(&masses, BINS) } else { visible(0.0, &masses) };
        (trace.x, trace.y) = points.into_iter().map(|(x, y)| (x, Some(y))).unzip();
        match view.solution.grid(&trace.method, DISTRIBUTION.name) {
            Some(grid) if plays => trace.frames.clone_from(&grid.values),
            None if trace.method != view.method.name => trace.style = Style::Line,
            _ => {}
        }
    }
    if plays && queue.buffer >= BINS {
        chart.y.label =
            format!("Probability of each {} lengths", (queue.buffer + 1).div_ceil(BINS));
    }
    Some(chart)
}
