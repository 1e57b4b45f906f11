//! Weighted max-min fairness, by water-filling.
//!
//! All rates rise together, each in proportion to its weight. A flow stops at its cap, or when a
//! link on its route fills. A heap gives the next to happen, so the time is near-linear. Links that
//! have room for all their flows' caps take no part, which in a chain's usual states is most of them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Claim, Network};

/// Caps that sum to less than this share of a link leave it room, whatever the rounding.
const ROOMY: f64 = 1.0 - 1e-9;

/// Water-filling on one network, with room for its work, so that it can be repeated cheaply.
pub(crate) struct WaterFilling<'a> {
    network: &'a Network,
    /// Each flow's rate.
    pub rates: Vec<f64>,
    /// The link that stopped each flow, or none if its cap did.
    pub bottlenecks: Vec<Option<usize>>,
    rising: Vec<bool>,
    links: Vec<Filling>,
    /// Levels, as the bits of positive numbers, with a flow, or a link counted after the flows.
    events: BinaryHeap<Reverse<(u64, usize)>>,
}

#[derive(Clone, Copy, Default)]
struct Filling {
    /// The capacity not taken by flows that have stopped.
    left: f64,
    /// The weight of the flows still rising.
    weight: f64,
    /// That weight when it was last summed afresh.
    summed: f64,
    /// Whether its flows' caps could fill it.
    is_tight: bool,
}

impl<'a> WaterFilling<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        let flows = network.routes.len();
        Self {
            network,
            rates: vec![0.0; flows],
            bottlenecks: vec![None; flows],
            rising: vec![false; flows],
            links: vec![Filling::default(); network.links.len()],
            events: BinaryHeap::new(),
        }
    }

    pub(crate) fn fill(&mut self, claims: &[Claim]) {
        let (network, flows) = (self.network, claims.len());
        self.events.clear();
        for (link, filling) in self.links.iter_mut().enumerate() {
            let present = network.crossing[link].iter().map(|&flow| &claims[flow]);
            let (weight, wanted) = present
                .filter(|claim| claim.weight > 0.0)
                .fold((0.0, 0.0), |(weight, wanted), it| (weight + it.weight, wanted + it.cap.0));
            let left = network.links[link].spare().0;
            let is_tight = wanted >= ROOMY * left;
            *filling = Filling { left, weight, summed: weight, is_tight };
            if is_tight && weight > 0.0 {
                self.events.push(Reverse(((left.max(0.0) / weight).to_bits(), flows + link)));
            }
        }
        let mut rising = 0;
        for (flow, claim) in claims.iter().enumerate() {
            let is_present = claim.weight > 0.0;
            let rises =
                is_present && network.routes[flow].iter().any(|&link| self.links[link].is_tight);
            self.rates[flow] = if is_present && !rises { claim.cap.0 } else { 0.0 };
            (self.bottlenecks[flow], self.rising[flow]) = (None, rises);
            rising += usize::from(rises);
            if rises && claim.cap.0.is_finite() {
                self.events.push(Reverse(((claim.cap.0 / claim.weight).to_bits(), flow)));
            }
        }
        while rising > 0
            && let Some(Reverse((bits, event))) = self.events.pop()
        {
            let level = f64::from_bits(bits);
            let Some(link) = event.checked_sub(flows) else {
                rising -= self.stop(event, claims[event].cap.0, None, claims);
                continue;
            };
            // A link's level only rises as flows stop elsewhere, so it is brought up to date here.
            match self.level(link) {
                Some(now) if now > level => self.events.push(Reverse((now.to_bits(), event))),
                Some(_) => {
                    for &flow in &network.crossing[link] {
                        rising -= self.stop(flow, level * claims[flow].weight, Some(link), claims);
                    }
                }
                None => {}
            }
        }
    }

    /// The level at which a link fills, if any of its flows still rises.
    fn level(&self, link: usize) -> Option<f64> {
        let Filling { left, weight, .. } = self.links[link];
        (weight > 0.0).then(|| left.max(0.0) / weight)
    }

    fn sum_weights(&mut self, link: usize, claims: &[Claim]) {
        let rising = self.network.crossing[link].iter().filter(|&&flow| self.rising[flow]);
        let weight = rising.fold(0.0, |sum, &flow| sum + claims[flow].weight);
        (self.links[link].weight, self.links[link].summed) = (weight, weight);
    }

    /// Stops a flow if it still rises, and counts the flows so stopped.
    fn stop(
        &mut self,
        flow: usize,
        rate: f64,
        bottleneck: Option<usize>,
        claims: &[Claim],
    ) -> usize {
        if !std::mem::take(&mut self.rising[flow]) {
            return 0;
        }
        (self.rates[flow], self.bottlenecks[flow]) = (rate, bottleneck);
        for &link in &self.network.routes[flow] {
            let filling = &mut self.links[link];
            if !filling.is_tight {
                continue;
            }
            filling.left -= rate;
            filling.weight -= claims[flow].weight;
            // Subtracting loses the small weights' digits once the large ones have gone.
            if filling.weight < 1e-3 * filling.summed {
                self.sum_weights(link, claims);
            }
        }
        1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Link;
    use crate::units::BitRate;

    fn one_link(claims: &[(f64, f64)]) -> Vec<f64> {
        let link = Link { capacity: BitRate(10.0), ..Link::default() };
        let network = Network::new(vec![link], vec![vec![0]; claims.len()]);
        let mut filling = WaterFilling::new(&network);
        filling.fill(
            &claims
                .iter()
                .map(|&(weight, cap)| Claim { weight, cap: BitRate(cap) })
                .collect::<Vec<_>>(),
        );
        filling.rates
    }

    #[test]
    fn tolerances_are_relative() {
        let close = |a: f64, b: f64| assert!((a / b - 1.0).abs() < 1e-12, "{a} {b}");
        let tiny = one_link(&[(1e-9, f64::INFINITY), (2e-9, f64::INFINITY)]);
        close(tiny[0], 10.0 / 3.0);
        close(tiny[1], 20.0 / 3.0);
        close(one_link(&[(1.0, f64::INFINITY), (1e12, f64::INFINITY)])[0], 10.0 / (1e12 + 1.0));
        close(one_link(&[(1e-9, f64::INFINITY), (1e12, 4.0)])[0], 6.0);
    }
}
