//! What a file holds: its header, tables, blocks, entities and objects.

use std::collections::{HashMap, HashSet};

use super::clips::Clips;
use super::entity::{self, Entity};
use super::groups::Record;
use super::text_style::TextStyle;
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::geometry::vector::Vec3;

/// Names are bytes until the code page is settled.
#[derive(Default)]
pub(super) struct Document<'a> {
    /// `$INSUNITS`.
    pub units: i64,
    /// `$DWGCODEPAGE`, in a release that goes by it.
    pub code_page: Option<&'a [u8]>,
    /// The LAYER table.
    pub layers: Vec<Layer<'a>>,
    /// Each way in which an entity spells its layer.
    pub layer_names: Vec<&'a [u8]>,
    /// The line types that have gaps, by [`key`].
    pub dashed: HashSet<Vec<u8>>,
    /// The STYLE table, by [`key`].
    pub styles: HashMap<Vec<u8>, TextStyle<'a>>,
    /// All text that is read, one on each line, from which to tell its code page.
    pub prose: Vec<u8>,
    pub blocks: Vec<Block<'a>>,
    pub model: Vec<Entity<'a>>,
    pub clips: Clips<'a>,
    /// The entities of the layout that is in front.
    pub paper: Vec<Entity<'a>>,
    /// If the model was empty, and a layout stands for it: how many others have entities.
    pub further_layouts: usize,
    pub has_more_after_end: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Layer<'a> {
    pub name: &'a [u8],
    pub colour: Colour,
    pub line_type: &'a [u8],
    pub is_off: bool,
    pub is_frozen: bool,
    pub is_plotted: bool,
}

pub(super) struct Block<'a> {
    pub name: &'a [u8],
    pub base: Vec3,
    /// Whether its entities are in another file.
    pub is_external: bool,
    pub entities: Vec<Entity<'a>>,
}

/// DXF ignores the case of names.
pub(super) fn key(name: &[u8]) -> Vec<u8> {
    name.to_ascii_uppercase()
}

impl Document<'_> {
    pub fn is_dashed(&self, line_type: &[u8]) -> bool {
        self.dashed.contains(&key(line_type))
    }
}

impl<'a> Layer<'a> {
    /// One that the table lacks.
    pub fn plain(name: &'a [u8]) -> Self {
        Self {
            name,
            colour: Colour::BLACK,
            line_type: b"",
            is_off: false,
            is_frozen: false,
            is_plotted: true,
        }
    }

    pub fn read(record: Record<'_, 'a>) -> Result<Self> {
        const FROZEN: i64 = 1;
        Ok(Self {
            name: record.text(2).unwrap_or_default(),
            colour: entity::colour(record)?.resolve(Colour::BLACK, Colour::BLACK),
            line_type: record.text(6).unwrap_or_default(),
            is_off: record.integer(62)? < 0,
            is_frozen: record.integer(70)? & FROZEN != 0,
            is_plotted: record.number(290)? != Some(0.0),
        })
    }
}
