//! Turns a graph's nodes and edges into named one-way links with capacities and delays.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Element, Graph};
use crate::fields::Fault;
use crate::import::text::quoted;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit, format};

/// The Earth's mean radius in metres, and the speed of light in fibre in metres a second.
const EARTH_RADIUS: f64 = 6.371e6;
const FIBRE_SPEED: f64 = 2e8;
/// The one-way delay of every link where no link has coordinates at both ends.
const UNKNOWN_DELAY: f64 = 0.005;
/// A bare `capacity` below this is more likely in some larger unit than in bit/s.
const LEAST_BARE_SPEED: f64 = 1e6;
const MAX_LABEL: usize = 60;

pub(super) struct Link {
    pub name: String,
    pub from: usize,
    pub to: usize,
    pub capacity: f64,
    /// One way, in seconds.
    pub delay: f64,
}

/// Hands out names that are unique across a scenario.
#[derive(Default)]
pub(super) struct Names {
    taken: BTreeSet<String>,
    uses: BTreeMap<String, usize>,
}

impl Names {
    /// `wanted`, or else `wanted (2)` and so on.
    pub(super) fn unique(&mut self, wanted: String) -> String {
        let uses = self.uses.entry(wanted.clone()).or_default();
        loop {
            *uses += 1;
            let name = if *uses == 1 { wanted.clone() } else { format!("{wanted} ({uses})") };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// A note on some things, with the first few named.
pub(super) fn note(notes: &mut Vec<String>, what: &str, things: &[String]) {
    const SHOWN: usize = 5;
    if !things.is_empty() {
        let more = things.len().saturating_sub(SHOWN);
        let more = if more > 0 { format!(" and {more} more") } else { String::new() };
        notes.push(format!("{what}: {}{more}.", things[..things.len().min(SHOWN)].join(", ")));
    }
}

/// Each node's label, or its id if it has none, made unique.
pub(super) fn node_names(graph: &Graph, notes: &mut Vec<String>) -> Vec<String> {
    let (mut names, mut renamed) = (Names::default(), Vec::new());
    let name = |node: &Element| {
        let words = node.get(&["label", "name", "id"]).unwrap_or("node").split_whitespace();
        let label: String = words.collect::<Vec<_>>().join(" ").chars().take(MAX_LABEL).collect();
        let name = names.unique(label.trim_end().into());
        renamed.extend((name != label.trim_end()).then(|| name.clone()));
        name
    };
    let nodes = graph.nodes.iter().map(name).collect();
    note(notes, "Nodes that repeat a label were numbered", &renamed);
    nodes
}

/// An edge between two different nodes, with what the file says of it.
pub(super) struct Edge {
    ends: [usize; 2],
    directed: bool,
    pub speed: Option<f64>,
    delay: Option<f64>,
}

impl Edge {
    pub(super) fn describe(&self, nodes: &[String]) -> String {
        format!("{} – {}", nodes[self.ends[0]], nodes[self.ends[1]])
    }
}

/// The graph's edges, without its loops.
pub(super) fn edges(
    graph: &Graph,
    nodes: &[String],
    notes: &mut Vec<String>,
) -> Result<Vec<Edge>, Fault> {
    let refuse = |message| Fault::new("", message);
    let mut ids = BTreeMap::new();
    for (at, node) in graph.nodes.iter().enumerate() {
        let id = node.get(&["id"]).ok_or_else(|| refuse(format!("Node {} has no id", at + 1)))?;
        if ids.insert(id, at).is_some() {
            return Err(refuse(format!("Two nodes have the id {}", quoted(id))));
        }
    }
    let places: Vec<_> = graph.nodes.iter().map(coordinates).collect();
    let (mut edges, mut loops, mut labelled) = (Vec::new(), Vec::new(), Vec::new());
    for (at, element) in graph.edges.iter().enumerate() {
        let end = |key| {
            let id = element.get(&[key]).unwrap_or_default();
            let unknown = || format!("The {key} of edge {}, {}, is not a node", at + 1, quoted(id));
            ids.get(id).copied().ok_or_else(|| refuse(unknown()))
        };
        let ends = [end("source")?, end("target")?];
        if ends[0] == ends[1] {
            loops.push(nodes[ends[0]].clone());
            continue;
        }
        let delay = places[ends[0]].zip(places[ends[1]]).map(|(a, b)| distance(a, b) / FIBRE_SPEED);
        let (stated, in_label) = (stated_speed(element), speed_in_label(element));
        let directed = graph.is_directed(element);
        let edge = Edge { ends, directed, speed: stated.or(in_label), delay };
        labelled.extend((stated.is_none() && in_label.is_some()).then(|| edge.describe(nodes)));
        edges.push(edge);
    }
    note(notes, "Edges from a node to itself were dropped", &loops);
    note(notes, "Speeds were read from the labels of", &labelled);
    if edges.is_empty() {
        return Err(refuse("The network has no edge between two nodes".into()));
    }
    Ok(edges)
}

/// A link for each direction of each edge. `speed` is for the edges that state none.
pub(super) fn links(
    edges: &[Edge],
    nodes: &[String],
    speed: f64,
    names: &mut Names,
    notes: &mut Vec<String>,
) -> Vec<Link> {
    let known: Vec<f64> = edges.iter().filter_map(|edge| edge.delay).collect();
    let usual_delay = match known.len() {
        0 => UNKNOWN_DELAY,
        count => known.iter().sum::<f64>() / count as f64,
    };
    let (mut links, mut pairs) = (Vec::new(), BTreeSet::new());
    let (mut slow, mut unplaced, mut parallel) = (Vec::new(), Vec::new(), Vec::new());
    for edge in edges {
        let [a, b] = edge.ends;
        let (capacity, delay) = (edge.speed.unwrap_or(speed), edge.delay.unwrap_or(usual_delay));
        let mut repeated = false;
        for (from, to) in [(a, b), (b, a)].into_iter().take(if edge.directed { 1 } else { 2 }) {
            let name = names.unique(format!("{} → {}", nodes[from], nodes[to]));
            links.push(Link { name, from, to, capacity, delay });
            repeated |= !pairs.insert((from, to));
        }
        slow.extend(edge.speed.is_none().then(|| edge.describe(nodes)));
        unplaced.extend(edge.delay.is_none().then(|| edge.describe(nodes)));
        parallel.extend(repeated.then(|| edge.describe(nodes)));
    }
    note(notes, &format!("Edges with no speed were given {}", format(speed, Unit::Rate)), &slow);
    let delay = format(usual_delay, Unit::Time);
    note(notes, &format!("Edges with no coordinates were given a delay of {delay}"), &unplaced);
    note(notes, "Parallel edges were kept, and routes take the fastest", &parallel);
    links
}

fn rate(text: &str, bare: Option<&str>) -> Option<f64> {
    units::parse(text, Unit::Rate, bare, DEFAULT_PACKET_SIZE).ok().filter(|&rate| rate > 0.0)
}

fn stated_speed(edge: &Element) -> Option<f64> {
    let raw = || rate(edge.get(&["linkspeedraw"])?, None);
    let in_units = || rate(edge.get(&["linkspeed"])?, Some(edge.get(&["linkspeedunits"])?));
    let generic = || {
        let text = edge.get(&["capacity", "bandwidth", "speed", "linkspeed"])?;
        rate(text, None).filter(|&rate| rate >= LEAST_BARE_SPEED || text.parse::<f64>().is_err())
    };
    raw().or_else(in_units).or_else(generic)
}

/// A label that is nothing but a rate with its unit, such as `10 Gbps`.
fn speed_in_label(edge: &Element) -> Option<f64> {
    let label = edge.get(&["linklabel", "label"])?;
    rate(label, None).filter(|_| label.ends_with("ps") || label.ends_with("/s"))
}

/// Latitude and longitude, in radians.
fn coordinates(node: &Element) -> Option<[f64; 2]> {
    let angle = |keys: &[&str], most: f64| {
        let degrees: f64 = node.get(keys)?.parse().ok()?;
        (degrees.abs() <= most).then_some(degrees.to_radians())
    };
    Some([angle(&["latitude", "lat"], 90.0)?, angle(&["longitude", "lon", "long", "lng"], 360.0)?])
}

/// The great-circle distance `2R·asin √(hav Δφ + cos φ₁·cos φ₂·hav Δλ)`, in metres.
fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    let haversine = |angle: f64| (1.0 - libm::cos(angle)) / 2.0;
    let h = haversine(a[0] - b[0]) + libm::cos(a[0]) * libm::cos(b[0]) * haversine(a[1] - b[1]);
    2.0 * EARTH_RADIUS * libm::asin(h.clamp(0.0, 1.0).sqrt())
}
