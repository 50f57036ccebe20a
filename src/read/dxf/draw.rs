//! Walks the model and its blocks, and adds what shows to the scene.

use std::collections::HashMap;
use std::sync::Arc;

use super::blocks::Blocks;
use super::canvas::{Canvas, Context, Layer, Look};
use super::curves;
use super::document::{self, Document};
use super::entity::{Body, Entity, Insert, Kind};
use super::frame::{Frame, X, Y};
use super::lettering::Lettering;
use super::names::Names;
use super::remarks::Remarks;
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::geometry::region::{FillRule, Region};
use crate::model::{self, Fill, FillKind, Input, Paint};
use crate::options::{Columns, Options, TextMode};

pub(super) struct Model<'d, 'a> {
    document: &'d Document<'a>,
    blocks: Blocks<'d, 'a>,
    /// One for each of the document's `layer_names`.
    layers: Vec<Layer<'a>>,
    names: &'d Names,
    /// Text has its code page found apart, so that drawing it changes no layer's name.
    prose: &'d Names,
    options: &'d Options,
}

impl<'d, 'a> Model<'d, 'a> {
    #[inline(never)]
    pub fn new(
        document: &'d Document<'a>,
        names: &'d Names,
        prose: &'d Names,
        options: &'d Options,
    ) -> Result<Self> {
        let folded = |name: &[u8]| names.text(name).to_lowercase();
        let mut table: HashMap<_, _> =
            document.layers.iter().map(|layer| (folded(layer.name), *layer)).collect();
        let layer = |&name: &&'a [u8]| {
            let entry = *table.entry(folded(name)).or_insert(document::Layer::plain(name));
            Layer {
                name: names.text(entry.name),
                look: Look { colour: entry.colour, line_type: entry.line_type },
                is_off: entry.is_off || name.eq_ignore_ascii_case(b"Defpoints"),
                is_frozen: entry.is_frozen,
                is_plotted: entry.is_plotted,
            }
        };
        let layers = document.layer_names.iter().map(layer).collect();
        Ok(Self { document, blocks: Blocks::checked(document, names)?, layers, names, prose, options })
    }

    /// `unit` and `error` are in millimetres.
    pub fn draw(&self, unit: f64, error: f64) -> Result<(Input, Remarks)> {
        let look = Look { colour: Colour::BLACK, line_type: b"" };
        let context = Context { frame: Frame::scale(unit, unit, unit), layer: None, look, clip: None };
        let is_flattened = self.options.columns.as_ref().is_some_and(Columns::is_top_view);
        let mut canvas = Canvas { error, is_flattened, ..Canvas::default() };
        canvas.remarks.declines_text = self.options.text == Some(TextMode::None);
        canvas.input.scene.items.reserve(self.document.model.len());
        self.entities(&self.document.model, &context, &mut canvas)?;
        canvas.remarks.about_text = canvas.lettering.map_or(Vec::new(), |lettering| lettering.warnings());
        Ok((canvas.input, canvas.remarks))
    }

    fn entities(&self, entities: &[Entity<'a>], context: &Context<'a>, canvas: &mut Canvas) -> Result<()> {
        for entity in entities {
            let number =
                context.layer.filter(|_| self.layers[entity.layer].name == "0").unwrap_or(entity.layer);
            let layer = &self.layers[number];
            let look = Look {
                colour: entity.colour.resolve(layer.look.colour, context.look.colour),
                line_type: entity.line_type.resolve(layer.look.line_type, context.look.line_type),
            };
            match &entity.body {
                Body::Insert(insert) if !layer.is_frozen => {
                    let inner = Context { layer: Some(number), look, clip: context.clip.clone(), ..*context };
                    self.insert(insert, inner, canvas)?;
                }
                Body::Insert(_) => canvas.remarks.hidden += 1,
                _ if layer.is_off || layer.is_frozen => canvas.remarks.hidden += 1,
                Body::Stroke(outline, kind) => {
                    canvas.remarks.note_stroke(*kind);
                    let path = canvas.path(outline, *kind, &context.frame)?;
                    let names = self.names_of(look.line_type, canvas);
                    let item = canvas.add(vec![path], layer, look, context);
                    item.names = Some(names.clone());
                    if self.document.is_dashed(look.line_type)
                        && !self.is_left_out(&names, layer, look.colour)
                    {
                        canvas.remarks.note_dashes(names.line_type.as_deref().unwrap_or_default());
                    }
                }
                Body::Hatch { loops, is_opaque } => {
                    let paths = loops.iter().map(|ring| canvas.path(ring, Kind::Plain, &context.frame));
                    let paths = paths.collect::<Result<_>>()?;
                    let item = canvas.add(paths, layer, look, context);
                    let mut fill = Fill::solid(FillRule::EvenOdd, Some(look.colour));
                    if !is_opaque {
                        (fill.paint, fill.kind) = (Paint::Unstated, FillKind::Pattern);
                    }
                    (item.pen, item.fill) = (None, Some(fill));
                }
                Body::Text(text) => {
                    let load = || Lettering::new(self.document, self.prose, self.options);
                    let letters = canvas.lettering.get_or_insert_with(load).letters(text, self.prose);
                    canvas.add_letters(letters, text.frame, layer, look, context)?;
                }
                Body::UnreadText => canvas.remarks.unread_texts += 1,
                Body::LeftOut(noun) => canvas.remarks.leave_out(noun),
            }
        }
        Ok(())
    }

    fn names_of(&self, line_type: &[u8], canvas: &mut Canvas) -> Arc<model::Names> {
        if let Some(names) = canvas.line_types.get(line_type) {
            return names.clone();
        }
        let name = if line_type.is_empty() {
            "continuous".to_owned()
        } else {
            self.names.text(line_type).to_lowercase()
        };
        let names = Arc::new(model::Names { line_type: Some(name), ..Default::default() });
        canvas.line_types.insert(line_type.to_vec(), names.clone());
        names
    }

    /// Whether `--only` or `--skip` leaves a line out, so that its dashes need no warning.
    fn is_left_out(&self, names: &model::Names, layer: &Layer, colour: Colour) -> bool {
        let is_named =
            |term: &String| names.holds(term) || *term == layer.name || term.parse().ok() == Some(colour);
        let Options { only, skip, .. } = self.options;
        skip.iter().any(is_named) || !(only.is_empty() || only.iter().any(is_named))
    }

    #[inline(never)]
    fn insert(&self, insert: &Insert<'a>, mut context: Context<'a>, canvas: &mut Canvas) -> Result<()> {
        let block = self.blocks.of(insert)?;
        if block.is_external && block.entities.is_empty() {
            canvas.remarks.leave_out("external reference");
        }
        let boundary = insert.dictionary.and_then(|handle| self.document.clips.of(handle));
        let (outer_frame, outer_clip) = (context.frame, context.clip.clone());
        let array_frame = outer_frame * insert.frame;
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
            // Attributes have places of their own, which only an array's offset moves.
            let frame = outer_frame * Frame::shift(insert.frame.vector(offset));
            self.entities(
                &insert.attributes,
                &Context { frame, clip: outer_clip.clone(), ..context },
                canvas,
            )?;
        }
        Ok(())
    }
}
