//! The answer and the charts of `queue`.

use super::{BINS, Queue};
use crate::math::thinning::{binned, visible};
use crate::models::{Presentation, View};
use crate::report::{
    Axis, Chart, Figure, Heat, Marker, MarkerKind, SYSTEM, Style, Timeline, Trace,
};
use crate::units::{Unit, format};

pub(super) fn present(queue: &Queue, view: &View) -> Presentation {
    let steady = view.solution.value("steady", SYSTEM, "queue");
    let (mean, slots) = (view.text(SYSTEM, "queue"), format(queue.slots() as f64, Unit::Count));
    let mut figures = view.figures(&[
        ("Mean queue", SYSTEM, "queue"),
        ("Chance that it is full", SYSTEM, "full"),
        ("Utilization", SYSTEM, "utilization"),
    ]);
    let sentence = match steady {
        _ if view.method == "steady" => format!("The queue settles at {mean} on average."),
        None => format!("After {slots} slots the queue holds {mean} on average."),
        Some(steady) => {
            let figure = Figure::new("Steady state", steady, Unit::Packets);
            let settled = figure.text.clone();
            figures.insert(1, figure);
            format!(
                "After {slots} slots the queue holds {mean} on average; it settles at {settled}."
            )
        }
    };
    let grid = view.solution.grid("transient", "distribution");
    let charts = [course(queue, view, steady), distribution(queue, view), heat(view)];
    Presentation {
        sentence,
        figures,
        charts: charts.into_iter().flatten().collect(),
        diagram: None,
        timeline: grid.map(|grid| Timeline {
            label: "Slot".into(),
            unit: Unit::Count,
            positions: grid.x.clone(),
            captions: Vec::new(),
        }),
    }
}

fn course(queue: &Queue, view: &View, steady: Option<f64>) -> Option<Chart> {
    let title = "Mean queue, with the 5th to 95th percentile";
    let mut chart = view.series_chart("queue", title, ["Slot", "Queue"], Style::Line)?;
    chart.cursor = true;
    chart.traces[0].low.clone_from(&view.solution.series_of("queue_p5").next()?.y);
    chart.traces[0].high.clone_from(&view.solution.series_of("queue_p95").next()?.y);
    if let Some(steady) = steady {
        let (end, last) = (queue.slots(), queue.phases.last()?.slots);
        let span = vec![(end - last) as f64, end as f64];
        let level = Trace::new(SYSTEM, Style::Line, span, vec![Some(steady); 2]);
        chart.traces.push(view.by_method("steady", level));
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
    let mut chart =
        view.series_chart("distribution", &title, ["Queue", "Probability"], Style::Bars)?;
    for trace in &mut chart.traces {
        let masses: Vec<f64> = trace.y.iter().flatten().copied().collect();
        let points = if plays { binned(&masses, BINS) } else { visible(0.0, &masses) };
        (trace.x, trace.y) = points.into_iter().map(|(x, y)| (x, Some(y))).unzip();
        match view.solution.grid(&trace.method, "distribution") {
            Some(grid) if plays => trace.frames.clone_from(&grid.values),
            None if view.method == "transient" => trace.style = Style::Line,
            _ => {}
        }
    }
    if plays && queue.buffer >= BINS {
        chart.y.label =
            format!("Probability of each {} lengths", (queue.buffer + 1).div_ceil(BINS));
    }
    Some(chart)
}

fn heat(view: &View) -> Option<Chart> {
    let grid = view.solution.grid("transient", "distribution")?.clone();
    let (x, y) = (Axis::new("Slot", Unit::Count), Axis::new("Queue", Unit::Packets));
    let (label, unit) = ("Probability".into(), Unit::Probability);
    let heat = Some(Heat { label, unit, x: grid.x, y: grid.y, values: grid.values });
    Some(Chart { heat, cursor: true, ..Chart::new("heat", "The distribution over time", x, y) })
}
