//! Field descriptions. The form, the JSON Schema and the checks of a scenario all come from them.

mod check;
mod draft;
mod fault;
mod handle;
mod json;
mod number;
mod record;
mod suggest;

pub(crate) use check::{
    BUSY_HOUR, Checked, LINKS, MAX_HOPS, MAX_NAME, MAX_TEXT, RESERVED, Suspect, check,
};
pub(crate) use draft::Draft;
pub use fault::{Fault, Refusal};
pub(crate) use handle::{Choice, FromField, Group, Handle, Layout, OrOther, Route, choice, layout};
pub(crate) use json::Json;
pub(crate) use number::{Holds, Invalid, Number, Scales, quantity};
pub(crate) use record::{Place, Record};
pub(crate) use suggest::{quoted, suggestion};

use serde::Serialize;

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
    /// Whether only an import writes it, so that the form leaves it out.
    pub hidden: bool,
    /// For a column that only some rows need: the key of a choice in the row, and those options of it.
    pub only: Option<(&'static str, &'static [&'static str])>,
    pub kind: Kind,
    /// What it points at, so that the page can follow a row that is renamed, moved or deleted.
    pub refers: Option<Refers>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Refers {
    /// Its text is the name of a row of any table, or of another subject.
    Subject,
    /// Its text is the name of a row of `links`.
    Link,
    /// Its value is a whole scenario.
    Scenario,
    /// Its text is a JSON pointer, in which `*` stands for every row, or `load`.
    Input,
    /// Its keys are such pointers.
    Changes,
    /// Its keys are `method/subject/metric`.
    Results,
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
    /// One of the options. An absent one stands for the first, or for what `unset` says.
    Choice {
        options: &'static [&'static str],
        labels: &'static [&'static str],
        unset: Option<&'static str>,
        /// Whether any other value is passed on, for its user to check.
        open: bool,
    },
    /// True or false. An absent one is false.
    Switch,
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

impl Field {
    /// A required field.
    pub(crate) const fn new(
        key: &'static str,
        label: &'static str,
        help: &'static str,
        kind: Kind,
    ) -> Self {
        Self {
            key,
            label,
            help,
            required: true,
            advanced: false,
            hidden: false,
            only: None,
            kind,
            refers: None,
        }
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

    /// Its range, if it is numeric.
    pub(crate) const fn range(&self) -> Option<&Number> {
        if let Kind::Number(number) = &self.kind { Some(number) } else { None }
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
