//! The commands that read spreadsheets, topologies and measurements.

use clap::{Args, Subcommand};
use flowlab::Fault;
use flowlab::import::{
    self, ColumnChoice, Demands, FileKind, MeasurementOptions, MeasurementReader, ProviderOptions,
    TableOptions, TopologyOptions,
};
use serde_json::Value;

use super::{Failure, SCENARIO, input, json, table};

#[derive(Subcommand)]
pub(super) enum Import {
    /// Print a scenario with one of its tables replaced by the rows of a workbook, CSV or TSV file
    Table {
        #[arg(help = SCENARIO)]
        scenario: String,
        /// The table, such as classes, links or flows
        table: String,
        /// The spreadsheet, or - for standard input
        file: String,
        #[command(flatten)]
        columns: Columns,
    },
    /// Print a scenario made from a GraphML, GML, SNDlib, Repetita or node-link JSON file
    Topology(Topology),
    /// Print a backhaul scenario made from LibreQoS's network.json and ShapedDevices.csv
    Libreqos(Provider),
    /// Print a backhaul scenario made from a sheet of sites and a row for each subscriber
    Billing(Provider),
    /// Print a path scenario that explains the output of iperf3, iperf 2, ping, mtr or ss
    Measurement(Measurement),
}

#[derive(Args)]
pub(super) struct Measurement {
    /// The outputs, or - for standard input. Of two tests, the first is the one before a change
    #[arg(required_unless_present = "speed")]
    files: Vec<String>,
    /// The rate of the narrowest link, such as "1 Gbit/s"
    #[arg(long, value_name = "RATE")]
    capacity: Option<String>,
    /// The round trip of the idle path, such as "80 ms"
    #[arg(long, value_name = "TIME")]
    rtt: Option<String>,
    /// The speed that you saw, where no file gives it
    #[arg(long, value_name = "RATE")]
    speed: Option<String>,
}

#[derive(Args)]
#[command(allow_missing_positional = true)]
pub(super) struct Provider {
    /// network.json, or a sheet with each site's name, parent and capacity [default: no sites]
    sites: Option<String>,
    /// ShapedDevices.csv, or a sheet with each subscriber's site, plan rate and perhaps usage
    subscribers: String,
    /// What one subscriber uses, where the files do not say, such as "2 Mbit/s" or "450 GB/month"
    #[arg(long)]
    traffic: Option<String>,
    /// The uplink's capacity [default: the sum of what hangs on it]
    #[arg(long, value_name = "RATE")]
    capacity: Option<String>,
    /// The share by which each subscriber's traffic grows in a year
    #[arg(long, value_name = "SHARE")]
    growth: Option<String>,
    /// The share of the traffic that is adaptive video
    #[arg(long, value_name = "SHARE")]
    video_share: Option<String>,
    /// Call the sites "site 1" and so on, so that none of their names enters the scenario
    #[arg(long)]
    number_sites: bool,
    /// Read the upload direction, and not the download
    #[arg(long)]
    upload: bool,
    #[command(flatten)]
    columns: Columns,
    /// As --sheet, for the sites
    #[arg(long, value_name = "NAME")]
    sites_sheet: Option<String>,
    /// As --column, for the sites
    #[arg(long, value_name = "COLUMN=HEADING")]
    sites_column: Vec<ColumnChoice>,
}

#[derive(Args)]
pub(super) struct Columns {
    /// The workbook's sheet [default: the one whose headings fit best]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// What a column holds, by its letter or its heading, such as "C=capacity (Mbps)". Repeat it for each
    #[arg(long, value_name = "COLUMN=HEADING")]
    column: Vec<ColumnChoice>,
}

#[derive(Args)]
pub(super) struct Topology {
    /// The topology, or - for standard input
    file: String,
    /// The speed of the edges that state none, such as "1 Gbit/s"
    #[arg(long)]
    speed: Option<String>,
    /// The unit of speeds and demands that are bare numbers, such as Mbit/s
    #[arg(long)]
    unit: Option<String>,
    /// Read every edge as one way, whatever the file says
    #[arg(long)]
    directed: bool,
    /// Read every edge as both ways, whatever the file says
    #[arg(long, conflicts_with = "directed")]
    both_ways: bool,
    /// Who sends to whom [default: the file's own demands, or else all-to-one]
    #[arg(long, value_enum)]
    demands: Option<Demands>,
    /// The one node of all-to-one or one-to-all [default: the node with the most links]
    #[arg(long)]
    node: Option<String>,
    /// Demands: a list with columns from, to and perhaps traffic, a matrix, or an SNDlib or Repetita file
    #[arg(long, visible_alias = "demands-csv", value_name = "FILE", conflicts_with_all = ["demands", "node"])]
    demands_file: Option<String>,
    #[command(flatten)]
    columns: Columns,
    /// What to multiply the demands' volumes by
    #[arg(long, value_name = "FACTOR")]
    scale: Option<f64>,
    /// The mean size of the transfers that make up a volume [default: 10 MB]
    #[arg(long, value_name = "SIZE")]
    file_size: Option<String>,
    /// The most that one of those transfers can use [default: 100 Mbit/s]
    #[arg(long, value_name = "RATE")]
    access_rate: Option<String>,
}

impl Columns {
    fn options(&self) -> TableOptions {
        let mut options = TableOptions::default();
        (options.sheet, options.columns) = (self.sheet.clone(), self.column.clone());
        options
    }
}

/// The flag that sets each option that a fault may point to.
const FLAGS: &[(&str, &str)] = &[
    ("/traffic", "--traffic"),
    ("/capacity", "--capacity"),
    ("/rtt", "--rtt"),
    ("/growth", "--growth"),
    ("/video_share", "--video-share"),
    ("/subscribers/sheet", "--sheet"),
    ("/subscribers/columns", "--column"),
    ("/sites/sheet", "--sites-sheet"),
    ("/sites/columns", "--sites-column"),
    ("/speed", "--speed"),
    ("/unit", "--unit"),
    ("/scale", "--scale"),
    ("/file_size", "--file-size"),
    ("/access_rate", "--access-rate"),
    ("/sheet", "--sheet"),
    ("/columns", "--column"),
];

fn failure(faults: Vec<Fault>) -> Failure {
    match FLAGS.iter().find(|(path, _)| *path == faults[0].path) {
        Some((_, flag)) => Failure::Usage(format!("{flag}: {}", faults[0].message)),
        None => Failure::Refused(faults.into()),
    }
}

fn topology(given: &Topology) -> Result<(Value, Vec<String>), Failure> {
    let mut options = TopologyOptions::default();
    (options.speed, options.unit) = (given.speed.clone(), given.unit.clone());
    options.directed = (given.directed || given.both_ways).then_some(given.directed);
    (options.demands, options.node) = (given.demands, given.node.clone());
    options.demands_file = given.demands_file.as_deref().map(input::bytes).transpose()?;
    (options.table, options.scale) = (given.columns.options(), given.scale);
    (options.file_size, options.access_rate) = (given.file_size.clone(), given.access_rate.clone());
    let imported = import::topology(&input::bytes(&given.file)?, &options)
        .map_err(|refusal| failure(refusal.errors))?;
    Ok((imported.scenario, imported.notes))
}

fn provider(given: &Provider) -> Result<(Value, Vec<String>), Failure> {
    let mut options = ProviderOptions::default();
    (options.traffic, options.capacity) = (given.traffic.clone(), given.capacity.clone());
    options.video_share = given.video_share.clone();
    (options.growth, options.number_sites) = (given.growth.clone(), given.number_sites);
    (options.upload, options.subscribers) = (given.upload, given.columns.options());
    (options.sites.sheet, options.sites.columns) =
        (given.sites_sheet.clone(), given.sites_column.clone());
    let mut sites = given.sites.as_deref().map(input::bytes).transpose()?;
    let mut subscribers = input::bytes(&given.subscribers)?;
    // The two may come in either order.
    let is_sites = |bytes: &[u8]| {
        matches!(import::recognise(bytes).as_deref(), Ok([FileKind::Tree | FileKind::Sites]))
    };
    if let Some(sites) = sites.as_mut().filter(|sites| !is_sites(sites) && is_sites(&subscribers)) {
        std::mem::swap(sites, &mut subscribers);
    }
    let imported = import::provider(sites.as_deref(), &subscribers, &options)
        .map_err(|refusal| failure(refusal.errors))?;
    Ok((imported.scenario, imported.notes))
}

fn measurement(given: &Measurement) -> Result<(Value, Vec<String>), Failure> {
    let (mut reader, mut options) = (MeasurementReader::default(), MeasurementOptions::default());
    given.files.iter().try_for_each(|file| input::measurement(file, &mut reader))?;
    (options.capacity, options.rtt) = (given.capacity.clone(), given.rtt.clone());
    options.speed = given.speed.clone();
    let imported = reader.finish(&options).map_err(|refusal| failure(refusal.errors))?;
    Ok((imported.scenario, imported.notes))
}

/// The scenario as JSON. What was assumed or dropped goes to standard error.
pub(super) fn run(command: &Import) -> Result<String, Failure> {
    let (scenario, notes) = match command {
        Import::Table { scenario, table, file, columns } => {
            let scenario = input::scenario(scenario)?;
            let imported =
                import::table_with(&scenario, table, &input::bytes(file)?, &columns.options())
                    .map_err(|refusal| failure(refusal.errors))?;
            let mut changed = scenario.json().clone();
            changed[table] = imported.rows.into();
            (changed, imported.notes)
        }
        Import::Topology(given) => topology(given)?,
        Import::Measurement(given) => measurement(given)?,
        Import::Libreqos(given) | Import::Billing(given) => provider(given)?,
    };
    notes.iter().for_each(|note| eprintln!("note: {}", table::printable(note)));
    Ok(json(&scenario))
}
