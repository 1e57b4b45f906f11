//! The pair of arrays over the link's occupancy that the multi-source recursion carries.
//!
//! If each user is active independently, with probability `ϱ = a/r`, and `c` is the sum of the
//! active users' rates, then `T(c)` is the chance of an occupancy above `c`, and `W(c)` is the mean
//! traffic of the idle users who would take an occupancy of at most `c` above `c`. `T` stands in
//! for the masses `P(c) = T(c − 1) − T(c)`, because it turns their sums into differences.

use super::grid::Gridded;
use crate::math::counts::Counts;
use crate::math::linear::add_scaled;
use crate::math::pair::{Pair, pairs, pairs_mut};

type Pairs<'a> = &'a [[f64; 2]];

/// Below the stored band `T` is within this of 1, and above it `T` is less than `NEGLIGIBLE`.
const CERTAIN: f64 = 1e-15;
const NEGLIGIBLE: f64 = 1e-21;

#[derive(Clone, Debug, Default)]
pub(super) struct Occupancy {
    /// The occupancy of the first entries. Below it `T = 1` and `W = 0`; after the last, both are 0.
    first: usize,
    above: Vec<f64>,
    waiting: Vec<f64>,
}

/// One step of the recursion, from `T(c)`, `W(c)`, `T(c − r)` and `W(c − r)`.
#[inline(always)]
fn mixed([t, w, t_below, w_below]: [Pair; 4], [idle, busy, traffic]: [Pair; 3]) -> [[f64; 2]; 2] {
    [
        (idle * t + busy * t_below).values(),
        (idle * w + traffic * (t_below - t) + busy * w_below).values(),
    ]
}

impl Occupancy {
    fn end(&self) -> usize {
        self.first + self.above.len()
    }

    /// Adds one user, whose traffic counts `copies` times in `W`. Occupancies past `top` are dropped.
    ///
    /// `T'(c) = (1 − ϱ)·T(c) + ϱ·T(c − r)`, and
    /// `W'(c) = (1 − ϱ)·[W(c) + a·(T(c − r) − T(c))] + ϱ·W(c − r)`.
    fn add(&mut self, class: &Gridded, copies: f64, top: usize) {
        let (busy, shift) = (class.users.line_load(), class.steps);
        let (idle, traffic) = (1.0 - busy, (1.0 - busy) * copies * class.users.traffic);
        let length = (self.above.len() + shift).min((top + 1).saturating_sub(self.first));
        self.above.resize(length, 0.0);
        self.waiting.resize(length, 0.0);
        let factors = [idle, busy, traffic].map(Pair::both);
        // From the top down, a run of `shift` entries at a time, each of which reads the run below.
        let mut end = length;
        while end > shift {
            let start = (end - shift).max(shift);
            let (above_low, above) = self.above[..end].split_at_mut(start);
            let (waiting_low, waiting) = self.waiting[..end].split_at_mut(start);
            let (count, low) = ((end - start) / 2, start - shift);
            let (t, w) = (pairs_mut(above, count), pairs_mut(waiting, count));
            let (t_below, w_below) =
                (pairs(&above_low[low..], count), pairs(&waiting_low[low..], count));
            for k in 0..count {
                let values = [
                    Pair::of(&t[k]),
                    Pair::of(&w[k]),
                    Pair::of(&t_below[k]),
                    Pair::of(&w_below[k]),
                ];
                [t[k], w[k]] = mixed(values, factors);
            }
            if let (Some(t), Some(w)) = (above.get_mut(2 * count), waiting.get_mut(2 * count)) {
                let values = [*t, *w, above_low[low + 2 * count], waiting_low[low + 2 * count]];
                [[*t, _], [*w, _]] = mixed(values.map(Pair::both), factors);
            }
            end = start;
        }
        for (t, w) in self.above[..end].iter_mut().zip(&mut self.waiting) {
            *w = idle * *w + traffic * (1.0 - *t);
            *t = idle * *t + busy;
        }
        self.trim();
    }

    pub(super) fn add_user(&mut self, class: &Gridded, top: usize) {
        self.add(class, 1.0, top);
    }

    /// Adds `count` users of a class at once.
    ///
    /// Pairs multiply like dual numbers, so `n` users are one user with `n` times the traffic in
    /// `W`, convolved with the binomial law of the other `n − 1`.
    pub(super) fn add_users(&mut self, class: &Gridded, count: f64, top: usize) {
        if count >= 1.0 {
            self.add(class, count, top);
        }
        if count < 2.0 {
            return;
        }
        let busy = class.users.line_load();
        let others = Counts::binomial(count as u64 - 1, busy / (1.0 - busy), NEGLIGIBLE);
        let first = self.first + others.first as usize * class.steps;
        let length = (self.above.len() + (others.masses.len() - 1) * class.steps)
            .min((top + 1).saturating_sub(first));
        let (mut above, mut waiting) = (vec![0.0; length], vec![0.0; length]);
        // Below each shifted copy its `T` is 1, which adds the binomial's own tail.
        let mut tail = 0.0;
        for (nth, &mass) in others.masses.iter().enumerate().rev() {
            let [start, end] = [nth, nth + 1].map(|k| (k * class.steps).min(length));
            above[start..end].iter_mut().for_each(|t| *t += tail);
            add_scaled(&mut above[start..], mass, &self.above);
            add_scaled(&mut waiting[start..], mass, &self.waiting);
            tail += mass;
        }
        *self = Self { first, above, waiting };
        self.trim();
    }

    fn trim(&mut self) {
        let end = self.above.partition_point(|&t| t >= NEGLIGIBLE);
        let start = self.above[..end].partition_point(|&t| t > 1.0 - CERTAIN);
        self.first += start;
        for values in [&mut self.above, &mut self.waiting] {
            values.truncate(end);
            values.drain(..start);
        }
    }

    /// `T(c)` and `W(c)`, for `c` up to the top.
    pub(super) fn at(&self, c: usize) -> (f64, f64) {
        match c.checked_sub(self.first) {
            Some(place) if place < self.above.len() => (self.above[place], self.waiting[place]),
            Some(_) => (0.0, 0.0),
            None => (1.0, 0.0),
        }
    }

    /// `T(c)` and `W(c)` of these users together with those of `other`.
    pub(super) fn joined_at(&self, other: &Self, c: usize) -> (f64, f64) {
        let tail_before = |side: &Self, x: usize| x.checked_sub(1).map_or(1.0, |x| side.at(x).0);
        // Occupancies `x` of this side count while `c − x` is within the other side's band.
        let from = self.first.max(c.saturating_sub(other.end()));
        let Some(to) = c.checked_sub(other.first).map(|to| to.min(self.end())) else {
            return (1.0, 0.0);
        };
        let (mut above, mut waiting) = (self.at(c - other.first).0, 0.0);
        let mut one = |x: usize| {
            let ((t, w), (other_t, other_w)) = (self.at(x), other.at(c - x));
            let mass = tail_before(self, x) - t;
            above += mass * other_t;
            waiting += mass * other_w + w * (tail_before(other, c - x) - other_t);
        };
        // After the first, and up to the last, every entry and the one before it are stored.
        let count = to.saturating_sub(from + 1) / 2;
        let rest = from + 1 + 2 * count;
        (from..=to.min(from)).chain(rest..=to).for_each(&mut one);
        if count > 0 {
            let (own, theirs) = (from - self.first, c - rest - other.first);
            let (before, t, w) = self.run(own, count);
            let (other_before, other_t, other_w) = other.run(theirs, count);
            let (mut above_sum, mut waiting_sum) = (Pair::both(0.0), Pair::both(0.0));
            for (k, j) in (0..count).zip((0..count).rev()) {
                let (mass, tail) =
                    (Pair::of(&before[k]) - Pair::of(&t[k]), Pair::reversed(&other_t[j]));
                let other_mass = Pair::reversed(&other_before[j]) - tail;
                above_sum = above_sum + mass * tail;
                waiting_sum = waiting_sum
                    + (mass * Pair::reversed(&other_w[j]) + Pair::of(&w[k]) * other_mass);
            }
            (above, waiting) = (above + above_sum.sum(), waiting + waiting_sum.sum());
        }
        (above, waiting)
    }

    /// `count` pairs of `T(c − 1)`, `T(c)` and `W(c)`, for the entries after `place`.
    #[inline(always)]
    fn run(&self, place: usize, count: usize) -> (Pairs<'_>, Pairs<'_>, Pairs<'_>) {
        (
            pairs(&self.above[place..], count),
            pairs(&self.above[place + 1..], count),
            pairs(&self.waiting[place + 1..], count),
        )
    }
}
