//! A model as the page is told of it.

use serde::Serialize;

use super::common::COMMON;
use super::studies::Studies;
use crate::fields::{Field, Layout};
use crate::framework::{Explanation, Method, Metric, ModelInfo, Presets, Starter};
use crate::models;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ModelInfo"))]
pub(crate) struct ModelDescription {
    name: &'static str,
    /// The question on its tab.
    question: &'static str,
    /// The fields of its form: its own, then those that every model has.
    fields: Vec<Field>,
    /// The fields of its sweep, target and other studies.
    studies: &'static [Field],
    methods: &'static [Method],
    metrics: &'static [Metric],
    /// The name of the metric that answers its question.
    headline: &'static str,
    starters: &'static [Starter],
    presets: &'static [Presets],
    explanation: &'static Explanation,
}

impl ModelDescription {
    #[cfg_attr(not(feature = "wasm"), allow(dead_code))]
    pub(crate) fn all() -> Vec<Self> {
        let describe = |&info: &&'static ModelInfo| Self {
            name: info.name,
            question: info.question,
            fields: [info.fields, COMMON].concat(),
            studies: Studies::FIELDS,
            headline: info.headline.name,
            methods: info.methods,
            metrics: info.metrics,
            starters: info.starters,
            presets: info.presets,
            explanation: &info.explanation,
        };
        models::MODELS.iter().map(describe).collect()
    }
}
