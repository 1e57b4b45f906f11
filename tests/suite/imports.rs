//! The reference cases of imports: small files as people save them, given to the command.

use std::path::PathBuf;
use std::process::Command;

use base64::Engine;
use flowlab::units::{Unit, parse};
use serde_json::Value;

use crate::support::*;

/// A column's values in base units, in rising order.
fn column(scenario: &Value, column: &str) -> Vec<f64> {
    let (table, field) = column.split_once('/').unwrap_or(("", column));
    let number = |row: &Value| match &row[field] {
        Value::String(text) => [Unit::Rate, Unit::Time]
            .iter()
            .find_map(|&unit| parse(text, unit, None, 1500.0).ok())
            .unwrap(),
        other => other.as_f64().unwrap(),
    };
    sorted(scenario[table].as_array().unwrap_or(&vec![scenario.clone()]).iter().map(number))
}

fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn the_reference_files_are_read_as_they_were_meant() {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("imports");
    std::fs::create_dir_all(&folder).unwrap();
    let files = ["imports", "imports-2", "billing"]
        .map(|name| read_json(&path(&format!("tests/reference/{name}.json"))));
    for case in files.iter().flat_map(|cases| cases.as_array().unwrap()) {
        let name = &case["name"];
        for (file, content) in case["files"].as_object().unwrap() {
            let decoded = || {
                base64::prelude::BASE64_STANDARD
                    .decode(content["base64"].as_str().unwrap())
                    .unwrap()
            };
            std::fs::write(folder.join(file), content.as_str().map_or_else(decoded, Vec::from))
                .unwrap();
        }
        let arguments =
            case["command"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
        let run = Command::new(env!("CARGO_BIN_EXE_flowlab"))
            .args(arguments)
            .current_dir(&folder)
            .output()
            .unwrap();
        let [printed, said] =
            [run.stdout, run.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        if !run.status.success() || case["says"].is_string() {
            assert_eq!(run.status.code(), Some(2), "{name}");
            let word = case["says"].as_str().or(case["or_says"].as_str());
            assert!(word.is_some_and(|word| said.to_lowercase().contains(word)), "{name}: {said}");
            continue;
        }
        let scenario: Value = serde_json::from_str(&printed).unwrap();
        for (key, wanted) in case["columns"].as_object().into_iter().flatten() {
            let wanted =
                sorted(wanted.as_array().unwrap().iter().map(|value| value.as_f64().unwrap()));
            let got = column(&scenario, key);
            let close =
                got.iter().zip(&wanted).all(|(got, wanted)| (got / wanted - 1.0).abs() <= 0.01);
            assert!(close && got.len() == wanted.len(), "{name}: {key} is {got:?}");
        }
        for text in case["lacks"].as_array().into_iter().flatten() {
            assert!(!printed.contains(text.as_str().unwrap()), "{name} contains {text}");
        }
    }
}
