//! Each path as steps from node to node, along edges that other paths may take too.

use std::collections::HashMap;

use kurbo::Vec2;

use super::nodes::{Nodes, nearest};
use crate::base::parallel;
use crate::geometry::curve::{Curve, Segment};
use crate::geometry::vector::Vector;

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
    pub slack: f64,
    /// For each node, the farthest that a path passes from it.
    pub spreads: Vec<f64>,
    pub edges: Vec<Edge>,
    pub paths: Vec<Vec<Step>>,
}

impl Steps {
    pub fn new(paths: &[&Curve], slacks: [f64; 2]) -> Self {
        let nodes = Nodes::new(paths, slacks);
        let slack = nodes.slack;
        let stops = parallel::each(paths.len(), &|path| nodes.stops(path, paths[path]));
        let spreads = vec![0.0; nodes.points.len()];
        let mut all = Self { nodes: nodes.points, slack, spreads, edges: Vec::new(), paths: Vec::new() };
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
    #[inline(never)]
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
