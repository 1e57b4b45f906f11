//! Adaptive video: each player fetches segments over one connection, at the best quality that its
//! last segments' speeds allow.

use super::{Application, Record, World};
use crate::math::random::Random;

/// A segment plays for this many seconds, and a player fetches until it has so many in hand.
const SEGMENT: f64 = 4.0;
const AHEAD: f64 = 20.0;
/// The qualities, each of which takes `√2` times the one below.
const RUNGS: i32 = 9;
/// A player keeps under this share of the harmonic mean of so many segments' speeds.
const CAUTION: f64 = 0.8;
const REMEMBERED: usize = 3;

#[derive(Default)]
struct Player {
    connection: usize,
    /// When it asked for the segment that is under way, or will ask for the next.
    asked: f64,
    is_waiting: bool,
    /// The rate of the segment that is under way.
    rate: f64,
    speeds: Vec<f64>,
    /// When it will have played all that it has, and the place of that stall among the records.
    runs_out: Option<(f64, usize)>,
}

pub(super) struct Players {
    class: usize,
    /// The best quality, in packets a second.
    rate: f64,
    stop: f64,
    players: Vec<Player>,
}

impl Player {
    /// Chooses the next segment's quality, and gives its packets.
    fn choose(&mut self, best: f64) -> u64 {
        let recent = &self.speeds[self.speeds.len().saturating_sub(REMEMBERED)..];
        let allowed = CAUTION * recent.len() as f64 / recent.iter().map(|it| 1.0 / it).sum::<f64>();
        let rung = |step: i32| best * libm::exp2(-f64::from(step) / 2.0);
        self.rate = (0..RUNGS).map(rung).find(|&rate| rate <= allowed).unwrap_or(rung(RUNGS - 1));
        self.is_waiting = true;
        (self.rate * SEGMENT).ceil() as u64
    }

    fn on_segment(&mut self, now: f64, records: &mut Vec<Record>) {
        self.speeds.push(self.rate * SEGMENT / (now - self.asked));
        records.push(Record::Segment { at: now, rate: self.rate });
        let mut plays_from = now;
        if let Some((from, nth)) = self.runs_out {
            (records[nth], plays_from) = (Record::Stall { from, to: now.max(from) }, now.max(from));
        }
        let from = plays_from + SEGMENT;
        self.runs_out = Some((from, records.len()));
        records.push(Record::Stall { from, to: f64::INFINITY });
        (self.asked, self.is_waiting) = (now.max(from - (AHEAD - SEGMENT)), false);
    }
}

impl Players {
    pub(super) fn new(
        class: usize,
        count: u64,
        rate: f64,
        [start, stop]: [f64; 2],
        mut random: Random,
    ) -> Self {
        let players =
            (0..count).map(|_| Player { asked: start + random.uniform(), ..Player::default() });
        Self { class, rate, stop, players: players.collect() }
    }
}

impl Application for Players {
    fn start(&mut self, World { context, hosts, .. }: &mut World) -> f64 {
        for player in &mut self.players {
            let packets = player.choose(self.rate);
            player.connection = hosts.open(self.class, player.asked, (packets, true), context);
        }
        f64::INFINITY
    }

    fn wake(&mut self, world: &mut World) -> f64 {
        let (now, completed) =
            (world.context.now, std::mem::take(&mut world.hosts.completed[self.class]));
        let mut due = f64::INFINITY;
        for player in &mut self.players {
            if completed.iter().any(|it| it.0 == player.connection) {
                player.on_segment(now, &mut world.records[self.class]);
            }
            if player.is_waiting || player.asked >= self.stop {
                continue;
            } else if player.asked > now {
                due = due.min(player.asked);
            } else if let Some(request) =
                world.hosts.request(player.connection, player.choose(self.rate), &mut world.context)
            {
                world.send(request);
            }
        }
        due
    }
}
