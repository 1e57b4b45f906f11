//! A chart as an SVG document that stands alone, with its title and legend.

use plotters::backend::SVGBackend;
use plotters::style::Color;

use super::pen::{Align, printable, shortened, text_width};
use super::{Options, Pen, Rect, draw, traces};
use crate::report::{Chart, Trace};

/// Plotters has whole-number coordinates, so the drawing is made larger and shown smaller.
const SCALE: f64 = 4.0;
/// What plotters' SVG backend divides font sizes by.
const FONT_DIVISOR: f64 = 1.24;
const MARGIN: f64 = 14.0;
const TITLE_HEIGHT: f64 = 36.0;
const LEGEND_ROW: f64 = 20.0;
const MOST_ENTRIES: usize = 40;

/// A line of the legend, placed from the legend's top left corner.
struct Entry<'a> {
    trace: &'a Trace,
    label: String,
    x: f64,
    row: f64,
}

fn legend(chart: &Chart, width: f64) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry> = Vec::new();
    let (mut x, mut row) = (0.0, 0.0);
    for trace in chart.traces.iter().take(MOST_ENTRIES) {
        let parts = [&trace.subject, &trace.method, trace.pin.as_deref().unwrap_or("")];
        let parts: Vec<&str> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        let label = shortened(&parts.join(", "), width - 30.0);
        if label.is_empty() || entries.iter().any(|entry| entry.label == label) {
            continue;
        }
        let length = 30.0 + text_width(&label);
        if x > 0.0 && x + length > width {
            (x, row) = (0.0, row + 1.0);
        }
        entries.push(Entry { trace, label, x, row });
        x += length + 16.0;
    }
    entries
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Draws a chart as an SVG document, with its title above and its legend below.
///
/// The width and the height are held between 240 and 10,000 pixels.
pub fn svg(chart: &Chart, options: &Options) -> String {
    let bounded = |size: f64| if size.is_nan() { 240.0 } else { size.clamp(240.0, 1e4).round() };
    let (width, bottom) = (bounded(options.width), TITLE_HEIGHT + bounded(options.height));
    let entries = legend(chart, width - 2.0 * MARGIN);
    let height = bottom + MARGIN + entries.last().map_or(0.0, |last| (last.row + 1.0) * LEGEND_ROW);
    let size = ((width * SCALE) as u32, (height * SCALE) as u32);

    let mut drawing = String::new();
    {
        let backend = SVGBackend::with_string(&mut drawing, size);
        let mut pen = Pen::new(backend, SCALE, FONT_DIVISOR, options.theme);
        let page = Rect { left: 0.0, top: 0.0, right: width, bottom: height };
        pen.rect(page, options.theme.paper().to_rgba());
        pen.heading(&shortened(&chart.title, 0.75 * width), (MARGIN, 0.6 * TITLE_HEIGHT));
        let area = Rect { left: MARGIN, top: TITLE_HEIGHT, right: width - MARGIN, bottom };
        draw(chart, &mut pen, area);
        for entry in &entries {
            let (x, y) = (MARGIN + entry.x, bottom + (entry.row + 0.8) * LEGEND_ROW);
            traces::draw_swatch(entry.trace, (x, y), &mut pen);
            pen.label(&entry.label, (x + 30.0, y), Align::Start, options.theme.ink());
        }
        debug_assert!(!pen.failed, "writing to a string cannot fail");
    }

    // The backend's opening tag gives way to one with the true size and a description.
    let shapes = drawing.split_once('\n').map_or("</svg>", |(_, shapes)| shapes);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {} {}\" role=\"img\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
         <title>{}</title>\n<desc>{}</desc>\n{shapes}",
        size.0,
        size.1,
        escaped(&chart.title),
        escaped(&chart.summary),
    )
}
