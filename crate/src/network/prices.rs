//! Finds the state of each link at which the flows offer just the load that causes it.
//!
//! A link's state is one number, which sets its load, its price and its delay. A flow's rate falls
//! with the prices and delays on its route. Both `utility` and `tcp` are such markets.
//!
//! A sweep settles each link in turn with the others held, which is safe from any start but slow
//! where links share their flows. A Newton step on all the links between sweeps makes up for that.

use super::Network;
use crate::math::linear::{dot, gmres};
use crate::math::roots::falling_root;

/// The relative mismatch of load that counts as solved, and the most that is accepted.
const TOLERANCE: f64 = 1e-11;
const ACCEPTABLE: f64 = 1e-8;
const MAX_ROUNDS: usize = 1000;
/// The rounds are also limited to this many visits of a flow at a link, some seconds of work.
const MAX_VISITS: usize = 300_000_000;
/// What to do, and the furthest that a Newton step moves a state. Each stall moves on to the next.
const TACTICS: [(Tactic, f64); 8] = [
    (Tactic::Both, 4.0),
    (Tactic::Onwards, 1.0),
    (Tactic::Onwards, 4.0),
    (Tactic::NewtonAlone, 1.0),
    (Tactic::SweepsAlone, 0.0),
    (Tactic::Onwards, 0.3),
    (Tactic::Onwards, 0.3),
    (Tactic::Both, 0.3),
];
/// The rounds without progress that count as a stall.
const PATIENCE: usize = 24;
const MAX_KRYLOV_STEPS: usize = 120;

#[derive(Clone, Copy, PartialEq)]
enum Tactic {
    Both,
    /// Upstream loss can fold the equations, so that Newton's steps circle a near miss. This turns
    /// any step that goes against the mismatches, and so carries on past it.
    Onwards,
    NewtonAlone,
    SweepsAlone,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Quote {
    /// The traffic offered to the link in this state.
    pub offered: f64,
    pub price: f64,
    pub delay: f64,
}

pub(super) trait Market {
    /// Whether a price `q` lets only `e^(−q)` of the traffic on to the next link.
    fn thins(&self) -> bool;
    /// The range of a link's state. Its quote rises with it, and bends on a scale of about 1.
    fn states(&self) -> [f64; 2];
    fn quote(&self, link: usize, state: f64) -> Quote;
    /// What is offered to a link besides its flows.
    fn background(&self, link: usize) -> f64;
    /// What a flow sends, given the sums over its route.
    fn rate(&self, flow: usize, price: f64, delay: f64) -> f64;
}

/// A flow as one link sees it.
struct Crossing {
    flow: usize,
    /// The sums over the route's other links.
    price: f64,
    delay: f64,
    /// The share of what it sends that reaches the link.
    surviving: f64,
}

/// The links' states. Each solution is the start for the next.
pub(super) struct Prices<'a> {
    network: &'a Network,
    states: Vec<f64>,
    /// How far each state could move in its last Newton step, signed by that step's direction.
    reaches: Vec<f64>,
    pub quotes: Vec<Quote>,
    /// What each flow sends.
    pub rates: Vec<f64>,
    offered: Vec<f64>,
    crossings: Vec<Crossing>,
}

impl<'a> Prices<'a> {
    pub(super) fn new(network: &'a Network, market: &dyn Market, start: f64) -> Self {
        let links = network.links.len();
        Self {
            network,
            states: vec![start; links],
            reaches: vec![0.0; links],
            quotes: (0..links).map(|link| market.quote(link, start)).collect(),
            rates: vec![0.0; network.routes.len()],
            offered: vec![0.0; links],
            crossings: Vec::new(),
        }
    }

    /// The price and the delay of a flow's route.
    pub(super) fn along(&self, flow: usize) -> (f64, f64) {
        let quotes = self.network.routes[flow].iter().map(|&link| &self.quotes[link]);
        quotes.fold((0.0, 0.0), |(price, delay), quote| (price + quote.price, delay + quote.delay))
    }

    /// Solves the market. The error is the least mismatch of load that was reached.
    pub(super) fn solve(
        &mut self,
        market: &dyn Market,
        progress: &mut dyn FnMut(f64),
    ) -> Result<(), f64> {
        let visits: usize =
            self.network.routes.iter().map(|route| route.len() * (route.len() / 8 + 2)).sum();
        let rounds = (MAX_VISITS / visits.max(1) / 10).clamp(20, MAX_ROUNDS);
        let (mut best, mut stalled, mut mismatch) = (f64::INFINITY, 0, f64::INFINITY);
        self.reaches.fill(0.0);
        for round in 0..rounds {
            let (tactic, limit) = TACTICS[stalled / PATIENCE % TACTICS.len()];
            let before = mismatch;
            if tactic != Tactic::SweepsAlone && (round > 1 || mismatch < 0.1) {
                self.newton(market, mismatch, tactic, limit);
                mismatch = self.update(market);
            }
            if (mismatch >= 0.5 * before && tactic != Tactic::NewtonAlone) || mismatch.is_infinite()
            {
                (0..self.states.len()).for_each(|link| self.settle(market, link));
                mismatch = self.update(market);
            }
            if mismatch <= TOLERANCE
                || (mismatch <= ACCEPTABLE && (stalled >= 3 || round + 1 == rounds))
            {
                return Ok(());
            }
            stalled = if mismatch < 0.9 * best { 0 } else { stalled + 1 };
            best = best.min(mismatch);
            progress((best.ln() / TOLERANCE.ln()).clamp(0.0, 1.0));
        }
        Err(best)
    }

    /// Sets one link's state so that it is offered its own load.
    fn settle(&mut self, market: &dyn Market, link: usize) {
        self.crossings.clear();
        for &flow in &self.network.crossing[link] {
            let mut crossing = Crossing { flow, price: 0.0, delay: 0.0, surviving: 1.0 };
            for &other in &self.network.routes[flow] {
                if other != link {
                    crossing.price += self.quotes[other].price;
                    crossing.delay += self.quotes[other].delay;
                } else if market.thins() && crossing.price > 0.0 {
                    crossing.surviving = libm::exp(-crossing.price);
                }
            }
            self.crossings.push(crossing);
        }
        let mut last = (f64::NAN, Quote::default());
        let mut excess = |state| {
            let quote = market.quote(link, state);
            last = (state, quote);
            let sent = |c: &Crossing| {
                c.surviving * market.rate(c.flow, c.price + quote.price, c.delay + quote.delay)
            };
            let offered = self.crossings.iter().map(sent).sum::<f64>() + market.background(link);
            // Bounded, like a logarithm near 1, and cheaper.
            if offered.is_finite() {
                2.0 * (offered - quote.offered) / (offered + quote.offered)
            } else {
                2.0
            }
        };
        let state =
            falling_root(&mut excess, self.states[link], 0.02, market.states(), 0.01 * TOLERANCE);
        self.states[link] = state;
        self.quotes[link] = if last.0 == state { last.1 } else { market.quote(link, state) };
    }

    /// Brings the rates and the offered loads up to date, and gives the largest mismatch.
    fn update(&mut self, market: &dyn Market) -> f64 {
        (0..self.offered.len()).for_each(|link| self.offered[link] = market.background(link));
        for (flow, route) in self.network.routes.iter().enumerate() {
            let (price, delay) = self.along(flow);
            self.rates[flow] = market.rate(flow, price, delay);
            let mut rate = self.rates[flow];
            for (hop, &link) in route.iter().enumerate() {
                self.offered[link] += rate;
                if market.thins() && hop + 1 < route.len() {
                    rate *= libm::exp(-self.quotes[link].price);
                }
            }
        }
        let mismatches = (0..self.offered.len()).map(|link| self.mismatch(market, link).abs());
        mismatches.fold(0.0, |worst, one| if one.is_nan() { f64::INFINITY } else { worst.max(one) })
    }

    /// The logarithm of a link's offered load over its own. An idle link has none.
    fn mismatch(&self, market: &dyn Market, link: usize) -> f64 {
        let idle = self.states[link] == market.states()[0]
            && self.offered[link] <= self.quotes[link].offered;
        if idle || self.offered[link] == 0.0 {
            0.0
        } else {
            libm::log(self.offered[link] / self.quotes[link].offered)
        }
    }

    /// Moves all the states towards where the linearised mismatches vanish, each by at most `limit`.
    fn newton(&mut self, market: &dyn Market, mismatch: f64, tactic: Tactic, limit: f64) {
        let slopes = Slopes::at(self, market);
        let links = 0..self.states.len();
        let wanted: Vec<f64> = links.clone().map(|link| self.mismatch(market, link)).collect();
        let scaled = |vector: &[f64]| {
            vector.iter().zip(&slopes.own).map(|(v, own)| v / own).collect::<Vec<_>>()
        };
        let mut product = |vector: &[f64]| slopes.relief(self, &scaled(vector));
        let mut step =
            scaled(&gmres(&mut product, &wanted, MAX_KRYLOV_STEPS, mismatch.clamp(1e-7, 1e-3)));
        if tactic == Tactic::Onwards && dot(&step, &wanted) < 0.0 {
            step.iter_mut().for_each(|step| *step = -*step);
        }
        let [low, high] = market.states();
        for link in links.filter(|&link| step[link].is_finite()) {
            // A link's reach grows while it keeps its direction, and shrinks when it turns.
            let last = self.reaches[link];
            let reach = match last * step[link] {
                0.0 => 2.0,
                product => last.abs() * if product > 0.0 { 1.5 } else { 0.5 },
            };
            let reach = reach.clamp(0.02, limit);
            self.reaches[link] = reach.copysign(step[link]);
            self.states[link] =
                (self.states[link] + step[link].clamp(-reach, reach)).clamp(low, high);
            self.quotes[link] = market.quote(link, self.states[link]);
        }
    }
}

/// The market's derivatives at one point.
struct Slopes {
    /// Of each link's quote by its state, with the load as a logarithm.
    links: Vec<Quote>,
    /// Of the logarithm of each flow's rate, by its route's price and by its delay.
    flows: Vec<(f64, f64)>,
    /// The share of a link's offered load that each hop of each route makes, route after route.
    shares: Vec<f64>,
    /// How much each link's own state relieves its mismatch.
    own: Vec<f64>,
    thins: bool,
}

impl Slopes {
    fn at(prices: &Prices, market: &dyn Market) -> Self {
        const STEP: f64 = 1e-4;
        let link = |(link, &state): (usize, &f64)| {
            let (below, above) =
                (market.quote(link, state - STEP), market.quote(link, state + STEP));
            Quote {
                // The floor stands for slopes lost in rounding, and keeps twin links apart.
                offered: (libm::log(above.offered / below.offered) / (2.0 * STEP)).max(1e-10),
                price: (above.price - below.price) / (2.0 * STEP),
                delay: (above.delay - below.delay) / (2.0 * STEP),
            }
        };
        let links: Vec<Quote> = prices.states.iter().enumerate().map(link).collect();
        let mut own: Vec<f64> = links.iter().map(|slope| slope.offered).collect();
        let (mut flows, mut shares) = (Vec::new(), Vec::new());
        for (flow, route) in prices.network.routes.iter().enumerate() {
            let ((price, delay), mut rate) = (prices.along(flow), prices.rates[flow]);
            let slope = |moved: f64, by: f64| {
                Some((moved / rate - 1.0) / by).filter(|s| s.is_finite()).unwrap_or(0.0)
            };
            let by_price = slope(market.rate(flow, price * (1.0 + 1e-7), delay), price * 1e-7);
            let by_delay = slope(market.rate(flow, price, delay * (1.0 + 1e-6)), delay * 1e-6);
            flows.push((by_price, by_delay));
            for &link in route {
                let share = if rate > 0.0 { rate / prices.offered[link] } else { 0.0 };
                own[link] -= share * (by_price * links[link].price + by_delay * links[link].delay);
                shares.push(share);
                rate *= if market.thins() { libm::exp(-prices.quotes[link].price) } else { 1.0 };
            }
        }
        Self { links, flows, shares, own, thins: market.thins() }
    }

    /// How much a small step of the states lowers each link's mismatch.
    fn relief(&self, prices: &Prices, step: &[f64]) -> Vec<f64> {
        let mut relief: Vec<f64> =
            self.links.iter().zip(step).map(|(slope, step)| slope.offered * step).collect();
        let mut shares = self.shares.iter();
        for (route, &(by_price, by_delay)) in prices.network.routes.iter().zip(&self.flows) {
            let effect = |&l: &usize| {
                step[l] * (by_price * self.links[l].price + by_delay * self.links[l].delay)
            };
            let mut change: f64 = route.iter().map(effect).sum();
            for (&link, share) in route.iter().zip(&mut shares) {
                relief[link] -= share * change;
                if self.thins {
                    change -= self.links[link].price * step[link];
                }
            }
        }
        relief
    }
}
