//! Keeps an element's look when it becomes a path, which style sheets that select by tag would change.

use roxmltree::Node;
use simplecss::{DeclarationTokenizer, StyleSheet};

use super::markup::{Patch, set_attribute};
use crate::base::css::{cascade, split_outside};

/// The declarations that undo what renaming the element would change.
pub(super) fn lost_as<'a>(tag: &'a str, node: Node<'a, 'a>, sheet: &'a StyleSheet) -> Vec<String> {
    if sheet.rules.is_empty() {
        return Vec::new();
    }
    let (before, after) = (cascade(node, node.tag_name().name(), sheet), cascade(node, tag, sheet));
    let unset = |name| match name {
        "opacity" => "1",
        "display" => "inline",
        "clip-path" | "mask" | "filter" | "transform" | "vector-effect" => "none",
        "mix-blend-mode" => "normal",
        _ => "inherit",
    };
    let names = before.keys().chain(after.keys().filter(|name| !before.contains_key(*name)));
    let changed = names.filter(|&name| before.get(name).map(|old| old.0) != after.get(name).map(|new| new.0));
    let restore = |&name: &&'a str| {
        let value = before.get(name).map(|old| old.0).or(node.attribute(name)).unwrap_or(unset(name));
        format!("{name}:{value}{}", if after.get(name).is_some_and(|new| new.1) { " !important" } else { "" })
    };
    changed.map(restore).collect()
}

/// Whether attributes alone say that the element has no fill.
pub(super) fn is_unfilled(node: Node) -> bool {
    let fill = |node: Node| {
        let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or(""))
            .filter(|found| found.name == "fill")
            .last();
        inline.map(|found| found.value).or(node.attribute("fill")).map(|value| value == "none")
    };
    node.ancestors().find_map(fill) == Some(true)
}

/// A name and its value.
pub(super) type Property = (&'static str, String);

/// Adds declarations and sets properties. A property that no CSS sets stays an attribute.
pub(super) fn set<'a>(
    node: Node<'a, 'a>,
    sheet: &'a StyleSheet,
    declarations: &[String],
    properties: Vec<Property>,
) -> Vec<Patch> {
    if properties.is_empty() {
        return Vec::from_iter(added(node, declarations));
    }
    let styled = [node.tag_name().name(), "path"].map(|tag| cascade(node, tag, sheet));
    let is_styled = |(name, _): &Property| {
        styled.iter().any(|values| values.contains_key(name)) || !declarations.is_empty()
    };
    let (inline, attributes): (Vec<Property>, Vec<Property>) = properties.into_iter().partition(is_styled);
    let mut patches: Vec<Patch> =
        attributes.iter().map(|(name, value)| set_attribute(node, name, value)).collect();
    if !inline.is_empty() {
        patches.push(set_attribute(node, "style", &restyled(node, declarations, &inline)));
    }
    patches
}

/// The value of the `style` attribute with more declarations, and with these properties in place of its own.
pub(super) fn restyled(node: Node, declarations: &[String], properties: &[Property]) -> String {
    let is_kept = |declaration: &&str| {
        let name = declaration.split(':').next().unwrap_or("").trim();
        !name.is_empty() && properties.iter().all(|(new, _)| *new != name)
    };
    let old = split_outside(node.attribute("style").unwrap_or(""), ';')
        .chain(declarations.iter().map(String::as_str));
    let new = properties.iter().map(|(name, value)| format!("{name}:{value}"));
    old.filter(is_kept).map(str::to_owned).chain(new).collect::<Vec<_>>().join(";")
}

/// Appends declarations to the `style` attribute.
pub(super) fn added(node: Node, declarations: &[String]) -> Option<Patch> {
    let more = Some(declarations.join(";")).filter(|more| !more.is_empty())?;
    Some(match node.attribute_node("style") {
        Some(old) => {
            let gap =
                if old.value().trim().is_empty() || old.value().trim_end().ends_with(';') { "" } else { ";" };
            (
                old.range_value().end..old.range_value().end,
                format!("{gap}{}", crate::base::xml::escaped(&more)),
            )
        }
        None => set_attribute(node, "style", &more),
    })
}
