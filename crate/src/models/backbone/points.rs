//! The states over which equation 1 is summed, with each site's max-min rate in each.
//!
//! For a few sites they are the likely part of a grid. For more they are a fixed set of samples, weighted so
//! that they serve for any virtual capacities near those that they were drawn at.

use super::Backbone;
use crate::math::peak_sharing::PeakSharing;
use crate::math::random::Random;
use crate::network::elastic::Sharer;

/// A grid is used up to this many points.
pub(super) const MAX_GRID: f64 = 4e6;
/// The points left out of a grid weigh at most this share of any site's congested states.
const LEFT_OUT: f64 = 1e-7;
/// The chance below which points are left out at the first try.
const FIRST_CUT: f64 = 1e-16;
/// A site's nodes span all but about this mass.
const TAIL: f64 = 1e-8;
/// The first nodes are every count. Later ones are this share of their distance from the first.
const SPACING: f64 = 1.0 / 50.0;

/// The counts at which one site's rates are tabulated.
pub(super) struct Nodes(pub Vec<f64>);

impl Nodes {
    pub(super) fn covering(law: &PeakSharing) -> Self {
        let [first, last] = law.span(TAIL).map(|count| count as f64);
        let mut counts = vec![first];
        while counts[counts.len() - 1] < last.max(first + 1.0) {
            let count = counts[counts.len() - 1];
            counts.push(count + ((count - first) * SPACING).floor().max(1.0));
        }
        Self(counts)
    }

    /// A law's mass on each node. A count between two nodes is shared so as to keep the mean.
    pub(super) fn masses(&self, law: &PeakSharing) -> Vec<f64> {
        let mut masses = vec![0.0; self.0.len()];
        for (node, pair) in self.0.windows(2).enumerate() {
            let width = pair[1] - pair[0];
            // Sixteen counts stand for a wide stretch, over which the law is smooth.
            let stride = (width / 16.0).max(1.0);
            for step in 0..(width / stride).round() as u32 {
                let offset = (stride * f64::from(step) + (stride - 1.0) / 2.0).round();
                let mass = stride * law.mass((pair[0] + offset) as u64);
                masses[node] += mass * (1.0 - offset / width);
                masses[node + 1] += mass * offset / width;
            }
        }
        let last = self.0[self.0.len() - 1];
        *masses.last_mut().expect("there are two nodes or more") +=
            law.mass(last as u64) + law.above(last);
        let total: f64 = masses.iter().sum();
        masses.iter().map(|mass| (mass / total).max(1e-100)).collect()
    }
}

/// The combinations of independent sites' nodes whose chance is at least `cut`.
struct Likely<'a> {
    masses: &'a [Vec<f64>],
    cut: f64,
    /// For each site, its node in each combination.
    places: Vec<Vec<u16>>,
    chances: Vec<f64>,
    /// The chance of all the other combinations together.
    left_out: f64,
}

impl<'a> Likely<'a> {
    fn among(masses: &'a [Vec<f64>], cut: f64) -> Self {
        let places = vec![Vec::new(); masses.len()];
        let mut likely = Self { masses, cut, places, chances: Vec::new(), left_out: 0.0 };
        likely.extend(&mut vec![0; masses.len()], masses.len(), 1.0);
        likely
    }

    /// Tries every node for the first `open` sites. The others' are `chosen`, with this `chance`.
    fn extend(&mut self, chosen: &mut [u16], open: usize, chance: f64) {
        if chance < self.cut {
            self.left_out += chance;
        } else if let Some(site) = open.checked_sub(1) {
            for (node, mass) in self.masses[site].iter().enumerate() {
                chosen[site] = node as u16;
                self.extend(chosen, site, chance * mass);
            }
        } else {
            self.places.iter_mut().zip(chosen).for_each(|(places, node)| places.push(*node));
            self.chances.push(chance);
        }
    }
}

pub(super) struct Points {
    pub nodes: Vec<Nodes>,
    /// For each site and node, the chance with which a sample takes it. It is 1 on a grid.
    pub drawn: Vec<Vec<f64>>,
    /// For each site, its node at each point.
    pub places: Vec<Vec<u16>>,
    /// For each site, its rate at each point.
    pub rates: Vec<Vec<f64>>,
}

impl Points {
    /// The combinations of the nodes that matter under `laws`. With many sites nearly all need
    /// several rare counts at once, and are left out.
    pub(super) fn grid(backbone: &Backbone, mut nodes: Vec<Nodes>, laws: &[PeakSharing]) -> Self {
        let masses: Vec<Vec<f64>> =
            nodes.iter().zip(laws).map(|(nodes, law)| nodes.masses(law)).collect();
        let mut cut = FIRST_CUT;
        loop {
            let Likely { places, chances, left_out, .. } = Likely::among(&masses, cut);
            let drawn = masses.iter().map(|masses| vec![1.0; masses.len()]).collect();
            let points = Self::with_rates(backbone, nodes, drawn, places);
            let allowed = LEFT_OUT * points.rarest_congestion(backbone, &chances);
            if left_out <= allowed {
                return points;
            }
            cut *= 0.01 * allowed / left_out;
            nodes = points.nodes;
        }
    }

    /// The least chance, among the sites that are ever congested, of getting less than the peak
    /// rate. A site's equation rests on those states alone, however rare they are.
    fn rarest_congestion(&self, backbone: &Backbone, chances: &[f64]) -> f64 {
        let most = |site: usize| self.nodes[site].0[self.nodes[site].0.len() - 1];
        let mut sharer = Sharer::new(&backbone.network, &backbone.claims);
        let at_most = sharer.rates(&most);
        let congestion = |site: usize| {
            let is_short =
                |count: f64, rate: f64| rate < count * backbone.sites[site].peak.0 * (1.0 - 1e-9);
            let chance: f64 = (self.places[site].iter().zip(&self.rates[site]).zip(chances))
                .filter(|&((&node, &rate), _)| {
                    is_short(self.nodes[site].0[usize::from(node)], rate)
                })
                .map(|(_, chance)| chance)
                .sum();
            if chance > 0.0 || is_short(most(site), at_most[site]) { chance } else { 1.0 }
        };
        (0..self.nodes.len()).map(congestion).fold(1.0, f64::min)
    }

    /// `count` independent draws from the sites' laws. The same seed draws the same quantiles.
    pub(super) fn sampled(
        backbone: &Backbone,
        nodes: Vec<Nodes>,
        laws: &[PeakSharing],
        count: usize,
        seed: u64,
    ) -> Self {
        let mut random = Random::new(seed);
        let drawn: Vec<Vec<f64>> =
            nodes.iter().zip(laws).map(|(nodes, law)| nodes.masses(law)).collect();
        let places = |masses: &Vec<f64>| {
            let mut sum = 0.0;
            let below: Vec<f64> = masses.iter().map(|mass| (sum += mass, sum).1).collect();
            let mut draw = || {
                let quantile = random.uniform();
                below.partition_point(|&mass| mass < quantile).min(below.len() - 1) as u16
            };
            (0..count).map(|_| draw()).collect()
        };
        let places = drawn.iter().map(places).collect();
        Self::with_rates(backbone, nodes, drawn, places)
    }

    fn with_rates(
        backbone: &Backbone,
        nodes: Vec<Nodes>,
        drawn: Vec<Vec<f64>>,
        places: Vec<Vec<u16>>,
    ) -> Self {
        let count = places[0].len();
        let mut sharer = Sharer::new(&backbone.network, &backbone.claims);
        let mut rates = vec![Vec::with_capacity(count); nodes.len()];
        let active = |site: usize, point: usize| nodes[site].0[usize::from(places[site][point])];
        for point in 0..count {
            let shared = sharer.rates(&|site| active(site, point));
            rates.iter_mut().zip(shared).for_each(|(rates, &rate)| rates.push(rate));
        }
        Self { nodes, drawn, places, rates }
    }

    pub(super) fn len(&self) -> usize {
        self.places[0].len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unlikely_combinations_are_left_out_and_their_chance_is_counted() {
        let masses = [vec![0.9, 0.1], vec![0.99, 0.01]];
        let likely = Likely::among(&masses, 0.005);
        assert_eq!(likely.places, [[0, 1, 0], [0, 0, 1]]);
        assert!((likely.left_out - 0.001).abs() < 1e-15);
        let whole = Likely::among(&masses, 0.0);
        assert_eq!((whole.chances.len(), whole.left_out), (4, 0.0));
    }
}
