//! Blocks: faces that share edges, as the cells of a grid do. Faces that only touch at a node are in different blocks.

use std::collections::{BTreeMap, BTreeSet};

use super::{Graph, UNSEEN_GAP};
use crate::base::sets::Sets;
use crate::geometry::network::Cycle;

/// If more of a rim is uncut, it is a dashed line or a letter, and no outline with bridges.
const MOST_BRIDGED: f64 = 0.25;

/// Each cycle has its inside on the left.
pub(super) struct Block {
    pub rim: Cycle,
    pub faces: Vec<Cycle>,
}

/// Whether a cycle is no wider than a gap that is closed, as between a line and its copy.
pub(super) fn is_sliver(graph: &Graph, cycle: &Cycle) -> bool {
    2.0 * cycle.area <= UNSEEN_GAP * graph.network.length(&cycle.halves)
}

impl Block {
    /// The blocks that the edges which `count` make.
    pub fn all(graph: &Graph, counts: &dyn Fn(usize) -> bool) -> Vec<Block> {
        let (cycles, mut sets) = (graph.network.simple_cycles(counts), Sets::new(graph.network.edges.len()));
        for cycle in &cycles {
            cycle.halves.iter().for_each(|half| sets.unite(half / 2, cycle.halves[0] / 2));
        }
        let mut groups: BTreeMap<usize, Vec<Cycle>> = BTreeMap::new();
        for cycle in cycles {
            groups.entry(sets.root(cycle.halves[0] / 2)).or_default().push(cycle);
        }
        let block = |mut faces: Vec<Cycle>| {
            let outside =
                (0..faces.len()).min_by(|&a, &b| faces[a].area.total_cmp(&faces[b].area)).unwrap_or(0);
            Block { rim: faces.swap_remove(outside).reversed(), faces }
        };
        groups.into_values().map(block).collect()
    }

    /// Those between two faces come twice.
    pub fn edges(&self) -> impl Iterator<Item = usize> {
        self.faces.iter().flat_map(|face| &face.halves).map(|half| half / 2)
    }

    /// Euler's formula.
    pub fn is_plane(&self, graph: &Graph) -> bool {
        let halves = || self.faces.iter().flat_map(|face| &face.halves);
        let nodes: BTreeSet<usize> = halves().map(|&half| graph.network.start(half)).collect();
        2 * (nodes.len() + self.faces.len()) == halves().count() + self.rim.halves.len() + 2
    }

    /// The narrow links that only add a sliver to the rim, as one from the tip of an overshoot does.
    pub fn idle_gaps(&self, graph: &Graph) -> Vec<usize> {
        let is_gap = |&half: &usize| graph.is_gap(half / 2);
        let on_rim: BTreeSet<usize> = self.rim.halves.iter().copied().filter(is_gap).collect();
        let slivers = self.faces.iter().filter(|face| !on_rim.is_empty() && is_sliver(graph, face));
        slivers
            .flat_map(|face| &face.halves)
            .filter(|half| on_rim.contains(half))
            .map(|half| half / 2)
            .collect()
    }

    /// Its bridges, if they are too much of the rim.
    pub fn idle_bridges(&self, graph: &Graph) -> Vec<usize> {
        let on_rim: Vec<usize> =
            self.rim.halves.iter().copied().filter(|half| graph.is_bridge(half / 2)).collect();
        let is_dashed = graph.network.length(&on_rim) > MOST_BRIDGED * graph.network.length(&self.rim.halves);
        self.edges().filter(|&edge| is_dashed && graph.is_bridge(edge)).collect()
    }
}
