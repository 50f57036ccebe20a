//! The outline of one letter of a font, which all its drawings share.

use std::sync::Arc;

use kurbo::{Affine, PathEl, Rect};

use super::subpath::{Fidelity, Subpath};
use crate::geometry::curve::Curve;
use crate::model::{Item, Path, union};

/// In ems, with Y up.
#[derive(Clone, Default)]
pub(super) struct Glyph(Vec<Arc<Curve>>);

impl Glyph {
    /// `to_ems` takes the outline from the font's own units.
    pub fn new(outline: impl IntoIterator<Item = PathEl>, to_ems: Affine) -> Self {
        let curve = |subpath: &Subpath| Arc::new(subpath.curve(to_ems, Fidelity::EXACT));
        Self(Subpath::all(outline).iter().map(curve).collect())
    }

    /// One drawing of it, unless it is blank. `frame` takes ems to the scene, and `look` has all but the paths.
    pub fn letter(&self, frame: Affine, look: &Item) -> Option<Item> {
        let paths: Vec<Path> = self.0.iter().cloned().map(Path::Fixed).collect();
        (!paths.is_empty()).then(|| Item { paths, frame, is_letter: true, ..look.clone() })
    }

    pub fn bounds(&self, frame: Affine) -> Option<Rect> {
        Some(frame.transform_rect_bbox(union(self.0.iter().map(|curve| curve.bounds()))?))
    }
}
