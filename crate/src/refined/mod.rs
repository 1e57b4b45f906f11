//! The `refined` method: today's TCP at the level of flows, within a frame.
//!
//! `persistent` shares a network among connections that never stop, and `downloads` follows files
//! that come and go. `ramp` follows the start of a test. They are mechanisms, with a few numbers that `npm run calibrate` fits to the
//! packet simulator: see `parameters`. Inside, everything is in packets and seconds.

pub(crate) mod caveat;
pub(crate) mod downloads;
pub(crate) mod parameters;
pub(crate) mod persistent;
pub(crate) mod ramp;
mod sender;

use crate::network::tcp::Tcp;
use crate::tcp::Discipline;
use sender::Connection;

/// CoDel's `TARGET` and `INTERVAL`, from RFC 8289.
const CODEL_TARGET: f64 = 0.005;
const CODEL_INTERVAL: f64 = 0.1;

/// A link, in packets and seconds.
#[derive(Clone, Copy, Debug)]
struct Pipe {
    capacity: f64,
    background: f64,
    /// With the packet in service.
    buffer: f64,
    discipline: Discipline,
    /// `−ln(1 − p)` of its random loss, so that a route's losses add up.
    random: f64,
}

impl Pipe {
    fn service(&self) -> f64 {
        1.0 / self.capacity
    }

    /// The capacity that its background leaves.
    fn spare(&self) -> f64 {
        self.capacity - self.background
    }
}

/// The network's links and senders in those units.
fn in_packets(tcp: &Tcp) -> (Vec<Pipe>, Vec<Connection>) {
    let pipes = tcp.network.links.iter().map(|link| Pipe {
        capacity: (link.capacity / tcp.packet).0,
        background: (link.background / tcp.packet).0,
        buffer: link.buffer.0,
        discipline: link.discipline,
        random: -libm::log1p(-link.random_loss),
    });
    let connections = tcp.senders.iter().map(|own| Connection::new(own, tcp.stack, tcp.packet));
    (pipes.collect(), connections.collect())
}

/// The larger of two numbers that fluctuate, which is somewhat more where they are close: their 4-norm.
#[inline]
fn soft_max(a: f64, b: f64) -> f64 {
    let (high, low) = if a > b { (a, b) } else { (b, a) };
    if low <= 1e-4 * high { high } else { high * (1.0 + (low / high).powi(4)).sqrt().sqrt() }
}

/// The same for the smaller. Either may be infinite.
#[inline]
fn soft_min(a: f64, b: f64) -> f64 {
    let (high, low) = if a > b { (a, b) } else { (b, a) };
    if low <= 1e-4 * high || low.is_infinite() {
        low
    } else {
        low / (1.0 + (low / high).powi(4)).sqrt().sqrt()
    }
}

/// A chance that rises from 0 to 1 as `x` passes 1, the more sharply for a higher `POWER`.
#[inline]
fn beyond<const POWER: i32>(x: f64) -> f64 {
    1.0 - 1.0 / (1.0 + (0..POWER).fold(1.0, |product, _| product * x))
}
