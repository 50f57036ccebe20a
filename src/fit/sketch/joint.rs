//! Joints: a description of a chain of cubics whose curvature is continuous for any values.

use crate::base::portable::Portable;
use crate::geometry::curve::Cubic;
use crate::geometry::vector::Vector;

/// In one step an aimed handle shrinks by this share at most, and to no less than this length.
const MOST_SHRINKING: f64 = 0.8;
const SHORTEST_AIM: f64 = 0.05;

/// Where two cubics meet, or where the curve ends.
#[derive(Clone, Copy, Debug)]
pub(super) enum Joint<V> {
    /// A nu-spline's control point D, the ratio of the parameter intervals before and after it, and γ.
    Smooth { control: V, ratio: f64, gamma: f64 },
    /// A point with two independent handles. `straight` makes a line of the way to the next corner.
    Corner { point: V, before: V, after: V, hold: Hold, straight: bool },
}

/// What of a corner may not change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Hold {
    Loose,
    /// Its point.
    Pinned,
    /// Its point and the directions of its handles, since another curve goes on from it.
    Aimed,
}

/// One of a joint's control points. A smooth joint has only a position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    Before,
    Position,
    After,
}

/// One number of a joint that the optimiser may change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Freedom<V> {
    Axis(Part, usize),
    Along(Part, V),
    LogRatio,
    LogGamma,
}

impl<V: Vector> Joint<V> {
    pub fn is_corner(&self) -> bool {
        matches!(self, Self::Corner { .. })
    }

    pub fn starts_line(&self) -> bool {
        matches!(self, Self::Corner { straight: true, .. })
    }

    pub fn is_pinned(&self) -> bool {
        matches!(self, Self::Corner { hold: Hold::Pinned | Hold::Aimed, .. })
    }

    pub fn is_aimed(&self) -> bool {
        matches!(self, Self::Corner { hold: Hold::Aimed, .. })
    }

    /// The step from an aimed corner to one of its handles.
    pub fn aim(mut self, part: Part) -> Option<V> {
        self.is_aimed().then(|| *self.part_mut(part) - *self.part_mut(Part::Position))
    }

    pub fn part_mut(&mut self, part: Part) -> &mut V {
        match (self, part) {
            (Self::Smooth { control, .. }, _) => control,
            (Self::Corner { before, .. }, Part::Before) => before,
            (Self::Corner { point, .. }, Part::Position) => point,
            (Self::Corner { after, .. }, Part::After) => after,
        }
    }

    pub fn shift(&mut self, freedom: Freedom<V>, amount: f64) {
        let (part, direction) = match (&mut *self, freedom) {
            (_, Freedom::Axis(part, axis)) => (part, V::from_fn(|other| f64::from(other == axis))),
            (_, Freedom::Along(part, direction)) => (part, direction),
            (Self::Smooth { ratio: scaled, .. }, Freedom::LogRatio)
            | (Self::Smooth { gamma: scaled, .. }, Freedom::LogGamma) => {
                return *scaled *= amount.exponential();
            }
            (Self::Corner { .. }, _) => return,
        };
        // An aimed handle that passed its point would make a cusp.
        let spare = |handle: V| (MOST_SHRINKING * handle.norm()).min(handle.norm() - SHORTEST_AIM).max(0.0);
        let amount = self.aim(part).map_or(amount, |handle| amount.max(-spare(handle)));
        let moved = self.part_mut(part);
        *moved = *moved + direction * amount;
    }

    /// The present value of a logarithmic freedom; 0 for any other.
    pub fn logarithm(&self, freedom: Freedom<V>) -> f64 {
        match (self, freedom) {
            (Self::Smooth { ratio: value, .. }, Freedom::LogRatio)
            | (Self::Smooth { gamma: value, .. }, Freedom::LogGamma) => value.logarithm(),
            _ => 0.0,
        }
    }

    /// The same joint on the curve run backwards, lines apart.
    pub fn reversed(self) -> Self {
        match self {
            Self::Smooth { control, ratio, gamma } => Self::Smooth { control, ratio: 1.0 / ratio, gamma },
            Self::Corner { point, before, after, hold, straight } => {
                Self::Corner { point, before: after, after: before, hold, straight }
            }
        }
    }

    /// The joint once the segment after it is `factor` times as long, with the curve before it unchanged.
    pub fn stretched(self, previous: &Self, factor: f64) -> Self {
        match self {
            Self::Smooth { control, ratio, gamma } => {
                let [_, near] = handles(previous, &self);
                Self::Smooth { control: near + (control - near) * factor, ratio: ratio / factor, gamma }
            }
            Self::Corner { point, before, after, hold, straight } => {
                Self::Corner { point, before, after: point + (after - point) * factor, hold, straight }
            }
        }
    }

    /// The joint once the segment after it is cut to this share, with ν and so the whole curve unchanged.
    pub fn shortened(self, previous: &Self, share: f64) -> Self {
        let Self::Smooth { control, ratio, gamma } = self else { return self.stretched(previous, share) };
        let eased = 1.0 / (1.0 + (1.0 / gamma - 1.0) * share * (ratio + 1.0) / (ratio + share));
        let [_, near] = handles(previous, &self);
        let control = near + (control - near) * (share * eased / gamma);
        Self::Smooth { control, ratio: ratio / share, gamma: eased }
    }

    /// The point on the curve, given the handles on either side.
    pub fn point(&self, before: V, after: V) -> V {
        match *self {
            Self::Smooth { ratio, .. } => after + (before - after) * (1.0 / (1.0 + ratio)),
            Self::Corner { point, .. } => point,
        }
    }
}

/// The two handles of the segment between two joints.
pub(super) fn handles<V: Vector>(from: &Joint<V>, to: &Joint<V>) -> [V; 2] {
    // Both lie on the line between the anchors, which they divide as lead : 1 : trail.
    let (start, lead) = match (*from, *to) {
        (Joint::Corner { point, straight: true, .. }, Joint::Corner { point: end, .. }) => {
            let Cubic([_, first, second, _]) = Cubic::line(point, end);
            return [first, second];
        }
        (Joint::Corner { after, .. }, _) => (after, 0.0),
        (Joint::Smooth { control, ratio, gamma }, _) => (control, gamma * ratio),
    };
    let (end, trail) = match *to {
        Joint::Corner { before, .. } => (before, 0.0),
        Joint::Smooth { control, ratio, gamma } => (control, gamma / ratio),
    };
    let middle = (end - start) * (1.0 / (lead + 1.0 + trail));
    [start + middle * lead, end - middle * trail]
}

/// The cubic between the middle two of four successive joints.
pub(super) fn cubic<V: Vector>([previous, from, to, next]: [&Joint<V>; 4]) -> Cubic<V> {
    let [first, second] = handles(from, to);
    let start = from.point(handles(previous, from)[1], first);
    Cubic([start, first, second, to.point(second, handles(to, next)[0])])
}

/// Which of `count` joints shape a segment. Indices wrap: the ends of an open curve are corners, which
/// ignore what lies beyond them.
pub(super) fn around(segment: usize, count: usize) -> [usize; 4] {
    let next = |index: usize| if index + 1 == count { 0 } else { index + 1 };
    [segment.checked_sub(1).unwrap_or(count - 1), segment, next(segment), next(next(segment))]
}
