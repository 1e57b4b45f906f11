//! A discrete-event simulator of TCP packets. It shares no formula with the models that it checks.
//!
//! A [`Setup`] describes the links and the traffic. [`SteadyRun`] estimates long-run means from it
//! within a budget of events, and an [`Engine`] with a [`Tracer`] follows a time series.
//!
//! The `engine` takes events in order of time. An `application` hands data to the `hosts`, which keep
//! the connections. A `connection` joins a `receiver` to a `sender`, in which `recovery` finds and
//! repairs losses, `control` sets the window, and the `pacer` spaces the packets. The `network`
//! takes each packet along its route, on which every `link` queues by a `discipline`.

mod application;
mod calendar;
mod connection;
mod context;
mod control;
mod discipline;
mod durations;
mod engine;
mod handshake;
mod hosts;
mod link;
mod network;
mod pacer;
mod path;
mod receiver;
mod recovery;
mod script;
mod sender;
mod setup;
mod steady;
mod trace;
mod wire;

pub(crate) use application::Record;
pub(crate) use engine::Engine;
pub(crate) use link::Counts;
pub(crate) use script::{Script, ScriptedLoss};
pub(crate) use setup::{Bulk, Class, Link, Load, Offload, Red, Reverse, Setup};
pub(crate) use steady::{Measured, Shortfall, SteadyRun};
pub(crate) use trace::{Cause, Event, Passage, SenderState, Tracer, What};
