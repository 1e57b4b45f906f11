//! The command that prints an upgrade plan.

use clap::{Args, ValueEnum};
use flowlab::Scenario;
use flowlab::report::csv;
use serde_json::{Value, json};

use super::{Failure, SCENARIO, input, json, solve, table, warn};

#[derive(Args)]
pub(super) struct Arguments {
    #[arg(help = SCENARIO)]
    scenario: String,
    /// The share of its rate that every plan must get [default: the scenario's, or 90%]
    #[arg(long, value_name = "SHARE")]
    promise: Option<String>,
    /// The share of speed tests that must reach the promise [default: the scenario's, or the mean must]
    #[arg(long, value_name = "SHARE")]
    tests: Option<String>,
    /// All that may be spent, if the scenario's sizes have prices [default: the scenario's]
    #[arg(long, value_name = "MONEY")]
    budget: Option<f64>,
    /// For how many years from today [default: the scenario's, or 5]
    #[arg(long, value_name = "YEARS")]
    horizon: Option<u32>,
    /// The rates that links come in, such as 1G,2.5G,10G [default: the scenario's, or Ethernet's]
    #[arg(long, value_name = "RATES")]
    sizes: Vec<String>,
    /// The share by which each user's traffic grows in a year [default: the scenario's]
    #[arg(long, value_name = "SHARE")]
    growth: Option<String>,
    /// What to print
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The plan, to read
    Table,
    /// The plan, with labels and units, for a spreadsheet
    Csv,
    /// The plan, in base units
    Json,
    /// The scenario with every upgrade made
    Scenario,
}

pub(super) fn run(given: &Arguments) -> Result<String, Failure> {
    let mut asked = input::scenario(&given.scenario)?.json().clone();
    if !asked["upgrades"].is_object() {
        asked["upgrades"] = json!({});
    }
    let sizes: Vec<String> =
        given.sizes.iter().flat_map(|list| flowlab::units::split_list(list)).collect();
    let sizes = (!sizes.is_empty()).then_some(sizes);
    let flags = [
        ("promise", json!(given.promise)),
        ("tests", json!(given.tests)),
        ("budget", json!(given.budget)),
        ("horizon", json!(given.horizon)),
        ("sizes", json!(sizes)),
    ];
    for (key, value) in flags.into_iter().filter(|(_, value)| !value.is_null()) {
        asked["upgrades"][key] = value;
    }
    if let Some(growth) = &given.growth {
        asked["growth"] = growth.as_str().into();
    }
    let report = solve(&Scenario::from_json(asked.clone())?, false)?;
    warn(&report);
    let plan = report.upgrades.expect("a plan that is asked for is given, or refused");
    Ok(match given.format {
        Format::Table => {
            format!("{}\n\n{}\n", table::printable(&plan.sentence), table::upgrades(&plan))
        }
        Format::Csv => csv::upgrades(&plan),
        Format::Json => json(&plan),
        Format::Scenario => {
            for (path, value) in plan.changes {
                *asked.pointer_mut(&path).unwrap_or(&mut Value::Null) = value;
            }
            json(&asked)
        }
    })
}
