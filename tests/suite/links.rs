//! Links: what survives, what says that it did not, and those frozen for good.

use flowlab::Scenario;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

fn percent_encoded(text: &str) -> String {
    text.bytes()
        .map(|b| {
            if b.is_ascii_alphanumeric() { char::from(b).to_string() } else { format!("%{b:02X}") }
        })
        .collect()
}

fn sample() -> Scenario {
    Scenario::from_json(with(
        example("backhaul"),
        json!({"title": "50% of {all} “plans” #1 %41 + \\ \""}),
    ))
    .unwrap()
}

/// Entries are only ever added to `tests/links.json`, and never changed.
#[test]
fn frozen_links_open_whole_and_give_their_results() {
    let frozen = read_json(&path("tests/links.json"));
    let mut models = Vec::new();
    for entry in frozen.as_array().unwrap() {
        let scenario = Scenario::from_link(entry["link"].as_str().unwrap()).unwrap();
        assert_eq!(scenario.json(), &entry["scenario"]);
        let report = solve(scenario.json());
        for (key, wanted) in entry["rows"].as_object().unwrap() {
            assert_close(value(&report, key), wanted.as_f64().unwrap(), 1e-5);
        }
        models.push(scenario.model().to_owned());
    }
    assert!(flowlab::model_names().iter().all(|name| models.iter().any(|model| model == name)));
}

#[test]
fn links_survive_chat_and_mail() {
    let scenario = sample();
    let plain = format!("json={}", percent_encoded(&scenario.json().to_string()));
    for fragment in [scenario.to_link(), plain] {
        let url = format!("https://example.org/lab/?a=1#{fragment}");
        let forms = [
            fragment.clone(),
            format!("#{fragment}"),
            format!("{url}."),
            format!("({url})."),
            format!("<{url}>"),
            format!("{url}]"),
            format!("{url}%29"),
            percent_encoded(&url),
            format!("#{}", percent_encoded(&fragment)),
        ];
        for form in forms {
            assert_eq!(Scenario::from_link(&form).as_ref(), Ok(&scenario), "{form}");
        }
    }
    let link = scenario.to_link();
    assert_eq!(Scenario::from_link(&format!("{}\r\n> {}", &link[..70], &link[70..])), Ok(scenario));
}

#[test]
fn a_link_cut_anywhere_says_so() {
    let scenario = sample();
    for link in
        [scenario.to_link(), format!("json={}", percent_encoded(&scenario.json().to_string()))]
    {
        for end in 1..link.len() {
            match Scenario::from_link(&link[..end]) {
                Ok(opened) => assert_eq!(opened, scenario),
                Err(refusal) => {
                    assert!(refusal.to_string().contains("cut short"), "{end}: {refusal}")
                }
            }
        }
    }
}

#[test]
fn damaged_newer_and_huge_links_say_so() {
    let message = |link: &str| Scenario::from_link(link).unwrap_err().to_string();
    let mut link = sample().to_link();
    link.replace_range(200..202, "AA");
    assert!(message(&link).contains("damaged"));
    assert!(message("#brotli=abcd").contains("newer version"));
    assert!(message("#json={\"version\":2,\"model\":\"queue\"}").contains("newer version"));
    let huge =
        Scenario::from_json(json!({"model": "queue", "view": " ".repeat(21_000_000)})).unwrap();
    assert!(message(&huge.to_link()).contains("20 MB"));
}

fn any_json() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        any::<f64>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<String>().prop_map(Value::from)
    ];
    leaf.prop_recursive(3, 20, 4, |inner| {
        let fields = proptest::collection::vec((any::<String>(), inner.clone()), 0..4);
        prop_oneof![
            proptest::collection::vec(inner, 0..4).prop_map(Value::from),
            fields.prop_map(Value::from_iter)
        ]
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn scenario_to_link_to_scenario_is_exact(view in any_json()) {
        let scenario = Scenario::from_json(with(example("sharing"), json!({"view": view}))).unwrap();
        prop_assert_eq!(&Scenario::from_link(&scenario.to_link()).unwrap(), &scenario);
        let plain = format!("#json={}", percent_encoded(&scenario.json().to_string()));
        prop_assert_eq!(Scenario::from_link(&plain).unwrap(), scenario);
    }
}
