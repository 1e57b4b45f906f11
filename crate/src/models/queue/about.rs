//! The description of `queue`.

use crate::fields::{Field, Kind, Number};
use crate::models::{Explanation, Formula, Method, Metric, ModelInfo};
use crate::units::Unit;

const PHASE: &[Field] = &[
    Field::number(
        "slots",
        "Slots",
        "How long the phase lasts.",
        Number::new(Unit::Count, [1.0, 10_000.0], 100.0).at_most(super::MAX_SLOTS),
    ),
    Field::number(
        "arrival",
        "Arrival",
        "The probability that a packet arrives in a slot.",
        Number::new(Unit::Ratio, [0.0, 1.0], 0.3).at_most(1.0),
    ),
];

const FIELDS: &[Field] = &[
    Field::number(
        "buffer",
        "Buffer",
        "The most packets that the queue holds, the one in service included.",
        Number::new(Unit::Packets, [1.0, 1000.0], 20.0).at_most(1e5),
    ),
    Field::number(
        "service",
        "Service",
        "The probability that the packet in service leaves in a slot.",
        Number::new(Unit::Ratio, [0.01, 1.0], 0.4).at_least(1e-9).at_most(1.0).linear(),
    ),
    Field::new(
        "phases",
        "Phases",
        "The queue starts empty, and goes through these in order.",
        Kind::Table { row: "phase", columns: PHASE, max_rows: 1000 },
    ),
    Field::number(
        "slot",
        "Slot to show",
        "The slot whose distribution is charted. Without it, the last.",
        Number::new(Unit::Count, [1.0, 10_000.0], 1.0),
    )
    .advanced(),
];

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "queue",
    question: "How does a queue settle?",
    fields: FIELDS,
    methods: &[
        Method::new("transient", "After the last slot"),
        Method::new("steady", "Steady state of the last phase"),
    ],
    metrics: &[
        Metric::new("queue", "Mean queue", Unit::Packets),
        Metric::new("full", "Chance of a full queue", Unit::Probability),
        Metric::new("utilization", "Utilization", Unit::Probability),
        Metric::new("loss", "Loss", Unit::Probability),
        Metric::new("delay", "Delay in slots", Unit::Count),
    ],
    curves: &[],
    starters: &[],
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
        ],
        assumptions: &[
            "Arrivals and departures are independent from slot to slot.",
            "A packet that finds the queue empty cannot leave in the slot in which it came.",
            "An arrival at a full queue is lost only if nothing leaves in that slot.",
        ],
        weaknesses: &[
            "A real link takes a fixed time over a packet, so its queue varies less than this one.",
            "The arrivals do not react to loss. The window model adds that.",
        ],
        papers: &["Chen, Guan and Bull, “Dynamic Arrival Process for TCP Using a Novel \
            Time-dependant Statistical Calculation Approach”"],
    },
    example: include_str!("../../../../www/gallery/queue.json"),
    check: super::check,
};
