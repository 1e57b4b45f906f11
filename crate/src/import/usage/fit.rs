//! Sets the subscribers below a link to the busy hour that its graph shows.

use serde::Serialize;
use serde_json::Value;

use crate::fields::{Fault, Refusal};
use crate::models::backhaul::{Backhaul, CLASSES, GROWTH, TRAFFIC};
use crate::network::tree::TOP;
use crate::scenario::{Problem, Scenario};
use crate::units::{BitRate, Reading, Unit, format, round_to_digits};

/// What makes a scenario agree with a traffic graph.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FittedUsage {
    /// JSON pointers, and the values to write there.
    #[cfg_attr(test, ts(type = "[string, string | number][]"))]
    pub changes: Vec<(String, Value)>,
    /// The changes in words.
    pub sentence: String,
}

/// Scales the traffic below `link`, or the top link if that is empty, to add up to `busy_hour` in
/// bit/s. `growth` is the graph's, of which the scenario's subscriber growth explains a part.
pub fn fit_usage(
    scenario: &Scenario,
    link: &str,
    busy_hour: f64,
    growth: Option<f64>,
) -> Result<FittedUsage, Refusal> {
    let problem = Problem::check(scenario.json())?;
    let refuse = |message: &str| Fault::new("/link", message);
    let provider = &problem
        .as_model::<Backhaul>()
        .ok_or_else(|| refuse("A traffic graph sets the subscribers of a backhaul scenario"))?
        .provider;
    let named = || provider.names.iter().position(|name| name == link).map(|row| row + 1);
    let link = if link.is_empty() {
        TOP
    } else {
        named().ok_or_else(|| refuse("No link has that name"))?
    };
    let tree = &provider.today;
    let below: Vec<_> = tree
        .classes
        .iter()
        .enumerate()
        .filter(|(_, class)| tree.path(class.link).any(|it| it == link))
        .collect();
    let (users, before) = below
        .iter()
        .fold((0.0, 0.0), |sum, (_, it)| (sum.0 + it.count, sum.1 + it.count * it.traffic));
    if below.is_empty() || !(0.0..f64::INFINITY).contains(&busy_hour) {
        return Err(refuse("That link has no subscribers, or the busy hour is not a rate").into());
    }
    let stored = |value, unit| Reading::of(round_to_digits(value, 4), unit).stored;
    let each =
        |traffic: f64| if before > 0.0 { traffic * busy_hour / before } else { busy_hour / users };
    let mut changes: Vec<_> = below
        .iter()
        .map(|(nth, it)| {
            (
                format!("/{}/{nth}/{}", CLASSES.key, TRAFFIC.key),
                stored(each(it.traffic), Unit::Rate),
            )
        })
        .collect();
    let mut sentence = format!(
        "The {} subscribers on {} use {} in the busy hour, where they used {}: {} each on average, with the plans in the same proportions.",
        format(users, Unit::Count),
        provider.noun(link),
        BitRate(busy_hour),
        BitRate(before),
        BitRate(busy_hour / users),
    );
    if let Some(growth) = growth.map(|it| {
        round_to_digits((1.0 + it) / (1.0 + provider.subscriber_growth) - 1.0, 2).clamp(-0.9, 10.0)
    }) {
        changes.push((format!("/{}", GROWTH.key), stored(growth, Unit::Probability)));
        let [new, old] = [growth, provider.growth].map(|it| format(it, Unit::Probability));
        sentence +=
            &format!(" Every user's traffic grows by {new} a year, where it grew by {old}.");
    }
    Ok(FittedUsage { changes, sentence })
}
