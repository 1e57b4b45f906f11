//! The description of `backhaul`.

use super::Backhaul;
use crate::fields::{BUSY_HOUR, Group, Handle, Holds, Layout, Number, Refers, layout};
use crate::framework::Metric;
use crate::framework::inputs::{ACCESS_RATE, SIZE_LAW};
use crate::framework::{Curve, Explanation, Formula, Measure, Method, Methods, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, Seconds, Unit};

pub(crate) const USERS: Handle<f64> = Handle::number(
    "users",
    "Users",
    "How many subscribe to this plan.",
    Number::new(Unit::Count, [1.0, 100_000.0], 200.0),
);

pub(crate) const TRAFFIC: Handle<BitRate> = Handle::number(
    "traffic",
    "Traffic per user",
    "What one user uses: the mean rate in the busy hour, or a volume such as 450 GB/month.",
    Number::new(Unit::Rate, [1e4, 1e8], 1e6).at_least(0.0).demand().holding(Holds::Volume),
);

pub(crate) const LINK: Handle<String> =
    Handle::line("link", "Link", "The link that they hang on. Without it, the top link.")
        .refers(Refers::Link)
        .or_empty();

pub(crate) const LINK_RATE: Handle<Option<BitRate>> = Handle::<BitRate>::number(
"link_rate",
"Radio rate",
"What one of these users would get with their link to themselves and no plan. A weak signal takes more airtime.",
Number::new(Unit::Rate, [1e6, 1e10], 1e8),
).optional();

const ADAPTIVE: Handle<bool> = Handle::switch(
    "adaptive",
    "Video only",
    "These users watch adaptive video at up to the access rate. Traffic is what one would use on an empty link.",
);

pub(super) const UPLOAD_RATE: Handle<Option<BitRate>> = Handle::<BitRate>::number(
    "upload_rate",
    "Upload speed",
    "The plan's speed upwards. Only the upgrade plan uses it.",
    Number::new(Unit::Rate, [1e6, 1e10], 2e7),
)
.optional();

pub(super) const UPLOAD_TRAFFIC: Handle<Option<BitRate>> = TRAFFIC
    .keyed("upload_traffic")
    .label("Upload traffic per user")
    .help("What one user sends. Only the upgrade plan uses it.")
    .optional();

pub(super) const UPLOAD_CAPACITY: Handle<Option<BitRate>> = CAPACITY
    .keyed("upload_capacity")
    .label("Upload capacity")
    .help("The rate upwards, if it differs. Only the upgrade plan uses it.")
    .optional();

layout! { pub(crate) struct Plan {
        name: String = Handle::NAME,
        users: f64 = USERS,
        access_rate: BitRate = ACCESS_RATE.help("The plan's speed, which all of one user's flows share."),
        traffic: BitRate = TRAFFIC,
        link: String = LINK.advanced(),
link_rate: Option<BitRate> = LINK_RATE.advanced(),
adaptive: bool = ADAPTIVE.advanced(),
upload_rate: Option<BitRate> = UPLOAD_RATE.advanced(),
upload_traffic: Option<BitRate> = UPLOAD_TRAFFIC.advanced(),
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
kind: String = Handle::line("kind", "Kind", "Such as sector or fibre. It picks the sizes and prices of the upgrade plan.").or_empty().advanced(),
upload_capacity: Option<BitRate> = UPLOAD_CAPACITY.advanced(),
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

const SUBSCRIBER_GROWTH: Handle<f64> = GROWTH
    .keyed("subscriber_growth")
    .label("Subscriber growth")
    .help("The share by which each plan's users grow in a year.");

pub(crate) const VIDEO_SHARE: Handle<f64> = Handle::number(
    "video_share",
    "Share that is video",
    "The share of every plan's traffic that is adaptive video, which loses quality instead of waiting.",
    Number::new(Unit::Probability, [0.0, 0.9], 0.0).at_least(0.0).at_most(0.99).by_default(),
);

const VIDEO_RATE: Handle<BitRate> = Handle::number(
    "video_rate",
    "Video's full quality",
    "The bitrate of a household's video when nothing holds it back.",
    Number::new(Unit::Rate, [2e6, 5e7], 1.5e7).by_default(),
);

/// The test that is run unless the scenario says otherwise.
pub(super) const USUAL_TEST: (Seconds, f64, Bytes) = (Seconds(10.0), 0.8, Bytes(1e7));

layout! {
pub(crate) struct TestFields {
pass_at: f64 = Handle::<f64>::number(
"pass_at",
"A test passes at",
"The share of the plan's speed that a test must reach.",
Number::new(Unit::Probability, [0.5, 1.0], USUAL_TEST.1).at_least(0.01).at_most(1.0).by_default(),
),
duration: Seconds = Handle::<Seconds>::number(
"duration",
"Test length",
"How long a speed test keeps its subscriber's line busy.",
Number::new(Unit::Time, [1.0, 60.0], USUAL_TEST.0.0).at_least(0.01).at_most(3600.0).by_default(),
),
file_size: Bytes = Handle::<Bytes>::number(
"file_size",
"Others' mean download",
"The mean size of everyone else's downloads. The answer says how much it matters.",
Number::new(Unit::Size, [1e5, 1e9], USUAL_TEST.2.0).at_least(1e3).by_default(),
),
}
}

const SPEED_TEST: Handle<Group<TestFields>> = Handle::group(
    "speed_test",
    "Speed tests",
    "What speed tests would show, if links serve their subscribers in turn.",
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
        speed_test: Group<TestFields> = SPEED_TEST,
video_share: f64 = VIDEO_SHARE,
video_rate: BitRate = VIDEO_RATE.advanced(),
upload_capacity: Option<BitRate> = UPLOAD_CAPACITY.advanced(),
subscriber_growth: f64 = SUBSCRIBER_GROWTH.advanced(),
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
PerSubscriber = Method::new("per-subscriber", "Active subscribers take turns, as on a shaper or a radio"),
    }
}

metrics! {
    THROUGHPUT: BitRate = Measure::new("throughput", "Throughput", Unit::Rate);
    RATE_SHARE: f64 = Measure::new("rate_share", "Share of the access rate", Unit::Probability).rising();
    CONGESTION: f64 = Measure::new("congestion", "Congestion", Unit::Probability);
    UTILIZATION: f64 = Measure::new("utilization", "Utilization", Unit::Probability);
    CONTENTION: f64 = Measure::new("contention", "Contention ratio", Unit::Ratio).unjudged();
    LEAST_SHARE: f64 = Measure::new("least_share", "Least share of a rate", Unit::Probability).rising().unjudged();
TESTS_PASSING: f64 = Measure::new("tests_passing", "Share of speed tests that pass", Unit::Probability).rising();
TEST_SPEED_P5: BitRate = Measure::new("test_speed_p5", "Speed that 95% of tests reach", Unit::Rate);
TEST_SPEED_P20: BitRate = Measure::new("test_speed_p20", "Speed that 80% of tests reach", Unit::Rate);
TEST_SPEED_P50: BitRate = Measure::new("test_speed_p50", "Speed that half of the tests reach", Unit::Rate);
BITRATE: BitRate = Measure::new("bitrate", "Video's mean bitrate", Unit::Rate);
FULL_QUALITY: f64 = Measure::new("full_quality", "Viewing time at full quality", Unit::Probability).rising();
AIRTIME: f64 = Measure::new("airtime", "Share of its link's time", Unit::Probability).unjudged(); }

/// The curve of the share of tests that reach each share of the plan.
pub(super) const TESTS_REACHING: Metric =
    Metric::new("tests_reaching", "Share of tests that reach it", Unit::Probability);
pub(super) const TEST_SHARE: Metric =
    Metric::new("test_share", "Share of the plan's speed", Unit::Probability);
/// Facts in words: how much the file size matters, and what mending the weakest signal would give.
pub(super) const BY_FILE_SIZE: Metric =
    Metric::new("by_file_size", "With other file sizes", Unit::Ratio);
pub(super) const MENDED: Metric = Metric::new("mended", "With a better signal", Unit::Ratio);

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
            multi-source solves a tree of links. Per-subscriber is flowlab's own: it shares as shapers \
         and radios do, and adds speed tests and adaptive video.",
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
            "A download takes what it can get until it is done. A viewer stays for the same time at any quality.",
            "The busy hour is steady, and users act independently.",
            "An access rate above the capacity acts as the capacity. In a tree such a plan is always congested.",
            "Only mean traffic matters, whatever the sizes of the flows.",
        ],
        weaknesses: &[
            "Balanced fairness slows every plan once the link is full. TCP, or a per-user scheduler, spares the slow plans more.",
            "A live event moves users together, which is not modelled. Only per-subscriber lets video adapt.",
            "Slow start and loss are left out, so short transfers are slower than this.",
        ],
        papers: &[
            "Bonald, “Traffic Models for User-Level Performance Evaluation in Data Networks”",
        ],
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/backhaul.json"),
    check: check::<Backhaul>,
};
