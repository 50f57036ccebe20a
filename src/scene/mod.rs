//! The one model between readers and plans: painted items, in paint order, in f64 millimetres with Y up.

mod input;
mod item;
mod paint;
mod path;

use std::sync::{Arc, Mutex, PoisonError};

use kurbo::{Affine, Rect};

use crate::model::Header;
pub(crate) use crate::model::{Backdrop, Ink, Layer, Operation, Report, Style, svg};
pub(crate) use input::{DEFAULT_LAYER, Input};
pub(crate) use item::{BoxClip, Choice, Item, Marker, Markers, Names, Orient, Source};
pub(crate) use paint::{Dashes, Fill, Pen};
pub(crate) use path::Path;

use crate::base::colour::Colour;
use crate::base::error::{Error, Place, Result};
use crate::base::limits;
use crate::base::parallel;
use crate::fit::spline::Nodes;
use crate::geometry::curve::Curve;

#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    /// From the bottom to the top.
    pub items: Vec<Item>,
    pub layers: Vec<Layer>,
    /// One for each input.
    pub origins: Vec<Origin>,
    pub page: Option<Rect>,
    /// The colour of the page's background, if it has one.
    pub background: Option<Colour>,
    /// What sizing and placing go by, where that is more than is drawn.
    pub extent: Option<Rect>,
    /// From the inputs' millimetres to the scene's.
    pub placing: Affine,
    /// Whether each layer is a slice, to be cut from a sheet of its own.
    pub stacked: bool,
    /// The points that were smoothed, each with its way into the scene.
    pub points: Vec<(Arc<Nodes>, Affine)>,
    /// What stages took out, for statistics and the preview.
    pub removed: Vec<(Removal, Arc<Curve>)>,
    /// How many outlines welding made out of overlapping ones.
    pub welds: usize,
    /// The picture that was traced.
    pub backdrop: Option<Backdrop>,
    /// What smoothing changed in the only input's elements, while the items are still those elements.
    pub edits: Option<Arc<svg::Edits>>,
}

/// One input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub name: String,
    pub kind: Kind,
    /// The page that the input itself states, in its own millimetres.
    pub page: Option<Rect>,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Kind {
    #[default]
    List,
    Svg(Arc<svg::Document>),
    Dxf,
    Picture,
}

/// Why a line is not drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Removal {
    Hidden,
    Doubled,
    Welded,
    Cropped,
    Skipped,
}

pub(crate) fn union(a: Option<Rect>, b: Option<Rect>) -> Option<Rect> {
    a.into_iter().chain(b).reduce(|a, b| a.union(b))
}

impl Scene {
    /// The colour that paint erases with.
    pub fn paper(&self) -> Colour {
        self.background.unwrap_or(Colour::WHITE)
    }

    pub fn operation(&self, style: Style) -> Operation {
        Operation(self.layers[style.layer].acts_as, style.colour, style.choice)
    }

    pub fn header(&self) -> Header {
        Header {
            layers: self.layers.clone(),
            page: self.page,
            background: self.background,
            extent: self.extent,
            is_stacked: self.stacked,
            backdrop: self.backdrop.clone(),
        }
    }

    pub fn origin(&self, item: &Item) -> &Origin {
        &self.origins[item.source.input]
    }

    /// Where in its input an item is.
    pub fn place(&self, item: &Item) -> Option<Place> {
        let element = item.source.element?;
        Some(match &self.origin(item).kind {
            Kind::Svg(document) => document.place(element),
            _ => Place::Path(element + 1),
        })
    }

    /// The bounds of the drawn items that `count`, of their points where they are not yet smoothed.
    pub fn bounds_of(&self, counts: &(dyn Fn(&Item) -> bool + Sync)) -> Option<Rect> {
        let bounds = |item: &Item| if item.is_drawn && counts(item) { item.bounds() } else { None };
        let of_part = |part: std::ops::Range<usize>| self.items[part].iter().map(bounds).fold(None, union);
        parallel::parts(self.items.len(), 1, &of_part).into_iter().fold(None, union)
    }

    /// Changes every item, in parallel. An error is the first in paint order, with its place.
    pub fn for_each(&mut self, change: &(dyn Fn(usize, &mut Item) -> Result<()> + Sync)) -> Result<()> {
        let faults = Mutex::new(Vec::new());
        parallel::parts_mut(&mut self.items, 1, &|first, part| {
            let fault =
                (first..).zip(part).find_map(|(index, item)| Some((index, change(index, item).err()?)));
            faults.lock().unwrap_or_else(PoisonError::into_inner).extend(fault);
        });
        let faults = faults.into_inner().unwrap_or_else(PoisonError::into_inner);
        let fault = faults.into_iter().min_by_key(|&(index, _)| index);
        fault.map_or(Ok(()), |(index, error)| Err(self.blame(index, error)))
    }

    /// Gives an error the input and the place of an item.
    pub fn blame(&self, item: usize, error: Error) -> Error {
        let item = &self.items[item];
        self.place(item).into_iter().fold(error, Error::at).within(&self.origin(item).name)
    }

    /// Moves everything, the page too. Clips must have been applied.
    pub fn transform(&mut self, transform: Affine) -> Result<()> {
        if transform == Affine::IDENTITY {
            return Ok(());
        }
        self.placing = transform * self.placing;
        self.page = self.page.map(|page| transform.transform_rect_bbox(page));
        self.extent = self.extent.map(|extent| transform.transform_rect_bbox(extent));
        self.points.iter_mut().for_each(|(_, placed)| *placed = transform * *placed);
        for (_, curve) in &mut self.removed {
            move_curve(curve, transform)?;
        }
        self.for_each(&|_, item| item.transform(transform))
    }
}

fn move_curve(curve: &mut Arc<Curve>, transform: Affine) -> Result<()> {
    Arc::make_mut(curve).transform(transform, transform.determinant().abs().sqrt());
    limits::check_coordinate(curve.reach())
}
