//! `per-subscriber` on a tree: what each class meets when links serve their subscribers in turn.
//!
//! Links that are hardly ever full are left out, which parts the tree into branches that do not feel
//! each other. A branch of few classes is sampled whole. In a larger one each link is sampled alone,
//! with like classes merged, and a class's shares on its links are multiplied.

use std::collections::BTreeMap;

use super::chain::{POINTS, Sample, SpeedTest, sample};
use super::{Service, Subscribers, TOP, Tree};
use crate::math::order::order_of_numbers;

/// A link is left out if its chance of being full is below `e` to the minus this.
const SELDOM: f64 = 9.0;
/// The most classes of a branch that is sampled whole, and the most on a link that is sampled alone.
const MOST_WHOLE: usize = 12;
const MOST_MERGED: usize = 6;
/// The most of the work that one chain may take.
const ONE_CHAIN: f64 = 0.3;
/// Pairs one link's test results with another's as if by chance. It shares no factor with `POINTS`.
const SHUFFLE: usize = 153;
/// A test that is meant to be exactly at its mark can round to just below it.
const AT_THE_MARK: f64 = 1.0 - 1e-9;

/// What the subscribers of one class meet. Speeds are shares of the plan.
#[derive(Clone, Debug)]
pub(crate) struct Experience {
    /// Of their downloads, or of their video if they do nothing else.
    pub service: Service,
    /// Their video's mean share of its full rate, and the share of the time at that rate.
    pub video: Option<[f64; 2]>,
    pub tests: Option<Tests>,
    /// Half the 95% interval of the mean speed, and of the share of tests that pass.
    pub errors: [f64; 2],
    /// Whether its links were sampled apart, or its tests cut short.
    pub is_approximate: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Tests {
    pub passing: f64,
    /// The speed at every twentieth of the tests, from the slowest to the fastest.
    pub twentieths: [f64; 21],
}

/// Some links with the classes that are sampled on them.
struct Cell {
    tree: Tree,
    /// The places of its links in the whole tree.
    links: Vec<usize>,
    /// The classes of the whole tree, each with the class here that stands for it.
    members: Vec<(usize, usize)>,
    is_whole: bool,
}

impl Tree {
    /// The same with every class only downloading or only watching, and the class that each was.
    pub(crate) fn unmixed(&self) -> (Self, Vec<usize>) {
        let (mut classes, mut owners) = (Vec::new(), Vec::new());
        for (nth, class) in self.classes.iter().enumerate() {
            let part = |video: f64, share: f64, rate| Subscribers {
                video,
                traffic: share * class.traffic,
                rate,
                ..*class
            };
            classes.extend((class.video < 1.0).then(|| part(0.0, 1.0 - class.video, class.rate)));
            classes.extend((class.video > 0.0).then(|| part(1.0, class.video, class.video_rate)));
            owners.resize(classes.len(), nth);
        }
        (Self { classes, ..self.clone() }, owners)
    }

    /// Whether each link is full often enough to matter, by Bernstein's inequality.
    fn tight(&self, below: &[Vec<usize>]) -> Vec<bool> {
        let is_tight = |(link, classes): (usize, &Vec<usize>)| {
            let (mut mean, mut variance, mut fastest, mut most) = (0.0, 0.0, 0.0f64, 0.0);
            for class in classes.iter().map(|&nth| &self.classes[nth]) {
                let (cost, narrowest) = (class.cost_on(link), self.peak_below(class, link));
                // Those who wait for a link below are active for longer, but no faster together.
                let (rate, traffic) = (cost * narrowest, cost * class.demand());
                (mean, variance) = (mean + traffic, variance + traffic * rate);
                (fastest, most) = (fastest.max(rate), most + class.count * rate);
            }
            let room = self.capacities[link] - fastest - mean;
            most > self.capacities[link]
                && (room <= 0.0
                    || room * room < SELDOM * (2.0 * variance + 2.0 * fastest * room / 3.0))
        };
        below.iter().enumerate().map(is_tight).collect()
    }

    /// The most that a subscriber can get from their plan and the links below `link`.
    fn peak_below(&self, class: &Subscribers, link: usize) -> f64 {
        let links = self.path(class.link).take_while(|&own| own != link);
        links.map(|own| self.capacities[own] / class.cost_on(own)).fold(class.rate, f64::min)
    }

    fn cells(&self) -> Vec<Cell> {
        let mut below = vec![Vec::new(); self.capacities.len()];
        for (nth, class) in self.classes.iter().enumerate() {
            self.path(class.link).for_each(|link| below[link].push(nth));
        }
        let (tight, mut covered, mut cells) =
            (self.tight(&below), vec![false; below.len()], Vec::new());
        for &link in self.downward() {
            covered[link] = self.parent(link).is_some_and(|parent| covered[parent]);
            if tight[link] && !covered[link] {
                let classes = &below[link];
                // Below a link that is sampled alone, so is every other.
                let is_root = !self.path(link).skip(1).any(|above| tight[above]);
                covered[link] = is_root && classes.len() <= MOST_WHOLE;
                cells.push(if covered[link] {
                    self.whole(link, classes, &tight)
                } else {
                    self.alone(link, classes)
                });
            }
        }
        cells
    }

    fn whole(&self, root: usize, members: &[usize], tight: &[bool]) -> Cell {
        let (mut links, mut parents, mut classes) = (vec![root], vec![None], Vec::new());
        for class in members.iter().map(|&nth| &self.classes[nth]) {
            let (path, mut place) =
                (self.path(class.link).take_while(|&it| it != root).collect::<Vec<_>>(), TOP);
            for &link in path.iter().rev() {
                place = links.iter().position(|&it| it == link).unwrap_or_else(|| {
                    links.push(link);
                    parents.push(Some(place));
                    links.len() - 1
                });
            }
            classes.push(Subscribers { link: place, ..*class });
        }
        let capacities =
            links.iter().map(|&it| if tight[it] { self.capacities[it] } else { f64::INFINITY });
        let tree = Self::new(parents, capacities.collect(), classes);
        Cell { tree, links, members: members.iter().copied().zip(0..).collect(), is_whole: true }
    }

    /// One link, in units of its own time, with classes of like rates merged.
    fn alone(&self, link: usize, members: &[usize]) -> Cell {
        let seen = |&nth: &usize| {
            let (class, cost) = (&self.classes[nth], self.classes[nth].cost_on(link));
            let rate = cost * self.peak_below(class, link);
            Subscribers {
                link: TOP,
                rate,
                traffic: (cost * class.traffic).min(rate),
                airtime: 1.0,
                ..*class
            }
        };
        let seen: Vec<Subscribers> = members.iter().map(seen).collect();
        let mut width = 0.02;
        let (groups, places) = loop {
            let mut groups = BTreeMap::new();
            let place = |class: &Subscribers| {
                let (key, next) =
                    ((class.video > 0.0, (libm::log(class.rate) / width) as i64), groups.len());
                *groups.entry(key).or_insert(next)
            };
            let places: Vec<usize> = seen.iter().map(place).collect();
            if groups.len() <= MOST_MERGED {
                break (groups.len(), places);
            }
            width *= 1.5;
        };
        let mut merged = vec![Subscribers::new(TOP, 0.0, 0.0, 0.0); groups];
        for (class, &place) in seen.iter().zip(&places) {
            let (group, count) = (&mut merged[place], class.count);
            group.video = class.video;
            group.count += count;
            group.rate += count * class.rate;
            group.traffic += count * class.traffic;
        }
        merged
            .iter_mut()
            .for_each(|it| (it.rate, it.traffic) = (it.rate / it.count, it.traffic / it.count));
        let tree = Self::new(vec![None], vec![self.capacities[link]], merged);
        Cell {
            tree,
            links: vec![link],
            members: members.iter().copied().zip(places).collect(),
            is_whole: false,
        }
    }

    /// What every class meets, found within about so many steps of `work`.
    pub(crate) fn experiences(
        &self,
        test: &SpeedTest,
        work: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Vec<Experience> {
        let (tree, owners) = self.unmixed();
        let (cells, mut met) = (tree.cells(), vec![Vec::new(); owners.len()]);
        let (mut samples, each) = (Vec::new(), work * (1.0 / cells.len() as f64).min(ONE_CHAIN));
        for (nth, cell) in cells.iter().enumerate() {
            progress(nth as f64 / cells.len() as f64);
            samples.push(sample(
                &cell.tree,
                test,
                &vec![test.pass_at * AT_THE_MARK; cell.tree.classes.len()],
                each,
            ));
            cell.members.iter().for_each(|&(class, place)| met[class].push((nth, place)));
        }
        let (loads, mut all) = (self.downloads().loads(), Vec::<Experience>::new());
        for ((class, met), owner) in tree.classes.iter().zip(met).zip(owners) {
            let met: Vec<_> =
                met.iter().map(|&(cell, place)| (&cells[cell], &samples[cell][place])).collect();
            let mut own = combined(&met, (class.video == 0.0).then_some(test));
            let stalls = self.path(class.link).filter(|&link| loads[link].overloaded);
            own.service.costs.extend(stalls.map(|link| (link, f64::INFINITY)));
            match all.get_mut(owner) {
                Some(downloads) => downloads.video = own.video,
                None => all.push(own),
            }
        }
        all
    }
}

/// What a class meets on all its links. Viewers run no `test`.
fn combined(met: &[(&Cell, &Sample)], test: Option<&SpeedTest>) -> Experience {
    let (mut service, mut unhindered, mut errors) = (Service::FULL_RATE, 1.0, [0.0; 2]);
    let (mut results, mut stride) = ([1.0; POINTS], 1);
    for (cell, sample) in met {
        (service.share, unhindered) = (service.share * sample.mean, unhindered * sample.unhindered);
        errors = [0, 1].map(|nth| libm::hypot(errors[nth], sample.errors[nth]));
        let all: f64 = sample.blame.iter().map(|it| it.1).sum();
        let cost = |&(link, part): &(usize, f64)| {
            (cell.links[link], (1.0 / sample.mean - 1.0) * part / all)
        };
        service.costs.extend(sample.blame.iter().map(cost));
        for (nth, result) in results.iter_mut().enumerate().take(sample.tests.len()) {
            *result *= sample.tests[nth * stride % POINTS];
        }
        stride = stride * SHUFFLE % POINTS;
    }
    service.congestion = (1.0f64 - unhindered).max(0.0);
    let tests = test.filter(|test| test.duration > 0.0).map(|test| {
        let rising = (met.len() > 1).then(|| order_of_numbers(POINTS, &|nth| results[nth]));
        let at = |nth: usize| results[rising.as_ref().map_or(nth, |order| order[nth])];
        let passing = results.iter().filter(|&&it| it >= test.pass_at * AT_THE_MARK).count();
        let twentieth = |nth: usize| {
            at((nth * POINTS / 20).saturating_sub(1))
                .midpoint(at((nth * POINTS / 20).min(POINTS - 1)))
        };
        Tests {
            passing: passing as f64 / POINTS as f64,
            twentieths: std::array::from_fn(twentieth),
        }
    });
    let is_apart = met.len() > 1
        || met
            .iter()
            .any(|(cell, _)| !cell.is_whole && cell.members.len() > cell.tree.classes.len());
    Experience {
        video: test.is_none().then_some([service.share, unhindered]),
        service,
        tests,
        errors,
        is_approximate: is_apart || met.iter().any(|(_, sample)| sample.is_shortened),
    }
}
