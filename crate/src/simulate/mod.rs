//! Seeded simulators, against which the analytical models are checked.

pub(crate) mod flows;
pub(crate) mod packet;
pub(crate) mod sizes;
