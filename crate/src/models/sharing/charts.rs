//! The answer and the charts of `sharing`.

use super::Sharing;
use super::about::{
    CONNECTION_RATE, DELAY, FAIRNESS, LOSS, SharingMethod, THROUGHPUT, UTILIZATION,
};
use crate::framework::MAX_BARS;
use crate::framework::{Headline, Methods, Pictures, View};
use crate::network::max_min::WaterFilling;
use crate::network::tcp::Limit;
use crate::report::{Axis, Chart, Figure, Lit, SYSTEM, Style, Timeline, Trace};
use crate::units::{Unit, format};

/// Queueing is told of in the answer once it is this long, and a fifth of the shortest round trip.
const NOTABLE_DELAY: f64 = 0.005;

fn utilizations(sharing: &Sharing, view: &View) -> Vec<f64> {
    let mut loads: Vec<f64> = view.column(UTILIZATION).map(|row| row.value).collect();
    loads.resize(sharing.names.links.len(), 0.0);
    loads
}

pub(super) fn headline(sharing: &Sharing, view: &View) -> Headline {
    let Some((least, most)) = view.extremes(CONNECTION_RATE) else {
        return Headline::default();
    };
    let loads = utilizations(sharing, view);
    let (busiest, load) = sharing.names.busiest(&loads);
    let [slowest, fastest] = [least, most].map(|row| format(row.value, row.unit));
    let rates = match slowest == fastest {
        true => format!("Every connection gets {slowest}"),
        false => format!(
            "Each connection gets from {slowest} ({}) to {fastest} ({})",
            least.subject, most.subject
        ),
    };
    let one = loads.len() == 1;
    let full = loads.iter().filter(|&&load| load > 0.995).count();
    let which = match sharing.names.listed_links(&|link| loads[link] > 0.995) {
        _ if one => "The link is".into(),
        Some(names) if full > 1 => format!("Links {names} are"),
        _ => format!("The busiest link, {busiest}, is"),
    };
    let used = if load > 0.995 {
        "full".into()
    } else {
        format!("{} used", format(load, Unit::Probability))
    };
    let shortest =
        sharing.tcp.senders.iter().map(|sender| sender.round_trip.0).fold(f64::INFINITY, f64::min);
    let longest = view.extremes(DELAY).map(|(_, longest)| longest);
    let delay = longest.filter(|row| row.value > NOTABLE_DELAY.max(shortest / 5.0));
    let queueing = delay.map(|row| {
        let queue = if row.subject == busiest && full < 2 {
            "its queue".into()
        } else {
            format!("the queue at {}", row.subject)
        };
        format!(", and {queue} adds {} to each round trip", format(row.value, row.unit))
    });
    let sentence = format!("{rates}. {which} {used}{}.", queueing.unwrap_or_default());
    let total = view.column(THROUGHPUT).map(|row| row.value).sum();
    let mut figures = vec![
        Figure::new("Slowest connection", least.value, least.unit),
        Figure::new("Total throughput", total, Unit::Rate),
    ];
    figures.extend(match delay {
        Some(row) => vec![Figure::new("Longest queueing delay", row.value, row.unit)],
        None => view.figures(&[("Jain's fairness index", SYSTEM, FAIRNESS)]),
    });
    figures.extend(
        view.extremes(LOSS)
            .map(|(_, worst)| Figure::new("Worst link's loss", worst.value, worst.unit)),
    );
    Headline { sentence, figures }
}

pub(super) fn pictures(sharing: &Sharing, view: &View) -> Pictures {
    let (filling, timeline) = water_filling(sharing, view).unzip();
    let charts = [
        view.bar_chart(THROUGHPUT, "Throughput of each flow", "Flow"),
        view.bar_chart(UTILIZATION, "Use of each link", "Link"),
        filling,
    ];
    let diagram = Some(sharing.names.diagram(
        &sharing.tcp.network,
        &utilizations(sharing, view),
        view,
        THROUGHPUT,
    ));
    Pictures { charts: charts.into_iter().flatten().collect(), diagram, timeline, tree: None }
}

/// The steps of `max-min`: a flow stops at the level `rate/weight`.
fn water_filling(sharing: &Sharing, view: &View) -> Option<(Chart, Timeline)> {
    let names = &sharing.names.routes;
    // Today's TCP runs no other method unasked, and the ideal is still worth watching beside it.
    let ran = view.value_by(SharingMethod::MaxMin.info(), &names[0], THROUGHPUT).is_some();
    (names.len() <= MAX_BARS && (ran || view.leads(SharingMethod::Refined))).then_some(())?;
    let claims = sharing.claims();
    let mut filling = WaterFilling::new(&sharing.tcp.network);
    filling.fill(&claims);
    let rates = &filling.rates;
    let limit =
        |flow: usize| filling.bottlenecks[flow].map_or_else(|| sharing.cap_of(flow), Limit::Link);
    let limits: Vec<Limit> = (0..names.len()).map(limit).collect();
    let stops: Vec<f64> =
        rates.iter().zip(&claims).map(|(rate, claim)| rate / claim.weight).collect();
    let mut levels = vec![0.0];
    let at_level = |level: f64| -> Vec<f64> {
        rates.iter().zip(&claims).map(|(rate, claim)| rate.min(level * claim.weight)).collect()
    };
    let light = |level: f64, stopping: &[usize]| {
        let full = |&flow: &usize| filling.bottlenecks[flow];
        let rates = at_level(level);
        Lit {
            links: stopping.iter().filter_map(full).collect(),
            routes: stopping.to_vec(),
            loads: sharing.tcp.network.loads(&rates),
            notes: rates.iter().map(|&rate| format(rate, Unit::Rate)).collect(),
        }
    };
    let mut lit = vec![light(0.0, &[])];
    let weight = if sharing.weights.is_some() { "times weight" } else { "over round trip" };
    let mut captions = vec![format!(
        "Under max-min fairness, all rates start at zero, and rise together in proportion to connections {weight}."
    )];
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
            let what = sharing.describe(limit);
            match limit {
                Limit::Link(_) => format!("{what} is full, which stops {stopped}"),
                Limit::AccessRate | Limit::Window => {
                    format!("a flow reaches {what}, which stops {stopped}")
                }
            }
        };
        let clauses: Vec<String> =
            stopping.chunk_by(|&a, &b| limits[a] == limits[b]).map(clause).collect();
        captions.push(format!("Step {}: {}.", levels.len(), clauses.join("; ")));
        levels.push(level);
        lit.push(light(level, &stopping));
    }
    if let Some(last) = captions.last_mut().filter(|_| !view.leads(SharingMethod::MaxMin)) {
        *last += &format!(" That is the ideal; the answer above is by {}.", view.method.name);
    }
    let bar = |flow: usize| Trace {
        colour: flow,
        frames: levels.iter().map(|&level| vec![at_level(level)[flow]]).collect(),
        ..Trace::new(&names[flow], Style::Bars, vec![flow as f64], vec![Some(rates[flow])])
    };
    let x = Axis::of_names("Flow", names.clone());
    let chart = Chart {
        traces: (0..names.len()).map(bar).collect(),
        ..Chart::new(
            "water-filling",
            "Max-min water-filling, step by step",
            x,
            view.axis(THROUGHPUT),
        )
    };
    let positions = (0..levels.len()).map(|step| step as f64).collect();
    Some((chart, Timeline { label: "Step".into(), unit: Unit::Count, positions, captions, lit }))
}
