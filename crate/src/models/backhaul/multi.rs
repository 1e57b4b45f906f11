//! The multi-source model: each user starts flows at random, which share the user's access line.
//!
//! With the pair `(T, W)` of all the users, the congested mass is `F = W(C)/(C − A)`, and the whole
//! is `G = 1 − T(C) + F`. A class's results need the pair of everyone but one of its users. That is
//! the product of the users before it and the users after it, so nobody is ever divided out.

use super::Service;
use super::grid::{Grid, Gridded, Recursion};
use super::occupancy::Occupancy;

pub(super) const METHOD: Recursion = Recursion { work, solve };

fn work(grid: &Grid) -> f64 {
    let (mut variance, mut work) = (0.0, 0.0);
    let band = |variance: f64, steps: usize| {
        (17.0 * variance.sqrt() + 4.0 * steps as f64).min(grid.top as f64)
    };
    let order = grid.slowest_first();
    for class in order.iter().map(|&nth| &grid.classes[nth]) {
        let spread = class.users.count * class.users.line_load() * (1.0 - class.users.line_load());
        let terms = (20.0 * spread.sqrt() + 10.0).min(class.users.count - 1.0);
        work += terms * band(variance, class.steps);
        variance += spread * (class.steps as f64).powi(2);
    }
    work + 3.0 * order.len() as f64 * band(variance, grid.classes[order[order.len() - 1]].steps)
}

fn solve(grid: &Grid, progress: &mut dyn FnMut(f64)) -> Vec<Service> {
    // In this order the band of occupancies widens as late as it can.
    let (order, top) = (grid.slowest_first(), grid.top);
    // `later` starts with all but one user of each class, and takes in those from the last back.
    let mut later = Occupancy::default();
    for class in order.iter().map(|&nth| &grid.classes[nth]) {
        later.add_users(class, class.users.count - 1.0, top);
    }
    // The pairs of the users before each are rebuilt a block at a time, which bounds the memory.
    let blocks: Vec<&[usize]> = order.chunks(order.len().isqrt()).collect();
    let mut starts = vec![Occupancy::default()];
    for block in &blocks[..blocks.len() - 1] {
        let mut next = starts[starts.len() - 1].clone();
        block.iter().for_each(|&nth| next.add_user(&grid.classes[nth], top));
        starts.push(next);
    }
    let spare = grid.capacity - grid.traffic();
    let mut seen = vec![(0.0, 0.0); order.len()];
    for (done, (block, start)) in blocks.iter().zip(starts).rev().enumerate() {
        let mut earlier = vec![start];
        for &nth in &block[..block.len() - 1] {
            let mut next = earlier[earlier.len() - 1].clone();
            next.add_user(&grid.classes[nth], top);
            earlier.push(next);
        }
        for (&nth, earlier) in block.iter().zip(earlier).rev() {
            seen[nth] = while_active(&grid.classes[nth], &earlier, &later, top, spare);
            later.add_user(&grid.classes[nth], top);
        }
        progress(done as f64 / blocks.len() as f64);
    }
    let (above, waiting) = later.at(top);
    let whole = 1.0 - above + waiting / spare;
    seen.iter()
        .map(|(free, held)| Service {
            share: whole / (free + held),
            congestion: held / (free + held),
        })
        .collect()
}

/// The mass, over `ϱ`, of the states in which one user is active: uncongested, and congested.
///
/// These are the paper's `G − G_i` and `F − F_i` with the common terms cancelled by hand.
fn while_active(
    class: &Gridded,
    earlier: &Occupancy,
    later: &Occupancy,
    top: usize,
    spare: f64,
) -> (f64, f64) {
    let (above, waiting) = earlier.joined_at(later, top);
    let (no_room, waiting_below) = earlier.joined_at(later, top - class.steps);
    let users = class.users;
    let entering = waiting / (spare + users.traffic) + (no_room - above);
    ((1.0 - no_room).max(0.0), ((users.rate - users.traffic) * entering + waiting_below) / spare)
}
