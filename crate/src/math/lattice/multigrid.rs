//! The stationary law of a chain on a fixed set of lattice states, by multilevel aggregation.
//!
//! Gauss–Seidel sweeps settle the law locally. Blocks of two states a side then make a smaller
//! lattice chain, whose law moves mass over long distances. Masses are only ever multiplied by
//! positive numbers, so small ones keep their digits. The loops over states compare where they might
//! call `max`, which is slow in wasm.

use super::states::{self, Key, NONE};
use crate::math::anderson::Anderson;

/// A level of at most this many states is solved by elimination.
const DIRECT_STATES: usize = 24;
const MAX_CYCLES: usize = 300;
/// Scaling whole blocks corrects too little, so each correction is enlarged by this share. That can
/// be unstable, so a solution that is slow to come goes on without it.
const BOOST: f64 = 0.3;
const BOOSTED_CYCLES: usize = 25;
/// Only the part of a correction's factor that is within these is enlarged.
const BOOSTED: [f64; 2] = [0.7, 1.4];
/// Anderson's mixing takes in so many cycles, and moves no mass by more than this factor.
const MIXED_CYCLES: usize = 6;
const MOST_MIXING: f64 = 4.0;
/// An axis is halved if the chain moves along it at least this share as fast as along any.
const FAST: f64 = 0.4;
/// A second visit to a level is worth its cost only if it is this many times smaller than the last
/// level that is visited twice.
const MUCH_SMALLER: usize = 3;
/// No mass falls below this, so that none is zero or subnormal.
const LEAST_MASS: f64 = 1e-200;

pub(super) struct Level {
    ways: usize,
    /// For each state and way, the neighbour. A missing one is the state itself, at rate zero.
    sources: Vec<u32>,
    /// The rate from that neighbour into the state.
    inflows: Vec<f64>,
    /// One over each state's total rate out.
    holding: Vec<f64>,
    coarse: Option<Box<Coarse>>,
}

struct Coarse {
    level: Level,
    /// Whether a cycle visits it twice.
    twice: bool,
    /// The block that each finer state lies in.
    blocks: Vec<u32>,
    /// The finer flows that go from one block to another: slot, source, and slot on this level.
    crossings: Vec<[u32; 3]>,
    masses: Vec<f64>,
    before: Vec<f64>,
}

fn crossings(sources: &[u32], blocks: &[u32], ways: usize) -> Vec<[u32; 3]> {
    let mut crossings = Vec::with_capacity(sources.len() / 2 + sources.len() / 8);
    for ((sources, &block), first) in
        sources.chunks_exact(ways).zip(blocks).zip((0..).step_by(ways))
    {
        for (&source, way) in
            sources.iter().zip(0..).filter(|(source, _)| blocks[**source as usize] != block)
        {
            crossings.push([first + way, source, block * ways as u32 + way]);
        }
    }
    crossings
}

impl Level {
    /// The chain on `keys`. Each state has `width` values, of which the first are its falling rates.
    pub(super) fn new(keys: &[Key], arrivals: &[f64], values: &[f64], width: usize) -> Self {
        let mut level = Self::shaped(keys, arrivals, keys.len());
        let (inflows, sources) =
            (level.inflows.chunks_exact_mut(level.ways), level.sources.chunks_exact(level.ways));
        for (state, (inflows, sources)) in inflows.zip(sources).enumerate() {
            for (way, &source) in
                sources.iter().enumerate().filter(|(_, source)| **source as usize != state)
            {
                let (axis, from_above) = (way / 2, way % 2 == 0);
                inflows[way] = if from_above {
                    values[source as usize * width + axis]
                } else {
                    arrivals[axis]
                };
            }
        }
        level.set_holding();
        level
    }

    /// A level and those below it, with no rates yet.
    ///
    /// `speeds` has how fast the chain moves along each axis, and `repeated` the size of the last
    /// level that is visited twice.
    fn shaped(keys: &[Key], speeds: &[f64], repeated: usize) -> Self {
        let (dimensions, ways) = (speeds.len(), 2 * speeds.len());
        let mut sources = states::neighbours(keys, dimensions);
        for (slot, source) in sources.iter_mut().enumerate().filter(|(_, source)| **source == NONE)
        {
            *source = (slot / ways) as u32;
        }
        let coarse = (keys.len() > DIRECT_STATES).then(|| {
            // Sweeps smooth only along the fast axes, so only those are halved.
            let varying = states::varying(keys);
            let fastest =
                speeds.iter().zip(varying).fold(
                    0.0,
                    |most: f64, (&speed, varies)| if varies { most.max(speed) } else { most },
                );
            let is_fast =
                |axis: usize| speeds.get(axis).is_some_and(|&speed| speed >= FAST * fastest);
            let halved = states::halved(keys, &is_fast);
            let speeds: Vec<f64> = (0..dimensions)
                .map(|axis| speeds[axis] / if is_fast(axis) { 2.0 } else { 1.0 })
                .collect();
            let (mut coarse_keys, mut blocks) = (Vec::new(), vec![0; keys.len()]);
            for state in states::order(&halved) {
                if coarse_keys.last() != Some(&halved[state]) {
                    coarse_keys.push(halved[state]);
                }
                blocks[state] = coarse_keys.len() as u32 - 1;
            }
            let masses = vec![0.0; coarse_keys.len()];
            let twice = MUCH_SMALLER * masses.len() < repeated && masses.len() > DIRECT_STATES;
            Box::new(Coarse {
                level: Self::shaped(
                    &coarse_keys,
                    &speeds,
                    if twice { masses.len() } else { repeated },
                ),
                twice,
                crossings: crossings(&sources, &blocks, ways),
                blocks,
                before: masses.clone(),
                masses,
            })
        });
        Self {
            ways,
            inflows: vec![0.0; sources.len()],
            sources,
            holding: vec![0.0; keys.len()],
            coarse,
        }
    }

    fn set_holding(&mut self) {
        self.holding.fill(0.0);
        for (&source, inflow) in self.sources.iter().zip(&self.inflows) {
            self.holding[source as usize] += inflow;
        }
        self.holding
            .iter_mut()
            .for_each(|rate| *rate = 1.0 / if *rate > 1e-100 { *rate } else { 1e-100 });
    }

    /// The states that have a neighbour on the lattice but outside the set.
    pub(super) fn edge(&self, keys: &[Key]) -> Vec<usize> {
        let is_open = |state: usize, way: usize| {
            self.sources[state * self.ways + way] as usize == state
                && (way.is_multiple_of(2)
                    || states::neighbour(keys[state], way / 2, false).is_some())
        };
        (0..keys.len()).filter(|&state| (0..self.ways).any(|way| is_open(state, way))).collect()
    }

    /// Improves `masses` until a cycle moves less of them than their `tolerance`. False if it never does.
    pub(super) fn solve(
        &mut self,
        masses: &mut Vec<f64>,
        tolerance: &dyn Fn(&[f64]) -> f64,
    ) -> bool {
        let mut anderson = Anderson::new(MIXED_CYCLES);
        let mut image = masses.clone();
        for cycle in 0..MAX_CYCLES {
            image.copy_from_slice(masses);
            self.cycle(&mut image, if cycle < BOOSTED_CYCLES { BOOST } else { 0.0 });
            let scale = 1.0 / image.iter().sum::<f64>();
            image.iter_mut().for_each(|mass| *mass *= scale);
            let moved: f64 = image.iter().zip(masses.iter()).map(|(a, b)| (a - b).abs()).sum();
            if moved < tolerance(&image) {
                *masses = image;
                return true;
            }
            *masses = anderson.next(masses, &image);
            // Mixing is tuned to the large masses, and must not wreck the small ones.
            masses.iter_mut().zip(&image).for_each(|(mass, plain)| {
                let (least, most) = (plain / MOST_MIXING, MOST_MIXING * plain);
                *mass = if *mass > most {
                    most
                } else if *mass > least {
                    *mass
                } else {
                    least
                }
            });
        }
        false
    }

    fn cycle(&mut self, masses: &mut [f64], boost: f64) {
        if self.coarse.is_none() {
            return self.eliminate(masses);
        }
        self.sweep(masses, false);
        self.correct(masses, boost);
        self.sweep(masses, true);
    }

    fn sweep(&self, masses: &mut [f64], backwards: bool) {
        match (self.ways, backwards) {
            (4, false) => self.sweep_by(4, masses, false),
            (4, true) => self.sweep_by(4, masses, true),
            (ways, _) => self.sweep_by(ways, masses, backwards),
        }
    }

    /// Inlined so that the common case of two dimensions is unrolled.
    #[inline(always)]
    fn sweep_by(&self, ways: usize, masses: &mut [f64], backwards: bool) {
        // The state just updated is the neighbour by this way, if that is in the set. Each state
        // waits for it, so it is kept at hand and comes into the sum last.
        let (behind, mut last) = (usize::from(!backwards), 0.0);
        let flows = self.sources.chunks_exact(ways).zip(self.inflows.chunks_exact(ways));
        let mut states = flows.zip(&self.holding).enumerate();
        while let Some((state, ((sources, inflows), holding))) =
            if backwards { states.next_back() } else { states.next() }
        {
            let mut inflow = LEAST_MASS / 1e50;
            for way in (0..ways).filter(|&way| way != behind) {
                inflow += inflows[way] * masses[sources[way] as usize];
            }
            last = (inflow * holding + LEAST_MASS) + (inflows[behind] * holding) * last;
            masses[state] = last;
        }
    }

    /// Scales each block to the mass that the chain of blocks gives it.
    fn correct(&mut self, masses: &mut [f64], boost: f64) {
        let Some(coarse) = &mut self.coarse else { return };
        let Coarse { level, twice, blocks, crossings, masses: lumped, before } = &mut **coarse;
        lumped.fill(0.0);
        blocks.iter().zip(masses.iter()).for_each(|(&block, mass)| lumped[block as usize] += mass);
        level.inflows.fill(0.0);
        for &[slot, source, coarse_slot] in crossings.iter() {
            level.inflows[coarse_slot as usize] +=
                self.inflows[slot as usize] * masses[source as usize];
        }
        before.iter_mut().zip(lumped.iter()).for_each(|(inverse, mass)| *inverse = 1.0 / mass);
        level
            .inflows
            .iter_mut()
            .zip(&level.sources)
            .for_each(|(flow, &source)| *flow *= before[source as usize]);
        level.set_holding();
        level.cycle(lumped, boost);
        if *twice {
            level.cycle(lumped, boost);
        }
        for (factor, mass) in before.iter_mut().zip(lumped.iter()) {
            *factor *= mass;
            *factor *= 1.0 + boost * (factor.clamp(BOOSTED[0], BOOSTED[1]) - 1.0);
        }
        masses
            .iter_mut()
            .zip(blocks.iter())
            .for_each(|(mass, &block)| *mass *= before[block as usize]);
    }

    /// The elimination of Grassmann, Taksar and Heyman, which subtracts nothing.
    fn eliminate(&self, masses: &mut [f64]) {
        let count = masses.len();
        let mut rates = [[0.0; DIRECT_STATES]; DIRECT_STATES];
        for (slot, (&source, inflow)) in self.sources.iter().zip(&self.inflows).enumerate() {
            rates[source as usize][slot / self.ways] += inflow;
        }
        for last in (1..count).rev() {
            let (earlier, rest) = rates.split_at_mut(last);
            let out = rest[0][..last].iter().sum::<f64>().max(1e-100);
            for row in earlier.iter_mut().filter(|row| row[last] > 0.0) {
                row[last] /= out;
                let share = row[last];
                crate::math::linear::add_scaled(&mut row[..last], share, &rest[0]);
            }
        }
        masses[0] = 1.0;
        for state in 1..count {
            masses[state] =
                (0..state).map(|from| masses[from] * rates[from][state]).sum::<f64>().min(1e150);
        }
        let total: f64 = masses.iter().sum();
        masses.iter_mut().for_each(|mass| *mass = *mass / total + LEAST_MASS);
    }
}
