//! An axis's bounds and ticks.

use serde::Serialize;

use crate::report::Axis;
use crate::units::{Unit, display_scale, format, plain};

/// Values beyond this size, or on a log axis below its inverse, are not drawn to scale.
const HUGE: f64 = 1e100;
/// The most that a log axis spans when it is fitted to the data.
const FITTED_RANGE: f64 = 1e8;

/// Finite bounds with `min < max`, both positive if the axis is logarithmic.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Scale {
    pub min: f64,
    pub max: f64,
    pub log: bool,
}

/// A mark on an axis. A minor one has no label.
#[derive(Clone, Debug)]
pub(super) struct Tick {
    pub value: f64,
    pub label: String,
}

fn power_of_ten(exponent: f64) -> f64 {
    libm::pow(10.0, exponent)
}

/// The step of 1, 2 or 5 times a power of ten that cuts `span` into at most about `count` parts.
fn round_step(span: f64, count: f64) -> f64 {
    let rough = span / count.max(2.0);
    let power = power_of_ten(libm::log10(rough).floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|step| step * power >= 0.85 * rough).unwrap_or(10.0)
}

impl Scale {
    /// Fits the bounds that the axis leaves open to `values`. With `ticks`, the number of ticks
    /// wanted, those bounds move out to round numbers.
    pub(super) fn fit(axis: &Axis, values: &[f64], ticks: Option<f64>) -> Self {
        let log = axis.log && axis.categories.is_empty();
        let usable = |value: &f64| value.abs() < HUGE && (!log || *value > 1.0 / HUGE);
        let (given_min, given_max) = (axis.min.filter(usable), axis.max.filter(usable));
        let all = || values.iter().copied().filter(usable).chain(given_min).chain(given_max);
        let mut max = given_max.or(all().reduce(f64::max)).unwrap_or(1.0);
        let mut min = given_min.or(all().reduce(f64::min)).unwrap_or(if log { 0.1 } else { 0.0 });
        if max - min <= 1e-9 * max.abs() + 1.0 / HUGE {
            (min, max) = match (log, min.abs() > 1.0 / HUGE) {
                (true, _) => (min / 2.0, min * 2.0),
                (false, true) => (min - 0.1 * min.abs(), min + 0.1 * min.abs()),
                (false, false) => (0.0, 1.0),
            };
        }
        if log && given_min.is_none() {
            min = min.max(max / FITTED_RANGE);
        }
        if let Some(count) = ticks {
            let (low, high) = if log {
                let (low, high) = (libm::log10(min) + 1e-9, libm::log10(max) - 1e-9);
                (power_of_ten(low.floor()), power_of_ten(high.ceil()))
            } else {
                let step = round_step(max - min, count);
                ((min / step + 1e-6).floor() * step, (max / step - 1e-6).ceil() * step)
            };
            min = if given_min.is_some() { min } else { low };
            max = if given_max.is_some() { max } else { high };
        }
        Self { min, max, log }
    }

    /// How far along the axis a value lies, from 0 to 1 within the bounds. It is always finite.
    pub(super) fn share(self, value: f64) -> f64 {
        let share = if self.log {
            libm::log10(value.max(0.0) / self.min) / libm::log10(self.max / self.min)
        } else {
            (value - self.min) / (self.max - self.min)
        };
        if share.is_nan() { -1e4 } else { share.clamp(-1e4, 1e4) }
    }

    /// About `count` labelled ticks, and the axis's title with the unit that they are in.
    pub(super) fn ticks(self, axis: &Axis, count: f64) -> (Vec<Tick>, String) {
        let titled = |symbol: &str| match symbol {
            "" => axis.label.clone(),
            "/s" => format!("{} (per second)", axis.label),
            _ => format!("{} ({symbol})", axis.label),
        };
        if !axis.categories.is_empty() {
            let tick =
                |(at, name): (usize, &String)| Tick { value: at as f64, label: name.clone() };
            return (axis.categories.iter().enumerate().map(tick).collect(), titled(""));
        }
        let (size, symbol) = display_scale(self.max.abs().max(self.min.abs()), axis.unit);
        if self.log && self.max / self.min >= 8.0 {
            // Over decades no one prefix serves, so each label carries its own.
            let own = matches!(axis.unit, Unit::Rate | Unit::Time | Unit::Size | Unit::Probability);
            let ticks = self.log_ticks(count, if own { axis.unit } else { Unit::Count });
            return (ticks, titled(if own { "" } else { symbol }));
        }
        let mut step = round_step(self.max - self.min, count);
        if matches!(axis.unit, Unit::Count | Unit::Packets) && self.max - self.min >= 2.0 {
            step = step.max(1.0);
        }
        let first = (self.min / step - 1e-6).ceil();
        let values = (0..64).map(|index| (first + f64::from(index)) * step);
        let label = |value: f64| match axis.unit {
            Unit::Count | Unit::Packets if step >= 1.0 => format(value.round(), Unit::Count),
            _ => plain(value / size, 10),
        };
        let ticks = values
            .take_while(|value| *value <= self.max + 1e-6 * step)
            .map(|value| Tick { value, label: label(value) });
        (ticks.collect(), titled(symbol))
    }

    fn log_ticks(self, count: f64, unit: Unit) -> Vec<Tick> {
        let (low, high) = (libm::log10(self.min), libm::log10(self.max));
        let stride = ((high - low) / count.max(2.0)).ceil().max(1.0) as i32;
        let fine = (high - low) * 3.0 <= count.max(4.0) + 0.5;
        let mut ticks = Vec::new();
        for decade in low.floor() as i32..=high.ceil() as i32 {
            for digit in 1..if high - low <= 6.0 { 10 } else { 2 } {
                let value = f64::from(digit) * power_of_ten(decade.into());
                let named =
                    (digit == 1 && decade % stride == 0) || (fine && matches!(digit, 2 | 5));
                if (-1e-6..=1.0 + 1e-6).contains(&self.share(value)) {
                    let label = if named { format(value, unit) } else { String::new() };
                    ticks.push(Tick { value, label });
                }
            }
        }
        ticks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: &[f64]) -> (Vec<String>, String) {
        let (ticks, title) = Scale::fit(axis, values, Some(5.0)).ticks(axis, 5.0);
        (ticks.into_iter().map(|tick| tick.label).filter(|text| !text.is_empty()).collect(), title)
    }

    #[test]
    fn linear_ticks_are_round_and_share_a_unit() {
        let (ticks, title) = labels(&Axis::from_zero("Speed", Unit::Rate), &[9.1e7]);
        assert_eq!(ticks, ["0", "20", "40", "60", "80", "100"]);
        assert_eq!(title, "Speed (Mbit/s)");
    }

    #[test]
    fn log_ticks_carry_their_own_units() {
        let axis = Axis { log: true, ..Axis::new("Time", Unit::Time) };
        assert_eq!(labels(&axis, &[0.02, 0.0, 7.0]).0, ["10 ms", "100 ms", "1 s", "10 s"]);
    }

    #[test]
    fn counts_have_whole_ticks() {
        assert_eq!(labels(&Axis::from_zero("Users", Unit::Count), &[2.0]).0, ["0", "1", "2"]);
    }

    #[test]
    fn a_log_axis_does_not_chase_a_vanishing_tail() {
        let axis = Axis { log: true, ..Axis::new("Loss", Unit::Probability) };
        assert_eq!(Scale::fit(&axis, &[1e-320, 1e-60, 1.0], None).min, 1e-8);
    }
}
