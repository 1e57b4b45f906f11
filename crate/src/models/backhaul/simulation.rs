//! `flow-simulation` of the multi-source model: by balanced fairness if it can be computed, and
//! otherwise, or to check `per-subscriber`, by max-min fairness among the active users.

use super::about;
use super::balanced::BalancedFairness;
use super::{Backhaul, Users};
use crate::framework::Code;
use crate::framework::outputs::flow_level::{AS_IS, Simulated, USUAL_EVENTS, write};
use crate::framework::{Run, Unsolved};
use crate::math::batches::ratio_estimate;
use crate::math::order::order_of_numbers;
use crate::network::tree::{Levels, Subscribers};
use crate::report::SYSTEM;
use crate::simulate::flows::{Class, Measured, Rule, State, speed_tests};

/// Balanced fairness is tried for at most this many users.
const MAX_BALANCED_USERS: f64 = 12.0;
/// The results do not depend on the mean size of a flow.
const FILE_BITS: f64 = 8e6;
/// A viewing lasts for so many seconds on average.
const VIEWING: f64 = 1200.0;
/// A user with less than this share of the access rate is held back.
const FULL_RATE: f64 = 1.0 - 1e-12;
/// How many times more an event costs when it fills a tree with water.
const TREE_COST: f64 = 3.0;

pub(super) fn solve(backhaul: &Backhaul, run: &mut Run) -> Result<(), Unsolved> {
    let stuck = backhaul.tree.classes.iter().any(|class| class.overload_their_lines());
    if backhaul.has_links() && (stuck || !backhaul.overloaded().is_empty()) {
        return Err(Unsolved::OutOfRange("an overloaded tree never settles".into()));
    }
    let classes = backhaul.classes();
    let few = classes.iter().map(|class| class.count).sum::<f64>() <= MAX_BALANCED_USERS;
    // An animation follows plans, where balanced fairness follows single users.
    let is_plain = !backhaul.takes_turns() && !backhaul.tree.has_radios();
    if few && is_plain && run.animation.is_none() && balanced(backhaul, &classes, run).is_ok() {
        run.fact(SYSTEM, &about::SHARING, "balanced fairness".into());
        return Ok(());
    }
    max_min(backhaul, &classes, run)?;
    run.fact(SYSTEM, &about::SHARING, "per-user max-min".into());
    if backhaul.takes_turns() {
        return Ok(());
    }
    run.warn(
        Code::MaxMinSharing,
        "The simulation shares the link by per-user max-min fairness, because balanced fairness \
         cannot be computed for so many users. Max-min shields slow plans and light users more, \
         so part of any gap from the models is a difference of rule.",
    );
    Ok(())
}

/// Writes the rows from blocks of values by class: rates, active users, users held back, and the same
/// three for the video of those who also download.
fn write_rows(backhaul: &Backhaul, run: &mut Run, measured: &Measured) {
    let count = backhaul.plans.len();
    for (nth, plan) in backhaul.plans.iter().enumerate() {
        let throughput = measured.ratio(nth, count + nth);
        write(run, &plan.name, about::THROUGHPUT, throughput, AS_IS);
        write(run, &plan.name, about::RATE_SHARE, throughput, [1.0 / plan.access_rate.0, 0.0]);
        write(
            run,
            &plan.name,
            about::CONGESTION,
            measured.ratio(2 * count + nth, count + nth),
            AS_IS,
        );
        let video = backhaul.tree.classes[nth].video;
        if video > 0.0 {
            let at = nth + if video < 1.0 { 3 * count } else { 0 };
            write(run, &plan.name, about::BITRATE, measured.ratio(at, count + at), AS_IS);
            let held = measured.ratio(2 * count + at, count + at);
            let full =
                held.map(|held| crate::math::batches::Estimate { mean: 1.0 - held.mean, ..held });
            write(run, &plan.name, about::FULL_QUALITY, full, AS_IS);
        }
    }
    if backhaul.has_links() {
        let tree = &backhaul.tree;
        let add = |batch: &[f64], sums: &mut [f64]| {
            sums.copy_from_slice(&tree.sums(&|class, _| batch[class] + batch[3 * count + class]));
            for (nth, class) in tree.classes.iter().enumerate() {
                sums[class.link] += (class.airtime - 1.0) * (batch[nth] + batch[3 * count + nth]);
            }
        };
        let carried = measured.combined(tree.capacities.len(), &add);
        for (link, capacity) in tree.capacities.iter().enumerate() {
            write(
                run,
                backhaul.subject(link),
                about::UTILIZATION,
                carried.mean(link),
                [1.0 / capacity, 0.0],
            );
        }
    }
}

fn balanced(backhaul: &Backhaul, classes: &[Users], run: &mut Run) -> Result<(), Unsolved> {
    let capacity = backhaul.capacity.0;
    let owners: Vec<usize> =
        (0..classes.len()).flat_map(|nth| vec![nth; classes[nth].count as usize]).collect();
    let user = |&owner: &usize| {
        Class::of_files(classes[owner].traffic, FILE_BITS, backhaul.size_law, classes[owner].rate)
    };
    let users: Vec<Class> = owners.iter().map(user).collect();
    let tree = &backhaul.tree;
    let mut links: Vec<(f64, u32)> =
        tree.capacities.iter().map(|own| (own / capacity, 0)).collect();
    for (user, &owner) in owners.iter().enumerate() {
        tree.path(tree.classes[owner].link).for_each(|link| links[link].1 |= 1 << user);
    }
    links.retain(|link| link.1 != 0);
    let rates: Vec<f64> = owners.iter().map(|&owner| classes[owner].rate / capacity).collect();
    let mut fairness = BalancedFairness::new(rates.clone(), &links[1..]);
    let count = users.len();
    let mut rule = |state: &State, values: &mut [f64]| {
        let allocated = fairness.allocate(&state.active, values).is_some();
        for (user, &flows) in state.active.iter().enumerate() {
            let (active, held) =
                (f64::from(flows.min(1)), f64::from(values[user] < FULL_RATE * rates[user]));
            (values[user], values[count + user], values[2 * count + user]) =
                (values[user] * capacity, active, active * held);
        }
        allocated
    };
    let by_class = |batch: &[f64], sums: &mut [f64]| {
        for (place, value) in batch[..3 * count].iter().enumerate() {
            sums[place / count * classes.len() + owners[place % count]] += value;
        }
    };
    let rows = |run: &mut Run, measured: &Measured| {
        write_rows(backhaul, run, &measured.combined(6 * classes.len(), &by_class))
    };
    Simulated { classes: &users, width: 3 * count, tallied: &[], events: USUAL_EVENTS / 3.0 }
        .run(run, &mut rule, &rows)
}

fn max_min(backhaul: &Backhaul, users: &[Users], run: &mut Run) -> Result<(), Unsolved> {
    let ((tree, owners), test) = (backhaul.tree.unmixed(), backhaul.provider.test);
    let (count, plans, mut levels) = (owners.len(), users.len(), Levels::new(&tree));
    // On one link, a plan that is faster than the link counts as the link's rate.
    let peak = |nth: usize| match backhaul.has_links() || backhaul.takes_turns() {
        true => tree.classes[nth].rate,
        false => users[nth].rate / tree.classes[nth].airtime,
    };
    let class = |(nth, class): (usize, &Subscribers)| {
        let file_bits = match class.video > 0.0 {
            true => VIEWING * class.rate,
            false => {
                if backhaul.takes_turns() {
                    test.file_bits
                } else {
                    FILE_BITS
                }
            }
        };
        let traffic = class.count * class.traffic.clamp(1e-18 * peak(nth), peak(nth));
        Class {
            users: Some(class.count),
            ..Class::of_files(traffic, file_bits, backhaul.size_law, peak(nth))
        }
    };
    let simulated: Vec<Class> = tree.classes.iter().enumerate().map(class).collect();
    // The blocks are how fast each class works off its files, its active users, those held back, and its bits.
    let mut rule = |state: &State, values: &mut [f64]| {
        values[count..]
            .iter_mut()
            .zip(&state.active)
            .for_each(|(value, &active)| *value = active.into());
        levels.share(&values[count..2 * count]);
        for (nth, (class, &rate)) in tree.classes.iter().zip(&levels.rates).enumerate() {
            let active = values[count + nth];
            values[nth] = active * if class.video > 0.0 { class.rate } else { rate };
            values[2 * count + nth] = active * f64::from(rate < peak(nth) * FULL_RATE);
            values[3 * count + nth] = active * rate;
        }
        true
    };
    let by_plan = |batch: &[f64], sums: &mut [f64]| {
        for (nth, &owner) in owners.iter().enumerate() {
            let at = owner + if nth > 0 && owners[nth - 1] == owner { 3 * plans } else { 0 };
            for (block, from) in [3, 1, 2].into_iter().enumerate() {
                sums[at + block * plans] = batch[from * count + nth];
            }
        }
    };
    let events = USUAL_EVENTS / if backhaul.has_links() { TREE_COST } else { 1.0 };
    let rows = |run: &mut Run, measured: &Measured| {
        write_rows(backhaul, run, &measured.combined(6 * plans, &by_plan))
    };
    Simulated { classes: &simulated, width: 4 * count, tallied: &[], events }
        .run(run, &mut rule, &rows)?;
    if backhaul.has_tests && run.animation.is_none() {
        let tested: Vec<_> = (0..count)
            .filter(|&nth| tree.classes[nth].video == 0.0)
            .map(|nth| (nth, owners[nth]))
            .collect();
        write_tests(backhaul, &simulated, &tested, &mut rule, run);
    }
    Ok(())
}

/// Runs speed tests in the `tested` classes, each of which comes with its plan.
fn write_tests(
    backhaul: &Backhaul,
    classes: &[Class],
    tested: &[(usize, usize)],
    rule: Rule,
    run: &mut Run,
) {
    /// Fewer tests than this say nothing of the slowest twentieth.
    const FEWEST: usize = 100;
    let (test, testers) =
        (backhaul.provider.test, tested.iter().map(|it| it.0).collect::<Vec<_>>());
    let events =
        run.events.unwrap_or((USUAL_EVENTS * 8.0 / (classes.len() as f64).max(4.0)) as u64);
    let results = speed_tests(
        classes,
        (rule, 4 * classes.len()),
        &testers,
        test.duration,
        (events, run.seed),
    );
    for (&(_, plan), speeds) in tested.iter().zip(results) {
        if speeds.len() < FEWEST {
            return run.warn(
                Code::Imprecise,
                "There are too few events to simulate speed tests. Raise the budget of events.",
            );
        }
        let (plan, rising) =
            (&backhaul.plans[plan], order_of_numbers(speeds.len(), &|nth| speeds[nth]));
        let mark = test.pass_at * plan.access_rate.0 * (1.0 - 1e-9);
        let passing = |batch: &[f64]| {
            (batch.iter().filter(|&&it| it >= mark).count() as f64, batch.len() as f64)
        };
        let batches: Vec<_> = speeds.chunks(speeds.len().div_ceil(20)).map(passing).collect();
        write(run, &plan.name, about::TESTS_PASSING, ratio_estimate(&batches), AS_IS);
        for (metric, nth) in super::turns::PERCENTILES {
            run.push_row(&plan.name, metric, speeds[rising[speeds.len() * nth / 20]], None);
        }
    }
}
