//! One circular arc, given by its ends and its bulge, which stays exact as it flattens to a line.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Rect, Vec2};

use crate::base::portable::{Portable, unit_at};
use crate::geometry::curve::Cubic;
use crate::geometry::vector::Vector;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub from: Vec2,
    pub to: Vec2,
    /// tan(sweep / 4), positive anticlockwise.
    pub bulge: f64,
}

/// The product of two complex numbers: `a` turned by the angle of `b`.
pub(crate) fn turned(a: Vec2, b: Vec2) -> Vec2 {
    Vec2::new(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x)
}

pub(crate) fn conjugate(a: Vec2) -> Vec2 {
    Vec2::new(a.x, -a.y)
}

impl From<Arc> for kurbo::Arc {
    fn from(arc: Arc) -> Self {
        let (radius, outward) = (arc.radius(), -arc.to_centre());
        Self::new(
            arc.centre().to_point(),
            (radius, radius),
            outward.y.arctangent(outward.x),
            arc.sweep(),
            0.0,
        )
    }
}

impl Arc {
    pub fn line(from: Vec2, to: Vec2) -> Self {
        Self { from, to, bulge: 0.0 }
    }

    /// The arc that leaves `from` in a unit direction.
    pub fn leaving(from: Vec2, direction: Vec2, to: Vec2) -> Self {
        let chord = to - from;
        Self { from, to, bulge: direction.cross(chord) / (chord.norm() + direction.dot(chord)) }
    }

    /// The arc that leaves `from` in a unit direction, and turns by `sweep` at a curvature of the same sign.
    pub fn turning(from: Vec2, direction: Vec2, curvature: f64, sweep: f64) -> Self {
        let half = unit_at(sweep / 2.0);
        Self {
            from,
            to: from + turned(direction, half) * (2.0 * half.y / curvature),
            bulge: (sweep / 4.0).tangent(),
        }
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, bulge: -self.bulge }
    }

    pub fn chord(self) -> Vec2 {
        self.to - self.from
    }

    pub fn sweep(self) -> f64 {
        4.0 * self.bulge.arctangent(1.0)
    }

    /// The cosine and sine of half the sweep.
    pub fn half_turn(self) -> Vec2 {
        Vec2::new(1.0 - self.bulge * self.bulge, 2.0 * self.bulge) / (1.0 + self.bulge * self.bulge)
    }

    /// The unit directions in which it leaves and arrives, if it has a length.
    pub fn directions(self) -> Option<[Vec2; 2]> {
        let (chord, half) = (self.chord().unit()?, self.half_turn());
        Some([turned(chord, conjugate(half)), turned(chord, half)])
    }

    pub fn radius(self) -> f64 {
        self.chord().norm() / (2.0 * self.half_turn().y.abs())
    }

    /// From the start to the centre.
    pub fn to_centre(self) -> Vec2 {
        (self.chord() + self.chord().turn_90() * ((1.0 - self.bulge * self.bulge) / (2.0 * self.bulge))) / 2.0
    }

    pub fn centre(self) -> Vec2 {
        self.from + self.to_centre()
    }

    /// One over the radius, positive anticlockwise.
    pub fn curvature(self) -> f64 {
        2.0 * self.half_turn().y / self.chord().norm()
    }

    /// Whether both turn the same way about centres within `slack` of each other.
    pub fn shares_centre(self, other: Self, slack: f64) -> bool {
        self.bulge * other.bulge > 0.0 && (self.centre() - other.centre()).norm() <= slack
    }

    /// The nearest point of the whole circle, found without the centre, which is far off for a flat arc.
    pub fn onto_circle(self, point: Vec2) -> Vec2 {
        let Some(along) = self.chord().unit() else { return self.from };
        let (half, curvature, offset) = (self.half_turn(), self.curvature(), point - self.from);
        let left = turned(along, Vec2::new(half.y, half.x));
        // `level` is 0 on the circle, and its gradient points along the radius.
        let level = left.dot(offset) - curvature / 2.0 * offset.norm_squared();
        let gradient = left - offset * curvature;
        gradient.unit().map_or(self.from, |radial| point - radial * (2.0 * level / (1.0 + gradient.norm())))
    }

    /// The arc of the same circle and sense from one of its points to another, less than a half turn on.
    pub fn between(self, from: Vec2, to: Vec2) -> Self {
        let share = (to - from).norm() / self.chord().norm().max(f64::MIN_POSITIVE);
        let sine = (share * self.half_turn().y).clamp(-1.0, 1.0);
        Self { from, to, bulge: sine / (1.0 + (1.0 - sine * sine).sqrt()) }
    }

    pub fn halves(self) -> [Self; 2] {
        let middle = self.from.mix(self.to, 0.5) - self.chord().turn_90() * (self.bulge / 2.0);
        let bulge = self.bulge / (1.0 + self.bulge.hypotenuse(1.0));
        [Self { to: middle, bulge, ..self }, Self { from: middle, bulge, ..self }]
    }

    pub fn length(self) -> f64 {
        if self.bulge == 0.0 { self.chord().norm() } else { self.radius() * self.sweep().abs() }
    }

    pub fn bounds(self) -> Rect {
        let ends = Rect::from_points(self.from.to_point(), self.to.to_point());
        if self.bulge == 0.0 {
            return ends;
        }
        let (centre, radius) = (self.centre(), self.radius());
        let extremes =
            [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|side| centre + Vec2::from(side) * radius);
        let on_arc =
            extremes.into_iter().filter(|&point| self.chord().cross(point - self.from) * self.bulge < 0.0);
        on_arc.fold(ends, |all, point| all.union_pt(point.to_point()))
    }

    /// Whether one cubic would be more than `error` off, or span more than a quarter turn.
    pub fn needs_halving(self, error: f64) -> bool {
        /// A quarter circle's cubic is off by 2.73e-4 of the radius, and that goes with the sixth power of
        /// the sweep (Goldapp, "Approximation of circular arcs by cubic polynomials", 1991).
        const QUARTER_ERROR: f64 = 2.8e-4;
        /// As a share of the radius. Less than this is lost to rounding.
        const FINEST: f64 = 1e-13;
        if self.bulge == 0.0 || self.from == self.to {
            return false;
        }
        let quarters = self.sweep().abs() / FRAC_PI_2;
        quarters > 1.001 || QUARTER_ERROR * quarters.powi(6) > (error / self.radius()).max(FINEST)
    }

    /// The cubic with the same ends, end directions and middle. Its handles are 4/3 tan(sweep / 4) radii long.
    pub fn cubic(self) -> Cubic<Vec2> {
        let (half, handle) = (self.half_turn(), self.chord() * ((1.0 + self.bulge * self.bulge) / 3.0));
        Cubic([
            self.from,
            self.from + turned(handle, conjugate(half)),
            self.to - turned(handle, half),
            self.to,
        ])
    }
}
