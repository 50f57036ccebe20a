//! A path as the lines and arcs that a machine drew of it, with freehand stretches between them.

use kurbo::Vec2;

use super::stroke::{Edges, useful_tolerance};
use super::{Fitting, bounds, fit_within, polygon};
use crate::fit::Corners;
use crate::fit::primitives::{self, Primitive};
use crate::geometry::curve::{Builder, Curve};

/// `None` if the path has no primitives. `pinned` is sorted.
pub(super) fn fit(
    points: &[Vec2],
    closed: bool,
    pinned: &[usize],
    edges: Edges,
    how: Fitting,
) -> Option<Curve> {
    if how.corners == Corners::Off {
        return None;
    }
    let (count, tolerance) = (points.len(), useful_tolerance(points, closed, how.tolerance)?);
    let is_sound = |found: &Primitive| bounds::verify_primitive(found, points, edges, how);
    let found = primitives::find(points, closed, pinned, (tolerance, how.corners), &is_sound);
    let (first, last) = (found.first()?, found.last()?);

    let how = Fitting { tolerance, ..how };
    let freehand = |from: usize, to: usize, tangents: [Option<Vec2>; 2]| {
        let stretch: Vec<Vec2> = (from..=to).map(|index| points[index % count]).collect();
        let is_pinned = |&inner: &usize| pinned.binary_search(&((from + inner) % count)).is_ok();
        let (pins, how): (Vec<usize>, _) =
            ((1..to - from).filter(is_pinned).collect(), Fitting { tangents, ..how });
        if edges == Edges::Exact {
            return fit_within(&stretch, false, &pins, edges, how);
        }
        let (marked, marked_pins) = polygon::divide_lines(&stretch, false, &pins, tolerance);
        fit_within(&marked, false, &marked_pins, edges, how)
    };
    // The primitives count their points from the second lap.
    let (mut done, mut tangent, start) = match closed {
        true => (first.points.start, None, first.curve.start()),
        false => (count, how.tangents[0], points[0]),
    };
    let mut curve = Builder::new(start);
    for primitive in &found {
        if done < primitive.points.start {
            curve.append(&freehand(done, primitive.points.start, [tangent, primitive.tangents[0]])?);
        }
        curve.append(&primitive.curve);
        (done, tangent) = (primitive.points.end, primitive.tangents[1]);
    }
    let (end, end_tangent) = match closed {
        true => (first.points.start + count, first.tangents[0]),
        false => (2 * count - 1, how.tangents[1]),
    };
    if last.points.end < end {
        curve.append(&freehand(done, end, [tangent, end_tangent])?);
    }
    Some(curve.finish(closed))
}
