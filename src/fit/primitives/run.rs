//! A run of points along one line or circle, and whether it shows by itself that it was meant.

use std::f64::consts::TAU;

use kurbo::Vec2;

use super::circle::{Circle, Estimate};
use super::outline::{MOST_ROUNDING, Outline};
use crate::base::portable::Portable;
use crate::geometry::vector::Vector;

/// An arc is this many times as high as its points miss it,
pub(super) const LEAST_HEIGHT: f64 = 60.0;
/// and this many if they are too few for their roughness to tell rounding from shape.
const LEAST_HEIGHT_OF_FEW: f64 = 300.0;
const FEW_POINTS: usize = 12;
/// A line is this many times as long as its points miss it,
const LEAST_STRAIGHTNESS: f64 = 1000.0;
/// and this many tolerances long.
const SHORTEST_LINE: f64 = 4.0;
/// Beyond a run's end, points leave it this many times as fast as those of any smooth curve that follows it so closely.
const BRISKNESS: f64 = 3.0;
/// In half lengths from its middle: a run says nothing of the curve beyond this.
const FARTHEST_FORECAST: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Line,
    Arc,
}

impl Kind {
    /// The number of points that any line, or any circle, passes through.
    pub fn freedoms(self) -> usize {
        if self == Self::Line { 2 } else { 3 }
    }
}

/// Vertices from `first` to `last`, and the circle that suits them best.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub first: usize,
    pub last: usize,
    pub circle: Circle,
    /// The most that a point misses the circle, and at least the rounding.
    pub miss: f64,
    /// Of the arc over its chord.
    pub height: f64,
}

impl Run {
    pub fn fit(outline: &Outline, kind: Kind, first: usize, last: usize) -> Option<Self> {
        let points = outline.points(first, last);
        let circle = Estimate::new(rough_circle(kind, points)?, points).circle();
        let miss = points.iter().map(|&point| circle.offset(point).abs()).fold(outline.rounding, f64::max);
        let height = height(circle, outline.length(first, last));
        (height.is_finite() && miss <= MOST_ROUNDING * outline.tolerance).then_some(Self {
            first,
            last,
            circle,
            miss,
            height,
        })
    }

    pub fn shifted(self, by: usize) -> Self {
        Self { first: self.first + by, last: self.last + by, ..self }
    }

    /// Whether it stops at its last vertex, or else its first: at a break, or where the points leave it briskly.
    ///
    /// A smooth curve drifts off a circle as a polynomial does, and none that is as small within the run grows
    /// faster than Chebyshev's.
    pub fn stops(&self, outline: &Outline, at_last: bool) -> bool {
        let vertex = if at_last { self.last } else { self.first };
        let count = outline.count();
        let outward = |steps: usize| if at_last { vertex + steps } else { vertex + 2 * count - steps };
        if outline.is_break(vertex) || outline.is_long_edge(if at_last { vertex } else { outward(1) }) {
            return true;
        }
        let half = 0.5 * outline.length(self.first, self.last);
        for (steps, point) in (1..).zip(outline.beyond(vertex, at_last)) {
            let x = 1.0 + (point - outline.point(vertex)).norm() / half;
            let drift = if self.circle.is_line() {
                (4.0 * x * x - 3.0) * x
            } else {
                8.0 * (x * x - 1.0) * x * x + 1.0
            };
            if self.circle.offset(point).abs() > BRISKNESS * drift * self.miss {
                return true;
            } else if x > FARTHEST_FORECAST || outline.is_break(outward(steps)) {
                break;
            }
        }
        false
    }

    /// Whether it is large against what its points miss it by.
    pub fn is_distinct(&self, outline: &Outline) -> bool {
        if self.circle.is_line() {
            return is_distinct_line(outline.length(self.first, self.last), self.miss, outline);
        }
        let has_few = self.last - self.first + 1 < FEW_POINTS;
        self.height >= self.miss * if has_few { LEAST_HEIGHT_OF_FEW } else { LEAST_HEIGHT }
    }
}

pub(super) fn is_distinct_line(length: f64, miss: f64, outline: &Outline) -> bool {
    length >= (SHORTEST_LINE * outline.tolerance).max(LEAST_STRAIGHTNESS * miss)
}

/// The line through the first point and the last, or the circle through three that are well apart.
pub(super) fn rough_circle(kind: Kind, points: &[Vec2]) -> Option<Circle> {
    let (last, inset) = (points.len() - 1, points.len() / 10);
    match kind {
        Kind::Line => Circle::line(points[0], points[last]),
        Kind::Arc => Circle::through(points[inset], points[last / 2], points[last - inset])
            .filter(|arc| !arc.is_line()),
    }
}

pub(super) fn height(circle: Circle, length: f64) -> f64 {
    let sweep = (circle.curvature.abs() * length).min(TAU);
    if circle.is_line() { 0.0 } else { 2.0 * (sweep / 4.0).sine().powi(2) / circle.curvature.abs() }
}
