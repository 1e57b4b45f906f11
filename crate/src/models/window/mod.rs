//! `window`: how TCP's windows and a bottleneck's queue move together, from a cold start.

mod about;
mod charts;
mod course;
mod deterministic;
mod geometric;
mod packets;
mod path;
mod results;
mod sawtooth;
mod track;

pub(super) use about::INFO;

use super::common::variant;
use super::{Method, Model, Presentation, Run, Unsolved, View};
use crate::fields::{Fault, Record};
use crate::simulate::packet::{Red, Variant};
use crate::units::{BitRate, Bytes, Seconds, Unit, format};
use path::{Path, Source};
use results::Spread;

/// The most slots times sources: some seconds of work.
const MAX_SLOTS: f64 = 1e9;
/// For `geometric`, the most slots times places, where a source costs as much as `SOURCE_PLACES`.
const MAX_GEOMETRIC_WORK: f64 = 1e10;
const SOURCE_PLACES: f64 = 100.0;
/// For `geometric`, the most slots that all round trips together may span.
const MAX_RETURNING: f64 = 4e6;

struct Window {
    path: Path,
    names: Vec<String>,
    packet_size: Bytes,
    variant: Variant,
}

fn check(record: &Record, faults: &mut Vec<Fault>) -> Box<dyn Model> {
    let packet_size = record.size("packet_size");
    let duration = record.time("duration");
    let source = |row: &Record| {
        if row.time("start") >= duration {
            faults
                .push(row.fault("start", format!("The run ends at {duration}, before this start")));
        }
        Source {
            access_rate: (row.rate("access_rate") / packet_size).0,
            round_trip: row.time("rtt").0,
            max_window: row.number("max_window"),
            initial_window: row.number("initial_window"),
            start: row.time("start").0,
        }
    };
    let path = Path {
        capacity: (record.rate("capacity") / packet_size).0,
        buffer: record.count("buffer"),
        duration: duration.0,
        sources: record.rows("sources").iter().map(source).collect(),
        red: record.group("red").map(|red| check_red(red, record.number("buffer"), faults)),
    };
    let (slot, most) = (deterministic::slot(&path), MAX_SLOTS / path.sources.len() as f64);
    if path.slots_in(path.duration, slot) > most {
        let (longest, most) = (Seconds(most * slot), format(most.floor(), Unit::Count));
        let message = format!("The run is past the limit of {most} slots, which is {longest} here");
        faults.push(record.fault("duration", message));
    }
    let names = record.rows("sources").iter().map(Record::name).collect();
    Box::new(Window { path, names, packet_size, variant: variant(record) })
}

/// Without thresholds, RED works from a quarter to three quarters of the buffer.
fn check_red(red: &Record, buffer: f64, faults: &mut Vec<Fault>) -> Red {
    let min_threshold = red.optional("min_threshold").unwrap_or(buffer / 4.0);
    let max_threshold = red.optional("max_threshold").unwrap_or(buffer * 0.75);
    if max_threshold <= min_threshold {
        let lower = format(min_threshold, Unit::Packets);
        let message = format!("The upper threshold must be above the lower, which is {lower}");
        faults.push(red.fault("max_threshold", message));
    }
    let (max_probability, weight) = (red.number("max_probability"), red.number("weight"));
    Red { min_threshold, max_threshold, max_probability, weight }
}

impl Window {
    fn rate(&self, packets_per_second: f64) -> BitRate {
        BitRate(packets_per_second * self.packet_size.bits())
    }

    fn solve_deterministic(&self, run: &mut Run) {
        let course = deterministic::run(&self.path, &mut |share| run.progress(share));
        if self.path.sources.len() > 1 && self.path.red.is_none() && course.dropped > 0.0 {
            run.warn(
                "phase-effects",
                "With nothing random, timing decides which source meets a full buffer, so the \
                 sources' shares are rough. The totals are more reliable; check by simulation.",
            );
        }
        if course.timeouts > 0 && self.path.buffer_is_shallow() {
            run.warn(
                "timeouts",
                "A timeout on a path that holds far more than its buffer takes long to recover \
                 from, and one packet more or less lost can move the means by a third.",
            );
        }
        results::write(self, &[course], Spread::None, run);
    }

    fn solve_geometric(&self, run: &mut Run) -> Result<(), Unsolved> {
        let (path, slot) = (&self.path, geometric::slot(&self.path));
        let places = path.buffer as f64 + SOURCE_PLACES * path.sources.len() as f64;
        let most = (MAX_GEOMETRIC_WORK / places).floor();
        let returning = path.sources.iter().map(|source| path.slots_in(source.round_trip, slot));
        let past = |what: &str, limit: f64| {
            let limit = format(limit, Unit::Count);
            Err(Unsolved::TooLarge(format!("{what} past its limit of {limit} slots")))
        };
        if path.slots_in(path.duration, slot) > most {
            return past("with this buffer the run is", most);
        }
        if returning.sum::<f64>() > MAX_RETURNING {
            return past("the round trips together are", MAX_RETURNING);
        }
        let course = geometric::run(path, &mut |share| run.progress(share));
        if course.dropped >= 1.0 && path.buffer_is_shallow() {
            run.warn(
                "no-timeouts",
                "The geometric method has no timeouts, so on a path that holds far more than its \
                 buffer it can put the throughput and the queue several times too high.",
            );
        }
        if course.dropped >= 1.0 && path.red.is_none() {
            run.warn(
                "high-loss",
                "The geometric method's random service overflows the buffer far more often \
                 than a real link does, so its loss is many times too high.",
            );
        }
        results::write(self, &[course], Spread::None, run);
        Ok(())
    }

    fn simulate(&self, run: &mut Run) -> Result<(), Unsolved> {
        let setup = packets::setup(&self.path, self.variant, self.packet_size.0);
        let courses = packets::run(&self.path, setup, run)?;
        let spread = if packets::is_random(&self.path) { Spread::Sampled } else { Spread::Zero };
        if spread == Spread::Sampled && courses.len() == 1 {
            run.warn(
                "imprecise",
                "The budget allowed one run only, so its means have no interval.",
            );
        }
        results::write(self, &courses, spread, run);
        Ok(())
    }
}

impl Model for Window {
    fn solve(&self, run: &mut Run) -> Result<(), Unsolved> {
        if self.variant != Variant::NewReno && run.method != Method::PACKET_SIMULATION.name {
            let message =
                format!("The {} method follows NewReno, whatever the variant.", run.method);
            run.warn("variant-ignored", message);
        }
        match run.method {
            "deterministic" => self.solve_deterministic(run),
            "geometric" => self.solve_geometric(run)?,
            _ => self.simulate(run)?,
        }
        Ok(())
    }

    fn present(&self, view: &View) -> Presentation {
        charts::present(self, view)
    }
}
