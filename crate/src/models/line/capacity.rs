//! A line's rate over time: typed, or drawn from the seed.

use crate::fields::choice;
use crate::math::random::Random;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Variation {
    None,
    Mobile,
    Satellite,
}

choice!(Variation {
    None = ("none", "No"),
    Mobile = ("mobile", "As on a mobile network"),
    Satellite = ("satellite", "As by low satellites"),
});

/// Times in rising order, each with the rate in bit/s from then on.
pub(super) type Changes = Vec<(f64, f64)>;

impl Variation {
    /// Typical changes about this rate. The two ways of a line get the same from one seed.
    ///
    /// A mobile cell's rate wanders from second to second. A dish changes satellite every 15 s, and
    /// gets a new rate after a short pause.
    pub(super) fn draw(self, rate: f64, duration: f64, seed: u64) -> Changes {
        let mut random = Random::new(!seed);
        let mut level = 0.0;
        let times =
            |step: f64| (1..=(duration / step) as u32).map(move |nth| step * f64::from(nth));
        match self {
            Self::None => Vec::new(),
            Self::Mobile => times(1.0)
                .map(|time| {
                    level = 0.8 * level + 0.8 * (random.uniform() - 0.5);
                    (time, rate * libm::exp(level).clamp(0.25, 1.6))
                })
                .collect(),
            Self::Satellite => times(15.0)
                .flat_map(|time| {
                    [(time, 0.0), (time + 0.05, rate * (0.5 + 0.8 * random.uniform()))]
                })
                .collect(),
        }
    }
}

/// The bits that a line can carry up to `time`, if its rate is `first` until the first change.
pub(super) fn carried(first: f64, changes: &Changes, time: f64) -> f64 {
    let (mut from, mut rate, mut bits) = (0.0, first, 0.0);
    for &(at, next) in changes.iter().take_while(|change| change.0 < time) {
        (bits, from, rate) = (bits + rate * (at - from), at, next);
    }
    bits + rate * (time - from)
}
