//! Records the packets in a line's two queues, for the page to play.

use std::cell::Cell;

use super::{Line, WARM_UP};
use crate::framework::{Run, Unsolved};
use crate::report::animation::{Animation, MAX_ANIMATION_EVENTS, QueueAnimation, QueuedPacket};
use crate::simulate::packet::{Engine, Passage, Tracer};

/// The most events that are simulated to get to the start.
const MOST_EVENTS: u64 = 100_000_000;
/// A stretch lasts at most this many seconds, and the run goes on as long for the packets in it to leave.
const LONGEST: f64 = 4.0;

struct Camera<'a> {
    from: f64,
    /// It comes sooner once the animation is half full. The rest is for the packets that still wait.
    to: &'a Cell<f64>,
    /// The way that each link is on.
    ways: Vec<usize>,
    packets: Vec<QueuedPacket>,
}

impl Tracer for Camera<'_> {
    fn passed(&mut self, &Passage { link, class, size, entered, left, is_dropped }: &Passage) {
        if left >= self.from
            && entered <= self.to.get()
            && self.packets.len() < MAX_ANIMATION_EVENTS
        {
            self.packets.push(QueuedPacket {
                link: self.ways[link],
                route: class,
                size,
                entered,
                left,
                dropped: is_dropped,
            });
            if self.packets.len() == MAX_ANIMATION_EVENTS / 2 {
                self.to.set(self.to.get().min(left));
            }
        }
    }
}

pub(super) fn write(line: &Line, from: f64, run: &mut Run) -> Result<(), Unsolved> {
    let (setup, routes, duration) = (line.setup(run.seed, 0), line.routes(), line.duration.0);
    let to = Cell::new(duration.min(from + LONGEST));
    let ways = (0..setup.links.len()).map(|link| usize::from(routes[1].contains(&link))).collect();
    let mut camera = Camera { from, to: &to, ways, packets: Vec::new() };
    let mut engine = Engine::new(&setup, Some(&mut camera));
    if !engine.run(MOST_EVENTS, from.min(duration)) {
        return Err(Unsolved::TooLarge("that moment is too many packets into the run".into()));
    }
    while !engine.overflowed() && !engine.run(MAX_ANIMATION_EVENTS as u64, to.get() + LONGEST) {}
    let latest = line.activities.iter().map(|it| it.span[0]).fold(0.0, f64::max);
    let opening = (latest + WARM_UP).min(latest.midpoint(duration));
    let mut packets = camera.packets;
    packets.sort_by(|a, b| a.left.total_cmp(&b.left));
    run.out.animation =
        Some(Animation::Queues(QueueAnimation { opening, to: to.get(), duration, packets }));
    Ok(())
}
