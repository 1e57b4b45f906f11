//! Properties of `sharing` on random networks, and `backbone` at size.

use flowlab::report::Report;
use proptest::prelude::*;
use proptest::sample::subsequence;
use serde_json::{Value, json};

use crate::support::*;

#[derive(Clone, Debug)]
struct Flow {
    route: Vec<usize>,
    connections: f64,
    round_trip: f64,
    access_rate: Option<f64>,
}

#[derive(Clone, Debug)]
struct Network {
    /// Capacities and buffers.
    links: Vec<(f64, f64)>,
    flows: Vec<Flow>,
}

fn decades(from: f64, to: f64) -> impl Strategy<Value = f64> {
    (from.ln()..to.ln()).prop_map(f64::exp)
}

/// Routes take links in any order, so they form cycles. Some links are twins, or nearly.
fn networks() -> impl Strategy<Value = Network> {
    (1..9usize, decades(64e3, 4e11)).prop_flat_map(|(count, usual)| {
        let capacity = prop_oneof![
            Just(usual),
            Just(usual * 1.000_001),
            decades(0.3, 3.0).prop_map(move |f| f * usual),
            decades(64e3, 4e11)
        ];
        let route = subsequence((0..count).collect::<Vec<_>>(), 1..=count.min(5)).prop_shuffle();
        let access = proptest::option::of(decades(1e-4, 2.0).prop_map(move |share| share * usual));
        let connections = prop_oneof![decades(1.0, 30.0), decades(1.0, 1e6)].prop_map(f64::floor);
        let flow = (route, connections, decades(1e-4, 1.0), access).prop_map(
            |(route, connections, round_trip, access_rate)| Flow {
                route,
                connections,
                round_trip,
                access_rate,
            },
        );
        let links =
            proptest::collection::vec((capacity, decades(1.0, 1e5).prop_map(f64::floor)), count);
        (links, proptest::collection::vec(flow, 1..12))
            .prop_map(|(links, flows)| Network { links, flows })
    })
}

impl Network {
    fn scenario(&self, method: &str) -> Value {
        let link = |(n, (capacity, buffer)): (usize, &(f64, f64))| json!({"name": format!("l{n}"), "capacity": capacity, "buffer": buffer});
        let flow = |(n, flow): (usize, &Flow)| {
            let route: Vec<String> = flow.route.iter().map(|link| format!("l{link}")).collect();
            json!({"name": format!("f{n}"), "route": route, "connections": flow.connections, "rtt": flow.round_trip, "access_rate": flow.access_rate})
        };
        json!({
            "model": "sharing", "methods": [method],
            "links": self.links.iter().enumerate().map(link).collect::<Vec<_>>(),
            "flows": self.flows.iter().enumerate().map(flow).collect::<Vec<_>>(),
        })
    }

    fn throughputs(&self, report: &Report, method: &str) -> Vec<f64> {
        (0..self.flows.len()).map(|n| value(report, &format!("{method}/f{n}/throughput"))).collect()
    }

    fn rates(&self, method: &str) -> Vec<f64> {
        self.throughputs(&solve(&self.scenario(method)), method)
    }

    fn crossing(&self, link: usize) -> impl Iterator<Item = usize> {
        (0..self.flows.len()).filter(move |&flow| self.flows[flow].route.contains(&link))
    }

    fn load(&self, link: usize, rates: &[f64]) -> f64 {
        self.crossing(link).map(|flow| rates[flow]).sum::<f64>() / self.links[link].0
    }

    fn weight(&self, flow: usize) -> f64 {
        self.flows[flow].connections / self.flows[flow].round_trip
    }

    fn cap(&self, flow: usize) -> f64 {
        self.flows[flow].connections * self.flows[flow].access_rate.unwrap_or(f64::INFINITY)
    }

    fn assert_feasible(&self, rates: &[f64]) {
        assert!((0..self.links.len()).all(|link| self.load(link, rates) <= 1.0 + 1e-7));
        assert!((0..rates.len()).all(|flow| rates[flow] <= self.cap(flow) * (1.0 + 1e-9)));
    }

    /// The cost that `utility` minimises.
    fn cost(&self, rates: &[f64]) -> f64 {
        rates.iter().enumerate().map(|(flow, rate)| self.weight(flow).powi(2) / rate).sum()
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn max_min_gives_every_flow_a_bottleneck(network in networks()) {
        let rates = network.rates("max-min");
        network.assert_feasible(&rates);
        let level = |flow: usize| rates[flow] / network.weight(flow);
        for (flow, own) in network.flows.iter().enumerate() {
            let is_bottleneck = |&link: &usize| {
                network.load(link, &rates) > 1.0 - 1e-9 && network.crossing(link).all(|other| level(other) <= level(flow) * (1.0 + 1e-9))
            };
            prop_assert!(rates[flow] >= network.cap(flow) * (1.0 - 1e-9) || own.route.iter().any(is_bottleneck));
        }
    }

    /// The cost is convex, so at its minimum no move towards another feasible point lowers it.
    #[test]
    fn utility_is_optimal(network in networks(), tilts in proptest::collection::vec(decades(0.03, 30.0), 12)) {
        let rates = network.rates("utility");
        network.assert_feasible(&rates);
        for (flow, own) in network.flows.iter().enumerate() {
            let is_full = |&link: &usize| network.load(link, &rates) > 1.0 - 1e-7;
            prop_assert!(rates[flow] >= network.cap(flow) * (1.0 - 1e-9) || own.route.iter().any(is_full));
        }
        let mut tilted = network.clone();
        tilted.flows.iter_mut().zip(tilts).for_each(|(flow, tilt)| flow.round_trip *= tilt);
        for other in [network.rates("max-min"), tilted.rates("max-min"), tilted.rates("utility")] {
            let slope = |flow: usize| (network.weight(flow) / rates[flow]).powi(2) * (rates[flow] - other[flow]);
            prop_assert!((0..rates.len()).map(slope).sum::<f64>() >= -1e-7 * network.cost(&rates));
        }
    }

    #[test]
    fn tcp_converges_to_its_equations(network in networks(), law in 0..4usize, tail in any::<bool>()) {
        let options = json!({"law": (["kelly", "mathis", "padhye", "cubic"][law]), "queue": if tail { "tail" } else { "exact" }});
        let report = solve(&with(network.scenario("tcp"), options));
        let rates = network.throughputs(&report, "tcp");
        network.assert_feasible(&rates);
        for (n, flow) in network.flows.iter().enumerate().filter(|_| law == 0) {
            let of_route = |metric| flow.route.iter().map(|link| value(&report, &format!("tcp/l{link}/{metric}"))).collect::<Vec<_>>();
            let overflow = of_route("loss").iter().map(|loss| -(-loss).ln_1p()).sum::<f64>().exp_m1();
            let round_trip = flow.round_trip + of_route("delay").iter().sum::<f64>();
            let wanted = (flow.connections * 12_000.0 * (2.0 / overflow).sqrt() / round_trip).min(network.cap(n));
            assert_close(value(&report, &format!("tcp/f{n}/sending_rate")), wanted, 1e-6);
            assert_close(rates[n], wanted / (1.0 + overflow), 1e-6);
        }
    }

    #[test]
    fn order_and_scale_do_not_matter(network in networks(), method in 0..3usize) {
        let method = ["max-min", "utility", "tcp"][method];
        let (mut other, last) = (network.clone(), network.links.len() - 1);
        other.links.reverse();
        other.flows.reverse();
        other.links.iter_mut().for_each(|link| link.0 *= 8.0);
        for flow in &mut other.flows {
            flow.route.iter_mut().for_each(|link| *link = last - *link);
            (flow.round_trip, flow.access_rate) = (flow.round_trip / 8.0, flow.access_rate.map(|rate| 8.0 * rate));
        }
        let narrowest = |flow: &Flow| flow.route.iter().map(|&link| network.links[link].0).fold(f64::INFINITY, f64::min);
        for ((rate, scaled), flow) in network.rates(method).into_iter().zip(other.rates(method).into_iter().rev()).zip(&network.flows) {
            prop_assert!((scaled / 8.0 - rate).abs() <= 1e-6 * rate + 1e-8 * narrowest(flow), "{rate} {scaled}");
        }
    }
}

#[test]
fn weights_may_span_any_scale() {
    for (flows, share) in [
        ([(1.0, 1e9), (2.0, 1e9)], 1.0 / 3.0),
        ([(1.0, 1.0), (1e12, 1.0)], 1e-12),
        ([(1.0, 1.0), (1.0, 1e-12)], 1e-12),
    ] {
        let flows = flows.map(|(connections, round_trip)| Flow {
            route: vec![0],
            connections,
            round_trip,
            access_rate: None,
        });
        let network = Network { links: vec![(10.0, 10.0)], flows: flows.into() };
        assert_close(network.rates("max-min")[0], 10.0 * share, 1e-9);
        assert_close(network.rates("utility")[0], 10.0 * share, 1e-9);
        let check = json!({"check": {"method": "packet-simulation", "events": 10_000}});
        assert!(!warns(&solve(&with(network.scenario("tcp"), check)), "not-finite"));
    }
}

#[test]
fn each_flow_says_what_limits_it() {
    let report = solve(
        &json!({"model": "sharing", "links": [{"name": "a", "capacity": "100M", "background": "20M"}], "flows": [
        {"name": "slow", "route": ["a"], "connections": 2, "rtt": 0.02, "access_rate": "1M"},
        {"name": "small", "route": ["a"], "connections": 1, "rtt": 0.1, "max_window": 10},
        {"name": "free", "route": ["a"], "connections": 5, "rtt": 0.02}]}),
    );
    let limits: Vec<&str> = report.facts.iter().map(|fact| fact.text.as_str()).collect();
    assert_eq!(limits, ["its access rate", "its window", "a"].repeat(3));
    assert_close(value(&report, "max-min/free/throughput"), 100e6 - 20e6 - 2e6 - 1.2e6, 1e-12);
    let each = [1.0, 1.0, 1.2, 15.36, 15.36, 15.36, 15.36, 15.36];
    assert_close(
        value(&report, "max-min/system/fairness"),
        6400.0 / (8.0 * each.iter().map(|x| x * x).sum::<f64>()),
        1e-12,
    );
}

#[test]
fn flows_that_drop_tail_queues_punish_are_warned_of() {
    let warning = |name: &str| {
        let report = solve(&read_json(&path(&format!("www/gallery/{name}.json"))));
        report
            .warnings
            .into_iter()
            .find(|warning| warning.code == "hopeful")
            .map(|warning| warning.message)
    };
    assert!(warning("parking-lot").unwrap().contains("for through."));
    assert!(warning("dumbbell").unwrap().contains("for far."));
    assert_eq!(warning("sharing"), None);
}

#[test]
fn water_filling_steps_through_its_levels() {
    let scenario = read_json(&path("www/gallery/sharing.json"));
    let captions = try_solve(&scenario, true).unwrap().timeline.unwrap().captions;
    assert_eq!(captions[1], "Step 1: north 2 is full, which stops farm at 20 Mbit/s.");
    assert!(captions[2].contains("trunk is full") && captions.len() == 3, "{captions:?}");
}

fn star(sites: usize, core: f64) -> Value {
    let line = |n| json!({"name": format!("line{n}"), "capacity": 20e6});
    let site = |n| json!({"name": format!("s{n}"), "route": ["core", format!("line{n}")], "rtt": 0.01, "access_rate": 4e6, "session_rate": 1, "file_size": 1e6});
    let links: Vec<Value> = [json!({"name": "core", "capacity": core})]
        .into_iter()
        .chain((0..sites).map(line))
        .collect();
    json!({"model": "backbone", "links": links, "sites": (0..sites).map(site).collect::<Vec<_>>()})
}

#[test]
fn twenty_sites_are_sampled_with_an_honest_interval() {
    let report =
        solve(&with(star(20, 200e6), json!({"methods": ["virtual-links", "flow-simulation"]})));
    assert!(warns(&report, "sampled"));
    // The sites are alike, so their estimates differ only by sampling.
    let sites: Vec<_> =
        (0..20).map(|n| row(&report, &format!("virtual-links/s{n}/active"))).collect();
    let mean = sites.iter().map(|row| row.value).sum::<f64>() / 20.0;
    assert!(sites.iter().filter(|row| (row.value - mean).abs() <= row.ci95.unwrap()).count() >= 16);
    assert_close(mean, value(&report, "flow-simulation/s0/active"), 0.05);
}

#[test]
fn an_idle_core_leaves_each_site_its_own_line() {
    let report = solve(&star(2, 100e6));
    assert_close(value(&report, "virtual-links/s0/virtual_capacity"), 20e6, 1e-9);
    assert_close(
        value(&report, "exact/s0/active"),
        value(&report, "virtual-links/s0/active"),
        1e-6,
    );
    assert_eq!(value(&report, "exact/s1/limited"), 0.0);
}

#[test]
fn a_busy_core_warns_that_sites_depend_on_each_other() {
    let report = solve(&star(2, 16e6 / 0.95));
    assert!(warns(&report, "dependent-sites") && value(&report, "exact/system/edge_mass") < 1e-8);
}
