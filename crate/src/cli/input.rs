//! Reads the files and links that commands are given.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use flowlab::import::{MAX_MEASUREMENT_BYTES, MeasurementReader};
use flowlab::{MAX_SCENARIO_BYTES, Scenario};

use super::Failure;

pub(super) fn open(source: &str) -> Result<Box<dyn Read + Send>, Failure> {
    let failed = |error| Failure::Io(format!("cannot read {source}: {error}"));
    Ok(match source {
        "-" => Box::new(std::io::stdin()),
        path => Box::new(File::open(path).map_err(failed)?),
    })
}

/// A file's bytes, or standard input's for `-`. It stops just past the limit, which the reader
/// of the bytes then reports.
pub(super) fn bytes(source: &str) -> Result<Vec<u8>, Failure> {
    bytes_within(source, MAX_SCENARIO_BYTES)
}

/// At most one byte past the limit, so that its reader can refuse it.
pub(super) fn bytes_within(source: &str, limit: usize) -> Result<Vec<u8>, Failure> {
    let failed = |error| Failure::Io(format!("cannot read {source}: {error}"));
    let mut bytes = Vec::new();
    open(source)?.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

/// Hands a file of any size, or standard input, to the reader of measurements.
pub(super) fn measurement(source: &str, reader: &mut MeasurementReader) -> Result<(), Failure> {
    let failed = |error| Failure::Io(format!("cannot read {source}: {error}"));
    MeasurementReader::admit(std::fs::metadata(source).map_or(0, |file| file.len()))?;
    let (mut file, mut piece) = (open(source)?.take(MAX_MEASUREMENT_BYTES + 1), vec![0; 1 << 16]);
    while let length @ 1.. = file.read(&mut piece).map_err(failed)? {
        reader.push(&piece[..length]);
    }
    reader.end_file();
    Ok(())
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
