//! A branch with a free end, and the measures by which it is told from a stroke.

use kurbo::Vec2;

use super::junction::{Arm, Junction};
use crate::fit::skeleton::line::{self, angle};

/// A spur runs into a corner of the outline: it is within this many radii, and its radius falls by this for each pixel.
const LONGEST_SPUR: f64 = 3.0;
const SPUR_SLOPE: f64 = 0.3;
/// In a ball's radii: how far from its middle the axis turns into it.
const BALL: f64 = 0.6;
/// The sine of the most that a longer serif slants.
const MOST_SLANT: f64 = 0.55;
/// A hook is this many times as long as its chord, and a serif is straighter.
const CURLED: f64 = 1.12;
/// In degrees. Two arms that turn by less are one stroke that passes through.
pub(super) const THROUGH: f64 = 40.0;
/// An arm that has less than this share of another's radius is no part of the same stroke.
pub(super) const THINNER: f64 = 0.6;

pub(super) struct Leaf {
    pub arm: Arm,
    /// From the junction outward.
    pub points: Vec<Vec2>,
    pub depths: Vec<f64>,
}

impl Leaf {
    pub fn length(&self) -> f64 {
        line::length(&self.points)
    }

    pub fn tip(&self) -> Vec2 {
        self.points[self.points.len() - 1]
    }

    pub fn tip_radius(&self) -> f64 {
        self.depths[self.depths.len() - 1]
    }

    /// How far its ink reaches beyond the disc at its root.
    pub fn protrusion(&self) -> f64 {
        (self.tip() - self.points[0]).hypot() + self.tip_radius() - self.depths[0]
    }

    /// The largest radius in its outer part, which a bracket no longer swells.
    pub fn outer_radius(&self) -> f64 {
        self.depths[self.depths.len() * 2 / 3..].iter().copied().fold(0.0, f64::max)
    }

    pub fn is_spur(&self) -> bool {
        let (length, half) = (self.length(), self.depths[self.depths.len() / 2]);
        length < LONGEST_SPUR * self.depths[0] && half - self.tip_radius() > SPUR_SLOPE * length / 2.0
    }

    /// Whether it only turns into the middle of the ball in which a stroke ends.
    pub fn is_ball(&self) -> bool {
        (self.tip() - self.points[0]).hypot() < BALL * self.tip_radius()
    }

    /// Whether it is about level or upright. A script's joining stroke rises between the two.
    pub fn is_square(&self) -> bool {
        let direction = line::unit(self.tip() - self.points[0]);
        direction.x.abs().min(direction.y.abs()) < MOST_SLANT
    }

    pub fn is_curled(&self) -> bool {
        self.length() > CURLED * (self.tip() - self.points[0]).hypot()
    }

    pub fn is_level(&self) -> bool {
        let chord = self.tip() - self.points[0];
        chord.x.abs() > chord.y.abs()
    }

    /// Whether an arm points at its tip, and it leads the same way.
    pub fn is_ahead_of(&self, arm: &Arm) -> bool {
        (self.tip() - arm.place).cross(arm.inward).abs() < arm.radius
            && angle(arm.inward, self.tip() - self.points[0]) < THROUGH
            && arm.radius > THINNER * self.outer_radius()
    }
}

/// Takes leaves out of the list, and their arms out of the junction.
pub(super) fn drop_where(junction: &mut Junction, leaves: &mut Vec<Leaf>, is_false: impl Fn(&Leaf) -> bool) {
    for leaf in leaves.extract_if(.., |leaf| is_false(leaf)) {
        junction.arms.retain(|arm| arm.end != leaf.arm.end);
    }
}
