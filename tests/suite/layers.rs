//! Imports point one way: a module uses only those before it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::support::path;

const LAYERS: [&str; 19] = [
    "lean",
    "units",
    "math",
    "fields",
    "report",
    "tcp",
    "measurement",
    "network",
    "simulate",
    "refined",
    "framework",
    "models",
    "scenario",
    "link",
    "study",
    "import",
    "chart",
    "wasm",
    "cli",
];
/// The crate's roots, and a test.
const UNLAYERED: [&str; 3] = ["lib", "main", "typescript"];

fn files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// The words and marks of source text, without its comments.
fn tokens(source: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    for mut rest in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        while let Some(first) = rest.chars().next() {
            let end = match first {
                _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
                _ if rest.starts_with("::") => 2,
                _ => first.len_utf8(),
            };
            tokens.extend((!first.is_whitespace()).then(|| &rest[..end]));
            rest = &rest[end..];
        }
    }
    tokens
}

/// The paths in a `use` tree or an expression that starts at `tokens[*at]`.
fn paths<'a>(tokens: &[&'a str], at: &mut usize) -> Vec<Vec<&'a str>> {
    let first = tokens[*at];
    *at += 1;
    if first == "{" {
        let mut all = Vec::new();
        while tokens[*at] != "}" {
            all.extend(paths(tokens, at));
        }
        *at += 1;
        return all;
    }
    if tokens.get(*at) != Some(&"::") {
        return vec![vec![first]];
    }
    *at += 1;
    paths(tokens, at).into_iter().map(|rest| [vec![first], rest].concat()).collect()
}

/// What the source of `module` reaches from the crate's root, by `crate` or by `super`.
fn reached<'a>(module: &[&'a str], source: &'a str) -> BTreeSet<Vec<&'a str>> {
    let (tokens, mut at, mut found) = (tokens(source), 0, BTreeSet::new());
    while at < tokens.len() {
        let is_scope = at > 1 && matches!(tokens[at - 2..at], ["pub", "("] | ["(", "in"]);
        if is_scope || !matches!(tokens[at], "crate" | "super") {
            at += 1;
            continue;
        }
        for path in paths(&tokens, &mut at) {
            let mut place = module.to_vec();
            for step in path {
                match step {
                    "crate" => place.clear(),
                    "super" => drop(place.pop()),
                    "self" | "," | "as" => {}
                    name => place.push(name),
                }
            }
            found.insert(place);
        }
    }
    found
}

#[test]
fn every_form_of_import_is_seen() {
    let source = "use crate::{\n units::Unit, study::{self, Plan}};\n pub(super) fn f() { super::super::super::link::open() }";
    let found: Vec<String> =
        reached(&["a", "b", "c"], source).iter().map(|p| p.join("/")).collect();
    for wanted in ["units/Unit", "study", "study/Plan", "link/open"] {
        assert!(found.iter().any(|path| path == wanted), "{wanted} in {found:?}");
    }
}

#[test]
fn no_module_uses_a_later_one_and_no_model_another() {
    let root = path("crate/src");
    for file in files(&root).into_iter().filter(|file| !file.ends_with("tests.rs")) {
        let relative = file.strip_prefix(&root).unwrap().with_extension("");
        let parts = relative.iter().map(|part| part.to_str().unwrap());
        let module: Vec<&str> = parts.filter(|&part| part != "mod").collect();
        if UNLAYERED.contains(&module[0]) {
            continue;
        }
        let rank = |name: &str| LAYERS.iter().position(|&layer| layer == name);
        let own = rank(module[0]).unwrap_or_else(|| panic!("{} is in no layer", module[0]));
        let text = std::fs::read_to_string(&file).unwrap();
        let source = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for path in reached(&module, source) {
            // The root exports items of every layer, so only the adapters may take them from there.
            let used = path.first().and_then(|name| rank(name)).or(rank("wasm")).unwrap();
            let sibling = matches!((&module[..], &path[..]), (["models", a, ..], ["models", b, ..]) if a != b);
            assert!(used <= own && !sibling, "{relative:?} uses {}", path.join("::"));
        }
        let browser =
            ["wasm_bindgen", "web_sys", "js_sys"].iter().any(|name| source.contains(name));
        assert!(module[0] == "wasm" || !browser, "{relative:?} knows the browser");
    }
}

#[test]
fn models_holds_one_folder_a_model() {
    let entries = std::fs::read_dir(path("crate/src/models")).unwrap();
    let mut names: BTreeSet<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.remove("mod.rs");
    assert_eq!(names, flowlab::model_names().into_iter().map(String::from).collect());
}
