//! Reads Repetita's `.graph` and `.demands` files (Gay, Schaus and Vissicchio).
//!
//! Each section is a line such as `EDGES 28`, a line of headings, and that many rows.

use crate::fields::Fault;
use crate::import::text::{quoted, records};
use crate::import::topology::graph::{Element, Graph, Key};

pub(super) fn read(text: &str) -> Result<Graph, Fault> {
    let about = Element::of(&[(Key::Directed, "1")]);
    let mut graph =
        Graph { about, rate_unit: Some("kbit/s"), may_be_drawn: true, ..Graph::default() };
    let delay_unit = if is_rocketfuel(text) { "ms" } else { "µs" };
    if delay_unit == "ms" {
        graph.notes.push("The delays were read in ms, as the Rocketfuel files have them.".into());
    }
    let mut lines = records(text).peekable();
    while let Some((start, line)) = lines.next() {
        let section = line
            .split_once(char::is_whitespace)
            .and_then(|(name, count)| Some((name, count.trim().parse::<usize>().ok()?)));
        let Some((section, count)) = section else {
            return Err(fault(start, "there are more rows than the section's first line says"));
        };
        lines.next_if(|(_, line)| {
            line.starts_with("label") && !line.ends_with(|c: char| c.is_ascii_digit())
        });
        for _ in 0..count {
            let short =
                || fault(start, &format!("the file ends before the {count} rows of {section} do"));
            let (number, row) = lines.next().ok_or_else(short)?;
            match (section, row.split_whitespace().take(7).collect::<Vec<_>>().as_slice()) {
                ("NODES", &[label, x, y]) => {
                    graph.add_node(node(graph.nodes.len(), label, x, y))?
                }
                ("EDGES", &[_, from, to, weight, capacity, delay]) => {
                    graph.add_edge(Element::of(&[
                        (Key::Source, from),
                        (Key::Target, to),
                        (Key::Weight, weight),
                        (Key::Capacity, capacity),
                        (Key::Delay, &format!("{delay} {delay_unit}")),
                    ]))?
                }
                ("DEMANDS", &[_, from, to, traffic]) => graph.add_volume(from, to, traffic)?,
                _ => {
                    return Err(fault(
                        number,
                        &format!("{} is not a row of {}", quoted(row), quoted(section)),
                    ));
                }
            }
        }
    }
    Ok(graph)
}

/// Rocketfuel's networks have edges named `Link_0`, no positions, and delays that are small counts.
fn is_rocketfuel(text: &str) -> bool {
    let is_zero = |number: &str| number.parse() == Ok(0.0);
    let fits = |(_, row): (usize, &str)| match row.split_whitespace().take(7).collect::<Vec<_>>()[..]
    {
        ["label", ..] => true,
        [_, x, y] => is_zero(x) && is_zero(y),
        [name, _, _, _, _, delay] => {
            name.starts_with("Link_") && delay.parse().is_ok_and(|ms: f64| ms < 500.0)
        }
        _ => true,
    };
    text.contains("Link_") && records(text).all(fits)
}

fn fault(line: usize, why: &str) -> Fault {
    Fault::new("", format!("This is not a Repetita file: on line {line}, {why}"))
}

/// Nodes count from 0, and labels often repeat that count. A position of 0, 0 is unknown.
fn node(at: usize, label: &str, x: &str, y: &str) -> Element {
    let label =
        label.strip_prefix(&format!("{at}_")).filter(|rest| !rest.is_empty()).unwrap_or(label);
    let mut node = Element::of(&[(Key::Id, &at.to_string()), (Key::Label, label)]);
    if [x, y].iter().any(|text| text.parse() != Ok(0.0)) {
        node.set(Key::Longitude, x);
        node.set(Key::Latitude, y);
    }
    node
}
