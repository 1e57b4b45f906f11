//! Connections that never stop sending, on any network.
//!
//! A link has one number for its state. Up to 0 it is not full. From 0 to 1 limited windows keep a
//! standing queue in it, and nothing is dropped. Beyond 1 the windows fill its buffer, whatever the
//! size, and the loss is what their laws need. Under FQ-CoDel the state lowers the fair rate instead.
//!
//! The solver sweeps over the links, narrowest first, so the order of the rows does not matter. It
//! gives each the state in which its flows just fill it, and then takes a census of them, which
//! shapes its sawtooth. Anderson's method speeds the sweeps up. Where links still chase each other,
//! it falls back on ever shorter steps.

mod queue;
mod shares;

pub(crate) use queue::reno_queue;
pub(crate) use shares::Shares;

use super::parameters::fitted;
use super::sender::{BBR_LEAST_WINDOW, Connection, Path};
use super::{Pipe, in_packets, soft_min};
use crate::math::anderson::Anderson;
use crate::math::roots::falling_root;
use crate::network::Network;
use crate::network::tcp::Tcp;
use queue::{Census, Mix, OwnQueue, Quote};

const MAX_SWEEPS: usize = 400;
/// Anderson's method mixes this many sweeps, and gives way to short steps after this many.
const MIXED_SWEEPS: usize = 6;
const DAMPED_FROM: usize = 60;
/// The share by which a link's load may miss.
const TOLERANCE: f64 = 1e-4;
const STATES: [f64; 2] = [0.0, 60.0];

/// A flow as one of its links sees it.
#[derive(Clone, Copy)]
struct Visitor {
    flow: usize,
    /// Its route but for this link.
    elsewhere: Path,
    /// The least that its other fair queues give it.
    fair: f64,
    /// The packets that this link sends for each one of a connection's that arrives, times their number.
    weight: f64,
}

struct Solver<'a> {
    network: &'a Network,
    pipes: Vec<Pipe>,
    connections: Vec<Connection>,
    counts: &'a [f64],
    /// Each link's flows, BBR's last.
    crossing: Vec<Vec<usize>>,
    /// Each flow's least spare capacity, and the most that BBR keeps up on its route.
    ceilings: Vec<(f64, f64)>,

    states: Vec<f64>,
    /// How far each state last moved for each share of mismatch.
    steps: Vec<f64>,
    mixes: Vec<Mix>,
    quotes: Vec<Quote>,
}

/// Shares the network among these numbers of connections.
pub(crate) fn solve(tcp: &Tcp, counts: &[f64], progress: &mut dyn FnMut(f64)) -> Shares {
    let mut solver = Solver::new(tcp, counts);
    let key = |&link: &usize| {
        let (pipe, flows) = (&solver.pipes[link], &solver.crossing[link]);
        let crowd = flows.iter().map(|&flow| counts[flow] / solver.connections[flow].round_trip);
        [pipe.spare(), pipe.buffer, pipe.random, -crowd.sum::<f64>()]
    };
    let mut order: Vec<usize> =
        (0..solver.pipes.len()).filter(|&link| !solver.crossing[link].is_empty()).collect();
    order.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));

    let (mut visitors, mut anderson) = (Vec::new(), Anderson::new(MIXED_SWEEPS));
    let (mut mismatch, mut best) = (1.0_f64, f64::INFINITY);
    for sweep in 0..MAX_SWEEPS {
        let before = solver.states.clone();
        let tolerance = (0.02 * mismatch).clamp(1e-12, 0.01);
        let step = if sweep < DAMPED_FROM { 1.0 } else { 10.0 / (20 + sweep - DAMPED_FROM) as f64 };
        mismatch = 0.0;
        for &link in &order {
            solver.gather(link, &mut visitors);
            mismatch = mismatch.max(solver.settle(link, &visitors, tolerance));
            let share = if sweep == 0 { 1.0 } else { 0.7 * step };
            mismatch = mismatch.max(solver.take_census(link, &visitors, share));
        }
        if mismatch <= if order.len() == 1 { 1e-9 } else { TOLERANCE } {
            break;
        } else if sweep >= DAMPED_FROM {
            let shorter =
                before.iter().zip(&solver.states).map(|(old, new)| old + step * (new - old));
            solver.leap(&shorter.collect::<Vec<_>>());
        } else if mismatch > 2.0 * best || sweep < 3 {
            (anderson, best) = (Anderson::new(MIXED_SWEEPS), mismatch);
        } else if order.len() > 1 {
            best = best.min(mismatch);
            solver.leap(&anderson.next(&before, &solver.states));
        }
        progress(1.0 - 1.0 / (1.0 + sweep as f64 / 20.0));
    }
    solver.shares(tcp.packet, mismatch)
}

impl<'a> Solver<'a> {
    fn new(tcp: &'a Tcp, counts: &'a [f64]) -> Self {
        let (network, (pipes, connections)) = (&tcp.network, in_packets(tcp));
        let ceiling = |(route, own): (&Vec<usize>, &Connection)| {
            let least = |of: &dyn Fn(&Pipe) -> f64| {
                route.iter().map(|&link| of(&pipes[link])).fold(f64::INFINITY, f64::min)
            };
            let (narrowest, random) =
                (least(&Pipe::spare), route.iter().map(|&link| pipes[link].random).sum());
            let most =
                least(&|pipe| pipe.capacity * (1.0 - own.pause()) * Connection::endurance(random));
            (narrowest, most.min(least(&|pipe| own.burst_limit(pipe.capacity, pipe.buffer))))
        };
        let mix = |(flows, pipe): (&Vec<usize>, &Pipe)| {
            let sum: f64 = flows.iter().map(|&flow| connections[flow].round_trip).sum();
            Mix {
                round_trip: if flows.is_empty() { 1.0 } else { sum / flows.len() as f64 },
                load: pipe.background / pipe.capacity,
                ..Mix::default()
            }
        };
        let bbr_last = |flows: &Vec<usize>| {
            let (bbr, others): (Vec<usize>, Vec<usize>) =
                flows.iter().partition(|&&flow| connections[flow].is_bbr());
            [others, bbr].concat()
        };
        let mixes: Vec<Mix> = network.crossing.iter().zip(&pipes).map(mix).collect();
        Self {
            crossing: network.crossing.iter().map(bbr_last).collect(),
            ceilings: network.routes.iter().zip(&connections).map(ceiling).collect(),
            quotes: mixes.iter().zip(&pipes).map(|(mix, pipe)| mix.quote(pipe, 0.0)).collect(),

            states: vec![0.0; pipes.len()],
            steps: vec![2.0; pipes.len()],
            mixes,
            network,
            pipes,
            connections,
            counts,
        }
    }

    /// What a fair queue gives a connection whose other links add `delay`. It is infinite at any
    /// other kind of link.
    fn fair_rate(&self, link: usize, level: f64, own: &Connection, delay: f64) -> f64 {
        if level.is_infinite() {
            return level;
        }
        level * (1.0 - OwnQueue::of(&self.pipes[link], own, own.round_trip + delay, level).idle)
    }

    /// Lists a link's flows, with what they meet at their other links.
    fn gather(&self, link: usize, visitors: &mut Vec<Visitor>) {
        visitors.clear();
        for &flow in &self.crossing[link] {
            let (mut elsewhere, mut upstream) = (Path::default(), 0.0);
            let (mut level, mut fairest) = (f64::INFINITY, link);
            for &other in &self.network.routes[flow] {
                let quote = &self.quotes[other];
                if other == link {
                    upstream = elsewhere.dropped + elsewhere.random;
                    continue;
                }
                elsewhere.add(&quote.hop);
                if quote.level < level {
                    (level, fairest) = (quote.level, other);
                }
            }
            let delay =
                elsewhere.delay + self.quotes[link].hop.delay - self.quotes[fairest].hop.delay;
            let fair = self.fair_rate(fairest, level, &self.connections[flow], delay);
            // The first terms of its exponential, which stay finite however much is lost.
            let later = (elsewhere.dropped + elsewhere.random - upstream).clamp(0.0, 2.0);
            let weight = self.counts[flow] * (1.0 + later * (1.0 + later * (0.5 + later / 6.0)));
            visitors.push(Visitor { flow, elsewhere, fair, weight });
        }
    }

    /// The rate of one of a flow's connections, the share of its control's own choice that its limits
    /// leave, and its whole path.
    #[inline]
    fn rate(&self, link: usize, quote: &Quote, visitor: &Visitor) -> (f64, f64, Path) {
        let (own, mut path) = (&self.connections[visitor.flow], visitor.elsewhere);
        path.add(&quote.hop);
        let (free, unlimited) = own.rate(&path);
        let fair =
            visitor.fair.min(self.fair_rate(link, quote.level, own, visitor.elsewhere.delay));
        let rate = match own.is_bbr() {
            true => free.min(fair).min(self.ceilings[visitor.flow].1),
            false => free.min(soft_min(free / unlimited, fair)),
        };
        (rate, unlimited * rate / free, path)
    }

    /// The link in a state, and what its flows then send over it. The others' flight is what BBR
    /// cannot drain, so BBR's flows come last.
    fn demand(&self, link: usize, state: f64, visitors: &[Visitor]) -> (Quote, f64) {
        let (pipe, k) = (&self.pipes[link], fitted());
        let mut quote = self.mixes[link].quote(pipe, state);
        let first_bbr = visitors.partition_point(|it| !self.connections[it.flow].is_bbr());
        // The flight while BBR pauses, and the rate that it would have with no queue here.
        let (mut demand, mut flight, mut pace) = (0.0, 0.0, 0.0);
        for (nth, visitor) in visitors.iter().enumerate() {
            let beyond = self.connections[visitor.flow].round_trip
                + visitor.elsewhere.delay
                + pipe.service();
            let mut window = BBR_LEAST_WINDOW * k.bbr_probe_window;
            if nth < first_bbr {
                let rate = self.rate(link, &quote, visitor).0;
                (demand, window) = (
                    demand + visitor.weight * rate,
                    k.bbr_lasting * rate * (beyond + quote.hop.queue),
                );
            }
            (flight, pace) =
                (flight + visitor.weight * window, pace + visitor.weight * window / beyond);
        }
        if first_bbr < visitors.len() {
            let (full, empty) = (flight / pipe.spare(), flight / pace);
            quote.hop.residual +=
                (libm::cbrt(full.powi(3) + empty.powi(3)) - empty).clamp(0.0, quote.hop.queue);
            demand += visitors[first_bbr..]
                .iter()
                .map(|it| it.weight * self.rate(link, &quote, it).0)
                .sum::<f64>();
        }
        (quote, demand)
    }

    /// Finds the state in which a link's flows just fill it, and gives the share by which they missed.
    fn settle(&mut self, link: usize, visitors: &[Visitor], tolerance: f64) -> f64 {
        let at = |state: f64| {
            let (quote, demand) = self.demand(link, state, visitors);
            (state, quote, libm::log((demand / quote.usable).max(1e-300)))
        };
        let mut last = at(self.states[link]);
        let (start, _, first) = last;
        let mut excess = |state: f64| {
            if state != last.0 {
                last = at(state);
            }
            last.2
        };
        falling_root(
            &mut excess,
            start,
            (first.abs() * self.steps[link]).clamp(1e-12, 2.0),
            STATES,
            tolerance,
        );
        let (state, quote, left) = last;
        if state != start && first != left {
            self.steps[link] = ((state - start) / (first - left)).abs().clamp(1e-3, 1e3);
        }
        (self.states[link], self.quotes[link]) = (state, quote);
        if start > 0.0 { first.abs() } else { first.max(0.0) }
    }

    /// Moves the links that are full to these states.
    fn leap(&mut self, states: &[f64]) {
        for (link, &state) in states.iter().enumerate().filter(|(_, state)| state.is_finite()) {
            let (now, old) = (self.states[link], self.quotes[link].hop);
            if now > 0.0 {
                self.states[link] = state.clamp((now - 1.0).max(0.0), now + 1.0);
                self.quotes[link] = self.mixes[link].quote(&self.pipes[link], self.states[link]);
                self.quotes[link].hop.residual =
                    old.residual / old.delay * self.quotes[link].hop.delay;
            }
        }
    }

    /// Moves a link's mix this share of the way to that of its flows now, and says how far off it was.
    fn take_census(&mut self, link: usize, visitors: &[Visitor], share: f64) -> f64 {
        let (quote, pipe, mut census) = (&self.quotes[link], &self.pipes[link], Census::default());
        for visitor in visitors {
            let own = &self.connections[visitor.flow];
            let (rate, unlimited, path) = self.rate(link, quote, visitor);
            let round_trip = own.round_trip + path.delay;
            let dip = if quote.level.is_finite() {
                let queue = OwnQueue::of(pipe, own, round_trip - quote.hop.delay, quote.level);
                queue.idle * queue.holds(rate, quote.level)
            } else {
                // A sawtooth shows where its losses are. That of random loss shows at the narrowest link.
                let random =
                    if pipe.spare() <= self.ceilings[visitor.flow].0 { path.random } else { 0.0 };
                let here = (quote.hop.dropped + 2.0 * random)
                    / (path.dropped + path.random + f64::MIN_POSITIVE);
                own.dip() * here * unlimited.powi(4)
            };

            census.add(own, visitor.weight, [rate, round_trip, dip]);
        }
        let new = census.mix(pipe, quote.hop.delay - pipe.service());
        0.1 * new.map_or(0.0, |new| self.mixes[link].approach(new, share))
    }
}
