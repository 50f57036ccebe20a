//! The scene as it grows: turns outlines and letters into items, and counts their points.

use std::collections::HashMap;
use std::sync::Arc;

use super::curves;
use super::entity::Kind;
use super::frame::Frame;
use super::lettering::{Letter, Lettering};
use super::outline::Outline;
use super::remarks::{FLAT, Remarks};
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::base::limits;
use crate::fit::spline::Nodes;
use crate::geometry::region::{FillRule, Region};
use crate::geometry::vector::{Vector, extent};
use crate::model::{self, Fill, Input, Item, Path, Style};

/// A frame that squeezes text to less than this share of its other extent shows it edge-on.
const EDGE_ON: f64 = 1e-9;

/// What an entity has, or an insert hands down.
#[derive(Clone, Copy)]
pub(super) struct Look<'a> {
    pub colour: Colour,
    pub line_type: &'a [u8],
}

pub(super) struct Layer<'a> {
    pub name: String,
    pub look: Look<'a>,
    /// Hides its own entities.
    pub is_off: bool,
    /// Also hides all that its inserts hold, on whatever layer.
    pub is_frozen: bool,
    pub is_plotted: bool,
}

/// What the inserts around some entities give them.
pub(super) struct Context<'a> {
    /// To millimetres.
    pub frame: Frame,
    /// The layer that stands for layer 0.
    pub layer: Option<usize>,
    pub look: Look<'a>,
    pub clip: Option<Arc<Region>>,
}

#[derive(Default)]
pub(super) struct Canvas {
    pub input: Input,
    pub remarks: Remarks,
    /// How far cubics may be from the shapes that they stand for.
    pub error: f64,
    /// Whether all is to be seen from above.
    pub is_flattened: bool,
    /// The names of the items of each line type.
    pub line_types: HashMap<Vec<u8>, Arc<model::Names>>,
    /// Made for the first text, as it loads the fonts.
    pub lettering: Option<Lettering>,
    pub points: usize,
}

impl Canvas {
    pub fn add(&mut self, paths: Vec<Path>, layer: &Layer, look: Look, context: &Context) -> &mut Item {
        self.number_of(layer);
        let item = self.input.add_item(paths, Some(&layer.name));
        item.style.colour = Some(look.colour);
        item.clip.clone_from(&context.clip);
        item
    }

    /// `frame` is the text's own.
    pub fn add_letters(
        &mut self,
        letters: Vec<Letter>,
        frame: Frame,
        layer: &Layer,
        look: Look,
        context: &Context,
    ) -> Result<()> {
        let view = (context.frame * frame).top_view();
        if view.determinant().abs() < EDGE_ON * view.spectral_norm().powi(2) {
            self.remarks.leave_out("edge-on text");
            return Ok(());
        }
        for letter in letters {
            let colour = Some(
                letter.colour.map_or(look.colour, |own| own.resolve(layer.look.colour, context.look.colour)),
            );
            let frame = view * letter.frame;
            frame.as_coeffs().into_iter().try_for_each(limits::check_coordinate)?;
            let item =
                letter.glyph.letter(frame, &Item::new(Vec::new(), Style { colour, ..Style::default() }));
            let Some(mut item) = item.filter(|_| frame.inverse().is_finite()) else { continue };
            self.count(&item.paths)?;
            item.style.layer = self.number_of(layer);
            (item.pen, item.fill) = (None, Some(Fill::solid(FillRule::NonZero, colour)));
            item.clip.clone_from(&context.clip);
            self.input.scene.items.push(item);
        }
        Ok(())
    }

    /// Adds the layer to the scene if it is new.
    fn number_of(&mut self, layer: &Layer) -> usize {
        let number = self.input.layer(&layer.name);
        self.input.scene.header.layers[number].is_plotted = layer.is_plotted;
        number
    }

    fn count(&mut self, paths: &[Path]) -> Result<()> {
        self.points += paths.iter().map(|path| path.points().len()).sum::<usize>();
        limits::check_points(self.points)
    }

    pub fn placed(&self, outline: &Outline, frame: &Frame) -> Result<Outline> {
        let outline = outline.clone().placed(frame);
        let mut coordinates = outline.points().iter().flat_map(|point| [point.x, point.y, point.z]);
        coordinates.try_for_each(limits::check_coordinate)?;
        Ok(outline)
    }

    pub fn path(&mut self, outline: &Outline, kind: Kind, frame: &Frame) -> Result<Path> {
        let outline = self.placed(outline, frame)?;
        let (lowest, highest) = extent(outline.points().iter().map(|point| point.z));
        let is_spatial =
            matches!(kind, Kind::Free | Kind::Unclosed) && highest - lowest > FLAT && !self.is_flattened;
        if !is_spatial && !self.is_flattened {
            self.remarks.note_heights(lowest, highest);
        }
        let path = if outline.is_straight() {
            polyline(&outline, is_spatial)
        } else {
            self.remarks.has_curves = true;
            let curve = if is_spatial { curves::in_space } else { curves::top_view }(&outline, self.error);
            if kind == Kind::Round { Path::Fixed(Arc::new(curve)) } else { Path::Curved(Arc::new(curve)) }
        };
        self.count(std::slice::from_ref(&path))?;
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
