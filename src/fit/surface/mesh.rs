//! Triangles that cover the map and can be split without leaving cracks.

use kurbo::Vec2;
use spade::{DelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

use crate::base::error::{Error, Result};
use crate::base::parallel;
use crate::geometry::index::Points;

const NO_TWIN: u32 = u32::MAX;
/// Splitting stops at this many nodes for each site, plus [`SPARE_NODES`].
const NODES_PER_SITE: usize = 12;
const SPARE_NODES: usize = 1_000_000;

/// Triangle `t` has the edges `3t` to `3t + 2`, anticlockwise. The sites are the first nodes.
#[derive(Clone)]
pub(super) struct Mesh {
    pub nodes: Vec<Vec2>,
    pub site_count: usize,
    /// The node at which each edge starts.
    starts: Vec<u32>,
    /// The same edge in the neighbouring triangle, where it runs the other way.
    twins: Vec<u32>,
}

/// The edge that follows in the same triangle.
pub(super) fn next(edge: usize) -> usize {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

pub(super) fn edges(triangle: usize) -> [usize; 3] {
    [0, 1, 2].map(|side| 3 * triangle + side)
}

impl Mesh {
    /// Two triangles for each cell of a rectangular mesh.
    pub fn rectangular(xs: &[f64], ys: &[f64]) -> Self {
        let nodes = ys.iter().flat_map(|&y| xs.iter().map(move |&x| Vec2::new(x, y))).collect();
        let (columns, rows) = (xs.len() as u32, ys.len() as u32);
        let cells = (0..rows - 1).flat_map(|row| (0..columns - 1).map(move |column| row * columns + column));
        let starts = cells.flat_map(|at| [0, 1, columns + 1, 0, columns + 1, columns].map(|step| at + step));
        Self::new(nodes, starts.collect())
    }

    /// The Delaunay triangles, which fill the convex hull.
    pub fn delaunay(places: &[Vec2]) -> Result<Self> {
        let points = places.iter().map(|place| mitigate_underflow(Point2::new(place.x, place.y))).collect();
        let triangulation = DelaunayTriangulation::<Point2<f64>>::bulk_load_stable(points)
            .ok()
            .filter(|found| found.num_vertices() == places.len() && found.num_inner_faces() > 0)
            .ok_or_else(|| Error::input("the points cannot be triangulated; remove near repeats"))?;
        let mut triangles: Vec<[u32; 3]> = triangulation
            .inner_faces()
            .map(|face| face.vertices().map(|vertex| vertex.fix().index() as u32))
            .collect();
        // Following the order of the nodes keeps neighbours close in memory.
        triangles.sort_unstable();
        Ok(Self::new(places.to_vec(), triangles.into_flattened()))
    }

    fn new(nodes: Vec<Vec2>, starts: Vec<u32>) -> Self {
        let mut sorted: Vec<(u32, u32, u32)> = (0..starts.len())
            .map(|edge| (starts[edge], starts[next(edge)], edge as u32))
            .map(|(from, to, edge)| (from.min(to), from.max(to), edge))
            .collect();
        sorted.sort_unstable();
        let mut mesh = Self { site_count: nodes.len(), nodes, twins: vec![NO_TWIN; starts.len()], starts };
        for pair in sorted.windows(2).filter(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
            mesh.link(pair[0].2 as usize, pair[1].2 as usize);
        }
        mesh
    }

    pub fn triangle_count(&self) -> usize {
        self.starts.len() / 3
    }

    pub fn corners(&self, triangle: usize) -> [usize; 3] {
        edges(triangle).map(|edge| self.start(edge))
    }

    pub fn places(&self, triangle: usize) -> [Vec2; 3] {
        self.corners(triangle).map(|node| self.nodes[node])
    }

    pub fn start(&self, edge: usize) -> usize {
        self.starts[edge] as usize
    }

    pub fn end(&self, edge: usize) -> usize {
        self.start(next(edge))
    }

    /// `None` on the rim.
    pub fn twin(&self, edge: usize) -> Option<usize> {
        (self.twins[edge] != NO_TWIN).then(|| self.twins[edge] as usize)
    }

    pub fn span(&self, edge: usize) -> Vec2 {
        self.nodes[self.end(edge)] - self.nodes[self.start(edge)]
    }

    /// The length of the triangle's longest edge.
    pub fn size(&self, triangle: usize) -> f64 {
        self.span(self.longest_edge(triangle)).length()
    }

    fn longest_edge(&self, triangle: usize) -> usize {
        let longer = |a, b| if self.span(b).hypot2() > self.span(a).hypot2() { b } else { a };
        let [a, b, c] = edges(triangle);
        longer(longer(a, b), c)
    }

    /// The outer edges, in anticlockwise order.
    pub fn rim(&self) -> Vec<usize> {
        let first = self.twins.iter().position(|&twin| twin == NO_TWIN);
        let following = |&edge: &usize| {
            let mut edge = next(edge);
            while let Some(twin) = self.twin(edge) {
                edge = next(twin);
            }
            Some(edge).filter(|&edge| Some(edge) != first)
        };
        std::iter::successors(first, following).collect()
    }

    /// Splits triangles that reach past many sites, as those along the hull do: their corners say nothing
    /// of the ground in between.
    pub fn match_density(&mut self, neighbours: &Points) {
        self.refine_while(|mesh, triangles| {
            let reaches_far = |&triangle: &usize| {
                let [a, b, c] = mesh.places(triangle);
                let size = mesh.size(triangle);
                let slender = (b - a).cross(c - a) < 0.25 * size * size;
                slender
                    && size > 1e-6
                    && neighbours
                        .by_distance((a + b + c) / 3.0)
                        .nth(1)
                        .is_some_and(|(_, gap)| gap <= 0.3 * size)
            };
            parallel::filter(triangles, &reaches_far)
        });
    }

    /// Splits the triangles that `choose` picks, and offers it the pieces, until it picks none.
    /// Returns false if the mesh grows too large first.
    pub fn refine_while(&mut self, mut choose: impl FnMut(&Self, Vec<usize>) -> Vec<usize>) -> bool {
        let budget = NODES_PER_SITE * self.site_count + SPARE_NODES;
        let mut fresh: Vec<usize> = (0..self.triangle_count()).collect();
        let mut changed = vec![false; fresh.len()];
        while !fresh.is_empty() {
            let chosen = choose(self, std::mem::take(&mut fresh));
            for triangle in chosen {
                while !changed[triangle] {
                    if self.nodes.len() >= budget {
                        return false;
                    }
                    let (edge, known) = (self.edge_to_split(triangle), self.triangle_count());
                    let halved = [Some(edge), self.twin(edge)].into_iter().flatten().map(|edge| edge / 3);
                    self.split(edge);
                    changed.resize(self.triangle_count(), false);
                    for piece in halved.chain(known..self.triangle_count()) {
                        if !std::mem::replace(&mut changed[piece], true) {
                            fresh.push(piece);
                        }
                    }
                }
            }
            fresh.iter().for_each(|&piece| changed[piece] = false);
        }
        true
    }

    /// Rivara's rule: only an edge that is the longest on both sides is split, so no slivers arise.
    fn edge_to_split(&self, triangle: usize) -> usize {
        let mut edge = self.longest_edge(triangle);
        while let Some(beyond) = self.twin(edge).map(|twin| self.longest_edge(twin / 3))
            && self.span(beyond).hypot2() > self.span(edge).hypot2()
        {
            edge = beyond;
        }
        edge
    }

    fn split(&mut self, edge: usize) {
        let middle = self.nodes.len() as u32;
        self.nodes.push((self.nodes[self.start(edge)] + self.nodes[self.end(edge)]) / 2.0);
        let rest = self.halve_triangle(edge, middle);
        if let Some(twin) = self.twin(edge) {
            let twin_rest = self.halve_triangle(twin, middle);
            self.link(edge, twin_rest);
            self.link(twin, rest);
        }
    }

    /// Shortens `edge` to end at `middle`, and returns the new triangle's edge that is its other half.
    fn halve_triangle(&mut self, edge: usize, middle: u32) -> usize {
        let (rest, side) = (self.starts.len(), next(edge));
        self.starts.extend([middle, self.starts[side], self.starts[next(side)]]);
        self.twins.extend([NO_TWIN; 3]);
        if let Some(outside) = self.twin(side) {
            self.link(rest + 1, outside);
        }
        self.starts[side] = middle;
        self.link(side, rest + 2);
        rest
    }

    fn link(&mut self, edge: usize, twin: usize) {
        self.twins[edge] = twin as u32;
        self.twins[twin] = edge as u32;
    }
}
