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
mod radios;
mod simulation;
#[cfg(test)]
mod tests;
mod tree;
mod turns;

pub(crate) use about::{
    ASSUMED_CAPACITY, CAPACITY, CLASSES, GROWTH, INFO, LINK, LINK_RATE, LINKS, PARENT, TRAFFIC,
    USERS, VIDEO_SHARE,
};

pub(crate) use provider::Provider;

use crate::fields::{Fault, Place};
use crate::framework::inputs::overload;
use crate::framework::{Code, Goal, Headline, Model, Pictures, Run, Standing, Unsolved, View};
use crate::lean::LEAN;
use crate::network::tree::{Judged, SpeedTest, Subscribers, TOP, Tree};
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
    has_tests: bool,
}

impl Backhaul {
    fn has_video(&self) -> bool {
        self.tree.classes.iter().any(|class| class.video > 0.0)
    }

    /// Whether the scenario asks for what only `per-subscriber` can tell.
    fn takes_turns(&self) -> bool {
        self.has_tests || self.has_video()
    }
    fn has_links(&self) -> bool {
        !self.provider.names.is_empty()
    }

    /// What a sentence starts with: “In year 3, ” and its first word, or that word with a capital.
    fn opening(&self, word: &str) -> String {
        match self.provider.factors(self.years) == [1.0; 2] {
            true => word[..1].to_ascii_uppercase() + &word[1..],
            false => format!("In year {}, {word}", format(self.years, Unit::Ratio)),
        }
    }

    /// On one link: all that is asked of it, with weak signals counted by their airtime.
    fn traffic(&self) -> BitRate {
        BitRate(self.tree.classes.iter().map(|it| it.airtime * it.traffic * it.count).sum())
    }

    /// On one link, their rates are of its airtime.
    fn classes(&self) -> Vec<Users> {
        let class = |class: &Subscribers| {
            let (most, cost) = if self.has_links() {
                (f64::INFINITY, 1.0)
            } else {
                (self.capacity.0, class.airtime)
            };
            let rate = (cost * class.rate).min(most);
            // An idle class is the limit of a nearly idle one.
            Users { count: class.count, rate, traffic: (cost * class.traffic).max(1e-18 * rate) }
        };
        self.tree.classes.iter().map(class).collect()
    }
}

impl Model for Backhaul {
    type Fields = Fields;
    type Method = BackhaulMethod;
    /// One link is. A tree is solved and told of by the full module.
    const LEAN: bool = true;

    fn check(fields: Fields, _: Bytes, faults: &mut Vec<Fault>) -> Self {
        let Fields { at, capacity, mut plans, links, growth, years, size_law, .. } = fields;
        let video = (fields.video_share, fields.video_rate);
        let mut today = links::tree(capacity, &links, &plans, video, faults);
        let top_is_unknown = fields.assumed_capacity == Some(capacity);
        if top_is_unknown {
            provider::free_the_top(&mut today);
        }
        let given = fields.speed_test.0.map(|it| (it.duration, it.pass_at, it.file_size));
        let (duration, pass_at, file_size) = given.unwrap_or(USUAL_TEST);
        let test = SpeedTest { duration: duration.0, pass_at, file_bits: 8.0 * file_size.0 };
        if given.is_some() || today.classes.iter().any(|class| class.video > 0.0) {
            today.judged = Judged::InTurn(test);
        }
        let ups: Vec<_> = [fields.upload_capacity]
            .into_iter()
            .chain(links.iter().map(|it| it.upload_capacity))
            .collect();
        let provider = Provider {
            upwards: links::upwards(&today, &ups, &plans, faults),
            today,
            growth,
            subscriber_growth: fields.subscriber_growth,
            kinds: [String::new()]
                .into_iter()
                .chain(links.iter().map(|it| it.kind.clone()))
                .collect(),
            names: links.into_iter().map(|link| link.name).collect(),
            is_asymmetric: ups.iter().map(Option::is_some).collect(),
            on_radios: (0..plans.len()).filter(|&nth| plans[nth].link_rate.is_some()).collect(),
            test,
            top_is_unknown,
        };
        let (capacity, tree) = (
            BitRate(provider.today.capacities[TOP]),
            provider.today.grown(provider.factors(years)),
        );
        for (plan, class) in plans.iter_mut().zip(&tree.classes) {
            (plan.traffic, plan.users) = (BitRate(class.traffic), class.count);
        }
        Self { at, capacity, plans, tree, years, provider, size_law, has_tests: given.is_some() }
    }

    fn subjects(&self) -> Vec<&str> {
        self.plans.iter().map(|plan| plan.name.as_str()).collect()
    }

    fn standing(&self, method: BackhaulMethod) -> Standing {
        match method {
            BackhaulMethod::PerSubscriber if self.takes_turns() => Standing::usual(0),
            BackhaulMethod::PerSubscriber => Standing::on_request(6),
            BackhaulMethod::MultiSource if self.has_video() => Standing::on_request(5),
            BackhaulMethod::MultiSource => Standing::usual(1),
            BackhaulMethod::FiniteSource | BackhaulMethod::InfiniteSource
                if self.has_links() || self.takes_turns() =>
            {
                Standing::on_request(7)
            }
            BackhaulMethod::FiniteSource => Standing::usual(2),
            BackhaulMethod::InfiniteSource => Standing::usual(3),
            BackhaulMethod::FlowSimulation => Standing::on_request(4),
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
        // Video takes what is left, so only the downloads must fit.
        let downloads = self.tree.downloads().classes;
        let line = |(plan, class): (&Plan, &Subscribers)| {
            let line = format!("each access line of “{}”", plan.name);
            overload(&plan.at.path_of(&TRAFFIC), &line, BitRate(class.traffic), plan.access_rate)
        };
        let lines = self
            .plans
            .iter()
            .zip(&downloads)
            .filter(|(_, class)| class.traffic / class.rate > 0.99);
        let traffic = BitRate(downloads.iter().map(|it| it.airtime * it.traffic * it.count).sum());
        overload(&self.at.path_of(&CAPACITY), "the backhaul link", traffic, self.capacity)
            .into_iter()
            .chain(lines.filter_map(line))
            .collect()
    }

    fn solve(&self, method: BackhaulMethod, run: &mut Run) -> Result<(), Unsolved> {
        match method {
            BackhaulMethod::PerSubscriber
                if !self.has_links() && self.provider.on_radios.is_empty() =>
            {
                return turns::solve(self, run);
            }
            BackhaulMethod::PerSubscriber => return run.in_full(|run| turns::solve(self, run)),
            BackhaulMethod::FlowSimulation => {
                return run.in_full(|run| simulation::solve(self, run));
            }
            _ if self.has_video() => run.in_full(|run| turns::video_as_downloads(self, run))?,
            _ => {}
        }
        match method {
            _ if !self.has_links() => {}
            BackhaulMethod::MultiSource => return run.in_full(|run| tree::solve(self, run)),
            _ => {
                return Err(Unsolved::OutOfRange(
                    "it is for one link, and multi-source solves a tree".into(),
                ));
            }
        }
        let (classes, capacity) = (self.classes(), self.capacity.0);
        let all_fit = classes.iter().map(|class| class.count * class.rate).sum::<f64>() <= capacity;
        let free = is_never_congested(&classes, capacity)
            || (all_fit && method != BackhaulMethod::InfiniteSource);
        let services = match method {
            _ if free => vec![Service { share: 1.0, congestion: 0.0 }; classes.len()],
            BackhaulMethod::InfiniteSource => {
                grid::solve(&classes, capacity, &infinite::METHOD, run)?
            }
            BackhaulMethod::FiniteSource => finite::solve(&classes, capacity)?,
            _ => grid::solve(&classes, capacity, &multi::METHOD, run)?,
        };
        for (nth, (plan, service)) in self.plans.iter().zip(services).enumerate() {
            let throughput = BitRate(
                classes[nth].rate / self.tree.classes[nth].airtime * service.share.clamp(0.0, 1.0),
            );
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
        if self.provider.on_radios.is_empty() {
            Ok(())
        } else {
            run.in_full(|run| {
                radios::write(self, run);
                Ok(())
            })
        }
    }

    fn other_rule(&self, view: &View, _: BackhaulMethod) -> Option<&'static str> {
        let max_min = view.solution.warnings.iter().any(|warning| Code::MaxMinSharing.is(warning));
        (max_min && !view.leads(BackhaulMethod::PerSubscriber)).then_some(
            "the simulation shares by max-min fairness, and the model by balanced fairness",
        )
    }

    /// In a tree no one capacity mends every plan, so it asks for the load that they can bear.
    fn goal(&self) -> Goal {
        let input = if self.has_links() { "load".into() } else { self.at.path_of(&CAPACITY) };
        let (metric, bound) =
            if self.has_tests { (&TESTS_PASSING.metric, 0.8) } else { (&RATE_SHARE.metric, 0.9) };
        Goal { input, harms: false, metric, subject: None, bound }
    }

    fn headline(&self, view: &View) -> Headline {
        let mut headline = match self.has_links() && !LEAN {
            true => branches::headline(self, view),
            false => charts::headline(self, view),
        };
        turns::add_to_headline(self, view, &mut headline);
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
