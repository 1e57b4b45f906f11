//! The fields that ask for more than the present point.

use serde_json::Value;

use crate::fields::{Group, Handle, Number, Refers, choice, layout};
use crate::units::Unit;

pub(crate) const INPUT: Handle<String> = Handle::line(
    "input",
    "Input",
    "A JSON pointer to a numeric field, in which * stands for every row, or “load”.",
)
.refers(Refers::Input);
pub(crate) const METRIC: Handle<String> =
    Handle::line("metric", "Metric", "One of the model's metrics.");
pub(crate) const SUBJECT: Handle<Option<String>> =
    Handle::line("subject", "Subject", "One subject. Without it, every subject.")
        .refers(Refers::Subject)
        .optional();
pub(crate) const METHOD: Handle<String> =
    Handle::line("method", "Method", "One of the model's simulations.");
pub(crate) const FROM: Handle<Value> =
    Handle::any("from", "From", "One end of the input's range.").or_null();
pub(crate) const TO: Handle<Value> = Handle::any("to", "To", "The other end.").or_null();
const LABEL: Handle<Option<String>> = Handle::line("label", "Label", "A short name.").optional();
pub(crate) const WITH: Handle<Value> =
    Handle::any("with", "Changes", "JSON pointers, and the values to put there.")
        .refers(Refers::Changes)
        .or_null();

/// The most curves in a family.
pub(crate) const MAX_FAMILY: usize = 12;

layout! {
    pub(crate) struct CaseFields {
        label: Option<String> = LABEL,
        with: Value = WITH,
    }
}

pub(crate) const VALUES: Handle<Value> =
    Handle::any("values", "Values", "The second input's value on each curve.").or_null();
pub(crate) const MAP: Handle<bool> = Handle::switch(
    "map",
    "Heat map",
    "Charts the sweep's input against the family's, with the metric as a colour.",
);
const CASES: Handle<Vec<CaseFields>> = Handle::table(
    "cases",
    "Cases",
    "Instead of an input and values: a curve for each set of changes.",
    "case",
    MAX_FAMILY,
)
.or_no_rows();

layout! {
    pub(crate) struct FamilyFields {
        input: String = INPUT.or_empty(),
        values: Value = VALUES,
        cases: Vec<CaseFields> = CASES,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scale {
    Linear,
    Log,
}

choice!(Scale { Linear = ("linear", "Linear"), Log = ("log", "Logarithmic") });

const POINTS: Handle<f64> = Handle::number(
    "points",
    "Points",
    "How many values are solved.",
    Number::new(Unit::Count, [2.0, 200.0], 33.0).at_least(2.0).at_most(1000.0).by_default(),
);

layout! {
    pub(crate) struct SweepFields {
        input: String = INPUT,
        from: Value = FROM,
        to: Value = TO,
        scale: Scale = Handle::<Scale>::choice("scale", "Scale", "How the points are spaced."),
        points: f64 = POINTS,
values: Value = VALUES.help("A list of the input's values, instead of a range."),
map: bool = MAP,
metric: Option<String> = METRIC.optional(),
        subject: Option<String> = SUBJECT,
        family: Group<FamilyFields> = Handle::<Group<FamilyFields>>::group("family", "Family", "Several curves."),
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Find {
    Nearest,
    Least,
    Most,
}

choice!(Find { Nearest = ("nearest", "Nearest"), Least = ("least", "Least"), Most = ("most", "Most") });

pub(crate) const AT_LEAST: Handle<Value> =
    Handle::any("at_least", "At least", "The metric's lower bound.").or_null();
pub(crate) const AT_MOST: Handle<Value> =
    Handle::any("at_most", "At most", "The metric's upper bound.").or_null();
pub(crate) const FIND: Handle<Find> =
    Handle::choice("find", "Find", "Which end of the values that meet it.");

layout! {
    pub(crate) struct TargetFields {
        input: String = INPUT,
        metric: String = METRIC,
        subject: Option<String> = SUBJECT,
        method: Option<String> = METHOD.help("Without it, the one that gives the answer.").optional(),
        at_least: Value = AT_LEAST,
        at_most: Value = AT_MOST,
        find: Find = FIND,
        from: Value = FROM,
        to: Value = TO,
    }
}

pub(crate) const SCENARIO: Handle<Value> =
    Handle::any("scenario", "Scenario", "A scenario of the same model.").refers(Refers::Scenario);

layout! {
    pub(crate) struct PinFields {
        label: Option<String> = LABEL,
        scenario: Value = SCENARIO,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Across {
    Point,
    Sweep,
}

choice!(Across { Point = ("point", "The present point"), Sweep = ("sweep", "The sweep too") });

const EVENTS: Handle<f64> = Handle::number(
    "events",
    "Events",
    "The budget of each simulation. More gives tighter intervals.",
    Number::new(Unit::Count, [1e5, 1e9], 1e7).at_least(1e3).at_most(1e10),
);

layout! {
    pub(crate) struct CheckFields {
        method: String = METHOD,
        across: Across = Handle::<Across>::choice("across", "Across", "The present point, or the sweep too."),
        events: Option<f64> = EVENTS.optional(),
    }
}

pub(crate) const PRINTED: Handle<Value> =
    Handle::any("values", "Values", "Printed numbers, keyed by method/subject/metric.")
        .refers(Refers::Results);

layout! {
    pub(crate) struct PublishedCase {
        label: Option<String> = LABEL,
        with: Value = WITH,
        values: Value = PRINTED,
    }
}

const SETTINGS: Handle<Vec<PublishedCase>> = Handle::table(
    "cases",
    "Cases",
    "The settings for which the paper prints numbers.",
    "case",
    100,
);

layout! {
    pub(crate) struct PublishedFields {
        source: String = Handle::line("source", "Source", "The paper and its table."),
        note: String = Handle::prose("note", "Note", "A line on any difference."),
        cases: Vec<PublishedCase> = SETTINGS,
    }
}

layout! {
    pub(crate) struct StepFields {
        #[allow(dead_code, reason = "it is the page's")]
        title: String = Handle::line("title", "Title", "A few words.").or_empty(),
        #[allow(dead_code, reason = "it is the page's")]
        text: String = Handle::prose("text", "Text", "A few sentences."),
        #[allow(dead_code, reason = "it is the page's")]
        ask: String = Handle::prose("ask", "Question", "A prediction to make before the step is shown."),
        #[allow(dead_code, reason = "it is the page's")]
answer: Value = Handle::any("answer", "Answer", "The question's right answer: a number, a quantity such as \"20 ms\", or one of its choices.").or_null(),
#[allow(dead_code, reason = "it is the page's")]
choices: Value = Handle::any("choices", "Choices", "A list of answers to choose from.").or_null(),
#[allow(dead_code, reason = "it is the page's")] with: Value = Handle::any("with", "Changes", "JSON pointers, and the values to put there from this step on. Null removes a field.").or_null(),
        #[allow(dead_code, reason = "it is the page's")]
        from_start: bool = Handle::switch("from_start", "From the start", "Whether its changes are to the lesson's first inputs, and not to the step before, so that it can be moved."),
        #[allow(dead_code, reason = "it is the page's")]
        show: Value = Handle::any("show", "Show", "The step's view, such as {\"chart\": \"queue\"}.").or_null(),
    }
}

const STEPS: Handle<Vec<StepFields>> = Handle::table(
    "steps",
    "Steps",
    "A lesson, which the page steps through. Solving ignores it.",
    "step",
    50,
)
.or_no_rows();
const MAX_LOAD: Handle<Option<f64>> = Handle::number(
    "max_load",
    "Highest load",
    "The load that a link may reach in a failure. Without it, 90%; in sharing, 100%.",
    Number::new(Unit::Probability, [0.5, 1.0], 0.9).at_least(0.01),
)
.optional();

layout! {
    pub(crate) struct FailureFields {
        max_load: Option<f64> = MAX_LOAD,
    }
}

const FAILURES: Handle<Group<FailureFields>> =
    Handle::group("failures", "Failures", "Fails each link in turn, and reroutes.");

const PROMISE: Handle<f64> = Handle::number(
    "promise",
    "Promise",
    "The share of its rate that every plan must get.",
    Number::new(Unit::Probability, [0.5, 0.99], 0.9).at_least(0.01).at_most(0.999).by_default(),
);
const HORIZON: Handle<f64> = Handle::number(
    "horizon",
    "Horizon",
    "For how many years from today the promise must hold.",
    Number::new(Unit::Count, [0.0, 10.0], 5.0).at_least(0.0).at_most(30.0).by_default(),
);
pub(crate) const MONEY: Number =
    Number::new(Unit::Count, [0.0, 1e6], 1e4).fractional().at_least(0.0).at_most(1e15);
pub(crate) const BUDGET: Handle<f64> = Handle::number(
    "budget",
    "Budget",
    "All that may be spent up to the horizon, in the prices' currency.",
    MONEY,
);
const OTHER_GROWTH: Handle<f64> = crate::models::backhaul::GROWTH
    .keyed("low_growth")
    .label("Low growth")
    .help("Another yearly growth of each user's traffic, to plan for beside the expected one.")
    .within(
        Number::new(Unit::Probability, [0.0, 0.6], 0.1)
            .at_least(-0.9)
            .at_most(10.0)
            .holding(crate::fields::Holds::Yearly),
    );
pub(crate) const SIZES: Handle<Value> = Handle::any(
    "sizes",
    "Sizes",
    "A list of the rates that links come in, each alone or as {size, once, monthly, kind}. Without it, those of Ethernet.",
)
.or_null();

layout! {
    pub(crate) struct UpgradeFields { promise: f64 = PROMISE,
tests: Option<f64> = PROMISE.keyed("tests").label("Share of tests")
.help("The share of speed tests that must reach the promise. Without it, the mean speed must.")
.within(Number::new(Unit::Probability, [0.5, 0.99], 0.8).at_least(0.01).at_most(0.99)).optional(),
budget: Option<f64> = BUDGET.optional(),
low_growth: Option<f64> = OTHER_GROWTH.optional(),
high_growth: Option<f64> = OTHER_GROWTH.keyed("high_growth").label("High growth").optional(),
        horizon: f64 = HORIZON,
        sizes: Value = SIZES,
    }
}

const UPGRADES: Handle<Group<UpgradeFields>> = Handle::group(
    "upgrades",
    "Upgrades",
    "In backhaul: what to upgrade, to what, and in which year.",
);
pub(crate) const VIEW: Handle<Value> =
    Handle::any("view", "View", "What the page shows. Solving ignores it.").or_null();
const SWEEP: Handle<Group<SweepFields>> =
    Handle::group("sweep", "Sweep", "Solves over a range of an input.");
const TARGET: Handle<Group<TargetFields>> =
    Handle::group("target", "Target", "Finds the input that meets it.");
const PINS: Handle<Vec<PinFields>> =
    Handle::table("pins", "Pins", "Other scenarios to compare with.", "pin", 8).or_no_rows();
const CHECK: Handle<Group<CheckFields>> = Handle::group("check", "Check", "Checks by simulation.");
const PUBLISHED: Handle<Group<PublishedFields>> =
    Handle::group("published", "Published", "A paper's numbers.");

layout! {
    pub(crate) struct FixFields {
        latency: Option<crate::units::Seconds> = Handle::<crate::units::Seconds>::number(
            "latency",
            "Latency goal",
            "The round trip that 95% of a call's packets keep within. Without it, 30 ms more than the idle line's.",
            Number::new(Unit::Time, [0.01, 1.0], 0.06),
        )
        .optional(),
    }
}

pub(crate) const FIX: Handle<Group<FixFields>> = Handle::group(
    "fix",
    "Fix it",
    "Finds the highest shaper rates that keep a call's latency under a goal.",
);

layout! {
    pub(crate) struct Studies {
        sweep: Group<SweepFields> = SWEEP,
        target: Group<TargetFields> = TARGET,
        upgrades: Group<UpgradeFields> = UPGRADES,
        fix: Group<FixFields> = FIX,
        pins: Vec<PinFields> = PINS,
        check: Group<CheckFields> = CHECK,
        published: Group<PublishedFields> = PUBLISHED,
        failures: Group<FailureFields> = FAILURES,
        #[allow(dead_code, reason = "it is the page's")]
        steps: Vec<StepFields> = STEPS,
        #[allow(dead_code, reason = "it is the page's")]
        view: Value = VIEW,
    }
}
