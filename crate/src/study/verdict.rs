//! How far a model is from the simulation of the same scenario, over every metric that both give.

use std::collections::HashMap;

use super::target::Target;
use crate::framework::{Code, Method, Metric, View};
use crate::report::{Agreement, Row, SYSTEM, Solution};
use crate::units::{Unit, format};

/// A model agrees with a simulation while it is within this share of the simulation's interval.
const CLOSE: f64 = 0.05;
/// An interval narrower than this share of its mean is not worth printing.
const NARROW: f64 = 0.0005;
/// The warnings by which a simulation says that its own numbers are not firm.
const UNSURE: [Code; 3] = [Code::Imprecise, Code::Unsettled, Code::Unobserved];

/// One number by the model and by the simulation.
struct Pair<'a> {
    metric: &'a Metric,
    model: f64,
    simulated: &'a Row,
}

impl Pair<'_> {
    /// How far the model lies outside the interval, so that noise does not pick the worst. It is a
    /// share of the larger value, which keeps it finite where the simulation saw nothing.
    fn miss(&self) -> f64 {
        let gap = (self.model - self.simulated.value).abs() - self.simulated.ci95.unwrap_or(0.0);
        if gap > self.metric.negligible { gap / self.model.max(self.simulated.value) } else { 0.0 }
    }

    fn what(&self) -> String {
        match self.simulated.subject.as_str() {
            SYSTEM => format!("the {}", self.metric.noun()),
            name => format!("the {} of {name}", self.metric.noun()),
        }
    }

    /// The gap in words, such as “52% too low”.
    fn gap(&self) -> String {
        let (ratio, side) = (self.model / self.simulated.value, self.model < self.simulated.value);
        match ratio {
            100.0.. => "far too high".into(),
            2.0.. => format!("{} times too high", format(ratio, Unit::Ratio)),
            ..0.01 => "far too low".into(),
            _ => format!(
                "{:.0}% too {}",
                100.0 * (ratio - 1.0).abs(),
                if side { "low" } else { "high" }
            ),
        }
    }

    /// The gap, which way it errs, and both values.
    fn judged(&self) -> String {
        let is_better = (self.model > self.simulated.value) == self.metric.rising;
        let leaning = match self.metric.unit {
            Unit::Time | Unit::Rate if is_better => ", so it is too hopeful there",
            Unit::Time | Unit::Rate => ", so it is too cautious there",
            _ => "",
        };
        format!("{}{leaning}: {}", self.gap(), self.both())
    }

    fn both(&self) -> String {
        let Row { value, unit, ci95, .. } = *self.simulated;
        let width = ci95.filter(|&width| width > NARROW * value);
        let width = width.map(|width| format!(" ± {}", format(width, unit))).unwrap_or_default();
        format!("{} against {}{width} simulated", format(self.model, unit), format(value, unit))
    }
}

fn pairs<'a>(view: &'a View, simulation: &Method, leading: &Metric) -> Vec<Pair<'a>> {
    let mut pairs = Vec::new();
    for metric in view.info.metrics.iter().filter(|metric| metric.is_judged || *metric == leading) {
        let modelled: HashMap<&str, f64> =
            view.column(metric).map(|row| (row.subject.as_str(), row.value)).collect();
        pairs.extend(view.solution.column(simulation.name, metric.name).filter_map(|simulated| {
            Some(Pair { metric, model: *modelled.get(simulated.subject.as_str())?, simulated })
        }));
    }
    pairs
}

/// The pair that is furthest off, or the first of equals.
fn furthest<'a, 'b>(pairs: impl Iterator<Item = &'a Pair<'b>>) -> Option<&'a Pair<'b>> {
    pairs.reduce(|a, b| if b.miss() > a.miss() { b } else { a })
}

/// The verdict on an answer that is itself simulated, and so has nothing to be checked against.
pub(super) fn of_simulation(view: &View) -> Option<String> {
    let row = view.column(view.info.headline).next()?;
    let noun = view.info.headline.noun();
    let precision = match row.ci95.filter(|&width| width > NARROW * row.value) {
        Some(width) => {
            format!("Its {noun} is {} ± {}.", format(row.value, row.unit), format(width, row.unit))
        }
        None => format!(
            "Its {noun} is {}, with no sampling error to speak of.",
            format(row.value, row.unit)
        ),
    };
    Some(format!(
        "The answer is the simulation's own, so there is no model to check against it. {precision}"
    ))
}

/// A sentence, if the simulation at the target's answer misses the target by more than its noise.
pub(super) fn on_target(
    target: &Target,
    simulation: &Method,
    solution: &Solution,
) -> Option<String> {
    let (row, _) = target.worst(solution, simulation)?;
    let room = row.ci95.unwrap_or(0.0) + (CLOSE * target.bound).max(target.metric.negligible);
    (target.margin(row.value) < -room).then(|| {
        let (noun, value) = (target.metric.noun(), format(row.value, row.unit));
        format!("The simulation does not bear the target out: at its answer the {noun} is {value}.")
    })
}

/// The verdict in full, and in brief. It leads with the metric `leading`, and then names any that is
/// further off. `other_rule` says how the two differ by design, if they do.
pub(super) fn verdict(
    view: &View,
    simulation: &Method,
    leading: &Metric,
    finished: bool,
    other_rule: Option<&str>,
) -> Option<(String, Agreement)> {
    if view.method.simulated {
        return None;
    }
    let pairs = pairs(view, simulation, leading);
    let of = |metric: &Metric| furthest(pairs.iter().filter(|pair| pair.metric == metric));
    let lead = of(leading).or_else(|| of(view.info.headline)).or(pairs.first())?;
    let worst = furthest([lead].into_iter().chain(&pairs))?;
    let own = view.solution.warnings.iter().filter(|warning| warning.method == simulation.name);
    let unsure = own.into_iter().any(|warning| UNSURE.iter().any(|code| code.is(warning)));
    let (method, against) = (view.method.name, simulation.name);
    let (what, both, agrees) = (lead.what(), lead.both(), worst.miss() <= CLOSE);
    let (sentence, line) = match other_rule {
        _ if agrees => (
            format!(
                "The {method} model agrees with {against} on every metric, to within {}. For {what}: {both}.",
                format(CLOSE, Unit::Probability),
            ),
            "The simulation agrees.".into(),
        ),
        Some(rule) => (
            format!(
                "The {method} model and {against} follow different rules, so a gap is no error: \
                 {rule}. For {what}: {both}."
            ),
            format!(
                "The simulation follows another sharing rule, and differs most on {}.",
                worst.what()
            ),
        ),
        None if lead.miss() <= CLOSE => (
            format!(
                "The {method} model agrees on {what}: {both}. It is furthest off on {}, which it puts {}.",
                worst.what(),
                worst.judged()
            ),
            format!(
                "The simulation agrees on the {}, but {} is {}.",
                lead.metric.noun(),
                worst.what(),
                worst.gap()
            ),
        ),
        None => {
            let further = (worst.metric != lead.metric).then(|| {
                format!(
                    " It is furthest off on {}, which it puts {}.",
                    worst.what(),
                    worst.judged()
                )
            });
            (
                format!(
                    "The {method} model puts {what} {}.{}",
                    lead.judged(),
                    further.unwrap_or_default()
                ),
                format!("Against the simulation, {what} is {}.", lead.gap()),
            )
        }
    };
    let caveat = match (finished, unsure) {
        (false, _) => " This is provisional: the simulation is still running.",
        (true, true) => " This is provisional: the simulation has not settled.",
        (true, false) => "",
    };
    let provisional = !caveat.is_empty();
    Some((
        sentence + caveat,
        Agreement { agrees, provisional, comparable: other_rule.is_none(), line },
    ))
}
