//! What hands data to the senders, or sends packets with no sender at all.

mod background;
mod bulk;
mod transfers;

use super::engine::World;
use super::setup::{Load, Setup};
use background::Background;
use bulk::Senders;
use transfers::Transfers;

/// A source of traffic. Each method gives the time at which it next wakes, which may be infinite.
pub(super) trait Application {
    fn start(&mut self, world: &mut World) -> f64;

    fn wake(&mut self, world: &mut World) -> f64;
}

/// One for each class, and then one for each link with background traffic.
pub(super) fn count(setup: &Setup) -> usize {
    setup.classes.len() + setup.links.iter().filter(|link| link.background > 0.0).count()
}

/// Starts them all, each in the calendar's slot of its own index.
pub(super) fn start(setup: &Setup, world: &mut World) -> Vec<Box<dyn Application>> {
    let of_class = |(class, load): (usize, Load)| -> Box<dyn Application> {
        match load {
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
