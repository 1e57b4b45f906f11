//! What rows and series measure.

use std::marker::PhantomData;
use std::ops::Deref;

use serde::Serialize;

use crate::units::{Quantity, Unit, measures};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Metric {
    pub name: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    /// Whether more is better, so that a new target is a lower bound.
    pub rising: bool,
    /// A gap from the simulation that is this small does not count in a verdict, whatever its share.
    #[serde(skip)]
    pub negligible: f64,
    /// Whether a verdict judges it unasked.
    #[serde(skip)]
    pub is_judged: bool,
    /// Whether its label starts with a name, which keeps its capital inside a sentence.
    #[serde(skip)]
    pub is_proper: bool,
}

impl Metric {
    pub(crate) const fn new(name: &'static str, label: &'static str, unit: Unit) -> Self {
        let negligible = match unit {
            Unit::Probability => 0.001,
            Unit::Time => 0.0005,
            Unit::Count | Unit::Ratio => 0.01,
            Unit::Packets => 0.5,
            Unit::Rate | Unit::Size | Unit::Frequency | Unit::Volume => 0.0,
        };
        Self {
            name,
            label,
            unit,
            rising: matches!(unit, Unit::Rate),
            negligible,
            is_judged: true,
            is_proper: false,
        }
    }

    /// The label as it reads inside a sentence.
    pub(crate) fn noun(&self) -> String {
        match self.is_proper {
            true => self.label.into(),
            false => self.label[..1].to_ascii_lowercase() + &self.label[1..],
        }
    }
}

/// A metric whose values are `Q`s.
pub(crate) struct Measure<Q> {
    pub metric: Metric,
    value: PhantomData<Q>,
}

impl<Q: Quantity> Measure<Q> {
    pub(crate) const fn new(name: &'static str, label: &'static str, unit: Unit) -> Self {
        assert!(measures::<Q>(unit));
        Self { metric: Metric::new(name, label, unit), value: PhantomData }
    }

    pub(crate) const fn rising(self) -> Self {
        Self { metric: Metric { rising: true, ..self.metric }, ..self }
    }

    /// A metric whose label starts with a name.
    pub(crate) const fn proper(self) -> Self {
        Self { metric: Metric { is_proper: true, ..self.metric }, ..self }
    }

    /// A metric that describes a solver or a part of an answer, which only a target has judged.
    pub(crate) const fn unjudged(self) -> Self {
        Self { metric: Metric { is_judged: false, ..self.metric }, ..self }
    }
}

impl<Q> Deref for Measure<Q> {
    type Target = Metric;

    fn deref(&self) -> &Metric {
        &self.metric
    }
}

/// Declares the metrics of a model's rows, each as a constant, and all of them as `METRICS`.
macro_rules! metrics {
    ($($name:ident: $type:ty = $measure:expr;)+) => {
        $(pub(super) const $name: &$crate::framework::Measure<$type> = &$measure;)+
        const METRICS: &[$crate::framework::Metric] = &[$($name.metric),+];
    };
}
pub(crate) use metrics;
