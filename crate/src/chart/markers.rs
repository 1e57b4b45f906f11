//! Rules at the present setting, the target and reference levels.

use plotters::backend::DrawingBackend;
use plotters::style::Color;

use super::pen::{Align, TEXT, shortened, text_width};
use super::{Frame, Pen, Rect};
use crate::report::{Marker, MarkerKind};

/// Draws each rule, with its label at the first of its places that no other label has taken.
pub(super) fn draw<B: DrawingBackend>(markers: &[Marker], frame: &Frame, pen: &mut Pen<B>) {
    let plot = frame.plot;
    let mut taken: Vec<Rect> = Vec::new();
    for marker in markers {
        let (colour, dash): (_, &[f64]) = match marker.kind {
            MarkerKind::Present => (pen.theme.muted(), &[]),
            MarkerKind::Target => (pen.theme.target(), &[5.0, 4.0]),
            MarkerKind::Reference => (pen.theme.muted(), &[2.0, 4.0]),
        };
        let x = marker.x.map(|x| frame.across(x)).filter(|&x| plot.holds((x, plot.top)));
        let y = marker.y.map(|y| frame.down(y)).filter(|&y| plot.holds((plot.left, y)));
        let label = shortened(&marker.label, plot.width());
        let width = text_width(&label);

        // Each place is the label's left end and its height.
        let mut places = Vec::new();
        if let Some(x) = x {
            pen.dashed(&[(x, plot.bottom), (x, plot.top - 2.0)], colour, 1.0, dash);
            let centred = (x - width / 2.0).min(plot.right + 10.0 - width).max(plot.left);
            let beside = if x + width + 5.0 < plot.right { x + 5.0 } else { x - width - 5.0 };
            places.extend([(centred, plot.top - 11.0), (beside, plot.bottom - 11.0)]);
        }
        if let Some(y) = y {
            pen.dashed(&[(plot.left, y), (plot.right, y)], colour, 1.0, dash);
            places.extend([(plot.right - width - 2.0, y - 10.0), (plot.left + 6.0, y - 10.0)]);
        }
        if let (Some(x), Some(y)) = (x, y) {
            let diamond = [(x - 6.0, y), (x, y - 6.0), (x + 6.0, y), (x, y + 6.0)];
            pen.polygon(&diamond, colour.to_rgba());
        }

        let boxed = |(left, middle): (f64, f64)| Rect {
            left: left - 1.0,
            top: middle - 0.55 * TEXT,
            right: left + width + 1.0,
            bottom: middle + 0.55 * TEXT,
        };
        let free = |rect: &Rect| !taken.iter().any(|other| other.overlaps(*rect));
        if let Some(rect) = places.into_iter().map(boxed).find(free).filter(|_| width > 0.0) {
            let centre = ((rect.left + rect.right) / 2.0, (rect.top + rect.bottom) / 2.0);
            pen.rect(rect, pen.theme.paper().mix(0.8));
            pen.label(&label, centre, Align::Middle, colour);
            taken.push(rect);
        }
    }
}
