//! How the parts of a block hang together: which of them bridges join, and where tabs can tie the others to the sheet.
//!
//! A tab holds only if what lies across it is held itself. So the parts are taken from the sheet inward, and each is
//! anchored on its border with those before it.

use std::collections::{BTreeMap, HashMap};

use super::Graph;
use super::blocks::Block;
use crate::base::sets::Sets;
use crate::geometry::network::Cycle;

/// If less of a part's edge faces the sheet, its tabs may also go to the parts beside it.
const LEAST_ANCHORED: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Part,
    /// It lies between a line and its copy, and a tab spans both.
    Sliver,
    Waste,
}

pub(super) struct Part {
    pub cycle: Cycle,
    /// Runs of half-edges on which its tabs may be; none if bridges hold it.
    pub anchors: Vec<Vec<usize>>,
}

/// A block's faces, in groups that bridges join. The sheet around the block is the last face.
pub(super) struct Holding<'a> {
    graph: &'a Graph<'a>,
    block: &'a Block,
    left_faces: HashMap<usize, usize>,
    /// For each face, the first of its group.
    groups: Vec<usize>,
}

impl<'a> Holding<'a> {
    pub fn new(graph: &'a Graph<'a>, block: &'a Block) -> Self {
        let mut left_faces = HashMap::new();
        for (number, face) in block.faces.iter().enumerate() {
            left_faces.extend(face.halves.iter().map(|&half| (half, number)));
        }
        let mut holding = Self { graph, block, left_faces, groups: (0..=block.faces.len()).collect() };
        let mut sets = Sets::new(holding.groups.len());
        for edge in block.edges().filter(|&edge| graph.is_bridge(edge)) {
            sets.unite(holding.left(2 * edge), holding.left(2 * edge + 1));
        }
        holding.groups = (0..holding.groups.len()).map(|face| sets.root(face)).collect();
        holding
    }

    fn sheet(&self) -> usize {
        self.groups[self.block.faces.len()]
    }

    /// The group on the left of a half-edge.
    fn left(&self, half: usize) -> usize {
        self.left_faces.get(&half).map_or(self.sheet(), |&face| self.groups[face])
    }

    /// Whether an edge lies between two parts, or a part and the sheet. The slits of a living hinge do not: their gaps
    /// hold nothing in the sheet, and so are no bridges.
    pub fn divides(&self, edge: usize) -> bool {
        self.left(2 * edge) != self.left(2 * edge + 1) || self.left(2 * edge) == self.sheet()
    }

    /// Takes the content of each face. Gives nothing if the block is all one part.
    pub fn parts(&self, contents: &[Content]) -> Vec<Part> {
        let faces = || (0..contents.len()).filter(|&face| contents[face] == Content::Part);
        let first = faces().next().map(|face| self.groups[face]);
        if faces().all(|face| Some(self.groups[face]) == first) {
            return Vec::new();
        }
        let mut borders: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        borders.insert(self.sheet(), self.block.rim.reversed().halves);
        for (face, cycle) in
            self.block.faces.iter().enumerate().filter(|&(face, _)| contents[face] != Content::Waste)
        {
            let outer = cycle.halves.iter().filter(|&half| self.left(half ^ 1) != self.groups[face]);
            borders.entry(self.groups[face]).or_default().extend(outer);
        }
        let ranks = self.ranks(&borders);
        let part = |face: usize| {
            // The first face of a group takes the tabs of all.
            let border = borders.remove(&self.groups[face]).filter(|_| self.groups[face] != self.sheet());
            let anchors = border.map_or(Vec::new(), |border| self.anchors(self.groups[face], border, &ranks));
            Part { cycle: self.block.faces[face].clone(), anchors }
        };
        faces().map(part).collect()
    }

    /// For each group that can be reached from the sheet: over how many borders, and as which in turn.
    fn ranks(&self, borders: &BTreeMap<usize, Vec<usize>>) -> HashMap<usize, (usize, usize)> {
        let (mut ranks, mut queue) = (HashMap::from([(self.sheet(), (0, 0))]), vec![(self.sheet(), 0)]);
        let mut next = 0;
        while let Some(&(group, depth)) = queue.get(next) {
            for across in borders[&group].iter().map(|half| self.left(half ^ 1)) {
                if borders.contains_key(&across) && !ranks.contains_key(&across) {
                    ranks.insert(across, (depth + 1, queue.len()));
                    queue.push((across, depth + 1));
                }
            }
            next += 1;
        }
        ranks
    }

    fn anchors(
        &self,
        group: usize,
        border: Vec<usize>,
        ranks: &HashMap<usize, (usize, usize)>,
    ) -> Vec<Vec<usize>> {
        let (network, own) = (&self.graph.network, ranks.get(&group));
        let facing = |test: fn((usize, usize), (usize, usize)) -> bool| -> Vec<usize> {
            let across = |half: usize| ranks.get(&self.left(half ^ 1));
            let holds =
                |&half: &usize| own.is_none_or(|&own| across(half).is_some_and(|&across| test(across, own)));
            border.iter().copied().filter(holds).collect()
        };
        let mut halves = facing(|across, own| across.0 < own.0);
        if network.length(&halves) < LEAST_ANCHORED * network.length(&border) {
            halves = facing(|across, own| across.1 < own.1);
        }
        halves.chunk_by(|&a, &b| network.start(a ^ 1) == network.start(b)).map(<[usize]>::to_vec).collect()
    }
}
