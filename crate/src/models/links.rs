//! The `links` table of the network models, and their diagram.

use std::collections::BTreeMap;

use super::View;
use super::common::overload;
use crate::fields::{Fault, Field, Kind, Number, Record};
use crate::network::laws::Law;
use crate::network::tcp::{Queueing, Sender, Tcp};
use crate::network::{Link, Network};
use crate::report::{Diagram, DiagramLink, DiagramRoute};
use crate::units::{BitRate, Unit};

pub(super) const MAX_LINKS: usize = 100_000;

const NODE: Kind = Kind::Text { multiline: false };

const CAPACITY: Field = Field::number(
    "capacity",
    "Capacity",
    "The link's rate, one way.",
    Number::new(Unit::Rate, [1e6, 1e11], 1e8),
);

const BUFFER: Field = Field::number(
    "buffer",
    "Buffer",
    "The most packets that it holds, the one in service included.",
    Number::new(Unit::Packets, [1.0, 10_000.0], 100.0).at_most(1e7).by_default(),
);

const BACKGROUND: Field = Field::number(
    "background",
    "Background",
    "Traffic that ignores loss, such as UDP or very short transfers.",
    Number::new(Unit::Rate, [0.0, 1e8], 0.0).at_least(0.0).by_default().demand(),
)
.advanced();

const FROM: Field =
    Field::new("from", "From", "The node where it starts. Only the diagram uses it.", NODE)
        .advanced();
const TO: Field =
    Field::new("to", "To", "The node where it ends. Only the diagram uses it.", NODE).advanced();

const fn table(columns: &'static [Field]) -> Field {
    Field::new(
        "links",
        "Links",
        "Each carries traffic one way.",
        Kind::Table { row: "link", columns, max_rows: MAX_LINKS },
    )
}

pub(super) const LINKS: Field = table(&[Field::NAME, CAPACITY, BUFFER, BACKGROUND, FROM, TO]);

/// The same table for a model without packets, which folds the buffer away.
pub(super) const FLUID_LINKS: Field = table(&[
    Field::NAME,
    CAPACITY,
    Field { help: "This model does not use it.", ..BUFFER }.advanced(),
    BACKGROUND,
    FROM,
    TO,
]);

pub(super) const ROUTE: Field =
    Field::new("route", "Route", "Its links, from the sender on.", Kind::Route);

pub(super) const QUEUE: Field = Field::choice(
    "queue",
    "Queue",
    "The exact M/D/1/K queue, or the tail of an infinite one.",
    &["exact", "tail"],
)
.advanced();

pub(super) const LAW: Field = Field::choice(
    "law",
    "Throughput law",
    "How a connection's rate follows from its loss and round trip.",
    &["kelly", "mathis", "padhye", "cubic"],
)
.advanced();

/// The names of a network's parts.
pub(super) struct Names {
    pub links: Vec<String>,
    /// The rows of the table that has the routes.
    pub routes: Vec<String>,
    /// That table's key.
    table: &'static str,
    /// The nodes that each link names. They may be empty.
    ends: Vec<[String; 2]>,
}

/// Reads the links, and the routes of the rows of `table`.
pub(super) fn network(record: &Record, table: &'static str) -> (Network, Names) {
    let (links, rows) = (record.rows("links"), record.rows(table));
    let link = |row: &Record| Link {
        capacity: row.rate("capacity").0,
        buffer: row.number("buffer"),
        background: row.rate("background").0,
    };
    let network = Network::new(
        links.iter().map(link).collect(),
        rows.iter().map(|row| row.route().to_vec()).collect(),
    );
    let ends = links.iter().map(|row| ["from", "to"].map(|end| row.text(end).to_owned())).collect();
    let names = |rows: &[Record]| rows.iter().map(Record::name).collect();
    (network, Names { links: names(links), routes: names(rows), table, ends })
}

/// Reads a network whose rows are TCP senders.
pub(super) fn tcp(record: &Record, table: &'static str) -> (Tcp, Names) {
    let (network, names) = network(record, table);
    let sender = |row: &Record| Sender {
        round_trip: row.time("rtt").0,
        access_rate: row.optional("access_rate").unwrap_or(f64::INFINITY),
        max_window: row.optional("max_window").unwrap_or(f64::INFINITY),
    };
    let law = match record.text("law") {
        "mathis" => Law::Mathis,
        "padhye" => Law::Padhye,
        "cubic" => Law::Cubic,
        _ => Law::Kelly,
    };
    let queueing = if record.text("queue") == "tail" { Queueing::Tail } else { Queueing::Exact };
    let senders = record.rows(table).iter().map(sender).collect();
    (Tcp { network, senders, law, queueing, packet_bits: record.size("packet_size").bits() }, names)
}

/// Each link's load when the routes carry this traffic.
pub(super) fn loads(network: &Network, traffic: &[f64]) -> Vec<f64> {
    let load = |(nth, link): (usize, &Link)| {
        (network.carried(nth, traffic) + link.background) / link.capacity
    };
    network.links.iter().enumerate().map(load).collect()
}

impl Names {
    /// A fault for each link whose load is 1 or more.
    pub(super) fn overloads(&self, network: &Network, loads: &[f64]) -> Vec<Fault> {
        let fault = |(nth, (link, load)): (usize, (&Link, &f64))| {
            let (path, name) = (format!("/links/{nth}/capacity"), format!("“{}”", self.links[nth]));
            overload(&path, &name, BitRate(load * link.capacity), BitRate(link.capacity))
        };
        let links = network.links.iter().zip(loads).enumerate();
        links.filter(|(_, (_, load))| **load > 0.99).filter_map(fault).collect()
    }

    /// Names the first few of the routes' rows for which `holds` holds, if there are any.
    pub(super) fn listed(&self, holds: &dyn Fn(usize) -> bool) -> Option<String> {
        let rows = (0..self.routes.len()).filter(|&row| holds(row));
        let mut names: Vec<&str> = rows.take(4).map(|row| self.routes[row].as_str()).collect();
        names.iter_mut().skip(3).for_each(|name| *name = "and others");
        (!names.is_empty()).then(|| names.join(", "))
    }

    /// The link with the highest load, and that load.
    pub(super) fn busiest(&self, loads: &[f64]) -> (&str, f64) {
        let most = loads.iter().fold(0.0, |most: f64, &load| most.max(load));
        (&self.links[loads.iter().position(|&load| load >= most * (1.0 - 1e-9)).unwrap_or(0)], most)
    }

    /// The network as a graph. Each route's note is its value of `metric`.
    pub(super) fn diagram(
        &self,
        network: &Network,
        loads: &[f64],
        view: &View,
        metric: &str,
    ) -> Diagram {
        let (nodes, ends) = self.nodes(network);
        let link = |(nth, link): (usize, &Link)| DiagramLink {
            name: self.links[nth].clone(),
            from: ends[2 * nth],
            to: ends[2 * nth + 1],
            capacity: link.capacity,
            load: loads[nth],
            path: format!("/links/{nth}"),
        };
        let mut rows = view.solution.column(view.method, metric).peekable();
        let route = |(nth, (name, links)): (usize, (&String, &Vec<usize>))| DiagramRoute {
            name: name.clone(),
            links: links.clone(),
            colour: nth,
            note: rows
                .next_if(|row| row.subject == *name)
                .map(|row| crate::units::format(row.value, row.unit))
                .unwrap_or_default(),
            path: format!("/{}/{nth}", self.table),
        };
        let routes = self.routes.iter().zip(&network.routes).enumerate().map(route).collect();
        Diagram { nodes, links: network.links.iter().enumerate().map(link).collect(), routes }
    }

    /// The nodes' names, and the node at each link's start and end.
    ///
    /// Ends are one node if they have one name, or if a route joins them and one has no name.
    fn nodes(&self, network: &Network) -> (Vec<String>, Vec<usize>) {
        let names: Vec<&str> = self.ends.iter().flatten().map(String::as_str).collect();
        let mut named = BTreeMap::new();
        let first = |end: usize| {
            let name = names[end];
            if name.is_empty() { end } else { *named.entry(name).or_insert(end) }
        };
        let mut parents: Vec<usize> = (0..names.len()).map(first).collect();
        fn root(parents: &mut [usize], mut end: usize) -> usize {
            while parents[end] != end {
                parents[end] = parents[parents[end]];
                end = parents[end];
            }
            end
        }
        for hop in network.routes.iter().flat_map(|route| route.windows(2)) {
            let (a, b) = (root(&mut parents, 2 * hop[0] + 1), root(&mut parents, 2 * hop[1]));
            if names[b].is_empty() {
                parents[b] = a;
            } else if names[a].is_empty() {
                parents[a] = b;
            }
        }
        let (mut nodes, mut places) = (Vec::new(), vec![usize::MAX; names.len()]);
        let node = |end: usize| {
            let root = root(&mut parents, end);
            if places[root] == usize::MAX {
                places[root] = nodes.len();
                nodes.push(names[root].to_owned());
            }
            places[root]
        };
        let ends = (0..names.len()).map(node).collect();
        (nodes, ends)
    }
}
