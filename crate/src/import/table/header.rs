//! Matches a spreadsheet's headings with a table's columns.

use crate::fields::{Field, Holds, Kind, Number};
use crate::units::{self, DEFAULT_PACKET_SIZE, QuantityError, Unit};

/// Words for the place that subscribers hang on, from the narrowest to the widest.
const PLACES: &[&str] = &[
    "sector",
    "accesspoint",
    "ap",
    "ponport",
    "pon",
    "parentnode",
    "site",
    "sitename",
    "networksite",
    "node",
    "link",
    "tower",
    "olt",
    "cabinet",
    "pop",
];
const PLANS: &[&str] = &[
    "planrate",
    "planspeed",
    "accessrate",
    "downloadspeed",
    "downloadrate",
    "download",
    "speeddownload",
    "downloadmax",
    "downstream",
    "down",
    "speed",
    "rate",
    "bandwidth",
    "plan",
    "serviceplan",
    "package",
    "tariff",
    "tier",
];
const USAGE: &[&str] = &[
    "traffic",
    "monthlyusage",
    "datausage",
    "downloadusage",
    "dataused",
    "volume",
    "downloaded",
    "data",
];

/// A column's key, and other words that planners use for it, the most exact first.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("capacity", &["bandwidth", "speed", "download", "downloadbandwidth", "backhaul"]),
    ("rtt", &["roundtrip", "roundtriptime"]),
    ("route", &["path"]),
    ("users", &["subscribers", "customers"]),
    ("from", &["source", "origin", "src"]),
    ("to", &["target", "destination", "dest", "dst"]),
    (
        "traffic",
        &["demand", "volume", "value", "bw", "bandwidth", "usage", "monthlyusage", "datausage"],
    ),
    ("parent", &["parentsite", "parentsitename", "parentnode", "parentlink", "upstream", "fedby"]),
    ("link", PLACES),
    ("site", PLACES),
    ("plan_rate", PLANS),
    ("usage", USAGE),
    ("link_rate", &["radiorate", "phyrate", "modulationrate", "linkcapacity", "downlinkcapacity"]),
    ("upload", &["uploadspeed", "uploadrate", "speedupload", "uploadmax", "uploadbandwidth", "up"]),
    ("upload_usage", &["uploaded", "datauploaded", "usageup", "uploadvolume", "uploadtraffic"]),
    ("status", &["accountstatus", "servicestatus", "customerstatus", "active", "enabled", "state"]),
];

/// Whether a heading, such as “Tower Name”, is over places or plans, and so over nobody's name.
pub(in crate::import) fn names_equipment(heading: &str) -> bool {
    let heading = simplified(heading);
    let stem = heading.strip_suffix("name").or(heading.strip_suffix("id")).unwrap_or(&heading);
    [PLACES, PLANS, &["parent", "technology", "type", "region", "zone"]]
        .iter()
        .any(|words| words.contains(&stem))
}

/// A heading that names a column, perhaps with the unit of its bare numbers.
#[derive(Clone, Debug)]
pub(in crate::import) struct Heading {
    pub field: &'static Field,
    pub unit: Option<String>,
    pub in_capitals: bool,
    /// Whether the user said so, and not the file.
    pub chosen: bool,
    /// Zero for the field's own name, and otherwise one more than the place of its synonym.
    pub remoteness: usize,
}

impl Heading {
    pub(in crate::import) fn of(field: &'static Field, unit: Option<&str>) -> Self {
        Self {
            field,
            unit: unit.map(String::from),
            in_capitals: false,
            chosen: false,
            remoteness: 0,
        }
    }
}

/// The letters and digits of a text, in lower case.
pub(in crate::import) fn simplified(text: &str) -> String {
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
    let found =
        |(field, remoteness), unit| Heading { in_capitals, remoteness, ..Heading::of(field, unit) };
    if let Some((name, rest)) = text.split_once(['(', '[']) {
        let unit = rest.trim_end_matches([')', ']', ':', '*', ' ']).trim();
        let unit = unit.strip_prefix("in ").unwrap_or(unit);
        return Some(found(column(name, columns, row)?, Some(unit)));
    }
    if let Some(field) = column(text, columns, row).filter(|_| !text.ends_with('%')) {
        return Some(found(field, None));
    }
    text.match_indices([' ', '_', '/', ',', '-']).find_map(|(at, _)| {
        let field = column(&text[..at], columns, row)?;
        let unit = text[at + 1..].trim();
        let unit = unit.strip_prefix("in ").unwrap_or(unit);
        let Kind::Number(number) = field.0.kind else { return None };
        kind_of("1", Some(unit), number).map(|_| found(field, Some(unit)))
    })
}

/// What a field's values may measure: its own unit first.
pub(super) fn kinds(number: Number) -> Vec<Unit> {
    match number.holds {
        None | Some(Holds::Yearly) => vec![number.unit],
        Some(Holds::Volume) => vec![number.unit, Unit::Volume, Unit::Size],
        Some(Holds::Window) => vec![number.unit, Unit::Size],
        Some(Holds::Buffer) => vec![number.unit, Unit::Size, Unit::Time],
    }
}

/// Which of those a text measures, with `bare` as its unit if it has none.
pub(super) fn kind_of(text: &str, bare: Option<&str>, number: Number) -> Option<Unit> {
    kinds(number).into_iter().find(|&kind| {
        let reading = units::parse(text, kind, bare, DEFAULT_PACKET_SIZE);
        !matches!(reading, Err(QuantityError::Unreadable { .. }))
    })
}

fn column(name: &str, columns: &'static [Field], row: &str) -> Option<(&'static Field, usize)> {
    let (name, row) = (simplified(name), simplified(row));
    let names_rows = !row.is_empty() && matches!(name.strip_prefix(&row), Some("" | "name"));
    let named = |field: &&Field| simplified(field.key) == name || simplified(field.label) == name;
    let also_named = |field: &'static Field| {
        let (_, words) = SYNONYMS.iter().find(|(key, _)| *key == field.key)?;
        Some((field, 1 + words.iter().position(|word| *word == name)?))
    };
    let exact = columns
        .iter()
        .find(named)
        .or(columns.iter().find(|field| names_rows && field.key == "name"));
    exact.map(|field| (field, 0)).or_else(|| columns.iter().find_map(also_named))
}
