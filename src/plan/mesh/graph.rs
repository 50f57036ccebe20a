//! The plane graph of a mesh, as half-edges: edge e runs forward as 2e and backward as 2e + 1.

use std::collections::HashMap;

use kurbo::{Shape, Vec2};

use super::Contact;
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::index::Points;
use crate::geometry::vector::Vector;

pub(super) struct Edge {
    /// The curve that it is a part of.
    pub member: usize,
    pub curve: Curve,
    vertices: [usize; 2],
    /// The first edge that runs along the same line, which may be this one. Only first ones bound faces.
    pub original: usize,
}

pub(super) struct Graph {
    pub vertices: Vec<Vec2>,
    pub edges: Vec<Edge>,
    /// For each vertex, the half-edges that leave it, anticlockwise.
    pub leaving: Vec<Vec<usize>>,
    /// For each half-edge, the angle at which it leaves.
    pub angles: Vec<f64>,
    /// For each face, the half-edges that have it on their left, in order.
    pub faces: Vec<Vec<usize>>,
    left_faces: Vec<usize>,
    /// The face around the whole.
    pub outside: usize,
    slack: f64,
}

impl Graph {
    pub fn new(curves: &[&Curve], vertices: Vec<Vec2>, contacts: &[Vec<Contact>], slack: f64) -> Self {
        let edges = edges(curves, contacts, slack);
        let mut graph = Self {
            leaving: vec![Vec::new(); vertices.len()],
            angles: vec![0.0; 2 * edges.len()],
            left_faces: vec![usize::MAX; 2 * edges.len()],
            faces: Vec::new(),
            outside: 0,
            vertices,
            edges,
            slack,
        };
        graph.sort_around_vertices();
        graph.trace_faces();
        graph
    }

    pub fn start(&self, half: usize) -> usize {
        self.edges[half / 2].vertices[half % 2]
    }

    /// The faces on both sides of an edge.
    pub fn sides(&self, edge: usize) -> [usize; 2] {
        let original = self.edges[edge].original;
        [self.left_faces[2 * original], self.left_faces[2 * original + 1]]
    }

    /// The outline of the whole, if it encloses anything.
    pub fn rim(&self) -> Option<Curve> {
        (self.faces.len() > 1).then(|| self.curve(&self.faces[self.outside]))
    }

    /// The curve along half-edges that each start where the one before ends.
    pub fn curve(&self, halves: &[usize]) -> Curve {
        let parts: Vec<Curve> = halves.iter().map(|&half| self.directed(half)).collect();
        let mut builder = Builder::new(parts[0].start());
        for part in &parts {
            // Moving the part onto the end so far would spend accuracy that is promised elsewhere.
            if (part.start() - builder.end()).norm() > self.slack / 100.0 {
                builder.line_to(part.start());
            }
            builder.append(part);
        }
        let is_closed = self.start(halves[0]) == self.start(halves[halves.len() - 1] ^ 1);
        builder.finish(is_closed)
    }

    fn directed(&self, half: usize) -> Curve {
        let curve = &self.edges[half / 2].curve;
        if half.is_multiple_of(2) { curve.clone() } else { curve.reversed() }
    }

    /// Edges may leave with one tangent, so each is seen at one distance: half of the shortest there.
    fn sort_around_vertices(&mut self) {
        let hull_length = |edge: &Edge| edge.curve.cubics::<Vec2>().map(|cubic| cubic.hull_length()).sum();
        let lengths: Vec<f64> = self.edges.iter().map(hull_length).collect();
        for half in 0..2 * self.edges.len() {
            let vertex = self.start(half);
            self.leaving[vertex].push(half);
        }
        for vertex in 0..self.vertices.len() {
            let distance =
                self.leaving[vertex].iter().map(|half| lengths[half / 2] / 2.0).fold(f64::MAX, f64::min);
            for &half in &self.leaving[vertex] {
                self.angles[half] = bearing(&self.directed(half), distance);
            }
            self.leaving[vertex].sort_by(|&a, &b| self.angles[a].total_cmp(&self.angles[b]));
        }
    }

    /// A face's boundary takes the sharpest left turn at every vertex. Only the outside's runs clockwise.
    fn trace_faces(&mut self) {
        let is_original = |half: &usize| self.edges[half / 2].original == half / 2;
        let mut next = vec![0; 2 * self.edges.len()];
        for around in &self.leaving {
            let originals: Vec<usize> = around.iter().copied().filter(is_original).collect();
            for (index, &half) in originals.iter().enumerate() {
                next[originals[(index + 1) % originals.len()] ^ 1] = half;
            }
        }
        let mut least_area = f64::MAX;
        for first in (0..next.len()).filter(is_original) {
            let (mut boundary, mut half) = (Vec::new(), first);
            while self.left_faces[half] == usize::MAX {
                self.left_faces[half] = self.faces.len();
                boundary.push(half);
                half = next[half];
            }
            if !boundary.is_empty() {
                let area = self.curve(&boundary).to_bez_path().area();
                if area < least_area {
                    (least_area, self.outside) = (area, self.faces.len());
                }
                self.faces.push(boundary);
            }
        }
    }
}

fn edges(curves: &[&Curve], contacts: &[Vec<Contact>], slack: f64) -> Vec<Edge> {
    let (mut edges, mut between) = (Vec::<Edge>::new(), HashMap::<_, Vec<usize>>::new());
    for (member, (&whole, contacts)) in curves.iter().zip(contacts).enumerate() {
        let lap = whole.segment_count() as f64;
        let closing =
            contacts.first().filter(|_| whole.is_closed()).map(|&(from, vertex)| (from + lap, vertex));
        for (&(from, start), (to, end)) in
            contacts.iter().zip(contacts.iter().copied().skip(1).chain(closing))
        {
            let curve = whole.part(from, to);
            let parallel = between.entry((start.min(end), start.max(end))).or_default();
            let original =
                parallel.iter().copied().find(|&other| coincide(&edges[other].curve, &curve, slack));
            parallel.extend(original.is_none().then_some(edges.len()));
            edges.push(Edge {
                member,
                curve,
                vertices: [start, end],
                original: original.unwrap_or(edges.len()),
            });
        }
    }
    edges
}

/// For curves between the same two vertices, which do not cross.
fn coincide(a: &Curve, b: &Curve, slack: f64) -> bool {
    let middle = a.point_at(a.segment_count() as f64 / 2.0);
    !Points::new(&[middle]).on(b, slack).is_empty()
}

/// The angle from a curve's start to its point about `distance` along.
fn bearing(curve: &Curve, mut distance: f64) -> f64 {
    let mut seen = curve.start();
    for segment in curve.exact_segments() {
        let length = segment.cubic.hull_length();
        seen = segment.point((distance / length).min(1.0));
        distance -= length;
        if distance <= 0.0 {
            break;
        }
    }
    (seen - curve.start()).atan2()
}
