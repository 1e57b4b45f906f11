//! A provider's tree of links, as the upgrade plan sees it.

use crate::framework::inputs::links::{CAPACITY, capacity_path};
use crate::network::tree::{TOP, Tree};

/// What the top link is called, which has no row to name it.
const TOP_LINK: &str = "top link";

pub(crate) struct Provider {
    /// With today's traffic. After the top link come the rows of `links`.
    pub today: Tree,
    /// The share by which each user's traffic grows in a year.
    pub growth: f64,
    /// The names of the rows of `links`.
    pub names: Vec<String>,
    /// Whether the top link's capacity is only an import's stand-in, so that it must limit nothing.
    pub top_is_unknown: bool,
}

impl Provider {
    pub(super) fn new(
        mut today: Tree,
        growth: f64,
        names: Vec<String>,
        top_is_unknown: bool,
    ) -> Self {
        if top_is_unknown {
            let links = (0..today.capacities.len()).filter(|&link| today.parent(link) == Some(TOP));
            let lines = today.classes.iter().filter(|class| class.link == TOP);
            let hanging =
                links.map(|link| today.capacities[link]).chain(lines.map(|it| it.count * it.rate));
            today.capacities[TOP] = hanging.sum::<f64>().max(today.capacities[TOP]);
        }
        Self { today, growth, names, top_is_unknown }
    }

    /// Today's tree for planning, in which an unknown top link has room for any upgrade below it.
    pub(crate) fn planned(&self) -> Tree {
        const ROOM: f64 = 1e4;
        let mut tree = self.today.clone();
        tree.capacities[TOP] *= if self.top_is_unknown { ROOM } else { 1.0 };
        tree
    }
    /// What each user's traffic has been multiplied by after so many years.
    pub(crate) fn factor(&self, years: f64) -> f64 {
        libm::pow(1.0 + self.growth, years)
    }

    pub(crate) fn name(&self, link: usize) -> &str {
        if link == TOP { TOP_LINK } else { &self.names[link - 1] }
    }

    /// The name as it reads inside a sentence.
    pub(crate) fn noun(&self, link: usize) -> String {
        if link == TOP { format!("the {TOP_LINK}") } else { format!("“{}”", self.name(link)) }
    }

    /// The JSON pointer to a link's capacity.
    pub(crate) fn capacity_path(&self, link: usize) -> String {
        if link == TOP { format!("/{}", CAPACITY.key) } else { capacity_path(link - 1) }
    }
}
