//! Says in words what a chart shows.

use crate::report::{Axis, Chart, SYSTEM, Trace};
use crate::units::format;

/// A chart with more traces than this has only its first ones described.
const MOST_DESCRIBED: usize = 6;

fn place(axis: &Axis, x: f64) -> String {
    axis.categories.get(x as usize).cloned().unwrap_or_else(|| format(x, axis.unit))
}

fn describe(chart: &Chart, trace: &Trace) -> Option<String> {
    let points = || trace.x.iter().zip(&trace.y).filter_map(|(&x, &y)| Some((x, y?)));
    let (first, last) = (points().next()?, points().next_back()?);
    let peak = points().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let at = |(x, y): (f64, f64)| {
        format!("{} at {}", format(y, chart.axis_of(trace).unit), place(&chart.x, x))
    };
    let parts = [trace.subject.as_str(), &trace.method, trace.pin.as_deref().unwrap_or("")];
    let name: Vec<&str> =
        parts.into_iter().filter(|part| !part.is_empty() && *part != SYSTEM).collect();
    let history = if first == last {
        at(first)
    } else if peak.1 > first.1.max(last.1) {
        format!("from {}, through a peak of {}, to {}", at(first), at(peak), at(last))
    } else {
        format!("from {} to {}", at(first), at(last))
    };
    Some(format!(
        "{}: {history}.",
        if name.is_empty() { chart.y.label.clone() } else { name.join(", ") }
    ))
}

pub(super) fn summary(chart: &Chart) -> String {
    let axes = format!("{} against {}", chart.y.label, chart.x.label.to_ascii_lowercase());
    let mut sentences = vec![match &chart.heat {
        Some(heat) => {
            let most = heat.values.iter().flatten().fold(0.0, |most: f64, &value| most.max(value));
            format!(
                "{axes}, coloured by {}, which reaches {}.",
                heat.label.to_ascii_lowercase(),
                format(most, heat.unit)
            )
        }
        None => format!("{axes}."),
    }];
    sentences.extend(
        chart.traces.iter().take(MOST_DESCRIBED).filter_map(|trace| describe(chart, trace)),
    );
    if chart.traces.len() > MOST_DESCRIBED {
        sentences.push(format!("The data table has {} more.", chart.traces.len() - MOST_DESCRIBED));
    }
    sentences.join(" ")
}
