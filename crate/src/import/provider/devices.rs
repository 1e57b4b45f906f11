//! LibreQoS's `ShapedDevices.csv`, which has a row for each device of each circuit.

use std::collections::HashMap;

use super::roll::{MAX_SUBSCRIBERS, Roll, Subscriber, TOTALS};
use crate::fields::Fault;
use crate::import::cells::{Line, Page, Source, is_comment};
use crate::import::notes::note_once;
use crate::import::table::{MAX_TITLE_ROWS, is_blank, is_total, simplified};
use crate::import::text::within;
use crate::units::{self, DEFAULT_PACKET_SIZE, QuantityError, Unit};

/// The columns that came in 2026, the preferred one first. Rows of the older kind lack them.
const IDS: [&str; 2] = ["anchornodeid", "parentnodeid"];
const MAXIMA: [&str; 2] = ["downloadmax", "uploadmax"];
const PERSONAL: [&str; 4] = ["circuitname", "devicename", "ipv4", "ipv6"];

pub(super) struct Header<'a> {
    page: Page<'a>,
    line: Line,
    /// The headings' letters and digits, without `mbps`.
    names: Vec<String>,
}

/// The header, if this is such a file.
pub(super) fn header(source: &Source) -> Option<Header<'_>> {
    let name = |cell: &String| match simplified(cell).trim_end_matches("mbps") {
        "id" => IDS[0].into(),
        name => name.into(),
    };
    source.pages(None).ok()?.into_iter().find_map(|page| {
        let mut lines = page.lines().filter(|line| !is_comment(line.cell(0))).take(MAX_TITLE_ROWS);
        lines.find_map(|line| {
            let names: Vec<String> = line.cells.iter().map(name).collect();
            let has = |wanted: &str| names.iter().any(|name| name == wanted);
            // A billing export may have a circuit's id too, so that alone does not tell.
            let is_own = (has("parentnode") && has(MAXIMA[0]))
                || (has("circuitid") && has("deviceid") && (has("parentnode") || has(MAXIMA[0])));
            is_own.then_some(Header { page, line, names })
        })
    })
}

fn column(names: &[String], name: &str) -> Option<usize> {
    names.iter().position(|own| own == name)
}

fn cell<'a>(line: &'a Line, names: &[String], name: &str) -> &'a str {
    column(names, name).map_or("", |at| line.cell(at))
}

fn rate(cell: &str) -> Result<f64, QuantityError> {
    units::parse(cell, Unit::Rate, Some("Mbit/s"), DEFAULT_PACKET_SIZE)
}

impl Header<'_> {
    /// Whether a row has its rates where the `older` headings put them, and not where these do.
    fn is_older(&self, line: &Line, older: &[String]) -> bool {
        let has = |names: &[String], name: &str| {
            cell(line, names, name).replace(',', ".").parse::<f64>().is_ok()
        };
        // Where the older headings have the minima, the newer have the IP addresses.
        let no_minimum =
            cell(line, older, "downloadmin").is_empty() && !has(&self.names, MAXIMA[0]);
        older.len() < self.names.len()
            && !has(&self.names, MAXIMA[1])
            && has(older, MAXIMA[0])
            && (has(older, "downloadmin") || no_minimum)
    }

    /// A circuit counts once, at its first row's rate.
    pub(super) fn read(&self, upload: bool, notes: &mut Vec<String>) -> Result<Roll, Fault> {
        let maximum = MAXIMA[usize::from(upload)];
        if column(&self.names, maximum).is_none() {
            let wanted = if upload { "Upload Max Mbps" } else { "Download Max Mbps" };
            return Err(Fault::new(
                "",
                format!("Row {}: there is no column “{wanted}”", self.line.number),
            ));
        }
        let older: Vec<String> =
            self.names.iter().filter(|name| !IDS.contains(&name.as_str())).cloned().collect();
        let (mut roll, mut circuits) = (Roll::default(), HashMap::new());
        let (mut devices, mut totals) = (0, 0);
        for line in self.page.lines().filter(|line| line.number > self.line.number) {
            line.check_quotes()?;
            if is_comment(line.cell(0)) || line.cells == self.line.cells {
                continue;
            }
            if is_total(line.cell(0)) {
                totals += 1;
                continue;
            }
            let names = if self.is_older(&line, &older) { &older } else { &self.names };
            if names.len() < self.names.len() {
                note_once(
                    notes,
                    "Rows that lack the columns of node ids were read in the older order.".into(),
                );
            }
            if line.cells.len() > names.len() + usize::from(column(names, "sqm").is_none()) {
                let why = "this cell has no heading; a value with a comma in it needs quotes";
                return Err(Fault::new("", format!("{}: {why}", line.place(line.cells.len() - 1))));
            }
            let text = |name| cell(&line, names, name);
            let personal = PERSONAL.map(|name| text(name).to_owned());
            devices += 1;
            within(devices, MAX_SUBSCRIBERS, "rows")?;
            let circuit =
                *circuits.entry(text("circuitid").to_owned()).or_insert(roll.subscribers.len());
            if let Some(known) =
                roll.subscribers.get_mut(circuit).filter(|_| !text("circuitid").is_empty())
            {
                known.personal.extend(personal);
                continue;
            }
            let place = || line.place(column(names, maximum).unwrap_or_default());
            let rate = match rate(text(maximum)) {
                _ if is_blank(text(maximum)) => 0.0,
                Ok(rate @ 0.0..=1e15) => rate,
                Ok(_) => {
                    return Err(Fault::new("", format!("{}: this is no possible rate", place())));
                }
                Err(why) => return Err(Fault::new("", format!("{}: {why}", place()))),
            };
            let (site_ids, site) =
                (IDS.map(|name| text(name).into()).into(), text("parentnode").into());
            let personal = personal.into();
            roll.subscribers.push(Subscriber {
                site_ids,
                site,
                rate,
                personal,
                ..Subscriber::default()
            });
        }
        roll.count(TOTALS, totals);
        notes.push(format!(
            "The file's {devices} devices are on {} circuits.",
            roll.subscribers.len()
        ));

        Ok(roll)
    }
}
