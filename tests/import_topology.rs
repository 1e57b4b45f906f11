//! Topology files, with the quirks that real ones have.

use std::fmt::Write;

use flowlab::import::{Demands, ImportedTopology, TopologyOptions, topology};
use serde_json::{Value, json};

/// A chain of Paris, Lyon and Nice, with a parallel edge, a loop, a repeated label and an island.
const GML: &str = r#"graph [ label "Test"
  node [ id 0 label "Paris" Latitude 48.857 Longitude 2.352 ]
  node [ id 1 label "Lyon" Latitude 45.764 Longitude 4.836 ]
  node [ id 2 label "Nice [1]" Latitude 43.710 Longitude 7.262 ]
  node [ id 3 label "Lyon" ]
  edge [ source 0 target 1 LinkSpeedRaw 1000000000.0 ]
  edge [ source 0 target 1 LinkSpeed "10" LinkSpeedUnits "G" ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 2 ]
]"#;

const GRAPHML: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d9" for="graph" attr.name="label"/><key id="d0" for="node" attr.name="label"/>
  <key id="d1" for="node" attr.name="Latitude"/><key id="d2" for="node" attr.name="Longitude"/>
  <key id="d3" for="edge" attr.name="LinkSpeedRaw"/><key id="d4" for="node" attr.name="id"/>
  <graph edgedefault="undirected"><data key="d9">Test</data>
    <node id="a"><data key="d0">Paris</data><data key="d1">48.857</data><data key="d2">2.352</data></node>
    <node id="b"><data key="d0">Lyon</data><data key="d1">45.764</data><data key="d2">4.836</data></node>
    <node id="c"><data key="d0">Nice [1]</data><data key="d1">43.710</data><data key="d2">7.262</data></node>
    <node id="d"><data key="d0">Lyon</data><data key="d4">7</data></node>
    <edge source="a" target="b"><data key="d3">1e9</data></edge>
    <edge source="a" target="b"><data key="d3">1e10</data></edge>
    <edge source="b" target="c"/><edge source="c" target="c"/>
  </graph>
</graphml>"#;

fn options(given: Value) -> TopologyOptions {
    let mut options: TopologyOptions = serde_json::from_value(given).unwrap();
    options.speed.get_or_insert("100 Mbit/s".into());
    options
}

fn import(file: &str, given: Value) -> ImportedTopology {
    topology(file.as_bytes(), &options(given)).unwrap()
}

fn refusal(file: &str, given: Value) -> String {
    topology(file.as_bytes(), &options(given)).unwrap_err().to_string()
}

#[test]
fn both_formats_give_the_same_scenario() {
    assert_eq!(import(GML, json!({})).scenario, import(GRAPHML, json!({})).scenario);
}

#[test]
fn routes_are_shortest_and_round_trips_come_from_coordinates() {
    let scenario = import(GML, json!({"node": "paris"})).scenario;
    assert_eq!(scenario["links"].as_array().unwrap().len(), 6);
    // Lyon is 392 km from Paris, and Nice 298 km from Lyon.
    let wanted = json!([
        {"name": "Lyon to Paris", "route": ["Lyon → Paris (2)"], "connections": 1, "rtt": "3.92 ms"},
        {"name": "Nice [1] to Paris", "route": ["Nice [1] → Lyon", "Lyon → Paris (2)"],
         "connections": 1, "rtt": "6.9 ms"},
    ]);
    assert_eq!(scenario["flows"], wanted);
}

#[test]
fn a_missing_speed_is_asked_for() {
    let refusal = topology(GML.as_bytes(), &TopologyOptions::default()).unwrap_err();
    assert!(refusal.needs_speed && refusal.to_string().contains("1 of its 3 edges"));
    assert_eq!(refusal.nodes, ["Paris", "Lyon", "Nice [1]", "Lyon (2)"]);
}

#[test]
fn all_that_is_assumed_or_dropped_is_listed() {
    let notes = import(GML, json!({})).notes.join("\n");
    for wanted in [
        "numbered: Lyon (2)",
        "itself were dropped: Nice [1]",
        "given 100 Mbit/s: Lyon – Nice [1]",
        "Parallel edges",
        "sends to Lyon",
        "no path were dropped: Lyon (2) to Lyon",
    ] {
        assert!(notes.contains(wanted), "{wanted}: {notes}");
    }
}

#[test]
fn a_directed_graph_has_one_link_an_edge() {
    let directed = GML.replace("label \"Test\"", "directed 1");
    let scenario = import(&directed, json!({"demands": "all-pairs"})).scenario;
    assert_eq!(scenario["links"].as_array().unwrap().len(), 3);
    assert_eq!(scenario["flows"].as_array().unwrap().len(), 3);
}

#[test]
fn nodes_in_one_place_get_the_shortest_round_trip() {
    let file = GML.replace("45.764 Longitude 4.836", "48.857 Longitude 2.352");
    assert_eq!(import(&file, json!({})).scenario["flows"][0]["rtt"], "1 ms");
}

#[test]
fn demands_come_from_a_spreadsheet() {
    let sheet = "Source;Destination;Connections;Access rate (Mbps)\nParis;Lyon;20;2,5";
    let flow = &import(GML, json!({"demands_csv": sheet})).scenario["flows"][0];
    assert_eq!((&flow["connections"], &flow["access_rate"]), (&json!(20), &json!("2.5 Mbit/s")));
    let message = refusal(GML, json!({"demands_csv": "from,to\nParis,Lyon\nParis,Lion"}));
    assert!(message.contains("Row 3, column B: No node is named “Lion”; did you mean “Lyon”"));
}

#[test]
fn faults_of_the_file_and_of_the_options_are_named() {
    assert!(
        refusal(&GML.replace("target 1", "target 9"), json!({})).contains("“9”, is not a node")
    );
    assert!(refusal(&GML.replace("id 3", "id 2"), json!({})).contains("Two nodes"));
    assert!(refusal("<html></html>", json!({})).contains("not GraphML"));
    assert!(refusal(GML, json!({"speed": "10"})).contains("give its unit"));
    assert!(refusal(GML, json!({"node": "Rome"})).starts_with("/node"));
}

#[test]
fn a_network_of_754_nodes_and_899_edges_loads_and_solves() {
    let mut file = String::from("graph [");
    for node in 0..754 {
        let (latitude, longitude) = (30.0 + f64::from(node / 29) * 0.4, f64::from(node % 29) * 0.5);
        writeln!(file, "node [ id {node} Latitude {latitude} Longitude {longitude} ]").unwrap();
    }
    let tree = (1..754).map(|node| (node, if node % 29 == 0 { node - 29 } else { node - 1 }));
    for (source, target) in tree.chain((0..146).map(|k| (4 * k + 1, 4 * k + 30))) {
        writeln!(file, "edge [ source {source} target {target} ]").unwrap();
    }
    file.push(']');
    let scenario = import(&file, json!({})).scenario;
    assert_eq!(scenario["links"].as_array().unwrap().len(), 2 * 899);
    let report = flowlab::solve(&flowlab::Scenario::from_json(scenario).unwrap()).unwrap();
    let rates = report.rows.iter().filter(|row| row.method == "tcp" && row.metric == "throughput");
    assert_eq!(rates.filter(|row| row.value > 0.0).count(), 753);

    let mut options = options(json!({}));
    options.demands = Some(Demands::AllPairs);
    assert!(
        topology(file.as_bytes(), &options).unwrap_err().to_string().contains("past the limit")
    );
}
