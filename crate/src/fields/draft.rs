//! Writes the objects of a scenario through its fields' handles, so that no key is spelt twice.

use serde_json::{Map, Value};

use super::{Field, Handle};
use crate::units::{Quantity, Reading};

/// An object of a scenario that is being written.
#[derive(Clone, Default)]
pub(crate) struct Draft(pub Map<String, Value>);

impl Draft {
    /// A row of a table.
    pub(crate) fn named(name: impl Into<String>) -> Self {
        Self::default().with(&Field::NAME, name.into())
    }

    pub(crate) fn with(mut self, field: &Field, value: impl Into<Value>) -> Self {
        self.0.insert(field.key.into(), value.into());
        self
    }

    /// Sets a field only if there is a value for it.
    pub(crate) fn with_some(self, field: &Field, value: Option<impl Into<Value>>) -> Self {
        match value {
            Some(value) => self.with(field, value),
            None => self,
        }
    }

    /// Sets a number, written with its unit.
    pub(crate) fn number<Q: Quantity>(self, handle: &Handle<Q>, value: Q) -> Self {
        self.optional(handle, Some(value))
    }

    /// Sets a number, if there is one, in a field that may be absent.
    pub(crate) fn optional<Q: Quantity>(self, field: &Field, value: Option<Q>) -> Self {
        let unit = field.range().map_or(Q::UNITS[0], |range| range.unit);
        self.with_some(field, value.map(|value| Reading::of(value.base(), unit).stored))
    }
}

impl From<Draft> for Value {
    fn from(draft: Draft) -> Self {
        Self::Object(draft.0)
    }
}
