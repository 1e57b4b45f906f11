//! What the user says of a topology and its demands.

use serde::Deserialize;

use crate::import::table::TableOptions;

/// What a topology file leaves open.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TopologyOptions {
    /// The speed of the edges that state none, such as `1 Gbit/s`.
    pub speed: Option<String>,
    /// The unit of speeds and demands that are bare numbers, such as `Mbit/s`.
    pub unit: Option<String>,
    /// Whether every edge goes one way, or every edge both ways, whatever the file says.
    pub directed: Option<bool>,
    /// Who sends to whom. The default is the file's own demands, or else all to one node.
    pub demands: Option<Demands>,
    /// That one node. The default is the node with the most links.
    pub node: Option<String>,
    /// A spreadsheet of demands, with columns `from` and `to`, in place of the pattern.
    pub demands_csv: Option<String>,
    /// A file of demands in any form: a list or a matrix, in text or a workbook, SNDlib or Repetita.
    #[cfg_attr(test, ts(optional, type = "Uint8Array"))]
    pub demands_file: Option<Vec<u8>>,
    /// The sheet and the columns of a list of demands.
    #[cfg_attr(test, ts(optional, as = "Option<TableOptions>"))]
    pub table: TableOptions,
    /// What to multiply the demands' volumes by.
    pub scale: Option<f64>,
    /// The mean size of the transfers that make up a demand's volume.
    pub file_size: Option<String>,
    /// The most that one of those transfers can use.
    pub access_rate: Option<String>,
}

/// A pattern of demands, of one connection each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Demands {
    /// Every other node sends to one node.
    #[default]
    AllToOne,
    /// One node sends to every other.
    OneToAll,
    /// Every node sends to every other.
    AllPairs,
}
