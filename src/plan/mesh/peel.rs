//! Chains a mesh's edges into few trails, so that no loop of cuts closes around an edge that is still uncut.
//!
//! These are the ordered-enclosing trails of Panyukova ("Eulerian cover with ordered enclosing for flat graphs",
//! 2007), found by running the job backwards. At its end only the outside is held. An edge can be undone if a face
//! beside it is held, and then holds the other. A vertex that touches a held face always has such an edge, if it
//! has any left, so a trail that starts at a vertex with an odd number goes on until it reaches another.

use kurbo::Vec2;

use super::graph::Graph;
use crate::geometry::curve::Curve;
use crate::geometry::index::Points;

/// How many of the nearest vertices are searched for an odd one. Starting at an even one costs one more trail.
const NEAREST: usize = 16;

/// The job, part of the way back from its end.
struct Rewind<'a> {
    graph: &'a Graph,
    is_undone: Vec<bool>,
    is_held: Vec<bool>,
    /// For each original edge, how many cuts still run along it.
    copies: Vec<usize>,
    /// For each vertex, how many ends of cut edges it has.
    degrees: Vec<usize>,
    /// The vertices that touch a held face and have cut edges.
    front: Points,
    was_in_front: Vec<bool>,
}

/// The trails in cutting order, each with a member that it runs along. A trail keeps to members that are `alike`.
pub(super) fn trails(graph: &Graph, alike: &dyn Fn(usize, usize) -> bool) -> Vec<(usize, Curve)> {
    let mut rewind = Rewind::new(graph);
    let (mut trails, mut at) = (Vec::new(), Vec2::ZERO);
    while let Some(start) = rewind.nearest_start(at) {
        // The rim first, which leaves the lines inside it free to run straight.
        let first =
            rewind.ways_from(start).min_by_key(|half| !graph.sides(half / 2).contains(&graph.outside));
        let Some(mut half) = first else {
            rewind.front.remove(start, graph.vertices[start]);
            continue;
        };
        let (member, mut halves) = (graph.edges[half / 2].member, Vec::new());
        loop {
            rewind.undo(half / 2);
            let back = half ^ 1;
            halves.push(back);
            let ways =
                rewind.ways_from(graph.start(back)).filter(|way| alike(member, graph.edges[way / 2].member));
            let bend = |way: &usize| (graph.angles[*way] - graph.angles[back]).cos();
            let Some(straightest) = ways.min_by(|a, b| bend(a).total_cmp(&bend(b))) else { break };
            half = straightest;
        }
        halves.reverse();
        at = graph.vertices[graph.start(halves[0])];
        trails.push((member, graph.curve(&halves)));
    }
    trails.reverse();
    trails
}

impl<'a> Rewind<'a> {
    fn new(graph: &'a Graph) -> Self {
        let mut rewind = Self {
            graph,
            is_undone: vec![false; graph.edges.len()],
            is_held: vec![false; graph.faces.len()],
            copies: vec![0; graph.edges.len()],
            degrees: graph.leaving.iter().map(Vec::len).collect(),
            front: Points::default(),
            was_in_front: vec![false; graph.vertices.len()],
        };
        graph.edges.iter().for_each(|edge| rewind.copies[edge.original] += 1);
        rewind.hold(graph.outside);
        rewind
    }

    fn nearest_start(&mut self, at: Vec2) -> Option<usize> {
        if self.front.nearest(at).is_none() {
            // All are held by now, unless a touch at the limit of the slack was missed and left the graph in pieces.
            (0..self.is_held.len()).for_each(|face| self.hold(face));
        }
        let nearest = || self.front.by_distance(at).map(|(vertex, _)| vertex);
        nearest().take(NEAREST).find(|&vertex| self.degrees[vertex] % 2 == 1).or_else(|| nearest().next())
    }

    /// The half-edges from a vertex that can be undone now.
    fn ways_from(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.graph.leaving[vertex].iter().copied().filter(|half| {
            !self.is_undone[half / 2] && self.graph.sides(half / 2).iter().any(|&face| self.is_held[face])
        })
    }

    fn undo(&mut self, edge: usize) {
        let original = self.graph.edges[edge].original;
        self.is_undone[edge] = true;
        self.copies[original] -= 1;
        for vertex in [2 * edge, 2 * edge + 1].map(|half| self.graph.start(half)) {
            self.degrees[vertex] -= 1;
            if self.degrees[vertex] == 0 {
                self.front.remove(vertex, self.graph.vertices[vertex]);
            }
        }
        if self.copies[original] == 0 {
            self.graph.sides(edge).into_iter().for_each(|face| self.hold(face));
        }
    }

    fn hold(&mut self, face: usize) {
        if std::mem::replace(&mut self.is_held[face], true) {
            return;
        }
        for vertex in self.graph.faces[face].iter().map(|&half| self.graph.start(half)) {
            if !std::mem::replace(&mut self.was_in_front[vertex], true) && self.degrees[vertex] > 0 {
                self.front.insert(vertex, self.graph.vertices[vertex]);
            }
        }
    }
}
