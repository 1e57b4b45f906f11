//! Colours and line styles. Colour stands for the subject, and line style for the method.

use plotters::style::RGBColor;
use serde::Deserialize;

/// Dark on light, or light on dark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Theme {
    /// Dark ink on white.
    #[default]
    Light,
    /// Light ink on a dark ground.
    Dark,
}

/// The lengths of dashes and gaps in CSS pixels, for each method in turn.
pub(crate) const DASHES: [&[f64]; 5] =
    [&[], &[7.0, 5.0], &[1.0, 4.5], &[9.0, 4.5, 1.0, 4.5], &[3.5, 5.0]];

const fn rgb(hex: u32) -> RGBColor {
    RGBColor((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

/// The colour `share` of the way from one to another.
pub(super) fn blend(from: RGBColor, to: RGBColor, share: f64) -> RGBColor {
    let mix = |a: u8, b: u8| (f64::from(a) + share * (f64::from(b) - f64::from(a))).round() as u8;
    RGBColor(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

impl Theme {
    fn pick<T>(self, light: T, dark: T) -> T {
        if self == Self::Light { light } else { dark }
    }

    pub(super) fn paper(self) -> RGBColor {
        rgb(self.pick(0xffffff, 0x191d24))
    }

    pub(super) fn ink(self) -> RGBColor {
        rgb(self.pick(0x1b222c, 0xe7ebf0))
    }

    pub(super) fn muted(self) -> RGBColor {
        rgb(self.pick(0x586270, 0xa3adba))
    }

    pub(super) fn grid(self) -> RGBColor {
        rgb(self.pick(0xe9ecf0, 0x2a303a))
    }

    pub(super) fn target(self) -> RGBColor {
        rgb(self.pick(0x8a3fb0, 0xd3a0f0))
    }

    /// Okabe and Ito's colour-blind-safe hues, and three more, with enough contrast for thin lines.
    pub(crate) fn palette(self) -> [RGBColor; 9] {
        let light = [
            0x0072b2, 0xd55e00, 0x009e73, 0xc2609a, 0xc98a00, 0x3fa3dc, 0x5b4bb0, 0x7a5230,
            0x66707c,
        ];
        let dark = [
            0x56b4e9, 0xf58a42, 0x2fc79b, 0xe393c2, 0xf0d04a, 0xa8dcf7, 0xa094f0, 0xc79d76,
            0xa3adba,
        ];
        self.pick(light, dark).map(rgb)
    }

    pub(super) fn subject(self, index: usize) -> RGBColor {
        let palette = self.palette();
        palette[index % palette.len()]
    }

    /// A heat map's colour for a level from 0 to 1. Lightness changes one way along it.
    pub(super) fn heat(self, level: f64) -> RGBColor {
        let stops = self.pick(
            [0xffffff, 0xcfebd9, 0x6cc3c5, 0x2a7fb8, 0x1c2a72],
            [0x191d24, 0x27407a, 0x25879a, 0x62c982, 0xf7ee72],
        );
        let place = level.clamp(0.0, 1.0) * 4.0;
        let below = (place as usize).min(3);
        blend(rgb(stops[below]), rgb(stops[below + 1]), place - below as f64)
    }
}
