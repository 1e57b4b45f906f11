//! The `window` model, against what can be worked out by hand and against itself.

use flowlab::report::{Report, Series};
use flowlab::{Options, Refusal, Scenario, solve_with};
use serde_json::{Value, json};

const METHODS: [&str; 3] = ["deterministic", "geometric", "packet-simulation"];

/// The base case of Chen et al. with some fields changed, and a source for each set of changes.
fn try_solve(changes: Value, sources: &[Value]) -> Result<Report, Refusal> {
    let changed = |mut base: Value, changes: &Value| {
        base.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        base
    };
    let source = |(nth, changes)| {
        let name = format!("tcp{nth}");
        changed(json!({"name": name, "access_rate": 2e6, "rtt": 0.2, "max_window": 43}), changes)
    };
    let sources: Vec<Value> = sources.iter().enumerate().map(source).collect();
    let base = json!({"model": "window", "methods": METHODS, "capacity": 1e6, "buffer": 20,
        "duration": 60, "sources": sources});
    solve_with(&Scenario::from_json(changed(base, &changes))?, Options::default().charts(true))
}

fn solve(changes: Value, sources: &[Value]) -> Report {
    try_solve(changes, sources).unwrap()
}

fn series<'a>(report: &'a Report, method: &str, subject: &str, metric: &str) -> &'a Series {
    let wanted = |s: &&Series| s.method == method && s.subject == subject && s.metric == metric;
    report.series.iter().find(wanted).unwrap()
}

#[track_caller]
fn assert_near(got: Option<f64>, wanted: f64, share: f64) {
    assert!((got.unwrap() / wanted - 1.0).abs() <= share, "{got:?} for {wanted}");
}

#[test]
fn a_window_that_fits_leaves_a_standing_queue() {
    let report = solve(json!({"buffer": 200, "duration": 600}), &[json!({})]);
    for method in METHODS {
        // What the path does not hold of the 43 packets waits in the queue.
        assert_near(report.value(method, "system", "queue"), 43.0 - 0.2 / 0.012, 0.03);
        // The geometric queue's distribution spreads with time, until it touches both ends.
        let (margin, most_loss) = if method == "geometric" { (0.03, 1e-3) } else { (0.01, 0.0) };
        assert_near(report.value(method, "system", "throughput"), 1e6, margin);
        assert!(report.value(method, "system", "loss").unwrap() <= most_loss);
    }
}

#[test]
fn a_small_window_or_a_slow_access_link_sets_the_rate() {
    let by_window =
        solve(json!({"capacity": 1e8}), &[json!({"access_rate": 1e8, "max_window": 4})]);
    let by_access = solve(json!({}), &[json!({"access_rate": 2e5})]);
    for method in METHODS {
        assert_near(by_window.value(method, "tcp0", "throughput"), 4.0 * 12_000.0 / 0.2, 0.02);
        assert_near(by_access.value(method, "tcp0", "throughput"), 2e5, 0.02);
    }
}

#[test]
fn sources_share_the_link_from_their_start_and_the_nearer_gets_more() {
    let sources = [json!({"rtt": 0.05}), json!({"rtt": 0.4, "start": 20})];
    let report = solve(json!({"duration": 200}), &sources);
    for method in METHODS {
        let [near, far] = ["tcp0", "tcp1"].map(|s| report.value(method, s, "throughput").unwrap());
        assert!(near > 1.5 * far && far > 0.0, "{method}: {near} and {far}");
        assert_near(report.value(method, "system", "throughput"), near + far, 1e-9);
        assert!(
            series(&report, method, "tcp1", "throughput").y[..9].iter().all(|&y| y == Some(0.0))
        );
    }
    let simulated = report.rows.iter().filter(|row| row.method == "packet-simulation");
    assert!(simulated.into_iter().all(|row| row.ci95.unwrap() > 0.0));
}

#[test]
fn red_keeps_the_queue_near_its_thresholds_in_every_method() {
    let red = json!({"min_threshold": 5, "max_threshold": 15});
    let source = [json!({"rtt": 0.05, "max_window": 1000})];
    let bloated = solve(json!({"buffer": 200, "duration": 300}), &source);
    let managed = solve(json!({"buffer": 200, "duration": 300, "red": red}), &source);
    for method in METHODS {
        assert!(bloated.value(method, "system", "queue").unwrap() > 100.0);
        assert!((5.0..15.0).contains(&managed.value(method, "system", "queue").unwrap()));
        assert_near(managed.value(method, "system", "throughput"), 1e6, 0.1);
    }
}

#[test]
fn a_long_run_is_thinned_and_keeps_its_peaks() {
    let report = solve(json!({"duration": 20_000}), &[json!({})]);
    assert!(report.series.iter().all(|series| series.x.len() <= 800 && series.x.is_sorted()));
    for method in ["deterministic", "packet-simulation"] {
        let queue = &series(&report, method, "system", "queue").y;
        assert_eq!(queue.iter().filter(|&&length| length == Some(20.0)).count(), 400);
        assert!(series(&report, method, "tcp0", "window").y.contains(&Some(43.0)));
    }
}

#[test]
fn the_distribution_at_every_moment_sums_to_one() {
    for changes in [json!({}), json!({"buffer": 500}), json!({"duration": 0.01})] {
        let report = solve(changes, &[json!({})]);
        let chart = report.charts.iter().find(|chart| chart.id == "distribution").unwrap();
        assert_eq!(chart.traces.len(), 3);
        for trace in &chart.traces {
            assert_eq!(trace.frames.len(), report.timeline.as_ref().unwrap().positions.len());
            for frame in &trace.frames {
                assert_near(Some(frame.iter().sum()), 1.0, 1e-6);
            }
        }
    }
}

#[test]
fn a_long_fat_path_is_warned_of() {
    let source = json!({"access_rate": 1.5e7, "rtt": 0.4, "max_window": 400});
    let report = solve(json!({"capacity": 1e7, "buffer": 30}), &[source]);
    let warns = |code| report.warnings.iter().any(|warning| warning.code == code);
    assert!(warns("timeouts") && warns("no-timeouts"));
}

#[test]
fn faults_and_limits_name_their_fields() {
    let cases = [
        (json!({"duration": 1e7}), json!({}), "/duration"),
        (json!({}), json!({"start": 60}), "/sources/0/start"),
        (json!({"red": {"min_threshold": 16}}), json!({}), "/red/max_threshold"),
        (json!({"buffer": 1e6, "methods": ["geometric"]}), json!({}), "/methods/0"),
        (
            json!({"capacity": 1e11, "methods": ["packet-simulation"]}),
            json!({"access_rate": 1e11, "max_window": 1e6}),
            "/methods/0",
        ),
    ];
    for (changes, source, path) in cases {
        assert_eq!(try_solve(changes, &[source]).unwrap_err().errors[0].path, path);
    }
}

#[test]
fn a_window_that_outgrows_the_path_times_out_without_selective_acknowledgements() {
    let used = |stack: &str, variant: &str, max_window: u32| {
        let path = json!({"methods": ["packet-simulation"], "stack": stack, "variant": variant,
            "capacity": 1e8, "buffer": 100});
        let source = json!({"access_rate": 2e8, "rtt": 0.1, "max_window": max_window});
        solve(path, &[source]).value("packet-simulation", "system", "throughput").unwrap() / 1e8
    };
    assert!(used("classic", "newreno", 1000) < 0.5);
    assert!(used("classic", "cubic", 900) > 0.75);
    for max_window in [1000, 1500, 20_000] {
        let [classic, linux] = ["classic", "linux"].map(|stack| used(stack, "cubic", max_window));
        assert!(classic < 0.5 && linux > 0.6, "{max_window}: {classic}, {linux}");
    }
}

/// One source behind 10 Mbit/s and 40 ms for 25 s, by whichever methods run unasked.
fn today(changes: Value) -> Result<Report, Refusal> {
    let mut path = json!({"stack": "linux", "methods": null, "capacity": 1e7, "buffer": 40,
        "duration": 25});
    path.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    try_solve(path, &[json!({"access_rate": 1e8, "rtt": 0.04, "max_window": 2000})])
}

#[test]
fn the_simulation_alone_answers_whatever_the_papers_methods_cannot() {
    let classic = [("discipline", json!("codel")), ("random_loss", json!(0.01))]
        .map(|(key, value)| json!({"stack": "classic", key: value}));
    for changes in classic.into_iter().chain([json!({})]) {
        let report = today(changes).unwrap();
        assert!(report.rows.iter().all(|row| row.method == "packet-simulation"));
        assert_eq!(report.warnings, []);
        let ids: Vec<_> = report.charts.iter().map(|chart| chart.id.as_str()).collect();
        assert_eq!(ids[..4], ["window", "queue", "round_trip", "losses"]);
    }
    assert_eq!(today(json!({"stack": "classic"})).unwrap().answer.unwrap().method, "deterministic");
}

#[test]
fn the_charts_mark_the_senders_states_in_order() {
    let states = |variant: &str| {
        let report = today(json!({"variant": variant})).unwrap();
        let phases = &report.charts[0].ribbons[0].phases;
        assert!(phases.windows(2).all(|pair| pair[0].to == pair[1].from));
        phases.iter().map(|phase| phase.label.clone()).collect::<Vec<_>>()
    };
    assert_eq!(states("reno")[..4], ["slow start", "recovery", "avoidance", "recovery"]);
    let bbr = states("bbr");
    assert_eq!(bbr[..4], ["startup", "drain", "probing bandwidth", "probing round trip"]);
    let held = solve(json!({"stack": "linux", "buffer": 100}), &[json!({"max_window": 12})]);
    assert_eq!(held.charts[0].ribbons[0].phases.last().unwrap().label, "at maximum window");
}

#[test]
fn the_round_trip_and_the_losses_agree_with_the_queue_and_the_rows() {
    for discipline in ["drop-tail", "codel", "fq-codel"] {
        let report = today(json!({"discipline": discipline})).unwrap();
        let row = |metric| report.value("packet-simulation", "system", metric).unwrap();
        let values =
            |metric| series(&report, "packet-simulation", "tcp0", metric).y.iter().flatten();
        let served = row("throughput") * 25.0 / 12_000.0;
        let lost = served * row("loss") / (1.0 - row("loss"));
        assert_near(values("losses").last().copied(), lost, 0.01);
        let mean = values("round_trip").sum::<f64>() / values("round_trip").count() as f64;
        assert_near(Some(mean), 0.04 + row("delay"), 0.05);
    }
}

#[test]
fn a_sweep_and_a_target_work_on_the_simulation() {
    let report = today(json!({"duration": 150,
        "sweep": {"input": "/buffer", "from": 5, "to": 50, "points": 3, "metric": "delay"}}));
    let chart = &report.unwrap().charts[0];
    assert_eq!(chart.traces[0].style, flowlab::report::Style::Line);
    assert!(chart.traces[0].y.iter().flatten().count() == 4 && chart.traces[0].y.is_sorted());
    let target = json!({"input": "/buffer", "metric": "delay", "at_most": "20 ms"});
    let found = today(json!({"duration": 10, "target": target})).unwrap().target.unwrap();
    assert!(found.reachable && (17.0..34.0).contains(&found.value), "{found:?}");
}

#[test]
fn what_makes_no_sense_is_refused_at_its_field() {
    for (changes, path, says) in [
        (json!({"stack": "classic", "variant": "bbr"}), "/variant", "linux"),
        (json!({"discipline": "codel", "red": {}}), "/red", "drop-tail"),
    ] {
        let fault = &today(changes).unwrap_err().errors[0];
        assert!(fault.path == path && fault.message.contains(says), "{fault:?}");
    }
}
