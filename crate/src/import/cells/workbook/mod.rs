//! Reads the sheets of `.xlsx`, `.xls` and `.ods` files.
//!
//! A cell gives the value that the file holds for it, so no formula is ever evaluated.

mod book;
mod excel;
mod ods;

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::Worksheet;
use crate::fields::Fault;
use crate::import::text::within;
use book::{Book, MAX_UNPACKED, damaged, protected};

/// The sheets that hold anything.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Worksheet>, Fault> {
    let mut book = Book::default();
    if !bytes.starts_with(b"PK") {
        excel::read_xls(bytes, &mut book)?;
    } else if let Some(content) = ods_content(bytes)? {
        ods::read(&content, &mut book)?;
    } else {
        excel::read_xlsx(bytes, &mut book)?;
    }
    book.sheets.retain(|sheet| !sheet.lines.is_empty());
    if book.sheets.is_empty() {
        return Err(Fault::new("", "The workbook is empty"));
    }
    Ok(book.sheets)
}

/// The XML of an `.ods` file's cells, or none for another archive. Either is held to the limit on
/// unpacked size, whatever sizes it declares.
fn ods_content(bytes: &[u8]) -> Result<Option<String>, Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut unpacked = 0;
    let check = |size: u64| {
        within(size.div_ceil(1_000_000).min(1 << 30) as usize, MAX_UNPACKED, "MB unpacked")
    };
    for at in 0..archive.len() {
        let entry = archive.by_index(at).map_err(damaged)?;
        check(entry.size().saturating_add(unpacked))?;
        let room = MAX_UNPACKED as u64 * 1_000_000 + 1 - unpacked;
        unpacked += io::copy(&mut entry.take(room), &mut io::sink()).map_err(damaged)?;
        check(unpacked)?;
    }
    let mut text = |name| archive.by_name(name).ok().map(io::read_to_string);
    let manifest = text("META-INF/manifest.xml").and_then(Result::ok).unwrap_or_default();
    if manifest.contains("encryption-data") {
        return Err(protected());
    }
    text("content.xml").transpose().map_err(damaged)
}
