//! The fewest lines within the accuracy.
//!
//! On a bend, vertices sit outside the curve and the middles of the lines inside it, which uses the accuracy on
//! both sides and saves three lines in ten.

use std::ops::Range;

use kurbo::Vec2;

use super::runs::{self, ExactArcs, Kind, SegmentRun};
use super::stretch::{MARGIN, Stretch};
use super::{Bounds, Track};
use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::vector::{Vec3, Vector};

/// How far out a vertex sits, as a share of the error allowed.
const OFFSET: f64 = 0.95;

pub(crate) fn fit(curve: &Curve, bounds: Bounds) -> Track {
    let (points, heights) = match curve.is_spatial() {
        true => Vec3::into_channels(vertices(curve, bounds)),
        false => Vec2::into_channels(vertices(curve, bounds)),
    };
    Track { closed: curve.is_closed() && points.len() > 2, points, heights, bulges: Vec::new() }
}

fn vertices<V: Vector>(curve: &Curve, bounds: Bounds) -> Vec<V> {
    let of_run = |run: &SegmentRun<V>| match run.kind {
        Kind::Straight => thinned(curve, run.segments.clone(), bounds.error),
        _ => along_bend(&Stretch::new(curve, run.segments.clone(), bounds.error), bounds),
    };
    let parts: Vec<Vec<V>> = parallel::detail(&runs::split(curve, bounds.error, ExactArcs::AsCubics), of_run);
    std::iter::once(curve.control(0)).chain(parts.into_iter().flatten()).collect()
}

/// The vertices after the first that a polyline needs.
pub(crate) fn thinned<V: Vector>(curve: &Curve, segments: Range<usize>, error: f64) -> Vec<V> {
    let vertex = |index: usize| curve.control::<V>(3 * index);
    let mut kept = Vec::with_capacity(segments.len().min(1 << 16));
    let mut from = segments.start;
    while from < segments.end {
        let spans = |to: usize| {
            to <= segments.end
                && (from + 1..to)
                    .all(|inner| vertex(inner).distance_to_edge(vertex(from), vertex(to)) <= error)
        };
        let (mut to, mut stride) = (from + 1, 1);
        while spans(to + stride) {
            (to, stride) = (to + stride, 2 * stride);
        }
        while stride > 1 {
            stride /= 2;
            to += if spans(to + stride) { stride } else { 0 };
        }
        kept.push(vertex(to));
        from = to;
    }
    kept
}

fn along_bend<V: Vector>(stretch: &Stretch<V>, bounds: Bounds) -> Vec<V> {
    let error = MARGIN * bounds.error;
    let fence =
        [(bounds.fence.x0, bounds.fence.x1), (bounds.fence.y0, bounds.fence.y1), (f64::MIN, f64::MAX)];
    let (mut along, mut span, mut at) = (0.0, stretch.length(), stretch.point(0.0));
    let mut vertices = Vec::new();
    while along < stretch.length() {
        let start = stretch.point(along);
        let attempt = |to: f64| {
            let (end, middle) = (stretch.point(to), stretch.point((along + to) / 2.0));
            let mut vertex = end;
            if to < stretch.length() {
                let half = ((to - along) / 2.0).min(stretch.length() - to);
                let (behind, ahead) = (stretch.point(to - half), stretch.point(to + half));
                let outward = (ahead - behind).unit().map_or(V::ZERO, |chord| (end - behind).across(chord));
                // A bend that is nearly straight gets less, or the lines would zigzag along it.
                let moved = end + outward * (OFFSET * error / outward.norm().max(error / 4.0));
                vertex = V::from_fn(|axis| moved.get(axis).max(fence[axis].0).min(fence[axis].1));
            }
            let worst =
                stretch.largest(along, to, start.distance_to_edge(at, vertex), |points, distances| {
                    points
                        .iter()
                        .zip(distances)
                        .for_each(|(point, distance)| *distance = point.distance_to_edge(at, vertex));
                });
            // The offset ends keep the error near its limit at any length, so the sag guides the search.
            let sag = middle.distance_to_edge(start, end) / ((1.0 + OFFSET) * error);
            (if worst <= error { sag.min(1.0) } else { sag.max(1.1) }, vertex)
        };
        let (to, vertex) = stretch.farthest(along, span, error / 50.0, f64::sqrt, attempt);
        vertices.push(vertex);
        (along, span, at) = (to, to - along, vertex);
    }
    vertices
}
