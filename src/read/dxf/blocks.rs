//! Finds blocks by name, and refuses beforehand what could not be expanded.

use std::collections::HashMap;

use super::document::{Block, Document, key};
use super::entity::{Body, Entity, Insert};
use super::names::Names;
use crate::base::error::{Error, Result, quoted};
use crate::base::limits;

/// Beyond the entities in the file. Each takes about a kilobyte on its way to an output.
const MAX_COPIES: f64 = 1e6;
/// Real drawings nest a dozen deep. The limit guards the stack.
const MAX_DEPTH: usize = 100;
/// About what a letter's outline has. Text is judged by its length, since setting it takes memory already.
const POINTS_PER_LETTER: f64 = 50.0;

pub(super) struct Blocks<'d, 'a> {
    by_name: HashMap<Vec<u8>, &'d Block<'a>>,
    names: &'d Names,
}

/// What some entities come to once their blocks are expanded.
#[derive(Clone, Copy, Default)]
struct Size {
    entities: f64,
    points: f64,
    depth: usize,
}

/// The size of each block seen, which is `None` while its own entities are being measured.
type Sizes<'a> = HashMap<&'a [u8], Option<Size>>;

impl<'d, 'a> Blocks<'d, 'a> {
    pub fn checked(document: &'d Document<'a>, names: &'d Names) -> Result<Self> {
        let by_name = document.blocks.iter().map(|block| (key(block.name), block)).collect();
        let blocks = Self { by_name, names };
        let size = blocks.measure(&document.model, 0, &mut Sizes::new())?;
        let written =
            document.blocks.iter().fold(count(&document.model), |sum, block| sum + count(&block.entities));
        if size.entities > written as f64 + MAX_COPIES {
            return Err(Error::limit(
                "the DXF's inserts and arrays add more than the limit of a million entities; split it",
            ));
        }
        limits::check_points(size.points as usize)?;
        Ok(blocks)
    }

    pub fn of(&self, insert: &Insert) -> Result<&'d Block<'a>> {
        self.by_name.get(&key(insert.block)).copied().ok_or_else(|| {
            let name = quoted(&self.names.text(insert.block));
            insert
                .position
                .error(format!("the block {name} is inserted but not defined; export the file again"))
        })
    }

    fn measure(&self, entities: &[Entity<'a>], depth: usize, known: &mut Sizes<'a>) -> Result<Size> {
        let mut size = Size { entities: entities.len() as f64, ..Size::default() };
        for entity in entities {
            match &entity.body {
                Body::Stroke(outline, _) => size.points += outline.points().len() as f64,
                Body::Hatch { loops, .. } => {
                    size.points += loops.iter().map(|ring| ring.points().len() as f64).sum::<f64>()
                }
                Body::Insert(insert) => {
                    let one = self.measure_block(insert, depth + 1, known)?;
                    let attributes = self.measure(&insert.attributes, depth, known)?;
                    let copies: f64 = insert.array.iter().map(|&(count, _)| f64::from(count)).product();
                    // Even an empty block takes a step to draw.
                    size.entities += copies * (one.entities.max(1.0) + attributes.entities);
                    size.points += copies * (one.points + attributes.points);
                    size.depth = size.depth.max(one.depth + 1);
                }
                Body::Text(text) => size.points += POINTS_PER_LETTER * text.content.len() as f64,
                Body::UnreadText | Body::LeftOut(_) => {}
            }
        }
        Ok(size)
    }

    fn measure_block(&self, insert: &Insert, depth: usize, known: &mut Sizes<'a>) -> Result<Size> {
        let block = self.of(insert)?;
        match known.get(block.name) {
            Some(None) => {
                let name = quoted(&self.names.text(block.name));
                Err(insert.position.error(format!("the block {name} contains itself; remove this INSERT")))
            }
            Some(Some(size)) if depth + size.depth <= MAX_DEPTH => Ok(*size),
            None if depth <= MAX_DEPTH => {
                known.insert(block.name, None);
                let size = self.measure(&block.entities, depth, known)?;
                known.insert(block.name, Some(size));
                Ok(size)
            }
            _ => Err(Error::limit(format!("blocks nest deeper than the limit of {MAX_DEPTH}; explode some"))),
        }
    }
}

/// With the attributes of inserts, but without their blocks.
fn count(entities: &[Entity]) -> usize {
    let mut count = entities.len();
    for entity in entities {
        if let Body::Insert(insert) = &entity.body {
            count += insert.attributes.len();
        }
    }
    count
}
