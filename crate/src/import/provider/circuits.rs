//! LibreQoS's `shaping_inputs.json`, which an integration writes in place of `ShapedDevices.csv`.

use serde_json::Value;

use super::roll::{MAX_SUBSCRIBERS, Roll, Subscriber};
use crate::fields::Fault;
use crate::import::text::{json, within};

pub(super) fn read(text: &str, upload: bool) -> Result<Roll, Fault> {
    let file = json(text)?;
    let misshapen =
        || Fault::new("", "This is not LibreQoS's shaping_inputs.json: it lists no circuits");
    let circuits = file["circuits"].as_array().ok_or_else(misshapen)?;
    within(circuits.len(), MAX_SUBSCRIBERS, "circuits")?;

    let text = |value: &Value| value.as_str().unwrap_or_default().trim().to_owned();
    let subscriber = |(nth, circuit): (usize, &Value)| {
        let rate = match &circuit[if upload { "upload_max_mbps" } else { "download_max_mbps" }] {
            Value::Null => Some(0.0),
            rate => rate.as_f64().or_else(|| text(rate).parse().ok()),
        };
        let no_rate = || Fault::new("", format!("Circuit {} has no possible rate", nth + 1));
        let mut personal = vec![text(&circuit["circuit_name"])];
        for device in circuit["devices"].as_array().into_iter().flatten() {
            personal.push(text(&device["device_name"]));
            personal.extend(device["ipv4"].as_array().into_iter().flatten().map(text));
        }
        Ok(Subscriber {
            site_ids: vec![text(&circuit["effective_parent_node_id"])],
            site: text(&circuit["effective_parent_node_name"]),
            rate: 1e6 * rate.filter(|rate| (0.0..=1e9).contains(rate)).ok_or_else(no_rate)?,
            personal,
            ..Subscriber::default()
        })
    };
    let subscribers = circuits.iter().enumerate().map(subscriber).collect::<Result<_, _>>()?;
    Ok(Roll { subscribers, notes: Vec::new() })
}
