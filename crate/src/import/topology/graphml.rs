//! Reads GraphML. Keys are matched on `attr.name`, since their ids differ from file to file.

use std::collections::BTreeMap;

use roxmltree::{Document, Node};

use super::graph::{Element, Graph, MAX_DEPTH, within};
use crate::fields::Fault;

/// The most tags that a file may hold, and the most attributes in one tag.
const MAX_TAGS: usize = 1_000_000;
const MAX_ATTRIBUTES: usize = 100;

/// Reads the first graph of a file, with the nodes and edges of any graphs nested in it.
pub(super) fn read(text: &str) -> Result<Graph, Fault> {
    check_size(text)?;
    let not_graphml = |why: &str| Fault::new("", format!("This is not GraphML: {why}"));
    let document = Document::parse(text).map_err(|error| not_graphml(&error.to_string()))?;
    let root = document.root_element();
    let mut graphs = children(root, "graph");
    let first = graphs.next().ok_or_else(|| not_graphml("it has no graph element"))?;
    let keys = Keys::of(root);
    let mut graph = Graph { about: keys.element(first), ..Graph::default() };
    graph.about.add("directed", first.attribute("edgedefault").unwrap_or_default());
    let mut hyperedges = 0;
    for node in first.descendants() {
        match node.tag_name().name() {
            "node" => graph.add_node(keys.element(node))?,
            "edge" => graph.add_edge(keys.element(node))?,
            "hyperedge" => hyperedges += 1,
            _ => {}
        }
    }
    if hyperedges > 0 {
        graph.notes.push(format!("Hyperedges were dropped: {hyperedges}."));
    }
    if graphs.next().is_some() {
        graph.notes.push("The file holds several graphs, of which the first was read.".into());
    }
    Ok(graph)
}

fn children<'a>(parent: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.tag_name().name() == tag)
}

/// The attributes that a file declares.
struct Keys<'a> {
    names: BTreeMap<&'a str, &'a str>,
    /// The defaults for nodes, and for edges.
    defaults: [Element; 2],
}

impl<'a> Keys<'a> {
    fn of(root: Node<'a, 'a>) -> Self {
        let mut keys = Self { names: BTreeMap::new(), defaults: Default::default() };
        for key in children(root, "key") {
            let Some(id) = key.attribute("id") else { continue };
            let name = key.attribute("attr.name").unwrap_or(id);
            keys.names.insert(id, name);
            let default = children(key, "default").find_map(|default| default.text());
            for (defaults, kind) in keys.defaults.iter_mut().zip(["node", "edge"]) {
                if key.attribute("for").is_none_or(|domain| domain == kind || domain == "all") {
                    defaults.add(name, default.unwrap_or_default());
                }
            }
        }
        keys
    }

    /// The tag's own attributes come first, because the Topology Zoo also has data named `id`.
    fn element(&self, node: Node) -> Element {
        let mut element = Element::default();
        for attribute in node.attributes() {
            element.add(attribute.name(), attribute.value());
        }
        for data in node.children().filter(|child| child.tag_name().name() == "data") {
            let key = data.attribute("key").unwrap_or_default();
            element.add(self.names.get(key).unwrap_or(&key), data.text().unwrap_or_default());
        }
        match node.tag_name().name() {
            "node" => element.or(&self.defaults[0]),
            "edge" => element.or(&self.defaults[1]),
            _ => element,
        }
    }
}

/// Refuses, before the XML parser sees it, a file that would exhaust its stack, memory or time.
fn check_size(text: &str) -> Result<(), Fault> {
    let (mut rest, mut depth, mut tags) = (text, 0usize, 0);
    while let Some((_, tag)) = rest.split_once('<') {
        tags += 1;
        within(tags, MAX_TAGS, "tags")?;
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((inside, end)) =
            skipped.into_iter().find_map(|(start, end)| Some((tag.strip_prefix(start)?, end)))
        {
            rest = inside.split_once(end).map_or("", |(_, rest)| rest);
            continue;
        }
        let (mut quote, mut attributes) = (None, 0);
        let end = tag.bytes().position(|byte| {
            if quote == Some(byte) {
                quote = None;
            } else if quote.is_none() && matches!(byte, b'"' | b'\'') {
                (quote, attributes) = (Some(byte), attributes + 1);
            }
            quote.is_none() && byte == b'>'
        });
        within(attributes, MAX_ATTRIBUTES, "attributes in a tag")?;
        let Some(end) = end else { break };
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag[..end].ends_with('/') {
            depth += 1;
            within(depth, MAX_DEPTH, "levels of nesting")?;
        }
        rest = &tag[end..];
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deep_nesting_is_refused_however_it_is_dressed() {
        for tag in ["<a>", "<a b='/>'>", "<a><!-- </a> -->", "<a><![CDATA[</a>]]>"] {
            let message = read(&tag.repeat(100_000)).unwrap_err().message;
            assert!(message.contains("32 levels"), "{message}");
        }
    }

    #[test]
    fn entities_are_not_expanded() {
        let text = "<!DOCTYPE g [<!ENTITY a \"aaaa\">]><graphml><graph>&a;</graph></graphml>";
        assert!(read(text).unwrap_err().message.contains("DTD"));
    }
}
