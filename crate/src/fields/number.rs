//! Numeric fields: their ranges, and the reading of a value.

use serde::Serialize;
use serde_json::Value;

use super::Json;
use crate::units::{self, BitRate, Bytes, HEADERS, QuantityError, Reading, Seconds, Unit};

/// The range of a numeric field, in base units.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Number {
    pub unit: Unit,
    pub whole: bool,
    pub min: f64,
    pub max: f64,
    /// The usual range, which the slider spans.
    pub slider: [f64; 2],
    /// Whether the slider is logarithmic.
    pub log: bool,
    /// What an absent field stands for.
    pub default: Option<f64>,
    /// The value for a new row, or for an optional field when it is first set.
    pub initial: f64,
    /// Whether the overall load is in proportion to this field.
    pub demand: bool,
    /// What else it may be given as.
    pub holds: Option<Holds>,
}

/// What a number stands for, where that lets it be given in other units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Holds {
    /// It also takes a size, which counts payload.
    Window,
    /// It also takes a size, or a time at the link's capacity.
    Buffer,
    /// A rate in the busy hour, which also takes a volume a month.
    Volume,
    /// A share a year, which may be written with those words.
    Yearly,
}

/// Why a value is refused, in words that follow its field's label.
#[derive(Debug)]
pub(crate) enum Invalid {
    /// The rest of a sentence whose subject is the label, such as “must be text”.
    Predicate(String),
    /// A clause of its own.
    Clause(String),
}

impl Invalid {
    /// The message for the field with this label.
    pub(crate) fn of(&self, label: &str) -> String {
        match self {
            Self::Predicate(text) => format!("{label} {text}"),
            Self::Clause(text) => format!("{label}: {text}"),
        }
    }
}

impl<T: Into<String>> From<T> for Invalid {
    fn from(text: T) -> Self {
        Self::Predicate(text.into())
    }
}

/// What turns those units into the field's own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    pub packet: Bytes,
    /// The capacity of the link that the field belongs to, if it belongs to one.
    pub capacity: Option<BitRate>,
    /// The busy hour's traffic over the mean, if the scenario has such a field.
    pub busy_hour: Option<f64>,
}

impl From<f64> for Scales {
    /// Packets of this many bytes, and no link.
    fn from(packet_size: f64) -> Self {
        Self { packet: Bytes(packet_size), capacity: None, busy_hour: None }
    }
}

/// Reads a number, or text with a unit.
pub(crate) fn quantity(value: &Json, unit: Unit, packet: Bytes) -> Result<f64, Invalid> {
    match value.text() {
        Some(text) => units::parse(text, unit, None, packet.0)
            .map_err(|error| Invalid::Clause(error.to_string())),
        None => value.number().ok_or_else(|| format!("must be {}", unit.wanted()).into()),
    }
}

impl Holds {
    pub(super) fn counts_packets(self) -> bool {
        matches!(self, Self::Window | Self::Buffer)
    }
    /// How an error message offers the other units.
    fn others(self, scales: Scales) -> &'static str {
        match self {
            Self::Volume if scales.busy_hour.is_some() => ", or a volume such as 450 GB/month",
            Self::Volume | Self::Yearly => "",
            Self::Buffer if scales.capacity.is_some() => {
                ", a size such as 64 KiB, or a time such as 50 ms"
            }
            Self::Buffer | Self::Window => ", or a size such as 64 KiB",
        }
    }

    /// The value of a text in one of the other units, or None if it is in none.
    fn converted(self, text: &str, scales: Scales) -> Option<Result<f64, String>> {
        let read = |unit| units::parse(text, unit, None, scales.packet.0);
        if self == Self::Yearly {
            let endings =
                ["a year", "per year", "/year", "/yr", "per annum", "p.a.", "yearly", "annually"];
            let share = endings.iter().find_map(|end| text.trim_end().strip_suffix(end))?;
            return units::parse(share, Unit::Probability, None, scales.packet.0).ok().map(Ok);
        }
        if self == Self::Volume {
            return Some(Ok(units::mean_rate(read(Unit::Volume).ok()?).0 * scales.busy_hour?));
        }
        let each = scales.packet - if self == Self::Window { HEADERS } else { Bytes(0.0) };
        Some(match (read(Unit::Size), read(Unit::Time), scales.capacity) {
            (Ok(_), ..) if each.0 <= 0.0 => Err(format!(
                "a packet of {} is all headers; give a number of packets",
                scales.packet
            )),
            (Ok(size), ..) => Ok(Bytes(size) / each),
            (Err(error @ QuantityError::Ambiguous { .. }), ..) => Err(error.to_string()),
            (_, Ok(time), Some(capacity)) if self == Self::Buffer => {
                Ok(capacity * Seconds(time) / each)
            }
            _ => return None,
        })
    }
}

impl Number {
    /// A number with the limits usual for its unit. Its slider is logarithmic if it spans decades.
    pub(crate) const fn new(unit: Unit, slider: [f64; 2], initial: f64) -> Self {
        let (min, max, whole) = match unit {
            Unit::Rate => (1e-3, 1e15, false),
            Unit::Time => (1e-9, 1e7, false),
            Unit::Size | Unit::Volume => (1.0, 1e15, false),
            Unit::Frequency => (1e-9, 1e9, false),
            Unit::Packets | Unit::Count => (1.0, 1e9, true),
            Unit::Probability => (0.0, 1.0, false),
            Unit::Ratio => (0.0, 1e9, false),
        };
        let log = slider[0] > 0.0 && slider[1] >= 50.0 * slider[0];
        Self {
            unit,
            whole,
            min,
            max,
            slider,
            log,
            default: None,
            initial,
            demand: false,
            holds: None,
        }
    }

    pub(crate) const fn at_least(self, min: f64) -> Self {
        Self { min, ..self }
    }

    pub(crate) const fn at_most(self, max: f64) -> Self {
        Self { max, ..self }
    }

    pub(crate) const fn linear(self) -> Self {
        Self { log: false, ..self }
    }

    pub(crate) const fn fractional(self) -> Self {
        Self { whole: false, ..self }
    }

    /// Makes the initial value stand for an absent field too.
    pub(crate) const fn by_default(self) -> Self {
        Self { default: Some(self.initial), ..self }
    }

    pub(crate) const fn demand(self) -> Self {
        Self { demand: true, ..self }
    }

    pub(crate) const fn holding(self, holds: Holds) -> Self {
        Self { holds: Some(holds), ..self }
    }

    /// Reads a value, and checks it against this range.
    pub(crate) fn read(&self, value: &Value, scales: impl Into<Scales>) -> Result<f64, Invalid> {
        self.read_rounded(&value.into(), scales.into()).map(|(value, _)| value)
    }

    /// The same, and the value before it was cut to whole packets.
    pub(super) fn read_rounded(&self, json: &Json, scales: Scales) -> Result<(f64, f64), Invalid> {
        let (value, exact) =
            match (quantity(json, self.unit, scales.packet), self.holds, json.text()) {
                // A link with no waiting room still holds the packet that it is sending.
                (Ok(0.0), Some(Holds::Buffer), _) => (1.0, 1.0),
                (Ok(0.0..1.0), Some(Holds::Buffer), _) if !self.whole => (1.0, 1.0),
                (Ok(value), ..) => (value, value),
                (Err(Invalid::Clause(message)), Some(holds), Some(text)) => {
                    let others = holds.others(scales);
                    let unreadable = matches!(
                        units::parse(text, self.unit, None, scales.packet.0),
                        Err(QuantityError::Unreadable { .. })
                    );
                    let Some(exact) = holds.converted(text, scales).filter(|_| unreadable) else {
                        return Err(Invalid::Clause(
                            message + if unreadable { others } else { "" },
                        ));
                    };
                    // Only whole packets fit. The margin keeps a product such as 0.3 × 1000 whole.
                    let exact = exact.map_err(Invalid::Clause)?;
                    (if self.whole { (exact * (1.0 + 1e-12)).floor() } else { exact }, exact)
                }
                (Err(message), ..) => return Err(message),
            };
        let text = |value| Reading::of(value, self.unit).text;
        if value <= 0.0 && self.min > 0.0 && !self.whole {
            Err(format!("must be above zero, not {}", text(value)).into())
        } else if value < self.min {
            Err(format!("must be at least {}, not {}", text(self.min), text(value)).into())
        } else if value > self.max {
            Err(Invalid::Clause(format!("{} is past the limit of {}", text(value), text(self.max))))
        } else if self.whole && value.fract() != 0.0 {
            Err(format!("must be a whole number, not {}", text(value)).into())
        } else {
            Ok((value, exact))
        }
    }
}
