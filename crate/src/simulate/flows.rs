//! The flow-level simulator: transfers arrive and leave, and a rule sets their rates in between.
//!
//! The transfers of a class all run at one rate, so each class keeps a clock of the bits sent to
//! each, and a heap of the readings at which they end. An event then costs one call of the rule.

mod animation;
mod probe;

pub(crate) use probe::speed_tests;

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::sizes::SizeLaw;
use crate::math::batches::{Estimate, ratio_estimate};
use crate::math::counts::Counts;
use crate::math::random::Random;

/// The batches are merged in pairs whenever there are this many, so they lengthen with the run.
const MAX_BATCHES: usize = 32;
/// The first batches are this share of the last ones' length.
const FIRST_BATCH: u64 = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Class {
    /// Sessions a second, as a Poisson stream.
    pub session_rate: f64,
    /// The mean number of files in a session, which is geometric.
    pub files: f64,
    /// The mean pause after each file, which is exponential.
    pub think_time: f64,
    /// The mean size of a file, in bits.
    pub file_bits: f64,
    pub size_law: SizeLaw,
    /// If the files belong to this many users, the class counts active users and not files.
    pub users: Option<f64>,
    /// About how many are active, to start with.
    pub start: f64,
}

impl Class {
    /// Single files that bring this traffic, and can each run at `peak`.
    pub(crate) fn of_files(traffic: f64, file_bits: f64, size_law: SizeLaw, peak: f64) -> Self {
        let session_rate = traffic / file_bits;
        Self {
            session_rate,
            files: 1.0,
            think_time: 0.0,
            file_bits,
            size_law,
            users: None,
            start: traffic / peak,
        }
    }
}

/// The state that a rule sees.
#[derive(Clone)]
pub(crate) struct State {
    pub active: Vec<u32>,
    pub thinking: Vec<f64>,
}

/// Writes a state's values: first each class's total rate, then any others whose means over time
/// are wanted. It gives false if it cannot, which ends the run.
pub(crate) type Rule<'a> = &'a mut dyn FnMut(&State, &mut [f64]) -> bool;

pub(crate) struct Simulation<'a> {
    pub classes: &'a [Class],
    /// How many values the rule writes.
    pub width: usize,
    /// The values, which are counts, whose laws are wanted.
    pub tallied: &'a [usize],
    pub events: u64,
    pub seed: u64,
}

/// What has been measured since the warm-up.
pub(crate) struct Measured {
    /// For each batch, the integral over time of each value, and last the batch's duration.
    batches: Vec<Vec<f64>>,
    /// The time spent at each count, for each tallied value.
    tallies: Vec<Vec<f64>>,
}

impl Measured {
    /// The mean of one value over that of another, or none if the second was always zero.
    pub(crate) fn ratio(&self, of: usize, over: usize) -> Option<Estimate> {
        ratio_estimate(
            &self.batches.iter().map(|batch| (batch[of], batch[over])).collect::<Vec<_>>(),
        )
    }

    pub(crate) fn mean(&self, of: usize) -> Option<Estimate> {
        self.ratio(of, self.batches.first()?.len() - 1)
    }

    /// The same run with each batch's values replaced by `width` sums of them.
    pub(crate) fn combined(&self, width: usize, add: &dyn Fn(&[f64], &mut [f64])) -> Self {
        let combine = |batch: &Vec<f64>| {
            let mut sums = vec![0.0; width];
            add(batch, &mut sums);
            sums.extend(batch.last());
            sums
        };
        Self { batches: self.batches.iter().map(combine).collect(), tallies: Vec::new() }
    }

    /// The law of the `nth` tallied value.
    pub(crate) fn law(&self, nth: usize) -> Counts {
        Counts { first: 0, masses: self.tallies[nth].clone() }.normalised()
    }

    /// Whether neighbouring batches of a value are so alike that its interval is too narrow.
    pub(crate) fn is_correlated(&self, of: usize) -> bool {
        let means: Vec<f64> =
            self.batches.iter().map(|batch| batch[of] / batch[batch.len() - 1]).collect();
        let mean = means.iter().sum::<f64>() / means.len() as f64;
        let lagged: f64 = means.windows(2).map(|pair| (pair[0] - mean) * (pair[1] - mean)).sum();
        lagged > 0.5 * means.iter().map(|one| (one - mean).powi(2)).sum::<f64>()
    }
}

/// An active file, or an active user.
#[derive(Clone)]
struct Transfer {
    /// The reading of its class's clock at which it ends.
    end: f64,
    /// The bits of the files that its user has started since.
    added: Cell<f64>,
}

impl Ord for Transfer {
    fn cmp(&self, other: &Self) -> Ordering {
        other.end.total_cmp(&self.end)
    }
}

impl PartialOrd for Transfer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Transfer {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Transfer {}

#[derive(Clone)]
struct World<'a> {
    classes: &'a [Class],
    random: Random,
    state: State,
    clocks: Vec<f64>,
    transfers: Vec<BinaryHeap<Transfer>>,
    /// For an animation: the class of each transfer that has begun, with its bits, or that has ended.
    changes: Option<Vec<(usize, Option<f64>)>>,
}

impl<'a> World<'a> {
    fn new(classes: &'a [Class], seed: u64, animated: bool) -> Self {
        let thinking =
            classes.iter().map(|c| (c.session_rate * c.files * c.think_time).round()).collect();
        let mut world = Self {
            classes,
            random: Random::new(seed),
            state: State { active: vec![0; classes.len()], thinking },
            clocks: vec![0.0; classes.len()],
            transfers: classes.iter().map(|_| BinaryHeap::new()).collect(),
            changes: animated.then(Vec::new),
        };
        for (nth, class) in classes.iter().enumerate() {
            for _ in 0..class.start as u32 {
                let left = class.file_bits * world.random.exponential();
                world.begin(nth, left);
            }
        }
        world
    }

    fn begin(&mut self, class: usize, bits: f64) {
        self.transfers[class]
            .push(Transfer { end: self.clocks[class] + bits, added: Cell::new(0.0) });
        self.state.active[class] += 1;
        if let Some(changes) = &mut self.changes {
            changes.push((class, Some(bits)));
        }
    }

    fn start_file(&mut self, nth: usize) {
        let class = &self.classes[nth];
        let bits = class.file_bits * class.size_law.draw(&mut self.random);
        self.give(nth, bits);
    }

    /// Gives a file to one of a class's users, who may be active already.
    fn give(&mut self, nth: usize, bits: f64) {
        let user = self.classes[nth].users.map(|users| (users * self.random.uniform()) as usize);
        match user.and_then(|user| self.transfers[nth].as_slice().get(user)) {
            Some(busy) => busy.added.set(busy.added.get() + bits),
            None => self.begin(nth, bits),
        }
    }

    fn end_file(&mut self, nth: usize) {
        let Some(ended) = self.transfers[nth].pop() else { return };
        self.state.active[nth] -= 1;
        if let Some(changes) = &mut self.changes {
            changes.push((nth, None));
        }
        if self.state.active[nth] == 0 {
            self.clocks[nth] = 0.0;
        }
        if ended.added.get() > 0.0 {
            self.begin(nth, ended.added.get());
        } else if self.classes[nth].think_time > 0.0 {
            self.state.thinking[nth] += 1.0;
        } else {
            self.resume(nth);
        }
    }

    /// A session has paused after a file, and goes on to another or ends.
    fn resume(&mut self, nth: usize) {
        let files = self.classes[nth].files;
        if files > 1.0 && self.random.uniform() * files > 1.0 {
            self.start_file(nth);
        }
    }

    fn waking_rate(&self, nth: usize) -> f64 {
        let thinking = self.state.thinking[nth];
        if thinking > 0.0 { thinking / self.classes[nth].think_time } else { 0.0 }
    }

    /// Moves to the next event at these total rates, and gives the time that passed.
    fn advance(&mut self, rates: &[f64]) -> f64 {
        self.advance_within(rates, f64::INFINITY)
    }

    /// The same, but nothing happens if the next event is more than `most` away.
    #[inline]
    fn advance_within(&mut self, rates: &[f64], most: f64) -> f64 {
        let classes = 0..self.classes.len();
        let total: f64 =
            classes.clone().map(|nth| self.classes[nth].session_rate + self.waking_rate(nth)).sum();
        let (mut wait, mut ending) = (self.random.exponential() / total, None);
        let each = |nth: usize| rates[nth] / f64::from(self.state.active[nth].max(1));
        for nth in classes.clone() {
            let Some(first) = self.transfers[nth].peek() else { continue };
            let left = (first.end - self.clocks[nth]).max(0.0) / each(nth);
            if left < wait {
                (wait, ending) = (left, Some(nth));
            }
        }
        classes.clone().for_each(|nth| self.clocks[nth] += wait.min(most) * each(nth));
        if wait > most {
            return most;
        }
        if let Some(nth) = ending {
            self.end_file(nth);
            return wait;
        }
        let mut pick = self.random.uniform() * total;
        for nth in classes {
            let (arriving, waking) = (self.classes[nth].session_rate, self.waking_rate(nth));
            if pick < arriving {
                self.start_file(nth);
            } else if pick < arriving + waking {
                self.state.thinking[nth] -= 1.0;
                self.resume(nth);
            } else {
                pick -= arriving + waking;
                continue;
            }
            break;
        }
        wait
    }
}

impl Simulation<'_> {
    /// Runs to the budget of events, of which the first ninth is a warm-up.
    ///
    /// `report` hears the share done and the measurements so far. None if the rule failed.
    pub(crate) fn run(
        &self,
        rule: Rule,
        report: &mut dyn FnMut(f64, &Measured),
    ) -> Option<Measured> {
        let mut world = World::new(self.classes, self.seed, false);
        let mut values = vec![0.0; self.width + 1];
        let mut measured =
            Measured { batches: Vec::new(), tallies: vec![Vec::new(); self.tallied.len()] };
        let mut length = (self.events / 9 * 8 / (MAX_BATCHES as u64 * FIRST_BATCH)).max(1);
        let total = length * MAX_BATCHES as u64 * FIRST_BATCH;
        for _ in 0..total / 8 {
            rule(&world.state, &mut values[..self.width]).then_some(())?;
            world.advance(&values);
        }
        values[self.width] = 1.0;
        let mut done = 0;
        while done < total {
            if measured.batches.len() == MAX_BATCHES {
                let merge =
                    |pair: &[Vec<f64>]| pair[0].iter().zip(&pair[1]).map(|(a, b)| a + b).collect();
                measured.batches = measured.batches.chunks(2).map(merge).collect();
                length *= 2;
            }
            let mut batch = vec![0.0; self.width + 1];
            for _ in 0..length {
                rule(&world.state, &mut values[..self.width]).then_some(())?;
                let wait = world.advance(&values);
                crate::math::linear::add_scaled(&mut batch, wait, &values);
                for (tally, &value) in measured.tallies.iter_mut().zip(self.tallied) {
                    let count = values[value] as usize;
                    tally.resize(tally.len().max(count + 1), 0.0);
                    tally[count] += wait;
                }
            }
            measured.batches.push(batch);
            done += length;
            if measured.batches.len() >= MAX_BATCHES / 4 && done < total {
                report((1.0 + 8.0 * done as f64 / total as f64) / 9.0, &measured);
            }
        }
        Some(measured)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The mean count of a class that has a link of capacity 1 to itself.
    fn mean_active(class: Class, events: u64) -> Estimate {
        let simulation = Simulation { classes: &[class], width: 2, tallied: &[], events, seed: 7 };
        let mut rule = |state: &State, values: &mut [f64]| {
            values[1] = f64::from(state.active[0]);
            values[0] = values[1].min(1.0);
            true
        };
        simulation.run(&mut rule, &mut |_, _| ()).unwrap().mean(1).unwrap()
    }

    #[test]
    fn processor_sharing_is_insensitive_to_sizes_and_sessions() {
        for law in
            [SizeLaw::Exponential, SizeLaw::Fixed, SizeLaw::Pareto, SizeLaw::Hyperexponential]
        {
            let files = Class::of_files(0.6, 2.0, law, 1.0);
            let sessions = Class { session_rate: 0.1, files: 3.0, think_time: 20.0, ..files };
            for class in [files, sessions] {
                let active = mean_active(class, 600_000);
                assert!(
                    (active.mean - 1.5).abs() < 2.0 * active.ci95 && active.ci95 < 0.08,
                    "{class:?}"
                );
            }
        }
    }

    #[test]
    fn one_user_is_active_for_the_share_of_time_that_its_load_takes() {
        let class = Class { users: Some(1.0), ..Class::of_files(0.6, 2.0, SizeLaw::Pareto, 1.0) };
        let active = mean_active(class, 200_000);
        assert!((active.mean - 0.6).abs() < 2.0 * active.ci95);
    }

    #[test]
    fn intervals_tighten_with_the_budget() {
        let class = Class::of_files(0.5, 1.0, SizeLaw::Exponential, 1.0);
        assert!(mean_active(class, 1_000_000).ci95 < 0.5 * mean_active(class, 20_000).ci95);
    }
}
