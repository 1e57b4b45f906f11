//! The values of an object that has passed its fields' checks.

use super::Fault;
use crate::units::{BitRate, Bytes, Frequency, Seconds};

#[derive(Clone, Debug)]
pub(super) enum Datum {
    Number(f64),
    Text(String),
    Route(Vec<usize>),
    Rows(Vec<Record>),
    Group(Record),
}

/// An object's values in base units, with defaults filled in.
///
/// The getters that return no `Option` are for fields that are required or have a default, which
/// checking has made sure of. Asking them for any other field is a bug, and panics.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub(super) path: String,
    pub(super) values: Vec<(&'static str, Datum)>,
}

impl Record {
    fn get(&self, key: &str) -> Option<&Datum> {
        self.values.iter().find(|(name, _)| *name == key).map(|(_, datum)| datum)
    }

    /// The JSON pointer to one of this object's fields.
    pub(crate) fn path_of(&self, key: &str) -> String {
        format!("{}/{key}", self.path)
    }

    pub(crate) fn fault(&self, key: &str, message: impl Into<String>) -> Fault {
        Fault::new(self.path_of(key), message)
    }

    pub(crate) fn optional(&self, key: &str) -> Option<f64> {
        match self.get(key)? {
            Datum::Number(value) => Some(*value),
            _ => None,
        }
    }

    pub(crate) fn number(&self, key: &str) -> f64 {
        self.optional(key).expect("the field is required or has a default")
    }

    pub(crate) fn count(&self, key: &str) -> usize {
        self.number(key) as usize
    }

    pub(crate) fn rate(&self, key: &str) -> BitRate {
        BitRate(self.number(key))
    }

    pub(crate) fn time(&self, key: &str) -> Seconds {
        Seconds(self.number(key))
    }

    pub(crate) fn size(&self, key: &str) -> Bytes {
        Bytes(self.number(key))
    }

    pub(crate) fn frequency(&self, key: &str) -> Frequency {
        Frequency(self.number(key))
    }

    /// A name, a text or a choice. An absent text is empty.
    pub(crate) fn text(&self, key: &str) -> &str {
        match self.get(key) {
            Some(Datum::Text(text)) => text,
            _ => "",
        }
    }

    pub(crate) fn name(&self) -> String {
        self.text("name").to_owned()
    }

    /// The row's route, as places in the `links` table.
    pub(crate) fn route(&self) -> &[usize] {
        match self.get("route") {
            Some(Datum::Route(links)) => links,
            _ => &[],
        }
    }

    pub(crate) fn rows(&self, key: &str) -> &[Self] {
        match self.get(key) {
            Some(Datum::Rows(rows)) => rows,
            _ => &[],
        }
    }

    pub(crate) fn group(&self, key: &str) -> Option<&Self> {
        match self.get(key)? {
            Datum::Group(record) => Some(record),
            _ => None,
        }
    }
}
