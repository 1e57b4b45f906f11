//! Typed handles. A field is declared once, and gives both its description and its value.

use std::marker::PhantomData;
use std::ops::Deref;

use serde_json::Value;

use super::record::Datum;
use super::{Field, Kind, Number, Record, Refers};
use crate::units::{Quantity, measures};

/// A field whose value is a `T`. One that may be absent is a `Handle<Option<T>>`.
pub(crate) struct Handle<T> {
    pub field: Field,
    value: PhantomData<fn() -> T>,
}

/// What a checked value can be read as.
pub(crate) trait FromField: Sized {
    /// None if the field is absent and has no default.
    fn from_field(record: &Record, field: &Field) -> Option<Self>;
    /// What stands for that. Only text, lists and options can be absent once they are checked.
    fn absent() -> Self;
}

/// An enum that a scenario names by a word. [`choice!`] implements it.
pub(crate) trait Choice: Copy + 'static {
    const ALL: &'static [Self];
    const OPTIONS: &'static [&'static str];
    const LABELS: &'static [&'static str];
    fn name(self) -> &'static str;
    fn label(self) -> &'static str;
}

/// The fields of one kind of object, and their values. [`layout!`] implements it.
pub(crate) trait Layout: Sized {
    const FIELDS: &'static [Field];
    fn read(record: &Record) -> Self;
}

/// Gives each variant of an enum its word and its label. The first is the default.
macro_rules! choice {
    ($type:ty { $($variant:ident = ($name:literal, $label:literal)),+ $(,)? }) => {
        impl $crate::fields::Choice for $type {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const OPTIONS: &'static [&'static str] = &[$($name),+];
            const LABELS: &'static [&'static str] = &[$($label),+];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }

            fn label(self) -> &'static str {
                match self { $(Self::$variant => $label),+ }
            }
        }

        impl $crate::fields::FromField for $type {
            fn from_field(record: &$crate::fields::Record, field: &$crate::fields::Field) -> Option<Self> {
                record.choice(field)
            }

            fn absent() -> Self {
                <Self as $crate::fields::Choice>::ALL[0]
            }
        }
    };
}
pub(crate) use choice;

/// Declares a struct with a member for each field, and `at`, its place in the scenario.
///
/// A field that is listed and never read does not compile, and one that is not listed cannot be read.
macro_rules! layout {
    ($(#[$doc:meta])* $vis:vis struct $name:ident {
        $($(#[$note:meta])* $member:ident: $type:ty = $handle:expr),+ $(,)?
    }) => {
        $(#[$doc])*
        #[deny(dead_code)]
        $vis struct $name {
            #[allow(dead_code, reason = "only objects with faults of their own need it")]
            pub at: $crate::fields::Place,
            $($(#[$note])* pub $member: $type),+
        }

        impl $crate::fields::Layout for $name {
            const FIELDS: &'static [$crate::fields::Field] = &[$($handle.field),+];

            fn read(record: &$crate::fields::Record) -> Self {
                Self { at: record.at.clone(), $($member: record.get(&const { $handle })),+ }
            }
        }
    };
}
pub(crate) use layout;

impl Record {
    pub(crate) fn get<T: FromField>(&self, handle: &Handle<T>) -> T {
        T::from_field(self, handle).unwrap_or_else(T::absent)
    }

    pub(crate) fn choice<C: Choice>(&self, field: &Field) -> Option<C> {
        let Datum::Choice(nth) = self.datum(field)? else { return None };
        C::ALL.get(*nth).copied()
    }
}

impl<T> Deref for Handle<T> {
    type Target = Field;

    fn deref(&self) -> &Field {
        &self.field
    }
}

impl<T> Handle<T> {
    const fn of(field: Field) -> Self {
        Self { field, value: PhantomData }
    }

    pub(crate) const fn optional(self) -> Handle<Option<T>> {
        Handle::of(self.field.optional())
    }

    /// The form folds it away. Only a field that need not be given can be.
    pub(crate) const fn advanced(self) -> Self {
        assert!(!self.field.required);
        Self::of(self.field.advanced())
    }

    /// Only an import writes it.
    pub(crate) const fn hidden(self) -> Self {
        Self::of(Field { hidden: true, ..self.field.advanced() })
    }

    /// The form shows it in the rows whose `choice` is one of these options.
    pub(crate) const fn only(self, choice: &Field, options: &'static [&'static str]) -> Self {
        Self::of(Field { only: Some((choice.key, options)), ..self.field.advanced() })
    }

    pub(crate) const fn label(self, label: &'static str) -> Self {
        Self::of(Field { label, ..self.field })
    }

    /// The same field under another key.
    pub(crate) const fn keyed(self, key: &'static str) -> Self {
        Self::of(Field { key, ..self.field })
    }

    pub(crate) const fn help(self, help: &'static str) -> Self {
        Self::of(Field { help, ..self.field })
    }

    pub(crate) const fn refers(self, refers: Refers) -> Self {
        Self::of(Field { refers: Some(refers), ..self.field })
    }
}

impl<Q: Quantity> Handle<Q> {
    /// A number, required unless it has a default.
    pub(crate) const fn number(
        key: &'static str,
        label: &'static str,
        help: &'static str,
        number: Number,
    ) -> Self {
        assert!(measures::<Q>(number.unit));
        Self::of(Field::number(key, label, help, number))
    }

    /// The same field with another range.
    pub(crate) const fn within(self, number: Number) -> Self {
        Self::number(self.field.key, self.field.label, self.field.help, number)
    }
}

impl<Q: Quantity> FromField for Q {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        record.number(field).map(Q::of)
    }

    fn absent() -> Self {
        Q::of(0.0)
    }
}

impl<T: FromField> FromField for Option<T> {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        Some(T::from_field(record, field))
    }

    fn absent() -> Self {
        None
    }
}

impl<C: Choice> Handle<C> {
    /// A choice that stands for its first option when it is absent.
    pub(crate) const fn choice(key: &'static str, label: &'static str, help: &'static str) -> Self {
        let kind =
            Kind::Choice { options: C::OPTIONS, labels: C::LABELS, unset: None, open: false };
        Self::of(Field::new(key, label, help, kind).optional())
    }

    pub(crate) const fn required(self) -> Self {
        Self::of(Field { required: true, ..self.field })
    }

    /// A choice whose default depends on other fields. `unset` says how, in the form.
    pub(crate) const fn or_else(self, unset: &'static str) -> Handle<Option<C>> {
        let kind = Kind::Choice {
            options: C::OPTIONS,
            labels: C::LABELS,
            unset: Some(unset),
            open: false,
        };
        Handle::of(Field { kind, ..self.field })
    }

    /// A choice that also takes other values, which its user checks.
    pub(crate) const fn or_other(self) -> Handle<OrOther<C>> {
        let kind = Kind::Choice { options: C::OPTIONS, labels: C::LABELS, unset: None, open: true };
        Handle::of(Field { kind, ..self.field })
    }
}

/// One of a choice's options, or a value that is none of them.
pub(crate) enum OrOther<C> {
    Option(C),
    Other(Value),
}

impl<C: Choice> FromField for OrOther<C> {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        record.choice(field).map(Self::Option).or(Value::from_field(record, field).map(Self::Other))
    }

    fn absent() -> Self {
        Self::Option(C::ALL[0])
    }
}

impl Handle<bool> {
    pub(crate) const fn switch(key: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::of(Field::new(key, label, help, Kind::Switch).optional())
    }
}

impl FromField for bool {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        record.datum(field).map(|datum| matches!(datum, Datum::Choice(1)))
    }

    fn absent() -> Self {
        false
    }
}

impl Handle<String> {
    /// The `name` column of a table.
    pub(crate) const NAME: Self = Self::of(Field::NAME);

    /// One line of text, which is required.
    pub(crate) const fn line(key: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::of(Field::new(key, label, help, Kind::Text { multiline: false }))
    }

    /// Paragraphs, which are empty when absent.
    pub(crate) const fn prose(key: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::of(Field::new(key, label, help, Kind::Text { multiline: true })).or_empty()
    }

    pub(crate) const fn or_empty(self) -> Self {
        Self::of(self.field.optional())
    }
}

impl FromField for String {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        let Datum::Text(text) = record.datum(field)? else { return None };
        (!text.is_empty()).then(|| text.to_string())
    }

    fn absent() -> Self {
        Self::new()
    }
}

/// Places in the `links` table, from the sender on.
pub(crate) struct Route(pub Vec<usize>);

impl Handle<Route> {
    pub(crate) const ROUTE: Self =
        Self::of(Field::new("route", "Route", "Its links, from the sender on.", Kind::Route));
}

impl FromField for Route {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        let Datum::Route(links) = record.datum(field)? else { return None };
        Some(Self(links.to_vec()))
    }

    fn absent() -> Self {
        Self(Vec::new())
    }
}

impl<L: Layout> Handle<Vec<L>> {
    /// A table of at least one row. `row` is what one is called.
    pub(crate) const fn table(
        key: &'static str,
        label: &'static str,
        help: &'static str,
        row: &'static str,
        max_rows: usize,
    ) -> Self {
        Self::of(Field::new(key, label, help, Kind::Table { row, columns: L::FIELDS, max_rows }))
    }

    pub(crate) const fn or_no_rows(self) -> Self {
        Self::of(self.field.optional())
    }
}

impl<L: Layout> FromField for Vec<L> {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        Some(record.rows(field).iter().map(L::read).collect())
    }

    fn absent() -> Self {
        Self::new()
    }
}

/// An object that may be absent.
pub(crate) struct Group<L>(pub Option<L>);

impl<L: Layout> Handle<Group<L>> {
    pub(crate) const fn group(key: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::of(Field::new(key, label, help, Kind::Group { fields: L::FIELDS }).optional())
    }
}

impl<L: Layout> FromField for Group<L> {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        Some(Self(record.rows(field).first().map(L::read)))
    }

    fn absent() -> Self {
        Self(None)
    }
}

impl Handle<Value> {
    /// A value that its user checks, because its kind depends on other fields. It is required.
    pub(crate) const fn any(key: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::of(Field::new(key, label, help, Kind::Any))
    }

    pub(crate) const fn or_null(self) -> Self {
        Self::of(self.field.optional())
    }
}

impl FromField for Value {
    fn from_field(record: &Record, field: &Field) -> Option<Self> {
        let Datum::Any(value) = record.datum(field)? else { return None };
        Some(*value.clone())
    }

    fn absent() -> Self {
        Self::Null
    }
}
