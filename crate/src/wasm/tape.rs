//! Hands a value to JavaScript as a tape, which `tape.js` plays back as objects.
//!
//! The result is what `JSON.parse` would make of the value's JSON. But printing and parsing the
//! numbers of a report, and the same few words in every row, takes longer than most solving does.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CharEscape, CompactFormatter, Formatter};
use wasm_bindgen::prelude::*;

use crate::math::hash::hashed;

#[wasm_bindgen(module = "/crate/src/wasm/tape.js")]
extern "C" {
    fn play(marks: &[u32], numbers: &[f64], texts: &str) -> JsValue;
}

/// What comes next on the tape. A mark of `Text` or more is the text that many places further on.
#[derive(Clone, Copy)]
enum Mark {
    Number,
    Null,
    False,
    True,
    List,
    Object,
    End,
    Text,
}

/// Where a text stands in the list, in bytes, and its mark.
#[derive(Clone, Copy)]
struct Listed {
    from: usize,
    to: usize,
    mark: u32,
}

/// The list's first text.
const EMPTY: Listed = Listed { from: 0, to: 0, mark: Mark::Text as u32 };

/// A text's first and last bytes. With its length they are the whole of a text of up to 16 bytes,
/// which so is known again without a loop.
fn ends(text: &[u8]) -> [u64; 2] {
    if let Some((first, last)) = text.first_chunk().zip(text.last_chunk()) {
        [u64::from_le_bytes(*first), u64::from_le_bytes(*last)]
    } else if let Some((first, last)) = text.first_chunk().zip(text.last_chunk()) {
        [u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into()]
    } else {
        [text.iter().fold(0, |all, &byte| all << 8 | u64::from(byte)), 0]
    }
}

struct Tape {
    marks: Vec<u32>,
    numbers: Vec<f64>,
    /// A JSON list, whose last text is yet to be closed.
    texts: Vec<u8>,
    last_mark: u32,
    /// The text that is being written, as far as it has come.
    text: Listed,
    /// Whether it has a place in the list that no other text shares.
    is_own: bool,
    /// Recent texts with their [`ends`], by a hash of those, so that every row's are listed once.
    recent: [([u64; 2], Listed); 256],
}

pub(super) fn to_js<T: Serialize + ?Sized>(value: &T) -> JsValue {
    let mut tape = Tape {
        marks: Vec::new(),
        numbers: Vec::new(),
        texts: br#"[""#.to_vec(),
        last_mark: EMPTY.mark,
        text: EMPTY,
        is_own: false,
        recent: [([0; 2], EMPTY); 256],
    };
    value
        .serialize(&mut serde_json::Serializer::with_formatter(io::sink(), &mut tape))
        .expect("all that crosses is plain data");
    tape.texts.extend_from_slice(br#""]"#);
    play(&tape.marks, &tape.numbers, str::from_utf8(&tape.texts).expect("JSON is text"))
}

impl Tape {
    fn mark(&mut self, mark: Mark) -> io::Result<()> {
        self.marks.push(mark as u32);
        Ok(())
    }

    /// Lists a new text: the one so far, and more.
    fn list(&mut self, more: &[u8]) {
        self.texts.extend_from_slice(br#"",""#);
        let from = self.texts.len();
        self.texts.extend_from_within(self.text.from..self.text.to);
        self.texts.extend_from_slice(more);
        self.last_mark += 1;
        self.text = Listed { from, to: self.texts.len(), mark: self.last_mark };
    }

    /// Adds to the text that is being written. Most texts come in one piece.
    fn extend(&mut self, piece: &[u8]) {
        if self.text.mark == EMPTY.mark {
            let ends = ends(piece);
            let place = hashed(ends, self.recent.len());
            let (known, recent) = self.recent[place];
            let is_same = known == ends
                && recent.to - recent.from == piece.len()
                && (piece.len() <= 16 || self.texts[recent.from..recent.to] == *piece);
            if is_same {
                self.text = recent;
            } else {
                self.list(piece);
                self.recent[place] = (ends, self.text);
            }
        } else if self.is_own {
            self.texts.extend_from_slice(piece);
            self.text.to = self.texts.len();
        } else {
            // Its first piece may stand for other texts too, so the whole needs a place of its own.
            self.list(piece);
            self.is_own = true;
        }
    }
}

macro_rules! marks {
    ($($method:ident => $mark:ident),*) => {$(
        fn $method<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
            self.mark(Mark::$mark)
        }
    )*};
}

macro_rules! numbers {
    ($($method:ident($kind:ty)),*) => {$(
        fn $method<W: ?Sized + Write>(&mut self, _: &mut W, value: $kind) -> io::Result<()> {
            self.numbers.push(value as f64);
            self.mark(Mark::Number)
        }
    )*};
}

/// The commas and colons go to a writer that drops them.
impl Formatter for &mut Tape {
    marks!(write_null => Null, begin_array => List, end_array => End);
    marks!(begin_object => Object, end_object => End);
    numbers!(write_i8(i8), write_i16(i16), write_i32(i32), write_i64(i64), write_i128(i128));
    numbers!(write_u8(u8), write_u16(u16), write_u32(u32), write_u64(u64), write_u128(u128));
    numbers!(write_f32(f32), write_f64(f64));

    fn write_bool<W: ?Sized + Write>(&mut self, _: &mut W, value: bool) -> io::Result<()> {
        self.mark(if value { Mark::True } else { Mark::False })
    }

    fn begin_string<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        (self.text, self.is_own) = (EMPTY, false);
        Ok(())
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        _: &mut W,
        part: &str,
    ) -> io::Result<()> {
        self.extend(part.as_bytes());
        Ok(())
    }

    fn write_char_escape<W: ?Sized + Write>(
        &mut self,
        _: &mut W,
        it: CharEscape,
    ) -> io::Result<()> {
        let mut escaped = Vec::new();
        CompactFormatter.write_char_escape(&mut escaped, it).map(|()| self.extend(&escaped))
    }

    fn end_string<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.marks.push(self.text.mark);
        Ok(())
    }
}
