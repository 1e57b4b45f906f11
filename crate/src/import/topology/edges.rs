//! What a file says of each edge: its ends, direction, speed, delay, loss and weight.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Element, Graph, Key, is_bare, metres_in};
use super::options::TopologyOptions;
use super::places::{FIBRE_SPEED, distance, places};
use crate::fields::Fault;
use crate::import::carriers;
use crate::import::notes::{note, note_once, note_up_to};
use crate::import::text::quoted;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};

/// A bare rate below this is more likely in some larger unit than in bit/s.
pub(super) const LEAST_BARE_RATE: f64 = 1e6;
/// No edge is longer than this, in seconds.
const LONGEST_DELAY: f64 = 1e3;
/// The most that a link may lose at random.
const HIGHEST_LOSS: f64 = 0.5;

/// An edge between two different nodes.
pub(super) struct Edge {
    pub ends: [usize; 2],
    pub directed: bool,
    pub speed: Option<f64>,
    /// Whether it has a number for its speed, but no unit.
    pub lacks_unit: bool,
    /// One way, in seconds.
    pub delay: Option<f64>,
    /// Whether the delay, or the length that gives it, is the file's own.
    pub delay_is_stated: bool,
    pub loss: Option<f64>,
    pub weight: Option<f64>,
}

impl Edge {
    pub(super) fn describe(&self, nodes: &[String]) -> String {
        format!("{} – {}", nodes[self.ends[0]], nodes[self.ends[1]])
    }
}

/// Each node's place in the graph, by its id.
pub(super) fn ids(graph: &Graph) -> Result<BTreeMap<&str, usize>, Fault> {
    let refuse = |message| Fault::new("", message);
    let mut ids = BTreeMap::new();
    for (at, node) in graph.nodes.iter().enumerate() {
        let id =
            node.get(&[Key::Id]).ok_or_else(|| refuse(format!("Node {} has no id", at + 1)))?;
        if ids.insert(id, at).is_some() {
            return Err(refuse(format!("Two nodes have the id {}", quoted(id))));
        }
    }
    Ok(ids)
}

/// The graph's edges, without its loops.
pub(super) fn edges(
    graph: &Graph,
    nodes: &[String],
    options: &TopologyOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Edge>, Fault> {
    let (ids, places) = (ids(graph)?, places(graph, nodes, notes));
    let ignores_lengths = graph.lengths_follow_positions && places.iter().all(Option::is_none);
    if ignores_lengths {
        notes.push(
            "The edges' lengths were worked out from that drawing, and were left out too.".into(),
        );
    }
    let rate_unit = options.unit.as_deref().or(graph.rate_unit);
    let mut reader = Reader {
        rate_unit,
        ignores_lengths,
        serial_labels: has_serial_labels(graph),
        notes,
        unreadable: Vec::new(),
    };
    let (mut edges, mut loops, mut labelled) = (Vec::new(), Vec::new(), Vec::new());
    for (at, element) in graph.edges.iter().enumerate() {
        let end = |key, which| {
            let id = element.get(&[key]).unwrap_or_default();
            let unknown =
                || format!("The {which} of edge {}, {}, is not a node", at + 1, quoted(id));
            ids.get(id).copied().ok_or_else(|| Fault::new("", unknown()))
        };
        let ends = [end(Key::Source, "source")?, end(Key::Target, "target")?];
        if ends[0] == ends[1] {
            loops.push(nodes[ends[0]].clone());
            continue;
        }
        let (speed, in_label) = (reader.speed(element), reader.speed_in_label(element));
        let stated = reader.delay(element);
        let by_places = || Some(distance(places[ends[0]]?, places[ends[1]]?) / FIBRE_SPEED);
        let edge = Edge {
            ends,
            directed: options.directed.unwrap_or_else(|| is_directed(graph, element)),
            speed: speed.or(in_label),
            lacks_unit: speed.or(in_label).is_none()
                && element
                    .get(SPEEDS)
                    .is_some_and(|text| is_bare(text) && rate(text, None).is_some()),
            delay: stated.or_else(by_places),
            delay_is_stated: stated.is_some(),
            loss: reader.loss(element),
            weight: reader.weight(element),
        };
        labelled.extend((speed.is_none() && in_label.is_some()).then(|| edge.describe(nodes)));
        edges.push(edge);
    }
    let unreadable = reader.unreadable;
    if graph.may_list_both_ways && options.directed.is_none() && all_have_twins(&edges) {
        edges.iter_mut().for_each(|edge| edge.directed = true);
        notes.push("Every link is listed once each way, so each was read as one direction.".into());
    }
    if graph.always_directed && options.directed.is_none() {
        pair_arrows(&mut edges);
        notes.push("yEd marks every drawing as directed, so its edges were read both ways.".into());
    }
    note(notes, "Edges from a node to itself were dropped", &loops);
    note(notes, "Speeds were read from the labels of", &labelled);
    note(notes, "These could not be read, and were left out", &unreadable);
    note_up_to(
        20,
        notes,
        "These attributes were left out",
        &graph.unread.iter().cloned().collect::<Vec<_>>(),
    );
    if edges.is_empty() {
        return Err(Fault::new("", "The network has no edge between two nodes"));
    }
    Ok(edges)
}

fn is_directed(graph: &Graph, edge: &Element) -> bool {
    let of_graph = graph.about.get(&[Key::Directed]).filter(|_| !graph.always_directed);
    let mark = edge.get(&[Key::Directed]).or(of_graph).unwrap_or_default();
    ["1", "true", "directed"].iter().any(|yes| mark.eq_ignore_ascii_case(yes))
}

/// Whether as many edges run each way between every two nodes.
fn all_have_twins(edges: &[Edge]) -> bool {
    let mut balance: BTreeMap<[usize; 2], isize> = BTreeMap::new();
    for &Edge { ends: [from, to], .. } in edges {
        *balance.entry([from.min(to), from.max(to)]).or_default() += if from < to { 1 } else { -1 };
    }
    balance.values().all(|&surplus| surplus == 0)
}

/// Where a drawing has an arrow each way, each is one direction of the same link.
fn pair_arrows(edges: &mut [Edge]) {
    let mut unpaired: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
    for at in 0..edges.len() {
        let [from, to] = edges[at].ends;
        match unpaired.get_mut(&[to, from]).and_then(Vec::pop) {
            Some(back) => (edges[at].directed, edges[back].directed) = (true, true),
            None => unpaired.entry([from, to]).or_default().push(at),
        }
    }
}

/// Whether the edges are labelled `E1`, `E2` and so on, which are then not carriers' speeds.
fn has_serial_labels(graph: &Graph) -> bool {
    let labels: BTreeSet<_> =
        graph.edges.iter().filter_map(|edge| edge.get(&[Key::Label])).collect();
    ["E0", "E2", "T0", "T2"].iter().any(|label| labels.contains(label))
}

const SPEEDS: &[Key] = &[Key::Capacity, Key::Bw, Key::Speed];

pub(super) fn rate(text: &str, bare: Option<&str>) -> Option<f64> {
    let typed = units::parse(text, Unit::Rate, bare, DEFAULT_PACKET_SIZE).ok();
    typed.or_else(|| carriers::speed(text)).filter(|&rate| rate > 0.0)
}

/// Reads attributes, noting each unit that it assumes and each value that it cannot read.
struct Reader<'a> {
    rate_unit: Option<&'a str>,
    ignores_lengths: bool,
    serial_labels: bool,
    notes: &'a mut Vec<String>,
    unreadable: Vec<String>,
}

impl Reader<'_> {
    fn or_unreadable(&mut self, value: Option<f64>, what: &str, text: &str) -> Option<f64> {
        if value.is_none() {
            self.unreadable.push(format!("the {what} {}", quoted(text)));
        }
        value
    }

    /// `unit`, with a note if `text` needs it.
    fn assume(&mut self, unit: &'static str, what: &str, text: &str) -> Option<&'static str> {
        if is_bare(text) {
            note_once(self.notes, format!("{what} without a unit were read in {unit}."));
        }
        Some(unit)
    }

    fn speed(&mut self, edge: &Element) -> Option<f64> {
        let raw = edge.get(&[Key::SpeedRaw]).and_then(|text| rate(text, None));
        let in_units = || rate(edge.get(&[Key::Speed])?, Some(edge.get(&[Key::SpeedUnits])?));
        raw.or_else(in_units).or_else(|| {
            let text = edge.get(SPEEDS)?;
            let speed = self.or_unreadable(rate(text, self.rate_unit), "speed", text)?;
            if self.rate_unit.is_some() || !is_bare(text) || speed >= LEAST_BARE_RATE {
                return Some(speed);
            }
            // Mininet's users write `bw`, or `capacity` beside a `delay`.
            edge.get(&[Key::Bw, Key::Delay])?;
            rate(text, self.assume("Mbit/s", "Speeds", text))
        })
    }

    /// A label that is nothing but a rate with its unit, or that has a carrier's name for one.
    fn speed_in_label(&self, edge: &Element) -> Option<f64> {
        let read = |key: Key| {
            let label = edge.get(&[key]).filter(|_| !(self.serial_labels && key == Key::Label))?;
            let is_rate = ["ps", "/s", "bit", "M", "G"].iter().any(|end| label.ends_with(end));
            if is_rate { rate(label, None) } else { carriers::speed(label) }
        };
        // A type such as OC-3 stands beside labels such as “<OC-3” and “OC-3/OC-12”, so it only
        // counts alone.
        let labelled = edge
            .get(&[Key::LinkLabel])
            .is_some_and(|label| label.contains(|c: char| c.is_ascii_digit()));
        read(Key::LinkLabel)
            .or_else(|| read(Key::Label))
            .or_else(|| read(Key::LinkType).filter(|_| !labelled))
    }

    fn delay(&mut self, edge: &Element) -> Option<f64> {
        let possible = |delay: &f64| (0.0..=LONGEST_DELAY).contains(delay);
        let stated = edge.get(&[Key::Delay]).and_then(|text| {
            let delay = units::parse(
                text,
                Unit::Time,
                self.assume("ms", "Delays", text),
                DEFAULT_PACKET_SIZE,
            );
            self.or_unreadable(delay.ok().filter(possible), "delay", text)
        });
        stated.or_else(|| {
            let text = edge.get(&[Key::Distance]).filter(|_| !self.ignores_lengths)?;
            let number = text.trim_end_matches(char::is_alphabetic);
            let unit = if is_bare(text) {
                self.assume("km", "Lengths", text)?
            } else {
                &text[number.len()..]
            };
            let length =
                plain_number(number).zip(metres_in(unit)).map(|(count, unit)| count * unit);
            self.or_unreadable(
                length.map(|length| length / FIBRE_SPEED).filter(possible),
                "length",
                text,
            )
        })
    }

    fn loss(&mut self, edge: &Element) -> Option<f64> {
        let text = edge.get(&[Key::Loss]).filter(|text| plain_number(text) != Some(0.0))?;
        let loss = units::parse(
            text,
            Unit::Probability,
            self.assume("%", "Losses", text),
            DEFAULT_PACKET_SIZE,
        );
        self.or_unreadable(
            loss.ok().filter(|loss| (0.0..=HIGHEST_LOSS).contains(loss)),
            "loss",
            text,
        )
    }

    fn weight(&mut self, edge: &Element) -> Option<f64> {
        let text = edge.get(&[Key::Weight])?;
        self.or_unreadable(
            plain_number(text).filter(|weight| (1e-6..=1e9).contains(weight)),
            "weight",
            text,
        )
    }
}

fn plain_number(text: &str) -> Option<f64> {
    units::parse(text, Unit::Ratio, None, DEFAULT_PACKET_SIZE).ok()
}
