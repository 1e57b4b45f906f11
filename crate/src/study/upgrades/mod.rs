//! The upgrade plan: what to upgrade, to what and in which year, to keep a promise as traffic grows.
//!
//! `search` finds the sizes that last to the horizon and then the year of each, and `headroom` the
//! subscribers that each link can still take.

mod budget;
mod headroom;
mod search;
mod sizes;

use super::task::{Finding, Listener};
use crate::fields::Fault;
use crate::framework::{Code, Model};
use crate::math::order::order;
use crate::models::backhaul::{Backhaul, Provider};
use crate::network::tree::{Judged, Service, SpeedTest, Subscribers, TOP, Tree};
use crate::report::{LinkPlan, Spending, Study, Upgrade, UpgradePlan, Warning};
use crate::scenario::Problem;
use crate::scenario::studies::{BUDGET, UpgradeFields};
use crate::units::{Reading, Unit, format};
use search::{Found, Search};
use sizes::Catalogue;

/// The share of the work that finding the upgrades takes. The rest goes to the headroom.
const SEARCH_SHARE: f64 = 0.5;

pub(super) struct Upgrades {
    promise: f64,
    /// The share of speed tests that must reach the promise, if it is not of the mean speed.
    tests: Option<f64>,
    horizon: u32,
    sizes: Catalogue,
    budget: Option<f64>,
    /// The low and the high growth, if either is asked for.
    growths: Option<[f64; 2]>,
}

/// Whether a class gets less than the promise through the fault of links.
fn misses(promise: f64, class: &Subscribers, service: &Service) -> bool {
    (service.share < promise || service.is_stalled()) && !class.overload_their_lines()
}

fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{} {}", format(count as f64, Unit::Count), if count == 1 { one } else { several })
}

impl Upgrades {
    pub(super) fn asked(problem: &Problem, study: UpgradeFields) -> Result<Self, Fault> {
        let Some(Backhaul { provider, .. }) = problem.as_model::<Backhaul>() else {
            return Err(Fault::new(study.at.path(), "Only backhaul has an upgrade plan"));
        };
        let UpgradeFields { promise, tests, budget, low_growth, high_growth, .. } = study;
        let horizon = study.horizon as u32;
        let sizes =
            Catalogue::read(&study.sizes, &study.at, &provider.kinds, budget::months(0, horizon))?;
        if budget.is_some() && !sizes.is_priced {
            return Err(study.at.fault(&BUDGET, "A budget needs sizes with prices"));
        }
        let growths = low_growth
            .or(high_growth)
            .map(|_| [low_growth, high_growth].map(|it| it.unwrap_or(provider.growth)));
        Ok(Self { promise, tests, horizon, sizes, budget, growths })
    }

    /// The least share that a class's service may have, as the planned tree is judged.
    fn bound(&self) -> f64 {
        self.tests.unwrap_or(self.promise)
    }

    fn planned(&self, provider: &Provider) -> Tree {
        let mut tree = provider.planned();
        if self.tests.is_some() {
            tree.judged = Judged::ByTests(SpeedTest { pass_at: self.promise, ..provider.test });
        }
        tree
    }

    /// Finds the plan. The upgrades are told of before the headroom is sought.
    pub(super) fn run(&self, problem: &Problem, listener: Listener) -> Option<Finding> {
        let backhaul = problem.as_model::<Backhaul>()?;
        let provider = &backhaul.provider;
        let growths: Vec<f64> =
            [provider.growth].into_iter().chain(self.growths.into_iter().flatten()).collect();
        let search = |(nth, &growth): (usize, &f64)| {
            let mut progress = |share| {
                listener(SEARCH_SHARE * (nth as f64 + share) / growths.len() as f64, &|| {
                    Finding::Nothing
                })
            };
            Search::new(self, &Provider { growth, ..provider.clone() }, &mut progress).run()
        };
        let found: Vec<Found> = growths.iter().enumerate().map(search).collect();
        let mut warnings = self.warnings(provider, &found[0]);
        let so_far = || Finding::Upgrades(self.plan(backhaul, &found, None), Vec::new());
        let room = headroom::find(&self.planned(provider), self.bound(), &mut |share| {
            listener(SEARCH_SHARE + (1.0 - SEARCH_SHARE) * share, &so_far);
        });
        if room.estimated {
            warnings.push(Code::Rounded.warning(
                "",
                "In a tree of this size the headroom is an estimate: each link's is found within its \
                 own branch, and then held to what the link above it can take.",
            ));
        }
        warnings.iter_mut().for_each(|warning| warning.study = Some(Study::Upgrades));
        Some(Finding::Upgrades(self.plan(backhaul, &found, Some(&room.subscribers)), warnings))
    }

    /// `found` has the plan for the expected growth, and then any for the low and the high one.
    fn plan(&self, backhaul: &Backhaul, found: &[Found], room: Option<&[f64]>) -> UpgradePlan {
        let (provider, upgrades) = (&backhaul.provider, &found[0].upgrades);
        let tree = &provider.today;
        let (subscribers, sold) = (tree.subscribers(), tree.contentions());
        let urgency = |link: usize| match &upgrades[link] {
            Some(upgrade) => {
                u128::from(upgrade.year) << 64 | u128::from(u64::MAX - upgrade.affected as u64)
            }
            None => 1 << 127 | room.map_or(0, |room| room[link] as u128),
        };
        let mut links = order(upgrades.len(), &urgency);
        links.retain(|&link| link != TOP || !provider.top_is_unknown);
        let row = |&link: &usize| LinkPlan {
            link: provider.name(link).into(),
            capacity: tree.capacities[link],
            subscribers: subscribers[link],
            contention: sold[link],
            upgrade: upgrades[link].clone(),
            headroom: room.map(|room| room[link]),
            outlooks: self.growths.map(|_| [1, 2].map(|nth| found[nth].upgrades[link].clone())),
        };
        let due: Vec<(usize, &Upgrade)> =
            links.iter().filter_map(|&link| Some((link, upgrades[link].as_ref()?))).collect();
        let changes = |wanted: fn(&Upgrade) -> bool| {
            let sizes: Vec<_> =
                due.iter().filter(|it| wanted(it.1)).map(|it| (it.0, it.1.size)).collect();
            let stored = |(path, rate)| (path, Reading::of(rate, Unit::Rate).stored);
            provider.changes(&sizes).into_iter().map(stored).collect()
        };
        let spending = self.sizes.is_priced.then(|| {
            let (years, names) = (self.by_year(upgrades), backhaul.subjects());
            let left_short = found[0]
                .left_short
                .iter()
                .map(|&(nth, users)| (names[nth].into(), users))
                .collect();
            Spending {
                total: years.iter().sum(),
                years,
                left_short,
                funded_changes: changes(Upgrade::is_funded),
            }
        });
        let mut sentence = self.sentence(provider, &due);
        sentence += &spending.as_ref().map(|it| self.money(it, &due)).unwrap_or_default();
        if self.growths.is_some() {
            let count = |all: &[Found]| {
                (0..upgrades.len())
                    .filter(|&link| all.iter().all(|it| it.upgrades[link].is_some()))
                    .count()
            };
            let [low, high, all] = [&found[1..2], &found[2..], found].map(count);
            sentence += &format!(
                " Low growth needs {}, and high growth {high}; all three cases need {all}.",
                counted(low, "upgrade", "upgrades")
            );
        }
        UpgradePlan {
            sentence,
            promise: self.promise,
            horizon: self.horizon,
            sizes: self.sizes.general().listed().into(),
            links: links.iter().map(row).collect(),
            changes: changes(|_| true),
            tests: self.tests,
            spending,
            growths: self.growths.map(|[low, high]| [low, provider.growth, high]),
        }
    }

    fn money(&self, spending: &Spending, due: &[(usize, &Upgrade)]) -> String {
        let whole = |value: f64| format(value.round(), Unit::Count);
        let funded = due.iter().filter(|it| it.1.is_funded()).count();
        match self.budget {
            _ if due.is_empty() => String::new(),
            Some(budget) if funded < due.len() => format!(
                " That costs {} in all. The budget of {} covers {funded} of the upgrades, and leaves {} subscribers short.",
                whole(spending.total),
                whole(budget),
                whole(spending.left_short.iter().fold(0.0, |sum, it| sum + it.1))
            ),
            Some(_) => {
                format!(" That costs {} in all, which is within the budget.", whole(spending.total))
            }
            None => format!(" That costs {} in all.", whole(spending.total)),
        }
    }

    fn sentence(&self, provider: &Provider, due: &[(usize, &Upgrade)]) -> String {
        let share = format(self.promise, Unit::Probability);
        let aim = match self.tests {
            Some(tests) => format!(
                "{} of every plan's speed tests to reach {share} of its rate",
                format(tests, Unit::Probability)
            ),
            None => format!("every plan to get {share} of its rate"),
        };
        let until = if self.horizon == 0 {
            "today".into()
        } else {
            format!("through year {}", self.horizon)
        };
        let Some(&(link, first)) = due.first() else {
            return format!("No link needs an upgrade for {aim} {until}.");
        };
        let when = if first.year == 0 { "now".into() } else { format!("in year {}", first.year) };
        let step = format!("{} to {} {when}", provider.noun(link), first.text);
        let goal = format!("For {aim} {until}, upgrade");
        match due.len() {
            1 => format!("{goal} {step}."),
            count => format!("{goal} {}, starting with {step}.", counted(count, "link", "links")),
        }
    }

    fn warnings(&self, provider: &Provider, found: &Found) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for kind in self.sizes.unused() {
            warnings.push(Code::Ignored.warning(
                "",
                format!("No link is of the kind “{kind}”, so its sizes are not used."),
            ));
        }
        let unpriced = found
            .upgrades
            .iter()
            .flatten()
            .filter(|it| self.sizes.is_priced && it.price.is_none())
            .count();
        if unpriced > 0 {
            let message = format!(
                "The cost leaves out {}, whose kind has no prices. Add sizes with no kind.",
                counted(unpriced, "upgrade", "upgrades")
            );
            warnings.push(Code::Ignored.warning("", message));
        }
        let last =
            provider.today.grown(provider.factors(self.horizon.into()).map(|it| it.max(1.0)));
        let stuck = last.classes.iter().filter(|class| class.overload_their_lines()).count();
        if stuck > 0 {
            let message = format!(
                "By year {}, the users of {} ask more than their own access rate. No upgrade of a \
                 link mends that, so the promise leaves them out.",
                self.horizon,
                counted(stuck, "plan", "plans")
            );
            warnings.push(Code::Overloaded.warning("", message));
        }
        if !found.keeps_promise {
            let message = "Some links would have to be past the limit of a capacity, so this plan falls short.";
            warnings.push(Code::OutOfRange.warning("", message));
        }
        let bundled = found.upgrades.iter().flatten().filter(|upgrade| upgrade.links > 1.0).count();
        if bundled > 0 {
            let message = format!(
                "No listed size is enough for {}. The plan bundles several of the largest, and takes \
                 them to act as one link.",
                counted(bundled, "link", "links")
            );
            warnings.push(Code::OutOfRange.warning("", message));
        }
        warnings
    }
}
