//! The input as the fitter sees it: near the origin, in units of the tolerance.

use super::Fitting;
use super::chain::Sample;
use super::polygon::Polygon;
use crate::geometry::vector::Vector;

/// Samples this far apart, or more, have a full say.
const FULL_SPACING: f64 = 2.0;
/// The samples within that distance of one have at most this say together.
const MOST_SAY: f64 = 2.0;
/// Jitter is averaged over this distance.
const JITTER_RADIUS: f64 = 2.5;

/// What the edges between the points stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Edges {
    /// Gaps in a record, in which the pen may have curved.
    Gaps,
    /// The shape itself.
    Exact,
}

impl Edges {
    /// The share of an edge's length by which the curve may leave it, beyond the tolerance.
    pub fn bow_share(self) -> f64 {
        if self == Self::Gaps { 0.25 } else { 0.0 }
    }
}

/// How much of the tolerance a fit can use, and how far arithmetic may move the points.
fn room_and_rounding<V: Vector>(points: &[V], closed: bool, tolerance: f64) -> (f64, f64) {
    let size = |vector: V| (0..V::DIM).map(|axis| vector.get(axis).abs()).fold(0.0, f64::max);
    let extent = points.iter().map(|&point| size(point - points[0])).fold(0.0, f64::max);
    let rounding = 8.0 * f64::EPSILON * (size(points[0]) + 8.0 * extent);
    // A loop smaller than the tolerance should keep its shape rather than collapse.
    let useful = if closed { extent / 8.0 } else { 4.0 * extent };
    ((tolerance - rounding).min(useful) * (1.0 - 1e-9), rounding)
}

/// As much of the tolerance as a fit can use, unless it drowns in rounding.
pub(super) fn useful_tolerance<V: Vector>(points: &[V], closed: bool, tolerance: f64) -> Option<f64> {
    let (room, rounding) = room_and_rounding(points, closed, tolerance);
    (room > rounding).then_some(room)
}

/// Limits the say of each short stretch, however far the pen travelled in shaking.
fn discount_jitter<V: Vector>(mut samples: &mut [Sample<V>]) {
    while let Some(&Sample { point, .. }) = samples.first() {
        let is_near =
            |sample: &&Sample<V>| (sample.point - point).norm_squared() < FULL_SPACING * FULL_SPACING;
        let (stretch, rest) = samples.split_at_mut(1 + samples[1..].iter().take_while(is_near).count());
        let say: f64 = stretch.iter().map(|sample| sample.weight).sum();
        stretch.iter_mut().for_each(|sample| sample.weight /= (say / MOST_SAY).max(1.0));
        samples = rest;
    }
}

pub(super) struct Stroke<V> {
    pub samples: Vec<Sample<V>>,
    pub polygon: Polygon<V>,
    pub closed: bool,
    /// The directions in which the handles at its two ends must point, if any.
    pub aims: [Option<V>; 2],
    /// False when the tolerance drowns in rounding, so that only passing through every point meets it.
    pub has_room: bool,
    origin: V,
    unit: f64,
}

impl<V: Vector> Stroke<V> {
    pub fn new(points: &[V], closed: bool, edges: Edges, how: Fitting) -> Self {
        let (origin, (room, rounding)) = (points[0], room_and_rounding(points, closed, how.tolerance));
        let unit = room.max(rounding).max(f64::MIN_POSITIVE);

        let polygon = Polygon::new(points, closed, unit, how.corners);
        let samples = points.iter().enumerate().map(|(index, &point)| {
            let share = how.share(point.xy(), points[(index + 1) % points.len()].xy());
            let leeway = if edges == Edges::Gaps && share >= 1.0 { polygon.leeway(index) } else { share };
            let [before, after] = polygon.lengths(index);
            let weight = (0.5 * (before + after) / FULL_SPACING).min(1.0);
            Sample { point: (point - origin) / unit, index, t: 0.0, leeway, weight }
        });
        let mut samples: Vec<Sample<V>> = samples.collect();
        discount_jitter(&mut samples);
        let [start, end] = how
            .tangents
            .map(|tangent| tangent.filter(|_| !closed).map(|to| V::from_array([to.x, to.y, 0.0])));
        Self {
            samples,
            polygon,
            closed,
            aims: [start, end.map(|end| -end)],
            has_room: room > rounding,
            origin,
            unit,
        }
    }

    /// Takes a point back to the input's coordinates.
    pub fn restore(&self, point: V) -> V {
        self.origin + point * self.unit
    }

    pub fn point(&self, index: usize) -> V {
        self.samples[index].point
    }

    /// Where the pen probably was at a sample, always within the tolerance of it.
    pub fn steadied(&self, index: usize) -> V {
        let (centre, count) = (self.point(index), self.samples.len());
        let room = if self.closed { (count - 1) / 2 } else { index.min(count - 1 - index) };
        let (mut sum, mut terms) = (V::ZERO, 1.0_f64);
        for step in 1..=room.min(24) {
            let pair = [index + count - step, index + step].map(|other| self.point(other % count) - centre);
            if pair.iter().any(|offset| offset.norm_squared() > JITTER_RADIUS * JITTER_RADIUS) {
                break;
            }
            (sum, terms) = (sum + pair[0] + pair[1], terms + 2.0);
        }
        let reach = self.samples[index].reach(&self.samples[(index + count - 1) % count]);
        centre + sum / terms.max(sum.norm() / (0.9 * reach))
    }
}
