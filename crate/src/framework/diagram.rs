//! A network as a graph to draw.

use std::collections::BTreeMap;

use super::{Metric, Names, View};
use crate::network::{Link, Network};
use crate::report::{Diagram, DiagramLink, DiagramRoute};

impl Names {
    /// The network as a graph. Each route's note is its value of `metric`.
    pub(crate) fn diagram(
        &self,
        network: &Network,
        loads: &[f64],
        view: &View,
        metric: &Metric,
    ) -> Diagram {
        let (nodes, ends) = self.nodes(network);
        let link = |(nth, link): (usize, &Link)| DiagramLink {
            name: self.links[nth].clone(),
            from: ends[2 * nth],
            to: ends[2 * nth + 1],
            capacity: link.capacity.0,
            load: loads[nth],
            path: format!("/links/{nth}"),
        };
        let mut rows = view.column(metric).peekable();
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
