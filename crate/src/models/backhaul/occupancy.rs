//! The pair of arrays over the link's occupancy that the multi-source recursion carries.
//!
//! If each user is active independently, with probability `ϱ = a/r`, and `c` is the sum of the
//! active users' rates, then `T(c)` is the chance of an occupancy above `c`, and `W(c)` is the mean
//! traffic of the idle users who would take an occupancy of at most `c` above `c`. `T` stands in
//! for the masses `P(c) = T(c − 1) − T(c)`, because it turns their sums into differences.

use super::grid::Gridded;
use crate::math::counts::Counts;
use crate::math::linear::{add_scaled, dot};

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
        // From the top down, a run of `shift` entries at a time, each of which reads the run below.
        let mut end = length;
        while end > shift {
            let start = (end - shift).max(shift);
            let (above_low, above) = self.above[..end].split_at_mut(start);
            let (waiting_low, waiting) = self.waiting[..end].split_at_mut(start);
            let below = above_low[start - shift..].iter().zip(&waiting_low[start - shift..]);
            for ((t, w), (t_below, w_below)) in above.iter_mut().zip(waiting).zip(below) {
                *w = idle * *w + traffic * (t_below - *t) + busy * w_below;
                *t = idle * *t + busy * t_below;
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
        if from <= to {
            one(from);
        }
        if from < to {
            one(to);
        }
        if from + 1 < to {
            // Between the two ends every entry and the one before it are stored.
            let (own, theirs) = (from - self.first, c - to - other.first);
            let count = to - from - 1;
            let (t, w) = (&self.above[own..=own + count], &self.waiting[own + 1..=own + count]);
            let (other_t, other_w) = (
                &other.above[theirs..=theirs + count],
                &other.waiting[theirs + 1..=theirs + count],
            );
            const RUN: usize = 256;
            for start in (0..count).step_by(RUN) {
                let length = RUN.min(count - start);
                let mirror = count - start - length;
                let (mut mass, mut reversed) = ([0.0; RUN], [0.0; RUN]);
                for k in 0..length {
                    mass[length - 1 - k] = t[start + k] - t[start + k + 1];
                    reversed[length - 1 - k] = w[start + k];
                }
                let (mass, reversed) = (&mass[..length], &reversed[..length]);
                above += dot(mass, &other_t[mirror + 1..]);
                let other_mass = |k: usize| other_t[mirror + k] - other_t[mirror + k + 1];
                let mut masses = [0.0; RUN];
                (0..length).for_each(|k| masses[k] = other_mass(k));
                waiting += dot(mass, &other_w[mirror..]) + dot(reversed, &masses);
            }
        }
        (above, waiting)
    }
}
