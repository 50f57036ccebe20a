//! Finds the cycles of a graph that are outlines.
//!
//! The faces of a block are all of one kind, parts or waste, and its rim is their outline. Two things in a block have
//! outlines of their own: a loop that stands apart, and the scrap that is left between parts.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use super::blocks::{Block, is_sliver};
use super::holding::{Content, Holding, Part};
use super::{Graph, TANGENT, loops};
use crate::geometry::network::Cycle;

pub(super) struct Ring {
    /// With its inside on the left.
    pub cycle: Cycle,
    /// The loop that it is, if that stands apart.
    pub drawn: Option<usize>,
    /// None if it is undivided.
    pub parts: Vec<Part>,
    pub is_scrap: bool,
}

pub(super) struct Found {
    pub rings: Vec<Ring>,
    /// For each curve, whether it is a loop that is an outline by itself.
    pub is_apart: Vec<bool>,
    /// For each edge, whether it has different parts or waste on its two sides.
    pub divides: Vec<bool>,
    /// The curves of blocks in which snapping has left edges that cross.
    pub tangled: Vec<usize>,
}

impl Found {
    /// Whether a curve helps to enclose anything.
    pub fn encloses(&self, graph: &Graph, curve: usize) -> bool {
        graph
            .network
            .stretches_of(curve)
            .any(|stretch| self.divides[graph.network.stretches[stretch].half / 2])
    }
}

pub(super) fn find(graph: &Graph) -> Found {
    let network = &graph.network;
    let is_met = loops::are_met(graph);
    let counts = |edge: usize| graph.curves_on(edge).any(|curve| is_met[curve]);
    let mut blocks = Block::all(graph, &counts);
    let idle: BTreeSet<usize> = blocks
        .iter()
        .flat_map(|block| [block.idle_gaps(graph), block.idle_bridges(graph)].concat())
        .collect();
    if !idle.is_empty() {
        blocks = Block::all(graph, &|edge| counts(edge) && !idle.contains(&edge));
    }
    let (mut blocks, tangles): (Vec<Block>, Vec<Block>) =
        blocks.into_iter().partition(|block| block.is_plane(graph));
    blocks.retain(|block| !is_sliver(graph, &block.rim));
    let is_apart = loops::are_apart(graph, &blocks, &is_met);

    let (mut rings, mut divides) = (Vec::new(), vec![false; network.edges.len()]);
    for block in &blocks {
        let holding = Holding::new(graph, block);
        block.edges().for_each(|edge| divides[edge] = holding.divides(edge));
        if !block.rim.halves.iter().all(|half| graph.curves_on(half / 2).any(|curve| is_apart[curve])) {
            add_rings(block, &holding, graph, &is_apart, &mut rings);
        }
    }
    for curve in (0..is_apart.len()).filter(|&curve| is_apart[curve]) {
        let cycle = loops::without_slits(graph, curve);
        if !cycle.halves.is_empty() {
            let cycle = if cycle.area < 0.0 { cycle.reversed() } else { cycle };
            rings.push(Ring { cycle, drawn: Some(curve), parts: Vec::new(), is_scrap: false });
        }
    }
    let tangled: BTreeSet<usize> =
        tangles.iter().flat_map(Block::edges).flat_map(|edge| graph.curves_on(edge)).collect();
    Found { rings, is_apart, divides, tangled: tangled.into_iter().collect() }
}

fn add_rings(block: &Block, holding: &Holding, graph: &Graph, is_apart: &[bool], rings: &mut Vec<Ring>) {
    let on_rim: BTreeSet<usize> = block.rim.halves.iter().copied().collect();
    let mut contents = Vec::with_capacity(block.faces.len());
    for face in &block.faces {
        let is_in_hole =
            face.halves.iter().any(|&half| graph.loops_left_of(half).any(|curve| is_apart[curve]));
        contents.push(if is_sliver(graph, face) {
            Content::Sliver
        } else if is_in_hole {
            Content::Waste
        } else if !face.halves.iter().any(|half| on_rim.contains(half)) && is_scrap(graph, face, is_apart) {
            rings.push(Ring { cycle: face.clone(), drawn: None, parts: Vec::new(), is_scrap: true });
            Content::Waste
        } else {
            Content::Part
        });
    }
    rings.push(Ring {
        cycle: block.rim.clone(),
        drawn: None,
        parts: holding.parts(&contents),
        is_scrap: false,
    });
}

/// Whether a face is only the space between parts: it lies outside the loops all round it, or its corners are the
/// cusps that rounded neighbours leave.
fn is_scrap(graph: &Graph, face: &Cycle, is_apart: &[bool]) -> bool {
    let network = &graph.network;
    let has_part_left = |half: usize| graph.loops_left_of(half).any(|curve| !is_apart[curve]);
    if face.halves.iter().any(|&half| has_part_left(half) && !has_part_left(half ^ 1)) {
        return false;
    }
    let junctions = face.turns().filter(|&(_, out)| network.leaving[network.start(out)].len() > 2);
    let angles = junctions.map(|(into, out)| (network.angle(into ^ 1) - network.angle(out)).rem_euclid(TAU));
    let corners: Vec<f64> = angles.filter(|&angle| angle < PI - TANGENT).collect();
    let is_outside_a_part = |&half: &usize| {
        has_part_left(half ^ 1)
            && !has_part_left(half)
            && graph.curves_on(half / 2).all(|curve| graph.is_loop(curve))
    };
    let is_between_loops = face.halves.iter().all(is_outside_a_part);
    let is_drawn = face.halves.iter().any(|&half| has_part_left(half));
    is_between_loops || (!is_drawn && corners.len() >= 3 && corners.iter().all(|&angle| angle < TANGENT))
}
