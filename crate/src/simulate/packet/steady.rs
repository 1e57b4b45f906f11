//! Long-run means by batch means, within a budget of events.

use super::context::MAX_IN_FLIGHT;
use super::engine::{Engine, World};
use super::hosts::{MAX_CONNECTIONS, Tally};
use super::setup::{Bulk, Load, Setup};
use crate::math::batches::{Estimate, ratio_estimate};

/// At this many batches, neighbours are merged, so memory does not grow with the run.
const MOST_BATCHES: usize = 20;
/// The first batches are discarded as warm-up.
const WARM_UP_BATCHES: usize = 2;
/// An interval needs at least this many batches.
const FEWEST_BATCHES: usize = 8;
/// The first batches are short enough to be merged this many times within the budget.
const MERGES: u32 = 4;
/// The run ends early once every class's main figure is known to within this share.
const TARGET_PRECISION: f64 = 0.01;
/// Each link's loss must by then be known to this share and this much more, since a link can be full
/// long before its senders have settled.
const LOSS_PRECISION: (f64, f64) = (0.1, 0.001);
/// A run has settled when it spans this many round trips, or transfer times, of every class.
const SPANS_TO_SETTLE: f64 = 50.0;
/// With fewer round trips or completed transfers than this, a class gets no figures.
const FEWEST_SAMPLES: f64 = 10.0;

/// Why a run's figures are missing, or cannot be taken as long-run means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shortfall {
    /// More connections were open than this limit.
    Connections(u64),
    /// More packets were on their way than this limit.
    InFlight(u64),
    /// The budget ran out before this class could be measured at all.
    TooShort { class: usize },
    /// The budget ran out before this class had left its start behind.
    Unsettled { class: usize },
}

/// The figures of a class. Rates are in packets a second.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ClassFigures {
    pub(crate) sending_rate: Option<Estimate>,
    /// Each packet counts once, however often it arrives.
    pub(crate) delivered_rate: Option<Estimate>,
    pub(crate) active: Option<Estimate>,
    /// From the start of the handshake until the receiver has the whole file.
    pub(crate) transfer_time: Option<Estimate>,
    /// Its median and its 95th percentile, which only the final figures have.
    pub(crate) percentiles: [Option<Estimate>; 2],
}

/// The figures of a link, background traffic included.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LinkFigures {
    pub(crate) loss: Option<Estimate>,
    /// Service included.
    pub(crate) delay: Option<Estimate>,
    pub(crate) utilization: Option<Estimate>,
}

/// What a run has found so far.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Measured {
    pub(crate) classes: Vec<ClassFigures>,
    pub(crate) links: Vec<LinkFigures>,
    pub(crate) events: u64,
    /// Seconds of the network's time.
    pub(crate) simulated: f64,
    /// The widest relative half-width among the classes' transfer times or delivered rates.
    pub(crate) precision: f64,
    pub(crate) shortfall: Option<Shortfall>,
}

impl Measured {
    fn is_precise(&self) -> bool {
        let (share, margin) = LOSS_PRECISION;
        let mut losses = self.links.iter().filter_map(|link| link.loss);
        self.shortfall.is_none()
            && self.precision <= TARGET_PRECISION
            && losses.all(|loss| loss.ci95 <= share * loss.mean + margin)
    }
}

/// The running totals at the end of a batch.
struct Totals {
    elapsed: f64,
    classes: Vec<ClassTotals>,
    links: Vec<LinkTotals>,
}

struct ClassTotals {
    tally: Tally,
    /// The integral over time of the number of open connections.
    open_time: f64,
    /// Whether most windows have left the first slow start behind.
    settled: bool,
}

struct LinkTotals {
    served: f64,
    dropped: f64,
    sojourn: f64,
    busy: f64,
}

/// A run that is advanced batch by batch, so that its caller can show progress.
pub(crate) struct SteadyRun<'a> {
    engine: Engine<'a>,
    budget: u64,
    batch_events: u64,
    /// The totals at time 0 and after each batch.
    totals: Vec<Totals>,
}

impl<'a> SteadyRun<'a> {
    pub(crate) fn new(setup: &'a Setup, budget: u64) -> Self {
        let engine = Engine::new(setup, None);
        let batch_events = budget.div_ceil((MOST_BATCHES as u64) << MERGES).max(1);
        Self { totals: vec![Totals::of(&engine)], engine, budget, batch_events }
    }

    /// Runs to the end, passing the share of the budget spent and the figures after each batch.
    pub(crate) fn finish(mut self, progress: &mut dyn FnMut(f64, &Measured)) -> Measured {
        loop {
            let out_of_events = self.engine.run(self.batch_events, f64::INFINITY);
            self.totals.push(Totals::of(&self.engine));
            let measured = self.measure();
            let full = self.totals.len() > MOST_BATCHES;
            let precise = measured.is_precise();
            let spent = self.engine.world.context.events >= self.budget;
            if out_of_events || self.engine.overflowed() || spent || (full && precise) {
                return self.with_percentiles(measured);
            }
            progress(self.engine.world.context.events as f64 / self.budget as f64, &measured);
            if full {
                self.totals = self.totals.into_iter().step_by(2).collect();
                self.batch_events *= 2;
            }
        }
    }

    fn measure(&self) -> Measured {
        let (engine, World { context, hosts, network, .. }) = (&self.engine, &self.engine.world);
        let mut measured = Measured {
            classes: vec![ClassFigures::default(); hosts.tallies.len()],
            links: vec![LinkFigures::default(); network.links.len()],
            events: context.events,
            simulated: context.now + engine.skipped,
            precision: 0.0,
            shortfall: None,
        };
        if engine.overflowed() {
            measured.shortfall = Some(if context.in_flight > MAX_IN_FLIGHT {
                Shortfall::InFlight(MAX_IN_FLIGHT)
            } else {
                Shortfall::Connections(MAX_CONNECTIONS as u64)
            });
            return measured;
        }
        let Some(batches) = self.after_warm_up() else {
            measured.shortfall = Some(Shortfall::TooShort { class: 0 });
            return measured;
        };
        let links: Vec<_> = (0..network.links.len()).map(|link| batches.link(link)).collect();
        let (mut too_short, mut unsettled) = (None, None);
        for (class, traffic) in engine.setup.classes.iter().enumerate() {
            let figures = batches.class(class);
            let (samples, spans, main) = match traffic.load {
                Load::Bulk(Bulk { connections: 0, .. }) => continue,
                Load::Transfers { arrival_rate, .. } if arrival_rate <= 0.0 => continue,
                Load::Browsing { .. } | Load::Video { .. } | Load::Call { .. } => continue,
                Load::Bulk(_) => {
                    let delays = traffic.route.iter().filter_map(|&link| links[link].delay);
                    let round_trip = traffic.round_trip + delays.map(|d| d.mean).sum::<f64>();
                    let rounds = batches.change(&|totals| totals.elapsed) / round_trip;
                    (rounds, rounds, figures.delivered_rate)
                }
                Load::Transfers { .. } => {
                    // By Little's law, completions over the mean number open is the run's length
                    // in transfer times, and this counts the transfers that are still stuck.
                    let completed = batches.change(&|t| t.classes[class].tally.completed as f64);
                    let active = figures.active.map_or(0.0, |active| active.mean);
                    (completed, completed / active.max(1.0), figures.transfer_time)
                }
            };
            let Some(main) = main.filter(|_| samples >= FEWEST_SAMPLES) else {
                too_short.get_or_insert(Shortfall::TooShort { class });
                continue;
            };
            if spans < SPANS_TO_SETTLE || !batches.settled_throughout(class) {
                unsettled.get_or_insert(Shortfall::Unsettled { class });
            }
            measured.classes[class] = figures;
            if main.mean > 0.0 {
                measured.precision = measured.precision.max(main.ci95 / main.mean);
            }
        }
        if too_short.is_none() {
            measured.links = links;
        }
        measured.shortfall = too_short.or(unsettled);
        measured
    }

    fn with_percentiles(&self, mut measured: Measured) -> Measured {
        let Some(Batches(totals)) = self.after_warm_up() else { return measured };
        for (class, figures) in measured.classes.iter_mut().enumerate() {
            if figures.transfer_time.is_some() {
                let ends: Vec<_> =
                    totals.iter().map(|t| t.classes[class].tally.completed).collect();
                figures.percentiles =
                    self.engine.world.hosts.durations[class].quantiles(&ends, [0.5, 0.95]);
            }
        }
        measured
    }

    /// The batches from where every class has settled, or the last few if that is too late.
    fn after_warm_up(&self) -> Option<Batches<'_>> {
        let latest = self.totals.len().checked_sub(FEWEST_BATCHES + 1)?;
        let settled = |&index: &usize| self.totals[index].classes.iter().all(|c| c.settled);
        let first = (WARM_UP_BATCHES..latest).find(settled).unwrap_or(latest);
        (first >= WARM_UP_BATCHES).then(|| Batches(&self.totals[first..]))
    }
}

impl Totals {
    fn of(engine: &Engine) -> Self {
        let (World { context, hosts, network, .. }, setup) = (&engine.world, engine.setup);
        let classes = hosts.tallies.iter().zip(hosts.settled_shares()).zip(&setup.classes);
        let classes = classes.map(|((&tally, share), class)| ClassTotals {
            tally,
            open_time: tally.transfer_time + tally.open as f64 * context.now - tally.opened_at,
            settled: share > 0.5 || tally.open == 0 || matches!(class.load, Load::Transfers { .. }),
        });
        let links = network.links.iter().map(|link| LinkTotals {
            served: link.counts.served as f64,
            dropped: link.counts.dropped as f64,
            sojourn: link.counts.sojourn,
            busy: link.busy_time(context.now),
        });
        let elapsed = context.now + engine.skipped;
        Self { elapsed, classes: classes.collect(), links: links.collect() }
    }
}

/// Consecutive totals, whose differences are the batches.
struct Batches<'a>(&'a [Totals]);

type Total<'a> = &'a dyn Fn(&Totals) -> f64;

impl Batches<'_> {
    fn change(&self, total: Total) -> f64 {
        total(&self.0[self.0.len() - 1]) - total(&self.0[0])
    }

    fn ratio(&self, above: Total, below: Total) -> Option<Estimate> {
        let batch = |ends: &[Totals]| (Batches(ends).change(above), Batches(ends).change(below));
        ratio_estimate(&self.0.windows(2).map(batch).collect::<Vec<_>>())
    }

    fn per_second(&self, total: Total) -> Option<Estimate> {
        self.ratio(total, &|totals| totals.elapsed)
    }

    fn settled_throughout(&self, class: usize) -> bool {
        self.0[0].classes[class].settled && self.0[self.0.len() - 1].classes[class].settled
    }

    fn class(&self, class: usize) -> ClassFigures {
        let tally = |totals: &Totals| totals.classes[class].tally;
        ClassFigures {
            sending_rate: self.per_second(&|t| tally(t).sent as f64),
            delivered_rate: self.per_second(&|t| tally(t).delivered as f64),
            active: self.per_second(&|t| t.classes[class].open_time),
            transfer_time: self.ratio(&|t| tally(t).transfer_time, &|t| tally(t).completed as f64),
            percentiles: [None; 2],
        }
    }

    fn link(&self, link: usize) -> LinkFigures {
        let offered = |t: &Totals| t.links[link].served + t.links[link].dropped;
        let utilization = self.per_second(&|t| t.links[link].busy);
        LinkFigures {
            loss: self.ratio(&|t| t.links[link].dropped, &offered),
            delay: self.ratio(&|t| t.links[link].sojourn, &|t| t.links[link].served),
            utilization: utilization.map(|u| Estimate { mean: u.mean.clamp(0.0, 1.0), ..u }),
        }
    }
}

#[cfg(test)]
mod tests;
