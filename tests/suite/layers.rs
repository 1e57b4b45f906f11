//! Imports point one way: a module uses only those before it.

use std::path::Path;

use crate::support::path;

const LAYERS: [&str; 13] = [
    "units", "math", "fields", "report", "network", "simulate", "models", "scenario", "link",
    "study", "import", "chart", "wasm",
];

/// The source under a path, without its tests.
fn source(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) if path.ends_with("tests.rs") => String::new(),
        Err(_) => std::fs::read_to_string(path.with_extension("rs"))
            .unwrap()
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .into(),
    }
}

#[test]
fn no_module_uses_a_later_one() {
    for (nth, layer) in LAYERS.iter().enumerate() {
        let source = source(&path("crate/src").join(layer));
        for later in &LAYERS[nth + 1..] {
            assert!(!source.contains(&format!("crate::{later}")), "{layer} uses {later}");
        }
        assert!(
            *layer == "wasm"
                || !["wasm_bindgen", "web_sys", "js_sys"].iter().any(|name| source.contains(name)),
            "{layer}"
        );
    }
}
