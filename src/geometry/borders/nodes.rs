//! The vertices of all paths as nodes, and where each path passes them.

use std::collections::{HashMap, HashSet};

use kurbo::{ParamCurveNearest, Vec2};

use crate::base::parallel;
use crate::base::quantile::quantile;
use crate::base::sort::Sort;
use crate::geometry::curve::{Cubic, Curve, Segment};
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::{Vector, bits, bounds_of};

/// The nodes near a segment are sought in parts, each no longer than this many times the mean distance of two nodes.
/// One box round a long diagonal would hold most of them.
const LONGEST_PART: f64 = 8.0;
/// To tell how exactly borders were copied, each point is compared with this many at most.
const MOST_RIVALS: usize = 64;
/// They were rounded apart if this many edges have a copy that is not exact,
const FEWEST_ROUNDED: usize = 3;
/// and are this share of all, or this many times as long as their copies are off, which is no chance.
const ROUNDED_SHARE: f64 = 0.02;
const PLAIN_COPY: f64 = 20.0;
/// The slack is then this many times what nine in ten of those differ by.
const ROUNDED_MARGIN: f64 = 2.5;

/// Where a path passes a node: its place, the node, and how far off.
pub(super) type Stop = (f64, usize, f64);

/// The `t` and the distance of a segment's nearest place to a point.
pub(super) fn nearest(segment: &Segment, is_even_line: bool, point: Vec2) -> (f64, f64) {
    let t = match is_even_line {
        true => point.share_along(segment.start(), segment.end()),
        false => segment.cubic.top_view().nearest(point.to_point(), 1e-9).t,
    };
    (t, (segment.point(t) - point).norm())
}

/// The vertices of all paths, of which the first in each crowd stands for the others.
pub(super) struct Nodes {
    pub points: Vec<Vec2>,
    index: Boxes,
    /// For each point, the one that stands for it.
    leaders: Vec<usize>,
    /// For each leader, the path whose vertices it stands for, if that is only one.
    owners: Vec<Option<usize>>,
    /// For each path, the point of each vertex.
    vertices: Vec<Vec<usize>>,
    /// Each path's index with the two leaders of each of its segments, as [`edge`] has them.
    edges: HashSet<[usize; 3]>,
    pub slack: f64,
    longest_part: f64,
}

impl Nodes {
    #[inline(never)]
    pub fn new(paths: &[&Curve], slacks: [f64; 2]) -> Self {
        let (mut points, mut numbers) = (Vec::new(), HashMap::new());
        let mut number = |point: &Vec2| {
            let next = *numbers.entry(bits(*point)).or_insert(points.len());
            points.resize(points.len().max(next + 1), *point);
            next
        };
        let vertices: Vec<Vec<usize>> =
            paths.iter().map(|curve| curve.controls().iter().step_by(3).map(&mut number).collect()).collect();
        let index = Boxes::new(points.iter().map(|&point| around(point, 0.0)).collect());
        let slack = needed_slack(&points, &index, &vertices, slacks);

        let crowd = |point: usize| {
            let near = index.near(around(points[point], slack));
            near.filter(|&other| other != point && (points[other] - points[point]).norm() <= slack)
                .collect::<Vec<_>>()
        };
        let is_crowded = |point: usize| index.near(around(points[point], slack)).nth(1).is_some();
        let are_crowded = parallel::each_among(points.len(), 4096, &is_crowded);
        let mut leaders: Vec<usize> = (0..points.len()).collect();
        for point in (0..points.len()).filter(|&point| are_crowded[point]) {
            if leaders[point] == point {
                for other in crowd(point).into_iter().filter(|&other| other > point) {
                    leaders[other] = leaders[other].min(point);
                }
            }
        }
        let owners = sole_owners(&vertices, points.len(), |point| leaders[point]);
        let size = bounds_of(&points).unwrap_or_default().size().max_side();
        let longest_part = (LONGEST_PART * size / (points.len() as f64).sqrt()).max(slack);
        let mut edges = HashSet::with_capacity(points.len());
        for (path, own) in vertices.iter().enumerate() {
            edges.extend(own.windows(2).map(|ends| edge(path, leaders[ends[0]], leaders[ends[1]])));
        }
        Self { points, index, leaders, owners, vertices, edges, slack, longest_part }
    }

    /// In order, from the path's first vertex to its last.
    pub fn stops(&self, path: usize, curve: &Curve) -> Vec<Stop> {
        let at_vertex = |vertex: usize| {
            let point = self.vertices[path][vertex];
            (
                vertex as f64,
                self.leaders[point],
                (self.points[self.leaders[point]] - self.points[point]).norm(),
            )
        };
        let of_segments = |segments: std::ops::Range<usize>| {
            let mut stops = Vec::with_capacity(segments.len());
            for index in segments {
                let (start, end, done) = (at_vertex(index), at_vertex(index + 1), stops.len());
                // A path does not stop at its own further nodes, so no copy of its segment may.
                let has_segment = |owner: usize| self.edges.contains(&edge(owner, start.1, end.1));
                let is_other = |node: usize| {
                    node != start.1 && node != end.1 && !self.owners[node].is_some_and(has_segment)
                };
                self.along(&curve.exact_segment(index), &is_other, &mut stops);
                stops[done..].iter_mut().for_each(|stop| stop.0 += index as f64);
                stops.push(end);
            }
            stops
        };
        [at_vertex(0)]
            .into_iter()
            .chain(parallel::parts(curve.segment_count(), 4096, &of_segments).concat())
            .collect()
    }

    /// Adds the wanted nodes that lie on a segment, in order, each at its `t`.
    fn along(&self, segment: &Segment, is_wanted: &dyn Fn(usize) -> bool, stops: &mut Vec<Stop>) {
        let (cubic, done) = (segment.cubic, stops.len());
        let is_even_line = cubic == Cubic::line(segment.start(), segment.end());
        let parts = (cubic.hull_length() / self.longest_part) as usize + 1;
        for part in 0..parts {
            let piece = if parts == 1 {
                cubic
            } else {
                cubic.part(part as f64 / parts as f64, (part + 1) as f64 / parts as f64)
            };
            let near = self.index.near(piece.hull().inflate(self.slack, self.slack));
            for node in near.filter(|&node| self.leaders[node] == node && is_wanted(node)) {
                let (t, distance) = nearest(segment, is_even_line, self.points[node]);
                if distance <= self.slack && t > 0.0 && t < 1.0 {
                    stops.push((t, node, distance));
                }
            }
        }
        if stops.len() > done + 1 {
            let mut found = stops.split_off(done);
            found.order_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            found.dedup_by_key(|stop| stop.1);
            stops.extend(found);
        }
    }
}

/// For each of `count` nodes, the path whose vertices it stands for, if that is only one.
fn sole_owners(
    vertices: &[Vec<usize>],
    count: usize,
    node_of: impl Fn(usize) -> usize,
) -> Vec<Option<usize>> {
    let (mut owners, mut is_seen) = (vec![None; count], vec![false; count]);
    for (path, own) in vertices.iter().enumerate() {
        for node in own.iter().map(|&point| node_of(point)) {
            let is_first = !std::mem::replace(&mut is_seen[node], true);
            owners[node] = (is_first || owners[node] == Some(path)).then_some(path);
        }
    }
    owners
}

fn edge(path: usize, from: usize, to: usize) -> [usize; 3] {
    [path, from.min(to), from.max(to)]
}

/// The least slack, unless the two copies of the borders were rounded apart by more. Then what covers that, up to the most.
fn needed_slack(points: &[Vec2], index: &Boxes, vertices: &[Vec<usize>], [least, most]: [f64; 2]) -> f64 {
    let owners = sole_owners(vertices, points.len(), |point| point);
    let to_copy = |point: usize| {
        let is_foreign = |&other: &usize| owners[other].is_none() || owners[other] != owners[point];
        let near = index.near(around(points[point], most)).take(MOST_RIVALS).filter(is_foreign);
        near.map(|other| (points[other] - points[point]).norm()).fold(f64::INFINITY, f64::min)
    };
    let distances = parallel::each_among(points.len(), 4096, &to_copy);
    let (mut rounded, mut plain, mut count) = (Vec::new(), Vec::new(), 0.0);
    for ends in vertices.iter().flat_map(|own| own.windows(2)) {
        let distance = distances[ends[0]].max(distances[ends[1]]);
        count += 1.0;
        if distance > least / ROUNDED_MARGIN && distance <= most {
            rounded.push(distance);
            let is_plain = (points[ends[1]] - points[ends[0]]).norm() > PLAIN_COPY * distance;
            plain.extend(is_plain.then_some(distance));
        }
    }
    let evidence = if rounded.len() as f64 >= ROUNDED_SHARE * count { rounded } else { plain };
    if evidence.len() < FEWEST_ROUNDED {
        return least;
    }
    (ROUNDED_MARGIN * quantile(evidence, 0.9)).min(most)
}
