//! The description of `transfers`.

use crate::fields::{Field, Kind, Number};
use crate::models::chains::{EDGE_MASS, STATES};
use crate::models::common::{
    ABENDROTH, ACCESS_RATE, FILE_SIZE, MAX_WINDOW, ROUND_TRIP, SIZE_LAW, VARIANT,
};
use crate::models::links::{LAW, LINKS, QUEUE, ROUTE};
use crate::models::{Curve, Explanation, Formula, Method, Metric, ModelInfo};
use crate::units::Unit;

const CLASS: &[Field] = &[
    Field::NAME,
    ROUTE,
    Field::number(
        "traffic",
        "Traffic",
        "What the whole class downloads on average.",
        Number::new(Unit::Rate, [1e5, 1e10], 1e6).demand(),
    ),
    FILE_SIZE,
    ROUND_TRIP,
    ACCESS_RATE,
    MAX_WINDOW.advanced(),
    SIZE_LAW,
];

const FIELDS: &[Field] = &[
    LINKS,
    Field::new(
        "classes",
        "Classes",
        "Downloads with the same route, round trip and access rate.",
        Kind::Table { row: "class", columns: CLASS, max_rows: 1000 },
    ),
    QUEUE,
    LAW,
    VARIANT,
];

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "transfers",
    question: "How long does a download take?",
    fields: FIELDS,
    methods: &[
        Method {
            fallback: Some("flow-simulation"),
            ..Method::new("tcp", "TCP, with loss, queueing and slow start")
        },
        Method::new("ideal", "Equal shares, with no loss"),
        Method::new("max-min", "Shares weighted by round trip, with no loss"),
        Method::FLOW_SIMULATION,
        Method::PACKET_SIMULATION,
    ],
    metrics: &[
        Metric::new("transfer_time", "Transfer time", Unit::Time),
        Metric::new("throughput", "Throughput", Unit::Rate),
        Metric::new("active", "Active transfers", Unit::Count),
        Metric::new("slow_start_delay", "Slow-start delay", Unit::Time),
        STATES,
        EDGE_MASS,
    ],
    curves: &[Curve { input: "load", range: [0.1, 0.9], log: false, metrics: &["transfer_time"] }],
    starters: &[],
    explanation: Explanation {
        summary: "Downloads start at random. For each number of them, TCP's fixed point gives the \
            goodput that they share, after loss and queueing. That makes a processor-sharing queue, \
            or with several classes a Markov chain, whose mean count gives the time by Little's \
            law. A last term adds the round trips lost in slow start.",
        formulas: &[
            Formula {
                caption: "What n transfers send, and what arrives, through an M/D/1/K queue",
                tex: r"t_n = n\,\min\left(r,\; \frac{1}{\mathit{RTT}}\sqrt{\frac{2(1-p)}{p}}\right), \qquad s_n = (1-p)\,t_n",
            },
            Formula {
                caption: "The number of transfers under traffic A, and the time for a file of size x",
                tex: r"P(n) \propto \prod_{j=1}^{n} \frac{A}{s_j}, \qquad T = x\,\frac{E[N]}{A} + T_{\mathrm{start}}",
            },
            Formula {
                caption: "Slow start, up to the mean window w, with k = ⌊log₂ w⌋",
                tex: r"w = \mathit{RTT}\,\min\left(r, \frac{C}{E[N]}\right), \qquad T_{\mathrm{start}} = \frac{(k+1)\,w - (2^{k+1}-1)}{w}\,\mathit{RTT}",
            },
        ],
        assumptions: &[
            "Downloads arrive as a Poisson stream, and so do their packets at each link.",
            "Rates settle at once after each arrival and departure.",
            "With one class only the mean file size matters. With several, sizes are exponential, and the curve against file size is approximate.",
        ],
        weaknesses: &[
            "With long round trips, fast access and high load the model is hopeful: against ns-2 its time is up to 72% too short.",
            "A file that ends within slow start is charged for all of it.",
            "The handshake is left out. The packet simulation counts one round trip for it.",
        ],
        papers: &[
            "Lassila, van den Berg, Mandjes and Kooij, “An Integrated Packet/Flow Model for TCP Performance Analysis”",
            ABENDROTH,
        ],
    },
    example: include_str!("../../../../www/gallery/transfers.json"),
    check: super::check,
};
