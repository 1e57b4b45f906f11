//! The plot's place on the page, its axes and its grid.

use plotters::backend::DrawingBackend;
use serde::Serialize;

use super::geometry::{Point, Rect};
use super::pen::{Align, Pen, TEXT, shortened, text_width, wrapped};
use super::scale::{Scale, Tick};
use super::{heat, ribbons, traces};
use crate::report::{Axis, Chart, MarkerKind};

/// The height of a line of a name.
const LINE: f64 = 14.0;
/// The room between two panels.
const GAP: f64 = 16.0;

/// Where the data lies, which is all that a hover read-out needs.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Frame {
    pub plot: Rect,
    pub x: Scale,
    pub y: Scale,
    /// The chart's further panels, and where the lowest of all ends.
    pub panels: Vec<Frame>,
    pub bottom: f64,
    /// The ticks and the title of each axis. Only the lowest panel names the horizontal one.
    #[serde(skip)]
    foot: (Vec<Tick>, String),
    #[serde(skip)]
    is_lowest: bool,
    #[serde(skip)]
    side: (Vec<Tick>, String),
    #[serde(skip)]
    named: bool,
}

/// Every value that each axis must reach.
fn extents(chart: &Chart) -> (Vec<f64>, Vec<f64>) {
    let (mut xs, mut ys) = traces::extents(&traces::in_panel(chart, None));
    xs.extend(chart.traces.iter().filter(|trace| trace.panel.is_some()).flat_map(|trace| &trace.x));
    if let Some(map) = &chart.heat {
        xs.extend(heat::edges(&map.x, chart.x.log));
        ys.extend(heat::edges(&map.y, chart.y.log));
    }
    if !chart.x.categories.is_empty() {
        xs.extend([-0.5, chart.x.categories.len() as f64 - 0.5]);
    }
    // A reference level far above the data would flatten it, so such a level is left off.
    let peak = ys.iter().copied().fold(0.0, f64::max);
    for marker in &chart.markers {
        let reference = marker.kind == MarkerKind::Reference;
        xs.extend(marker.x.filter(|_| !reference));
        ys.extend(marker.y.filter(|&y| !reference || y <= 2.5 * peak));
    }
    (xs, ys)
}

/// The width that each of the names along an axis may take.
fn name_room(width: f64, count: usize) -> f64 {
    (width / count.max(1) as f64 - 6.0).max(44.0)
}

impl Frame {
    pub(super) fn fit(chart: &Chart, area: Rect) -> Self {
        let (xs, ys) = extents(chart);
        let top = area.top + 22.0 + ribbons::height(&chart.ribbons, area);
        let mut bottom = area.bottom - 44.0;
        let count = 1.0 + chart.panels.len() as f64;
        let rows = ((bottom - top) / count / 44.0).clamp(2.0, 8.0);
        let fitted = |axis: &Axis, values: &[f64]| {
            let y = Scale::fit(axis, values, chart.heat.is_none().then_some(rows));
            (y, y.ticks(axis, rows))
        };
        let mut sides = vec![fitted(&chart.y, &ys)];
        for (nth, axis) in chart.panels.iter().enumerate() {
            sides.push(fitted(axis, &traces::extents(&traces::in_panel(chart, Some(nth))).1));
        }
        let ticks = sides.iter().flat_map(|side| &side.1.0);
        let widest = ticks.map(|tick| text_width(&tick.label)).fold(22.0, f64::max);
        let left = area.left + (widest + 28.0).min(0.4 * area.width()).ceil();
        let right = area.right - if chart.heat.is_some() { heat::KEY_WIDTH } else { 14.0 };
        let columns = ((right - left) / 70.0).clamp(3.0, 10.0);
        // The data fills the width, unless a round number lies only just beyond it.
        let (tight, round) =
            (Scale::fit(&chart.x, &xs, None), Scale::fit(&chart.x, &xs, Some(columns)));
        let near = tight.share(round.min) > -0.02 && tight.share(round.max) < 1.02;
        let x = if near { round } else { tight };
        let bottom_ticks = x.ticks(&chart.x, columns);
        let (names, room) = (&chart.x.categories, name_room(right - left, bottom_ticks.0.len()));
        if names.iter().any(|name| wrapped(name, room).len() > 1) {
            bottom -= LINE;
        }
        let (named, pitch) = (!names.is_empty(), (bottom - top + GAP) / count);
        let panel = |(nth, (y, side)): (usize, _)| {
            let (top, is_lowest) = (top + nth as f64 * pitch, nth == chart.panels.len());
            let plot = Rect { left, top, right, bottom: top + pitch - GAP };
            let (panels, foot) = (Vec::new(), bottom_ticks.clone());
            Self { plot, x, y, panels, bottom, foot, is_lowest, side, named }
        };
        let mut panels: Vec<Self> = sides.into_iter().enumerate().map(panel).collect();
        let first = panels.remove(0);
        Self { panels, ..first }
    }

    pub(super) fn across(&self, x: f64) -> f64 {
        self.plot.left + self.x.share(x) * self.plot.width()
    }

    pub(super) fn down(&self, y: f64) -> f64 {
        self.plot.bottom - self.y.share(y) * self.plot.height()
    }

    pub(super) fn place(&self, x: f64, y: f64) -> Point {
        (self.across(x), self.down(y))
    }

    pub(super) fn draw_grid<B: DrawingBackend>(&self, pen: &mut Pen<B>) {
        let Rect { left, top, right, bottom } = self.plot;
        let labelled = |tick: &&Tick| !tick.label.is_empty();
        for tick in self.side.0.iter().filter(labelled) {
            let y = self.down(tick.value);
            pen.line(&[(left, y), (right, y)], pen.theme.grid(), 1.0);
        }
        for tick in self.foot.0.iter().filter(labelled).filter(|_| !self.named) {
            let x = self.across(tick.value);
            pen.line(&[(x, top), (x, bottom)], pen.theme.grid(), 1.0);
        }
    }

    pub(super) fn draw_axes<B: DrawingBackend>(&self, pen: &mut Pen<B>, area: Rect) {
        let Rect { left, top, right, bottom } = self.plot;
        let (muted, ink) = (pen.theme.muted(), pen.theme.ink());
        let length = |tick: &Tick| if tick.label.is_empty() { 2.0 } else { 4.0 };
        pen.line(&[(left, top), (left, bottom), (right, bottom)], muted, 1.0);

        for tick in &self.side.0 {
            let y = self.down(tick.value);
            pen.line(&[(left - length(tick), y), (left, y)], muted, 1.0);
            if !tick.label.is_empty() {
                pen.label(&tick.label, (left - 7.0, y), Align::End, muted);
            }
        }

        let beside = (area.left + 0.65 * TEXT, (top + bottom) / 2.0);
        let is_alone = self.is_lowest && top < area.top + area.height() / 2.0;
        let length_of_title = if is_alone { area.height() } else { self.plot.height() + 1.5 * GAP };
        pen.label(&shortened(&self.side.1, length_of_title), beside, Align::Upwards, ink);
        if !self.is_lowest {
            return;
        }

        let room = name_room(self.plot.width(), self.foot.0.len());
        let mut free_from = area.left;
        for tick in &self.foot.0 {
            let x = self.across(tick.value);
            let lines = wrapped(&tick.label, if self.named { room } else { f64::INFINITY });
            let half = lines.iter().map(|line| text_width(line)).fold(0.0, f64::max) / 2.0;
            let centre = x.min(area.right - half);
            let fits = !tick.label.is_empty() && centre - half >= free_from;
            if fits {
                for (line, drop) in lines.iter().zip([LINE, 2.0 * LINE]) {
                    pen.label(line, (centre, bottom + drop), Align::Middle, muted);
                }
                free_from = centre + half + 4.0;
            }
            if fits || !self.named {
                pen.line(&[(x, bottom), (x, bottom + length(tick))], muted, 1.0);
            }
        }

        let below = ((left + right) / 2.0, area.bottom - 0.75 * TEXT);
        pen.label(&shortened(&self.foot.1, area.width()), below, Align::Middle, ink);
    }
}
