//! The names of a network's parts, and the sentences that point at them.

use super::inputs::links::capacity_path;
use super::inputs::overload;
use crate::fields::Fault;
use crate::math::order::order_of_numbers;
use crate::network::routing::Cost;
use crate::network::{Network, busiest};

#[derive(Default)]
pub(crate) struct Names {
    pub links: Vec<String>,
    /// The rows of the table that has the routes.
    pub routes: Vec<String>,
    /// That table's key.
    pub table: &'static str,
    /// The nodes that each link names. They may be empty.
    pub ends: Vec<[String; 2]>,
    /// What each link counts for in a detour.
    pub costs: Vec<Cost>,
}

impl Names {
    pub(crate) fn subjects(&self) -> Vec<&str> {
        self.routes.iter().map(String::as_str).collect()
    }

    /// A fault for each link whose load is 1 or more, the worst first.
    pub(crate) fn overloads(&self, network: &Network, loads: &[f64]) -> Vec<Fault> {
        let fault = |link: usize| {
            let (name, capacity) =
                (format!("“{}”", self.links[link]), network.links[link].capacity);
            overload(&capacity_path(link), &name, capacity * loads[link], capacity)
        };
        let worst_first = order_of_numbers(loads.len(), &|link| 1.0 / loads[link]).into_iter();
        worst_first.filter(|&link| loads[link] > 0.99).filter_map(fault).collect()
    }

    /// Names the first few of the routes' rows for which `holds` holds, if there are any.
    pub(crate) fn listed(&self, holds: &dyn Fn(usize) -> bool) -> Option<String> {
        let rows = (0..self.routes.len()).filter(|&row| holds(row));
        listed(rows.map(|row| self.routes[row].as_str()))
    }

    /// The same for links.
    pub(crate) fn listed_links(&self, holds: &dyn Fn(usize) -> bool) -> Option<String> {
        listed(
            (0..self.links.len()).filter(|&link| holds(link)).map(|link| self.links[link].as_str()),
        )
    }

    /// The link with the highest load, and that load.
    pub(crate) fn busiest(&self, loads: &[f64]) -> (&str, f64) {
        let link = busiest(loads);
        (&self.links[link], loads[link])
    }
}

fn listed<'a>(names: impl Iterator<Item = &'a str>) -> Option<String> {
    let names: Vec<&str> = names.take(4).collect();
    Some(match names[..] {
        [] => return None,
        [only] => only.into(),
        [first, second] => format!("{first} and {second}"),
        [first, second, third] => format!("{first}, {second} and {third}"),
        _ => format!("{} and others", names[..3].join(", ")),
    })
}
