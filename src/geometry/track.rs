//! A chain of lines and circular arcs.

use std::f64::consts::TAU;

use kurbo::{Circle, Vec2};

use super::arc::Arc;
use super::curve::{Builder, Cubic, Curve};
use super::vector::Vec3;

/// At least one move. A closed track ends on its first point.
#[derive(Clone, Debug)]
pub(crate) struct Track {
    pub points: Vec<Vec2>,
    pub heights: Option<Vec<f64>>,
    /// One for each move, or none if all are lines.
    pub bulges: Vec<f64>,
    pub closed: bool,
}

impl Track {
    pub fn line(ends: [Vec2; 2]) -> Self {
        Self { points: ends.to_vec(), heights: None, bulges: Vec::new(), closed: false }
    }

    pub fn arc(&self, index: usize) -> Arc {
        Arc {
            from: self.points[index],
            to: self.points[index + 1],
            bulge: self.bulges.get(index).copied().unwrap_or(0.0),
        }
    }

    pub fn arcs(&self) -> impl Iterator<Item = Arc> {
        (0..self.points.len() - 1).map(|index| self.arc(index))
    }

    /// The circle, if the track goes once round one to within `slack`.
    pub fn circle(&self, slack: f64) -> Option<Circle> {
        let first = self.arc(0);
        let is_round = self.closed && self.arcs().all(|arc| arc.shares_centre(first, slack));
        let is_once = || (self.arcs().map(Arc::sweep).sum::<f64>().abs() / TAU).round() == 1.0;
        (is_round && is_once()).then(|| Circle::new(first.centre().to_point(), first.radius()))
    }

    /// The same lines and exact arcs, with cubics within `error` of them.
    pub fn to_curve(&self, error: f64) -> Curve {
        if let Some(heights) = &self.heights {
            let point = |index: usize| Vec3::new(self.points[index].x, self.points[index].y, heights[index]);
            return Curve::from_cubics(
                (1..heights.len()).map(|index| Cubic::line(point(index - 1), point(index))),
                self.closed,
            );
        }
        let mut builder = Builder::new(self.points[0]);
        self.arcs().for_each(|arc| builder.arc_to(arc.to, arc.bulge, error));
        builder.finish(self.closed)
    }
}
