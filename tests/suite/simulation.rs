//! `flow-simulation` against the exact results.

use flowlab::report::Report;
use serde_json::{Value, json};

use crate::support::*;

/// About one 95% interval in twenty misses, so each row must be within two of them, and most in one.
#[track_caller]
fn assert_agrees(report: &Report, exact: &str) {
    let (mut rows, mut inside) = (0, 0);
    for row in report.rows.iter().filter(|row| row.method == "flow-simulation") {
        let Some((wanted, width)) = report.value(exact, &row.subject, &row.metric).zip(row.ci95)
        else {
            continue;
        };
        let miss = (row.value - wanted).abs() - 1e-4 * wanted.max(1.0);
        assert!(miss <= 2.0 * width, "{row:?}, not {wanted}");
        (rows, inside) = (rows + 1, inside + usize::from(miss <= width));
    }
    assert!(rows >= 3 && 3 * inside >= 2 * rows, "{inside} of {rows}");
}

fn checked(scenario: Value) -> Report {
    solve(&with(scenario, json!({"check": {"method": "flow-simulation", "events": 600_000}})))
}

#[test]
fn access_is_insensitive_to_the_law_of_sizes() {
    for law in ["exponential", "fixed", "pareto", "hyperexponential"] {
        let mut scenario = example("access");
        scenario["applications"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|app| app["size_law"] = json!(law));
        assert_agrees(&checked(scenario), "gps");
    }
}

#[test]
fn backbone_agrees_with_its_chain() {
    assert_agrees(&checked(example("backbone")), "exact");
}

#[test]
fn a_few_subscribers_share_by_balanced_fairness() {
    let report = checked(json!({"model": "backhaul", "capacity": "10M", "classes": [
        {"name": "a", "users": 3, "access_rate": "2M", "traffic": "0.7M"},
        {"name": "b", "users": 2, "access_rate": "6M", "traffic": "2M"}]}));
    assert_agrees(&report, "multi-source");
    assert!(report.facts[0].text == "balanced fairness" && !warns(&report, "max-min-sharing"));
}

#[test]
fn many_subscribers_share_by_max_min_and_say_so() {
    let report = checked(example("backhaul"));
    assert!(report.facts[0].text == "per-user max-min" && warns(&report, "max-min-sharing"));
    assert!(
        value(&report, "flow-simulation/basic/throughput")
            > value(&report, "multi-source/basic/throughput")
    );

    // With one plan the two rules differ only in how they treat a user's several flows.
    let plan = json!({"name": "all", "users": 200, "access_rate": "50M", "traffic": "8M"});
    let report = checked(with(example("backhaul"), json!({"classes": [plan]})));
    assert_close(
        value(&report, "flow-simulation/all/throughput"),
        value(&report, "multi-source/all/throughput"),
        0.005,
    );
}

#[test]
fn the_hybrid_agrees_with_the_chain_on_two_links() {
    let class = |name, route, rtt| json!({"name": name, "route": route, "traffic": "3M", "file_size": "0.5 MB", "rtt": rtt, "access_rate": "2M"});
    let report = checked(json!({"model": "transfers", "methods": ["tcp"],
        "links": [{"name": "a", "capacity": "10M", "buffer": 10}, {"name": "b", "capacity": "5M", "buffer": 20}],
        "classes": [class("short", json!(["a"]), 0.03), class("long", json!(["a", "b"]), 0.15)]}));
    assert_agrees(&report, "tcp");
    assert!(report.verdict.unwrap().contains("tcp"));
}

#[test]
fn the_seed_decides_the_run() {
    let rows = |seed| {
        solve(&with(
            example("access"),
            json!({"seed": seed, "check": {"method": "flow-simulation", "events": 20_000}}),
        ))
        .rows
    };
    assert_eq!(rows(5), rows(5));
    assert_ne!(rows(5), rows(6));
}

#[test]
fn too_few_events_say_so() {
    let report = solve(&with(
        example("backbone"),
        json!({"check": {"method": "flow-simulation", "events": 1000}}),
    ));
    assert!(warns(&report, "imprecise"));
}
