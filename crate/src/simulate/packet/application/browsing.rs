//! Pages that are asked for at random, each on a connection of its own.

use super::{Application, Record, World};
use crate::math::random::Random;

pub(super) struct Browsing {
    class: usize,
    arrival_rate: f64,
    packets: u64,
    stop: f64,
    random: Random,
    /// When the next page is asked for.
    due: f64,
}

impl Browsing {
    pub(super) fn new(
        class: usize,
        arrival_rate: f64,
        packets: u64,
        [start, stop]: [f64; 2],
        random: Random,
    ) -> Self {
        Self { class, arrival_rate, packets, stop, random, due: start }
    }
}

impl Application for Browsing {
    fn start(&mut self, _: &mut World) -> f64 {
        self.due += self.random.exponential() / self.arrival_rate;
        self.due = if self.due < self.stop { self.due } else { f64::INFINITY };
        self.due
    }

    fn wake(&mut self, world: &mut World) -> f64 {
        let World { context, hosts, records, .. } = world;
        let pages = &mut records[self.class];
        for (_, asked) in hosts.completed[self.class].drain(..) {
            let nth = pages.partition_point(
                |it| matches!(it, Record::Page { asked: own, .. } if *own < asked),
            );
            pages[nth] = Record::Page { asked, time: context.now - asked };
        }
        if context.now < self.due {
            return self.due;
        }
        context.events += 1;
        pages.push(Record::Page { asked: context.now, time: f64::INFINITY });
        hosts.open(self.class, context.now, (self.packets, false), context);
        self.start(world)
    }
}
