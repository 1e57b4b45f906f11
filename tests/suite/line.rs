//! The model `line`.

use serde_json::{Value, json};

use crate::support::*;

fn cable(changes: Value) -> Value {
    let activities = json!([{"name": "call", "kind": "call", "rate": "80 kbit/s"}, {"name": "backup", "kind": "upload"}]);
    let line = json!({"model": "line", "capacity": "40 Mbit/s", "capacity_up": "5 Mbit/s", "rtt": "20 ms",
        "buffer": "60 ms", "buffer_up": "250 ms", "duration": 40, "activities": activities});
    with(line, changes)
}

#[test]
fn it_holds_most_of_what_linux_did() {
    let cases = read_json(&path("tests/reference/line.json"));
    let is_missed = |case: &&Value| {
        let report = solve(&case["scenario"]);
        case["expect"].as_array().unwrap().iter().any(|want| {
            let [wanted, rel, abs] =
                ["value", "rel", "abs"].map(|it| want[it].as_f64().unwrap_or(0.0));
            (value(&report, want["row"].as_str().unwrap()) - wanted).abs() > rel * wanted + abs
        })
    };
    let cases = cases.as_array().unwrap();
    let missed: Vec<_> = cases.iter().filter(is_missed).map(|case| &case["name"]).collect();
    assert!(missed.len() as f64 <= 0.15 * cases.len() as f64, "{missed:?}");
}

#[test]
fn the_answer_speaks_of_each_activity() {
    let sentence = solve(&example("line")).answer.unwrap().sentence;
    assert!(sentence.starts_with("The call lags"), "{sentence}");
    assert!(sentence.contains("as its acknowledgements wait behind the backup"), "{sentence}");
}

#[test]
fn framing_and_a_buffer_in_time_count_on_their_own_way() {
    let upload = json!([{"name": "backup", "kind": "upload"}]);
    let report = solve(&cable(json!({"framing": "atm", "activities": upload})));
    // A packet of 1500 B and 40 more takes 33 cells.
    assert_close(
        value(&report, "packet-simulation/backup/goodput"),
        5e6 * 1448.0 / (33.0 * 53.0),
        0.005,
    );
    assert!((0.2..0.3).contains(&value(&report, "packet-simulation/up/delay")));
}

#[test]
fn ecn_marks_where_codel_would_drop() {
    let report = solve(&cable(json!({"discipline": "fq-codel", "ecn": true})));
    assert!(value(&report, "packet-simulation/up/marked") > 0.001);
    assert_eq!(value(&report, "packet-simulation/up/loss"), 0.0);
}

#[test]
fn an_activity_is_measured_over_its_own_time() {
    let activities = json!([{"name": "backup", "kind": "upload", "start": 15, "stop": 30}]);
    let report = solve(&cable(json!({"activities": activities})));
    assert_close(value(&report, "packet-simulation/backup/goodput"), 4.7e6, 0.05);
    assert_close(value(&report, "packet-simulation/up/throughput"), 2.5e6, 0.05);
}

#[test]
fn a_fix_gives_what_it_promised_and_holds_on_another_seed() {
    for variation in ["none", "mobile"] {
        let scenario = cable(json!({"variation": variation, "fix": {"latency": "60 ms"}}));
        let fix = solve(&scenario).fix.unwrap();
        assert!(
            fix.met && fix.sentence.contains("fixed shaper") == (variation == "mobile"),
            "{}",
            fix.sentence
        );
        let remedy = fix.remedy.unwrap();
        let fixed = with(applied(&scenario, &remedy.changes), json!({"fix": null}));
        let latency =
            |scenario: &Value| value(&solve(scenario), "packet-simulation/call/latency_p95");
        assert!(latency(&fixed) == remedy.value && remedy.value <= 0.06);
        assert!(variation != "none" || latency(&with(fixed, json!({"seed": 9}))) <= 0.06);
    }
    assert!(!solve(&cable(json!({"fix": {"latency": "10 ms"}}))).fix.unwrap().met);
}

#[test]
fn a_sweep_of_the_buffer_rises_all_the_way() {
    let sweep = json!({"input": "/buffer_up", "from": "20 ms", "to": "400 ms", "points": 8, "metric": "latency_p95"});
    let report = solve(&cable(json!({"sweep": sweep})));
    let curve = report.series.iter().find(|it| it.metric == "latency_p95").unwrap();
    assert!(curve.y.is_sorted() && (0.35..0.45).contains(&curve.y[7].unwrap()), "{:?}", curve.y);
}

#[test]
fn bad_lines_are_refused_at_the_field_or_answered_honestly() {
    for (changes, at) in [
        (
            json!({"changes": [{"at": 20, "capacity": 1e6}, {"at": 15, "capacity": 2e6}]}),
            "/changes/1/at",
        ),
        (json!({"activities": [{"name": "c", "kind": "call"}]}), "/activities/0/rate"),
        (json!({"activities": [{"name": "up", "kind": "upload"}]}), "/activities/0/name"),
        (
            json!({"activities": [{"name": "u", "kind": "upload", "start": 40}]}),
            "/activities/0/start",
        ),
        (
            json!({"capacity_up": "100 Gbit/s", "buffer_up": 100, "methods": ["packet-simulation"]}),
            "/methods/0",
        ),
    ] {
        assert_eq!(faults(&cable(changes))[0].path, at);
    }
    let report =
        solve(&cable(json!({"activities": [{"name": "c", "kind": "call", "rate": "10 Mbit/s"}]})));
    assert!(warns(&report, "overloaded"));
    assert_close(value(&report, "packet-simulation/c/loss"), 0.5, 0.02);
    let dead = solve(&cable(json!({"changes": [{"at": 5, "capacity_up": 0}]})));
    assert_eq!(value(&dead, "packet-simulation/call/loss"), 1.0);
}

#[test]
fn a_network_warns_where_acknowledgements_would_queue() {
    let links = json!([{"name": "ab", "from": "a", "to": "b", "capacity": "40 Mbit/s"},
        {"name": "ba", "from": "b", "to": "a", "capacity": "5 Mbit/s"}]);
    let flow = |name: &str, link: &str| json!({"name": name, "route": [link], "connections": 1, "rtt": "20 ms"});
    let warned = |flows: Value| {
        warns(
            &solve(&json!({"model": "sharing", "stack": "linux", "links": links, "flows": flows})),
            "both-ways",
        )
    };
    assert!(warned(json!([flow("x", "ab"), flow("y", "ba")])) && !warned(json!([flow("x", "ab")])));
}
