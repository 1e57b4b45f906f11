//! A graph as a file gives it, whatever the format.

use std::collections::BTreeSet;

use crate::fields::Fault;
use crate::import::text::within;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};

/// The most nodes, edges and demands that a file may hold.
pub(super) const MAX_NODES: usize = 5_000;
pub(super) const MAX_EDGES: usize = 10_000;
pub(super) const MAX_DEMANDS: usize = 100_000;
/// The most names of unread attributes that are kept for the notes.
const MAX_UNREAD: usize = 100;

/// What an attribute says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Id,
    Label,
    Name,
    Network,
    Directed,
    Source,
    Target,
    Latitude,
    Longitude,
    /// The Topology Zoo's speeds: in bit/s, and as a number with its prefix.
    SpeedRaw,
    Speed,
    SpeedUnits,
    LinkLabel,
    LinkType,
    Capacity,
    /// Mininet's name for the capacity.
    Bw,
    Delay,
    Distance,
    Loss,
    Weight,
}

impl Key {
    /// By a name in lower case, with only its letters and digits.
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "id" => Self::Id,
            "label" | "edgelabel" | "nodelabel" => Self::Label,
            "name" => Self::Name,
            "network" => Self::Network,
            "directed" => Self::Directed,
            "source" => Self::Source,
            "target" => Self::Target,
            "latitude" | "lat" => Self::Latitude,
            "longitude" | "lon" | "long" | "lng" => Self::Longitude,
            "linkspeedraw" => Self::SpeedRaw,
            "linkspeed" => Self::Speed,
            "linkspeedunits" => Self::SpeedUnits,
            "linklabel" => Self::LinkLabel,
            "linktype" => Self::LinkType,
            "capacity" | "bandwidth" | "speed" => Self::Capacity,
            "bw" => Self::Bw,
            "delay" | "latency" | "propagationdelay" => Self::Delay,
            "dist" | "distance" | "length" => Self::Distance,
            "loss" => Self::Loss,
            "weight" | "metric" | "igpmetric" => Self::Weight,
            _ => return None,
        })
    }

    /// Reads `delay`, or with the unit of its numbers `delay_us` or `Capacity (Gbps)`.
    fn with_unit(name: &str) -> Option<(Self, &str)> {
        let named = |name: &str| Self::named(&crate::import::table::simplified(name));
        let is_unit = |unit, text| units::parse("1", unit, Some(text), DEFAULT_PACKET_SIZE).is_ok();
        let split = || {
            let (stem, unit) = name.split_once(['_', ' ', '(', '['])?;
            let (key, unit) = (named(stem)?, unit.trim_matches(['(', ')', '[', ']', ' ']));
            let fits = match key {
                Self::Capacity | Self::Bw => is_unit(Unit::Rate, unit),
                Self::Delay => is_unit(Unit::Time, unit),
                Self::Distance => metres_in(unit).is_some(),
                _ => false,
            };
            fits.then_some((key, unit))
        };
        named(name).map(|key| (key, "")).or_else(split)
    }
}

/// A node, an edge or the graph itself: its attributes, as text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Element {
    values: Vec<(Key, String)>,
    /// The names of the attributes that mean nothing here.
    unread: Vec<String>,
}

impl Element {
    pub(super) fn of(values: &[(Key, &str)]) -> Self {
        let mut element = Self::default();
        values.iter().for_each(|&(key, value)| element.set(key, value));
        element
    }

    /// Keeps a value, unless it is empty or one is already there.
    pub(super) fn set(&mut self, key: Key, value: &str) {
        if self.get(&[key]).is_none() && !value.trim().is_empty() {
            self.values.push((key, value.trim().chars().take(200).collect()));
        }
    }

    /// As [`Self::set`], by the name that a file gives the attribute.
    pub(super) fn add(&mut self, name: &str, value: &str) {
        if value.trim().is_empty() || name.len() > 100 {
            return;
        }
        match Key::with_unit(name) {
            Some((key, unit)) if is_bare(value) => {
                self.set(key, &format!("{} {unit}", value.trim()))
            }
            Some((key, _)) => self.set(key, value),
            None if self.unread.len() < MAX_UNREAD => self.unread.push(name.into()),
            None => {}
        }
    }

    /// Fills in what is missing from `defaults`.
    pub(super) fn or(mut self, defaults: &Self) -> Self {
        defaults.values.iter().for_each(|(key, value)| self.set(*key, value));
        self
    }

    /// The value of the first of these attributes that is present.
    pub(super) fn get(&self, keys: &[Key]) -> Option<&str> {
        let value = |key| self.values.iter().find(|(own, _)| own == key);
        keys.iter().find_map(value).map(|(_, value)| value.as_str())
    }
}

/// Whether a text is a number with no unit.
pub(super) fn is_bare(text: &str) -> bool {
    text.trim_end().ends_with(|c: char| c.is_ascii_digit() || c == '.')
        && text.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
}

/// A demand as a file gives it: the ids of its ends, and its traffic.
#[derive(Debug, PartialEq)]
pub(super) struct Volume {
    pub ends: [String; 2],
    pub traffic: String,
}

#[derive(Debug, Default, PartialEq)]
pub(super) struct Graph {
    pub about: Element,
    pub nodes: Vec<Element>,
    pub edges: Vec<Element>,
    pub volumes: Vec<Volume>,
    /// The unit of its bare rates, if the file states one or its format has one.
    pub rate_unit: Option<&'static str>,
    /// Whether its tool marks every graph as directed, so that the mark says nothing.
    pub always_directed: bool,
    /// Whether its format does not say if a link is listed once, or once each way.
    pub may_list_both_ways: bool,
    /// Whether its lengths were worked out from its positions, and so mean nothing for a drawing.
    pub lengths_follow_positions: bool,
    /// Whether its positions may be those of a drawing, even where they could be degrees.
    pub may_be_drawn: bool,
    /// The names of the attributes of nodes and edges that mean nothing here.
    pub unread: BTreeSet<String>,
    /// What the reader passed over.
    pub notes: Vec<String>,
}

impl Graph {
    pub(super) fn add_node(&mut self, mut node: Element) -> Result<(), Fault> {
        self.keep_unread(&mut node);
        self.nodes.push(node);
        within(self.nodes.len(), MAX_NODES, "nodes")
    }

    pub(super) fn add_edge(&mut self, mut edge: Element) -> Result<(), Fault> {
        self.keep_unread(&mut edge);
        self.edges.push(edge);
        within(self.edges.len(), MAX_EDGES, "edges")
    }

    pub(super) fn add_volume(&mut self, from: &str, to: &str, traffic: &str) -> Result<(), Fault> {
        let text = |text: &str| text.trim().chars().take(200).collect();
        self.volumes.push(Volume { ends: [text(from), text(to)], traffic: text(traffic) });
        within(self.volumes.len(), MAX_DEMANDS, "demands")
    }

    fn keep_unread(&mut self, element: &mut Element) {
        let names = std::mem::take(&mut element.unread);
        if self.unread.len() < MAX_UNREAD {
            self.unread.extend(names);
        }
    }
}

/// The metres in a unit of length.
pub(super) fn metres_in(unit: &str) -> Option<f64> {
    match unit.trim().to_ascii_lowercase().trim_end_matches('s') {
        "km" | "kilometre" | "kilometer" => Some(1e3),
        "m" | "metre" | "meter" if !unit.trim().eq_ignore_ascii_case("ms") => Some(1.0),
        "mi" | "mile" => Some(1609.344),
        _ => None,
    }
}
