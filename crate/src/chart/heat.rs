//! Heat maps and their keys.

use plotters::backend::DrawingBackend;
use plotters::style::Color;

use super::pen::{Align, shortened};
use super::{Frame, Pen, Rect};
use crate::report::Heat;
use crate::units::{Unit, format, round_to_digits};

/// The room that the key takes to the right of the plot.
pub(super) const KEY_WIDTH: f64 = 74.0;
/// Cells of one shade are drawn as one shape, so fewer shades draw faster.
const SHADES: f64 = 32.0;

/// The borders of the cells with these centres.
pub(super) fn edges(centres: &[f64], log: bool) -> Vec<f64> {
    let towards = |a: f64, b: f64, share: f64| {
        if log { a * libm::pow(b / a, share) } else { a + share * (b - a) }
    };
    match *centres {
        [] => Vec::new(),
        [only] => vec![only - 0.5, only + 0.5],
        [first, second, ..] => {
            let inner = centres.windows(2).map(|pair| towards(pair[0], pair[1], 0.5));
            let end = towards(centres[centres.len() - 2], centres[centres.len() - 1], 1.5);
            [towards(first, second, -0.5)].into_iter().chain(inner).chain([end]).collect()
        }
    }
}

/// The values at the two ends of the key, and how values are spread between them.
struct Range {
    low: f64,
    high: f64,
    /// Probabilities go by their square root, or a distribution's one peak would hide the rest.
    rooted: bool,
}

impl Range {
    fn of(map: &Heat) -> Self {
        let values = || map.values.iter().flatten().copied().filter(|value| value.is_finite());
        let rooted = map.unit == Unit::Probability;
        let low = if rooted { 0.0 } else { values().reduce(f64::min).unwrap_or(0.0) };
        Self { low, high: values().fold(low, f64::max), rooted }
    }

    fn shade(&self, value: f64) -> u8 {
        let share = (value - self.low) / (self.high - self.low);
        (SHADES * if self.rooted { share.sqrt() } else { share }).round() as u8
    }

    fn value(&self, level: f64) -> f64 {
        self.low + (self.high - self.low) * if self.rooted { level * level } else { level }
    }
}

pub(super) fn draw<B: DrawingBackend>(map: &Heat, frame: &Frame, pen: &mut Pen<B>) {
    let range = Range::of(map);
    let (xs, ys) = (edges(&map.x, frame.x.log), edges(&map.y, frame.y.log));
    for (column, sides) in map.values.iter().zip(xs.windows(2)) {
        let shades: Vec<u8> = column.iter().take(map.y.len()).map(|&v| range.shade(v)).collect();
        let mut row = 0;
        for run in shades.chunk_by(|a, b| a == b) {
            if run[0] > 0 {
                let (left, bottom) = frame.plot.nearest(frame.place(sides[0], ys[row]));
                let (right, top) = frame.plot.nearest(frame.place(sides[1], ys[row + run.len()]));
                let colour = pen.theme.heat(f64::from(run[0]) / SHADES);
                pen.rect(Rect { left, top, right, bottom }, colour.to_rgba());
            }
            row += run.len();
        }
    }
    draw_key(map, &range, frame.plot, pen);
}

fn draw_key<B: DrawingBackend>(map: &Heat, range: &Range, plot: Rect, pen: &mut Pen<B>) {
    let (left, right) = (plot.right + 10.0, plot.right + 20.0);
    let height = |level: f64| plot.bottom - level * plot.height();
    for shade in 0..SHADES as u8 {
        let (from, to) = (f64::from(shade) / SHADES, f64::from(shade + 1) / SHADES);
        let rect = Rect { left, top: height(to), right, bottom: height(from) };
        pen.rect(rect, pen.theme.heat((from + to) / 2.0).to_rgba());
    }
    for level in [0.0, 0.25, 0.5, 0.75, 1.0] {
        let value = round_to_digits(range.value(level), 2);
        let place = (right + 5.0, height(level));
        pen.label(&format(value, map.unit), place, Align::Start, pen.theme.muted());
    }
    let corner = (plot.right + KEY_WIDTH - 2.0, plot.top - 15.0);
    pen.label(&shortened(&map.label, plot.width()), corner, Align::End, pen.theme.ink());
}
