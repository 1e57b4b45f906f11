//! The answer and the charts of `access`.

use super::Access;
use super::about::{ACTIVE, APPLICATION_DISTRIBUTION, CONGESTION, RATE, TRANSFER_TIME};
use crate::framework::outputs::distributions::ACTIVE_DISTRIBUTION;
use crate::framework::{Headline, Pictures, View};
use crate::report::{Diagram, DiagramLink, DiagramRoute, Figure, Style};
use crate::units::{Unit, format};

pub(super) fn headline(access: &Access, view: &View) -> Headline {
    let busier = access.busier();
    let (name, load) = (busier.name, busier.traffic / busier.capacity);
    let sentence = format!(
        "The {name}link has a load of {}, and is full {} of the time. A transfer gets {} on average, out of a possible {}.",
        format(load, Unit::Probability),
        view.text(name, CONGESTION),
        view.text(name, RATE),
        busier.peak,
    );
    let mut figures = view.figures(&[
        ("Rate of a transfer", name, RATE),
        ("Time congested", name, CONGESTION),
        ("Active transfers", name, ACTIVE),
    ]);
    figures.push(Figure::new(format!("Load of the {name}link"), load, Unit::Probability));
    Headline { sentence, figures }
}

pub(super) fn pictures(access: &Access, view: &View) -> Pictures {
    let counts = "Active transfers";
    let charts = [
        view.series_chart(
            &ACTIVE_DISTRIBUTION,
            "Active transfers in each direction",
            counts,
            Style::Bars,
        ),
        view.series_chart(
            &APPLICATION_DISTRIBUTION,
            "Active transfers of each application",
            counts,
            Style::Line,
        ),
        view.rate_chart(),
        view.bar_chart(TRANSFER_TIME, "Time for one file", "Application"),
    ];
    let charts = charts.into_iter().flatten().collect();
    Pictures { charts, diagram: Some(diagram(access, view)), timeline: None, tree: None }
}

fn diagram(access: &Access, view: &View) -> Diagram {
    let link = |(nth, way): (usize, &super::Direction)| DiagramLink {
        name: way.name.into(),
        from: nth,
        to: 1 - nth,
        capacity: way.capacity.0,
        load: way.traffic / way.capacity,
        path: way.path.clone(),
    };
    let route = |(nth, app): (usize, &super::Application)| DiagramRoute {
        name: app.name.clone(),
        links: vec![app.direction],
        colour: nth,
        note: view.text(&app.name, TRANSFER_TIME),
        path: format!("/applications/{nth}"),
    };
    Diagram {
        nodes: vec!["Internet".into(), "Subscribers".into()],
        links: access.directions.iter().enumerate().map(link).collect(),
        routes: access.applications.iter().enumerate().map(route).collect(),
    }
}
