//! A stretch of a simulation, event by event, for the page to play on the diagram.

use serde::{Deserialize, Serialize};

/// The most events in one animation of packets.
pub(crate) const MAX_ANIMATION_EVENTS: usize = 20_000;

/// A simulator's own trace. Its routes and links are those of the report's diagram.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "of", rename_all = "snake_case")]
pub(crate) enum Animation {
    Packets(PacketAnimation),
    Transfers(TransferAnimation),
    Queues(QueueAnimation),
}

/// The packets that wait on the two ways of a line, between two times.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct QueueAnimation {
    /// Where playing should start, where this stretch ends, and the length of the whole run.
    pub opening: f64,
    pub to: f64,
    pub duration: f64,
    /// In the order in which they leave.
    pub packets: Vec<QueuedPacket>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct QueuedPacket {
    pub link: usize,
    pub route: usize,
    /// In bytes.
    pub size: u32,
    pub entered: f64,
    pub left: f64,
    pub dropped: bool,
}

/// Packets at one bottleneck, from the moment that was asked for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct PacketAnimation {
    /// The bottleneck.
    pub link: usize,
    /// The packets that it holds.
    pub buffer: f64,
    /// The length of the whole run, in seconds. The events may stop sooner.
    pub duration: f64,
    /// Each route's, without queueing.
    pub round_trips: Vec<f64>,
    /// In the order of their times.
    pub events: Vec<PacketEvent>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct PacketEvent {
    pub time: f64,
    pub route: usize,
    pub kind: PacketEventKind,
    /// The packets at the bottleneck afterwards.
    pub queue: u32,
    /// The route's congestion window afterwards, in packets.
    pub window: f64,
    /// The sender's state, such as “slow start”. Empty if the event does not tell.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    #[cfg_attr(test, ts(as = "Option<String>", optional))]
    pub state: String,
    /// Whether the sender is then in fast recovery.
    pub recovering: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub(crate) enum PacketEventKind {
    /// A new packet joins the queue.
    Queued,
    /// A packet that is sent again joins the queue.
    Resent,
    /// A packet finds the buffer full.
    Dropped,
    /// RED or CoDel drops a packet.
    Shed,
    /// A packet is lost at random.
    Lost,
    /// A packet leaves the bottleneck.
    Departed,
    /// An acknowledgement reaches the sender.
    Acked,
    Timeout,
}

/// Transfers that arrive, share and leave. Those of one route all run at one rate.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct TransferAnimation {
    /// The moments at which something happens, in seconds, from zero.
    pub times: Vec<f64>,
    /// For each moment and route, the bits that a transfer active since zero would have got.
    pub clocks: Vec<Vec<f64>>,
    /// In the order of their starts.
    pub transfers: Vec<AnimatedTransfer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct AnimatedTransfer {
    pub route: usize,
    pub bits: f64,
    /// The moment at which it starts.
    pub start: usize,
    /// The moment at which it ends, if that is within the animation.
    pub end: Option<usize>,
}
