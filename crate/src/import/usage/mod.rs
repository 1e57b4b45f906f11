//! Reads a traffic graph's export, and sums it up as a planner would.
//!
//! `exports` and `sheet` find the columns of readings in a file, `rates` turns each into bit/s, and
//! `summary` gives its figures. A reading that is unknown is left out, and never taken for zero.

mod exports;
mod fit;
mod rates;
mod sheet;
mod summary;
mod times;

use serde::{Deserialize, Serialize};

use super::cells::Source;
use super::text::{decode_within, is_workbook, within};
use crate::fields::{Fault, Refusal};
use crate::report::Chart;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};
pub use fit::{FittedUsage, fit_usage};
pub use summary::UsageSeries;

/// The most bytes in a usage export.
pub const MAX_USAGE_BYTES: usize = 250_000_000;
/// The most readings in one column, which is 5.7 years of minutes, and in all of them.
const MAX_SAMPLES: [usize; 2] = [3_000_000, 12_000_000];
const MAX_SERIES: usize = 200;

/// What a usage export may leave unsaid.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct UsageOptions {
    /// The unit of numbers that have none: a rate such as `B/s`, or a size such as `B` for counters
    /// and for the volumes of each interval.
    pub unit: Option<String>,
    /// A commitment or a capacity, to say when the 95th percentile reaches it.
    pub limit: Option<String>,
}

/// A traffic graph, summed up.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Usage {
    /// One for each line of the graph.
    pub series: Vec<UsageSeries>,
    /// All that was assumed or left out.
    pub notes: Vec<String>,
    /// The graph itself, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub chart: Option<Chart>,
}

/// What the numbers of a column are, with the bits in one of their units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Reading {
    #[default]
    Unstated,
    Rate(f64),
    /// What passed in each interval, whose seconds may be known.
    Volume(f64, Option<f64>),
    /// A running count, which may be one that wraps at 2³².
    Counter {
        bits: f64,
        may_wrap: bool,
    },
}

/// The readings of one line of a graph, in any order of time.
#[derive(Clone, Debug, Default)]
struct Column {
    name: String,
    reading: Reading,
    /// Seconds since 1970, and a number that is NaN where it is unknown.
    points: Vec<(f64, f64)>,
    /// The times of the first polls after restarts, rising, if the file tells of them.
    restarts: Option<Vec<f64>>,
    /// The times at which another counter of the same device rose, so that it had not restarted.
    was_up: Vec<f64>,
}

fn refusal(message: impl Into<String>) -> Fault {
    Fault::new("", message.into())
}

fn columns(text: &str, notes: &mut Vec<String>) -> Result<Vec<Column>, Fault> {
    exports::read(text, notes).unwrap_or_else(|| sheet::read(text, notes))
}

/// Whether the start of a file is that of a traffic graph's export.
pub fn is_usage(start: &[u8]) -> bool {
    let Ok(text) = decode_within(&start[..start.len() & !1], MAX_USAGE_BYTES, &mut Vec::new())
    else {
        return false;
    };
    let whole_lines = text.rsplit_once('\n').map_or(&*text, |(lines, _)| lines);
    exports::is_marked(&text)
        || (!text.trim_start().starts_with(['{', '[', '<'])
            && columns(whole_lines, &mut Vec::new()).is_ok())
}

/// Reads an export of rrdtool, Cacti, MRTG, vnstat, Grafana, Prometheus, Zabbix, PRTG or CloudWatch,
/// or a sheet of rates or counters. With `chart` it draws the graph too.
pub fn usage(bytes: &[u8], options: &UsageOptions, chart: bool) -> Result<Usage, Refusal> {
    let mut notes = Vec::new();
    let text = match is_workbook(bytes) {
        false => decode_within(bytes, MAX_USAGE_BYTES, &mut notes)?,
        true => {
            let source = Source::open(bytes, &mut notes)?;
            let lines = source.pages(None)?.into_iter().take(1).flat_map(|page| page.lines());
            lines.map(|line| line.cells.join("\t") + "\n").collect()
        }
    };
    let columns = columns(&text, &mut notes)?;
    within(columns.len(), MAX_SERIES, "series")?;
    for column in &columns {
        within(column.points.len(), MAX_SAMPLES[0], "samples in a series")?;
    }
    let given = options.unit.as_deref().map(rates::unit).transpose()?;
    if given.is_some() && columns.iter().all(|column| column.reading != Reading::Unstated) {
        notes.push("The file states its own unit, so the one that was given is not used.".into());
    }
    let limit = options.limit.as_deref().map(|text| {
        let rate = units::parse(text, Unit::Rate, None, DEFAULT_PACKET_SIZE)
            .ok()
            .filter(|&rate| rate > 0.0);
        rate.ok_or_else(|| Fault::new("/limit", "The limit is a rate, such as 1 Gbit/s"))
    });
    let (limit, mut lines) = (limit.transpose()?, Vec::new());
    for column in columns {
        let name = column.name.clone();
        match rates::of(column, given, &mut notes)? {
            points if points.is_empty() => {
                notes.push(format!("“{name}” has no known sample, and is left out."))
            }
            points => lines.push((name, points)),
        }
    }
    if lines.is_empty() {
        return Err(refusal("The file has no known sample of traffic").into());
    }
    let series: Vec<_> =
        lines.iter().map(|(name, points)| summary::of(name, points, limit)).collect();
    Ok(Usage { chart: chart.then(|| summary::chart(&lines, &series)), series, notes })
}
