//! Reads the files that planners already have: spreadsheets, topologies and lists of subscribers.
//!
//! An import changes no scenario. It gives rows or a new scenario, with notes on all that it assumed
//! or dropped, or else faults that name the place in the file.

mod carriers;
mod cells;
mod kinds;
mod measurement;
mod names;
mod notes;
mod provider;
mod table;
mod text;
mod topology;
mod typed;
mod usage;
mod xml;

pub use kinds::{FileKind, recognise};
pub use measurement::{
    ImportedMeasurement, MAX_MEASUREMENT_BYTES, MeasurementOptions, MeasurementReader,
    is_measurement, measurement,
};
pub use provider::{ImportedProvider, ProviderOptions, provider, provider_preview};
pub use table::{
    ColumnChoice, ImportedTable, Preview, PreviewColumn, TableOptions, export_table, preview,
    table, table_with,
};
pub use text::decode;
pub use topology::{
    Demands, ImportedTopology, TopologyOptions, TopologyRefusal, demands_preview, topology,
};
pub use usage::{
    FittedUsage, MAX_USAGE_BYTES, Usage, UsageOptions, UsageSeries, fit_usage, is_usage, usage,
};
