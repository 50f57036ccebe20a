//! Turns distances along a curve into places on it, and back.

use kurbo::common::{GAUSS_LEGENDRE_COEFFS_8, solve_itp};

use super::{Cubic, Curve, Measure};
use crate::geometry::vector::{Vec3, Vector};

pub(crate) struct Ruler<'a> {
    curve: &'a Curve,
    by: Measure,
    /// The distance of each joint, the end included.
    pub joints: Vec<f64>,
}

impl<'a> Ruler<'a> {
    pub fn new(curve: &'a Curve, by: Measure) -> Self {
        let mut joints = vec![0.0];
        for index in 0..curve.segment_count() {
            let size = match by {
                Measure::Length => arc_length(&curve.cubic(index)),
                Measure::Parameter => curve.span(index),
            };
            joints.push(joints[index] + size);
        }
        Self { curve, by, joints }
    }

    pub fn length(&self) -> f64 {
        self.joints[self.joints.len() - 1]
    }

    /// How far along a segment `t` is.
    fn within(&self, index: usize, t: f64) -> f64 {
        match self.by {
            Measure::Length => arc_length(&self.curve.cubic(index).split(t).0),
            Measure::Parameter => t * self.curve.span(index),
        }
    }

    pub fn distance(&self, place: f64) -> f64 {
        let (index, t) = self.curve.segment_at(place);
        self.joints[index] + self.within(index, t)
    }

    /// The segment and the `t` at a distance; those of the nearer end if it is off the curve.
    pub fn locate(&self, distance: f64) -> (usize, f64) {
        let passed = self.joints.partition_point(|&joint| joint <= distance);
        let index = passed.clamp(1, self.curve.segment_count()) - 1;
        let (rest, size) = (distance - self.joints[index], self.joints[index + 1] - self.joints[index]);
        // On a straight segment with evenly spaced handles, `t` is in proportion to length.
        let is_even =
            self.by == Measure::Parameter || self.curve.cubic::<Vec3>(index).flat_steps(1e-11 * size) == 1;
        let t = if rest >= size {
            1.0
        } else if rest <= 0.0 {
            0.0
        } else if is_even {
            rest / size
        } else {
            solve_itp(|t| self.within(index, t) - rest, 0.0, 1.0, 1e-11, 1, 0.2, -rest, size - rest)
        };
        (index, t)
    }

    /// The place at a distance. One beyond the end is in the next lap.
    pub fn place(&self, distance: f64) -> f64 {
        if distance > self.length() {
            let (index, t) = self.locate(distance - self.length());
            return (self.curve.segment_count() + index) as f64 + t;
        }
        let (index, t) = self.locate(distance);
        index as f64 + t
    }
}

/// Adaptive Gauss–Legendre quadrature; kurbo's arc length knows only the plane.
pub(super) fn arc_length(cubic: &Cubic<Vec3>) -> f64 {
    fn estimate(cubic: &Cubic<Vec3>, from: f64, to: f64) -> f64 {
        let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
        half * GAUSS_LEGENDRE_COEFFS_8
            .iter()
            .map(|(weight, x)| weight * cubic.velocity(middle + half * x).norm())
            .sum::<f64>()
    }
    fn refine(cubic: &Cubic<Vec3>, from: f64, to: f64, whole: f64, error: f64) -> f64 {
        let middle = (from + to) / 2.0;
        let (first, second) = (estimate(cubic, from, middle), estimate(cubic, middle, to));
        if (first + second - whole).abs() > error && to - from > 1e-4 {
            return refine(cubic, from, middle, first, error) + refine(cubic, middle, to, second, error);
        }
        first + second
    }
    let whole = estimate(cubic, 0.0, 1.0);
    refine(cubic, 0.0, 1.0, whole, 1e-9 * whole)
}
