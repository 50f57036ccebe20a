//! Clips. A stroke is cut off at a clip's edge, and a fill takes that edge as its own.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, Rect};

use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::region::Region;
use crate::model::{Item, Shape, Stroke, StrokeClip, union};

/// Sizes each clip that is given in shares of a bounding box, now that the curves in that box are known.
#[inline(never)]
pub(super) fn size_boxes(items: &mut [Item<Arc<Curve>>]) {
    let mut boxes: HashMap<*const Region, Option<Rect>> = HashMap::new();
    for item in items.iter() {
        for clip in &item.box_clips {
            let bounds = boxes.entry(Arc::as_ptr(&clip.region)).or_default();
            let own =
                item.paths.iter().map(|curve| curve.bounds_under(clip.user_space.inverse() * item.frame));
            *bounds = union(own.chain(*bounds));
        }
    }
    let mut regions: HashMap<*const Region, Arc<Region>> = HashMap::new();
    for item in items {
        for clip in item.box_clips.clone() {
            let bounds = boxes[&Arc::as_ptr(&clip.region)].unwrap_or_default();
            // A box without an area gives a transform without an inverse, and so a region that lets nothing through.
            let to_box = Affine::map_unit_square(bounds);
            let region = regions.entry(Arc::as_ptr(&clip.region));
            item.clip_to(
                region.or_insert_with(|| Arc::new(clip.region.transformed(clip.user_space * to_box))),
            );
        }
    }
}

/// Takes a clip, or none, for each shape.
pub(super) fn apply(shapes: &mut [Shape], clips: &[Option<Arc<Region>>], error: f64) {
    parallel::parts_mut(shapes, 1, &|first, shapes| {
        for (shape, clip) in shapes.iter_mut().zip(&clips[first..]) {
            let Some(clip) = clip else { continue };
            if let Some(stroke) = &mut shape.stroke {
                cut_off(stroke, clip);
            }
            if let Some(area) = &mut shape.area {
                area.clip(clip, error);
            }
        }
    });
}

fn cut_off(stroke: &mut Stroke, clip: &Arc<Region>) {
    let unclipped = std::mem::take(&mut stroke.curves);
    stroke.curves = match clip.holds_all(&unclipped) {
        Some(true) => unclipped.clone(),
        Some(false) => Vec::new(),
        None => {
            let parts = unclipped.iter().flat_map(|curve| clip.divide(curve));
            parts.filter_map(|(part, is_inside)| is_inside.then_some(part)).collect()
        }
    };
    stroke.clip = Some(Box::new(StrokeClip { region: clip.clone(), unclipped }));
}
