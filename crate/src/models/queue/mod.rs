//! `queue`: how a Geo/Geo/1/J queue settles, through phases of different arrival rates.

mod about;
mod charts;
mod rates;

pub(super) use about::INFO;

use crate::fields::Fault;
use crate::framework::inputs::ignored::{given, warn_ignored};
use crate::framework::{Goal, Headline, Metric, Model, Pictures, Run, Standing, Unsolved, View};
use crate::math::poisson_queues::{deterministic, exponential};
use crate::math::slots::SlotQueue;
use crate::math::thinning::binned;
use crate::report::SYSTEM;
use crate::units::{Bytes, Packets, Seconds, Unit, format};
use about::*;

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
    /// The length of a slot, if rates were given.
    slot: Option<Seconds>,
    /// The slot whose distribution is reported in full.
    shown: usize,
}

/// The queue's history, at the sampled slots.
#[derive(Default)]
struct History {
    slots: Vec<f64>,
    /// The mean, the 5th percentile and the 95th.
    lengths: [Vec<(f64, f64)>; 3],
    distributions: Vec<Vec<f64>>,
}

impl History {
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
        let mut history = History::default();
        history.sample(0, &queue);
        for phase in &self.phases {
            let end = slot + phase.slots;
            while slot < end {
                let shown = if self.shown > slot { self.shown } else { end };
                let stop = ((slot / stride + 1) * stride).min(end).min(shown);
                (slot..stop).for_each(|_| queue.step(phase.arrival, self.service));
                slot = stop;
                if run.detail {
                    history.sample(slot, &queue);
                    if slot == self.shown {
                        write_distribution(run, queue.distribution());
                    }
                }
                run.progress(slot as f64 / total as f64);
            }
        }
        if run.detail {
            for (metric, points) in HISTORY.iter().zip(&history.lengths) {
                run.series(SYSTEM, metric, &Metric::new("slot", "Slot", Unit::Count), points);
            }
            let centres = binned(queue.distribution(), BINS).iter().map(|bin| bin.0).collect();
            run.grid(&DISTRIBUTION, history.slots, centres, history.distributions);
        }
        queue
    }
}

fn write_distribution(run: &mut Run, masses: &[f64]) {
    let points = binned(masses, usize::MAX);
    run.series(SYSTEM, &DISTRIBUTION, QUEUE, &points);
}

impl Model for Queue {
    type Fields = Fields;
    type Method = QueueMethod;
    const LEAN: bool = true;

    fn check(fields: Fields, _: Bytes, faults: &mut Vec<Fault>) -> Self {
        let limit = MAX_SLOTS.min((MAX_WORK / fields.buffer.0).floor());
        let mut total = 0.0;
        for phase in &fields.phases {
            total += phase.slots;
            if total > limit {
                let limit = format(limit, Unit::Count);
                let message = format!("With this buffer the limit is {limit} slots in all phases");
                faults.push(phase.at.fault(&SLOTS, message));
                break;
            }
        }
        let shown = fields.slot.unwrap_or(total);
        if shown > total {
            faults.push(fields.at.fault(&SLOT, format!("The run ends at slot {total}")));
        }
        let rates::Slots { service, arrivals, length } = rates::slots(&fields, faults);
        let phase = |(row, arrival): (&PhaseRow, f64)| Phase { slots: row.slots as usize, arrival };
        let phases = fields.phases.iter().zip(arrivals).map(phase).collect();
        let (buffer, shown) = (fields.buffer.0 as usize, shown as usize);
        Self { buffer, service, phases, slot: length, shown }
    }

    fn subjects(&self) -> Vec<&str> {
        Vec::new()
    }

    fn standing(&self, method: QueueMethod) -> Standing {
        match method {
            QueueMethod::Transient => Standing::usual(0),
            QueueMethod::Steady => Standing::usual(1),
            QueueMethod::Mm1k => Standing { rank: 2, by_default: self.slot.is_some() },
            QueueMethod::Md1k => Standing { rank: 3, by_default: self.slot.is_some() },
        }
    }

    fn solve(&self, method: QueueMethod, run: &mut Run) -> Result<(), Unsolved> {
        let (arrival, places) = (self.last_arrival(), self.buffer);
        let slotted = |queue: SlotQueue| {
            let loss = if arrival > 0.0 { queue.full() * (1.0 - self.service) } else { 0.0 };
            (queue.mean(), queue.full(), queue.busy(), loss, queue.distribution().to_vec())
        };
        let poisson = |masses: Vec<f64>| {
            let mean = masses.iter().enumerate().map(|(k, mass)| k as f64 * mass).sum();
            (mean, masses[places], masses[1..].iter().sum::<f64>().min(1.0), masses[places], masses)
        };
        let (mean, full, busy, loss, masses) = match method {
            QueueMethod::Transient => slotted(self.transient(run)),
            QueueMethod::Steady => slotted(SlotQueue::steady(places, arrival, self.service)),
            QueueMethod::Mm1k => poisson(exponential(arrival / self.service, places)),
            QueueMethod::Md1k => poisson(deterministic(arrival / self.service, places)),
        };
        if method != QueueMethod::Transient {
            if run.detail {
                write_distribution(run, &masses);
            }
            let slot = run.leads && self.shown != self.slots();
            warn_ignored(run, &given(&[(&SLOT, slot)]), "a steady state has no time");
        }
        run.row(SYSTEM, QUEUE, Packets(mean));
        run.row(SYSTEM, FULL, full);
        run.row(SYSTEM, UTILIZATION, busy);
        run.row(SYSTEM, LOSS, loss);
        // Little's law on the departures. In an empty queue a packet waits only for its service.
        let delay = if busy > 0.0 { mean / busy } else { 1.0 } / self.service;
        run.row(SYSTEM, DELAY, delay);
        if let Some(slot) = self.slot {
            run.row(SYSTEM, DELAY_TIME, slot * delay);
        }
        Ok(())
    }

    fn goal(&self) -> Goal {
        let stable = self.phases.iter().all(|phase| phase.arrival < self.service);
        let faster = if self.slot.is_some() { SERVICE_RATE.key } else { SERVICE.key };
        let input = format!("/{}", if stable { BUFFER.key } else { faster });
        Goal { input, harms: false, metric: LOSS, subject: None, bound: 0.001 }
    }

    fn headline(&self, view: &View) -> Headline {
        charts::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
