//! Reads a sheet into rows of JSON, and remembers which cell each value came from.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use super::TableOptions;
use super::cell::CellReader;
use super::header::{Heading, simplified};
use super::marks::Marks;
use super::sheet::{Found, Sheet};
use crate::fields::{Fault, Field, Kind};
use crate::import::cells::{Line, Source, column_letters};
use crate::units::{DEFAULT_PACKET_SIZE, Unit};

/// The most faults that one import lists.
pub(in crate::import) const MAX_FAULTS: usize = 100;

/// The table that a text is read into.
pub(in crate::import) struct Layout<'a> {
    pub key: &'a str,
    /// What one row is called.
    pub row: &'a str,
    pub columns: &'static [Field],
    pub max_rows: usize,
    /// The names that a route may use.
    pub links: BTreeSet<&'a str>,
    pub packet_size: f64,
    /// The unit of bare rates in a column whose heading gives none.
    pub rate_unit: Option<&'a str>,
    /// Whether the file is another program's, whose many other headings are no mistakes. Of two
    /// columns for one field, the one with the more exact heading is then read.
    pub lenient: bool,
    /// Corrects headings that mean one thing alone and another in this header.
    pub mend_headings: fn(&mut [Option<Heading>], &Line),
}

impl<'a> Layout<'a> {
    pub(in crate::import) fn new(
        key: &'a str,
        row: &'a str,
        columns: &'static [Field],
        max_rows: usize,
    ) -> Self {
        let (links, packet_size) = (BTreeSet::new(), DEFAULT_PACKET_SIZE);
        let (rate_unit, lenient) = (None, false);
        Self {
            key,
            row,
            columns,
            max_rows,
            links,
            packet_size,
            rate_unit,
            lenient,
            mend_headings: |_, _| (),
        }
    }

    /// Whether a file has a header with all of the columns `keys`, and with none headed `unless`.
    pub(in crate::import) fn heads(&self, source: &Source, keys: &[&str], unless: &str) -> bool {
        let Ok(found) = Found::in_source(source, self, &TableOptions::default()) else {
            return false;
        };
        let has =
            |key: &&str| found.headings.iter().flatten().any(|heading| heading.field.key == *key);
        let is_barred = |cell: &String| !unless.is_empty() && simplified(cell).starts_with(unless);
        keys.iter().all(has)
            && found.header.as_ref().is_some_and(|line| !line.cells.iter().any(is_barred))
    }
}

/// Rows that have been read, but not checked against their fields' ranges.
pub(in crate::import) struct Rows<'a> {
    key: &'a str,
    pub sheet: Sheet,
    pub values: Vec<Map<String, Value>>,
    /// The cells that could not be read. Their values are absent.
    pub faults: Vec<Fault>,
}

impl<'a> Rows<'a> {
    pub(in crate::import) fn read(
        source: &Source,
        layout: Layout<'a>,
        options: &TableOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self, Vec<Fault>> {
        Self::of_sheet(Sheet::read(source, &layout, options, notes)?, layout, notes)
    }

    /// Reads the cells of a sheet that has been found.
    pub(in crate::import) fn of_sheet(
        mut sheet: Sheet,
        layout: Layout<'a>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Vec<Fault>> {
        let Layout { key, columns, links, packet_size, rate_unit, lenient, .. } = layout;
        for heading in sheet.headings.iter_mut().flatten().filter(|heading| heading.unit.is_none())
        {
            if matches!(heading.field.kind, Kind::Number(number) if number.unit == Unit::Rate) {
                heading.unit = rate_unit.map(String::from);
            }
        }
        let mut marks = Marks::of(sheet.typed_numbers(), sheet.semicolons);
        marks.uniform = lenient;
        let reader =
            CellReader { links, packet_size, marks, hides_percentages: sheet.hides_percentages };
        let mut rows = Self { key, sheet, values: Vec::new(), faults: Vec::new() };
        let found = columns.iter().filter_map(|field| Some((field, rows.column_of(field.key)?)));
        let found: Vec<(&Field, usize)> = found.collect();
        for (index, line) in rows.sheet.lines.iter().enumerate() {
            let mut values = Map::new();
            for &(field, at) in &found {
                let Some(heading) = &rows.sheet.headings[at] else { continue };
                match reader.read(line, at, heading, notes) {
                    Ok(value) => values.extend(value.map(|value| (field.key.into(), value))),
                    Err(message) => rows.faults.push(rows.fault(index, field.key, &message)),
                }
            }
            if rows.faults.len() >= MAX_FAULTS {
                return Err(rows.faults);
            }
            rows.values.push(values);
        }
        Ok(rows)
    }

    /// A fault of one value, which names its row and column in the sheet.
    pub(in crate::import) fn fault(&self, index: usize, key: &str, message: &str) -> Fault {
        let column = self.column_of(key).map(|at| format!(", column {}", column_letters(at)));
        let place = format!("Row {}{}", self.sheet.lines[index].number, column.unwrap_or_default());
        Fault::new(format!("/{}/{index}/{key}", self.key), format!("{place}: {message}"))
    }

    /// Takes in the faults that checking found in these rows, and gives back the others.
    pub(in crate::import) fn adopt(&mut self, faults: Vec<Fault>) -> Vec<Fault> {
        let mut others = Vec::new();
        for fault in faults {
            let mut steps = fault.path.split('/').skip(1);
            let table = steps.next().filter(|&table| table == self.key);
            let index = table.and(steps.next()).and_then(|index| index.parse().ok());
            let Some(index) = index else {
                others.push(fault);
                continue;
            };
            let placed = self.fault(index, steps.next().unwrap_or_default(), &fault.message);
            if self.faults.len() < MAX_FAULTS && self.faults.iter().all(|f| f.path != placed.path) {
                self.faults.push(placed);
            }
        }
        others
    }

    /// Takes in a fault for each number that is outside its field's range.
    pub(in crate::import) fn check_ranges(&mut self) {
        for (index, values) in self.values.iter().enumerate() {
            for field in self.sheet.headings.iter().flatten().map(|heading| heading.field) {
                if let (Kind::Number(number), Some(value)) = (field.kind, values.get(field.key))
                    && let Err(why) = number.read(value, DEFAULT_PACKET_SIZE)
                    && self.faults.len() < MAX_FAULTS
                {
                    self.faults.push(self.fault(index, field.key, &why.of(field.label)));
                }
            }
        }
    }

    pub(in crate::import) fn column_of(&self, key: &str) -> Option<usize> {
        self.sheet.column_of(key)
    }
}
