//! What a link does in a given state: its queue, its drops, and how much of it can be used.

use super::super::parameters::fitted;
use super::super::sender::{BBR_PROBE, Connection, Path};
use super::super::{CODEL_INTERVAL, CODEL_TARGET, Pipe, beyond, soft_min};
use crate::tcp::Discipline;
use crate::units::Seconds;

/// Just past a state of 1 the loss grows from nothing, in units of this. Later it grows by factors.
const FIRST_LOSS: f64 = 1e-16;
/// The mean queue of BBR's probes, in round trips: one round in its cycle of eight.
const PROBE_QUEUE: f64 = BBR_PROBE / 8.0;

/// The mean queue, in seconds, and the share of the time for which the link idles, when the flight
/// swings evenly below a queue of `top`, by a share `dip` of it on average.
#[inline]
fn sawtooth(top: f64, dip: f64, round_trip: f64) -> (f64, f64) {
    let shortfall = dip * (round_trip + top);
    if top >= 2.0 * shortfall {
        return (top - shortfall, 0.0);
    }
    let queue = top * top / (4.0 * shortfall);
    (queue, (queue - top + shortfall) / round_trip)
}

/// The share of their dips that so many connections make together. Their teeth cancel as independent
/// ones would, except that a drop-tail queue cuts several at once.
fn in_step(connections: f64, discipline: Discipline) -> f64 {
    let together = if discipline == Discipline::DropTail { fitted().cut_together } else { 1.0 };
    let others = (connections - 1.0).max(0.0) / together;
    // In queues of their own, one connection fills what another leaves.
    if discipline == Discipline::FqCodel {
        1.0 / (1.0 + others)
    } else {
        1.0 / (1.0 + others).sqrt()
    }
}

/// The mean queue that Reno connections keep in a drop-tail buffer that holds `full`.
pub(crate) fn reno_queue(connections: f64, round_trip: Seconds, full: Seconds) -> Seconds {
    Seconds(sawtooth(full.0, 0.25 * in_step(connections, Discipline::DropTail), round_trip.0).0)
}

/// A connection in a queue of its own, which FQ-CoDel serves at `level` whenever it has a packet waiting.
pub(super) struct OwnQueue {
    pub delay: f64,
    /// The share of the time for which it is empty.
    pub idle: f64,
}

impl OwnQueue {
    pub(super) fn of(pipe: &Pipe, own: &Connection, round_trip: f64, level: f64) -> Self {
        let full = pipe.buffer / pipe.capacity;
        if own.is_bbr() {
            let standing = soft_min(CODEL_TARGET + PROBE_QUEUE * round_trip, round_trip);
            return Self {
                delay: full.min(standing + 1.0 / (level + 1.0 / CODEL_TARGET)),
                idle: own.pause(),
            };
        }
        let top = full.min(CODEL_TARGET + 1.0 / (level + 1.0 / CODEL_INTERVAL));
        let (delay, idle) = sawtooth(top, own.dip(), round_trip);
        // A connection whose own limits keep it from that top has no sawtooth.
        let most = (own.max_window / (level * (round_trip + top))).min(own.access / level);
        Self { delay, idle: idle * (10.0 * (most - 1.0)).clamp(0.0, 1.0) }
    }

    /// How far this queue is what holds a connection at its `rate`, from 0 to 1.
    pub(super) fn holds(&self, rate: f64, level: f64) -> f64 {
        2.0 * beyond::<8>((rate / (level * (1.0 - self.idle))).min(1.0))
    }
}

/// What the flows over a link are like, taken together. It changes slowly as their rates do.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mix {
    /// The mean shortfall of their flight from its top. Under FQ-CoDel, the share of the time for
    /// which none has a packet waiting.
    pub dip: f64,
    /// Their mean round trip, but for this link's queue.
    pub round_trip: f64,
    pub load: f64,
    /// The mean over the packets of their connection's share of the traffic: one over the number of
    /// connections, if those are alike.
    pub concentration: f64,
    /// BBR's share of the traffic, and means over its packets: that concentration, the share of the
    /// time that it pauses, and the packets in a burst.
    pub bbr: f64,
    pub bbr_concentration: f64,
    pub pause: f64,
    pub burst: f64,
}

/// A link in one state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quote {
    /// What it adds to a route.
    pub hop: Path,
    /// The packets a second that its flows can have.
    pub usable: f64,
    /// The fair rate, under FQ-CoDel.
    pub level: f64,
}

impl Mix {
    /// Moves this share of the way to another, and says how far that was.
    pub(super) fn approach(&mut self, mut new: Self, share: f64) -> f64 {
        let mut furthest = 0.0_f64;
        for (old, new) in self.parts().into_iter().zip(new.parts()) {
            furthest = furthest.max((*new - *old).abs() / (new.max(*old) + 0.01));
            *old += share * (*new - *old);
        }
        furthest
    }

    fn parts(&mut self) -> [&mut f64; 8] {
        let Self { dip, round_trip, load, concentration, bbr, bbr_concentration, pause, burst } =
            self;
        [dip, round_trip, load, concentration, bbr, bbr_concentration, pause, burst]
    }

    /// The longest queue, in seconds, at this loss. CoDel lets it grow until its drops take effect,
    /// and takes long to work up to many drops a second.
    fn top(&self, pipe: &Pipe, dropped: f64) -> f64 {
        let (k, full) = (fitted(), pipe.buffer / pipe.capacity);
        if pipe.discipline == Discipline::DropTail {
            return full;
        }
        let late = k.codel_lateness * dropped.sqrt()
            + self.round_trip * dropped * pipe.capacity / k.codel_drops;
        full.min(CODEL_TARGET + k.codel_packets * pipe.service() + late)
    }

    pub(super) fn quote(&self, pipe: &Pipe, state: f64) -> Quote {
        let (k, round_trip, service) = (fitted(), self.round_trip, pipe.service());
        let is_fair = pipe.discipline == Discipline::FqCodel;
        let dropped =
            if state > 1.0 && !is_fair { FIRST_LOSS * libm::sinh(state - 1.0) } else { 0.0 };
        let top = self.top(pipe, dropped);
        let (queue, idle, level) = if is_fair {
            (0.0, self.dip, pipe.capacity * libm::exp(-state))
        } else {
            let reached = if state < 1.0 {
                round_trip * libm::expm1(state * libm::log1p(top / round_trip))
            } else {
                top
            };
            let (queue, idle) = sawtooth(reached, self.dip, round_trip);
            (
                queue * queue / (queue + k.burst_room * service + f64::MIN_POSITIVE),
                idle * (1.0 - self.bbr),
                f64::INFINITY,
            )
        };
        // Single packets queue as in M/D/1 even while it is not full, and so do BBR's probes.
        let singles =
            self.load / (2.0 * (1.0 - self.load + k.regularity * self.concentration.sqrt()) + 1e-9);
        let probes =
            self.bbr * 2.0 * beyond::<8>(self.load) * (PROBE_QUEUE * round_trip + 2.0 * service);
        let ripple = soft_min(singles * service + probes, (top - service).max(0.0) / 2.0);
        let delay = service + queue + ripple * (1.0 - queue / top);

        let (mut cuts, mut biased) = (dropped, 0.0);
        if pipe.discipline == Discipline::DropTail {
            // Rare drops fall on the packets by which a sender grows its flight, and many on all alike.
            // A few BBR connections fill the buffer in unison, but their long bursts take most drops.
            let rarity = 1.0 / (1.0 + dropped / k.rare_loss);
            let pushed = 1.0 + k.bbr_push * rarity * self.bbr_concentration.sqrt() / pipe.buffer;
            cuts *= 1.0
                + self.bbr * (pushed * libm::pow(2.0 / self.burst.max(2.0), k.bbr_shelter) - 1.0);
            biased = cuts * (1.0 - self.bbr) * rarity;
        }
        let hop = Path {
            delay,
            residual: service,
            queue,
            service: queue / pipe.spare(),
            usual_rate: queue * pipe.spare() * self.concentration,
            random: pipe.random,
            dropped,
            cuts,
            biased: [biased, biased / (round_trip + delay)],

            congested: beyond::<1>(dropped / k.congested_at),
            draining: k.bbr_draining * (queue / (queue + round_trip)).sqrt(),
        };
        let background = (pipe.background * libm::exp(-dropped - pipe.random)).min(level);
        let paused = k.pause_together.min(1.0) * self.bbr.powi(4) * self.pause;
        Quote { hop, usable: (pipe.capacity - background) * (1.0 - idle - paused).max(0.05), level }
    }
}

/// Sums over a link's packets, from which its [`Mix`] follows.
#[derive(Default)]
pub(super) struct Census {
    traffic: f64,
    rates: f64,
    /// One over their round trips.
    frequency: f64,
    /// Their connections' mean shortfalls, and the squares of those times their rates.
    dips: [f64; 2],
    bbr: f64,
    bbr_rates: f64,
    pauses: f64,
    bursts: f64,
}

impl Census {
    /// Counts so many connections at this rate and round trip, whose `dip` shows here.
    pub(super) fn add(&mut self, own: &Connection, count: f64, [rate, round_trip, dip]: [f64; 3]) {
        let traffic = count * rate;
        self.traffic += traffic;
        self.rates += traffic * rate;
        self.frequency += traffic / round_trip;
        self.dips = [self.dips[0] + traffic * dip, self.dips[1] + traffic * rate * dip * dip];
        if own.is_bbr() {
            self.bbr += traffic;
            self.bbr_rates += traffic * rate;
            self.pauses += traffic * own.pause();
            self.bursts += traffic * own.burst(rate);
        }
    }

    /// `queue` is the link's present one, in seconds.
    pub(super) fn mix(&self, pipe: &Pipe, queue: f64) -> Option<Mix> {
        let ([dips, squares], bbr) = (self.dips, self.bbr + 1e-100);
        let together = if squares > 0.0 {
            dips * in_step(dips * dips / squares, pipe.discipline)
        } else {
            0.0
        };
        let round_trip = self.traffic / self.frequency;
        (self.rates > 0.0).then(|| Mix {
            dip: (together / self.traffic).min(0.9),
            round_trip: (round_trip - queue).max(0.01 * round_trip),
            load: ((self.traffic + pipe.background) / pipe.capacity).min(1.0),
            concentration: self.rates / self.traffic / self.traffic,
            bbr: self.bbr / self.traffic,
            bbr_concentration: self.bbr_rates / bbr / bbr,
            pause: self.pauses / bbr,
            burst: self.bursts / bbr,
        })
    }
}
