//! Turns a tree into parts that join two at a time, and gives each part a grid.
//!
//! A part's grid is the greatest common divisor of the rates and capacities within it, which is
//! exact. Where that has too many points it is doubled until it has not, so a wide link is coarse
//! and the narrow ones below it stay fine. Links that can never be full are left out.

use super::occupancy::Occupancy;
use super::{Load, Subscribers, TOP, Tree};

/// The most classes in one part, which bounds the arrays that are kept for leaving one user out.
const MAX_CLASSES: usize = 32;
/// The most points of an exact grid, which bounds the memory.
const MAX_POINTS: f64 = 1e5;
/// Users cost in proportion to the points, and a join to their square, so users get this many
/// times more.
const USERS_POINTS: f64 = 4.0;
/// The steps that one point costs in adding a user, and in changing grids.
const USER_WORK: f64 = 25.0;
const REGRID_WORK: f64 = 60.0;
/// A link is never full if the chance is below `e` to the minus this.
const NEVER: f64 = 32.0;

/// How finely a tree is solved.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution {
    /// The most points in a part that joins two leaves. One of `m` leaves has `m^¼` times as many,
    /// which spends the work where it takes away most error.
    points: f64,
    /// Masses below this are dropped from the ends of an array.
    pub(super) negligible: f64,
    /// The most steps that it may take, of some 5·10⁹ a second.
    budget: f64,
}

impl Resolution {
    /// For an answer: exact if that takes some tenths of a second.
    pub(crate) const FINE: &[Self] = &[
        Self::exact(3e9),
        Self::rounded(1024.0, 1e8),
        Self::rounded(256.0, 4e8),
        Self::rounded(128.0, 6e8),
        Self::rounded(64.0, 0.0),
    ];
    /// For the many trials of a search.
    pub(crate) const QUICK: &[Self] = &[
        Self::exact(1e7),
        Self::rounded(128.0, 2e7),
        Self::rounded(64.0, 5e7),
        Self::rounded(32.0, 0.0),
    ];

    /// For trials that are estimates anyway.
    pub(crate) const ROUGH: &[Self] = &[Self::rounded(32.0, 0.0)];

    pub(super) const fn exact(budget: f64) -> Self {
        Self { points: f64::INFINITY, negligible: 1e-15, budget }
    }

    pub(super) const fn rounded(points: f64, budget: f64) -> Self {
        Self { points, negligible: 1e-8, budget }
    }

    /// The steps of sampling that take about as long as solving at these resolutions may.
    pub(crate) fn sampling(resolutions: &[Self]) -> f64 {
        let budget = resolutions.iter().fold(0.0, |most: f64, it| most.max(it.budget));
        (budget / 6.0).max(3e5)
    }

    /// The same with steps twice as large.
    pub(crate) fn halved(self) -> Self {
        Self { points: self.points / 2.0, ..self }
    }
}

/// A link, less what overloaded branches take of it.
#[derive(Clone, Copy)]
pub(super) struct Cap {
    pub link: usize,
    /// `C`.
    pub capacity: f64,
    /// `C − A`.
    pub spare: f64,
    /// The last point of the grid below that fits the link. On a rounded grid it has a fraction.
    pub threshold: f64,
}

pub(super) enum Kind {
    /// Some classes. No rate above `limit` ever fits.
    Users { classes: Vec<usize>, limit: f64 },
    /// Two parts on this one's grid, side by side.
    Join(Box<[Part; 2]>),
    /// A part on another grid, perhaps behind a link.
    Carry(Box<Part>, Option<Cap>),
}

pub(super) struct Part {
    pub kind: Kind,
    pub step: f64,
    /// Whether nothing within it was rounded.
    pub exact: bool,
    pub spread: Spread,
    /// The pair of arrays, once the pass up has been here.
    pub occupancy: Occupancy,
    /// For users, the same with one of each class left out.
    pub all_but_one: Occupancy,
    /// The last point that matters to the links above, from then on.
    pub top: usize,
}

/// What is known of a part's occupancy beforehand.
#[derive(Clone, Copy, Default)]
pub(super) struct Spread {
    /// What every occupancy is a multiple of, in thousandths of a bit/s. Zero if only 0 fits.
    lattice: u64,
    mean: f64,
    /// The variance if no link were ever full, and a bound on it that holds anyway.
    variance: f64,
    most_variance: f64,
    /// The greatest occupancy, and the greatest of one user or link.
    most: f64,
    lump: f64,
    /// The most that one more active user adds.
    pub fastest: f64,
    leaves: f64,
    /// Whether there is a link within.
    pub has_links: bool,
    /// The width of the occupancies that are not negligible.
    span: f64,
}

fn divisor(mut a: u64, mut b: u64) -> u64 {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn thousandths(rate: f64) -> u64 {
    (rate * 1e3).round() as u64
}

impl Spread {
    fn of_class(class: &Subscribers, limit: f64) -> Self {
        let (mean, fastest) = (class.count * class.traffic, class.rate.min(limit));
        Self {
            lattice: if class.rate > limit { 0 } else { thousandths(class.rate) },
            mean,
            variance: mean * fastest,
            most_variance: mean * fastest,
            most: class.count * class.rate,
            lump: fastest,
            fastest,
            ..Self::default()
        }
    }

    fn beside(self, other: Self) -> Self {
        Self {
            lattice: divisor(self.lattice, other.lattice),
            mean: self.mean + other.mean,
            variance: self.variance + other.variance,
            most_variance: self.most_variance + other.most_variance,
            most: self.most + other.most,
            lump: self.lump.max(other.lump),
            fastest: self.fastest.max(other.fastest),
            leaves: self.leaves + other.leaves,
            has_links: self.has_links || other.has_links,
            span: 0.0,
        }
    }

    fn behind(self, capacity: f64) -> Self {
        Self {
            lattice: divisor(self.lattice, thousandths(capacity)),
            most_variance: self.mean * (capacity - self.mean),
            most: capacity,
            lump: capacity,
            has_links: true,
            ..self
        }
    }

    /// Bernstein's inequality bounds the chance that the others leave no room for one more user.
    fn never_fills(&self, capacity: f64) -> bool {
        let room = capacity - self.fastest - self.mean;
        let exponent = room * room / (2.0 * self.most_variance + 2.0 * self.lump * room / 3.0);
        self.most <= capacity || (room > 0.0 && exponent > NEVER)
    }
}

/// The independent parts of a tree.
pub(super) struct Layout {
    pub roots: Vec<Part>,
    pub resolution: Resolution,
    work: f64,
}

impl Layout {
    /// At the first resolution whose budget allows it, or else at the last.
    pub(super) fn within(tree: &Tree, loads: &[Load], resolutions: &[Resolution]) -> Self {
        let (children, attached) = (tree.children(), tree.attached());
        let at = |&resolution: &Resolution| {
            let mut roots = Vec::new();
            let builder =
                Builder { tree, loads, children: &children, attached: &attached, resolution };
            builder.gather(TOP, f64::INFINITY, &mut roots);
            roots.retain(|root| root.spread.has_links);
            let work = roots.iter().map(|root| root.work(&tree.classes, 0.0)).sum();
            Self { roots, resolution, work }
        };
        let (last, finer) = resolutions.split_last().expect("there is a resolution");
        let affordable = |layout: &Self| layout.work <= layout.resolution.budget;
        finer.iter().map(at).find(affordable).unwrap_or_else(|| at(last))
    }
}

struct Builder<'a> {
    tree: &'a Tree,
    loads: &'a [Load],
    children: &'a [Vec<usize>],
    attached: &'a [Vec<usize>],
    resolution: Resolution,
}

impl Builder<'_> {
    /// Adds the parts that a link stands for. `above` is the least capacity above it.
    fn gather(&self, link: usize, above: f64, parts: &mut Vec<Part>) {
        let Load { offered, steady, overloaded, .. } = self.loads[link];
        if overloaded {
            return;
        }
        let capacity = self.tree.capacities[link] - steady;
        let (limit, start) = (capacity.min(above), parts.len());
        let mut classes = self.attached[link].clone();
        classes.retain(|&class| !self.tree.classes[class].overload_their_lines());
        parts.extend(classes.chunks(MAX_CLASSES).map(|classes| self.users(classes, limit)));
        self.children[link].iter().for_each(|&child| self.gather(child, limit, parts));

        let all =
            parts[start..].iter().fold(Spread::default(), |all, part| all.beside(part.spread));
        if capacity > above || all.never_fills(capacity) {
            return;
        }
        let below = self.joined(parts.split_off(start), limit);
        let cap = Cap {
            link,
            capacity,
            spare: self.tree.capacities[link] - offered,
            threshold: below.threshold(capacity),
        };
        let (step, exact, spread) = (below.step, below.exact, below.spread.behind(capacity));
        parts.push(Part::new(Kind::Carry(below.into(), Some(cap)), step, exact, spread));
    }

    fn users(&self, classes: &[usize], limit: f64) -> Part {
        let each = classes.iter().map(|&class| Spread::of_class(&self.tree.classes[class], limit));
        let spread = self.spanned(each.fold(Spread::default(), Spread::beside), limit);
        let (step, exact) = step(&spread, USERS_POINTS * self.resolution.points, limit);
        let kind = Kind::Users { classes: classes.into(), limit };
        Part::new(kind, step, exact, Spread { leaves: 1.0, ..spread })
    }

    /// One part of several, by halves.
    fn joined(&self, mut parts: Vec<Part>, limit: f64) -> Part {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let later = parts.split_off(parts.len() / 2);
        let halves = [parts, later].map(|half| self.joined(half, limit));
        let spread = self.spanned(halves[0].spread.beside(halves[1].spread), limit);
        let points = self.resolution.points * (spread.leaves / 2.0).sqrt().sqrt();
        let (mut step, mut exact) = step(&spread, points, limit);
        // A finer grid would not bring back what was rounded away.
        for half in halves.iter().filter(|half| !half.exact) {
            (step, exact) = (step.max(half.step), false);
        }
        Part::new(Kind::Join(halves.map(|half| half.on_grid(step)).into()), step, exact, spread)
    }

    fn spanned(&self, spread: Spread, limit: f64) -> Spread {
        let reach = (-2.0 * libm::log(self.resolution.negligible) * spread.variance).sqrt();
        let high = (spread.mean + reach + 4.0 * spread.fastest).min(spread.most).min(limit);
        Spread { span: high - (spread.mean - reach).max(0.0), ..spread }
    }
}

/// The lattice, doubled until it spans the occupancies in so many points, and whether it was left.
fn step(spread: &Spread, points: f64, limit: f64) -> (f64, bool) {
    if spread.lattice == 0 {
        return (limit, true);
    }
    let lattice = spread.lattice as f64 / 1e3;
    let mut step = lattice;
    while step * points < spread.span {
        step *= 2.0;
    }
    (step, step == lattice)
}

impl Part {
    fn new(kind: Kind, step: f64, exact: bool, spread: Spread) -> Self {
        Self {
            kind,
            step,
            exact,
            spread,
            occupancy: Occupancy::default(),
            all_but_one: Occupancy::default(),
            top: 0,
        }
    }

    fn on_grid(self, step: f64) -> Self {
        if self.step == step || matches!(self.kind, Kind::Carry(..)) {
            return Self { step, ..self };
        }
        let (exact, spread) = (self.exact, self.spread);
        Self::new(Kind::Carry(self.into(), None), step, exact, spread)
    }

    /// A point stands for the middle of its step, and so does the last occupancy that fits.
    fn threshold(&self, capacity: f64) -> f64 {
        let Some(fitting) = thousandths(capacity).checked_div(self.spread.lattice) else {
            return 0.0;
        };
        let per_step = (self.step * 1e3 / self.spread.lattice as f64).round();
        ((fitting as f64 + 0.5) / per_step - 0.5).max(0.0)
    }

    /// The steps of both passes, below so many links.
    fn work(&self, all: &[Subscribers], links: f64) -> f64 {
        let points = |part: &Self| part.spread.span / part.step + 4.0;
        if points(self) > MAX_POINTS {
            return f64::INFINITY;
        }
        match &self.kind {
            Kind::Users { classes, .. } => {
                let terms = |&class: &usize| {
                    let Subscribers { count, rate, traffic, .. } = all[class];
                    count.min(16.0 * (count * traffic / rate).sqrt() + 8.0)
                };
                let each = USER_WORK * (2.0 + links) * classes.len() as f64;
                points(self) * (each + 4.0 * classes.iter().map(terms).sum::<f64>())
            }
            Kind::Join(halves) => {
                let own = points(&halves[0]) * points(&halves[1]) * (5.0 + 6.0 * links);
                own + halves.iter().map(|half| half.work(all, links)).sum::<f64>()
            }
            Kind::Carry(below, cap) => {
                let own = REGRID_WORK * (1.0 + links) * points(self).max(points(below));
                own + below.work(all, links + f64::from(cap.is_some()))
            }
        }
    }
}
