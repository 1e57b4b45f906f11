//! One sentence on how far a model is from the simulation of the same scenario.

use std::collections::BTreeMap;

use crate::models::{Method, View};
use crate::report::{Row, SYSTEM};
use crate::units::{Unit, format};

/// Judges the view's method on the model's headline metric, by the subject that it misses most.
pub(super) fn verdict(view: &View, simulation: &Method) -> Option<String> {
    let metric = &view.info.metrics[0];
    if view.info.method(view.method)?.simulated {
        return None;
    }
    let mut modelled = BTreeMap::new();
    let rows: Vec<&Row> = view.solution.column(view.method, metric.name).collect();
    for (nth, row) in rows.iter().enumerate() {
        modelled.insert(row.subject.as_str(), nth);
    }
    let pairs = view.solution.column(simulation.name, metric.name).filter_map(|simulated| {
        Some((rows[*modelled.get(simulated.subject.as_str())?].value, simulated))
    });
    // A miss counts by how far it lies outside the interval, so that noise does not pick the subject.
    let miss = |&(model, simulated): &(f64, &Row)| {
        ((model - simulated.value).abs() - simulated.ci95.unwrap_or(0.0)) / simulated.value
    };
    let worst =
        pairs.filter(|pair| pair.1.value > 0.0).max_by(|a, b| miss(a).total_cmp(&miss(b)))?;
    let (model, simulated) = worst;

    let share = |amount: f64| format(amount / simulated.value, Unit::Probability);
    let whose = if simulated.subject == SYSTEM {
        String::new()
    } else {
        format!(" of {}", simulated.subject)
    };
    let what = format!("the {}{whose}", metric.label.to_ascii_lowercase());
    let width = simulated.ci95.filter(|&width| width > 0.0);
    let precision = width.map(|width| format!(" ± {}", share(width))).unwrap_or_default();
    let both = format!(
        "{} against {}{precision} simulated",
        format(model, metric.unit),
        format(simulated.value, metric.unit)
    );
    let method = view.method;
    Some(if miss(&worst) <= 1e-4 {
        format!(
            "The {method} model agrees with {}, within its precision: {what} is {both}.",
            simulation.name
        )
    } else {
        let side = if model < simulated.value { "low" } else { "high" };
        let leaning = match (metric.unit, model < simulated.value) {
            (Unit::Time, true) | (Unit::Rate, false) => ", so it is too hopeful here",
            (Unit::Time | Unit::Rate, _) => ", so it is too cautious here",
            _ => "",
        };
        let size = share((model - simulated.value).abs());
        format!("The {method} model puts {what} {size} too {side}{leaning}: {both}.")
    })
}
