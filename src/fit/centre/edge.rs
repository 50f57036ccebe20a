//! The edge of some ink, as points close together, and how deep a place lies within it.

use kurbo::Vec2;

use crate::geometry::index::Points;
use crate::geometry::vector::Vector;

/// In pixels: the most that the points are apart, and the least, but for corners.
const SPACING: f64 = 2.0;
const LEAST_SPACING: f64 = 0.5;

pub(super) struct Edge {
    /// Ring after ring, with the ink on their left.
    pub points: Vec<Vec2>,
    /// For each point, the one before it and the one after it on its ring.
    pub neighbours: Vec<[usize; 2]>,
    /// For each point, its ring's first point and its distance from there along the ring.
    places: Vec<(usize, f64)>,
    index: Points,
}

impl Edge {
    /// `None` if there is no ink.
    pub fn new(rings: &[Vec<Vec2>]) -> Option<Self> {
        let (mut points, mut neighbours, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for ring in rings.iter().map(|ring| spaced(ring, SPACING)).filter(|ring| ring.len() > 2) {
            let (first, count, mut along) = (points.len(), ring.len(), 0.0);
            for (index, &point) in ring.iter().enumerate() {
                neighbours.push([first + (index + count - 1) % count, first + (index + 1) % count]);
                places.push((first, along));
                along += (ring[(index + 1) % count] - point).norm();
            }
            points.extend(ring);
        }
        (!points.is_empty()).then(|| Self { index: Points::new(&points), points, neighbours, places })
    }

    pub fn length(&self) -> f64 {
        self.points
            .iter()
            .zip(&self.neighbours)
            .map(|(&point, &[_, next])| (self.points[next] - point).norm())
            .sum()
    }

    /// The shorter way along the edge between two of its points; endless from one ring to another.
    pub fn way(&self, one: usize, other: usize) -> f64 {
        let ((ring, from), (other_ring, to)) = (self.places[one], self.places[other]);
        if ring != other_ring {
            return f64::INFINITY;
        }
        let last = self.neighbours[ring][0];
        let round = self.places[last].1 + (self.points[last] - self.points[ring]).norm();
        (to - from).abs().min(round - (to - from).abs())
    }

    /// The indices of the points within a distance of a place.
    pub fn near(&self, place: Vec2, distance: f64) -> impl Iterator<Item = usize> {
        self.index.by_distance(place).take_while(move |&(_, gap)| gap < distance).map(|(point, _)| point)
    }

    /// The radius of the largest disc of ink around a place; 0 outside the ink.
    pub fn depth(&self, place: Vec2) -> f64 {
        let Some(nearest) = self.index.nearest(place) else { return 0.0 };
        let ([before, after], point) =
            (self.neighbours[nearest].map(|other| self.points[other]), self.points[nearest]);
        let is_left = |from: Vec2, to: Vec2| (to - from).cross(place - from) > 0.0;
        let (is_left_before, is_left_after) = (is_left(before, point), is_left(point, after));
        let is_convex = (point - before).cross(after - point) > 0.0;
        let is_inside =
            if is_convex { is_left_before && is_left_after } else { is_left_before || is_left_after };
        if is_inside {
            place.distance_to_edge(before, point).min(place.distance_to_edge(point, after))
        } else {
            0.0
        }
    }
}

/// A ring with points at most `spacing` apart, and without those that crowd.
pub(super) fn spaced(ring: &[Vec2], spacing: f64) -> Vec<Vec2> {
    let mut points: Vec<Vec2> = ring.iter().copied().take(1).collect();
    for &to in ring.iter().skip(1).chain(ring.first()) {
        let from = points[points.len() - 1];
        if (to - from).norm() >= LEAST_SPACING {
            let steps = ((to - from).norm() / spacing).ceil();
            points.extend((1..=steps as usize).map(|step| from.mix(to, step as f64 / steps)));
        }
    }
    points.pop();
    points
}
