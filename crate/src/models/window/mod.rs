//! `window`: how TCP's windows and a bottleneck's queue move together, from a cold start.

mod about;
mod charts;
mod deterministic;
mod geometric;
mod history;
mod journeys;
mod packets;
mod path;
mod results;
mod sawtooth;
mod script;
mod senders;
mod textbook;
mod track;

pub(super) use about::INFO;

use crate::fields::{Choice, Fault};
use crate::framework::inputs::ignored::{given, warn_ignored};
use crate::framework::inputs::links::{DISCIPLINE, RANDOM_LOSS};
use crate::framework::inputs::senders::{STACK, variant};
use crate::framework::{Code, Goal, Headline, Model, Pictures, Run, Standing, Unsolved, View};
use crate::report::SYSTEM;
use crate::simulate::packet::Red;
use crate::tcp::{Discipline, Stack, Variant};
use crate::units::{BitRate, Bytes, Packets, Unit, format};
use about::*;
use path::{Path, Source};
use results::Spread;

/// For `geometric`, the most slots times places, where a source costs as much as `SOURCE_PLACES`.
const MAX_GEOMETRIC_WORK: f64 = 1e10;
const SOURCE_PLACES: f64 = 100.0;
/// For `geometric`, the most slots that all round trips together may span.
const MAX_RETURNING: f64 = 4e6;

struct Window {
    path: Path,
    names: Vec<String>,
    packet_size: Bytes,
    stack: Stack,
    /// Each source's.
    variants: Vec<Variant>,
    discipline: Discipline,
    random_loss: f64,
    /// Whether the scenario has what only the simulation honours, so that it gives the answer.
    needs_packets: bool,
    dictated: script::Dictated,
}

/// Without thresholds, RED works from a quarter to three quarters of the buffer.
fn check_red(red: RedFields, buffer: Packets, faults: &mut Vec<Fault>) -> Red {
    let lower = red.min_threshold.unwrap_or(buffer / 4.0);
    let upper = red.max_threshold.unwrap_or(buffer * 0.75);
    if upper <= lower {
        let message = format!("The upper threshold must be above the lower, which is {lower}");
        faults.push(red.at.fault(&MAX_THRESHOLD, message));
    }
    let RedFields { max_probability, weight, .. } = red;
    Red { min_threshold: lower.0, max_threshold: upper.0, max_probability, weight }
}

/// The fields that are set, and that the analytical methods have no term for.
fn modern(stack: Stack, discipline: Discipline, random_loss: f64) -> Vec<&'static str> {
    given(&[
        (&STACK, stack != Stack::Classic),
        (&DISCIPLINE, discipline != Discipline::DropTail),
        (&RANDOM_LOSS, random_loss > 0.0),
    ])
}

impl Window {
    fn rate(&self, packets_per_second: f64) -> BitRate {
        BitRate(packets_per_second * self.packet_size.bits())
    }

    /// In packets a second, over the run.
    fn mean_capacity(&self) -> f64 {
        let step = |(mean, before): (f64, f64), &(time, rate): &(f64, f64)| {
            (mean + (rate - before) * (1.0 - time / self.path.duration), rate)
        };
        self.dictated.changes.iter().fold((self.path.capacity, self.path.capacity), step).0
    }

    /// The analytical methods know only NewReno, at a drop-tail or RED queue.
    fn warn_ignored(&self, run: &mut Run) {
        if self.variants.iter().any(|&variant| variant != Variant::NewReno) {
            let message =
                format!("The {} method follows NewReno, whatever the variant.", run.method.name);
            run.warn(Code::VariantIgnored, message);
        }
        if !self.dictated.is_empty() {
            run.warn(
                Code::Ignored,
                format!(
                    "The {} method follows no script, stop, size or initial threshold.",
                    run.method.name
                ),
            );
        }
        let modern = modern(self.stack, self.discipline, self.random_loss);
        warn_ignored(run, &modern, "it describes the TCP and the link of the paper");
    }

    fn solve_deterministic(&self, run: &mut Run) -> Result<(), Unsolved> {
        deterministic::fits(&self.path)
            .map_err(|limit| Unsolved::TooLarge(format!("the run is {limit}")))?;
        let history = deterministic::run(&self.path, &mut |share| run.progress(share));
        if self.path.sources.len() > 1 && self.path.red.is_none() && history.dropped > 0.0 {
            run.warn(
                Code::PhaseEffects,
                "With nothing random, timing decides which source meets a full buffer, so the \
                 sources' shares are rough. The totals are more reliable; check by simulation.",
            );
        }
        if history.timeouts > 0 && self.path.buffer_is_shallow() {
            run.warn(
                Code::Timeouts,
                "A timeout on a path that holds far more than its buffer takes long to recover \
                 from, and one packet more or less lost can move the means by a third.",
            );
        }
        results::write(self, &[history], Spread::None, run);
        Ok(())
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
        let history = geometric::run(path, &mut |share| run.progress(share));
        if history.dropped >= 1.0 && path.buffer_is_shallow() {
            run.warn(
                Code::NoTimeouts,
                "The geometric method has no timeouts, so on a path that holds far more than its \
                 buffer it can put the throughput and the queue several times too high.",
            );
        }
        if history.dropped >= 1.0 && path.red.is_none() {
            run.warn(
                Code::HighLoss,
                "The geometric method's random service overflows the buffer far more often \
                 than a real link does, so its loss is many times too high.",
            );
        }
        results::write(self, &[history], Spread::None, run);
        Ok(())
    }
}

impl Model for Window {
    type Fields = Fields;
    type Method = WindowMethod;

    fn check(fields: Fields, packet_size: Bytes, faults: &mut Vec<Fault>) -> Self {
        let dictated = script::Dictated::check(&fields, packet_size, faults);
        let Fields { at, stack, discipline, random_loss, buffer, duration, sources, .. } = fields;
        let usual =
            variant(stack, fields.variant.map(Tcp::variant), stack.usual_variant(), &at, faults);
        let own =
            |row: &SourceRow| variant(stack, row.variant.map(Tcp::variant), usual, &row.at, faults);
        let variants = sources.iter().map(own).collect();
        // Chen et al. start from two packets.
        let first_window = stack.initial_window().max(Packets(2.0));
        let source = |row: &SourceRow| {
            if row.start >= duration {
                faults.push(
                    row.at.fault(&START, format!("The run ends at {duration}, before this start")),
                );
            }
            Source {
                access_rate: (row.access_rate / packet_size).0,
                round_trip: row.round_trip.0,
                max_window: row.max_window.0,
                initial_window: row.initial_window.unwrap_or(first_window).0,
                start: row.start.0,
            }
        };
        let path = Path {
            capacity: (fields.capacity / packet_size).0,
            buffer: buffer.0 as usize,
            duration: duration.0,
            sources: sources.iter().map(source).collect(),
            red: fields.red.0.map(|red| check_red(red, buffer, faults)),
        };
        if path.red.is_some() && discipline != Discipline::DropTail {
            let message = format!(
                "RED and {} each decide what to drop. Switch RED off, or choose the drop-tail discipline",
                discipline.label()
            );
            faults.push(at.fault(&RED, message));
        }
        let needs_packets = !modern(stack, discipline, random_loss).is_empty()
            || !dictated.is_empty()
            || sources.iter().any(|row| row.variant.is_some_and(|own| own != Tcp::NewReno));
        if !needs_packets && let Err(limit) = deterministic::fits(&path) {
            faults.push(at.fault(&DURATION, format!("The run is {limit}")));
        }
        let names = sources.into_iter().map(|row| row.name).collect();
        Self {
            path,
            names,
            packet_size,
            stack,
            variants,
            discipline,
            random_loss,
            needs_packets,
            dictated,
        }
    }

    fn subjects(&self) -> Vec<&str> {
        self.names.iter().map(String::as_str).collect()
    }

    fn standing(&self, method: WindowMethod) -> Standing {
        match method {
            WindowMethod::PacketSimulation if self.needs_packets => Standing::usual(0),
            WindowMethod::Deterministic if self.needs_packets => Standing::on_request(1),
            WindowMethod::Geometric if self.needs_packets => Standing::on_request(2),
            WindowMethod::Deterministic => Standing::usual(0),
            WindowMethod::Geometric => Standing::usual(1),
            WindowMethod::PacketSimulation => Standing::on_request(2),
        }
    }

    fn solve(&self, method: WindowMethod, run: &mut Run) -> Result<(), Unsolved> {
        match method {
            WindowMethod::Deterministic => self.solve_deterministic(run)?,
            WindowMethod::Geometric => self.solve_geometric(run)?,
            WindowMethod::PacketSimulation => return run.in_full(|run| packets::solve(self, run)),
        }
        self.warn_ignored(run);
        Ok(())
    }

    /// The buffer that keeps the link nearly as busy as the sources can.
    fn goal(&self) -> Goal {
        let fastest = |source: &Source| {
            let share = 1.0 - source.start / self.path.duration;
            share * source.access_rate.min(source.max_window / source.round_trip)
        };
        let most = self.rate(self.path.capacity.min(self.path.sources.iter().map(fastest).sum()));
        let (input, subject) = (format!("/{}", BUFFER.key), Some(SYSTEM.into()));
        Goal { input, harms: false, metric: THROUGHPUT, subject, bound: 0.9 * most.0 }
    }

    fn headline(&self, view: &View) -> Headline {
        charts::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
