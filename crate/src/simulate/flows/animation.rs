//! The first events of a flow-level simulation, as an animation.

use super::{Rule, Simulation, World};
use crate::report::animation::{AnimatedTransfer, TransferAnimation};

impl Simulation<'_> {
    /// Records for an animation the budget of events. Each class is a route. None if the rule failed.
    pub(crate) fn animation(&self, rule: Rule) -> Option<TransferAnimation> {
        let mut world = World::new(self.classes, self.seed, true);
        let mut animation = TransferAnimation::default();
        let mut rates = vec![0.0; self.width];
        let (mut time, mut clocks) = (0.0, vec![0.0; self.classes.len()]);
        // For each class, its active transfers, with the readings of its clock at which they end.
        let mut active: Vec<Vec<(f64, usize)>> = vec![Vec::new(); self.classes.len()];
        for moment in 0..self.events as usize {
            for (route, bits) in world.changes.replace(Vec::new())? {
                let own = &mut active[route];
                if let Some(bits) = bits {
                    let end = clocks[route] + bits;
                    let place = own.partition_point(|other| other.0 > end);
                    own.insert(place, (end, animation.transfers.len()));
                    animation.transfers.push(AnimatedTransfer {
                        route,
                        bits,
                        start: moment,
                        end: None,
                    });
                } else {
                    animation.transfers[own.pop()?.1].end = Some(moment);
                }
            }
            animation.times.push(time);
            animation.clocks.push(clocks.clone());
            rule(&world.state, &mut rates).then_some(())?;
            let wait = world.advance(&rates);
            if !wait.is_finite() {
                break;
            }
            time += wait;
            for (route, own) in active.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
                clocks[route] += wait * rates[route] / own.len() as f64;
            }
        }
        Some(animation)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Class, State};
    use super::*;
    use crate::simulate::sizes::SizeLaw;

    #[test]
    fn each_transfer_ends_when_its_clock_has_counted_its_bits() {
        let files = Class::of_files(0.4, 2.0, SizeLaw::Pareto, 1.0);
        let classes = [files, Class { users: Some(2.0), ..files }];
        let mut rule = |state: &State, rates: &mut [f64]| {
            let all = f64::from(state.active.iter().sum::<u32>().max(1));
            (0..2).for_each(|class| rates[class] = f64::from(state.active[class]) / all);
            true
        };
        let simulation =
            Simulation { classes: &classes, width: 2, tallied: &[], events: 500, seed: 3 };
        let animation = simulation.animation(&mut rule).unwrap();
        let ended: Vec<_> =
            animation.transfers.iter().filter_map(|it| Some((it, it.end?))).collect();
        assert!(ended.len() > 200);
        for (transfer, end) in ended {
            let sent = animation.clocks[end][transfer.route]
                - animation.clocks[transfer.start][transfer.route];
            assert!((sent - transfer.bits).abs() < 1e-6, "{transfer:?}");
        }
    }
}
