//! The sections of a file: its header, tables, blocks, entities and objects.

use std::collections::{HashMap, HashSet};

use super::clips::Clips;
use super::entity::{self, Body, Entity, Polyline};
use super::groups::{Record, Stream};
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::geometry::vector::{Vec3, Vector};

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
    dashed: HashSet<Vec<u8>>,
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

    fn read(record: Record<'_, 'a>) -> Result<Self> {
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

#[derive(Default)]
struct Parser<'a> {
    document: Document<'a>,
    /// `None` between sections.
    section: Option<&'a [u8]>,
    /// Whether the entities have come to their end.
    has_model: bool,
    is_in_block: bool,
    /// Whether the last entity is in paper space.
    is_on_paper: bool,
    /// A POLYLINE that has not ended, with its entity unless it is hidden.
    polyline: Option<(Polyline, Option<Entity<'a>>)>,
    layer_numbers: HashMap<&'a [u8], usize>,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Document<'_>> {
    let (mut stream, mut parser) = (Stream::new(bytes), Parser::default());
    while let Some(record) = stream.record()? {
        parser.record(record)?;
        if record.kind == b"EOF" {
            parser.document.has_more_after_end = memchr::memmem::find(stream.rest(), b"ENTITIES").is_some();
            return Ok(parser.finish());
        }
    }
    // Some programs write no EOF, and nothing that is drawn comes after the entities.
    if parser.has_model && parser.section.is_none() && !stream.is_cut_off {
        return Ok(parser.finish());
    }
    Err(stream.position().error("the DXF breaks off here, before its end; copy or export it again"))
}

impl<'a> Parser<'a> {
    fn record(&mut self, record: Record<'_, 'a>) -> Result<()> {
        if let (Some((polyline, _)), b"VERTEX") = (&mut self.polyline, record.kind) {
            return polyline.push(record);
        }
        if let Some((polyline, Some(entity))) = self.polyline.take() {
            self.add(Entity { body: polyline.finish(), ..entity });
        }
        match (self.section, record.kind) {
            (_, b"SECTION") => {
                self.section = Some(record.text(2).unwrap_or_default());
                self.is_in_block = false;
                self.header(record)?;
            }
            (section, b"ENDSEC" | b"EOF") => {
                self.has_model |= section == Some(b"ENTITIES");
                (self.section, self.is_in_block) = (None, false);
            }
            // Some programs write a section's name as if it were a record. That loses nothing if no other follows.
            (Some(b""), b"HEADER" | b"CLASSES" | b"TABLES" | b"BLOCKS" | b"ENTITIES" | b"OBJECTS") => {}
            (Some(b""), _) => return Err(record.malformed("is in a section that has no name")),
            (Some(b"TABLES"), b"LAYER") => self.document.layers.push(Layer::read(record)?),
            (Some(b"TABLES"), b"LTYPE") if record.numbers(49)?.iter().any(|&length| length < 0.0) => {
                self.document.dashed.extend(record.text(2).map(key));
            }
            (Some(b"BLOCKS" | b"ENTITIES"), b"BLOCK") => self.open_block(record)?,
            (_, b"ENDBLK") => self.is_in_block = false,
            (Some(b"BLOCKS"), _) if self.is_in_block => self.entity(record)?,
            (Some(b"ENTITIES") | None, _) => self.entity(record)?,
            (Some(b"OBJECTS"), _) => self.document.clips.note(record)?,
            _ => {}
        }
        Ok(())
    }

    fn header(&mut self, section: Record<'_, 'a>) -> Result<()> {
        /// The release of 2007, from which text is UTF-8.
        const UNICODE_RELEASE: &[u8] = b"AC1021";
        let variable = |name: &[u8]| section.parts(9).find(|variable| variable.text(9) == Some(name));
        if let Some(units) = variable(b"$INSUNITS") {
            self.document.units = units.integer(70)?;
        }
        if let Some(code_page) = variable(b"$DWGCODEPAGE")
            && variable(b"$ACADVER").and_then(|release| release.text(1)) < Some(UNICODE_RELEASE)
        {
            self.document.code_page = code_page.text(3);
        }
        Ok(())
    }

    fn open_block(&mut self, record: Record<'_, 'a>) -> Result<()> {
        const EXTERNAL: i64 = 4;
        self.document.blocks.push(Block {
            name: record.text(2).or(record.text(3)).unwrap_or_default(),
            base: record.point_or(10, Vec3::ZERO)?,
            is_external: record.integer(70)? & EXTERNAL != 0,
            entities: Vec::new(),
        });
        self.is_in_block = true;
        Ok(())
    }

    fn entity(&mut self, record: Record<'_, 'a>) -> Result<()> {
        self.is_on_paper = !self.is_in_block && record.integer(67)? == 1;
        let is_hidden = record.kind == b"VIEWPORT" || record.integer(60)? == 1;
        let name = record.text(8).filter(|name| !name.is_empty()).unwrap_or(b"0");
        let layer = *self.layer_numbers.entry(name).or_insert_with(|| {
            self.document.layer_names.push(name);
            self.document.layer_names.len() - 1
        });
        if record.kind == b"POLYLINE" {
            let entity = Entity::new(record, layer, Body::LeftOut(String::new()))?;
            self.polyline = Some((Polyline::new(record)?, Some(entity).filter(|_| !is_hidden)));
        } else if !is_hidden {
            // A fault in a title block must not keep the model from being read.
            let broken = || Some(Body::LeftOut("malformed entity".to_owned()));
            if let Some(body) = Body::read(record)
                .or_else(|error| if self.is_on_paper { Ok(broken()) } else { Err(error) })?
            {
                self.add(Entity::new(record, layer, body)?);
            }
        }
        Ok(())
    }

    fn add(&mut self, entity: Entity<'a>) {
        match self.document.blocks.last_mut().filter(|_| self.is_in_block) {
            Some(block) => block.entities.push(entity),
            None if self.is_on_paper => self.document.paper.push(entity),
            None => self.document.model.push(entity),
        }
    }

    /// A few programs keep the model in its block, and leave the ENTITIES section empty. Others draw on paper.
    fn finish(mut self) -> Document<'a> {
        let Document { model, paper, blocks, .. } = &mut self.document;
        let is_model = |block: &&mut Block| matches!(&key(block.name)[..], b"*MODEL_SPACE" | b"$MODEL_SPACE");
        if let Some(block) = blocks.iter_mut().find(is_model).filter(|_| model.is_empty()) {
            *model = std::mem::take(&mut block.entities);
        }
        if model.is_empty() {
            let is_layout = |block: &&mut Block| {
                key(block.name).get(1..).is_some_and(|name| name.starts_with(b"PAPER_SPACE"))
            };
            let blocks = blocks.iter_mut().filter(is_layout).map(|block| &mut block.entities);
            let mut layouts = std::iter::once(paper).chain(blocks).filter(|entities| !entities.is_empty());
            *model = layouts.next().map(std::mem::take).unwrap_or_default();
            self.document.further_layouts = layouts.count();
        }
        self.document
    }
}
