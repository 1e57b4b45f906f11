//! From the numbers of a solver that several models use, to rows, series and warnings.

pub(crate) mod both_ways;
pub(crate) mod chains;
pub(crate) mod distributions;
pub(crate) mod flow_level;
pub(crate) mod packet_animation;
pub(crate) mod packet_level;
pub(crate) mod refined;
