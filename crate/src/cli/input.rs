//! Reads the files and links that commands are given.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use flowlab::{MAX_SCENARIO_BYTES, Scenario};

use super::Failure;

/// A file's bytes, or standard input's for `-`. It stops just past the limit, which the reader
/// of the bytes then reports.
pub(super) fn bytes(source: &str) -> Result<Vec<u8>, Failure> {
    let failed = |error| Failure::Io(format!("cannot read {source}: {error}"));
    let reader: Box<dyn Read> = match source {
        "-" => Box::new(std::io::stdin()),
        path => Box::new(File::open(path).map_err(failed)?),
    };
    let mut bytes = Vec::new();
    reader.take(MAX_SCENARIO_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

/// The scenario in a file, in standard input or in a link.
pub(super) fn scenario(source: &str) -> Result<Scenario, Failure> {
    let is_link =
        source.contains('#') || source.starts_with("deflate=") || source.starts_with("json=");
    if is_link && !Path::new(source).exists() {
        return Ok(Scenario::from_link(source)?);
    }
    Ok(flowlab::import::decode(&bytes(source)?)?.parse()?)
}
