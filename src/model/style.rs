//! How a curve is painted.

use std::sync::Arc;

use kurbo::{Cap, Join};

use super::Paint;
use crate::base::colour::Colour;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};

/// What a curve keeps through every stage and into the output.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub layer: usize,
    pub colour: Option<Colour>,
    /// The height of a contour line. Each level is a sheet of its own.
    pub level: Option<f64>,
    pub ink: Ink,
    pub choice: Choice,
}

/// What kind of line it is, which a new SVG shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Ink {
    /// As a fine pen would draw it.
    #[default]
    Fine,
    /// One of the lines that fill an area, which engrave and never cut a part free.
    Hatch,
    /// A stroke of single-line text, which also only engraves.
    Letter,
    /// As wide as it was measured in a picture, in millimetres.
    Width(f64),
    /// As an edge of a picture's solid areas, which are filled even-odd within each layer.
    Solid,
    /// As an edge of a fill that a cutter only engraves. Its depth in the paint order tells it from other fills.
    Area { depth: u32, rule: FillRule },
}

impl Ink {
    /// Of the engraved fill that this is an edge of.
    pub fn area_depth(self) -> Option<u32> {
        if let Self::Area { depth, .. } = self { Some(depth) } else { None }
    }
}

/// What `--only` and `--skip` say of some paint. All of it goes through every stage, and so hides what is behind
/// it and counts for size and place. Only what is chosen is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Choice {
    #[default]
    Chosen,
    /// Not named by `--only`. It is still part of the job, and another run may draw it.
    Unchosen,
    /// No part of the job.
    Skipped,
}

#[derive(Clone, Debug)]
pub(crate) struct Pen {
    /// In the inputs' millimetres; 0 if the file gives none.
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    pub miter_limit: f64,
    pub paint: Paint,
    /// Whether SVG's `paint-order` puts it first.
    pub is_under_fill: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FillKind {
    Plain,
    /// A pattern that marks one face of a CAD drawing. Its neighbour is another face, so it is never welded.
    Pattern,
    /// It fills the page, and so has no edge of its own.
    Background,
}

impl Default for Pen {
    fn default() -> Self {
        Self {
            width: 0.0,
            cap: Cap::Round,
            join: Join::Round,
            miter_limit: 4.0,
            paint: Paint::Solid,
            is_under_fill: false,
        }
    }
}

impl Pen {
    /// What it paints along these centre lines.
    pub fn band(&self, centres: Vec<Arc<Curve>>, error: f64) -> Region {
        let pen = kurbo::Stroke::new(self.width).with_caps(self.cap).with_join(self.join);
        Region::band(centres, pen.with_miter_limit(self.miter_limit), error)
    }
}

impl Style {
    pub fn is_chosen(&self) -> bool {
        self.choice == Choice::Chosen
    }
}
