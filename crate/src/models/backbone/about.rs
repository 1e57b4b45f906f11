//! The description of `backbone`.

use crate::fields::{Handle, Layout, Route, layout};
use crate::framework::Metric;
use crate::framework::inputs::links::{self, FluidLinkRow};
use crate::framework::inputs::{
    ACCESS_RATE, FILE_SIZE, FILES, ROUND_TRIP, SESSION_RATE, SIZE_LAW, THINK_TIME,
};
use crate::framework::outputs::chains;
use crate::framework::outputs::distributions::law;
use crate::framework::papers::BRUN;
use crate::framework::{Curve, Explanation, Formula, Measure, Method, Methods, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes, Frequency, Seconds, Unit};

layout! {
    pub(super) struct SiteRow {
        name: String = Handle::NAME,
        route: Route = Handle::ROUTE,
        round_trip: Seconds = ROUND_TRIP,
        access_rate: BitRate = ACCESS_RATE,
        session_rate: Frequency = SESSION_RATE,
        files: f64 = FILES,
        file_size: Bytes = FILE_SIZE,
        think_time: Seconds = THINK_TIME,
        size_law: SizeLaw = SIZE_LAW,
    }
}

pub(super) const SITES: Handle<Vec<SiteRow>> =
    Handle::table("sites", "Sites", "Groups of users who download over one route.", "site", 1000);

layout! {
    pub(super) struct Fields {
        links: Vec<FluidLinkRow> = links::table::<FluidLinkRow>(),
        sites: Vec<SiteRow> = SITES,
    }
}

methods! {
    pub(super) enum BackboneMethod {
        Exact = Method::new("exact", "The Markov chain of all the sites"),
        VirtualLinks = Method::new("virtual-links", "One equivalent link for each site"),
        FlowSimulation = Method::FLOW_SIMULATION,
    }
}

metrics! {
    RATE: BitRate = Measure::new("rate", "Rate of a transfer", Unit::Rate);
    TRANSFER_TIME: Seconds = Measure::new("transfer_time", "Transfer time", Unit::Time);
    ACTIVE: f64 = Measure::new("active", "Active transfers", Unit::Count);
    SESSIONS: f64 = Measure::new("sessions", "Sessions", Unit::Count);
    LIMITED: f64 = Measure::new("limited", "Time held back by sharing", Unit::Probability);
    VIRTUAL_CAPACITY: BitRate = Measure::new("virtual_capacity", "Virtual capacity", Unit::Rate);
    STATES: f64 = chains::STATES;
    EDGE_MASS: f64 = chains::EDGE_MASS;
}

pub(super) const SESSION_DISTRIBUTION: Metric = law("session_distribution");

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "backbone",
    question: "What if the core is congested?",
    fields: Fields::FIELDS,
    methods: BackboneMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &RATE.metric,
    curve: Some(Curve { input: "load", range: [0.1, 0.9], log: false, metrics: &[&RATE.metric] }),
    starters: &[],
    presets: &[],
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
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/backbone.json"),
    check: check::<super::Backbone>,
};
