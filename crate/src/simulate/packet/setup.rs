//! What the simulator is asked to run. Rates are in full packets a second, and times in seconds.

use crate::simulate::sizes::SizeLaw;
use crate::tcp::framing::Framing;
use crate::tcp::{Discipline, Stack, Variant};

/// Where acknowledgements cross no link, each still takes the time of this many bytes at every link.
const HEADER_BYTES: f64 = 40.0;

/// A network and its traffic.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub(crate) links: Vec<Link>,
    pub(crate) classes: Vec<Class>,
    pub(crate) stack: Stack,
    /// The size of a full packet, in bytes.
    pub(crate) packet_size: u32,
    /// Whether the connections use ECN, which only `linux` can.
    pub(crate) ecn: bool,
    /// A packet waits at its sender for a random share of one service time of the slowest link on its
    /// route, or of this if it is less. With none, connections lock into phase and some are always dropped.
    pub(crate) longest_jitter: f64,
    /// Without it, hosts handle each packet by itself. Only `linux` has it.
    pub(crate) offload: Option<Offload>,
    pub(crate) seed: u64,
    /// One for each class, or none.
    pub(crate) scripts: Vec<super::Script>,
}

/// Receivers acknowledge packets in bunches, and senders wait until a whole burst fits their window.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offload {
    /// The packets in a bunch or a burst.
    pub(crate) packets: u32,
    /// The longest that a receiver gathers them.
    pub(crate) gathering: f64,
}

/// A queue and its transmitter.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) capacity: f64,
    /// Times, in rising order, each with the capacity from then on.
    pub(crate) changes: Vec<(f64, f64)>,
    /// The most packets held, the one in service included.
    pub(crate) buffer: f64,
    /// Whether the buffer is limited in bytes instead, to those of so many full packets.
    pub(crate) counts_bytes: bool,
    /// What it adds to each packet. Its capacity counts full packets without that.
    pub(crate) framing: Framing,
    /// The rate of Poisson packets that cross this link alone and ignore loss.
    pub(crate) background: f64,
    pub(crate) discipline: Discipline,
    /// Early drops, for a drop-tail queue.
    pub(crate) red: Option<Red>,
    /// The share of arriving packets that is lost whatever the load.
    pub(crate) random_loss: f64,
}

/// The settings of Random Early Detection, after Floyd and Jacobson.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Red {
    pub(crate) min_threshold: f64,
    pub(crate) max_threshold: f64,
    pub(crate) max_probability: f64,
    /// The weight of each new sample in the average queue.
    pub(crate) weight: f64,
}

/// Connections that are alike, each on an access link of its own.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    /// Indices of links, from the sender on. It is never empty.
    pub(crate) route: Vec<usize>,
    /// Without it, acknowledgements are never queued or lost.
    pub(crate) reverse: Option<Reverse>,
    /// Propagation alone.
    pub(crate) round_trip: f64,
    /// Infinite where there is no access link.
    pub(crate) access_rate: f64,
    pub(crate) variant: Variant,
    /// The receiver's window. Under `classic` it is also the first slow-start threshold.
    pub(crate) max_window: Option<f64>,
    pub(crate) initial_window: f64,
    pub(crate) load: Load,
}

/// The way back from a class's receivers, whose links must count bytes.
#[derive(Clone, Debug)]
pub(crate) struct Reverse {
    pub(crate) route: Vec<usize>,
    /// Whether the receiver opens each connection and asks for the data, as in a download.
    pub(crate) is_fetched: bool,
}

/// When the connections of a class open, and how much they send.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Load {
    Bulk(Bulk),
    /// Poisson arrivals of files, of `mean_size` packets.
    Transfers {
        arrival_rate: f64,
        mean_size: f64,
        size_law: SizeLaw,
    },
    /// The rest need a reverse route, and go on from the first time of their `span` to the second.
    /// Poisson arrivals of pages of so many packets.
    Browsing {
        arrival_rate: f64,
        packets: u64,
        span: [f64; 2],
    },
    /// Players of adaptive video, whose best quality takes `rate`.
    Video {
        players: u64,
        rate: f64,
        span: [f64; 2],
    },
    /// Callers, each of whom sends a packet of `size` bytes after each `gap`. The far end echoes it.
    Call {
        callers: u64,
        size: u32,
        gap: f64,
        span: [f64; 2],
    },
}

/// Long connections, each opened at a random time from `start` to `start + spread`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bulk {
    pub(crate) connections: u64,
    pub(crate) start: f64,
    pub(crate) spread: f64,
    /// When they stop sending new data. It may be infinite.
    pub(crate) stop: f64,
    /// What the application hands to each, if it does not always have more.
    pub(crate) rate: Option<f64>,
    /// The packets that each sends in all, if it has no rate of its own.
    pub(crate) packets: u64,
}

impl Bulk {
    /// Connections that always have data.
    pub(crate) fn endless(connections: u64, start: f64, spread: f64) -> Self {
        Self { connections, start, spread, stop: f64::INFINITY, rate: None, packets: u64::MAX }
    }
}

impl Link {
    /// A drop-tail link of one capacity that carries only the classes' packets, and loses none at random.
    pub(crate) fn drop_tail(capacity: f64, buffer: f64) -> Self {
        Self {
            capacity,
            changes: Vec::new(),
            buffer,
            counts_bytes: false,
            framing: Framing::NONE,
            background: 0.0,
            discipline: Discipline::DropTail,
            red: None,
            random_loss: 0.0,
        }
    }
}

impl Setup {
    /// A network with no ECN, whose packets wait for up to a whole service time.
    pub(crate) fn new(
        links: Vec<Link>,
        classes: Vec<Class>,
        stack: Stack,
        packet_bytes: f64,
        seed: u64,
    ) -> Self {
        let packet_size = (packet_bytes.round() as u32).max(1);
        Self {
            links,
            classes,
            stack,
            packet_size,
            ecn: false,
            longest_jitter: f64::INFINITY,
            offload: None,
            scripts: Vec::new(),
            seed,
        }
    }

    /// The window limit of a class. Where it names none, this is the smallest window that keeps the
    /// access link busy behind full buffers, plus one: more would only queue in the sender.
    pub(super) fn window_limit(&self, class: &Class) -> f64 {
        class.max_window.unwrap_or_else(|| {
            let links = class.route.iter().map(|&link| &self.links[link]);
            let queueing: f64 = links.map(|link| link.buffer / link.capacity).sum();
            (class.access_rate * (class.round_trip + queueing)).ceil() + 2.0
        })
    }

    /// The time that a packet without data takes over a class's links, where they do not count it.
    pub(super) fn header_time(&self, class: &Class) -> f64 {
        let service: f64 = class.route.iter().map(|&link| 1.0 / self.links[link].capacity).sum();
        let share = (HEADER_BYTES / f64::from(self.packet_size)).min(1.0);
        if class.reverse.is_some() { 0.0 } else { share * (1.0 / class.access_rate + service) }
    }

    /// The time from the last link of one of a class's routes to the host at its end.
    pub(super) fn propagation(&self, class: &Class) -> f64 {
        let routes = if class.reverse.is_some() { 2.0 } else { 1.0 };
        class.round_trip / routes + self.header_time(class)
    }

    /// Whether nothing in it depends on the time of day.
    pub(super) fn is_stationary(&self) -> bool {
        self.links.iter().all(|link| link.changes.is_empty())
            && self.classes.iter().all(|class| matches!(class.load, Load::Transfers { .. }))
    }
}
