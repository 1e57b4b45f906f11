//! Finds the sizes that keep the promise at the horizon, and the year in which each is needed.
//!
//! Links interact: a wider sector sends larger bursts to its tower. So every trial solves the whole
//! tree, and many links move in each.
//!
//! 1. Each link starts at the least size that could do: above its traffic, and its fastest promise.
//! 2. While a class misses the promise, the link that costs it most goes up a size.
//! 3. Level by level from the top, links try a size less, and keep it unless a class below misses.
//! 4. Step 2 is repeated as finely as an answer is solved, so that the plan holds when it is applied.
//! 5. Year by year, each class that misses calls in the upgrade that costs it most.

use super::{Upgrades, misses};
use crate::models::backhaul::Provider;
use crate::network::tree::{Resolution, Service, Tree};
use crate::report::Upgrade;

/// About how many trials there are besides those of the years, for telling of progress.
const USUAL_TRIALS: f64 = 14.0;

pub(super) struct Found {
    /// By link.
    pub upgrades: Vec<Option<Upgrade>>,
    pub keeps_promise: bool,
}

pub(super) struct Search<'a> {
    study: &'a Upgrades,
    provider: &'a Provider,
    trials: f64,
    progress: &'a mut dyn FnMut(f64),
}

/// The classes that miss the promise, each with its place.
type Missing = Vec<(usize, Service)>;

/// For each link, the subscribers below it who miss the promise.
fn affected(tree: &Tree, missing: &Missing) -> Vec<f64> {
    let mut counts = vec![0.0; tree.classes.len()];
    missing.iter().for_each(|&(class, _)| counts[class] = tree.classes[class].count);
    tree.sums(&|class, _| counts[class])
}

/// The links that cost some missing class most, of those that `open` admits.
fn blamed(missing: &Missing, links: usize, open: &dyn Fn(usize) -> bool) -> Vec<usize> {
    let mut marked = vec![false; links];
    for (link, _) in missing.iter().filter_map(|(_, service)| service.costliest(open)) {
        marked[link] = true;
    }
    (0..links).filter(|&link| marked[link]).collect()
}

impl<'a> Search<'a> {
    pub(super) fn new(
        study: &'a Upgrades,
        provider: &'a Provider,
        progress: &'a mut dyn FnMut(f64),
    ) -> Self {
        Self { study, provider, trials: 0.0, progress }
    }

    pub(super) fn run(mut self) -> Found {
        let mut last = self.in_year(self.study.horizon);
        let floors = self.floors(&last);
        last.capacities.clone_from(&floors);
        self.raise(&mut last, Resolution::QUICK);
        self.lower(&mut last, &floors);
        let keeps_promise = self.raise(&mut last, Resolution::FINE);
        Found { upgrades: self.schedule(&last.capacities), keeps_promise }
    }

    /// Where traffic shrinks, today is the year to plan for.
    fn in_year(&self, year: u32) -> Tree {
        self.provider.planned().grown(self.provider.factor(year.into()).max(1.0))
    }

    fn missing(&mut self, tree: &Tree, resolutions: &[Resolution]) -> Missing {
        let expected = USUAL_TRIALS + 2.0 * f64::from(self.study.horizon);
        self.trials += 1.0;
        (self.progress)(1.0 - libm::exp(-2.0 * self.trials / expected));
        let services = tree.serve(resolutions, &mut |_| ()).services.into_iter().enumerate();
        services
            .filter(|(class, own)| misses(self.study.promise, &tree.classes[*class], own))
            .collect()
    }

    fn floors(&self, tree: &Tree) -> Vec<f64> {
        let promised = tree.below(0.0, f64::max, &|_, class| match class.overload_their_lines() {
            true => 0.0,
            false => (self.study.promise * class.rate).next_down(),
        });
        let floor = |((&capacity, demand), promised): ((&f64, f64), f64)| match demand.max(promised)
        {
            least if capacity > least => capacity,
            least => self.study.sizes.above(least).unwrap_or(capacity),
        };
        tree.capacities.iter().zip(tree.demands()).zip(promised).map(floor).collect()
    }

    /// Whether the promise is kept in the end.
    fn raise(&mut self, tree: &mut Tree, resolutions: &[Resolution]) -> bool {
        loop {
            let missing = self.missing(tree, resolutions);
            let next: Vec<_> =
                tree.capacities.iter().map(|&size| self.study.sizes.above(size)).collect();
            let links = blamed(&missing, next.len(), &|_| true);
            if links.iter().all(|&link| next[link].is_none()) {
                return missing.is_empty();
            }
            for link in links {
                tree.capacities[link] = next[link].unwrap_or(tree.capacities[link]);
            }
        }
    }

    fn lower(&mut self, tree: &mut Tree, floors: &[f64]) {
        let depths: Vec<usize> = (0..floors.len()).map(|link| tree.path(link).count()).collect();
        let downward = tree.downward().to_vec();
        for level in downward.chunk_by(|&a, &b| depths[a] == depths[b]) {
            let mut open = level.to_vec();
            loop {
                open.retain(|&link| tree.capacities[link] > floors[link]);
                if open.is_empty() {
                    break;
                }
                let before = tree.capacities.clone();
                for &link in &open {
                    let less = self.study.sizes.below(before[link]).unwrap_or(0.0);
                    tree.capacities[link] = less.max(floors[link]);
                }
                let harmed = affected(tree, &self.missing(tree, Resolution::QUICK));
                for link in open.extract_if(.., |link| harmed[*link] > 0.0) {
                    tree.capacities[link] = before[link];
                }
            }
        }
    }

    /// The upgrades to these sizes, each in the first year in which a class misses it.
    fn schedule(&mut self, sizes: &[f64]) -> Vec<Option<Upgrade>> {
        let mut upgrades = vec![None; sizes.len()];
        let mut capacities = self.provider.planned().capacities;
        let last = if self.provider.growth > 0.0 { self.study.horizon } else { 0 };
        for year in 0..=last {
            let mut tree = self.in_year(year);
            tree.capacities = capacities;
            let mut harmed = None;
            while tree.capacities != sizes {
                let missing = self.missing(&tree, Resolution::QUICK);
                let harmed = harmed.get_or_insert_with(|| affected(&tree, &missing));
                let (now, is_due) =
                    (affected(&tree, &missing), |link: usize| tree.capacities[link] < sizes[link]);
                let mut links = blamed(&missing, sizes.len(), &is_due);
                if links.is_empty() && year < last {
                    break;
                }
                if links.is_empty() {
                    // Only the finer solution needs these.
                    links.extend((0..sizes.len()).filter(|&link| is_due(link)));
                }
                for link in links {
                    let (size, affected) = (sizes[link], harmed[link].max(now[link]));
                    let (links, text) = self.study.sizes.describe(size);
                    tree.capacities[link] = size;
                    upgrades[link] = Some(Upgrade { year, affected, size, links, text });
                }
            }
            capacities = tree.capacities;
        }
        upgrades
    }
}
