//! The network as a graph to draw. The layout is the drawer's.

use serde::Serialize;

/// Nodes, links and routes.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Diagram {
    /// Each node's name, which is empty for a junction that the scenario does not name.
    pub nodes: Vec<String>,
    /// The links. Two may join the same nodes, and routes that form a cycle may make one a loop.
    pub links: Vec<DiagramLink>,
    /// The routes over those links.
    pub routes: Vec<DiagramRoute>,
}

/// A one-way link.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DiagramLink {
    /// Its name. It may be empty.
    pub name: String,
    /// The node at which it starts.
    pub from: usize,
    /// The node at which it ends.
    pub to: usize,
    /// Its capacity in bit/s.
    pub capacity: f64,
    /// The share of its capacity in use.
    pub load: f64,
    /// A JSON pointer to the row or the field that describes it.
    pub path: String,
}

/// The way that one flow, class or site takes.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DiagramRoute {
    /// The subject's name.
    pub name: String,
    /// Its links, from the sender on.
    pub links: Vec<usize>,
    /// The subject's place in the palette, as on the charts.
    pub colour: usize,
    /// Its main result in a few words.
    pub note: String,
    /// A JSON pointer to its row.
    pub path: String,
}
