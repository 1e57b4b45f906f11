//! Any billing export that has a row for each subscriber.

use serde_json::Value;

use super::roll::{MAX_SUBSCRIBERS, Roll, Subscriber, TOTALS, Usage};
use super::sites::{RATE, UPLOAD};
use crate::fields::{Fault, Field, Holds, Kind};
use crate::import::cells::{Line, Source};
use crate::import::table::{Heading, Layout, MAX_FAULTS, PLAN_RATE, PLAN_UPLOAD, Rows, Sheet};
use crate::import::table::{TableOptions, is_blank, names_equipment, simplified};
use crate::import::typed::rate_in;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};

const TEXT: Kind = Kind::Text { multiline: false };
pub(super) const SITE: Field = Field::new("site", "Site", "", TEXT).optional();
pub(super) const PLAN: Field = Field::number(PLAN_RATE, "Plan rate", "", RATE);
/// The second rate of a plan such as `25/5`.
const PLAN_UP: Field = Field::number(PLAN_UPLOAD, "Plan rate", "", RATE);
const USAGE: Field = Field::number("usage", "Usage", "", RATE.holding(Holds::Volume)).optional();
const UPLOAD_USAGE: Field = Field { key: "upload_usage", label: "Upload usage", ..USAGE };
const STATUS: Field = Field::new("status", "Status", "", TEXT).optional();
const LINK_RATE: Field =
    Field::number(crate::models::backhaul::LINK_RATE.field.key, "Radio rate", "", RATE).optional();
const COLUMNS: &[Field] = &[SITE, PLAN, USAGE, UPLOAD, UPLOAD_USAGE, STATUS, LINK_RATE];

/// A status that starts with one of these is that of an account which uses no traffic.
const NOT_IN_SERVICE: [&str; 21] = [
    "cancel",
    "closed",
    "terminat",
    "inactive",
    "notactive",
    "deactiv",
    "disabled",
    "disconnect",
    "ended",
    "ceased",
    "churn",
    "deleted",
    "archived",
    "expired",
    "former",
    "suspend",
    "blocked",
    "pending",
    "lead",
    "prospect",
    "quote",
];

pub(super) fn layout<'a>() -> Layout<'a> {
    Layout {
        lenient: true,
        mend_headings,
        ..Layout::new("subscribers", "", COLUMNS, MAX_SUBSCRIBERS)
    }
}

/// “Download (GB)” is a usage, where “Download (Mbps)” is a plan's rate.
fn mend_headings(headings: &mut [Option<Heading>], _: &Line) {
    let is_volume = |unit: &str| {
        let reads = |kind| units::parse("1", kind, Some(unit), DEFAULT_PACKET_SIZE).is_ok();
        reads(Unit::Volume) || (reads(Unit::Size) && unit.ends_with('B'))
    };
    for heading in headings.iter_mut().flatten() {
        if heading.unit.as_deref().is_some_and(is_volume) {
            match heading.field.key {
                key if key == PLAN.key => heading.field = &USAGE,
                key if key == UPLOAD.key => heading.field = &UPLOAD_USAGE,
                _ => {}
            }
        }
    }
}

fn usage(value: &Value) -> Option<Usage> {
    let volume = || units::parse(value.as_str()?, Unit::Volume, None, DEFAULT_PACKET_SIZE).ok();
    let rate = rate_in(value).map(|value| Usage { value, unit: Unit::Rate });
    rate.or_else(|| Some(Usage { value: volume()?, unit: Unit::Volume }))
}

/// Takes out the accounts that are not in service, and counts them.
fn remove_closed(sheet: &mut Sheet) -> usize {
    let Some(column) = sheet.column_of(STATUS.key) else { return 0 };
    let heading = simplified(sheet.header.get(column).map_or("", String::as_str));
    let is_closed = |line: &mut Line| match simplified(line.cell(column)).as_str() {
        "no" | "n" | "false" | "0" => ["active", "enabled"].contains(&&*heading),
        status => NOT_IN_SERVICE.iter().any(|word| status.starts_with(word)),
    };
    sheet.lines.extract_if(.., is_closed).count()
}

/// The columns of one direction's rate and usage.
fn direction(sheet: &mut Sheet, upload: bool) -> &'static [Field] {
    if !upload {
        return &[SITE, PLAN, USAGE, LINK_RATE];
    }
    if sheet.column_of(UPLOAD.key).is_some() {
        return &[SITE, UPLOAD, UPLOAD_USAGE];
    }
    let plans = sheet.headings.iter_mut().flatten().filter(|own| own.field.key == PLAN.key);
    plans.for_each(|heading| heading.field = &PLAN_UP);
    &[SITE, PLAN_UP, UPLOAD_USAGE]
}

pub(super) fn read(
    source: &Source,
    options: &TableOptions,
    upload: bool,
    notes: &mut Vec<String>,
) -> Result<Roll, Vec<Fault>> {
    let (mut sheet, mut roll) = (Sheet::read(source, &layout(), options, notes)?, Roll::default());
    roll.count(TOTALS, sheet.totals);
    roll.count("Accounts that are not in service were left out", remove_closed(&mut sheet));
    let columns = direction(&mut sheet, upload);
    let is_personal = |&at: &usize| {
        sheet.headings.get(at).is_none_or(Option::is_none) && !names_equipment(&sheet.header[at])
    };
    let personal: Vec<usize> = (0..sheet.header.len()).filter(is_personal).collect();

    let mut rows = Rows::of_sheet(sheet, Layout { columns, ..layout() }, notes)?;
    let (rate_key, usage_key) = (columns[1].key, columns[2].key);
    for (index, row) in rows.values.iter().enumerate() {
        let rate = row.get(rate_key).and_then(rate_in).unwrap_or(0.0);
        let usage = row.get(usage_key).and_then(usage);
        for (key, value) in [(rate_key, rate), (usage_key, usage.map_or(0.0, |it| it.value))] {
            if !(0.0..=1e15).contains(&value) && rows.faults.len() < MAX_FAULTS {
                rows.faults.push(rows.fault(index, key, "This is below zero, or past any limit"));
            }
        }
        let site = row.get(SITE.key).and_then(Value::as_str).filter(|site| !is_blank(site));
        let cells = &mut rows.sheet.lines[index].cells;
        let personal = personal.iter().filter_map(|&at| cells.get_mut(at).map(std::mem::take));
        roll.subscribers.push(Subscriber {
            site: site.unwrap_or_default().into(),
            personal: personal.collect(),
            rate,
            usage,
            link_rate: row
                .get(LINK_RATE.key)
                .and_then(rate_in)
                .filter(|rate| (1e3..=1e15).contains(rate)),
            ..Subscriber::default()
        });
    }
    if rows.faults.is_empty() { Ok(roll) } else { Err(rows.faults) }
}
