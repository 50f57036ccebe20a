//! From the skeleton of some ink to the strokes that were drawn, whether the ink is pixels or a filled shape.
//!
//! The skeleton is a [`graph`] of branches. At its [`junctions`] they are cut back to [`arms`], which
//! [`joins`] pairs and joins afresh. [`walk`] follows them from end to end, and [`corners`] sharpens and smooths the
//! result. Lengths are in pixels, of which a pen is several wide.

mod arms;
pub(crate) mod corners;
pub(crate) mod graph;
pub(crate) mod joins;
mod junctions;
pub(crate) mod line;
pub(crate) mod walk;

use kurbo::Vec2;

/// The radius of the largest disc of ink around a place.
pub(crate) type Depth<'a> = &'a dyn Fn(Vec2) -> f64;

/// Points about a pixel apart. One alone is a dot.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub points: Vec<Vec2>,
    /// Indices of points.
    pub corners: Vec<usize>,
    pub is_closed: bool,
}

pub(crate) struct Stroke {
    pub line: Line,
    pub width: f64,
    /// Whether its first and its last point are on another stroke.
    pub meets: [bool; 2],
}
