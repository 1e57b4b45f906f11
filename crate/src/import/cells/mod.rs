//! A file as rows of cells, whether it is delimited text or a workbook.

mod delimited;
#[cfg(feature = "workbooks")]
mod workbook;

use super::names::Directory;
use super::text::{check_file_size, decode_with_notes, is_workbook};
use crate::fields::Fault;

pub(super) const MAX_COLUMNS: usize = 1000;

/// Stands in a cell for a formula whose value the workbook does not hold.
const UNCACHED: &str = "#FORMULA!";
/// What spreadsheets show, and export, where a formula has failed.
const ERRORS: [&str; 9] =
    ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!"];

/// Why a cell has no value, if it is a formula that gave none.
pub(super) fn broken(cell: &str) -> Option<String> {
    if cell == UNCACHED {
        return Some(
            "this formula has no stored value; open the workbook and save it again".into(),
        );
    }
    ERRORS.contains(&cell).then(|| format!("the cell holds the error {cell}; mend its formula"))
}

/// Whether a line or a cell starts with a `#` that makes a comment, and not a formula's error.
pub(super) fn is_comment(text: &str) -> bool {
    text.starts_with('#') && !ERRORS.iter().chain([&UNCACHED]).any(|error| text.starts_with(error))
}

/// A row that is not empty, without the empty cells at its end.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    /// Counted from 1, as a spreadsheet shows it.
    pub number: usize,
    pub cells: Vec<String>,
    /// The columns that hold a workbook's own numbers, whose point can only be a decimal one.
    pub numeric: Vec<usize>,
    /// The column of a quote that runs on over the rows after it.
    pub stray_quote: Option<usize>,
}

impl Line {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.numeric.binary_search(&column).is_ok()
    }

    /// Where a cell is, as a spreadsheet shows it.
    pub(super) fn place(&self, column: usize) -> String {
        format!("Row {}, column {}", self.number, column_letters(column))
    }

    /// Refuses a row whose quote would swallow other rows.
    pub(super) fn check_quotes(&self) -> Result<(), Fault> {
        let Some(column) = self.stray_quote else { return Ok(()) };
        let why = "a quote opens here and does not close in its row; remove it, or close it";
        Err(Fault::new("", format!("{}: {why}", self.place(column))))
    }
}

/// A column's letters, as a spreadsheet shows them.
pub(super) fn column_letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.into() } else { format!("{}{last}", column_letters(index / 26 - 1)) }
}

#[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
pub(super) struct Worksheet {
    name: String,
    lines: Vec<Line>,
    /// A hidden sheet is read only if it is named, or if every sheet is hidden.
    hidden: bool,
    /// Whether a cell that shows `12%` can be told from one that shows `0.12`.
    shows_percentages: bool,
}

pub(super) enum Source {
    /// Its lines all end in a line feed.
    Text(String),
    Workbook(Vec<Worksheet>),
}

/// One way to read a source as a table: a delimiter, or a sheet.
#[derive(Clone, Copy)]
pub(super) enum Page<'a> {
    Delimited(&'a str, u8),
    Worksheet(&'a Worksheet),
}

impl Source {
    pub(super) fn open(bytes: &[u8], notes: &mut Vec<String>) -> Result<Self, Fault> {
        if !is_workbook(bytes) {
            return Self::of_text(&decode_with_notes(bytes, notes)?);
        }
        check_file_size(bytes)?;
        worksheets(bytes).map(Self::Workbook)
    }

    pub(super) fn of_text(text: &str) -> Result<Self, Fault> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        delimited::check_size(&text)?;
        Ok(Self::Text(text))
    }

    /// A text with the lines that start with `#` emptied, whatever they hold, if it has any.
    pub(super) fn without_comments(&self) -> Option<Self> {
        let Self::Text(text) = self else { return None };
        // A first column may be headed “#”.
        let is_comment = |line: &&str| {
            let rest =
                line.trim_start().strip_prefix('#').filter(|_| is_comment(line.trim_start()));
            rest.is_some_and(|rest| {
                !rest.bytes().next().is_some_and(|next| delimited::DELIMITERS.contains(&next))
            })
        };
        let lines = text.split('\n').map(|line| if is_comment(&line) { "" } else { line });
        text.split('\n')
            .any(|line| is_comment(&line))
            .then(|| Self::Text(lines.collect::<Vec<_>>().join("\n")))
    }

    /// The ways to read it, of which there is at least one. `sheet` narrows a workbook's to one.
    pub(super) fn pages(&self, sheet: Option<&str>) -> Result<Vec<Page<'_>>, Fault> {
        Ok(match (self, sheet) {
            (Self::Text(text), None) => {
                delimited::DELIMITERS.map(|mark| Page::Delimited(text, mark)).into()
            }
            (Self::Text(_), Some(_)) => {
                return Err(Fault::new("/sheet", "Only a workbook has sheets"));
            }
            (Self::Workbook(sheets), None) => {
                let all_hidden = sheets.iter().all(|sheet| sheet.hidden);
                sheets
                    .iter()
                    .filter(|sheet| all_hidden || !sheet.hidden)
                    .map(Page::Worksheet)
                    .collect()
            }
            (Self::Workbook(sheets), Some(name)) => {
                let names = Directory::new("sheet", sheets.iter().map(|sheet| sheet.name.as_str()));
                let at = names.find(name).map_err(|why| Fault::new("/sheet", why))?;
                vec![Page::Worksheet(&sheets[at])]
            }
        })
    }

    /// The names of a workbook's sheets that hold anything.
    pub(super) fn sheets(&self) -> Vec<String> {
        let Self::Workbook(sheets) = self else { return Vec::new() };
        sheets.iter().map(|sheet| sheet.name.clone()).collect()
    }
}

#[cfg(feature = "workbooks")]
use workbook::read as worksheets;

#[cfg(not(feature = "workbooks"))]
fn worksheets(_: &[u8]) -> Result<Vec<Worksheet>, Fault> {
    Err(Fault::new("", "This build reads no workbooks; save the sheet as CSV, or paste its cells"))
}

impl<'a> Page<'a> {
    /// Its rows, without those that a `#` makes comments.
    pub(super) fn lines(self) -> Box<dyn Iterator<Item = Line> + 'a> {
        let is_data = |line: &Line| {
            line.cells.len() > 1 || !is_comment(&line.cells[0]) || line.stray_quote.is_some()
        };
        match self {
            Self::Delimited(text, mark) => Box::new(delimited::lines(text, mark).filter(is_data)),
            Self::Worksheet(sheet) => {
                Box::new(sheet.lines.iter().filter(move |line| is_data(line)).cloned())
            }
        }
    }

    pub(super) fn sheet(self) -> Option<&'a str> {
        let Self::Worksheet(sheet) = self else { return None };
        Some(&sheet.name)
    }

    /// Spreadsheets write semicolons between cells where numbers have decimal commas.
    pub(super) fn has_semicolons(self) -> bool {
        matches!(self, Self::Delimited(_, b';'))
    }

    pub(super) fn hides_percentages(self) -> bool {
        matches!(self, Self::Worksheet(sheet) if !sheet.shows_percentages)
    }
}

/// A cell without the space around it.
fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || "\u{200b}\u{feff}".contains(c))
}
