//! How many more subscribers each link can take before someone loses the promise.
//!
//! The newcomers hang on the link itself, with the plans of those below it in the same proportions.
//! A trial solves the whole tree if that is cheap enough. Otherwise it solves the largest branch
//! that is, with the costs of the links above that as they are today, and the result is held to
//! what the link above can take.

use std::collections::BTreeMap;

use super::misses;
use crate::network::tree::{Judged, Resolution, Service, Subscribers, TOP, Tree};

/// The most classes that the trials of all links may solve, for one trial each.
const BUDGET: f64 = 2e4;
const SAMPLED_BUDGET: f64 = 100.0;
/// The search ends within one subscriber, or within this share of a larger number.
const PRECISION: f64 = 0.02;
/// The first trial takes this share of the free capacity.
const FIRST_TRIAL: f64 = 0.6;
const MAX_SECANTS: usize = 7;

pub(super) struct Headroom {
    /// By link.
    pub subscribers: Vec<f64>,
    /// Whether some trials saw only a branch.
    pub estimated: bool,
}

/// The subscribers of each access rate, by its bits, with the sums of their traffic, airtime, share of
/// video and rate of video.
type Mix = BTreeMap<u64, [f64; 5]>;

fn mixes(tree: &Tree) -> Vec<Mix> {
    let mut mixes = vec![Mix::new(); tree.capacities.len()];
    for class in tree.classes.iter().filter(|class| !class.overload_their_lines()) {
        for link in tree.path(class.link) {
            let sums = mixes[link].entry(class.rate.to_bits()).or_default();
            let own = [1.0, class.traffic, class.cost_on(link), class.video, class.video_rate];
            sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += class.count * own);
        }
    }
    mixes
}

/// So many subscribers in the proportions of a mix, as nearly as whole numbers allow.
fn newcomers(mix: &Mix, link: usize, count: f64) -> impl Iterator<Item = Subscribers> {
    let (all, mut so_far, mut placed) = (mix.values().map(|own| own[0]).sum::<f64>(), 0.0, 0.0);
    mix.iter().filter_map(move |(&rate, &[own, traffic, airtime, video, video_rate])| {
        so_far += own;
        let count = (count * so_far / all).round() - placed;
        placed += count;
        (count > 0.0).then(|| Subscribers {
            airtime: airtime / own,
            video: video / own,
            video_rate: video_rate / own,
            ..Subscribers::new(link, count, f64::from_bits(rate), traffic / own)
        })
    })
}

/// A branch of the tree, for trials on one of its links.
struct Trial {
    tree: Tree,
    link: usize,
    /// For each class, the most that the branch's links may cost it. One that already misses the
    /// promise has no limit.
    allowed: Vec<f64>,
    /// The same for a newcomer: that of the promise, less the most that the links above cost anyone.
    newcomer: f64,
    resolutions: &'static [Resolution],
}

impl Trial {
    /// The highest ratio of a cost to what is allowed, so that the promise holds up to 1.
    fn strain(&self, mix: &Mix, count: f64) -> f64 {
        let mut tree = self.tree.clone();
        tree.classes.extend(newcomers(mix, self.link, count));
        let allowed = self.allowed.iter().copied().chain(std::iter::repeat(self.newcomer));
        let services = tree.judge(self.resolutions);
        let time = |own: &Service| own.costs.iter().map(|cost| cost.1).sum::<f64>();
        let strains = services.iter().zip(allowed).map(|(own, allowed)| time(own) / allowed);
        strains.fold(0.0, f64::max)
    }

    /// The most newcomers, up to `most`.
    ///
    /// The logarithm of the strain is near to a line, so each trial follows the secant of the last
    /// two, and a little further so that the next closes the bracket. If that is slow, it bisects.
    fn most(&self, mix: &Mix, most: f64) -> f64 {
        let (mut held, mut broke, mut next) = (0.0, most + 1.0, (FIRST_TRIAL * most).ceil());
        let (mut last, mut trials) = (None, 0);
        while broke - held > (PRECISION * held).max(1.0) {
            let strain = libm::log(self.strain(mix, next));
            *(if strain <= 0.0 { &mut held } else { &mut broke }) = next;
            let secant = last.replace((next, strain)).map(|(count, before): (f64, f64)| {
                let root = next - strain * (next - count) / (strain - before);
                root - (PRECISION / 3.0 * root).max(0.5).copysign(strain)
            });
            trials += 1;
            let guess = secant.filter(|guess| guess.is_finite() && trials <= MAX_SECANTS);
            next = guess.unwrap_or(held.midpoint(broke)).round().max(held + 1.0).min(broke - 1.0);
        }
        held
    }
}

struct Finder<'a> {
    tree: &'a Tree,
    promise: f64,
    today: Vec<Service>,
    children: Vec<Vec<usize>>,
    attached: Vec<Vec<usize>>,
}

impl Finder<'_> {
    /// The branch from `root` down, for trials on `link`.
    fn trial(&self, root: usize, link: usize) -> Trial {
        let (mut links, mut parents, mut classes) = (vec![root], vec![None], Vec::new());
        let (above, limit): (Vec<usize>, _) =
            (self.tree.path(root).skip(1).collect(), 1.0 / self.promise - 1.0);
        let (mut allowed, mut newcomer, mut place) = (Vec::new(), limit, 0);
        while let Some(&own) = links.get(place) {
            for &nth in &self.attached[own] {
                let (class, service) = (self.tree.classes[nth], &self.today[nth]);
                let outside = service.costs.iter().filter(|cost| above.contains(&cost.0));
                let left = limit - outside.map(|cost| cost.1).sum::<f64>();
                classes.push(Subscribers { link: place, ..class });
                allowed.push(if service.share < self.promise || service.is_stalled() {
                    f64::INFINITY
                } else {
                    left
                });
                newcomer = newcomer.min(left.max(f64::MIN_POSITIVE));
            }
            links.extend(&self.children[own]);
            parents.resize(links.len(), Some(place));
            place += 1;
        }
        let capacities = links.iter().map(|&link| self.tree.capacities[link]).collect();
        let link = links.iter().position(|&own| own == link).unwrap_or(TOP);
        let resolutions = if root == TOP { Resolution::QUICK } else { Resolution::ROUGH };
        let mut tree = Tree::new(parents, capacities, classes);
        tree.judged = self.tree.judged;
        Trial { tree, link, allowed, newcomer, resolutions }
    }

    /// The links on which a newcomer would find the promise broken already: for most of the
    /// subscribers below it, or for some who hang on it directly.
    fn failing(&self) -> Vec<bool> {
        let is_missed =
            |nth: usize| misses(self.promise, &self.tree.classes[nth], &self.today[nth]);
        let missed = self.tree.sums(&|nth, class| if is_missed(nth) { class.count } else { 0.0 });
        let links = missed.iter().zip(self.tree.subscribers()).zip(&self.attached);
        links
            .map(|((missed, all), own)| 2.0 * missed > all || own.iter().any(|&nth| is_missed(nth)))
            .collect()
    }

    /// The links that cost most to some class that misses the promise, which have no room at all.
    fn breaking(&self) -> Vec<bool> {
        let mut breaking = vec![false; self.children.len()];
        for (class, service) in self.tree.classes.iter().zip(&self.today) {
            let link = service.costliest(|_| true).filter(|_| misses(self.promise, class, service));
            link.into_iter().for_each(|(link, _)| breaking[link] = true);
        }
        breaking
    }
}

pub(super) fn find(tree: &Tree, promise: f64, progress: &mut dyn FnMut(f64)) -> Headroom {
    let today = tree.judge(Resolution::QUICK);
    let finder =
        Finder { tree, promise, today, children: tree.children(), attached: tree.attached() };
    let (mixes, loads, breaking, sizes) =
        (mixes(tree), tree.downloads().loads(), finder.breaking(), tree.sums(&|_, _| 1.0));
    let (links, all) = (sizes.len(), sizes.iter().sum::<f64>());
    let budget = if matches!(tree.judged, Judged::Balanced) { BUDGET } else { SAMPLED_BUDGET };
    let mut found = Headroom { subscribers: vec![0.0; links], estimated: false };
    // The traffic that each link can take, counting a part of one more subscriber.
    let (mut spare, mut done) = (vec![0.0; links], 0.0);
    for &link in tree.downward() {
        progress(done / all);
        done += sizes[link];
        let above = tree.parent(link).map_or(f64::INFINITY, |parent| spare[parent]);
        // A link with nobody on it would take the subscribers of the link above.
        let mix = tree.path(link).map(|own| &mixes[own]).find(|mix| !mix.is_empty());
        let Some(mix) = mix.filter(|_| above > 0.0 && !breaking[link] && !loads[link].overloaded)
        else {
            continue;
        };
        let [count, traffic] = [0, 1].map(|part| mix.values().map(|own| own[part]).sum::<f64>());
        let video = mix.values().map(|own| own[3]).sum::<f64>() / count;
        let each = (traffic / count * (1.0 - video).max(0.1)).max(1.0);
        let affordable = tree.path(link).take_while(|&own| sizes[own] * links as f64 <= budget);
        let root = affordable.last().unwrap_or(link);
        let free = tree.path(link).map(|own| tree.capacities[own] - loads[own].offered);
        let free = free.fold(if root == TOP { f64::INFINITY } else { above }, f64::min);
        found.estimated |= root != TOP;
        found.subscribers[link] =
            finder.trial(root, link).most(mix, (free / each).floor().min(1e9));
        spare[link] = (found.subscribers[link] + 0.5) * each;
    }
    let failing = found.subscribers.iter_mut().zip(finder.failing());
    failing.filter(|link| link.1).for_each(|(room, _)| *room = 0.0);
    found
}
