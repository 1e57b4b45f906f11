//! States of the lattice, packed into keys that sort them row by row.

pub(super) type Key = u128;

pub(super) const MAX_DIMENSIONS: usize = 6;
const BITS: usize = 21;
pub(super) const MAX_COUNT: u32 = (1 << BITS) - 1;
/// The place of a neighbour that is not in the set.
pub(super) const NONE: u32 = u32::MAX;

pub(super) fn key(counts: &[u32]) -> Key {
    counts.iter().rev().fold(0, |key, &count| key << BITS | Key::from(count))
}

pub(super) fn counts(key: Key) -> [u32; MAX_DIMENSIONS] {
    std::array::from_fn(|axis| (key >> (axis * BITS)) as u32 & MAX_COUNT)
}

/// The state one step up or down an axis, if the lattice has it.
pub(super) fn neighbour(key: Key, axis: usize, rising: bool) -> Option<Key> {
    let (count, unit) = ((key >> (axis * BITS)) as u32 & MAX_COUNT, 1 << (axis * BITS));
    if rising { (count < MAX_COUNT).then(|| key + unit) } else { (count > 0).then(|| key - unit) }
}

/// The states that these lie in when the chosen axes are halved.
pub(super) fn halved(keys: &[Key], is_chosen: &dyn Fn(usize) -> bool) -> Vec<Key> {
    let mask = |chosen: u32, other: u32| {
        key(&std::array::from_fn::<_, MAX_DIMENSIONS, _>(|axis| {
            if is_chosen(axis) { chosen } else { other }
        }))
    };
    let (shifted, kept) = (mask(MAX_COUNT >> 1, 0), mask(0, MAX_COUNT));
    keys.iter().map(|state| state >> 1 & shifted | state & kept).collect()
}

/// Whether the states differ along each axis.
pub(super) fn varying(keys: &[Key]) -> [bool; MAX_DIMENSIONS] {
    counts(keys.iter().fold(0, |bits, key| bits | key ^ keys[0])).map(|bits| bits != 0)
}

/// The places of the keys, in the keys' rising order.
pub(super) fn order(keys: &[Key]) -> Vec<usize> {
    crate::math::order::order(keys.len(), &|state| keys[state])
}

/// For each of the sorted keys, the places of its neighbours: up, then down, along each axis.
pub(super) fn neighbours(keys: &[Key], dimensions: usize) -> Vec<u32> {
    let ways = 2 * dimensions;
    let mut places = vec![NONE; keys.len() * ways];
    for axis in 0..dimensions {
        let mut above = 0;
        for (state, &key) in keys.iter().enumerate() {
            let Some(wanted) = neighbour(key, axis, true) else { continue };
            while keys.get(above).is_some_and(|&key| key < wanted) {
                above += 1;
            }
            if keys.get(above) == Some(&wanted) {
                places[state * ways + 2 * axis] = above as u32;
                places[above * ways + 2 * axis + 1] = state as u32;
            }
        }
    }
    places
}
