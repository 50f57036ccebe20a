//! A plane curve as the points by which a hand edits it.
//!
//! A finished curve keeps its own nodes and handles, so picking it up changes nothing. The points of a spline have no
//! handles, since its family finds them.

mod reshape;
#[cfg(test)]
mod tests;

use kurbo::{Affine, Vec2};
use serde::{Deserialize, Serialize};

use crate::fit::Tension;
use crate::fit::spline::Nodes;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::node::Node;
use crate::geometry::vector::{Vector, transformed};

/// A joint that turns by more than this many degrees shows as a corner.
pub(crate) const CORNER_DEGREES: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(from = "Written", into = "Written")]
pub(crate) struct Anchor {
    pub point: Vec2,
    /// It shortens the handles, which so come back when it is lowered.
    pub tension: Option<Tension>,
    /// From the point to its handles. A segment that has neither of its two is straight.
    pub before: Option<Vec2>,
    pub after: Option<Vec2>,
}

/// An anchor in JSON.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Written {
    x: f64,
    y: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    tension: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nu: Option<f64>,
    #[serde(rename = "in", skip_serializing_if = "Option::is_none")]
    before: Option<(f64, f64)>,
    #[serde(rename = "out", skip_serializing_if = "Option::is_none")]
    after: Option<(f64, f64)>,
}

impl From<Written> for Anchor {
    fn from(Written { x, y, tension, nu, before, after }: Written) -> Self {
        let tension = tension.map(Tension::Fraction).or(nu.map(Tension::Nu));
        Self { point: Vec2::new(x, y), tension, before: before.map(Vec2::from), after: after.map(Vec2::from) }
    }
}

impl From<Anchor> for Written {
    fn from(Anchor { point, tension, before, after }: Anchor) -> Self {
        let (tension, nu) = match tension {
            Some(Tension::Fraction(tension)) => (Some(tension), None),
            Some(Tension::Nu(nu)) => (None, Some(nu)),
            None => (None, None),
        };
        Self {
            x: point.x,
            y: point.y,
            tension,
            nu,
            before: before.map(Into::into),
            after: after.map(Into::into),
        }
    }
}

impl Anchor {
    pub fn at(point: Vec2) -> Self {
        Self { point, ..Self::default() }
    }

    /// The share of its handles that its tension leaves.
    fn slack(&self) -> f64 {
        self.tension.map_or(1.0, |tension| tension.gamma(1.0, 1.0))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Anchors {
    /// Never empty. A loop does not repeat its start.
    pub list: Vec<Anchor>,
    pub closed: bool,
}

impl Anchors {
    /// One for each node of the top view, but for those that repeat the one before.
    pub fn of_curve(curve: &Curve) -> Self {
        let mut list = vec![Anchor::at(curve.start())];
        for cubic in curve.cubics::<Vec2>().filter(|cubic| cubic.hull_length() > 0.0) {
            let (Cubic([start, first, second, end]), last) = (cubic, list.len() - 1);
            list.push(Anchor::at(end));
            if !cubic.is_line() {
                (list[last].after, list[last + 1].before) = (Some(first - start), Some(second - end));
            }
        }
        let closed = curve.is_closed() && list.len() > 1;
        if closed {
            list[0].before = list.pop().and_then(|repeat| repeat.before);
        }
        Self { list, closed }
    }

    pub fn of_nodes(nodes: &Nodes) -> Self {
        let anchor = |node: Node| Anchor { tension: node.tension, ..Anchor::at(node.point.to_vec2()) };
        Self { list: nodes.iter().map(anchor).collect(), closed: nodes.closed }
    }

    /// The points and their tensions, for a spline.
    pub fn nodes(&self) -> Nodes {
        let node = |anchor: &Anchor| Node { tension: anchor.tension, ..anchor.point.to_point().into() };
        let mut nodes: Nodes = self.list.iter().map(node).collect();
        nodes.closed = self.closed;
        nodes
    }

    /// The curve that the handles give.
    pub fn curve(&self) -> Curve {
        if self.segment_count() == 0 {
            return Curve::polyline(&[self.list[0].point], false);
        }
        Curve::from_cubics((0..self.segment_count()).map(|segment| self.cubic(segment)), self.closed)
    }

    pub fn has_handles(&self) -> bool {
        self.list.iter().any(|anchor| anchor.before.or(anchor.after).is_some())
    }

    /// Whether the curve that the handles give passes this anchor without a corner.
    fn is_smooth(&self, index: usize) -> bool {
        self.list[index].tension != Some(Tension::CORNER)
            && self.turn(index).is_some_and(|turn| turn <= CORNER_DEGREES.to_radians())
    }

    /// Whether that curve has a corner here. An end is one only by its tension.
    pub fn is_corner(&self, index: usize) -> bool {
        self.list[index].tension == Some(Tension::CORNER) || !(self.is_end(index) || self.is_smooth(index))
    }

    fn is_end(&self, index: usize) -> bool {
        !self.closed && (index == 0 || index + 1 == self.list.len())
    }

    pub fn transform(&mut self, transform: Affine) {
        let linear = transform.with_translation(Vec2::ZERO);
        for anchor in &mut self.list {
            anchor.point = transformed(anchor.point, transform);
            for handle in [&mut anchor.before, &mut anchor.after].into_iter().flatten() {
                *handle = transformed(*handle, linear);
            }
        }
    }

    pub fn segment_count(&self) -> usize {
        self.list.len() - usize::from(!self.closed)
    }

    fn next(&self, index: usize) -> usize {
        (index + 1) % self.list.len()
    }

    fn previous(&self, index: usize) -> usize {
        (index + self.list.len() - 1) % self.list.len()
    }

    fn chord(&self, segment: usize) -> Vec2 {
        self.list[self.next(segment)].point - self.list[segment].point
    }

    fn is_straight(&self, segment: usize) -> bool {
        self.list[segment].after.or(self.list[self.next(segment)].before).is_none()
    }

    fn is_beside_line(&self, index: usize) -> bool {
        self.is_straight(self.previous(index)) || self.is_straight(index)
    }

    fn cubic(&self, segment: usize) -> Cubic<Vec2> {
        let (start, end) = (self.list[segment], self.list[self.next(segment)]);
        if self.is_straight(segment) {
            return Cubic::line(start.point, end.point);
        }
        let first = start.point + start.after.unwrap_or_default() * start.slack();
        let second = end.point + end.before.unwrap_or_default() * end.slack();
        Cubic([start.point, first, second, end.point])
    }

    /// The angle by which the curve turns at an anchor; `None` at an end.
    fn turn(&self, index: usize) -> Option<f64> {
        if self.is_end(index) {
            return None;
        }
        Some(self.cubic(self.previous(index)).end_direction()?.angle_to(self.cubic(index).start_direction()?))
    }
}
