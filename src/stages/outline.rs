//! Puts each item's curves into the scene's coordinates, as the edges that a viewer shows.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Affine, Cap, Rect, Vec2};

use crate::base::error::Result;
use crate::geometry::curve::Curve;
use crate::geometry::region::Region;
use crate::geometry::vector::Vector;
use crate::scene::{Item, Path, Report, Scene, union};

pub(super) fn run(scene: &mut Scene, (): (), _: &mut Report) -> Result<()> {
    scene.for_each(&|_, item| {
        let frame = std::mem::take(&mut item.frame);
        if frame != Affine::IDENTITY {
            item.move_curves(frame)?;
        }
        let cap = item.pen.as_ref().map(|pen| pen.cap);
        item.paths.retain_mut(|path| match path {
            Path::Fixed(curve) => shown(curve, cap).map(|shown| *curve = shown).is_some(),
            _ => false,
        });
        Ok(())
    })?;
    scene.items.retain(|item| !item.paths.is_empty());
    clip_by_boxes(&mut scene.items);
    Ok(())
}

/// What shows of a curve under a pen with this cap, or as the edge of a fill if there is no pen.
fn shown(curve: &Arc<Curve>, cap: Option<Cap>) -> Option<Arc<Curve>> {
    let points = curve.controls();
    // `M x y z` is a dot, which only its caps make visible.
    let is_closed_dot =
        curve.is_closed() && !curve.is_spatial() && points.iter().all(|&point| point == points[0]);
    match cap {
        Some(cap) if is_closed_dot => {
            (cap != Cap::Butt).then(|| Arc::new(Curve::polyline(&points[..1], false)))
        }
        Some(_) => Some(curve.clone()),
        None if is_collinear(points) => None,
        None => Some(curve.closed()),
    }
}

fn is_collinear(points: &[Vec2]) -> bool {
    let offsets = || points.iter().map(|&point| point - points[0]);
    let longest = offsets().max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared())).unwrap_or_default();
    let rounding = 1e-12 * (longest.norm() + points[0].norm());
    offsets().all(|offset| offset.cross(longest).abs() <= rounding * longest.norm())
}

/// Sizes each clip that is given in shares of a bounding box, now that the curves in that box are known.
fn clip_by_boxes(items: &mut [Item]) {
    let mut boxes: HashMap<*const Region, Option<Rect>> = HashMap::new();
    for item in items.iter() {
        for clip in &item.box_clips {
            let bounds = boxes.entry(Arc::as_ptr(&clip.region)).or_default();
            for curve in item.curves() {
                let mut own = Curve::clone(curve);
                own.transform(clip.user_space.inverse(), 1.0);
                *bounds = union(*bounds, Some(own.bounds()));
            }
        }
    }
    let mut regions: HashMap<*const Region, Arc<Region>> = HashMap::new();
    for item in items {
        for clip in item.box_clips.clone() {
            let bounds = boxes[&Arc::as_ptr(&clip.region)].unwrap_or_default();
            let region = regions.entry(Arc::as_ptr(&clip.region)).or_insert_with(|| {
                let to_box = Affine::new([bounds.width(), 0.0, 0.0, bounds.height(), bounds.x0, bounds.y0]);
                // A box without an area lets nothing through.
                Arc::new(if bounds.area() > 0.0 {
                    clip.region.transformed(clip.user_space * to_box)
                } else {
                    Region::union(&[])
                })
            });
            item.clip_to(region);
        }
    }
}
