//! The upgrade plan: what to upgrade, to what and in which year, to keep a promise as traffic grows.
//!
//! `search` finds the sizes that last to the horizon and then the year of each, and `headroom` the
//! subscribers that each link can still take.

mod headroom;
mod search;
mod sizes;

use super::task::{Finding, Listener};
use crate::fields::Fault;
use crate::framework::Code;
use crate::math::order::order;
use crate::models::backhaul::{Backhaul, Provider};
use crate::network::tree::{Service, Subscribers, TOP};
use crate::report::{LinkPlan, Study, Upgrade, UpgradePlan, Warning};
use crate::scenario::Problem;
use crate::scenario::studies::UpgradeFields;
use crate::units::{Reading, Unit, format};
use search::Search;
use sizes::Sizes;

/// The share of the work that finding the upgrades takes. The rest goes to the headroom.
const SEARCH_SHARE: f64 = 0.5;

pub(super) struct Upgrades {
    promise: f64,
    horizon: u32,
    sizes: Sizes,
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
        if problem.as_model::<Backhaul>().is_none() {
            return Err(Fault::new(study.at.path(), "Only backhaul has an upgrade plan"));
        }
        let sizes = Sizes::read(&study.sizes, &study.at)?;
        Ok(Self { promise: study.promise, horizon: study.horizon as u32, sizes })
    }

    /// Finds the plan. The upgrades are told of before the headroom is sought.
    pub(super) fn run(&self, problem: &Problem, listener: Listener) -> Option<Finding> {
        let provider = &problem.as_model::<Backhaul>()?.provider;
        let found = Search::new(self, provider, &mut |share| {
            listener(SEARCH_SHARE * share, &|| Finding::Nothing)
        })
        .run();
        let mut warnings = self.warnings(provider, &found);
        let so_far = || Finding::Upgrades(self.plan(provider, &found.upgrades, None), Vec::new());
        let room = headroom::find(&provider.planned(), self.promise, &mut |share| {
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
        Some(Finding::Upgrades(
            self.plan(provider, &found.upgrades, Some(&room.subscribers)),
            warnings,
        ))
    }

    fn plan(
        &self,
        provider: &Provider,
        upgrades: &[Option<Upgrade>],
        room: Option<&[f64]>,
    ) -> UpgradePlan {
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
        };
        let due: Vec<(usize, &Upgrade)> =
            links.iter().filter_map(|&link| Some((link, upgrades[link].as_ref()?))).collect();
        let change = |&(link, upgrade): &(usize, &Upgrade)| {
            (provider.capacity_path(link), Reading::of(upgrade.size, Unit::Rate).stored)
        };
        UpgradePlan {
            sentence: self.sentence(provider, &due),
            promise: self.promise,
            horizon: self.horizon,
            sizes: self.sizes.listed().into(),
            links: links.iter().map(row).collect(),
            changes: due.iter().map(change).collect(),
        }
    }

    fn sentence(&self, provider: &Provider, due: &[(usize, &Upgrade)]) -> String {
        let share = format(self.promise, Unit::Probability);
        let until = if self.horizon == 0 {
            "today".into()
        } else {
            format!("through year {}", self.horizon)
        };
        let Some(&(link, first)) = due.first() else {
            return format!(
                "No link needs an upgrade for every plan to get {share} of its rate {until}."
            );
        };
        let when = if first.year == 0 { "now".into() } else { format!("in year {}", first.year) };
        let step = format!("{} to {} {when}", provider.noun(link), first.text);
        let goal = format!("For every plan to get {share} of its rate {until}, upgrade");
        match due.len() {
            1 => format!("{goal} {step}."),
            count => format!("{goal} {}, starting with {step}.", counted(count, "link", "links")),
        }
    }

    fn warnings(&self, provider: &Provider, found: &search::Found) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let last = provider.today.grown(provider.factor(self.horizon.into()).max(1.0));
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
