//! A link to each scenario that this release added.

use flowlab::{Options, Scenario};
use serde_json::Value;

#[test]
fn links_open_whole_and_keep_their_rows_lead_charts_and_target() {
    let entries: Vec<Value> = serde_json::from_str(include_str!("links.json")).unwrap();
    for entry in entries {
        let name = &entry["name"];
        let scenario = Scenario::from_link(entry["link"].as_str().unwrap()).unwrap();
        assert_eq!(scenario.json(), &entry["scenario"], "{name}");
        let report = flowlab::solve_with(&scenario, Options::default().charts(true)).unwrap();
        assert_eq!(entry["lead"], report.answer.as_ref().unwrap().method, "{name}");

        for (key, pinned) in entry["rows"].as_object().unwrap() {
            let mut rows = report.rows.iter();
            let row = rows.find(|it| format!("{}/{}/{}", it.method, it.subject, it.metric) == *key);
            let row = row.unwrap_or_else(|| panic!("{name} has lost {key}"));
            let Some(value) = pinned.as_f64().or(pinned[0].as_f64()) else { continue };
            let noise = pinned[1].as_f64().map_or(0.0, |width| width + row.ci95.unwrap_or(0.0));
            // The release stated `refined` to a quarter, of at least 10 ms of delay or 0.5% of loss,
            // and an estimate may move within its stated accuracy.
            let least = match row.metric.as_str() {
                "delay" => 0.01,
                "loss" => 0.005,
                _ => 0.0,
            };
            let room =
                if row.method == "refined" { 0.25 * value.abs().max(least) } else { 1.5 * noise };
            let holds = (row.value - value).abs() <= 1e-5 * value.abs() + 1e-12 + room;
            assert!(holds, "{name}: {key} was {pinned}, and is {}", row.value);
        }

        let ids: Vec<Value> = report.charts.iter().map(|chart| chart.id.as_str().into()).collect();
        assert_eq!(entry["charts"][0], ids[0], "{name}: the chart that is shown by default");
        for id in entry["charts"].as_array().unwrap() {
            assert!(ids.contains(id), "{name} has lost the chart {id}");
        }
        let target = serde_json::to_value(&report.target).unwrap();
        for (key, pinned) in entry["target"].as_object().into_iter().flatten() {
            assert_eq!(&target[key], pinned, "{name}: the target's {key}");
        }
        for study in ["failures", "upgrades"] {
            let found = !serde_json::to_value(&report).unwrap()[study].is_null();
            assert_eq!(found, !entry["scenario"][study].is_null(), "{name}: {study}");
        }
    }
}
