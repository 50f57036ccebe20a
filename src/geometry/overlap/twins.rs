//! Finds curves that repeat one earlier curve from end to end, however the two are written.

use kurbo::{ParamCurveNearest, Rect, Vec2};

use super::trim_in_order;
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::Vector;

struct Measured<'a> {
    curve: &'a Curve,
    sides: [f64; 4],
    area: f64,
}

/// For each plane curve, whether it is a copy, within `tolerance`, of an earlier one.
pub(crate) fn twins(curves: &[&Curve], tolerance: f64) -> Vec<bool> {
    let (mut measured, mut marks) = (Vec::new(), Vec::new());
    for &curve in curves {
        let Rect { x0, y0, x1, y1 } = curve.bounds();
        measured.push(Measured { curve, sides: [x0, y0, x1, y1], area: curve.area().abs() });
        // Off the middle and the corners, which nested shapes tend to share.
        marks.push(Vec2::new(x0, y0).mix(Vec2::new(x1, y1), 0.382));
    }
    let index = Boxes::new(marks.iter().map(|&mark| around(mark, 0.0)).collect());
    let mut is_twin = vec![false; curves.len()];
    for original in 0..curves.len() {
        if is_twin[original] {
            continue;
        }
        for later in index.near(around(marks[original], tolerance)).filter(|&other| other > original) {
            is_twin[later] = is_twin[later] || measured[later].repeats(&measured[original], tolerance);
        }
    }
    is_twin
}

impl Measured<'_> {
    fn repeats(&self, earlier: &Self, tolerance: f64) -> bool {
        let (own, other) = (self.curve, earlier.curve);
        if own.is_closed() != other.is_closed()
            || self.sides.iter().zip(earlier.sides).any(|(a, b)| (a - b).abs() > tolerance)
        {
            return false;
        }
        if own.controls() == other.controls() {
            return true;
        }
        let is_near = |a: Vec2, b: Vec2| (a - b).norm() <= tolerance;
        let is_plausible = if own.is_closed() {
            let length: f64 = own.cubics::<Vec2>().map(|cubic| cubic.hull_length()).sum();
            let touches = |cubic: kurbo::CubicBez| {
                cubic.nearest(own.start().to_point(), 1e-9).distance_sq <= (2.0 * tolerance).powi(2)
            };
            (self.area - earlier.area).abs() <= length * tolerance && other.segments().any(touches)
        } else {
            (is_near(own.start(), other.start()) && is_near(own.end(), other.end()))
                || (is_near(own.start(), other.end()) && is_near(own.end(), other.start()))
        };
        is_plausible
            && trim_in_order(&[other, own], tolerance)[1].as_ref().is_some_and(|left| left.kept.is_empty())
    }
}
