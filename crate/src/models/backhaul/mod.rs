//! `backhaul`: the speed that subscribers get on a shared link, by Bonald's three source models,
//! or on a tree of links.

mod about;
mod balanced;
mod branches;
mod charts;
mod finite;
mod grid;
mod infinite;
mod links;
mod multi;
mod occupancy;
mod simulation;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use about::{
    ASSUMED_CAPACITY, CAPACITY, CLASSES, GROWTH, INFO, LINK, LINKS, PARENT, TRAFFIC, USERS,
};

use crate::fields::{Fault, Place};
use crate::lean::LEAN;
use crate::model::inputs::overload;
use crate::model::{
    Code, Goal, Headline, Model, Pictures, Provider, Run, Standing, Unsolved, View,
};
use crate::network::tree::Tree;
use crate::report::Branch;
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, Unit, format};
use about::*;

/// A congestion rate below this is lost in truncation, and is reported as zero.
const LEAST_CONGESTION: f64 = 1e-13;

/// A class of users, as the solvers see it.
#[derive(Clone, Copy, Debug)]
struct Users {
    /// `n_k`.
    count: f64,
    /// `r_k`, which on one link is at most the capacity.
    rate: f64,
    /// `a_k`, of one user, above zero and below the rate.
    traffic: f64,
}

impl Users {
    /// `ϱ_k`, the load of one access line.
    fn line_load(&self) -> f64 {
        self.traffic / self.rate
    }
}

/// What an active user of one class sees.
#[derive(Clone, Copy, Debug)]
struct Service {
    /// `γ_k`, the mean throughput over the class's rate.
    share: f64,
    /// `η_k`, the chance of getting less than that rate.
    congestion: f64,
}

/// Whether the link is so seldom short of capacity that no source model would notice.
///
/// Bernstein's inequality bounds the chance that the other users leave no room for one more.
fn is_never_congested(classes: &[Users], capacity: f64) -> bool {
    let fastest = classes.iter().fold(0.0, |most: f64, class| most.max(class.rate));
    let variance: f64 = classes.iter().map(|class| class.count * class.traffic * class.rate).sum();
    let room = capacity - fastest - total_traffic(classes);
    room > 0.0 && room * room / (2.0 * variance + 2.0 * fastest * room / 3.0) > 50.0
}

/// `A`.
fn total_traffic(classes: &[Users]) -> f64 {
    classes.iter().map(|class| class.count * class.traffic).sum()
}

/// A provider in the year that the scenario looks at.
struct Backhaul {
    at: Place,
    capacity: BitRate,
    /// With that year's traffic.
    plans: Vec<Plan>,
    tree: Tree,
    years: f64,
    provider: Provider,
    size_law: SizeLaw,
}

impl Backhaul {
    fn has_links(&self) -> bool {
        !self.provider.names.is_empty()
    }

    fn traffic(&self) -> BitRate {
        self.plans.iter().map(|plan| plan.traffic * plan.users).sum()
    }

    fn classes(&self) -> Vec<Users> {
        let class = |plan: &Plan| {
            let most = if self.has_links() { BitRate::UNLIMITED } else { self.capacity };
            let rate = plan.access_rate.min(most).0;
            // An idle class is the limit of a nearly idle one.
            Users { count: plan.users, rate, traffic: plan.traffic.0.max(1e-18 * rate) }
        };
        self.plans.iter().map(class).collect()
    }
}

impl Model for Backhaul {
    type Fields = Fields;
    type Method = Way;
    /// One link is. A tree is solved and told of by the full module.
    const LEAN: bool = true;

    fn check(fields: Fields, _: Bytes, faults: &mut Vec<Fault>) -> Self {
        let Fields { at, capacity, mut plans, links, growth, years, size_law, .. } = fields;
        let today = links::tree(capacity, &links, &plans, faults);
        let provider =
            Provider { today, growth, names: links.into_iter().map(|link| link.name).collect() };
        let factor = provider.factor(years);
        plans.iter_mut().for_each(|plan| plan.traffic = plan.traffic * factor);
        Self { at, capacity, plans, tree: provider.today.grown(factor), years, provider, size_law }
    }

    fn subjects(&self) -> Vec<&str> {
        self.plans.iter().map(|plan| plan.name.as_str()).collect()
    }

    fn standing(&self, method: Way) -> Standing {
        match method {
            Way::MultiSource => Standing::usual(0),
            Way::FiniteSource | Way::InfiniteSource if self.has_links() => Standing::on_request(4),
            Way::FiniteSource => Standing::usual(1),
            Way::InfiniteSource => Standing::usual(2),
            Way::FlowSimulation => Standing::on_request(3),
        }
    }

    fn load(&self) -> Option<f64> {
        let loads = self.tree.demands().into_iter().zip(&self.tree.capacities).map(|(a, c)| a / c);
        Some(if self.has_links() {
            loads.fold(0.0, f64::max)
        } else {
            self.traffic() / self.capacity
        })
    }

    /// A tree has none: its overloaded branches are a part of its answer.
    fn overloads(&self) -> Vec<Fault> {
        if self.has_links() {
            return Vec::new();
        }
        let line = |plan: &Plan| {
            let line = format!("each access line of “{}”", plan.name);
            overload(&plan.at.path_of(&TRAFFIC), &line, plan.traffic, plan.access_rate)
        };
        let lines = self.plans.iter().filter(|plan| plan.traffic / plan.access_rate > 0.99);
        overload(&self.at.path_of(&CAPACITY), "the backhaul link", self.traffic(), self.capacity)
            .into_iter()
            .chain(lines.filter_map(line))
            .collect()
    }

    fn solve(&self, method: Way, run: &mut Run) -> Result<(), Unsolved> {
        if self.has_links() {
            return match method {
                Way::MultiSource => run.simulated(|run| tree::solve(self, run)),
                Way::FlowSimulation => run.simulated(|run| simulation::solve(self, run)),
                Way::FiniteSource | Way::InfiniteSource => Err(Unsolved::OutOfRange(
                    "it is for one link, and multi-source solves a tree".into(),
                )),
            };
        }
        let (classes, capacity) = (self.classes(), self.capacity.0);
        let all_fit = classes.iter().map(|class| class.count * class.rate).sum::<f64>() <= capacity;
        let free =
            is_never_congested(&classes, capacity) || (all_fit && method != Way::InfiniteSource);
        let services = match method {
            Way::FlowSimulation => return run.simulated(|run| simulation::solve(self, run)),
            Way::MultiSource | Way::FiniteSource | Way::InfiniteSource if free => {
                vec![Service { share: 1.0, congestion: 0.0 }; classes.len()]
            }
            Way::MultiSource => grid::solve(&classes, capacity, &multi::METHOD, run)?,
            Way::InfiniteSource => grid::solve(&classes, capacity, &infinite::METHOD, run)?,
            Way::FiniteSource => finite::solve(&classes, capacity)?,
        };
        for ((plan, class), service) in self.plans.iter().zip(&classes).zip(services) {
            let throughput = BitRate(class.rate * service.share.min(1.0));
            let congestion =
                if service.congestion < LEAST_CONGESTION { 0.0 } else { service.congestion };
            run.row(&plan.name, THROUGHPUT, throughput);
            run.row(&plan.name, RATE_SHARE, throughput / plan.access_rate);
            run.row(&plan.name, CONGESTION, congestion.min(1.0));
        }
        Ok(())
    }

    fn other_rule(&self, view: &View, _: Way) -> Option<&'static str> {
        let max_min = view.solution.warnings.iter().any(|warning| Code::MaxMinSharing.is(warning));
        max_min.then_some(
            "the simulation shares by max-min fairness, and the model by balanced fairness",
        )
    }

    fn provider(&self) -> Option<&Provider> {
        Some(&self.provider)
    }

    fn branches(&self, view: &View) -> Option<Vec<Branch>> {
        (self.has_links() && !LEAN).then(|| branches::all(self, view))
    }

    /// In a tree no one capacity mends every plan, so it asks for the load that they can bear.
    fn goal(&self) -> Goal {
        let input = if self.has_links() { "load".into() } else { self.at.path_of(&CAPACITY) };
        Goal { input, harms: false, metric: RATE_SHARE, subject: None, bound: 0.9 }
    }

    fn headline(&self, view: &View) -> Headline {
        let mut headline = match self.has_links() && !LEAN {
            true => branches::headline(self, view),
            false => charts::headline(self, view),
        };
        if self.provider.factor(self.years) != 1.0
            && headline.sentence.starts_with(char::is_alphabetic)
        {
            headline.sentence[..1].make_ascii_lowercase();
            headline
                .sentence
                .insert_str(0, &format!("In year {}, ", format(self.years, Unit::Ratio)));
        }
        headline
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
