//! The links of a route, taken together.

use super::super::Pipe;
use super::super::parameters::fitted;
use super::super::sender::Connection;
use super::link::Conditions;
use crate::tcp::Discipline;

/// What a download meets on its route. The names are those of [`Conditions`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Route {
    pub chance: f64,
    pub wait: f64,
    /// What it could use of the free route, within its access rate.
    pub free: f64,
    /// The least that a link has beside its background, which link that is, and its room.
    pub narrowest: f64,
    pub bottleneck: usize,
    pub room: f64,
    pub standing_room: f64,
    /// The time that all the buffers hold.
    pub buffered: f64,
    pub service: f64,
    pub queue: f64,
    pub ripple: f64,
    pub random: f64,
    pub full: f64,
    /// The chance that a queue drops a SYN.
    pub lost_syn: f64,
}

impl Route {
    pub(super) fn of(
        own: &Connection,
        route: &[usize],
        pipes: &[Pipe],
        links: &[Conditions],
    ) -> Self {
        let (k, mut path) =
            (fitted(), Self { free: own.access, narrowest: f64::INFINITY, ..Self::default() });
        for &at in route {
            let (pipe, link) = (&pipes[at], &links[at]);
            if pipe.spare() < path.narrowest {
                (path.narrowest, path.bottleneck) = (pipe.spare(), at);
                // CoDel's few drops do not slow BBR's startup.
                path.room = if own.is_bbr() { pipe.buffer } else { link.room };
                path.standing_room = link.standing_room;
            }
            path.chance += (1.0 - path.chance) * link.chance;
            path.free = path.free.min(link.free);
            path.buffered += pipe.buffer / pipe.capacity;
            path.service += pipe.service();
            path.queue += link.queue;
            path.ripple += link.ripple;
            path.random += pipe.random;
            path.full += link.full;
            if pipe.discipline == Discipline::DropTail {
                path.lost_syn +=
                    k.syn_loss * link.full * link.chance / (1.0 + link.room / k.syn_room);
            }
            // The waits of several links add up at most (Bonald and Proutière). In a queue that they
            // share, BBR waits less than the others.
            path.wait += link.wait
                * match pipe.discipline {
                    Discipline::FqCodel => 1.0,
                    _ => 1.0 + k.bbr_edge.min(0.9) * (link.bbr - f64::from(own.is_bbr())),
                };
        }
        path
    }

    /// A mean over all times, as the mean over contended ones.
    pub(super) fn if_contended(&self, mean: f64) -> f64 {
        if self.chance > 0.0 { mean / self.chance } else { 0.0 }
    }
}
