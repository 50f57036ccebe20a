//! Traced strokes that met still meet. Fitting moves each a little, so an end that the tracer found on another
//! stroke is put back on the nearest curve.

use std::sync::Arc;

use kurbo::Vec2;

use super::fit::Fit;
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, around};
use crate::model::svg::Change;
use crate::model::{Ink, Path, Scene};

/// In the stroke's widths: how far an end may move.
const REACH: f64 = 2.0;

#[inline(never)]
pub(super) fn run(scene: &Scene, fits: &mut [Vec<Fit>]) {
    // Each stroke's item and path, curve and width, and which of its ends meet another. Then each segment with those two.
    let (mut strokes, mut segments) = (Vec::new(), Vec::new());
    for (index, item) in scene.items.iter().enumerate() {
        let Ink::Width(width) = item.style.ink else { continue };
        for (number, path) in item.paths.iter().enumerate() {
            if let (Path::Traced { meets, .. }, Some(curve)) = (path, fits[index][number].change.curve()) {
                strokes.push(((index, number), curve.clone(), width, *meets));
                segments.extend(
                    curve.cubics::<Vec2>().map(|cubic| ((index, number), Curve::from_cubics([cubic], false))),
                );
            }
        }
    }
    let boxes = Boxes::new(segments.iter().map(|(_, segment)| segment.bounds()).collect());
    for (index, curve, width, meets) in strokes.into_iter().filter(|(_, curve, ..)| !curve.is_closed()) {
        let mut controls = curve.controls().to_vec();
        let last = controls.len() - 1;
        for (_, [end, handle]) in
            meets.into_iter().zip([[0, 1], [last, last - 1]]).filter(|&(meets, _)| meets)
        {
            let place = controls[end];
            let near = boxes.near(around(place, REACH * width)).map(|segment| &segments[segment]);
            // A stroke may end on itself, but the segment that ends there does not count.
            let others =
                near.filter(|(item, other)| *item != index || ![other.start(), other.end()].contains(&place));
            let places = others.map(|(_, other)| other.nearest(place.to_point()));
            if let Some(nearest) = places.min_by(|a, b| a.distance.total_cmp(&b.distance))
                && nearest.distance < REACH * width
            {
                let shift = nearest.at.point.to_vec2() - place;
                controls[end] += shift;
                controls[handle] += shift;
            }
        }
        if controls != curve.controls() {
            let joints: Vec<Vec2> = controls.iter().copied().step_by(3).collect();
            let moved = if curve.is_polyline() {
                Curve::polyline(&joints, false)
            } else {
                Curve::new(controls, false)
            };
            fits[index.0][index.1].change = Change::New(Arc::new(moved));
        }
    }
}
