//! The command line: its arguments, and what each command prints.

mod chart;
mod import;
mod input;
mod lines;
mod plan;
mod progress;
mod table;
mod usage;

use std::io::Write;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{Parser, Subcommand, ValueEnum};
use flowlab::report::{Report, csv};
use flowlab::{Options, Refusal, Scenario};
use serde::Serialize;

/// Solves models of TCP networks: the same scenarios and the same numbers as the flowlab page.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  flowlab example backhaul > cabinet.json
  flowlab solve cabinet.json
  flowlab chart cabinet.json --id throughput-by-load > throughput.svg

Exit status is 0, 2 for a refused scenario, and 1 if a file cannot be read or written.";

const SCENARIO: &str = "A scenario file, a flowlab link, or - for standard input";

#[derive(Subcommand)]
enum Command {
    /// Solve a scenario, with its sweep, target and pins, and print the report
    Solve {
        #[arg(help = SCENARIO)]
        scenario: String,
        /// How to print the report
        #[arg(long, value_enum, default_value = "table")]
        format: Format,
        /// With csv: print the series (distributions, time series, sweeps) instead of the rows
        #[arg(long)]
        series: bool,
        /// Read a scenario from each line, and print a line of JSON for each. A .jsonl file is read so anyway
        #[arg(long, conflicts_with_all = ["format", "series"])]
        lines: bool,
    },
    /// Print what to upgrade in a backhaul scenario, to what, and in which year
    Plan(plan::Arguments),
    /// Sum up a traffic graph's export: its mean, busy hour, peak, billed 95th percentile and growth
    Usage(usage::Arguments),
    /// Write one of a scenario's charts as SVG
    Chart(chart::Arguments),
    /// Print a scenario to start from
    Example {
        /// The model
        #[arg(value_parser = PossibleValuesParser::new(flowlab::model_names()))]
        model: String,
    },
    /// Print the fragment of a link to a scenario, to put after the page's address
    Link {
        #[arg(help = SCENARIO)]
        scenario: String,
    },
    /// Make a scenario from a spreadsheet, a topology, a provider's files or a measurement
    #[command(subcommand)]
    Import(import::Import),
    /// Print one of a scenario's tables as CSV
    ExportTable {
        #[arg(help = SCENARIO)]
        scenario: String,
        /// The table, such as classes, links or flows
        table: String,
    },
    /// Print the JSON Schema of a scenario
    Schema,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// The answer, and the rows to three digits
    Table,
    /// The whole report
    Json,
    /// The rows, in base units
    Csv,
    /// CSV for people: a line for each subject, and columns with labels and units
    Sheet,
    /// A sweep as CSV, with a column for each input
    Tidy,
}

/// Why a command gave no result.
enum Failure {
    Refused(Refusal),
    /// A mistake in the arguments that only running shows.
    Usage(String),
    Io(String),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("reports and scenarios are plain data") + "\n"
}

fn solve(scenario: &Scenario, charts: bool) -> Result<Report, Failure> {
    let mut meter = progress::Meter::new();
    let mut show = |share| meter.show(share);
    Ok(flowlab::solve_with(scenario, Options::default().charts(charts).progress(&mut show))?)
}

/// Shows the warnings beside output that has no place for them.
fn warn(report: &Report) {
    if let Some(answer) = report.answer.as_ref().filter(|_| report.rows.is_empty()) {
        eprintln!("{}", table::printable(&answer.sentence));
    }
    for warning in &report.warnings {
        eprintln!("warning: {}", table::printable(&warning.message));
    }
}

fn run(command: &Command) -> Result<String, Failure> {
    Ok(match command {
        Command::Solve {
            series: true,
            format: Format::Table | Format::Json | Format::Sheet | Format::Tidy,
            ..
        } => {
            return Err(Failure::Usage("--series goes with --format csv".into()));
        }
        Command::Solve { scenario, lines, format, .. }
            if *lines
                || scenario.ends_with(".jsonl")
                    && matches!(format, Format::Table | Format::Json) =>
        {
            lines::run(scenario)?
        }
        Command::Solve { scenario, format, series, .. } => {
            let scenario = input::scenario(scenario)?;
            let report = solve(&scenario, false)?;
            match format {
                Format::Table => {
                    table::render(&report, scenario.json()["sweep"]["metric"].as_str())
                }
                Format::Json => json(&report),
                Format::Tidy => {
                    warn(&report);
                    flowlab::tidy_csv(&scenario, &report.series)?
                }
                Format::Sheet => {
                    warn(&report);
                    scenario.sheet(&report.rows, &report.facts)
                }
                Format::Csv => {
                    warn(&report);
                    if *series { csv::series(&report.series) } else { csv::rows(&report.rows) }
                }
            }
        }
        Command::Plan(arguments) => plan::run(arguments)?,
        Command::Usage(arguments) => usage::run(arguments)?,
        Command::Chart(arguments) => chart::run(arguments)?,
        Command::Example { model } => json(&Scenario::example(model)),
        Command::Link { scenario } => format!("#{}\n", input::scenario(scenario)?.to_link()),
        Command::Import(command) => import::run(command)?,
        Command::ExportTable { scenario, table } => {
            flowlab::import::export_table(&input::scenario(scenario)?, table)?
        }
        Command::Schema => json(&flowlab::schema()),
    })
}

fn print(text: &str) -> Result<(), Failure> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure::Io(format!("cannot write: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let (status, message) = match run(&command).and_then(|text| print(&text)) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Refused(refusal))
            if matches!(command, Command::Solve { format: Format::Json, .. }) =>
        {
            return ExitCode::from(if print(&json(&refusal)).is_ok() { 2 } else { 1 });
        }
        Err(Failure::Refused(refusal)) => (2, refusal.to_string()),
        Err(Failure::Usage(message)) => (2, message),
        Err(Failure::Io(message)) => (1, message),
    };
    message.lines().for_each(|line| eprintln!("error: {}", table::printable(line)));
    ExitCode::from(status)
}
