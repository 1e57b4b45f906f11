//! Names what keeps a target out of reach, by easing each other limit in turn.

use super::cases::Case;
use crate::fields::Holds;
use crate::framework::inputs::ROUND_TRIP;
use crate::framework::inputs::links::RANDOM_LOSS;
use crate::scenario::{Input, Reach};
use crate::units::Unit;

/// A limit is eased by this factor.
const EASING: f64 = 10.0;
/// The most limits that are tried, each by solving.
const MOST_TRIED: usize = 24;

/// The value at which an input limits less. Demands and sizes are what is asked for, and no limits.
fn eased(input: &Input) -> Option<f64> {
    let (now, range) = (input.value?, input.range);
    let is_room = matches!(range.holds, Some(Holds::Window | Holds::Buffer));
    let value = match input.key {
        key if key == ROUND_TRIP.key || key == RANDOM_LOSS.key => now / EASING,
        _ if is_room || (range.unit == Unit::Rate && !range.demand) => now * EASING,
        _ => return None,
    };
    Some(value.clamp(range.min, range.max)).filter(|&value| value != now)
}

/// The limit whose easing gains most, and the value that it was eased to. `case` is the scenario
/// that came closest, and `margin` judges it with one input changed.
pub(super) fn find(
    case: &Case,
    searched: &Input,
    subject: &str,
    now: f64,
    margin: &dyn Fn(&Input, f64) -> Option<f64>,
) -> Option<(Input, f64)> {
    let route = case.problem.model.routed().and_then(|routed| {
        let row = routed.names.routes.iter().position(|name| name == subject)?;
        Some(
            routed.network.routes[row]
                .iter()
                .map(|&link| routed.names.links[link].clone())
                .collect(),
        )
    });
    let concerns = |input: &Input| match &route {
        Some::<Vec<String>>(links) => {
            input.reach == Reach::Whole || input.owner == subject || links.contains(&input.owner)
        }
        None => true,
    };
    let mut inputs = case.problem.inputs();
    inputs.retain(|it| {
        matches!(it.reach, Reach::Whole | Reach::Cell) && it.path != searched.path && concerns(it)
    });
    // In a large table, the subject's own row comes first.
    let (own, others): (Vec<Input>, Vec<Input>) =
        inputs.into_iter().partition(|it| it.owner == subject);
    let limits = own.into_iter().chain(others).filter_map(|input| Some((eased(&input)?, input)));
    let tried = limits
        .take(MOST_TRIED)
        .filter_map(|(value, input)| Some((margin(&input, value)?, input, value)));
    let (best, input, value) = tried.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (best - now > 0.02 * now.abs()).then_some((input, value))
}
