//! Matches a spreadsheet's headings with a table's columns.

use crate::fields::{Field, Kind};
use crate::units::{self, DEFAULT_PACKET_SIZE, QuantityError};

/// Other words that planners use for a column, and its key.
const SYNONYMS: [(&str, &str); 12] = [
    ("bandwidth", "capacity"),
    ("speed", "capacity"),
    ("roundtrip", "rtt"),
    ("roundtriptime", "rtt"),
    ("path", "route"),
    ("subscribers", "users"),
    ("source", "from"),
    ("origin", "from"),
    ("src", "from"),
    ("target", "to"),
    ("destination", "to"),
    ("dst", "to"),
];

/// A heading that names a column, perhaps with the unit of its bare numbers.
#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub field: &'static Field,
    pub unit: Option<String>,
    pub in_capitals: bool,
}

/// The letters and digits of a text, in lower case.
pub(super) fn simplified(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase()).collect()
}

/// Reads `Capacity`, `capacity (Mbps)`, `RTT [ms]`, `rtt_ms`, `Traffic in Mbit/s` and the like.
///
/// `row` is what the table calls a row, which may head its names.
pub(super) fn heading(text: &str, columns: &'static [Field], row: &str) -> Option<Heading> {
    if text.len() > 100 {
        return None;
    }
    let in_capitals = !text.contains(char::is_lowercase);
    if let Some((name, rest)) = text.split_once(['(', '[']) {
        let unit = rest.trim_end_matches([')', ']', ':', '*', ' ']).trim();
        let unit = unit.strip_prefix("in ").unwrap_or(unit);
        return Some(Heading {
            field: column(name, columns, row)?,
            unit: Some(unit.into()),
            in_capitals,
        });
    }
    if let Some(field) = column(text, columns, row).filter(|_| !text.ends_with('%')) {
        return Some(Heading { field, unit: None, in_capitals });
    }
    text.match_indices([' ', '_', '/', ',', '-']).find_map(|(at, _)| {
        let field = column(&text[..at], columns, row)?;
        let unit = text[at + 1..].trim();
        let unit = unit.strip_prefix("in ").unwrap_or(unit);
        let Kind::Number(number) = field.kind else { return None };
        let reading = units::parse("1", number.unit, Some(unit), DEFAULT_PACKET_SIZE);
        let is_unit = !matches!(reading, Err(QuantityError::Unreadable { .. }));
        is_unit.then(|| Heading { field, unit: Some(unit.into()), in_capitals })
    })
}

fn column(name: &str, columns: &'static [Field], row: &str) -> Option<&'static Field> {
    let (name, row) = (simplified(name), simplified(row));
    let names_rows = !row.is_empty() && matches!(name.strip_prefix(&row), Some("" | "name"));
    let synonym = SYNONYMS.iter().find(|(word, _)| *word == name).map(|(_, key)| *key);
    let key = if names_rows { Some("name") } else { synonym };
    let named = |field: &&Field| simplified(field.key) == name || simplified(field.label) == name;
    columns.iter().find(named).or_else(|| columns.iter().find(|field| Some(field.key) == key))
}
