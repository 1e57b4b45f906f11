//! Sheets with a column of times: Cacti's, Grafana's, PRTG's, and anyone's own.

use super::{Column, MAX_SAMPLES, MAX_SERIES, Reading, refusal, times};
use crate::fields::Fault;
use crate::import::text::{quoted, within};
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};

/// The rows before the first time, at most.
const MAX_PREAMBLE: usize = 60;
/// A heading with one of these words is not of traffic.
const NOT_TRAFFIC: [&str; 10] = [
    "error", "discard", "packet", "pkts", "unicast", "protocol", "downtime", "coverage", "uptime",
    "%",
];
/// What tools write for a sample that is unknown.
const UNKNOWN: [&str; 11] =
    ["", "-", "u", "nan", "-nan", "null", "none", "n/a", "#n/a", "no data", "undefined"];

/// No cell of such a sheet has a line break or a quote in it, so a line is a row.
fn cells(line: &str, mark: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let ends = move |c: char| {
        is_quoted ^= c == '"';
        c == mark && !is_quoted
    };
    line.split(ends).map(|cell| cell.trim().trim_matches('"').trim())
}

fn rate(text: &str) -> Option<f64> {
    units::parse(text, Unit::Rate, None, DEFAULT_PACKET_SIZE).ok()
}

/// The bit/s in the unit of rate that a heading or a label names, if it names one.
fn stated_unit(text: &str) -> Option<f64> {
    let text = text
        .replace(" per second", "/s")
        .replace("/second", "/s")
        .replace("/sec", "/s")
        .replace("its/s", "it/s");
    let words = text
        .split([' ', '(', ')', '[', ']', '_', ','])
        .filter(|word| word.ends_with("/s") || word.to_ascii_lowercase().ends_with("bps"));
    words
        .map(|word| word.replace("bytes/s", "B/s").replace("Bytes/s", "B/s"))
        .find_map(|word| rate(&format!("1 {word}")))
}

/// What a column holds by its heading, or none if it is not traffic.
fn reading(heading: &str, is_prtg: bool, label: Option<f64>) -> Option<Reading> {
    let words = heading.to_lowercase();
    if heading.is_empty() || NOT_TRAFFIC.iter().any(|word| words.contains(word)) {
        None
    } else if is_prtg {
        words.ends_with("(speed)(raw)").then_some(Reading::Rate(8.0))
    } else if let Some(bits) = stated_unit(heading).or(label) {
        Some(Reading::Rate(bits))
    } else if words.contains("octets") && !words.contains("rate") {
        Some(Reading::Counter { bits: 8.0, may_wrap: !words.contains("hc") })
    } else {
        Some(Reading::Unstated)
    }
}

/// Whether dates have the day first: the reading under which more of them are dates, and they span less.
fn is_day_first<'a>(firsts: impl Iterator<Item = &'a str> + Clone) -> bool {
    if firsts.clone().next().is_none_or(|first| first.bytes().take(4).all(|it| it.is_ascii_digit()))
    {
        return false;
    }
    let [month_first, day_first] = [false, true].map(|day_first| {
        let times = firsts.clone().filter_map(|cell| times::read(cell, day_first));
        let (count, least, most) = times.fold((0, f64::MAX, 0.0f64), |(count, least, most), it| {
            (count + 1, least.min(it), most.max(it))
        });
        (count, least - most)
    });
    day_first > month_first
}

pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Result<Vec<Column>, Fault> {
    let lines = (1..)
        .zip(text.split(if text.contains('\n') { '\n' } else { '\r' }))
        .filter(|(_, line)| !line.trim().is_empty());
    let start: Vec<&str> = lines.clone().take(MAX_PREAMBLE).map(|it| it.1).collect();
    // A counter may look like a time, so a column that is headed as one comes before the first.
    let time_column = |headings: &str, mark| {
        let is_headed =
            |it: &str| ["time", "date"].iter().any(|word| it.to_lowercase().starts_with(word));
        cells(headings, mark).position(is_headed).unwrap_or(0)
    };
    let has_time = |line: &str, mark, at: usize| {
        let is_time =
            |cell| [false, true].iter().any(|&day_first| times::read(cell, day_first).is_some());
        cells(line, mark).nth(at).is_some_and(is_time) && line.contains(mark)
    };
    let found = (1..start.len()).find_map(|row| {
        let (above, own) = (start[row - 1], start[row]);
        let fits =
            |&mark: &char| above.contains(mark) && has_time(own, mark, time_column(above, mark));
        let mark = ['\t', ';', ','].into_iter().find(fits)?;
        Some((row, mark, time_column(above, mark)))
    });
    let Some((first, mark, time_at)) =
        found.filter(|&(row, mark, at)| !has_time(start[row - 1], mark, at))
    else {
        return Err(refusal(
            "This is not a usage export that flowlab knows. A sheet needs a row of headings, and a column headed Time with times such as 2026-03-02 20:05",
        ));
    };
    let headings: Vec<&str> = cells(start[first - 1], mark).collect();
    within(headings.len(), 5 * MAX_SERIES, "columns")?;
    // Cacti has the graph's vertical label after its title, in any language.
    let label =
        start[..first - 1].iter().rev().find_map(|line| stated_unit(cells(line, mark).nth(1)?));
    let is_prtg = headings.get(1).is_some_and(|it| it.ends_with("(RAW)"));
    let uptime =
        headings.iter().position(|it| it.to_lowercase().replace([' ', '_'], "").contains("uptime"));
    let is_text = |at: usize| {
        let mut own = start[first..]
            .iter()
            .filter_map(|line| cells(line, mark).nth(at))
            .filter(|it| !it.is_empty());
        own.clone().next().is_some() && own.all(|cell| value(cell, mark, false).is_none())
    };
    let column = |(at, heading): (usize, &&str)| {
        let name = heading.trim_end_matches("(speed)(RAW)").trim().into();
        Some((at, Column { name, reading: reading(heading, is_prtg, label)?, ..Column::default() }))
    };
    let mut columns: Vec<(usize, Column)> = headings
        .iter()
        .enumerate()
        .filter(|&(at, _)| at != time_at && Some(at) != uptime && !is_text(at))
        .filter_map(column)
        .collect();
    let others = (headings.len() - 1 - columns.len()).saturating_sub(usize::from(uptime.is_some()));
    notes.extend(
        (others > 0 && !is_prtg)
            .then(|| format!("Columns that are not traffic were left out: {others}.")),
    );

    let rows = lines.skip(first);
    let day_first =
        is_day_first(rows.clone().filter_map(|(_, line)| cells(line, mark).nth(time_at)));
    let (mut row, mut uptimes, mut timeless, mut bare) =
        (Vec::new(), Vec::new(), 0, vec![None; columns.len()]);
    for (nth, (number, line)) in rows.enumerate() {
        within(nth, MAX_SAMPLES[0], "samples in a series")?;
        within(nth * columns.len(), MAX_SAMPLES[1], "samples")?;
        row.clear();
        row.extend(cells(line, mark));
        let Some(time) = row
            .get(if is_prtg { 1 } else { time_at })
            .and_then(|cell| times::read(cell, day_first))
        else {
            timeless += 1;
            continue;
        };
        if row.len() > headings.len() && row[headings.len()..].iter().any(|cell| !cell.is_empty()) {
            return Err(refusal(format!("Row {number} has more cells than there are headings")));
        }
        uptimes.extend(uptime.and_then(|at| {
            Some((time, value(row.get(at)?, mark, true).filter(|it| it.0.is_finite())?.0))
        }));
        for ((at, column), bare) in columns.iter_mut().zip(&mut bare) {
            let cell = row.get(*at).copied().unwrap_or_default();
            let refuse = |why: &str| {
                refusal(format!(
                    "Row {number}, under {}: {} {why}",
                    quoted(&column.name),
                    quoted(cell)
                ))
            };
            let (value, has_unit) =
                value(cell, mark, matches!(column.reading, Reading::Counter { .. }))
                    .ok_or_else(|| refuse("is not a number or a rate"))?;
            let value = match column.reading {
                Reading::Rate(bits) if has_unit => value / bits,
                _ if value.is_nan()
                    || value == 0.0
                    || *bare.get_or_insert(!has_unit) != has_unit =>
                {
                    value
                }
                _ => return Err(refuse("differs from the cells above it in having a unit")),
            };
            column.points.push((time, value));
        }
    }
    notes.extend((timeless > 0).then(|| {
        format!("Rows with no time, such as sums and averages, were left out: {timeless}.")
    }));
    if uptimes.first().zip(uptimes.last()).is_some_and(|(first, last)| first.0 > last.0) {
        uptimes.reverse();
    }
    // An uptime is in hundredths of a second. One that is shorter than the time since the last poll tells of a restart too.
    let restarted =
        |pair: &&[(f64, f64)]| pair[1].1 < pair[0].1 || pair[1].1 < pair[1].0 - pair[0].0;
    let restarts = uptime
        .filter(|_| !uptimes.is_empty())
        .map(|_| uptimes.windows(2).filter(restarted).map(|pair| pair[1].0).collect::<Vec<_>>());
    let counters =
        columns.iter().filter(|it| matches!(it.1.reading, Reading::Counter { may_wrap: true, .. }));
    let rose = |pair: &&[(f64, f64)]| (pair[1].1 - pair[0].1) * (pair[1].0 - pair[0].0) > 0.0;
    let mut was_up: Vec<f64> = counters
        .flat_map(|it| it.1.points.windows(2).filter(rose).map(|pair| pair[0].0.max(pair[1].0)))
        .collect();
    was_up.sort_by(f64::total_cmp);
    was_up.dedup();
    let finished = |((_, column), bare): ((usize, Column), Option<bool>)| Column {
        reading: if bare == Some(false) && !matches!(column.reading, Reading::Rate(_)) {
            Reading::Rate(1.0)
        } else {
            column.reading
        },
        restarts: restarts.clone(),
        was_up: was_up.clone(),
        ..column
    };
    Ok(columns.into_iter().zip(bare).map(finished).collect())
}

/// A cell's number, which is in bit/s if it has a unit of its own. In a count, a point with three
/// digits after it parts the thousands.
fn value(cell: &str, mark: char, is_count: bool) -> Option<(f64, bool)> {
    let is_pointed = cell.contains('.')
        && cell.split('.').skip(1).all(|part| part.len() == 3)
        && (is_count || cell.matches('.').count() > 1);
    if let Some(number) = cell.parse().ok().filter(|_| !is_pointed) {
        return Some((number, false));
    }
    if UNKNOWN.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
        return Some((f64::NAN, false));
    }
    // Commas part the thousands only in groups of three, and not in a sheet with semicolons.
    let digits = |part: &str| part.bytes().take_while(u8::is_ascii_digit).count();
    let is_grouped = mark != ';' && cell.split(',').skip(1).all(|part| digits(part) == 3);
    let plain = match is_pointed || cell.contains(',') && !is_grouped {
        true => cell.replace('.', "").replace(',', "."),
        false => cell.replace(',', ""),
    };
    match plain.replace(|c: char| c.is_whitespace() || c == '\'', "").parse() {
        Ok(number) => Some((number, false)),
        Err(_) => {
            rate(&plain).filter(|_| plain.contains(char::is_alphabetic)).map(|rate| (rate, true))
        }
    }
}
