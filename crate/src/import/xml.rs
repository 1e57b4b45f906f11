//! Parses XML within limits, for any format that is written in it.

use roxmltree::{Document, Error, Node};

use super::text::{MAX_DEPTH, within};
use crate::fields::Fault;

/// The most tags that a file may hold, and the most attributes in one tag.
const MAX_TAGS: usize = 1_000_000;
const MAX_ATTRIBUTES: usize = 100;

pub(super) fn parse(text: &str) -> Result<Document<'_>, Fault> {
    check_size(text)?;
    Document::parse(text).map_err(|error| {
        let place = error.pos();
        let why = match error {
            Error::DtdDetected => "it has a document type (DTD), which is not read".into(),
            Error::UnexpectedEndOfStream | Error::UnclosedRootNode => "it is cut short".into(),
            _ => format!("it goes wrong at line {}, column {}", place.row, place.col),
        };
        Fault::new("", format!("This is not GraphML or other XML: {why}"))
    })
}

pub(super) fn children<'a>(
    parent: Node<'a, 'a>,
    tag: &'a str,
) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.tag_name().name() == tag)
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
            let message = parse(&tag.repeat(100_000)).unwrap_err().message;
            assert!(message.contains("32 levels"), "{message}");
        }
    }

    #[test]
    fn entities_are_not_expanded() {
        let text = "<!DOCTYPE g [<!ENTITY a \"aaaa\">]><graphml><graph>&a;</graph></graphml>";
        assert!(parse(text).unwrap_err().message.contains("DTD"));
    }
}
