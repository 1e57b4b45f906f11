//! Fields and checks that several models have.

use crate::fields::{Fault, Field, Number, Record};
use crate::simulate::packet::Variant;
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, DEFAULT_PACKET_SIZE, Unit, format};

pub(crate) const PACKET_SIZE: Number =
    Number::new(Unit::Size, [64.0, 9000.0], DEFAULT_PACKET_SIZE).at_most(1e6).by_default();

pub(super) const FILE_SIZE: Field = Field::number(
    "file_size",
    "File size",
    "The mean size of one file.",
    Number::new(Unit::Size, [1e4, 1e10], 1e6),
);

pub(super) const SIZE_LAW: Field = Field::choice(
    "size_law",
    "Size law",
    "How file sizes vary about their mean. Only simulations use it.",
    &["exponential", "fixed", "pareto", "hyperexponential"],
)
.advanced();

pub(super) const VARIANT: Field = Field::choice(
    "variant",
    "TCP variant",
    "The sender that the packet simulation uses.",
    &["newreno", "reno", "cubic"],
)
.advanced();

pub(super) const ROUND_TRIPS: Number = Number::new(Unit::Time, [1e-3, 1.0], 0.05);

pub(super) const ROUND_TRIP: Field = Field::number(
    "rtt",
    "Round trip",
    "The round-trip time without queueing.",
    ROUND_TRIPS.at_most(1e4),
);

pub(super) const ACCESS_RATE: Field = Field::number(
    "access_rate",
    "Access rate",
    "The most that one connection can send or receive.",
    Number::new(Unit::Rate, [1e5, 1e10], 1e7),
);

pub(super) const MAX_WINDOW: Field = Field::number(
    "max_window",
    "Maximum window",
    "The most packets that one connection has in flight.",
    Number::new(Unit::Packets, [2.0, 10_000.0], 43.0),
);

pub(super) const FILES: Field = Field::number(
    "files",
    "Files",
    "The mean number of files in a session.",
    Number::new(Unit::Count, [1.0, 100.0], 1.0).fractional().by_default(),
);

pub(super) const THINK_TIME: Field = Field::number(
    "think_time",
    "Think time",
    "The mean pause after each file.",
    Number::new(Unit::Time, [0.0, 120.0], 0.0).at_least(0.0).by_default(),
);

pub(super) const SESSION_RATE: Field = Field::number(
    "session_rate",
    "Session rate",
    "How often a new session starts.",
    Number::new(Unit::Frequency, [0.01, 1000.0], 0.1).demand(),
);

pub(super) fn size_law(row: &Record) -> SizeLaw {
    match row.text("size_law") {
        "fixed" => SizeLaw::Fixed,
        "pareto" => SizeLaw::Pareto,
        "hyperexponential" => SizeLaw::Hyperexponential,
        _ => SizeLaw::Exponential,
    }
}

pub(super) fn variant(record: &Record) -> Variant {
    match record.text("variant") {
        "reno" => Variant::Reno,
        "cubic" => Variant::Cubic,
        _ => Variant::NewReno,
    }
}

/// The fault of a link whose demand is at or above its capacity. `path` points to the capacity.
pub(super) fn overload(
    path: &str,
    link: &str,
    demand: BitRate,
    capacity: BitRate,
) -> Option<Fault> {
    // A sum of decimal rates that is meant to equal the capacity can round to just below it.
    const ROUNDING: f64 = 1e-12;
    let load = demand / capacity;
    (load >= 1.0 - ROUNDING).then(|| {
        let load = format(load.max(1.0), Unit::Probability);
        let message = format!(
            "There is an overload on {link}: its load is {load}, so transfers pile up without end. \
             It needs a capacity above {demand}, or less traffic."
        );
        Fault::new(path, message)
    })
}

pub(super) const BRUN: &str =
    "Brun, Al Sheikh and Garcia, “Flow-level Modelling of TCP Traffic Using GPS Queueing Networks”";
pub(super) const ABENDROTH: &str = "Abendroth, van den Berg and Mandjes, “A Multiple Time-Scale \
    Model for TCP Bandwidth Sharing Under User Heterogeneity”";
