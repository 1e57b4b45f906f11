//! The answer and the charts of `backhaul`.

use super::{Backhaul, Plan};
use crate::models::{MAX_TRACES, Presentation, View};
use crate::report::{Diagram, DiagramLink, DiagramRoute, Figure};
use crate::units::{Unit, format};

pub(super) fn present(backhaul: &Backhaul, view: &View) -> Presentation {
    let Some((worst, _)) = view.extremes("rate_share") else { return Presentation::default() };
    let (name, load) = (worst.subject.as_str(), backhaul.traffic() / backhaul.capacity);
    let (speed, share) = (view.text(name, "throughput"), view.text(name, "rate_share"));
    let at = format!("At {} load", format(load, Unit::Probability));
    let sentence = match backhaul.plans.len() {
        1 => {
            format!("{at}, a busy subscriber gets {speed} on average, {share} of the access rate.")
        }
        _ if worst.value > 0.9995 => format!("{at}, every plan gets its full rate."),
        _ => format!(
            "{at}, every plan gets at least {share} of its rate; {name} fares worst, at {speed}."
        ),
    };
    let speeds: Vec<(&str, &str, &str)> = match backhaul.plans.len() {
        1 => vec![("Throughput", name, "throughput"), ("Share of the rate", name, "rate_share")],
        2 | 3 => backhaul
            .plans
            .iter()
            .map(|plan| (plan.name.as_str(), plan.name.as_str(), "throughput"))
            .collect(),
        _ => vec![(name, name, "throughput"), ("Least share of the rate", name, "rate_share")],
    };
    let mut figures = view.figures(&speeds);
    let label = if backhaul.plans.len() == 1 { "Congestion" } else { "Worst congestion" };
    figures.extend(
        view.extremes("congestion").map(|(_, most)| Figure::new(label, most.value, most.unit)),
    );
    figures.extend((figures.len() < 4).then(|| Figure::new("Load", load, Unit::Probability)));
    let charts = view.bar_chart("rate_share", "Share of its rate that each plan gets", "Plan");
    Presentation {
        sentence,
        figures,
        charts: charts.into_iter().collect(),
        diagram: Some(diagram(backhaul, view)),
        timeline: None,
    }
}

/// The backhaul link, and one access line of each of the first plans.
fn diagram(backhaul: &Backhaul, view: &View) -> Diagram {
    let load = backhaul.traffic() / backhaul.capacity;
    let shared = DiagramLink {
        name: "backhaul".into(),
        from: 0,
        to: 1,
        capacity: backhaul.capacity.0,
        load,
        path: "/capacity".into(),
    };
    let mut diagram = Diagram {
        nodes: vec!["Internet".into(), String::new()],
        links: vec![shared],
        routes: Vec::new(),
    };
    for (nth, Plan { name, users, access_rate, traffic }) in
        backhaul.plans.iter().enumerate().take(MAX_TRACES)
    {
        let (path, load) = (format!("/classes/{nth}"), *traffic / *access_rate);
        diagram.nodes.push(format!("{} × {name}", format(*users, Unit::Count)));
        diagram.links.push(DiagramLink {
            name: String::new(),
            from: 1,
            to: nth + 2,
            capacity: access_rate.0,
            load,
            path: path.clone(),
        });
        let note = view.text(name, "throughput");
        diagram.routes.push(DiagramRoute {
            name: name.clone(),
            links: vec![0, nth + 1],
            colour: nth,
            note,
            path,
        });
    }
    diagram
}
