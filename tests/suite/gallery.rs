//! Every file of the gallery is a snapshot test. Accept a change with `INSTA_UPDATE=always`.

use std::fmt::Write;

use flowlab::Scenario;
use flowlab::units::format;

use crate::support::*;

#[test]
fn every_file_gives_its_snapshot() {
    for (name, scenario) in gallery() {
        let report = solve(&scenario);
        let mut text =
            report.answer.iter().map(|answer| format!("{}\n", answer.sentence)).collect::<String>();
        text.extend(report.target.iter().map(|target| format!("{}\n", target.sentence)));
        for row in
            report.rows.iter().filter(|row| !matches!(row.metric.as_str(), "states" | "edge_mass"))
        {
            writeln!(
                text,
                "{}/{}/{}: {}",
                row.method,
                row.subject,
                row.metric,
                format(row.value, row.unit)
            )
            .unwrap();
        }
        for row in report.comparisons.iter().flat_map(|comparison| &comparison.rows) {
            let [ours, theirs] = [row.value, row.other].map(|value| format(value, row.unit));
            writeln!(
                text,
                "{}, {}/{}/{}: {ours} against {theirs}",
                row.case, row.method, row.subject, row.metric
            )
            .unwrap();
        }
        text.extend(
            report
                .warnings
                .iter()
                .map(|warning| format!("warning: {} {}\n", warning.method, warning.code)),
        );
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, text);
        });
    }
}

#[test]
fn every_file_explains_itself_and_fits_a_link() {
    for (name, scenario) in gallery() {
        assert!(
            ["title", "notes", "suggestion"].iter().all(|key| scenario[key].is_string()),
            "{name}"
        );
        // With room for the page's address and the view.
        assert!(Scenario::from_json(scenario).unwrap().to_link().len() < 1800, "{name}");
    }
}

#[test]
fn every_example_has_charts_with_summaries() {
    for model in flowlab::model_names() {
        let report = try_solve(&example(model), true).unwrap();
        assert!(
            (3..=4).contains(&report.answer.unwrap().figures.len()) && report.charts.len() >= 3,
            "{model}"
        );
        for (nth, chart) in report.charts.iter().enumerate() {
            assert!(
                chart.summary.len() > 20
                    && report.charts[..nth].iter().all(|other| other.id != chart.id),
                "{}",
                chart.id
            );
        }
    }
}
