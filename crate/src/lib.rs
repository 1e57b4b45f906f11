//! Analytical models and simulators for understanding and sizing TCP networks.

mod fields;
pub mod report;
mod simulate;
pub mod units;

pub use fields::{Fault, Refusal};
