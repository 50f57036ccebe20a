//! Where on a route's curve the junctions lie that it passes. A place is a segment's index plus its `t`.

use kurbo::{Nearest, ParamCurveNearest, Vec2};

use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;

/// How far from a junction its border may pass, in pixels.
const REACH: f64 = 4.0;
/// A junction this near a node of the border is at that node.
const AT_NODE: f64 = 0.6;
/// The far side of a thin shape is as near, but runs the other way. That counts as this many pixels.
const WRONG_WAY: f64 = 3.0;
/// To which the nearest place on a cubic is found.
const ACCURACY: f64 = 1e-9;

/// A curve with the length up to each of its nodes.
pub(super) struct Track<'a> {
    curve: &'a Curve,
    lengths: Vec<f64>,
}

impl<'a> Track<'a> {
    pub fn new(curve: &'a Curve) -> Self {
        let mut lengths = vec![0.0];
        for (index, cubic) in curve.cubics::<Vec2>().enumerate() {
            lengths.push(lengths[index] + cubic.rough_length());
        }
        Self { curve, lengths }
    }

    fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    /// Roughly.
    fn length_to(&self, place: f64) -> f64 {
        let (index, t) = self.curve.segment_at(place);
        self.lengths[index] + t * (self.lengths[index + 1] - self.lengths[index])
    }

    /// The place at which the curve passes a point, going in about this direction. It is at least `margins` from the
    /// start and from the end, since a curve may end on itself.
    pub fn passing(&self, point: Vec2, direction: Vec2, margins: [f64; 2]) -> f64 {
        let mut best = (f64::INFINITY, 0.0);
        for reach in [REACH, f64::MAX] {
            for (index, cubic) in self.curve.cubics::<Vec2>().enumerate() {
                if !cubic.hull().inflate(reach, reach).contains(point.to_point()) {
                    continue;
                }
                let Nearest { distance_sq, t } = cubic.top_view().nearest(point.to_point(), ACCURACY);
                let length = self.length_to(index as f64 + t);
                let too_near = (margins[0] - length).max(margins[1] - (self.length() - length)).max(0.0);
                let is_wrong_way = cubic.velocity(t).dot(direction) < 0.0;
                let cost = distance_sq.sqrt() + too_near + if is_wrong_way { WRONG_WAY } else { 0.0 };
                if cost < best.0 {
                    let end = t.round();
                    let is_at_node = (cubic.eval(end) - cubic.eval(t)).norm() < AT_NODE;
                    best = (cost, index as f64 + if is_at_node { end } else { t });
                }
            }
            if best.0.is_finite() {
                break;
            }
        }
        best.1
    }

    /// How far on a ring goes from one place to another, which should be about this share of its length. Two
    /// junctions that nearly touch may have changed their order, which is a small step back and not a whole lap.
    pub fn step_round(&self, from: f64, to: f64, share: f64) -> f64 {
        let laps = (share - (self.length_to(to) - self.length_to(from)) / self.length()).round();
        to - from + if laps.is_finite() { laps * self.curve.segment_count() as f64 } else { 0.0 }
    }
}
