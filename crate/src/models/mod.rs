//! The models, one folder each: its description, its checks, its methods and its charts.

mod access;
mod backbone;
pub(crate) mod backhaul;
pub(crate) mod line;
pub(crate) mod path;
mod queue;
pub(crate) mod sharing;
pub(crate) mod transfers;
mod window;

use crate::framework::ModelInfo;

/// Every model, in the order of the page's tabs.
pub(crate) const MODELS: &[&ModelInfo] = &[
    &backhaul::INFO,
    &access::INFO,
    &transfers::INFO,
    &sharing::INFO,
    &backbone::INFO,
    &window::INFO,
    &queue::INFO,
    &path::INFO,
    &line::INFO,
];

pub(crate) fn find(name: &str) -> Option<&'static ModelInfo> {
    MODELS.iter().copied().find(|info| info.name == name)
}
