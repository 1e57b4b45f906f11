//! Mathematics that knows nothing of TCP.

pub(crate) mod anderson;
pub(crate) mod batches;
pub(crate) mod counts;
pub(crate) mod extremes;
pub(crate) mod hash;
pub(crate) mod lattice;
pub(crate) mod linear;
pub(crate) mod md1;
pub(crate) mod order;
pub(crate) mod pair;
pub(crate) mod peak_sharing;
pub(crate) mod poisson_queues;
pub(crate) mod random;
pub(crate) mod roots;
pub(crate) mod slots;
pub(crate) mod thinning;
