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
mod provider;
mod simulation;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use about::{
    ASSUMED_CAPACITY, CAPACITY, CLASSES, GROWTH, INFO, LINK, LINKS, PARENT, TRAFFIC, USERS,
};

pub(crate) use provider::Provider;

use crate::fields::{Fault, Place};
use crate::framework::inputs::overload;
use crate::framework::{Code, Goal, Headline, Model, Pictures, Run, Standing, Unsolved, View};
use crate::lean::LEAN;
use crate::network::tree::{TOP, Tree};
use crate::report::SYSTEM;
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
pub(crate) struct Backhaul {
    at: Place,
    capacity: BitRate,
    /// With that year's traffic.
    plans: Vec<Plan>,
    tree: Tree,
    years: f64,
    pub provider: Provider,
    size_law: SizeLaw,
}

impl Backhaul {
    fn has_links(&self) -> bool {
        !self.provider.names.is_empty()
    }

    /// What a sentence starts with: “In year 3, ” and its first word, or that word with a capital.
    fn opening(&self, word: &str) -> String {
        match self.provider.factor(self.years) == 1.0 {
            true => word[..1].to_ascii_uppercase() + &word[1..],
            false => format!("In year {}, {word}", format(self.years, Unit::Ratio)),
        }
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
    type Method = BackhaulMethod;
    /// One link is. A tree is solved and told of by the full module.
    const LEAN: bool = true;

    fn check(fields: Fields, _: Bytes, faults: &mut Vec<Fault>) -> Self {
        let Fields { at, capacity, mut plans, links, growth, years, size_law, .. } = fields;
        let today = links::tree(capacity, &links, &plans, faults);
        let names = links.into_iter().map(|link| link.name).collect();
        let provider =
            Provider::new(today, growth, names, fields.assumed_capacity == Some(capacity));
        let capacity = BitRate(provider.today.capacities[TOP]);
        let factor = provider.factor(years);
        plans.iter_mut().for_each(|plan| plan.traffic = plan.traffic * factor);
        Self { at, capacity, plans, tree: provider.today.grown(factor), years, provider, size_law }
    }

    fn subjects(&self) -> Vec<&str> {
        self.plans.iter().map(|plan| plan.name.as_str()).collect()
    }

    fn standing(&self, method: BackhaulMethod) -> Standing {
        match method {
            BackhaulMethod::MultiSource => Standing::usual(0),
            BackhaulMethod::FiniteSource | BackhaulMethod::InfiniteSource if self.has_links() => {
                Standing::on_request(4)
            }
            BackhaulMethod::FiniteSource => Standing::usual(1),
            BackhaulMethod::InfiniteSource => Standing::usual(2),
            BackhaulMethod::FlowSimulation => Standing::on_request(3),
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

    fn solve(&self, method: BackhaulMethod, run: &mut Run) -> Result<(), Unsolved> {
        if self.has_links() {
            return match method {
                BackhaulMethod::MultiSource => run.in_full(|run| tree::solve(self, run)),
                BackhaulMethod::FlowSimulation => run.in_full(|run| simulation::solve(self, run)),
                BackhaulMethod::FiniteSource | BackhaulMethod::InfiniteSource => {
                    Err(Unsolved::OutOfRange(
                        "it is for one link, and multi-source solves a tree".into(),
                    ))
                }
            };
        }
        let (classes, capacity) = (self.classes(), self.capacity.0);
        let all_fit = classes.iter().map(|class| class.count * class.rate).sum::<f64>() <= capacity;
        let free = is_never_congested(&classes, capacity)
            || (all_fit && method != BackhaulMethod::InfiniteSource);
        let services = match method {
            BackhaulMethod::FlowSimulation => {
                return run.in_full(|run| simulation::solve(self, run));
            }
            BackhaulMethod::MultiSource
            | BackhaulMethod::FiniteSource
            | BackhaulMethod::InfiniteSource
                if free =>
            {
                vec![Service { share: 1.0, congestion: 0.0 }; classes.len()]
            }
            BackhaulMethod::MultiSource => grid::solve(&classes, capacity, &multi::METHOD, run)?,
            BackhaulMethod::InfiniteSource => {
                grid::solve(&classes, capacity, &infinite::METHOD, run)?
            }
            BackhaulMethod::FiniteSource => finite::solve(&classes, capacity)?,
        };
        for ((plan, class), service) in self.plans.iter().zip(&classes).zip(services) {
            let throughput = BitRate(class.rate * service.share.clamp(0.0, 1.0));
            let congestion =
                if service.congestion < LEAST_CONGESTION { 0.0 } else { service.congestion };
            run.row(&plan.name, THROUGHPUT, throughput);
            run.row(&plan.name, RATE_SHARE, throughput / plan.access_rate);
            run.row(&plan.name, CONGESTION, congestion.clamp(0.0, 1.0));
        }
        // The plain report of one link has only its plans' rows, as programs expect.
        if (run.pictured && run.leads) || !run.detail {
            run.row(SYSTEM, CONTENTION, self.tree.contentions()[TOP]);
        }
        Ok(())
    }

    fn other_rule(&self, view: &View, _: BackhaulMethod) -> Option<&'static str> {
        let max_min = view.solution.warnings.iter().any(|warning| Code::MaxMinSharing.is(warning));
        max_min.then_some(
            "the simulation shares by max-min fairness, and the model by balanced fairness",
        )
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
        if self.provider.top_is_unknown {
            headline.sentence +=
                " The uplink is taken to limit nothing, until its capacity is typed.";
        }
        headline
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
