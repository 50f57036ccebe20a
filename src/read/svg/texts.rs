//! What `--text` needs to know of a document's `<text>` elements.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};

use crate::base::xml::{is_drawn_text, svg_tag};
use crate::options::TextMode;

pub(super) struct Texts {
    pub mode: Option<TextMode>,
    /// By the id that the resolved tree shows; `None` for an id that several have.
    nodes: HashMap<String, Option<NodeId>>,
}

impl Texts {
    pub fn new(document: &Document, mode: Option<TextMode>) -> Self {
        let mut texts = Self { mode, nodes: HashMap::new() };
        for node in document.descendants().filter(|&node| mode.is_some() && svg_tag(node) == "text") {
            let id = texts.id_of(node).or(node.attribute("id").map(str::to_owned)).unwrap_or_default();
            texts.nodes.entry(id).and_modify(|known| *known = None).or_insert(Some(node.id()));
        }
        texts
    }

    /// The id that a text without one must be given to be found again.
    pub fn id_of(&self, node: Node) -> Option<String> {
        let lacks_id =
            self.mode.is_some() && svg_tag(node) == "text" && node.attribute("id").is_none_or(str::is_empty);
        lacks_id.then(|| format!("\u{e000}{}", node.id().get()))
    }

    /// `None` for a copy, which has no id.
    pub fn node(&self, id: &str) -> Option<NodeId> {
        *self.nodes.get(id)?
    }

    /// What is left out never reaches usvg, so it needs no font and gets no warning.
    pub fn leaves_out(&self, node: Node) -> bool {
        self.mode == Some(TextMode::None) && is_drawn_text(node)
    }
}
