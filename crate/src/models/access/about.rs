//! The description of `access`.

use crate::fields::{Field, Kind, Number};
use crate::models::common::{BRUN, FILE_SIZE, FILES, SESSION_RATE, SIZE_LAW, THINK_TIME};
use crate::models::{Curve, Explanation, Formula, Method, Metric, ModelInfo};
use crate::units::Unit;

const APPLICATION: &[Field] = &[
    Field::NAME,
    Field::new(
        "kind",
        "Kind",
        "An upload uses the uplink. The others use the downlink.",
        Kind::Choice { options: &["download", "upload", "interactive"] },
    ),
    Field::number(
        "share",
        "Share",
        "Its share of the sessions.",
        Number::new(Unit::Probability, [0.0, 1.0], 0.1),
    ),
    FILE_SIZE,
    FILES,
    THINK_TIME,
    SIZE_LAW,
];

const LINE: Number = Number::new(Unit::Rate, [1e6, 1e11], 2e7);
const PEAK: Number = Number::new(Unit::Rate, [1e5, 1e9], 4e6);

const FIELDS: &[Field] = &[
    Field::number(
        "capacity",
        "Capacity",
        "The shared line's rate, each way unless the uplink has its own.",
        LINE,
    ),
    Field::number("capacity_up", "Uplink capacity", "The uplink's rate, if it differs.", LINE)
        .advanced(),
    Field::number("peak_down", "Peak rate down", "The most that one download can get.", PEAK),
    Field::number("peak_up", "Peak rate up", "The most that one upload can get.", PEAK),
    SESSION_RATE,
    Field::new(
        "applications",
        "Applications",
        "What a new session does.",
        Kind::Table { row: "application", columns: APPLICATION, max_rows: 1000 },
    ),
];

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "access",
    question: "How busy is this access line?",
    fields: FIELDS,
    methods: &[Method::new("gps", "Generalized processor sharing"), Method::FLOW_SIMULATION],
    metrics: &[
        Metric::new("rate", "Rate of a transfer", Unit::Rate),
        Metric::new("congestion", "Congestion", Unit::Probability),
        Metric::new("full_rate", "Time at full rate", Unit::Probability).rising(),
        Metric::new("active", "Active transfers", Unit::Count),
        Metric::new("traffic", "Traffic", Unit::Rate),
        Metric::new("traffic_scv", "Squared variation of the traffic", Unit::Ratio),
        Metric::new("transfer_time", "Transfer time", Unit::Time),
        Metric::new("thinking", "Sessions thinking", Unit::Count),
    ],
    curves: &[Curve {
        input: "load",
        range: [0.02, 0.98],
        log: false,
        metrics: &["rate", "congestion"],
    }],
    starters: &[],
    explanation: Explanation {
        summary: "Sessions start at random. Each transfers some files, pausing after each. The \
            transfers in one direction share the line equally, none faster than the peak rate c. \
            Their number X then has a closed-form law that depends only on the traffic A.",
        formulas: &[
            Formula {
                caption: "The number of transfers in one direction",
                tex: r"P[X = k] \propto \prod_{j=1}^{k} \frac{A}{\min(jc,\, C)}",
            },
            Formula {
                caption: "Congestion, and the rate of a transfer",
                tex: r"B = P[Xc \ge C], \qquad R = E\left[\min\left(c, \frac{C}{X}\right) \,\middle|\, X > 0\right]",
            },
            Formula { caption: "The time for a file of size x", tex: r"T(x) = x\,\frac{E[X]}{A}" },
        ],
        assumptions: &[
            "Sessions start as a Poisson stream, from a large population.",
            "The line is the only bottleneck, and TCP shares it equally and at once.",
            "Only the means of sizes and pauses matter, whatever their laws.",
        ],
        weaknesses: &[
            "Slow start and loss are left out, so small files take longer than this. The transfers model adds both.",
            "With few subscribers the Poisson stream is too pessimistic. The backhaul model counts them.",
        ],
        papers: &[BRUN],
    },
    example: include_str!("../../../../www/gallery/access.json"),
    check: super::check,
};
