//! The description of `backhaul`.

use super::Backhaul;
use crate::fields::{BUSY_HOUR, Handle, Holds, Layout, Number, Refers, layout};
use crate::framework::Metric;
use crate::framework::inputs::{ACCESS_RATE, SIZE_LAW};
use crate::framework::{Curve, Explanation, Formula, Measure, Method, Methods, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Unit};

pub(crate) const USERS: Handle<f64> = Handle::number(
    "users",
    "Users",
    "How many subscribe to this plan.",
    Number::new(Unit::Count, [1.0, 100_000.0], 200.0),
);

pub(crate) const TRAFFIC: Handle<BitRate> = Handle::number(
    "traffic",
    "Traffic",
    "What one user uses: the mean rate in the busy hour, or a volume such as 450 GB/month.",
    Number::new(Unit::Rate, [1e4, 1e8], 1e6).at_least(0.0).demand().holding(Holds::Volume),
);

pub(crate) const LINK: Handle<String> =
    Handle::line("link", "Link", "The link that they hang on. Without it, the top link.")
        .refers(Refers::Link)
        .or_empty();

layout! {
    pub(crate) struct Plan {
        name: String = Handle::NAME,
        users: f64 = USERS,
        access_rate: BitRate = ACCESS_RATE.help("The plan's speed, which all of one user's flows share."),
        traffic: BitRate = TRAFFIC,
        link: String = LINK.advanced(),
    }
}

pub(crate) const PARENT: Handle<String> =
    Handle::line("parent", "Parent", "The link that feeds it. Without it, the top link.")
        .refers(Refers::Link)
        .or_empty();

layout! {
    pub(crate) struct LinkRow {
        name: String = Handle::NAME,
        capacity: BitRate = CAPACITY.help("Its rate towards the subscribers."),
        parent: String = PARENT,
    }
}

pub(crate) const CAPACITY: Handle<BitRate> = Handle::number(
    "capacity",
    "Capacity",
    "The rate of the top link, which all share.",
    Number::new(Unit::Rate, [1e7, 1e11], 1e9),
);

pub(crate) const ASSUMED_CAPACITY: Handle<Option<BitRate>> = Handle::number(
"assumed_capacity",
"Assumed capacity",
"What an import put for an unknown top link. While the capacity is still this, it limits nothing.",
Number::new(Unit::Rate, [1e7, 1e11], 1e9),
).optional().hidden();
pub(crate) const CLASSES: Handle<Vec<Plan>> = Handle::table(
    "classes",
    "Plans",
    "Subscribers with the same speed and the same use.",
    "plan",
    200_000,
);

pub(crate) const LINKS: Handle<Vec<LinkRow>> = Handle::table(
    "links",
    "Links",
    "A tree below the top link: towers and sectors, or OLTs and PON ports.",
    "link",
    50_000,
)
.or_no_rows();

pub(crate) const GROWTH: Handle<f64> = Handle::number(
    "growth",
    "Growth",
    "The share by which each user's traffic grows in a year.",
    Number::new(Unit::Probability, [0.0, 0.6], 0.0)
        .at_least(-0.9)
        .at_most(10.0)
        .by_default()
        .holding(Holds::Yearly),
);

const YEARS: Handle<f64> = Handle::number(
    "years",
    "Years",
    "How far on to look.",
    Number::new(Unit::Count, [0.0, 10.0], 0.0)
        .fractional()
        .at_least(0.0)
        .at_most(50.0)
        .by_default(),
);

const BUSY_HOUR_RATIO: Handle<f64> = Handle::number(
    BUSY_HOUR,
    "Busy-hour ratio",
    "The busy hour's traffic over the month's mean. It applies to traffic given as a volume.",
    Number::new(Unit::Ratio, [1.0, 4.0], 2.0).at_least(1.0).at_most(100.0).by_default(),
);

layout! {
    pub(crate) struct Fields {
        capacity: BitRate = CAPACITY,
        plans: Vec<Plan> = CLASSES,
        links: Vec<LinkRow> = LINKS,
        growth: f64 = GROWTH,
        years: f64 = YEARS,
        #[allow(dead_code, reason = "the checker applies it to volumes")]
        busy_hour_ratio: f64 = BUSY_HOUR_RATIO,
        size_law: SizeLaw = SIZE_LAW,
        assumed_capacity: Option<BitRate> = ASSUMED_CAPACITY,
    }
}

methods! {
    pub(crate) enum BackhaulMethod {
        MultiSource = Method::new("multi-source", "Each user may run several flows"),
        FiniteSource = Method::new("finite-source", "Each user runs one flow at a time"),
        InfiniteSource = Method::new("infinite-source", "Each flow is a new user"),
        FlowSimulation = Method::FLOW_SIMULATION,
    }
}

metrics! {
    THROUGHPUT: BitRate = Measure::new("throughput", "Throughput", Unit::Rate);
    RATE_SHARE: f64 = Measure::new("rate_share", "Share of the access rate", Unit::Probability).rising();
    CONGESTION: f64 = Measure::new("congestion", "Congestion", Unit::Probability);
    UTILIZATION: f64 = Measure::new("utilization", "Utilization", Unit::Probability);
    CONTENTION: f64 = Measure::new("contention", "Contention ratio", Unit::Ratio).unjudged();
    LEAST_SHARE: f64 = Measure::new("least_share", "Least share of a rate", Unit::Probability).rising().unjudged();
}

/// The fact that names the link which costs a class most.
pub(super) const LIMITED_BY: Metric = Metric::new("limited_by", "Limited by", Unit::Ratio);

/// The fact that says by which rule a simulation shared the link.
pub(super) const SHARING: Metric = Metric::new("sharing", "Sharing rule", Unit::Ratio);

pub(crate) const INFO: ModelInfo = ModelInfo {
    name: "backhaul",
    question: "What speed do my subscribers get?",
    fields: Fields::FIELDS,
    methods: BackhaulMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &THROUGHPUT.metric,
    curve: Some(Curve {
        input: "load",
        range: [0.02, 0.98],
        log: false,
        metrics: &[&THROUGHPUT.metric, &CONGESTION.metric],
    }),
    starters: &[],
    presets: &[],
    explanation: Explanation {
        summary: "Users start downloads at random. While the active users' access rates fit the \
            link, each gets its full rate; otherwise the link is shared by balanced fairness. \
            Throughput is what an active user gets on average, and congestion is the chance that \
            this is less than the access rate. Multi-source is the most realistic of the three \
            models: infinite-source is too gloomy and finite-source too hopeful. Only \
            multi-source solves a tree of links.",
        formulas: &[
            Formula {
                caption: "Adding a user of rate r and traffic a to the masses P over the link's occupancy, with ϱ = a/r",
                tex: r"P'(c) = (1-\varrho)\,P(c) + \varrho\,P(c-r)",
            },
            Formula {
                caption: "And to W, the traffic of the idle users who would congest a link of capacity c",
                tex: r"W'(c) = (1-\varrho)\Big[W(c) + a\sum_{d<r} P(c-d)\Big] + \varrho\,W(c-r)",
            },
            Formula {
                caption: "The congested mass and the whole, for total traffic A",
                tex: r"F = \frac{W(C)}{C-A}, \qquad G = \sum_{c \le C} P(c) + F",
            },
            Formula {
                caption: "Throughput and congestion of user i, from the same sums without that user",
                tex: r"\gamma_i = \frac{a_i\,G}{G-(1-\varrho_i)G_i}, \qquad \eta_i = \frac{F-(1-\varrho_i)F_i}{G-(1-\varrho_i)G_i}",
            },
            Formula {
                caption: "In a tree, siblings multiply as dual numbers, and each link then caps the pair",
                tex: r"(P_1 * P_2,\; P_1 * W_2 + W_1 * P_2), \qquad P(C) \mathrel{+}= \frac{W(C)}{C-A}",
            },
        ],
        assumptions: &[
            "All traffic is elastic: a transfer takes what it can get until it is done.",
            "The busy hour is steady, and users act independently.",
            "An access rate above the capacity acts as the capacity. In a tree such a plan is always congested.",
            "Only mean traffic matters, whatever the sizes of the flows.",
        ],
        weaknesses: &[
            "Balanced fairness slows every plan once the link is full. TCP, or a per-user scheduler, spares the slow plans more.",
            "Video adapts its rate instead of waiting, and a live event moves users together. Neither is modelled.",
            "Slow start and loss are left out, so short transfers are slower than this.",
        ],
        papers: &[
            "Bonald, “Traffic Models for User-Level Performance Evaluation in Data Networks”",
        ],
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/backhaul.json"),
    check: check::<Backhaul>,
};
