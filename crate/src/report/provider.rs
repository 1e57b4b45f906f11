//! A provider's tree of links as it is shown, and the plan for upgrading it.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// One link of a tree. The top link comes first, and then the scenario's in their order.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Branch {
    /// Its name.
    pub name: String,
    /// The subject of its rows.
    pub subject: String,
    /// The place of the link above it.
    pub parent: Option<usize>,
    /// A JSON pointer to its capacity.
    pub path: String,
    /// In bit/s.
    pub capacity: f64,
    /// The traffic that reaches it, over its capacity.
    pub load: f64,
    /// If it is overloaded, the capacity that it must pass to carry all the traffic below it.
    pub needs: Option<f64>,
    /// Whether it is overloaded, or is below a link that is.
    pub stalled: bool,
    /// The subscribers below it.
    pub subscribers: f64,
    /// The sum of their access rates, over its capacity.
    pub contention: f64,
    /// The least share of its rate that any of them gets.
    pub least_share: Option<f64>,
    /// The names of the classes that hang on it directly.
    pub classes: Vec<String>,
}

/// What to upgrade, to what, and in which year, so that every plan keeps a share of its rate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UpgradePlan {
    /// The plan in words.
    pub sentence: String,
    /// The share of its rate that every plan is promised.
    pub promise: f64,
    /// The last year, counted from today.
    pub horizon: u32,
    /// The sizes that links come in, in bit/s.
    pub sizes: Vec<f64>,
    /// Every link, the most urgent first.
    pub links: Vec<LinkPlan>,
    /// What to write in the scenario to make every upgrade: JSON pointers and values.
    #[cfg_attr(test, ts(type = "[string, string | number][]"))]
    pub changes: Vec<(String, Value)>,
    /// If the promise is of speed tests, the share of them that must reach it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub tests: Option<f64>,
    /// The money, if the sizes have prices.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub spending: Option<Spending>,
    /// The low, the expected and the high growth, if they were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub growths: Option<[f64; 3]>,
}

/// What a plan costs, in the currency of its prices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Spending {
    /// In each year from today to the horizon.
    pub years: Vec<f64>,
    /// Their sum.
    pub total: f64,
    /// The classes that miss the promise at the horizon if only the funded upgrades are made, each with its users.
    pub left_short: Vec<(String, f64)>,
    /// What to write in the scenario to make only the funded upgrades.
    #[cfg_attr(test, ts(type = "[string, string | number][]"))]
    pub funded_changes: Vec<(String, Value)>,
}

/// What one upgrade costs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Price {
    /// When it is made.
    pub once: f64,
    /// Each month from then on, beyond what today's size costs.
    pub monthly: f64,
    /// Both, to the end of the horizon's year.
    pub total: f64,
    /// Whether the budget covers it. Without a budget, it does.
    pub funded: bool,
}

/// One link's part in an [`UpgradePlan`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LinkPlan {
    /// Its name.
    pub link: String,
    /// Its capacity today, in bit/s.
    pub capacity: f64,
    /// The subscribers below it.
    pub subscribers: f64,
    /// The sum of their access rates, over that capacity.
    pub contention: f64,
    /// Its upgrade, unless it lasts to the horizon.
    pub upgrade: Option<Upgrade>,
    /// How many more subscribers, like those below it, it can take today. None until it is found.
    pub headroom: Option<f64>,
    /// Its upgrades under the low and the high growth, if those were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub outlooks: Option<[Option<Upgrade>; 2]>,
}

/// When a link breaks the promise, and what mends it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Upgrade {
    /// Counted from today, which is 0.
    pub year: u32,
    /// The subscribers below it who then get less than the promise.
    pub affected: f64,
    /// The least size that lasts to the horizon, in bit/s.
    pub size: f64,
    /// How many links of the largest size make that up. It is 1 for a size of the list.
    pub links: f64,
    /// The size as it prints, such as `2 × 10 Gbit/s`.
    pub text: String,
    /// Whether only uploads call for it, if they are planned.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub for_uploads: Option<bool>,
    /// What it costs, if its size has a price.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub price: Option<Price>,
}
