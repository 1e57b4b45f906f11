//! A discrete-event simulator of TCP packets. It shares no formula with the models that it checks.
//!
//! A [`Setup`] describes the links and the traffic. [`SteadyRun`] estimates long-run means from it
//! within a budget of events, and an [`Engine`] with a [`Watcher`] follows a time course.

mod calendar;
mod cubic;
mod engine;
mod queue;
mod receiver;
mod sender;
mod setup;
mod steady;
mod timer;

pub(crate) use engine::{Engine, Watcher};
pub(crate) use setup::{Class, Link, Load, Red, Setup, Variant};
pub(crate) use steady::{Measured, Shortfall, SteadyRun};
