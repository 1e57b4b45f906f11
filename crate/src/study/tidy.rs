//! A sweep as tidy CSV: a line for each result, and a column for each input.

use super::cases::Case;
use super::plan::Plan;
use crate::fields::{Fault, Refusal};
use crate::report::Series;
use crate::report::csv::push_line;
use crate::scenario::Scenario;

/// The `series` of a scenario's report that belong to its sweep, in base units.
pub fn tidy_csv(scenario: &Scenario, series: &[Series]) -> Result<String, Refusal> {
    let sweep = Plan::new(scenario, false)?.sweep.filter(|sweep| sweep.asked);
    let sweep = sweep
        .ok_or_else(|| Fault::new("/sweep", "Tidy CSV is of a sweep, and the scenario has none"))?;
    let inputs = [&sweep.input].into_iter().chain(sweep.second.as_ref().map(|it| &it.0));
    let inputs: Vec<String> = inputs
        .map(|it| it.path.trim_start_matches('/').replace("/*", "").replace('/', "."))
        .collect();
    let mut headings = vec!["case", "method", "subject", "metric"];
    headings.extend(inputs.iter().map(String::as_str).chain(["value", "ci95", "unit"]));
    let mut out = String::new();
    push_line(&mut out, &headings, &[], &[]);
    for series in series.iter().filter(|it| it.over == sweep.input.path) {
        let member =
            sweep.family.iter().position(|case: &Case| Some(&case.label) == series.case.as_ref());
        let second = sweep.second.as_ref().map(|(_, values)| member.map(|nth| values[nth]));
        let keys =
            [series.case.as_deref().unwrap_or(""), &series.method, &series.subject, &series.metric];
        for (nth, (&x, &y)) in series.x.iter().zip(&series.y).enumerate() {
            let ci95 = series.ci95.as_ref().and_then(|widths| *widths.get(nth)?);
            let numbers: Vec<_> = [Some(x)].into_iter().chain(second).chain([y, ci95]).collect();
            push_line(&mut out, &keys, &numbers, &[series.unit.name()]);
        }
    }
    Ok(out)
}
