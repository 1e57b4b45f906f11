//! Demands as a spreadsheet with a row for each.

use serde_json::Value;

use super::demand::Demand;
use crate::fields::{Fault, Field, Holds, Kind, Number};
use crate::import::cells::Source;
use crate::import::names::Directory;
use crate::import::table::{Layout, MAX_FAULTS, Rows};
use crate::import::topology::edges::LEAST_BARE_RATE;
use crate::import::topology::graph::MAX_DEMANDS;
use crate::import::topology::options::TopologyOptions;
use crate::import::typed::rate_in;
use crate::units::Unit;

const fn column(key: &'static str, label: &'static str, number: Number) -> Field {
    Field::number(key, label, "", number).optional()
}

/// A bare rate is taken for bit/s from a tenth of its usual range on.
pub(super) const TRAFFIC: Field = column(
    "traffic",
    "Traffic",
    Number::new(Unit::Rate, [10.0 * LEAST_BARE_RATE, 1e12], 1e8).at_least(0.0),
);

const COLUMNS: &[Field] = &[
    Field::new("from", "From", "", Kind::Text { multiline: false }),
    Field::new("to", "To", "", Kind::Text { multiline: false }),
    column("connections", "Connections", Number::new(Unit::Count, [1.0, 1e3], 1.0)),
    Field::NAME.optional(),
    column("rtt", "Round trip", Number::new(Unit::Time, [1e-3, 0.1], 0.05)),
    column("access_rate", "Access rate", Number::new(Unit::Rate, [1e6, 1e10], 1e8)),
    column(
        "max_window",
        "Max window",
        Number::new(Unit::Packets, [1.0, 1e3], 64.0).holding(Holds::Window),
    ),
    TRAFFIC,
    column("file_size", "File size", Number::new(Unit::Size, [1e4, 1e10], 1e6)),
];

pub(in crate::import) fn layout<'a>() -> Layout<'a> {
    Layout::new("demands", "flow", COLUMNS, MAX_DEMANDS)
}

pub(super) fn demands(
    source: &Source,
    nodes: &Directory,
    options: &TopologyOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Demand>, Vec<Fault>> {
    let layout = Layout { rate_unit: options.unit.as_deref(), ..layout() };
    let mut rows = Rows::read(source, layout, &options.table, notes)?;
    rows.check_ranges();
    let has_volumes = rows.values.iter().any(|row| row.contains_key("traffic"));
    let unused = if has_volumes { "connections" } else { "file_size" };
    if rows.column_of(unused).is_some() {
        let kind = if has_volumes { "with" } else { "without" };
        notes.push(format!(
            "Demands {kind} volumes have no “{unused}”, so that column was left out."
        ));
    }
    let mut demands = Vec::new();
    for (index, mut fields) in std::mem::take(&mut rows.values).into_iter().enumerate() {
        let mut faults = Vec::new();
        let ends = ["from", "to"].map(|key| {
            let name = fields.shift_remove(key);
            let name = name.as_ref().and_then(Value::as_str).ok_or("A node is missing".into());
            name.and_then(|name| nodes.find(name)).map_err(|why| faults.push((key, why)))
        });
        fields.shift_remove(unused);
        let traffic = fields.shift_remove("traffic").and_then(|value| rate_in(&value));
        let traffic = traffic.or(has_volumes.then_some(0.0));
        match ends {
            [Ok(from), Ok(to)] if from == to && !has_volumes => {
                faults.push(("to", "Both ends are one node".into()))
            }
            [Ok(from), Ok(to)] => demands.push(Demand { from, to, traffic, fields }),
            _ => {}
        }
        for (key, why) in faults {
            rows.faults.push(rows.fault(index, key, &why));
        }
        if rows.faults.len() >= MAX_FAULTS {
            break;
        }
    }
    if rows.faults.is_empty() { Ok(demands) } else { Err(rows.faults) }
}
