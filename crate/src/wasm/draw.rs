//! Charts on a canvas.

use plotters::style::RGBColor;
use plotters_canvas::CanvasBackend;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::{from_js, to_js};
use crate::chart::{self, DASHES, Options, Pen, Rect, SHADES, Theme};
use crate::report::Chart;

/// Plotters has whole-number coordinates, so it draws this finely, or curves would wobble.
const STEPS_PER_PIXEL: f64 = 4.0;

#[derive(Serialize)]
struct ChartStyle {
    palette: Vec<String>,
    dashes: &'static [&'static [f64]],
    shades: &'static [f64],
}

/// The colours of subjects and the dashes of methods, for legends and diagrams.
#[wasm_bindgen(js_name = chartStyle, unchecked_return_type = "{ palette: string[]; dashes: number[][]; shades: number[] }")]
pub fn chart_style(
    #[wasm_bindgen(unchecked_param_type = "T.Theme")] theme: JsValue,
) -> Result<JsValue, JsValue> {
    let css = |RGBColor(red, green, blue)| format!("rgb({red} {green} {blue})");
    let palette = from_js::<Theme>(theme)?.palette().map(css).into();
    Ok(to_js(&ChartStyle { palette, dashes: &DASHES, shades: &SHADES }))
}

/// Draws a chart in place of what the canvas shows, and tells where the data went.
#[wasm_bindgen(js_name = drawChart, unchecked_return_type = "T.Frame")]
pub fn draw_chart(
    canvas: HtmlCanvasElement,
    #[wasm_bindgen(unchecked_param_type = "T.Chart")] chart: JsValue,
    #[wasm_bindgen(unchecked_param_type = "ChartOptions")] options: JsValue,
    pixel_ratio: f64,
) -> Result<JsValue, JsValue> {
    let (chart, options) = (from_js::<Chart>(chart)?, from_js::<Options>(options)?);
    let scale = pixel_ratio.clamp(1.0, 4.0);
    let [width, height] = [options.width, options.height].map(|size| (size * scale).round() as u32);
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
    let failure = || JsError::new("The browser cannot draw on this canvas");
    let context = canvas.get_context("2d")?.ok_or_else(failure)?;
    let context: CanvasRenderingContext2d = context.unchecked_into();
    let step = scale / STEPS_PER_PIXEL;
    context.set_transform(step, 0.0, 0.0, step, 0.0, 0.0)?;
    context.clear_rect(0.0, 0.0, f64::from(width) / step, f64::from(height) / step);
    context.set_line_join("round");
    context.set_line_cap("round");

    let backend = CanvasBackend::with_canvas_object(canvas).ok_or_else(failure)?;
    let mut pen = Pen::new(backend, STEPS_PER_PIXEL, 1.0, options.theme);
    let area = Rect { left: 0.0, top: 0.0, right: options.width, bottom: options.height };
    let frame = chart::draw(&chart, &mut pen, area);
    if pen.failed { Err(failure().into()) } else { Ok(to_js(&frame)) }
}
