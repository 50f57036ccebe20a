//! Affine maps of space: an entity's own axes, and the placing of a block.

use std::ops::Mul;

use kurbo::Affine;

use super::groups::Record;
use crate::base::error::Result;
use crate::base::portable::Portable;
use crate::geometry::vector::{Vec3, Vector};

pub(super) const X: Vec3 = Vec3::new(1.0, 0.0, 0.0);
pub(super) const Y: Vec3 = Vec3::new(0.0, 1.0, 0.0);
pub(super) const Z: Vec3 = Vec3::new(0.0, 0.0, 1.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    pub axes: [Vec3; 3],
    pub origin: Vec3,
}

pub(super) fn cross(a: Vec3, b: Vec3) -> Vec3 {
    Vec3::new(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)
}

/// The cosine and sine, exact at right angles so that ends meet and edges stay level.
pub(super) fn direction(degrees: f64) -> (f64, f64) {
    match degrees.rem_euclid(360.0) {
        90.0 => (0.0, 1.0),
        180.0 => (-1.0, 0.0),
        270.0 => (0.0, -1.0),
        degrees => (degrees.to_radians().cosine(), degrees.to_radians().sine()),
    }
}

impl Frame {
    pub const WORLD: Self = Self { axes: [X, Y, Z], origin: Vec3::ZERO };

    /// The object coordinate system of an entity, from its extrusion direction by the "arbitrary axis
    /// algorithm" of the DXF reference.
    pub fn of_object(record: Record) -> Result<Self> {
        let normal = record.point_or(210, Z)?.unit().unwrap_or(Z);
        let is_near_z = normal.x.abs().max(normal.y.abs()) < 1.0 / 64.0;
        let x = cross(if is_near_z { Y } else { Z }, normal).unit().unwrap_or(X);
        Ok(Self { axes: [x, cross(normal, x), normal], origin: Vec3::ZERO })
    }

    pub fn shift(origin: Vec3) -> Self {
        Self { origin, ..Self::WORLD }
    }

    pub fn scale(x: f64, y: f64, z: f64) -> Self {
        Self { axes: [X * x, Y * y, Z * z], origin: Vec3::ZERO }
    }

    /// Anticlockwise about Z.
    pub fn turn(degrees: f64) -> Self {
        let (cos, sin) = direction(degrees);
        Self { axes: [Vec3::new(cos, sin, 0.0), Vec3::new(-sin, cos, 0.0), Z], origin: Vec3::ZERO }
    }

    pub fn vector(&self, vector: Vec3) -> Vec3 {
        self.axes[0] * vector.x + self.axes[1] * vector.y + self.axes[2] * vector.z
    }

    pub fn point(&self, point: Vec3) -> Vec3 {
        self.vector(point) + self.origin
    }

    /// What it does to its own XY plane, as seen from above.
    pub fn top_view(&self) -> Affine {
        let [x, y, _] = self.axes;
        Affine::new([x.x, x.y, y.x, y.y, self.origin.x, self.origin.y])
    }
}

/// The right one acts first.
impl Mul for Frame {
    type Output = Self;

    fn mul(self, inner: Self) -> Self {
        Self { axes: inner.axes.map(|axis| self.vector(axis)), origin: self.point(inner.origin) }
    }
}
