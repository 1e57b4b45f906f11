//! Scenarios in the fragment of a URL.
//!
//! A fragment is `codec=payload`. `deflate` is the JSON in a zlib stream, whose checksum shows
//! damage, in URL-safe base 64. `json` is the JSON, percent-encoded.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use crate::fields::{Fault, Refusal};
use crate::scenario::Scenario;

/// The largest scenario that a link may unpack to, in bytes.
pub(crate) const MAX_UNPACKED_BYTES: usize = 20_000_000;

const CUT_SHORT: &str =
    "This link is cut short, so its scenario cannot be read. Ask for it again, or copy all of it.";
const DAMAGED: &str =
    "This link is damaged: some of its characters have changed. Ask for it again.";

impl Scenario {
    /// The fragment of a link to this scenario, without the `#`.
    ///
    /// ```
    /// # use flowlab::Scenario;
    /// let scenario = Scenario::example("queue").unwrap();
    /// let url = format!("https://example.org/flowlab/#{}", scenario.to_link());
    /// assert_eq!(Scenario::from_link(&url), Ok(scenario));
    /// ```
    pub fn to_link(&self) -> String {
        let mut packed = compress_to_vec_zlib(self.json().to_string().as_bytes(), 6);
        // Zeros after the stream make the link end in a letter, which no mail program trims.
        packed.resize((packed.len() / 3 + 1) * 3, 0);
        format!("deflate={}", URL_SAFE_NO_PAD.encode(packed))
    }

    /// Reads a URL or a fragment, even after chat or mail has encoded, wrapped or punctuated it.
    ///
    /// # Errors
    ///
    /// If the link is cut short, damaged, too large, or from a newer version.
    pub fn from_link(link: &str) -> Result<Self, Refusal> {
        if link.len() > 3 * MAX_UNPACKED_BYTES {
            return Err(too_large().into());
        }
        let (codec, payload) = split(link).ok_or_else(|| fault("This link holds no scenario."))?;
        let text = match codec {
            "deflate" => unpack(&payload)?,
            "json" => first_object(&payload)?,
            _ if payload.is_empty() => return Err(fault(CUT_SHORT).into()),
            _ => {
                return Err(fault("This link is in a form from a newer version of flowlab.").into());
            }
        };
        text.parse()
    }
}

fn fault(message: &str) -> Fault {
    Fault::new("", message)
}

fn too_large() -> Fault {
    fault(&format!("This link unpacks past the limit of {} MB.", MAX_UNPACKED_BYTES / 1_000_000))
}

/// The codec's name, and the payload with any percent-encoding undone.
fn split(link: &str) -> Option<(&str, Vec<u8>)> {
    let link = link.trim();
    let bare = link.starts_with("json") || link.starts_with("deflate");
    let marked = link.split_once('#').or_else(|| link.split_once("%23"));
    let fragment = marked.filter(|_| !bare).map_or(link, |(_, fragment)| fragment);
    let end = fragment.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(fragment.len());
    let (codec, mut payload) = (&fragment[..end], fragment.as_bytes()[end..].to_vec());
    // Each pass through a mail scanner can add a layer.
    for _ in 0..4 {
        if payload.starts_with(b"={\"") && codec == "json" && !payload.contains(&b'%') {
            break;
        }
        payload = percent_decoded(&payload);
        if codec == "json" && payload.starts_with(b"={") && payload.contains(&b'"') {
            break;
        }
    }
    match payload.strip_prefix(b"=") {
        Some(payload) if !codec.is_empty() => Some((codec, payload.to_vec())),
        _ => (!codec.is_empty() && ["deflate", "json"].iter().any(|name| name.starts_with(codec)))
            .then(|| (codec, Vec::new())),
    }
}

fn percent_decoded(mut text: &[u8]) -> Vec<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut bytes = Vec::with_capacity(text.len());
    while let [first, rest @ ..] = text {
        text = rest;
        if let (b'%', [high, low, after @ ..]) = (first, rest)
            && let Some((high, low)) = digit(*high).zip(digit(*low))
        {
            bytes.push((high * 16 + low) as u8);
            text = after;
        } else {
            bytes.push(*first);
        }
    }
    bytes
}

fn unpack(payload: &[u8]) -> Result<String, Fault> {
    // Mail wraps long lines and quotes them with “>”; Markdown escapes underscores.
    let unwrapped = payload.iter().filter(|b| !b.is_ascii_whitespace() && !b">\\".contains(b));
    let mut letters: Vec<u8> =
        unwrapped.take_while(|b| b.is_ascii_alphanumeric() || b"-_".contains(b)).copied().collect();
    let whole = letters.len().is_multiple_of(4);
    letters.resize(letters.len().next_multiple_of(4), b'A');
    let packed = URL_SAFE_NO_PAD.decode(letters).map_err(|_| fault(DAMAGED))?;
    match decompress_to_vec_zlib_with_limit(&packed, MAX_UNPACKED_BYTES) {
        Ok(bytes) => String::from_utf8(bytes).map_err(|_| fault(DAMAGED)),
        Err(error) => Err(match error.status {
            TINFLStatus::HasMoreOutput => too_large(),
            TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => fault(CUT_SHORT),
            _ => fault(if whole { DAMAGED } else { CUT_SHORT }),
        }),
    }
}

/// The JSON text, without whatever punctuation follows it.
fn first_object(payload: &[u8]) -> Result<String, Fault> {
    if payload.len() > MAX_UNPACKED_BYTES {
        return Err(too_large());
    }
    let (mut depth, mut in_string, mut escaped) = (0, false, false);
    for (at, byte) in payload.iter().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'{' if !in_string => depth += 1,
            b'}' if !in_string && depth == 1 => {
                return String::from_utf8(payload[..=at].to_vec()).map_err(|_| fault(DAMAGED));
            }
            b'}' if !in_string => depth -= 1,
            _ => {}
        }
    }
    Err(fault(CUT_SHORT))
}
