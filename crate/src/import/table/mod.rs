//! Any table of a scenario, from and to a spreadsheet.

mod cell;
mod header;
mod marks;
mod picker;
mod rows;
mod sheet;
mod totals;

pub(super) use cell::{CellReader, PLAN_RATE, PLAN_UPLOAD, is_blank};
pub(super) use header::{Heading, names_equipment, simplified};
pub(super) use marks::Marks;
pub(super) use picker::preview_of;
pub use picker::{ColumnChoice, Preview, PreviewColumn, TableOptions};
pub(super) use rows::{Layout, MAX_FAULTS, Rows};
pub(super) use sheet::{MAX_TITLE_ROWS, Sheet};
pub(super) use totals::is_total;

use serde::Serialize;
use serde_json::Value;

use super::cells::Source;
use super::text::quoted;
use crate::fields::{Fault, Field, Kind, LINKS, Refusal};
use crate::framework::inputs::PACKET_SIZE;
use crate::scenario::{PACKET, Scenario, check_fields, model_of};
use crate::units::DEFAULT_PACKET_SIZE;

/// The rows of a spreadsheet, as a scenario holds them.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportedTable {
    /// To put in place of the table's present rows.
    #[cfg_attr(test, ts(type = "Record<string, unknown>[]"))]
    pub rows: Vec<Value>,
    /// All that was assumed or left out, and what the new rows break elsewhere in the scenario.
    pub notes: Vec<String>,
}

/// Reads a workbook, CSV, TSV or pasted cells as the rows of the table `key` of a scenario.
///
/// # Errors
///
/// If the model has no such table, or the file is faulty, ambiguous or past a limit. A fault in a
/// cell names its row and column.
///
/// ```
/// use flowlab::{Scenario, import};
///
/// let scenario = Scenario::example("queue").unwrap();
/// let imported = import::table(&scenario, "phases", b"Arrival (%);Slots\n12,5;100")?;
/// assert_eq!(imported.rows, [serde_json::json!({"slots": 100, "arrival": 0.125})]);
/// # Ok::<(), flowlab::Refusal>(())
/// ```
pub fn table(scenario: &Scenario, key: &str, bytes: &[u8]) -> Result<ImportedTable, Refusal> {
    table_with(scenario, key, bytes, &TableOptions::default())
}

/// As [`table`], with the sheet or the columns that the user chose.
///
/// # Errors
///
/// As [`table`], or if the file has no such sheet or column.
pub fn table_with(
    scenario: &Scenario,
    key: &str,
    bytes: &[u8],
    options: &TableOptions,
) -> Result<ImportedTable, Refusal> {
    let json = scenario.json();
    let mut layout = find_table(json, key)?;
    layout.links =
        rows_of(json, LINKS).iter().filter_map(|link| link[Field::NAME.key].as_str()).collect();
    let mut notes = Vec::new();
    let mut rows = Rows::read(&Source::open(bytes, &mut notes)?, layout, options, &mut notes)?;
    let values: Vec<Value> =
        std::mem::take(&mut rows.values).into_iter().map(Value::from).collect();

    let mut changed = json.clone();
    changed[key] = values.clone().into();
    let elsewhere = rows.adopt(faults_of(&changed));
    if !rows.faults.is_empty() {
        return Err(rows.faults.into());
    }
    if let Some(first) = elsewhere.first() {
        notes.push(format!("With these rows, the rest of the scenario needs mending: {first}"));
    }
    Ok(ImportedTable { rows: values, notes })
}

/// The first rows of a file, and which column of the table `key` each of its columns is taken for.
///
/// # Errors
///
/// If the model has no such table, or the file cannot be split into cells.
pub fn preview(
    scenario: &Scenario,
    key: &str,
    bytes: &[u8],
    options: &TableOptions,
) -> Result<Preview, Refusal> {
    Ok(preview_of(bytes, &find_table(scenario.json(), key)?, options)?)
}

/// The table `key` of a scenario as CSV, which [`table`] reads back.
///
/// # Errors
///
/// If the model has no such table.
pub fn export_table(scenario: &Scenario, key: &str) -> Result<String, Refusal> {
    let Layout { columns, packet_size, .. } = find_table(scenario.json(), key)?;
    let line = |cell: &dyn Fn(&Field) -> String| {
        columns.iter().map(cell).collect::<Vec<_>>().join(",") + "\n"
    };
    let mut text = line(&|field| field.key.into());
    for row in rows_of(scenario.json(), key) {
        text += &line(&|field| cell::write(&row[field.key], field.kind, packet_size));
    }
    Ok(text)
}

fn rows_of<'a>(scenario: &'a Value, key: &str) -> &'a [Value] {
    scenario[key].as_array().map_or(&[], Vec::as_slice)
}

fn packet_size(scenario: &Value) -> f64 {
    PACKET_SIZE.read(&scenario[PACKET.key], DEFAULT_PACKET_SIZE).unwrap_or(DEFAULT_PACKET_SIZE)
}

/// The layout of one of a model's tables, with no links.
pub(super) fn find_table(scenario: &Value, key: &str) -> Result<Layout<'static>, Fault> {
    let info = model_of(&scenario.into())?;
    let tables = info.fields.iter().filter_map(|field| {
        let Kind::Table { row, columns, max_rows } = field.kind else { return None };
        Some(Layout {
            packet_size: packet_size(scenario),
            ..Layout::new(field.key, row, columns, max_rows)
        })
    });
    tables.clone().find(|table| table.key == key).ok_or_else(|| {
        let known = tables.map(|table| table.key).collect::<Vec<_>>().join(", ");
        Fault::new("", format!("There is no table {}; {} has: {known}", quoted(key), info.name))
    })
}

/// What is wrong with a scenario's fields, each taken alone.
pub(super) fn faults_of(scenario: &Value) -> Vec<Fault> {
    let json = scenario.into();
    model_of(&json).map(|info| check_fields(&json, info).faults).unwrap_or_default()
}
