//! Prints quantities: to three digits for reading, and in full for a scenario.

use serde::Serialize;
use serde_json::Value;

use super::number::from_json;
use super::parse::parse_with_scale;
use super::{QuantityError, Unit};

/// Digits that survive a change of unit without showing binary rounding.
const FULL_DIGITS: usize = 13;
/// The least number that is written out. A loss of one packet in a billion still matters.
const LEAST_PRINTED: f64 = 1e-7;

/// `value` rounded to `digits` significant digits.
pub(crate) fn round_to_digits(value: f64, digits: usize) -> f64 {
    from_json(&format!("{value:.*e}", digits - 1)).unwrap_or(value)
}

/// The unit in which a value of this size reads best: its size in base units, and its symbol.
pub(crate) fn display_scale(value: f64, unit: Unit) -> (f64, &'static str) {
    let steps: &[(f64, &str)] = match unit {
        Unit::Rate => {
            &[(1.0, "bit/s"), (1e3, "kbit/s"), (1e6, "Mbit/s"), (1e9, "Gbit/s"), (1e12, "Tbit/s")]
        }
        Unit::Time if value == 0.0 => &[(1.0, "s")],
        Unit::Time => &[(1e-9, "ns"), (1e-6, "µs"), (1e-3, "ms"), (1.0, "s")],
        Unit::Size => &[(1.0, "B"), (1e3, "kB"), (1e6, "MB"), (1e9, "GB"), (1e12, "TB")],
        Unit::Volume => &[(1e6, "MB/month"), (1e9, "GB/month"), (1e12, "TB/month")],
        Unit::Frequency => &[(1.0, "/s")],
        Unit::Packets => &[(1.0, "packets")],
        Unit::Probability => &[(0.01, "%")],
        Unit::Count | Unit::Ratio => &[(1.0, "")],
    };
    *steps.iter().rfind(|step| value.abs() >= step.0).unwrap_or(&steps[0])
}

/// A number to at most `digits` significant digits, with no trailing zeros.
pub(crate) fn plain(value: f64, digits: usize) -> String {
    let rounded = round_to_digits(value, digits) + 0.0;
    if rounded == 0.0 || (LEAST_PRINTED..1e15).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// Groups the digits of a number of five digits or more, with a space that no locale misreads.
fn grouped(number: String) -> String {
    let digits = number.trim_start_matches('-');
    if digits.len() < 5 || !digits.bytes().all(|b| b.is_ascii_digit()) {
        return number;
    }
    let mut text = number.clone();
    for at in (number.len() - digits.len() + 1..=number.len() - 3).rev().step_by(3) {
        text.insert(at, '\u{a0}');
    }
    text
}

/// What follows a number to give its unit.
fn suffix(number: &str, symbol: &str) -> String {
    match (number, symbol) {
        (_, "" | "%") => symbol.into(),
        ("1", "packets") => " packet".into(),
        _ => format!(" {symbol}"),
    }
}

/// Prints a value to three significant digits, in the unit that suits its size.
///
/// Whole counts print in full, a share just short of 1 never prints as 100%, and a value too small
/// to mean anything prints as ≈0. Long times are in minutes, hours or days.
///
/// ```
/// use flowlab::units::{Unit, format};
///
/// assert_eq!(format(91_234_567.0, Unit::Rate), "91.2 Mbit/s");
/// assert_eq!(format(0.0512, Unit::Probability), "5.12%");
/// ```
pub fn format(value: f64, unit: Unit) -> String {
    let (number, suffix) = format_parts(value, unit);
    number + &suffix
}

/// The number and the unit of [`format`], apart.
pub(crate) fn format_parts(value: f64, unit: Unit) -> (String, String) {
    if !value.is_finite() {
        return ("–".into(), String::new());
    }
    let rounded = round_to_digits(value, 3);
    let counted = matches!(unit, Unit::Count | Unit::Packets) && value.fract() == 0.0;
    let (size, symbol) = match (unit, value) {
        (Unit::Time, 172_800.0..) => (86_400.0, "days"),
        (Unit::Time, 7200.0..) => (3600.0, "h"),
        (Unit::Time, 1000.0..) => (60.0, "min"),
        _ => display_scale(rounded, unit),
    };
    let number = match () {
        _ if unit == Unit::Probability && rounded == 1.0 && value < 1.0 - 1e-9 => ">99.9".into(),
        _ if value != 0.0 && (rounded / size).abs() < LEAST_PRINTED => "≈0".into(),
        _ => grouped(plain(value / size, if counted { 15 } else { 3 })),
    };
    let suffix = suffix(&number, symbol);
    (number, suffix)
}

/// How a value was read, and how a field shows and stores it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Reading {
    /// In the base unit.
    pub value: f64,
    /// What to write in the scenario.
    #[cfg_attr(test, ts(type = "string | number"))]
    pub stored: Value,
    /// The number that the field shows, unrounded.
    pub number: String,
    /// The unit that the field shows, which a bare number then takes.
    pub unit: &'static str,
    /// The number and its unit together.
    pub text: String,
}

impl Reading {
    /// A value in the base unit, in full.
    pub(crate) fn of(value: f64, unit: Unit) -> Self {
        Self::in_scale(value, unit, display_scale(value, unit))
    }

    /// Typed text. A quantity given in packets stays in packets, so it follows the packet size.
    #[cfg_attr(not(any(test, feature = "wasm")), allow(dead_code))]
    pub(crate) fn parse(
        text: &str,
        unit: Unit,
        bare: Option<&str>,
        packet_size: f64,
    ) -> Result<Self, QuantityError> {
        let (value, scale) = parse_with_scale(text, unit, bare, packet_size)?;
        Ok(match (scale.in_packets, unit) {
            (true, Unit::Rate) => Self::in_scale(value, unit, (8.0 * packet_size, "packets/s")),
            (true, _) => Self::in_scale(value, unit, (packet_size, "packets")),
            (false, _) => Self::of(value, unit),
        })
    }

    fn in_scale(value: f64, unit: Unit, (size, symbol): (f64, &'static str)) -> Self {
        let number = plain(value / size, FULL_DIGITS);
        let text = number.clone() + &suffix(&number, symbol);
        let stored = match unit {
            Unit::Rate | Unit::Time | Unit::Size | Unit::Volume => Value::from(text.as_str()),
            _ if value.fract() == 0.0 && value.abs() < 9e15 => Value::from(value as i64),
            _ => Value::from(value),
        };
        Self { value, stored, number, unit: symbol, text }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::parse;
    use proptest::prelude::*;

    #[test]
    fn three_digits_in_a_fitting_unit() {
        assert_eq!(format(999_700.0, Unit::Rate), "1 Mbit/s");
        assert_eq!(format(0.12111, Unit::Time), "121 ms");
        assert_eq!(format(0.0, Unit::Time), "0 s");
        assert_eq!(format(1_234_567.0, Unit::Count), "1\u{a0}234\u{a0}567");
        assert_eq!(format(-12_345.6, Unit::Count), "-12\u{a0}300");
        assert_eq!(format(7.02e-223, Unit::Probability), "≈0%");
        assert_eq!(format(2.6244e-8, Unit::Probability), "0.00000262%");
        assert_eq!(format(0.99996, Unit::Probability), ">99.9%");
    }

    #[test]
    fn a_reading_keeps_packets_and_digits() {
        let read = |text, unit| Reading::parse(text, unit, None, 1500.0).unwrap();
        assert_eq!(read("2488.32M", Unit::Rate).stored, "2.48832 Gbit/s");
        assert_eq!(read("1000 pkts", Unit::Size).stored, "1000 packets");
        assert_eq!(read("95 %", Unit::Probability).stored, 0.95);
    }

    proptest! {
        #[test]
        fn what_is_printed_reads_back(power in -9.0..14.0f64, kind in 0..8usize) {
            use Unit::*;
            let unit = [Rate, Time, Size, Frequency, Packets, Count, Probability, Ratio][kind];
            let value = 10f64.powf(power);
            let back = parse(&Reading::of(value, unit).text, unit, None, 1500.0).unwrap();
            prop_assert!((back / value - 1.0).abs() < 1e-11);
        }
    }
}
