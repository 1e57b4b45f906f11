//! The results of a settled network.

use super::super::caveat::{Caveat, are_rivals};
use super::super::parameters::fitted;
use super::super::sender::{Connection, Path};
use super::{OwnQueue, Pipe, Quote, Solver};
use crate::math::roots::falling_root;
use crate::network::tcp::Limit;
use crate::tcp::Discipline;
use crate::units::{BitRate, Bytes, Frequency, Seconds};

/// A connection that gets this share of one of its own limits is held by that limit.
const NEAR_LIMIT: f64 = 0.85;
/// Links whose loads are out by more than this share have not settled.
const UNSETTLED: f64 = 0.01;
/// A queue matters to a flow if it makes this share of the flow's delay or of its loss.
const MATTERS: f64 = 0.15;
/// Round trips are far apart from this ratio on: for BBR, and for Reno or CUBIC.
const FAR_APART: [f64; 2] = [1.3, 2.5];
/// A few drops decide a flow's rate if its share of a short queue is this small, its link's buffer
/// is this small, or its window is this large.
const SMALL_SHARE: f64 = 0.25;
const SMALL_BUFFER: f64 = 16.0;
const LARGE_WINDOW: f64 = 750.0;
/// The windows between which CoDel's drops move BBR. It never keeps fewer packets in flight, and
/// against more they are too few.
const MANAGEABLE: std::ops::Range<f64> = 4.0..1000.0;

pub(crate) struct Shares {
    pub flows: Vec<FlowShare>,
    pub links: Vec<LinkShare>,
}

pub(crate) struct FlowShare {
    /// Of all its connections.
    pub throughput: BitRate,
    pub sending_rate: BitRate,
    pub limit: Limit,
    pub caveat: Option<Caveat>,
}

pub(crate) struct LinkShare {
    pub loss: f64,
    /// With service.
    pub delay: Seconds,
    pub utilization: f64,
}

/// One of a flow's connections.
#[derive(Clone, Copy)]
struct Settled {
    rate: f64,
    path: Path,
    /// What its fair queues drop.
    shed: f64,
}

/// The share of its packets that CoDel drops to hold a connection at this window, in a queue of its own.
fn own_loss(own: &Connection, window: f64, round_trip: f64, share: f64) -> f64 {
    if own.is_bbr() {
        return fitted().fair_bbr_loss * (1.0 - share).max(0.0);
    }
    let excess =
        &mut |power: f64| libm::log(own.window(libm::exp(power), round_trip) / (window + 1.0));
    libm::exp(falling_root(excess, -2.0 * libm::log1p(window), 1.0, [-60.0, 0.0], 1e-6))
}

impl Solver<'_> {
    pub(super) fn shares(&self, packet: Bytes, mismatch: f64) -> Shares {
        let unknown = Settled { rate: f64::INFINITY, path: Path::default(), shed: 0.0 };
        let mut settled = vec![unknown; self.counts.len()];
        let links = (0..self.pipes.len()).map(|link| self.link(link, &mut settled)).collect();
        let flow = |(flow, own): (usize, &Settled)| {
            let throughput = Frequency(self.counts[flow] * own.rate) * packet;
            let (lost, limit) =
                (own.path.dropped + own.path.random + own.shed, self.limit(flow, own));
            let caveat = (mismatch > UNSETTLED)
                .then_some(Caveat::Unsettled)
                .or_else(|| self.caveat(flow, own, limit));
            FlowShare {
                throughput,
                sending_rate: throughput * libm::exp(lost.min(5.0)),
                limit,
                caveat,
            }
        };
        Shares { flows: settled.iter().enumerate().map(flow).collect(), links }
    }

    /// A link's results. It also lowers its flows' rates to what it carries of them.
    fn link(&self, link: usize, settled: &mut [Settled]) -> LinkShare {
        let (pipe, quote, mut visitors) = (&self.pipes[link], &self.quotes[link], Vec::new());
        self.gather(link, &mut visitors);
        let each: Vec<_> = visitors.iter().map(|visitor| self.rate(link, quote, visitor)).collect();
        let demand: f64 = visitors.iter().zip(&each).map(|(it, own)| it.weight * own.0).sum();
        // What is left of the mismatch comes off every flow, so that no link is ever exceeded.
        let fit = if demand > quote.usable { quote.usable / demand } else { 1.0 };
        let (mut delay, mut loss) = (quote.hop.delay, quote.hop.dropped + pipe.random);
        for (visitor, &(rate, _, path)) in visitors.iter().zip(&each) {
            let (own, flow) = (&self.connections[visitor.flow], &mut settled[visitor.flow]);
            (flow.rate, flow.path) = (flow.rate.min(fit * rate), path);
            if quote.level.is_finite() && demand > 0.0 {
                let round_trip = own.round_trip + visitor.elsewhere.delay;
                let own_queue = OwnQueue::of(pipe, own, round_trip, quote.level);
                let (queue, held) = (own_queue.delay, own_queue.holds(rate, quote.level));
                let shed = held
                    * own_loss(
                        own,
                        rate * (round_trip + queue),
                        round_trip + queue,
                        rate / pipe.capacity,
                    );
                let part = visitor.weight * rate / demand;
                (delay, loss) = (delay + part * held * queue, loss + part * shed);
                flow.shed += shed;
            }
        }
        let background = (pipe.background * libm::exp(-loss)).min(quote.level);
        LinkShare {
            loss: -libm::expm1(-loss),
            delay: Seconds(delay.min(pipe.buffer / pipe.capacity)),
            utilization: (fit * demand + background).min(pipe.capacity) / pipe.capacity,
        }
    }

    /// What makes a flow's share unsure at the queues on its route.
    fn caveat(&self, flow: usize, settled: &Settled, limit: Limit) -> Option<Caveat> {
        let (own, path, route) =
            (&self.connections[flow], &settled.path, &self.network.routes[flow]);
        // A flow that has its links to itself fills them, however much they drop.
        let has_company = route.iter().any(|&link| self.crossing[link].len() > 1);
        let loss = path.random + if has_company { path.dropped } else { 0.0 };
        let of_path = Caveat::of_path(own, loss, path.dropped > 0.0);
        let Limit::Link(bottleneck) = limit else { return of_path };
        let round_trip = own.round_trip + path.delay;
        let is_shared_queue = |&&link: &&usize| {
            let Quote { hop, level, .. } = self.quotes[link];
            let matters = hop.delay > MATTERS * round_trip
                || hop.dropped > MATTERS * (path.dropped + path.random);
            matters
                && level.is_infinite()
                && self.states[link] > 0.0
                && self.crossing[link].len() > 1
        };
        let queues = || route.iter().filter(is_shared_queue);
        let is_far_apart = |&link: &usize| {
            let ratio = round_trip / (self.mixes[link].round_trip + self.quotes[link].hop.delay);
            ratio.max(1.0 / ratio) > FAR_APART[usize::from(!own.is_bbr())]
        };
        let overflows = |&link: &usize| {
            let Pipe { capacity, buffer, .. } = self.pipes[link];
            let fitting = if has_company { buffer / 2.0 } else { buffer };
            own.burst_limit(capacity, fitting) < 1.5 * settled.rate
        };
        let is_managed = has_company
            && self.pipes[bottleneck].discipline == Discipline::Codel
            && self.states[bottleneck] > 0.0;
        let by_few_drops = |&link: &usize| {
            let Pipe { capacity, buffer, .. } = self.pipes[link];
            let is_squeezed = self.counts[flow] * settled.rate < SMALL_SHARE * capacity
                && buffer < 2.0 * capacity * own.round_trip;
            is_squeezed || buffer < SMALL_BUFFER || settled.rate * round_trip > LARGE_WINDOW
        };
        let full = route.iter().filter(|&&link| self.states[link] > 0.0).count();
        let is_unmanageable = is_managed && !MANAGEABLE.contains(&(settled.rate * round_trip));
        Caveat::first(&[
            (queues().any(|&link| are_rivals(self.mixes[link].bbr)), Caveat::Rivals),
            (queues().count() > 0 && full > 1, Caveat::SeveralQueues),
            (queues().any(is_far_apart), Caveat::UnequalRoundTrips),
            (own.is_bbr() && route.iter().any(overflows), Caveat::BbrBursts),
            (own.is_bbr() && is_unmanageable, Caveat::BbrUnderCodel),
            (queues().any(by_few_drops), Caveat::Timing),
        ])
        .or(of_path)
    }

    /// One of its own limits, or else the link that takes most of its packets, or else the fullest.
    fn limit(&self, flow: usize, settled: &Settled) -> Limit {
        let own = &self.connections[flow];
        let windowed = own.usable_window() / (own.round_trip + settled.path.delay);
        if settled.rate >= NEAR_LIMIT * own.access.min(windowed) {
            return if own.access <= windowed { Limit::AccessRate } else { Limit::Window };
        }
        let pressure = |link: usize| {
            let Quote { hop, level, .. } = self.quotes[link];
            let fair = if self.states[link] > 0.0 { (settled.rate / level).powi(8) } else { 0.0 };
            (fair + hop.dropped + hop.random, self.mixes[link].load + self.states[link])
        };
        let route = self.network.routes[flow].iter().copied();
        Limit::Link(route.reduce(|a, b| if pressure(b) > pressure(a) { b } else { a }).unwrap_or(0))
    }
}
