//! Checks JSON against field descriptions, and reports every fault with its path.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::record::{Datum, Record};
use super::{Fault, Field, Kind, Number};
use crate::units::{self, Reading, Unit};

/// The most faults that one refusal lists.
const MAX_FAULTS: usize = 1000;
/// Faults past this many get no suggestion, which costs a pass over all the names.
const MAX_SUGGESTIONS: usize = 50;
const MAX_NAME: usize = 200;
const MAX_TEXT: usize = 20_000;

/// The candidate that `word` most likely misspells.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(MAX_NAME).collect::<String>().to_ascii_lowercase();
    let distance = |name: &str| {
        let contained = word.len() > 2 && (name.contains(&word) || word.contains(name));
        (!contained, strsim::osa_distance(&word, &name.to_ascii_lowercase()))
    };
    known.into_iter().min_by_key(|name| distance(name))
}

/// Reads a number, or a string with a unit.
pub(crate) fn quantity(value: &Value, unit: Unit, packet_size: f64) -> Result<f64, String> {
    match value {
        Value::String(text) => {
            units::parse(text, unit, None, packet_size).map_err(|e| e.to_string())
        }
        _ => value.as_f64().ok_or_else(|| format!("must be {}", unit.wanted())),
    }
}

impl Number {
    /// Reads a value, and checks it against this range.
    pub(crate) fn read(&self, value: &Value, packet_size: f64) -> Result<f64, String> {
        let value = quantity(value, self.unit, packet_size)?;
        let text = |value| Reading::of(value, self.unit).text;
        if value <= 0.0 && self.min > 0.0 && !self.whole {
            Err(format!("must be above zero, not {}", text(value)))
        } else if value < self.min {
            Err(format!("must be at least {}, not {}", text(self.min), text(value)))
        } else if value > self.max {
            Err(format!("{} is past the limit of {}", text(value), text(self.max)))
        } else if self.whole && value.fract() != 0.0 {
            Err(format!("must be a whole number, not {}", text(value)))
        } else {
            Ok(value)
        }
    }
}

/// Checks a scenario's object against `fields`, adding what is wrong to `faults`.
///
/// The record is whole only if no fault was added.
pub(crate) fn check(
    object: &Map<String, Value>,
    fields: &[Field],
    packet_size: f64,
    faults: &mut Vec<Fault>,
) -> Record {
    let links = object.get("links").and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
    let named =
        links.iter().enumerate().filter_map(|(at, link)| Some((link["name"].as_str()?, at)));
    let mut checker =
        Checker { faults, packet_size, links: BTreeMap::new(), names: BTreeMap::new() };
    for (name, at) in named {
        checker.links.entry(name).or_insert(at);
    }
    checker.object(object, fields, String::new())
}

struct Checker<'a> {
    faults: &'a mut Vec<Fault>,
    packet_size: f64,
    /// Each link's place in its table.
    links: BTreeMap<&'a str, usize>,
    /// Each name seen so far, with its row.
    names: BTreeMap<&'a str, usize>,
}

/// Quotes a user's text in a message, shortened if it is long.
fn quoted(text: &str) -> String {
    format!("“{}”", text.chars().take(60).collect::<String>())
}

impl<'a> Checker<'a> {
    fn fault(&mut self, path: String, message: String) {
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(Fault::new(path, message));
        } else if self.faults.len() == MAX_FAULTS {
            let message = format!("there are more faults; only the first {MAX_FAULTS} are listed");
            self.faults.push(Fault::new("", message));
        }
    }

    fn suggestion<'b>(&self, word: &str, known: impl IntoIterator<Item = &'b str>) -> String {
        let near = (self.faults.len() < MAX_SUGGESTIONS).then(|| nearest(word, known)).flatten();
        near.map(|name| format!("; did you mean {}?", quoted(name))).unwrap_or_default()
    }

    fn object(&mut self, object: &'a Map<String, Value>, fields: &[Field], path: String) -> Record {
        let mut record = Record { path, values: Vec::with_capacity(fields.len()) };
        for key in object.keys().filter(|key| fields.iter().all(|field| field.key != *key)) {
            let hint = self.suggestion(key, fields.iter().map(|field| field.key));
            let token = key.replace('~', "~0").replace('/', "~1");
            self.fault(record.path_of(&token), format!("unknown field {}{hint}", quoted(key)));
        }
        for field in fields {
            let datum = match (object.get(field.key).filter(|v| !v.is_null()), field.kind) {
                (Some(value), _) => self.value(value, field, &record),
                (None, _) if field.required => Err(match field.kind {
                    Kind::Number(number) => format!("is missing; give {}", number.unit.wanted()),
                    _ => "is missing".into(),
                }),
                (None, Kind::Number(number)) => Ok(number.default.map(Datum::Number)),
                (None, Kind::Choice { options }) => Ok(Some(Datum::Text(options[0].into()))),
                (None, _) => Ok(None),
            };
            match datum {
                Ok(datum) => record.values.extend(datum.map(|datum| (field.key, datum))),
                Err(message) => {
                    let joint = if message.starts_with(['m', 'i']) { " " } else { ": " };
                    self.fault(
                        record.path_of(field.key),
                        format!("{}{joint}{message}", field.label),
                    );
                }
            }
        }
        record
    }

    fn value(
        &mut self,
        value: &'a Value,
        field: &Field,
        of: &Record,
    ) -> Result<Option<Datum>, String> {
        let text = || value.as_str().ok_or("must be text");
        Ok(Some(match field.kind {
            Kind::Number(number) => Datum::Number(number.read(value, self.packet_size)?),
            Kind::Name => Datum::Text(self.name(text()?)?),
            Kind::Text { .. } if text()?.chars().count() > MAX_TEXT => {
                return Err(format!("is past the limit of {MAX_TEXT} characters"));
            }
            Kind::Text { .. } => Datum::Text(text()?.into()),
            Kind::Choice { options } => match value.as_str().filter(|v| options.contains(v)) {
                Some(option) => Datum::Text(option.into()),
                None => return Err(format!("must be one of: {}", options.join(", "))),
            },
            Kind::Route => Datum::Route(self.route(value, &of.path_of(field.key))?),
            Kind::Table { row, columns, max_rows } => {
                let rows = value.as_array().ok_or("must be a list")?;
                if rows.is_empty() && field.required {
                    return Err(format!("must have at least one {row}"));
                }
                if rows.len() > max_rows {
                    return Err(format!("{} rows are past the limit of {max_rows}", rows.len()));
                }
                Datum::Rows(self.rows(rows, columns, &of.path_of(field.key)))
            }
            Kind::Group { fields } => {
                let object = value.as_object().ok_or("must be an object")?;
                Datum::Group(self.object(object, fields, of.path_of(field.key)))
            }
            Kind::Methods | Kind::Any => return Ok(None),
        }))
    }

    fn rows(&mut self, rows: &'a [Value], columns: &[Field], path: &str) -> Vec<Record> {
        let mut records = Vec::with_capacity(rows.len());
        for (at, row) in rows.iter().enumerate() {
            let path = format!("{path}/{at}");
            match row.as_object() {
                Some(object) => records.push(self.object(object, columns, path)),
                None => self.fault(path, "A row must be an object".into()),
            }
        }
        records
    }

    fn name(&mut self, name: &'a str) -> Result<String, String> {
        if name.trim().is_empty() {
            Err("must not be empty".into())
        } else if name.chars().count() > MAX_NAME {
            Err(format!("is past the limit of {MAX_NAME} characters"))
        } else if name == "system" {
            Err("“system” stands for the whole scenario in reports; choose another".into())
        } else if self.names.insert(name, self.names.len()).is_some() {
            Err(format!("{} is used twice; names are unique across a scenario", quoted(name)))
        } else {
            Ok(name.into())
        }
    }

    fn route(&mut self, value: &Value, path: &str) -> Result<Vec<usize>, String> {
        const MAX_HOPS: usize = 1000;
        let names = value.as_array().ok_or("must be a list of link names")?;
        if names.is_empty() {
            return Err("must have at least one link".into());
        }
        if names.len() > MAX_HOPS {
            return Err(format!("is past the limit of {MAX_HOPS} links"));
        }
        let mut route = Vec::with_capacity(names.len());
        for (hop, name) in names.iter().enumerate() {
            let message = match name.as_str().map(|name| (name, self.links.get(name))) {
                Some((name, Some(link))) if route.contains(link) => {
                    format!("The route crosses {} twice", quoted(name))
                }
                Some((_, Some(&link))) => {
                    route.push(link);
                    continue;
                }
                Some((name, None)) => {
                    let hint = self.suggestion(name, self.links.keys().copied());
                    format!("No link is named {}{hint}", quoted(name))
                }
                None => "A route lists the names of links".into(),
            };
            self.fault(format!("{path}/{hop}"), message);
        }
        Ok(route)
    }
}
