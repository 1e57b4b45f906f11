//! What a study promises holds once it is applied, and what it cannot promise it says.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn a_link_that_nothing_crosses_is_idle_by_every_method() {
    let links = json!([{"name": "used", "capacity": "10M"}, {"name": "new", "capacity": "100M"}]);
    let row = json!({"name": "a", "route": ["used"], "rtt": "20ms", "access_rate": "5M"});
    let flows = json!({"model": "sharing", "flows": [with(row.clone(), json!({"connections": 1}))],
        "methods": ["refined", "tcp", "max-min", "utility"]});
    let classes = json!({"model": "transfers", "classes": [with(row, json!({"traffic": "2M", "file_size": "1MB"}))]});
    for (scenario, discipline) in [flows, classes]
        .iter()
        .flat_map(|it| ["drop-tail", "codel", "fq-codel"].map(|own| (it, own)))
    {
        let mut scenario = with(scenario.clone(), json!({"stack": "linux", "links": links}));
        scenario["links"][1]["discipline"] = discipline.into();
        let report = solve(&scenario);
        let idle = report.rows.iter().filter(|row| row.subject == "new" && row.metric != "delay");
        assert!(
            idle.clone().count() > 1 && idle.into_iter().all(|row| row.value < 1e-12),
            "{scenario}"
        );
        assert!(!report.answer.unwrap().sentence.contains("new"));
    }
}

#[test]
fn elastic_flows_are_offered_only_capacities_that_keep_their_rates() {
    let greedy = fault("failure-needs-sharing");
    let study = solve(&greedy).failures.unwrap();
    assert!(
        study.changes.is_empty() && !study.sentence.contains("keep every"),
        "{}",
        study.sentence
    );

    let mut capped = with(greedy, json!({"weights": "equal"}));
    capped["flows"][0]["access_rate"] = "900M".into();
    capped["flows"][1]["access_rate"] = "40M".into();
    let study = solve(&capped).failures.unwrap();
    assert_eq!(study.changes.len(), 1);
    let again = solve(&applied(&capped, &study.changes)).failures.unwrap();
    assert!(again.changes.is_empty() && again.failures.iter().all(|it| it.worst.is_none()));
}

#[test]
fn a_target_that_simulation_misses_says_so_and_leads_the_verdict() {
    let mut scenario = with(
        example("transfers"),
        json!({
            "methods": ["ideal"], "check": {"method": "packet-simulation", "events": 2e6},
            "target": {"input": "/links/0/capacity", "metric": "throughput", "at_least": "60M"},
        }),
    );
    scenario["classes"][0]["access_rate"] = "200M".into();
    let report = solve(&scenario);
    assert!(warns(&report, "unconfirmed") && !report.agreement.unwrap().agrees);
    assert!(report.target.unwrap().sentence.contains("does not bear the target out"));
    assert!(report.verdict.unwrap().contains("the throughput of downloads"));

    scenario["classes"][0]["access_rate"] = "2M".into();
    scenario["target"]["at_least"] = "1.5M".into();
    scenario["check"]["method"] = "flow-simulation".into();
    assert!(!warns(&solve(&scenario), "unconfirmed"));
}

#[test]
fn an_unreachable_target_names_the_limit_in_its_way() {
    let target = json!({"input": "/links/0/capacity", "metric": "transfer_time", "at_most": "2 s"});
    let answer = solve(&with(example("transfers"), json!({"target": target}))).target.unwrap();
    assert!(!answer.reachable);
    assert!(
        answer.sentence.contains("In its way is the access rate of downloads"),
        "{}",
        answer.sentence
    );
}

#[test]
fn two_overloads_get_a_target_that_ends_both() {
    let class = |name: &str| {
        json!({"name": format!("over {name}"), "route": [name], "traffic": "30M",
        "file_size": "1MB", "rtt": "20ms", "access_rate": "5M"})
    };
    let scenario = json!({"model": "transfers", "stack": "linux", "classes": [class("a"), class("b")],
        "links": [{"name": "a", "capacity": "10M"}, {"name": "b", "capacity": "20M"}]});
    let target =
        flowlab::Scenario::from_json(scenario.clone()).unwrap().suggested_target().unwrap();
    let answer = solve(&with(scenario.clone(), json!({"target": target}))).target.unwrap();
    assert!(answer.reachable);
    assert!(!solve(&applied(&scenario, &answer.changes)).rows.is_empty());

    let target = json!({"input": "/links/0/capacity", "metric": "transfer_time", "at_most": 9});
    assert_eq!(faults(&with(scenario, json!({"target": target})))[0].path, "/links/1/capacity");
}

#[test]
fn contention_is_a_target_on_one_link_and_ratios_read_as_people_write_them() {
    let scenario = json!({"model": "backhaul", "capacity": "1G",
        "classes": [{"name": "a", "users": 200, "access_rate": "100M", "traffic": "1M"}]});
    let answer = |metric: &str, bound: &str| {
        let target = json!({"input": "/capacity", "metric": metric, "at_most": bound});
        solve(&with(scenario.clone(), json!({"target": target}))).target.unwrap().value
    };
    assert_eq!(answer("contention", "8:1"), 2.5e9);
    assert_eq!(answer("congestion", "1 in 1000"), answer("congestion", "0.1%"));
}

#[test]
fn a_check_of_a_simulated_answer_has_a_verdict() {
    let changes = json!({"stack": "linux", "check": {"method": "packet-simulation"}});
    assert!(solve(&with(example("window"), changes)).verdict.unwrap().contains("simulation's own"));
}

#[test]
fn active_says_when_it_leaves_out_slow_start() {
    let report = solve(&example("transfers"));
    let counted = report.facts.iter().find(|fact| fact.metric == "active_counts").unwrap();
    let all = 70e6 / 8e7 * value(&report, "tcp/downloads/transfer_time");
    assert!(counted.text.ends_with(&format!("{all:.2}.")), "{}", counted.text);
}

fn tower() -> Value {
    json!({"model": "backhaul", "capacity": "300M", "growth": "30% a year", "upgrades": {},
        "links": [{"name": "tower", "capacity": "300M"}, {"name": "sector", "capacity": "60M", "parent": "tower"}],
        "classes": [{"name": "a", "users": 20, "access_rate": "50M", "traffic": "2M", "link": "sector"}]})
}

#[test]
fn a_link_whose_subscribers_miss_the_promise_has_no_room() {
    let plan = solve(&tower()).upgrades.unwrap();
    assert!(plan.links.iter().all(|link| link.headroom == Some(0.0)), "{:?}", plan.links);
}

#[test]
fn an_unknown_uplink_is_not_upgraded_and_its_note_goes_with_it() {
    let unknown = with(tower(), json!({"assumed_capacity": "300M"}));
    let report = solve(&unknown);
    let plan = report.upgrades.as_ref().unwrap();
    let is_noted = |report: &flowlab::report::Report| {
        report.answer.as_ref().unwrap().sentence.contains("limit nothing")
    };
    assert!(is_noted(&report) && plan.links.iter().all(|link| link.link != "top link"));
    let upgraded = with(applied(&unknown, &plan.changes), json!({"years": 5}));
    assert!(value(&solve(&upgraded), "multi-source/a/rate_share") >= 0.9);

    let typed = solve(&with(unknown, json!({"capacity": "200M"})));
    assert!(!is_noted(&typed));
    assert!(typed.upgrades.unwrap().changes.iter().any(|change| change.0 == "/capacity"));
}

#[test]
fn no_two_charts_share_an_id() {
    let swept = with(example("path"), json!({"sweep": {"input": "/rtt", "points": 3}}));
    let mut ids: Vec<String> =
        try_solve(&swept, true).unwrap().charts.into_iter().map(|it| it.id).collect();
    ids.sort();
    assert!(ids.windows(2).all(|pair| pair[0] != pair[1]), "{ids:?}");
}
