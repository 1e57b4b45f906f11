//! Makes a `sharing` scenario from a GraphML or GML file.

mod demands;
mod gml;
mod graph;
mod graphml;
mod network;
mod routes;

pub use demands::Demands;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::table::{faults_of, find_table};
use super::text::decode_with_notes;
use crate::fields::{Fault, Number, Refusal};
use crate::units::{DEFAULT_PACKET_SIZE, Reading, Unit, format, round_to_digits};
use demands::{Demand, Directory};
use graph::{Graph, within};
use network::{Edge, Link, Names, note};
use routes::Router;

/// The floor of a round trip, in seconds, for nodes that are close or in one place.
const SHORTEST_ROUND_TRIP: f64 = 0.001;
/// The most links that all routes together may list.
const MAX_HOPS: usize = 500_000;

/// What a topology file leaves open.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TopologyOptions {
    /// The speed of the edges that state none, such as `1 Gbit/s`.
    pub speed: Option<String>,
    /// Who sends to whom. The default is all to one node.
    pub demands: Option<Demands>,
    /// That one node. The default is the node with the most links.
    pub node: Option<String>,
    /// A spreadsheet of demands, with columns `from` and `to`, in place of the pattern.
    pub demands_csv: Option<String>,
}

/// A scenario made from a topology.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportedTopology {
    /// A `sharing` scenario.
    #[cfg_attr(test, ts(type = "Record<string, unknown>"))]
    pub scenario: Value,
    /// All that was assumed or dropped.
    pub notes: Vec<String>,
    /// The nodes' names, as options and demands must give them.
    pub nodes: Vec<String>,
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
    /// The nodes' names, if the file could be read.
    pub nodes: Vec<String>,
}

/// Reads GraphML or GML, and routes demands over it on shortest paths.
///
/// # Errors
///
/// If the file or the options are faulty or past a limit, or a speed is missing.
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
    let Import { nodes, notes, needs_speed, .. } = import;
    match outcome {
        Ok(scenario) => Ok(ImportedTopology { scenario, notes, nodes }),
        Err(Refusal { errors }) => Err(TopologyRefusal { errors, needs_speed, nodes }),
    }
}

#[derive(Default)]
struct Import {
    nodes: Vec<String>,
    notes: Vec<String>,
    names: Names,
    needs_speed: bool,
}

impl Import {
    fn scenario(&mut self, bytes: &[u8], options: &TopologyOptions) -> Result<Value, Refusal> {
        let graph = self.graph(bytes)?;
        self.nodes = network::node_names(&graph, &mut self.notes);
        let edges = network::edges(&graph, &self.nodes, &mut self.notes)?;
        let speed = self.speed(&edges, options)?;
        let links = network::links(&edges, &self.nodes, speed, &mut self.names, &mut self.notes);
        let mut scenario = json!({"version": 1, "model": "sharing"});
        within(links.len(), find_table(&scenario, "links")?.max_rows, "links")?;
        let demands = self.demands(&links, options, find_table(&scenario, "flows")?.max_rows)?;
        let flows = self.flows(&links, demands)?;
        let title = graph.about.get(&["label", "network", "name"]).unwrap_or("Imported network");
        scenario["title"] = title.into();
        scenario["notes"] = self.notes.join("\n").chars().take(10_000).collect::<String>().into();
        scenario["links"] = links.iter().map(|link| self.link_row(link)).collect();
        scenario["flows"] = flows.into();
        let faults = faults_of(&scenario);
        if faults.is_empty() { Ok(scenario) } else { Err(faults.into()) }
    }

    fn graph(&mut self, bytes: &[u8]) -> Result<Graph, Fault> {
        let text = decode_with_notes(bytes, &mut self.notes)?;
        let markup = text.trim_start();
        let mut graph =
            if markup.starts_with('<') { graphml::read(markup) } else { gml::read(&text) }?;
        self.notes.append(&mut graph.notes);
        Ok(graph)
    }

    /// The speed for the edges that state none. It is zero if there are no such edges.
    fn speed(&mut self, edges: &[Edge], options: &TopologyOptions) -> Result<f64, Fault> {
        let mut missing = edges.iter().filter(|edge| edge.speed.is_none());
        let Some(first) = missing.next() else { return Ok(0.0) };
        self.needs_speed = true;
        let refuse = |message| Fault::new("/speed", message);
        let Some(text) = options.speed.as_deref().filter(|text| !text.trim().is_empty()) else {
            let (count, all, first) =
                (missing.count() + 1, edges.len(), first.describe(&self.nodes));
            return Err(refuse(format!(
                "The file gives no speed for {count} of its {all} edges, such as {first}; give one for them"
            )));
        };
        if text.trim().parse::<f64>().is_ok_and(|bare| bare < 1e6) {
            return Err(refuse(format!("Speed: give its unit, as in {} Mbit/s", text.trim())));
        }
        let speed =
            Number::new(Unit::Rate, [1e6, 1e11], 1e9).read(&text.into(), DEFAULT_PACKET_SIZE);
        self.needs_speed = speed.is_err();
        speed.map_err(|why| refuse(format!("Speed: {why}")))
    }

    fn demands(
        &mut self,
        links: &[Link],
        options: &TopologyOptions,
        max_flows: usize,
    ) -> Result<Vec<Demand>, Refusal> {
        let directory = Directory::new(&self.nodes);
        if let Some(text) = &options.demands_csv {
            return Ok(demands::from_sheet(text, &directory, max_flows, &mut self.notes)?);
        }
        let hub = match &options.node {
            Some(name) => directory.find(name).map_err(|why| Fault::new("/node", why))?,
            None => demands::best_connected(links, self.nodes.len()),
        };
        let pattern = options.demands.unwrap_or_default();
        self.notes.push(match pattern {
            Demands::AllToOne => format!("Every node sends to {}.", self.nodes[hub]),
            Demands::OneToAll => format!("{} sends to every node.", self.nodes[hub]),
            Demands::AllPairs => "Every node sends to every other.".into(),
        });
        let demands = demands::from_pattern(pattern, hub, self.nodes.len(), max_flows);
        Ok(demands.map_err(|fault| Fault::new("/demands", fault.message))?)
    }

    fn flows(&mut self, links: &[Link], demands: Vec<Demand>) -> Result<Vec<Value>, Fault> {
        let changes = |end: fn(&Demand) -> usize| demands.chunk_by(|a, b| end(a) == end(b)).count();
        let backwards = changes(|demand| demand.to) < changes(|demand| demand.from);
        let mut router = Router::new(links, self.nodes.len(), backwards);
        let (mut flows, mut cut_off, mut hops) = (Vec::new(), Vec::new(), 0);
        for Demand { from, to, mut fields } in demands {
            let ends = format!("{} to {}", self.nodes[from], self.nodes[to]);
            let Some(route) = router.route(from, to) else {
                cut_off.push(ends);
                continue;
            };
            hops += route.len();
            within(hops, MAX_HOPS, "links in all routes together")?;
            let name = fields.shift_remove("name");
            let name = name.as_ref().and_then(Value::as_str).map_or(ends, String::from);
            let round_trip = 2.0 * route.iter().map(|&link| links[link].delay).sum::<f64>();
            let round_trip = round_to_digits(round_trip.max(SHORTEST_ROUND_TRIP), 3);
            let mut flow = Map::new();
            flow.insert("name".into(), self.names.unique(name).into());
            flow.insert("route".into(), route.iter().map(|&at| links[at].name.as_str()).collect());
            flow.insert("connections".into(), 1.into());
            flow.insert("rtt".into(), Reading::of(round_trip, Unit::Time).stored);
            flow.extend(fields);
            flows.push(flow.into());
        }
        note(&mut self.notes, "Demands with no path were dropped", &cut_off);
        self.notes.push(format!(
            "Routes are the paths of least delay. Round trips are twice their great-circle length \
             at 200 km a millisecond, and at least {}.",
            format(SHORTEST_ROUND_TRIP, Unit::Time)
        ));
        self.notes.push(
            "Links have the default buffer, and flows one connection unless a demand gave more."
                .into(),
        );
        if flows.is_empty() {
            return Err(Fault::new("/demands", "No demand has a path through the network"));
        }
        Ok(flows)
    }

    fn link_row(&self, link: &Link) -> Value {
        json!({
            "name": link.name,
            "capacity": Reading::of(link.capacity, Unit::Rate).stored,
            "from": self.nodes[link.from],
            "to": self.nodes[link.to],
        })
    }
}
