//! Arithmetic shared by plane and space curves, so that one solver serves both.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use kurbo::{Affine, Rect, Vec2};

use crate::base::parallel::{self, WORTH_A_THREAD};
use crate::base::portable::Portable;

/// A position or direction in two or three dimensions.
pub(crate) trait Vector:
    Copy
    + Debug
    + Default
    + PartialEq
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + 'static
{
    const DIM: usize;
    const ZERO: Self;

    fn from_fn(coordinate: impl FnMut(usize) -> f64) -> Self;

    /// One coordinate; zero beyond `DIM`.
    fn get(self, axis: usize) -> f64;

    fn dot(self, other: Self) -> f64;

    /// Splits into the top view and, in space, the heights. Plane points are not copied.
    fn into_channels(points: Vec<Self>) -> (Vec<Vec2>, Option<Vec<f64>>);

    /// The points themselves, unless they are in space.
    fn in_plane(points: &[Self]) -> Option<&[Vec2]>;

    fn from_array(coordinates: [f64; 3]) -> Self {
        Self::from_fn(|axis| coordinates[axis])
    }

    fn xy(self) -> Vec2 {
        Vec2::new(self.get(0), self.get(1))
    }

    fn norm_squared(self) -> f64 {
        self.dot(self)
    }

    fn norm(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The direction, or `None` for a vector too short to have one.
    fn unit(self) -> Option<Self> {
        let norm = self.norm();
        (norm > 1e-150).then(|| self / norm)
    }

    /// Exact at both `t = 0` and `t = 1`.
    fn mix(self, other: Self, t: f64) -> Self {
        self * (1.0 - t) + other * t
    }

    /// The angle to `other` in radians, from 0 to π.
    fn angle_to(self, other: Self) -> f64 {
        let (a, b) = (self * other.norm(), other * self.norm());
        2.0 * (a - b).norm().arctangent((a + b).norm())
    }

    /// What is left without the part along a unit `direction`.
    fn across(self, direction: Self) -> Self {
        self - direction * self.dot(direction)
    }

    /// How far along an edge its nearest place is, from 0 to 1.
    fn share_along(self, from: Self, to: Self) -> f64 {
        let (edge, offset) = (to - from, self - from);
        let length = edge.norm_squared();
        if length > 0.0 { (offset.dot(edge) / length).clamp(0.0, 1.0) } else { 0.0 }
    }

    fn distance_to_edge(self, from: Self, to: Self) -> f64 {
        (self - from - (to - from) * self.share_along(from, to)).norm()
    }
}

pub(crate) fn transformed(point: Vec2, transform: Affine) -> Vec2 {
    (transform * point.to_point()).to_vec2()
}

/// The turn from one direction to another in radians, from -π to π, and positive if it is anticlockwise.
pub(crate) fn signed_angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).arctangent(from.dot(to))
}

/// A key that is equal for exactly equal points, to hash or sort them by.
pub(crate) fn bits(point: Vec2) -> [u64; 2] {
    [point.x.to_bits(), point.y.to_bits()]
}

/// The multiples of `first` and `second` at which two lines meet whose starts are `gap` apart.
pub(crate) fn meeting(gap: Vec2, first: Vec2, second: Vec2) -> [f64; 2] {
    let determinant = first.cross(second);
    [gap.cross(second) / determinant, gap.cross(first) / determinant]
}

pub(crate) fn bounds_of(points: impl IntoIterator<Item = impl Borrow<Vec2>>) -> Option<Rect> {
    let mut points = points.into_iter().map(|point| point.borrow().to_point());
    let first = points.next()?;
    Some(points.fold(Rect::from_points(first, first), |all, point| all.union_pt(point)))
}

/// A plain comparison takes one instruction, where `f64::max` must also allow for NaN.
#[inline]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The least value and the greatest.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let nothing = (f64::INFINITY, f64::NEG_INFINITY);
    values.into_iter().fold(nothing, |(low, high), value| (low.min(value), high.max(value)))
}

/// The largest distance of a coordinate from zero; infinite if one is not a number.
pub(crate) fn reach_of(points: &[Vec2], heights: impl Iterator<Item = f64>) -> f64 {
    // Without their sign, floats order like their bits, NaN last.
    let bits = |value: f64| value.abs().to_bits();
    let of_part = |part: &[Vec2]| part.iter().map(|point| bits(point.x).max(bits(point.y))).max();
    let in_plane = if points.len() > WORTH_A_THREAD {
        parallel::parts(points.len(), WORTH_A_THREAD, &|part| of_part(&points[part]))
            .into_iter()
            .flatten()
            .max()
    } else {
        of_part(points)
    };
    let most = in_plane.max(heights.map(bits).max());
    f64::from_bits(most.unwrap_or(0).min(f64::INFINITY.to_bits()))
}

impl Vector for Vec2 {
    const DIM: usize = 2;
    const ZERO: Self = Vec2::ZERO;

    fn from_fn(mut coordinate: impl FnMut(usize) -> f64) -> Self {
        Vec2::new(coordinate(0), coordinate(1))
    }

    fn get(self, axis: usize) -> f64 {
        match axis {
            0 => self.x,
            1 => self.y,
            _ => 0.0,
        }
    }

    fn dot(self, other: Self) -> f64 {
        Vec2::dot(self, other)
    }

    fn into_channels(points: Vec<Self>) -> (Vec<Vec2>, Option<Vec<f64>>) {
        (points, None)
    }

    fn in_plane(points: &[Self]) -> Option<&[Vec2]> {
        Some(points)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vec3 {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vec3 {
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }
}

impl Vector for Vec3 {
    const DIM: usize = 3;
    const ZERO: Self = Vec3::new(0.0, 0.0, 0.0);

    fn from_fn(mut coordinate: impl FnMut(usize) -> f64) -> Self {
        Vec3::new(coordinate(0), coordinate(1), coordinate(2))
    }

    fn get(self, axis: usize) -> f64 {
        match axis {
            0 => self.x,
            1 => self.y,
            2 => self.z,
            _ => 0.0,
        }
    }

    fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    fn into_channels(points: Vec<Self>) -> (Vec<Vec2>, Option<Vec<f64>>) {
        let heights = points.iter().map(|point| point.z).collect();
        (points.into_iter().map(Vector::xy).collect(), Some(heights))
    }

    fn in_plane(_: &[Self]) -> Option<&[Vec2]> {
        None
    }
}

impl Add for Vec3 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vec3 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Neg for Vec3 {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Mul<f64> for Vec3 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

impl Div<f64> for Vec3 {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor, self.z / divisor)
    }
}
