//! A discrete-event simulator of TCP packets. It shares no formula with the models that it checks.
//!
//! A [`Setup`] describes the links and the traffic. [`SteadyRun`] estimates long-run means from it
//! within a budget of events, and an [`Engine`] with a [`Watcher`] follows a time series.
//!
//! The engine keeps the clock. A `link` queues by a `discipline`. A `connection` joins a `receiver`
//! to a `sender`, in which `recovery` finds and repairs losses, `control` sets the window, and the
//! `pacer` spaces the packets.

mod calendar;
mod connection;
mod control;
mod discipline;
mod durations;
mod engine;
mod handshake;
mod link;
mod pacer;
mod receiver;
mod recovery;
mod sender;
mod setup;
mod steady;
mod watch;
mod wire;

pub(crate) use engine::Engine;
pub(crate) use setup::{Class, Link, Load, Red, Setup};
pub(crate) use steady::{Measured, Shortfall, SteadyRun};
pub(crate) use watch::{Cause, Event, SenderState, Watcher, What};
