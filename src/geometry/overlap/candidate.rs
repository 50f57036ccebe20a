//! Where one segment runs along another.

use kurbo::{ParamCurveExtrema, ParamCurveNearest, Vec2};

use crate::base::sort::Sort;
use crate::geometry::curve::{Cubic, Segment};
use crate::geometry::vector::Vector;

/// The steps in which a curve is compared with another. Two cubics cannot part and meet again within one.
const STEPS: usize = 8;

/// Each gains three digits or more on a quarter circle.
const ARC_STEPS: usize = 4;

/// A segment, and what comparing it needs.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub segment: Segment,
    pub is_line: bool,
    /// Roughly.
    pub length: f64,
    /// Whether its curve stops or turns sharply at its start, and at its end.
    pub corners: [bool; 2],
}

/// A part of a segment that another one covers.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    /// The values of `t` at which it starts and ends.
    pub range: [f64; 2],
    /// Whether either of the two has a corner there.
    pub corners: [bool; 2],
    /// The most that the two are apart.
    pub gap: f64,
}

/// A point that two segments share, by its `t` on each.
#[derive(Clone, Copy)]
struct Contact {
    own: f64,
    other: f64,
    gap: f64,
}

impl Candidate {
    pub fn new(segment: Segment, corners: [bool; 2]) -> Self {
        let is_line = segment.cubic.is_line();
        // With even handles, `t` is the share of the length.
        let segment = if is_line { Cubic::line(segment.start(), segment.end()).into() } else { segment };
        Self { segment, is_line, length: segment.cubic.rough_length(), corners }
    }

    /// A cut end counts as a corner.
    pub fn part(&self, [from, to]: [f64; 2]) -> Self {
        Self::new(self.segment.part(from, to), [from > 0.0 || self.corners[0], to < 1.0 || self.corners[1]])
    }

    /// Roughly the length from the start to `t`.
    pub fn length_to(&self, t: f64) -> f64 {
        match self.is_line || t == 0.0 || t == 1.0 {
            true => self.length * t,
            false => self.segment.cubic.split(t).0.rough_length().min(self.length),
        }
    }

    /// Adds the parts of this candidate that lie within `tolerance` of `other`, between two ends of either.
    pub fn overlaps(&self, other: &Self, tolerance: f64, found: &mut Vec<Overlap>) {
        let mut add = |range: [f64; 2], gap: f64| {
            let is_corner =
                |point: Vec2| self.has_corner_at(point, tolerance) || other.has_corner_at(point, tolerance);
            found.push(Overlap { range, corners: range.map(|t| is_corner(self.segment.point(t))), gap });
        };
        let as_copy =
            self.distance_as_copy(other.segment).min(self.distance_as_copy(other.segment.reversed()));
        if as_copy <= tolerance {
            return add([0.0, 1.0], as_copy);
        }
        let mut contacts = Vec::new();
        for end in [0.0, 1.0] {
            let on_other = other.nearest(self.segment.point(end), tolerance);
            contacts.extend(on_other.map(|(other, gap)| Contact { own: end, other, gap }));
            let on_own = self.nearest(other.segment.point(end), tolerance);
            contacts.extend(on_own.map(|(own, gap)| Contact { own, other: end, gap }));
        }
        if self.length == 0.0 {
            if let Some(contact) = contacts.first() {
                add([0.0, 1.0], contact.gap);
            }
            return;
        }
        contacts.order_by(|a, b| a.own.total_cmp(&b.own));
        for pair in contacts.windows(2).filter(|pair| pair[0].own < pair[1].own) {
            if let Some(gap) = self.gap_between(other, pair[0], pair[1], tolerance) {
                add([pair[0].own, pair[1].own], gap);
            }
        }
    }

    /// No two cubics are farther apart than their control points.
    fn distance_as_copy(&self, other: Segment) -> f64 {
        let pairs = self.segment.cubic.0.into_iter().zip(other.cubic.0);
        pairs.map(|(a, b)| (a - b).norm_squared()).fold(0.0, f64::max).sqrt()
    }

    fn has_corner_at(&self, point: Vec2, tolerance: f64) -> bool {
        let is_near = |end: Vec2| (end - point).norm() <= 2.0 * tolerance;
        (self.corners[0] && is_near(self.segment.start())) || (self.corners[1] && is_near(self.segment.end()))
    }

    /// The `t` of the nearest point and its distance, if that is within `tolerance`.
    fn nearest(&self, point: Vec2, tolerance: f64) -> Option<(f64, f64)> {
        let cubic = &self.segment.cubic;
        let t = if !cubic.hull().inflate(tolerance, tolerance).contains(point.to_point()) {
            return None;
        } else if point == self.segment.start() || self.length == 0.0 {
            0.0
        } else if point == self.segment.end() {
            1.0
        } else if self.is_line {
            point.share_along(self.segment.start(), self.segment.end())
        } else if let Some(arc) = self.segment.arc() {
            // An arc's cubic runs so evenly that a few of Newton's steps from the chord do.
            let target = arc.onto_circle(point);
            (0..ARC_STEPS).fold(target.share_along(arc.from, arc.to), |t, _| {
                let velocity = cubic.velocity(t);
                (t + (target - cubic.eval(t)).dot(velocity) / velocity.norm_squared()).clamp(0.0, 1.0)
            })
        } else {
            cubic.top_view().nearest(point.to_point(), 1e-9).t
        };
        Some((t, (self.segment.point(t) - point).norm())).filter(|&(_, gap)| gap <= tolerance)
    }

    /// The most that the two are apart between two contacts, if they run together all the way.
    fn gap_between(&self, other: &Self, from: Contact, to: Contact, tolerance: f64) -> Option<f64> {
        let own_chord = (self.segment.point(to.own) - self.segment.point(from.own)).norm();
        let other_chord = (other.segment.point(to.other) - other.segment.point(from.other)).norm();
        // What lies just beyond the other's end is near it too, but does not run along it.
        if other_chord < own_chord / 2.0 {
            return None;
        }
        let steps = if self.is_line && other.is_line { 1 } else { STEPS };
        let even = (1..steps).map(|step| from.own + (to.own - from.own) * step as f64 / steps as f64);
        // A cubic may turn back along itself between two steps, and its tip is then one of its extrema.
        let tips = if self.is_line { Default::default() } else { self.segment.cubic.top_view().extrema() };
        even.chain(tips.into_iter().filter(|t| (from.own..to.own).contains(t)))
            .try_fold(from.gap.max(to.gap), |gap, t| {
                Some(gap.max(other.nearest(self.segment.point(t), tolerance)?.1))
            })
    }
}
