//! A report as text to read.

use flowlab::report::{Comparison, FailureStudy, Fix, Report, Series, UpgradePlan};
use flowlab::units::{Unit, format};

/// A user's text, without the control characters that a terminal would obey.
pub(super) fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Lines of cells, in aligned columns.
fn aligned(lines: &[Vec<String>]) -> String {
    let columns = lines.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column| {
        lines.iter().filter_map(|l| l.get(column)).map(|c: &String| c.chars().count()).max()
    };
    let widths: Vec<usize> = (0..columns).filter_map(width).collect();
    let line = |cells: &Vec<String>| {
        let padded =
            cells.iter().zip(&widths).map(|(cell, &width)| format!("{:width$}", printable(cell)));
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    lines.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn cells(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.into()).collect()
}

fn with_interval(value: f64, ci95: Option<f64>, unit: Unit) -> String {
    // A run with nothing random in it has no interval to speak of.
    let ci95 = ci95.filter(|&width| width > 1e-9 * value.abs());
    format(value, unit)
        + &ci95.map(|width| format!(" ± {}", format(width, unit))).unwrap_or_default()
}

fn rows(report: &Report) -> String {
    let mut lines = vec![cells(&["method", "subject", "metric", "value"])];
    for row in &report.rows {
        lines.push(cells(&[
            &row.method,
            &row.subject,
            &row.metric,
            &with_interval(row.value, row.ci95, row.unit),
        ]));
    }
    lines.extend(report.facts.iter().map(|f| cells(&[&f.method, &f.subject, &f.metric, &f.text])));
    aligned(&lines)
}

fn comparison(comparison: &Comparison) -> String {
    let mut lines = vec![cells(&["method", "subject", "metric", "value", "against", "difference"])];
    for row in &comparison.rows {
        let relative =
            row.relative.map(|share| format!("{:+.1}%", 100.0 * share)).unwrap_or_default();
        let [value, other] = [row.value, row.other].map(|value| format(value, row.unit));
        lines.push(cells(&[
            &row.method,
            &row.subject,
            &row.metric,
            &value,
            &other,
            &relative,
            &row.case,
        ]));
    }
    format!(
        "{}\n{}",
        printable(format!("{}. {}", comparison.label, comparison.note).trim_end()),
        aligned(&lines)
    )
}

/// The figures before a fix and after it, and the commands.
fn fix(fix: &Fix) -> String {
    let mut lines = vec![cells(&["subject", "metric", "before", "after"])];
    for line in &fix.lines {
        let [before, after] = [line.before, line.after].map(|it| format(it, line.unit));
        lines.push(cells(&[&line.subject, &line.metric, &before, &after]));
    }
    let Some(remedy) = &fix.remedy else { return fix.sentence.clone() };
    let commands = remedy.commands.iter().map(|it| format!("\n# {}\n{}", it.place, it.text));
    format!(
        "{}\n{}.\n{}{}",
        fix.sentence,
        remedy.label,
        aligned(&lines),
        commands.collect::<String>()
    )
}

/// The failures, and then the links that need more capacity.
fn failures(study: &FailureStudy) -> String {
    let mut lines = vec![cells(&["failure", "rerouted", "cut off", "overloaded", &study.metric])];
    for failure in &study.failures {
        let overloaded = failure
            .overloaded
            .iter()
            .map(|over| format!("{} at {}", over.link, format(over.load, Unit::Probability)));
        let worst = failure.worst.as_ref().map(|change| {
            let [before, after] = [change.before, change.after].map(|it| format(it, study.unit));
            format!("{}: {before} to {after}", change.subject)
        });
        lines.push(vec![
            failure.name.clone(),
            failure.rerouted.to_string(),
            first_few(failure.cut_off.clone()),
            first_few(overloaded.collect()),
            worst.unwrap_or_default(),
        ]);
    }
    let mut needs = vec![cells(&["link", "capacity", "needs", "if this fails"])];
    for need in &study.needs {
        let [capacity, needed] = [need.capacity, need.needed].map(|it| format(it, Unit::Rate));
        needs.push(cells(&[&need.link, &capacity, &needed, &need.failure]));
    }
    [study.note.clone(), aligned(&lines), aligned(&needs)].join("\n\n")
}

fn first_few(names: Vec<String>) -> String {
    match names.len() {
        ..=2 => names.join(", "),
        count => format!("{} and {} more", names[0], count - 1),
    }
}

pub(super) fn upgrades(plan: &UpgradePlan) -> String {
    let headings =
        ["link", "capacity", "contention", "breaks", "affected", "upgrade to", "headroom"];
    let mut lines = vec![cells(&headings)];
    lines[0].extend(plan.spending.iter().map(|_| "cost".to_owned()));
    lines[0].extend(plan.growths.iter().flat_map(|_| cells(&["low growth", "high growth"])));
    let count = |count| format(count, Unit::Count);
    for link in &plan.links {
        let [when, affected, size] = match &link.upgrade {
            Some(due) if due.year == 0 => ["now".into(), count(due.affected), due.text.clone()],
            Some(due) => [format!("year {}", due.year), count(due.affected), due.text.clone()],
            None => ["–"; 3].map(String::from),
        };
        let (capacity, ratio) =
            (format(link.capacity, Unit::Rate), format(link.contention, Unit::Ratio));
        let room = link.headroom.map(count).unwrap_or_default();
        let mut line = vec![link.link.clone(), capacity, ratio + ":1", when, affected, size, room];
        let price = link.upgrade.as_ref().and_then(|due| due.price);
        let cost = price.map_or("–".into(), |it| {
            count(it.total.round()) + if it.funded { "" } else { ", not funded" }
        });
        line.extend(plan.spending.as_ref().map(|_| cost));
        let outlooks = link.outlooks.iter().flatten();
        line.extend(outlooks.map(|due| {
            due.as_ref().map_or("–".into(), |due| format!("{} in year {}", due.text, due.year))
        }));
        lines.push(line);
    }
    let years = plan.spending.iter().flat_map(|it| it.years.iter().enumerate());
    years.fold(aligned(&lines), |text, (year, spent)| {
        format!("{text}\nSpent in year {year}: {}", count(spent.round()))
    })
}

fn is_sweep(series: &Series) -> bool {
    series.over == "load" || series.over.starts_with('/')
}

/// The sweep's points, with a column for each curve of the metric that it charts.
fn sweep(report: &Report, metric: &str) -> Option<String> {
    const MOST_CURVES: usize = 6;
    let all: Vec<&Series> =
        report.series.iter().filter(|it| is_sweep(it) && it.metric == metric).collect();
    let (first, curves) = (all.first()?, &all[..all.len().min(MOST_CURVES)]);
    let heading = |series: &&Series| {
        let parts = [&series.method, &series.subject].into_iter().chain(&series.case);
        parts.map(String::as_str).collect::<Vec<_>>().join(" ")
    };
    let mut lines =
        vec![[first.over.clone()].into_iter().chain(curves.iter().map(heading)).collect()];
    for &x in &first.x {
        let cell = |series: &&Series| {
            let y = series.x.iter().position(|&own| own == x).and_then(|at| series.y[at]);
            format(y.unwrap_or(f64::NAN), series.unit)
        };
        lines.push([format(x, first.x_unit)].into_iter().chain(curves.iter().map(cell)).collect());
    }
    let rest = "For every metric and curve, use --format csv --series, or --format json.";
    Some(format!("Sweep of {metric}:\n{}\n{rest}", aligned(&lines)))
}

/// `swept` is the metric that the scenario's sweep names, if it names one.
pub(super) fn render(report: &Report, swept: Option<&str>) -> String {
    let sentences = [
        report.answer.as_ref().map(|answer| &answer.sentence),
        report.target.as_ref().map(|target| &target.sentence),
        report.failures.as_ref().map(|study| &study.sentence),
        report.upgrades.as_ref().map(|plan| &plan.sentence),
        report.verdict.as_ref(),
    ];
    let mut parts: Vec<String> =
        sentences.into_iter().flatten().map(|text| printable(text)).collect();
    parts.extend(report.upgrades.iter().map(upgrades));
    parts.extend((!report.rows.is_empty()).then(|| rows(report)));
    parts.extend(report.comparisons.iter().map(comparison));
    parts.extend(report.failures.iter().map(failures));
    parts.extend(report.fix.iter().map(fix));
    let first = report.series.iter().find(|series| is_sweep(series)).map(|series| &*series.metric);
    parts.extend(swept.or(first).and_then(|metric| sweep(report, metric)));
    parts.extend(
        report.warnings.iter().map(|warning| format!("warning: {}", printable(&warning.message))),
    );
    parts.join("\n\n") + "\n"
}
