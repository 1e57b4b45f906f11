//! Makes a scenario from a topology file and its demands.

mod demands;
mod edges;
mod formats;
mod graph;
mod network;
mod options;
mod places;
mod rows;

pub use options::{Demands, TopologyOptions};

use serde::Serialize;
use serde_json::Value;

use super::FileKind;
use super::cells::Source;
use super::names::Names;

use super::table::{Preview, TableOptions, faults_of, preview_of};
use super::text::decode_with_notes;
use super::typed::given;
use crate::fields::{Fault, Refusal};
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};
use edges::Edge;
use formats::Format;
use graph::{Graph, Key, is_bare};

/// A scenario made from a topology.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportedTopology {
    /// A `transfers` scenario if the demands have volumes, and otherwise a `sharing` one.
    #[cfg_attr(test, ts(type = "Record<string, unknown>"))]
    pub scenario: Value,
    /// All that was assumed or dropped.
    pub notes: Vec<String>,
    /// The nodes' names, as options and demands must give them.
    pub nodes: Vec<String>,
    /// The highest load of any link, if the demands have volumes. From 1 on, it is overloaded.
    pub load: Option<f64>,
}

/// Why a topology gave no scenario.
#[derive(Clone, Debug, Serialize, thiserror::Error)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[error("{}", Refusal::from(errors.clone()))]
#[non_exhaustive]
pub struct TopologyRefusal {
    /// At least one fault. Its path is empty for the file, or else points into the options.
    pub errors: Vec<Fault>,
    /// Whether some edge has no speed, and the options give none.
    pub needs_speed: bool,
    /// Whether some speeds or demands are bare numbers, and neither file nor options give their unit.
    pub needs_unit: bool,
    /// The nodes' names, if the file could be read.
    pub nodes: Vec<String>,
}

/// Reads GraphML, GML, SNDlib, Repetita or node-link JSON, and routes demands on shortest paths.
///
/// # Errors
///
/// If the file or the options are faulty or past a limit, or a speed or a unit is missing.
///
/// ```
/// use flowlab::import::{TopologyOptions, topology};
///
/// let file = b"graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]";
/// let mut options = TopologyOptions::default();
/// assert!(topology(file, &options).unwrap_err().needs_speed);
/// options.speed = Some("1 Gbit/s".into());
/// assert_eq!(topology(file, &options).unwrap().scenario["links"][1]["name"], "1 → 0");
/// ```
pub fn topology(
    bytes: &[u8],
    options: &TopologyOptions,
) -> Result<ImportedTopology, TopologyRefusal> {
    let mut import = Import::default();
    let outcome = import.scenario(bytes, options);
    let Import { nodes, notes, needs_speed, needs_unit } = import;
    match outcome {
        Ok((scenario, load)) => Ok(ImportedTopology { scenario, notes, nodes, load }),
        Err(Refusal { errors }) => {
            let needs_unit = needs_unit || errors.iter().any(|fault| fault.path == demands::UNIT);
            Err(TopologyRefusal { errors, needs_speed, needs_unit, nodes })
        }
    }
}

/// The first rows of a list of demands, and what each column is taken for.
///
/// # Errors
///
/// If the file cannot be split into cells.
pub fn demands_preview(bytes: &[u8], options: &TableOptions) -> Result<Preview, Refusal> {
    Ok(preview_of(bytes, &demands::layout(), options)?)
}

/// Whether a file is a topology or a file of demands, as far as it shows by itself.
pub(super) fn kind_of(source: &Source) -> Option<FileKind> {
    if let Source::Text(text) = source
        && let Some(format) = Format::of(text)
    {
        let only_demands = |graph: Graph| graph.edges.is_empty() && !graph.volumes.is_empty();
        return Some(if format.read(text).is_ok_and(only_demands) {
            FileKind::Demands
        } else {
            FileKind::Topology
        });
    }
    demands::layout()
        .heads(source, &["from", "to", "traffic"], "capacity")
        .then_some(FileKind::Demands)
}

#[derive(Default)]
struct Import {
    nodes: Vec<String>,
    notes: Vec<String>,
    needs_speed: bool,
    needs_unit: bool,
}

impl Import {
    fn scenario(
        &mut self,
        bytes: &[u8],
        options: &TopologyOptions,
    ) -> Result<(Value, Option<f64>), Refusal> {
        let graph = self.graph(bytes)?;
        self.nodes = network::node_names(&graph, &mut self.notes);
        self.check_unit(&graph, options)?;
        let edges = edges::edges(&graph, &self.nodes, options, &mut self.notes)?;
        let speed = self.speed(&edges, options)?;
        let (nodes, notes, mut names) = (&self.nodes, &mut self.notes, Names::default());
        let links = &network::links(&edges, nodes, speed, &mut names, notes);
        let demands = demands::Context { graph: &graph, nodes, links, options }.demands(notes)?;
        let title =
            graph.about.get(&[Key::Label, Key::Network, Key::Name]).unwrap_or("Imported network");
        let (scenario, load) =
            rows::Writer { nodes, links, names, notes }.scenario(title, demands, options)?;
        let faults = faults_of(&scenario);
        if faults.is_empty() { Ok((scenario, load)) } else { Err(faults.into()) }
    }

    fn graph(&mut self, bytes: &[u8]) -> Result<Graph, Fault> {
        let text = decode_with_notes(bytes, &mut self.notes)?;
        if text.trim().is_empty() {
            return Err(Fault::new("", "The file is empty"));
        }
        let mut graph = Format::of(&text).unwrap_or(Format::Gml).read(&text)?;
        if graph.edges.is_empty() && !graph.volumes.is_empty() {
            return Err(Fault::new(
                "",
                "This file holds only demands; give it beside their topology",
            ));
        }
        self.notes.append(&mut graph.notes);
        Ok(graph)
    }

    fn check_unit(&mut self, graph: &Graph, options: &TopologyOptions) -> Result<(), Fault> {
        let Some(unit) = options.unit.as_deref().or(graph.rate_unit) else {
            // The demands will need it, so it is asked for together with any speed.
            self.needs_unit = graph.volumes.iter().any(|volume| is_bare(&volume.traffic));
            return Ok(());
        };
        if unit.is_empty()
            || units::parse("1", Unit::Rate, Some(unit), DEFAULT_PACKET_SIZE).is_err()
        {
            return Err(Fault::new(demands::UNIT, "Unit: must be that of a rate, such as Mbit/s"));
        }
        self.notes.push(format!("Speeds and demands without a unit were read in {unit}."));
        Ok(())
    }

    /// The speed for the edges that state none. It is zero if there are no such edges.
    fn speed(&mut self, edges: &[Edge], options: &TopologyOptions) -> Result<f64, Fault> {
        let missing = || edges.iter().filter(|edge| edge.speed.is_none());
        let Some(first) = missing().next() else { return Ok(0.0) };
        let lacks_unit = missing().any(|edge| edge.lacks_unit);
        self.needs_speed = true;
        let Some(speed) = given(&options.speed, "/speed", "Speed", Unit::Rate)? else {
            self.needs_unit |= lacks_unit;
            let (count, all, first) = (missing().count(), edges.len(), first.describe(&self.nodes));
            let which = format!("for {count} of its {all} edges, such as {first}");
            let too = if self.needs_unit { ", and the unit of its demands" } else { "" };
            return Err(match lacks_unit {
                true => Fault::new(
                    demands::UNIT,
                    format!(
                        "The file gives a speed with no unit {which}; give the unit, or a speed for them"
                    ),
                ),
                false => Fault::new(
                    "/speed",
                    format!("The file gives no speed {which}; give a capacity for them{too}"),
                ),
            });
        };
        self.needs_speed = false;
        if lacks_unit {
            self.notes
                .push("Speeds without a unit were left out; give their unit to use them.".into());
        }
        Ok(speed)
    }
}
