//! The calibration's results, as Markdown.

use flowlab::calibration::PARAMETERS;

use crate::design::{AXES, Style};
use crate::fit::{Slopes, misfit, relevance};
use crate::judge::{Verdict, median, share, verdicts};
use crate::trial::Trial;

fn row(cells: &[String]) -> String {
    format!("| {} |\n", cells.join(" | "))
}

fn header(names: &[&str]) -> String {
    format!("| {} |\n{}|\n", names.join(" | "), "| --- ".repeat(names.len()))
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// A row for one group of scenarios, if it has any.
fn summary(name: &str, all: &[Verdict], belongs: impl Fn(&Trial) -> bool) -> String {
    let some: Vec<&Verdict> = all.iter().filter(|it| belongs(it.trial)).collect();
    let Some(first) = some.first() else { return String::new() };
    row(&[
        name.into(),
        some.len().to_string(),
        percent(median(&some, first.trial.main())),
        percent(share(&some, |it| it.is_far())),
        percent(share(&some, |it| it.is_far() && !it.answer.warned)),
        percent(share(&some, |it| it.answer.warned)),
    ])
}

/// How far `refined` is from the simulations, for each model and group of scenarios.
pub fn accuracy(trials: &[&Trial], values: &[f64]) -> String {
    let table = |(title, is_sharing): (&str, bool)| {
        let own: Vec<&Trial> =
            trials.iter().copied().filter(|trial| trial.is_sharing() == is_sharing).collect();
        let all = verdicts(&own, values);
        let is_wide = |trial: &Trial| trial.draw.style == Style::Wide;
        let mut text =
            header(&[title, "Scenarios", "Median error", "¼ off", "¼ off, no warning", "Warned"]);
        text += &summary("**Wide**", &all, is_wide);
        for (axis, names) in AXES.iter().enumerate() {
            for (group, name) in names.iter().enumerate() {
                text += &summary(name, &all, |it| is_wide(it) && it.draw.groups[axis] == group);
            }
        }
        text += &summary("**Everyday**", &all, |trial| trial.draw.style == Style::Everyday);
        text + &summary("**Unusual**", &all, |trial| trial.draw.style == Style::Unusual)
    };
    [("`sharing`: throughput", true), ("`transfers`: mean time", false)].map(table).join("\n")
}

/// What the fit would lose without each parameter, once the others have made up for it.
pub fn ablation(trials: &[&Trial], values: &[f64]) -> String {
    let all: Vec<usize> = (0..values.len()).collect();
    let slopes = Slopes::at(trials, &all, values, &relevance(trials, values));
    let best = misfit(trials, values);
    let cost = |&nth: &usize| {
        let mut without = values.to_vec();
        without[nth] = PARAMETERS[nth].2[2];
        let made_up = slopes.step(&without, Some(nth), &[2e-5]).1;
        (made_up.min(misfit(trials, &without)) / best - 1.0, nth)
    };
    let mut costs: Vec<_> = all.iter().map(cost).collect();
    costs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let line = |(cost, nth): (f64, usize)| {
        let (name, unit, [.., without]) = PARAMETERS[nth];
        let [value, without] = [values[nth], without].map(|it| it.to_string());
        row(&[format!("`{name}`"), value, unit.into(), without, percent(cost)])
    };
    format!(
        "# The parameters of `refined`\n\n`npm run calibrate` writes this page. \
         [`parameters.rs`](../crate/src/refined/parameters.rs) says what each means.\n\
         The last column is how much the misfit grows when one is set to the value that switches it \
         off,\nand the others take one step of the fit to make up for it.\n\n{}{}",
        header(&["Parameter", "Value", "Unit", "Switched off at", "Cost of that"]),
        costs.into_iter().map(line).collect::<String>()
    )
}
