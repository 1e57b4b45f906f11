//! Records for an animation the packets at a simulation's first link.

use std::cell::Cell;
use std::collections::VecDeque;

use crate::framework::{Run, Unsolved};
use crate::report::animation::{
    Animation, MAX_ANIMATION_EVENTS, PacketAnimation, PacketEvent, PacketEventKind,
};
use crate::simulate::packet::{Cause, Engine, Event, SenderState, Setup, Tracer, What};
use crate::units::{Unit, format};

/// The most events that are simulated to get to the start of an animation.
const MOST_EVENTS: u64 = 100_000_000;
/// The engine runs this many between looks at whether the animation is full.
const TAKE: u64 = 1000;
/// A departure that is less than this many seconds before another event comes after it.
const SIMULTANEOUS: f64 = 1e-10;

/// Writes the animation of a run of this `duration`, from the time `from`. Its routes are the classes,
/// and `link` is the first link's place in the diagram.
pub(crate) fn write(
    run: &mut Run,
    setup: &Setup,
    link: usize,
    [from, duration]: [f64; 2],
) -> Result<(), Unsolved> {
    let (full, buffer) = (Cell::new(false), setup.links[0].buffer);
    let mut camera = Camera {
        from,
        full: &full,
        queue: 0,
        departures: VecDeque::new(),
        connections: Vec::new(),
        windows: vec![0.0; setup.classes.len()],
        events: Vec::new(),
    };
    let mut engine = Engine::new(setup, Some(&mut camera));
    if !engine.run(MOST_EVENTS, from.min(duration)) {
        let most = format(MOST_EVENTS as f64, Unit::Count);
        return Err(Unsolved::TooLarge(format!(
            "the animation starts over {most} packets into the run"
        )));
    }
    while !full.get() && !engine.overflowed() && !engine.run(TAKE, duration) {}
    let round_trips = setup.classes.iter().map(|class| class.round_trip).collect();
    let animation = PacketAnimation { link, buffer, duration, round_trips, events: camera.events };
    run.out.animation = Some(Animation::Packets(animation));
    Ok(())
}

/// Follows the queue and the windows from time 0, and records from its own start.
struct Camera<'a> {
    from: f64,
    full: &'a Cell<bool>,
    queue: u32,
    /// The times and routes of the departures that are known to come.
    departures: VecDeque<(f64, usize)>,
    /// Each connection's window, and their sums by route.
    connections: Vec<f64>,
    windows: Vec<f64>,
    events: Vec<PacketEvent>,
}

impl Camera<'_> {
    fn record(&mut self, time: f64, route: usize, kind: PacketEventKind) {
        if self.events.len() == MAX_ANIMATION_EVENTS {
            self.full.set(true);
        } else if time >= self.from {
            let time = self.events.last().map_or(time, |last| time.max(last.time));
            let (queue, window, state) = (self.queue, self.windows[route], String::new());
            self.events.push(PacketEvent {
                time,
                route,
                kind,
                queue,
                window,
                state,
                recovering: false,
            });
        }
    }

    /// A sender tells its window just after the acknowledgement or the timeout that changed it.
    fn set_window(&mut self, event: &Event, size: f64, state: SenderState) {
        let (connection, route) = (event.connection as usize, event.class);
        self.connections.resize(self.connections.len().max(connection + 1), 0.0);
        self.windows[route] += size - std::mem::replace(&mut self.connections[connection], size);
        if let Some(last) = self.events.last_mut()
            && matches!(last.kind, PacketEventKind::Acked | PacketEventKind::Timeout)
            && last.state.is_empty()
        {
            (last.window, last.state) = (self.windows[route], state.label().into());
            last.recovering = state == SenderState::Recovery;
        }
    }
}

impl Tracer for Camera<'_> {
    fn hear(&mut self, event: &Event) {
        while let Some(&(at, route)) = self.departures.front()
            && at < event.time - SIMULTANEOUS
        {
            self.departures.pop_front();
            self.queue -= 1;
            self.record(at, route, PacketEventKind::Departed);
        }
        let kind = match event.what {
            What::Queued { link: 0, again } => {
                self.queue += 1;
                if again { PacketEventKind::Resent } else { PacketEventKind::Queued }
            }
            What::Dropped { link: 0, queued, cause } => {
                self.queue -= u32::from(queued);
                match cause {
                    Cause::Overflow => PacketEventKind::Dropped,
                    Cause::Early => PacketEventKind::Shed,
                    Cause::Random => PacketEventKind::Lost,
                }
            }
            What::Acknowledged { .. } => PacketEventKind::Acked,
            What::TimedOut => PacketEventKind::Timeout,
            What::Leaving { link: 0, at } => return self.departures.push_back((at, event.class)),
            What::Window { size, state, .. } => return self.set_window(event, size, state),
            _ => return,
        };
        self.record(event.time, event.class, kind);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::PacketEventKind::*;
    use super::*;
    use crate::framework::Method;
    use crate::scenario::{Effort, Problem};

    /// The animation of one source on a path that holds 20 packets, and the queue's mean over the run.
    fn animated(changes: Value, from: f64) -> (Vec<PacketEvent>, f64) {
        let mut scenario = json!({"model": "window", "stack": "linux", "capacity": 6e6, "buffer": 15,
            "duration": 10, "sources": [{"name": "a", "access_rate": 6e7, "rtt": 0.04, "max_window": 99}]});
        scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        let problem = Problem::check(&scenario).unwrap();
        let solve = |animation| {
            let effort = Effort { animation, ..Effort::default() };
            problem.solve_by(&Method::PACKET_SIMULATION, effort, &mut |_, _| ()).unwrap()
        };
        let Some(Animation::Packets(animation)) = solve(Some(from)).animation else {
            panic!("no animation")
        };
        (animation.events, solve(None).rows[0].value)
    }

    #[test]
    fn the_animation_is_the_run_that_the_rows_come_from() {
        for discipline in ["drop-tail", "codel", "fq-codel"] {
            let (events, mean_queue) = animated(json!({"discipline": discipline}), 0.0);
            assert!(events.is_sorted_by_key(|event| event.time));
            let area =
                |pair: &[PacketEvent]| f64::from(pair[0].queue) * (pair[1].time - pair[0].time);
            let area: f64 = events.windows(2).map(area).sum();
            assert!((area / 10.0 / mean_queue - 1.0).abs() < 0.002, "{discipline}");
            let later = animated(json!({"discipline": discipline}), 7.0).0;
            assert!(later[0].time >= 7.0 && events.ends_with(&later));
        }
    }

    #[test]
    fn a_drop_at_a_full_buffer_is_followed_by_a_smaller_window_and_a_repair() {
        let events = animated(json!({}), 3.0).0;
        let drop = events.iter().position(|event| event.kind == Dropped).unwrap();
        let after = |wanted: &dyn Fn(&PacketEvent) -> bool| {
            events[drop..].iter().find(|e| wanted(e)).unwrap()
        };
        assert_eq!(events[drop].queue, 15);
        assert!(
            after(&|event| event.state == "recovery").time
                <= after(&|event| event.kind == Resent).time
        );
        let repaired =
            after(&|event| event.state == "avoidance" && event.window < events[drop].window);
        assert!((repaired.window / events[drop].window - 0.7).abs() < 0.05);
    }

    #[test]
    fn each_loss_has_its_cause_and_a_long_animation_is_cut() {
        let losses = |changes| {
            let mut kinds: Vec<_> =
                animated(changes, 1.0).0.iter().map(|event| event.kind).collect();
            kinds.retain(|kind| [Dropped, Shed, Lost].contains(kind));
            kinds.dedup();
            kinds
        };
        assert_eq!(losses(json!({"buffer": 500, "discipline": "codel"})), [Shed]);
        assert_eq!(losses(json!({"buffer": 500, "random_loss": 0.02})), [Lost]);
        assert_eq!(animated(json!({"duration": 600}), 0.0).0.len(), MAX_ANIMATION_EVENTS);
    }
}
