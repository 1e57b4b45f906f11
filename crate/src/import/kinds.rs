//! Tells from a file's content which import it is for.

use serde::Serialize;

use super::cells::Source;
use super::{provider, text, topology};
use crate::fields::Refusal;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FileKind {
    /// A scenario, or JSON that is nothing else.
    Scenario,
    /// A network, for [`topology`](super::topology()).
    Topology,
    /// Demands without their network.
    Demands,
    /// LibreQoS's `network.json`.
    Tree,
    /// A sheet of sites, which may also be meant as a table of links.
    Sites,
    /// LibreQoS's `ShapedDevices.csv` or `shaping_inputs.json`.
    Devices,
    /// A billing export.
    Subscribers,
}

/// What a file holds. A workbook may hold several things, and any other table gives none.
///
/// # Errors
///
/// If the file is past a limit, or is neither text nor a workbook.
pub fn recognise(bytes: &[u8]) -> Result<Vec<FileKind>, Refusal> {
    if let Some(text) = text::json_text(bytes).filter(|text| text.trim_start().starts_with('{')) {
        let has = |key: &str| text.contains(&format!("\"{key}\""));
        let is_tree = || {
            text.contains("BandwidthMbps") || text.trim().trim_matches(['{', '}']).trim().is_empty()
        };
        return Ok(vec![match () {
            _ if is_tree() => FileKind::Tree,
            _ if has("circuits") && has("circuit_id") => FileKind::Devices,
            _ if has("nodes") && has("source") => FileKind::Topology,
            _ => FileKind::Scenario,
        }]);
    }
    let source = Source::open(bytes, &mut Vec::new())?;
    Ok(topology::kind_of(&source).into_iter().chain(provider::kinds_of(&source)).collect())
}
