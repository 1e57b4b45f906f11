//! Analytical models and simulators for understanding and sizing TCP networks.
//!
//! A [`Scenario`] is one JSON document, the same that the flowlab page and command take. [`solve`]
//! checks it and gives a [`Report`](report::Report), or a [`Refusal`] that lists every fault.
//!
//! ```
//! use flowlab::{Scenario, solve};
//!
//! let scenario: Scenario = r#"{
//!     "version": 1, "model": "queue", "buffer": 20, "service": 0.4,
//!     "phases": [{"slots": 100, "arrival": 0.2}]
//! }"#
//! .parse()?;
//! let queue = solve(&scenario)?.value("steady", "system", "queue").unwrap();
//! assert!((queue - 0.8).abs() < 1e-6);
//! # Ok::<(), flowlab::Refusal>(())
//! ```

pub mod chart;
mod fields;
mod framework;
pub mod import;
mod lean;
mod link;
mod math;
mod measurement;
mod models;
mod network;
mod refined;
pub mod report;
mod scenario;
mod simulate;
mod study;
mod tcp;
#[cfg(test)]
mod typescript;
pub mod units;
#[cfg(feature = "wasm")]
mod wasm;

pub use fields::{Fault, Refusal};
#[cfg(feature = "calibrate")]
#[doc(hidden)]
pub use refined::parameters::calibration;
pub use scenario::{MAX_SCENARIO_BYTES, Scenario, model_names, schema};
pub use study::{Options, solve, solve_with, tidy_csv};

/// Runs the Rust example of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/apis.md")]
struct Manual;
