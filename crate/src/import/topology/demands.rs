//! Who sends to whom: from a pattern, or from a spreadsheet.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::{Map, Value};

use super::graph::within;
use super::network::Link;
use crate::fields::{Fault, Field, Kind, Number, nearest};
use crate::import::table::{Layout, MAX_FAULTS, Rows};
use crate::import::text::quoted;
use crate::units::{DEFAULT_PACKET_SIZE, Unit};

/// A pattern of demands, of one connection each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Demands {
    /// Every other node sends to one node.
    #[default]
    AllToOne,
    /// One node sends to every other.
    OneToAll,
    /// Every node sends to every other.
    AllPairs,
}

pub(super) struct Demand {
    pub from: usize,
    pub to: usize,
    /// The fields of its flow that the spreadsheet gave.
    pub fields: Map<String, Value>,
}

const fn column(key: &'static str, label: &'static str, number: Number) -> Field {
    Field::number(key, label, "", number).optional()
}

const COLUMNS: &[Field] = &[
    Field::new("from", "From", "", Kind::Text { multiline: false }),
    Field::new("to", "To", "", Kind::Text { multiline: false }),
    column("connections", "Connections", Number::new(Unit::Count, [1.0, 1e3], 1.0)),
    Field::NAME.optional(),
    column("rtt", "Round trip", Number::new(Unit::Time, [1e-3, 0.1], 0.05)),
    column("access_rate", "Access rate", Number::new(Unit::Rate, [1e6, 1e10], 1e8)),
    column("max_window", "Max window", Number::new(Unit::Packets, [1.0, 1e3], 64.0)),
];

/// Finds nodes by name, in any case where that leaves no doubt.
pub(super) struct Directory<'a>(BTreeMap<&'a str, usize>);

impl<'a> Directory<'a> {
    pub(super) fn new(nodes: &'a [String]) -> Self {
        Self(nodes.iter().map(String::as_str).zip(0..).collect())
    }

    pub(super) fn find(&self, name: &str) -> Result<usize, String> {
        if let Some(&node) = self.0.get(name) {
            return Ok(node);
        }
        let mut alike = self.0.iter().filter(|(known, _)| known.eq_ignore_ascii_case(name));
        if let (Some((_, &node)), None) = (alike.next(), alike.next()) {
            return Ok(node);
        }
        let near = nearest(name, self.0.keys().copied()).unwrap_or_default();
        Err(format!("No node is named {}; did you mean {}?", quoted(name), quoted(near)))
    }
}

/// The first of the nodes with the most links.
pub(super) fn best_connected(links: &[Link], nodes: usize) -> usize {
    let mut degrees = vec![0; nodes];
    for link in links {
        degrees[link.from] += 1;
        degrees[link.to] += 1;
    }
    (0..nodes).rev().max_by_key(|&node| degrees[node]).unwrap_or_default()
}

pub(super) fn from_pattern(
    pattern: Demands,
    hub: usize,
    nodes: usize,
    max_flows: usize,
) -> Result<Vec<Demand>, Fault> {
    let (senders, receivers) = match pattern {
        Demands::AllToOne => (0..nodes, hub..hub + 1),
        Demands::OneToAll => (hub..hub + 1, 0..nodes),
        Demands::AllPairs => (0..nodes, 0..nodes),
    };
    let hubs = senders.len().min(receivers.len());
    within(hubs * (nodes - 1), max_flows, "flows; choose fewer demands")?;
    let pairs = senders.flat_map(|from| receivers.clone().map(move |to| (from, to)));
    let demand = |(from, to)| (from != to).then(|| Demand { from, to, fields: Map::new() });
    Ok(pairs.filter_map(demand).collect())
}

pub(super) fn from_sheet(
    text: &str,
    nodes: &Directory,
    max_rows: usize,
    notes: &mut Vec<String>,
) -> Result<Vec<Demand>, Vec<Fault>> {
    let (links, packet_size) = (BTreeSet::new(), DEFAULT_PACKET_SIZE);
    let layout =
        Layout { key: "demands", row: "flow", columns: COLUMNS, max_rows, links, packet_size };
    let mut rows = Rows::read(text, layout, notes)?;
    let mut demands = Vec::new();
    for (index, mut fields) in std::mem::take(&mut rows.values).into_iter().enumerate() {
        let mut faults = Vec::new();
        let ends = ["from", "to"].map(|key| {
            let name = fields.shift_remove(key);
            let name = name.as_ref().and_then(Value::as_str).ok_or("A node is missing".into());
            name.and_then(|name| nodes.find(name)).map_err(|why| faults.push((key, why)))
        });
        for field in COLUMNS {
            if let (Kind::Number(number), Some(value)) = (field.kind, fields.get(field.key))
                && let Err(why) = number.read(value, packet_size)
            {
                faults.push((field.key, why));
            }
        }
        match ends {
            [Ok(from), Ok(to)] if from == to => {
                faults.push(("to", "Both ends are one node".into()))
            }
            [Ok(from), Ok(to)] => demands.push(Demand { from, to, fields }),
            _ => {}
        }
        for (key, why) in faults {
            rows.faults.push(rows.fault(index, key, &why));
        }
        if rows.faults.len() >= MAX_FAULTS {
            break;
        }
    }
    if rows.faults.is_empty() { Ok(demands) } else { Err(rows.faults) }
}
