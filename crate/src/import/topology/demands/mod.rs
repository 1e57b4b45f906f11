//! Who sends to whom, and how much: from a pattern, from the topology itself, or from a second file.

mod demand;
mod list;
mod matrix;

pub(super) use demand::{Demand, UNIT};
pub(super) use list::layout;

use std::collections::BTreeSet;

use serde_json::Map;

use super::edges;
use super::formats::Format;
use super::graph::{Graph, MAX_DEMANDS, is_bare};
use super::network::Link;
use super::options::{Demands, TopologyOptions};
use crate::fields::{Fault, Refusal};
use crate::import::cells::Source;
use crate::import::names::Directory;
use crate::import::notes::note;
use crate::import::text::quoted;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};
use demand::no_unit;

/// The network that demands are read for.
pub(super) struct Context<'a> {
    pub graph: &'a Graph,
    pub nodes: &'a [String],
    pub links: &'a [Link],
    pub options: &'a TopologyOptions,
}

impl Context<'_> {
    /// A file of demands comes first, then a pattern that was asked for, then the topology's own.
    pub(super) fn demands(&self, notes: &mut Vec<String>) -> Result<Vec<Demand>, Refusal> {
        let TopologyOptions { demands, node, demands_csv, demands_file, .. } = self.options;
        let file = demands_file.as_deref().or(demands_csv.as_deref().map(str::as_bytes));
        if file.is_none() && demands.is_none() && node.is_none() && !self.graph.volumes.is_empty() {
            return Ok(self.without_idle(self.of_volumes(self.graph)?, notes));
        }
        if !self.graph.volumes.is_empty() {
            notes.push("The topology's own demands were left out.".into());
        }
        match file {
            Some(bytes) => Ok(self.without_idle(self.of_file(bytes, notes)?, notes)),
            None => Ok(self.of_pattern(notes)?),
        }
    }

    fn directory(&self) -> Directory<'_> {
        Directory::new("node", self.nodes.iter().map(String::as_str))
    }

    fn of_pattern(&self, notes: &mut Vec<String>) -> Result<Vec<Demand>, Fault> {
        let hub = match &self.options.node {
            Some(name) => self.directory().find(name).map_err(|why| Fault::new("/node", why))?,
            None => best_connected(self.links, self.nodes.len()),
        };
        let pattern = self.options.demands.unwrap_or_default();
        notes.push(match pattern {
            Demands::AllToOne => format!("Every node sends to {}.", self.nodes[hub]),
            Demands::OneToAll => format!("{} sends to every node.", self.nodes[hub]),
            Demands::AllPairs => "Every node sends to every other.".into(),
        });
        from_pattern(pattern, hub, self.nodes.len())
    }

    fn of_file(&self, bytes: &[u8], notes: &mut Vec<String>) -> Result<Vec<Demand>, Refusal> {
        let source = Source::open(bytes, notes)?;
        if let Source::Text(text) = &source
            && let Some(format) = Format::of(text)
        {
            let file = format.read(text)?;
            self.check_same_network(&file, format == Format::Repetita, notes)?;
            return Ok(self.of_volumes(&file)?);
        }
        let (nodes, unit) = (self.directory(), self.options.unit.as_deref());
        let sheet = self.options.table.sheet.as_deref();
        let is_list = sheet.is_none() && layout().heads(&source, &["from", "to"], "");
        match matrix::Matrix::in_source(&source, &nodes, sheet)?.filter(|_| !is_list) {
            Some(matrix) => Ok(matrix.demands(&nodes, unit, notes)?),
            None => Ok(list::demands(&source, &nodes, self.options, notes)?),
        }
    }

    /// Refuses demands that were made for another network. Repetita's name nodes only by their
    /// number, so they would fit any larger one: a full matrix must then cover every node.
    fn check_same_network(
        &self,
        file: &Graph,
        is_numbered: bool,
        notes: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let named: BTreeSet<&String> =
            file.volumes.iter().flat_map(|volume| &volume.ends).collect();
        let (count, all) = (named.len(), self.nodes.len());
        let is_matrix = count > 2 && file.volumes.len() >= count * (count - 1);
        let is_first_few = (0..count).all(|nth| named.contains(&nth.to_string()));
        if is_numbered && is_matrix && is_first_few && count < all {
            let why =
                format!("The demands are for a network of {count} nodes, and this one has {all}");
            return Err(Fault::new("/demands", why));
        }
        if count < all {
            notes.push(format!("The demands name {count} of the network's {all} nodes."));
        }
        Ok(())
    }

    /// The demands of a topology file, whose ends are the ids of this network's nodes or their names.
    fn of_volumes(&self, file: &Graph) -> Result<Vec<Demand>, Fault> {
        let (ids, names) = (edges::ids(self.graph)?, self.directory());
        let unit = self.options.unit.as_deref().or(file.rate_unit);
        let mut demands = Vec::new();
        for (nth, volume) in file.volumes.iter().enumerate() {
            let refuse = |why: String| Fault::new("/demands", format!("Demand {}: {why}", nth + 1));
            let end =
                |id: &str| ids.get(id).map_or_else(|| names.find(id).map_err(refuse), |&at| Ok(at));
            let traffic = units::parse(&volume.traffic, Unit::Rate, unit, DEFAULT_PACKET_SIZE);
            let traffic = traffic.map_err(|why| refuse(why.to_string()))?;
            if traffic < 0.0 {
                return Err(refuse(format!("{} is below zero", quoted(&volume.traffic))));
            }
            if unit.is_none() && traffic > 0.0 && is_bare(&volume.traffic) {
                return Err(no_unit(&volume.traffic));
            }
            let (from, to) = (end(&volume.ends[0])?, end(&volume.ends[1])?);
            demands.push(Demand { from, to, traffic: Some(traffic), fields: Map::new() });
        }
        if demands.is_empty() {
            return Err(Fault::new("/demands", "The file holds no demands"));
        }
        Ok(demands)
    }

    fn without_idle(&self, mut demands: Vec<Demand>, notes: &mut Vec<String>) -> Vec<Demand> {
        let count = demands.len();
        demands.retain(|demand| demand.traffic != Some(0.0));
        if demands.len() < count {
            notes.push(format!("Demands of zero were dropped: {}.", count - demands.len()));
        }
        let local = demands.extract_if(.., |demand| demand.from == demand.to);
        let local: Vec<String> = local.map(|demand| self.nodes[demand.from].clone()).collect();
        note(notes, "Demands from a node to itself were dropped", &local);
        demands
    }
}

/// The first of the nodes with the most links.
fn best_connected(links: &[Link], nodes: usize) -> usize {
    let mut degrees = vec![0; nodes];
    for link in links {
        degrees[link.from] += 1;
        degrees[link.to] += 1;
    }
    (0..nodes).rev().max_by_key(|&node| degrees[node]).unwrap_or_default()
}

fn from_pattern(pattern: Demands, hub: usize, nodes: usize) -> Result<Vec<Demand>, Fault> {
    let (senders, receivers) = match pattern {
        Demands::AllToOne => (0..nodes, hub..hub + 1),
        Demands::OneToAll => (hub..hub + 1, 0..nodes),
        Demands::AllPairs => (0..nodes, 0..nodes),
    };
    let hubs = senders.len().min(receivers.len());
    if hubs * (nodes - 1) > MAX_DEMANDS {
        let why =
            format!("So many flows are past the limit of {MAX_DEMANDS}; choose fewer demands");
        return Err(Fault::new("/demands", why));
    }
    let pairs = senders.flat_map(|from| receivers.clone().map(move |to| (from, to)));
    let demand =
        |(from, to)| (from != to).then(|| Demand { from, to, traffic: None, fields: Map::new() });
    Ok(pairs.filter_map(demand).collect())
}
