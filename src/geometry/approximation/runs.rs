//! Splits a curve into straight, circular and smooth runs, which are fitted apart so that corners stay.

use std::ops::Range;

use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;

/// The cosine of the smallest turn that is a corner, about one degree.
const CORNER: f64 = 0.99985;
/// Long smooth runs are cut after this many cubics, so that threads can share one path.
const LONGEST: usize = 4096;
/// As a share of the error allowed: arcs whose centres are this near are parts of one circle.
const SAME_CENTRE: f64 = 0.02;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Straight,
    /// Exact arcs of one circle.
    Circular,
    Smooth,
}

/// Whether exact arcs get runs of their own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ExactArcs {
    Apart,
    AsCubics,
}

pub(super) struct SegmentRun<V> {
    pub segments: Range<usize>,
    pub kind: Kind,
    /// The directions in which it must start and end, where its neighbours join it smoothly.
    pub directions: [Option<V>; 2],
}

pub(super) fn split<V: Vector>(curve: &Curve, error: f64, exact: ExactArcs) -> Vec<SegmentRun<V>> {
    let count = curve.segment_count();
    if curve.is_polyline() {
        return vec![SegmentRun { segments: 0..count, kind: Kind::Straight, directions: [None; 2] }];
    }
    // The shared direction at the start of a segment, if there is one.
    let joint = |index: usize| {
        if !curve.is_closed() && index.is_multiple_of(count) {
            return None;
        }
        let arriving = curve.cubic::<V>((index + count - 1) % count).end_direction()?;
        let leaving = curve.cubic::<V>(index % count).start_direction()?;
        (arriving.dot(leaving) > CORNER).then_some(leaving)
    };
    let mut runs: Vec<SegmentRun<V>> = Vec::new();
    let mut before = joint(0);
    for (index, cubic) in curve.cubics::<V>().enumerate() {
        let after = joint(index + 1);
        // A short straight piece within a smooth curve is not worth a move of its own.
        let is_straight =
            cubic.is_line() && (before.is_none() || after.is_none() || cubic.hull_length() > 10.0 * error);
        let kind = match curve.arc(index) {
            _ if is_straight => Kind::Straight,
            Some(_) if exact == ExactArcs::Apart => Kind::Circular,
            _ => Kind::Smooth,
        };
        let continues = |run: &SegmentRun<V>| match kind {
            Kind::Straight => true,
            Kind::Circular => (curve.arc(run.segments.start).zip(curve.arc(index)))
                .is_some_and(|(first, arc)| arc.shares_centre(first, SAME_CENTRE * error)),
            Kind::Smooth => before.is_some() && run.segments.len() < LONGEST,
        };
        match runs.last_mut() {
            Some(run) if run.kind == kind && continues(run) => {
                run.segments.end += 1;
                run.directions[1] = after;
            }
            _ => runs.push(SegmentRun { segments: index..index + 1, kind, directions: [before, after] }),
        }
        before = after;
    }
    runs
}
