//! The exports that are not sheets: those in JSON, and rrdtool's and MRTG's own.

use serde_json::Value;

use super::{Column, MAX_SAMPLES, MAX_SERIES, Reading, refusal, times};
use crate::fields::Fault;
use crate::import::text::within;

/// What only these exports have near their start.
const MARKS: [&str; 7] = [
    "<xport",
    "RRDtool graph",
    "vnstatversion",
    "\"resultType\"",
    "\"itemid\"",
    "\"Datapoints\"",
    "\"legend\"",
];
/// The seconds between the samples of vnstat, and of the first tier of MRTG.
const FIVE_MINUTES: f64 = 300.0;

type Columns = Result<Vec<Column>, Fault>;

pub(super) fn is_marked(text: &str) -> bool {
    text.trim_start().starts_with(['{', '[', '<']) && MARKS.iter().any(|mark| text.contains(mark))
}

/// None if the text is none of these.
pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Option<Columns> {
    let text = text.trim();
    match text.bytes().next()? {
        b'{' | b'[' => Some(json(text, notes)),
        b'<' => Some(xport(text)),
        _ => fetched(text).or_else(|| mrtg(text, notes).map(Ok)),
    }
}

fn named(name: impl Into<String>, reading: Reading, points: Vec<(f64, f64)>) -> Column {
    Column { name: name.into(), reading, points, ..Column::default() }
}

fn number(value: &Value) -> f64 {
    value.as_f64().or_else(|| value.as_str()?.parse().ok()).unwrap_or(f64::NAN)
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Rows of a time and a number for each name.
fn by_rows(names: Vec<&str>, rows: impl Iterator<Item = (f64, Vec<f64>)>) -> Columns {
    within(names.len(), MAX_SERIES, "series")?;
    let mut columns: Vec<_> =
        names.into_iter().map(|name| named(name, Reading::Unstated, Vec::new())).collect();
    for (nth, (time, values)) in rows.enumerate() {
        within(nth * columns.len(), MAX_SAMPLES[1], "samples")?;
        if values.len() != columns.len() {
            return Err(refusal(format!(
                "Sample {} has {} values for {} names; the file may be cut short",
                nth + 1,
                values.len(),
                columns.len()
            )));
        }
        columns
            .iter_mut()
            .zip(values)
            .for_each(|(column, value)| column.points.push((time, value)));
    }
    Ok(columns)
}

/// `rrdtool fetch`: a line of names, and then `time: value value`.
fn fetched(text: &str) -> Option<Columns> {
    let row = |line: &str| {
        let (time, values) = line.split_once(": ")?;
        let values =
            values.split_whitespace().map(|it| it.replace(',', ".").parse().unwrap_or(f64::NAN));
        Some((times::of_number(time.trim().parse().ok()?)?, values.collect()))
    };
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let names = lines.next()?.split_whitespace().collect();
    row(lines.clone().next()?)?;
    Some(by_rows(names, lines.map(|line| row(line).unwrap_or_default())))
}

/// The texts of the elements whose names start with `tag`, none of which has attributes.
fn inside<'a>(text: &'a str, tag: &'a str) -> impl Iterator<Item = &'a str> {
    text.split('<')
        .filter_map(move |piece| Some(piece.strip_prefix(tag)?.split_once('>')?.1.trim()))
}

/// `rrdtool xport`, whose XML is so plain that it is read without building a tree of millions of tags.
fn xport(text: &str) -> Columns {
    let whole =
        text.split_once("<data>").filter(|it| it.0.contains("<xport") && it.1.contains("</data>"));
    let (meta, data) =
        whole.ok_or_else(|| refusal("This XML is not a whole export of rrdtool xport"))?;
    let first = |text, tag| inside(text, tag).next().and_then(|it| it.parse::<f64>().ok());
    let [start, step] = ["start", "step"].map(|tag| first(meta, tag).unwrap_or(f64::NAN));
    let row = |(nth, row)| {
        let values = inside(row, "v").map(|it| it.parse().unwrap_or(f64::NAN)).collect();
        (first(row, "t").unwrap_or(start + step * nth as f64), values)
    };
    by_rows(inside(meta, "entry").collect(), data.split("<row>").skip(1).enumerate().map(row))
}

/// MRTG's log: a line of counters, and then `time in out max_in max_out`, the newest first.
fn mrtg(text: &str, notes: &mut Vec<String>) -> Option<Vec<Column>> {
    let numbers = |line: &str| {
        line.split_whitespace().map(|it| it.parse().ok()).collect::<Option<Vec<f64>>>()
    };
    let mut lines = text.lines();
    numbers(lines.next()?).filter(|first| first.len() == 3)?;
    let mut rows: Vec<Vec<f64>> =
        lines.map_while(|line| numbers(line).filter(|row| row.len() == 5)).collect();
    rows.first()?;
    let tier = rows.windows(2).skip(2).position(|pair| pair[0][0] - pair[1][0] > FIVE_MINUTES);
    rows.truncate(tier.map_or(rows.len(), |at| at + 2));
    // The time before the log began is written as zeros.
    rows.truncate(rows.iter().rposition(|row| row[1] + row[2] > 0.0).map_or(0, |at| at + 1));
    notes.push("Only MRTG's five-minute rows are samples: the older ones are means of longer times, which hide the peaks. MRTG repeats the last rate where a poll failed.".into());
    let column = |(name, at): (&str, usize)| {
        named(name, Reading::Rate(8.0), rows.iter().map(|row| (row[0], row[at])).collect())
    };
    Some([("in", 1), ("out", 2)].map(column).into())
}

fn json(text: &str, notes: &mut Vec<String>) -> Columns {
    within(
        text.bytes().filter(|byte| b",[{".contains(byte)).count(),
        2 * MAX_SAMPLES[1],
        "values",
    )?;
    let all: Value =
        serde_json::from_str(text).map_err(|error| crate::import::text::not_json(&error))?;
    if all["interfaces"].is_array() {
        vnstat(&all)
    } else if all["Datapoints"].is_array() {
        cloudwatch(&all)
    } else if all["meta"]["legend"].is_array() {
        let names: Vec<&str> =
            list(&all["meta"]["legend"]).iter().map(|it| it.as_str().unwrap_or_default()).collect();
        let [start, step] = ["start", "step"].map(|key| number(&all["meta"][key]));
        let row = |(nth, row): (usize, &Value)| match list(row) {
            [time @ Value::String(_), values @ ..] => {
                (number(time), values.iter().map(number).collect())
            }
            values => (start + step * nth as f64, values.iter().map(number).collect()),
        };
        by_rows(names, list(&all["data"]).iter().enumerate().map(row))
    } else if all["data"]["result"].is_array() {
        Ok(list(&all["data"]["result"]).iter().map(prometheus).collect())
    } else if let Some(readings) = all["result"].as_array().or(all.as_array()) {
        notes.push("Zabbix names no item in its history, so each goes by its number.".into());
        zabbix(readings)
    } else {
        Err(refusal(
            "This JSON is not an export of rrdtool, vnstat, Prometheus, Zabbix or CloudWatch",
        ))
    }
}

fn vnstat(all: &Value) -> Columns {
    let mut columns = Vec::new();
    for interface in list(&all["interfaces"]) {
        let rows = list(&interface["traffic"]["fiveminute"]);
        // Before version 2.10 a row has only a date and a time.
        let time = |row: &Value| {
            row["timestamp"].as_f64().or_else(|| {
                let (date, time) = (&row["date"], &row["time"]);
                times::read(
                    &format!(
                        "{}-{}-{} {}:{}",
                        date["year"], date["month"], date["day"], time["hour"], time["minute"]
                    ),
                    false,
                )
            })
        };
        for key in ["rx", "tx"].into_iter().filter(|_| !rows.is_empty()) {
            let points =
                rows.iter().map(|row| (time(row).unwrap_or(f64::NAN), number(&row[key]))).collect();
            let name = format!("{} {key}", interface["name"].as_str().unwrap_or_default());
            columns.push(named(name, Reading::Volume(8.0, Some(FIVE_MINUTES)), points));
        }
    }
    if columns.is_empty() {
        Err(refusal("This has no five-minute samples; run vnstat --json f 0"))
    } else {
        Ok(columns)
    }
}

fn cloudwatch(all: &Value) -> Columns {
    let points = list(&all["Datapoints"]);
    let has = |key: &str| points.iter().any(|point| point[key].is_number());
    let unit = points.first().and_then(|point| point["Unit"].as_str()).unwrap_or_default();
    let (size, is_rate) = unit.strip_suffix("/Second").map_or((unit, false), |size| (size, true));
    let size = size.to_ascii_lowercase();
    let (prefix, bits) = size
        .strip_suffix("bytes")
        .map(|it| (it, 8.0))
        .or(size.strip_suffix("bits").map(|it| (it, 1.0)))
        .unzip();
    let power = ["", "kilo", "mega", "giga", "tera"].iter().position(|it| Some(*it) == prefix);
    let (key, reading) = match bits.zip(power).map(|(bits, power)| bits * 1e3f64.powi(power as i32))
    {
        Some(bits) if is_rate && has("Average") => ("Average", Reading::Rate(bits)),
        Some(bits) if !is_rate && has("Sum") => ("Sum", Reading::Volume(bits, None)),
        Some(_) if !is_rate => {
            return Err(refusal(
                "CloudWatch's averages and maxima of bytes give no rate, as a reading may cover one minute or five. Export the statistic Sum",
            ));
        }
        _ => {
            return Err(refusal(
                "This needs the Sum of a metric in bytes, or the Average of one in bits or bytes a second",
            ));
        }
    };
    let time = |point: &Value| times::read(point["Timestamp"].as_str()?, false);
    let points = points
        .iter()
        .map(|point| (time(point).unwrap_or(number(&point["Timestamp"])), number(&point[key])));
    Ok(vec![named(all["Label"].as_str().unwrap_or("traffic"), reading, points.collect())])
}

fn prometheus(result: &Value) -> Column {
    let labels =
        result["metric"].as_object().into_iter().flatten().filter_map(|(_, value)| value.as_str());
    // `rate()` drops the metric's name, so one that is still there is a raw counter's.
    let metric = result["metric"]["__name__"].as_str().unwrap_or_default();
    let reading = match metric.ends_with("Octets") || metric.ends_with("bytes_total") {
        true => Reading::Counter {
            bits: 8.0,
            may_wrap: metric.ends_with("Octets") && !metric.contains("HC"),
        },
        false => Reading::Unstated,
    };
    let name = Some(labels.collect::<Vec<_>>().join(" "))
        .filter(|it| !it.is_empty())
        .unwrap_or("traffic".into());
    named(
        name,
        reading,
        list(&result["values"]).iter().map(|pair| (number(&pair[0]), number(&pair[1]))).collect(),
    )
}

fn zabbix(readings: &[Value]) -> Columns {
    let mut items = std::collections::BTreeMap::<u64, Vec<_>>::new();
    for reading in readings {
        items
            .entry(number(&reading["itemid"]) as u64)
            .or_default()
            .push((number(&reading["clock"]), number(&reading["value"])));
    }
    Ok(items
        .into_iter()
        .map(|(item, points)| named(format!("item {item}"), Reading::Unstated, points))
        .collect())
}
