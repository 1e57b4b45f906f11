//! Field descriptions. The form, the JSON Schema and the checks of a scenario all come from them.

mod check;
mod fault;
mod record;

pub(crate) use check::{check, nearest, quantity};
pub use fault::{Fault, Refusal};
pub(crate) use record::Record;

use serde::Serialize;

use crate::units::Unit;

/// One field of a scenario, or one column of a table.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Field {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub required: bool,
    /// A rare option, which the form folds away.
    pub advanced: bool,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "type", rename_all = "snake_case")]
pub(crate) enum Kind {
    Number(Number),
    /// The name of a row, unique across the scenario.
    Name,
    Text {
        multiline: bool,
    },
    /// One of the options. An optional field stands for the first.
    Choice {
        options: &'static [&'static str],
    },
    /// Any of the model's methods, as a list.
    Methods,
    /// Names from the `links` table, from the sender on.
    Route,
    /// `row` is what one row is called.
    Table {
        row: &'static str,
        columns: &'static [Field],
        max_rows: usize,
    },
    /// An object. If it is optional, its presence switches a feature on.
    Group {
        fields: &'static [Field],
    },
    /// A value that its user checks, because its kind depends on other fields.
    Any,
}

/// The range of a numeric field, in base units.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Number {
    pub unit: Unit,
    pub whole: bool,
    pub min: f64,
    pub max: f64,
    /// The usual range, which the slider spans.
    pub slider: [f64; 2],
    /// Whether the slider is logarithmic.
    pub log: bool,
    /// What an absent field stands for.
    pub default: Option<f64>,
    /// The value for a new row, or for an optional field when it is first set.
    pub initial: f64,
    /// Whether the overall load is in proportion to this field.
    pub demand: bool,
}

impl Number {
    /// A number with the limits usual for its unit. Its slider is logarithmic if it spans decades.
    pub(crate) const fn new(unit: Unit, slider: [f64; 2], initial: f64) -> Self {
        let (min, max, whole) = match unit {
            Unit::Rate => (1e-3, 1e15, false),
            Unit::Time => (1e-9, 1e7, false),
            Unit::Size => (1.0, 1e15, false),
            Unit::Frequency => (1e-9, 1e9, false),
            Unit::Packets | Unit::Count => (1.0, 1e9, true),
            Unit::Probability => (0.0, 1.0, false),
            Unit::Ratio => (0.0, 1e9, false),
        };
        let log = slider[0] > 0.0 && slider[1] >= 50.0 * slider[0];
        Self { unit, whole, min, max, slider, log, default: None, initial, demand: false }
    }

    pub(crate) const fn at_least(self, min: f64) -> Self {
        Self { min, ..self }
    }

    pub(crate) const fn at_most(self, max: f64) -> Self {
        Self { max, ..self }
    }

    pub(crate) const fn linear(self) -> Self {
        Self { log: false, ..self }
    }

    pub(crate) const fn fractional(self) -> Self {
        Self { whole: false, ..self }
    }

    /// Makes the initial value stand for an absent field too.
    pub(crate) const fn by_default(self) -> Self {
        Self { default: Some(self.initial), ..self }
    }

    pub(crate) const fn demand(self) -> Self {
        Self { demand: true, ..self }
    }
}

impl Field {
    /// A required field.
    pub(crate) const fn new(
        key: &'static str,
        label: &'static str,
        help: &'static str,
        kind: Kind,
    ) -> Self {
        Self { key, label, help, required: true, advanced: false, kind }
    }

    /// A numeric field, required unless it has a default.
    pub(crate) const fn number(
        key: &'static str,
        label: &'static str,
        help: &'static str,
        number: Number,
    ) -> Self {
        Self {
            required: number.default.is_none(),
            ..Self::new(key, label, help, Kind::Number(number))
        }
    }

    /// An optional choice, which stands for its first option when absent.
    pub(crate) const fn choice(
        key: &'static str,
        label: &'static str,
        help: &'static str,
        options: &'static [&'static str],
    ) -> Self {
        Self::new(key, label, help, Kind::Choice { options }).optional()
    }

    /// The `name` column of a table.
    pub(crate) const NAME: Self = Self::new("name", "Name", "Unique in the scenario.", Kind::Name);

    pub(crate) const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    /// An optional field that the form folds away.
    pub(crate) const fn advanced(self) -> Self {
        Self { advanced: true, ..self.optional() }
    }
}
