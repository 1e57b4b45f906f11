//! Splits text into a header and rows of cells, finding the delimiter and passing over any title.

use std::collections::BTreeSet;

use super::header::{Heading, heading, simplified};
use crate::fields::{Fault, Field};
use crate::import::text::quoted;

const DELIMITERS: [u8; 4] = *b"\t;,|";
/// The header must be among this many rows that are not empty.
const MAX_TITLE_ROWS: usize = 30;
const MAX_COLUMNS: usize = 1000;
/// Empty lines and cells count here. A spreadsheet has at most 2²⁰ rows and 2¹⁴ columns.
const MAX_LINES: usize = 1_100_000;
const MAX_DELIMITERS: usize = 20_000;

/// A row that is not empty, without the empty cells at its end.
#[derive(Debug)]
pub(super) struct Line {
    /// Counted from 1, as a spreadsheet shows it.
    pub number: usize,
    pub cells: Vec<String>,
}

#[derive(Debug)]
pub(super) struct Sheet {
    pub delimiter: u8,
    /// What each column of the file holds, if it is one of the table's.
    pub headings: Vec<Option<Heading>>,
    pub lines: Vec<Line>,
}

/// A column's letters, as a spreadsheet shows them.
pub(super) fn column_letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.into() } else { format!("{}{last}", column_letters(index / 26 - 1)) }
}

/// The rows of a text whose lines all end in a line feed. Only one cell past the limit is kept.
fn lines(text: &str, delimiter: u8) -> impl Iterator<Item = Line> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter);
    let mut reader = builder.from_reader(text.as_bytes());
    let (mut record, mut number) = (csv::StringRecord::new(), 0);
    std::iter::from_fn(move || {
        loop {
            // The reader passes over blank lines, which a spreadsheet counts.
            let rest = text.as_bytes().get(reader.position().byte() as usize..)?;
            number += 1 + rest.iter().take_while(|&&byte| byte == b'\n').count();
            if !reader.read_record(&mut record).ok()? {
                return None;
            }
            let mut cells: Vec<String> = record.iter().take(MAX_COLUMNS + 1).map(clean).collect();
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |at| at + 1));
            if !cells.is_empty() {
                return Some(Line { number, cells });
            }
        }
    })
}

/// A cell without the space around it, nor the quotes that a space before them hid from the reader.
fn clean(cell: &str) -> String {
    let trimmed = cell.trim_matches(|c: char| c.is_whitespace() || "\u{200b}\u{feff}".contains(c));
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed).into()
}

impl Sheet {
    /// Reads at most `max_rows` rows of `columns`. `row` is what one row is called.
    pub(super) fn read(
        text: &str,
        columns: &'static [Field],
        row: &str,
        max_rows: usize,
        notes: &mut Vec<String>,
    ) -> Result<Self, Vec<Fault>> {
        let refuse = |message: String| Err(vec![Fault::new("", message)]);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        check_size(&text).map_err(|message| vec![Fault::new("", message)])?;
        let (delimiter, header) = find_header(&text, columns, row);
        let headings = match &header {
            Some(header) => match_header(header, columns, row, notes)?,
            None => {
                let labels: Vec<&str> = columns.iter().map(|field| field.label).collect();
                let labels = labels.join(", ");
                notes.push(format!("No header was found, so the columns were read as: {labels}."));
                columns
                    .iter()
                    .map(|field| Some(Heading { field, unit: None, in_capitals: false }))
                    .collect()
            }
        };
        let is_data = |line: &Line| {
            let comment = line.cells.len() == 1 && line.cells[0].starts_with('#');
            let heads = |header: &Line| line.number <= header.number || line.cells == header.cells;
            !comment && !header.as_ref().is_some_and(heads)
        };
        let mut rows = Vec::new();
        for line in lines(&text, delimiter).filter(is_data) {
            if rows.len() == max_rows {
                return refuse(format!("The table is past the limit of {max_rows} rows"));
            }
            if line.cells.len() > headings.len() {
                return refuse(too_wide(&line, header.is_some(), columns));
            }
            rows.push(line);
        }
        // In a file that we exported, a row of this name is one of the scenario's.
        let exported =
            |header: &Line| header.cells.iter().eq(columns.iter().map(|field| field.key));
        if rows.len() > 1
            && !header.as_ref().is_some_and(exported)
            && let Some(total) = rows.pop_if(|line| is_total(line))
        {
            notes.push(format!("Row {} was left out as a total.", total.number));
        }
        if rows.is_empty() {
            return refuse("The table has no rows".into());
        }
        if header.is_none() && rows[0].cells.len() < 2 {
            return refuse(no_header(columns));
        }
        Ok(Self { delimiter, headings, lines: rows })
    }
}

/// Refuses a text larger than any spreadsheet before its cells are split.
fn check_size(text: &str) -> Result<(), String> {
    for (nth, line) in text.split('\n').enumerate() {
        if nth > MAX_LINES {
            return Err(format!("The file is past the limit of {MAX_LINES} lines"));
        }
        if line.bytes().filter(|byte| DELIMITERS.contains(byte)).count() > MAX_DELIMITERS {
            return Err(format!("Line {} is past the limit of {MAX_DELIMITERS} cells", nth + 1));
        }
    }
    Ok(())
}

fn is_total(line: &Line) -> bool {
    let first = line.cells.iter().find(|cell| !cell.is_empty());
    first.is_some_and(|cell| ["total", "totals", "grandtotal", "sum"].contains(&&*simplified(cell)))
}

fn no_header(columns: &[Field]) -> String {
    let keys: Vec<&str> = columns.iter().map(|field| field.key).collect();
    format!("No header was found; start with a row that names the columns: {}", keys.join(", "))
}

fn too_wide(line: &Line, has_header: bool, columns: &[Field]) -> String {
    if !has_header {
        return no_header(columns);
    }
    format!(
        "Row {}, column {}: this cell has no heading; a value with a comma in it needs quotes",
        line.number,
        column_letters(line.cells.len() - 1)
    )
}

/// The delimiter and the row with which most columns are named. Without such a row, it is the first
/// delimiter that splits the first line.
fn find_header(text: &str, columns: &'static [Field], row: &str) -> (u8, Option<Line>) {
    let (mut most, mut best) = (columns.len().min(2) - 1, None);
    for delimiter in DELIMITERS {
        for line in lines(text, delimiter).take(MAX_TITLE_ROWS) {
            let mut keys = BTreeSet::new();
            keys.extend(
                line.cells.iter().filter_map(|c| Some(heading(c, columns, row)?.field.key)),
            );
            if keys.len() > most {
                (most, best) = (keys.len(), Some((delimiter, Some(line))));
            }
        }
    }
    let splits = |&delimiter: &u8| lines(text, delimiter).next().is_some_and(|l| l.cells.len() > 1);
    best.unwrap_or_else(|| (DELIMITERS.into_iter().find(splits).unwrap_or(b','), None))
}

fn match_header(
    header: &Line,
    columns: &'static [Field],
    row: &str,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Heading>>, Vec<Fault>> {
    if header.cells.len() > MAX_COLUMNS {
        let message = format!("The table is past the limit of {MAX_COLUMNS} columns");
        return Err(vec![Fault::new("", message)]);
    }
    let headings: Vec<_> = header.cells.iter().map(|cell| heading(cell, columns, row)).collect();
    let place = |field: &Field| {
        headings.iter().position(|h| h.as_ref().is_some_and(|h| h.field.key == field.key))
    };
    let absent = || columns.iter().filter(|field| place(field).is_none());
    let mut messages = Vec::new();
    for (at, (cell, heading)) in header.cells.iter().zip(&headings).enumerate() {
        let here =
            format!("Row {}, column {}: {}", header.number, column_letters(at), quoted(cell));
        if let Some(heading) = heading {
            if let Some(first) = place(heading.field).filter(|&first| first < at) {
                messages.push(format!("{here} repeats column {}", column_letters(first)));
            }
        } else if let Some(field) = absent().find(|field| misspells(cell, field)) {
            messages.push(format!("{here} is not a column; did you mean {}?", quoted(field.key)));
        } else if !cell.is_empty() {
            notes.push(format!("Column {}, {}, was left out.", column_letters(at), quoted(cell)));
        }
    }
    for field in absent().filter(|field| field.required) {
        messages.push(format!("Row {}: there is no column {}", header.number, quoted(field.key)));
    }
    if messages.is_empty() {
        Ok(headings)
    } else {
        Err(messages.into_iter().map(|message| Fault::new("", message)).collect())
    }
}

/// Whether a heading is so near a column's name that leaving it out would surprise.
fn misspells(heading: &str, field: &Field) -> bool {
    let name = heading.split(['(', '[']).next().unwrap_or_default();
    let (name, key) = (simplified(name), simplified(field.key));
    key.len() > 4
        && name.len() < 100
        && (name.starts_with(&key) || strsim::osa_distance(&name, &key) < 2)
}
