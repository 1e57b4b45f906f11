//! Speed tests: a copy of the simulation in which one user has a file without end.

use super::{Class, Rule, World};

/// The events from one round of tests to the next, at least.
const FEWEST_EVENTS: f64 = 20.0;

impl World<'_> {
    /// Runs for a time, or until no `events` are left. Gives the bits that one user of `class` got.
    fn run_for(
        &mut self,
        mut left: f64,
        class: usize,
        rule: Rule,
        values: &mut [f64],
        events: &mut u64,
    ) -> Option<f64> {
        let mut bits = 0.0;
        while left > 0.0 {
            *events = events.checked_sub(1)?;
            rule(&self.state, values).then_some(())?;
            let each = values[class] / f64::from(self.state.active[class].max(1));
            let wait = self.advance_within(values, left);
            (bits, left) = (bits + each * wait, left - wait);
        }
        Some(bits)
    }
}

/// The mean speeds of tests in each of the classes `testers`, which start at even steps of time.
/// The rule writes `width` values.
pub(crate) fn speed_tests(
    classes: &[Class],
    (rule, width): (Rule, usize),
    testers: &[usize],
    duration: f64,
    (mut events, seed): (u64, u64),
) -> Vec<Vec<f64>> {
    let (mut world, mut values) = (World::new(classes, seed, false), vec![0.0; width]);
    let gap = duration
        .max(FEWEST_EVENTS / classes.iter().map(|class| 2.0 * class.session_rate).sum::<f64>());
    let mut speeds = vec![Vec::new(); testers.len()];
    while !testers.is_empty() && world.run_for(gap, 0, rule, &mut values, &mut events).is_some() {
        for (&class, speeds) in testers.iter().zip(&mut speeds) {
            let mut copy = world.clone();
            events = events.saturating_sub(world.state.active.iter().sum::<u32>() as u64 / 8);
            copy.give(class, f64::INFINITY);
            speeds.extend(
                copy.run_for(duration, class, rule, &mut values, &mut events)
                    .map(|bits| bits / duration),
            );
            world.random = copy.random;
        }
    }
    speeds
}
