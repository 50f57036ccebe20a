//! Which drawn loops are faces of a block, and which stand apart as outlines by themselves.

use std::collections::{BTreeSet, VecDeque};

use super::blocks::Block;
use super::{Graph, TANGENT};
use crate::base::portable::Portable;
use crate::geometry::network::Cycle;
use crate::model::Nesting;

/// In millimetres. Loops that run together for less only touch or cross.
const SHORTEST_BORDER: f64 = 0.5;
/// In millimetres: the rounding of a file's numbers.
const SAME_LINE: f64 = 1e-3;

/// For each curve, whether it may help others to enclose something.
///
/// A loop does if an open line runs along it, or ends on it or just beyond it, or if it borders on another
/// loop. One that others only cross, such as a label across a part's edge, is a shape of its own.
pub(super) fn are_met(graph: &Graph) -> Vec<bool> {
    let network = &graph.network;
    let mut is_met: Vec<bool> = (0..graph.kinds.len()).map(|curve| !graph.is_loop(curve)).collect();
    for curve in (0..is_met.len()).filter(|&curve| !graph.is_loop(curve)) {
        let own = &network.stretches[network.stretches_of(curve)];
        for inward in
            own.first().map(|first| first.half).into_iter().chain(own.last().map(|last| last.half ^ 1))
        {
            let is_free = network.leaving[network.start(inward)].len() == 1;
            let node = network.start(if is_free { inward ^ 1 } else { inward });
            network.leaving[node]
                .iter()
                .flat_map(|half| graph.curves_on(half / 2))
                .for_each(|other| is_met[other] = true);
        }
    }
    for edge in (0..network.edges.len()).filter(|&edge| network.edges[edge].length >= SHORTEST_BORDER) {
        if graph.curves_on(edge).any(|curve| !graph.is_loop(curve))
            || neighbours(graph, edge).next().is_some()
        {
            graph.curves_on(edge).for_each(|curve| is_met[curve] = true);
        }
    }
    is_met
}

/// The loops that share an edge as their border, if any do.
fn neighbours(graph: &Graph, edge: usize) -> impl Iterator<Item = usize> {
    let [left, right] = [2 * edge, 2 * edge + 1].map(|half| graph.loops_left_of(half).next());
    let is_border = left.is_some()
        && right.is_some()
        && left != right
        && graph.network.edges[edge].length >= SHORTEST_BORDER;
    graph.curves_on(edge).filter(move |&curve| is_border && graph.is_loop(curve))
}

/// For each curve, whether it is a loop that is an outline by itself.
///
/// A loop in the midst of a block is one, as a hole on a bend line is, unless it is a tile among others.
#[inline(never)]
pub(super) fn are_apart(graph: &Graph, blocks: &[Block], is_met: &[bool]) -> Vec<bool> {
    let count = graph.kinds.len();
    let counts = |&curve: &usize| graph.is_loop(curve) && is_met[curve];
    let loops: Vec<usize> = (0..count).filter(counts).collect();
    let nesting = Nesting::of(loops.iter().map(|&curve| graph.line(curve)));
    let (mut is_in_block, mut is_inner) = (vec![false; count], vec![false; count]);
    for block in blocks {
        let own: BTreeSet<usize> =
            block.edges().flat_map(|edge| graph.curves_on(edge)).filter(counts).collect();
        let on_rim = block.rim.halves.iter().flat_map(|half| graph.curves_on(half / 2));
        let beside_others: BTreeSet<usize> =
            on_rim.chain(block.edges().flat_map(|edge| neighbours(graph, edge))).collect();
        for &curve in &own {
            let around = &nesting.containers[loops.partition_point(|&other| other < curve)];
            is_in_block[curve] = true;
            is_inner[curve] |=
                !beside_others.contains(&curve) || around.iter().any(|&outer| own.contains(&loops[outer]));
        }
    }
    let is_apart = |curve: usize| !is_in_block[curve] || (is_inner[curve] && !is_tile(graph, curve));
    (0..count).map(|curve| graph.is_loop(curve) && is_apart(curve)).collect()
}

/// Whether other lines go on from most of a loop's corners, or from where they are rounded, as in a grid.
fn is_tile(graph: &Graph, curve: usize) -> bool {
    let (network, shape) = (&graph.network, &graph.network.curves[curve]);
    let cosine = |a: usize, b: usize| (network.angle(a) - network.angle(b)).cosine();
    let is_junction = |&(into, out): &(usize, usize)| {
        let is_corner = cosine(into ^ 1, out) > -TANGENT.cosine();
        let mut others =
            network.leaving[network.start(out)].iter().filter(|&&half| half != out && half != into ^ 1);
        others.any(|&other| is_corner || cosine(other, out).max(cosine(other, into ^ 1)) > TANGENT.cosine())
    };
    let junctions = network.cycle_of(curve).turns().filter(is_junction).count();
    junctions >= 3
        && 2 * junctions > (0..shape.segment_count()).filter(|&joint| shape.turns_sharply(joint)).count()
}

/// The cycle of a loop, less the slits that it goes out along and straight back.
pub(super) fn without_slits(graph: &Graph, curve: usize) -> Cycle {
    let network = &graph.network;
    let middle = |stretch: usize| network.parts(&[(stretch, false)])[0].middle();
    // The two sides of a cusp share an edge too, but are apart all along it.
    let retraces = |out: usize, back: usize| {
        network.stretches[out].half == network.stretches[back].half ^ 1
            && (middle(out) - middle(back)).length() < SAME_LINE
    };
    let mut kept = VecDeque::new();
    for stretch in network.stretches_of(curve) {
        match kept.back() {
            Some(&last) if retraces(last, stretch) => _ = kept.pop_back(),
            _ => kept.push_back(stretch),
        }
    }
    while kept.len() > 1 && retraces(kept[kept.len() - 1], kept[0]) {
        kept.pop_front();
        kept.pop_back();
    }
    network.cycle(kept.into_iter().map(|stretch| network.stretches[stretch].half).collect())
}
