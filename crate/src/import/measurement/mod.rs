//! Reads what iperf, ping, mtr and ss print, and makes a `path` scenario that explains it.
//!
//! The input is taken in pieces and nothing of it is kept, so a test of any length needs the same
//! memory. Lines that no reader knows are passed over, as are prompts and chatter.

mod iperf;
mod iperf_json;
mod iperf_text;
mod json;
mod ping;
mod sockets;
mod summary;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::fields::{Fault, Refusal};
use crate::units::Bytes;
use iperf::Runs;
use iperf_json::IperfJson;
use json::{Progress, Scanner};
use ping::Pings;
use sockets::Sockets;

/// The most that a measurement may be. A day of 128 streams is 3.5 GB as JSON.
pub const MAX_MEASUREMENT_BYTES: u64 = 8_000_000_000;
/// No tool prints a longer line, so the rest of one is passed over.
const LONGEST_LINE: usize = 2000;

/// What the user knows beyond the tools' output. Each text is a quantity with its unit.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MeasurementOptions {
    /// The rate of the narrowest link.
    pub capacity: Option<String>,
    /// The round trip of the idle path.
    pub rtt: Option<String>,
    /// The speed that was seen, where no output gives it.
    pub speed: Option<String>,
    /// The field `measured` of an earlier import. A new test is compared with it, and a ping or `ss`
    /// alone adds to it.
    #[cfg_attr(test, ts(type = "unknown", optional))]
    pub earlier: Option<Value>,
}

/// A measurement as a scenario.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportedMeasurement {
    /// A `path` scenario, with `measured`.
    #[cfg_attr(test, ts(type = "unknown"))]
    pub scenario: Value,
    /// All that was assumed, inferred or left out.
    pub notes: Vec<String>,
}

/// Reads the outputs of measuring tools piece by piece, for those too large to hold.
#[derive(Default)]
pub struct MeasurementReader {
    size: u64,
    line: Vec<u8>,
    /// While inside a JSON object.
    json: Option<(Scanner, IperfJson)>,
    runs: Runs,
    pings: Pings,
    sockets: Sockets,
}

/// Reads one or several outputs of iperf3, iperf 2, ping, `mtr --report` and `ss -ti`.
///
/// # Errors
///
/// If they give no speed, the test failed or used UDP, or an option cannot be read.
pub fn measurement(
    files: &[&[u8]],
    options: &MeasurementOptions,
) -> Result<ImportedMeasurement, Refusal> {
    MeasurementReader::of(files).finish(options)
}

/// Whether the start of a file has the output of one of those tools.
pub fn is_measurement(start: &[u8]) -> bool {
    let reader = MeasurementReader::of(&[start]);
    !(reader.runs.is_empty() && reader.pings.is_empty() && reader.sockets.is_empty())
}

impl MeasurementReader {
    /// Refuses an input of this many bytes if it is past the limit, before any of it is read.
    ///
    /// # Errors
    ///
    /// If it is more than [`MAX_MEASUREMENT_BYTES`].
    pub fn admit(size: u64) -> Result<(), Refusal> {
        let most = Bytes(MAX_MEASUREMENT_BYTES as f64);
        let refusal =
            || Fault::new("", format!("The measurement is past the limit of {most}")).into();
        if size > MAX_MEASUREMENT_BYTES { Err(refusal()) } else { Ok(()) }
    }

    fn of(files: &[&[u8]]) -> Self {
        let mut reader = Self::default();
        for file in files {
            reader.push(file);
            reader.end_file();
        }
        reader
    }

    /// Takes the next bytes of a file.
    pub fn push(&mut self, bytes: &[u8]) {
        self.size += bytes.len() as u64;
        // All that matters is ASCII. Without the other bytes, UTF-16 reads as UTF-8 does.
        for &byte in bytes.iter().filter(|&&byte| byte != 0 && (byte.is_ascii() || byte == 0xa0)) {
            let byte = if byte == 0xa0 { b' ' } else { byte };
            if let Some((scanner, reader)) = &mut self.json {
                if scanner.take(byte, &mut |path, value| reader.take(path, value, &mut self.runs))
                    == Progress::Ended
                {
                    self.json = None;
                }
            } else if byte == b'{' && self.line.iter().all(u8::is_ascii_whitespace) {
                self.json = Some((Scanner::in_object(), IperfJson::default()));
            } else if byte == b'\n' || byte == b'\r' {
                self.end_line();
            } else if self.line.len() < LONGEST_LINE {
                self.line.push(byte);
            }
        }
    }

    fn end_line(&mut self) {
        let line = std::str::from_utf8(&self.line).unwrap_or_default();
        let line = line.trim_start_matches(['>', ' ', '\t']).trim_end();
        if !line.is_empty() && !iperf_text::read(line, &mut self.runs) && !self.sockets.read(line) {
            self.pings.read(line);
        }
        self.line.clear();
    }

    /// Says that a file has ended.
    pub fn end_file(&mut self) {
        self.json = None;
        self.end_line();
        self.runs.end();
        self.pings.end();
    }

    /// The scenario for all that has been read.
    ///
    /// # Errors
    ///
    /// As for [`measurement`].
    pub fn finish(&self, options: &MeasurementOptions) -> Result<ImportedMeasurement, Refusal> {
        Self::admit(self.size)?;
        Ok(summary::scenario(self, options)?)
    }
}

/// A number that is finite and not negative, with a point or a comma.
fn number(text: &str) -> Option<f64> {
    let value = text.parse().or_else(|_| text.replace(',', ".").parse()).ok();
    value.filter(|it| (0.0..1e18).contains(it))
}

/// The number with which a text begins, and the rest.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let is_part = |c: char| c.is_ascii_digit() || c == '.';
    let (digits, rest) = text.split_at(text.find(|c| !is_part(c)).unwrap_or(text.len()));
    Some((number(digits)?, rest))
}
