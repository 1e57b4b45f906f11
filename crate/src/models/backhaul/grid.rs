//! Puts the access rates on a grid, for the recursions over the link's occupancy.
//!
//! The grid is the rates' greatest common divisor, which is exact. Where that is too fine, the
//! rates are rounded to a coarser one, and the effect is measured against a grid coarser still.

use super::{Service, Users};
use crate::framework::Code;
use crate::framework::{Run, Unsolved};
use crate::math::order::order;
use crate::units::{Unit, format};

/// The most work, in steps of a recursion, that an exact grid may cost: some tenths of a second.
const EXACT_WORK: f64 = 5e8;
/// Once the rates have to be rounded, a quicker grid is as good, unless it moves them too far.
const ROUNDED_WORK: f64 = 2e7;
/// A rounded grid may cost up to `EXACT_WORK` to be finer than this share of the typical rate.
const FINE_ENOUGH: f64 = 0.01;
/// The most points, which bounds the memory.
const MAX_POINTS: f64 = 4e6;

/// A class whose rate is a whole number of grid steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gridded {
    pub users: Users,
    pub steps: usize,
}

/// The link on a grid.
pub(super) struct Grid {
    pub classes: Vec<Gridded>,
    pub capacity: f64,
    /// The highest occupancy that fits the capacity, in steps.
    pub top: usize,
}

/// A recursion over the occupancy.
pub(super) struct Recursion {
    /// About how many steps it takes on a grid.
    pub work: fn(&Grid) -> f64,
    pub solve: fn(&Grid, &mut dyn FnMut(f64)) -> Vec<Service>,
}

impl Grid {
    /// None if the grid has too many points.
    pub(super) fn new(classes: &[Users], capacity: f64, step: f64) -> Option<Self> {
        let top = (capacity / step * (1.0 + 1e-12)).floor();
        let gridded = |&users: &Users| {
            // A user as fast as the link takes all of it, whatever the grid.
            if users.rate >= capacity {
                return Gridded { users, steps: top as usize };
            }
            // The traffic is kept, so a rate must not be rounded down to it.
            let steps = (users.rate / step).round().max((users.traffic / step).floor() + 1.0);
            let rate = if steps > top { capacity } else { steps * step };
            Gridded { users: Users { rate, ..users }, steps: steps.min(top) as usize }
        };
        let classes = || classes.iter().map(gridded).collect();
        (1.0..=MAX_POINTS).contains(&top).then(|| Self {
            classes: classes(),
            capacity,
            top: top as usize,
        })
    }

    /// The classes' places, by rising rate.
    pub(super) fn slowest_first(&self) -> Vec<usize> {
        order(self.classes.len(), &|nth| self.classes[nth].steps as u128)
    }

    /// `A`.
    pub(super) fn traffic(&self) -> f64 {
        self.classes.iter().map(|class| class.users.count * class.users.traffic).sum()
    }
}

/// The greatest common divisor of the rates below the capacity, to a thousandth of a bit/s.
pub(super) fn common_divisor(classes: &[Users], capacity: f64) -> f64 {
    let rates = classes.iter().filter(|class| class.rate < capacity);
    let divisor = rates.fold(0, |mut a: u64, class| {
        let mut b = (class.rate * 1e3).round() as u64;
        while b > 0 {
            (a, b) = (b, a % b);
        }
        a
    });
    if divisor == 0 { capacity } else { divisor as f64 / 1e3 }
}

pub(super) fn solve(
    classes: &[Users],
    capacity: f64,
    method: &Recursion,
    run: &mut Run,
) -> Result<Vec<Service>, Unsolved> {
    let within = |step, budget| {
        Grid::new(classes, capacity, step).filter(|grid| (method.work)(grid) <= budget)
    };
    let divisor = common_divisor(classes, capacity);
    if let Some(grid) = within(divisor, EXACT_WORK) {
        return Ok((method.solve)(&grid, &mut |share| run.progress(share)));
    }

    let traffic = super::total_traffic(classes);
    let typical_rate =
        classes.iter().map(|class| class.count * class.traffic * class.rate).sum::<f64>() / traffic;
    let round_steps =
        (-3..15).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let mut steps = round_steps.filter(|&step| step > divisor && step <= capacity / 4.0);
    let budget =
        |step: f64| if 2.0 * step < FINE_ENOUGH * typical_rate { ROUNDED_WORK } else { EXACT_WORK };
    let too_large =
        || Unsolved::TooLarge("no grid of rates is both fine enough and small enough".into());
    let (step, grid) =
        steps.find_map(|step| Some((step, within(step, budget(step))?))).ok_or_else(too_large)?;
    let coarser = Grid::new(classes, capacity, 2.0 * step)
        .filter(|_| step <= typical_rate)
        .ok_or_else(too_large)?;
    let services = (method.solve)(&grid, &mut |share| run.progress(0.7 * share));
    let rougher = (method.solve)(&coarser, &mut |share| run.progress(0.7 + 0.3 * share));

    let most = |of: &dyn Fn(usize) -> f64| {
        format(
            (0..classes.len()).fold(0.0, |most: f64, nth| most.max(of(nth).abs())),
            Unit::Probability,
        )
    };
    let message = format!(
        "For {} the access rates were rounded to steps of {}, which moves a rate by at most {}. \
         Steps twice as large change a throughput by at most {} and a congestion rate by at most \
         {}, so the error is of about that size.",
        run.method.name,
        format(step, Unit::Rate),
        most(&|nth| grid.classes[nth].users.rate / classes[nth].rate - 1.0),
        most(&|nth| rougher[nth].share / services[nth].share - 1.0),
        most(&|nth| rougher[nth].congestion - services[nth].congestion),
    );
    run.warn(Code::Rounded, message);
    Ok(services)
}
