//! Any scenario, valid or mangled, gives finite rows or an error, and never a panic or a hang.

use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use crate::support::*;

fn pointers(value: &Value, path: String, all: &mut Vec<String>) {
    match value {
        Value::Object(fields) => fields.iter().for_each(|(key, field)| {
            pointers(field, format!("{path}/{}", key.replace('/', "~1")), all)
        }),
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(nth, item)| pointers(item, format!("{path}/{nth}"), all)),
        _ => {}
    }
    all.push(path);
}

fn replacements() -> impl Strategy<Value = Value> {
    let odd = [
        json!(null),
        json!(""),
        json!("é"),
        json!([]),
        json!({}),
        json!([[]]),
        json!(true),
        json!("1,500"),
        json!("load"),
        json!("/classes/*/users"),
    ];
    let edges = [0.0, -1.0, 1.0, 2.0, 0.5, 1e-300, 1e-9, 1e-3, 1e9, 1e15, 1e300, 0.999_999_999];
    prop_oneof![
        1 => proptest::sample::select(odd.to_vec()),
        3 => proptest::sample::select(edges.to_vec()).prop_map(Value::from),
        2 => (-9.0..15.0f64).prop_map(|power| json!(10f64.powf(power))),
        2 => (0.0..12.0f64).prop_map(|power| json!(10f64.powf(power).floor())),
    ]
}

/// Each model's example with small studies, and with its optional fields set.
fn seeds() -> Vec<Value> {
    let studies = |input: &str, metric: &str| json!({"packet_size": 1500, "sweep": {"input": input, "points": 2}, "target": {"input": input, "metric": metric, "at_most": 0.5, "from": 2, "to": 9}});
    let mut seeds: Vec<Value> = flowlab::model_names().into_iter().map(example).collect();
    seeds.push(with(example("queue"), studies("/buffer", "full")));
    seeds.push(with(example("backhaul"), studies("/classes/0/users", "congestion")));
    seeds.push(with(example("sharing"), studies("/flows/0/connections", "loss")));
    for model in ["access", "backhaul", "backbone", "transfers"] {
        seeds.push(with(
            example(model),
            json!({"check": {"method": "flow-simulation", "events": 2000}}),
        ));
    }
    for name in ["abendroth-figure-4", "abendroth-table-2b"] {
        seeds.push(read_json(&path(&format!("www/gallery/{name}.json"))));
    }
    seeds
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn finite_rows_or_an_error(seed in any::<Index>(), changes in proptest::collection::vec((any::<Index>(), replacements()), 1..4)) {
        let mut scenario = seed.get(&seeds()).clone();
        for (place, replacement) in changes {
            let mut all = Vec::new();
            pointers(&scenario, String::new(), &mut all);
            // Numbers mostly replace quantities, so that the solvers meet them.
            let is_quantity = |pointer: &String| scenario.pointer(pointer).is_some_and(|v| v.is_number() || v.as_str().is_some_and(|t| t.starts_with(char::is_numeric)));
            all.retain(|pointer| !replacement.is_number() || (is_quantity(pointer) && !["/version", "/check/events", "/sweep/points"].contains(&pointer.as_str())));
            if !all.is_empty() {
                *scenario.pointer_mut(place.get::<String>(&all)).unwrap() = replacement;
            }
        }
        if std::env::var_os("TRACE").is_some() { eprintln!("{:?} {scenario}", std::time::SystemTime::now()); }
        // A model's own curves are many more solutions of the same kind.
        match try_solve(&scenario, scenario["sweep"].is_object()) {
            Ok(report) => {
                prop_assert!(!report.rows.is_empty() || !report.warnings.is_empty());
                prop_assert!(!warns(&report, "not-finite"), "{scenario}");
                for row in &report.rows {
                    let most = if row.unit == flowlab::units::Unit::Probability { 1.0 + 1e-9 } else { f64::MAX };
                    prop_assert!((0.0..=most).contains(&row.value), "{row:?} {scenario}");
                }
                for chart in &report.charts {
                    prop_assert!(!flowlab::chart::svg(chart, &Default::default()).contains("NaN"));
                }
            }
            Err(faults) => prop_assert!(!faults.is_empty()),
        }
    }
}
