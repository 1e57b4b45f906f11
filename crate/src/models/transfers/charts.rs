//! The answer and the charts of `transfers`.

use super::Transfers;
use crate::models::view::MAX_BARS;
use crate::models::{MAX_TRACES, Presentation, View};
use crate::report::{Axis, Chart, Figure, Heat, Marker, MarkerKind, Style, Trace};
use crate::units::{Unit, format};

pub(super) fn present(transfers: &Transfers, view: &View) -> Presentation {
    let Some((slowest, fastest)) = view.extremes("throughput") else {
        return Presentation::default();
    };
    let loads = transfers.loads();
    let (_, load) = transfers.names.busiest(&loads);
    let at = format!("At {} load", format(load, Unit::Probability));
    let [slow, fast] = [slowest, fastest].map(|row| row.subject.as_str());
    let time = |name| view.text(name, "transfer_time");
    let (sentence, mut figures) = if transfers.classes.len() == 1 {
        let size = transfers.classes[0].file_size;
        let rate = view.text(slow, "throughput");
        let wanted = [
            ("Transfer time", slow, "transfer_time"),
            ("Throughput", slow, "throughput"),
            ("Of which slow start", slow, "slow_start_delay"),
            ("Active transfers", slow, "active"),
        ];
        (
            format!("{at}, a file of {size} takes {} on average, which is {rate}.", time(slow)),
            view.figures(&[wanted[0], wanted[2], wanted[1], wanted[3]]),
        )
    } else {
        let bias = fastest.value / slowest.value;
        let sentence = match bias < 1.005 {
            true => format!(
                "{at}, every class gets {}; a file of {slow} takes {}.",
                view.text(slow, "throughput"),
                time(slow)
            ),
            false => format!(
                "{at}, a file of {fast} takes {} and one of {slow} {}; {fast} gets {} times the throughput.",
                time(fast),
                time(slow),
                format(bias, Unit::Ratio)
            ),
        };
        let labels = [fast, slow].map(|name| format!("Time for {name}"));
        let mut figures = view
            .figures(&[(&labels[0], fast, "transfer_time"), (&labels[1], slow, "transfer_time")]);
        figures.push(Figure::new("Bias, fastest over slowest", bias, Unit::Ratio));
        (sentence, figures)
    };
    figures.extend((figures.len() < 4).then(|| Figure::new("Load", load, Unit::Probability)));

    let by_count = |metric, title, label| {
        view.series_chart(metric, title, ["Active transfers", label], Style::Line)
    };
    let several = transfers.classes.len() > 1;
    let charts = [
        breakdown(transfers, view),
        several
            .then(|| {
                view.bar_chart("throughput", "Throughput of a transfer of each class", "Class")
            })
            .flatten(),
        Some(by_size(transfers, view)),
        by_count("active_distribution", "Distribution of the active transfers", "Probability"),
        by_count("goodput", "Goodput against the number of transfers", "Goodput"),
        by_count("loss", "Loss against the number of transfers", "Loss"),
        by_count("delay", "Queueing delay against the number of transfers", "Delay"),
        goodput_ratio(transfers, view),
    ];
    let diagram =
        Some(transfers.names.diagram(&transfers.tcp.network, &loads, view, "transfer_time"));
    Presentation {
        sentence,
        figures,
        charts: charts.into_iter().flatten().collect(),
        diagram,
        timeline: None,
    }
}

/// A method's transfer time of a class, without its slow start, and that slow start.
fn times(view: &View, method: &str, name: &str) -> Option<(f64, f64)> {
    let slow_start = view.solution.value(method, name, "slow_start_delay")?;
    Some((view.solution.value(method, name, "transfer_time")? - slow_start, slow_start))
}

/// Why a transfer takes as long as it does. Sharing is what a lossless method adds to sending.
fn breakdown(transfers: &Transfers, view: &View) -> Option<Chart> {
    let names: Vec<String> = transfers.names.routes.iter().take(MAX_BARS).cloned().collect();
    let lossless =
        ["max-min", "ideal"].into_iter().find(|method| times(view, method, &names[0]).is_some());
    let parts = |(class, name): (usize, &String)| {
        let (whole, slow_start) = times(view, view.method, name)?;
        let peak = transfers.peak(class).min(transfers.tcp.network.narrowest(class));
        let sending = (transfers.classes[class].file_size.bits() / peak).min(whole);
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
    let bar = |part: usize| Trace {
        colour: view.subjects.len().min(4) + part,
        ..Trace::new(
            labels[part],
            Style::Stacked,
            (0..names.len()).map(|x| x as f64).collect(),
            parts.iter().map(|times| Some(times[part])).collect(),
        )
    };
    let traces = (0..4).filter(|&part| part != 2 || lossless.is_some()).map(bar).collect();
    Some(Chart {
        traces,
        ..Chart::new(
            "breakdown",
            "Where the time goes",
            Axis::of_names("Class", names),
            view.axis("transfer_time"),
        )
    })
}

/// In processor sharing a file's time is in proportion to its size. Slow start adds a constant.
fn by_size(transfers: &Transfers, view: &View) -> Chart {
    let x = Axis { log: true, ..Axis::new("File size", Unit::Size) };
    let y = Axis { log: true, ..Axis::new("Transfer time", Unit::Time) };
    let mut chart = Chart::new("transfer_time-by-size", "Transfer time against file size", x, y);
    for (nth, (name, class)) in
        transfers.names.routes.iter().zip(&transfers.classes).enumerate().take(MAX_TRACES)
    {
        for method in view
            .info
            .methods
            .iter()
            .filter(|method| !method.simulated || method.name == view.method)
        {
            let Some((sharing, slow_start)) = times(view, method.name, name) else { continue };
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
    let grid = view.solution.grid(view.method, "goodput_ratio")?.clone();
    let [first, second, ..] = &transfers.names.routes[..] else { return None };
    let [x, y] = [first, second].map(|name| Axis::new(format!("Transfers of {name}"), Unit::Count));
    let heat = Some(Heat {
        label: "Goodput ratio".into(),
        unit: Unit::Ratio,
        x: grid.x,
        y: grid.y,
        values: grid.values,
    });
    let title = format!("Goodput of a {first} transfer over that of a {second} one");
    Some(Chart { heat, ..Chart::new("goodput_ratio", title, x, y) })
}
