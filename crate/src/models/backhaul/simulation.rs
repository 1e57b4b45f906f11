//! `flow-simulation` of the multi-source model: by balanced fairness if it can be computed, and
//! otherwise by max-min fairness among the active users.

use super::about;
use super::balanced::BalancedFairness;
use super::{Backhaul, Users};
use crate::framework::Code;
use crate::framework::outputs::flow_level::{AS_IS, Simulated, USUAL_EVENTS, write};
use crate::framework::{Run, Unsolved};
use crate::math::order::order_of_numbers;
use crate::network::max_min::WaterFilling;
use crate::network::tree::Tree;
use crate::network::{Claim, Link, Network};
use crate::report::SYSTEM;
use crate::simulate::flows::{Class, Measured, Rule, State};
use crate::units::BitRate;

/// Balanced fairness is tried for at most this many users.
const MAX_BALANCED_USERS: f64 = 12.0;
/// The results do not depend on the mean size of a flow.
const FILE_BITS: f64 = 8e6;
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
    if few && run.animation.is_none() && balanced(backhaul, &classes, run).is_ok() {
        run.fact(SYSTEM, &about::SHARING, "balanced fairness".into());
        return Ok(());
    }
    max_min(backhaul, &classes, run)?;
    run.fact(SYSTEM, &about::SHARING, "per-user max-min".into());
    run.warn(
        Code::MaxMinSharing,
        "The simulation shares the link by per-user max-min fairness, because balanced fairness \
         cannot be computed for so many users. Max-min shields slow plans and light users more, \
         so part of any gap from the models is a difference of rule.",
    );
    Ok(())
}

/// Writes the rows from three blocks of values by class: rates, active users, users held back.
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
    }
    if backhaul.has_links() {
        let tree = &backhaul.tree;
        let add = |batch: &[f64], sums: &mut [f64]| {
            sums.copy_from_slice(&tree.sums(&|class, _| batch[class]))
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
        write_rows(backhaul, run, &measured.combined(3 * classes.len(), &by_class))
    };
    Simulated { classes: &users, width: 3 * count, tallied: &[], events: USUAL_EVENTS / 3.0 }
        .run(run, &mut rule, &rows)
}

fn max_min(backhaul: &Backhaul, classes: &[Users], run: &mut Run) -> Result<(), Unsolved> {
    let class = |users: &Users| Class {
        users: Some(users.count),
        ..Class::of_files(users.count * users.traffic, FILE_BITS, backhaul.size_law, users.rate)
    };
    let simulated: Vec<Class> = classes.iter().map(class).collect();
    let count = classes.len();
    let slowest_first = order_of_numbers(count, &|nth| classes[nth].rate);
    let mut on_one_link = |state: &State, values: &mut [f64]| {
        let (mut left, mut rising) =
            (backhaul.capacity.0, f64::from(state.active.iter().sum::<u32>()));
        for &nth in &slowest_first {
            let active = f64::from(state.active[nth]);
            let each = classes[nth].rate.min(left / rising.max(1.0));
            let held = each < classes[nth].rate * FULL_RATE;
            (values[nth], values[count + nth], values[2 * count + nth]) =
                (active * each, active, active * f64::from(held));
            (left, rising) = (left - active * each, rising - active);
        }
        true
    };
    let network = network(&backhaul.tree);
    let (mut filling, mut claims) = (WaterFilling::new(&network), vec![Claim::default(); count]);
    let mut on_tree = |state: &State, values: &mut [f64]| {
        for ((claim, &active), class) in claims.iter_mut().zip(&state.active).zip(classes) {
            *claim = Claim { weight: active.into(), cap: BitRate(f64::from(active) * class.rate) };
        }
        filling.fill(&claims);
        for (nth, (claim, &rate)) in claims.iter().zip(&filling.rates).enumerate() {
            let held = f64::from(rate < claim.cap.0 * FULL_RATE);
            (values[nth], values[count + nth], values[2 * count + nth]) =
                (rate, claim.weight, claim.weight * held);
        }
        true
    };
    let (rule, events): (Rule, f64) = match backhaul.has_links() {
        true => (&mut on_tree, USUAL_EVENTS / TREE_COST),
        false => (&mut on_one_link, USUAL_EVENTS),
    };
    let rows = |run: &mut Run, measured: &Measured| write_rows(backhaul, run, measured);
    Simulated { classes: &simulated, width: 3 * count, tallied: &[], events }.run(run, rule, &rows)
}

/// A tree as links and routes.
fn network(tree: &Tree) -> Network {
    let link = |&capacity: &f64| Link { capacity: BitRate(capacity), ..Link::default() };
    let routes = tree.classes.iter().map(|class| tree.path(class.link).collect());
    Network::new(tree.capacities.iter().map(link).collect(), routes.collect())
}
