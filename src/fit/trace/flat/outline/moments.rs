//! The line and the circle that suit some points best, from sums that grow by a point at a time.

use kurbo::Vec2;

use crate::base::portable::{Portable, unit_at};
use crate::fit::primitives::Circle;

/// Weighted sums of the points' x, y and z = x² + y², and of their products.
#[derive(Clone, Copy)]
pub(super) struct Moments {
    /// One of the points, from which all are measured.
    origin: Vec2,
    weight: f64,
    sum: Vec2,
    z: f64,
    /// xx, xy and yy.
    squares: [f64; 3],
    by_z: Vec2,
    zz: f64,
}

/// The points at which `normal · p + bend × |p|²` is `level`, and the weighted squares of the points' distances.
pub(super) struct Regression {
    pub misfit: f64,
    spread: [f64; 3],
    by_z: Vec2,
}

impl Moments {
    pub fn new(origin: Vec2) -> Self {
        Self { origin, weight: 0.0, sum: Vec2::ZERO, z: 0.0, squares: [0.0; 3], by_z: Vec2::ZERO, zz: 0.0 }
    }

    pub fn add(&mut self, point: Vec2, weight: f64) {
        let point = point - self.origin;
        let (weighted, z) = (point * weight, point.hypot2());
        self.weight += weight;
        self.sum += weighted;
        self.z += weight * z;
        self.squares[0] += weighted.x * point.x;
        self.squares[1] += weighted.x * point.y;
        self.squares[2] += weighted.y * point.y;
        self.by_z += weighted * z;
        self.zz += weight * z * z;
    }

    /// The circle has the equation `normal · p + bend × z = level`, with a unit normal, so that near the origin its
    /// error is a distance. The best bend and level for a normal leave a 2 × 2 eigenproblem.
    pub fn regression(&self, may_bend: bool) -> Regression {
        let (mean, [xx, xy, yy]) = (self.sum / self.weight, self.squares);
        let mut spread = [xx - mean.x * self.sum.x, xy - mean.x * self.sum.y, yy - mean.y * self.sum.y];
        let (with_z, zz) = (self.by_z - mean * self.z, self.zz - self.z * self.z / self.weight);
        let by_z = if may_bend && zz > 0.0 { with_z / zz } else { Vec2::ZERO };
        spread =
            [spread[0] - by_z.x * with_z.x, spread[1] - by_z.x * with_z.y, spread[2] - by_z.y * with_z.y];
        let half_gap = (spread[0] - spread[2]) / 2.0;
        let least = (spread[0] + spread[2]) / 2.0 - (half_gap * half_gap + spread[1] * spread[1]).sqrt();
        Regression { misfit: least.max(0.0), spread, by_z }
    }

    /// It may run either way.
    pub fn circle(&self, may_bend: bool) -> Circle {
        let Regression { spread: [xx, xy, yy], by_z, .. } = self.regression(may_bend);
        let direction = unit_at((2.0 * xy).arctangent(xx - yy) / 2.0);
        let normal = direction.turn_90();
        let bend = -normal.dot(by_z);
        let level = (normal.dot(self.sum) + bend * self.z) / self.weight;
        let gradient = (1.0 + 4.0 * bend * level).max(f64::EPSILON).sqrt();
        Circle::new(
            self.origin + normal * (2.0 * level / (1.0 + gradient)),
            direction,
            -2.0 * bend / gradient,
        )
    }

    pub fn mean(&self) -> Vec2 {
        self.origin + self.sum / self.weight
    }
}
