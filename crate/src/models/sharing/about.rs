//! The description of `sharing`.

use crate::fields::{Field, Kind, Number};
use crate::models::common::{
    ABENDROTH, ACCESS_RATE, BRUN, MAX_WINDOW, ROUND_TRIP, ROUND_TRIPS, VARIANT,
};
use crate::models::links::{LAW, LINKS, QUEUE, ROUTE};
use crate::models::{Curve, Explanation, Formula, Method, Metric, ModelInfo, Starter};
use crate::units::Unit;

const FLOW: &[Field] = &[
    Field::NAME,
    ROUTE,
    Field::number(
        "connections",
        "Connections",
        "How many TCP connections send without pause.",
        Number::new(Unit::Count, [1.0, 1000.0], 10.0).at_most(1e12),
    ),
    // Round trips also serve as weights here, so their range is wide.
    Field { kind: Kind::Number(ROUND_TRIPS.at_least(1e-12).at_most(1e12)), ..ROUND_TRIP },
    ACCESS_RATE.advanced(),
    MAX_WINDOW.advanced(),
];

const FIELDS: &[Field] = &[
    LINKS,
    Field::new(
        "flows",
        "Flows",
        "Connections with the same route and round trip.",
        Kind::Table { row: "flow", columns: FLOW, max_rows: 200_000 },
    ),
    QUEUE,
    LAW,
    VARIANT,
];

const TREE: &str = include_str!("../../../../www/gallery/sharing.json");

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "sharing",
    question: "Who gets the bandwidth?",
    fields: FIELDS,
    methods: &[
        Method::new("tcp", "TCP's fixed point of loss, delay and rate"),
        Method::new("max-min", "Max-min fairness, weighted by round trip"),
        Method::new("utility", "The optimum of TCP's utility"),
        Method::PACKET_SIMULATION,
    ],
    metrics: &[
        Metric::new("throughput", "Throughput", Unit::Rate),
        Metric::new("connection_rate", "Throughput of a connection", Unit::Rate),
        Metric::new("sending_rate", "Sending rate", Unit::Rate),
        Metric::new("utilization", "Utilization", Unit::Probability),
        Metric::new("loss", "Loss", Unit::Probability),
        Metric::new("delay", "Delay", Unit::Time),
        Metric::new("fairness", "Jain's fairness index", Unit::Ratio).rising(),
        Metric::new("bias", "Fastest connection over slowest", Unit::Ratio),
    ],
    curves: &[Curve {
        input: "/flows/0/connections",
        range: [1.0, 100.0],
        log: true,
        metrics: &["throughput"],
    }],
    starters: &[
        Starter { label: "Dumbbell", json: include_str!("../../../../www/gallery/dumbbell.json") },
        Starter {
            label: "Parking lot",
            json: include_str!("../../../../www/gallery/parking-lot.json"),
        },
        Starter { label: "Tree", json: TREE },
    ],
    explanation: Explanation {
        summary: "A fixed set of connections sends without pause. The tcp method finds the rates \
            that cause just the loss and delay at which TCP would choose those rates. The other \
            two leave out packets, and share each full link in favour of short round trips.",
        formulas: &[
            Formula {
                caption: "What n connections send, in packets a second, at route loss p",
                tex: r"t = n\,\min\left(r,\; \frac{W_{\max}}{\mathit{RTT}},\; \frac{1}{\mathit{RTT}}\sqrt{\frac{2(1-p)}{p}}\right)",
            },
            Formula {
                caption: "A route's loss and round trip, from those of its M/D/1/K links",
                tex: r"p = 1-\prod_l (1-p_l), \qquad \mathit{RTT} = \mathit{RTT}_0 + \sum_l d_l",
            },
            Formula {
                caption: "Max-min raises all rates together in proportion to their weights; utility minimises a cost",
                tex: r"w_f = \frac{n_f}{\mathit{RTT}_f}, \qquad \min \sum_f \frac{w_f^2}{t_f}",
            },
            Formula {
                caption: "Jain's index, over all connections",
                tex: r"J = \frac{\left(\sum_i x_i\right)^2}{n \sum_i x_i^2}",
            },
        ],
        assumptions: &[
            "Packets reach each link as a Poisson stream, and all flows there see the same loss.",
            "Losses at different links are independent, and acknowledgements are never lost.",
            "Background traffic takes its share whatever the loss, and crosses one link only.",
        ],
        weaknesses: &[
            "Real packets come in bursts, and a few connections move in a sawtooth. With buffers below a round trip's worth of packets, links are less full than this says.",
            "From about 1% loss timeouts matter, and the loss is overstated. Only the padhye law includes them.",
            "Drop-tail queues lose packets in bursts. A flow with a long round trip gets a fifth to a half less than this says, and one that crosses several full links less than half.",
        ],
        papers: &[BRUN, ABENDROTH],
    },
    example: TREE,
    check: super::check,
};
