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

/// The values of one column of a table.
fn column(scenario: &Value, table: &str, key: &str) -> Value {
    scenario[table].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

/// Two nodes in GML, with one edge.
fn pair(edge: &str) -> String {
    format!(
        "graph [ node [ id 0 label \"A\" ] node [ id 1 label \"B\" ] edge [ source 0 target 1 {edge} ] ]"
    )
}

#[test]
fn what_an_edge_states_is_read() {
    let cases = [
        ("bw 10 delay \"5ms\"", "10 Mbit/s", "10 ms"),
        ("capacity 150 delay 1.2", "150 Mbit/s", "2.4 ms"),
        ("capacity_gbps 40 latency_us 50", "40 Gbit/s", "100 µs"),
        ("bandwidth \"STM-16\" dist 3000", "2.48832 Gbit/s", "30 ms"),
        ("label \"2 x 10GE\" length \"800 m\"", "20 Gbit/s", "8 µs"),
        ("LinkType \"T3\" distance_mi 1000", "44.736 Mbit/s", "16.1 ms"),
        ("LinkType \"OC-3\" LinkLabel \"<OC-3\" delay 1 dist 3000", "100 Mbit/s", "2 ms"),
    ];
    for (edge, capacity, round_trip) in cases {
        let scenario = import(&pair(edge), json!({})).scenario;
        assert_eq!(
            [&scenario["links"][0]["capacity"], &scenario["flows"][0]["rtt"]],
            [capacity, round_trip],
            "{edge}"
        );
    }
    let notes = import(&pair("delay \"slow\" jitter 3"), json!({})).notes.join("\n");
    assert!(notes.contains("the delay “slow”") && notes.contains("left out: jitter"), "{notes}");
}

#[test]
fn a_missing_unit_is_asked_for() {
    let file = pair("capacity 10");
    assert!(topology(file.as_bytes(), &TopologyOptions::default()).unwrap_err().needs_unit);
    assert_eq!(
        import(&file, json!({"unit": "Gbps"})).scenario["links"][0]["capacity"],
        "10 Gbit/s"
    );
}

#[test]
fn one_position_off_the_globe_shows_that_all_are_a_drawing() {
    let imported = import(&GML.replace("7.262", "470"), json!({}));
    assert_eq!(column(&imported.scenario, "flows", "rtt"), json!(["10 ms", "10 ms"]));
    assert!(imported.notes.join("").contains("a drawing"));
}

#[test]
fn a_yed_drawing_keeps_its_names_and_goes_both_ways() {
    let node = |id| {
        format!(
            "<node id='{id}'><data key='d'><y:ShapeNode><y:NodeLabel>Site {id}</y:NodeLabel></y:ShapeNode></data></node>"
        )
    };
    let file = format!(
        "<graphml xmlns:y='y'><key id='d' yfiles.type='nodegraphics'/><graph edgedefault='directed'>{}\
         <edge source='a' target='b'><data key='e'><y:EdgeLabel>E3</y:EdgeLabel></data></edge>\
         <edge source='b' target='c'/><edge source='c' target='b'/></graph></graphml>",
        ["a", "b", "c"].map(node).concat()
    );
    let scenario = import(&file, json!({})).scenario;
    let names = json!(["Site a → Site b", "Site b → Site a", "Site b → Site c", "Site c → Site b"]);
    assert_eq!(column(&scenario, "links", "name"), names);
    assert_eq!(scenario["links"][1]["capacity"], "34.368 Mbit/s");
    assert_eq!(
        import(&file, json!({"directed": true})).scenario["links"].as_array().unwrap().len(),
        3
    );
}

#[test]
fn a_nested_graph_has_its_own_direction() {
    let file = "<graphml><graph edgedefault='undirected'><node id='a'><graph edgedefault='directed'>\
                <node id='b'/><node id='c'/><edge source='b' target='c'/></graph></node>\
                <edge source='a' target='b'/></graph></graphml>";
    assert_eq!(
        column(&import(file, json!({})).scenario, "links", "name"),
        json!(["b → c", "a → b", "b → a"])
    );
}

/// A triangle whose direct way from A to C is short but heavy, in each format that has demands.
const TRIANGLES: [&str; 4] = [
    include_str!("../fuzz/seeds/sndlib/native"),
    include_str!("../fuzz/seeds/sndlib/xml"),
    include_str!("../fuzz/seeds/repetita/graph"),
    include_str!("../fuzz/seeds/node_link/topohub"),
];

#[test]
fn volumes_make_transfers_routed_by_the_files_own_weights() {
    for file in TRIANGLES {
        let unit = file.starts_with('{').then_some("Mbit/s");
        let ImportedTopology { scenario, load, .. } = import(file, json!({"unit": unit}));
        assert_eq!(
            column(&scenario, "classes", "route"),
            json!([["A → B", "B → C"], ["B → A"]]),
            "{file}"
        );
        assert_eq!(column(&scenario, "classes", "traffic"), json!(["400 Mbit/s", "150 Mbit/s"]));
        assert_eq!(load, Some(0.4));
        assert!(flowlab::solve(&flowlab::Scenario::from_json(scenario).unwrap()).is_ok());
    }
    assert!(topology(TRIANGLES[3].as_bytes(), &options(json!({}))).unwrap_err().needs_unit);
}

#[test]
fn an_overload_is_imported_and_named() {
    let imported = import(TRIANGLES[0], json!({"scale": 3, "file_size": "2 MB"}));
    assert!(imported.notes.join("").contains("overload: A → B at 120%"), "{:?}", imported.notes);
    assert_eq!(imported.scenario["classes"][0]["file_size"], "2 MB");
}

#[test]
fn volumes_come_as_a_list_or_as_a_matrix() {
    let forms = [
        "from,to,traffic (Mbps)\nA,B,2.5\nB,A,120\nA,A,7",
        "src\tdst\tdemand\nA\tB\t2500 kbit/s\nb\ta\t120M",
        "Mbit/s,A,B\nA,,2.5\nB,120,",
        "Busy hour (Mbps)\n\n;A;B;Total\nA;-;2,5;2,5\nB;120;0;120\nTotal;120;2,5;122,5",
        "DEMANDS 2\nlabel src dest bw\nd0 0 1 2500\nd1 1 0 120000",
    ];
    for form in forms {
        let scenario = import(&pair(""), json!({"demands_file": form.as_bytes()})).scenario;
        assert_eq!(column(&scenario, "classes", "name"), json!(["A to B", "B to A"]), "{form}");
        assert_eq!(column(&scenario, "classes", "traffic"), json!(["2.5 Mbit/s", "120 Mbit/s"]));
    }
    assert!(refusal(&pair(""), json!({"demands_csv": ",A,B\nA,,3\nB,1,"})).starts_with("/unit"));
    let unknown = refusal(&pair(""), json!({"demands_csv": "Mbps,A,B\nA,,3\nC,1,"}));
    assert!(unknown.contains("Row 3, column A: No node is named “C”"), "{unknown}");
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for file in TRIANGLES {
        assert!(
            topology(&file.as_bytes()[..file.len() - 25], &options(json!({"unit": "Mbps"})))
                .is_err(),
            "{file}"
        );
    }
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

#[test]
fn a_matrix_for_a_smaller_network_is_refused() {
    let nodes: String = (0..4).map(|node| format!("n{node} 0 0\n")).collect();
    let edges: String =
        (0..4).map(|node| format!("e{node} {node} {} 1 1000000 5\n", (node + 1) % 4)).collect();
    let graph =
        format!("NODES 4\nlabel x y\n{nodes}EDGES 4\nlabel src dest weight bw delay\n{edges}");
    let demands =
        "DEMANDS 6\nlabel src dest bw\na 0 1 5\nb 0 2 5\nc 1 0 5\nd 1 2 5\ne 2 0 5\nf 2 1 5\n";
    let mut options = flowlab::import::TopologyOptions::default();
    options.demands_file = Some(demands.into());
    let refusal = flowlab::import::topology(graph.as_bytes(), &options).unwrap_err();
    assert!(refusal.errors[0].message.contains("3 nodes, and this one has 4"), "{refusal}");
}
