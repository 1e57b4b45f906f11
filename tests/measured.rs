//! The cases measured with ns-2, and the base case of Chen et al.

use flowlab::{Scenario, solve};
use serde_json::{Value, json};

/// Checks one method on the cases that `chosen` picks by name, and says how many there were.
fn check(method: &str, chosen: impl Fn(&str) -> bool) -> usize {
    let cases: Vec<Value> = serde_json::from_str(include_str!("reference/measured.json")).unwrap();
    let (mut count, mut misses) = (0, Vec::new());
    for case in cases.iter().filter(|case| chosen(case["name"].as_str().unwrap())) {
        let mut scenario = case["scenario"].clone();
        scenario["methods"] = json!([method]);
        let report = solve(&Scenario::from_json(scenario).unwrap()).unwrap();
        let before = count;
        for wanted in case["expect"].as_array().unwrap() {
            let key: Vec<&str> = wanted["row"].as_str().unwrap().split('/').collect();
            if key[0] != method {
                continue;
            }
            count = before + 1;
            let [value, rel, abs] =
                ["value", "rel", "abs"].map(|k| wanted[k].as_f64().unwrap_or(0.0));
            let got = report.value(method, key[1], key[2]).unwrap();
            if (got - value).abs() > rel * value + abs {
                misses.push(format!("{}: {} is {got}, not {value}", case["name"], wanted["row"]));
            }
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
    count
}

#[test]
fn geometric_holds_the_papers_base_case() {
    assert_eq!(check("geometric", |name| name.starts_with("Chen")), 1);
}

#[test]
fn deterministic_holds_the_window_runs() {
    assert_eq!(check("deterministic", |name| name.contains("window")), 15);
}

#[test]
fn packets_hold_the_window_runs() {
    assert_eq!(check("packet-simulation", |name| name.contains("window")), 15);
}

#[test]
fn packets_hold_the_persistent_runs() {
    assert_eq!(check("packet-simulation", |name| name.contains("persistent")), 20);
}

#[test]
fn packets_hold_the_light_transfer_runs_and_a_heavy_one() {
    let chosen =
        |name: &str| name.ends_with("load=0.3") || name.ends_with("2 K=10 RTT=200 load=0.8");
    assert_eq!(check("packet-simulation", chosen), 7);
}
