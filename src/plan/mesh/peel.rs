//! Chains a mesh's edges into few trails, so that no loop of cuts closes around an edge that is still uncut.
//!
//! These are the ordered-enclosing trails of Panyukova ("Eulerian cover with ordered enclosing for flat graphs",
//! 2007), found by running the job backwards. At its end only the outside is held. An edge can be undone if a face
//! beside it is held, and then holds the other. A node that touches a held face always has such an edge, if it
//! has any left, so a trail that starts at a node with an odd number goes on until it reaches another.

use kurbo::Vec2;

use crate::base::portable::Portable;
use crate::geometry::index::Points;
use crate::geometry::network::{Cycle, Network, Step};

/// How many of the nearest nodes are searched for an odd one. Starting at an even one costs one more trail.
const NEAREST: usize = 16;

/// The job, part of the way back from its end.
pub(super) struct Peeler<'a> {
    network: &'a Network,
    faces: &'a [Cycle],
    /// For each half-edge.
    left_faces: Vec<usize>,
    /// For each stretch.
    is_undone: Vec<bool>,
    is_held: Vec<bool>,
    /// For each edge, how many cuts still run along it.
    copies: Vec<usize>,
    /// For each node, how many ends of cuts it has.
    degrees: Vec<usize>,
    /// The nodes that touch a held face, and from which there may be a way.
    front: Points,
    is_in_front: Vec<bool>,
}

impl<'a> Peeler<'a> {
    pub fn new(network: &'a Network, faces: &'a [Cycle]) -> Self {
        let mut left_faces = vec![0; 2 * network.edges.len()];
        for (face, cycle) in faces.iter().enumerate() {
            cycle.halves.iter().for_each(|&half| left_faces[half] = face);
        }
        let copies: Vec<usize> = network.edges.iter().map(|edge| edge.stretches.len()).collect();
        Self {
            network,
            faces,
            left_faces,
            is_undone: vec![false; network.stretches.len()],
            is_held: vec![false; faces.len()],
            degrees: network
                .leaving
                .iter()
                .map(|around| around.iter().map(|half| copies[half / 2]).sum())
                .collect(),
            copies,
            front: Points::default(),
            is_in_front: vec![false; network.nodes.len()],
        }
    }

    /// The trails of the mesh that has these faces, in cutting order.
    ///
    /// A trail keeps to curves that are `alike`, and never runs against one that `is_directed`.
    pub fn trails(
        &mut self,
        outside: usize,
        faces: &[usize],
        alike: &dyn Fn(usize, usize) -> bool,
        is_directed: &dyn Fn(usize) -> bool,
    ) -> Vec<Vec<Step>> {
        let network = self.network;
        let curve = |(stretch, _): Step| network.stretches[stretch].curve;
        let (mut trails, mut at) = (Vec::new(), Vec2::ZERO);
        self.hold(outside);
        while let Some(start) = self.nearest_start(at, faces) {
            // The rim first, which leaves the lines inside it free to run straight.
            let is_inner = |&step: &Step| !self.sides(network.half(step)).contains(&outside);
            let Some(mut step) = self.ways_to(start, is_directed).min_by_key(is_inner) else {
                self.leave_front(start);
                continue;
            };
            let mut steps = Vec::new();
            loop {
                self.undo(step.0);
                steps.push(step);
                let onward = network.half(step);
                at = network.nodes[network.start(onward)];
                let ways = self.ways_to(network.start(onward), is_directed);
                let bend =
                    |&way: &Step| (network.angle(network.half(way) ^ 1) - network.angle(onward)).cosine();
                let ways = ways.filter(|&way| alike(curve(steps[0]), curve(way)));
                let Some(straightest) = ways.min_by(|a, b| bend(a).total_cmp(&bend(b))) else { break };
                step = straightest;
            }
            steps.reverse();
            trails.push(steps);
        }
        trails.reverse();
        trails
    }

    fn nearest_start(&mut self, at: Vec2, faces: &[usize]) -> Option<usize> {
        if self.front.nearest(at).is_none() {
            // All are held by now, unless snapping has left edges that cross. No cut must be lost then.
            faces.iter().for_each(|&face| self.hold(face));
        }
        let nearest = || self.front.by_distance(at).map(|(node, _)| node);
        nearest().take(NEAREST).find(|&node| self.degrees[node] % 2 == 1).or_else(|| nearest().next())
    }

    /// The faces on both sides of a half-edge.
    fn sides(&self, half: usize) -> [usize; 2] {
        [self.left_faces[half], self.left_faces[half ^ 1]]
    }

    /// The cuts that may end at a node, and that can be undone now.
    fn ways_to(&self, node: usize, is_directed: &dyn Fn(usize) -> bool) -> impl Iterator<Item = Step> {
        let network = self.network;
        let open = network.leaving[node]
            .iter()
            .filter(|&&half| self.sides(half).iter().any(|&face| self.is_held[face]));
        let steps = open.flat_map(move |&half| {
            network.edges[half / 2].stretches.iter().map(move |&stretch| network.step(stretch, half ^ 1))
        });
        steps.filter(move |&(stretch, is_backward)| {
            let is_wrong_way = is_backward && is_directed(network.stretches[stretch].curve);
            !self.is_undone[stretch] && !is_wrong_way
        })
    }

    fn undo(&mut self, stretch: usize) {
        let half = self.network.stretches[stretch].half;
        self.is_undone[stretch] = true;
        self.copies[half / 2] -= 1;
        for node in [half, half ^ 1].map(|half| self.network.start(half)) {
            self.degrees[node] -= 1;
            if self.degrees[node] == 0 {
                self.leave_front(node);
            }
        }
        if self.copies[half / 2] == 0 {
            self.sides(half).into_iter().for_each(|face| self.hold(face));
        }
    }

    fn hold(&mut self, face: usize) {
        if std::mem::replace(&mut self.is_held[face], true) {
            return;
        }
        for node in self.faces[face].halves.iter().map(|&half| self.network.start(half)) {
            if self.degrees[node] > 0 && !std::mem::replace(&mut self.is_in_front[node], true) {
                self.front.insert(node, self.network.nodes[node]);
            }
        }
    }

    fn leave_front(&mut self, node: usize) {
        if std::mem::take(&mut self.is_in_front[node]) {
            self.front.remove(node, self.network.nodes[node]);
        }
    }
}
