//! The description of `window`.

use crate::fields::{Group, Handle, Holds, Layout, Number, Refers, choice, layout};
use crate::framework::Metric;
use crate::framework::inputs::ROUND_TRIP;
use crate::framework::inputs::links::{DISCIPLINE, RANDOM_LOSS};
use crate::framework::inputs::senders::{INITIAL_WINDOW, STACK};
use crate::framework::outputs::distributions::law;
use crate::framework::papers::CHEN;
use crate::framework::{Explanation, Formula, Measure, Method, Methods, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::tcp::{Discipline, Stack, Variant};
use crate::units::{BitRate, Packets, Seconds, Unit};

const ACCESS_RATE: Handle<BitRate> = Handle::number(
    "access_rate",
    "Access rate",
    "The speed of the source's own link to the router.",
    Number::new(Unit::Rate, [1e5, 1e9], 2e6),
);

const MAX_WINDOW: Handle<Packets> = Handle::number(
    "max_window",
    "Maximum window",
    "The most in flight: packets, or a size such as 64 KiB.",
    Number::new(Unit::Packets, [2.0, 2000.0], 43.0).at_most(1e6).holding(Holds::Window),
);

const FIRST_WINDOW: Handle<Option<Packets>> = INITIAL_WINDOW.help(
    "What is sent in the first round trip. Without it, 10 packets under Linux, and otherwise 2.",
);

pub(super) const START: Handle<Seconds> = Handle::number(
    "start",
    "Start",
    "When the connection opens.",
    Number::new(Unit::Time, [0.0, 60.0], 0.0).at_least(0.0).by_default(),
);

/// The other models' variants, and the one that only textbooks still have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tcp {
    NewReno,
    Reno,
    Cubic,
    Bbr,
    Tahoe,
}

choice!(Tcp {
    NewReno = ("newreno", "NewReno"),
    Reno = ("reno", "Reno"),
    Cubic = ("cubic", "CUBIC"),
    Bbr = ("bbr", "BBR"),
    Tahoe = ("tahoe", "Tahoe"),
});

impl Tcp {
    pub(super) fn variant(self) -> Variant {
        match self {
            Self::NewReno => Variant::NewReno,
            Self::Reno | Self::Tahoe => Variant::Reno,
            Self::Cubic => Variant::Cubic,
            Self::Bbr => Variant::Bbr,
        }
    }
}

const VARIANTS: Handle<Tcp> =
    Handle::choice("variant", "TCP variant", "The senders' congestion control.");
pub(super) const VARIANT: Handle<Option<Tcp>> =
    VARIANTS.or_else(crate::framework::inputs::senders::USUAL_VARIANT);

pub(super) const STOP: Handle<Option<Seconds>> = Handle::<Seconds>::number(
    "stop",
    "Stop",
    "When it sends its last new packet.",
    Number::new(Unit::Time, [0.0, 60.0], 10.0),
)
.optional()
.advanced();

const PACKETS: Handle<Option<f64>> = Handle::<f64>::number(
    "packets",
    "Packets to send",
    "Without it, the source always has data.",
    Number::new(Unit::Count, [1.0, 1000.0], 100.0),
)
.optional()
.advanced();

const FIRST_THRESHOLD: Handle<Option<Packets>> = Handle::<Packets>::number(
    "initial_threshold",
    "Initial threshold",
    "The window at which the first slow start ends (ssthresh).",
    Number::new(Unit::Packets, [2.0, 200.0], 8.0).at_least(2.0),
)
.optional()
.advanced();

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Drop,
    Timeout,
    Capacity,
}

choice!(Action {
    Drop = ("drop", "Drop a packet"),
    Timeout = ("timeout", "Force a timeout"),
    Capacity = ("capacity", "Change the capacity"),
});

const ACTION: Handle<Action> = Handle::choice(
    "action",
    "Action",
    "A timeout loses a packet and all after it, until the timer has it sent again.",
);

pub(super) const PACKET: Handle<Option<f64>> = Handle::<f64>::number(
    "packet",
    "Packet",
    "Its number. A source's first packet is 1.",
    Number::new(Unit::Count, [1.0, 500.0], 40.0),
)
.optional()
.only(&ACTION.field, &["drop", "timeout"]);

pub(super) const SOURCE: Handle<String> =
    Handle::line("source", "Source", "Whose packet. Without it, the first source's.")
        .refers(Refers::Subject)
        .or_empty()
        .only(&ACTION.field, &["drop", "timeout"]);

pub(super) const AT: Handle<Option<Seconds>> = STOP
    .keyed("at")
    .label("At")
    .help("When the capacity changes.")
    .only(&ACTION.field, &["capacity"]);
pub(super) const NEW_CAPACITY: Handle<Option<BitRate>> =
    CAPACITY.optional().only(&ACTION.field, &["capacity"]);

layout! {
pub(super) struct ScriptRow {
#[allow(dead_code, reason = "it only tells the rows apart")]
name: String = Handle::NAME,
action: Action = ACTION,
packet: Option<f64> = PACKET,
source: String = SOURCE,
time: Option<Seconds> = AT,
capacity: Option<BitRate> = NEW_CAPACITY,
} }

const SCRIPT: Handle<Vec<ScriptRow>> =
    Handle::table("script", "Script", "What is made to happen during the run.", "event", 200)
        .or_no_rows();

layout! { pub(super) struct SourceRow {
        name: String = Handle::NAME,
        access_rate: BitRate = ACCESS_RATE,
        round_trip: Seconds = ROUND_TRIP,
        max_window: Packets = MAX_WINDOW,
        variant: Option<Tcp> = VARIANTS.or_else("As the scenario").help("Its own congestion control.").advanced(),
        initial_window: Option<Packets> = FIRST_WINDOW,
        start: Seconds = START,
stop: Option<Seconds> = STOP,
packets: Option<f64> = PACKETS,
initial_threshold: Option<Packets> = FIRST_THRESHOLD,
    }
}

const fn threshold(initial: f64) -> Number {
    Number::new(Unit::Packets, [1.0, 1000.0], initial).fractional().at_least(0.0)
}

const MIN_THRESHOLD: Handle<Packets> = Handle::number(
    "min_threshold",
    "Lower threshold",
    "The average queue at which drops begin. Without it, a quarter of the buffer.",
    threshold(5.0),
);

pub(super) const MAX_THRESHOLD: Handle<Packets> = Handle::number(
    "max_threshold",
    "Upper threshold",
    "The average queue at which all packets are dropped. Without it, three quarters.",
    threshold(15.0),
);

const MAX_PROBABILITY: Handle<f64> = Handle::number(
    "max_probability",
    "Drop probability",
    "Its value just below the upper threshold.",
    Number::new(Unit::Probability, [0.01, 1.0], 0.1).by_default(),
);

const WEIGHT: Handle<f64> = Handle::number(
    "weight",
    "Weight",
    "How far each arrival moves the average queue towards the present one.",
    Number::new(Unit::Ratio, [1e-4, 1.0], 0.002).at_least(1e-9).at_most(1.0).by_default(),
);

layout! {
    pub(super) struct RedFields {
        min_threshold: Option<Packets> = MIN_THRESHOLD.optional(),
        max_threshold: Option<Packets> = MAX_THRESHOLD.optional(),
        max_probability: f64 = MAX_PROBABILITY,
        weight: f64 = WEIGHT,
    }
}

pub(super) const CAPACITY: Handle<BitRate> = Handle::number(
    "capacity",
    "Capacity",
    "The speed of the bottleneck link.",
    Number::new(Unit::Rate, [1e5, 1e8], 1e6),
);

pub(super) const BUFFER: Handle<Packets> = Handle::number(
    "buffer",
    "Buffer",
    "The most that the bottleneck holds, the packet in service included: packets, a size or a time.",
    Number::new(Unit::Packets, [1.0, 1000.0], 20.0).at_most(1e6).holding(Holds::Buffer),
);

pub(super) const DURATION: Handle<Seconds> = Handle::number(
    "duration",
    "Duration",
    "How long the run lasts, from an empty queue.",
    Number::new(Unit::Time, [1.0, 600.0], 60.0).at_least(1e-6),
);

pub(super) const RED: Handle<Group<RedFields>> = Handle::group(
    "red",
    "Random Early Detection",
    "Drops a few packets before a drop-tail buffer is full.",
);

const SOURCES: Handle<Vec<SourceRow>> =
    Handle::table("sources", "Sources", "Each is one TCP connection.", "source", 100);

layout! {
    pub(super) struct Fields {
        stack: Stack = STACK,
        variant: Option<Tcp> = VARIANT,
        discipline: Discipline = DISCIPLINE,
        capacity: BitRate = CAPACITY,
        buffer: Packets = BUFFER,
        duration: Seconds = DURATION,
        random_loss: f64 = RANDOM_LOSS.advanced(),
        red: Group<RedFields> = RED,
        sources: Vec<SourceRow> = SOURCES,
script: Vec<ScriptRow> = SCRIPT,
    }
}

methods! {
    pub(super) enum WindowMethod {
        Deterministic = Method::new("deterministic", "One run, on a link that serves at a fixed rate"),
        Geometric = Method::new("geometric", "The mean of all runs, with random service"),
        PacketSimulation = Method::PACKET_SIMULATION.animated(),
    }
}

metrics! {
    QUEUE: Packets = Measure::new("queue", "Mean queue", Unit::Packets);
    THROUGHPUT: BitRate = Measure::new("throughput", "Throughput", Unit::Rate);
    DELAY: Seconds = Measure::new("delay", "Mean delay", Unit::Time);
    LOSS: f64 = Measure::new("loss", "Loss", Unit::Probability);
    WINDOW: Packets = Measure::new("window", "Mean window", Unit::Packets);
OWN_THROUGHPUT: BitRate = Measure::new("own_throughput", "Throughput while it runs", Unit::Rate);
FINISH: Seconds = Measure::new("finish", "Time at which all is acknowledged", Unit::Time); }

pub(super) const TIME: Metric = Metric::new("time", "Time", Unit::Time);
pub(super) const ROUND: Metric = Metric::new("round", "Round", Unit::Count);
pub(super) const THRESHOLD: Metric = Metric::new("threshold", "Threshold", Unit::Packets);
pub(super) const ROUND_WINDOW: Metric = Metric::new("round_window", "Window", Unit::Packets);
pub(super) const ROUND_THRESHOLD: Metric =
    Metric::new("round_threshold", "Threshold", Unit::Packets);
pub(super) const ROUND_STATE: Metric = Metric::new("round_state", "State", Unit::Count);
/// Packets' numbers against time, in the order of `journeys::Mark`. An acknowledgement's is that of the next packet wanted.
pub(super) const SEQUENCES: [Metric; 5] = [
    Metric::new("sent", "sent", Unit::Count),
    Metric::new("acknowledged", "acknowledgement", Unit::Count),
    Metric::new("resent", "sent again", Unit::Count),
    Metric::new("dropped", "lost", Unit::Count),
    Metric::new("delivered", "delivered", Unit::Count),
];

pub(super) const ROUND_TRIPS: Metric = Metric::new("round_trip", "Round trip", Unit::Time);
pub(super) const LOSSES: Metric = Metric::new("losses", "Packets lost", Unit::Count);
/// A place in `SenderState::ALL`, which holds from its time until the next.
pub(super) const STATE: Metric = Metric::new("state", "State", Unit::Count);
pub(super) const DISTRIBUTION: Metric = law("distribution");

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "window",
    question: "How does TCP fill a buffer?",
    fields: Fields::FIELDS,
    methods: WindowMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &QUEUE.metric,
    curve: None,
    starters: &[],
    presets: &[],
    explanation: Explanation {
        summary: "Time moves in slots. A source sends α packets a slot while fewer than its window \
            are in flight, the link serves β, and each departure comes back as an acknowledgement a \
            round trip later. The deterministic method follows one run of whole packets, with \
            TCP's halving after an overflow and its timeout after a burst of losses. The geometric \
            method is the paper's: it carries the queue's whole distribution, and a window that is \
            the average of growing and halving. Today's TCP, CoDel and random loss have no such \
            method, so for them the answer comes from simulating every packet.",
        formulas: &[
            Formula {
                caption: "The slot, for packets of L bits, a capacity C and an access rate r",
                tex: r"\alpha = 0.8, \qquad \beta = \alpha\,\frac{C}{r}, \qquad \Delta t = \frac{\beta L}{C}",
            },
            Formula {
                caption: "Geometric: the window, once for each window of acknowledgements",
                tex: r"w' = p\,\frac{w}{2} + (1-p)\,w^{+}, \qquad p = \alpha\,\Pi_J, \qquad w^{+} = 2w \text{ in slow start, then } w+1",
            },
            Formula {
                caption: "Deterministic: the work in the queue, with a arrivals admitted in a slot",
                tex: r"q' = \max(q - \beta,\ 0) + a",
            },
            Formula {
                caption: "Deterministic: n losses in one window end in a timeout when",
                tex: r"(n-1)\,\mathrm{RTT} > \max(\overline{\mathrm{RTT}} + 4\,\sigma,\ 200\ \mathrm{ms})",
            },
        ],
        assumptions: &[
            "One link is the only place where packets queue or are lost.",
            "Acknowledgements are never lost or queued. The papers' TCP acknowledges every packet, \
             and Linux about every second one.",
            "The queue and the delay include the packet in service. Throughput includes \
             retransmissions. Means are over the whole run, its start included.",
            "The analytical methods follow NewReno without selective acknowledgements.",
        ],
        weaknesses: &[
            "The paper does not pin down its window rule. The reading here gives a mean queue of \
             12.7 packets in its base case, where it prints 9.81.",
            "The geometric method has no timeouts, and its averaged window shows no sawtooth.",
            "With several sources at a drop-tail queue, the deterministic shares depend on timing.",
            "Several sources and RED go beyond the paper, and are checked only against the packet \
             simulation.",
        ],
        papers: &[CHEN],
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/window.json"),
    check: check::<super::Window>,
};
