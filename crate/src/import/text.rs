//! Turns a file's bytes into text, whatever program saved it.

pub(super) use crate::fields::quoted;
use crate::fields::{Fault, Refusal};
use crate::scenario::MAX_SCENARIO_BYTES;

/// The largest spreadsheet or topology that is read, in bytes.
const MAX_FILE_SIZE: usize = 16_000_000;
/// How deep lists or elements may nest.
pub(super) const MAX_DEPTH: usize = 32;

/// What Windows-1252 has at 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
///
/// # Errors
///
/// If the file is larger than a scenario may be, or is not text.
///
/// ```
/// assert_eq!(flowlab::import::decode(b"50 \xb5s").unwrap(), "50 µs");
/// assert_eq!(flowlab::import::decode(b"\xff\xfeo\0k\0").unwrap(), "ok");
/// ```
pub fn decode(bytes: &[u8]) -> Result<String, Refusal> {
    Ok(decode_within(bytes, MAX_SCENARIO_BYTES, &mut Vec::new())?)
}

/// As [`decode`] for a spreadsheet or a topology, with a note if the encoding had to be guessed.
pub(super) fn decode_with_notes(bytes: &[u8], notes: &mut Vec<String>) -> Result<String, Fault> {
    decode_within(bytes, MAX_FILE_SIZE, notes)
}

/// Whether a file starts as `.xlsx` and `.ods` files do, or as `.xls` files do.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..])
}

pub(super) fn check_file_size(bytes: &[u8]) -> Result<(), Fault> {
    size_within(bytes, MAX_FILE_SIZE)
}

fn size_within(bytes: &[u8], limit: usize) -> Result<(), Fault> {
    within(bytes.len().div_ceil(1_000_000), limit / 1_000_000, "MB")
}

pub(super) fn within(count: usize, limit: usize, what: &str) -> Result<(), Fault> {
    if count > limit {
        return Err(Fault::new("", format!("The file is past the limit of {limit} {what}")));
    }
    Ok(())
}

pub(super) fn decode_within(
    bytes: &[u8],
    limit: usize,
    notes: &mut Vec<String>,
) -> Result<String, Fault> {
    let refuse = |message: &str| Err(Fault::new("", message));
    size_within(bytes, limit)?;
    let text = match bytes {
        _ if is_workbook(bytes) => return refuse("This is a workbook or an archive, not text"),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, ..] => String::from_utf8(bytes.to_vec()).ok(),
        _ => Some(String::from_utf8(bytes.to_vec()).unwrap_or_else(|_| {
            notes.push("The file is not UTF-8, and was read as Windows-1252.".into());
            bytes.iter().map(|&byte| windows_1252(byte)).collect()
        })),
    };
    match text.filter(|text| !text.contains('\0')) {
        // DOS programs end a file with Ctrl-Z.
        Some(text) => Ok(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').into()),
        None => refuse("The file is not text in UTF-8, UTF-16 or Windows-1252"),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok).collect()
}

fn windows_1252(byte: u8) -> char {
    let special = (0x80..0xa0).contains(&byte).then(|| usize::from(byte - 0x80));
    special.and_then(|at| WINDOWS_1252.chars().nth(at)).unwrap_or(char::from(byte))
}

/// Parses JSON, unless it has so many values that they would fill the memory.
pub(super) fn json(text: &str) -> Result<serde_json::Value, Fault> {
    within(text.bytes().filter(|byte| b",[{".contains(byte)).count(), 2_000_000, "values")?;
    let lenient = |_| serde_json::from_str(&without_bare_words(text));
    serde_json::from_str(text).or_else(lenient).map_err(|error| not_json(&error))
}

/// A file's text, if it starts as JSON does.
pub(super) fn json_text(bytes: &[u8]) -> Option<String> {
    let starts = |byte: &&u8| {
        !byte.is_ascii_whitespace() && ![0, 0xef, 0xbb, 0xbf, 0xfe, 0xff].contains(*byte)
    };
    bytes.iter().find(starts).filter(|byte| b"{[".contains(byte))?;
    decode(bytes).ok()
}

/// Where and why JSON is faulty, without the parser's own words.
pub(super) fn not_json(error: &serde_json::Error) -> Fault {
    let why = if error.is_eof() { "it is cut short at" } else { "it goes wrong at" };
    Fault::new(
        "",
        format!("This is not JSON: {why} line {}, column {}", error.line(), error.column()),
    )
}

/// JSON in which Python's bare `NaN`, `Infinity` and `-Infinity` are null.
fn without_bare_words(text: &str) -> String {
    let nulled = |bare: &str| {
        bare.replace("-Infinity", "null").replace("Infinity", "null").replace("NaN", "null")
    };
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find('"') {
        let mut escaped = false;
        let closes = |&byte: &u8| {
            let is_closing = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            is_closing
        };
        let end = rest.as_bytes()[start + 1..].iter().position(closes);
        let end = end.map_or(rest.len(), |at| start + at + 2);
        plain += &nulled(&rest[..start]);
        plain += &rest[start..end];
        rest = &rest[end..];
    }
    plain + &nulled(rest)
}

/// The lines of a text that hold more than a comment, each with its number.
pub(super) fn records(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split(if text.contains('\n') { '\n' } else { '\r' });
    (1..).zip(lines.map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "Zürich – 50 µs, €";
        let marked = format!("\u{feff}{text}");
        for text_in_file in [text, &marked] {
            let units = || text_in_file.encode_utf16();
            let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
            for bytes in [text_in_file.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).unwrap(), text);
            }
        }
        assert_eq!(decode(b"Z\xfcrich \x96 50 \xb5s, \x80").unwrap(), text);
        assert_eq!(WINDOWS_1252.chars().count(), 32);
    }

    #[test]
    fn what_is_not_text_is_refused() {
        let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert!(message(b"PK\x03\x04...").contains("workbook"));
        assert!(message(b"\x89PNG\r\n\x1a\n\0\0").contains("not text"));
        assert!(message(b"\xff\xfea").contains("not text"));
        let large = decode_with_notes(&vec![b' '; MAX_FILE_SIZE + 1], &mut Vec::new());
        assert!(large.unwrap_err().message.contains("16 MB"));
    }
}
