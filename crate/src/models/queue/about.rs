//! The description of `queue`.

use crate::fields::{Handle, Holds, Layout, Number, layout};
use crate::framework::Metric;
use crate::framework::outputs::distributions::law;
use crate::framework::papers::CHEN;
use crate::framework::{Explanation, Formula, Measure, Method, Methods, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::units::{Frequency, Packets, Seconds, Unit};

pub(super) const SLOTS: Handle<f64> = Handle::number(
    "slots",
    "Slots",
    "How long the phase lasts.",
    Number::new(Unit::Count, [1.0, 10_000.0], 100.0).at_most(super::MAX_SLOTS),
);

pub(super) const ARRIVAL: Handle<Option<f64>> = Handle::number(
    "arrival",
    "Arrival",
    "The probability that a packet arrives in a slot.",
    Number::new(Unit::Ratio, [0.0, 1.0], 0.3).at_most(1.0),
)
.optional();

pub(super) const ARRIVAL_RATE: Handle<Option<Frequency>> = Handle::number(
    "arrival_rate",
    "Arrival rate",
    "In place of the probability: the packets that arrive in a second.",
    Number::new(Unit::Frequency, [1.0, 10_000.0], 80.0).at_least(0.0),
)
.optional()
.advanced();

layout! {
    pub(super) struct PhaseRow {
        slots: f64 = SLOTS,
        arrival: Option<f64> = ARRIVAL,
        arrival_rate: Option<Frequency> = ARRIVAL_RATE,
    }
}

pub(super) const BUFFER: Handle<Packets> = Handle::number(
    "buffer",
    "Buffer",
    "The most packets that the queue holds, the one in service included. With 0 or 1 it has no \
     waiting room.",
    Number::new(Unit::Packets, [1.0, 1000.0], 20.0).at_most(1e5).holding(Holds::Buffer),
);

pub(super) const SERVICE: Handle<Option<f64>> = Handle::number(
    "service",
    "Service",
    "The probability that the packet in service leaves in a slot.",
    Number::new(Unit::Ratio, [0.01, 1.0], 0.4).at_least(1e-9).at_most(1.0).linear(),
)
.optional();

pub(super) const SERVICE_RATE: Handle<Option<Frequency>> = Handle::number(
    "service_rate",
    "Service rate",
    "The packets that can leave in a second. It gives the slots a length.",
    Number::new(Unit::Frequency, [1.0, 10_000.0], 100.0),
)
.optional()
.advanced();

const PHASES: Handle<Vec<PhaseRow>> = Handle::table(
    "phases",
    "Phases",
    "The queue starts empty, and goes through these in order.",
    "phase",
    1000,
);

pub(super) const SLOT: Handle<Option<f64>> = Handle::number(
    "slot",
    "Slot to show",
    "The slot whose distribution is charted. Without it, the last.",
    Number::new(Unit::Count, [1.0, 10_000.0], 1.0),
)
.optional()
.advanced();

layout! {
    pub(super) struct Fields {
        buffer: Packets = BUFFER,
        service: Option<f64> = SERVICE,
        service_rate: Option<Frequency> = SERVICE_RATE,
        phases: Vec<PhaseRow> = PHASES,
        slot: Option<f64> = SLOT,
    }
}

methods! {
    pub(super) enum QueueMethod {
        Transient = Method::new("transient", "After the last slot"),
        Steady = Method::new("steady", "Steady state of the last phase"),
        Mm1k = Method::new("mm1k", "M/M/1/K: Poisson arrivals, exponential service").beside(),
        Md1k = Method::new("md1k", "M/D/1/K: Poisson arrivals, fixed service").beside(),
    }
}

metrics! {
    QUEUE: Packets = Measure::new("queue", "Mean queue", Unit::Packets);
    FULL: f64 = Measure::new("full", "Chance of a full queue", Unit::Probability);
    UTILIZATION: f64 = Measure::new("utilization", "Utilization", Unit::Probability);
    LOSS: f64 = Measure::new("loss", "Loss", Unit::Probability);
    DELAY: f64 = Measure::new("delay", "Delay in slots", Unit::Count);
    DELAY_TIME: Seconds = Measure::new("delay_time", "Delay", Unit::Time);
}

pub(super) const DISTRIBUTION: Metric = law("distribution");
/// The queue's history: its mean, its 5th percentile and its 95th.
pub(super) const HISTORY: [Metric; 3] = [
    Metric { label: "Queue", ..QUEUE.metric },
    Metric::new("queue_p5", "5th percentile", Unit::Packets),
    Metric::new("queue_p95", "95th percentile", Unit::Packets),
];

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "queue",
    question: "How does a queue settle?",
    fields: Fields::FIELDS,
    methods: QueueMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &QUEUE.metric,
    curve: None,
    starters: &[],
    presets: &[],
    explanation: Explanation {
        summary: "Time moves in slots. In each, a packet arrives with probability α and the packet \
            in service leaves with probability β. The whole distribution of the queue is carried \
            from one slot to the next, so no steady state has to be assumed.",
        formulas: &[
            Formula {
                caption: "One slot, for a state between the ends",
                tex: r"\Pi_k' = \alpha(1-\beta)\,\Pi_{k-1} + [\alpha\beta + (1-\alpha)(1-\beta)]\,\Pi_k + (1-\alpha)\beta\,\Pi_{k+1}",
            },
            Formula {
                caption: "The steady state, for k from 1 to the buffer J",
                tex: r"\Pi_k = \frac{\Pi_0}{1-\beta}\left(\frac{\alpha(1-\beta)}{\beta(1-\alpha)}\right)^k",
            },
            Formula {
                caption: "Loss, and the delay in slots by Little's law",
                tex: r"p = \Pi_J(1-\beta), \qquad d = \frac{\sum_k k\,\Pi_k}{\beta(1-\Pi_0)}",
            },
            Formula {
                caption: "M/M/1/K, which the slotted queue nears as its slots shrink",
                tex: r"\rho = \frac{\lambda}{\mu} = \frac{\alpha}{\beta}, \qquad \Pi_k = \frac{(1-\rho)\,\rho^k}{1-\rho^{J+1}}, \qquad p = \Pi_J",
            },
        ],
        assumptions: &[
            "Arrivals and departures are independent from slot to slot.",
            "A packet that finds the queue empty cannot leave in the slot in which it came.",
            "An arrival at a full queue is lost only if nothing leaves in that slot.",
        ],
        weaknesses: &[
            "A real link takes a fixed time over a packet, so its queue varies less than this one. M/D/1/K shows by how much.",
            "The arrivals do not react to loss. The window model adds that.",
        ],
        papers: &[CHEN],
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/queue.json"),
    check: check::<super::Queue>,
};
