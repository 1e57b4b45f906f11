//! Reads the `content.xml` of an OpenDocument spreadsheet, in one pass.

use std::collections::BTreeSet;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::book::{Book, Content, damaged};
use crate::fields::Fault;
use crate::import::cells::UNCACHED;

/// A cell, which may stand for several alike side by side.
struct Cell {
    content: Content,
    /// Whether its paragraphs are its content, as they are unless it has a typed value.
    is_text: bool,
    columns: usize,
    /// How many rows it is merged over.
    spans: usize,
}

#[derive(Default)]
struct Walk {
    /// The name of the style that is being read, and those that hide a sheet.
    style: String,
    hiding: BTreeSet<String>,
    row: usize,
    /// How many rows alike the present one stands for.
    rows: usize,
    cells: Vec<Cell>,
    in_paragraph: bool,
    in_comment: bool,
    /// The first row, the column and the last row of each merged cell of the sheet.
    merged: Vec<[usize; 3]>,
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.try_get_attribute(name).ok()??;
    Some(escape::unescape(&found.value).ok()?.into())
}

fn count(tag: &BytesStart, name: &str) -> usize {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1).clamp(1, 1 << 24)
}

fn cell(tag: &BytesStart) -> Cell {
    let (kind, value) = (attribute(tag, "office:value-type"), attribute(tag, "office:value"));
    let is_error = attribute(tag, "calcext:value-type").as_deref() == Some("error");
    let typed = match (kind.as_deref(), value.and_then(|value| value.parse().ok())) {
        _ if is_error => None,
        (Some("percentage"), Some(share)) => Some(Content::Percentage(share)),
        (Some("float" | "currency"), Some(number)) => Some(Content::Number(number)),
        (Some("date"), _) => attribute(tag, "office:date-value").map(Content::Text),
        (None, _) => attribute(tag, "table:formula").map(|_| Content::Text(UNCACHED.into())),
        _ => None,
    };
    Cell {
        is_text: typed.is_none(),
        content: typed.unwrap_or(Content::Text(String::new())),
        columns: count(tag, "table:number-columns-repeated"),
        spans: count(tag, "table:number-rows-spanned"),
    }
}

impl Walk {
    fn open(&mut self, tag: &BytesStart, book: &mut Book) -> Result<(), Fault> {
        let named = |name| attribute(tag, name).unwrap_or_default();
        match tag.name().as_ref() {
            "style:style" => self.style = named("style:name"),
            "style:table-properties" if named("table:display") == "false" => {
                self.hiding.insert(self.style.clone());
            }
            "table:table" => {
                book.begin(
                    named("table:name"),
                    self.hiding.contains(&named("table:style-name")),
                    true,
                );
                self.row = 0;
            }
            "table:table-row" => self.rows = count(tag, "table:number-rows-repeated"),
            "table:table-cell" | "table:covered-table-cell" => {
                book.check_room(self.cells.len())?;
                self.cells.push(cell(tag));
            }
            "office:annotation" => self.in_comment = true,
            "text:p" => {
                self.in_paragraph = true;
                self.text("\n");
            }
            "text:s" | "text:tab" | "text:line-break" => self.text(" "),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, book: &mut Book) -> Result<(), Fault> {
        match name {
            "office:annotation" => self.in_comment = false,
            "text:p" => self.in_paragraph = false,
            "table:table-row" => self.end_row(book)?,
            "table:table" => {
                self.merged
                    .drain(..)
                    .try_for_each(|[row, column, last]| book.merge(row, column, last))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str) {
        if let Some(Cell { content: Content::Text(own), is_text: true, .. }) = self.cells.last_mut()
            && self.in_paragraph
            && !self.in_comment
        {
            own.push_str(text);
        }
    }

    /// Spreads the row's cells out. Empty ones cost nothing, however often they repeat.
    fn end_row(&mut self, book: &mut Book) -> Result<(), Fault> {
        let (mut filled, mut column) = (Vec::new(), 0usize);
        for cell in self.cells.drain(..) {
            let columns = column..column.saturating_add(cell.columns);
            column = columns.end;
            if cell.spans > 1 {
                self.merged.push([
                    self.row,
                    columns.start,
                    self.row.saturating_add(cell.spans - 1),
                ]);
            }
            if !matches!(&cell.content, Content::Text(text) if text.trim().is_empty()) {
                filled.push((columns, cell.content));
            }
        }
        let rows = self.row..self.row.saturating_add(self.rows).min(1 << 30);
        self.row = rows.end;
        let Some((last, _)) = filled.last() else { return Ok(()) };
        book.check_room(last.end.saturating_mul(rows.len()))?;
        for row in rows {
            for (columns, content) in &filled {
                columns.clone().try_for_each(|column| book.put(row, column, content))?;
            }
        }
        Ok(())
    }
}

pub(super) fn read(content: &str, book: &mut Book) -> Result<(), Fault> {
    let (mut reader, mut walk) = (Reader::from_str(content), Walk::default());
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => walk.open(&tag, book)?,
            Event::End(tag) => walk.close(tag.name().as_ref(), book)?,
            Event::Text(text) => walk.text(&text),
            Event::GeneralRef(name) => {
                walk.text(&escape::unescape(&format!("&{};", &*name)).map_err(damaged)?);
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
