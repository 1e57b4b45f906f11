//! JSON as the checker reads it. It borrows its text, and takes a quarter of a `Value`'s memory.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Number, Value};

pub(crate) type Members<'a> = [(Cow<'a, str>, Json<'a>)];

#[derive(Debug)]
pub(crate) enum Json<'a> {
    Null,
    Bool(bool),
    Number(Number),
    Text(Cow<'a, str>),
    List(Box<[Json<'a>]>),
    Object(Box<Members<'a>>),
}

/// An object's member, or null. Of two with one key the last counts, as it does in a browser.
pub(super) fn member<'j, 'a>(members: &'j Members<'a>, key: &str) -> &'j Json<'a> {
    members.iter().rfind(|member| member.0 == key).map_or(&Json::Null, |member| &member.1)
}

impl<'a> Json<'a> {
    /// Reads JSON text, and tells how deeply it is nested. Only the first `levels` are kept.
    pub(crate) fn read(text: &'a str, levels: usize) -> serde_json::Result<(Self, usize)> {
        let (mut source, deepest) = (serde_json::Deserializer::from_str(text), Cell::new(0));
        let json =
            Builder { depth: 0, kept: levels, deepest: &deepest }.deserialize(&mut source)?;
        source.end().map(|()| (json, deepest.get()))
    }

    pub(crate) fn get(&self, key: &str) -> &Self {
        member(self.members().unwrap_or_default(), key)
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    pub(crate) fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { number.as_f64() } else { None }
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub(crate) fn items(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    pub(crate) fn members(&self) -> Option<&Members<'a>> {
        if let Self::Object(members) = self { Some(members) } else { None }
    }

    /// Whether lists and objects are nested more than `levels` deep.
    pub(crate) fn is_deeper(&self, levels: usize) -> bool {
        match self {
            Self::List(_) | Self::Object(_) if levels == 0 => true,
            Self::List(items) => items.iter().any(|item| item.is_deeper(levels - 1)),
            Self::Object(members) => members.iter().any(|member| member.1.is_deeper(levels - 1)),
            _ => false,
        }
    }

    pub(crate) fn to_value(&self) -> Value {
        match self {
            Self::Null => Value::Null,
            Self::Bool(value) => Value::Bool(*value),
            Self::Number(number) => Value::Number(number.clone()),
            Self::Text(text) => Value::String(text.to_string()),
            Self::List(items) => Value::Array(items.iter().map(Self::to_value).collect()),
            Self::Object(members) => Value::Object(
                members.iter().map(|(key, value)| (key.to_string(), value.to_value())).collect(),
            ),
        }
    }
}

impl<'a> From<&'a Value> for Json<'a> {
    fn from(value: &'a Value) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Bool(value) => Self::Bool(*value),
            Value::Number(number) => Self::Number(number.clone()),
            Value::String(text) => Self::Text(text.into()),
            Value::Array(items) => Self::List(items.iter().map(Self::from).collect()),
            Value::Object(members) => Self::Object(
                members.iter().map(|(key, value)| (key.into(), value.into())).collect(),
            ),
        }
    }
}

/// Reads one value.
#[derive(Clone, Copy)]
struct Builder<'d> {
    /// How many lists and objects the value is within.
    depth: usize,
    /// Lists and objects within this many others are left empty.
    kept: usize,
    deepest: &'d Cell<usize>,
}

impl Builder<'_> {
    /// The builder of a list's or an object's values.
    fn within(self) -> Self {
        self.deepest.set(self.deepest.get().max(self.depth + 1));
        Self { depth: self.depth + 1, ..self }
    }
}

impl<'a> DeserializeSeed<'a> for Builder<'_> {
    type Value = Json<'a>;

    fn deserialize<D: Deserializer<'a>>(self, source: D) -> Result<Json<'a>, D::Error> {
        source.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for Builder<'_> {
    type Value = Json<'a>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_unit<E: Error>(self) -> Result<Json<'a>, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Json<'a>, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Json<'a>, E> {
        Ok(Json::Number(value.into()))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Json<'a>, E> {
        Ok(Json::Number(value.into()))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Json<'a>, E> {
        Ok(Number::from_f64(value).map_or(Json::Null, Json::Number))
    }

    fn visit_borrowed_str<E: Error>(self, text: &'a str) -> Result<Json<'a>, E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Json<'a>, E> {
        Ok(Json::Text(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut source: A) -> Result<Json<'a>, A::Error> {
        let (mut items, within) = (Vec::new(), self.within());
        while let Some(item) = source.next_element_seed(within)? {
            if self.depth < self.kept {
                items.push(item);
            }
        }
        Ok(Json::List(items.into()))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut source: A) -> Result<Json<'a>, A::Error> {
        let (mut members, within) = (Vec::new(), self.within());
        while let Some((Json::Text(key), value)) = source.next_entry_seed(within, within)? {
            if self.depth < self.kept {
                members.push((key, value));
            }
        }
        Ok(Json::Object(members.into()))
    }
}
