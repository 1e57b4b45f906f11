//! A graph as a file gives it, whatever the format.

use crate::fields::Fault;

/// The most nodes, and the most edges, that a file may hold.
pub(super) const MAX_NODES: usize = 5_000;
pub(super) const MAX_EDGES: usize = 10_000;
/// How deep lists or elements may nest.
pub(super) const MAX_DEPTH: usize = 32;

/// The attributes that the importer uses, in lower case. No other is kept.
const KNOWN: [&str; 20] = [
    "id",
    "label",
    "name",
    "network",
    "directed",
    "source",
    "target",
    "latitude",
    "lat",
    "longitude",
    "lon",
    "long",
    "lng",
    "linkspeedraw",
    "linkspeed",
    "linkspeedunits",
    "linklabel",
    "capacity",
    "bandwidth",
    "speed",
];

/// A node, an edge or the graph itself: its attributes, as text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Element(Vec<(&'static str, String)>);

impl Element {
    /// Keeps an attribute, unless it is empty, unknown or already there.
    pub(super) fn add(&mut self, key: &str, value: &str) {
        let known = KNOWN.into_iter().find(|known| known.eq_ignore_ascii_case(key));
        if let Some(key) =
            known.filter(|key| self.get(&[key]).is_none() && !value.trim().is_empty())
        {
            self.0.push((key, value.trim().chars().take(200).collect()));
        }
    }

    /// Fills in what is missing from `defaults`.
    pub(super) fn or(mut self, defaults: &Self) -> Self {
        defaults.0.iter().for_each(|(key, value)| self.add(key, value));
        self
    }

    /// The value of the first of these attributes that is present.
    pub(super) fn get(&self, keys: &[&str]) -> Option<&str> {
        let value = |key| self.0.iter().find(|(name, _)| name == key);
        keys.iter().find_map(value).map(|(_, value)| value.as_str())
    }
}

#[derive(Debug, Default, PartialEq)]
pub(super) struct Graph {
    pub about: Element,
    pub nodes: Vec<Element>,
    pub edges: Vec<Element>,
    /// What the reader passed over.
    pub notes: Vec<String>,
}

impl Graph {
    pub(super) fn add_node(&mut self, node: Element) -> Result<(), Fault> {
        self.nodes.push(node);
        within(self.nodes.len(), MAX_NODES, "nodes")
    }

    pub(super) fn add_edge(&mut self, edge: Element) -> Result<(), Fault> {
        self.edges.push(edge);
        within(self.edges.len(), MAX_EDGES, "edges")
    }

    /// Whether an edge goes one way only.
    pub(super) fn is_directed(&self, edge: &Element) -> bool {
        let directed = edge.get(&["directed"]).or(self.about.get(&["directed"]));
        matches!(directed, Some("1" | "true" | "directed"))
    }
}

pub(super) fn within(count: usize, limit: usize, what: &str) -> Result<(), Fault> {
    if count > limit {
        return Err(Fault::new("", format!("The network is past the limit of {limit} {what}")));
    }
    Ok(())
}
