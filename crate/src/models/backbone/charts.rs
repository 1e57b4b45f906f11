//! The answer and the charts of `backbone`.

use super::Backbone;
use super::about::{LIMITED, RATE, SESSION_DISTRIBUTION, TRANSFER_TIME};
use crate::framework::outputs::distributions::ACTIVE_DISTRIBUTION;
use crate::framework::{Headline, Pictures, View};
use crate::report::{Figure, Style};
use crate::units::{Unit, format};

pub(super) fn headline(backbone: &Backbone, view: &View) -> Headline {
    let (busiest, load) = backbone.names.busiest(&backbone.loads());
    let Some((_, held)) = view.extremes(LIMITED) else { return Headline::default() };
    let name = held.subject.as_str();
    let (rate, share) = (view.text(name, RATE), format(held.value, held.unit));
    let effect = match held.value < 0.001 {
        true => {
            format!("No site is slowed by the others; a transfer at {name} gets {rate} on average.")
        }
        false => format!(
            "The other sites slow {name} down {share} of the time, and a transfer there gets {rate} on average."
        ),
    };
    let sentence = format!(
        "The busiest link, {busiest}, has a load of {}. {effect}",
        format(load, Unit::Probability)
    );
    let labels = ["Rate at", "Time for a file at", "Time held back at"]
        .map(|start| format!("{start} {name}"));
    let mut figures = view.figures(&[
        (&labels[0], name, RATE),
        (&labels[1], name, TRANSFER_TIME),
        (&labels[2], name, LIMITED),
    ]);
    figures.push(Figure::new(format!("Load of {busiest}"), load, Unit::Probability));
    Headline { sentence, figures }
}

pub(super) fn pictures(backbone: &Backbone, view: &View) -> Pictures {
    let law = |metric, title, counted| view.series_chart(metric, title, counted, Style::Line);
    let charts = [
        law(&ACTIVE_DISTRIBUTION, "Active transfers at each site", "Active transfers"),
        law(&SESSION_DISTRIBUTION, "Sessions at each site, thinking ones included", "Sessions"),
        view.rate_chart(),
    ];
    let diagram = Some(backbone.names.diagram(&backbone.network, &backbone.loads(), view, RATE));
    Pictures { charts: charts.into_iter().flatten().collect(), diagram, timeline: None, tree: None }
}
