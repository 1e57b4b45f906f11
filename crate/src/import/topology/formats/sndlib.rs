//! Reads SNDlib's native and XML formats (Orlowski, Wessäly, Pióro and Tomaszewski).
//!
//! A link is listed once, or in a directed network once each way. Only what is installed is its
//! capacity: its modules are what may be bought.

use roxmltree::Node;

use crate::fields::Fault;
use crate::import::notes::note_once;
use crate::import::text::quoted;
use crate::import::text::records;
use crate::import::topology::graph::{Element, Graph, Key};
use crate::import::xml::children;

const MODULES: &str = "The capacities that may be bought, and their costs, were left out.";
const PATHS: &str = "Admissible paths and limits on a path's length were left out.";

pub(super) fn read_native(text: &str) -> Result<Graph, Fault> {
    let mut graph = Graph { may_be_drawn: true, may_list_both_ways: true, ..Graph::default() };
    let title = text.split(['\n', '\r']).take(10).find_map(|line| line.strip_prefix("# network "));
    graph.about.set(Key::Name, title.unwrap_or_default());
    let (mut section, mut depth, mut last) = ("", 0, 0);
    for (number, line) in records(text).filter(|(_, line)| !line.starts_with('?')) {
        let line = line.split('#').next().unwrap_or_default().trim_end();
        last = number;
        let opened = line.matches('(').count() as isize - line.matches(')').count() as isize;
        let words: Vec<&str> =
            line.split([' ', '\t', '(', ')']).filter(|word| !word.is_empty()).take(9).collect();
        let unreadable =
            || fault(number, &format!("{} is not a line of {}", quoted(line), quoted(section)));
        match (section, words.as_slice()) {
            (_, &[name]) if depth == 0 && line.contains('(') => (section, depth) = (name, opened),
            _ if depth == 0 => {
                return Err(fault(number, &format!("{} is in no section", quoted(line))));
            }
            (_, []) => depth += opened,
            ("META", _) => {
                if let Some((_, unit)) =
                    line.split_once('=').filter(|(key, _)| key.trim() == "unit")
                {
                    set_unit(&mut graph, unit);
                }
            }
            ("NODES", &[id]) => graph.add_node(node(id, "", ""))?,
            ("NODES", &[id, x, y]) => graph.add_node(node(id, x, y))?,
            ("LINKS", &[_, from, to, installed, _, cost, _, ref modules @ ..]) => {
                add_link(&mut graph, [from, to], installed, cost, !modules.is_empty())?;
            }
            ("DEMANDS", &[_, from, to, _, traffic, longest]) => {
                graph.add_volume(from, to, traffic)?;
                if longest != "UNLIMITED" {
                    note_once(&mut graph.notes, PATHS.into());
                }
            }
            ("ADMISSIBLE_PATHS", _) => {
                note_once(&mut graph.notes, PATHS.into());
                depth += opened;
            }
            _ => return Err(unreadable()),
        }
    }
    if depth != 0 {
        return Err(fault(last, &format!("the file ends within {}", quoted(section))));
    }
    Ok(graph)
}

pub(super) fn read_xml(root: Node) -> Result<Graph, Fault> {
    let mut graph = Graph { may_be_drawn: true, may_list_both_ways: true, ..Graph::default() };
    set_unit(&mut graph, text_at(root, &["meta", "unit"]));
    for part in root.descendants().filter(Node::is_element) {
        let ends = || [text_at(part, &["source"]), text_at(part, &["target"])];
        match part.tag_name().name() {
            "node" => {
                let drawn = part.parent().and_then(|nodes| nodes.attribute("coordinatesType"))
                    == Some("pixel");
                let [x, y] = ["x", "y"]
                    .map(|axis| if drawn { "" } else { text_at(part, &["coordinates", axis]) });
                graph.add_node(node(part.attribute("id").unwrap_or_default(), x, y))?;
            }
            "link" => {
                let installed = text_at(part, &["preInstalledModule", "capacity"]);
                let modules = children(part, "additionalModules").next().is_some();
                add_link(&mut graph, ends(), installed, text_at(part, &["routingCost"]), modules)?;
            }
            "demand" => graph.add_volume(ends()[0], ends()[1], text_at(part, &["demandValue"]))?,
            "admissiblePath" | "maxPathLength" => note_once(&mut graph.notes, PATHS.into()),
            _ => {}
        }
    }
    Ok(graph)
}

fn text_at<'a>(parent: Node<'a, 'a>, path: &[&'a str]) -> &'a str {
    let found = path.iter().try_fold(parent, |parent, tag| children(parent, tag).next());
    found.and_then(|node| node.text()).unwrap_or_default().trim()
}

fn fault(line: usize, why: &str) -> Fault {
    Fault::new("", format!("This is not an SNDlib file: on line {line}, {why}"))
}

fn set_unit(graph: &mut Graph, unit: &str) {
    graph.rate_unit = match unit.trim().to_ascii_uppercase().as_str() {
        "" => None,
        "BITPERSEC" => Some("bit/s"),
        "KBITPERSEC" => Some("kbit/s"),
        "MBITPERSEC" => Some("Mbit/s"),
        "GBITPERSEC" => Some("Gbit/s"),
        _ => {
            return graph
                .notes
                .push(format!("The file's unit, {}, is not known.", quoted(unit.trim())));
        }
    };
}

fn node(id: &str, x: &str, y: &str) -> Element {
    Element::of(&[(Key::Id, id), (Key::Longitude, x), (Key::Latitude, y)])
}

/// A capacity or a routing cost of zero is none.
fn add_link(
    graph: &mut Graph,
    [from, to]: [&str; 2],
    installed: &str,
    cost: &str,
    modules: bool,
) -> Result<(), Fault> {
    let mut edge = Element::of(&[(Key::Source, from), (Key::Target, to)]);
    for (key, value) in [(Key::Capacity, installed), (Key::Weight, cost)] {
        edge.set(key, if value.parse() == Ok(0.0) { "" } else { value });
    }
    if modules {
        note_once(&mut graph.notes, MODULES.into());
    }
    graph.add_edge(edge)
}
