//! The description of `window`.

use crate::fields::{Field, Kind, Number};
use crate::models::common::{ROUND_TRIP, VARIANT};
use crate::models::{Explanation, Formula, Method, Metric, ModelInfo};
use crate::units::Unit;

const SOURCE: &[Field] = &[
    Field::NAME,
    Field::number(
        "access_rate",
        "Access rate",
        "The speed of the source's own link to the router.",
        Number::new(Unit::Rate, [1e5, 1e9], 2e6),
    ),
    ROUND_TRIP,
    Field::number(
        "max_window",
        "Maximum window",
        "The most packets in flight. Slow start ends here, unless a loss ends it first.",
        Number::new(Unit::Packets, [2.0, 2000.0], 43.0).at_most(1e6),
    ),
    Field::number(
        "initial_window",
        "Initial window",
        "The packets sent in the first round trip.",
        Number::new(Unit::Packets, [1.0, 20.0], 2.0).at_most(1e4).by_default(),
    )
    .advanced(),
    Field::number(
        "start",
        "Start",
        "When the connection opens.",
        Number::new(Unit::Time, [0.0, 60.0], 0.0).at_least(0.0).by_default(),
    ),
];

const fn threshold(initial: f64) -> Number {
    Number::new(Unit::Packets, [1.0, 1000.0], initial).fractional().at_least(0.0)
}

const RED: &[Field] = &[
    Field::number(
        "min_threshold",
        "Lower threshold",
        "The average queue at which drops begin. Without it, a quarter of the buffer.",
        threshold(5.0),
    )
    .optional(),
    Field::number(
        "max_threshold",
        "Upper threshold",
        "The average queue at which all packets are dropped. Without it, three quarters.",
        threshold(15.0),
    )
    .optional(),
    Field::number(
        "max_probability",
        "Drop probability",
        "Its value just below the upper threshold.",
        Number::new(Unit::Probability, [0.01, 1.0], 0.1).by_default(),
    ),
    Field::number(
        "weight",
        "Weight",
        "How far each arrival moves the average queue towards the present one.",
        Number::new(Unit::Ratio, [1e-4, 1.0], 0.002).at_least(1e-9).at_most(1.0).by_default(),
    ),
];

const FIELDS: &[Field] = &[
    Field::number(
        "capacity",
        "Capacity",
        "The speed of the bottleneck link.",
        Number::new(Unit::Rate, [1e5, 1e8], 1e6),
    ),
    Field::number(
        "buffer",
        "Buffer",
        "The most packets that the bottleneck holds, the one in service included.",
        Number::new(Unit::Packets, [2.0, 1000.0], 20.0).at_most(1e6),
    ),
    Field::number(
        "duration",
        "Duration",
        "How long the run lasts, from an empty queue.",
        Number::new(Unit::Time, [1.0, 600.0], 60.0).at_least(1e-6),
    ),
    Field::new(
        "red",
        "Random Early Detection",
        "Drops a few packets before the buffer is full. Without it, the queue is drop-tail.",
        Kind::Group { fields: RED },
    )
    .optional(),
    Field::new(
        "sources",
        "Sources",
        "Each is one TCP connection that always has data to send.",
        Kind::Table { row: "source", columns: SOURCE, max_rows: 100 },
    ),
    VARIANT,
];

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "window",
    question: "How does TCP fill a buffer?",
    fields: FIELDS,
    methods: &[
        Method::new("deterministic", "One run, on a link that serves at a fixed rate"),
        Method::new("geometric", "The mean of all runs, with random service"),
        Method::PACKET_SIMULATION,
    ],
    metrics: &[
        Metric::new("queue", "Mean queue", Unit::Packets),
        Metric::new("throughput", "Throughput", Unit::Rate),
        Metric::new("delay", "Mean delay", Unit::Time),
        Metric::new("loss", "Loss", Unit::Probability),
        Metric::new("window", "Mean window", Unit::Packets),
    ],
    curves: &[],
    starters: &[],
    explanation: Explanation {
        summary: "Time moves in slots. A source sends α packets a slot while fewer than its window \
            are in flight, the link serves β, and each departure comes back as an acknowledgement a \
            round trip later. The deterministic method follows one run of whole packets, with \
            TCP's halving after an overflow and its timeout after a burst of losses. The geometric \
            method is the paper's: it carries the queue's whole distribution, and a window that is \
            the average of growing and halving.",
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
            "Every packet is acknowledged, and acknowledgements are never lost or delayed.",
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
        papers: &[
            "Chen, Guan and Bull, “Dynamic Arrival Process for TCP Using a Novel Time-dependant \
             Statistical Calculation Approach”",
        ],
    },
    example: include_str!("../../../../www/gallery/window.json"),
    check: super::check,
};
