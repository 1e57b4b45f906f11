//! The infinite-source model: Poisson flows, each limited to its class's rate.
//!
//! The mass at occupancy `c ≤ C` obeys `c·p(c) = Σ A_k·p(c − r_k)`. With `e_k` the mass on
//! `(C − r_k, C]`, the congested mass is `F = Σ ρ_k·e_k/(1 − ρ)`.

use super::Service;
use super::grid::{Grid, Recursion};
use crate::math::linear::add_scaled;

pub(super) const METHOD: Recursion = Recursion { work, solve };

/// The masses are scaled down whenever one passes this.
const LARGE: f64 = 1e100;

/// The classes of one rate, which this model cannot tell apart.
struct Rate {
    steps: usize,
    /// `α_k·r_k`, in steps.
    pull: f64,
    /// `ρ_k`.
    load: f64,
}

fn rates(grid: &Grid) -> Vec<Rate> {
    let order = grid.slowest_first();
    let rate = |same: &[usize]| {
        let mut rate = Rate { steps: grid.classes[same[0]].steps, pull: 0.0, load: 0.0 };
        for users in same.iter().map(|&nth| grid.classes[nth].users) {
            rate.pull += users.count * users.line_load() * rate.steps as f64;
            rate.load += users.count * users.traffic / grid.capacity;
        }
        rate
    };
    order.chunk_by(|&a, &b| grid.classes[a].steps == grid.classes[b].steps).map(rate).collect()
}

fn work(grid: &Grid) -> f64 {
    let rates = rates(grid).len() as f64;
    (rates / 2.0 + 10.0) * grid.top as f64 + 2.0 * rates * rates
}

/// The masses by occupancy, and their sum. Only the top `reach` of them share the sum's scale.
fn masses(top: usize, rates: &[Rate], reach: usize) -> (Vec<f64>, f64) {
    // The rates of a block's length or more draw only on earlier blocks, so they go in as vectors.
    const BLOCK: usize = 16;
    let (near, far) = rates.split_at(rates.partition_point(|rate| rate.steps < BLOCK));
    let (mut masses, mut total) = (vec![0.0; top + 1], 1.0);
    masses[0] = 1.0;
    for start in (1..=top).step_by(BLOCK) {
        let end = (start + BLOCK).min(top + 1);
        let (earlier, block) = masses[..end].split_at_mut(start);
        for rate in far.iter().take_while(|rate| rate.steps < end) {
            let skipped = rate.steps.saturating_sub(start);
            add_scaled(&mut block[skipped..], rate.pull, &earlier[start + skipped - rate.steps..]);
        }
        for c in start..end {
            let drawn = near
                .iter()
                .take_while(|rate| rate.steps <= c)
                .map(|rate| rate.pull * masses[c - rate.steps]);
            let mass = (masses[c] + drawn.sum::<f64>()) / c as f64;
            masses[c] = if mass < 1e-250 { 0.0 } else { mass };
            total += mass;
        }
        if total > LARGE {
            let kept = &mut masses[end.saturating_sub(reach)..end];
            kept.iter_mut()
                .for_each(|mass| *mass = if *mass < 1e-100 { 0.0 } else { *mass / total });
            total = 1.0;
        }
    }
    (masses, total)
}

fn solve(grid: &Grid, _: &mut dyn FnMut(f64)) -> Vec<Service> {
    let rates = rates(grid);
    let reach = 2 * rates[rates.len() - 1].steps + 1;
    let (masses, uncongested) = masses(grid.top, &rates, reach);
    // `topmost[d]` is the mass on the `d` highest occupancies.
    let mut topmost = vec![0.0; reach];
    for depth in 1..reach {
        topmost[depth] =
            topmost[depth - 1] + grid.top.checked_sub(depth - 1).map_or(0.0, |c| masses[c]);
    }
    let slack = (grid.capacity - grid.traffic()) / grid.capacity;
    let spill = |below: usize| {
        rates.iter().map(|j| j.load * (topmost[below + j.steps] - topmost[below])).sum::<f64>()
            / slack
    };
    let congested = spill(0);
    let spills: Vec<f64> = rates.iter().map(|rate| spill(rate.steps)).collect();

    // E[X_k]/α_k, over the states in which the link is not congested and those in which it is.
    let service = |class: &super::grid::Gridded| {
        let edge = topmost[class.steps];
        let spill = spills[rates.partition_point(|rate| rate.steps < class.steps)];
        let free = (uncongested - edge).max(0.0);
        let held = spill + class.users.rate / grid.capacity * (congested + edge) / slack;
        Service {
            share: (uncongested + congested) / (free + held),
            congestion: held / (free + held),
        }
    };
    grid.classes.iter().map(service).collect()
}
