//! Patches to the tag and the attributes of one element.

use std::ops::Range;

use roxmltree::{Attribute, Node};

use crate::base::xml::{escaped, svg_tag};

/// New text for a range of the old.
pub(super) type Patch = (Range<usize>, String);

/// Where an element's name ends in its opening tag.
fn name_end(node: Node) -> usize {
    let start = node.range().start;
    start + node.document().input_text()[start..].find([' ', '\t', '\r', '\n', '/', '>']).unwrap_or(0)
}

/// What stands before an element's tag to name its namespace, with the colon.
pub(super) fn prefix<'a>(node: Node<'_, 'a>) -> &'a str {
    &node.document().input_text()[node.range().start + 1..name_end(node) - svg_tag(node).len()]
}

/// Inside an entity, only the quotes that the element already uses are safe.
pub(super) fn quote<'a>(node: Node<'_, 'a>) -> &'a str {
    let text = node.document().input_text();
    node.attributes().next().map_or("\"", |other| &text[other.range().end - 1..other.range().end])
}

/// Renames a shape, and gives it path data in place of its geometry.
pub(super) fn as_path(node: Node, data: String) -> Vec<Patch> {
    let (text, tag) = (node.document().input_text(), svg_tag(node));
    let mut patches = vec![(name_end(node) - tag.len()..name_end(node), "path".to_owned())];
    let inside = text[..node.range().end - 1].trim_end();
    if inside.ends_with(tag) {
        patches.push((inside.len() - tag.len()..inside.len(), "path".to_owned()));
    }
    let names =
        ["points", "d", "x1", "y1", "x2", "y2", "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry"];
    let is_geometry = |old: &Attribute| old.namespace().is_none() && names.contains(&old.name());
    let mut geometry = node.attributes().filter(is_geometry);
    match geometry.next() {
        Some(first) => patches.extend([(first.range_qname(), "d".to_owned()), (first.range_value(), data)]),
        None => patches.push(set_attribute(node, "d", &data)),
    }
    patches.extend(geometry.map(|old| removal(node, old)));
    patches
}

/// Adds a path after an element, with its place and its look, but with this data and this style.
pub(super) fn copy_as_path(node: Node, data: &str, style: &str) -> Patch {
    let text = node.document().input_text();
    let prefix = prefix(node);
    let is_copied =
        |old: &Attribute| old.namespace().is_none() && !["id", "style", "d", "points"].contains(&old.name());
    let copied: String =
        node.attributes().filter(is_copied).map(|old| format!(" {}", &text[old.range()])).collect();
    let end = node.range().end;
    (end..end, format!("<{prefix}path{copied} style=\"{}\" d=\"{data}\"/>", escaped(style)))
}

/// Takes an element out, with its line if it has one to itself.
pub(super) fn deletion(node: Node) -> Patch {
    let (text, Range { start, end }) = (node.document().input_text(), node.range());
    let before = text[..start].trim_end_matches([' ', '\t']);
    let line = before.strip_suffix('\n').filter(|_| text[end..].starts_with(['\r', '\n']));
    (line.map_or(start, |line| line.trim_end_matches('\r').len())..end, String::new())
}

pub(super) fn removal(node: Node, old: Attribute) -> Patch {
    (node.document().input_text()[..old.range().start].trim_end().len()..old.range().end, String::new())
}

pub(super) fn set_attribute(node: Node, name: &str, value: &str) -> Patch {
    match node.attribute_node(name) {
        Some(old) => (old.range_value(), escaped(value).into_owned()),
        None => {
            let quote = quote(node);
            (name_end(node)..name_end(node), format!(" {name}={quote}{}{quote}", escaped(value)))
        }
    }
}
