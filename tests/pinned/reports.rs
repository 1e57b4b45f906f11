//! Holds today's reports to the entries that `npm run pin` wrote for a release.

use flowlab::{Options, Scenario};
use serde_json::Value;

fn misses(entry: &Value) -> Vec<String> {
    let scenario = Scenario::from_link(entry["link"].as_str().unwrap()).unwrap();
    assert_eq!(scenario.json(), &entry["scenario"]);
    let report = flowlab::solve_with(&scenario, Options::default().charts(true)).unwrap();
    let whole = serde_json::to_value(&report).unwrap();
    let mut missed = Vec::new();

    for (pointer, pinned) in entry["parts"].as_object().unwrap() {
        let found = whole.pointer(pointer).unwrap_or(&Value::Null);
        if found != pinned && (found.as_f64().is_none() || found.as_f64() != pinned.as_f64()) {
            missed.push(format!("{pointer} was {pinned}, and is {found}"));
        }
    }
    for (key, pinned) in entry["rows"].as_object().unwrap() {
        let mut rows = report.rows.iter();
        let row = rows.find(|it| format!("{}/{}/{}", it.method, it.subject, it.metric) == *key);
        let near = |value: f64| match (pinned[0].as_f64(), pinned[1].as_f64()) {
            (Some(wanted), Some(room)) => (value - wanted).abs() <= room,
            _ => true,
        };
        if !row.is_some_and(|row| near(row.value)) {
            missed.push(format!("{key} was {pinned}, and is {row:?}"));
        }
    }
    for id in entry["charts"].as_array().unwrap() {
        if report.charts.iter().all(|chart| *id != chart.id) {
            missed.push(format!("the chart {id} is gone"));
        }
    }
    for key in entry["facts"].as_array().unwrap() {
        if report.facts.iter().all(|fact| *key != format!("{}/{}", fact.method, fact.metric)) {
            missed.push(format!("the fact {key} is gone"));
        }
    }
    missed.iter().map(|miss| format!("{}: {miss}", entry["name"])).collect()
}

fn hold(text: &str) {
    let entries: Vec<Value> = serde_json::from_str(text).unwrap();
    let missed: Vec<String> = entries.iter().flat_map(misses).collect();
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn release_2() {
    hold(include_str!("release-2/reports.json"));
}
