//! The models. Each is one module: its fields, its checks, its methods and its charts.

mod chains;
mod common;
mod distributions;
mod elastic;
mod info;
mod links;
mod packet_level;
mod run;
mod simulated;
mod view;

mod access;
mod backbone;
mod backhaul;
mod queue;
mod sharing;
mod transfers;
mod window;

pub(crate) use common::PACKET_SIZE;
pub(crate) use info::{Curve, Explanation, Formula, Method, Metric, ModelInfo, Starter};
pub(crate) use run::{Run, Unsolved};
pub(crate) use view::{MAX_TRACES, Presentation, View};

use crate::fields::Fault;

/// Every model, in the order of the page's tabs.
pub(crate) const MODELS: &[&ModelInfo] = &[
    &backhaul::INFO,
    &access::INFO,
    &transfers::INFO,
    &sharing::INFO,
    &backbone::INFO,
    &window::INFO,
    &queue::INFO,
];

pub(crate) fn find(name: &str) -> Option<&'static ModelInfo> {
    MODELS.iter().copied().find(|info| info.name == name)
}

/// A scenario that has passed its model's checks. Solvers take nothing else.
pub(crate) trait Model {
    /// The load of the busiest link, if the model's demand is given and not elastic.
    fn load(&self) -> Option<f64> {
        None
    }

    /// A fault for each link whose demand is at or above its capacity.
    fn overloads(&self) -> Vec<Fault> {
        Vec::new()
    }

    /// Solves by `run.method`, and writes the results to `run`.
    fn solve(&self, run: &mut Run) -> Result<(), Unsolved>;

    /// The answer in words, and the pictures.
    fn present(&self, view: &View) -> Presentation;
}
