//! Checks JSON against field descriptions, and reports every fault with its path.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::json::{Members, member};
use super::record::Datum;
use super::{Fault, Field, Holds, Invalid, Json, Kind, Number, Place, Record, Scales};
use super::{quoted, suggestion};
use crate::units::{BitRate, Bytes, Seconds};

/// The most faults that one refusal lists.
const MAX_FAULTS: usize = 1000;
/// Faults past this many get no suggestion, which costs a pass over all the names.
const MAX_SUGGESTIONS: usize = 50;
/// Suspect numbers past this many are the same mistake again.
const MAX_SUSPECTS: usize = 3;
/// Cutting a size or a time to whole packets is told of if it takes away more than this share.
const ROUNDING: f64 = 0.05;
pub(crate) const MAX_NAME: usize = 200;
pub(crate) const MAX_TEXT: usize = 20_000;
pub(crate) const MAX_HOPS: usize = 1000;
/// The name that reports give the scenario as a whole.
pub(crate) const RESERVED: &str = "system";
/// How the key begins of a field at whose rate a time turns into a buffer. It comes before its buffer.
const CAPACITY: &str = "capacity";
/// The key of the field by which a volume turns into a rate in the busy hour.
pub(crate) const BUSY_HOUR: &str = "busy_hour_ratio";

/// The key of the table whose rows routes are made of.
pub(crate) const LINKS: &str = "links";

/// A scenario's values, and what is wrong with them.
pub(crate) struct Checked {
    /// It is whole only if there are no faults.
    pub record: Record,
    pub faults: Vec<Fault>,
    pub suspects: Vec<Suspect>,
}

/// A number of packets that was taken, and may not be what was meant.
pub(crate) enum Suspect {
    /// A bare number that is surely bytes.
    Bytes { what: String, value: f64 },
    /// A size or a time that whole packets fall well short of.
    Rounded { what: String, exact: f64, whole: f64 },
}

/// Checks a scenario's object against `fields`.
pub(crate) fn check(scenario: &Json, fields: &[Field], packet: Bytes) -> Checked {
    let links = scenario.get(LINKS).items().unwrap_or_default();
    let ratio = fields.iter().find(|field| field.key == BUSY_HOUR).and_then(Field::range);
    let given = |ratio: &Number| ratio.read_rounded(scenario.get(BUSY_HOUR), packet.0.into()).ok();
    let mut checker = Checker {
        busy_hour: ratio.and_then(|ratio| given(ratio).map(|read| read.0).or(ratio.default)),
        faults: Vec::new(),
        suspects: Vec::new(),
        packet,
        fastest: BitRate(0.0),
        links: HashMap::with_capacity(links.len()),
        names: HashSet::new(),
    };
    for (at, link) in links.iter().enumerate() {
        if let Some(name) = link.get(Field::NAME.key).text() {
            checker.links.entry(name).or_insert(at);
        }
    }
    let record = checker.object(scenario.members().unwrap_or_default(), fields, Place::default());
    Checked { record, faults: checker.faults, suspects: checker.suspects }
}

/// Whether a bare number of packets is a size in bytes that people know by heart, and more than
/// the fastest link so far sends in a quarter of a second.
fn is_surely_bytes(value: f64, packet: Bytes, fastest: BitRate) -> bool {
    let count = value as u64;
    let familiar = count.is_multiple_of(1024)
        || count.is_multiple_of(1460)
        || count.is_multiple_of(1448)
        || count.is_multiple_of(1000) && (count / 1000).is_power_of_two();
    let too_many = value > fastest * Seconds(0.25) / packet;
    count >= 16_000 && ((count + 1).is_power_of_two() || count == 87_380 || familiar && too_many)
}

struct Checker<'a> {
    faults: Vec<Fault>,
    suspects: Vec<Suspect>,
    packet: Bytes,
    busy_hour: Option<f64>,
    /// The greatest capacity seen so far.
    fastest: BitRate,
    /// Each link's place in its table.
    links: HashMap<&'a str, usize>,
    /// Each name seen so far.
    names: HashSet<&'a str>,
}

/// An object, as far as it has been read.
struct Reading<'a> {
    at: Place,
    name: &'a str,
    capacity: Option<BitRate>,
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
        if self.faults.len() < MAX_SUGGESTIONS { suggestion(word, known) } else { String::new() }
    }

    fn object(&mut self, members: &'a Members, fields: &[Field], at: Place) -> Record {
        for (key, _) in members.iter().filter(|(key, _)| fields.iter().all(|f| f.key != *key)) {
            let hint = self.suggestion(key, fields.iter().map(|field| field.key));
            let token = key.replace('~', "~0").replace('/', "~1");
            let message = format!("unknown field {}{hint}", quoted(key));
            self.fault(format!("{}/{token}", at.path()), message);
        }
        let mut values = Vec::with_capacity(members.len().min(fields.len()));
        let mut object = Reading { at, name: "", capacity: None };
        for field in fields {
            let invalid: Invalid = match (member(members, field.key), field.range()) {
                (Json::Null, _) if !field.required => continue,
                (Json::Null, Some(number)) => {
                    format!("is missing; give {}", number.unit.wanted()).into()
                }
                (Json::Null, None) => "is missing".into(),
                (value, _) => match self.value(value, field, &mut object) {
                    Ok(datum) => {
                        values.push((field.key, datum));
                        continue;
                    }
                    Err(invalid) => invalid,
                },
            };
            self.fault(object.at.path_of(field), invalid.of(field.label));
        }
        Record { at: object.at, values: values.into() }
    }

    fn value(
        &mut self,
        value: &'a Json,
        field: &Field,
        of: &mut Reading<'a>,
    ) -> Result<Datum, Invalid> {
        let text = || value.text().ok_or("must be text");
        Ok(match field.kind {
            Kind::Number(number) => Datum::Number(self.number(value, field, &number, of)?),
            Kind::Name => {
                of.name = self.name(text()?)?;
                Datum::Text(of.name.into())
            }
            Kind::Text { .. } if text()?.chars().count() > MAX_TEXT => {
                return Err(format!("is past the limit of {MAX_TEXT} characters").into());
            }
            Kind::Text { .. } => Datum::Text(text()?.into()),
            Kind::Choice { options, open, .. } => {
                match options.iter().position(|&option| value.text() == Some(option)) {
                    Some(nth) => Datum::Choice(nth),
                    None if open => Datum::Any(value.to_value().into()),
                    None => return Err(format!("must be one of: {}", options.join(", ")).into()),
                }
            }
            Kind::Switch => match value {
                &Json::Bool(on) => Datum::Choice(on.into()),
                _ => return Err("must be true or false".into()),
            },
            Kind::Route => Datum::Route(self.route(value, &|| of.at.path_of(field))?.into()),
            Kind::Table { row, columns, max_rows } => {
                let rows = value.items().ok_or("must be a list")?;
                if rows.is_empty() && field.required {
                    return Err(format!("must have at least one {row}").into());
                }
                if rows.len() > max_rows {
                    return Err(
                        format!("has {} rows, past the limit of {max_rows}", rows.len()).into()
                    );
                }
                Datum::Rows(self.rows(rows, columns, of.at.path_of(field).into()).into())
            }
            Kind::Group { fields } => {
                let members = value.members().ok_or("must be an object")?;
                let at = Place { within: of.at.path_of(field).into(), row: None };
                Datum::Group(self.object(members, fields, at).into())
            }
            Kind::Methods | Kind::Any => Datum::Any(value.to_value().into()),
        })
    }

    fn number(
        &mut self,
        json: &Json,
        field: &Field,
        number: &Number,
        of: &mut Reading,
    ) -> Result<f64, Invalid> {
        let scales =
            Scales { packet: self.packet, capacity: of.capacity, busy_hour: self.busy_hour };
        let (value, exact) = number.read_rounded(json, scales)?;
        if field.key.starts_with(CAPACITY) {
            (of.capacity, self.fastest) = (Some(BitRate(value)), self.fastest.max(BitRate(value)));
        }
        let Some(holds) = number
            .holds
            .filter(|holds| holds.counts_packets() && self.suspects.len() < MAX_SUSPECTS)
        else {
            return Ok(value);
        };
        let what = || match (field.label.to_ascii_lowercase(), of.name) {
            (label, "") => label,
            (label, name) => format!("{label} of {}", quoted(name)),
        };
        let bare = json.text().is_none_or(|text| !text.contains(char::is_alphabetic));
        let link = of.capacity.filter(|_| holds == Holds::Buffer).unwrap_or(self.fastest);
        if bare && link.0 > 0.0 && is_surely_bytes(value, self.packet, link) {
            self.suspects.push(Suspect::Bytes { what: what(), value });
        } else if value < (1.0 - ROUNDING) * exact {
            self.suspects.push(Suspect::Rounded { what: what(), exact, whole: value });
        }
        Ok(value)
    }

    fn rows(&mut self, rows: &'a [Json], columns: &[Field], table: Rc<str>) -> Vec<Record> {
        let mut records = Vec::with_capacity(rows.len());
        self.names.reserve(rows.len());
        for (row, nth) in rows.iter().zip(0..) {
            let at = Place { within: table.clone(), row: Some(nth) };
            match row.members() {
                Some(members) => records.push(self.object(members, columns, at)),
                None => self.fault(at.path(), "A row must be an object".into()),
            }
        }
        records
    }

    fn name(&mut self, name: &'a str) -> Result<&'a str, String> {
        if name.trim().is_empty() {
            Err("must not be empty".into())
        } else if name.chars().count() > MAX_NAME {
            Err(format!("is past the limit of {MAX_NAME} characters"))
        } else if name == RESERVED {
            Err("“system” stands for the whole scenario in reports; choose another".into())
        } else if !self.names.insert(name) {
            Err(format!("{} is used twice; names are unique across a scenario", quoted(name)))
        } else {
            Ok(name)
        }
    }

    fn route(&mut self, value: &Json, path: &dyn Fn() -> String) -> Result<Vec<usize>, String> {
        let names = value.items().ok_or("must be a list of link names")?;
        if names.is_empty() {
            return Err("must have at least one link".into());
        }
        if names.len() > MAX_HOPS {
            return Err(format!("is past the limit of {MAX_HOPS} links"));
        }
        let mut route = Vec::with_capacity(names.len());
        for (hop, name) in names.iter().enumerate() {
            let message = match name.text().map(|name| (name, self.links.get(name))) {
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
            self.fault(format!("{}/{hop}", path()), message);
        }
        Ok(route)
    }
}
