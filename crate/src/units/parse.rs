//! Reads a quantity such as `10 Mbps` into its base unit.

use super::number::{self, NumberError};
use super::{MONTH, Unit};

/// The longest text that is read as a quantity, in bytes.
const MAX_LENGTH: usize = 100;

/// Why a text is not a quantity of the wanted kind.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QuantityError {
    /// There is no number, its digit groups are uneven, or its unit is of another kind.
    #[error("“{text}” is not {}", .wanted.wanted())]
    Unreadable {
        /// The text, shortened if it is long.
        text: String,
        /// The kind of quantity that was wanted.
        wanted: Unit,
    },
    /// The text has two fair readings.
    #[error("“{text}” could mean {first} or {second}; write one of those")]
    Ambiguous {
        /// The text.
        text: String,
        /// One reading.
        first: String,
        /// The other.
        second: String,
    },
}

/// A unit as `factor × 10^power` base units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    pub power: i32,
    pub factor: f64,
    pub in_packets: bool,
}

impl Scale {
    const ONE: Self = Self::of(0, 1.0);

    const fn of(power: i32, factor: f64) -> Self {
        Self { power, factor, in_packets: false }
    }

    fn times(self, factor: f64) -> Self {
        Self { factor: self.factor * factor, ..self }
    }
}

enum UnitError {
    Unknown,
    /// Two units that the text could mean.
    Ambiguous(String, String),
}

/// Reads `text` as a quantity of kind `unit`, and gives it in that kind's base unit.
///
/// A bare number takes the unit `bare`, or else the base unit. `packet_size`, in bytes, converts
/// `packets` and `packets/s`.
///
/// # Errors
///
/// If the text is no such quantity, or has two readings, as `1,500` does.
///
/// ```
/// use flowlab::units::{Unit, parse};
///
/// assert_eq!(parse("1.25 MB/s", Unit::Rate, None, 1500.0), Ok(1e7));
/// assert_eq!(parse("1,5", Unit::Time, Some("ms"), 1500.0), Ok(0.0015));
/// ```
pub fn parse(
    text: &str,
    unit: Unit,
    bare: Option<&str>,
    packet_size: f64,
) -> Result<f64, QuantityError> {
    parse_with_scale(text, unit, bare, packet_size).map(|(value, _)| value)
}

pub(super) fn parse_with_scale(
    text: &str,
    unit: Unit,
    bare: Option<&str>,
    packet_size: f64,
) -> Result<(f64, Scale), QuantityError> {
    let text =
        text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    let unreadable =
        || QuantityError::Unreadable { text: text.chars().take(40).collect(), wanted: unit };
    let ambiguous = |first, second| QuantityError::Ambiguous { text: text.into(), first, second };
    if text.len() > MAX_LENGTH {
        return Err(unreadable());
    }
    if let Some(value) = fraction(text, unit) {
        return Ok((value, Scale::ONE));
    }
    let counts = matches!(unit, Unit::Count | Unit::Packets);
    let (number, written) = number::split(text, counts).map_err(|error| match error {
        NumberError::Ambiguous(thousands, decimals) => ambiguous(thousands, decimals),
        NumberError::Missing | NumberError::Malformed => unreadable(),
    })?;
    let written = if written.is_empty() { bare.unwrap_or("") } else { written };
    let symbol: String = written.chars().filter(|c| !c.is_whitespace()).collect();
    let scale = scale_of(&symbol, unit, packet_size).map_err(|error| match error {
        UnitError::Unknown => unreadable(),
        UnitError::Ambiguous(first, second) => {
            let number = number.scaled(0);
            ambiguous(format!("{number} {first}"), format!("{number} {second}"))
        }
    })?;
    let value = number.scaled(scale.power) * scale.factor;
    // Adding zero turns −0 into 0.
    if value.is_finite() { Ok((value + 0.0, scale)) } else { Err(unreadable()) }
}

/// A ratio written as `8:1`, or a share written as `1 in 1000` or `1/1000`.
fn fraction(text: &str, unit: Unit) -> Option<f64> {
    let marks: &[&str] = match unit {
        Unit::Ratio => &[":", " to "],
        Unit::Probability => &[" in ", "/"],
        _ => return None,
    };
    let (top, bottom) = marks.iter().find_map(|mark| text.split_once(mark))?;
    let [top, bottom] = [top, bottom].map(|part| parse(part, Unit::Count, None, 1.0).ok());
    Some(top? / bottom?).filter(|value| value.is_finite())
}

fn scale_of(symbol: &str, unit: Unit, packet_size: f64) -> Result<Scale, UnitError> {
    if symbol.is_empty() {
        return Ok(Scale::ONE);
    }
    let lower = symbol.to_ascii_lowercase();
    let known = match unit {
        Unit::Rate | Unit::Size => return data_scale(symbol, unit, packet_size),
        Unit::Volume => return volume_scale(symbol, packet_size),
        Unit::Time if lower == "m" => return Err(UnitError::Ambiguous("ms".into(), "min".into())),
        Unit::Time => time_scale(&lower),
        Unit::Frequency => frequency_scale(&lower),
        Unit::Probability | Unit::Ratio => {
            matches!(lower.as_str(), "%" | "percent").then_some(Scale::of(-2, 1.0))
        }
        Unit::Packets | Unit::Count => {
            let counted: &[&str] = match unit {
                Unit::Packets => &PACKETS,
                _ => &["users", "user", "subscribers", "connections", "flows", "slots", "files"],
            };
            let prefix = counted.iter().find_map(|word| lower.strip_suffix(word)).unwrap_or(&lower);
            prefix_scale(prefix)
        }
    };
    known.ok_or(UnitError::Unknown)
}

const PACKETS: [&str; 6] = ["packets", "packet", "pkts", "pkt", "segments", "p"];

/// A lower-case prefix. Nobody sizes a network in millibits, so `m` is mega.
fn prefix_scale(prefix: &str) -> Option<Scale> {
    const PREFIXES: [[&str; 4]; 5] = [
        ["k", "kilo", "ki", "kibi"],
        ["m", "mega", "mi", "mebi"],
        ["g", "giga", "gi", "gibi"],
        ["t", "tera", "ti", "tebi"],
        ["p", "peta", "pi", "pebi"],
    ];
    if prefix.is_empty() {
        return Some(Scale::ONE);
    }
    PREFIXES.iter().zip(1..).find_map(|(names, step)| {
        let decimal = names.iter().position(|&name| name == prefix)? < 2;
        Some(if decimal { Scale::of(3 * step, 1.0) } else { Scale::of(0, 1024f64.powi(step)) })
    })
}

fn time_scale(lower: &str) -> Option<Scale> {
    let singular = if lower.len() > 2 { lower.trim_end_matches('s') } else { lower };
    Some(match (lower, singular) {
        ("ns", _) | (_, "nsec" | "nanosecond") => Scale::of(-9, 1.0),
        ("us" | "µs" | "μs", _) | (_, "usec" | "µsec" | "μsec" | "microsecond") => {
            Scale::of(-6, 1.0)
        }
        ("ms", _) | (_, "msec" | "millisecond") => Scale::of(-3, 1.0),
        (_, "s" | "sec" | "second") => Scale::ONE,
        (_, "min" | "minute") => Scale::of(0, 60.0),
        (_, "h" | "hr" | "hour") => Scale::of(0, 3600.0),
        (_, "d" | "day") => Scale::of(0, 86_400.0),
        _ => return None,
    })
}

fn frequency_scale(lower: &str) -> Option<Scale> {
    let Some((events, period)) = lower.split_once('/').or_else(|| lower.split_once("per")) else {
        return prefix_scale(
            ["hz", "pps"].iter().find_map(|end| lower.strip_suffix(end)).unwrap_or(lower),
        );
    };
    let nouns =
        ["sessions", "session", "events", "arrivals", "flows", "files", "requests", "packets"];
    let count = prefix_scale(nouns.iter().find_map(|n| events.strip_suffix(n)).unwrap_or(events))?;
    let period = time_scale(period)?;
    Some(Scale::of(count.power - period.power, count.factor / period.factor))
}

/// A size over a day or longer, in bytes a month. Volumes are billed in bytes, so `gb` is no doubt.
fn volume_scale(symbol: &str, packet_size: f64) -> Result<Scale, UnitError> {
    let lower = symbol.to_ascii_lowercase();
    let (size, period) =
        lower.split_once('/').or(lower.split_once("per")).ok_or(UnitError::Unknown)?;
    let in_month = match period {
        "month" | "mo" | "mth" => 1.0,
        "day" | "d" => MONTH,
        "week" | "wk" => MONTH / 7.0,
        "year" | "yr" => 1.0 / 12.0,
        _ => return Err(UnitError::Unknown),
    };
    let size =
        if symbol == lower { size.to_ascii_uppercase() } else { symbol[..size.len()].into() };
    let scale = data_scale(&size, Unit::Size, packet_size)?;
    Ok(Scale { in_packets: false, ..scale.times(in_month) })
}

/// A rate, in bit/s, or a size, in bytes.
fn data_scale(symbol: &str, unit: Unit, packet_size: f64) -> Result<Scale, UnitError> {
    let lower = symbol.to_ascii_lowercase();
    let per_second = ["/s", "/sec", "/second", "persecond", "ps"];
    let amount = per_second.iter().find_map(|end| lower.strip_suffix(end));
    let is_rate = amount.is_some();
    if is_rate && unit == Unit::Size {
        return Err(UnitError::Unknown);
    }
    let amount = amount.unwrap_or(&lower);
    let bits_in_base = if unit == Unit::Rate { 1.0 } else { 8.0 };
    let with = |words: &[&str]| words.iter().find_map(|w| prefix_scale(amount.strip_suffix(w)?));
    // A rate may drop its “/s” only when it counts bits, as in `10mbit`.
    let whole_bytes = |scale: Scale, bytes: f64| match unit == Unit::Rate && !is_rate {
        true => Err(UnitError::Unknown),
        false => Ok(scale.times(8.0 * bytes / bits_in_base)),
    };

    if let Some(scale) = with(&["bits", "bit"]) {
        return Ok(scale.times(1.0 / bits_in_base));
    }
    if let Some(scale) = with(&["bytes", "byte", "octets"]) {
        return whole_bytes(scale, 1.0);
    }
    if let Some(scale) = with(&PACKETS) {
        return whole_bytes(Scale { in_packets: true, ..scale }, packet_size);
    }
    let Some(scale) = with(&["b"]) else { return prefix_scale(amount).ok_or(UnitError::Unknown) };
    // Only the case of the b tells bits from bytes, so text typed all in one case can be unclear.
    let (prefix, capital) =
        (&symbol[..amount.len() - 1], symbol[amount.len() - 1..].starts_with('B'));
    let shouted_rate = capital && symbol.ends_with("PS");
    let whispered_size = unit == Unit::Size && symbol == lower;
    if shouted_rate || whispered_size {
        let prefix = prefix.to_ascii_uppercase().replace('K', "k").replace('I', "i");
        let per = if is_rate { "/s" } else { "" };
        return Err(UnitError::Ambiguous(format!("{prefix}bit{per}"), format!("{prefix}B{per}")));
    }
    if capital { whole_bytes(scale, 1.0) } else { Ok(scale.times(1.0 / bits_in_base)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, unit: Unit) -> Result<f64, QuantityError> {
        parse(text, unit, None, 1500.0)
    }

    #[test]
    fn rates_read_as_an_engineer_means_them() {
        let forms = [
            "10M",
            "10 Mbps",
            "10mbit",
            "10 Mb/s",
            "1.25 MB/s",
            "1e7 bit/s",
            "10 000 kbit/s",
            "0,01 Gbit/s",
            "10\u{a0}Mbit/s",
            "10\u{202f}000\u{a0}kbps",
            "10,000,000",
            "10 mbps",
            "10.000.000 bps",
            "10'000 k",
            "1.25 MBps",
            "10 MBit/s",
            " +1E+1 megabits per second ",
        ];
        for text in forms {
            assert_eq!(read(text, Unit::Rate), Ok(1e7), "{text}");
        }
        assert_eq!(read("1,5 Gbit/s", Unit::Rate), Ok(1.5e9));
        assert_eq!(read("17.3 Mbit/s", Unit::Rate), Ok(17_300_000.0));
        assert_eq!(read("100 packets/s", Unit::Rate), Ok(1.2e6));
        assert_eq!(read("2 kpps", Unit::Rate), Ok(2.4e7));
    }

    #[test]
    fn other_kinds_read() {
        let cases = [
            ("200ms", Unit::Time, 0.2),
            ("50 µs", Unit::Time, 50e-6),
            ("50 μs", Unit::Time, 50e-6),
            ("2 minutes", Unit::Time, 120.0),
            ("4 KiB", Unit::Size, 4096.0),
            ("0.5 MB", Unit::Size, 5e5),
            ("8 Mbit", Unit::Size, 1e6),
            ("500 packets", Unit::Size, 750_000.0),
            ("80%", Unit::Probability, 0.8),
            ("80 %", Unit::Ratio, 0.8),
            ("120 sessions/min", Unit::Frequency, 2.0),
            ("2 /s", Unit::Frequency, 2.0),
            ("10k", Unit::Count, 1e4),
            ("1,200", Unit::Count, 1200.0),
            ("1,200 users", Unit::Count, 1200.0),
            ("1.5k", Unit::Count, 1500.0),
            ("80 packets/s", Unit::Frequency, 80.0),
            ("2 kpps", Unit::Frequency, 2000.0),
            ("20 packets", Unit::Packets, 20.0),
            ("1,234.5", Unit::Count, 1234.5),
            ("1.234,5", Unit::Count, 1234.5),
            ("0,500", Unit::Ratio, 0.5),
            (".5", Unit::Ratio, 0.5),
            ("450 GB/month", Unit::Volume, 4.5e11),
            ("450gb per month", Unit::Volume, 4.5e11),
            ("16 GB/day", Unit::Volume, 4.87e11),
        ];
        for (text, unit, value) in cases {
            assert_eq!(read(text, unit), Ok(value), "{text}");
        }
    }

    #[test]
    fn a_bare_number_takes_the_unit_shown() {
        assert_eq!(parse("25", Unit::Rate, Some("Mbit/s"), 1500.0), Ok(25e6));
        assert_eq!(parse("25 k", Unit::Rate, Some("Mbit/s"), 1500.0), Ok(25e3));
        assert_eq!(parse("95", Unit::Probability, Some("%"), 1500.0), Ok(0.95));
    }

    #[test]
    fn ambiguity_names_both_readings() {
        let cases = [
            ("1,500 Mbit/s", Unit::Rate, "1500 or 1.5"),
            ("10 MBPS", Unit::Rate, "10 Mbit/s or 10 MB/s"),
            ("2.000", Unit::Count, "2000 or 2"),
            ("4 mb", Unit::Size, "4 Mbit or 4 MB"),
            ("5m", Unit::Time, "5 ms or 5 min"),
        ];
        for (text, unit, readings) in cases {
            let message = read(text, unit).unwrap_err().to_string();
            assert!(message.contains(readings), "{message}");
        }
    }

    #[test]
    fn nonsense_is_refused() {
        for text in
            ["", "fast", "4 ms", "10 MB", "1 5", "1,2,3", "1..2", "1e999", "NaN", "inf", "5 é"]
        {
            assert!(
                matches!(read(text, Unit::Rate), Err(QuantityError::Unreadable { .. })),
                "{text}"
            );
        }
    }
}
