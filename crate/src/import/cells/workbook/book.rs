//! Gathers a workbook's cells into sheets, within the limits on its size.

use crate::fields::Fault;
use crate::import::cells::{Line, MAX_COLUMNS, Worksheet, trimmed};
use crate::import::text::within;
use crate::units::plain;

/// The most that a workbook may unpack to, and the most text in its cells, in megabytes.
pub(super) const MAX_UNPACKED: usize = 64;
/// The most cells in all sheets, with the empty ones before the last of each row.
const MAX_CELLS: usize = 3_000_000;
/// The digits that a spreadsheet shows at most. Any more are binary rounding.
const DIGITS: usize = 15;

/// The fault for any error of a reader, whose own words would mean nothing to the user.
pub(super) fn damaged<E>(_: E) -> Fault {
    Fault::new(
        "",
        "This is not a workbook that can be read; save it again, or save the sheet as CSV",
    )
}

pub(super) fn protected() -> Fault {
    Fault::new("", "The workbook is protected by a password; save a copy without one")
}

/// What one cell holds.
#[derive(Clone)]
pub(super) enum Content {
    Number(f64),
    /// A share that the sheet shows in per cent.
    Percentage(f64),
    Text(String),
}

#[derive(Default)]
pub(super) struct Book {
    pub sheets: Vec<Worksheet>,
    cells: usize,
    text: usize,
}

impl Book {
    /// Starts the sheet that the next cells go to.
    pub(super) fn begin(&mut self, name: String, hidden: bool, shows_percentages: bool) {
        self.sheets.push(Worksheet { name, lines: Vec::new(), hidden, shows_percentages });
    }

    /// Sets a cell. Rows and columns count from 0.
    pub(super) fn put(
        &mut self,
        row: usize,
        column: usize,
        content: &Content,
    ) -> Result<(), Fault> {
        let (text, numeric) = match content {
            Content::Number(number) => (plain(*number, DIGITS), true),
            Content::Percentage(share) => (plain(100.0 * share, DIGITS) + "%", true),
            Content::Text(text) => (trimmed(text).into(), false),
        };
        let Some(sheet) = self.sheets.last_mut().filter(|_| !text.is_empty()) else {
            return Ok(());
        };
        let place = sheet.lines.partition_point(|line| line.number <= row);
        if sheet.lines.get(place).is_none_or(|line| line.number != row + 1) {
            // A row that comes out of order moves those after it, which counts against the limit.
            self.cells += sheet.lines.len() - place;
            sheet.lines.insert(place, Line { number: row + 1, ..Line::default() });
        }
        self.write(place, column, text, numeric)
    }

    /// Gives the rows of a merged cell, down to `last`, the value that only its first row holds.
    pub(super) fn merge(&mut self, row: usize, column: usize, last: usize) -> Result<(), Fault> {
        let lines = self.sheets.last().map_or(&[][..], |sheet| &sheet.lines);
        let [first, end] =
            [row, last.saturating_add(1)].map(|row| lines.partition_point(|it| it.number <= row));
        let Some(top) = lines.get(first).filter(|line| line.number == row + 1) else {
            return Ok(());
        };
        let (text, numeric) = (top.cell(column).to_owned(), top.is_numeric(column));
        let below = if text.is_empty() { 0..0 } else { first + 1..end };
        below.into_iter().try_for_each(|place| self.write(place, column, text.clone(), numeric))
    }

    /// Refuses so many more cells before they are spread out.
    pub(super) fn check_room(&self, cells: usize) -> Result<(), Fault> {
        within(self.cells.saturating_add(cells), MAX_CELLS, "cells")
    }

    fn write(
        &mut self,
        place: usize,
        column: usize,
        text: String,
        numeric: bool,
    ) -> Result<(), Fault> {
        within(column, MAX_COLUMNS, "columns")?;
        let Some(line) = self.sheets.last_mut().map(|sheet| &mut sheet.lines[place]) else {
            return Ok(());
        };
        self.cells += (column + 1).saturating_sub(line.cells.len()).max(1);
        self.text += text.len();
        within(self.cells, MAX_CELLS, "cells")?;
        within(self.text / 1_000_000, MAX_UNPACKED, "MB unpacked")?;
        line.cells.resize(line.cells.len().max(column + 1), String::new());
        line.cells[column] = text;
        if let (Err(at), true) = (line.numeric.binary_search(&column), numeric) {
            line.numeric.insert(at, column);
        }
        Ok(())
    }
}
