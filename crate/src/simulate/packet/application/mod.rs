//! What hands data to the senders, or sends packets with no sender at all.

mod background;
mod browsing;
mod bulk;
mod call;
mod transfers;
mod video;

use super::engine::World;
use super::setup::{Load, Setup};
use super::wire::Packet;
use crate::math::random::Random;
use background::Background;
use browsing::Browsing;
use bulk::Senders;
use call::Calls;
use transfers::Transfers;
use video::Players;

/// A source of traffic. Each method gives the time at which it next wakes, which may be infinite.
pub(super) trait Application {
    fn start(&mut self, world: &mut World) -> f64;

    fn wake(&mut self, world: &mut World) -> f64;

    /// Takes one of its own datagrams, which has got to the end of its route.
    fn receive(&mut self, _packet: Packet, _world: &mut World) {}
}

/// What an application notes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Record {
    /// A call's packet. Its round trip is infinite unless it has come back.
    Echo { sent: f64, round_trip: f64 },
    /// A page. Its time is infinite unless it has arrived.
    Page { asked: f64, time: f64 },
    /// A video's segment has arrived, at this rate in packets a second.
    Segment { at: f64, rate: f64 },
    /// A video's player had played all that it had at `from`, until more arrived at `to`. The last one
    /// of each player has not ended, and may not have begun.
    Stall { from: f64, to: f64 },
}

/// One for each class, and then one for each link with background traffic.
pub(super) fn count(setup: &Setup) -> usize {
    setup.classes.len() + setup.links.iter().filter(|link| link.background > 0.0).count()
}

/// Starts them all, each in the calendar's slot of its own index.
pub(super) fn start(setup: &Setup, world: &mut World) -> Vec<Box<dyn Application>> {
    let of_class = |(class, load): (usize, Load)| -> Box<dyn Application> {
        // An application with numbers of its own does the same whatever the network does.
        let random = Random::new(setup.seed ^ ((class as u64 + 1) << 56));
        match load {
            Load::Browsing { arrival_rate, packets, span } => {
                Box::new(Browsing::new(class, arrival_rate, packets, span, random))
            }
            Load::Video { players, rate, span } => {
                Box::new(Players::new(class, players, rate, span, random))
            }
            Load::Call { callers, size, gap, span } => {
                Box::new(Calls::new(class, callers, (size, gap), span, random))
            }
            Load::Bulk(settings) => Box::new(Senders::new(class, settings)),
            Load::Transfers { arrival_rate, mean_size, size_law } => {
                Box::new(Transfers { class, arrival_rate, mean_size, size_law })
            }
        }
    };
    let mut all: Vec<_> =
        setup.classes.iter().map(|class| class.load).enumerate().map(of_class).collect();
    for (index, link) in setup.links.iter().enumerate().filter(|(_, link)| link.background > 0.0) {
        all.push(Box::new(Background {
            link: index,
            rate: link.background,
            size: setup.packet_size,
        }));
    }
    for (slot, application) in all.iter_mut().enumerate() {
        let due = application.start(world);
        world.context.calendar.set(slot, due);
    }
    all
}
