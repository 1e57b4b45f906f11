//! Poisson packets that cross one link and ignore loss.

use super::{Application, World};
use crate::simulate::packet::wire::Packet;

/// A fair queue takes all of them for this one flow.
const FLOW: u32 = u32::MAX;

pub(super) struct Background {
    pub(super) link: usize,
    /// Packets a second, and their size.
    pub(super) rate: f64,
    pub(super) size: u32,
}

impl Application for Background {
    fn start(&mut self, World { context, .. }: &mut World) -> f64 {
        context.now + context.random.exponential() / self.rate
    }

    fn wake(&mut self, world: &mut World) -> f64 {
        world.context.in_flight += 1;
        world.send(Packet::datagram(world.context.now, FLOW, self.link as u32, self.size));
        self.start(world)
    }
}
