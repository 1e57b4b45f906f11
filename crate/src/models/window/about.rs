//! The description of `window`.

use crate::fields::{Group, Handle, Holds, Layout, Number, layout};
use crate::framework::Metric;
use crate::framework::inputs::ROUND_TRIP;
use crate::framework::inputs::links::{DISCIPLINE, RANDOM_LOSS};
use crate::framework::inputs::senders::{INITIAL_WINDOW, ROW_VARIANT, STACK, VARIANT};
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

layout! {
    pub(super) struct SourceRow {
        name: String = Handle::NAME,
        access_rate: BitRate = ACCESS_RATE,
        round_trip: Seconds = ROUND_TRIP,
        max_window: Packets = MAX_WINDOW,
        variant: Option<Variant> = ROW_VARIANT,
        initial_window: Option<Packets> = FIRST_WINDOW,
        start: Seconds = START,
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

const SOURCES: Handle<Vec<SourceRow>> = Handle::table(
    "sources",
    "Sources",
    "Each is one TCP connection that always has data to send.",
    "source",
    100,
);

layout! {
    pub(super) struct Fields {
        stack: Stack = STACK,
        variant: Option<Variant> = VARIANT,
        discipline: Discipline = DISCIPLINE,
        capacity: BitRate = CAPACITY,
        buffer: Packets = BUFFER,
        duration: Seconds = DURATION,
        random_loss: f64 = RANDOM_LOSS.advanced(),
        red: Group<RedFields> = RED,
        sources: Vec<SourceRow> = SOURCES,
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
}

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
