//! Analytical models and simulators for understanding and sizing TCP networks.
