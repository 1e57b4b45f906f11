//! The fields that several models have.

pub(crate) mod framing;
pub(crate) mod ignored;
pub(crate) mod links;
pub(crate) mod senders;

use crate::fields::{Fault, Handle, Number, choice};
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, DEFAULT_PACKET_SIZE, Frequency, Seconds, Unit, format};

pub(crate) const PACKET_SIZE: Number =
    Number::new(Unit::Size, [64.0, 9000.0], DEFAULT_PACKET_SIZE).at_most(1e6).by_default();

pub(crate) const PACKET: Handle<Bytes> =
    Handle::number("packet_size", "Packet size", "Turns packets into bytes.", PACKET_SIZE)
        .advanced();

pub(crate) const FILE_SIZE: Handle<Bytes> = Handle::number(
    "file_size",
    "File size",
    "The mean size of one file.",
    Number::new(Unit::Size, [1e4, 1e10], 1e6),
);

choice!(SizeLaw {
    Exponential = ("exponential", "Exponential"),
    Fixed = ("fixed", "All the same"),
    Pareto = ("pareto", "Pareto"),
    Hyperexponential = ("hyperexponential", "Hyperexponential"),
});

pub(crate) const SIZE_LAW: Handle<SizeLaw> =
    Handle::choice("size_law", "Spread of file sizes", "How file sizes vary about their mean.")
        .advanced();

pub(crate) const ROUND_TRIPS: Number = Number::new(Unit::Time, [1e-3, 1.0], 0.05);

pub(crate) const ROUND_TRIP: Handle<Seconds> = Handle::number(
    "rtt",
    "Round trip",
    "The round-trip time without queueing.",
    ROUND_TRIPS.at_most(1e4),
);

pub(crate) const ACCESS_RATE: Handle<BitRate> = Handle::number(
    "access_rate",
    "Access rate",
    "The most that one connection can send or receive.",
    Number::new(Unit::Rate, [1e5, 1e10], 1e7),
);

pub(crate) const FILES: Handle<f64> = Handle::number(
    "files",
    "Files",
    "The mean number of files in a session.",
    Number::new(Unit::Count, [1.0, 100.0], 1.0).fractional().by_default(),
);

pub(crate) const THINK_TIME: Handle<Seconds> = Handle::number(
    "think_time",
    "Think time",
    "The mean pause after each file.",
    Number::new(Unit::Time, [0.0, 120.0], 0.0).at_least(0.0).by_default(),
);

pub(crate) const SESSION_RATE: Handle<Frequency> = Handle::number(
    "session_rate",
    "Session rate",
    "How often a new session starts.",
    Number::new(Unit::Frequency, [0.01, 1000.0], 0.1).demand(),
);

/// The fault of a link whose demand is at or above its capacity. `path` points to the capacity.
pub(crate) fn overload(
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
        Fault { overload: true, ..Fault::new(path, message) }
    })
}
