//! Markov chains on a lattice: each of a few counts rises at a fixed rate, and falls at a rate that
//! depends on them all.
//!
//! Only the states that hold mass are kept. The set grows from a likely state, outwards from
//! wherever its edge still has mass, and [`multigrid`] solves the chain on it each time.

mod multigrid;
mod states;

use std::collections::BTreeMap;

use multigrid::Level;
use states::{Key, NONE};

use super::counts::Counts;

pub(crate) const MAX_DIMENSIONS: usize = states::MAX_DIMENSIONS;
pub(crate) const MAX_STATES: usize = 400_000;
/// The set grows until its edge holds less than this mass.
const EDGE_MASS: f64 = 1e-8;
/// At the limit on states, a solution is still given if its edge holds less than this.
const TOLERABLE_EDGE_MASS: f64 = 1e-5;

/// Writes a state's values: first the rate at which each count falls, then any others whose means
/// are wanted. It gives false if it cannot.
pub(crate) type Rule<'a> = &'a mut dyn FnMut(&[u32], &mut [f64]) -> bool;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Failure {
    TooLarge,
    NotConverged,
    /// The rule gave no rates for some state.
    NoRates,
}

pub(crate) struct Chain<'a> {
    /// The rate at which each count rises, above zero.
    pub arrivals: &'a [f64],
    /// Lower bounds on the mean counts, where the search for the mass starts.
    pub start: &'a [f64],
    /// How many values the rule writes for each state.
    pub width: usize,
}

/// A chain's stationary law.
pub(crate) struct Stationary {
    dimensions: usize,
    width: usize,
    keys: Vec<Key>,
    values: Vec<f64>,
    masses: Vec<f64>,
    /// The mass of the states that have a neighbour outside the set.
    pub edge_mass: f64,
}

impl Chain<'_> {
    /// Solves the chain. `progress` hears a rough share of the work done.
    pub(crate) fn solve(
        &self,
        rule: Rule,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Stationary, Failure> {
        let dimensions = self.arrivals.len();
        if dimensions > MAX_DIMENSIONS || self.fewest_states() > MAX_STATES as f64 {
            return Err(Failure::TooLarge);
        }
        let start: Vec<u32> = self.start.iter().map(|&mean| mean as u32).collect();
        let mut values = vec![0.0; self.width];
        rule(&start, &mut values).then_some(()).ok_or(Failure::NoRates)?;
        let (keys, masses) = (vec![states::key(&start)], vec![1.0]);
        let mut law =
            Stationary { dimensions, width: self.width, keys, values, masses, edge_mass: 1.0 };
        let (mut edge, mut layers, mut radius) = (vec![0], 48 / dimensions.max(2), 0);
        loop {
            let (before, mass_before) = (law.keys.len(), law.edge_mass);
            self.grow(&mut law, &edge, layers, rule)?;
            let mut level = Level::new(&law.keys, self.arrivals, &law.values, self.width);
            edge = level.edge(&law.keys);
            let mass_at_edge =
                |masses: &[f64]| edge.iter().map(|&state| masses[state]).sum::<f64>();
            // A rough solution will do, so long as it is finer than the mass that it must find.
            level.solve(&mut law.masses, (0.1 * mass_before).clamp(1e-6, 3e-3));
            let full = law.keys.len() >= MAX_STATES || law.keys.len() == before;
            if mass_at_edge(&law.masses)
                < if full { 100.0 * TOLERABLE_EDGE_MASS } else { EDGE_MASS }
            {
                level.solve(&mut law.masses, 1e-8).then_some(()).ok_or(Failure::NotConverged)?;
            }
            law.edge_mass = mass_at_edge(&law.masses);
            if law.edge_mass < if full { TOLERABLE_EDGE_MASS } else { EDGE_MASS } {
                return Ok(law);
            }
            if full {
                return Err(Failure::TooLarge);
            }
            progress((law.edge_mass.ln() / EDGE_MASS.ln()).powi(2).min(0.9));
            // The mass at the edge falls about geometrically with the layers.
            let decay = ((mass_before / law.edge_mass).ln() / layers as f64).max(1e-9);
            let layers_to = |mass: f64| (law.edge_mass / mass).ln() / decay;
            radius += layers;
            let growth = (law.keys.len() as f64 / before as f64).ln()
                / (radius as f64 / (radius - layers) as f64).ln();
            let needed = law.keys.len() as f64
                * (1.0 + layers_to(TOLERABLE_EDGE_MASS) / radius as f64).powf(growth);
            if dimensions > 2 && law.edge_mass < 0.3 && needed > 3.0 * MAX_STATES as f64 {
                return Err(Failure::TooLarge);
            }
            layers = ((1.1 * layers_to(EDGE_MASS)) as usize + 2).min(if dimensions > 2 {
                radius / 2
            } else {
                2 * radius
            });
        }
    }

    /// About how many states Poisson laws with the starting means would need.
    fn fewest_states(&self) -> f64 {
        if self.start.iter().any(|&mean| mean > f64::from(states::MAX_COUNT / 2)) {
            return f64::INFINITY;
        }
        // The mass fills an ellipsoid, which takes a falling share of its box.
        const SHARE_OF_BOX: [f64; MAX_DIMENSIONS] = [1.0, 0.7, 0.4, 0.2, 0.08, 0.03];
        let box_size: f64 =
            self.start.iter().map(|&m| Counts::poisson(m, 1e-8).masses.len() as f64).product();
        box_size * SHARE_OF_BOX[self.start.len() - 1]
    }

    /// Adds up to `layers` layers of states about the edge, as far as they seem to hold mass.
    ///
    /// A new state's mass is guessed by balancing the flow between it and its neighbours.
    fn grow(
        &self,
        law: &mut Stationary,
        edge: &[usize],
        layers: usize,
        rule: Rule,
    ) -> Result<(), Failure> {
        let (dimensions, width) = (law.dimensions, law.width);
        let known = law.keys.len();
        let least = 0.1 * EDGE_MASS / (edge.len() as f64).max(10f64.powi(dimensions as i32));
        let mut added: BTreeMap<Key, usize> = BTreeMap::new();
        let mut layer: Vec<usize> = edge.to_vec();
        for _ in 0..layers {
            // The flow into each neighbour, and along which ways it would flow back.
            let mut offers: BTreeMap<Key, (f64, [bool; 2 * MAX_DIMENSIONS])> = BTreeMap::new();
            for &state in layer.iter().filter(|&&state| law.masses[state] > least) {
                for way in 0..2 * dimensions {
                    let (axis, rising) = (way / 2, way % 2 == 0);
                    let Some(key) = states::neighbour(law.keys[state], axis, rising) else {
                        continue;
                    };
                    if law.keys[..known].binary_search(&key).is_err() && !added.contains_key(&key) {
                        let rate = if rising {
                            self.arrivals[axis]
                        } else {
                            law.values[state * width + axis]
                        };
                        let offer = offers.entry(key).or_default();
                        offer.0 += law.masses[state] * rate;
                        offer.1[way] = true;
                    }
                }
            }
            layer.clear();
            for (key, (inflow, ways)) in
                offers.into_iter().take(MAX_STATES.saturating_sub(law.keys.len()))
            {
                let state = law.keys.len();
                law.values.resize((state + 1) * width, 0.0);
                let values = &mut law.values[state * width..];
                rule(&states::counts(key)[..dimensions], values)
                    .then_some(())
                    .ok_or(Failure::NoRates)?;
                let back = |way: usize| {
                    if way.is_multiple_of(2) { values[way / 2] } else { self.arrivals[way / 2] }
                };
                let outflow: f64 = (0..2 * dimensions).filter(|&way| ways[way]).map(back).sum();
                law.masses.push((inflow / outflow).clamp(1e-200, 1e100));
                law.keys.push(key);
                added.insert(key, state);
                layer.push(state);
            }
        }
        law.sort();
        Ok(())
    }
}

impl Stationary {
    /// Puts the states in the order of their keys, and scales their masses to sum to one.
    fn sort(&mut self) {
        let order = states::order(&self.keys);
        let total: f64 = self.masses.iter().sum();
        self.values = order.iter().flat_map(|&state| self.values_of(state)).copied().collect();
        self.masses = order.iter().map(|&state| self.masses[state] / total).collect();
        self.keys = order.iter().map(|&state| self.keys[state]).collect();
    }

    fn values_of(&self, state: usize) -> &[f64] {
        &self.values[state * self.width..][..self.width]
    }

    pub(crate) fn states(&self) -> usize {
        self.keys.len()
    }

    /// Whether the set stopped at its limit with enough mass at its edge to show in the means.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.edge_mass >= 10.0 * EDGE_MASS
    }

    /// Visits each state's counts, values and mass.
    pub(crate) fn for_each(&self, mut visit: impl FnMut(&[u32], &[f64], f64)) {
        for (state, (&key, &mass)) in self.keys.iter().zip(&self.masses).enumerate() {
            visit(&states::counts(key)[..self.dimensions], self.values_of(state), mass);
        }
    }

    /// The mean of each of the rule's values.
    pub(crate) fn means(&self) -> Vec<f64> {
        let mut means = vec![0.0; self.width];
        self.for_each(|_, values, mass| super::linear::add_scaled(&mut means, mass, values));
        means
    }

    /// The law of one count.
    pub(crate) fn marginal(&self, axis: usize) -> Counts {
        let mut masses = Vec::new();
        self.for_each(|counts, _, mass| {
            let count = counts[axis] as usize;
            masses.resize(masses.len().max(count + 1), 0.0);
            masses[count] += mass;
        });
        Counts { first: 0, masses }
    }
}

const _: () = assert!(MAX_STATES < NONE as usize);

#[cfg(test)]
mod tests {
    use super::*;

    /// Processor sharing, in which class `k` has weight `weights[k]` and files of mean size 1.
    fn shared(loads: &[f64], weights: &[f64]) -> Result<Stationary, Failure> {
        let chain = Chain { arrivals: loads, start: &vec![0.0; loads.len()], width: loads.len() };
        let mut rule = |counts: &[u32], rates: &mut [f64]| {
            let share = |k: usize| f64::from(counts[k]) * weights[k];
            let total: f64 = (0..counts.len()).map(share).sum();
            (0..counts.len()).for_each(|k| rates[k] = share(k) / total.max(1e-300));
            true
        };
        chain.solve(&mut rule, &mut |_| ())
    }

    #[test]
    fn equal_sharing_has_its_closed_form() {
        for loads in [&[0.95][..], &[0.5, 0.45], &[0.949, 0.001], &[0.3, 0.2, 0.25]] {
            let law = shared(loads, &[1.0; 3]).unwrap();
            let slack = 1.0 - loads.iter().sum::<f64>();
            for (axis, load) in loads.iter().enumerate() {
                let mean = law.marginal(axis).expect(&|k| k);
                assert!((mean * slack / load - 1.0).abs() < 1e-5, "{loads:?}: {mean}");
            }
        }
    }

    #[test]
    fn weighted_sharing_at_95_percent_matches_fayolle_mitrani_and_iasnogorodski() {
        let ([a, b], [g, h]) = ([0.475, 0.475], [4.0, 1.0]);
        let law = shared(&[a, b], &[g, h]).unwrap();
        let spread = (h - g) / (g * (1.0 - a) + h * (1.0 - b));
        let wanted = [a / 0.05 * (1.0 + b * spread), b / 0.05 * (1.0 - a * spread)];
        for (axis, wanted) in wanted.into_iter().enumerate() {
            assert!((law.marginal(axis).expect(&|k| k) / wanted - 1.0).abs() < 1e-5);
        }
        assert!(!law.is_cut_short());
    }

    #[test]
    fn too_many_dimensions_are_refused() {
        assert_eq!(shared(&[0.1; 7], &[1.0; 7]).err(), Some(Failure::TooLarge));
    }
}
