//! What holds on any network, under either stack and with every variant and discipline.

use std::collections::HashMap;

use super::*;
use crate::math::random::Random;
use crate::simulate::packet::connection::Connection;
use crate::simulate::packet::setup::{self, Reverse};
use crate::simulate::packet::{Bulk, Class, Event, Load, Red, What};
use crate::simulate::sizes::SizeLaw;
use crate::tcp::{Discipline, Stack, Variant};

/// A small network with cycles, background traffic, random loss and both kinds of load. One in three
/// has reverse routes, ECN and a capacity that changes.
fn random_setup(seed: u64) -> Setup {
    let mut random = Random::new(seed);
    let mut below = |limit: f64| (limit * random.uniform()).floor();
    let red = Red { min_threshold: 2.0, max_threshold: 9.0, max_probability: 0.2, weight: 0.01 };
    let kind = below(3.0);
    let ((stack, variants), two_way) =
        ([(Stack::Classic, 3.0), (Stack::Linux, 4.0)][kind.min(1.0) as usize], kind == 2.0);
    let links: Vec<_> = (0..1 + seed % 4)
        .map(|_| setup::Link {
            capacity: 50.0 + below(1000.0),
            changes: if two_way {
                vec![(1.0, below(2.0)), (2.0, 50.0 + below(1000.0))]
            } else {
                vec![]
            },
            buffer: 1.0 + below(30.0) * [1.0, 20.0][below(1.3) as usize] + f64::from(two_way),
            counts_bytes: two_way,
            framing: crate::tcp::framing::Framing::NONE,
            background: 20.0 * below(2.0),
            discipline: [Discipline::DropTail, Discipline::Codel, Discipline::FqCodel]
                [below(3.0) as usize],
            red: (below(3.0) == 0.0).then_some(red),
            random_loss: [0.0, 0.0, 0.01, 0.08][below(4.0) as usize],
        })
        .collect();
    let count = links.len();
    let classes = (0..1 + seed % 5).map(|_| {
        let first = below(count as f64) as usize;
        let (arrival_rate, mean_size) = (0.1 + below(3.0), 1.0 + below(20.0));
        let reverse = Reverse { route: vec![(first + 1) % count], is_fetched: below(2.0) == 0.0 };
        Class {
            route: (0..=below(count as f64) as usize).map(|hop| (first + hop) % count).collect(),
            reverse: two_way.then_some(reverse),
            round_trip: 0.001 + below(400.0) / 1e3 + below(1.1),
            access_rate: [f64::INFINITY, 20.0, 2000.0][below(3.0) as usize],
            variant: [Variant::Reno, Variant::NewReno, Variant::Cubic, Variant::Bbr]
                [below(variants) as usize],
            max_window: (below(2.0) == 0.0).then_some(1.0 + below(50.0)),
            initial_window: 1.0 + below(10.0),
            load: if below(2.0) == 0.0 {
                Load::Bulk(Bulk::endless(1 + below(9.0) as u64, 0.0, 1.0))
            } else {
                Load::Transfers { arrival_rate, mean_size, size_law: SizeLaw::Pareto }
            },
        }
    });
    Setup { ecn: two_way, ..Setup::new(links.clone(), classes.collect(), stack, 1500.0, seed) }
}

#[derive(Default, PartialEq, Debug)]
struct Census {
    now: f64,
    sent: u64,
    ended: u64,
    /// When each connection last sent.
    active_at: HashMap<u64, f64>,
}

impl Tracer for Census {
    fn hear(&mut self, event: &Event) {
        assert!(event.time >= self.now, "{event:?} is out of order");
        self.now = event.time;
        match event.what {
            What::Sent { .. } => {
                self.sent += 1;
                self.active_at.insert(event.connection, event.time);
            }
            What::Delivered | What::Dropped { .. } => self.ended += 1,
            What::Leaving { at, .. } => assert!(at > event.time),
            What::Window { size, .. } => assert!(size >= 1.0 && size.is_finite(), "{event:?}"),
            _ => {}
        }
    }
}

#[test]
fn every_packet_sent_is_received_dropped_or_on_its_way_and_no_connection_stalls() {
    for seed in 0..300 {
        let (setup, mut census) = (random_setup(seed), Census::default());
        let mut engine = Engine::new(&setup, Some(&mut census));
        assert!(!engine.run(20_000, f64::INFINITY), "seed {seed} ran out of events");
        let World { context, hosts, network, .. } = engine.world;
        let carried: usize = hosts.connections.iter().map(Connection::carried).sum();
        let (now, in_flight) = (context.now, context.in_flight);
        assert_eq!(in_flight, (carried + network.carried()) as u64, "seed {seed}");
        let open: Vec<_> = hosts.connections.iter().filter(|c| !c.is_closed()).collect();
        assert!(open.iter().all(|c| c.due().is_finite() && c.due() >= now), "seed {seed}");
        // Under `classic`, only background packets are not traced.
        let all_data =
            setup.stack == Stack::Classic && setup.links.iter().all(|it| it.background == 0.0);
        let data = census.sent - census.ended;
        assert!(if all_data { data == in_flight } else { data <= in_flight }, "seed {seed}");
        for last in open.iter().filter_map(|c| census.active_at.get(&c.flow.into())) {
            assert!(census.now - last < 1000.0, "seed {seed}");
        }
    }
}

#[test]
fn every_transfer_ends_and_delivers_each_of_its_packets_once() {
    for seed in 0..200 {
        let mut setup = random_setup(seed);
        for class in &mut setup.classes {
            class.load =
                Load::Transfers { arrival_rate: 0.001, mean_size: 70.0, size_law: SizeLaw::Fixed };
        }
        setup.links.iter_mut().for_each(|link| link.background /= 1e3);
        let mut engine = Engine::new(&setup, None);
        engine.run(10_000, f64::INFINITY);
        while !engine.world.hosts.is_idle() || engine.world.context.in_flight > 0 {
            engine.run(1, engine.world.context.next().0.next_up());
            assert!(engine.world.context.events < 1_000_000, "seed {seed} never falls quiet");
        }
        assert!(engine.world.hosts.len() < 20, "finished connections must make room");
        for tally in &engine.world.hosts.tallies {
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

#[test]
fn the_short_cut_of_an_untraced_run_changes_nothing() {
    for seed in 0..200 {
        // The short cut reorders random draws and simultaneous events. Neither matters to a lone
        // connection on drop-tail links.
        let mut setup = Setup { longest_jitter: 0.0, ..random_setup(seed) };
        for link in &mut setup.links {
            *link = setup::Link::drop_tail(link.capacity, link.buffer);
        }
        setup.classes.truncate(1);
        (setup.classes[0].load, setup.classes[0].reverse) =
            (Load::Bulk(Bulk::endless(1, 0.0, 0.0)), None);
        let run = |tracer| {
            let mut engine = Engine::new(&setup, tracer);
            assert!(engine.run(1_000_000, 20.0));
            let World { hosts, network, .. } = engine.world;
            let links = network.links.iter().map(|link| (link.counts.served, link.counts.dropped));
            (hosts.tallies[0].sent, links.collect::<Vec<_>>())
        };
        let mut census = Census::default();
        assert_eq!(run(None), run(Some(&mut census)), "seed {seed}");
    }
}

/// A minute of one download over 1,000 packets a second, after `change`: the packets that it
/// delivers in a second, and those dropped each way.
fn download(change: impl Fn(&mut Setup)) -> (f64, [u64; 2]) {
    let link = setup::Link { counts_bytes: true, ..setup::Link::drop_tail(1000.0, 100.0) };
    let class = Class {
        route: vec![0],
        reverse: Some(Reverse { route: vec![1], is_fetched: true }),
        round_trip: 0.04,
        access_rate: f64::INFINITY,
        variant: Variant::Cubic,
        max_window: None,
        initial_window: 10.0,
        load: Load::Bulk(Bulk::endless(1, 0.0, 0.0)),
    };
    let mut setup = Setup::new(vec![link; 2], vec![class], Stack::Linux, 1500.0, 1);
    change(&mut setup);
    let mut engine = Engine::new(&setup, None);
    assert!(engine.run(1_000_000, 60.0));
    let World { hosts, network, .. } = engine.world;
    (hosts.tallies[0].delivered as f64 / 60.0, [0, 1].map(|way| network.links[way].counts.dropped))
}

#[test]
fn acknowledgements_need_capacity_and_may_be_lost() {
    assert!(download(|_| {}).0 > 990.0);
    // 10 full packets a second are 288 acknowledgements, each for two packets.
    let (rate, dropped) = download(|setup| {
        (setup.links[1].capacity, setup.classes[0].max_window) = (10.0, Some(60.0));
    });
    assert!((540.0..580.0).contains(&rate) && dropped == [0, 0], "{rate}");
    let (rate, dropped) = download(|setup| setup.links[1].random_loss = 0.3);
    assert!(rate > 980.0 && dropped[1] > 8000, "{rate}");
}

#[test]
fn marks_hold_a_sender_back_with_no_loss() {
    let managed =
        |ecn| download(|setup| (setup.links[0].discipline, setup.ecn) = (Discipline::Codel, ecn));
    let ((marked, [none, _]), (dropping, [some, _])) = (managed(true), managed(false));
    assert!(none == 0 && some > 20 && (marked / dropping - 1.0).abs() < 0.03);
}

#[test]
fn an_application_may_leave_its_sender_idle_or_stop_it() {
    for variant in [Variant::Cubic, Variant::Bbr] {
        let rate = |rate, stop| {
            let load = Load::Bulk(Bulk { rate, stop, ..Bulk::endless(1, 0.0, 0.0) });
            download(|setup| (setup.classes[0].load, setup.classes[0].variant) = (load, variant)).0
        };
        assert!((rate(Some(300.0), f64::INFINITY) - 300.0).abs() < 1.0);
        assert!((rate(Some(0.5), f64::INFINITY) - 0.5).abs() < 0.02);
        assert!((rate(None, 30.0) - 495.0).abs() < 15.0);
    }
}
