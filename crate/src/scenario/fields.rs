//! The fields that every scenario has, whatever its model.

use crate::fields::{Field, Kind, Number};
use crate::models::{ModelInfo, PACKET_SIZE};
use crate::units::Unit;

const LINE: Kind = Kind::Text { multiline: false };
const PROSE: Kind = Kind::Text { multiline: true };

const IDENTITY: &[Field] = &[
    Field::new("version", "Version", "The version of the format.", Kind::Any).optional(),
    Field::new("model", "Model", "The name of the model.", LINE),
];

/// The fields that the form shows after a model's own.
pub(super) const COMMON: &[Field] = &[
    Field::new("title", "Title", "A name for the scenario.", LINE).advanced(),
    Field::new("notes", "Notes", "What the scenario shows.", PROSE).advanced(),
    Field::new("suggestion", "Something to try", "A hint for the reader.", PROSE).advanced(),
    Field::new("methods", "Methods", "Without a choice, every analytical method.", Kind::Methods)
        .advanced(),
    Field::number("packet_size", "Packet size", "Turns packets into bytes.", PACKET_SIZE)
        .advanced(),
    Field::number(
        "seed",
        "Seed",
        "The same seed gives the same simulation.",
        Number::new(Unit::Count, [0.0, 100.0], 1.0).at_least(0.0).at_most(9e15).by_default(),
    )
    .advanced(),
];

const INPUT: Field = Field::new(
    "input",
    "Input",
    "A JSON pointer to a numeric field, in which * stands for every row, or “load”.",
    LINE,
);
const METRIC: Field = Field::new("metric", "Metric", "One of the model's metrics.", LINE);
const SUBJECT: Field =
    Field::new("subject", "Subject", "One subject. Without it, every subject.", LINE).optional();
const FROM: Field =
    Field::new("from", "From", "One end of the input's range.", Kind::Any).optional();
const TO: Field = Field::new("to", "To", "The other end.", Kind::Any).optional();
const LABEL: Field = Field::new("label", "Label", "A short name.", LINE).optional();
const WITH: Field =
    Field::new("with", "Changes", "JSON pointers, and the values to put there.", Kind::Any)
        .optional();

const FAMILY: &[Field] = &[
    INPUT.optional(),
    Field::new("values", "Values", "The second input's value on each curve.", Kind::Any).optional(),
    Field::new(
        "cases",
        "Cases",
        "Instead of an input and values: a curve for each set of changes.",
        Kind::Table { row: "case", columns: &[LABEL, WITH], max_rows: 12 },
    )
    .optional(),
];

const SWEEP: &[Field] = &[
    INPUT,
    FROM,
    TO,
    Field::choice("scale", "Scale", "How the points are spaced.", &["linear", "log"]),
    Field::number(
        "points",
        "Points",
        "How many values are solved.",
        Number::new(Unit::Count, [2.0, 200.0], 33.0).at_least(2.0).at_most(1000.0).by_default(),
    ),
    METRIC.optional(),
    SUBJECT,
    Field::new("family", "Family", "Several curves.", Kind::Group { fields: FAMILY }).optional(),
];

const TARGET: &[Field] = &[
    INPUT,
    METRIC,
    SUBJECT,
    Field::new("method", "Method", "Without it, the first analytical one.", LINE).optional(),
    Field::new("at_least", "At least", "The metric's lower bound.", Kind::Any).optional(),
    Field::new("at_most", "At most", "The metric's upper bound.", Kind::Any).optional(),
    Field::choice(
        "find",
        "Find",
        "Which end of the values that meet it.",
        &["nearest", "least", "most"],
    ),
    FROM,
    TO,
];

const PIN: &[Field] =
    &[LABEL, Field::new("scenario", "Scenario", "A scenario of the same model.", Kind::Any)];

const CHECK: &[Field] = &[
    Field::new("method", "Method", "One of the model's simulations.", LINE),
    Field::choice("across", "Across", "The present point, or the sweep too.", &["point", "sweep"]),
    Field::number(
        "events",
        "Events",
        "The budget of each simulation. More gives tighter intervals.",
        Number::new(Unit::Count, [1e5, 1e9], 1e7).at_least(1e3).at_most(1e10),
    )
    .optional(),
];

const PUBLISHED_CASE: &[Field] = &[
    LABEL,
    WITH,
    Field::new("values", "Values", "Printed numbers, keyed by method/subject/metric.", Kind::Any),
];

const PUBLISHED: &[Field] = &[
    Field::new("source", "Source", "The paper and its table.", LINE),
    Field::new("note", "Note", "A line on any difference.", PROSE).optional(),
    Field::new(
        "cases",
        "Cases",
        "The settings for which the paper prints numbers.",
        Kind::Table { row: "case", columns: PUBLISHED_CASE, max_rows: 100 },
    ),
];

/// The fields that ask for more than the present point, and the view.
pub(crate) const STUDIES: &[Field] = &[
    Field::new("sweep", "Sweep", "Solves over a range of an input.", Kind::Group { fields: SWEEP })
        .optional(),
    Field::new(
        "target",
        "Target",
        "Finds the input that meets it.",
        Kind::Group { fields: TARGET },
    )
    .optional(),
    Field::new(
        "pins",
        "Pins",
        "Other scenarios to compare with.",
        Kind::Table { row: "pin", columns: PIN, max_rows: 8 },
    )
    .optional(),
    Field::new("check", "Check", "Checks by simulation.", Kind::Group { fields: CHECK }).optional(),
    Field::new("published", "Published", "A paper's numbers.", Kind::Group { fields: PUBLISHED })
        .optional(),
    Field::new("view", "View", "What the page shows. Solving ignores it.", Kind::Any).optional(),
];

/// Every field that a scenario of this model may have.
pub(crate) fn all_fields(info: &ModelInfo) -> Vec<Field> {
    [IDENTITY, info.fields, COMMON, STUDIES].concat()
}
