//! Finds the sizes that keep the promise at the horizon, and the year in which each is needed.
//!
//! Links interact: a wider sector sends larger bursts to its tower. So every trial solves the whole
//! tree, and many links move in each.
//!
//! 1. Each link starts at the least size that could do: above its traffic, and its fastest promise.
//! 2. While a class misses the promise, the link that costs it most goes up a size.
//! 3. Level by level from the top, links try a size less, and keep it unless a class below misses.
//!    With prices, each link also tries its other sizes while the rest adapt, and the cheaper plan stays.
//! 4. Step 2 is repeated as finely as an answer is solved, so that the plan holds when it is applied.
//! 5. Year by year, each class that misses calls in the upgrade that costs it most.

use super::{Upgrades, misses};
use crate::math::order::order_of_numbers;
use crate::models::backhaul::Provider;
use crate::network::tree::{Resolution, Service, Tree};
use crate::report::Upgrade;

/// About how many trials there are besides those of the years, for telling of progress.
const USUAL_TRIALS: f64 = 14.0;

/// The most classes that the trials for a cheaper plan may solve in all.
const TRADING: f64 = 3000.0;

pub(super) struct Found {
    /// By link.
    pub upgrades: Vec<Option<Upgrade>>,
    pub keeps_promise: bool,
    /// The classes that miss the promise at the horizon with only the funded upgrades, and their users.
    pub left_short: Vec<(usize, f64)>,
}

pub(super) struct Search<'a> {
    study: &'a Upgrades,
    provider: &'a Provider,
    trials: f64,
    /// The year of the trees that are being tried.
    year: u32,
    progress: &'a mut dyn FnMut(f64),
}

/// The classes that miss the promise, each with its place, and whether it does so upwards.
type Missing = Vec<(usize, Service, bool)>;

/// For each link, the subscribers below it who miss the promise.
fn affected(tree: &Tree, missing: &Missing) -> Vec<f64> {
    let mut counts = vec![0.0; tree.classes.len()];
    missing.iter().for_each(|&(class, ..)| counts[class] = tree.classes[class].count);
    tree.sums(&|class, _| counts[class])
}

/// The links that cost some missing class most, of those that `open` admits.
fn blamed(missing: &Missing, links: usize, open: &dyn Fn(usize) -> bool) -> Vec<usize> {
    let mut marked = vec![false; links];
    for (link, _) in missing.iter().filter_map(|(_, service, _)| service.costliest(open)) {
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
        Self { study, provider, trials: 0.0, year: 0, progress }
    }

    pub(super) fn run(mut self) -> Found {
        let mut last = self.in_year(self.study.horizon);
        let floors = self.floors(&last);
        last.capacities.clone_from(&floors);
        self.raise(&mut last, Resolution::QUICK, None);
        self.lower(&mut last, &floors);
        if self.study.sizes.is_priced {
            self.raise(&mut last, Resolution::QUICK, None);
            self.trade(&mut last, &floors);
        }
        let keeps_promise = self.raise(&mut last, Resolution::FINE, None);
        let mut upgrades = self.schedule(&last.capacities);
        self.study.fund(&mut upgrades);
        Found { left_short: self.left_short(&upgrades), upgrades, keeps_promise }
    }

    /// Where traffic shrinks, today is the year to plan for.
    fn factors(&self) -> [f64; 2] {
        self.provider.factors(self.year.into()).map(|factor| factor.max(1.0))
    }

    fn in_year(&mut self, year: u32) -> Tree {
        self.year = year;
        self.study.planned(self.provider).grown(self.factors())
    }

    fn left_short(&mut self, upgrades: &[Option<Upgrade>]) -> Vec<(usize, f64)> {
        if upgrades.iter().flatten().all(Upgrade::is_funded) {
            return Vec::new();
        }
        let mut tree = self.in_year(self.study.horizon);
        for (capacity, upgrade) in tree.capacities.iter_mut().zip(upgrades) {
            *capacity =
                upgrade.as_ref().filter(|it| it.is_funded()).map_or(*capacity, |it| it.size);
        }
        let mut is_short = vec![false; tree.classes.len()];
        self.missing(&tree, Resolution::FINE).iter().for_each(|missed| is_short[missed.0] = true);
        (0..is_short.len())
            .filter(|&nth| is_short[nth])
            .map(|nth| (nth, tree.classes[nth].count))
            .collect()
    }

    /// What a link's size would cost if it were bought today.
    fn cost(&self, tree: &Tree, link: usize) -> f64 {
        let sizes = [self.provider.today.capacities[link], tree.capacities[link]];
        self.study
            .price(link, sizes, 0)
            .filter(|_| sizes[1] > sizes[0])
            .map_or(0.0, |price| price.total)
    }

    fn total(&self, tree: &Tree) -> f64 {
        (0..tree.capacities.len()).map(|link| self.cost(tree, link)).sum()
    }

    fn trade(&mut self, tree: &mut Tree, floors: &[f64]) {
        let (last_trial, mut is_better) = (self.trials + TRADING / tree.classes.len() as f64, true);
        while std::mem::take(&mut is_better) {
            for link in
                order_of_numbers(floors.len(), &|link| self.cost(tree, link)).into_iter().rev()
            {
                let sizes = self
                    .study
                    .sizes
                    .of(link)
                    .listed()
                    .iter()
                    .copied()
                    .filter(|&size| size > floors[link]);
                for size in [floors[link]].into_iter().chain(sizes) {
                    if size == tree.capacities[link] || self.trials >= last_trial {
                        continue;
                    }
                    let (mut other, best) = (tree.clone(), self.total(tree));
                    for below in (0..floors.len()).filter(|&own| {
                        size > tree.capacities[link] && tree.path(own).any(|it| it == link)
                    }) {
                        other.capacities[below] = floors[below];
                    }
                    other.capacities[link] = size;
                    if self.raise(&mut other, Resolution::QUICK, Some((link, best))) {
                        (*tree, is_better) = (other.clone(), true);
                        // Links that go down together may shield each other, so the result is tried again.
                        self.lower(&mut other, floors);
                        if self.raise(&mut other, Resolution::QUICK, Some((link, self.total(tree))))
                        {
                            *tree = other;
                        }
                    }
                }
            }
        }
    }

    fn missing(&mut self, tree: &Tree, resolutions: &[Resolution]) -> Missing {
        let expected = USUAL_TRIALS + 2.0 * f64::from(self.study.horizon);
        self.trials += 1.0;
        (self.progress)(1.0 - libm::exp(-2.0 * self.trials / expected));
        let upwards = self.provider.upwards.as_ref().map(|today| {
            let mut up = today.grown(self.factors());
            for (link, capacity) in up.capacities.iter_mut().enumerate() {
                *capacity *= tree.capacities[link] / self.provider.today.capacities[link];
            }
            up.judged = tree.judged;
            up
        });
        let mut missing = Vec::new();
        for (tree, is_up) in [(tree, false)].into_iter().chain(upwards.iter().map(|up| (up, true)))
        {
            for (nth, (class, own)) in tree.classes.iter().zip(tree.judge(resolutions)).enumerate()
            {
                if misses(self.study.bound(), class, &own) && (!is_up || class.traffic > 0.0) {
                    missing.push((nth, own, is_up));
                }
            }
        }
        missing
    }

    fn floors(&self, tree: &Tree) -> Vec<f64> {
        let promised = tree.below(0.0, f64::max, &|_, class| match class.overload_their_lines()
            || (class.video == 1.0 && self.study.tests.is_some())
        {
            true => 0.0,
            false => (self.study.promise * class.rate).next_down(),
        });
        let demands = tree.downloads().demands();
        let floor = |(link, &capacity): (usize, &f64)| match demands[link].max(promised[link]) {
            least if capacity > least => capacity,
            least => self.study.sizes.of(link).above(least).unwrap_or(capacity),
        };
        tree.capacities.iter().enumerate().map(floor).collect()
    }

    /// Whether the promise is kept in the end. In a trade, one link is `held`, and the total has a limit.
    fn raise(
        &mut self,
        tree: &mut Tree,
        resolutions: &[Resolution],
        held: Option<(usize, f64)>,
    ) -> bool {
        loop {
            if held.is_some_and(|(_, most)| self.total(tree) >= most) {
                return false;
            }
            let missing = self.missing(tree, resolutions);
            let next: Vec<_> = tree
                .capacities
                .iter()
                .enumerate()
                .map(|(link, &size)| self.study.sizes.of(link).above(size))
                .collect();
            let links = blamed(&missing, next.len(), &|link| {
                held.is_none_or(|held| {
                    held.0 != link
                        && self.study.price(link, [0.0, next[link].unwrap_or(0.0)], 0).is_some()
                })
            });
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
                    let less = self.study.sizes.of(link).below(before[link]).unwrap_or(0.0);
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
        let last = if self.provider.growth.max(self.provider.subscriber_growth) > 0.0 {
            self.study.horizon
        } else {
            0
        };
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
                let downwards =
                    affected(&tree, &missing.into_iter().filter(|missed| !missed.2).collect());
                for link in links {
                    let (size, affected) = (sizes[link], harmed[link].max(now[link]));
                    let (links, text) = self.study.sizes.of(link).describe(size);
                    let price = self.study.price(link, [tree.capacities[link], size], year);
                    let for_uploads = self
                        .provider
                        .upwards
                        .as_ref()
                        .map(|_| now[link] > 0.0 && downwards[link] == 0.0);
                    tree.capacities[link] = size;
                    upgrades[link] =
                        Some(Upgrade { year, affected, size, links, text, for_uploads, price });
                }
            }
            capacities = tree.capacities;
        }
        upgrades
    }
}
