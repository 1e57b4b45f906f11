//! The failure study.

use serde_json::{Value, json};

use crate::support::*;

/// Links both ways between these nodes, each with its one-way delay in milliseconds.
fn links(edges: &[(&str, &str, u32)]) -> Value {
    let both = edges.iter().flat_map(|&(a, b, delay)| [(a, b, delay), (b, a, delay)]);
    let link = |(from, to, delay): (&str, &str, u32)| {
        json!({"name": format!("{from}{to}"), "capacity": "100M", "from": from, "to": to,
            "delay": format!("{delay} ms")})
    };
    both.map(link).collect()
}

fn class(name: &str, route: &[&str], traffic: &str) -> Value {
    json!({"name": name, "route": route, "traffic": traffic, "file_size": "1 MB", "rtt": "20 ms",
        "access_rate": "20M"})
}

/// A triangle, with a spur from C to D.
fn triangle() -> Value {
    json!({
        "model": "transfers",
        "links": links(&[("A", "B", 5), ("B", "C", 5), ("A", "C", 10), ("C", "D", 1)]),
        "classes": [class("ab", &["AB"], "70M"), class("ac", &["AC"], "40M"), class("dc", &["DC"], "1M")],
        "methods": ["ideal"],
        "failures": {},
    })
}

#[test]
fn failures_are_ranked_by_what_they_cut_off_and_overload() {
    let study = solve(&triangle()).failures.unwrap();
    let names: Vec<&str> = study.failures.iter().map(|failure| failure.name.as_str()).collect();
    assert_eq!(names, ["C – D", "A – B", "A – C", "B – C"]);
    let [spur, side, _, unused] = &study.failures[..] else { unreachable!() };
    assert_eq!((&spur.links, &spur.cut_off), (&vec!["CD".into(), "DC".into()], &vec!["dc".into()]));
    assert_eq!(side.overloaded[0].link, "AC");
    assert_close(side.overloaded[0].load, 1.1, 1e-12);
    assert!(unused.rerouted == 0 && unused.worst.is_none() && unused.loads.is_empty());
    assert!(study.sentence.starts_with("Of 4 failures, 1 cuts traffic off and 2 overload a link."));
}

#[test]
fn the_needed_capacities_survive_every_failure() {
    let mut scenario = triangle();
    scenario["links"][0]["capacity"] = "50M".into();
    let report = solve(&scenario);
    assert!(warns(&report, "overloaded") && report.rows.is_empty());
    let study = report.failures.unwrap();
    assert_eq!((study.needs[0].link.as_str(), study.needs[0].failure.as_str()), ("AB", "A – C"));
    assert_close(study.needs[0].needed, 110e6 / 0.9, 1e-12);
    for (pointer, value) in study.changes {
        *scenario.pointer_mut(&pointer).unwrap() = value;
    }
    let mended = solve(&scenario).failures.unwrap();
    assert!(mended.changes.is_empty());
    let loads = mended.failures.iter().flat_map(|failure| &failure.loads);
    assert!(loads.map(|link| link.load).fold(0.0, f64::max) <= 0.9);
}

#[test]
fn a_failure_gives_what_the_rerouted_scenario_gives() {
    let flow = |name: &str, route: &[&str], rtt: &str| json!({"name": name, "route": route, "connections": 2, "rtt": rtt});
    let links = links(&[("A", "B", 5), ("B", "C", 5), ("A", "C", 10)]);
    let scenario = |first: Value| json!({"model": "sharing", "links": links, "flows": [first, flow("ac", &["AC"], "20 ms")]});
    let asked = with(scenario(flow("ab", &["AB"], "12 ms")), json!({"failures": {}}));
    let study = solve(&asked).failures.unwrap();
    let worst = study.failures[0].worst.as_ref().unwrap();
    assert_eq!((study.failures[0].name.as_str(), worst.subject.as_str()), ("A – B", "ab"));
    let by_hand = solve(&scenario(flow("ab", &["AC", "CB"], "32 ms")));
    assert_close(worst.after, value(&by_hand, "tcp/ab/throughput"), 1e-6);
}

#[test]
fn detours_follow_weights_before_delays() {
    let mut links =
        links(&[("A", "B", 1), ("A", "C", 1), ("C", "B", 1), ("A", "D", 9), ("D", "B", 9)]);
    let detour = |links: &Value| {
        let changes = json!({"links": links, "classes": [class("ab", &["AB"], "1M")]});
        let study = solve(&with(triangle(), changes)).failures.unwrap();
        study.needs.into_iter().find(|need| need.failure == "A – B").unwrap().link
    };
    assert_eq!(detour(&links), "AC");
    links[2]["weight"] = 5.into();
    assert_eq!(detour(&links), "AD");
}

#[test]
fn it_needs_routes_between_named_nodes() {
    let mut unnamed = triangle();
    unnamed["links"][3]["to"] = Value::Null;
    assert_eq!(faults(&unnamed)[0].path, "/links/3/to");
    assert_eq!(faults(&with(example("queue"), json!({"failures": {}})))[0].path, "/failures");
}

#[test]
fn a_study_is_exported_for_people() {
    let study = solve(&triangle()).failures.unwrap();
    let failures = flowlab::report::csv::failures(&study);
    let lines: Vec<&str> = failures.lines().collect();
    assert!(lines[1].starts_with("C – D,dc,,") && lines[0].contains("Its transfer time before"));
    assert_eq!(lines[2], "A – B,,AC,,110,1,,");
    let needs = flowlab::report::csv::needs(&study);
    assert!(needs.lines().any(|line| line == "AB,A – C,100,110,122.222"), "{needs}");
}

#[test]
fn the_worst_overload_is_told_first() {
    let mut scenario = with(triangle(), json!({"failures": null}));
    scenario["links"][0]["capacity"] = "65M".into();
    scenario["links"][4]["capacity"] = "20M".into();
    let paths: Vec<_> = faults(&scenario).into_iter().map(|fault| fault.path).collect();
    assert_eq!(paths, ["/links/4/capacity", "/links/0/capacity"]);
}
