//! The description of `backbone`.

use crate::fields::{Field, Kind};
use crate::models::chains::{EDGE_MASS, STATES};
use crate::models::common::{
    ACCESS_RATE, BRUN, FILE_SIZE, FILES, ROUND_TRIP, SESSION_RATE, SIZE_LAW, THINK_TIME,
};
use crate::models::links::{FLUID_LINKS, ROUTE};
use crate::models::{Curve, Explanation, Formula, Method, Metric, ModelInfo};
use crate::units::Unit;

const SITE: &[Field] = &[
    Field::NAME,
    ROUTE,
    ROUND_TRIP,
    ACCESS_RATE,
    SESSION_RATE,
    FILES,
    FILE_SIZE,
    THINK_TIME,
    SIZE_LAW,
];

const FIELDS: &[Field] = &[
    FLUID_LINKS,
    Field::new(
        "sites",
        "Sites",
        "Groups of users who download over one route.",
        Kind::Table { row: "site", columns: SITE, max_rows: 1000 },
    ),
];

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "backbone",
    question: "What if the core is congested?",
    fields: FIELDS,
    methods: &[
        Method::new("exact", "The Markov chain of all the sites"),
        Method::new("virtual-links", "One equivalent link for each site"),
        Method::FLOW_SIMULATION,
    ],
    metrics: &[
        Metric::new("rate", "Rate of a transfer", Unit::Rate),
        Metric::new("transfer_time", "Transfer time", Unit::Time),
        Metric::new("active", "Active transfers", Unit::Count),
        Metric::new("sessions", "Sessions", Unit::Count),
        Metric::new("limited", "Time held back by sharing", Unit::Probability),
        Metric::new("virtual_capacity", "Virtual capacity", Unit::Rate),
        STATES,
        EDGE_MASS,
    ],
    curves: &[Curve { input: "load", range: [0.1, 0.9], log: false, metrics: &["rate"] }],
    starters: &[],
    explanation: Explanation {
        summary: "Sessions start at random at each site, and their transfers share the network by \
            max-min fairness, weighted by round trip. The exact method solves the Markov chain of \
            all the sites' transfers. Virtual-links gives each site a line of its own, just narrow \
            enough to stand for the congestion on its route, so it scales to many sites.",
        formulas: &[
            Formula {
                caption: "The transfers at site i, with traffic A and peak rate c, on its virtual link",
                tex: r"\pi_i(n) \propto \prod_{j=1}^{n} \frac{A_i}{\min(j c_i,\, C_i^*)}",
            },
            Formula {
                caption: "The virtual capacities make each site's mean max-min rate equal its traffic",
                tex: r"\sum_{\mathbf n} \phi_i(\mathbf n) \prod_j \pi_j(n_j) = A_i",
            },
        ],
        assumptions: &[
            "Rates adapt at once to each arrival and departure, with no loss or slow start.",
            "The exact method takes file sizes as exponential. Other laws change little, which a simulation shows.",
            "Virtual-links takes the sites as independent.",
        ],
        weaknesses: &[
            "When a shared link is often full the sites rise and fall together, and virtual-links can be 20% off or more.",
            "The Markov chain fits only a few sites. Beyond about three, virtual-links is estimated on samples, with an interval.",
        ],
        papers: &[BRUN],
    },
    example: include_str!("../../../../www/gallery/backbone.json"),
    check: super::check,
};
