//! The papers that more than one model cites.

pub(crate) const BRUN: &str =
    "Brun, Al Sheikh and Garcia, “Flow-level Modelling of TCP Traffic Using GPS Queueing Networks”";
pub(crate) const ABENDROTH: &str = "Abendroth, van den Berg and Mandjes, “A Multiple Time-Scale \
    Model for TCP Bandwidth Sharing Under User Heterogeneity”";
pub(crate) const CHEN: &str = "Chen, Guan and Bull, “Dynamic Arrival Process for TCP Using a Novel \
    Time-dependant Statistical Calculation Approach”";
