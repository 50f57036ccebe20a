//! Numbered points in an R*-tree, which can also take and lose points as a search goes on.

use kurbo::{ParamCurveNearest, Rect, Vec2};
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::base::sort::Sort;
use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;

/// In millimetres, far below what any output writes.
const PRECISION: f64 = 1e-7;

type Entry = GeomWithData<[f64; 2], usize>;

#[derive(Debug, Default)]
pub(crate) struct Points(RTree<Entry>);

fn entry(number: usize, point: Vec2) -> Entry {
    Entry::new([point.x, point.y], number)
}

impl Points {
    /// Each point's number is its index.
    pub fn new(points: &[Vec2]) -> Self {
        Self::numbered(points.iter().copied().enumerate())
    }

    pub fn numbered(points: impl Iterator<Item = (usize, Vec2)>) -> Self {
        Self(RTree::bulk_load(points.map(|(number, point)| entry(number, point)).collect()))
    }

    pub fn insert(&mut self, number: usize, point: Vec2) {
        self.0.insert(entry(number, point));
    }

    pub fn remove(&mut self, number: usize, point: Vec2) {
        self.0.remove(&entry(number, point));
    }

    pub fn nearest(&self, place: Vec2) -> Option<usize> {
        self.0.nearest_neighbor([place.x, place.y]).map(|entry| entry.data)
    }

    /// Each point's number and distance, the nearest first.
    pub fn by_distance(&self, place: Vec2) -> impl Iterator<Item = (usize, f64)> {
        let nearest = self.0.nearest_neighbor_iter_with_distance_2([place.x, place.y]);
        nearest.map(|(entry, squared)| (entry.data, squared.sqrt()))
    }

    /// Each point with up to `most` of its nearest within `reach`, after their distance, the nearest pair first.
    /// Two points that have each other come twice.
    pub fn nearest_pairs(points: &[Vec2], most: usize, reach: f64) -> Vec<(f64, usize, usize)> {
        let (index, mut pairs) = (Self::new(points), Vec::new());
        for (one, &point) in points.iter().enumerate() {
            let near = index.by_distance(point).take_while(|&(_, distance)| distance <= reach);
            let others = near.filter(|&(other, _)| other != one).take(most);
            pairs.extend(others.map(|(other, distance)| (distance, one, other)));
        }
        pairs.order_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        pairs
    }

    /// The points in a rectangle with their numbers, in no particular order.
    pub fn within(&self, area: Rect) -> impl Iterator<Item = (usize, Vec2)> {
        let found = self.0.locate_in_envelope(AABB::from_corners([area.x0, area.y0], [area.x1, area.y1]));
        found.map(|entry| (entry.data, Vec2::new(entry.geom()[0], entry.geom()[1])))
    }

    /// The place on the curve and the number of each point within `slack` of it, in the curve's order.
    /// A point at a joint comes twice.
    pub fn on(&self, curve: &Curve, slack: f64) -> Vec<(f64, usize)> {
        let mut found = Vec::new();
        for (index, segment) in curve.exact_segments().enumerate() {
            for (number, point) in self.within(segment.cubic.hull().inflate(slack, slack)) {
                let t = if (point - segment.start()).norm() <= PRECISION {
                    0.0
                } else if (point - segment.end()).norm() <= PRECISION {
                    1.0
                } else {
                    segment.cubic.top_view().nearest(point.to_point(), PRECISION).t
                };
                if (segment.point(t) - point).norm() <= slack {
                    found.push((index as f64 + t, number));
                }
            }
        }
        found.order_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        found
    }
}
