//! Fixed lines that keep a segment straight where it flows into a curve.
//!
//! A segment is straight when every control point that shapes it lies on one line. Its smooth joints then
//! have no curvature on either side, so a rail costs no continuity.

use super::joint::{self, Joint, Part};
use crate::geometry::vector::Vector;

/// Rails that pass within this distance of each other meet.
const MEETING_GAP: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rail<V> {
    pub origin: V,
    /// Of unit length.
    pub direction: V,
}

impl<V: Vector> Rail<V> {
    pub fn through(origin: V, other: V) -> Option<Self> {
        Some(Self { origin, direction: (other - origin).unit()? })
    }

    /// How far along the rail a point is.
    pub fn along(&self, point: V) -> f64 {
        (point - self.origin).dot(self.direction)
    }

    pub fn at(&self, along: f64) -> V {
        self.origin + self.direction * along
    }

    /// The step from the rail to a point.
    pub fn aside(&self, point: V) -> V {
        point - self.at(self.along(point))
    }

    fn crossing(&self, other: &Self) -> Option<V> {
        let approach = self.direction.across(other.direction);
        let point = self.at(-other.aside(self.origin).dot(approach) / approach.norm_squared());
        (other.aside(point).norm() < MEETING_GAP).then_some(point)
    }
}

/// Where a control point may be.
pub(super) enum Track<V> {
    Anywhere,
    On(Rail<V>),
    Crossing(Rail<V>, Rail<V>),
}

impl<V: Vector> Track<V> {
    /// For one part of a joint, given the rail of the segment after each joint.
    pub fn of(joints: &[Joint<V>], rails: &[Option<Rail<V>>], index: usize, part: Part) -> Self {
        let [previous, _, next, _] = joint::around(index, joints.len());
        let second_last = joint::around(previous, joints.len())[0];
        let passed_on = |segment: usize, joint: usize| rails[segment].filter(|_| !joints[joint].is_corner());
        let behind = rails[previous].or(passed_on(second_last, previous));
        let ahead = rails[index].or(passed_on(next, next));
        let sides = match part {
            Part::Before => (behind, None),
            Part::After => (None, ahead),
            Part::Position if joints[index].is_corner() => (rails[previous], rails[index]),
            Part::Position => (behind, ahead),
        };
        match sides {
            (Some(first), Some(second)) if first != second => Self::Crossing(first, second),
            (Some(rail), _) | (_, Some(rail)) => Self::On(rail),
            (None, None) => Self::Anywhere,
        }
    }

    /// The nearest place on the track; rails that never meet have none.
    pub fn nearest(&self, point: V) -> Option<V> {
        match self {
            Self::Anywhere => Some(point),
            Self::On(rail) => Some(rail.at(rail.along(point))),
            Self::Crossing(first, second) => first.crossing(second),
        }
    }
}
