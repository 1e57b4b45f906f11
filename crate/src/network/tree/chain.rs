//! The Markov chain of a few classes that share a few links in turn, sampled from a fixed seed.
//!
//! Downloads come at random and have exponential sizes, so a state is how many each subscriber has.
//! At even steps of time a copy of the chain runs a speed test: one subscriber stays active, and the
//! others pile up behind them. Viewers come and go far more slowly than downloads, so their number
//! is led through its binomial law, which leaves much less noise than drawing it would.

use super::levels::Levels;
use super::{Subscribers, Tree};
use crate::math::batches::ratio_estimate;
use crate::math::counts::Counts;
use crate::math::order::order_of_numbers;
use crate::math::random::Random;

/// How many equally likely results stand for the law of a test's result.
pub(super) const POINTS: usize = 400;
/// The steps of a batch at most, and the batches before the first look at the error.
const MOST_STEPS: f64 = 128.0;
const FEWEST_BATCHES: usize = 8;
/// Sampling ends once the 95% intervals are this narrow: of a share of tests, and of a speed over
/// that speed.
const SETTLED: [f64; 2] = [0.016, 0.028];
/// The events from one step to the next, at least.
const FEWEST_EVENTS: f64 = 16.0;
/// The work of an event, besides sharing the links.
const EVENT_WORK: f64 = 6.0;
/// A waiting time is one of so many equally likely values of the exponential law.
const WAITS: usize = 256;

/// A speed test, and the downloads that it meets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpeedTest {
    /// In seconds. Zero if no tests are wanted.
    pub duration: f64,
    /// The share of the plan that a test must reach.
    pub pass_at: f64,
    /// The mean size of a download.
    pub file_bits: f64,
}

/// What one class has met. Speeds are shares of its rate.
#[derive(Clone, Debug, Default)]
pub(super) struct Sample {
    pub mean: f64,
    /// The share of their active time that its subscribers have their whole rate.
    pub unhindered: f64,
    /// The results of its tests, rising: `POINTS` of them, or none.
    pub tests: Vec<f64>,
    /// How much of its speed each link takes away, in no particular unit.
    pub blame: Vec<(usize, f64)>,
    /// Half the 95% interval of the mean speed, and of a share of tests.
    pub errors: [f64; 2],
    /// Whether its tests were cut short, for want of time.
    pub is_shortened: bool,
}

#[derive(Clone, Default)]
struct State {
    active: Vec<f64>,
    /// For each class, the further downloads of each active subscriber who has some.
    backlogs: Vec<Vec<u32>>,
}

/// What is gathered for one class.
#[derive(Clone, Default)]
struct Tally {
    /// For each batch: bits over the rate, active time, and active time at the whole rate.
    times: Vec<[f64; 3]>,
    tests: Vec<f64>,
    blame: Vec<f64>,
    is_settled: bool,
}

struct Chain<'a> {
    classes: &'a [Subscribers],
    levels: Levels,
    /// For each class: one subscriber's new downloads a second, and one over a download's bits.
    /// Viewers have neither.
    paces: Vec<[f64; 2]>,
    /// For each class, how often a download starts and how often one ends, in the present state.
    hazards: Vec<[f64; 2]>,
    waits: [f64; WAITS],
    random: Random,
}

impl Chain<'_> {
    /// Runs for a time, while a subscriber of the class `tester` stays active. `passed` hears how
    /// long each state lasts.
    #[inline]
    fn run(
        &mut self,
        state: &mut State,
        mut left: f64,
        tester: Option<usize>,
        mut passed: impl FnMut(f64, &[f64], &[f64]),
    ) {
        loop {
            self.levels.share(&state.active);
            let mut total = 0.0;
            for (nth, hazards) in self.hazards.iter_mut().enumerate() {
                let (testing, [arriving, per_bit]) =
                    (f64::from(tester == Some(nth)), self.paces[nth]);
                *hazards = [
                    (self.classes[nth].count - testing) * arriving,
                    (state.active[nth] - testing) * self.levels.rates[nth] * per_bit,
                ];
                total += hazards[0] + hazards[1];
            }
            // One draw gives both the wait and the event.
            let draw = self.random.uniform() * WAITS as f64;
            let wait = self.waits[draw as usize % WAITS] / total;
            passed(wait.min(left), &state.active, &self.levels.rates);
            if wait >= left {
                return;
            }
            left -= wait;
            let mut pick = (draw - f64::from(draw as u32)) * total;
            for (nth, &[starting, ending]) in self.hazards.iter().enumerate() {
                if pick >= starting + ending {
                    pick -= starting + ending;
                    continue;
                }
                let others = state.active[nth] - f64::from(tester == Some(nth));
                match pick < starting {
                    true => state.start(nth, pick / self.paces[nth][0], others),
                    false => state.end(nth, (pick - starting) / ending * others),
                }
                break;
            }
        }
    }

    /// The mean speed of a test that starts in this state. `copy` is only room to work in.
    fn test(&mut self, state: &State, copy: &mut State, class: usize, duration: f64) -> f64 {
        copy.active.clone_from(&state.active);
        copy.backlogs.clone_from(&state.backlogs);
        let user = self.random.uniform() * self.classes[class].count;
        if user >= copy.active[class] {
            copy.active[class] += 1.0;
        } else if (user as usize) < copy.backlogs[class].len() {
            copy.backlogs[class].swap_remove(user as usize);
        }
        let mut bits = 0.0;
        self.run(copy, duration, Some(class), |time, _, rates| bits += time * rates[class]);
        (bits / duration / self.classes[class].rate).min(1.0)
    }
}

impl State {
    /// Subscribers are numbered with those who have a backlog first, and the idle last.
    fn start(&mut self, class: usize, user: f64, active: f64) {
        let backlogs = &mut self.backlogs[class];
        match backlogs.get_mut(user as usize) {
            Some(more) => *more += 1,
            None if user < active => backlogs.push(1),
            None => self.active[class] += 1.0,
        }
    }

    fn end(&mut self, class: usize, user: f64) {
        let backlogs = &mut self.backlogs[class];
        match backlogs.get_mut(user as usize) {
            Some(1) => _ = backlogs.swap_remove(user as usize),
            Some(more) => *more -= 1,
            None => self.active[class] -= 1.0,
        }
    }
}

/// Half the 95% interval of the share of some tests that reach a speed, from runs of them.
fn error_of_share(tests: &[f64], speed: f64) -> f64 {
    let reaching =
        |run: &[f64]| (run.iter().filter(|&&it| it >= speed).count() as f64, run.len() as f64);
    let runs: Vec<_> = tests.chunks(tests.len().div_ceil(32).max(1)).map(reaching).collect();
    ratio_estimate(&runs).map_or(0.0, |it| it.ci95)
}

impl Tally {
    fn sample(&self, pass_at: f64) -> Sample {
        let sum = |times: &[[f64; 3]], part: usize| times.iter().map(|it| it[part]).sum::<f64>();
        let runs = self.times.chunks(self.times.len().div_ceil(32));
        let mean = ratio_estimate(&runs.map(|it| (sum(it, 0), sum(it, 1))).collect::<Vec<_>>());
        let rising = order_of_numbers(self.tests.len(), &|nth| self.tests[nth]);
        let point = |nth: usize| {
            Some(self.tests[*rising.get((2 * nth + 1) * rising.len() / (2 * POINTS))?])
        };
        Sample {
            mean: mean.map_or(1.0, |it| it.mean.min(1.0)),
            unhindered: mean.map_or(1.0, |_| sum(&self.times, 2) / sum(&self.times, 1)),
            tests: (0..POINTS).filter_map(point).collect(),
            blame: self.blame.iter().copied().enumerate().filter(|it| it.1 > 0.0).collect(),
            errors: [mean.map_or(0.0, |it| it.ci95), error_of_share(&self.tests, pass_at)],
            is_shortened: false,
        }
    }

    /// Whether more tests are needed, and whether more time is.
    fn doubts(&self, pass_at: f64) -> [bool; 2] {
        let Sample { mean, tests, errors, .. } = self.sample(pass_at);
        // The slowest twentieth is known if moving its speed a little moves its share by more than the noise.
        let is_vague = tests.get(POINTS / 20).is_some_and(|&slow| {
            let near = tests.iter().filter(|it| (*it / slow - 1.0).abs() <= SETTLED[1]).count();
            error_of_share(&self.tests, slow) > near as f64 / (2 * POINTS) as f64
        });
        [is_vague || errors[1] > SETTLED[0], errors[0] > SETTLED[1] * mean]
    }
}

/// The viewers of a class at each share of their law, as the running sums of its masses.
fn viewers(class: &Subscribers) -> Vec<(f64, f64)> {
    let watching = (class.traffic / class.rate).min(1.0 - 1e-9);
    let law = Counts::binomial(class.count as u64, watching / (1.0 - watching), 1e-9);
    let mut sum = 0.0;
    law.points()
        .map(|(count, mass)| {
            sum += mass;
            (sum, count)
        })
        .collect()
}

/// Samples a tree whose classes each only download or only watch, within about so much `work`.
/// `pass_at` has the share of its rate that a test of each class must reach.
pub(super) fn sample(tree: &Tree, test: &SpeedTest, pass_at: &[f64], work: f64) -> Vec<Sample> {
    let (classes, count) = (&tree.classes[..], tree.classes.len());
    let is_video = |nth: usize| classes[nth].video > 0.0;
    let pace = |nth: usize| match is_video(nth) {
        true => [0.0; 2],
        false => [classes[nth].traffic / test.file_bits, 1.0 / test.file_bits],
    };
    let wait = |nth: usize| {
        let tail = |nth: usize| (1.0 - nth as f64 / WAITS as f64).max(f64::MIN_POSITIVE);
        let mass = |tail: f64| tail * (1.0 - libm::log(tail));
        (mass(tail(nth)) - mass(tail(nth + 1))) * WAITS as f64
    };
    let mut chain = Chain {
        classes,
        levels: Levels::new(tree),
        paces: (0..count).map(pace).collect(),
        hazards: vec![[0.0; 2]; count],
        waits: std::array::from_fn(wait),
        random: Random::new(1),
    };
    let pace =
        (0..count).map(|nth| 2.0 * classes[nth].count * chain.paces[nth][0]).sum::<f64>().max(1e-9);
    let events = work / (EVENT_WORK + count as f64 + chain.levels.steps());
    let is_tested = |nth: usize| test.duration > 0.0 && !is_video(nth);
    let runs = 1 + (0..count).filter(|&nth| is_tested(nth)).count();
    let longest = (events / (FEWEST_BATCHES * runs) as f64).max(4.0 * FEWEST_EVENTS) / pace;
    let duration = test.duration.min(longest);
    let gap = duration.max(FEWEST_EVENTS / pace);
    let steps = (longest / gap).clamp(1.0, MOST_STEPS).floor();

    let loads = tree.downloads().loads();
    let start = |class: &Subscribers| match tree.path(class.link).any(|link| loads[link].overloaded)
    {
        true => class.count,
        false => (class.count * (class.traffic / class.rate).min(1.0)).floor(),
    };
    let mut state =
        State { active: classes.iter().map(start).collect(), backlogs: vec![Vec::new(); count] };
    let laws: Vec<_> =
        (0..count).filter(|&nth| is_video(nth)).map(|nth| (nth, viewers(&classes[nth]))).collect();
    let mut tallies =
        vec![Tally { blame: vec![0.0; tree.capacities.len()], ..Tally::default() }; count];
    chain.run(&mut state, gap * steps, None, |_, _, _| ());

    let (mut copy, mut spent, mut batches, mut look) = (state.clone(), 0.0, 0, FEWEST_BATCHES);
    while batches < FEWEST_BATCHES || spent < events {
        let phases: Vec<f64> = laws.iter().map(|_| chain.random.uniform()).collect();
        let mut times = vec![[0.0; 3]; count];
        for step in 0..steps as usize {
            for (place, (class, law)) in laws.iter().enumerate() {
                // The first class goes smoothly up and down, and the others start anywhere.
                let turn = step as f64 / steps
                    + if place == 0 { phases[0] / steps } else { phases[place] };
                let share = (2.0 * turn.fract() - 1.0).abs();
                state.active[*class] =
                    law[law.partition_point(|it| it.0 < share).min(law.len() - 1)].1;
            }
            chain.run(&mut state, gap, None, |time, active, rates| {
                for (nth, sums) in times.iter_mut().enumerate() {
                    let busy = time * active[nth];
                    sums[0] += busy * rates[nth];
                    sums[1] += busy;
                    sums[2] += if rates[nth] < classes[nth].rate { 0.0 } else { busy };
                }
            });
            spent += gap * pace;
            for (nth, tally) in tallies.iter_mut().enumerate() {
                // What a newcomer would meet. It also stands for a class that is hardly ever active.
                let joins = f64::from(state.active[nth] < classes[nth].count);
                state.active[nth] += joins;
                chain.levels.share(&state.active);
                state.active[nth] -= joins;
                let (rate, trace) = (chain.levels.rates[nth], 1e-12 * gap);
                tally.blame[chain.levels.limits[nth]] += classes[nth].rate - rate;
                let unhindered = f64::from(rate >= classes[nth].rate);
                times[nth]
                    .iter_mut()
                    .zip([rate, 1.0, unhindered])
                    .for_each(|(sum, it)| *sum += trace * it);
                if is_tested(nth) && !tally.is_settled {
                    tally.tests.push(chain.test(&state, &mut copy, nth, duration));
                    spent += duration * pace + 2.0;
                }
            }
        }
        for ((tally, class), [bits, busy, free]) in tallies.iter_mut().zip(classes).zip(times) {
            tally.times.push([bits / class.rate, busy, free]);
        }
        batches += 1;
        if batches == look {
            look += look / 2;
            let mut is_done = true;
            for (tally, &pass_at) in tallies.iter_mut().zip(pass_at) {
                let [tests, time] = tally.doubts(pass_at);
                (tally.is_settled, is_done) = (!tests, is_done && !tests && !time);
            }
            if is_done {
                break;
            }
        }
    }
    let is_shortened = duration < test.duration;
    tallies
        .iter()
        .zip(pass_at)
        .map(|(tally, &pass_at)| Sample { is_shortened, ..tally.sample(pass_at) })
        .collect()
}
