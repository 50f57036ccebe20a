//! The skeleton as branches between nodes, rid of the spurs that a rough edge adds.

use std::collections::{HashMap, HashSet};

use kurbo::Vec2;

use super::Depth;
use super::line;
use crate::base::quantile::{median, quantile};
use crate::base::sets::Sets;

/// A side branch is usually a spur if its ink ends within this many radii of its root. A square end reaches 1.4.
pub(crate) const SPUR: f64 = 1.75;
/// A skeleton's steps make a branch longer than it is, so it counts as at most this many times its chord.
const STEPPED: f64 = 1.2;
/// A loop of fewer points than this goes round no paper.
const LEAST_LOOP: usize = 6;
/// Pruning a spur may make a spur of its stem, but hardly more often than this.
const PRUNINGS: usize = 3;
/// Ink that runs together only ever looks wider, so a pen is this quantile of the widths, below the middle.
const PEN_QUANTILE: f64 = 0.4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Branch {
    pub nodes: [usize; 2],
    /// Empty once the branch is gone.
    pub points: Vec<Vec2>,
    pub width: f64,
}

/// One end of a branch: 0 for its first point, 1 for its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct End {
    pub branch: usize,
    pub side: usize,
}

impl End {
    pub fn other(self) -> Self {
        Self { side: 1 - self.side, ..self }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub place: Vec2,
    pub ends: Vec<End>,
}

#[derive(Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub branches: Vec<Branch>,
}

impl Graph {
    /// From the cells of a skeleton, such as pixels, in the order of their numbers. It is still to be pruned.
    #[inline(never)]
    pub fn of<I: Iterator<Item = usize>>(
        cells: &[usize],
        place: impl Fn(usize) -> Vec2,
        neighbours: impl Fn(usize) -> I,
    ) -> Self {
        let (mut graph, mut numbers) = (Self::default(), HashMap::new());
        let (mut is_walked, mut arrivals) =
            (vec![false; cells.last().map_or(0, |last| last + 1)], HashSet::new());
        let stops: Vec<usize> =
            cells.iter().copied().filter(|&index| neighbours(index).count() != 2).collect();
        for &stop in &stops {
            numbers.insert(stop, graph.add_node(place(stop)));
            is_walked[stop] = true;
        }
        // What is left after the branches is rings.
        for (turn, &start) in stops.iter().chain(cells).enumerate() {
            if turn >= stops.len() && is_walked[start] {
                continue;
            }
            let first = *numbers.entry(start).or_insert_with(|| graph.add_node(place(start)));
            is_walked[start] = true;
            if neighbours(start).next().is_none() {
                graph.add_dot(first);
            }
            for next in neighbours(start) {
                if arrivals.contains(&(start, next)) {
                    continue;
                }
                let (mut before, mut here, mut points) = (start, next, vec![place(start), place(next)]);
                while !std::mem::replace(&mut is_walked[here], true) {
                    (before, here) = (here, neighbours(here).find(|&other| other != before).unwrap_or(start));
                    points.push(place(here));
                }
                arrivals.insert((here, before));
                graph.add_branch([first, numbers.get(&here).copied().unwrap_or(first)], points, 0.0);
            }
        }
        graph
    }

    pub fn add_node(&mut self, place: Vec2) -> usize {
        self.nodes.push(Node { place, ends: Vec::new() });
        self.nodes.len() - 1
    }

    pub fn add_branch(&mut self, nodes: [usize; 2], points: Vec<Vec2>, width: f64) {
        for (side, node) in nodes.into_iter().enumerate() {
            self.nodes[node].ends.push(End { branch: self.branches.len(), side });
        }
        self.branches.push(Branch { nodes, points, width });
    }

    fn add_dot(&mut self, node: usize) {
        let place = self.nodes[node].place;
        let twin = self.add_node(place);
        self.add_branch([node, twin], vec![place; 2], 0.0);
    }

    pub fn remove(&mut self, branch: usize) -> Branch {
        let gone = std::mem::take(&mut self.branches[branch]);
        for node in gone.nodes {
            self.nodes[node].ends.retain(|end| end.branch != branch);
        }
        gone
    }

    pub fn living(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.branches.len()).filter(|&branch| !self.branches[branch].points.is_empty())
    }

    /// Both ends of every branch.
    pub fn ends(&self) -> impl Iterator<Item = End> + '_ {
        self.living().flat_map(|branch| [0, 1].map(|side| End { branch, side }))
    }

    /// Whether a branch closes on itself and meets no other.
    #[cfg(feature = "pictures")]
    pub fn is_ring(&self, branch: usize) -> bool {
        let [first, last] = self.branches[branch].nodes;
        first == last && self.nodes[first].ends.len() == 2
    }

    pub fn node(&self, end: End) -> usize {
        self.branches[end.branch].nodes[end.side]
    }

    /// How many ends meet where this one is, itself included.
    pub fn degree(&self, end: End) -> usize {
        self.nodes[self.node(end)].ends.len()
    }

    /// The point this many steps from an end, or the last.
    pub fn point(&self, end: End, steps: usize) -> Vec2 {
        let points = &self.branches[end.branch].points;
        let steps = steps.min(points.len() - 1);
        points[if end.side == 0 { steps } else { points.len() - 1 - steps }]
    }

    /// For each node, the usual width of all the branches that it is connected to.
    pub fn pens(&self) -> Vec<f64> {
        let mut sets = Sets::new(self.nodes.len());
        for branch in self.living() {
            let [a, b] = self.branches[branch].nodes;
            sets.unite(a, b);
        }
        let mut widths = vec![Vec::new(); self.nodes.len()];
        for Branch { nodes, points, width } in self.living().map(|branch| &self.branches[branch]) {
            widths[sets.root(nodes[0])].extend(points.iter().map(|_| *width));
        }
        let pens: Vec<f64> = widths.into_iter().map(|widths| quantile(widths, PEN_QUANTILE)).collect();
        (0..self.nodes.len()).map(|node| pens[sets.root(node)]).collect()
    }

    /// Makes one branch of every two that meet alone.
    pub fn fuse(&mut self) {
        for node in 0..self.nodes.len() {
            let [mut a, mut b] = self.nodes[node].ends[..] else { continue };
            if a.branch == b.branch {
                continue;
            }
            if self.branches[a.branch].points.len() < self.branches[b.branch].points.len() {
                (a, b) = (b, a);
            }
            let nodes = [self.node(a.other()), self.node(b.other())];
            let (mut first, mut second) = (self.remove(a.branch), self.remove(b.branch));
            if a.side == 0 {
                first.points.reverse();
            }
            if b.side == 1 {
                second.points.reverse();
            }
            first.points.extend(&second.points[1..]);
            self.add_branch(nodes, first.points, first.width);
        }
    }

    /// Removes the spurs that a rough edge, a blunt end or a corner grows, and measures the branches that are left.
    /// `longest` says for a place within how many radii a spur's ink ends.
    pub fn prune(&mut self, depth: Depth, longest: &dyn Fn(Vec2) -> f64) {
        for _ in 0..PRUNINGS {
            for node in 0..self.nodes.len() {
                let Node { place, ref ends } = self.nodes[node];
                if ends.len() >= 3 {
                    self.prune_at(node, depth, longest(place) * depth(place) + 1.0);
                }
            }
            self.fuse();
        }
        for branch in self.branches.iter_mut().filter(|branch| !branch.points.is_empty()) {
            branch.width = (2.0 * median(branch.points.iter().map(|&point| depth(point)))).max(1.0);
            branch.points = line::resampled(&line::smoothed(&branch.points, 1.0, false));
        }
    }

    /// Removes the branches of a junction whose ink ends within `reach` of it.
    fn prune_at(&mut self, node: usize, depth: Depth, reach: f64) {
        let Node { place, ends } = self.nodes[node].clone();
        for end in ends {
            let Branch { points, nodes, .. } = &self.branches[end.branch];
            if points.is_empty() {
                continue;
            }
            let tip = self.point(end.other(), 0);
            let length = line::length(points).min(STEPPED * (tip - place).hypot());
            let is_spur = self.degree(end.other()) == 1 && length + depth(tip) < reach;
            if is_spur || nodes[0] == nodes[1] && points.len() < LEAST_LOOP {
                self.remove(end.branch);
            }
        }
        if self.nodes[node].ends.is_empty() {
            self.add_dot(node);
        }
    }
}
