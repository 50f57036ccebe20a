//! Walks the model and its blocks, and adds what shows to the scene.

use std::collections::HashMap;
use std::sync::Arc;

use super::blocks::Blocks;
use super::curves;
use super::document::{self, Document};
use super::entity::{Body, Entity, Insert, Kind};
use super::frame::{Frame, X, Y};
use super::names::Names;
use super::outline::Outline;
use super::remarks::{FLAT, Remarks};
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::base::limits;
use crate::fit::spline::Nodes;
use crate::geometry::region::{FillRule, Region};
use crate::geometry::vector::{Vector, extent};
use crate::model::{Fill, FillKind, Input, Item, Path};

/// What an entity has, or an insert hands down.
#[derive(Clone, Copy)]
struct Look {
    colour: Colour,
    is_dashed: bool,
}

struct Layer {
    name: String,
    look: Look,
    /// Hides its own entities.
    is_off: bool,
    /// Also hides all that its inserts hold, on whatever layer.
    is_frozen: bool,
}

/// What the inserts around some entities give them.
struct Context {
    /// To millimetres.
    frame: Frame,
    /// The layer that stands for layer 0.
    layer: Option<usize>,
    look: Look,
    clip: Option<Arc<Region>>,
}

pub(super) struct Model<'d, 'a> {
    document: &'d Document<'a>,
    blocks: Blocks<'d, 'a>,
    /// One for each of the document's `layer_names`.
    layers: Vec<Layer>,
}

/// The scene as it grows.
struct Canvas {
    input: Input,
    remarks: Remarks,
    /// How far cubics may be from the shapes that they stand for.
    error: f64,
    points: usize,
}

impl<'d, 'a> Model<'d, 'a> {
    pub fn new(document: &'d Document<'a>, names: &'d Names) -> Result<Self> {
        let folded = |name: &[u8]| names.text(name).to_lowercase();
        let mut table: HashMap<_, _> =
            document.layers.iter().map(|layer| (folded(layer.name), *layer)).collect();
        let layer = |&name: &&'a [u8]| {
            let entry = *table.entry(folded(name)).or_insert(document::Layer::plain(name));
            Layer {
                name: names.text(entry.name),
                look: Look { colour: entry.colour, is_dashed: document.is_dashed(entry.line_type) },
                is_off: entry.is_off || name.eq_ignore_ascii_case(b"Defpoints"),
                is_frozen: entry.is_frozen,
            }
        };
        let layers = document.layer_names.iter().map(layer).collect();
        Ok(Self { document, blocks: Blocks::checked(document, names)?, layers })
    }

    /// `unit` and `error` are in millimetres.
    pub fn draw(&self, unit: f64, error: f64) -> Result<(Input, Remarks)> {
        let look = Look { colour: Colour::BLACK, is_dashed: false };
        let context = Context { frame: Frame::scale(unit, unit, unit), layer: None, look, clip: None };
        let mut canvas = Canvas { input: Input::default(), remarks: Remarks::default(), error, points: 0 };
        canvas.input.scene.items.reserve(self.document.model.len());
        self.entities(&self.document.model, &context, &mut canvas)?;
        Ok((canvas.input, canvas.remarks))
    }

    fn entities(&self, entities: &[Entity], context: &Context, canvas: &mut Canvas) -> Result<()> {
        for entity in entities {
            let number =
                context.layer.filter(|_| self.layers[entity.layer].name == "0").unwrap_or(entity.layer);
            let layer = &self.layers[number];
            let is_dashed = entity.line_type.map(|name| self.document.is_dashed(name));
            let look = Look {
                colour: entity.colour.resolve(layer.look.colour, context.look.colour),
                is_dashed: is_dashed.resolve(layer.look.is_dashed, context.look.is_dashed),
            };
            match &entity.body {
                Body::Insert(insert) if !layer.is_frozen => {
                    let inner = Context { layer: Some(number), look, clip: context.clip.clone(), ..*context };
                    self.insert(insert, inner, canvas)?;
                }
                Body::Insert(_) => canvas.remarks.hidden += 1,
                _ if layer.is_off || layer.is_frozen => canvas.remarks.hidden += 1,
                Body::Stroke(outline, kind) => {
                    canvas.remarks.note_stroke(*kind, look.is_dashed);
                    let path = canvas.path(outline, *kind, &context.frame)?;
                    canvas.add(vec![path], layer, look, context);
                }
                Body::Hatch { loops, is_opaque } => {
                    let paths = loops.iter().map(|ring| canvas.path(ring, Kind::Plain, &context.frame));
                    let paths = paths.collect::<Result<_>>()?;
                    let item = canvas.add(paths, layer, look, context);
                    let kind = if *is_opaque { FillKind::Plain } else { FillKind::Pattern };
                    let fill = Fill {
                        is_opaque: *is_opaque,
                        kind,
                        ..Fill::solid(FillRule::EvenOdd, Some(look.colour))
                    };
                    (item.pen, item.fill) = (None, Some(fill));
                }
                Body::LeftOut(noun) => canvas.remarks.leave_out(noun),
            }
        }
        Ok(())
    }

    fn insert(&self, insert: &Insert, mut context: Context, canvas: &mut Canvas) -> Result<()> {
        let block = self.blocks.of(insert)?;
        if block.is_external && block.entities.is_empty() {
            canvas.remarks.leave_out("external reference");
        }
        let boundary = insert.dictionary.and_then(|handle| self.document.clips.of(handle));
        let (array_frame, outer_clip) = (context.frame * insert.frame, context.clip.clone());
        let [(columns, across), (rows, up)] = insert.array;
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let offset = X * (f64::from(column) * across) + Y * (f64::from(row) * up);
            context.frame = array_frame * Frame::shift(offset) * insert.scale * Frame::shift(-block.base);
            if let Some(boundary) = boundary {
                let curve = curves::top_view(&canvas.placed(boundary, &context.frame)?, canvas.error);
                let own = Region::filled([&curve], FillRule::EvenOdd, canvas.error);
                context.clip =
                    Some(Arc::new(outer_clip.iter().fold(own, |own, outer| own.intersection(outer))));
            }
            self.entities(&block.entities, &context, canvas)?;
        }
        Ok(())
    }
}

impl Canvas {
    fn add(&mut self, paths: Vec<Path>, layer: &Layer, look: Look, context: &Context) -> &mut Item {
        let item = self.input.add_item(paths, Some(&layer.name));
        item.style.colour = Some(look.colour);
        item.clip.clone_from(&context.clip);
        item
    }

    fn placed(&self, outline: &Outline, frame: &Frame) -> Result<Outline> {
        let outline = outline.clone().placed(frame);
        let mut coordinates = outline.points().iter().flat_map(|point| [point.x, point.y, point.z]);
        coordinates.try_for_each(limits::check_coordinate)?;
        Ok(outline)
    }

    fn path(&mut self, outline: &Outline, kind: Kind, frame: &Frame) -> Result<Path> {
        let outline = self.placed(outline, frame)?;
        let (lowest, highest) = extent(outline.points().iter().map(|point| point.z));
        let is_spatial = matches!(kind, Kind::Free | Kind::Unclosed) && highest - lowest > FLAT;
        if !is_spatial {
            self.remarks.note_heights(lowest, highest);
        }
        let path = if outline.is_straight() {
            polyline(&outline, is_spatial)
        } else {
            self.remarks.has_curves = true;
            let curve = if is_spatial { curves::in_space } else { curves::top_view }(&outline, self.error);
            if kind == Kind::Round { Path::Fixed(Arc::new(curve)) } else { Path::Curved(Arc::new(curve)) }
        };
        self.points += path.points().len();
        limits::check_points(self.points)?;
        Ok(path)
    }
}

fn polyline(outline: &Outline, is_spatial: bool) -> Path {
    let closed = outline.is_closed();
    let points = &outline.points()[..outline.points().len() - usize::from(closed)];
    match points {
        [from, to] if !closed && !is_spatial => Path::Line([from.xy(), to.xy()]),
        _ if is_spatial => {
            let mut nodes = Nodes::new(Vec::new(), closed);
            points.iter().for_each(|point| nodes.push([point.x, point.y, point.z].into()));
            Path::Points(Arc::new(nodes))
        }
        _ => Path::Points(Arc::new(Nodes::new(points.iter().map(|point| point.xy()).collect(), closed))),
    }
}
