//! The description of `sharing`.

use crate::fields::{Handle, Layout, Number, Route, choice, layout};
use crate::framework::Metric;
use crate::framework::Starter;
use crate::framework::inputs::links::{self, LinkRow};
use crate::framework::inputs::senders::{
    INITIAL_WINDOW, LAW, MAX_WINDOW, QUEUE, ROW_VARIANT, STACK, VARIANT,
};
use crate::framework::inputs::{ACCESS_RATE, ROUND_TRIP, ROUND_TRIPS};
use crate::framework::papers::{ABENDROTH, BRUN};
use crate::framework::{Curve, Explanation, Formula, Measure, Method, Methods, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::network::tcp::Queueing;
use crate::tcp::laws::Law;
use crate::tcp::{Stack, Variant};
use crate::units::{BitRate, Packets, Seconds, Unit};

pub(crate) const CONNECTIONS: Handle<f64> = Handle::number(
    "connections",
    "Connections",
    "How many TCP connections send without pause.",
    Number::new(Unit::Count, [1.0, 1000.0], 10.0).at_most(1e12),
);

pub(super) const WEIGHT: Handle<Option<f64>> = Handle::number(
    "weight",
    "Weight",
    "For max-min and utility: the weight of each connection. Once a flow has one, those without \
     have 1, and round trips do not count.",
    Number::new(Unit::Ratio, [0.1, 10.0], 1.0).at_least(1e-12),
)
.optional()
.advanced();

/// What a connection weighs when no flow states a weight.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weights {
    RoundTrip,
    Equal,
}

choice!(Weights { RoundTrip = ("round-trip", "By round trip"), Equal = ("equal", "All equal") });

pub(super) const WEIGHTS: Handle<Weights> = Handle::choice(
    "weights",
    "Weights",
    "For max-min and utility: whether a connection weighs one over its round trip, as under TCP, \
     or all weigh the same.",
)
.advanced();

layout! {
    pub(crate) struct FlowRow {
        name: String = Handle::NAME,
        route: Route = Handle::ROUTE,
        connections: f64 = CONNECTIONS,
        /// Round trips also serve as weights here, so their range is wide.
        round_trip: Seconds = ROUND_TRIP.within(ROUND_TRIPS.at_least(1e-12).at_most(1e12)),
        access_rate: Option<BitRate> = ACCESS_RATE.optional().advanced(),
        max_window: Option<Packets> = MAX_WINDOW.optional().advanced(),
        variant: Option<Variant> = ROW_VARIANT,
        initial_window: Option<Packets> = INITIAL_WINDOW,
        weight: Option<f64> = WEIGHT,
    }
}

pub(crate) const FLOWS: Handle<Vec<FlowRow>> = Handle::table(
    "flows",
    "Flows",
    "Connections with the same route and round trip.",
    "flow",
    200_000,
);

layout! {
    pub(super) struct Fields {
        stack: Stack = STACK,
        variant: Option<Variant> = VARIANT,
        links: Vec<LinkRow> = links::table::<LinkRow>(),
        flows: Vec<FlowRow> = FLOWS,
        weights: Weights = WEIGHTS,
        queueing: Queueing = QUEUE,
        law: Law = LAW,
    }
}

methods! {
    pub(super) enum SharingMethod {
        Tcp = Method::new("tcp", "TCP's fixed point of loss, delay and rate"),
        MaxMin = Method::new("max-min", "Weighted max-min fairness"),
        Utility = Method::new("utility", "The optimum of TCP's utility"),
        PacketSimulation = Method::PACKET_SIMULATION,
        Refined = Method::REFINED,
    }
}

metrics! {
    THROUGHPUT: BitRate = Measure::new("throughput", "Throughput", Unit::Rate);
    CONNECTION_RATE: BitRate = Measure::new("connection_rate", "Throughput of a connection", Unit::Rate).unjudged();
    SENDING_RATE: BitRate = Measure::new("sending_rate", "Sending rate", Unit::Rate);
    UTILIZATION: f64 = Measure::new("utilization", "Utilization", Unit::Probability);
    LOSS: f64 = Measure::new("loss", "Loss", Unit::Probability);
    DELAY: Seconds = Measure::new("delay", "Delay", Unit::Time);
    FAIRNESS: f64 = Measure::new("fairness", "Jain's fairness index", Unit::Ratio).rising().proper();
    BIAS: f64 = Measure::new("bias", "Fastest connection over slowest", Unit::Ratio).unjudged();
}

/// The fact that says what holds a flow's rate down.
pub(super) const LIMITED_BY: Metric = Metric::new("limited_by", "Limited by", Unit::Ratio);

const TREE: &str = include_str!("../../../../www/gallery/sharing.json");

pub(crate) const INFO: ModelInfo = ModelInfo {
    name: "sharing",
    question: "Who gets the bandwidth?",
    fields: Fields::FIELDS,
    methods: SharingMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &THROUGHPUT.metric,
    curve: Some(Curve {
        input: "/flows/0/connections",
        range: [1.0, 100.0],
        log: true,
        metrics: &[&THROUGHPUT.metric],
    }),
    starters: &[
        Starter { label: "Dumbbell", json: include_str!("../../../../www/gallery/dumbbell.json") },
        Starter {
            label: "Parking lot",
            json: include_str!("../../../../www/gallery/parking-lot.json"),
        },
        Starter { label: "Tree", json: TREE },
    ],
    presets: &[],
    explanation: Explanation {
        summary: "A fixed set of connections sends without pause. The refined and tcp methods find \
            the rates that cause just the loss and delay at which TCP would choose those rates. In \
            refined the windows fill each buffer in a sawtooth; in tcp, the papers' method, packets \
            arrive at random. The other two leave out packets, and share each full link by weights. \
            The constants of refined, such as a, b, d, g and Q below, are fitted to our packet \
            simulator over random scenarios.",
        formulas: &[
            Formula {
                caption: "refined: the window of Reno, and of CUBIC where that is larger, before timeouts",
                tex: r"W = \frac{1}{\sqrt{a\,p}}, \qquad W_{\mathrm{cubic}} = \left(\frac{\mathit{RTT}}{b\,p}\right)^{3/4}",
            },
            Formula {
                caption: "refined: n sawtooths keep the queue a little under the buffer B; d is 1/4 for Reno",
                tex: r"q \approx B - d\,\min\left(1, \frac{1.7}{\sqrt{n}}\right)(\mathit{RTT}_0 + B)",
            },
            Formula {
                caption: "refined: in a deep buffer BBR's window holds it, at a gain g near 2 and Q spare packets",
                tex: r"x\,\mathit{RTT} = g\,x\,\mathit{RTT}_{\min} + Q",
            },
            Formula {
                caption: "tcp: what n connections send, in packets a second, at route loss p",
                tex: r"t = n\,\min\left(r,\; \frac{W_{\max}}{\mathit{RTT}},\; \frac{1}{\mathit{RTT}}\sqrt{\frac{2(1-p)}{p}}\right)",
            },
            Formula {
                caption: "tcp: a route's loss and round trip, from those of its M/D/1/K links",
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
            "In tcp, packets reach each link as a Poisson stream, and all flows there see the same loss.",
            "Losses at different links are independent, and acknowledgements are never lost.",
            "Background traffic takes its share whatever the loss, and crosses one link only.",
        ],
        weaknesses: &[
            "refined is least sure where BBR meets CUBIC or Reno, and for flows that cross several full queues.",
            "tcp has no sawtooth. It leaves a large buffer half empty, and a link with a small one too full.",
            "From about 1% loss timeouts matter, and tcp overstates the loss. Only the padhye law includes them.",
            "Drop-tail queues lose packets in bursts. A flow with a long round trip gets a fifth to a half less than tcp says, and one that crosses several full links less than half.",
        ],
        papers: &[
            BRUN,
            ABENDROTH,
            "Ware, Mukerjee, Seshan and Sherry, “Modeling BBR’s Interactions with Loss-Based Congestion Control”",
        ],
    }.unless_lean(),
    example: TREE,
    check: check::<super::Sharing>,
};
