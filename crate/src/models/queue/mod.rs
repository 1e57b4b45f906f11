//! `queue`: how a Geo/Geo/1/J queue settles, through phases of different arrival rates.

mod about;
mod charts;

pub(super) use about::INFO;

use super::{Model, Presentation, Run, Unsolved, View};
use crate::fields::{Fault, Record};
use crate::math::slots::SlotQueue;
use crate::math::thinning::binned;
use crate::report::SYSTEM;
use crate::units::{Unit, format};

/// The most slots in all, and the most slots times places: some seconds of work.
const MAX_SLOTS: f64 = 1e8;
const MAX_WORK: f64 = 1e10;
/// The run is sampled at about this many slots, and at the end of each phase.
const SAMPLES: usize = 160;
/// The distribution that plays is summed over at most this many bins.
const BINS: usize = 51;

struct Phase {
    slots: usize,
    /// `α`.
    arrival: f64,
}

struct Queue {
    /// `J`.
    buffer: usize,
    /// `β`.
    service: f64,
    phases: Vec<Phase>,
    /// The slot whose distribution is reported in full.
    shown: usize,
}

fn check(record: &Record, faults: &mut Vec<Fault>) -> Box<dyn Model> {
    let buffer = record.count("buffer");
    let limit = MAX_SLOTS.min((MAX_WORK / buffer as f64).floor());
    let mut total = 0.0;
    for phase in record.rows("phases") {
        total += phase.number("slots");
        if total > limit {
            let limit = format(limit, Unit::Count);
            let message = format!("With this buffer the limit is {limit} slots in all phases");
            faults.push(phase.fault("slots", message));
            break;
        }
    }
    let shown = record.optional("slot").unwrap_or(total);
    if shown > total {
        faults.push(record.fault("slot", format!("The run ends at slot {total}")));
    }
    let phase = |row: &Record| Phase { slots: row.count("slots"), arrival: row.number("arrival") };
    let phases = record.rows("phases").iter().map(phase).collect();
    Box::new(Queue { buffer, service: record.number("service"), phases, shown: shown as usize })
}

/// The queue's course, at the sampled slots.
#[derive(Default)]
struct Course {
    slots: Vec<f64>,
    /// The mean, the 5th percentile and the 95th.
    lengths: [Vec<(f64, f64)>; 3],
    distributions: Vec<Vec<f64>>,
}

impl Course {
    fn sample(&mut self, slot: usize, queue: &SlotQueue) {
        let lengths = [queue.mean(), queue.quantile(0.05), queue.quantile(0.95)];
        for (series, length) in self.lengths.iter_mut().zip(lengths) {
            series.push((slot as f64, length));
        }
        self.slots.push(slot as f64);
        self.distributions
            .push(binned(queue.distribution(), BINS).iter().map(|bin| bin.1).collect());
    }
}

impl Queue {
    fn slots(&self) -> usize {
        self.phases.iter().map(|phase| phase.slots).sum()
    }

    fn last_arrival(&self) -> f64 {
        self.phases.last().map_or(0.0, |phase| phase.arrival)
    }

    fn transient(&self, run: &mut Run) -> SlotQueue {
        let (total, mut slot) = (self.slots(), 0);
        let stride = total.div_ceil(SAMPLES);
        let mut queue = SlotQueue::new(self.buffer);
        let mut course = Course::default();
        course.sample(0, &queue);
        for phase in &self.phases {
            let end = slot + phase.slots;
            while slot < end {
                let shown = if self.shown > slot { self.shown } else { end };
                let stop = ((slot / stride + 1) * stride).min(end).min(shown);
                (slot..stop).for_each(|_| queue.step(phase.arrival, self.service));
                slot = stop;
                if run.detail {
                    course.sample(slot, &queue);
                    if slot == self.shown {
                        write_distribution(run, &queue);
                    }
                }
                run.progress(slot as f64 / total as f64);
            }
        }
        if run.detail {
            for (metric, points) in ["queue", "queue_p5", "queue_p95"].iter().zip(&course.lengths) {
                run.series(SYSTEM, (metric, Unit::Packets), ("slot", Unit::Count), points);
            }
            let centres = binned(queue.distribution(), BINS).iter().map(|bin| bin.0).collect();
            run.grid("distribution", course.slots, centres, course.distributions);
        }
        queue
    }
}

fn write_distribution(run: &mut Run, queue: &SlotQueue) {
    let points = binned(queue.distribution(), usize::MAX);
    run.series(SYSTEM, ("distribution", Unit::Probability), ("queue", Unit::Packets), &points);
}

impl Model for Queue {
    fn solve(&self, run: &mut Run) -> Result<(), Unsolved> {
        let queue = if run.method == "transient" {
            self.transient(run)
        } else {
            let steady = SlotQueue::steady(self.buffer, self.last_arrival(), self.service);
            if run.detail {
                write_distribution(run, &steady);
            }
            steady
        };
        let (mean, busy) = (queue.mean(), queue.busy());
        let loss =
            if self.last_arrival() > 0.0 { queue.full() * (1.0 - self.service) } else { 0.0 };
        run.row(SYSTEM, "queue", mean);
        run.row(SYSTEM, "full", queue.full());
        run.row(SYSTEM, "utilization", busy);
        run.row(SYSTEM, "loss", loss);
        // Little's law on the departures. In an empty queue a packet waits only for its service.
        run.row(SYSTEM, "delay", if busy > 0.0 { mean / busy } else { 1.0 } / self.service);
        Ok(())
    }

    fn present(&self, view: &View) -> Presentation {
        charts::present(self, view)
    }
}
