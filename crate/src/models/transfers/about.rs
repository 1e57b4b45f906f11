//! The description of `transfers`.

use crate::fields::{Handle, Layout, Number, Route, layout};
use crate::framework::Metric;
use crate::framework::inputs::links::{self, LinkRow};
use crate::framework::inputs::senders::{
    INITIAL_WINDOW, LAW, MAX_WINDOW, QUEUE, ROW_VARIANT, STACK, VARIANT,
};
use crate::framework::inputs::{ACCESS_RATE, FILE_SIZE, ROUND_TRIP, SIZE_LAW};
use crate::framework::outputs::chains;
use crate::framework::papers::ABENDROTH;
use crate::framework::{Curve, Explanation, Formula, Measure, Method, Methods, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::network::tcp::Queueing;
use crate::simulate::sizes::SizeLaw;
use crate::tcp::laws::Law;
use crate::tcp::{Stack, Variant};
use crate::units::{BitRate, Bytes, Packets, Seconds, Unit};

pub(crate) const TRAFFIC: Handle<BitRate> = Handle::number(
    "traffic",
    "Traffic",
    "What the whole class downloads on average.",
    Number::new(Unit::Rate, [1e5, 1e10], 1e6).demand(),
);

layout! {
    pub(crate) struct ClassRow {
        name: String = Handle::NAME,
        route: Route = Handle::ROUTE,
        traffic: BitRate = TRAFFIC,
        file_size: Bytes = FILE_SIZE,
        round_trip: Seconds = ROUND_TRIP,
        access_rate: BitRate = ACCESS_RATE,
        max_window: Option<Packets> = MAX_WINDOW.optional().advanced(),
        variant: Option<Variant> = ROW_VARIANT,
        initial_window: Option<Packets> = INITIAL_WINDOW,
        size_law: SizeLaw = SIZE_LAW,
    }
}

pub(crate) const CLASSES: Handle<Vec<ClassRow>> = Handle::table(
    "classes",
    "Classes",
    "Downloads with the same route, round trip and access rate.",
    "class",
    50_000,
);

layout! {
    pub(super) struct Fields {
        stack: Stack = STACK,
        variant: Option<Variant> = VARIANT,
        links: Vec<LinkRow> = links::table::<LinkRow>(),
        classes: Vec<ClassRow> = CLASSES,
        queueing: Queueing = QUEUE,
        law: Law = LAW,
    }
}

methods! {
    pub(super) enum TransfersMethod {
        Tcp = Method {
            fallback: Some(&Method::FLOW_SIMULATION),
            ..Method::new("tcp", "TCP, with loss, queueing and slow start")
        },
        Ideal = Method::new("ideal", "Equal shares, with no loss"),
        MaxMin = Method::new("max-min", "Shares weighted by round trip, with no loss"),
        FlowSimulation = Method::FLOW_SIMULATION,
        PacketSimulation = Method::PACKET_SIMULATION,
        Refined = Method::REFINED,
    }
}

metrics! {
    TRANSFER_TIME: Seconds = Measure::new("transfer_time", "Transfer time", Unit::Time);
    TRANSFER_TIME_P50: Seconds = Measure::new("transfer_time_p50", "Median transfer time", Unit::Time);
    TRANSFER_TIME_P95: Seconds = Measure::new("transfer_time_p95", "95th percentile of transfer time", Unit::Time);
    THROUGHPUT: BitRate = Measure::new("throughput", "Throughput", Unit::Rate).unjudged();
    ACTIVE: f64 = Measure::new("active", "Active transfers", Unit::Count);
    SLOW_START_DELAY: Seconds = Measure::new("slow_start_delay", "Slow-start delay", Unit::Time).unjudged();
    UTILIZATION: f64 = Measure::new("utilization", "Utilization", Unit::Probability);
    LOSS: f64 = Measure::new("loss", "Loss", Unit::Probability);
    DELAY: Seconds = Measure::new("delay", "Delay", Unit::Time);
    STATES: f64 = chains::STATES;
    EDGE_MASS: f64 = chains::EDGE_MASS;
}

/// The series of a lone class against its number of transfers.
pub(super) const BY_COUNT: [Metric; 3] =
    [Metric::new("goodput", "Goodput", Unit::Rate), LOSS.metric, DELAY.metric];
/// What `refined` gives for its charts: a grid of classes by parts, and a series for each class.
pub(super) const PARTS: Metric = Metric::new("time_parts", "Transfer time", Unit::Time);
pub(super) const BY_SIZE: Metric = Metric::new("time_by_size", "Transfer time", Unit::Time);
pub(super) const GOODPUT_RATIO: Metric = Metric::new("goodput_ratio", "Goodput ratio", Unit::Ratio);

pub(crate) const INFO: ModelInfo = ModelInfo {
    name: "transfers",
    question: "How long does a download take?",
    fields: Fields::FIELDS,
    methods: TransfersMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &TRANSFER_TIME.metric,
    curve: Some(Curve {
        input: "load",
        range: [0.1, 0.9],
        log: false,
        metrics: &[&TRANSFER_TIME.metric],
    }),
    starters: &[],
    presets: &[],
    explanation: Explanation {
        summary: "Downloads start at random. The refined method follows a file round by round, \
            through its handshake, slow start and losses, in the mean conditions that the others \
            make; its constants are fitted to our packet simulator over random scenarios. In tcp, \
            the papers' method, TCP's fixed point gives the goodput of each number of downloads. \
            That makes a processor-sharing queue, whose mean count gives the time by Little's law, \
            and a last term adds the round trips lost in slow start.",
        formulas: &[
            Formula {
                caption: "refined: round k carries w packets, at the free rate r or, with Erlang's chance E, behind a queue q and shared",
                tex: r"w = W_0\,2^k, \qquad t_k \approx (1-E)\max\left(\mathit{RTT}, \frac{w}{r}\right) + E\max\left(\mathit{RTT}+q,\; \frac{w}{r} + \frac{w}{C-A}\right)",
            },
            Formula {
                caption: "refined: the handshake, the rounds that a file of size S reaches, and the repair of losses",
                tex: r"T = \mathit{RTT} + \sum_k P(S > s_k)\,t_k + T_{\mathrm{repair}}",
            },
            Formula {
                caption: "tcp: what n transfers send, and what arrives, through an M/D/1/K queue",
                tex: r"t_n = n\,\min\left(r,\; \frac{1}{\mathit{RTT}}\sqrt{\frac{2(1-p)}{p}}\right), \qquad s_n = (1-p)\,t_n",
            },
            Formula {
                caption: "tcp: the number of transfers under traffic A, and the time for a file of size x",
                tex: r"P(n) \propto \prod_{j=1}^{n} \frac{A}{s_j}, \qquad T = x\,\frac{E[N]}{A} + T_{\mathrm{start}}",
            },
            Formula {
                caption: "tcp: slow start, up to the mean window w, with k = ⌊log₂ w⌋",
                tex: r"w = \mathit{RTT}\,\min\left(r, \frac{C}{E[N]}\right), \qquad T_{\mathrm{start}} = \frac{(k+1)\,w - (2^{k+1}-1)}{w}\,\mathit{RTT}",
            },
        ],
        assumptions: &[
            "Downloads arrive as a Poisson stream, and so do their packets at each link.",
            "In tcp, rates settle at once after each arrival and departure.",
            "In tcp with one class, only the mean file size matters. With several, sizes are exponential, and the curve against file size is approximate.",
        ],
        weaknesses: &[
            "refined is least sure near overload, where timeouts take much of the time, and where BBR meets CUBIC or Reno. Its percentiles are rougher than its mean.",
            "With long round trips, fast access and high load tcp is hopeful: against ns-2 its time is up to 72% too short.",
            "tcp charges a file that ends within slow start for all of it, and leaves out the handshake.",
        ],
        papers: &[
            "Lassila, van den Berg, Mandjes and Kooij, “An Integrated Packet/Flow Model for TCP Performance Analysis”",
            ABENDROTH,
        ],
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/transfers.json"),
    check: check::<super::Transfers>,
};
