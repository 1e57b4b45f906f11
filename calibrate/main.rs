//! `npm run calibrate`: draws scenarios from a seed, simulates them, fits `refined` to some, and
//! judges it on the others.
//!
//! It rewrites the values in `parameters.rs`, the tables in `docs/accuracy.md`, and the sample by
//! which the tests notice that the model and the simulator have drifted apart.

mod design;
mod fit;
mod judge;
mod tables;
mod trial;

use std::fs::{read_to_string, write};
use std::io::Result;

use design::Style::{Everyday, Unusual, Wide};
use design::{Style, design};
use flowlab::calibration::PARAMETERS;
use serde_json::json;
use trial::{Trial, trials};

/// The seeds of the scenarios that are fitted and of those that are judged, and how many of each style.
const FITTED: (u64, [(Style, usize); 3]) = (1, [(Wide, 1600), (Everyday, 1600), (Unusual, 1200)]);
const JUDGED: (u64, [(Style, usize); 3]) = (2, [(Wide, 1400), (Everyday, 300), (Unusual, 300)]);
const MOST_STEPS: usize = 25;
/// The sample takes so many of the judged scenarios, of those that are quickest to simulate.
const SAMPLE: usize = 60;

fn simulated((seed, styles): (u64, [(Style, usize); 3])) -> Result<Vec<Trial>> {
    trials(styles.into_iter().flat_map(|(style, count)| design(style, seed, count)).collect())
}

fn to_three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

fn write_parameters(values: &[f64]) -> Result<()> {
    const FILE: &str = "crate/src/refined/parameters.rs";
    let mut text = read_to_string(FILE)?;
    for ((name, unit, [old, ..]), new) in PARAMETERS.iter().zip(values) {
        let line = |value: &f64| format!(" {name}: {unit:?} = {value:?},");
        assert!(text.contains(&line(old)), "{FILE} has no line with{}", line(old));
        text = text.replace(&line(old), &line(new));
    }
    write(FILE, text)
}

/// Puts `tables` between the two marks that `docs/accuracy.md` has for them.
fn write_tables(tables: &str) -> Result<()> {
    const FILE: &str = "docs/accuracy.md";
    const MARKS: [&str; 2] = ["<!-- npm run calibrate -->", "<!-- end -->"];
    let text = read_to_string(FILE)?;
    let (before, rest) = text.split_once(MARKS[0]).expect("the page has its first mark");
    let (_, after) = rest.split_once(MARKS[1]).expect("the page has its last mark");
    write(FILE, format!("{before}{}\n\n{tables}\n{}{after}", MARKS[0], MARKS[1]))
}

fn write_sample(judged: &[&Trial]) -> Result<()> {
    let quickest = judged.iter().map(|trial| trial.draw.events).min();
    let line = |trial: &&Trial| {
        let figures: Vec<_> = trial.figures.iter().filter(|it| it.metric == trial.main()).collect();
        let draw = &trial.draw;
        format!(
            "{}\n",
            json!({"scenario": draw.scenario, "events": draw.events, "figures": figures})
        )
    };
    let quick = judged.iter().filter(|trial| Some(trial.draw.events) == quickest);
    write("tests/calibration.jsonl", quick.take(SAMPLE).map(line).collect::<String>())
}

fn main() -> Result<()> {
    eprintln!("Simulating. A simulator that has not changed keeps its results in build/simulated.");
    let (fitted, judged) = (simulated(FITTED)?, simulated(JUDGED)?);
    let (fitted, judged): (Vec<_>, Vec<_>) = (fitted.iter().collect(), judged.iter().collect());
    let all: Vec<usize> = (0..PARAMETERS.len()).collect();
    let start = PARAMETERS.iter().map(|(.., [_, from, _])| *from).collect();
    let values = fit::fit(&fitted, &all, start, MOST_STEPS);
    let values: Vec<f64> = values.into_iter().map(to_three_digits).collect();

    write_parameters(&values)?;
    write_sample(&judged)?;
    let accuracy = tables::accuracy(&judged, &values);
    println!("{accuracy}");
    write_tables(&accuracy)?;
    write("calibrate/parameters.md", tables::ablation(&fitted, &values))
}
