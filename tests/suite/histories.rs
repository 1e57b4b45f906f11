//! The models as a history teaches them: weighted max-min, and the queues with Poisson arrivals.

use serde_json::{Value, json};

use crate::support::*;

fn two_flows(changes: Value, weight: Option<f64>) -> Value {
    let flows = json!([
        {"name": "near", "route": ["link"], "connections": 1, "rtt": "10 ms", "weight": weight},
        {"name": "far", "route": ["link"], "connections": 2, "rtt": "100 ms"},
    ]);
    let links = json!([{"name": "link", "capacity": "60M"}]);
    with(json!({"model": "sharing", "links": links, "flows": flows}), changes)
}

#[test]
fn stated_or_equal_weights_take_the_place_of_round_trips() {
    for (scenario, near) in [
        (two_flows(json!({"methods": ["max-min", "utility"]}), None), 50e6),
        (two_flows(json!({"weights": "equal"}), None), 20e6),
        (two_flows(json!({}), Some(4.0)), 40e6),
    ] {
        let report = solve(&scenario);
        assert_eq!(report.answer.as_ref().unwrap().method, "max-min");
        assert_close(value(&report, "max-min/near/throughput"), near, 1e-12);
        assert_close(value(&report, "utility/near/throughput"), near, 1e-6);
        assert_eq!(report.warnings, []);
    }
    assert!(warns(&solve(&two_flows(json!({"methods": ["tcp"]}), Some(4.0))), "ignored"));
}

fn by_rates(buffer: u32, changes: Value) -> Value {
    let phases = json!([{"slots": 5000, "arrival_rate": "80 packets/s"}]);
    with(
        json!({"model": "queue", "buffer": buffer, "service_rate": 100, "phases": phases}),
        changes,
    )
}

#[test]
fn rates_give_the_textbook_queues_beside_the_slotted_one() {
    let report = solve(&by_rates(5, json!({})));
    let loss = 0.2 * 0.8f64.powi(5) / (1.0 - 0.8f64.powi(6));
    assert_close(value(&report, "mm1k/system/loss"), loss, 1e-12);
    let little = value(&report, "mm1k/system/queue") / (80.0 * (1.0 - loss));
    assert_close(value(&report, "mm1k/system/delay_time"), little, 1e-12);
    assert!(value(&report, "md1k/system/loss") < loss / 2.0);
    let short_slots = solve(&by_rates(5, json!({"service": 0.0001})));
    assert_close(value(&short_slots, "steady/system/loss"), loss, 0.001);
    assert!(solve(&example("queue")).rows.iter().all(|row| row.method != "mm1k"));
}

#[test]
fn with_no_waiting_room_the_loss_is_erlangs() {
    for buffer in [0, 1] {
        let report = solve(&by_rates(buffer, json!({})));
        assert_close(value(&report, "mm1k/system/loss"), 0.8 / 1.8, 1e-12);
        assert_close(value(&report, "md1k/system/loss"), 0.8 / 1.8, 1e-12);
        assert_close(value(&report, "md1k/system/delay_time"), 0.01, 1e-12);
    }
    for model in ["window", "sharing", "transfers"] {
        let mut scenario = example(model);
        let link = if model == "window" { "" } else { "/links/0" };
        scenario.pointer_mut(link).unwrap()["buffer"] = 0.into();
        assert!(try_solve(&scenario, false).unwrap().answer.is_some());
    }
}

#[test]
fn rates_that_do_not_fit_are_refused_at_their_field() {
    for (changes, path) in [
        (json!({"service_rate": null}), "/service"),
        (json!({"service_rate": null, "service": 0.5}), "/phases/0/arrival_rate"),
        (json!({"service_rate": 10, "service": 0.5}), "/phases/0/arrival_rate"),
        (json!({"phases": [{"slots": 5}]}), "/phases/0/arrival"),
        (json!({"phases": [{"slots": 5, "arrival": 0.1, "arrival_rate": 1}]}), "/phases/0/arrival"),
    ] {
        assert_eq!(faults(&by_rates(5, changes))[0].path, path);
    }
}
