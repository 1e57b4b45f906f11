//! Rows, series and charts as CSV, in base units.

use std::fmt::Write;

use serde_json::Number;

use super::{Chart, FailureStudy, Row, Series, Upgrade, UpgradePlan};
use crate::units::{Unit, display_scale, format, plain, round_to_digits};

/// A text cell. What a spreadsheet would run as a formula gets an apostrophe before it.
pub(crate) fn text_cell(text: &str) -> String {
    let mut cell = String::new();
    push_text(&mut cell, text);
    cell
}

fn push_text(out: &mut String, text: &str) {
    let formula =
        text.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r']);
    let guard = if formula { "'" } else { "" };
    if text.bytes().any(|byte| b",;\t\"\n\r".contains(&byte)) {
        out.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
    } else {
        out.extend([guard, text]);
    }
}

fn number_cell(value: Option<f64>) -> String {
    value.and_then(Number::from_f64).map(|number| number.to_string()).unwrap_or_default()
}

pub(crate) fn push_line(out: &mut String, texts: &[&str], numbers: &[Option<f64>], units: &[&str]) {
    for text in texts {
        push_text(out, text);
        out.push(',');
    }
    for number in numbers {
        if let Some(number) = number.and_then(Number::from_f64) {
            write!(out, "{number}").expect("a string takes any text");
        }
        out.push(',');
    }
    units.iter().for_each(|unit| out.extend([unit, ","]));
    out.pop();
    out.push('\n');
}

fn at(values: &[Option<f64>], index: usize) -> Option<f64> {
    values.get(index).copied().flatten()
}

/// A line for each row.
pub fn rows(rows: &[Row]) -> String {
    let mut out = String::from("method,subject,metric,value,unit,ci95\n");
    for row in rows {
        let keys = [row.method.as_str(), &row.subject, &row.metric];
        push_line(&mut out, &keys, &[Some(row.value)], &[row.unit.name(), &number_cell(row.ci95)]);
    }
    out
}

/// A line for each point of each series. A gap has an empty `y`.
pub fn series(all: &[Series]) -> String {
    let mut out = String::from("method,subject,metric,case,over,x,y,ci95,x_unit,unit\n");
    for series in all {
        let case = series.case.as_deref().unwrap_or("");
        let keys = [series.method.as_str(), &series.subject, &series.metric, case, &series.over];
        for (index, &x) in series.x.iter().enumerate() {
            let ci95 = series.ci95.as_ref().and_then(|widths| at(widths, index));
            let units = [series.x_unit.name(), series.unit.name()];
            push_line(&mut out, &keys, &[Some(x), at(&series.y, index), ci95], &units);
        }
    }
    out
}

/// A line for each point of a chart, or for each cell if it is a heat map.
pub fn chart(chart: &Chart) -> String {
    let units = [chart.x.unit.name(), chart.y.unit.name()];
    if let Some(heat) = &chart.heat {
        let mut out = String::from("x,y,value,x_unit,y_unit\n");
        for (&x, column) in heat.x.iter().zip(&heat.values) {
            for (&y, &value) in heat.y.iter().zip(column) {
                push_line(&mut out, &[], &[Some(x), Some(y), Some(value)], &units);
            }
        }
        return out;
    }
    let mut out = String::from("subject,method,pin,category,x,y,low,high,x_unit,y_unit\n");
    for trace in &chart.traces {
        for (index, &x) in trace.x.iter().enumerate() {
            let category = chart.x.categories.get(x as usize).map_or("", String::as_str);
            let keys =
                [&trace.subject, &trace.method, trace.pin.as_deref().unwrap_or(""), category];
            let [y, low, high] = [&trace.y, &trace.low, &trace.high].map(|part| at(part, index));
            push_line(
                &mut out,
                &keys,
                &[Some(x), y, low, high],
                &[units[0], chart.axis_of(trace).unit.name()],
            );
        }
    }
    out
}

/// A line for each link of a plan, with labels and units for a colleague to read.
pub fn upgrades(plan: &UpgradePlan) -> String {
    let mut out = format!(
        "Link,Capacity (Mbit/s),Subscribers,Contention ratio,Breaks the promise of {} in year,\
         Subscribers affected,Size that lasts to year {} (Mbit/s),Links of that size,\
         Headroom today (subscribers)",
        format(plan.promise, Unit::Probability),
        plan.horizon
    );
    if plan.spending.is_some() {
        out += ",Price once,More each month,Cost to the horizon,Funded (1 or 0)";
    }
    if plan.growths.is_some() {
        out += ",Year at low growth,Size at low growth (Mbit/s),Year at high growth,Size at high growth (Mbit/s)";
    }
    out.push('\n');
    for link in &plan.links {
        let upgrade = |value: fn(&Upgrade) -> f64| link.upgrade.as_ref().map(value);
        let mut numbers = vec![
            Some(link.capacity / 1e6),
            Some(link.subscribers),
            Some(round_to_digits(link.contention, 3)),
            upgrade(|upgrade| f64::from(upgrade.year)),
            upgrade(|upgrade| upgrade.affected),
            upgrade(|upgrade| upgrade.size / upgrade.links / 1e6),
            upgrade(|upgrade| upgrade.links),
            link.headroom,
        ];
        let price = link
            .upgrade
            .as_ref()
            .and_then(|due| due.price)
            .map(|it| [it.once, it.monthly, it.total, it.funded.into()]);
        numbers.extend(plan.spending.iter().flat_map(|_| (0..4).map(move |nth| Some(price?[nth]))));
        for due in link.outlooks.iter().flatten().map(Option::as_ref) {
            numbers.extend([due.map(|it| it.year.into()), due.map(|it| it.size / 1e6)]);
        }
        push_plain(&mut out, &[&link.link], &numbers);
    }
    out
}

/// A line for each failure, worst first, with labels and units for a colleague to read.
pub fn failures(study: &FailureStudy) -> String {
    let changes = study.failures.iter().flat_map(|failure| &failure.worst);
    let largest = changes.map(|change| change.after).fold(0.0, f64::max);
    let (size, symbol) = display_scale(largest, study.unit);
    let metric = study.metric.replace('_', " ");
    let mut out = format!(
        "If this fails,Cut off,Overloaded,Fares worst,Highest overload (%),Rerouted,\
         Its {metric} before ({symbol}),Its {metric} after ({symbol})\n"
    );
    for failure in &study.failures {
        let (overloaded, worst) = (&failure.overloaded, failure.worst.as_ref());
        let links: Vec<&str> = overloaded.iter().map(|it| it.link.as_str()).collect();
        let subject = worst.map_or("", |change| &change.subject);
        let texts = [&failure.name, &failure.cut_off.join("; "), &links.join("; "), subject];
        let numbers = [
            overloaded.first().map(|it| round_to_digits(100.0 * it.load, 4)),
            Some(failure.rerouted as f64),
            worst.map(|change| round_to_digits(change.before / size, 4)),
            worst.map(|change| round_to_digits(change.after / size, 4)),
        ];
        push_plain(&mut out, &texts, &numbers);
    }
    out
}

/// A line for each link of a failure study, with the capacity that it needs.
pub fn needs(study: &FailureStudy) -> String {
    let mut out =
        String::from("Link,Its worst failure,Capacity (Mbit/s),Traffic (Mbit/s),Needs (Mbit/s)\n");
    for need in &study.needs {
        let rates = [need.capacity, need.traffic, need.needed]
            .map(|rate| Some(round_to_digits(rate / 1e6, 6)));
        push_plain(&mut out, &[&need.link, &need.failure], &rates);
    }
    out
}

/// A line whose numbers are for people to read.
fn push_plain(out: &mut String, texts: &[&str], numbers: &[Option<f64>]) {
    let numbers = numbers.iter().map(|number| number.map(|it| plain(it, 12)).unwrap_or_default());
    let cells: Vec<String> = texts.iter().map(|text| text_cell(text)).chain(numbers).collect();
    out.extend([&cells.join(","), "\n"]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_text() {
        assert_eq!(text_cell("=1+1"), "'=1+1");
        assert_eq!(text_cell("'=1"), "''=1");
        assert_eq!(text_cell("a;=1"), "\"a;=1\"");
        assert_eq!(text_cell("say \"hi\""), "\"say \"\"hi\"\"\"");
        assert_eq!(text_cell("fibre"), "fibre");
    }
}
