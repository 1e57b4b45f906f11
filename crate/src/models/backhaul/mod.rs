//! `backhaul`: the speed that subscribers get on a shared link, by Bonald's three source models.

mod about;
mod balanced;
mod charts;
mod finite;
mod grid;
mod infinite;
mod multi;
mod occupancy;
mod simulation;
#[cfg(test)]
mod tests;

pub(super) use about::INFO;

use super::common::{overload, size_law};
use super::{Model, Presentation, Run, Unsolved, View};
use crate::fields::{Fault, Record};
use crate::simulate::sizes::SizeLaw;
use crate::units::BitRate;

/// A congestion rate below this is lost in truncation, and is reported as zero.
const LEAST_CONGESTION: f64 = 1e-13;

/// A class of users, as the solvers see it.
#[derive(Clone, Copy, Debug)]
struct Users {
    /// `n_k`.
    count: f64,
    /// `r_k`, at most the capacity.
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

struct Plan {
    name: String,
    users: f64,
    access_rate: BitRate,
    traffic: BitRate,
}

struct Backhaul {
    capacity: BitRate,
    plans: Vec<Plan>,
    size_law: SizeLaw,
}

fn check(record: &Record, _: &mut Vec<Fault>) -> Box<dyn Model> {
    let plan = |row: &Record| Plan {
        name: row.name(),
        users: row.number("users"),
        access_rate: row.rate("access_rate"),
        traffic: row.rate("traffic"),
    };
    let plans = record.rows("classes").iter().map(plan).collect();
    Box::new(Backhaul { capacity: record.rate("capacity"), plans, size_law: size_law(record) })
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

impl Backhaul {
    fn traffic(&self) -> BitRate {
        self.plans.iter().map(|plan| plan.traffic * plan.users).sum()
    }

    fn classes(&self) -> Vec<Users> {
        let class = |plan: &Plan| {
            let rate = plan.access_rate.0.min(self.capacity.0);
            // An idle class is the limit of a nearly idle one.
            Users { count: plan.users, rate, traffic: plan.traffic.0.max(1e-18 * rate) }
        };
        self.plans.iter().map(class).collect()
    }
}

impl Model for Backhaul {
    fn load(&self) -> Option<f64> {
        Some(self.traffic() / self.capacity)
    }

    fn overloads(&self) -> Vec<Fault> {
        let line = |(nth, plan): (usize, &Plan)| {
            let line = format!("each access line of “{}”", plan.name);
            overload(&format!("/classes/{nth}/traffic"), &line, plan.traffic, plan.access_rate)
        };
        let lines = self
            .plans
            .iter()
            .enumerate()
            .filter(|(_, plan)| plan.traffic / plan.access_rate > 0.99);
        overload("/capacity", "the backhaul link", self.traffic(), self.capacity)
            .into_iter()
            .chain(lines.filter_map(line))
            .collect()
    }

    fn solve(&self, run: &mut Run) -> Result<(), Unsolved> {
        let (classes, capacity) = (self.classes(), self.capacity.0);
        let all_fit = classes.iter().map(|class| class.count * class.rate).sum::<f64>() <= capacity;
        let free =
            is_never_congested(&classes, capacity) || (all_fit && run.method != "infinite-source");
        let services = match run.method {
            "flow-simulation" => return simulation::solve(self, run),
            _ if free => vec![Service { share: 1.0, congestion: 0.0 }; classes.len()],
            "multi-source" => grid::solve(&classes, capacity, &multi::METHOD, run)?,
            "infinite-source" => grid::solve(&classes, capacity, &infinite::METHOD, run)?,
            _ => finite::solve(&classes, capacity)?,
        };
        for ((plan, class), service) in self.plans.iter().zip(&classes).zip(services) {
            let throughput = BitRate(class.rate * service.share.min(1.0));
            let congestion =
                if service.congestion < LEAST_CONGESTION { 0.0 } else { service.congestion };
            run.row(&plan.name, "throughput", throughput.0);
            run.row(&plan.name, "rate_share", throughput / plan.access_rate);
            run.row(&plan.name, "congestion", congestion.min(1.0));
        }
        Ok(())
    }

    fn present(&self, view: &View) -> Presentation {
        charts::present(self, view)
    }
}
