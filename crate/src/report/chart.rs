//! Chart descriptions: what to draw, in base units, with nothing of how.

use serde::{Deserialize, Serialize};

use super::Study;
use crate::units::Unit;

/// One chart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Chart {
    /// The name by which the CLI and embeds choose it.
    pub id: String,
    /// A short heading.
    pub title: String,
    /// What the chart shows, for those who cannot see it.
    pub summary: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// The vertical axes of further panels below the first, which share its horizontal axis.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<Axis>>", optional))]
    pub panels: Vec<Axis>,
    /// The curves, points and bars.
    pub traces: Vec<Trace>,
    /// A heat map under the traces.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heat: Option<Heat>,
    /// Strips above the plot, which mark what each subject is doing along `x`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<Ribbon>>", optional))]
    pub ribbons: Vec<Ribbon>,
    /// The present setting, the target, and limits worth seeing.
    pub markers: Vec<Marker>,
    /// Whether `x` is the report's timeline, so that a cursor shows the playhead.
    pub cursor: bool,
    /// The study whose points it draws, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub study: Option<Study>,
    /// The metric that such a study charts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub metric: Option<String>,
}

/// One axis. The drawer fits any bound that is not given to the data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Axis {
    /// What it measures, without the unit.
    pub label: String,
    /// The base unit of its values.
    pub unit: Unit,
    /// Whether it is logarithmic.
    pub log: bool,
    /// Its lower bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// Its upper bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// If not empty, the names of the positions 0, 1, 2 and so on.
    pub categories: Vec<String>,
}

/// How a trace is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Style {
    /// A line, broken at gaps. `low` and `high` make a band about it.
    Line,
    /// Points. `low` and `high` make error bars.
    Points,
    /// Bars from zero, side by side with other traces' bars. `low` and `high` make error bars.
    Bars,
    /// Bars, each on top of the stacked traces before it.
    Stacked,
}

/// One curve, or one set of points or bars.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Trace {
    /// What its colour stands for: the subject, with the family's case if there is one.
    pub subject: String,
    /// What its line style stands for. It may be empty.
    pub method: String,
    /// The subject's place in the palette.
    pub colour: usize,
    /// The method's place among the line styles; 0 is solid. Bars show it as a lighter fill.
    pub dash: usize,
    /// The label of the pin that it belongs to. Pinned traces are drawn faint.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pin: Option<String>,
    /// Its place among the chart's `panels`, unless it is in the first panel.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub panel: Option<usize>,
    /// How it is drawn.
    pub style: Style,
    /// The abscissas.
    pub x: Vec<f64>,
    /// A value for each abscissa, or none at a gap.
    pub y: Vec<Option<f64>>,
    /// The lower edge of a band or of error bars. It is empty if there is none.
    pub low: Vec<Option<f64>>,
    /// The upper edge.
    pub high: Vec<Option<f64>>,
    /// If not empty, the values that stand for `y` at each position of the report's timeline.
    pub frames: Vec<Vec<f64>>,
    /// The point of the curve at the present setting.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub present: Option<[f64; 2]>,
    /// A few letters to write at each point, where there is room. It may be empty.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(optional, as = "Option<Vec<String>>"))]
    pub labels: Vec<String>,
}

/// A heat map: `values[i][j]` is the cell centred on `x[i]`, `y[j]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Heat {
    /// The method that computed it.
    #[serde(default)]
    pub method: String,
    /// What the colour measures.
    pub label: String,
    /// The base unit of the values.
    pub unit: Unit,
    /// The columns' centres, in rising order.
    pub x: Vec<f64>,
    /// The rows' centres, in rising order.
    pub y: Vec<f64>,
    /// The cells, by column.
    pub values: Vec<Vec<f64>>,
}

/// The phases of one subject, such as the states of a sender over time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Ribbon {
    /// Whose phases they are.
    pub subject: String,
    /// The subject's place in the palette.
    pub colour: usize,
    /// In rising order.
    pub phases: Vec<Phase>,
}

/// A stretch of a ribbon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Phase {
    /// Where it begins on the horizontal axis.
    pub from: f64,
    /// Where it ends.
    pub to: f64,
    /// A word or two for the key.
    pub label: String,
    /// Its place in the palette. The usual phase has none, and is drawn faint.
    pub colour: Option<usize>,
}

/// What a marker stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MarkerKind {
    /// The present setting.
    Present,
    /// The target, or the answer to it.
    Target,
    /// A level to compare with, such as a capacity.
    Reference,
}

/// A vertical rule at `x`, a horizontal rule at `y`, or both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Marker {
    /// What it stands for.
    pub kind: MarkerKind,
    /// A word or two beside it.
    pub label: String,
    /// Its place on the horizontal axis.
    pub x: Option<f64>,
    /// Its place on the vertical axis.
    pub y: Option<f64>,
}

/// The moments or steps through which a report's charts can be played.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Timeline {
    /// What the positions are, such as “Time”.
    pub label: String,
    /// Their base unit.
    pub unit: Unit,
    /// The positions, in rising order. The charts' `y` values show the last.
    pub positions: Vec<f64>,
    /// If not empty, a sentence for each position. Such a timeline is for stepping through.
    pub captions: Vec<String>,
    /// If not empty, what the diagram shows at each position.
    pub lit: Vec<Lit>,
}

/// The diagram at one step of a timeline.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Lit {
    /// The links that this step is about.
    pub links: Vec<usize>,
    /// The routes that it is about.
    pub routes: Vec<usize>,
    /// The share of each link's capacity that is in use.
    pub loads: Vec<f64>,
    /// Each route's result so far, in a few words.
    pub notes: Vec<String>,
}

impl Chart {
    pub(crate) fn new(id: impl Into<String>, title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            id: id.into(),
            title: title.into(),
            summary: String::new(),
            x,
            y,
            panels: Vec::new(),
            traces: Vec::new(),
            heat: None,
            ribbons: Vec::new(),
            markers: Vec::new(),
            cursor: false,
            study: None,
            metric: None,
        }
    }

    /// The vertical axis that a trace is measured on.
    pub(crate) fn axis_of(&self, trace: &Trace) -> &Axis {
        trace.panel.and_then(|panel| self.panels.get(panel)).unwrap_or(&self.y)
    }
}

impl Axis {
    /// A linear axis that fits the data.
    pub(crate) fn new(label: impl Into<String>, unit: Unit) -> Self {
        Self { label: label.into(), unit, log: false, min: None, max: None, categories: Vec::new() }
    }

    /// A linear axis that starts at zero.
    pub(crate) fn from_zero(label: impl Into<String>, unit: Unit) -> Self {
        Self { min: Some(0.0), ..Self::new(label, unit) }
    }

    pub(crate) fn of_names(label: impl Into<String>, categories: Vec<String>) -> Self {
        Self { categories, ..Self::new(label, Unit::Count) }
    }
}

impl Trace {
    /// A solid trace in the first colour.
    pub(crate) fn new(subject: &str, style: Style, x: Vec<f64>, y: Vec<Option<f64>>) -> Self {
        Self {
            subject: subject.into(),
            method: String::new(),
            colour: 0,
            dash: 0,
            pin: None,
            panel: None,
            style,
            x,
            y,
            low: Vec::new(),
            high: Vec::new(),
            frames: Vec::new(),
            present: None,
            labels: Vec::new(),
        }
    }
}

impl Marker {
    pub(crate) fn at_x(kind: MarkerKind, label: impl Into<String>, x: f64) -> Self {
        Self { kind, label: label.into(), x: Some(x), y: None }
    }

    pub(crate) fn at_y(kind: MarkerKind, label: impl Into<String>, y: f64) -> Self {
        Self { kind, label: label.into(), x: None, y: Some(y) }
    }
}
