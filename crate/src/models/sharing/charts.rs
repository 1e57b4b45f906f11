//! The answer and the charts of `sharing`.

use super::Sharing;
use crate::models::view::MAX_BARS;
use crate::models::{Presentation, View};
use crate::report::{Axis, Chart, Figure, SYSTEM, Style, Timeline, Trace};
use crate::units::{Unit, format};

pub(super) fn present(sharing: &Sharing, view: &View) -> Presentation {
    let Some((least, most)) = view.extremes("connection_rate") else {
        return Presentation::default();
    };
    let mut loads: Vec<f64> =
        view.solution.column(view.method, "utilization").map(|row| row.value).collect();
    loads.resize(sharing.names.links.len(), 0.0);
    let (busiest, load) = sharing.names.busiest(&loads);
    let [slowest, fastest] = [least, most].map(|row| format(row.value, row.unit));
    let rates = match slowest == fastest {
        true => format!("Every connection gets {slowest}"),
        false => format!(
            "A connection of {} gets {fastest}, and one of {} only {slowest}",
            most.subject, least.subject
        ),
    };
    let which =
        if loads.len() == 1 { "the link".into() } else { format!("the busiest link, {busiest},") };
    let sentence = format!("{rates}; {which} is {} used.", format(load, Unit::Probability));
    let total = view.solution.column(view.method, "throughput").map(|row| row.value).sum();
    let mut figures = vec![
        Figure::new("Slowest connection", least.value, least.unit),
        Figure::new("Total throughput", total, Unit::Rate),
    ];
    figures.extend(view.figures(&[("Jain's fairness index", SYSTEM, "fairness")]));
    figures.extend(
        view.extremes("loss")
            .map(|(_, worst)| Figure::new("Worst link's loss", worst.value, worst.unit)),
    );

    let (filling, timeline) = water_filling(sharing, view).unzip();
    let charts = [
        view.bar_chart("throughput", "Throughput of each flow", "Flow"),
        view.bar_chart("utilization", "Use of each link", "Link"),
        filling,
    ];
    let diagram = Some(sharing.names.diagram(&sharing.tcp.network, &loads, view, "throughput"));
    Presentation {
        sentence,
        figures,
        charts: charts.into_iter().flatten().collect(),
        diagram,
        timeline,
    }
}

/// The steps of `max-min`, found again from its rates: a flow stops at the level `rate/weight`.
fn water_filling(sharing: &Sharing, view: &View) -> Option<(Chart, Timeline)> {
    let names = &sharing.names.routes;
    let rates: Vec<f64> =
        view.solution.column("max-min", "throughput").map(|row| row.value).collect();
    let limits: Vec<&str> = view
        .solution
        .facts
        .iter()
        .filter(|f| f.method == "max-min")
        .map(|f| f.text.as_str())
        .collect();
    if rates.len() != names.len() || limits.len() != names.len() || names.len() > MAX_BARS {
        return None;
    }
    let claims = sharing.claims();
    let stops: Vec<f64> =
        rates.iter().zip(&claims).map(|(rate, claim)| rate / claim.weight).collect();
    let mut levels = vec![0.0];
    let mut captions = vec![
        "All rates start at zero, and rise together in proportion to connections over round trip."
            .into(),
    ];
    let after = |level: f64| {
        stops.iter().copied().filter(|&stop| stop > level * (1.0 + 1e-9)).reduce(f64::min)
    };
    while let Some(level) = after(levels[levels.len() - 1]) {
        let stopping: Vec<usize> =
            (0..names.len()).filter(|&flow| (stops[flow] / level - 1.0).abs() <= 1e-9).collect();
        let stop = |flow: usize| format!("{} at {}", names[flow], format(rates[flow], Unit::Rate));
        let clause = |alike: &[usize]| {
            let (limit, stopped) = (
                limits[alike[0]],
                alike.iter().map(|&flow| stop(flow)).collect::<Vec<_>>().join(", "),
            );
            match sharing.names.links.iter().any(|link| link == limit) {
                true => format!("{limit} is full, which stops {stopped}"),
                false => format!("a flow reaches {limit}, which stops {stopped}"),
            }
        };
        let clauses: Vec<String> =
            stopping.chunk_by(|&a, &b| limits[a] == limits[b]).map(clause).collect();
        captions.push(format!("Step {}: {}.", levels.len(), clauses.join("; ")));
        levels.push(level);
    }
    let bar = |flow: usize| Trace {
        colour: flow,
        frames: levels
            .iter()
            .map(|level| vec![rates[flow].min(level * claims[flow].weight)])
            .collect(),
        ..Trace::new(&names[flow], Style::Bars, vec![flow as f64], vec![Some(rates[flow])])
    };
    let x = Axis::of_names("Flow", names.clone());
    let chart = Chart {
        traces: (0..names.len()).map(bar).collect(),
        ..Chart::new(
            "water-filling",
            "Max-min water-filling, step by step",
            x,
            view.axis("throughput"),
        )
    };
    let positions = (0..levels.len()).map(|step| step as f64).collect();
    Some((
        chart,
        Timeline { label: "Water-filling step".into(), unit: Unit::Count, positions, captions },
    ))
}
