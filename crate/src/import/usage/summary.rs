//! The figures of one line of a traffic graph, and the graph as a chart.

use serde::Serialize;

use super::times::DAY;
use crate::framework::MAX_TRACES;
use crate::report::{Axis, Chart, Marker, MarkerKind, Style, Trace};
use crate::units::{BitRate, Unit, format};

const HOUR: f64 = 3600.0;
const WEEK: f64 = 7.0 * DAY;
const YEAR: f64 = 365.25 * DAY;
/// The busy hour is that of the last so many days.
const RECENT: f64 = 28.0 * DAY;
/// Growth is told from at least this many weeks.
const FEWEST_WEEKS: usize = 12;
/// A graph is flat at the top if this share of its samples is within this share of its peak.
const FLAT: [f64; 2] = [0.04, 0.02];
const DRAWN: usize = 700;

/// One line of a traffic graph. Rates are in bit/s.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UsageSeries {
    /// As the file has it.
    pub name: String,
    /// How many are known.
    pub samples: usize,
    /// Of the known samples.
    pub mean: f64,
    /// The billed figure: the highest that is left once the highest 5% are dropped.
    pub p95: f64,
    /// The highest sample.
    pub peak: f64,
    /// The mean in the busiest hour of the day, over the last four weeks.
    pub busy_hour: f64,
    /// The share by which the weekly 95th percentile grows in a year, given twelve weeks or more.
    pub growth: Option<f64>,
    /// The years until the 95th percentile reaches the limit, if one was given and it ever does.
    pub years_to_limit: Option<f64>,
    /// Whether it is flat at the top, so that the demand is more than it shows.
    pub is_flat: bool,
    /// All this in words.
    pub sentence: String,
}

fn billed(points: &[(f64, f64)]) -> f64 {
    let mut rates: Vec<f64> = points.iter().map(|it| it.1).collect();
    let place = rates.len() - 1 - rates.len() / 20;
    *rates.select_nth_unstable_by(place, f64::total_cmp).1
}

fn busy_hour(recent: &[(f64, f64)]) -> f64 {
    let mut hours = [(0.0, 0.0); 24];
    for (time, rate) in recent {
        let (sum, count) = &mut hours[(time / HOUR) as usize % 24];
        (*sum, *count) = (*sum + rate, *count + 1.0);
    }
    hours.iter().filter(|it| it.1 > 0.0).map(|(sum, count)| sum / count).fold(0.0, f64::max)
}

/// The slope of a line through the logarithms of the weeks' 95th percentiles, as a yearly share.
fn growth(points: &[(f64, f64)]) -> Option<f64> {
    let week = |point: &(f64, f64)| ((points[points.len() - 1].0 - point.0) / WEEK).floor();
    let weeks = points
        .chunk_by(|a, b| week(a) == week(b))
        .map(|own| (-week(&own[0]) * WEEK / YEAR, libm::log(billed(own))));
    // The oldest week is only a part of one.
    let weeks: Vec<(f64, f64)> = weeks.skip(1).filter(|it| it.1.is_finite()).collect();
    let middle = weeks.iter().map(|it| it.0).sum::<f64>() / weeks.len() as f64;
    let (rise, run) = weeks.iter().fold((0.0, 0.0), |(rise, run), (x, y)| {
        (rise + (x - middle) * y, run + (x - middle).powi(2))
    });
    Some(libm::expm1(rise / run)).filter(|growth| weeks.len() >= FEWEST_WEEKS && growth.is_finite())
}

/// There is at least one point, and they are in order of time.
pub(super) fn of(name: &str, points: &[(f64, f64)], limit: Option<f64>) -> UsageSeries {
    let (samples, last) = (points.len(), points[points.len() - 1].0);
    let recent = &points[points.partition_point(|it| it.0 < last - RECENT)..];
    let highest = |points: &[(f64, f64)]| points.iter().map(|it| it.1).fold(0.0, f64::max);
    let (mean, p95, peak) = (
        points.iter().map(|it| it.1).sum::<f64>() / samples as f64,
        billed(points),
        highest(points),
    );
    let (busy_hour, growth, top) = (busy_hour(recent), growth(points), highest(recent));
    let at_top = recent.iter().filter(|it| it.1 > (1.0 - FLAT[1]) * top).count() as f64;
    let is_flat =
        recent.len() >= 100 && at_top >= FLAT[0] * recent.len() as f64 && is_piled_up(recent, top);
    let years_to_limit = limit.and_then(|limit| match billed(recent) {
        now if now >= limit => Some(0.0),
        now => Some(libm::log(limit / now) / libm::log1p(growth?))
            .filter(|years| (0.0..100.0).contains(years)),
    });
    let [mean_text, busy, billed, peak_text] = [mean, busy_hour, p95, peak].map(BitRate);
    let mut sentence = format!(
        "The mean is {mean_text}, the busy hour {busy}, the billed 95th percentile {billed}, and the peak {peak_text}."
    );
    if (last - points[0].0) / samples as f64 > 1.5 * HOUR {
        sentence +=
            " The samples are more than an hour apart, so the real busy hour and peak are higher.";
    } else if last - points[0].0 < DAY - HOUR {
        sentence += " It covers less than a day, and may miss the busy hour.";
    }
    sentence += &match growth {
        Some(growth) => format!(
            " It {} by {} a year.",
            if growth < 0.0 { "shrinks" } else { "grows" },
            format(growth.abs(), Unit::Probability)
        ),
        None => " Telling its growth takes three months of samples.".into(),
    };
    sentence += &match (limit.map(BitRate), years_to_limit) {
        (Some(limit), Some(0.0)) => format!(" The 95th percentile is at {limit} already."),
        (Some(limit), Some(years)) => {
            format!(" The 95th percentile reaches {limit} in {} months.", (12.0 * years).ceil())
        }
        (Some(limit), None) if growth.is_some() => {
            format!(" At that rate it does not reach {limit}.")
        }
        _ => String::new(),
    };
    if is_flat {
        sentence += &format!(
            " The graph is flat at {}: something is full there, and the demand is more than it shows.",
            BitRate(top)
        );
    }
    UsageSeries {
        name: name.into(),
        samples,
        mean,
        p95,
        peak,
        busy_hour,
        growth,
        years_to_limit,
        is_flat,
        sentence,
    }
}

/// A smooth crest also lingers near its top, but only a ceiling has far more samples there than just below.
fn is_piled_up(points: &[(f64, f64)], top: f64) -> bool {
    let band =
        |nth: f64| points.iter().filter(|it| ((1.0 - it.1 / top) / FLAT[1]).floor() == nth).count();
    band(0.0) > 4 * band(1.0) || band(0.0) + band(1.0) > 3 * (band(2.0) + band(3.0))
}

/// A name, and rates against time.
type Line = (String, Vec<(f64, f64)>);

/// Each line by the highest of its samples in each stretch, with gaps where none is known.
pub(super) fn chart(lines: &[Line], series: &[UsageSeries]) -> Chart {
    let start = lines.iter().map(|(_, points)| points[0].0).fold(f64::MAX, f64::min);
    let trace = |(colour, (name, points)): (usize, &Line)| {
        let span = points[points.len() - 1].0 - start;
        let stretch = (span / DRAWN as f64).max(1.5 * span / points.len() as f64).max(1.0);
        let mut y = vec![None::<f64>; (span / stretch) as usize + 1];
        for (time, rate) in points {
            let highest = &mut y[((time - start) / stretch) as usize];
            *highest = Some(highest.map_or(*rate, |it| it.max(*rate)));
        }
        Trace {
            colour,
            ..Trace::new(
                name,
                Style::Line,
                (0..y.len()).map(|nth| nth as f64 * stretch / DAY).collect(),
                y,
            )
        }
    };
    let busiest = series.iter().max_by(|a, b| a.p95.total_cmp(&b.p95));
    let levels =
        busiest.into_iter().flat_map(|it| [("95th percentile", it.p95), ("mean", it.mean)]);
    Chart {
        traces: lines.iter().enumerate().take(MAX_TRACES).map(trace).collect(),
        markers: levels
            .map(|(label, rate)| Marker::at_y(MarkerKind::Reference, label, rate))
            .collect(),
        ..Chart::new(
            "usage",
            "The traffic graph",
            Axis::from_zero("Days from the first sample", Unit::Ratio),
            Axis::from_zero("Traffic", Unit::Rate),
        )
    }
}
