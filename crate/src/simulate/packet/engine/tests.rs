use super::super::setup::{Link, Red, Variant};
use super::*;
use crate::simulate::sizes::SizeLaw;

/// A small network with cycles, background traffic, RED and both kinds of load.
fn random_setup(seed: u64) -> Setup {
    let mut random = Random::new(seed);
    let mut below = |limit: f64| (limit * random.uniform()).floor();
    let red = Red { min_threshold: 2.0, max_threshold: 9.0, max_probability: 0.2, weight: 0.01 };
    let links: Vec<Link> = (0..1 + seed % 4)
        .map(|_| Link {
            capacity: 50.0 + below(1000.0),
            buffer: 1.0 + below(30.0),
            background: 20.0 * below(2.0),
            red: (below(3.0) == 0.0).then_some(red),
        })
        .collect();
    let count = links.len();
    let classes = (0..1 + seed % 5).map(|_| {
        let first = below(count as f64) as usize;
        let (arrival_rate, mean_size) = (0.1 + below(3.0), 1.0 + below(20.0));
        Class {
            route: (0..=below(count as f64) as usize).map(|hop| (first + hop) % count).collect(),
            round_trip: 0.001 + below(400.0) / 1e3,
            access_rate: [f64::INFINITY, 20.0, 2000.0][below(3.0) as usize],
            max_window: (below(2.0) == 0.0).then_some(1.0 + below(50.0)),
            initial_window: 1.0 + below(4.0),
            load: if below(2.0) == 0.0 {
                Load::Persistent { connections: 1 + below(9.0) as u64, start: 0.0, spread: 1.0 }
            } else {
                Load::Transfers { arrival_rate, mean_size, size_law: SizeLaw::Pareto }
            },
        }
    });
    let variant = [Variant::Reno, Variant::NewReno, Variant::Cubic][seed as usize % 3];
    Setup { classes: classes.collect(), links, variant, packet_bytes: 1500.0, jitter: true, seed }
}

#[derive(Default, PartialEq, Debug)]
struct Census {
    last_arrival: f64,
    accepted: u64,
    dropped: u64,
}

impl Watcher for Census {
    fn packet(&mut self, _: usize, now: f64, departure: Option<f64>) {
        assert!(now >= self.last_arrival && departure.is_none_or(|departure| departure > now));
        self.last_arrival = now;
        *if departure.is_some() { &mut self.accepted } else { &mut self.dropped } += 1;
    }

    fn window(&mut self, _: usize, _: f64, window: f64) {
        assert!(window >= 1.0 && window.is_finite());
    }
}

#[test]
fn every_packet_sent_is_received_dropped_or_on_its_way() {
    for seed in 0..200 {
        let (setup, mut census) = (random_setup(seed), Census::default());
        let mut engine = Engine::new(&setup, Some(&mut census));
        engine.run(20_000, f64::INFINITY);
        let in_outboxes: u64 = engine.connections.iter().map(|c| c.outbox.len() as u64).sum();
        let in_links: u64 = engine.forwarding.iter().map(|(_, pipe)| pipe.len() as u64).sum();
        assert_eq!(engine.in_flight, in_outboxes + in_links, "seed {seed}");
        let sent: u64 = engine.tallies.iter().map(|tally| tally.sent).sum();
        let delivered: u64 = engine.tallies.iter().map(|tally| tally.delivered).sum();
        let received = sent - in_links - census.dropped;
        assert!(0 < delivered && delivered <= received, "seed {seed}");
        if setup.links.len() == 1 {
            assert_eq!(received, census.accepted, "seed {seed}");
        }
    }
}

#[test]
fn every_transfer_delivers_each_of_its_packets_once() {
    for seed in 0..60 {
        let mut setup = random_setup(seed);
        for class in &mut setup.classes {
            class.load =
                Load::Transfers { arrival_rate: 0.02, mean_size: 70.0, size_law: SizeLaw::Fixed };
        }
        let mut engine = Engine::new(&setup, None);
        engine.run(20_000, f64::INFINITY);
        while engine.vacant.len() < engine.connections.len() {
            engine.run(1, f64::INFINITY);
        }
        assert_eq!(engine.in_flight, 0);
        assert!(engine.connections.len() < 20, "finished connections must make room");
        for tally in &engine.tallies {
            assert_eq!(tally.delivered, 70 * tally.completed, "seed {seed}");
        }
    }
}

#[test]
fn the_seed_decides_the_run() {
    let run = |seed| {
        let (setup, mut census) = (Setup { seed, ..random_setup(7) }, Census::default());
        Engine::new(&setup, Some(&mut census)).run(50_000, f64::INFINITY);
        census
    };
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
}
