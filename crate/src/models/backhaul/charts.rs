//! The answer and the charts of `backhaul`.

use super::about::{
    AIRTIME, CAPACITY, CONGESTION, FULL_QUALITY, RATE_SHARE, TEST_SHARE, TESTS_REACHING,
    THROUGHPUT, UTILIZATION,
};
use super::{Backhaul, Plan};
use crate::framework::{Headline, MAX_TRACES, Metric, Pictures, View};
use crate::lean::LEAN;
use crate::report::{Diagram, DiagramLink, DiagramRoute, Figure, Style};
use crate::units::{Unit, format};

pub(super) fn headline(backhaul: &Backhaul, view: &View) -> Headline {
    let Some((worst, _)) = view.extremes(RATE_SHARE) else { return Headline::default() };
    let (name, load) = (worst.subject.as_str(), backhaul.traffic() / backhaul.capacity);
    let (speed, share) = (view.text(name, THROUGHPUT), view.text(name, RATE_SHARE));
    let at = format!("{} {} load", backhaul.opening("at"), format(load, Unit::Probability));
    let sentence = match backhaul.plans.len() {
        1 => {
            format!("{at}, a busy subscriber gets {speed} on average, {share} of the access rate.")
        }
        _ if worst.value > 0.9995 => format!("{at}, every plan gets its full rate."),
        _ => format!(
            "{at}, {name} fares worst: a busy subscriber gets {speed} on average, {share} of the plan's rate."
        ),
    };
    let speeds: Vec<(&str, &str, &Metric)> = match backhaul.plans.len() {
        1 => vec![("Throughput", name, THROUGHPUT), ("Share of the rate", name, RATE_SHARE)],
        2 | 3 => backhaul
            .plans
            .iter()
            .map(|plan| (plan.name.as_str(), plan.name.as_str(), &THROUGHPUT.metric))
            .collect(),
        _ => vec![(name, name, THROUGHPUT), ("Worst plan's mean share", name, RATE_SHARE)],
    };
    let mut figures = view.figures(&speeds);
    let label = if backhaul.plans.len() == 1 { "Congestion" } else { "Worst congestion" };
    figures.extend(
        view.extremes(CONGESTION).map(|(_, most)| Figure::new(label, most.value, most.unit)),
    );
    figures.extend((figures.len() < 4).then(|| Figure::new("Load", load, Unit::Probability)));
    Headline { sentence, figures }
}

pub(super) fn pictures(backhaul: &Backhaul, view: &View) -> Pictures {
    let charts = view.bar_chart(RATE_SHARE, "Share of its rate that each plan gets", "Plan");
    Pictures {
        charts: view
            .series_chart(&TESTS_REACHING, "What speed tests show", TEST_SHARE.label, Style::Line)
            .into_iter()
            .chain(charts)
            .chain(view.bar_chart(FULL_QUALITY, "How often video has its full quality", "Plan"))
            .chain(view.bar_chart(AIRTIME, "Who uses the airtime", "Plan"))
            .chain(view.bar_chart(UTILIZATION, "Utilization of each link", "Link"))
            .collect(),
        diagram: (!backhaul.has_links()).then(|| diagram(backhaul, view)),
        timeline: None,
        tree: (backhaul.has_links() && !LEAN).then(|| super::branches::all(backhaul, view)),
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
        path: backhaul.at.path_of(&CAPACITY),
    };
    let mut diagram = Diagram {
        nodes: vec!["Internet".into(), String::new()],
        links: vec![shared],
        routes: Vec::new(),
    };
    for (nth, Plan { name, users, access_rate, traffic, at, .. }) in
        backhaul.plans.iter().enumerate().take(MAX_TRACES)
    {
        let (path, load) = (at.path(), *traffic / *access_rate);
        diagram.nodes.push(format!("{} × {name}", format(*users, Unit::Count)));
        diagram.links.push(DiagramLink {
            name: String::new(),
            from: 1,
            to: nth + 2,
            capacity: access_rate.0,
            load,
            path: path.clone(),
        });
        let note = view.text(name, THROUGHPUT);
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
