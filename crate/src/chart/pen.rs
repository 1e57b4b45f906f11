//! Shapes in CSS pixels, scaled to a backend's whole pixels in this one place.

use plotters::backend::DrawingBackend;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{
    Color, FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor, RGBColor, ShapeStyle,
};

use super::Theme;
use super::geometry::{Point, Rect, dashes};

/// The size of labels, in CSS pixels.
pub(super) const TEXT: f64 = 13.0;

const FONTS: &str = "'flowlab sans', 'Source Sans 3', 'Segoe UI', Helvetica, Arial, sans-serif";

/// Where a text lies from its point. It is always centred on the point's height.
#[derive(Clone, Copy)]
pub(super) enum Align {
    Start,
    Middle,
    End,
    /// Centred, and read from the bottom up.
    Upwards,
}

/// A backend, with the scale and the theme to draw at.
pub(crate) struct Pen<B> {
    backend: B,
    scale: f64,
    /// What the backend divides font sizes by.
    font_divisor: f64,
    pub(super) theme: Theme,
    /// Whether the backend has refused any shape.
    pub(crate) failed: bool,
}

/// A generous guess at the width of a label. Backends cannot all measure text.
pub(super) fn text_width(text: &str) -> f64 {
    let ems = |letter: char| match letter {
        ' ' | '.' | ',' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | '/' | '(' | ')' | '-' => 0.32,
        'm' | 'w' | 'M' | 'W' | '%' => 0.84,
        'A'..='Z' => 0.64,
        '\u{2e80}'.. => 1.0,
        _ => 0.54,
    };
    TEXT * text.chars().map(ems).sum::<f64>()
}

/// The text, cut short with an ellipsis if it is wider than `width`.
pub(super) fn shortened(text: &str, width: f64) -> String {
    if text_width(text) <= width {
        return text.into();
    }
    let mut room = width - TEXT;
    let fits = |letter: &char| {
        room -= text_width(letter.encode_utf8(&mut [0; 4]));
        room >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// The text on one line, or on two if it is wider than `width` and has a space to break at.
pub(super) fn wrapped(text: &str, width: f64) -> Vec<String> {
    let wider = |&at: &usize| text_width(&text[..at]).max(text_width(&text[at + 1..])) as u32;
    let spaces = text.bytes().enumerate().filter_map(|(at, byte)| (byte == b' ').then_some(at));
    match spaces.min_by_key(wider).filter(|_| text_width(text) > width) {
        Some(at) => vec![shortened(&text[..at], width), shortened(&text[at + 1..], width)],
        None => vec![shortened(text, width)],
    }
}

/// The text with a space for each character that XML forbids.
pub(super) fn printable(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

impl<B: DrawingBackend> Pen<B> {
    pub(crate) fn new(backend: B, scale: f64, font_divisor: f64, theme: Theme) -> Self {
        Self { backend, scale, font_divisor, theme, failed: false }
    }

    fn pixel(&self, (x, y): Point) -> (i32, i32) {
        ((x * self.scale).round() as i32, (y * self.scale).round() as i32)
    }

    fn pixels(&self, points: &[Point]) -> Vec<(i32, i32)> {
        let mut pixels: Vec<_> = points.iter().map(|&point| self.pixel(point)).collect();
        pixels.dedup();
        pixels
    }

    fn stroke(&self, colour: RGBAColor, width: f64) -> ShapeStyle {
        colour.stroke_width((width * self.scale).round().max(1.0) as u32)
    }

    pub(super) fn line(&mut self, points: &[Point], colour: RGBColor, width: f64) {
        let style = self.stroke(colour.to_rgba(), width);
        self.failed |= self.backend.draw_path(self.pixels(points), &style).is_err();
    }

    pub(super) fn dashed(&mut self, points: &[Point], colour: RGBColor, width: f64, dash: &[f64]) {
        for piece in dashes(points, dash) {
            self.line(&piece, colour, width);
        }
    }

    pub(super) fn polygon(&mut self, points: &[Point], colour: RGBAColor) {
        self.failed |= self.backend.fill_polygon(self.pixels(points), &colour.filled()).is_err();
    }

    pub(super) fn rect(&mut self, rect: Rect, colour: RGBAColor) {
        let (from, to) = (self.pixel((rect.left, rect.top)), self.pixel((rect.right, rect.bottom)));
        if from.0 < to.0 && from.1 < to.1 {
            self.failed |= self.backend.draw_rect(from, to, &colour.filled(), true).is_err();
        }
    }

    pub(super) fn disc(&mut self, centre: Point, radius: f64, colour: RGBColor) {
        let (centre, radius) = (self.pixel(centre), (radius * self.scale).round() as u32);
        self.failed |= self.backend.draw_circle(centre, radius, &colour.filled(), true).is_err();
    }

    pub(super) fn label(&mut self, text: &str, at: Point, align: Align, colour: RGBColor) {
        self.text(text, at, align, colour, (TEXT, FontStyle::Normal));
    }

    pub(super) fn heading(&mut self, text: &str, at: Point) {
        self.text(text, at, Align::Start, self.theme.ink(), (16.0, FontStyle::Bold));
    }

    fn text(&mut self, text: &str, at: Point, align: Align, ink: RGBColor, font: (f64, FontStyle)) {
        let (side, turn) = match align {
            Align::Start => (HPos::Left, FontTransform::None),
            Align::Middle => (HPos::Center, FontTransform::None),
            Align::End => (HPos::Right, FontTransform::None),
            Align::Upwards => (HPos::Center, FontTransform::Rotate270),
        };
        let size = font.0 * self.scale * self.font_divisor;
        let font = FontDesc::new(FontFamily::Name(FONTS), size, font.1).transform(turn);
        let style = font.color(&ink).pos(Pos::new(side, VPos::Center));
        self.failed |= self.backend.draw_text(&printable(text), &style, self.pixel(at)).is_err();
    }
}
