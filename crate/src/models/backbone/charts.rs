//! The answer and the charts of `backbone`.

use super::Backbone;
use crate::models::{Presentation, View};
use crate::report::{Figure, Style};
use crate::units::{Unit, format};

pub(super) fn present(backbone: &Backbone, view: &View) -> Presentation {
    let loads = backbone.loads();
    let (busiest, load) = backbone.names.busiest(&loads);
    let Some((_, held)) = view.extremes("limited") else { return Presentation::default() };
    let name = held.subject.as_str();
    let sentence = format!(
        "With {busiest} {} loaded, sharing holds {name} back {} of the time; a transfer there gets {} on average.",
        format(load, Unit::Probability),
        format(held.value, held.unit),
        view.text(name, "rate"),
    );
    let labels = ["Rate at", "Time for a file at", "Time held back at"]
        .map(|start| format!("{start} {name}"));
    let mut figures = view.figures(&[
        (&labels[0], name, "rate"),
        (&labels[1], name, "transfer_time"),
        (&labels[2], name, "limited"),
    ]);
    figures.push(Figure::new(format!("Load of {busiest}"), load, Unit::Probability));
    let law = |metric, title, counted| {
        view.series_chart(metric, title, [counted, "Probability"], Style::Line)
    };
    let charts = [
        law("active_distribution", "Active transfers at each site", "Active transfers"),
        law("session_distribution", "Sessions at each site, thinking ones included", "Sessions"),
        view.rate_chart(),
    ];
    let diagram = Some(backbone.names.diagram(&backbone.network, &loads, view, "rate"));
    Presentation {
        sentence,
        figures,
        charts: charts.into_iter().flatten().collect(),
        diagram,
        timeline: None,
    }
}
