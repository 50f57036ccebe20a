//! A path's points as the search for primitives sees them: thinned, measured, and twice round if it is closed.

use kurbo::Vec2;

use super::circle::roughness;
use super::rounding::grid;
use crate::base::portable::Portable;
use crate::base::quantile::median;
use crate::fit::Corners;
use crate::fit::turns::SHARP_TURN;
use crate::geometry::vector::Vector;

/// Between points nearer than this many times their roughness, rounding makes turns of its own.
const GRAIN_FACTOR: f64 = 40.0;
/// In tolerances: the least and the most that this distance is taken to be.
const GRAINS: [f64; 2] = [1.0 / 16.0, 1.0];
/// The roughness is the median of about this many places.
const ROUGHNESS_SAMPLES: usize = 32;
/// In tolerances. A point may miss a primitive by this much at most; more is no rounding.
pub(super) const MOST_ROUNDING: f64 = 0.2;
/// In tolerances. Pixels of which half is more than this are a drawing program's.
const COARSEST_GRID: f64 = 0.1;
/// In tolerances. Arithmetic alone is taken to err by this much.
const LEAST_ROUNDING: f64 = 1e-4;
/// In radians, 38°. Programs give a small hole as few as ten sides, which count as a circle if that is within the tolerance.
const COARSEST_TURN: f64 = 0.66;
/// An edge this many times as long as its neighbours is a line. Those of one arc differ by a factor of two at most.
const LONG_EDGE: f64 = 2.5;
/// In radians, a quarter of a degree. At a slighter turn it is one of several along a line.
const LEAST_BEND: f64 = 0.004;

/// Vertices are numbered along the path, and on a closed one they count on round.
pub(super) struct Outline<'a> {
    given: &'a [Vec2],
    /// Two laps and the first point again, if it is closed.
    points: Vec<Vec2>,
    /// The distance along the edges to each of those.
    along: Vec<f64>,
    /// Of the four points from each of those on.
    roughnesses: Vec<f64>,
    /// For each vertex of one lap, its index among the given points, and whether it stays a corner or an end.
    vertices: Vec<(usize, bool)>,
    /// The cosine of the turn from which the user asks for a corner.
    corner: f64,
    pub closed: bool,
    pub tolerance: f64,
    /// The least by which a point is taken to be off its true place.
    pub rounding: f64,
}

impl<'a> Outline<'a> {
    /// `None` if the points are too few, or too coarse, to show a primitive.
    pub fn new(
        given: &'a [Vec2],
        closed: bool,
        pinned: &[usize],
        (tolerance, corners): (f64, Corners),
    ) -> Option<Self> {
        let rounding = (0.5 * grid(given, LEAST_ROUNDING * tolerance)).max(LEAST_ROUNDING * tolerance);
        if given.len() < 4 || rounding > COARSEST_GRID * tolerance {
            return None;
        }
        let grain = (GRAIN_FACTOR * usual_roughness(given).max(rounding / 2.0))
            .clamp(GRAINS[0] * tolerance, GRAINS[1] * tolerance);
        let is_near = |a: usize, b: usize| (given[a] - given[b]).norm_squared() < grain * grain;
        let mut vertices: Vec<(usize, bool)> = Vec::with_capacity(given.len());
        for index in 0..given.len() {
            let stays =
                !closed && (index == 0 || index + 1 == given.len()) || pinned.binary_search(&index).is_ok();
            match vertices.last_mut() {
                Some(last) if stays && !last.1 && is_near(last.0, index) => *last = (index, true),
                Some(last) if !stays && is_near(last.0, index) => {}
                _ => vertices.push((index, stays)),
            }
        }
        let first = vertices[0].0;
        vertices.pop_if(|last| closed && !last.1 && is_near(last.0, first));
        let count = if closed { 2 * vertices.len() + 1 } else { vertices.len() };
        let points: Vec<Vec2> = vertices.iter().cycle().take(count).map(|&(index, _)| given[index]).collect();
        let mut along = vec![0.0; count];
        for index in 1..count {
            along[index] = along[index - 1] + (points[index] - points[index - 1]).norm();
        }
        let roughnesses = points.windows(4).map(roughness).collect();
        let corner = if let Corners::Angle(degrees) = corners { degrees.to_radians().cosine() } else { -1.0 };
        (vertices.len() >= 4).then_some(Self {
            given,
            points,
            along,
            roughnesses,
            vertices,
            corner,
            closed,
            tolerance,
            rounding,
        })
    }

    /// The number of vertices in one lap.
    pub fn count(&self) -> usize {
        self.vertices.len()
    }

    pub fn point(&self, vertex: usize) -> Vec2 {
        self.points.get(vertex).copied().unwrap_or_else(|| self.points[vertex % self.count()])
    }

    /// Both included.
    pub fn points(&self, first: usize, last: usize) -> &[Vec2] {
        &self.points[first % self.count()..][..=last - first]
    }

    /// How far each four successive points among some vertices are from a circle.
    pub fn roughnesses(&self, first: usize, last: usize) -> &[f64] {
        self.roughnesses
            .get(first % self.count()..)
            .map_or(&[], |rest| &rest[..(last - first).saturating_sub(2)])
    }

    pub fn length(&self, first: usize, last: usize) -> f64 {
        let start = first % self.count();
        self.along[start + last - first] - self.along[start]
    }

    /// The points after a vertex, or before it, nearest first.
    pub fn beyond(&self, vertex: usize, forward: bool) -> impl Iterator<Item = Vec2> + Clone {
        let (count, own) = (self.count(), vertex % self.count());
        let room = match (self.closed, forward) {
            (true, _) => count - 1,
            (false, true) => count - 1 - own,
            (false, false) => own,
        };
        (1..=room).map(move |step| self.point(if forward { own + step } else { own + count - step }))
    }

    /// Among the given points, which count on round likewise.
    pub fn given_index(&self, vertex: usize) -> usize {
        self.vertices[vertex % self.count()].0 + vertex / self.count() * self.given.len()
    }

    pub fn given_point(&self, index: usize) -> Vec2 {
        self.given[index % self.given.len()]
    }

    pub fn given_count(&self) -> usize {
        self.given.len()
    }

    /// Whether it is an end, or a corner by the caller's wish.
    pub fn is_pinned(&self, vertex: usize) -> bool {
        self.vertices[vertex % self.count()].1
    }

    /// Whether no primitive passes through a vertex. A hexagon's lie on a circle too, but turn too sharply.
    pub fn is_break(&self, vertex: usize) -> bool {
        let (arriving, leaving) = (self.edge(vertex + self.count() - 1), self.edge(vertex));
        let cosine = arriving.dot(leaving) / (arriving.norm_squared() * leaving.norm_squared()).sqrt();
        let is_fine = || {
            cosine > COARSEST_TURN.cosine()
                && COARSEST_TURN * arriving.norm().max(leaving.norm()) < 8.0 * self.tolerance
        };
        self.is_pinned(vertex) || cosine < self.corner || cosine < SHARP_TURN.cosine() && !is_fine()
    }

    fn edge(&self, from: usize) -> Vec2 {
        self.point(from + 1) - self.point(from)
    }

    /// Whether the edge from a vertex is far longer than those that it flows into, as the flat of a shaft is.
    pub fn is_long_edge(&self, from: usize) -> bool {
        let is_short =
            |edge: usize| LONG_EDGE.powi(2) * self.edge(edge).norm_squared() < self.edge(from).norm_squared();
        let (before, after) = (is_short(from + self.count() - 1), is_short(from + 1));
        if !(before || after) {
            return false;
        }
        let (starts_sharply, ends_sharply) = (self.is_break(from), self.is_break(from + 1));
        (before && self.bends(from) || starts_sharply)
            && (after && self.bends(from + 1) || ends_sharply)
            && !(starts_sharply && ends_sharply)
    }

    /// Whether the shorter edge at a vertex leaves the line of the longer by more than a point on a line would.
    fn bends(&self, vertex: usize) -> bool {
        let (arriving, leaving) = (self.edge(vertex + self.count() - 1), self.edge(vertex));
        arriving.angle_to(leaving) > LEAST_BEND
    }
}

fn usual_roughness(points: &[Vec2]) -> f64 {
    median(points.windows(4).step_by(points.len().div_ceil(ROUGHNESS_SAMPLES)).map(roughness))
}
