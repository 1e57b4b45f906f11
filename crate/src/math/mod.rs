//! Mathematics that knows nothing of TCP.

pub(crate) mod slots;
pub(crate) mod thinning;
