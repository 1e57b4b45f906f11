//! The method `refined`, and the model `path`.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::support::*;

/// The share of a file's cases of these models on which `refined` is within `slack` more than the
/// packet simulation must be, and the names of those that miss with no warning.
fn held(file: &str, models: &[&str], slack: f64) -> (f64, Vec<String>) {
    let cases = read_json(&path(file));
    let (mut count, mut holding, mut unwarned) = (0.0, 0.0, Vec::new());
    let is_wanted = |case: &&Value| models.iter().any(|model| case["scenario"]["model"] == *model);
    for case in cases.as_array().unwrap().iter().filter(is_wanted) {
        let report = solve(&with(case["scenario"].clone(), json!({"methods": ["refined"]})));
        let holds = case["expect"].as_array().unwrap().iter().all(|want| {
            let key = want["row"].as_str().unwrap().strip_prefix("packet-simulation/");
            let judged = ["/throughput", "/transfer_time", "/delay"];
            let Some(key) = key.filter(|key| judged.iter().any(|end| key.ends_with(end))) else {
                return true;
            };
            let [wanted, rel, abs] =
                ["value", "rel", "abs"].map(|it| want[it].as_f64().unwrap_or(0.0));
            (value(&report, &format!("refined/{key}")) - wanted).abs()
                <= (rel + slack) * wanted + abs
        });
        (count, holding) = (count + 1.0, holding + f64::from(holds));
        if !holds && !warns(&report, "rough") {
            unwarned.push(case["name"].to_string());
        }
    }
    (holding / count, unwarned)
}

#[test]
fn it_holds_against_linux_or_warns() {
    let (file, models) = ("tests/reference/linux.json", ["sharing", "transfers", "path"]);
    assert!(held(file, &models, 0.07).0 >= 0.85);
    assert_eq!(held(file, &models, 0.17).1, [""; 0]);
}

#[test]
fn it_holds_on_the_transfers_of_ns2() {
    assert_eq!(held("tests/reference/measured.json", &["transfers"], 0.05), (1.0, vec![]));
}

/// When this fails, the model or the simulator has changed: run `npm run calibrate`.
#[test]
fn it_has_not_drifted_from_the_simulator() {
    let sample = std::fs::read_to_string(path("tests/calibration.jsonl")).unwrap();
    let mut errors = Vec::new();
    for line in sample.lines() {
        let trial: Value = serde_json::from_str(line).unwrap();
        let check = json!({"method": "packet-simulation", "events": trial["events"]});
        let report = solve(&with(
            trial["scenario"].clone(),
            json!({"methods": ["refined"], "check": check}),
        ));
        let error = |figure: &Value| {
            let [subject, metric] = ["subject", "metric"].map(|key| figure[key].as_str().unwrap());
            let [model, packets] = ["refined", "packet-simulation"]
                .map(|method| value(&report, &format!("{method}/{subject}/{metric}")));
            let [then, ci95] = ["value", "ci95"].map(|key| figure[key].as_f64().unwrap());
            assert!((packets - then).abs() <= 2.0 * ci95 + 0.02 * then, "{packets} in {line}");
            (model / packets - 1.0).abs()
        };
        errors.push(trial["figures"].as_array().unwrap().iter().map(error).fold(0.0, f64::max));
    }
    errors.sort_by(f64::total_cmp);
    assert!(errors[errors.len() / 2] < 0.05 && errors[errors.len() * 4 / 5] < 0.25, "{errors:?}");
}

fn bloated(changes: Value) -> Value {
    let scenario = json!({
        "model": "sharing",
        "links": [{"name": "link", "capacity": "20 Mbit/s", "buffer": 1000}],
        "flows": [{"name": "f", "route": ["link"], "connections": 4, "rtt": "20 ms"}],
    });
    with(scenario, changes)
}

#[test]
fn it_leads_where_the_papers_cannot_and_otherwise_waits_to_be_asked() {
    let methods = |scenario: &Value| {
        let mut names: Vec<String> =
            solve(scenario).rows.into_iter().map(|row| row.method).collect();
        names.dedup();
        names
    };
    assert_eq!(methods(&bloated(json!({}))), ["tcp", "max-min", "utility"]);
    assert_eq!(methods(&bloated(json!({"stack": "linux"}))), ["refined"]);
    for (pointer, key, value) in [
        ("/links/0", "discipline", json!("codel")),
        ("/links/0", "random_loss", json!("1%")),
        ("/flows/0", "variant", json!("cubic")),
    ] {
        let mut scenario = bloated(json!({}));
        scenario.pointer_mut(pointer).unwrap()[key] = value;
        assert_eq!(methods(&scenario), ["refined"]);
    }
}

#[test]
fn bufferbloat_is_told_by_one_method_and_warned_of_by_the_other() {
    let report = solve(&bloated(json!({"methods": ["refined", "tcp"]})));
    // Packets give 463 ms.
    assert_close(value(&report, "refined/link/delay"), 0.463, 0.1);
    let [warning] = &report.warnings[..] else { panic!("{:?}", report.warnings) };
    assert_eq!((warning.method.as_str(), warning.code.as_str()), ("tcp", "wrong-queue"));

    let target = json!({"input": "/links/0/buffer", "metric": "delay", "at_most": "50 ms"});
    let mut short = bloated(json!({"target": target}));
    short["links"][0]["buffer"] = 10.into();
    let codes: Vec<_> =
        solve(&short).warnings.into_iter().filter(|it| it.study.is_some()).collect();
    assert!(codes.iter().any(|warning| warning.code == "wrong-queue"));

    let mut windowed = bloated(json!({}));
    windowed["flows"][0]["max_window"] = 20.into();
    assert!(!warns(&solve(&windowed), "wrong-queue"));
}

fn path_with(changes: Value) -> Value {
    with(json!({"model": "path", "capacity": "1 Gbit/s", "rtt": "80 ms"}), changes)
}

fn facts(scenario: &Value, metric: &str) -> Vec<String> {
    let facts = solve(scenario).facts.into_iter();
    facts
        .filter(|fact| fact.method == "refined" && fact.metric == metric)
        .map(|fact| fact.text)
        .collect()
}

#[test]
fn a_path_says_what_limits_it_and_what_would_lift_that() {
    let lossy = path_with(json!({"random_loss": "0.1%"}));
    assert_close(
        value(&solve(&lossy), "mathis/system/throughput"),
        12e3 * 1500f64.sqrt() / 0.08,
        1e-9,
    );
    assert_eq!(facts(&lossy, "limited_by"), ["loss"]);
    let advice = facts(&lossy, "advice").join(" ");
    assert!(["loss under", "streams", "BBR"].iter().all(|word| advice.contains(word)), "{advice}");
    assert!(facts(&lossy, "command").iter().any(|it| it.contains("congestion_control=bbr")));

    let windowed = path_with(json!({"max_window": "64 KiB"}));
    let report = solve(&windowed);
    assert_close(value(&report, "refined/system/goodput"), 65536.0 * 8.0 / 0.08, 0.04);
    assert_eq!(value(&report, "refined/system/bdp"), 1e7);
    assert_eq!(facts(&windowed, "limited_by"), ["window"]);
    assert!(facts(&windowed, "command").join(" ").contains("tcp_wmem=\"4096 16384 33554432\""));
    let needed = format!("{} B", value(&report, "refined/system/window_needed"));
    let lifted = path_with(json!({"max_window": needed}));
    assert_close(value(&solve(&lifted), "refined/system/throughput"), 1e9, 0.005);
    assert_eq!(facts(&lifted, "limited_by"), ["capacity"]);
}

#[test]
fn a_target_finds_the_loss_that_explains_a_speed() {
    let target = json!({"input": "/random_loss", "metric": "goodput", "at_least": "15 Mbit/s"});
    let loss = solve(&path_with(json!({"target": target}))).target.unwrap().value;
    let report = solve(&path_with(json!({"random_loss": loss})));
    assert_close(value(&report, "refined/system/goodput"), 15e6, 0.01);
}

#[test]
fn packets_check_a_path_and_its_file() {
    let check = json!({"method": "packet-simulation", "events": 5e5});
    let changes = json!({"capacity": "20 Mbit/s", "random_loss": "0.1%", "file_size": "300 kB", "check": check});
    let report = solve(&path_with(changes));
    for metric in ["goodput", "transfer_time"] {
        let [model, packets] = ["refined", "packet-simulation"]
            .map(|it| value(&report, &format!("{it}/system/{metric}")));
        assert_close(model, packets, 0.15);
    }
}

/// Even on a log scale.
fn between(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

fn variant() -> impl Strategy<Value = &'static str> {
    select(&["reno", "cubic", "bbr"][..])
}

fn discipline() -> impl Strategy<Value = &'static str> {
    select(&["drop-tail", "drop-tail", "codel", "fq-codel"][..])
}

/// Links, and rows that have all but their demand.
fn network() -> impl Strategy<Value = (Vec<Value>, Vec<Value>)> {
    let loss = prop_oneof![3 => Just(0.0), 1 => between(1e-7, 0.5)];
    let link = (
        between(1e5, 1e11),
        between(1.0, 1e5),
        discipline(),
        loss,
        prop::option::weighted(0.2, 0.0..0.9),
    );
    let limits =
        (prop::option::weighted(0.2, 1..5000), prop::option::weighted(0.3, between(1e4, 1e10)));
    let row = (prop::collection::vec(0..6usize, 1..5), between(1e-4, 2.0), variant(), limits);
    (prop::collection::vec(link, 1..6), prop::collection::vec(row, 1..8)).prop_map(|(links, rows)| {
        let link = |(nth, &(capacity, buffer, discipline, loss, background)): (usize, &(f64, f64, _, _, Option<f64>))| {
            json!({"name": format!("l{nth}"), "capacity": capacity, "buffer": format!("{buffer:.0} packets"), "discipline": discipline,
                "random_loss": loss, "background": background.map(|share| share * capacity)})
        };
        let row = |(nth, (hops, rtt, variant, (window, access))): (usize, (Vec<usize>, _, _, _))| {
            let mut route: Vec<String> = Vec::new();
            for name in hops.iter().map(|hop| format!("l{}", hop % links.len())) {
                route.extend((!route.contains(&name)).then_some(name));
            }
            json!({"name": format!("r{nth}"), "route": route, "rtt": rtt, "variant": variant, "max_window": window, "access_rate": access})
        };
        (links.iter().enumerate().map(link).collect(), rows.into_iter().enumerate().map(row).collect())
    })
}

fn spare(link: &Value) -> f64 {
    link["capacity"].as_f64().unwrap() - link["background"].as_f64().unwrap_or(0.0)
}

fn crosses(row: &Value, link: &Value) -> bool {
    row["route"].as_array().unwrap().contains(&link["name"])
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_share_exceeds_a_capacity((links, mut flows) in network(), count in between(1.0, 1e4)) {
        for (nth, flow) in flows.iter_mut().enumerate() {
            flow["connections"] = count.powf(1.0 / (1 + nth % 3) as f64).round().into();
        }
        let scenario = json!({"model": "sharing", "stack": "linux", "links": links, "flows": flows});
        let report = solve(&scenario);

        prop_assert!(report.warnings.iter().all(|it| it.code == "rough"), "{:?}", report.warnings);
        let rate = |flow: &Value| value(&report, &format!("refined/{}/throughput", flow["name"].as_str().unwrap()));
        for link in &links {
            let carried: f64 = flows.iter().filter(|flow| crosses(flow, link)).map(rate).sum();
            prop_assert!(carried <= link["capacity"].as_f64().unwrap() * (1.0 + 1e-12));
        }
        prop_assert!(flows.iter().all(|flow| rate(flow) > 0.0));
    }

    #[test]
    fn the_order_of_rows_and_an_idle_link_change_nothing(
        (links, mut rows) in network(), count in between(1.0, 100.0), load in 0.05..0.8, is_sharing: bool,
    ) {
        let (model, list, metric) =
            if is_sharing { ("sharing", "flows", "throughput") } else { ("transfers", "classes", "transfer_time") };
        let least = links.iter().map(spare).fold(f64::MAX, f64::min) / rows.len() as f64;
        for row in &mut rows {
            let access = row["access_rate"].as_f64().unwrap_or(1e11);
            let downloads = json!({"traffic": load * least, "file_size": 1e4 * count, "access_rate": access});
            *row = with(row.clone(), if is_sharing { json!({"connections": count.round()}) } else { downloads });
        }
        let report = |links: &[Value], rows: &[Value]| solve(&json!({"model": model, "stack": "linux", "links": links, list: rows}));
        let reversed = |items: &[Value]| items.iter().rev().cloned().collect::<Vec<_>>();
        let (mut longer, mut through) = (links.clone(), rows.clone());
        longer.push(json!({"name": "idle", "capacity": 1e14, "buffer": 1e5}));
        longer.push(json!({"name": "unused", "capacity": 1e6, "buffer": 100}));
        through[0]["route"].as_array_mut().unwrap().push("idle".into());

        let (first, lengthened) = (report(&links, &rows), report(&longer, &through));
        prop_assert_eq!(value(&lengthened, "refined/unused/utilization"), 0.0);
        for other in [report(&reversed(&links), &reversed(&rows)), lengthened] {
            let is_settled = |report: &flowlab::report::Report| report.warnings.iter().all(|it| !it.message.contains("did not settle"));
            for row in &rows {
                let key = format!("refined/{}/{metric}", row["name"].as_str().unwrap());
                let is_same = (value(&other, &key) / value(&first, &key) - 1.0).abs() < 0.01;
                prop_assert!(is_same || !is_settled(&first) || !is_settled(&other), "{key} {links:?} {rows:?}");
            }
        }
    }

    /// A step of 3% in capacity moved a share tenfold in the second release.
    #[test]
    fn a_share_has_no_cliff(
        capacity in between(1e6, 1e10), rtt in between(0.002, 0.3), other_rtt in between(0.002, 0.3), buffer in between(10.0, 1e4),
        variants in [variant(), variant()], discipline in discipline(), count in 1..30,
    ) {
        let shares = |step: i32| {
            let flow = |name: &str, rtt: f64, variant: &str| json!({"name": name, "route": ["l"], "rtt": rtt, "variant": variant, "connections": count});
            let link = json!({"name": "l", "capacity": capacity * 1.03f64.powi(step), "buffer": buffer.round(), "discipline": discipline});
            let flows = [flow("a", rtt, variants[0]), flow("b", other_rtt, variants[1])];
            let report = solve(&json!({"model": "sharing", "stack": "linux", "links": [link], "flows": flows}));
            ["a", "b"].map(|name| value(&report, &format!("refined/{name}/throughput")))
        };
        let curve: Vec<_> = (0..24).map(shares).collect();
        for (before, after) in curve.windows(2).flat_map(|pair| pair[0].into_iter().zip(pair[1])) {
            // A flow that lives on what BBR leaves dwindles by large factors and small amounts, as it
            // does in simulation.
            let is_small = (after - before).abs() < 0.15 * capacity;
            prop_assert!((0.67..1.5).contains(&(after / before)) || is_small, "{curve:?}");
        }
    }

    #[test]
    fn no_download_beats_its_route(
        (links, mut classes) in network(), load in 0.0..0.999, size in between(100.0, 1e11),
        law in select(&["exponential", "fixed", "pareto", "hyperexponential"][..]),
    ) {
        let count = classes.len() as f64;
        for class in &mut classes {
            let least = links.iter().filter(|link| crosses(class, link)).map(spare).fold(f64::MAX, f64::min);
            let access = class["access_rate"].as_f64().unwrap_or(1e11);
            let demand = json!({"traffic": 1e-3 + load * least / count, "file_size": size, "size_law": law, "access_rate": access});
            *class = with(class.clone(), demand);
        }
        let scenario = json!({"model": "transfers", "stack": "linux", "links": links, "classes": classes});
        let report = solve(&scenario);
        prop_assert!(report.warnings.iter().all(|it| it.code == "rough"), "{:?} {scenario}", report.warnings);
        for class in &classes {
            let of = |metric: &str| value(&report, &format!("refined/{}/{metric}", class["name"].as_str().unwrap()));
            let least = links.iter().filter(|link| crosses(class, link)).map(spare).fold(f64::MAX, f64::min);
            prop_assert!(of("throughput") <= least.min(class["access_rate"].as_f64().unwrap()), "{scenario}");
            prop_assert!(of("transfer_time_p50") >= 1.999 * class["rtt"].as_f64().unwrap(), "{scenario}");
            prop_assert!(of("transfer_time_p95") >= of("transfer_time_p50"));
        }
    }

    #[test]
    fn a_lone_connection_gains_nothing_from_loss_or_distance(
        capacity in between(1e6, 1e10), rtt in between(0.001, 0.6), loss in prop_oneof![Just(0.0), between(1e-9, 0.2)],
        buffer in prop::option::of(2..20_000), variant in variant(), discipline in discipline(), factor in between(1.01, 2.4),
    ) {
        let speed = |rtt: f64, loss: f64| {
            let scenario = json!({"model": "path", "methods": ["refined"], "capacity": capacity, "rtt": rtt, "random_loss": loss,
                "buffer": buffer, "variant": variant, "discipline": discipline});
            value(&solve(&scenario), "refined/system/throughput")
        };
        let now = speed(rtt, loss) * (1.0 + 1e-6);
        prop_assert!(speed(rtt, loss * factor + 1e-9) <= now, "more loss");
        prop_assert!(speed(rtt * factor, loss) <= now, "a longer round trip");
    }
}

#[test]
fn more_load_never_speeds_up_large_windows() {
    let links = json!([{"name": "link", "capacity": "1 Gbit/s", "buffer": 2000}]);
    let time = |load: u32| {
        let classes = json!([{"name": "c", "route": ["link"], "traffic": 1e7 * f64::from(load),
            "file_size": "6 GB", "rtt": "190 ms", "access_rate": "200 Mbit/s"}]);
        let scenario =
            json!({"model": "transfers", "stack": "linux", "links": links, "classes": classes});
        value(&solve(&scenario), "refined/c/transfer_time")
    };
    let times: Vec<f64> = (30..98).map(time).collect();
    assert!(times.windows(2).all(|pair| (1.0..1.6).contains(&(pair[1] / pair[0]))), "{times:?}");
}
