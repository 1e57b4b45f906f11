//! Lines, bands, points, error bars and bars.

use std::borrow::Cow;

use plotters::backend::DrawingBackend;
use plotters::style::{Color, RGBColor};

use super::geometry::{Point, Rect};
use super::pen::{Align, text_width};
use super::theme::{DASHES, Theme, blend};
use super::{Frame, Pen};
use crate::report::{Chart, Style, Trace};

const LINE_WIDTH: f64 = 2.0;
const WIDEST_BAR: f64 = 72.0;

fn at(values: &[Option<f64>], index: usize) -> Option<f64> {
    values.get(index).copied().flatten().filter(|value| value.is_finite())
}

/// The traces in one of a chart's further panels, or in its first.
pub(super) fn in_panel(chart: &Chart, panel: Option<usize>) -> Cow<'_, [Trace]> {
    match chart.panels.is_empty() {
        true => Cow::Borrowed(&chart.traces),
        false => chart.traces.iter().filter(|trace| trace.panel == panel).cloned().collect(),
    }
}

fn is_bar(trace: &Trace) -> bool {
    matches!(trace.style, Style::Bars | Style::Stacked)
}

/// The least distance between the positions of bars.
fn pitch(positions: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let gaps = positions.clone().zip(positions.skip(1)).map(|(a, b)| (b - a).abs());
    gaps.filter(|gap| *gap > 0.0).reduce(f64::min)
}

/// One bar, in data coordinates. The lanes that meet at one position stand side by side.
struct Bar<'a> {
    trace: &'a Trace,
    index: usize,
    /// Its place among the bars at its position, and how many places there are.
    rank: usize,
    ranks: usize,
    foot: f64,
    head: f64,
}

/// Every bar. Each trace has a lane, but the stacked traces of one method and pin share theirs.
fn bars(traces: &[Trace]) -> Vec<Bar<'_>> {
    // Each position, in the order of its bits, with the lanes there and their heights so far.
    let mut positions: Vec<(u64, Vec<(usize, f64)>)> = Vec::new();
    let find =
        |positions: &[(u64, _)], x: f64| positions.binary_search_by_key(&x.to_bits(), |p| p.0);
    let mut bars = Vec::new();
    for (own, trace) in traces.iter().enumerate().filter(|(_, trace)| is_bar(trace)) {
        let shares = |other: &Trace| {
            (trace.style, other.style) == (Style::Stacked, Style::Stacked)
                && (&trace.method, &trace.pin) == (&other.method, &other.pin)
        };
        let lane = traces.iter().position(shares).unwrap_or(own);
        for (index, &x) in trace.x.iter().enumerate() {
            let Some(y) = at(&trace.y, index) else { continue };
            let place = find(&positions, x).unwrap_or_else(|place| {
                positions.insert(place, (x.to_bits(), Vec::new()));
                place
            });
            let lanes = &mut positions[place].1;
            let rank = lanes.iter().position(|known| known.0 == lane).unwrap_or_else(|| {
                lanes.push((lane, 0.0));
                lanes.len() - 1
            });
            let foot = lanes[rank].1;
            lanes[rank].1 += y;
            bars.push(Bar { trace, index, rank, ranks: 0, foot, head: foot + y });
        }
    }
    for bar in &mut bars {
        bar.ranks = find(&positions, bar.trace.x[bar.index]).map_or(1, |at| positions[at].1.len());
    }
    bars
}

/// The values that the two axes must reach to show the traces.
pub(super) fn extents(traces: &[Trace]) -> (Vec<f64>, Vec<f64>) {
    let (mut xs, mut ys) = (Vec::new(), Vec::new());
    for trace in traces {
        xs.extend(&trace.x);
        ys.extend([&trace.y, &trace.low, &trace.high].into_iter().flatten().flatten());
        // Reaching the last frame too keeps the axis still through most of a playback.
        ys.extend(trace.frames.last().into_iter().flatten());
        xs.extend(trace.present.map(|[x, _]| x));
        ys.extend(trace.present.map(|[_, y]| y));
        if let (true, Some(first), Some(last)) = (is_bar(trace), trace.x.first(), trace.x.last()) {
            let half = pitch(trace.x.iter().copied()).unwrap_or(1.0) / 2.0;
            xs.extend([first - half, last + half]);
        }
    }
    ys.extend(bars(traces).iter().flat_map(|bar| [bar.foot, bar.head]));
    (xs, ys)
}

/// How much colour the bars of each method have. Only the first method's have all of it.
pub(crate) const SHADES: [f64; 6] = [1.0, 0.62, 0.36, 0.78, 0.5, 0.44];

/// A trace's colour: fainter for a pin, and for bars lighter with each method.
pub(super) fn ink(trace: &Trace, theme: Theme) -> RGBColor {
    let method = if is_bar(trace) { SHADES[trace.dash.min(SHADES.len() - 1)] } else { 1.0 };
    let pin = if trace.pin.is_some() { 0.42 } else { 1.0 };
    blend(theme.paper(), theme.subject(trace.colour), method * pin)
}

/// Draws the bars, then the bands, then the lines with the pinned ones below, then the points.
pub(super) fn draw<B: DrawingBackend>(traces: &[Trace], frame: &Frame, pen: &mut Pen<B>) {
    draw_bars(traces, frame, pen);
    let of = |style: Style| traces.iter().filter(move |trace| trace.style == style);
    of(Style::Line).for_each(|trace| draw_band(trace, frame, pen));
    for pinned in [true, false] {
        for trace in of(Style::Line).filter(|trace| trace.pin.is_some() == pinned) {
            draw_line(trace, frame, pen);
        }
    }
    for trace in of(Style::Points) {
        for (index, &x) in trace.x.iter().enumerate() {
            let Some(y) = at(&trace.y, index) else { continue };
            let colour = ink(trace, pen.theme);
            draw_error_bar(trace, index, frame.across(x), colour, frame, pen);
            if frame.plot.holds(frame.place(x, y)) {
                draw_point(frame.place(x, y), colour, pen);
            }
        }
    }
    draw_labels(traces, frame, pen);
}

/// Writes each label above its point in the plot's upper half, and below it in the lower. One that
/// would touch another is left out, and shows once the chart is zoomed.
fn draw_labels<B: DrawingBackend>(traces: &[Trace], frame: &Frame, pen: &mut Pen<B>) {
    let mut written: Vec<(Point, f64)> = Vec::new();
    for trace in traces.iter().rev() {
        for (index, (label, &x)) in
            trace.labels.iter().zip(&trace.x).enumerate().filter(|it| !it.1.0.is_empty())
        {
            let Some((x, y)) =
                at(&trace.y, index).map(|y| frame.place(x, y)).filter(|&it| frame.plot.holds(it))
            else {
                continue;
            };
            let (y, half) = (
                y + 10f64.copysign(2.0 * y - frame.plot.top - frame.plot.bottom),
                text_width(label) / 2.0 + 2.0,
            );
            if written
                .iter()
                .all(|(at, other)| (at.0 - x).abs() > half + other || (at.1 - y).abs() > 12.0)
            {
                pen.label(label, (x, y), Align::Middle, ink(trace, pen.theme));
                written.push(((x, y), half));
            }
        }
    }
}

/// Marks each curve at the present setting.
pub(super) fn draw_present<B: DrawingBackend>(traces: &[Trace], frame: &Frame, pen: &mut Pen<B>) {
    for trace in traces.iter().rev() {
        let place = trace.present.map(|[x, y]| frame.place(x, y));
        if let Some(place) = place.filter(|&place| frame.plot.holds(place)) {
            pen.disc(place, 6.0, pen.theme.paper());
            pen.disc(place, 4.5, ink(trace, pen.theme));
        }
    }
}

/// A trace's sample in a legend, 24 pixels wide.
pub(super) fn draw_swatch<B: DrawingBackend>(trace: &Trace, (x, y): Point, pen: &mut Pen<B>) {
    let colour = ink(trace, pen.theme);
    match trace.style {
        Style::Line => pen.dashed(&[(x, y), (x + 24.0, y)], colour, LINE_WIDTH, dash(trace)),
        Style::Points => draw_point((x + 12.0, y), colour, pen),
        Style::Bars | Style::Stacked => {
            let rect = Rect { left: x + 5.0, top: y - 6.0, right: x + 19.0, bottom: y + 6.0 };
            pen.rect(rect, colour.to_rgba());
        }
    }
}

fn dash(trace: &Trace) -> &'static [f64] {
    DASHES[trace.dash % DASHES.len()]
}

fn draw_point<B: DrawingBackend>(place: Point, colour: RGBColor, pen: &mut Pen<B>) {
    pen.disc(place, 4.0, colour);
    pen.disc(place, 2.5, pen.theme.paper());
}

fn draw_line<B: DrawingBackend>(trace: &Trace, frame: &Frame, pen: &mut Pen<B>) {
    let colour = ink(trace, pen.theme);
    let place = |(index, &x): (usize, &f64)| at(&trace.y, index).map(|y| frame.place(x, y));
    let places: Vec<Option<Point>> = trace.x.iter().enumerate().map(place).collect();
    // A dense time series is finer, or its teeth would run together.
    let width = if places.len() > 300 { 0.75 * LINE_WIDTH } else { LINE_WIDTH };
    for run in places.split(Option::is_none) {
        let run: Vec<Point> = run.iter().flatten().copied().collect();
        match run[..] {
            [lone] if frame.plot.holds(lone) => pen.disc(lone, width, colour),
            _ => {
                for piece in frame.plot.clip_line(&run) {
                    pen.dashed(&piece, colour, width, dash(trace));
                }
            }
        }
    }
}

fn draw_band<B: DrawingBackend>(trace: &Trace, frame: &Frame, pen: &mut Pen<B>) {
    let edges = |(index, &x): (usize, &f64)| {
        Some((frame.place(x, at(&trace.low, index)?), frame.place(x, at(&trace.high, index)?)))
    };
    let edges: Vec<Option<(Point, Point)>> = trace.x.iter().enumerate().map(edges).collect();
    for run in edges.split(Option::is_none).filter(|run| run.len() > 1) {
        let low = run.iter().flatten().map(|edge| edge.0);
        let high = run.iter().flatten().rev().map(|edge| edge.1);
        let outline = frame.plot.clip_polygon(low.chain(high).collect());
        pen.polygon(&outline, ink(trace, pen.theme).mix(0.17));
    }
}

fn draw_error_bar<B: DrawingBackend>(
    trace: &Trace,
    index: usize,
    x: f64,
    colour: RGBColor,
    frame: &Frame,
    pen: &mut Pen<B>,
) {
    let (Some(low), Some(high)) = (at(&trace.low, index), at(&trace.high, index)) else { return };
    let ends = [(x, frame.down(low)), (x, frame.down(high))];
    for piece in frame.plot.clip_line(&ends) {
        pen.line(&piece, colour, 1.5);
    }
    for (x, y) in ends.into_iter().filter(|&end| frame.plot.holds(end)) {
        pen.line(&[(x - 3.5, y), (x + 3.5, y)], colour, 1.5);
    }
}

fn draw_bars<B: DrawingBackend>(traces: &[Trace], frame: &Frame, pen: &mut Pen<B>) {
    let bars = bars(traces);
    let pitches = traces.iter().filter(|trace| is_bar(trace));
    let pitches = pitches.filter_map(|trace| pitch(trace.x.iter().map(|&x| frame.across(x))));
    let room = pitches.reduce(f64::min).unwrap_or(frame.across(1.0) - frame.across(0.0)).abs();
    let lanes = bars.iter().map(|bar| bar.ranks).max().unwrap_or(1) as f64;
    let width = (if room > 4.0 { 0.8 } else { 1.0 } * room / lanes).clamp(0.5, WIDEST_BAR);
    let half = if width > 8.0 { width / 2.0 - 0.5 } else { width / 2.0 };
    for bar in bars {
        let offset = bar.rank as f64 - (bar.ranks - 1) as f64 / 2.0;
        let x = frame.across(bar.trace.x[bar.index]) + offset * width;
        let (left, top) = frame.plot.nearest((x - half, frame.down(bar.foot.max(bar.head))));
        let (right, bottom) = frame.plot.nearest((x + half, frame.down(bar.foot.min(bar.head))));
        pen.rect(Rect { left, top, right, bottom }, ink(bar.trace, pen.theme).to_rgba());
        draw_error_bar(bar.trace, bar.index, x, pen.theme.ink(), frame, pen);
    }
}
