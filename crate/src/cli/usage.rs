//! The command that sums up a traffic graph.

use clap::{Args, ValueEnum};
use flowlab::import::{MAX_USAGE_BYTES, UsageOptions, usage};

use super::{Failure, input, json, table};

#[derive(Args)]
pub(super) struct Arguments {
    /// An export of rrdtool, Cacti, MRTG, vnstat, Grafana, Prometheus, Zabbix, PRTG or CloudWatch, a sheet of rates or counters, or -
    file: String,
    /// The unit of numbers that have none, such as bit/s or B/s
    #[arg(long)]
    unit: Option<String>,
    /// A commitment or a capacity, to say when the 95th percentile reaches it
    #[arg(long, value_name = "RATE")]
    limit: Option<String>,
    /// What to print
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Each series in words
    Table,
    /// The figures, in bit/s
    Json,
}

pub(super) fn run(given: &Arguments) -> Result<String, Failure> {
    let mut options = UsageOptions::default();
    (options.unit, options.limit) = (given.unit.clone(), given.limit.clone());
    let usage = usage(&input::bytes_within(&given.file, MAX_USAGE_BYTES)?, &options, false)?;
    usage.notes.iter().for_each(|note| eprintln!("note: {}", table::printable(note)));
    Ok(match given.format {
        Format::Json => json(&usage),
        Format::Table => usage
            .series
            .iter()
            .map(|it| {
                table::printable(&format!("{}, {} samples. {}", it.name, it.samples, it.sentence))
                    + "\n"
            })
            .collect(),
    })
}
