//! Turns a solution into an answer and charts. Colour means the subject, line style the method.

use super::{Metric, ModelInfo};
use crate::report::{Axis, Chart, Diagram, Figure, Row, Series, Solution, Style, Timeline, Trace};
use crate::units::format;

/// The most subjects that one chart shows as curves. The table has them all.
pub(crate) const MAX_TRACES: usize = 8;
/// The most subjects that one chart shows as bars.
pub(crate) const MAX_BARS: usize = 24;

/// What a model makes of its solution.
#[derive(Debug, Default)]
pub(crate) struct Presentation {
    pub sentence: String,
    pub figures: Vec<Figure>,
    pub charts: Vec<Chart>,
    pub diagram: Option<Diagram>,
    pub timeline: Option<Timeline>,
}

/// A solution, seen through the method that gives the answer.
pub(crate) struct View<'a> {
    pub info: &'static ModelInfo,
    /// The results of every method that ran.
    pub solution: &'a Solution,
    /// The most trusted method that has rows.
    pub method: &'static str,
    /// The names that have colours, in the order of their table.
    pub subjects: &'a [String],
}

impl View<'_> {
    fn metric(&self, name: &str) -> &'static Metric {
        self.info.metric(name).expect("the model lists its metrics")
    }

    pub(crate) fn value(&self, subject: &str, metric: &str) -> Option<f64> {
        self.solution.value(self.method, subject, metric)
    }

    /// A value as it prints, or a dash if this method does not give it.
    pub(crate) fn text(&self, subject: &str, metric: &str) -> String {
        format(self.value(subject, metric).unwrap_or(f64::NAN), self.metric(metric).unit)
    }

    /// A figure for each `(label, subject, metric)` that has a value.
    pub(crate) fn figures(&self, wanted: &[(&str, &str, &str)]) -> Vec<Figure> {
        let figure = |&(label, subject, metric): &(&str, &str, &str)| {
            Some(Figure::new(label, self.value(subject, metric)?, self.metric(metric).unit))
        };
        wanted.iter().filter_map(figure).collect()
    }

    /// The rows with the least and the greatest value of a metric.
    pub(crate) fn extremes<'a>(&'a self, metric: &'a str) -> Option<(&'a Row, &'a Row)> {
        let mut rows = self.solution.column(self.method, metric);
        let first = rows.next()?;
        Some(rows.fold((first, first), |(least, most), row| {
            (
                if row.value < least.value { row } else { least },
                if row.value > most.value { row } else { most },
            )
        }))
    }

    /// An axis from zero for one of the model's metrics.
    pub(crate) fn axis(&self, metric: &str) -> Axis {
        Axis::from_zero(self.metric(metric).label, self.metric(metric).unit)
    }

    /// A subject's colour. Others, such as links, take the `nth` colour after the subjects'.
    pub(crate) fn colour(&self, subject: &str, nth: usize) -> usize {
        self.subjects.iter().position(|name| name == subject).unwrap_or(self.subjects.len() + nth)
    }

    /// Gives a trace its method's name and line style.
    pub(crate) fn by_method(&self, method: &str, trace: Trace) -> Trace {
        let dash = self.info.methods.iter().position(|known| known.name == method).unwrap_or(0);
        Trace { method: method.into(), dash, ..trace }
    }

    /// A trace for each of these series, up to `MAX_TRACES` subjects.
    pub(crate) fn traces(
        &self,
        all: &mut dyn Iterator<Item = &Series>,
        style: Style,
    ) -> Vec<Trace> {
        let mut seen: Vec<&str> = Vec::new();
        let mut traces = Vec::new();
        for series in all {
            let nth = seen.iter().position(|name| *name == series.subject).unwrap_or(seen.len());
            if nth == MAX_TRACES {
                continue;
            }
            if nth == seen.len() {
                seen.push(&series.subject);
            }
            // A simulation's histogram is drawn as points over the model's bars.
            let simulated = self.info.method(&series.method).is_some_and(|method| method.simulated);
            let style = if simulated && style == Style::Bars && series.method != self.method {
                Style::Points
            } else {
                style
            };
            let mut trace = Trace::new(&series.subject, style, series.x.clone(), series.y.clone());
            trace.colour = self.colour(&series.subject, nth);
            traces.push(self.by_method(&series.method, trace));
        }
        traces
    }

    /// A chart of every series of one metric, which is also its id. None if there is no such series.
    pub(crate) fn series_chart(
        &self,
        metric: &str,
        title: &str,
        [x_label, y_label]: [&str; 2],
        style: Style,
    ) -> Option<Chart> {
        let first = self.solution.series_of(metric).next()?;
        let (x, y) = (Axis::new(x_label, first.x_unit), Axis::from_zero(y_label, first.unit));
        let traces = self.traces(&mut self.solution.series_of(metric), style);
        Some(Chart { traces, ..Chart::new(metric, title, x, y) })
    }

    /// The chart of the series `rate_distribution`.
    pub(crate) fn rate_chart(&self) -> Option<Chart> {
        let labels = ["Rate of a transfer", "Chance of at most this rate"];
        let mut chart = self.series_chart(
            "rate_distribution",
            "Distribution of a transfer's rate",
            labels,
            Style::Line,
        )?;
        chart.x.min = Some(0.0);
        Some(chart)
    }

    /// Bars of one metric: a group for each subject, and in it a bar for each method.
    pub(crate) fn bar_chart(&self, metric: &str, title: &str, subjects: &str) -> Option<Chart> {
        let method = self.solution.rows.iter().find(|row| row.metric == metric)?.method.as_str();
        let count = self.solution.column(method, metric).count();
        let names: Vec<String> = self
            .solution
            .column(method, metric)
            .take(MAX_BARS)
            .map(|r| r.subject.clone())
            .collect();
        let mut traces = Vec::new();
        for method in self.info.methods {
            for row in self.solution.column(method.name, metric).take(MAX_BARS) {
                let Some(nth) = names.iter().position(|name| *name == row.subject) else {
                    continue;
                };
                let mut bar =
                    Trace::new(&row.subject, Style::Bars, vec![nth as f64], vec![Some(row.value)]);
                // The axis names the bars, so those of links need no colours that flows also have.
                bar.colour = self.colour(&row.subject, 0);
                bar.low.extend(row.ci95.map(|width| Some(row.value - width)));
                bar.high.extend(row.ci95.map(|width| Some(row.value + width)));
                traces.push(self.by_method(method.name, bar));
            }
        }
        let title = match count > MAX_BARS {
            true => format!("{title}, first {MAX_BARS} of {count}"),
            false => title.to_owned(),
        };
        let x = Axis::of_names(subjects, names);
        Some(Chart { traces, ..Chart::new(metric, title, x, self.axis(metric)) })
    }
}
