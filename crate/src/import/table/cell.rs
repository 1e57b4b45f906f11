//! Reads one cell as the value of a field, and writes it back.

use std::collections::BTreeSet;

use serde_json::Value;

use super::header::{Heading, kind_of, simplified};
use super::marks::Marks;
use crate::fields::{Holds, Kind, Number, suggestion};
use crate::import::carriers;
use crate::import::cells::{Line, broken};
use crate::import::notes::note_once;
use crate::import::text::quoted;
use crate::report::csv::text_cell;
use crate::units::{self, DEFAULT_PACKET_SIZE, QuantityError, Reading, Unit, display_scale};

/// What people put in a cell that has no value.
const BLANKS: [&str; 6] = ["", "-", "–", "—", "n/a", "na"];
/// What may stand between the links of a route, in the order in which they are tried.
const ROUTE_SEPARATORS: [&str; 8] = [" > ", "->", ">", ";", ",", "|", "→", " "];
/// A bare number is taken in the base unit only within this factor of its field's usual range.
const PLAUSIBLE: f64 = 10.0;

/// The keys of the columns that hold a plan, whose name may state its rates: down, and up.
pub(in crate::import) const PLAN_RATE: &str = "plan_rate";
pub(in crate::import) const PLAN_UPLOAD: &str = "plan_upload";

/// What a sheet and its scenario say about how to read a cell.
pub(in crate::import) struct CellReader<'a> {
    /// The names that a route may use.
    pub links: BTreeSet<&'a str>,
    pub packet_size: f64,
    pub marks: Marks,
    /// Whether a workbook's 0.12 may be showing as 12%.
    pub hides_percentages: bool,
}

pub(in crate::import) fn is_blank(cell: &str) -> bool {
    BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// Removes the apostrophe that keeps a spreadsheet from running a text as a formula.
fn unguarded(cell: &str) -> &str {
    let formula = |rest: &&str| {
        rest.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r'])
    };
    cell.strip_prefix('\'').filter(formula).unwrap_or(cell)
}

impl<'a> CellReader<'a> {
    /// The value of a cell, or none if it is blank. What had to be assumed goes in `notes`.
    pub(in crate::import) fn read(
        &self,
        line: &Line,
        column: usize,
        heading: &Heading,
        notes: &mut Vec<String>,
    ) -> Result<Option<Value>, String> {
        let cell = unguarded(line.cell(column));
        if let Some(why) = broken(cell) {
            return Err(why);
        }
        Ok(Some(match heading.field.kind {
            _ if cell.is_empty() => return Ok(None),
            Kind::Number(_) | Kind::Choice { .. } if is_blank(cell) => return Ok(None),
            Kind::Number(number) if heading.field.key == PLAN_UPLOAD => {
                let none = || {
                    format!(
                        "{} has no upload rate, as “25/5” has; say which column has it",
                        quoted(cell)
                    )
                };
                let [_, up] = plan_rates(cell);
                self.number(&up.ok_or_else(none)?, number, heading, notes)?
            }
            Kind::Number(_) if heading.field.key == PLAN_RATE && is_only_generation(cell) => {
                return Err(format!(
                    "{} may name a mobile network, and not a rate; write the rate in Mbit/s or Gbit/s",
                    quoted(cell)
                ));
            }
            Kind::Number(number) if line.is_numeric(column) => {
                self.check_percentage(cell, heading)?;
                self.number(cell, number, heading, notes)?
            }
            Kind::Number(number) => {
                let text = self.marks.settle(cell, number.whole, notes)?;
                let named = || carriers::speed(cell).filter(|_| number.unit == Unit::Rate);
                let read = self.number(&text, number, heading, notes);
                let is_named = read.is_err() && heading.field.key == PLAN_RATE;
                match is_named.then(|| plan_rates(cell)).and_then(|[down, _]| down) {
                    Some(rate) => {
                        note_once(notes, "Some rates were read from the names of plans.".into());
                        self.number(&rate, number, heading, notes).or(read)?
                    }
                    None => read.or_else(|why| {
                        named().map(|speed| Reading::of(speed, Unit::Rate).stored).ok_or(why)
                    })?,
                }
            }
            Kind::Choice { options, .. } => {
                let option = options.iter().find(|option| simplified(option) == simplified(cell));
                option.map_or(cell, |option| option).into()
            }
            Kind::Switch => match simplified(cell).as_str() {
                "true" | "yes" | "y" | "1" | "x" => true.into(),
                "false" | "no" | "n" | "0" | "" => false.into(),
                _ => return Err(format!("{} is neither yes nor no", quoted(cell))),
            },
            Kind::Route => self.route(cell)?.into(),
            _ => cell.into(),
        }))
    }

    fn number(
        &self,
        cell: &str,
        number: Number,
        heading: &Heading,
        notes: &mut Vec<String>,
    ) -> Result<Value, String> {
        let written = heading.unit.as_deref().filter(|_| is_bare(cell));
        let kind = kind_of(if written.is_some() { "1" } else { cell }, written, number)
            .unwrap_or(number.unit);
        let unit = written.map(|unit| heading_unit(unit, heading, kind, notes)).transpose()?;
        let reading = Reading::parse(cell, kind, unit.as_deref(), self.packet_size)
            .map_err(|error| error.to_string())?;
        if kind == Unit::Size && number.holds == Some(Holds::Volume) {
            note_once(
                notes,
                format!("{}: sizes were read as volumes a month.", heading.field.label),
            );
            return Ok(Reading::of(reading.value, Unit::Volume).stored);
        }
        let needs_unit = matches!(number.unit, Unit::Rate | Unit::Time | Unit::Size);
        if needs_unit && heading.unit.is_none() && is_bare(cell) && reading.value != 0.0 {
            let [low, high] = number.slider;
            let low = if low > 0.0 { low } else { high / 1e3 };
            let (label, base) = (heading.field.label, number.unit.name());
            if !(low / PLAUSIBLE..=high * PLAUSIBLE).contains(&reading.value) {
                let usual = display_scale((low * high).sqrt(), number.unit).1;
                return Err(format!(
                    "{} has no unit; write it in the cell, or in the heading as in “{label} ({usual})”",
                    quoted(cell)
                ));
            }
            note_once(notes, format!("{label}: numbers without a unit were read in {base}."));
        }
        Ok(reading.stored)
    }

    /// Refuses a number under a heading in per cent that may already be a share.
    fn check_percentage(&self, cell: &str, heading: &Heading) -> Result<(), String> {
        let in_per_cent = self.hides_percentages && heading.unit.as_deref() == Some("%");
        match cell.parse::<f64>() {
            Ok(share) if in_per_cent && !heading.chosen && share > 0.0 && share <= 1.0 => {
                Err(format!(
                    "{} could mean {cell}% or {}; say which unit the column has, or save the file as .xlsx",
                    quoted(cell),
                    units::format(share, Unit::Probability)
                ))
            }
            _ => Ok(()),
        }
    }

    fn route(&self, cell: &str) -> Result<Vec<String>, String> {
        if let Ok(names) = serde_json::from_str(cell) {
            return Ok(names);
        }
        if self.links.contains(cell) {
            return Ok(vec![cell.into()]);
        }
        let split = |separator| cell.split(separator).map(str::trim).filter(|n| !n.is_empty());
        let unknown = |separator| split(separator).find(|name| !self.links.contains(name));
        let mut present = ROUTE_SEPARATORS.into_iter().filter(|separator| cell.contains(separator));
        if let Some(separator) = present.clone().find(|&separator| unknown(separator).is_none()) {
            return Ok(split(separator).map(String::from).collect());
        }
        let name = present.next().and_then(unknown).unwrap_or(cell);
        // A suggestion costs a pass over all the names.
        let hint = suggestion(name, self.links.iter().copied().take(200));
        Err(format!("no link is named {}{hint}", quoted(name)))
    }
}

/// The unit that a heading gives to bare numbers. Capitals throughout hide bits from bytes.
fn heading_unit(
    written: &str,
    heading: &Heading,
    kind: Unit,
    notes: &mut Vec<String>,
) -> Result<String, String> {
    let in_heading = format!("{} in the heading", quoted(written));
    if kind == Unit::Rate && heading.in_capitals && written.ends_with("B/S") {
        return Err(format!("{in_heading} could count bits or bytes; write bit/s or B/s"));
    }
    if kind == Unit::Rate && written.ends_with("BPS") {
        note_once(notes, format!("{in_heading} was read as counting bits, not bytes."));
        return Ok(written.to_ascii_lowercase());
    }
    match units::parse("1", kind, Some(written), DEFAULT_PACKET_SIZE) {
        Ok(_) => Ok(written.into()),
        Err(QuantityError::Ambiguous { first, second, .. }) => {
            Err(format!("{in_heading} could mean {first} or {second}"))
        }
        Err(_) => Err(format!("{in_heading} is not the unit of {}", kind.wanted())),
    }
}

/// A plan's name without any word that names a generation of mobile networks.
fn without_generation(name: &str) -> String {
    let is_generation = |word: &&str| {
        let word = word.trim_matches(|c: char| !c.is_alphanumeric() && c != '.');
        let names =
            |part: &str| ["3G", "4G", "5G"].iter().any(|own| part.eq_ignore_ascii_case(own));
        word.split(['-', '_']).any(names) || word.split('/').all(names)
    };
    name.split_whitespace().filter(|word| !is_generation(word)).collect::<Vec<_>>().join(" ")
}

/// Whether a plan's only digit is that of such a word, as in `Home 5G`.
fn is_only_generation(name: &str) -> bool {
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    name.contains(['G', 'g']) && has_digit(name) && !has_digit(&without_generation(name))
}

/// The rates down and up in a plan's name, such as `100/20 Mbps` or `Fibre 1 Gbit/s`.
fn plan_rates(name: &str) -> [Option<String>; 2] {
    let is_numeral = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    let name = without_generation(name);
    let rest = name.trim_start_matches(|c: char| !c.is_ascii_digit()).trim_end_matches([')', ']']);
    let mut slashes =
        rest.match_indices('/').map(|(at, _)| (rest[..at].trim(), rest[at + 1..].trim()));
    match slashes.find(|(_, up)| up.starts_with(is_numeral)) {
        Some((down, up)) if is_bare(down) => {
            [Some(format!("{down}{}", up.trim_start_matches(is_numeral))), Some(up.into())]
        }
        Some((down, up)) => [Some(down.into()), Some(up.into())],
        None => [(!rest.is_empty()).then(|| rest.into()), None],
    }
}

fn is_bare(cell: &str) -> bool {
    cell.ends_with(|c: char| c.is_ascii_digit() || c == '.')
}

/// A value as a CSV cell that reads back as the same value.
pub(super) fn write(value: &Value, kind: Kind, packet_size: f64) -> String {
    text_cell(&match (value, kind) {
        (Value::Null, _) => String::new(),
        (_, Kind::Number(number)) => write_number(value, number.unit, packet_size),
        (Value::String(text), _) => text.clone(),
        (Value::Array(links), _) => {
            let plain = |name: &&str| !name.contains(['>', '[']) && name.trim() == *name;
            let names: Option<Vec<&str>> = links.iter().map(|l| l.as_str().filter(plain)).collect();
            names.map_or_else(|| value.to_string(), |names| names.join(ROUTE_SEPARATORS[0]))
        }
        _ => value.to_string(),
    })
}

/// Writes a number with its unit and a decimal point, however the scenario spells it.
fn write_number(value: &Value, unit: Unit, packet_size: f64) -> String {
    let text = value.as_str().map_or_else(|| value.to_string(), String::from);
    match Reading::parse(&text, unit, None, packet_size).map(|reading| reading.stored) {
        Ok(Value::String(stored)) => stored,
        Ok(stored) => stored.to_string(),
        Err(_) => text,
    }
}
