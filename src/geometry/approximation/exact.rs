//! Exact arcs of one circle, as the fewest moves.

use std::f64::consts::TAU;
use std::ops::Range;

use kurbo::Vec2;

use crate::base::portable::{Portable, unit_at};
use crate::geometry::arc::{Arc, turned};
use crate::geometry::curve::Curve;

/// Takes successive segments that are arcs of one circle, and gives equal arcs of at most `most_bulge`.
pub(super) fn merged(curve: &Curve, segments: Range<usize>, most_bulge: f64) -> Vec<Arc> {
    let (start, end): (Vec2, Vec2) = (curve.control(3 * segments.start), curve.control(3 * segments.end));
    let pieces = || segments.clone().filter_map(|index| curve.arc(index));
    let sweep: f64 = pieces().map(Arc::sweep).sum();
    let fewest = (sweep.abs() / (4.0 * most_bulge.arctangent(1.0))).ceil().max(1.0);
    // A whole circle goes in quarters: their ends are round numbers, so it cannot stray off the bed's edge.
    let count = if (sweep.abs() - TAU).abs() < 1e-6 { 4 } else { fewest as usize };
    let step = sweep / count as f64;
    let centre = pieces().next().map_or(start, Arc::centre);
    let joint = |index: usize| match index {
        0 => start,
        _ if index == count => end,
        _ => centre + turned(start - centre, unit_at(step * index as f64)),
    };
    let bulge = (step / 4.0).tangent();
    (0..count).map(|index| Arc { from: joint(index), to: joint(index + 1), bulge }).collect()
}
