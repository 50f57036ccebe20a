//! A directed circle or line, and its least-squares fit.
//!
//! It is given by a point, a direction and a curvature, since the centre of a flat arc is far off and a line has none.

use kurbo::Vec2;

use crate::base::portable::Portable;
use crate::geometry::arc::{conjugate, turned};
use crate::geometry::vector::{Vec3, Vector, meeting};

/// Newton's method starts within an edge of the answer, and this many steps bring it down to rounding.
const NEWTON_STEPS: usize = 6;
/// In radians. With a wider angle left between two circles, it has found no answer.
const PARALLEL: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Circle {
    origin: Vec2,
    /// Of unit length.
    direction: Vec2,
    /// Positive turning left, and exactly 0 for a line.
    pub curvature: f64,
}

impl Circle {
    /// Takes a direction of unit length.
    pub fn new(origin: Vec2, direction: Vec2, curvature: f64) -> Self {
        Self { origin, direction, curvature }
    }

    #[cfg(feature = "pictures")]
    pub fn reversed(&self) -> Self {
        Self::new(self.origin, -self.direction, -self.curvature)
    }

    pub fn line(from: Vec2, to: Vec2) -> Option<Self> {
        Some(Self::new(from.mix(to, 0.5), (to - from).unit()?, 0.0))
    }

    pub fn through(first: Vec2, middle: Vec2, last: Vec2) -> Option<Self> {
        let (arriving, leaving) = (middle - first, last - middle);
        let direction = (arriving * leaving.norm_squared() + leaving * arriving.norm_squared()).unit()?;
        let curvature = 2.0 * direction.cross(leaving) / leaving.norm_squared();
        Some(Self { origin: middle, direction, curvature })
    }

    pub fn is_line(&self) -> bool {
        self.curvature == 0.0
    }

    pub fn centre(&self) -> Vec2 {
        self.origin + self.direction.turn_90() / self.curvature
    }

    /// With x along the circle at its origin.
    fn local(&self, point: Vec2) -> Vec2 {
        turned(point - self.origin, conjugate(self.direction))
    }

    /// The circle's equation at a point. Near the circle it is the distance to its left.
    #[inline]
    fn level(&self, point: Vec2) -> f64 {
        let step = point - self.origin;
        self.direction.cross(step) - 0.5 * self.curvature * step.norm_squared()
    }

    pub fn holds(&self, points: &[Vec2], within: f64) -> bool {
        points.iter().all(|&point| self.level(point).abs() <= within)
    }

    /// How far to the left of the circle a point is.
    pub fn offset(&self, point: Vec2) -> f64 {
        let level = self.level(point);
        2.0 * level / (1.0 + (1.0 - 2.0 * self.curvature * level).max(0.0).sqrt())
    }

    /// At the nearest place to a point.
    pub fn direction_at(&self, point: Vec2) -> Vec2 {
        (self.direction + (point - self.origin).turn_90() * self.curvature).unit().unwrap_or(self.direction)
    }

    pub fn nearest(&self, point: Vec2) -> Vec2 {
        point - self.direction_at(point).turn_90() * self.offset(point)
    }

    /// The place on this circle, near `guess`, at which the other runs the same way.
    pub fn parallel_place(&self, other: &Self, guess: Vec2) -> Option<Vec2> {
        let mut place = self.nearest(guess);
        for _ in 0..NEWTON_STEPS {
            let direction = self.direction_at(place);
            let angle = direction.cross(other.direction_at(place));
            place = self.nearest(place + direction * (angle / (self.curvature - other.curvature)));
        }
        (place.is_finite() && (self.direction_at(place) - other.direction_at(place)).norm() < PARALLEL)
            .then_some(place)
    }

    /// The place near `guess` at which the two cross.
    pub fn crossing(&self, other: &Self, guess: Vec2) -> Option<Vec2> {
        let mut place = guess;
        for _ in 0..NEWTON_STEPS {
            let (from, direction) = (self.nearest(place), self.direction_at(place));
            let [along, _] = meeting(other.nearest(place) - from, direction, other.direction_at(place));
            place = from + direction * along;
        }
        place.is_finite().then_some(place)
    }

    /// How far each of an [`Estimate`]'s three unknowns moves the circle to the left at a point.
    pub fn basis(&self, point: Vec2) -> Vec3 {
        let local = self.local(point);
        Vec3::new(1.0, local.x, 0.5 * local.norm_squared())
    }
}

/// The circle that suits some points best, as a change to one that is near: a shift, a tilt and a bend.
pub(super) struct Estimate {
    near: Circle,
    change: Vec3,
    /// The change's, for points that err by one.
    covariance: [Vec3; 3],
}

impl Estimate {
    /// A line stays a line.
    pub fn new(near: Circle, points: &[Vec2]) -> Self {
        let (mut rows, mut right) = ([Vec3::ZERO; 3], Vec3::ZERO);
        for &point in points {
            let basis = near.basis(point);
            rows = std::array::from_fn(|row| rows[row] + basis * basis.get(row));
            right = right + basis * near.level(point);
        }
        let covariance = if near.is_line() {
            let [a, b, c] = [rows[0].x, rows[0].y, rows[1].y];
            [Vec3::new(c, -b, 0.0), Vec3::new(-b, a, 0.0), Vec3::ZERO].map(|row| row / (a * c - b * b))
        } else {
            let cofactors = [cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])];
            cofactors.map(|row| row / rows[0].dot(cofactors[0]))
        };
        Self { near, change: times(covariance, right), covariance }
    }

    /// How far to the left of the estimate a point is.
    pub fn miss(&self, point: Vec2) -> f64 {
        self.near.level(point) - self.near.basis(point).dot(self.change)
    }

    /// The covariance of the estimate's shifts at two points.
    pub fn covariance(&self, one: Vec2, other: Vec2) -> f64 {
        self.near.basis(one).dot(times(self.covariance, self.near.basis(other)))
    }

    /// Moves the estimate as its points would let a force to the left at this place.
    pub fn push(&mut self, point: Vec2, force: f64) {
        self.change = self.change + times(self.covariance, self.near.basis(point)) * force;
    }

    /// Takes the estimate through a point, and keeps it there.
    pub fn pin(&mut self, point: Vec2) {
        let (give, variance) =
            (times(self.covariance, self.near.basis(point)), self.covariance(point, point));
        self.push(point, self.miss(point) / variance);
        self.covariance = std::array::from_fn(|row| self.covariance[row] - give * (give.get(row) / variance));
    }

    /// Lets it give way only by this share of what it did.
    pub fn stiffen(&mut self, share: f64) {
        self.covariance = self.covariance.map(|row| row * share);
    }

    pub fn circle(&self) -> Circle {
        let Vec3 { x: shift, y: tilt, z: bend } = self.change;
        let (slope, curvature) = (tilt.hypotenuse(1.0), self.near.curvature + bend);
        // The gradient of the changed equation, which has one length all round its circle.
        let gradient = (slope * slope - 2.0 * curvature * shift).sqrt();
        let direction = turned(self.near.direction, Vec2::new(1.0, tilt) / slope);
        let origin = self.near.origin + direction.turn_90() * (2.0 * shift / (slope + gradient));
        Circle { origin, direction, curvature: curvature / gradient }
    }
}

/// About how far three points are from the nearest line, or four from the nearest circle.
pub(super) fn roughness(points: &[Vec2]) -> f64 {
    let last = points[points.len() - 1];
    let (circle, share) = match points.len() {
        3 => (Circle::line(points[0], last), 1.0 / 2.0),
        _ => (Circle::through(points[0], points[2], last), 3.0 / 8.0),
    };
    circle.map_or(f64::INFINITY, |circle| share * circle.level(points[1]).abs())
}

fn cross(a: Vec3, b: Vec3) -> Vec3 {
    Vec3::new(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)
}

fn times(matrix: [Vec3; 3], vector: Vec3) -> Vec3 {
    Vec3::from_fn(|row| matrix[row].dot(vector))
}
