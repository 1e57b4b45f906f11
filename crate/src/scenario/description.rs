//! A model as the page is told of it.

use serde::Serialize;

use super::fields::COMMON;
use crate::fields::Field;
use crate::models::{self, Explanation, Method, Metric, Starter};

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ModelInfo"))]
pub(crate) struct ModelDescription {
    name: &'static str,
    /// The question on its tab.
    question: &'static str,
    /// The fields of its form: its own, then those that every model has.
    fields: Vec<Field>,
    /// The most trusted first. A method's place here is its line style.
    methods: &'static [Method],
    /// The headline first.
    metrics: &'static [Metric],
    starters: &'static [Starter],
    explanation: &'static Explanation,
}

impl ModelDescription {
    #[cfg_attr(not(feature = "wasm"), allow(dead_code))]
    pub(crate) fn all() -> Vec<Self> {
        let describe = |&info: &&'static models::ModelInfo| Self {
            name: info.name,
            question: info.question,
            fields: [info.fields, COMMON].concat(),
            methods: info.methods,
            metrics: info.metrics,
            starters: info.starters,
            explanation: &info.explanation,
        };
        models::MODELS.iter().map(describe).collect()
    }
}
