//! The answer and the charts of `transfers`.

use super::Transfers;
use super::about::{
    ACTIVE, BY_COUNT, BY_SIZE, GOODPUT_RATIO, PARTS, SLOW_START_DELAY, THROUGHPUT, TRANSFER_TIME,
    TRANSFER_TIME_P50, TRANSFER_TIME_P95, TransfersMethod,
};
use super::refined::PART_NAMES;
use crate::framework::MAX_BARS;
use crate::framework::outputs::distributions::ACTIVE_DISTRIBUTION;
use crate::framework::{Headline, MAX_TRACES, Method, Methods, Metric, Pictures, View};
use crate::report::{Axis, Chart, Figure, Marker, MarkerKind, Style, Trace};
use crate::units::{Seconds, Unit, format};

pub(super) fn headline(transfers: &Transfers, view: &View) -> Headline {
    let Some((slowest, fastest)) = view.extremes(THROUGHPUT) else {
        return Headline::default();
    };
    let loads = transfers.loads();
    let (_, load) = transfers.names.busiest(&loads);
    let at = format!("At {} load", format(load, Unit::Probability));
    let [slow, fast] = [slowest, fastest].map(|row| row.subject.as_str());
    let time = |name| view.text(name, TRANSFER_TIME);
    let (sentence, mut figures) = if transfers.classes.len() == 1 {
        let size = transfers.classes[0].file_size;
        let rate = view.text(slow, THROUGHPUT);
        let mean =
            format!("{at}, a file of {size} takes {} on average, which is {rate}.", time(slow));
        let (sentence, wanted): (_, [(&str, &Metric); 3]) =
            match view.value(slow, TRANSFER_TIME_P95) {
                Some(high) => (
                    format!("{mean} One download in twenty takes over {}.", Seconds(high)),
                    [
                        ("Median", TRANSFER_TIME_P50),
                        ("95th percentile", TRANSFER_TIME_P95),
                        ("Throughput", THROUGHPUT),
                    ],
                ),
                None => (
                    mean,
                    [
                        ("Of which slow start", SLOW_START_DELAY),
                        ("Throughput", THROUGHPUT),
                        // The papers' count leaves slow start out, so Little's law holds for the rest of the time.
                        (
                            if view.value(slow, SLOW_START_DELAY) > Some(0.0) {
                                "Active, past slow start"
                            } else {
                                "Active transfers"
                            },
                            ACTIVE,
                        ),
                    ],
                ),
            };
        let mut figures = view.figures(&[("Transfer time", slow, TRANSFER_TIME)]);
        figures.extend(view.figures(&wanted.map(|(label, metric)| (label, slow, metric))));
        (sentence, figures)
    } else {
        let bias = fastest.value / slowest.value;
        let sentence = match bias < 1.005 {
            true => format!(
                "{at}, every class gets {}, and a file takes {} in “{slow}”.",
                view.text(slow, THROUGHPUT),
                time(slow)
            ),
            false => format!(
                "{at}, a file takes {} in “{fast}”, at {}, and {} in “{slow}”, at {}.",
                time(fast),
                view.text(fast, THROUGHPUT),
                time(slow),
                view.text(slow, THROUGHPUT)
            ),
        };
        let labels = [fast, slow].map(|name| format!("Time for {name}"));
        let mut figures =
            view.figures(&[(&labels[0], fast, TRANSFER_TIME), (&labels[1], slow, TRANSFER_TIME)]);
        figures.push(Figure::new("Bias, fastest over slowest", bias, Unit::Ratio));
        (sentence, figures)
    };
    figures.extend((figures.len() < 4).then(|| Figure::new("Load", load, Unit::Probability)));
    Headline { sentence, figures }
}

pub(super) fn pictures(transfers: &Transfers, view: &View) -> Pictures {
    let by_count =
        |metric, title| view.series_chart(metric, title, "Active transfers", Style::Line);
    let several = transfers.classes.len() > 1;
    let charts = [
        breakdown(transfers, view),
        several
            .then(|| view.bar_chart(THROUGHPUT, "Throughput of a transfer of each class", "Class"))
            .flatten(),
        Some(by_size(transfers, view)),
        by_count(&ACTIVE_DISTRIBUTION, "Distribution of the active transfers"),
        by_count(&BY_COUNT[0], "Goodput against the number of transfers"),
        by_count(&BY_COUNT[1], "Loss against the number of transfers"),
        by_count(&BY_COUNT[2], "Queueing delay against the number of transfers"),
        goodput_ratio(transfers, view),
    ];
    let diagram = Some(transfers.names.diagram(
        &transfers.tcp.network,
        &transfers.loads(),
        view,
        TRANSFER_TIME,
    ));
    Pictures { charts: charts.into_iter().flatten().collect(), diagram, timeline: None, tree: None }
}

/// A method's transfer time of a class, without its slow start, and that slow start.
fn times(view: &View, method: &Method, name: &str) -> Option<(f64, f64)> {
    let slow_start = view.value_by(method, name, SLOW_START_DELAY)?;
    Some((view.value_by(method, name, TRANSFER_TIME)? - slow_start, slow_start))
}

/// Why a transfer takes as long as it does.
fn breakdown(transfers: &Transfers, view: &View) -> Option<Chart> {
    let (names, parts) = match view.solution.grid(view.method.name, PARTS.name) {
        Some(grid) => {
            let names = grid.x.iter().map(|&class| transfers.names.routes[class as usize].clone());
            let part = |nth: usize| grid.values.iter().map(|times| times[nth]).collect();
            (
                names.collect(),
                (0..).zip(PART_NAMES).map(|(nth, name)| (nth, name, part(nth))).collect(),
            )
        }
        None => papers_parts(transfers, view)?,
    };
    let bar = |(nth, label, times): Part| Trace {
        colour: view.subjects.len().min(4) + nth,
        ..Trace::new(
            label,
            Style::Stacked,
            (0..times.len()).map(|x| x as f64).collect(),
            times.into_iter().map(Some).collect(),
        )
    };
    let title = match transfers.classes.len() {
        all if all == names.len() => "Where the time goes".into(),
        all => format!(
            "Where the time goes, for {} of {} classes",
            names.len(),
            format(all as f64, Unit::Count)
        ),
    };
    let x = Axis::of_names("Class", names);
    let traces = parts.into_iter().map(bar).collect();
    Some(Chart { traces, ..Chart::new("breakdown", title, x, view.axis(TRANSFER_TIME)) })
}

/// A part of the time: its colour among the parts, its name, and each class's value.
type Part = (usize, &'static str, Vec<f64>);

/// The parts by the papers' methods, in which sharing is what a lossless method adds to sending.
fn papers_parts(transfers: &Transfers, view: &View) -> Option<(Vec<String>, Vec<Part>)> {
    let names: Vec<String> = transfers.names.routes.iter().take(MAX_BARS).cloned().collect();
    let lossless = [TransfersMethod::MaxMin, TransfersMethod::Ideal]
        .map(TransfersMethod::info)
        .into_iter()
        .find(|method| times(view, method, &names[0]).is_some());
    let parts = |(class, name): (usize, &String)| {
        let (whole, slow_start) = times(view, view.method, name)?;
        let sending = (transfers.classes[class].file_size / transfers.alone(class)).0.min(whole);
        let shared = lossless
            .and_then(|method| times(view, method, name))
            .map_or(whole, |times| times.0)
            .clamp(sending, whole);
        Some([sending, shared - sending, whole - shared, slow_start])
    };
    let parts: Vec<[f64; 4]> = names.iter().enumerate().map(parts).collect::<Option<_>>()?;
    let labels = [
        "sending",
        if lossless.is_some() { "sharing" } else { "sharing and loss" },
        "loss",
        "slow start",
    ];
    let part = |nth: usize| (nth, labels[nth], parts.iter().map(|times| times[nth]).collect());
    Some((names, (0..4).filter(|&nth| nth != 2 || lossless.is_some()).map(part).collect()))
}

/// `refined` has its own curves. For the others, as in processor sharing, a file's time is in
/// proportion to its size, and slow start adds a constant.
fn by_size(transfers: &Transfers, view: &View) -> Chart {
    let x = Axis { log: true, ..Axis::new("File size", Unit::Size) };
    let y = Axis { log: true, ..Axis::new("Transfer time", Unit::Time) };
    let mut chart = Chart::new("transfer_time-by-size", "Transfer time against file size", x, y);
    chart.traces = view.traces(&mut view.solution.series_of(BY_SIZE.name), Style::Line);
    for (nth, (name, class)) in
        transfers.names.routes.iter().zip(&transfers.classes).enumerate().take(MAX_TRACES)
    {
        let is_drawn = |method: &&&Method| {
            **method != TransfersMethod::Refined.info()
                && (!method.simulated || **method == view.method)
        };
        for method in view.ranking.iter().filter(is_drawn) {
            let Some((sharing, slow_start)) = times(view, method, name) else { continue };
            let scales = (-16..=16).map(|step| 10f64.powf(f64::from(step) / 8.0));
            let (x, y) = scales
                .map(|scale| (scale * class.file_size.0, Some(scale * sharing + slow_start)))
                .unzip();
            let present = Some([class.file_size.0, sharing + slow_start]);
            chart.traces.push(view.by_method(
                method.name,
                Trace { colour: nth, present, ..Trace::new(name, Style::Line, x, y) },
            ));
        }
    }
    if let [class] = &transfers.classes[..] {
        chart.markers.push(Marker::at_x(MarkerKind::Present, "now", class.file_size.0));
    }
    chart
}

/// Abendroth's figure 4.
fn goodput_ratio(transfers: &Transfers, view: &View) -> Option<Chart> {
    let grid = view.solution.grid(view.method.name, GOODPUT_RATIO.name)?;
    let [first, second, ..] = &transfers.names.routes[..] else { return None };
    let axes = [first, second].map(|name| Axis::new(format!("Transfers of {name}"), Unit::Count));
    let title = format!("Goodput of a {first} transfer over that of a {second} one");
    Some(View::heat_map(GOODPUT_RATIO.name, &title, &GOODPUT_RATIO, grid, axes))
}
