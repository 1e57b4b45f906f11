//! The answer and the charts of `access`.

use super::Access;
use crate::models::{Presentation, View};
use crate::report::{Diagram, DiagramLink, DiagramRoute, Figure, Style};
use crate::units::{Unit, format};

pub(super) fn present(access: &Access, view: &View) -> Presentation {
    let [down, up] = &access.directions;
    let busier = if up.traffic / up.capacity > down.traffic / down.capacity { up } else { down };
    let (name, load) = (busier.name, busier.traffic / busier.capacity);
    let sentence = format!(
        "The {name}link is {} loaded and full {} of the time; a transfer gets {} of its {} on average.",
        format(load, Unit::Probability),
        view.text(name, "congestion"),
        view.text(name, "rate"),
        busier.peak,
    );
    let mut figures = view.figures(&[
        ("Rate of a transfer", name, "rate"),
        ("Time congested", name, "congestion"),
        ("Active transfers", name, "active"),
    ]);
    figures.push(Figure::new(format!("Load of the {name}link"), load, Unit::Probability));
    let counts = ["Active transfers", "Probability"];
    let charts = [
        view.series_chart(
            "active_distribution",
            "Active transfers in each direction",
            counts,
            Style::Bars,
        ),
        view.series_chart(
            "application_distribution",
            "Active transfers of each application",
            counts,
            Style::Line,
        ),
        view.rate_chart(),
        view.bar_chart("transfer_time", "Time for one file", "Application"),
    ];
    let charts = charts.into_iter().flatten().collect();
    Presentation { sentence, figures, charts, diagram: Some(diagram(access, view)), timeline: None }
}

fn diagram(access: &Access, view: &View) -> Diagram {
    let link = |(nth, way): (usize, &super::Direction)| DiagramLink {
        name: way.name.into(),
        from: nth,
        to: 1 - nth,
        capacity: way.capacity.0,
        load: way.traffic / way.capacity,
        path: way.path.into(),
    };
    let route = |(nth, app): (usize, &super::Application)| DiagramRoute {
        name: app.name.clone(),
        links: vec![app.direction],
        colour: nth,
        note: view.text(&app.name, "transfer_time"),
        path: format!("/applications/{nth}"),
    };
    Diagram {
        nodes: vec!["Internet".into(), "Subscribers".into()],
        links: access.directions.iter().enumerate().map(link).collect(),
        routes: access.applications.iter().enumerate().map(route).collect(),
    }
}
