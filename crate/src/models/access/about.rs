//! The description of `access`.

use crate::fields::{Handle, Layout, Number, choice, layout};
use crate::framework::Metric;
use crate::framework::inputs::{FILE_SIZE, FILES, SESSION_RATE, SIZE_LAW, THINK_TIME};
use crate::framework::outputs::distributions::law;
use crate::framework::papers::BRUN;
use crate::framework::{Curve, Explanation, Formula, Measure, Method, Methods, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, Frequency, Seconds, Unit};

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Download,
    Upload,
    Interactive,
}

choice!(Kind {
    Download = ("download", "Download"),
    Upload = ("upload", "Upload"),
    Interactive = ("interactive", "Interactive"),
});

pub(super) const SHARE: Handle<f64> = Handle::number(
    "share",
    "Share",
    "Its share of the sessions.",
    Number::new(Unit::Probability, [0.0, 1.0], 0.1),
);

const KIND: Handle<Kind> =
    Handle::choice("kind", "Kind", "An upload uses the uplink. The others use the downlink.")
        .required();

layout! {
    pub(super) struct ApplicationRow {
        name: String = Handle::NAME,
        kind: Kind = KIND,
        share: f64 = SHARE,
        file_size: Bytes = FILE_SIZE,
        files: f64 = FILES,
        think_time: Seconds = THINK_TIME,
        size_law: SizeLaw = SIZE_LAW,
    }
}

const LINE: Number = Number::new(Unit::Rate, [1e6, 1e11], 2e7);
const PEAK: Number = Number::new(Unit::Rate, [1e5, 1e9], 4e6);

pub(super) const CAPACITY: Handle<BitRate> = Handle::number(
    "capacity",
    "Capacity",
    "The shared line's rate, each way unless the uplink has its own.",
    LINE,
);
pub(super) const CAPACITY_UP: Handle<Option<BitRate>> =
    Handle::number("capacity_up", "Uplink capacity", "The uplink's rate, if it differs.", LINE)
        .optional()
        .advanced();
const PEAK_DOWN: Handle<BitRate> =
    Handle::number("peak_down", "Peak rate down", "The most that one download can get.", PEAK);
const PEAK_UP: Handle<BitRate> =
    Handle::number("peak_up", "Peak rate up", "The most that one upload can get.", PEAK);
const APPLICATIONS: Handle<Vec<ApplicationRow>> =
    Handle::table("applications", "Applications", "What a new session does.", "application", 1000);

layout! {
    pub(super) struct Fields {
        capacity: BitRate = CAPACITY,
        capacity_up: Option<BitRate> = CAPACITY_UP,
        peak_down: BitRate = PEAK_DOWN,
        peak_up: BitRate = PEAK_UP,
        session_rate: Frequency = SESSION_RATE,
        applications: Vec<ApplicationRow> = APPLICATIONS,
    }
}

methods! {
    pub(super) enum AccessMethod {
        Gps = Method::new("gps", "Generalized processor sharing"),
        FlowSimulation = Method::FLOW_SIMULATION,
    }
}

metrics! {
    RATE: BitRate = Measure::new("rate", "Rate of a transfer", Unit::Rate);
    CONGESTION: f64 = Measure::new("congestion", "Congestion", Unit::Probability);
    FULL_RATE: f64 = Measure::new("full_rate", "Time at full rate", Unit::Probability).rising();
    ACTIVE: f64 = Measure::new("active", "Active transfers", Unit::Count);
    TRAFFIC: BitRate = Measure::new("traffic", "Traffic", Unit::Rate);
    TRAFFIC_SCV: f64 = Measure::new("traffic_scv", "Squared variation of the traffic", Unit::Ratio);
    TRANSFER_TIME: Seconds = Measure::new("transfer_time", "Transfer time", Unit::Time);
    THINKING: f64 = Measure::new("thinking", "Sessions thinking", Unit::Count);
}

pub(super) const APPLICATION_DISTRIBUTION: Metric = law("application_distribution");

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "access",
    question: "How busy is this access line?",
    fields: Fields::FIELDS,
    methods: AccessMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &RATE.metric,
    curve: Some(Curve {
        input: "load",
        range: [0.02, 0.98],
        log: false,
        metrics: &[&RATE.metric, &CONGESTION.metric],
    }),
    starters: &[],
    presets: &[],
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
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/access.json"),
    check: check::<super::Access>,
};
