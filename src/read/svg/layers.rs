//! Which groups are layers: those that Inkscape labels, else the named ones at the top.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};

use crate::base::xml::{AFFINITY, INKSCAPE, svg_tag};

/// Layer names by the id that the resolved tree shows.
pub(super) struct LayerNames<'a> {
    names: HashMap<String, (&'a str, Node<'a, 'a>)>,
    /// For layers whose own id is missing or taken.
    lent_ids: HashMap<NodeId, String>,
    /// Whether the file itself calls them layers.
    pub are_stated: bool,
}

impl<'a> LayerNames<'a> {
    #[inline(never)]
    pub fn new(document: &'a Document) -> Self {
        let is_group = |&node: &Node| svg_tag(node) == "g";
        let name = |group: Node<'a, 'a>| {
            let label = group.attribute((INKSCAPE, "label")).or(group.attribute("data-name"));
            Some((group, label.or(group.attribute("id")).filter(|name| !name.is_empty())?))
        };
        let marked = document
            .descendants()
            .filter(is_group)
            .filter(|g| g.attribute((INKSCAPE, "groupmode")) == Some("layer"));
        let mut groups: Vec<_> = marked.filter_map(name).collect();
        let (root, are_stated) = (document.root_element(), !groups.is_empty());
        if !are_stated {
            // Illustrator wraps its layers in a switch and a nameless group.
            let wrappers = root.children().filter(|&node| svg_tag(node) == "switch");
            let wrapped = wrappers
                .flat_map(|switch| switch.children().filter(is_group))
                .flat_map(|group| group.children());
            groups = root.children().chain(wrapped).filter(is_group).filter_map(name).collect();
        }
        if !are_stated && root.namespaces().any(|namespace| namespace.uri() == AFFINITY) {
            // Affinity wraps its layers in the artboard's group, and in nameless ones for transforms and clips.
            let within = |outer: Node<'a, 'a>| {
                let is_next = move |group: &Node<'a, 'a>| {
                    group
                        .ancestors()
                        .skip(1)
                        .take_while(|&node| node != outer)
                        .all(|node| is_group(&node) && name(node).is_none())
                };
                outer
                    .descendants()
                    .skip(1)
                    .filter(is_group)
                    .filter(is_next)
                    .filter_map(name)
                    .collect::<Vec<_>>()
            };
            groups = within(root);
            if let [(artboard, _)] = groups[..] {
                groups.extend(within(artboard));
            }
        }
        let mut layers = Self { names: HashMap::new(), lent_ids: HashMap::new(), are_stated };
        for (group, name) in groups {
            let id =
                match group.attribute("id").filter(|id| !id.is_empty() && !layers.names.contains_key(*id)) {
                    Some(id) => id.to_owned(),
                    None => layers
                        .lent_ids
                        .entry(group.id())
                        .or_insert(format!("\u{e000}{}", group.id().get()))
                        .clone(),
                };
            layers.names.insert(id, (name, group));
        }
        layers
    }

    /// The id that a layer must be given to be found again.
    pub fn id_of(&self, node: Node) -> Option<String> {
        self.lent_ids.get(&node.id()).cloned()
    }

    pub fn name(&self, id: &str) -> Option<&'a str> {
        Some(self.names.get(id)?.0)
    }

    pub fn node(&self, id: &str) -> Option<Node<'a, 'a>> {
        Some(self.names.get(id)?.1)
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }
}
