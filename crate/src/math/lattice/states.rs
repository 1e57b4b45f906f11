//! States of the lattice, packed into keys that sort them row by row.

use crate::math::hash::hashed;

pub(super) type Key = u128;

pub(super) const MAX_DIMENSIONS: usize = 6;
const BITS: usize = 21;
pub(super) const MAX_COUNT: u32 = (1 << BITS) - 1;
/// The place of a neighbour that is not in the set.
pub(super) const NONE: u32 = u32::MAX;

/// One step along each axis. No count straddles the key's halves, since wasm has no instruction to
/// shift a whole key.
const UNITS: [Key; MAX_DIMENSIONS] =
    [1, 1 << BITS, 1 << (2 * BITS), 1 << 64, 1 << (64 + BITS), 1 << (64 + 2 * BITS)];

pub(super) fn key(counts: &[u32]) -> Key {
    counts.iter().zip(UNITS).map(|(&count, unit)| Key::from(count) * unit).sum()
}

fn count(key: Key, axis: usize) -> u32 {
    let (half, place) = if axis < 3 { (key as u64, axis) } else { ((key >> 64) as u64, axis - 3) };
    (half >> (place * BITS)) as u32 & MAX_COUNT
}

pub(super) fn counts(key: Key) -> [u32; MAX_DIMENSIONS] {
    std::array::from_fn(|axis| count(key, axis))
}

/// The state one step up or down an axis, if the lattice has it.
pub(super) fn neighbour(key: Key, axis: usize, rising: bool) -> Option<Key> {
    let (count, unit) = (count(key, axis), UNITS[axis]);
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
///
/// Along each axis a set spans few counts, so it is sorted by counting, an axis at a time.
pub(super) fn order(keys: &[Key]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    let mut sorted = order.clone();
    for (axis, _) in varying(keys).into_iter().enumerate().filter(|(_, varies)| *varies) {
        let counts: Vec<u32> = keys.iter().map(|&key| count(key, axis)).collect();
        let (least, most) =
            counts.iter().fold((MAX_COUNT, 0), |(a, b), &count| (a.min(count), b.max(count)));
        let mut starts = vec![0; (most - least) as usize + 2];
        counts.iter().for_each(|count| starts[(count - least) as usize + 1] += 1);
        (1..starts.len()).for_each(|count| starts[count] += starts[count - 1]);
        for &state in &order {
            let start = &mut starts[(counts[state] - least) as usize];
            sorted[*start] = state;
            *start += 1;
        }
        std::mem::swap(&mut order, &mut sorted);
    }
    order
}

/// A set of states: a hash table, at most half full, of runs of 64 along the first axis. Each run has
/// a bit for each of its states, so the table is small enough to stay in the cache.
pub(super) struct Set {
    runs: Vec<(Key, u64)>,
    used: usize,
}

impl Set {
    pub(super) fn of(keys: &[Key]) -> Self {
        let mut set = Self { runs: vec![(0, 0); 64], used: 0 };
        keys.iter().for_each(|&key| set.add(key));
        set
    }

    /// The slot that has a run, or the free one that it would take.
    fn slot(&self, run: Key) -> usize {
        let mut slot = hashed([run as u64, (run >> 64) as u64], self.runs.len());
        while self.runs[slot].1 != 0 && self.runs[slot].0 != run {
            slot = (slot + 1) & (self.runs.len() - 1);
        }
        slot
    }

    pub(super) fn holds(&self, key: Key) -> bool {
        self.runs[self.slot(key & !63)].1 >> (key as u32 & 63) & 1 == 1
    }

    pub(super) fn add(&mut self, key: Key) {
        let slot = self.slot(key & !63);
        let bits = self.runs[slot].1;
        self.runs[slot] = (key & !63, bits | 1 << (key as u32 & 63));
        self.used += usize::from(bits == 0);
        if 2 * self.used > self.runs.len() {
            let room = vec![(0, 0); 2 * self.runs.len()];
            for run in std::mem::replace(&mut self.runs, room).into_iter().filter(|run| run.1 != 0)
            {
                let slot = self.slot(run.0);
                self.runs[slot] = run;
            }
        }
    }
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
