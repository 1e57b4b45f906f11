//! Typed quantities: reading them as people write them, and printing them.

mod list;
mod number;
mod parse;
mod print;
mod quantity;

pub use list::split_list;
pub use parse::{QuantityError, parse};
pub use print::format;
pub(crate) use print::{Reading, round_to_digits};
pub(crate) use print::{display_scale, format_parts, plain};
pub(crate) use quantity::{
    BitRate, Bytes, Frequency, HEADERS, Packets, Quantity, Seconds, measures,
};

use serde::{Deserialize, Serialize};

/// The size of a packet where a scenario gives none, in bytes.
pub const DEFAULT_PACKET_SIZE: f64 = 1500.0;
/// The days of an average month.
const MONTH: f64 = 365.25 / 12.0;

/// The mean rate that a volume in bytes a month comes to.
pub(crate) fn mean_rate(volume: f64) -> BitRate {
    Bytes(volume) / Seconds(MONTH * 86_400.0)
}

/// What a number measures, named by the base unit in which it is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Unit {
    /// A data rate, in bit/s.
    #[serde(rename = "bit/s")]
    Rate,
    /// A time, in seconds.
    #[serde(rename = "s")]
    Time,
    /// An amount of data, in bytes.
    #[serde(rename = "B")]
    Size,
    /// Events a second.
    #[serde(rename = "1/s")]
    Frequency,
    /// A number of packets.
    #[serde(rename = "packets")]
    Packets,
    /// A number of users, transfers, slots or the like.
    #[serde(rename = "count")]
    Count,
    /// A probability or a share, from 0 to 1. It prints as a percentage.
    #[serde(rename = "probability")]
    Probability,
    /// Any other pure number.
    #[serde(rename = "ratio")]
    Ratio,
    /// Data used over a long time, in bytes a month.
    #[serde(rename = "B/month")]
    Volume,
}

impl Unit {
    /// The name that reports give this unit.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rate => "bit/s",
            Self::Time => "s",
            Self::Size => "B",
            Self::Frequency => "1/s",
            Self::Packets => "packets",
            Self::Count => "count",
            Self::Probability => "probability",
            Self::Ratio => "ratio",
            Self::Volume => "B/month",
        }
    }

    /// How an error message asks for a value of this kind.
    pub(crate) fn wanted(self) -> &'static str {
        match self {
            Self::Rate => "a rate such as 10 Mbit/s",
            Self::Time => "a time such as 200 ms",
            Self::Size => "a size such as 0.5 MB",
            Self::Frequency => "a frequency such as 2 /s",
            Self::Packets => "a number of packets such as 50",
            Self::Count => "a number such as 20",
            Self::Probability => "a share such as 0.8 or 80%",
            Self::Ratio => "a number such as 0.8",
            Self::Volume => "a volume such as 450 GB/month",
        }
    }
}
