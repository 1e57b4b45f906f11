//! Calls: evenly spaced datagrams, which the far end sends straight back.

use super::{Application, Record, World};
use crate::math::random::Random;
use crate::simulate::packet::wire::Packet;

/// A gap is off its mean by up to this share.
const UNEVENNESS: f64 = 0.1;
/// A fair queue tells callers apart by their flows, which count down from just under the background's.
const FIRST_FLOW: u32 = u32::MAX - 1;
const FLOWS_OF_A_CLASS: u32 = 37;

pub(super) struct Calls {
    class: usize,
    size: u32,
    gap: f64,
    stop: f64,
    random: Random,
    /// When each caller next sends.
    due: Vec<f64>,
}

impl Calls {
    pub(super) fn new(
        class: usize,
        callers: u64,
        (size, gap): (u32, f64),
        [start, stop]: [f64; 2],
        mut random: Random,
    ) -> Self {
        let due = (0..callers).map(|_| start + gap * random.uniform()).collect();
        Self { class, size, gap, stop, random, due }
    }
}

impl Application for Calls {
    fn start(&mut self, _: &mut World) -> f64 {
        self.due.iter().copied().filter(|&due| due < self.stop).fold(f64::INFINITY, f64::min)
    }

    fn wake(&mut self, world: &mut World) -> f64 {
        let (now, hop) = (world.context.now, world.network.routes[self.class].forward);
        for (caller, due) in (0..).zip(&mut self.due).filter(|it| *it.1 <= now) {
            *due += self.gap * (1.0 + UNEVENNESS * (2.0 * self.random.uniform() - 1.0));
            let (flow, echoes) = (
                FIRST_FLOW - self.class as u32 * FLOWS_OF_A_CLASS - caller,
                &mut world.records[self.class],
            );
            let packet = Packet {
                sequence: echoes.len() as u64,
                ..Packet::datagram(now, flow, hop, self.size)
            };
            echoes.push(Record::Echo { sent: now, round_trip: f64::INFINITY });
            world.context.in_flight += 1;
            world.send(packet);
        }
        self.start(world)
    }

    fn receive(&mut self, packet: Packet, world: &mut World) {
        // A datagram has no connection, so that field says whether it is an echo.
        if let Some(hop) =
            world.network.routes[self.class].reverse.filter(|_| packet.connection == 0)
        {
            world.context.in_flight += 1;
            world.send(Packet { hop, connection: 1, ..packet });
        } else if let Record::Echo { sent, round_trip } =
            &mut world.records[self.class][packet.sequence as usize]
        {
            *round_trip = world.context.now - *sent;
        }
    }
}
