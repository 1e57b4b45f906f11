//! A tree of links whose subscribers share it by balanced fairness (Bonald and Virtamo).
//!
//! [`Tree::serve`] takes three steps. `layout` turns the tree into parts, each with a grid of
//! occupancies. `passes` carries a pair of arrays up through the parts, and then carries down what
//! each link above makes of that pair. `users` reads every class's result off the two.
//!
//! `airtime` adds radios to that. `turns`, `chain` and `levels` share the same tree as shapers do.
//!
//! Rates are plain bit/s throughout.

mod airtime;
mod chain;
mod layout;
mod levels;
mod occupancy;
mod passes;
mod regrid;
#[cfg(test)]
mod tests;
mod turns;
mod users;

pub(crate) use chain::SpeedTest;
pub(crate) use layout::Resolution;
pub(crate) use levels::Levels;
pub(crate) use turns::Experience;

/// The place of the top link.
pub(crate) const TOP: usize = 0;
/// A sum of decimal rates that is meant to equal a capacity can round to just below it.
const FULL: f64 = 1.0 - 1e-12;

/// Subscribers of one link with the same speed and the same use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subscribers {
    pub link: usize,
    /// `n`.
    pub count: f64,
    /// `r`, the access rate.
    pub rate: f64,
    /// `a`, the traffic of one.
    pub traffic: f64,
    /// How many times more of its own link a bit takes than one of the best signal.
    pub airtime: f64,
    /// The share of the traffic that is adaptive video, and the rate of its full quality.
    pub video: f64,
    pub video_rate: f64,
}

impl Subscribers {
    /// On a wire, and only downloading.
    pub(crate) fn new(link: usize, count: f64, rate: f64, traffic: f64) -> Self {
        Self { link, count, rate, traffic, airtime: 1.0, video: 0.0, video_rate: rate }
    }

    /// How much of a link on their path one of their bits takes.
    pub(crate) fn cost_on(&self, link: usize) -> f64 {
        if link == self.link { self.airtime } else { 1.0 }
    }
    /// Whether each asks more than its own line can carry.
    pub(crate) fn overload_their_lines(&self) -> bool {
        (1.0 - self.video) * self.traffic >= FULL * self.rate
    }

    /// The traffic that their lines let through.
    pub(crate) fn demand(&self) -> f64 {
        self.count * self.traffic.min(self.rate)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub capacities: Vec<f64>,
    pub classes: Vec<Subscribers>,
    pub judged: Judged,
    /// Each link's parent. Only the top has none.
    parents: Vec<Option<usize>>,
    /// Every link, each after its parent.
    downward: Vec<usize>,
}

/// What the `share` of a [`Service`] is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Judged {
    /// The mean speed under balanced fairness.
    Balanced,
    /// The mean speed when links serve their subscribers in turn.
    InTurn(SpeedTest),
    /// The share of speed tests that then pass.
    ByTests(SpeedTest),
}

/// What a link is asked to carry.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    /// The traffic that the links and lines below it let through.
    pub offered: f64,
    /// The same in bits, where `offered` counts a radio's time.
    bits: f64,
    /// The part of that which comes from overloaded ones, and so never pauses.
    steady: f64,
    pub overloaded: bool,
}

/// What an active user of one class sees.
#[derive(Clone, Debug)]
pub(crate) struct Service {
    /// The mean throughput over the access rate.
    pub share: f64,
    /// The chance of getting less than the access rate.
    pub congestion: f64,
    /// The time that each link adds to a transfer, over the time at the access rate. They add up
    /// to `1/share − 1`, but an overloaded link's is infinite.
    pub costs: Vec<(usize, f64)>,
}

impl Service {
    const FULL_RATE: Self = Self { share: 1.0, congestion: 0.0, costs: Vec::new() };

    /// Whether it is behind an overloaded link, where transfers pile up without end.
    pub(crate) fn is_stalled(&self) -> bool {
        self.costs.iter().any(|cost| cost.1.is_infinite())
    }

    /// The link that costs most, of those that `among` admits.
    pub(crate) fn costliest(&self, among: impl Fn(usize) -> bool) -> Option<(usize, f64)> {
        let costs = self.costs.iter().copied().filter(|&(link, _)| among(link));
        costs.max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

/// Every class's service.
pub(crate) struct Served {
    pub services: Vec<Service>,
    /// The resolution of the grids, if any had to round.
    pub rounded: Option<Resolution>,
    /// Whether a radio had to be taken for a wire, and that matters.
    pub is_estimated: bool,
}

impl Tree {
    /// `parents` must lead from every link to the top.
    pub(crate) fn new(
        parents: Vec<Option<usize>>,
        capacities: Vec<f64>,
        classes: Vec<Subscribers>,
    ) -> Self {
        let mut tree =
            Self { capacities, classes, judged: Judged::Balanced, parents, downward: vec![TOP] };
        let children = tree.children();
        let mut done = 0;
        while let Some(&link) = tree.downward.get(done) {
            tree.downward.extend(&children[link]);
            done += 1;
        }
        tree
    }

    pub(crate) fn parent(&self, link: usize) -> Option<usize> {
        self.parents[link]
    }

    /// Every link, level by level from the top.
    pub(crate) fn downward(&self) -> &[usize] {
        &self.downward
    }

    /// A link and those above it.
    pub(crate) fn path(&self, link: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(link), |&link| self.parents[link])
    }

    pub(crate) fn children(&self) -> Vec<Vec<usize>> {
        self.by_link(self.parents.iter().copied())
    }

    /// The classes that hang on each link itself.
    pub(crate) fn attached(&self) -> Vec<Vec<usize>> {
        self.by_link(self.classes.iter().map(|class| Some(class.link)))
    }

    fn by_link(&self, links: impl Iterator<Item = Option<usize>>) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.parents.len()];
        for (nth, link) in links.enumerate() {
            link.into_iter().for_each(|link| lists[link].push(nth));
        }
        lists
    }

    /// For each link, the values of all the classes below it, combined from `none` on.
    pub(crate) fn below(
        &self,
        none: f64,
        combine: fn(f64, f64) -> f64,
        value: &dyn Fn(usize, &Subscribers) -> f64,
    ) -> Vec<f64> {
        let mut all = vec![none; self.parents.len()];
        for (nth, class) in self.classes.iter().enumerate() {
            all[class.link] = combine(all[class.link], value(nth, class));
        }
        for &link in self.downward.iter().rev() {
            if let Some(parent) = self.parents[link] {
                all[parent] = combine(all[parent], all[link]);
            }
        }
        all
    }

    /// For each link, the sum of a value over the classes below it.
    pub(crate) fn sums(&self, value: &dyn Fn(usize, &Subscribers) -> f64) -> Vec<f64> {
        self.below(0.0, |a, b| a + b, value)
    }

    /// The subscribers below each link.
    pub(crate) fn subscribers(&self) -> Vec<f64> {
        self.sums(&|_, class| class.count)
    }

    /// Each link's contention ratio: the sum of the access rates below it, over its capacity.
    pub(crate) fn contentions(&self) -> Vec<f64> {
        let sold = self.sums(&|_, class| class.count * class.rate);
        sold.iter().zip(&self.capacities).map(|(sold, capacity)| sold / capacity).collect()
    }

    /// Each link's traffic if no link held any back.
    pub(crate) fn demands(&self) -> Vec<f64> {
        let mut demands = self.sums(&|_, class| class.demand());
        self.classes
            .iter()
            .for_each(|class| demands[class.link] += (class.airtime - 1.0) * class.demand());
        demands
    }

    /// The same tree without its video, which takes what is left and so overloads nothing.
    pub(crate) fn downloads(&self) -> Self {
        let mut tree = self.clone();
        tree.classes
            .iter_mut()
            .for_each(|it| (it.traffic, it.video) = (it.traffic * (1.0 - it.video), 0.0));
        tree
    }

    /// An overloaded link is always full, so to those above it it is a steady stream.
    pub(crate) fn loads(&self) -> Vec<Load> {
        let mut loads = vec![Load::default(); self.parents.len()];
        for class in &self.classes {
            let load = &mut loads[class.link];
            load.offered += class.airtime * class.demand();
            load.bits += class.demand();
            load.steady += if class.overload_their_lines() { class.demand() } else { 0.0 };
        }
        for &link in self.downward.iter().rev() {
            let (Load { offered, steady, bits, .. }, capacity) =
                (loads[link], self.capacities[link]);
            let overloaded = offered >= FULL * capacity;
            loads[link].overloaded = overloaded;
            if let Some(parent) = self.parents[link] {
                let passed = if overloaded { capacity * (bits / offered) } else { bits };
                loads[parent].offered += passed;
                loads[parent].bits += passed;
                loads[parent].steady += if overloaded { passed } else { steady };
            }
        }
        loads
    }

    /// The same tree with every user's traffic multiplied by one factor, and their number by another.
    pub(crate) fn grown(&self, [traffic, users]: [f64; 2]) -> Self {
        let mut tree = self.clone();
        for class in &mut tree.classes {
            (class.traffic, class.count) =
                (class.traffic * traffic, (class.count * users).round().max(1.0));
        }
        tree
    }

    pub(crate) fn has_radios(&self) -> bool {
        self.classes.iter().any(|class| class.airtime != 1.0)
    }

    /// Every class's service, as the tree is judged. A sampled share is the low end of its interval,
    /// so that what is promised from it holds.
    pub(crate) fn judge(&self, resolutions: &[Resolution]) -> Vec<Service> {
        let test = match self.judged {
            Judged::Balanced => return self.serve(resolutions, &mut |_| ()).services,
            Judged::InTurn(test) => SpeedTest { duration: 0.0, ..test },
            Judged::ByTests(test) => test,
        };
        let service = |Experience { mut service, tests, errors, .. }: Experience| {
            let share = match tests {
                Some(tests) => tests.passing - errors[1],
                // Those who only watch run no tests.
                None if test.duration > 0.0 => 1.0,
                None => service.share - errors[0],
            };
            service.share = share.max(1e-3);
            if !service.is_stalled() {
                let all: f64 = service.costs.iter().map(|cost| cost.1).sum();
                let scale = (1.0 / service.share - 1.0) / all.max(f64::MIN_POSITIVE);
                service.costs.iter_mut().for_each(|cost| cost.1 *= scale);
            }
            service
        };
        self.experiences(&test, Resolution::sampling(resolutions), &mut |_| ())
            .into_iter()
            .map(service)
            .collect()
    }

    /// Solves at the first resolution whose budget allows it, or else at the last.
    pub(crate) fn serve(
        &self,
        resolutions: &[Resolution],
        progress: &mut dyn FnMut(f64),
    ) -> Served {
        match self.has_radios() {
            true => airtime::serve(self, resolutions, progress),
            false => self.serve_bits(resolutions, progress),
        }
    }

    fn serve_bits(&self, resolutions: &[Resolution], progress: &mut dyn FnMut(f64)) -> Served {
        let loads = self.loads();
        let layout = layout::Layout::within(self, &loads, resolutions);
        let mut services = vec![Service::FULL_RATE; self.classes.len()];
        for (class, service) in self.classes.iter().zip(&mut services) {
            // Behind an overload everyone is always active, and gets the same part of what they ask.
            for link in self.path(class.link).filter(|&link| loads[link].overloaded) {
                if service.costs.is_empty() {
                    (service.share, service.congestion) =
                        ((class.traffic / class.rate).min(1.0), 1.0);
                }
                service.share *= (self.capacities[link] / loads[link].offered).min(1.0);
                service.costs.push((link, f64::INFINITY));
            }
        }
        let rounded = layout.roots.iter().any(|root| !root.exact).then_some(layout.resolution);
        passes::run(layout, &self.classes, &mut services, progress);
        Served { services, rounded, is_estimated: false }
    }
}
