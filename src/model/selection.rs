//! Some of a drawing's finished lines: those that are chosen, or those of one layer or colour.
//!
//! This filter comes after every stage. So the files of several selections are in register, and agree on what is
//! hidden and on what is a hole.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Rect;

use super::lines::{Line, Lines, Record};
use super::union;
use crate::base::parallel;

#[derive(Clone, Debug)]
pub(crate) struct Selection {
    pub whole: Arc<Lines>,
    /// Never empty.
    indices: Vec<usize>,
    pub bounds: Rect,
    pub page: Option<Rect>,
    /// Whether it is one of several that the chosen lines were split into.
    pub is_part: bool,
}

impl Selection {
    /// `None` if no line is chosen.
    pub fn chosen(whole: Lines) -> Option<Self> {
        let indices = (0..whole.lines.len()).filter(|&index| whole.lines[index].style.is_chosen()).collect();
        let page = whole.page;
        Self::new(Arc::new(whole), indices, page, false)
    }

    fn new(whole: Arc<Lines>, indices: Vec<usize>, page: Option<Rect>, is_part: bool) -> Option<Self> {
        let bounds = union(parallel::map(&indices, |&index| whole.lines[index].curve.bounds()))?;
        Some(Self { whole, indices, bounds, page, is_part })
    }

    /// The same lines, out of a copy of the whole in which only roles differ.
    pub fn within(&self, whole: Lines) -> Self {
        Self { whole: Arc::new(whole), ..self.clone() }
    }

    /// In paint order.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = &Line> {
        self.indices.iter().map(|&index| &self.whole.lines[index])
    }

    /// The same, copied only if they are not all.
    pub fn to_slice(&self) -> Cow<'_, [Line]> {
        match self.indices.len() == self.whole.lines.len() {
            true => Cow::Borrowed(&self.whole.lines),
            false => self.lines().cloned().collect(),
        }
    }

    /// A part has none, since the record is of all that is chosen.
    pub fn record(&self) -> &Record {
        static EMPTY: Record = Record {
            points: Vec::new(),
            removed: Vec::new(),
            open_ends: Vec::new(),
            welds: 0,
            editables: Vec::new(),
            palette: None,
            paints: Vec::new(),
        };
        if self.is_part { &EMPTY } else { &self.whole.record }
    }

    /// The lines told apart by layer, by colour or by both, in order of first use.
    pub fn parts(&self, by_layer: bool, by_colour: bool) -> Vec<Self> {
        let (mut parts, mut numbers) = (Vec::new(), HashMap::new());
        for (&index, Line { style, .. }) in self.indices.iter().zip(self.lines()) {
            let key =
                (by_layer.then_some(style.layer), by_colour.then_some(style.colour.unwrap_or_default()));
            let number = *numbers.entry(key).or_insert(parts.len());
            if number == parts.len() {
                parts.push(Vec::new());
            }
            parts[number].push(index);
        }
        // Without a page, each part would be given one around itself.
        let page = self.page.or(Some(self.bounds));
        parts.into_iter().filter_map(|indices| Self::new(self.whole.clone(), indices, page, true)).collect()
    }
}
