//! Each path as steps from node to node, along edges that other paths may take too.

use std::collections::HashMap;

use kurbo::{ParamCurveNearest, Vec2};

use crate::base::parallel;
use crate::geometry::curve::{Cubic, Curve, Segment};
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::{Vector, bounds_of};

/// The nodes near a segment are sought in parts, each no longer than this many times the mean distance of two nodes.
/// One box round a long diagonal would hold most of them.
const LONGEST_PART: f64 = 8.0;
/// In slacks. A cubic this long that returns to its start is a loop, and not a crumb.
const SHORTEST_LOOP: f64 = 8.0;
/// Between two nodes, only this many different edges are compared with a new one.
const MOST_RIVALS: usize = 8;

/// A part of one segment of a path.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub places: [f64; 2],
    pub nodes: [usize; 2],
    pub edge: usize,
    /// Whether it goes against the first step along its edge.
    pub is_backward: bool,
}

pub(super) struct Edge {
    /// The first path that took it, and where.
    first: (usize, [f64; 2]),
    start: usize,
    /// Another edge between the same two nodes.
    rival: Option<usize>,
    /// Whether it is taken again, by another path or on the way back.
    pub is_repeated: bool,
    /// How far a later step has been found from the first.
    gap: f64,
}

pub(super) struct Steps {
    pub nodes: Vec<Vec2>,
    /// For each node, the farthest that a path passes from it.
    pub spreads: Vec<f64>,
    pub edges: Vec<Edge>,
    pub paths: Vec<Vec<Step>>,
}

/// Where a path passes a node: its place, the node, and how far off.
type Stop = (f64, usize, f64);

impl Steps {
    pub fn new(paths: &[&Curve], slack: f64) -> Self {
        let nodes = Nodes::new(paths, slack);
        let stops = parallel::each(paths.len(), &|path| nodes.stops(path, paths[path]));
        let spreads = vec![0.0; nodes.points.len()];
        let mut all = Self { nodes: nodes.points, spreads, edges: Vec::new(), paths: Vec::new() };
        let mut latest: HashMap<[usize; 2], usize> = HashMap::new();
        for (path, stops) in stops.into_iter().enumerate() {
            let mut steps = Vec::with_capacity(stops.len());
            for &(_, node, distance) in &stops {
                all.spreads[node] = all.spreads[node].max(distance);
            }
            for pair in stops.windows(2) {
                let (places, ends) = ([pair[0].0, pair[1].0], [pair[0].1, pair[1].1]);
                if ends[0] == ends[1] && part(paths[path], places).cubic.hull_length() < SHORTEST_LOOP * slack
                {
                    continue;
                }
                let mut step = Step { places, nodes: ends, edge: all.edges.len(), is_backward: false };
                let key = [ends[0].min(ends[1]), ends[0].max(ends[1])];
                let rival = latest.get(&key).copied();
                if !all.follow(&mut step, path, rival, paths, slack) {
                    all.edges.push(Edge {
                        first: (path, places),
                        start: ends[0],
                        rival,
                        is_repeated: false,
                        gap: 0.0,
                    });
                    latest.insert(key, step.edge);
                }
                steps.push(step);
            }
            all.paths.push(steps);
        }
        all
    }

    /// Gives a step the edge that it runs along, if one of those from `rival` on is that.
    fn follow(
        &mut self,
        step: &mut Step,
        path: usize,
        rival: Option<usize>,
        paths: &[&Curve],
        slack: f64,
    ) -> bool {
        let rivals = std::iter::successors(rival, |&edge| self.edges[edge].rival).take(MOST_RIVALS);
        let own = || part(paths[path], step.places);
        let compared = |edge: usize| {
            let (first, places) = self.edges[edge].first;
            let (own, other) = (own(), part(paths[first], places));
            let gap = distance(&own, &other);
            let is_backward = match step.nodes {
                [from, to] if from != to => from != self.edges[edge].start,
                _ => {
                    (own.point(0.25) - other.point(0.75)).norm()
                        < (own.point(0.25) - other.point(0.25)).norm()
                }
            };
            (gap <= 2.0 * slack).then_some((edge, gap, is_backward))
        };
        let Some((number, gap, is_backward)) = rivals.filter_map(compared).next() else { return false };
        let edge = &mut self.edges[number];
        (edge.is_repeated, edge.gap) = (true, edge.gap.max(gap));
        (step.edge, step.is_backward) = (number, is_backward);
        true
    }

    /// The most that two paths are apart along a step.
    pub fn gap(&self, step: &Step) -> f64 {
        2.0 * self.spreads[step.nodes[0]].max(self.spreads[step.nodes[1]]).max(self.edges[step.edge].gap)
    }
}

fn part(curve: &Curve, [from, to]: [f64; 2]) -> Segment {
    let (index, start) = curve.segment_at(from);
    curve.exact_segment(index).part(start, to - index as f64)
}

/// Between the middles of two segments that have the same ends.
fn distance(one: &Segment, other: &Segment) -> f64 {
    if one.cubic.is_line() && other.cubic.is_line() {
        return 0.0;
    }
    [0.25, 0.5, 0.75].map(|t| nearest(other, false, one.point(t)).1).into_iter().fold(0.0, f64::max)
}

/// The `t` and the distance of a segment's nearest place to a point.
fn nearest(segment: &Segment, is_even_line: bool, point: Vec2) -> (f64, f64) {
    let t = match is_even_line {
        true => point.share_along(segment.start(), segment.end()),
        false => segment.cubic.top_view().nearest(point.to_point(), 1e-9).t,
    };
    (t, (segment.point(t) - point).norm())
}

/// The vertices of all paths, of which the first in each crowd stands for the others.
struct Nodes {
    points: Vec<Vec2>,
    index: Boxes,
    /// For each point, the one that stands for it.
    leaders: Vec<usize>,
    /// For each leader, the path whose vertices it stands for, if that is only one.
    owners: Vec<Option<usize>>,
    /// For each path, the point of each vertex.
    vertices: Vec<Vec<usize>>,
    slack: f64,
    longest_part: f64,
}

impl Nodes {
    fn new(paths: &[&Curve], slack: f64) -> Self {
        let (mut points, mut numbers) = (Vec::new(), HashMap::new());
        let mut number = |point: &Vec2| {
            let next = *numbers.entry([point.x.to_bits(), point.y.to_bits()]).or_insert(points.len());
            points.resize(points.len().max(next + 1), *point);
            next
        };
        let vertices: Vec<Vec<usize>> =
            paths.iter().map(|curve| curve.controls().iter().step_by(3).map(&mut number).collect()).collect();
        let index = Boxes::new(points.iter().map(|&point| around(point, 0.0)).collect());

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
        let (mut owners, mut is_seen) = (vec![None; points.len()], vec![false; points.len()]);
        for (path, own) in vertices.iter().enumerate() {
            for leader in own.iter().map(|&point| leaders[point]) {
                let is_first = !std::mem::replace(&mut is_seen[leader], true);
                owners[leader] = (is_first || owners[leader] == Some(path)).then_some(path);
            }
        }
        let size = bounds_of(&points).unwrap_or_default().size().max_side();
        let longest_part = (LONGEST_PART * size / (points.len() as f64).sqrt()).max(slack);
        Self { points, index, leaders, owners, vertices, slack, longest_part }
    }

    /// In order, from the path's first vertex to its last.
    fn stops(&self, path: usize, curve: &Curve) -> Vec<Stop> {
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
                let is_other =
                    |node: usize| node != start.1 && node != end.1 && self.owners[node] != Some(path);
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
            found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            found.dedup_by_key(|stop| stop.1);
            stops.extend(found);
        }
    }
}
