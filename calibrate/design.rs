//! Random scenarios of `sharing` and `transfers`, over the range in which `refined` is judged.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use serde_json::{Value, json};

/// A scenario that needs more packets than this to settle is drawn again.
const MOST_EVENTS: f64 = 25e6;
const FEWEST_EVENTS: f64 = 1.5e6;

/// The report groups scenarios by their senders, their network and their queues. These are the groups.
pub const AXES: [&[&str]; 3] = [
    &["Reno", "CUBIC", "BBR", "CUBIC with BBR", "Reno or NewReno under `classic`"],
    &["One link, one row", "One link, several rows", "Links in a row"],
    &["Buffer under ½ round trip", "Buffer of ½–2", "Buffer over 2", "CoDel", "FQ-CoDel"],
];

/// The kinds of scenario that are drawn. The last two have more rivals on a link than the first.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// From 1 Mbit/s to 10 Gbit/s, and from 1 to 600 ms.
    Wide,
    /// What lectures and papers use: 2 to 100 Mbit/s, 10 to 400 ms, and few connections.
    Everyday,
    /// Wide, with jumbo packets, background traffic, extreme buffers, limits or round trips far apart.
    Unusual,
}

pub struct Draw {
    pub scenario: Value,
    /// The packets that its simulation may take.
    pub events: u64,
    /// Its group on each of the [`AXES`].
    pub groups: [usize; 3],
    pub style: Style,
}

struct Dice {
    random: Xoshiro256PlusPlus,
    style: Style,
}

impl Dice {
    fn uniform(&mut self) -> f64 {
        (self.random.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    fn chance(&mut self, share: f64) -> bool {
        self.uniform() < share
    }

    /// Whether to make one input unusual.
    fn unusual(&mut self) -> bool {
        self.chance(0.25) && self.style == Style::Unusual
    }

    /// One of three values, by the style of the scenario.
    fn by_style<T: Copy>(&self, values: [T; 3]) -> T {
        values[self.style as usize]
    }

    /// Even on a log scale, to three digits.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        let value = low * libm::pow(high / low, self.uniform());
        format!("{value:.2e}").parse().unwrap_or(value)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.uniform() * choices.len() as f64) as usize]
    }
}

/// One link, or a line of two or three with a route along all of them and one across each.
struct Network {
    scenario: Value,
    rows: Vec<Value>,
    /// The capacity of the first link, and the least that any has beside its background.
    capacity: f64,
    spare: f64,
    packet_bits: f64,
    random_loss: f64,
    /// The longest round trip, with full queues.
    longest: f64,
    links: f64,
    groups: [usize; 3],
}

fn network(dice: &mut Dice, linux: bool) -> Network {
    let (capacity, rtt) = match dice.style {
        Style::Everyday => (dice.between(2e6, 1e8), dice.between(0.01, 0.4)),
        Style::Wide | Style::Unusual => (dice.between(1e6, 1e10), dice.between(0.001, 0.6)),
    };
    let packet_size = if dice.unusual() { dice.pick(&[576.0, 9000.0]) } else { 1500.0 };
    let pipes = if dice.unusual() { dice.between(0.01, 40.0) } else { dice.between(0.1, 8.0) };
    let discipline = match dice.chance(dice.by_style([0.65, 0.8, 0.65])) || !linux {
        true => "drop-tail",
        false => dice.pick(&["codel", "fq-codel"]),
    };
    let random_loss = if dice.chance(0.25) && linux { dice.between(1e-5, 0.04) } else { 0.0 };
    let background = if dice.unusual() { dice.between(0.05, 0.6) } else { 0.0 };
    let count = if dice.chance(dice.by_style([0.8, 0.75, 0.7])) { 1 } else { dice.pick(&[2, 3]) };
    let (mut links, mut spare, mut queueing) = (Vec::new(), f64::INFINITY, 0.0);
    for nth in 0..count {
        let rate = if nth > 0 { (capacity * dice.between(0.5, 2.0)).round() } else { capacity };
        let pipe = rate * rtt / (8.0 * packet_size);
        let buffer =
            if discipline == "drop-tail" { (pipes * pipe).max(10.0) } else { 1e3 + 2.0 * pipe };
        let (background, loss) =
            if nth == 0 { ((background * rate).round(), random_loss) } else { (0.0, 0.0) };
        links.push(json!({"name": format!("link {}", nth + 1), "capacity": rate, "buffer": buffer.min(1e6).round(),
            "discipline": discipline, "random_loss": loss, "background": background}));
        spare = spare.min(rate - background);
        queueing += if discipline == "drop-tail" { rtt * buffer / pipe } else { 0.01 };
    }

    let names: Vec<&Value> = links.iter().map(|link| &link["name"]).collect();
    let mut routes = vec![names.clone()];
    if count > 1 {
        routes.extend(names.iter().map(|&name| vec![name]));
    } else if dice.chance(dice.by_style([0.4, 0.7, 0.7])) {
        routes.resize(if dice.unusual() { 3 } else { 2 }, names);
    }
    let variant = match linux {
        true => dice.pick(&["cubic", "cubic", "bbr", "bbr", "reno"]),
        false => dice.pick(&["newreno", "newreno", "reno"]),
    };
    let is_mixed = dice.chance(dice.by_style([0.35, 0.45, 0.45])) && linux && routes.len() > 1;
    let spread = if dice.unusual() { 20.0 } else { dice.pick(&[1.0, 5.0]) };
    let row = |(nth, route): (usize, &Vec<&Value>)| {
        let own = dice.between((rtt / spread).max(0.001), (rtt * spread).min(0.6));
        let variant = if is_mixed { ["cubic", "bbr"][nth % 2] } else { variant };
        json!({"name": format!("row {}", nth + 1), "route": route, "rtt": if nth > 0 { own } else { rtt }, "variant": variant})
    };
    let rows: Vec<Value> = routes.iter().enumerate().map(row).collect();

    let senders = ["reno", "cubic", "bbr"].iter().position(|&name| name == variant).unwrap_or(0);
    let queue = match discipline {
        "drop-tail" => {
            [0.5, 2.0].iter().filter(|&&edge| queueing / f64::from(count) >= edge * rtt).count()
        }
        "codel" => 3,
        _ => 4,
    };
    let shape = if count > 1 { 2 } else { usize::from(rows.len() > 1) };
    Network {
        scenario: json!({"stack": if linux { "linux" } else { "classic" }, "packet_size": packet_size, "links": links}),
        longest: rows.iter().map(|row| number(row, "rtt")).fold(0.0, f64::max) + queueing,
        groups: [
            if !linux {
                4
            } else if is_mixed {
                3
            } else {
                senders
            },
            shape,
            queue,
        ],
        packet_bits: 8.0 * packet_size,
        links: count.into(),
        rows,
        capacity,
        spare,
        random_loss,
    }
}

fn number(row: &Value, key: &str) -> f64 {
    row[key].as_f64().unwrap_or(0.0)
}

/// Adds long connections, and gives the packets that they need to settle.
fn sharing(dice: &mut Dice, network: &mut Network) -> f64 {
    let Network { capacity, packet_bits, longest, .. } = *network;
    let each = if dice.chance(0.25) {
        1.0
    } else {
        dice.between(1.0, dice.by_style([100.0, 16.0, 100.0]))
    };
    let (spread, has_access) = (if dice.unusual() { 8.0 } else { 1.6 }, dice.unusual());
    for row in &mut network.rows {
        let connections = (each * dice.between(1.0 / spread, spread)).round().max(1.0);
        let window =
            capacity * number(row, "rtt") / packet_bits / connections * dice.between(0.1, 3.0);
        row["connections"] = connections.into();
        if dice.chance(0.15) {
            row["max_window"] = window.round().clamp(4.0, 1e5).into();
        }
        if has_access {
            row["access_rate"] = (capacity / connections * dice.between(0.3, 5.0)).round().into();
        }
    }
    let count: f64 = network.rows.iter().map(|row| number(row, "connections")).sum();
    let is_paced = network.rows.iter().any(|row| row["variant"] == "bbr");
    let by_loss = if is_paced { f64::INFINITY } else { 2.0 / network.random_loss.sqrt() };
    let window = (capacity * longest / packet_bits / count).min(by_loss);
    // Long enough for many of Reno's or CUBIC's cycles, and several of BBR's probes of the round trip.
    let seconds = |row: &Value| match row["variant"].as_str() {
        Some("cubic") => (12.0 * window * longest).min(25.0 * libm::cbrt(window)),
        Some("bbr") => 60.0,
        _ => 8.0 * window * longest,
    };
    let seconds = network.rows.iter().map(seconds).fold(200.0 * longest, f64::max);
    network.scenario["model"] = "sharing".into();
    network.scenario["flows"] = network.rows.clone().into();
    let background = capacity * seconds * (1.0 - network.spare / capacity).max(0.0) / packet_bits;
    network.links * seconds * window * count / longest + background
}

/// Adds classes of downloads, and gives the packets that they need to settle.
fn transfers(dice: &mut Dice, network: &mut Network) -> f64 {
    let Network { capacity, spare, packet_bits, longest, .. } = *network;
    let (load, size) = match dice.style {
        Style::Everyday => (dice.between(0.3, 0.85), dice.between(3e4, 5e6)),
        Style::Wide | Style::Unusual => {
            (dice.pick(&[0.02, 0.1, 0.3, 0.3, 0.5, 0.5, 0.7, 0.85]), dice.between(1e4, 3e7))
        }
    };
    let access = if dice.chance(0.5) {
        10.0 * capacity
    } else {
        (capacity * dice.between(dice.by_style([0.01, 0.04, 0.01]), 1.0)).round()
    };
    let (sharers, is_windowed) =
        (if network.links > 1.0 { 2 } else { network.rows.len() }, dice.unusual());
    for (nth, row) in network.rows.iter_mut().enumerate() {
        row["traffic"] = (load * spare / sharers as f64).round().into();
        row["file_size"] =
            if dice.chance(0.5) && nth > 0 { dice.between(1e4, 3e7) } else { size }.into();
        row["size_law"] = dice
            .pick(&["exponential", "exponential", "fixed", "pareto", "hyperexponential"])
            .into();
        row["access_rate"] = access.into();
        if is_windowed {
            row["max_window"] = dice.between(8.0, 1000.0).round().into();
        }
    }
    let largest = 8.0 * network.rows.iter().map(|row| number(row, "file_size")).fold(0.0, f64::max);
    let duration = 12.0 * longest + largest / access.min(spare * (1.0 - load));
    let bits = (100.0 * duration * load * spare).max(1000.0 * largest / (1.0 - load));
    network.scenario["model"] = "transfers".into();
    network.scenario["classes"] = network.rows.clone().into();
    let background = number(&network.scenario["links"][0], "background") / (load * spare);
    (network.links + background) * bits / packet_bits
}

/// Scenarios of the two models in turn. The same seed gives the same ones, whatever their `count`.
pub fn design(style: Style, seed: u64, count: usize) -> Vec<Draw> {
    let random = Xoshiro256PlusPlus::seed_from_u64(3 * seed + style as u64);
    let (mut dice, mut draws) = (Dice { random, style }, Vec::new());
    while draws.len() < count {
        let is_sharing = draws.len() % 2 == 0;
        let linux = dice.chance(dice.by_style(if is_sharing {
            [1.0, 0.85, 0.9]
        } else {
            [0.85, 0.7, 0.85]
        }));
        let mut network = network(&mut dice, linux);
        let events = if is_sharing { sharing } else { transfers }(&mut dice, &mut network);
        if events <= MOST_EVENTS {
            let events = events.max(FEWEST_EVENTS) as u64;
            draws.push(Draw { scenario: network.scenario, events, groups: network.groups, style });
        }
    }
    draws
}
