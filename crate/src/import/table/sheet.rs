//! Finds a table in a file: its delimiter or its sheet, its header under any title, and its rows.

use std::collections::BTreeSet;

use super::header::{Heading, heading, simplified};
use super::{Layout, TableOptions, totals};
use crate::fields::{Fault, Field, Kind};
use crate::import::cells::{Line, MAX_COLUMNS, Page, Source, column_letters};
use crate::import::notes::{note, note_up_to};
use crate::import::text::{quoted, within};

/// The header must be among this many rows that are not empty.
pub(in crate::import) const MAX_TITLE_ROWS: usize = 30;

#[derive(Debug)]
pub(in crate::import) struct Sheet {
    /// How many rows were left out as totals.
    pub totals: usize,
    pub semicolons: bool,
    pub hides_percentages: bool,
    pub header: Vec<String>,
    /// What each column of the file holds, if it is one of the table's.
    pub headings: Vec<Option<Heading>>,
    pub lines: Vec<Line>,
}

/// Where a table is in a file.
pub(super) struct Found<'a> {
    pub page: Page<'a>,
    pub header: Option<Line>,
    /// The number of the first row that is not a title.
    start: usize,
    /// What each column holds, by the header and the user's choices.
    pub headings: Vec<Option<Heading>>,
    /// Whether nothing names a column, so that they are taken in the table's own order.
    in_order: bool,
}

impl<'a> Found<'a> {
    /// The row that names most columns heads the table. Without one, the table starts at the first
    /// row that is as wide as most are, which is its header if it holds no number.
    pub(super) fn in_source(
        source: &'a Source,
        layout: &Layout,
        options: &TableOptions,
    ) -> Result<Self, Fault> {
        let pages = source.pages(options.sheet.as_deref())?;
        let (page, header, start, named) = match named_header(&pages, layout) {
            Some((page, header)) => (page, Some(header), 0, true),
            None => {
                let (page, first) = first_full_row(&pages);
                let is_number = |cell: &String| cell.starts_with(|c: char| c.is_ascii_digit());
                let start = first.as_ref().map_or(0, |line| line.number);
                (
                    page,
                    first.filter(|line| line.cells.len() > 1 && !line.cells.iter().any(is_number)),
                    start,
                    false,
                )
            }
        };
        let in_order = !named && header.is_none() && options.columns.is_empty();
        let mut headings: Vec<_> = match &header {
            Some(line) => {
                line.cells.iter().map(|cell| heading(cell, layout.columns, layout.row)).collect()
            }
            None if in_order => {
                layout.columns.iter().map(|field| Some(Heading::of(field, None))).collect()
            }
            None => Vec::new(),
        };
        within(headings.len(), MAX_COLUMNS, "columns")?;
        if let Some(line) = &header {
            (layout.mend_headings)(&mut headings, line);
        }
        if layout.lenient {
            keep_most_exact(&mut headings);
        }
        options.apply(&mut headings, header.as_ref(), layout)?;
        Ok(Self { page, header, start: if in_order { 0 } else { start }, headings, in_order })
    }

    /// The rows under the header, without any repeat of it.
    pub(super) fn lines(&self) -> impl Iterator<Item = Line> {
        self.page.lines().filter(|line| {
            let heads = |header: &Line| line.number <= header.number || line.cells == header.cells;
            line.stray_quote.is_some()
                || (line.number >= self.start && !self.header.as_ref().is_some_and(heads))
        })
    }

    /// Refuses headings that repeat, nearly name a column, or leave out one that is needed.
    fn check_headings(
        &self,
        layout: &Layout,
        options: &TableOptions,
        notes: &mut Vec<String>,
    ) -> Vec<Fault> {
        let place = |field: &Field| {
            self.headings.iter().position(|h| h.as_ref().is_some_and(|h| h.field.key == field.key))
        };
        let absent = || layout.columns.iter().filter(|field| place(field).is_none());
        let (mut messages, mut left_out) = (Vec::new(), Vec::new());
        let untitled = Line { number: self.start, ..Line::default() };
        let header = self.header.as_ref().unwrap_or(&untitled);
        for (at, heading) in self.headings.iter().enumerate() {
            let cell = header.cell(at);
            let here = format!("{}: {}", header.place(at), quoted(cell));
            let misspelt = absent().find(|field| {
                !layout.lenient && options.columns.is_empty() && misspells(cell, field)
            });
            if let Some(heading) = heading {
                if let Some(first) = place(heading.field).filter(|&first| first < at) {
                    messages.push(format!("{here} repeats column {}", column_letters(first)));
                }
            } else if let Some(field) = misspelt {
                messages
                    .push(format!("{here} is not a column; did you mean {}?", quoted(field.label)));
            } else if layout.lenient && !cell.is_empty() {
                left_out.push(quoted(cell));
            } else if !cell.is_empty() {
                notes.push(format!(
                    "Column {}, {}, was left out.",
                    column_letters(at),
                    quoted(cell)
                ));
            }
        }
        note_up_to(20, notes, "These columns were left out", &left_out);
        for field in absent().filter(|field| field.required) {
            let key = quoted(&field.label.to_ascii_lowercase());
            messages
                .push(format!("Row {}: there is no column {key}; say which it is", header.number));
        }
        messages.into_iter().map(|message| Fault::new("", message)).collect()
    }
}

impl Sheet {
    pub(in crate::import) fn column_of(&self, key: &str) -> Option<usize> {
        self.headings.iter().position(|h| h.as_ref().is_some_and(|h| h.field.key == key))
    }

    pub(in crate::import) fn read(
        source: &Source,
        layout: &Layout,
        options: &TableOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self, Vec<Fault>> {
        let refuse = |message: String| Err(vec![Fault::new("", message)]);
        let Layout { columns, max_rows, .. } = *layout;
        let found = Found::in_source(source, layout, options).map_err(|fault| vec![fault])?;
        let mut titles = found.page.lines().take(MAX_TITLE_ROWS);
        titles.try_for_each(|line| line.check_quotes()).map_err(|fault| vec![fault])?;
        if let Some(name) = found.page.sheet() {
            let others: Vec<_> =
                source.sheets().iter().filter(|other| *other != name).map(|s| quoted(s)).collect();
            note(notes, &format!("The sheet {} was read, and not", quoted(name)), &others);
        }
        if found.in_order {
            let labels = columns.iter().map(|field| field.label).collect::<Vec<_>>().join(", ");
            notes.push(format!("No header was found, so the columns were read as: {labels}."));
        }
        let faults = found.check_headings(layout, options, notes);
        if !faults.is_empty() {
            return Err(faults);
        }
        // In text, a cell past the headings is the sign of a comma that split a value.
        let is_bounded = found.in_order || (found.header.is_some() && found.page.sheet().is_none());
        let mut rows = Vec::new();
        for line in found.lines() {
            line.check_quotes().map_err(|fault| vec![fault])?;
            if rows.len() == max_rows {
                return refuse(format!("The table is past the limit of {max_rows} rows"));
            }
            if is_bounded && line.cells.len() > found.headings.len() {
                return refuse(too_wide(&line, found.header.is_some(), columns));
            }
            rows.push(line);
        }
        if rows.iter().any(|line| line.cells.len() > found.headings.len()) {
            notes.push("Cells to the right of the table's columns were left out.".into());
        }
        // In a file that we exported, a row of this name is one of the scenario's.
        let exported =
            |header: &Line| header.cells.iter().eq(columns.iter().map(|field| field.key));
        let sums = rows.len() > 1 && !found.header.as_ref().is_some_and(exported);
        let totals = if sums { totals::remove(&mut rows) } else { Vec::new() };
        match totals[..] {
            [only] => notes.push(format!("Row {only} was left out as a total.")),
            _ => {
                let numbers: Vec<String> = totals.iter().map(usize::to_string).collect();
                note(notes, "These rows were left out as totals", &numbers);
            }
        }
        if rows.is_empty() {
            return refuse("The table has no rows".into());
        }
        if found.in_order && rows[0].cells.len() < 2 {
            return refuse(no_header(columns));
        }
        let (semicolons, hides_percentages) =
            (found.page.has_semicolons(), found.page.hides_percentages());
        let header = found.header.map(|line| line.cells).unwrap_or_default();
        let (headings, totals) = (found.headings, totals.len());
        Ok(Self { semicolons, hides_percentages, header, headings, lines: rows, totals })
    }

    /// Each number that was typed as text, and whether its column holds whole numbers.
    pub(super) fn typed_numbers(&self) -> impl Iterator<Item = (&str, bool)> {
        self.lines.iter().flat_map(move |line| {
            self.headings.iter().enumerate().filter_map(move |(at, heading)| {
                let Kind::Number(number) = heading.as_ref()?.field.kind else { return None };
                (!line.is_numeric(at)).then(|| (line.cell(at), number.whole))
            })
        })
    }
}

/// Of the headings of one field, keeps one that has a unit, or else the most exact.
fn keep_most_exact(headings: &mut [Option<Heading>]) {
    let merit = |at: usize, heading: &Heading| (heading.unit.is_none(), heading.remoteness, at);
    let all = headings.to_vec();
    for (at, heading) in headings.iter_mut().enumerate() {
        heading.take_if(|own| {
            let mut others =
                all.iter().enumerate().filter_map(|(at, other)| Some((at, other.as_ref()?)));
            others.any(|(place, other)| {
                other.field.key == own.field.key && merit(place, other) < merit(at, own)
            })
        });
    }
}

/// The page and the row with which most columns are named: first the needed ones, then any.
fn named_header<'a>(pages: &[Page<'a>], layout: &Layout) -> Option<(Page<'a>, Line)> {
    let (mut most, mut best) = ((0, 0), None);
    for &page in pages {
        for line in page.lines().take(MAX_TITLE_ROWS) {
            let fields =
                line.cells.iter().filter_map(|cell| heading(cell, layout.columns, layout.row));
            let named: BTreeSet<_> = fields.map(|h| (h.field.required, h.field.key)).collect();
            let score = (named.iter().filter(|(required, _)| *required).count(), named.len());
            if (named.len() >= layout.columns.len().min(2) || (layout.lenient && score.0 > 0))
                && score > most
            {
                (most, best) = (score, Some((page, line)));
            }
        }
    }
    best
}

/// The first page on which most rows have several cells, and its first row that is as wide as most.
fn first_full_row<'a>(pages: &[Page<'a>]) -> (Page<'a>, Option<Line>) {
    let usual_width = |page: Page| {
        let mut widths: Vec<usize> =
            page.lines().take(MAX_TITLE_ROWS).map(|line| line.cells.len()).collect();
        widths.sort_unstable();
        widths.get(widths.len() / 2).copied().unwrap_or_default()
    };
    let page = pages.iter().copied().find(|&page| usual_width(page) > 1).unwrap_or(pages[0]);
    let width = usual_width(page);
    (page, page.lines().find(|line| line.cells.len() >= width))
}

fn no_header(columns: &[Field]) -> String {
    let keys: Vec<&str> = columns.iter().map(|field| field.label).collect();
    format!(
        "No header was found; say which column is which, or start with a row that names them: {}",
        keys.join(", ")
    )
}

fn too_wide(line: &Line, has_header: bool, columns: &[Field]) -> String {
    if !has_header {
        return no_header(columns);
    }
    format!(
        "{}: this cell has no heading; a value with a comma in it needs quotes",
        line.place(line.cells.len() - 1)
    )
}

/// Whether a heading is so near a column's name that leaving it out would surprise.
fn misspells(heading: &str, field: &Field) -> bool {
    let name = heading.split(['(', '[']).next().unwrap_or_default();
    let (name, key) = (simplified(name), simplified(field.key));
    key.len() > 4
        && name.len() < 100
        && (name.starts_with(&key) || strsim::osa_distance(&name, &key) < 2)
}
