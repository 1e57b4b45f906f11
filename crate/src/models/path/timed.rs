//! A test of a given length, packet by packet. It is repeated with other seeds to give an interval.

use super::Path;
use super::about::{GOODPUT, RTT, TIME, WINDOW};
use super::charts::SLICES;
use crate::framework::outputs::packet_level::{PacketLevel, USUAL_EVENTS};
use crate::framework::{Code, Run, Unsolved};
use crate::math::batches::{Estimate, ratio_estimate};
use crate::simulate::packet::{Engine, Event, Tracer, What};
use crate::units::{Seconds, Unit, format};

/// The test is repeated at most this often, and from the third time on only until it is this sure.
const MOST_RUNS: u64 = 40;
const PRECISION: f64 = 0.02;
/// The events between two reports of progress.
const BATCH: u64 = 200_000;

/// What happened in a slice of the test. Each pair is a sum and a count.
#[derive(Clone, Copy, Default)]
struct Slice {
    delivered: f64,
    window: [f64; 2],
    round_trip: [f64; 2],
}

struct Recorder {
    /// The simulator delivers a packet a whole round trip after it is sent, and one goes to the handshake.
    start: f64,
    length: f64,
    slices: [Slice; SLICES],
}

impl Tracer for Recorder {
    fn hear(&mut self, event: &Event) {
        let nth = ((event.time - self.start).max(0.0) / self.length * SLICES as f64) as usize;
        let Some(slice) = self.slices.get_mut(nth) else { return };
        let add = |pair: &mut [f64; 2], value: f64| *pair = [pair[0] + value, pair[1] + 1.0];
        match event.what {
            What::Delivered => slice.delivered += 1.0,
            What::Window { size, .. } => add(&mut slice.window, size),
            What::Acknowledged { round_trip: Some(time) } => add(&mut slice.round_trip, time),
            _ => {}
        }
    }
}

impl Recorder {
    fn write_curves(&self, path: &Path, run: &mut Run) {
        let slice = self.length / SLICES as f64;
        let curve = |of: &dyn Fn(&Slice) -> f64| -> Vec<(f64, f64)> {
            self.slices
                .iter()
                .enumerate()
                .map(|(nth, it)| ((nth as f64 + 0.5) * slice, of(it)))
                .collect()
        };
        let (subject, payload) = ("one simulated test", path.payload());
        run.series(subject, GOODPUT, &TIME, &curve(&|it| it.delivered * payload.bits() / slice));
        run.series(subject, &WINDOW, &TIME, &curve(&|it| payload.0 * it.window[0] / it.window[1]));
        run.series(subject, &RTT, &TIME, &curve(&|it| it.round_trip[0] / it.round_trip[1]));
    }
}

/// `write` takes the packets delivered in a second, and the queueing delay.
pub(super) fn run(
    path: &Path,
    duration: Seconds,
    simulation: &PacketLevel,
    write: &dyn Fn(&mut Run, Estimate, Option<Estimate>),
    run: &mut Run,
) -> Result<(), Unsolved> {
    let (budget, mut spent) = (run.events.unwrap_or(USUAL_EVENTS), 0);
    let (mut rates, mut delays, mut first) = (Vec::new(), Vec::new(), None);
    for nth in 1..=MOST_RUNS {
        let (start, length) = (2.0 * path.round_trip.0, duration.0);
        let mut recorder = Recorder { start, length, slices: [Slice::default(); SLICES] };
        let setup = simulation.setup(run.seed.wrapping_mul(MOST_RUNS).wrapping_add(nth));
        let mut engine = Engine::new(&setup, Some(&mut recorder));
        while !engine.run(BATCH, start + length) {
            if engine.overflowed() || (nth == 1 && engine.events() > budget) {
                let budget = format(budget as f64, Unit::Count);
                let reason =
                    format!("a test of {duration} takes more than its budget of {budget} events");
                return Err(Unsolved::TooLarge(reason));
            }
            run.progress(((spent + engine.events()) as f64 / budget as f64).min(0.99));
        }
        spent += engine.events();
        let sum = |of: fn(&Slice) -> f64| recorder.slices.iter().map(of).sum::<f64>();
        let samples = sum(|it| it.round_trip[1]);
        rates.push((sum(|it| it.delivered), length));
        delays.push(((sum(|it| it.round_trip[0]) - samples * path.round_trip.0).max(0.0), samples));
        first.get_or_insert(recorder);
        let is_sure =
            ratio_estimate(&rates).is_some_and(|it| nth > 2 && it.ci95 <= PRECISION * it.mean);
        if is_sure || spent + spent / nth > budget {
            break;
        }
    }
    let single = |runs: &[(f64, f64)]| Estimate {
        mean: runs[0].0 / runs[0].1.max(f64::MIN_POSITIVE),
        ci95: 0.0,
    };
    let [rate, delay] = [&rates, &delays].map(|runs| ratio_estimate(runs).unwrap_or(single(runs)));
    write(run, rate, Some(delay));
    if rates.len() == 1 {
        let message = "The budget of events covers a single test, so the result has no interval.";
        run.warn(Code::Imprecise, message);
    }
    if let Some(first) = first.filter(|_| run.pictured) {
        first.write_curves(path, run);
    }
    Ok(())
}
