//! Draws a chart description on any plotters backend.
//!
//! Plotters clamps where it should clip, has whole-number coordinates, and measures text through
//! the DOM. So the layout is done here in CSS pixels, and only finished shapes reach the backend.

mod figure;
mod frame;
mod geometry;
mod heat;
mod markers;
mod pen;
mod ribbons;
mod scale;
mod theme;
mod traces;

pub use figure::svg;
#[cfg(test)]
pub(crate) use scale::Scale;
pub use theme::Theme;
pub(crate) use {frame::Frame, geometry::Rect, pen::Pen};
#[cfg(feature = "wasm")]
pub(crate) use {theme::DASHES, traces::SHADES};

use plotters::backend::DrawingBackend;
use serde::Deserialize;

use crate::report::Chart;

/// The size and look of a drawn chart.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The width in CSS pixels.
    pub width: f64,
    /// The height of the plot and its axes in CSS pixels. A title and a legend add to it.
    pub height: f64,
    /// The colours.
    pub theme: Theme,
}

impl Default for Options {
    fn default() -> Self {
        Self { width: 720.0, height: 400.0, theme: Theme::Light }
    }
}

/// Draws the axes and the data within `area`, and tells where the data went.
pub(crate) fn draw<B: DrawingBackend>(chart: &Chart, pen: &mut Pen<B>, area: Rect) -> Frame {
    let frame = Frame::fit(chart, area);
    let panels = std::iter::once(&frame).chain(&frame.panels);
    for (nth, panel) in panels.enumerate() {
        let own = traces::in_panel(chart, nth.checked_sub(1));
        match &chart.heat {
            Some(map) => heat::draw(map, panel, pen),
            None => panel.draw_grid(pen),
        }
        if nth == 0 {
            ribbons::draw(&chart.ribbons, panel, pen, area);
        }
        traces::draw(&own, panel, pen);
        panel.draw_axes(pen, area);
        if nth == 0 {
            markers::draw(&chart.markers, panel, pen);
        }
        traces::draw_present(&own, panel, pen);
    }

    frame
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::{Axis, Heat, Marker, MarkerKind, Style, Trace};
    use crate::units::Unit;
    use proptest::prelude::*;

    fn chart(style: Style, x: Vec<f64>, y: Vec<Option<f64>>) -> Chart {
        let axes = (Axis::new("Time", Unit::Time), Axis::from_zero("Rate", Unit::Rate));
        let mut chart = Chart::new("rate", "Rate over time", axes.0, axes.1);
        chart.traces.push(Trace::new("flow", style, x, y));
        chart
    }

    /// The number of lines in the first colour, less the one in the legend.
    fn curves(svg: &str) -> usize {
        svg.lines().filter(|line| line.contains("polyline") && line.contains("#0072B2")).count() - 1
    }

    #[test]
    fn a_figure_has_its_title_units_and_legend() {
        let chart = chart(Style::Line, vec![0.0, 0.2], vec![Some(1e6), Some(8e6)]);
        let svg = svg(&chart, &Options::default());
        for text in ["Rate over time", "Time (ms)", "Rate (Mbit/s)", "flow"] {
            assert!(svg.contains(text), "{text} is missing");
        }
    }

    #[test]
    fn long_names_of_bars_take_two_lines() {
        let mut chart = chart(Style::Bars, (0..8).map(f64::from).collect(), vec![Some(1.0); 8]);
        chart.x =
            Axis::of_names("Link", (0..8).map(|nth| format!("Frankfurt → pop{nth}")).collect());
        let svg = svg(&chart, &Options::default());
        assert!(
            svg.contains("Frankfurt\n") && svg.contains("→ pop7") && !svg.contains('…'),
            "{svg}"
        );
    }

    #[test]
    fn a_gap_breaks_a_line() {
        let y = vec![Some(1.0), Some(2.0), None, Some(2.0), Some(1.0)];
        let chart = chart(Style::Line, vec![0.0, 1.0, 2.0, 3.0, 4.0], y);
        assert_eq!(curves(&svg(&chart, &Options::default())), 2);
    }

    #[test]
    fn bars_that_meet_stand_side_by_side_about_their_position() {
        let mut chart = chart(Style::Bars, vec![0.0], vec![Some(1.0)]);
        chart.x.categories = vec!["a".into(), "b".into()];
        for x in [1.0, 0.0] {
            chart.traces.push(Trace::new("flow", Style::Bars, vec![x], vec![Some(1.0)]));
        }
        let svg = svg(&chart, &Options::default());
        let bars = svg.lines().filter(|line| line.starts_with("<rect") && line.contains("#0072B2"));
        let lefts: Vec<f64> =
            bars.map(|bar| bar.split('"').nth(1).unwrap().parse().unwrap()).collect();
        // The widest bar is 72 pixels, which is 288 of the drawing's units.
        assert_eq!(lefts[2] - lefts[0], 288.0);
        assert!(lefts[1] - lefts[2] > 2.0 * 288.0);
    }

    #[test]
    fn a_name_stays_text() {
        let mut chart = chart(Style::Bars, vec![0.0], vec![Some(1.0)]);
        let name = "<img src=x onerror=alert(1)>\u{1}";
        chart.title = name.into();
        chart.summary = name.into();
        chart.traces[0].subject = name.into();
        chart.x.categories = vec![name.into()];
        let svg = svg(&chart, &Options::default());
        assert!(svg.contains("&lt;img") && !svg.contains("<img") && !svg.contains('\u{1}'));
    }

    proptest! {
        #[test]
        fn any_numbers_stay_on_the_page(
            points in prop::collection::vec((any::<f64>(), prop::option::of(prop::num::f64::ANY)), 0..8),
            bounds in (prop::option::of(prop::num::f64::ANY), prop::option::of(prop::num::f64::ANY)),
            (style, log, mapped) in (0..4usize, any::<bool>(), any::<bool>()),
        ) {
            let (x, y): (Vec<_>, Vec<_>) = points.into_iter().unzip();
            let style = [Style::Line, Style::Points, Style::Bars, Style::Stacked][style];
            let mut chart = chart(style, x.clone(), y.clone());
            (chart.y.min, chart.y.max, chart.x.log, chart.y.log) = (bounds.0, bounds.1, log, log);
            chart.traces[0].dash = 1;
            chart.traces[0].low = y.iter().map(|y| y.map(|y| y / 2.0)).collect();
            chart.traces[0].high = y;
            chart.markers.extend(x.iter().map(|&x| Marker::at_x(MarkerKind::Target, "target", x)));
            chart.heat = mapped.then(|| Heat {
                method: String::new(),
                label: "Share".into(),
                unit: Unit::Probability,
                values: vec![x.clone(); x.len()],
                y: x.clone(),
                x,
            });
            let svg = svg(&chart, &Options::default());
            prop_assert!(!svg.contains("NaN"));
            for list in svg.split("points=\"").skip(1).filter_map(|rest| rest.split('"').next()) {
                for number in list.split([' ', ',']).filter(|number| !number.is_empty()) {
                    prop_assert!((0..=2880).contains(&number.parse::<i32>().unwrap()));
                }
            }
        }
    }
}
