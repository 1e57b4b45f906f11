//! Finds the state of each link at which the flows offer just the load that causes it.
//!
//! A link's state is one number, which sets its load, its price and its delay. A flow's rate falls
//! with the prices and delays on its route. Both `utility` and `tcp` are such markets.
//!
//! It works in rounds, with two moves:
//!
//! - A **sweep** settles each link in turn with the others held. It is safe from any start, but slow
//!   where links share their flows.
//! - A [`newton`] step moves all the links at once. It is quick near the solution, and can stray.
//!
//! A round tries Newton's step, and sweeps too unless that halved the mismatch. That solves nearly
//! every market. When it stalls, [`tactics`] says what to try next, and when to stop.

mod newton;
mod tactics;

use super::Network;
use crate::math::roots::falling_root;
use tactics::{Convergence, TOLERANCE};

/// The first step of the search for one link's state, which is seldom far from its last.
const FIRST_STEP: f64 = 0.02;
/// One link is settled more finely than all must be, so that its error does not hold them up.
const SETTLED: f64 = 0.01 * TOLERANCE;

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
        let mut convergence = Convergence::new(self.network);
        let mut mismatch = f64::INFINITY;
        self.reaches.fill(0.0);
        while !convergence.is_spent() {
            let before = mismatch;
            if let Some(step) = convergence.newton_step(mismatch) {
                self.newton(market, mismatch, step);
                mismatch = self.update(market);
            }
            if convergence.needs_sweep(before, mismatch) {
                (0..self.states.len()).for_each(|link| self.settle(market, link));
                mismatch = self.update(market);
            }
            if convergence.accepts(mismatch) {
                return Ok(());
            }
            convergence.end_round(mismatch);
            progress((convergence.best.ln() / TOLERANCE.ln()).clamp(0.0, 1.0));
        }
        Err(convergence.best)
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
            falling_root(&mut excess, self.states[link], FIRST_STEP, market.states(), SETTLED);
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
}
