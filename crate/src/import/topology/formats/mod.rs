//! The formats of topology files, told apart by their content.

mod entities;
mod gml;
mod graphml;
mod node_link;
mod repetita;
mod sndlib;

use super::graph::Graph;
use crate::fields::Fault;
use crate::import::xml;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::import) enum Format {
    /// GraphML, or SNDlib's XML.
    Xml,
    NodeLink,
    Sndlib,
    Repetita,
    Gml,
}

impl Format {
    /// The format that a text starts as, after any comments.
    pub(in crate::import) fn of(text: &str) -> Option<Self> {
        let lines = text
            .split(['\n', '\r'])
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'));
        let mut words = lines.flat_map(str::split_whitespace);
        let (first, second) = (words.next()?, words.clone().next().unwrap_or_default());
        let is_section = |word: &str| ["META", "NODES", "LINKS", "DEMANDS"].contains(&word);
        let opens_graph = |word: &str| {
            word.trim_end_matches('[').eq_ignore_ascii_case("graph") || word.starts_with("graph[")
        };
        Some(match first.as_bytes()[0] {
            b'<' => Self::Xml,
            b'{' => Self::NodeLink,
            _ if first == "?SNDlib" || (is_section(first) && second.starts_with('(')) => {
                Self::Sndlib
            }
            _ if is_section(first) && second.parse::<usize>().is_ok() => Self::Repetita,
            _ if opens_graph(first) && (first.contains('[') || second.starts_with('[')) => {
                Self::Gml
            }
            _ if ["Creator", "Version"].contains(&first) && words.take(50).any(opens_graph) => {
                Self::Gml
            }
            _ => return None,
        })
    }

    pub(super) fn read(self, text: &str) -> Result<Graph, Fault> {
        match self {
            Self::Xml => {
                let document = xml::parse(text.trim_start())?;
                let root = document.root_element();
                if root.tag_name().name() == "network" {
                    sndlib::read_xml(root)
                } else {
                    graphml::read(root)
                }
            }
            Self::NodeLink => node_link::read(text),
            Self::Sndlib => sndlib::read_native(text),
            Self::Repetita => repetita::read(text),
            Self::Gml => gml::read(text),
        }
    }
}
