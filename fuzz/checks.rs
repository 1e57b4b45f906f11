//! What must hold of each parser, whatever bytes it is given. None may panic or hang.

use flowlab::Scenario;
use flowlab::import::{self, ProviderOptions, TopologyOptions};
use flowlab::units::{self, Unit};

/// A quantity is finite, and prints as text that reads back to three digits, or as ≈0 if it is tiny.
pub fn units(bytes: &[u8]) {
    use Unit::*;
    let text = String::from_utf8_lossy(bytes);
    let (text, bare) = text.split_once('\n').map_or((&*text, None), |(a, b)| (a, Some(b)));
    for unit in [Rate, Time, Size, Frequency, Packets, Count, Probability, Ratio] {
        let Ok(value) = units::parse(text, unit, bare, 1500.0) else { continue };
        assert!(value.is_finite());
        let printed = units::format(value, unit);
        if let Some(symbol) = printed.strip_prefix("≈0") {
            let least = units::parse(&format!("1e-7{symbol}"), unit, None, 1500.0).unwrap();
            assert!(value.abs() <= least, "{value} printed as {printed}");
        } else if (1e-300..1e300).contains(&value.abs()) && !printed.starts_with('>') {
            let again = units::parse(&printed, unit, None, 1500.0).unwrap();
            assert!((again / value - 1.0).abs() < 0.006, "{value} printed as {printed}");
        }
    }
}

/// A link that opens gives a scenario whose own link opens to the same.
pub fn link(bytes: &[u8]) {
    if let Ok(scenario) = Scenario::from_link(&String::from_utf8_lossy(bytes)) {
        assert_eq!(Scenario::from_link(&scenario.to_link()), Ok(scenario));
    }
}

/// A topology, in any format, gives a scenario or says why not.
pub fn topology(bytes: &[u8]) {
    imports(bytes, TopologyOptions::default());
}

/// So does a file of demands, in any format.
pub fn demands(bytes: &[u8]) {
    let mut options = TopologyOptions::default();
    options.demands_file = Some(bytes.into());
    imports(include_bytes!("seeds/sndlib/native"), options);
}

fn imports(bytes: &[u8], mut options: TopologyOptions) {
    options.speed = Some("1 Gbit/s".into());
    options.unit = bytes.len().is_multiple_of(2).then(|| "Mbit/s".into());
    match import::topology(bytes, &options) {
        Ok(imported) => assert!(Scenario::from_json(imported.scenario).is_ok()),
        Err(refusal) => assert!(!refusal.errors.is_empty()),
    }
}

/// Rows that were imported export as a file that imports as the same rows.
pub fn table(bytes: &[u8]) {
    let scenario = Scenario::example("window").unwrap();
    let Ok(imported) = import::table(&scenario, "sources", bytes) else { return };
    let mut json = scenario.json().clone();
    json["sources"] = imported.rows.clone().into();
    let file = import::export_table(&Scenario::from_json(json).unwrap(), "sources").unwrap();
    assert_eq!(import::table(&scenario, "sources", file.as_bytes()).unwrap().rows, imported.rows);
}

/// A provider's file, as its sites or as its subscribers, gives a scenario or says why not.
pub fn provider(bytes: &[u8]) {
    let mut options = ProviderOptions::default();
    options.traffic = Some("2 Mbit/s".into());
    let sites: &[u8] = include_bytes!("seeds/provider/network");
    let subscribers: &[u8] = include_bytes!("seeds/provider/devices");
    for (sites, subscribers) in [(bytes, subscribers), (sites, bytes)] {
        match import::provider(Some(sites), subscribers, &options) {
            Ok(imported) => assert!(Scenario::from_json(imported.scenario).is_ok()),
            Err(refusal) => assert!(!refusal.errors.is_empty()),
        }
    }
    let _ = import::recognise(bytes);
}

/// The output of a measuring tool gives a scenario that solves to finite numbers, or says why not.
pub fn measurement(bytes: &[u8]) {
    match import::measurement(&[bytes], &Default::default()) {
        Ok(imported) => {
            let report = flowlab::solve(&Scenario::from_json(imported.scenario).unwrap()).unwrap();
            assert!(report.value("measured", "system", "goodput").is_some());
            assert!(report.value("refined", "system", "goodput").is_some());
        }
        Err(refusal) => assert!(!refusal.errors.is_empty()),
    }
}

/// A usage export gives figures that are finite and in order, or says why not.
pub fn usage(bytes: &[u8]) {
    let mut options = import::UsageOptions::default();
    (options.unit, options.limit) = (Some("B/s".into()), Some("1G".into()));
    import::is_usage(bytes);
    match import::usage(bytes, &options, true) {
        Ok(usage) => assert!(usage.series.iter().all(|it| it.p95 <= it.peak && it.mean.is_finite() && it.busy_hour >= 0.0)),
        Err(refusal) => assert!(!refusal.errors.is_empty()),
    }
}
