//! Reads Excel's `.xlsx` and `.xls` files.

use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xls, XlsError, Xlsx};

use super::book::{Book, Content, damaged, protected};
use crate::fields::Fault;
use crate::import::cells::UNCACHED;

fn content(value: &Data, is_percentage: bool) -> Content {
    match value {
        Data::Float(share) if is_percentage => Content::Percentage(*share),
        Data::Float(number) => Content::Number(*number),
        Data::Int(number) => Content::Number(*number as f64),
        // A date is held as a count of days, which must not pass for a number.
        Data::DateTime(days) => Content::Text(format!("date {days}")),
        other => Content::Text(other.to_string()),
    }
}

/// Whether a number format multiplies by 100: it has a `%` that is neither quoted nor escaped.
fn is_percentage(format: &str) -> bool {
    format.split('"').step_by(2).any(|part| part.replace("\\%", "").contains('%'))
}

fn merge(merged: Vec<Dimensions>, book: &mut Book) -> Result<(), Fault> {
    merged.into_iter().try_for_each(|Dimensions { start, end }| {
        book.merge(start.0 as usize, start.1 as usize, end.0 as usize)
    })
}

/// Takes the cells one by one, so that two that are far apart cost nothing.
pub(super) fn read_xlsx(bytes: &[u8], book: &mut Book) -> Result<(), Fault> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    for sheet in sheets.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        book.begin(sheet.name.clone(), sheet.visible != SheetVisible::Visible, true);
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let mut has_empty = false;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let percentage = format.is_some_and(|format| is_percentage(&format.format_code));
            let ((row, column), value) = (cell.get_position(), cell.get_value());
            has_empty |= *value == DataRef::Empty;
            book.put(row as usize, column as usize, &content(&value.clone().into(), percentage))?;
        }
        drop(cells);

        // A program that writes formulas may leave their values for a spreadsheet to work out.
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while has_empty && let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
                book.put(row, column, &Content::Text(UNCACHED.into()))?;
            }
        }
        drop(cells);
        merge(workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?, book)?;
    }
    Ok(())
}

pub(super) fn read_xls(bytes: &[u8], book: &mut Book) -> Result<(), Fault> {
    // An `.xlsx` file with a password is kept in the older container, as a stream of this name.
    let stream: Vec<u8> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(|error| match error {
        XlsError::Password => protected(),
        _ if bytes.windows(stream.len()).any(|part| part == stream) => protected(),
        other => damaged(other),
    })?;
    for sheet in workbook.sheets_metadata().to_vec() {
        let Ok(range) = workbook.worksheet_range(&sheet.name) else { continue };
        book.begin(sheet.name.clone(), sheet.visible != SheetVisible::Visible, false);
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            book.put(top as usize + row, left as usize + column, &content(value, false))?;
        }
        merge(workbook.merge_cells_by_sheet_name(&sheet.name).unwrap_or_default(), book)?;
    }
    Ok(())
}
