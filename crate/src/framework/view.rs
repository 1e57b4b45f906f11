//! Turns a solution into an answer and charts. Colour means the subject, line style the method.

use super::outputs::distributions::RATE_DISTRIBUTION;
use super::{Method, Methods, Metric, ModelInfo};
use crate::math::order::order_of_numbers;
use crate::report::{Axis, Branch, Chart, Diagram, Figure, Grid, Heat, Row, Series, Solution};
use crate::report::{Style, Timeline, Trace};
use crate::units::{Unit, format};

/// The most subjects that one chart shows as curves. The table has them all.
pub(crate) const MAX_TRACES: usize = 8;
/// The most subjects that one chart shows as bars.
pub(crate) const MAX_BARS: usize = 24;
/// Of more subjects than that, a chart shows this many, so that their names can be read.
const WORST_BARS: usize = 10;

/// A model's answer in words.
#[derive(Debug, Default)]
pub(crate) struct Headline {
    pub sentence: String,
    pub figures: Vec<Figure>,
}

#[derive(Debug, Default)]
pub(crate) struct Pictures {
    pub charts: Vec<Chart>,
    pub diagram: Option<Diagram>,
    pub timeline: Option<Timeline>,
    pub tree: Option<Vec<Branch>>,
}

/// A solution, seen through the method that gives the answer.
pub(crate) struct View<'a> {
    pub info: &'static ModelInfo,
    /// The results of every method that ran.
    pub solution: &'a Solution,
    /// The most trusted method that has rows.
    pub method: &'static Method,
    /// The methods that may be on show, the most trusted first. A place here is a line style.
    pub ranking: Vec<&'static Method>,
    /// The names that have colours, in the order of their table.
    pub subjects: Vec<&'a str>,
}

impl<'a> View<'a> {
    pub(crate) fn leads(&self, method: impl Methods) -> bool {
        self.method == method.info()
    }

    /// The leading method's rows of one metric, in the order of their subjects.
    pub(crate) fn column(&self, metric: &Metric) -> impl Iterator<Item = &'a Row> + use<'a> {
        self.solution.column(self.method.name, metric.name)
    }

    /// A value of any method that ran.
    pub(crate) fn value_by(&self, method: &Method, subject: &str, metric: &Metric) -> Option<f64> {
        self.solution.value(method.name, subject, metric.name)
    }

    pub(crate) fn value(&self, subject: &str, metric: &Metric) -> Option<f64> {
        self.value_by(self.method, subject, metric)
    }

    /// A value as it prints, or a dash if this method does not give it.
    pub(crate) fn text(&self, subject: &str, metric: &Metric) -> String {
        format(self.value(subject, metric).unwrap_or(f64::NAN), metric.unit)
    }

    /// A figure for each `(label, subject, metric)` that has a value.
    pub(crate) fn figures(&self, wanted: &[(&str, &str, &Metric)]) -> Vec<Figure> {
        let figure = |&(label, subject, metric): &(&str, &str, &Metric)| {
            Some(Figure::new(label, self.value(subject, metric)?, metric.unit))
        };
        wanted.iter().filter_map(figure).collect()
    }

    /// The rows with the least and the greatest value of a metric.
    pub(crate) fn extremes(&self, metric: &Metric) -> Option<(&'a Row, &'a Row)> {
        let mut rows = self.column(metric);
        let first = rows.next()?;
        Some(rows.fold((first, first), |(least, most), row| {
            (
                if row.value < least.value { row } else { least },
                if row.value > most.value { row } else { most },
            )
        }))
    }

    /// The `most` subjects that fare worst on a metric by a method, the worst first, and the words
    /// that tell a chart's title so.
    pub(crate) fn worst(
        &self,
        method: &Method,
        metric: &Metric,
        most: usize,
    ) -> (Vec<&'a str>, String) {
        let rows: Vec<&Row> = self.solution.column(method.name, metric.name).collect();
        let mut order = order_of_numbers(rows.len(), &|nth| rows[nth].value);
        let end = if metric.rising { "lowest" } else { "highest" };
        if !metric.rising {
            order.reverse();
        }
        let names = order.iter().take(most).map(|&nth| rows[nth].subject.as_str()).collect();
        (names, format!(", the {most} {end} of {}", format(rows.len() as f64, Unit::Count)))
    }

    /// An axis from zero for one of the model's metrics.
    pub(crate) fn axis(&self, metric: &Metric) -> Axis {
        Axis::from_zero(metric.label, metric.unit)
    }

    /// A subject's colour. Others, such as links, take the `nth` colour after the subjects'.
    pub(crate) fn colour(&self, subject: &str, nth: usize) -> usize {
        self.subjects.iter().position(|&name| name == subject).unwrap_or(self.subjects.len() + nth)
    }

    /// Gives a trace its method's name and line style.
    pub(crate) fn by_method(&self, method: &str, trace: Trace) -> Trace {
        let dash = self.ranking.iter().position(|known| known.name == method).unwrap_or(0);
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
            let style = if simulated && style == Style::Bars && series.method != self.method.name {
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
        metric: &Metric,
        title: &str,
        x_label: &str,
        style: Style,
    ) -> Option<Chart> {
        let first = self.solution.series_of(metric.name).next()?;
        let (x, y) = (Axis::new(x_label, first.x_unit), self.axis(metric));
        let traces = self.traces(&mut self.solution.series_of(metric.name), style);
        let drawn = |name: &&str| traces.iter().any(|trace| trace.subject == *name);
        let title = match self.subjects.iter().take(MAX_TRACES).all(drawn) {
            true if self.subjects.len() > MAX_TRACES => {
                format!("{title}, the first {MAX_TRACES} of {}", self.subjects.len())
            }
            _ => title.into(),
        };
        Some(Chart { traces, ..Chart::new(metric.name, title, x, y) })
    }

    /// The chart of the series `rate_distribution`.
    pub(crate) fn rate_chart(&self) -> Option<Chart> {
        let mut chart = self.series_chart(
            &RATE_DISTRIBUTION,
            "Distribution of a transfer's rate",
            "Rate of a transfer",
            Style::Line,
        )?;
        chart.x.min = Some(0.0);
        Some(chart)
    }

    /// A heat map of a grid, coloured by `metric`.
    pub(crate) fn heat_map(
        id: &str,
        title: &str,
        metric: &Metric,
        grid: &Grid,
        [x, y]: [Axis; 2],
    ) -> Chart {
        let Grid { x: columns, y: rows, values, .. } = grid.clone();
        let heat = Heat {
            method: grid.method.clone(),
            label: metric.label.into(),
            unit: metric.unit,
            x: columns,
            y: rows,
            values,
        };
        Chart { heat: Some(heat), ..Chart::new(id, title, x, y) }
    }

    /// Bars of one metric: a group for each subject, and in it a bar for each method.
    pub(crate) fn bar_chart(&self, metric: &Metric, title: &str, subjects: &str) -> Option<Chart> {
        let gives =
            |method: &&&Method| self.solution.column(method.name, metric.name).next().is_some();
        let method = self.ranking.iter().find(gives)?;
        let column = || self.solution.column(method.name, metric.name);
        let (names, which) = match column().count() > MAX_BARS {
            true => self.worst(method, metric, WORST_BARS),
            false => (column().map(|row| row.subject.as_str()).collect(), String::new()),
        };
        let mut traces = Vec::new();
        for method in &self.ranking {
            for row in self.solution.column(method.name, metric.name) {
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
        let title = format!("{title}{which}");
        let x = Axis::of_names(subjects, names.into_iter().map(Into::into).collect());
        Some(Chart { traces, ..Chart::new(metric.name, title, x, self.axis(metric)) })
    }
}
