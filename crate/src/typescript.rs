//! Generates the TypeScript types of all that crosses into JavaScript.
//!
//! After changing one of those types, run `UPDATE=1 cargo test --lib typescript`.

use ts_rs::{Config, TS};

use crate::chart::{Frame, Rect, Scale, Theme};
use crate::fields::{Fault, Field, Holds, Kind, Layout, Number, Refers, Refusal};
use crate::framework::{Explanation, Formula, Method, Metric, ModelInfo, Preset, Presets, Starter};
use crate::import::*;
use crate::models::MODELS;
use crate::report::animation::*;
use crate::report::*;
use crate::scenario::studies::Studies;
use crate::scenario::{Input, ModelDescription, all_fields};
use crate::study::{Finding, Outcome, Point, Stage, Task};
use crate::units::{Reading, Unit};

macro_rules! declarations {
    ($($name:ty),* $(,)?) => {
        [$(format!("{}export {}\n", <$name>::docs().unwrap_or_default(), <$name>::decl(&Config::default()))),*]
    };
}

fn union<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.map(|name| format!("\"{name}\"")).collect::<Vec<_>>().join(" | ")
}

fn object(fields: &[Field], info: &ModelInfo, indent: &str) -> String {
    let inner = format!("{indent}  ");
    let member = |field: &Field| {
        let kind = match field.kind {
            _ if field.key == "model" => format!("\"{}\"", info.name),
            Kind::Number(_) => "Quantity".into(),
            Kind::Name | Kind::Text { .. } => "string".into(),
            Kind::Choice { open: true, .. } => "Quantity".into(),
            Kind::Choice { options, .. } => union(options.iter().copied()),
            Kind::Methods => {
                format!("({})[]", union(info.methods.iter().map(|method| method.name)))
            }
            Kind::Switch => "boolean".into(),
            Kind::Route => "string[]".into(),
            Kind::Table { columns, .. } => object(columns, info, &inner) + "[]",
            Kind::Group { fields } => object(fields, info, &inner),
            Kind::Any => "unknown".into(),
        };
        let optional = if field.required { "" } else { "?" };
        format!("{inner}/** {} */\n{inner}{}{optional}: {kind};\n", field.help, field.key)
    };
    format!("{{\n{}{indent}}}", fields.iter().map(member).collect::<String>())
}

fn scenarios() -> String {
    let name =
        |info: &ModelInfo| format!("{}{}Scenario", info.name[..1].to_uppercase(), &info.name[1..]);
    let is_study = |field: &Field| Studies::FIELDS.iter().any(|study| study.key == field.key);
    let mut text = String::from(
        "/** A number in the base unit, or text with a unit. */\nexport type Quantity = number | string;\n\n",
    );
    text += &format!("export type Studies = {};\n\n", object(Studies::FIELDS, MODELS[0], ""));
    for info in MODELS {
        let own: Vec<Field> =
            all_fields(info).into_iter().filter(|field| !is_study(field)).collect();
        text += &format!("export type {} = Studies & {};\n\n", name(info), object(&own, info, ""));
    }
    let names: Vec<String> = MODELS.iter().map(|info| name(info)).collect();
    text + &format!("export type Scenario = {};\n", names.join(" | "))
}

#[test]
fn the_generated_types_are_up_to_date() {
    let types = declarations![
        Unit,
        Reading,
        Fault,
        Refusal,
        Field,
        Kind,
        Number,
        Holds,
        Refers,
        ModelDescription,
        Method,
        Metric,
        Starter,
        Presets,
        Preset,
        Explanation,
        Formula,
        Input,
        Report,
        Answer,
        Figure,
        Row,
        Series,
        Warning,
        Study,
        Agreement,
        Fact,
        Remedy,
        Command,
        TargetAnswer,
        FailureStudy,
        Failure,
        Overload,
        Change,
        LinkLoad,
        LinkNeed,
        Branch,
        UpgradePlan,
        LinkPlan,
        Price,
        Usage,
        UsageOptions,
        UsageSeries,
        FittedUsage,
        Spending,
        Upgrade,
        Comparison,
        ComparisonKind,
        Difference,
        Chart,
        Axis,
        Style,
        Trace,
        Heat,
        Marker,
        MarkerKind,
        Ribbon,
        Phase,
        Frame,
        Rect,
        Scale,
        Theme,
        Timeline,
        Lit,
        Animation,
        PacketAnimation,
        PacketEvent,
        PacketEventKind,
        QueueAnimation,
        QueuedPacket,
        Fix,
        FixLine,
        TransferAnimation,
        AnimatedTransfer,
        Diagram,
        DiagramLink,
        DiagramRoute,
        Task,
        Point,
        Stage,
        Finding,
        Outcome,
        Solution,
        Grid,
        ImportedTable,
        TableOptions,
        ColumnChoice,
        Preview,
        PreviewColumn,
        Demands,
        TopologyOptions,
        ImportedTopology,
        TopologyRefusal,
        ProviderOptions,
        ImportedProvider,
        FileKind,
        MeasurementOptions,
        ImportedMeasurement,
    ];
    let header = "// Generated from the Rust types by `UPDATE=1 cargo test --lib typescript`.\n";
    let text = format!("{header}\n{}\n{}", types.join("\n"), scenarios());
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/www/src/generated/types.ts");
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(stored == text, "run `UPDATE=1 cargo test --lib typescript`");
}
