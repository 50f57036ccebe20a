//! Optional content, and Illustrator's own marks, as layers. hayro leaves out optional content that is hidden.

use std::collections::HashMap;

use encoding_rs::{UTF_8, WINDOWS_1252};
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, Name};

/// Comments, stamps and form fields lie over the page, and a user may not want them drawn.
const ANNOTATIONS: &str = "annotations";

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Layer {
    pub name: String,
    /// The layer that it lies in.
    pub parent: Option<usize>,
    pub is_printed: bool,
}

/// Where the content stands in a marked sequence.
#[derive(Clone, Copy, Default)]
struct Mark {
    layer: Option<usize>,
    is_hidden: bool,
}

#[derive(Default)]
pub(super) struct Layers {
    pub all: Vec<Layer>,
    numbers: HashMap<Layer, usize>,
    marks: Vec<Mark>,
}

impl Layers {
    /// The innermost, if there is one.
    pub fn current(&self) -> Option<usize> {
        self.marks.last()?.layer
    }

    pub fn is_hidden(&self) -> bool {
        self.marks.last().is_some_and(|mark| mark.is_hidden)
    }

    pub fn begin(&mut self, tag: &[u8], properties: Option<&Dict>) {
        let mut mark = self.marks.last().copied().unwrap_or_default();
        if let Some(properties) = properties.filter(|_| matches!(tag, b"OC" | b"Layer")) {
            mark.is_hidden |= properties.get::<bool>(b"Visible") == Some(false);
            if let Some(name) = name(properties) {
                mark.layer =
                    Some(self.number(Layer { name, parent: mark.layer, is_printed: is_printed(properties) }));
            }
        }
        self.marks.push(mark);
    }

    pub fn end(&mut self) {
        self.marks.pop();
    }

    pub fn begin_annotations(&mut self) {
        let layer = self.number(Layer { name: ANNOTATIONS.to_owned(), parent: None, is_printed: true });
        self.marks = vec![Mark { layer: Some(layer), is_hidden: false }];
    }

    fn number(&mut self, layer: Layer) -> usize {
        *self.numbers.entry(layer).or_insert_with_key(|layer| {
            self.all.push(layer.clone());
            self.all.len() - 1
        })
    }
}

/// Of an optional content group, of the first in a membership of several, or of a layer of Illustrator's.
pub(super) fn name(properties: &Dict) -> Option<String> {
    let first = properties.get::<Array>(b"OCGs").and_then(|groups| groups.iter::<Dict>().next());
    let member = first.or_else(|| properties.get(b"OCGs"));
    let group = member.as_ref().unwrap_or(properties);
    let stated: object::String = group.get(b"Name").or_else(|| group.get(b"Title"))?;
    Some(text(stated.as_bytes())).filter(|name| !name.is_empty())
}

fn is_printed(group: &Dict) -> bool {
    let state =
        group.get::<Dict>(b"Usage").and_then(|usage| usage.get::<Dict>(b"Print")?.get::<Name>(b"PrintState"));
    state.is_none_or(|state| state.as_str() != "OFF") && group.get::<bool>(b"Printed") != Some(false)
}

/// Without a byte order mark it should be in PDF's own code page, whose letters are Western. Many write UTF-8.
pub(super) fn text(bytes: &[u8]) -> String {
    let charset = if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    charset.decode(bytes).0.trim_end_matches('\0').to_owned()
}
