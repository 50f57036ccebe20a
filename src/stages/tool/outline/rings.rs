//! Finds the cycles of a graph that are outlines.
//!
//! Faces that share edges make a *block*, as the cells of a grid do. They are all of one kind, parts or waste, and the
//! block's rim is their outline. Two things in a block have outlines of their own: a drawn loop that other lines
//! merely run into, such as a hole on a bend line, and the scrap that is left between parts.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::f64::consts::{PI, TAU};

use super::{Graph, UNSEEN_GAP};
use crate::base::sets::Sets;
use crate::geometry::network::Cycle;
use crate::model::Nesting;

/// If more of a rim is uncut, it is a dashed line or a letter, and no outline with bridges.
const MOST_BRIDGED: f64 = 0.25;
/// In radians. Lines that part by less are tangent, and a line that turns by less goes straight on.
const TANGENT: f64 = 0.44;

pub(super) struct Ring {
    /// With its inside on the left.
    pub cycle: Cycle,
    /// The loop that it is, if that stands apart.
    pub drawn: Option<usize>,
    /// None if it is undivided.
    pub faces: Vec<Cycle>,
}

pub(super) struct Found {
    pub rings: Vec<Ring>,
    /// For each curve, whether it is a loop that is an outline by itself.
    pub is_apart: Vec<bool>,
    /// For each edge, whether it has different faces on its two sides.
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

struct Block {
    rim: Cycle,
    faces: Vec<Cycle>,
}

pub(super) fn find(graph: &Graph) -> Found {
    let network = &graph.network;
    let mut blocks = blocks(graph, &|_| true);
    let idle: BTreeSet<usize> = blocks.iter().flat_map(|block| block.idle_bridges(graph)).collect();
    if !idle.is_empty() {
        blocks = self::blocks(graph, &|edge| !idle.contains(&edge));
    }
    blocks.retain(|block| !is_sliver(graph, &block.rim));
    let (blocks, tangles): (Vec<Block>, Vec<Block>) =
        blocks.into_iter().partition(|block| block.is_plane(graph));
    let is_apart = loops_apart(graph, &blocks);

    let (mut rings, mut divides) = (Vec::new(), vec![false; network.edges.len()]);
    for block in blocks {
        block.edges().for_each(|edge| divides[edge] = true);
        if !block.rim.halves.iter().all(|half| graph.curves_on(half / 2).any(|curve| is_apart[curve])) {
            block.add_rings(graph, &is_apart, &mut rings);
        }
    }
    for curve in (0..is_apart.len()).filter(|&curve| is_apart[curve]) {
        let cycle = network.cycle(network.stretches_of(curve).map(|at| network.stretches[at].half).collect());
        if !cycle.halves.is_empty() {
            let cycle = if cycle.area < 0.0 { cycle.reversed() } else { cycle };
            rings.push(Ring { cycle, drawn: Some(curve), faces: Vec::new() });
        }
    }
    let tangled: BTreeSet<usize> =
        tangles.iter().flat_map(Block::edges).flat_map(|edge| graph.curves_on(edge)).collect();
    Found { rings, is_apart, divides, tangled: tangled.into_iter().collect() }
}

/// The blocks that the edges which `count` make.
fn blocks(graph: &Graph, counts: &dyn Fn(usize) -> bool) -> Vec<Block> {
    let (cycles, mut sets) = (graph.network.simple_cycles(counts), Sets::new(graph.network.edges.len()));
    for cycle in &cycles {
        cycle.halves.iter().for_each(|half| sets.unite(half / 2, cycle.halves[0] / 2));
    }
    let mut groups: BTreeMap<usize, Vec<Cycle>> = BTreeMap::new();
    for cycle in cycles {
        groups.entry(sets.root(cycle.halves[0] / 2)).or_default().push(cycle);
    }
    let block = |mut faces: Vec<Cycle>| {
        let outside = (0..faces.len()).min_by(|&a, &b| faces[a].area.total_cmp(&faces[b].area)).unwrap_or(0);
        Block { rim: faces.swap_remove(outside).reversed(), faces }
    };
    groups.into_values().map(block).collect()
}

/// Whether it is no wider than a gap that is closed, as between a line and its copy.
fn is_sliver(graph: &Graph, cycle: &Cycle) -> bool {
    2.0 * cycle.area <= UNSEEN_GAP * graph.network.length(&cycle.halves)
}

impl Block {
    /// Those between two faces come twice.
    fn edges(&self) -> impl Iterator<Item = usize> {
        self.faces.iter().flat_map(|face| &face.halves).map(|half| half / 2)
    }

    /// Euler's formula.
    fn is_plane(&self, graph: &Graph) -> bool {
        let halves = || self.faces.iter().flat_map(|face| &face.halves);
        let nodes: BTreeSet<usize> = halves().map(|&half| graph.network.start(half)).collect();
        2 * (nodes.len() + self.faces.len()) == halves().count() + self.rim.halves.len() + 2
    }

    /// The links that are no bridges, since they hold nothing in the sheet: the gaps of a living hinge, say.
    fn idle_bridges(&self, graph: &Graph) -> Vec<usize> {
        let on_rim: Vec<usize> =
            self.rim.halves.iter().copied().filter(|half| graph.is_bridge(half / 2)).collect();
        let mut bridges: Vec<usize> = self.edges().filter(|&edge| graph.is_bridge(edge)).collect();
        if bridges.is_empty()
            || graph.network.length(&on_rim) > MOST_BRIDGED * graph.network.length(&self.rim.halves)
        {
            return bridges;
        }
        let mut left_faces = HashMap::new();
        for (number, face) in self.faces.iter().enumerate() {
            left_faces.extend(face.halves.iter().map(|&half| (half, number)));
        }
        let (sheet, mut held) = (self.faces.len(), Sets::new(self.faces.len() + 1));
        let left = |half: usize| left_faces.get(&half).copied().unwrap_or(sheet);
        bridges.iter().for_each(|edge| held.unite(left(2 * edge), left(2 * edge + 1)));
        bridges.retain(|edge| held.root(left(2 * edge)) != held.root(sheet));
        bridges
    }

    fn add_rings(self, graph: &Graph, is_apart: &[bool], rings: &mut Vec<Ring>) {
        let is_in_hole = |face: &Cycle| {
            face.halves.iter().any(|&half| graph.loops_left_of(half).any(|curve| is_apart[curve]))
        };
        let on_rim: BTreeSet<usize> = self.rim.halves.iter().copied().collect();
        let (mut faces, mut scraps) = (Vec::new(), Vec::new());
        for face in self.faces.into_iter().filter(|face| !is_sliver(graph, face) && !is_in_hole(face)) {
            let is_inner = !face.halves.iter().any(|half| on_rim.contains(half));
            if is_inner && is_scrap(graph, &face, is_apart) { scraps.push(face) } else { faces.push(face) }
        }
        if faces.len() == 1 {
            faces.clear();
        }
        rings.push(Ring { cycle: self.rim, drawn: None, faces });
        rings.extend(scraps.into_iter().map(|cycle| Ring { cycle, drawn: None, faces: Vec::new() }));
    }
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
    let is_between_loops = face.halves.iter().all(|&half| has_part_left(half ^ 1) && !has_part_left(half));
    let is_drawn = face.halves.iter().any(|&half| has_part_left(half));
    is_between_loops || (!is_drawn && corners.len() >= 3 && corners.iter().all(|&angle| angle < TANGENT))
}

/// For each curve, whether it is a loop that stays an outline by itself. The others are faces of their blocks.
fn loops_apart(graph: &Graph, blocks: &[Block]) -> Vec<bool> {
    let count = graph.kinds.len();
    let loops: Vec<usize> = (0..count).filter(|&curve| graph.is_loop(curve)).collect();
    let nesting = Nesting::of(loops.iter().map(|&curve| graph.line(curve)));
    let around =
        |curve: usize| loops.binary_search(&curve).into_iter().flat_map(|at| &nesting.containers[at]);
    let mut is_alone = vec![true; count];
    for (curve, first) in
        graph.network.components().into_iter().enumerate().filter(|(curve, first)| curve != first)
    {
        (is_alone[curve], is_alone[first]) = (false, false);
    }
    let (mut is_in_block, mut is_apart) = (vec![false; count], is_alone);
    for block in blocks {
        let own: BTreeSet<usize> = block
            .edges()
            .flat_map(|edge| graph.curves_on(edge))
            .filter(|&curve| graph.is_loop(curve))
            .collect();
        let (mut abutting, mut on_rim) = (BTreeSet::new(), BTreeMap::<usize, usize>::new());
        for edge in block.edges() {
            let [left, right] =
                [2 * edge, 2 * edge + 1].map(|half| graph.loops_left_of(half).collect::<Vec<_>>());
            if !left.is_empty() && !right.is_empty() && left != right {
                abutting.extend(left.into_iter().chain(right));
            }
        }
        let mut has_open_rim = false;
        for half in &block.rim.halves {
            let along: BTreeSet<usize> =
                graph.curves_on(half / 2).filter(|&curve| graph.is_loop(curve)).collect();
            has_open_rim |= along.is_empty();
            along.into_iter().for_each(|curve| *on_rim.entry(curve).or_default() += 1);
        }
        // Loops that only overlap are no neighbours, and each keeps its own kerf.
        let only_overlap = !has_open_rim
            && abutting.is_empty()
            && on_rim.values().all(|&edges| edges < block.rim.halves.len());
        for &curve in &own {
            let is_nested = around(curve).any(|&outer| own.contains(&loops[outer]));
            let is_inner = is_nested || !(on_rim.contains_key(&curve) || abutting.contains(&curve));
            is_in_block[curve] = true;
            is_apart[curve] |= only_overlap || (is_inner && !is_tile(graph, curve));
        }
    }
    (0..count).map(|curve| graph.is_loop(curve) && (is_apart[curve] || !is_in_block[curve])).collect()
}

/// Whether a loop's neighbours go on from most of its corners, or from where they are rounded, as in a grid.
fn is_tile(graph: &Graph, curve: usize) -> bool {
    let (network, shape) = (&graph.network, &graph.network.curves[curve]);
    let cycle = network.cycle(network.stretches_of(curve).map(|at| network.stretches[at].half).collect());
    let is_tangent = |a: usize, b: usize| (network.angle(a) - network.angle(b)).cos() > TANGENT.cos();
    let is_met = |&(into, out): &(usize, usize)| {
        let is_corner = (network.angle(into ^ 1) - network.angle(out)).cos() > -TANGENT.cos();
        let mut others =
            network.leaving[network.start(out)].iter().filter(|&&half| half != out && half != into ^ 1);
        others.any(|&other| is_corner || is_tangent(other, out) || is_tangent(other, into ^ 1))
    };
    let met = cycle.turns().filter(is_met).count();
    met >= 3 && 2 * met > (0..shape.segment_count()).filter(|&joint| shape.turns_sharply(joint)).count()
}
