//! What a report says when an input is ignored or doubtful, or a model is off.

use flowlab::Scenario;
use flowlab::report::Report;
use serde_json::{Value, json};

use crate::support::*;

fn one_link(link: Value, flow: Value) -> Value {
    json!({
        "model": "sharing",
        "links": [with(json!({"name": "link", "capacity": "20 Mbit/s"}), link)],
        "flows": [with(json!({"name": "f", "route": ["link"], "connections": 4, "rtt": "20 ms"}), flow)],
    })
}

fn codes<'a>(report: &'a Report, method: &str) -> Vec<&'a str> {
    let own = report.warnings.iter().filter(|warning| warning.method == method);
    own.map(|warning| warning.code.as_str()).collect()
}

fn checked(scenario: Value, method: &str, events: f64) -> Report {
    solve(&with(scenario, json!({"check": {"method": method, "events": events}})))
}

#[test]
fn a_verdict_names_the_worst_metric() {
    let report = checked(one_link(json!({"buffer": 1000}), json!({})), "packet-simulation", 1e7);
    let verdict = report.verdict.unwrap();
    assert!(verdict.contains("the delay of link") && verdict.contains("too low"), "{verdict}");
    assert!(verdict.contains("agrees on the throughput"), "{verdict}");
    assert!(!report.agreement.unwrap().agrees);
}

#[test]
fn a_verdict_on_too_few_events_is_provisional() {
    let report = checked(example("access"), "flow-simulation", 1e3);
    assert!(
        report.verdict.unwrap().contains("provisional") && report.agreement.unwrap().provisional
    );
    let report = checked(example("access"), "flow-simulation", 2e6);
    let brief = report.agreement.unwrap();
    assert!(brief.agrees && !brief.provisional, "{:?}", report.verdict);
}

#[test]
fn a_verdict_blames_no_model_for_another_rule() {
    let ideal = with(example("transfers"), json!({"methods": ["ideal"]}));
    for scenario in [example("backhaul"), ideal] {
        let report = checked(scenario, "flow-simulation", 3e5);
        let verdict = report.verdict.unwrap();
        assert!(!verdict.contains(" too ") && !report.agreement.unwrap().comparable, "{verdict}");
    }
}

#[test]
fn a_small_file_on_an_idle_link_is_not_told_of_a_busy_one() {
    for (access_rate, rtt) in
        [("1 Gbit/s", "100 ms"), ("100 Mbit/s", "200 ms"), ("5 Mbit/s", "10 ms")]
    {
        let mut scenario = example("transfers");
        let class = json!({"traffic": "1 Mbit/s", "file_size": "10 kB", "access_rate": access_rate, "rtt": rtt});
        scenario["classes"][0] = with(scenario["classes"][0].clone(), class);
        let report = checked(scenario, "packet-simulation", 2e5);
        let [model, packets] = ["tcp", "packet-simulation"]
            .map(|method| value(&report, &format!("{method}/downloads/transfer_time")));
        assert!(!warns(&report, "hopeful"), "{rtt}");
        assert_eq!(warns(&report, "short-files"), model > 1.25 * packets, "{model} {packets}");
    }
}

#[test]
fn no_method_ignores_a_field_silently() {
    let papers = json!({"methods": ["tcp", "max-min", "utility"]});
    let cubic = with(one_link(json!({}), json!({})), json!({"variant": "cubic"}));
    assert!(codes(&solve(&cubic), "tcp").contains(&"variant-ignored"));
    assert!(
        !codes(&solve(&with(cubic, json!({"law": "cubic"}))), "tcp").contains(&"variant-ignored")
    );
    for (link, flow, top, key) in [
        (json!({"discipline": "codel"}), json!({}), json!({}), "discipline"),
        (json!({"random_loss": "1%"}), json!({}), json!({}), "random_loss"),
        (json!({}), json!({"initial_window": 4}), json!({}), "initial_window"),
        (json!({}), json!({"variant": "cubic"}), json!({}), "variant"),
        (json!({}), json!({}), json!({"stack": "linux"}), "stack"),
    ] {
        let report = solve(&with(with(one_link(link, flow), top), papers.clone()));
        for method in ["tcp", "max-min", "utility"] {
            let label = if key == "stack" { "“tcp”".into() } else { key.replace('_', " ") };
            let names = |message: &str| message.to_lowercase().contains(&label);
            let told = report.warnings.iter().any(|w| w.method == method && names(&w.message));
            assert!(told, "{method} ignores {key}");
        }
    }
    let law = with(one_link(json!({}), json!({})), json!({"law": "padhye"}));
    assert!(!warns(&solve(&law), "ignored"));
    assert!(warns(&solve(&with(law, json!({"methods": ["max-min"]}))), "ignored"));
    let mut backbone = example("backbone");
    backbone["sites"][0]["size_law"] = json!("pareto");
    assert!(codes(&solve(&backbone), "exact").contains(&"ignored"));
}

#[test]
fn senseless_combinations_are_refused_with_what_to_change() {
    let bbr = faults(&one_link(json!({}), json!({"variant": "bbr"})));
    assert!(bbr[0].path == "/flows/0/variant" && bbr[0].message.contains("linux"));
    let red = faults(&with(example("window"), json!({"red": {}, "discipline": "codel"})));
    assert!(red[0].path == "/red" && red[0].message.contains("drop-tail"));
}

#[test]
fn a_target_is_solved_on_an_overloaded_scenario() {
    let target = json!({"input": "/capacity", "metric": "rate_share", "at_least": "90%"});
    let scenario = with(example("backhaul"), json!({"target": target}));
    let wanted = solve(&scenario).target.unwrap().value;
    for capacity in ["100 Mbit/s", "1 kbit/s"] {
        let report =
            try_solve(&with(scenario.clone(), json!({"capacity": capacity})), true).unwrap();
        assert_eq!(report.target.as_ref().unwrap().value, wanted);
        assert!(report.rows.is_empty() && warns(&report, "overloaded"));
        assert!(
            report.answer.unwrap().sentence.contains("overload") && report.charts[0].id == "target"
        );
    }
    let futile = json!({"input": "/packet_size", "metric": "rate_share", "at_least": "90%"});
    let refused = faults(&with(scenario, json!({"capacity": "1M", "target": futile})));
    assert!(refused[0].path == "/capacity" && refused[0].message.contains("overload"));
}

#[test]
fn a_new_target_has_an_answer_as_it_stands() {
    for model in flowlab::model_names() {
        let mut scenarios = vec![example(model)];
        if matches!(model, "backhaul" | "access") {
            scenarios.push(with(example(model), json!({"capacity": "1 Mbit/s"})));
        }
        if model == "queue" {
            let unstable = json!({"phases": [{"slots": 100, "arrival": 0.5}]});
            scenarios.push(with(example(model), unstable));
        }
        for scenario in scenarios {
            let target = Scenario::from_json(scenario.clone()).unwrap().suggested_target().unwrap();
            let answer = solve(&with(scenario, json!({"target": target}))).target.unwrap();
            assert!(answer.reachable && answer.next.is_some(), "{model}: {}", answer.sentence);
        }
    }
}

#[test]
fn windows_and_buffers_take_sizes_and_times() {
    let rows = |link, flow| solve(&one_link(link, flow)).rows;
    // 50 ms at 20 Mbit/s is 83.3 packets, and 64 KiB holds 45.3 payloads of 1,448 B.
    assert_eq!(rows(json!({"buffer": "50 ms"}), json!({})), rows(json!({"buffer": 83}), json!({})));
    assert_eq!(
        rows(json!({"buffer": "64 KiB"}), json!({})),
        rows(json!({"buffer": 43}), json!({}))
    );
    let [size, packets] = [json!("64 KiB"), json!(45)]
        .map(|window| rows(json!({}), json!({"max_window": window, "connections": 1, "rtt": 1})));
    assert_eq!(size, packets);

    assert!(warns(&solve(&one_link(json!({"buffer": "4 kB"}), json!({}))), "rounded"));
    assert_eq!(faults(&one_link(json!({"buffer": "1 kB"}), json!({})))[0].path, "/links/0/buffer");
    assert!(
        faults(&one_link(json!({}), json!({"max_window": "5 ms"})))[0].message.contains("64 KiB")
    );
    let sweep = json!({"input": "/links/0/buffer", "from": "6 ms", "to": "150 kB", "points": 2});
    let swept = solve(&with(one_link(json!({}), json!({})), json!({"sweep": sweep})));
    assert_eq!(swept.series[0].x, [10.0, 100.0]);
}

#[test]
fn a_bare_number_that_is_surely_bytes_is_warned_of() {
    for (window, bytes) in [
        (json!(65535), true),
        (json!("4194304"), true),
        (json!(64000), true),
        (json!("65535 packets"), false),
        (json!("65535 B"), false),
        (json!(100_000), false),
        (json!(1024), false),
    ] {
        let report = solve(&one_link(json!({}), json!({"max_window": window})));
        assert_eq!(warns(&report, "bare-bytes"), bytes, "{window}");
    }
    assert!(warns(&solve(&one_link(json!({"buffer": 262_144}), json!({}))), "bare-bytes"));
    let fast = one_link(json!({"capacity": "100 Gbit/s", "buffer": 262_144}), json!({}));
    assert!(!warns(&solve(&fast), "bare-bytes"));
}

#[test]
fn when_no_method_answers_the_answer_says_what_to_run() {
    let class = |n: u32| {
        json!({"name": format!("c{n}"), "route": ["link"], "traffic": "5M", "file_size": "1 MB",
               "rtt": 0.01 * f64::from(n), "access_rate": 1e6 * f64::from(n)})
    };
    let report = solve(&with(
        example("transfers"),
        json!({"classes": (1..=12).map(class).collect::<Value>()}),
    ));
    let answer = report.answer.unwrap();
    assert!(report.rows.is_empty() && answer.method.is_empty());
    assert!(
        answer.instead.contains(&"flow-simulation".into())
            && answer.sentence.contains(&answer.instead[0])
    );
}
