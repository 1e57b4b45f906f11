//! Names for the rows of a new scenario, and finding a row by the name that a file gives it.

use std::collections::{BTreeMap, BTreeSet};

use super::text::quoted;
use crate::fields::suggestion;
use crate::report::SYSTEM;

const MAX_LABEL: usize = 60;

/// A label on one line, short enough to be a part of other names.
pub(super) fn tidy(label: &str) -> String {
    let words =
        label.split(|c: char| c.is_whitespace() || c.is_control()).filter(|w| !w.is_empty());
    let short: String = words.collect::<Vec<_>>().join(" ").chars().take(MAX_LABEL).collect();
    short.trim_end().into()
}

/// Hands out names that are unique across a scenario.
#[derive(Default)]
pub(super) struct Names {
    taken: BTreeSet<String>,
    uses: BTreeMap<String, usize>,
}

impl Names {
    /// `wanted`, or else `wanted (2)` and so on.
    pub(super) fn unique(&mut self, wanted: String) -> String {
        let uses = self.uses.entry(wanted.clone()).or_default();
        loop {
            *uses += 1;
            let name = if *uses == 1 { wanted.clone() } else { format!("{wanted} ({uses})") };
            if name != SYSTEM && self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// Finds things by name, in any case where that leaves no doubt.
pub(super) struct Directory<'a> {
    /// What one thing is called.
    what: &'static str,
    exact: BTreeMap<&'a str, usize>,
    /// By the name in lower case. None where two share it.
    alike: BTreeMap<String, Option<usize>>,
}

impl<'a> Directory<'a> {
    pub(super) fn new(what: &'static str, names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut directory = Self { what, exact: BTreeMap::new(), alike: BTreeMap::new() };
        for (at, name) in names.into_iter().enumerate() {
            directory.exact.entry(name).or_insert(at);
            let entry = directory.alike.entry(tidy(name).to_lowercase());
            entry.and_modify(|place| *place = None).or_insert(Some(at));
        }
        directory
    }

    pub(super) fn get(&self, name: &str) -> Option<usize> {
        let alike = || *self.alike.get(&tidy(name).to_lowercase())?;
        self.exact.get(name).copied().or_else(alike)
    }

    /// As [`Self::get`], with the nearest name in the error.
    pub(super) fn find(&self, name: &str) -> Result<usize, String> {
        self.get(name).ok_or_else(|| {
            let hint = suggestion(name, self.exact.keys().copied());
            format!("No {} is named {}{hint}", self.what, quoted(name))
        })
    }
}
