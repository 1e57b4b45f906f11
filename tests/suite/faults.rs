//! Each invariant of a scenario has an error that names the offender.

use flowlab::{MAX_SCENARIO_BYTES, Scenario};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn every_fault_is_listed_at_once() {
    let scenario = json!({"model": "backhaul", "capacty": 1, "methods": ["multisource"], "classes": [
        {"name": "a", "users": 1.5, "access_rate": "1 ms", "traffic": "1,500 k"},
        {"name": "a", "users": 2, "access_rate": 5, "traffic": 1}, 7]});
    let paths: Vec<String> = faults(&scenario).into_iter().map(|fault| fault.path).collect();
    let wanted = [
        "/capacty",
        "/capacity",
        "/classes/0/users",
        "/classes/0/access_rate",
        "/classes/0/traffic",
        "/classes/1/name",
        "/classes/2",
        "/methods/0",
    ];
    assert_eq!(paths, wanted);
}

#[test]
fn each_invariant_names_its_field() {
    let seven: Vec<Value> = (0..7)
        .map(|n| {
            with(
                example("backbone")["sites"][0].clone(),
                json!({"name": n.to_string(), "session_rate": 0.1}),
            )
        })
        .collect();
    let cases = [
        ("backhaul", "/classes/0/name", json!("system"), "/classes/0/name", "system"),
        ("backhaul", "/classes/0/name", json!(" "), "/classes/0/name", "empty"),
        ("backhaul", "/classes", json!([]), "/classes", "at least one plan"),
        (
            "backhaul",
            "/classes/2/access_rate",
            json!("8M"),
            "/classes/2/traffic",
            "overload on each access line of “premium”",
        ),
        ("backhaul", "/capacity", json!("1G"), "/capacity", "139%"),
        ("backhaul", "/capacity", json!("1G"), "/capacity", "above 1.39 Gbit/s"),
        ("backhaul", "/capacity", json!(1e300), "/capacity", "limit"),
        ("access", "/applications/0/name", json!("down"), "/applications/0/name", "directions"),
        ("access", "/applications/0/kind", json!("stream"), "/applications/0/kind", "interactive"),
        ("sharing", "/flows/0/route", json!(["trunk", "trunk"]), "/flows/0/route/1", "twice"),
        ("sharing", "/flows/0/route", json!([]), "/flows/0/route", "at least one"),
        ("sharing", "/flows/0/name", json!("trunk"), "/flows/0/name", "twice"),
        (
            "sharing",
            "/links/1",
            json!({"name": "north", "capacity": 5, "background": 5}),
            "/links/1/capacity",
            "overload on “north”",
        ),
        ("transfers", "/classes/0/traffic", json!("100M"), "/links/0/capacity", "overload"),
        ("queue", "/phases/1/arrival", json!(1.2), "/phases/1/arrival", "limit of 1"),
        ("queue", "/model", json!("quue"), "/model", "“queue”"),
    ];
    for (model, pointer, new, path, says) in cases {
        let mut scenario = example(model);
        *scenario.pointer_mut(pointer).unwrap() = new;
        let faults = faults(&scenario);
        assert!(
            faults.iter().any(|f| f.path == path && f.message.contains(says)),
            "{pointer}: {faults:?}"
        );
    }

    let large = with(example("backbone"), json!({"sites": seven}));
    assert!(warns(&solve(&large), "too-large"));
    assert_eq!(
        faults(&with(large, json!({"methods": ["virtual-links", "exact"]})))[0].path,
        "/methods/1"
    );
}

#[test]
fn limits_on_size_and_nesting_are_named() {
    let message = |text: String| text.parse::<Scenario>().unwrap_err().to_string();
    assert!(message(" ".repeat(MAX_SCENARIO_BYTES + 1)).contains("50 MB"));
    assert!(message("[".repeat(100_000)).contains("32 levels"));
    assert!(
        message(format!("{{\"view\": {}{}}}", "[".repeat(40), "]".repeat(40)))
            .contains("32 levels")
    );
    assert!(message("{\n\"model\": }".into()).contains("line 2"));
}

#[test]
fn shares_that_do_not_sum_to_one_are_scaled_with_a_warning() {
    let mut scenario = example("access");
    let whole = solve(&scenario);
    for application in scenario["applications"].as_array_mut().unwrap() {
        application["share"] = json!(application["share"].as_f64().unwrap() / 2.0);
    }
    let halved = solve(&scenario);
    assert!(warns(&halved, "shares-scaled") && !warns(&whole, "shares-scaled"));
    assert_close(value(&halved, "gps/down/rate"), value(&whole, "gps/down/rate"), 1e-12);
}
