//! Reads networkx's node-link JSON, with the positions and demands that TopoHub adds to it.

use serde_json::Value;

use crate::fields::Fault;
use crate::import::text::json;
use crate::import::topology::graph::{Element, Graph, Key};

pub(super) fn read(text: &str) -> Result<Graph, Fault> {
    let file = json(text)?;
    let (Some(nodes), Some(edges)) =
        (file["nodes"].as_array(), file["links"].as_array().or(file["edges"].as_array()))
    else {
        return Err(Fault::new(
            "",
            "This is not node-link JSON: it needs the lists “nodes” and “links” or “edges”",
        ));
    };
    let mut graph = Graph { about: element(&file["graph"]), ..Graph::default() };
    graph.about.set(Key::Directed, &text_of(&file["directed"]));
    // D3 and early networkx leave out the ids, and count the nodes from 0.
    let counted = nodes.iter().all(|node| node.get("id").is_none());
    for (at, node) in nodes.iter().enumerate() {
        let mut element = element(node);
        if counted {
            element.set(Key::Id, &at.to_string());
        }
        if let Some([longitude, latitude]) = node["pos"].as_array().map(Vec::as_slice) {
            element.set(Key::Longitude, &text_of(longitude));
            element.set(Key::Latitude, &text_of(latitude));
            graph.may_be_drawn = true;
        }
        graph.add_node(element)?;
    }
    // TopoHub's files are known by their `stats`.
    graph.lengths_follow_positions = graph.may_be_drawn
        && (file["graph"]["stats"].is_object()
            || edges.iter().all(|edge| edge.get("dist").is_some()));
    edges.iter().try_for_each(|edge| graph.add_edge(element(edge)))?;
    match &file["graph"]["demands"] {
        Value::Null => {}
        Value::Object(senders) if senders.values().all(Value::is_object) => {
            for (from, receivers) in senders {
                for (to, traffic) in receivers.as_object().into_iter().flatten() {
                    graph.add_volume(from, to, &text_of(traffic))?;
                }
            }
        }
        _ => graph
            .notes
            .push("The graph's demands are not {from: {to: value}}, and were left out.".into()),
    }
    Ok(graph)
}

fn element(object: &Value) -> Element {
    let mut element = Element::default();
    for (name, value) in object.as_object().into_iter().flatten().filter(|(name, _)| *name != "pos")
    {
        element.add(name, &text_of(value));
    }
    element
}

/// Ids are numbers, text or lists, and one that is a number matches the same as text.
fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or(0.0).to_string(),
        other => other.to_string(),
    }
}
