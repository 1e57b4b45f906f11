//! Speed tests, video and radios, traffic graphs, and priced plans.

use flowlab::Scenario;
use flowlab::import::{UsageOptions, fit_usage, is_usage, usage};
use serde_json::{Value, json};

use crate::support::*;

fn sector(more: Value) -> Value {
    let home =
        json!({"name": "home", "users": 40, "access_rate": "100 Mbit/s", "traffic": "3 Mbit/s"});
    with(json!({"model": "backhaul", "capacity": "240 Mbit/s", "classes": [home]}), more)
}

fn applied(mut scenario: Value, changes: &[(String, Value)]) -> Value {
    for (pointer, value) in changes {
        let (holder, key) = pointer.rsplit_once('/').unwrap();
        scenario.pointer_mut(holder).unwrap()[key] = value.clone();
    }
    scenario
}

#[test]
fn the_reference_plans_hold() {
    for case in read_json(&path("tests/reference/plans.json")).as_array().unwrap() {
        let report = solve(&case["scenario"]);
        for want in case["expect"].as_array().unwrap() {
            let [wanted, rel, abs] =
                ["value", "rel", "abs"].map(|it| want[it].as_f64().unwrap_or(0.0));
            let got = value(&report, want["row"].as_str().unwrap());
            assert!(
                (got - wanted).abs() <= rel * wanted + abs,
                "{}: {want} but {got}",
                case["name"]
            );
        }
    }
}

#[test]
fn the_simulation_checks_tests_and_video_under_the_same_rule() {
    let report = solve(&sector(
        json!({"speed_test": {}, "video_share": "40%", "check": {"method": "flow-simulation"}}),
    ));
    for metric in ["tests_passing", "rate_share", "full_quality"] {
        let [model, simulated] = ["per-subscriber", "flow-simulation"]
            .map(|it| value(&report, &format!("{it}/home/{metric}")));
        assert!((model - simulated).abs() < 0.05, "{metric}: {model} against {simulated}");
    }
    assert!(report.agreement.unwrap().comparable);
}

#[test]
fn a_link_full_of_video_degrades_and_one_full_of_downloads_is_refused() {
    let full = |share| sector(json!({"capacity": "100 Mbit/s", "video_share": share}));
    let report = solve(&full(0.7));
    assert!(
        value(&report, "per-subscriber/home/full_quality") < 0.5 && !warns(&report, "overloaded")
    );
    assert!(try_solve(&full(0.1), false).is_err());
}

fn tower(upgrades: Value) -> Value {
    let class = |name: &str, users: u32| json!({"name": format!("on {name}"), "link": name, "users": users, "access_rate": "100M", "traffic": "3M"});
    json!({
        "model": "backhaul", "capacity": "300M", "growth": "15%", "upgrades": upgrades,
        "links": [{"name": "east", "capacity": "200M", "kind": "sector"}, {"name": "west", "capacity": "200M", "kind": "sector"}],
        "classes": [class("east", 35), class("west", 25)],
    })
}

#[test]
fn a_priced_plan_is_the_cheapest_of_all_combinations() {
    let sizes = [3e8, 4e8, 5e8, 7e8, 1e9];
    for (promise, dear) in [(0.8, 0.1), (0.8, 10.0), (0.9, 0.1), (0.9, 10.0), (0.95, 1.0)] {
        let price = |size: f64, is_sector: bool| size / 1e6 * if is_sector { dear } else { 1.0 };
        let offer = |kind: &'static str| {
            sizes.map(
                |size| json!({"size": size, "kind": kind, "once": price(size, !kind.is_empty())}),
            )
        };
        let scenario = tower(
            json!({"promise": promise, "horizon": 2, "sizes": ([offer(""), offer("sector")].concat())}),
        );
        let total = solve(&scenario).upgrades.unwrap().spending.unwrap().total;
        let mut least = f64::INFINITY;
        for choice in 0..216 {
            let mut tried = with(scenario.clone(), json!({"years": 2}));
            tried.as_object_mut().unwrap().remove("upgrades");
            let mut cost = 0.0;
            for (link, pointer) in
                ["/capacity", "/links/0/capacity", "/links/1/capacity"].into_iter().enumerate()
            {
                if let Some(&size) = sizes.get(choice / 6usize.pow(link as u32) % 6) {
                    (*tried.pointer_mut(pointer).unwrap(), cost) =
                        (size.into(), cost + price(size, link > 0));
                }
            }
            if cost < least && value(&solve(&tried), "multi-source/system/least_share") >= promise {
                least = cost;
            }
        }
        assert_close(total, least, 1e-9);
    }
}

#[test]
fn an_applied_plan_of_speed_tests_holds_when_solved_and_simulated() {
    let sizes = ["250M", "300M", "350M", "400M", "500M", "600M", "1G"];
    let mut scenario = tower(json!({"promise": 0.8, "tests": 0.8, "horizon": 2, "sizes": sizes}));
    scenario["classes"][1]["link_rate"] = "150M".into();
    let plan = solve(&scenario).upgrades.unwrap();
    scenario.as_object_mut().unwrap().remove("upgrades");
    let report = solve(&with(
        applied(scenario, &plan.changes),
        json!({"years": 2, "speed_test": {}, "check": {"method": "flow-simulation"}}),
    ));
    let passing: Vec<f64> = report
        .rows
        .iter()
        .filter(|row| row.metric == "tests_passing")
        .map(|row| row.value)
        .collect();
    assert!(passing.len() == 4 && passing.iter().all(|&it| it >= 0.8), "{passing:?}");
}

#[test]
fn a_budget_says_who_is_left_short_and_more_growth_needs_no_less() {
    let sizes = json!([{"size": "500M", "once": 1000, "monthly": 10}, {"size": "1G", "once": 3000, "monthly": 20}, {"size": "10G", "once": 9000}]);
    let plan = solve(&tower(json!({"horizon": 3, "sizes": sizes, "budget": 2000, "low_growth": 0, "high_growth": "50%"}))).upgrades.unwrap();
    let (spending, prices) =
        (plan.spending.unwrap(), plan.links.iter().filter_map(|it| it.upgrade.as_ref()?.price));
    assert_close(prices.clone().map(|it| it.total).sum(), spending.total, 1e-12);
    assert!(
        prices.filter(|it| it.funded).map(|it| it.total).sum::<f64>() <= 2000.0
            && !spending.left_short.is_empty()
    );
    for link in plan.links {
        let [low, high] = link.outlooks.unwrap();
        assert!([low, link.upgrade, high].map(|it| it.map_or(0.0, |it| it.size)).is_sorted());
    }
}

#[test]
fn a_link_is_upgraded_for_its_uploads_and_for_new_subscribers() {
    let roomy = sector(json!({"capacity": "1G", "upgrades": {"horizon": 4}}));
    assert!(solve(&roomy).upgrades.unwrap().changes.is_empty());
    assert!(
        !solve(&with(roomy.clone(), json!({"subscriber_growth": "70%"})))
            .upgrades
            .unwrap()
            .changes
            .is_empty()
    );
    let mut both = with(roomy, json!({"upload_capacity": "50M"}));
    (both["classes"][0]["upload_rate"], both["classes"][0]["upload_traffic"]) =
        ("20M".into(), "1M".into());
    let plan = solve(&both).upgrades.unwrap();
    assert_eq!(plan.links[0].upgrade.as_ref().unwrap().for_uploads, Some(true));
    assert!(solve(&applied(both, &plan.changes)).upgrades.unwrap().changes.is_empty());
}

/// Half a year of five-minute samples, with a daily swing, a growth of 30% a year, and gaps.
fn graph(ceiling: f64) -> String {
    let row = |nth: u32| {
        let days = f64::from(nth) / 288.0;
        let rate =
            1.3f64.powf(days / 365.25) * (300.0 - 200.0 * (std::f64::consts::TAU * days).cos());
        let cell =
            if nth.is_multiple_of(97) { String::new() } else { rate.min(ceiling).to_string() };
        format!("{},{cell}\n", 1_772_409_600 + 300 * nth)
    };
    "Time,In (Mbit/s)\n".to_owned() + &(0..288 * 182).map(row).collect::<String>()
}

#[test]
fn a_graph_gives_its_growth_and_sets_the_busy_hour() {
    let mut options = UsageOptions::default();
    options.limit = Some("1 Gbit/s".into());
    let read = |ceiling| usage(graph(ceiling).as_bytes(), &options, true).unwrap().series.remove(0);
    let series = read(f64::INFINITY);
    assert!(!series.is_flat && read(450.0).is_flat && series.samples == 288 * 182 - 541);
    assert_close(series.growth.unwrap(), 0.3, 0.02);
    assert_close(series.years_to_limit.unwrap(), (1000.0f64 / 562.0).ln() / 1.3f64.ln(), 0.03);
    let scenario = sector(json!({"capacity": "1G"}));
    let fitted = fit_usage(
        &Scenario::from_json(scenario.clone()).unwrap(),
        "",
        series.busy_hour,
        series.growth,
    )
    .unwrap();
    let scenario = applied(scenario, &fitted.changes);
    assert_eq!(
        (&scenario["classes"][0]["traffic"], &scenario["growth"]),
        (&json!(format!("{:.2} Mbit/s", series.busy_hour / 40e6)), &json!(0.3))
    );
    assert!(is_usage(&graph(1e3).as_bytes()[..5000]) && !is_usage(b"name,users\nhome,40\n"));
}

#[test]
fn a_sheet_of_counters_is_read_however_it_is_laid_out() {
    let rate = |text: &str| {
        usage(text.as_bytes(), &UsageOptions::default(), false).unwrap().series[0].peak
    };
    for text in [
        "Time,ifInOctets\n2026-03-02 00:00,599265\n2026-03-02 00:05,3599265\n",
        "Time;ifInOctets\n2026-03-02 00:00;599.265\n2026-03-02 00:05;3.599.265\n",
        "Sys Up Time;ifInOctets;Remarks;Time\n900 000;599 265;seen;2026-03-02 00:00\n930 000;3 599 265;;2026-03-02 00:05\n",
    ] {
        assert_close(rate(text), 8e4, 1e-12);
    }
}
