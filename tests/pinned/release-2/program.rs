//! A program that uses the public items that this release added to the crate.

use std::error::Error;

use flowlab::import::{self, ColumnChoice, FileKind, ImportedProvider, Preview, PreviewColumn};
use flowlab::import::{ProviderOptions, TableOptions, TopologyOptions};
use flowlab::report::*;
use flowlab::{Options, Scenario};
use serde_json::{Value, json};

type Outcome = Result<(), Box<dyn Error>>;

#[test]
fn trees_and_plans() -> Outcome {
    let mut document: Value = serde_json::from_str(include_str!("provider.json"))?;
    document["upgrades"] = json!({});
    let scenario = Scenario::from_json(document)?;
    assert_eq!(scenario.suggested_target().unwrap()["input"], "load");
    let report = flowlab::solve_with(&scenario, Options::default().charts(true))?;
    assert!(scenario.sheet(&report.rows, &report.facts).starts_with("Subject,Method,"));

    let Branch { name, subject, parent, path, capacity, load, needs, stalled, .. } =
        report.tree.as_ref().unwrap()[2].clone();
    assert_eq!((&*name, &*subject, parent, &*path), ("east", "east", Some(1), "/links/1/capacity"));
    assert!(capacity == 2e8 && load < 1.0 && needs.is_none() && !stalled);
    let Branch { subscribers, contention, least_share, classes, .. } = &report.tree.unwrap()[2];
    assert!(*subscribers == 30.0 && *contention == 7.5 && least_share.is_some());
    assert_eq!(*classes, ["home"]);

    let plan: UpgradePlan = report.upgrades.unwrap();
    let LinkPlan { link, upgrade, headroom, .. } = plan.links[0].clone();
    let Upgrade { year, affected, size, links, text, .. } = upgrade.unwrap();
    assert_eq!((&*link, affected, size, links, &*text), ("east", 30.0, 1e9, 1.0, "1 Gbit/s"));
    assert!(year <= plan.horizon && headroom.is_some() && plan.promise == 0.9);
    assert_eq!(plan.changes[0].0, "/links/1/capacity");
    assert_eq!(csv::upgrades(&plan).lines().count(), 4);
    Ok(())
}

#[test]
fn failures() -> Outcome {
    let mut options = TopologyOptions::default();
    (options.unit, options.directed, options.scale) =
        (Some("Mbit/s".into()), Some(false), Some(1.0));
    options.demands_file = Some(include_bytes!("demands.csv").to_vec());
    let imported = import::topology(include_bytes!("ring.txt"), &options)?;
    assert_eq!(imported.load, Some(0.03));
    let mut document = imported.scenario;
    document["failures"] = json!({"max_load": 0.5});

    let study: FailureStudy = flowlab::solve(&Scenario::from_json(document)?)?.failures.unwrap();
    let Failure { name, links, rerouted, cut_off, overloaded, worst, loads, .. } =
        study.failures[0].clone();
    let (_, _, _): (Vec<Overload>, Option<Change>, Vec<LinkLoad>) = (overloaded, worst, loads);
    assert_eq!((&*name, links.len(), rerouted, cut_off.len()), ("B – C", 2, 1, 0));
    let LinkNeed { capacity, traffic, needed, .. } = study.needs[0].clone();
    assert_eq!([capacity, traffic, needed].map(f64::round), [1e9, 3e7, 6e7]);
    assert_eq!(csv::failures(&study).lines().count(), 4);
    assert_eq!(csv::needs(&study).lines().count(), 7);
    Ok(())
}

#[test]
fn imports() -> Outcome {
    let (sites, billing) = (include_bytes!("sites.csv"), include_bytes!("billing.csv"));
    assert_eq!(import::recognise(sites)?, [FileKind::Sites]);
    assert_eq!(import::recognise(billing)?, [FileKind::Subscribers]);
    assert_eq!(import::recognise(include_bytes!("network.json"))?, [FileKind::Tree]);
    assert_eq!(import::recognise(include_bytes!("devices.csv"))?, [FileKind::Devices]);
    assert_eq!(import::recognise(include_bytes!("ring.txt"))?, [FileKind::Topology]);

    let mut options = ProviderOptions::default();
    (options.capacity, options.traffic, options.upload) = (Some("1G".into()), None, false);
    let ImportedProvider { scenario, notes, subscribers, .. } =
        import::provider(Some(sites), billing, &options)?;
    assert!(scenario["model"] == "backhaul" && !notes.is_empty() && subscribers == 3);

    let Preview { sheets, sheet, columns, fields, .. } =
        import::provider_preview(billing, false, &options.subscribers)?;
    assert!(sheets.is_empty() && sheet.is_none() && fields.iter().any(|it| it.0 == "plan_rate"));
    let PreviewColumn { letters, heading, cells, field, unit, .. } = columns[1].clone();
    assert_eq!((&*letters, &*heading, &*cells[0]), ("B", "Plan (Mbps)", "100"));
    assert_eq!((field, unit.as_deref()), (Some("plan_rate"), Some("Mbps")));
    assert_eq!(
        import::demands_preview(include_bytes!("demands.csv"), &options.sites)?.columns.len(),
        3
    );

    let mut table = TableOptions::default();
    table.columns = vec!["A=slots".parse::<ColumnChoice>()?, "B=arrival".parse()?];
    let (queue, cells) = (Scenario::example("queue").unwrap(), b"n,p\n100,0.25");
    assert_eq!(import::preview(&queue, "phases", cells, &table)?.columns[0].field, Some("slots"));
    assert_eq!(import::table_with(&queue, "phases", cells, &table)?.rows[0]["arrival"], 0.25);
    Ok(())
}
