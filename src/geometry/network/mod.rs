//! The plane graph that curves make where they touch, cross or run along each other.
//!
//! The topology is settled on polygons, by a kind of snap rounding (Hobby, "Practical segment intersection with
//! finite precision output", 1999): ends, joints and crossings within the slack of each other become one vertex, and
//! each chord is led through every vertex within the slack of it. What runs together then has the same vertices, and
//! is one edge. Each edge remembers the stretches of the true curves that it stands for.
//!
//! Edge e runs forward as the half-edge 2e, and backward as 2e + 1.

mod chords;
mod faces;
mod members;
mod sides;
mod snap;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use kurbo::Vec2;

pub(crate) use faces::Cycle;
pub(crate) use members::members;
pub(crate) use sides::Sides;

use super::curve::Curve;
use super::vector::Vector;
use crate::base::parallel;
use crate::base::portable::angle_of;
use crate::base::sets::Sets;
use crate::base::sort::Sort;
use chords::Polygons;
use snap::Contact;

/// In millimetres. Lines this near each other touch, unless the accuracy is finer.
const WIDEST_SLACK: f64 = 0.01;
/// As a share of a curve's size. A finer slack would take too many chords.
const FINEST_SLACK: f64 = 1e-6;

/// In slacks. Where vertices are about one slack apart, snapping can leave edges that cross, and another slack avoids it.
const RETRIES: [f64; 2] = [0.75, 0.55];
/// With more nodes than this, another slack would only fail elsewhere.
const MOST_RETRIED: usize = 10_000;

pub(crate) struct Network {
    pub curves: Vec<Arc<Curve>>,
    /// Where edges end: at junctions, and where a curve ends or turns back.
    pub nodes: Vec<Vec2>,
    pub edges: Vec<Edge>,
    /// Curve by curve, each in its own order.
    pub stretches: Vec<Stretch>,
    /// For each node, the half-edges that leave it, anticlockwise.
    pub leaving: Vec<Vec<usize>>,
    /// The curves that have no edges, since they cross too many others.
    pub shading: Vec<usize>,
    /// For each half-edge, the angle at which it leaves.
    angles: Vec<f64>,
}

pub(crate) struct Edge {
    /// A polyline from node to node.
    pub points: Vec<Vec2>,
    pub length: f64,
    /// Those that run along it; at least one.
    pub stretches: Vec<usize>,
    nodes: [usize; 2],
}

/// The part of a curve from one node to the next.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub curve: usize,
    /// The half-edge that runs the same way.
    pub half: usize,
    places: [f64; 2],
}

/// A stretch, and whether it is taken backward.
pub(crate) type Step = (usize, bool);

/// How near lines must be to touch, at this accuracy.
pub(crate) fn slack(accuracy: f64) -> f64 {
    accuracy.min(WIDEST_SLACK)
}

impl Network {
    /// Takes plane curves.
    pub fn new(curves: Vec<Arc<Curve>>, slack: f64) -> Self {
        let sizes = parallel::map(&curves, |curve| curve.bounds().size().max_side());
        let slack = sizes.into_iter().fold(slack, |slack, size| slack.max(FINEST_SLACK * size));
        let polygons = Polygons::new(&curves, slack);
        let mut network = Self::snapped(curves, &polygons, slack);
        for factor in RETRIES {
            if network.nodes.len() > MOST_RETRIED || network.is_plane() {
                break;
            }
            network = Self::snapped(network.curves, &polygons, factor * slack);
        }
        network
    }

    fn snapped(curves: Vec<Arc<Curve>>, polygons: &Polygons, slack: f64) -> Self {
        let (vertices, paths) = snap::paths(&curves, polygons, slack);
        let mut network = Self {
            curves,
            nodes: Vec::new(),
            edges: Vec::new(),
            stretches: Vec::new(),
            leaving: Vec::new(),
            shading: polygons.shading.clone(),
            angles: Vec::new(),
        };
        network.add_edges(&vertices, &paths);
        network.sort_around_nodes();
        network
    }

    /// Cuts each curve's path at the nodes. Two parts that leave a node by the same vertex are one edge.
    #[inline(never)]
    fn add_edges(&mut self, vertices: &[Vec2], paths: &[Vec<Contact>]) {
        let mut numbers = vec![None; vertices.len()];
        for (vertex, _) in are_nodes(vertices.len(), paths).into_iter().enumerate().filter(|found| found.1) {
            numbers[vertex] = Some(self.nodes.len());
            self.nodes.push(vertices[vertex]);
        }
        let mut halves = HashMap::new();
        for (curve, path) in paths.iter().enumerate() {
            let stops: Vec<(usize, usize)> =
                (0..path.len()).filter_map(|at| Some((at, numbers[path[at].vertex]?))).collect();
            for pair in stops.windows(2) {
                let [(first, start), (last, end)] = [pair[0], pair[1]];
                let next = 2 * self.edges.len();
                let half = *halves.entry((start, path[first + 1].vertex)).or_insert(next);
                if half == next {
                    halves.insert((end, path[last - 1].vertex), half + 1);
                    let points: Vec<Vec2> = path[first..=last].iter().map(|at| vertices[at.vertex]).collect();
                    let length = points.windows(2).map(|side| (side[1] - side[0]).norm()).sum();
                    self.edges.push(Edge { points, length, stretches: Vec::new(), nodes: [start, end] });
                }
                self.edges[half / 2].stretches.push(self.stretches.len());
                self.stretches.push(Stretch { curve, half, places: [path[first].place, path[last].place] });
            }
        }
    }

    fn sort_around_nodes(&mut self) {
        self.angles = (0..2 * self.edges.len()).map(|half| angle_of(self.heading(half))).collect();
        let mut leaving = vec![Vec::new(); self.nodes.len()];
        (0..self.angles.len()).for_each(|half| leaving[self.start(half)].push(half));
        for around in &mut leaving {
            around.order_by(|&a, &b| self.angles[a].total_cmp(&self.angles[b]));
        }
        self.leaving = leaving;
    }

    /// The node that a half-edge leaves.
    pub fn start(&self, half: usize) -> usize {
        self.edges[half / 2].nodes[half % 2]
    }

    /// The angle at which a half-edge leaves.
    pub fn angle(&self, half: usize) -> f64 {
        self.angles[half]
    }

    /// A half-edge's points, from its start to its end.
    pub fn points(&self, half: usize) -> impl Iterator<Item = Vec2> + Clone {
        let points = &self.edges[half / 2].points;
        (0..points.len())
            .map(move |at| points[if half.is_multiple_of(2) { at } else { points.len() - 1 - at }])
    }

    /// A half-edge's first side, as a vector.
    fn heading(&self, half: usize) -> Vec2 {
        self.points(half).nth(1).unwrap_or_default() - self.nodes[self.start(half)]
    }

    /// The stretches of one curve.
    pub fn stretches_of(&self, curve: usize) -> Range<usize> {
        let first = |curve: usize| self.stretches.partition_point(|stretch| stretch.curve < curve);
        first(curve)..first(curve + 1)
    }

    /// A stretch of a half-edge's edge, taken in its direction.
    pub fn step(&self, stretch: usize, half: usize) -> Step {
        (stretch, self.stretches[stretch].half != half)
    }

    /// The half-edge that a step runs along.
    pub fn half(&self, (stretch, is_backward): Step) -> usize {
        self.stretches[stretch].half ^ usize::from(is_backward)
    }

    /// The true curves along steps that follow each other. One ends only where the next step is on another.
    pub fn parts(&self, steps: &[Step]) -> Vec<Curve> {
        /// Far more than the rounding of a place, and far less than any chord.
        const SAME: f64 = 1e-9;
        let mut runs: Vec<(usize, f64, f64)> = Vec::new();
        for &(stretch, is_backward) in steps {
            let Stretch { curve, places: [from, to], .. } = self.stretches[stretch];
            let (from, to) = if is_backward { (to, from) } else { (from, to) };
            let goes_on = |&(own, start, end): &(usize, f64, f64)| {
                let lap = self.curves[own].segment_count() as f64;
                let laps = if self.curves[own].is_closed() { ((from - end) / lap).round() } else { 0.0 };
                own == curve && (from - end - laps * lap).abs() < SAME && (end - start) * (to - from) >= 0.0
            };
            match runs.last_mut() {
                Some(run) if goes_on(run) => run.2 = to + (run.2 - from).round(),
                _ => runs.push((curve, from, to)),
            }
        }
        let part = |(curve, from, to): (usize, f64, f64)| {
            let curve = &self.curves[curve];
            if from <= to { curve.part(from, to) } else { curve.part(to, from).reversed() }
        };
        runs.into_iter().map(part).collect()
    }

    /// Euler's formula, for each connected part.
    fn is_plane(&self) -> bool {
        let firsts = self.components().into_iter().enumerate().filter(|&(curve, first)| curve == first);
        let parts = firsts.filter(|&(curve, _)| !self.stretches_of(curve).is_empty()).count();
        self.nodes.len() + self.faces(&|_| true).len() == self.edges.len() + 2 * parts
    }

    /// The connected parts: for each curve, the first curve that it is connected to.
    pub fn components(&self) -> Vec<usize> {
        let mut sets = Sets::new(self.curves.len());
        let mut last_through = vec![None; self.nodes.len()];
        for &Stretch { curve, half, .. } in &self.stretches {
            for node in [self.start(half), self.start(half ^ 1)] {
                sets.unite(curve, last_through[node].replace(curve).unwrap_or(curve));
            }
        }
        (0..self.curves.len()).map(|curve| sets.root(curve)).collect()
    }
}

/// For each vertex, whether it is more than a point that all paths pass in the same way.
fn are_nodes(count: usize, paths: &[Vec<Contact>]) -> Vec<bool> {
    let (mut is_node, mut neighbours) = (vec![false; count], vec![None; count]);
    for path in paths {
        for end in path.first().into_iter().chain(path.last()) {
            is_node[end.vertex] = true;
        }
        for three in path.windows(3) {
            let [before, vertex, after] = [0, 1, 2].map(|at| three[at].vertex);
            let pair = (before.min(after), before.max(after));
            is_node[vertex] |= before == after || *neighbours[vertex].get_or_insert(pair) != pair;
        }
    }
    is_node
}
