//! What the tests share.

use std::path::{Path, PathBuf};

use flowlab::report::{Report, Row};
use flowlab::{Fault, Options, Scenario};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn read_json(path: &Path) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// Each file of the gallery: its name and its scenario.
pub fn gallery() -> Vec<(String, Value)> {
    let files = std::fs::read_dir(path("www/gallery")).unwrap().map(|entry| entry.unwrap().path());
    let mut all: Vec<_> = files
        .map(|file| (file.file_stem().unwrap().to_str().unwrap().to_owned(), read_json(&file)))
        .collect();
    all.sort_by(|a, b| a.0.cmp(&b.0));
    all
}

pub fn example(model: &str) -> Value {
    Scenario::example(model).unwrap().json().clone()
}

/// `base` with the top-level fields of `changes`.
pub fn with(mut base: Value, changes: Value) -> Value {
    base.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    base
}

pub fn try_solve(scenario: &Value, charts: bool) -> Result<Report, Vec<Fault>> {
    let scenario = Scenario::from_json(scenario.clone()).map_err(|refusal| refusal.errors)?;
    flowlab::solve_with(&scenario, Options::default().charts(charts))
        .map_err(|refusal| refusal.errors)
}

#[track_caller]
pub fn solve(scenario: &Value) -> Report {
    try_solve(scenario, false).unwrap()
}

#[track_caller]
pub fn faults(scenario: &Value) -> Vec<Fault> {
    try_solve(scenario, false).map(|report| report.rows).unwrap_err()
}

/// The row whose key is `method/subject/metric`.
#[track_caller]
pub fn row<'a>(report: &'a Report, key: &str) -> &'a Row {
    let found = report
        .rows
        .iter()
        .find(|row| format!("{}/{}/{}", row.method, row.subject, row.metric) == key);
    found.unwrap_or_else(|| panic!("no row {key}; warnings: {:?}", report.warnings))
}

#[track_caller]
pub fn value(report: &Report, key: &str) -> f64 {
    row(report, key).value
}

pub fn warns(report: &Report, code: &str) -> bool {
    report.warnings.iter().any(|warning| warning.code == code)
}

#[track_caller]
pub fn assert_close(found: f64, wanted: f64, tolerance: f64) {
    assert!(
        (found - wanted).abs() <= tolerance * wanted.abs(),
        "{found} is not within {tolerance} of {wanted}"
    );
}

/// A seeded run of `cases` cases. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer hunt.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

/// One of the scenarios that an earlier release got wrong.
pub fn fault(name: &str) -> Value {
    read_json(&path(&format!("tests/reference/faults/{name}.json")))
}

/// A scenario with a study's changes made. A null removes its field.
pub fn applied(scenario: &Value, changes: &[(String, Value)]) -> Value {
    let mut changed = scenario.clone();
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        changed.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    changed
}
