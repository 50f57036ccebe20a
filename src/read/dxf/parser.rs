//! Sorts a file's records into a [`Document`], section by section.

use std::collections::HashMap;

use super::document::{Block, Document, Layer, key};
use super::entity::{Body, Entity};
use super::groups::{Record, Stream};
use super::polyline::Polyline;
use super::text_style::TextStyle;
use crate::base::error::Result;
use crate::geometry::vector::{Vec3, Vector};
use crate::options::TextMode;

#[derive(Default)]
struct Parser<'a> {
    document: Document<'a>,
    text: Option<TextMode>,
    /// `None` between sections.
    section: Option<&'a [u8]>,
    /// Whether the entities have come to their end.
    has_model: bool,
    is_in_block: bool,
    /// Whether the last entity is in paper space.
    is_on_paper: bool,
    /// A POLYLINE that has not ended, with its entity unless it is hidden.
    polyline: Option<(Polyline, Option<Entity<'a>>)>,
    /// An INSERT whose attributes may follow, with its entity unless it is hidden.
    insert: Option<Option<Entity<'a>>>,
    layer_numbers: HashMap<&'a [u8], usize>,
}

pub(super) fn parse(bytes: &[u8], text: Option<TextMode>) -> Result<Document<'_>> {
    let (mut stream, mut parser) = (Stream::new(bytes), Parser { text, ..Parser::default() });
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
    #[inline(never)]
    fn record(&mut self, record: Record<'_, 'a>) -> Result<()> {
        if let (Some((polyline, _)), b"VERTEX") = (&mut self.polyline, record.kind) {
            return polyline.push(record);
        }
        if let Some((polyline, Some(entity))) = self.polyline.take() {
            self.add(Entity { body: polyline.finish(), ..entity });
        }
        if let Some(Some(insert)) = self.insert.take_if(|_| record.kind != b"ATTRIB") {
            self.add(insert);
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
            (Some(b"TABLES"), b"STYLE") => {
                let name = record.text(2).filter(|name| !name.is_empty());
                self.document.styles.extend(name.map(|name| (key(name), TextStyle::read(record))));
            }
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
        if self.insert.is_none() {
            self.is_on_paper = !self.is_in_block && record.integer(67)? == 1;
        }
        let is_hidden = record.kind == b"VIEWPORT" || record.integer(60)? == 1;
        let name = record.text(8).filter(|name| !name.is_empty()).unwrap_or(b"0");
        let layer = *self.layer_numbers.entry(name).or_insert_with(|| {
            self.document.layer_names.push(name);
            self.document.layer_names.len() - 1
        });
        if record.kind == b"POLYLINE" {
            let entity = Entity::new(record, layer, Body::LeftOut(String::new()))?;
            self.polyline = Some((Polyline::new(record)?, Some(entity).filter(|_| !is_hidden)));
            return Ok(());
        }
        let body = if is_hidden { None } else { self.body(record)? };
        let entity = body.map(|body| Entity::new(record, layer, body)).transpose()?;
        match (&mut self.insert, entity) {
            (None, entity) if record.kind == b"INSERT" => self.insert = Some(entity),
            (None, Some(entity)) => self.add(entity),
            (Some(Some(Entity { body: Body::Insert(insert), .. })), Some(attribute)) => {
                insert.attributes.push(attribute);
            }
            _ => {}
        }
        Ok(())
    }

    fn body(&mut self, record: Record<'_, 'a>) -> Result<Option<Body<'a>>> {
        let body = match Body::read(record, self.text) {
            // A fault in a title block must not keep the model from being read.
            Err(_) if self.is_on_paper => Some(Body::LeftOut("malformed entity".to_owned())),
            body => body?,
        };
        if let Some(Body::Text(text)) = &body {
            self.document.prose.extend(text.content.iter().chain(b"\n"));
        }
        Ok(body)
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
