//! Adds layers of states about the edge of a set, as far as they seem to hold mass.

use super::states::{self, Key, Set};
use super::{EDGE_MASS, Failure, MAX_STATES, Rule, Stationary};

/// The states from which the set does not grow hold at most this share of `EDGE_MASS` together.
const LEFT_BEHIND: f64 = 0.1;
/// A guessed mass stays within these, so that no later product overflows or vanishes.
const GUESSES: [f64; 2] = [1e-200, 1e100];

/// What a state outside the set gets from its neighbours in the last layer.
struct Offer {
    key: Key,
    inflow: f64,
    /// The ways that lead to it, as bits: up, then down, along each axis.
    ways: u16,
}

/// Adds up to `layers` layers. A new state's mass is guessed by balancing the flow between it and
/// the neighbours that it was reached from.
pub(super) fn grow(
    arrivals: &[f64],
    law: &mut Stationary,
    edge: &[usize],
    layers: usize,
    rule: Rule,
) -> Result<(), Failure> {
    let (dimensions, width) = (law.dimensions, law.width);
    // A small set's edge is still to grow, to some ten states a side.
    let edge_states = (edge.len() as f64).max(10f64.powi(dimensions as i32));
    let least = LEFT_BEHIND * EDGE_MASS / edge_states;
    let (mut set, mut layer) = (Set::of(&law.keys), edge.to_vec());
    for _ in 0..layers {
        layer.retain(|&state| law.masses[state] > least);
        let offers = offers(arrivals, law, &layer, &set);
        layer.clear();
        for Offer { key, inflow, ways } in
            offers.into_iter().take(MAX_STATES.saturating_sub(law.states()))
        {
            let state = law.states();
            law.values.resize((state + 1) * width, 0.0);
            let values = &mut law.values[state * width..];
            rule(&states::counts(key)[..dimensions], values)
                .then_some(())
                .ok_or(Failure::NoRates)?;
            let back = |way: usize| {
                if way.is_multiple_of(2) { values[way / 2] } else { arrivals[way / 2] }
            };
            let outflow: f64 =
                (0..2 * dimensions).filter(|way| ways >> way & 1 == 1).map(back).sum();
            law.masses.push((inflow / outflow).clamp(GUESSES[0], GUESSES[1]));
            law.keys.push(key);
            set.add(key);
            layer.push(state);
        }
    }
    law.sort();
    Ok(())
}

/// The states next to a layer that are not in the set, in the order of their keys.
///
/// The layer is in that order, and so are its neighbours along each way, so they are merged.
fn offers(arrivals: &[f64], law: &Stationary, layer: &[usize], set: &Set) -> Vec<Offer> {
    let mut offers: Vec<Offer> = Vec::new();
    for way in 0..2 * law.dimensions {
        let (axis, rising) = (way / 2, way.is_multiple_of(2));
        let room = Vec::with_capacity(offers.len() + layer.len());
        let mut earlier = std::mem::replace(&mut offers, room).into_iter().peekable();
        for &state in layer {
            let next = states::neighbour(law.keys[state], axis, rising);
            let Some(key) = next.filter(|&key| !set.holds(key)) else { continue };
            while let Some(offer) = earlier.next_if(|offer| offer.key < key) {
                offers.push(offer);
            }
            let mut offer = earlier.next_if(|offer| offer.key == key).unwrap_or(Offer {
                key,
                inflow: 0.0,
                ways: 0,
            });
            let rate = if rising { arrivals[axis] } else { law.values_of(state)[axis] };
            offer.inflow += law.masses[state] * rate;
            offer.ways |= 1 << way;
            offers.push(offer);
        }
        offers.extend(earlier);
    }
    offers
}
