//! A provider's tree of links, as the upgrade plan sees it.

use super::about::{CLASSES, LINK_RATE, UPLOAD_CAPACITY};
use crate::framework::inputs::links::{CAPACITY, capacity_path};
use crate::network::tree::{SpeedTest, TOP, Tree};

/// What the top link is called, which has no row to name it.
const TOP_LINK: &str = "top link";

#[derive(Clone)]
pub(crate) struct Provider {
    /// With today's traffic. After the top link come the rows of `links`.
    pub today: Tree,
    /// The same the other way, if uploads are planned.
    pub upwards: Option<Tree>,
    /// The shares by which each user's traffic, and the users, grow in a year.
    pub growth: f64,
    pub subscriber_growth: f64,
    /// The names of the rows of `links`.
    pub names: Vec<String>,
    /// For every link: its kind, and whether it has a capacity of its own upwards.
    pub kinds: Vec<String>,
    pub is_asymmetric: Vec<bool>,
    /// The classes that have a `link_rate`.
    pub on_radios: Vec<usize>,
    /// The scenario's speed test, or the usual one.
    pub test: SpeedTest,
    /// Whether the top link's capacity is only an import's stand-in, so that it must limit nothing.
    pub top_is_unknown: bool,
}

/// Widens the top link until all that hangs on it fits.
pub(super) fn free_the_top(tree: &mut Tree) {
    let links = (0..tree.capacities.len()).filter(|&link| tree.parent(link) == Some(TOP));
    let lines = tree.classes.iter().filter(|class| class.link == TOP);
    let hanging = links.map(|link| tree.capacities[link]).chain(lines.map(|it| it.count * it.rate));
    tree.capacities[TOP] = hanging.sum::<f64>().max(tree.capacities[TOP]);
}

impl Provider {
    /// Today's tree for planning, in which an unknown top link has room for any upgrade below it.
    pub(crate) fn planned(&self) -> Tree {
        const ROOM: f64 = 1e4;
        let mut tree = self.today.clone();
        tree.capacities[TOP] *= if self.top_is_unknown { ROOM } else { 1.0 };
        tree
    }
    /// What each user's traffic, and the users, have been multiplied by after so many years.
    pub(crate) fn factors(&self, years: f64) -> [f64; 2] {
        [self.growth, self.subscriber_growth].map(|growth| libm::pow(1.0 + growth, years))
    }

    /// The rates to write in the scenario for these new sizes. An upgrade multiplies a link's rate
    /// upwards, and its subscribers' radio rates, as it does the link's own.
    pub(crate) fn changes(&self, sizes: &[(usize, f64)]) -> Vec<(String, f64)> {
        let (mut changes, mut new) = (Vec::new(), vec![None; self.kinds.len()]);
        for &(link, size) in sizes {
            let path = self.capacity_path(link);
            let up = self.upwards.as_ref().filter(|_| self.is_asymmetric[link]).map(|up| {
                (
                    path.replace(CAPACITY.key, UPLOAD_CAPACITY.key),
                    up.capacities[link] * size / self.today.capacities[link],
                )
            });
            changes.extend([(path, size)].into_iter().chain(up));
            new[link] = Some(size);
        }
        for &nth in &self.on_radios {
            let (class, path) =
                (&self.today.classes[nth], format!("/{}/{nth}/{}", CLASSES.key, LINK_RATE.key));
            changes.extend(new[class.link].map(|size| (path, size / class.airtime)));
        }
        changes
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
