//! Reads the files that planners already have: spreadsheets and network topologies.
//!
//! An import changes no scenario. It gives rows or a new scenario, with notes on all that it assumed
//! or dropped, or else faults that name the place in the file.

mod table;
mod text;
mod topology;

pub use table::{ImportedTable, export_table, table};
pub use text::decode;
pub use topology::{Demands, ImportedTopology, TopologyOptions, TopologyRefusal, topology};
