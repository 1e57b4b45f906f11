//! Sets the simulator up for a line, and runs it.

use super::about::Shaping;
use super::capacity::carried;
use super::{Activity, DOWN, Doing, Line, UP, Way, figures};
use crate::framework::{Run, Unsolved};
use crate::simulate::packet::{Bulk, Class, Counts, Engine, Link, Load, Record, Reverse, Setup};
use crate::tcp::{Discipline, Stack};
use crate::units::{BitRate, Seconds, Unit, format};

/// The budget of events, unless the scenario sets one: ten minutes of a gigabit.
const USUAL_EVENTS: u64 = 100_000_000;
/// A slow line is run again with other seeds, up to so many times and so many events in all.
const MOST_RUNS: f64 = 6.0;
const PROMPT_EVENTS: f64 = 7e5;
/// The counters are read at the ends of so many slices of a run.
pub(super) const SLICES: usize = 240;
/// The first picture comes after so many events, and the later ones four times as far apart.
const FIRST_PICTURE: u64 = 100_000;
/// A run goes on for up to so many seconds, for the calls' packets and the pages that are under way.
const GRACE: f64 = 5.0;
/// A call sends at least so many packets a second, of at most so many bytes.
const CALL_PACKETS: f64 = 50.0;
const LARGEST_CALL_PACKET: f64 = 1200.0;
/// A buffer that is not given holds at least so many packets.
const LEAST_BUFFER: f64 = 10.0;
/// What a shaper holds, in seconds: if it drops only at the tail, and if CoDel keeps it short.
const SHAPER_BUFFERS: [f64; 2] = [0.05, 1.0];
/// A host sends a packet within this many seconds of being allowed to.
const HOST_JITTER: f64 = 1e-4;

/// The counters at one moment.
#[derive(Clone)]
pub(super) struct Snapshot {
    /// Those of the line itself each way, and then those of the shapers.
    pub links: Vec<Counts>,
    pub delivered: Vec<u64>,
}

/// What one run has shown, as far as it has come.
#[derive(Clone)]
pub(super) struct Observed {
    /// From time 0 on.
    pub snapshots: Vec<Snapshot>,
    pub records: Vec<Vec<Record>>,
}

impl Line {
    /// The links of each way: its shaper if it has one, and the line.
    pub(super) fn routes(&self) -> [Vec<usize>; 2] {
        let has = |way: usize| self.ways[way].shaper.is_some();
        let shapers = [2, 2 + usize::from(has(DOWN))];
        [DOWN, UP].map(|way| has(way).then_some(shapers[way]).into_iter().chain([way]).collect())
    }

    fn link(&self, rate: BitRate, buffer: f64, discipline: Discipline) -> Link {
        Link {
            counts_bytes: true,
            framing: self.framing,
            discipline,
            ..Link::drop_tail((rate / self.packet).0, buffer)
        }
    }

    fn shaper(&self, way: &Way) -> Option<Link> {
        let (rate, discipline) = (
            way.shaper?,
            match way.shaping {
                Shaping::Cake | Shaping::FqCodel => Discipline::FqCodel,
                Shaping::Codel => Discipline::Codel,
                Shaping::DropTail => Discipline::DropTail,
            },
        );
        let held = SHAPER_BUFFERS[usize::from(discipline != Discipline::DropTail)];
        Some(self.link(rate, (rate * Seconds(held) / self.packet).max(LEAST_BUFFER), discipline))
    }

    fn load(&self, &Activity { doing, count, span, .. }: &Activity) -> Load {
        match doing {
            Doing::Transfer(_) => {
                Load::Bulk(Bulk { stop: span[1], ..Bulk::endless(count as u64, span[0], 1.0) })
            }
            Doing::Video(rate) => {
                Load::Video { players: count as u64, rate: (rate / self.payload()).0, span }
            }
            Doing::Browsing { page, traffic } => Load::Browsing {
                arrival_rate: count * (traffic / page).0,
                packets: (page / self.payload()).ceil() as u64,
                span,
            },
            Doing::Call(rate) => {
                let size = (rate.0 / 8.0 / CALL_PACKETS)
                    .min(LARGEST_CALL_PACKET)
                    .min(self.packet.0)
                    .round();
                Load::Call {
                    callers: count as u64,
                    size: size as u32,
                    gap: 8.0 * size / rate.0,
                    span,
                }
            }
        }
    }

    /// The `nth` run. All follow the same changes of rate.
    pub(super) fn setup(&self, seed: u64, nth: u64) -> Setup {
        let line = |way: usize| {
            let Way { capacity, buffer, discipline, random_loss, .. } = self.ways[way];
            let usual = (capacity * self.round_trip / self.packet).max(LEAST_BUFFER);
            let in_packets = |(at, rate): (f64, f64)| (at, rate / self.packet.bits());
            let changes = self.changes(way, seed).into_iter().map(in_packets).collect();
            Link {
                changes,
                random_loss,
                ..self.link(capacity, buffer.map_or(usual, |it| it.0), discipline)
            }
        };
        let links = [DOWN, UP]
            .map(line)
            .into_iter()
            .chain(self.ways.iter().filter_map(|way| self.shaper(way)));
        let routes = self.routes();
        let class = |activity: &Activity| Class {
            route: routes[activity.way()].clone(),
            reverse: Some(Reverse {
                route: routes[1 - activity.way()].clone(),
                is_fetched: activity.way() == DOWN,
            }),
            round_trip: self.round_trip.0,
            access_rate: f64::INFINITY,
            variant: activity.variant,
            max_window: None,
            initial_window: Stack::Linux.initial_window().0,
            load: self.load(activity),
        };
        let (classes, seed) = (
            self.activities.iter().map(class).collect(),
            seed.wrapping_mul(MOST_RUNS as u64).wrapping_add(nth),
        );
        let setup = Setup::new(links.collect(), classes, Stack::Linux, self.packet.0, seed);
        Setup { ecn: self.ecn, longest_jitter: HOST_JITTER, ..setup }
    }

    /// About how many events one run takes. A packet brings half an acknowledgement.
    fn expected_events(&self, seed: u64) -> f64 {
        let (mut bits, mut echoed) = ([0.0; 2], 0.0);
        for activity in &self.activities {
            let time = activity.span[1].min(self.duration.0) - activity.span[0];
            match (activity.doing, self.load(activity)) {
                (_, Load::Call { gap, .. }) => echoed += 2.0 * activity.count * time / gap,
                (Doing::Video(rate) | Doing::Browsing { traffic: rate, .. }, _) => {
                    bits[DOWN] += activity.count * rate.0 * time
                }
                _ => bits[activity.way()] += self.ways[activity.way()].capacity.0 * time,
            }
        }
        let carries = |way: usize| {
            carried(self.ways[way].capacity.0, &self.changes(way, seed), self.duration.0)
        };
        echoed
            + 1.5 * (bits[DOWN].min(carries(DOWN)) + bits[UP].min(carries(UP))) / self.packet.bits()
    }

    /// Runs the line. `tell` hears the share that is done, and now and then the first run so far.
    pub(super) fn simulate(
        &self,
        (seed, events): (u64, Option<u64>),
        tell: &mut dyn FnMut(f64, Option<&Observed>),
    ) -> Result<Vec<Observed>, Unsolved> {
        let (budget, expected) = (events.unwrap_or(USUAL_EVENTS), self.expected_events(seed));
        let too_large = || {
            let [expected, budget] = [expected.max(budget as f64), budget as f64]
                .map(|it| format(it.round(), Unit::Count));
            Unsolved::TooLarge(format!(
                "it takes {expected} events or more, and the budget is {budget}; shorten the run"
            ))
        };
        if expected > budget as f64 {
            return Err(too_large());
        }
        let count =
            (events.map_or(PROMPT_EVENTS, |it| it as f64) / expected).clamp(1.0, MOST_RUNS) as u64;
        let (mut runs, slice) = (Vec::new(), self.duration.0 / SLICES as f64);
        for nth in 0..count {
            let setup = self.setup(seed, nth);
            let (mut engine, mut picture_at) = (Engine::new(&setup, None), FIRST_PICTURE);
            let mut observed = Observed { snapshots: Vec::new(), records: Vec::new() };
            for step in 0..=SLICES {
                // A shaper doubles the packets' turns at links.
                if !engine.run((2 * budget).saturating_sub(engine.events()), step as f64 * slice) {
                    let crowded = Unsolved::TooLarge(
                        "more packets or pages pile up than it can follow".into(),
                    );
                    return Err(if engine.overflowed() { crowded } else { too_large() });
                }
                observed.snapshots.push(Snapshot {
                    links: engine.counts().collect(),
                    delivered: engine.delivered().collect(),
                });
                let is_due = nth == 0 && engine.events() >= picture_at;
                if is_due {
                    (observed.records, picture_at) =
                        (engine.records().to_vec(), engine.events() + 4 * FIRST_PICTURE);
                }
                tell(
                    (nth as f64 + step as f64 / (SLICES + 1) as f64) / count as f64,
                    is_due.then_some(&observed),
                );
            }
            let longest = engine.records().iter().flatten().filter_map(|it| match *it {
                Record::Echo { round_trip: time, .. } | Record::Page { time, .. } => {
                    time.is_finite().then_some(time)
                }
                _ => None,
            });
            let grace = (1.5 * longest.fold(0.0, f64::max)).min(GRACE + 2.0 * self.round_trip.0);
            engine.run(budget, self.duration.0 + grace);
            runs.push(Observed { records: engine.records().to_vec(), ..observed });
        }
        Ok(runs)
    }
}

pub(super) fn solve(line: &Line, run: &mut Run) -> Result<(), Unsolved> {
    let runs = line.simulate((run.seed, run.events), &mut |done, so_far| match so_far {
        Some(first) if run.pictured => {
            run.rewrite(Some(done), &|run| figures::write(line, std::slice::from_ref(first), run));
        }
        _ => run.progress(done),
    })?;
    run.rewrite(None, &|run| figures::write(line, &runs, run));
    Ok(())
}
