//! The curve at a fixed distance from a closed one.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cavalier_contours::polyline::{
    PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline, seg_closest_point,
};
use kurbo::Vec2;

use super::approximation::{Bounds, MOST_BULGE, OPEN_FIELD, arcs};
use super::curve::Curve;
use super::region::{FillRule, Region};
use super::track::Track;

/// The share of the error for following the curve with arcs. The rest is for the cubics of the moved arcs.
const ARC_SHARE: f64 = 0.8;
/// In millimetres. cavalier_contours takes points this near each other for one.
const RESOLUTION: f64 = 1e-5;
/// In offsets. A corner of 29° is missed by this much, and a sharper one counts as a slot.
const CORNER_MISS: f64 = 4.0;

/// In millimetres. A smaller loop in an outline is no hole or slot.
pub(crate) const LARGEST_CURL: f64 = 0.5;

pub(crate) struct Offset {
    pub curves: Vec<Curve>,
    /// A place where a slot or a neck is too narrow to follow.
    pub lost_detail: Option<Vec2>,
}

/// Lines and exact arcs within `error` of the boundary of what a loop fills, moved out by `outward`.
pub(crate) fn offset(curve: &Curve, outward: f64, error: f64) -> Offset {
    let ring = ring_of(curve, error);
    let is_simple = ring.vertex_count() > 1 && !ring.scan_for_self_intersect();
    let direct = if is_simple { grown(&ring, outward, false, error) } else { None };
    direct.unwrap_or_else(|| {
        // A loop that crosses or touches itself has no one side, so the edges of what it fills are moved.
        let area = Region::filled([curve], FillRule::NonZero, error / 2.0);
        by_rings(&area, outward, error).unwrap_or_else(|| as_polygons(&area, outward, error))
    })
}

/// One ring that does not cross itself, grown or shrunk; `None` where cavalier_contours fails on it.
fn grown(ring: &Polyline, outward: f64, may_touch: bool, error: f64) -> Option<Offset> {
    if outward < 0.0 && shrinks_to_a_point(ring, -outward, error) {
        return Some(Offset { curves: Vec::new(), lost_detail: None });
    }
    let options = PlineOffsetOptions { handle_self_intersects: may_touch, ..Default::default() };
    // A positive distance is to the left, which is inside an anticlockwise loop.
    let offset = || ring.parallel_offset_opt(-outward * ring.area().signum(), &options);
    // In a debug build, a needle-thin loop can fail its own assertions.
    let mut moved = catch_unwind(AssertUnwindSafe(offset)).ok()?;
    if !moved.iter().all(PlineSource::is_closed) || (outward > 0.0 && moved.is_empty()) {
        return None;
    }
    moved.retain(|ring| ring.vertex_count() > 1);
    let curves: Vec<Curve> = moved.iter().map(|ring| curve_of(ring, error)).collect();
    let lost_detail = parting(&curves).or_else(|| stray(ring, moved.first()?, outward.abs()));
    Some(Offset { curves, lost_detail })
}

/// Whether no more than the error would be left of a tiny ring, on which cavalier_contours fails its own assertions.
fn shrinks_to_a_point(ring: &Polyline, inward: f64, error: f64) -> bool {
    /// In offsets. A ring that is no longer than this has no room for a bay.
    const TINY: f64 = 16.0;
    let length = ring.path_length();
    // No disc in a convex ring has a larger radius than this.
    length < TINY * inward && 2.0 * ring.area().abs() / length < inward + error
}

/// If one ring has become several, a place where the second comes near the first.
fn parting(curves: &[Curve]) -> Option<Vec2> {
    let [first, second, ..] = curves else { return None };
    let near_second = first.nearest(second.start().to_point()).at.point;
    Some(second.nearest(near_second).at.point.to_vec2())
}

/// Moves each ring of a region alone, and merges those that then overlap.
#[inline(never)]
fn by_rings(area: &Region, outward: f64, error: f64) -> Option<Offset> {
    let rings: Vec<Polyline> = area.outline().iter().map(|ring| ring_of(ring, error)).collect();
    if let [only] = &rings[..] {
        return grown(only, outward, true, error).filter(|_| only.vertex_count() > 1);
    }
    let (mut curves, mut lost_detail) = (Vec::new(), None);
    for ring in rings.iter().filter(|ring| ring.vertex_count() > 1) {
        // The ring of a hole runs clockwise.
        let moved = grown(ring, outward * ring.area().signum(), true, error)?;
        // Such curls are put in inner corners to allow for a beam, as boxes.py does.
        let is_curl = ring
            .extents()
            .is_some_and(|area| (area.max_x - area.min_x).max(area.max_y - area.min_y) < LARGEST_CURL);
        let vanished = moved.curves.is_empty().then(|| Vec2::new(ring.at(0).x, ring.at(0).y));
        lost_detail = lost_detail.or(moved.lost_detail.or(vanished).filter(|_| !is_curl));
        curves.extend(moved.curves);
    }
    // Where holes grow into each other the winding goes below 0. A clockwise frame takes 1 off it everywhere,
    // so that the non-zero rule gives exactly what is outside.
    let bounds = area.bounds().inflate(2.0 * outward.abs(), 2.0 * outward.abs());
    if outward < 0.0 && !curves.is_empty() {
        curves.push(Curve::rectangle(bounds.inflate(1.0, 1.0)).reversed());
    }
    let merged = Region::filled(&curves, FillRule::NonZero, (1.0 - ARC_SHARE) * error).outline();
    let without_frame = merged.iter().filter(|ring| bounds.contains_rect(ring.bounds()));
    Some(Offset { curves: without_frame.map(|ring| Curve::clone(ring)).collect(), lost_detail })
}

/// The last resort, which cannot fail, and gives many short lines.
fn as_polygons(area: &Region, outward: f64, error: f64) -> Offset {
    let moved = area.grown(outward, error / 2.0);
    let curves: Vec<Curve> = moved.rings().map(|ring| Curve::polyline(&ring, true)).collect();
    Offset { lost_detail: parting(&curves), curves }
}

fn ring_of(curve: &Curve, error: f64) -> Polyline {
    let bounds = Bounds {
        error: ARC_SHARE * error,
        resolution: RESOLUTION,
        single_precision: false,
        most_bulge: MOST_BULGE,
        fence: OPEN_FIELD,
    };
    let mut ring = Polyline::new_closed();
    arcs::fit(curve, bounds).arcs().for_each(|arc| ring.add(arc.from.x, arc.from.y, arc.bulge));
    ring.remove_repeat_pos(10.0 * RESOLUTION).unwrap_or(ring)
}

fn curve_of(ring: &Polyline, error: f64) -> Curve {
    let vertices = || ring.iter_vertexes();
    let points = vertices().chain(vertices().take(1)).map(|vertex| Vec2::new(vertex.x, vertex.y)).collect();
    let bulges = vertices().map(|vertex| vertex.bulge).collect();
    Track { points, heights: None, bulges, closed: true }.to_curve((1.0 - ARC_SHARE) * error)
}

/// Where the beam misses the outline by more than it does in an ordinary inner corner.
fn stray(outline: &Polyline, moved: &Polyline, distance: f64) -> Option<Vec2> {
    let (index, most) = (moved.create_aabb_index(), CORNER_MISS * distance);
    let missed = outline.iter_vertexes().map(|vertex| vertex.pos()).find(|&point| {
        let is_near = |segment: usize| {
            let (from, to) = (moved.at(segment), moved.at(moved.next_wrapping_index(segment)));
            (seg_closest_point(from, to, point, 1e-9) - point).length() <= most
        };
        !index.query_iter(point.x - most, point.y - most, point.x + most, point.y + most).any(is_near)
    })?;
    Some(Vec2::new(missed.x, missed.y))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tiny_hole_that_the_offset_all_but_fills_vanishes() {
        let mut hole = crate::geometry::curve::Builder::new(Vec2::new(10.221945165704481, 4.236676661836849));
        hole.line_to(Vec2::new(10.514155785420266, 4.544514866995768));
        hole.arc_to(Vec2::new(10.570003540958188, 4.234963400959948), -0.03448999631657382, 1e-3);
        let hole = hole.finish(true);
        assert!(offset(&hole, -0.1, 0.005).curves.is_empty());
        assert_eq!(offset(&hole, -0.08, 0.005).curves.len(), 1);
    }
}
