//! The parts of an item's fill that may be the outlines of strokes.

use std::sync::Arc;

use crate::fit::centre::{self, Centred};
use crate::geometry::curve::Curve;
use crate::model::Item;

/// Of the paths that have an area, each with its index.
pub(super) fn rings(item: &Item) -> Vec<(usize, Arc<Curve>)> {
    let rings =
        item.paths.iter().enumerate().filter_map(|(index, path)| Some((index, path.as_drawn()?.closed())));
    rings.filter(|(_, ring)| ring.area() != 0.0).collect()
}

/// With the paths' indices for those of the rings.
pub(super) fn centred(item: &Item) -> Vec<Centred> {
    let rings = rings(item);
    let curves: Vec<&Curve> = rings.iter().map(|(_, ring)| &**ring).collect();
    let mut parts = centre::find(&curves, item.fill.as_ref().map(|fill| fill.rule).unwrap_or_default());
    parts.iter_mut().flat_map(|part| &mut part.rings).for_each(|ring| *ring = rings[*ring].0);
    parts
}
