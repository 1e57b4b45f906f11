//! Files that arrive as a Poisson process, each on a connection of its own.

use super::{Application, World};
use crate::simulate::sizes::SizeLaw;

pub(super) struct Transfers {
    pub(super) class: usize,
    pub(super) arrival_rate: f64,
    /// In packets.
    pub(super) mean_size: f64,
    pub(super) size_law: SizeLaw,
}

impl Application for Transfers {
    fn start(&mut self, World { context, .. }: &mut World) -> f64 {
        if self.arrival_rate > 0.0 {
            context.now + context.random.exponential() / self.arrival_rate
        } else {
            f64::INFINITY
        }
    }

    fn wake(&mut self, world: &mut World) -> f64 {
        let World { context, hosts, .. } = world;
        // Rounding at random keeps the mean size, and so the load.
        let size =
            self.mean_size * self.size_law.draw(&mut context.random) + context.random.uniform();
        context.events += 1;
        hosts.open(self.class, context.now, ((size as u64).max(1), false), context);
        self.start(world)
    }
}
