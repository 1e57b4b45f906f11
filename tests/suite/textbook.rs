//! Scripted runs of `window`, and the tools for research: listed sweeps, heat maps, tidy CSV and JSON lines.

use flowlab::Scenario;
use flowlab::report::Report;
use serde_json::{Value, json};

use crate::support::*;

fn scripted(more: Value) -> Value {
    let source = json!({"name": "s", "access_rate": "1.5M", "rtt": "200 ms", "max_window": 64, "initial_window": 1, "initial_threshold": 8});
    with(
        json!({"model": "window", "capacity": "100M", "buffer": 100, "duration": "6 s", "sources": [source]}),
        more,
    )
}

fn series(report: &Report, metric: &str) -> Vec<f64> {
    report
        .series
        .iter()
        .find(|it| it.metric == metric)
        .unwrap()
        .y
        .iter()
        .flatten()
        .copied()
        .collect()
}

/// By RFC 5681: slow start doubles up to the threshold (equation 2), avoidance adds under one a round
/// (equation 3), a loss sets the threshold to half of the flight (equation 4), fast recovery ends
/// there (section 3.2, step 6), and a timeout leaves one packet. Tahoe has no fast recovery.
#[test]
fn tahoe_and_reno_have_the_textbooks_windows() {
    let script = json!([{"name": "a", "action": "drop", "packet": 52}, {"name": "b", "action": "timeout", "packet": 120}]);
    for (variant, after) in [
        ("tahoe", &[1, 2, 4, 6, 7, 8, 9, 10, 10, 1, 2, 4, 5][..]),
        ("reno", &[6, 6, 6, 7, 8, 9, 10, 11, 1, 2, 4, 6]),
    ] {
        let report = solve(&scripted(json!({"variant": variant, "script": script})));
        let windows: Vec<u32> =
            series(&report, "round_window").iter().map(|&it| it as u32).collect();
        assert_eq!(
            (&windows[..8], &windows[8..8 + after.len()]),
            (&[1, 2, 4, 8, 8, 9, 10, 11][..], after),
            "{variant}"
        );
        assert_eq!(series(&report, "round_threshold")[7..9], [8.0, 6.0]);
        assert_eq!(series(&report, "resent")[..2], [52.0, 120.0]);
    }
}

#[test]
fn a_flow_has_its_mean_over_its_own_time() {
    let mut scenario = scripted(json!({}));
    scenario["sources"][0]["packets"] = 15.into();
    let report = solve(&scenario);
    // A handshake and four rounds, with the last one's eight packets on the access link.
    let finish = value(&report, "packet-simulation/s/finish");
    assert!((1.0..1.1).contains(&finish), "{finish}");
    assert_close(value(&report, "packet-simulation/s/own_throughput"), 15.0 * 12e3 / finish, 1e-9);
}

#[test]
fn a_script_changes_the_capacity_and_says_what_it_cannot_do() {
    let slowed = json!([{"name": "a", "action": "capacity", "at": "1 ms", "capacity": "100k"}, {"name": "b", "action": "drop", "packet": 9999}]);
    let report = solve(&scripted(json!({"script": slowed})));
    assert!(
        value(&report, "packet-simulation/system/throughput") < 1e5 && warns(&report, "ignored")
    );
    for wrong in [
        json!({"script": [{"name": "a", "action": "drop"}]}),
        json!({"variant": "tahoe", "stack": "linux"}),
    ] {
        assert!(try_solve(&scripted(wrong), false).is_err());
    }
}

fn swept() -> Value {
    json!({
        "model": "backhaul", "capacity": "300M",
        "classes": [{"name": "home", "users": 40, "access_rate": "100M", "traffic": "3M"}],
        "sweep": {
            "input": "/capacity", "values": ["400M", "200M", "300M"], "metric": "rate_share", "map": true,
            "family": {"input": "/classes/*/users", "values": [20, 40, 60]},
        },
        "target": {"input": "/capacity", "metric": "rate_share", "at_least": 0.9},
    })
}

#[test]
fn a_heat_map_has_each_pair_and_the_targets_contour() {
    let report = try_solve(&swept(), true).unwrap();
    let chart = report.charts.iter().find(|it| it.id == "rate_share-map").unwrap();
    let heat = chart.heat.as_ref().unwrap();
    assert_eq!(
        (&heat.x[..], heat.values[1][1]),
        (&[2e8, 3e8, 4e8][..], value(&report, "multi-source/home/rate_share"))
    );
    let contour = &chart.traces[0];
    let at_forty = contour.x.iter().zip(&contour.y).find(|it| *it.1 == Some(40.0)).unwrap().0;
    assert_close(*at_forty, report.target.unwrap().value, 0.1);
}

#[test]
fn tidy_csv_has_a_column_for_each_input() {
    let report = solve(&swept());
    let csv = flowlab::tidy_csv(&Scenario::from_json(swept()).unwrap(), &report.series).unwrap();
    assert!(
        csv.starts_with("case,method,subject,metric,capacity,classes.users,value,ci95,unit\n"),
        "{csv}"
    );
    let share = value(&report, "multi-source/home/rate_share");
    assert!(
        csv.lines()
            .any(|line| line
                .contains(&format!("multi-source,home,rate_share,300000000.0,40.0,{share}"))),
        "{csv}"
    );
}

#[test]
fn json_lines_go_on_past_a_refused_one() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("many.jsonl");
    let line = |nth: i32| scripted(json!({"buffer": 2 * nth - 1})).to_string() + "\n\n";
    std::fs::write(&file, (0..6).map(line).collect::<String>() + "not JSON").unwrap();
    let run = std::process::Command::new(env!("CARGO_BIN_EXE_flowlab"))
        .arg("solve")
        .arg(&file)
        .output()
        .unwrap();
    let lines = String::from_utf8(run.stdout).unwrap();
    let refused: Vec<bool> = lines
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap()["errors"].is_array())
        .collect();
    assert_eq!(
        (refused, run.status.code()),
        (vec![true, false, false, false, false, false, true], Some(2))
    );
}

#[test]
fn the_manuals_python_runs() {
    let manual = std::fs::read_to_string(path("docs/apis.md")).unwrap();
    let code = manual.split("```python\n").nth(1).unwrap().split("```").next().unwrap();
    let code = code.replace("\"flowlab\"", &format!("{:?}", env!("CARGO_BIN_EXE_flowlab")));
    let Ok(run) = std::process::Command::new("python3").args(["-c", &code]).output() else {
        return eprintln!("There is no python3 to run the manual's example with.");
    };
    let printed = String::from_utf8(run.stdout).unwrap();
    let shares: Vec<f64> =
        printed.lines().map(|line| line.split(' ').next_back().unwrap().parse().unwrap()).collect();
    assert!(shares.len() == 5 && shares.is_sorted_by(|a, b| a > b), "{printed}");
}
