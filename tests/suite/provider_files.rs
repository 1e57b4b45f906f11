//! LibreQoS's files and billing exports, as a tree of links.

use flowlab::import::{FileKind, ProviderOptions, provider, recognise};
use serde_json::{Value, json};

use crate::support::*;

const NETWORK: &str = r#"{
    "Hill": {"downloadBandwidthMbps": 1000, "uploadBandwidthMbps": 500, "children": {
        "Group": {"virtual": true, "downloadBandwidthMbps": 1, "children": {
            "East": {"id": "n7", "downloadBandwidthMbps": 300, "uploadBandwidthMbps": 150}}},
        "West": {"downloadBandwidthMbps": 0},
        "Occupier, 9 Example Road": {"downloadBandwidthMbps": 200}}},
    "Vale": {"downloadBandwidthMbps": 400, "uploadBandwidthMbps": 100}
}"#;

const DEVICES: &str = "\
# Written by \"a script, not by hand
circuit_id,circuit_name,device_id,device_name,parent_node,parent_node_id,anchor_node_id,mac,ipv4,ipv6,download_min_mbps,upload_min_mbps,download_max_mbps,upload_max_mbps,comment
1,\"Occupier, 9 Example Road\",1,Router,West,,n7,,192.0.2.1,,5,2,100,10,
1,\"Occupier, 9 Example Road\",2,Router,East,,,,192.0.2.2,,5,2,50,10,
#2,Gone,3,Router,East,,,,192.0.2.3,,5,2,50,10,
3,Flat 3,4,Router,east,,192.0.2.4,,5,2,100,20,7
4,Flat 4,5,Router,Group,,,,192.0.2.5,,5,2,57.5,10,
5,Flat 5,6,Router,,,,,192.0.2.6,,5,2,25,5,
6,Flat 6,7,Router,192.0.2.99,,,,192.0.2.7,,5,2,25,5,
";

fn options(traffic: &str) -> ProviderOptions {
    let mut options = ProviderOptions::default();
    options.traffic = Some(traffic.into());
    options
}

fn imported(sites: &str, subscribers: &str, options: &ProviderOptions) -> Value {
    provider(Some(sites.as_bytes()), subscribers.as_bytes(), options).unwrap().scenario
}

fn columns(scenario: &Value, table: &str, keys: &[&str]) -> Value {
    let row = |row: &Value| keys.iter().map(|&key| row[key].clone()).collect::<Value>();
    scenario[table].as_array().unwrap().iter().map(row).collect()
}

#[test]
fn circuits_count_once_and_hang_on_the_links_that_limit_them() {
    let scenario = imported(NETWORK, DEVICES, &options("450 GB/month"));
    assert_eq!(
        columns(&scenario, "links", &["name", "capacity", "parent"]),
        json!([
            ["Hill", "1 Gbit/s", null],
            ["East", "300 Mbit/s", "Hill"],
            ["West", "1 Gbit/s", "Hill"],
            ["relay 1", "200 Mbit/s", "Hill"],
            ["Vale", "400 Mbit/s", null]
        ])
    );
    assert_eq!(
        columns(&scenario, "classes", &["users", "access_rate", "link"]),
        json!([[2, "25 Mbit/s", null], [1, "57.5 Mbit/s", "Hill"], [2, "100 Mbit/s", "East"]])
    );
    assert_eq!(scenario["capacity"], "1.45 Gbit/s");
    assert_eq!(solve(&scenario).warnings, []);
}

#[test]
fn no_name_or_address_enters_the_scenario() {
    let text = imported(NETWORK, DEVICES, &options("2M")).to_string();
    assert!(
        ["Occupier", "Example", "Flat", "Router", "192.0.2"]
            .iter()
            .all(|part| !text.contains(part)),
        "{text}"
    );
}

#[test]
fn the_upload_direction_is_read_when_it_is_asked_for() {
    let mut options = options("200 kbit/s");
    (options.upload, options.capacity) = (true, Some("550 Mbit/s".into()));
    let scenario = imported(NETWORK, DEVICES, &options);
    assert_eq!(
        [&scenario["capacity"], &scenario["links"][1]["capacity"]],
        ["550 Mbit/s", "150 Mbit/s"]
    );
    assert_eq!(scenario["classes"][3]["access_rate"], "20 Mbit/s");
}

const SITES: &str =
    "Site Name,Download Mbps,Upload Mbps,Parent Site Name\nEast,300,150,Hill\nHill,1000,500,Root\n";
const BILLING: &str = "\
Customer name;Tower;Sector;Plan;Price;Monthly usage (GB)
Flat 1;Hill;East;Home 100/20 Mbps;30;400,5
Flat 2;Hill;East;100 Mbit/s;30;499,5
Flat 3;Hill;East;Fibre 1 Gbps;60;
";

#[test]
fn a_billing_export_and_a_sheet_of_sites_give_the_same() {
    let scenario = imported(SITES, BILLING, &options("3 Mbit/s"));
    assert_eq!(
        columns(&scenario, "links", &["name", "parent"]),
        json!([["East", "Hill"], ["Hill", null]])
    );
    assert_eq!(
        columns(&scenario, "classes", &["users", "access_rate", "traffic", "link"]),
        json!([[2, "100 Mbit/s", "450 GB/month", "East"], [1, "1 Gbit/s", "3 Mbit/s", "East"]])
    );
    assert!(!scenario.to_string().contains("Flat"));
}

#[test]
fn an_export_with_decimal_points_has_thousands_commas_and_a_total_is_nobody() {
    let billing =
        "Site,Plan (Mbps),Usage (GB)\nEast,100,750.5\nEast,100,\"1,249.5\"\nEast,50,\"1,250\"\n";
    let scenario = imported(SITES, billing, &options(""));
    assert_eq!(
        columns(&scenario, "classes", &["traffic"]),
        json!([["1.25 TB/month"], ["1 TB/month"]])
    );
    let totalled = format!("{DEVICES}Total,,,,,,,,,,30,12,400,65,\n");
    assert_eq!(
        imported(NETWORK, &totalled, &options("2M"))["classes"],
        imported(NETWORK, DEVICES, &options("2M"))["classes"]
    );
}

#[test]
fn what_is_missing_or_wrong_is_named() {
    let cases = [
        (NETWORK, DEVICES.into(), "", "/traffic", "no traffic"),
        (NETWORK, DEVICES.into(), "2", "/traffic", "unit"),
        (NETWORK, DEVICES.replace("57.5", "fast"), "2M", "/subscribers", "Row 7, column M"),
        ("[1]", DEVICES.into(), "2M", "/sites", "network.json"),
        (&SITES.replace("Root", "East"), BILLING.into(), "", "/sites", "cycle"),
        (&SITES.replace(",Hill", ",Hil"), BILLING.into(), "", "/sites", "did you mean “Hill”"),
        (SITES, "Site,Plan\nEast,100".into(), "2M", "/subscribers", "no unit"),
    ];
    for (sites, subscribers, traffic, path, says) in cases {
        let refusal =
            provider(Some(sites.as_bytes()), String::as_bytes(&subscribers), &options(traffic));
        let fault = &refusal.unwrap_err().errors[0];
        assert!(fault.path == path && fault.message.contains(says), "{fault}");
    }
}

#[test]
fn files_are_told_apart_by_their_content() {
    use FileKind::*;
    let cases: [(&str, &[FileKind]); 10] = [
        (NETWORK, &[Tree]),
        ("{ }", &[Tree]),
        (SITES, &[Sites]),
        (BILLING, &[Subscribers]),
        (DEVICES, &[Devices]),
        (&example("backhaul").to_string(), &[Scenario]),
        (include_str!("../../fuzz/seeds/node_link/topohub"), &[Topology]),
        (include_str!("../../fuzz/seeds/sndlib/native"), &[Topology]),
        ("DEMANDS 1\nlabel src dest bw\nd 0 1 5\n", &[Demands]),
        ("name,users,access_rate,traffic,link\na,1,1M,1k,East\n", &[]),
    ];
    for (text, kinds) in cases {
        assert_eq!(recognise(text.as_bytes()).unwrap(), kinds, "{text}");
    }
}

#[test]
fn sites_named_after_people_or_their_addresses_are_numbered_and_towers_are_not() {
    let sites = "Site,Parent,Capacity (Mbps)\nHill,,900\nJaneDoe_AP,Hill,80\nElm St relay,Hill,80\n\
                 Okafor,Hill,80\nMilton,Hill,80\nAP 192.0.2.9,Hill,80";
    let mut billing = String::from(
        "Kunde,Address,IP,Tower Name,AP,Plan (Mbps)\nJane Doe,,,Hill,Milton,25\n\
         B Roe,\"7 Elm St, Milton\",,Hill,Elm St relay,25\nC Okafor,,,Hill,Hill,25\n\
         D Poe,,192.0.2.9,Hill,AP 192.0.2.9,25\n",
    );
    (0..5)
        .for_each(|nth| billing += &format!("P{nth},\"{nth} High St, Milton\",,Hill,Milton,25\n"));
    let mut options = options("2M");
    let done = provider(Some(sites.as_bytes()), billing.as_bytes(), &options).unwrap();
    assert_eq!(done.site_names, ["Hill", "Milton"]);
    let text = done.scenario.to_string();
    assert!(["Doe", "Elm", "Okafor", "192.0"].iter().all(|part| !text.contains(part)), "{text}");

    options.number_sites = true;
    assert!(!imported(sites, &billing, &options).to_string().contains("Hill"));
}

#[test]
fn every_row_that_is_left_out_is_counted() {
    let billing = "Customer,Site,Plan (Mbps),Status\nTotal Fitness,Hill,50,Active\nB,,50,active\nC,Hill,,Active\n\
                   D,Hill,n.a.,Closed\n,Hill Total,100,\nGrand Total,,150,";
    let scenario = imported(SITES, billing, &options("2M"));
    assert_eq!(columns(&scenario, "classes", &["users"]), json!([[1], [1]]));
    let notes = scenario["notes"].as_str().unwrap();
    for count in [
        "totals that were left out: 2",
        "service were left out: 1",
        "no rate were left out: 1",
        "no site hang on the uplink: 1",
    ] {
        assert!(notes.contains(count), "{notes}");
    }
}

#[test]
fn the_upload_direction_never_takes_the_downloads_usage() {
    let mut options = ProviderOptions::default();
    options.upload = true;
    let billing = "Site,Plan,Usage (GB)\nHill,5G Home 100/20 Mbps,900";
    let refusal = provider(Some(SITES.as_bytes()), billing.as_bytes(), &options).unwrap_err();
    assert_eq!(refusal.errors[0].path, "/traffic");
    let both = "Site,Plan,Download (GB),Upload (GB)\nHill,5G Home 100/20 Mbps,900,60";
    let scenario = imported(SITES, both, &options);
    assert_eq!(
        columns(&scenario, "classes", &["access_rate", "traffic"]),
        json!([["20 Mbit/s", "60 GB/month"]])
    );

    options.growth = Some("a lot".into());
    let refusal = provider(Some(SITES.as_bytes()), both.as_bytes(), &options).unwrap_err();
    assert_eq!(refusal.errors[0].path, "/growth");
    options.growth = Some("20% a year".into());
    assert_eq!(imported(SITES, both, &options)["growth"], 0.2);
}
