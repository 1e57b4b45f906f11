//! The commands that read spreadsheets and topologies.

use clap::Subcommand;
use flowlab::Refusal;
use flowlab::import::{self, Demands, TopologyOptions};

use super::{Failure, SCENARIO, input, json, table};

#[derive(Subcommand)]
pub(super) enum Import {
    /// Print a scenario with one of its tables replaced by the rows of a CSV or TSV file
    Table {
        #[arg(help = SCENARIO)]
        scenario: String,
        /// The table, such as classes, links or flows
        table: String,
        /// The spreadsheet, or - for standard input
        file: String,
    },
    /// Print a sharing scenario made from a GraphML or GML file
    Topology {
        /// The topology, or - for standard input
        file: String,
        /// The speed of the edges that state none, such as "1 Gbit/s"
        #[arg(long)]
        speed: Option<String>,
        /// Who sends to whom [default: all-to-one]
        #[arg(long, value_enum)]
        demands: Option<Demands>,
        /// The one node of all-to-one or one-to-all [default: the node with the most links]
        #[arg(long)]
        node: Option<String>,
        /// A spreadsheet of demands, with columns from, to and perhaps connections
        #[arg(long, value_name = "FILE", conflicts_with_all = ["demands", "node"])]
        demands_csv: Option<String>,
    },
}

/// The scenario as JSON. What was assumed or dropped goes to standard error.
pub(super) fn run(command: &Import) -> Result<String, Failure> {
    let (scenario, notes) = match command {
        Import::Table { scenario, table, file } => {
            let scenario = input::scenario(scenario)?;
            let imported = import::table(&scenario, table, &input::bytes(file)?)?;
            let mut changed = scenario.json().clone();
            changed[table] = imported.rows.into();
            (changed, imported.notes)
        }
        Import::Topology { file, speed, demands, node, demands_csv } => {
            let mut options = TopologyOptions::default();
            (options.speed, options.demands, options.node) =
                (speed.clone(), *demands, node.clone());
            if let Some(file) = demands_csv {
                options.demands_csv = Some(import::decode(&input::bytes(file)?)?);
            }
            match import::topology(&input::bytes(file)?, &options) {
                Ok(imported) => (imported.scenario, imported.notes),
                Err(refusal) if refusal.needs_speed => {
                    return Err(Failure::Usage(format!("--speed: {}", refusal.errors[0].message)));
                }
                Err(refusal) => return Err(Refusal::from(refusal.errors).into()),
            }
        }
    };
    notes.iter().for_each(|note| eprintln!("note: {}", table::printable(note)));
    Ok(json(&scenario))
}
