//! Measuring a fitted curve against its promises.

use super::shapes::edges;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;

/// The share of the tolerance that judging by chords may be off by.
pub const SLACK: f64 = 0.005;

pub fn flattened<V: Vector>(curve: &Curve, error: f64) -> Vec<V> {
    let chords = |cubic: Cubic<V>| {
        let steps = cubic.flat_steps(error).max(8);
        (0..=steps).map(move |step| cubic.eval(step as f64 / steps as f64))
    };
    curve.cubics().flat_map(chords).collect()
}

/// The first point that is farther from every edge than `reach` plus a share of the edge's length.
pub fn stray<V: Vector>(points: &[V], edges: &[(V, V)], reach: f64, share: f64) -> Option<V> {
    // The search starts where the last one ended, which is usually right.
    let mut last = 0;
    points.iter().copied().find(|point| {
        let is_near = |&index: &usize| {
            let (from, to) = edges[index];
            point.distance_to_edge(from, to) <= reach + share * (to - from).norm()
        };
        (last..edges.len()).chain(0..last).find(is_near).map(|index| last = index).is_none()
    })
}

/// The cubics on either side of each joint, the seam included.
fn joints<V: Vector>(curve: &Curve) -> Vec<(Cubic<V>, Cubic<V>)> {
    let cubics: Vec<Cubic<V>> = curve.cubics().collect();
    let followers = cubics.iter().skip(1).chain(cubics.first().filter(|_| curve.is_closed()));
    cubics.iter().copied().zip(followers.copied()).collect()
}

fn is_corner<V: Vector>((before, after): &(Cubic<V>, Cubic<V>)) -> bool {
    before.velocity(1.0).angle_to(after.velocity(0.0)) > 1e-6
}

pub fn corners<V: Vector>(curve: &Curve) -> Vec<V> {
    joints(curve).into_iter().filter(is_corner).map(|(_, after)| after.0[0]).collect()
}

/// The lengths of the segments that are exactly straight.
pub fn lines<V: Vector>(curve: &Curve) -> Vec<f64> {
    curve.cubics::<V>().filter(|cubic| cubic.is_straight(1e-9)).map(|cubic| cubic.hull_length()).collect()
}

fn curvature<V: Vector>(cubic: &Cubic<V>, t: f64) -> V {
    let (velocity, acceleration) = (cubic.velocity(t), cubic.acceleration(t));
    let speed = velocity.norm_squared();
    (acceleration - velocity * (acceleration.dot(velocity) / speed)) / speed
}

/// Asserts that curvature is continuous wherever the tangent is.
pub fn assert_smooth<V: Vector>(curve: &Curve) {
    assert_continuous::<V>(curve, |_| false);
}

/// The same, but for the ends of exact lines and arcs.
pub fn assert_smooth_between_primitives<V: Vector>(curve: &Curve) {
    let is_exact = |index: usize| curve.arc(index).is_some() || curve.cubic::<V>(index).is_straight(1e-9);
    assert_continuous::<V>(curve, |joint| {
        V::DIM == 2 && (is_exact(joint) || is_exact((joint + 1) % curve.segment_count()))
    });
}

/// `may_jump` is asked with the index of the segment before a joint.
fn assert_continuous<V: Vector>(curve: &Curve, may_jump: impl Fn(usize) -> bool) {
    let all = joints::<V>(curve).into_iter().enumerate();
    for (_, (before, after)) in all.filter(|(index, joint)| !is_corner(joint) && !may_jump(*index)) {
        let (arriving, leaving) = (curvature(&before, 1.0), curvature(&after, 0.0));
        let handle = before.velocity(1.0).norm_squared().min(after.velocity(0.0).norm_squared());
        let rounding = 1e-13 * (after.0[0].norm() + before.hull_length() + after.hull_length()) / handle;
        let allowed = 1e-4 * arriving.norm() + 1e-7 + rounding;
        assert!((arriving - leaving).norm() <= allowed, "curvature jumps between {before:?} and {after:?}");
    }
}

/// Asserts all that holds for every stroke.
pub fn assert_promises<V: Vector>(curve: &Curve, points: &[V], closed: bool, tolerance: f64) {
    let (drawn, reach) = (flattened::<V>(curve, SLACK * tolerance), (1.0 + SLACK) * tolerance);
    assert_eq!(stray(points, &edges(&drawn, false), reach, 0.0), None, "a point is missed");
    assert_eq!(stray(&drawn, &edges(points, closed), reach, 0.25), None, "the curve strays");
    assert_eq!(curve.is_closed(), closed);
    if closed {
        assert_eq!(drawn.first(), drawn.last());
    } else {
        assert_eq!((drawn.first(), drawn.last()), (points.first(), points.last()));
    }
    assert_smooth_between_primitives::<V>(curve);
}
