//! `backhaul` at a planner's sizes.

use serde_json::{Value, json};

use crate::support::*;

fn scenario(capacity: f64, plans: &[(u32, f64, f64)]) -> Value {
    let plan = |(n, &(users, rate, traffic))| json!({"name": format!("p{n}"), "users": users, "access_rate": rate, "traffic": traffic});
    json!({"model": "backhaul", "capacity": capacity, "classes": (0..).zip(plans).map(plan).collect::<Vec<_>>()})
}

#[test]
fn awkward_rates_are_exact() {
    let report = solve(&scenario(2.488e9, &[(500, 17.3e6, 2e6), (300, 63.9e6, 4e6)]));
    assert_eq!(report.warnings, []);
    let [gloomy, realistic, hopeful] = ["infinite", "multi", "finite"]
        .map(|m| value(&report, &format!("{m}-source/p1/throughput")));
    assert!(gloomy < realistic && realistic < hopeful && hopeful < 63.9e6);
}

#[test]
fn rounding_says_so_and_is_small() {
    let exact = solve(&scenario(2e9, &[(500, 17.3e6, 2e6), (200, 63.9e6, 4e6)]));
    let rounded = solve(&scenario(2e9, &[(500, 17_300_001.0, 2e6), (200, 63.9e6, 4e6)]));
    assert!(warns(&rounded, "rounded"));
    for key in [
        "multi-source/p1/throughput",
        "multi-source/p0/congestion",
        "infinite-source/p1/congestion",
    ] {
        assert_close(value(&rounded, key), value(&exact, key), 2e-3);
    }
}

#[test]
fn a_hundred_thousand_subscribers_are_near_the_infinite_source_limit() {
    let plans: Vec<_> = [10, 25, 50, 75, 100, 150, 300, 500, 750, 1000]
        .map(|rate| (10_000, 1e6 * f64::from(rate), 0.93e6))
        .into();
    let report = solve(&scenario(1e11, &plans));
    assert!(warns(&report, "too-large") && !warns(&report, "rounded"));
    assert_close(
        value(&report, "multi-source/p9/congestion"),
        value(&report, "infinite-source/p9/congestion"),
        0.01,
    );
    assert!(value(&report, "multi-source/p9/congestion") > 0.1);
}

#[test]
fn an_access_rate_above_the_capacity_acts_as_the_capacity() {
    let [at, above] =
        [10e6, 40e6].map(|rate| solve(&scenario(10e6, &[(3, rate, 1e6), (5, 3e6, 0.5e6)])));
    for method in ["infinite", "finite", "multi"] {
        let key = format!("{method}-source/p0/throughput");
        assert_eq!(value(&above, &key), value(&at, &key));
    }
}

#[test]
fn an_idle_plan_sees_what_a_nearly_idle_one_sees() {
    let [idle, nearly] =
        [0.0, 1e-3].map(|traffic| solve(&scenario(10e6, &[(3, 2e6, traffic), (20, 1e6, 0.4e6)])));
    for (idle, nearly) in idle.rows.iter().zip(&nearly.rows) {
        assert_close(idle.value, nearly.value, 1e-6);
    }
    assert_eq!(idle.rows.len(), 18);
}
