//! What the packet simulation of a network reports, and what it says when it cannot.

use flowlab::report::Report;
use flowlab::{Refusal, Scenario, solve};
use serde_json::{Value, json};

const METHOD: &str = "packet-simulation";

fn sharing(capacity: &str, connections: u32, more: Value) -> Result<Report, Refusal> {
    let mut scenario = json!({"model": "sharing", "check": {"method": METHOD, "events": 1e6},
        "links": [{"name": "link", "capacity": capacity, "buffer": 20}],
        "flows": [{"name": "all", "route": ["link"], "connections": connections, "rtt": "50 ms"}]});
    scenario.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    solve(&Scenario::from_json(scenario)?)
}

fn warnings(report: &Report) -> Vec<&str> {
    report.warnings.iter().filter(|w| w.method == METHOD).map(|w| w.code.as_str()).collect()
}

#[test]
fn the_seed_decides_the_report_and_every_row_has_an_interval() {
    let rows = |seed| sharing("10M", 5, json!({"seed": seed})).unwrap().rows;
    assert_eq!(rows(1), rows(1));
    assert_ne!(rows(1), rows(2));
    let simulated: Vec<_> = rows(1).into_iter().filter(|row| row.method == METHOD).collect();
    assert!(simulated.len() == 6 && simulated.iter().all(|row| row.ci95.is_some()));
}

#[test]
fn cubic_fills_a_shallow_buffer_better_than_newreno() {
    let used = |variant| {
        let report = sharing("30M", 1, json!({"variant": variant})).unwrap();
        assert_eq!(warnings(&report), [""; 0]);
        report.value(METHOD, "link", "utilization").unwrap()
    };
    assert!(used("cubic") > used("newreno") + 0.05);
}

#[test]
fn a_scenario_beyond_the_budget_or_the_limits_gets_words_and_no_numbers() {
    for (capacity, connections, code) in
        [("100G", 40_000, "not-converged"), ("1G", 1_000_000, "too-large")]
    {
        let report = sharing(capacity, connections, json!({})).unwrap();
        assert_eq!(warnings(&report), [code]);
        assert_eq!(report.value(METHOD, "all", "throughput"), None);
    }
    assert_eq!(warnings(&sharing("100G", 1, json!({})).unwrap()), ["unsettled"]);
}
