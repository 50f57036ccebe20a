//! Decides which nodes of a skeleton are one junction, and which are only the sharp tip of a stroke.
//!
//! Thinning bends every line near a junction, and splits a shallow crossing into two forks with a stem between.
//! So such stems are swallowed, and the branches are cut back to where they are clear of each other, paired by how
//! well they continue each other, and joined afresh.

use std::collections::HashSet;

use kurbo::Vec2;

use super::arms::{self, Arm};
use super::graph::End;
use super::joins::{self, Continuation, Continuations, Joins, MOST_ENDS};
use super::line::{self, angle};
use crate::base::portable::Portable;
use crate::base::quantile::median;
use crate::base::sets::Sets;
use crate::base::sort::Sort;

/// A stem that is shorter than this share of the radii at its two ends, and a pixel, lies inside their discs.
const INSIDE: f64 = 0.9;
/// One that is at most this many pixels longer than wide may join any junctions. A longer one joins only two forks.
const SHORT_STEM: f64 = 2.0;
/// A fork's arms point along its stem within this many degrees, taken over this many widths of the stem.
const FORK_AIM: f64 = 50.0;
const STEM_SPAN: f64 = 3.0;
/// The arms of a crossing's forks part by less than this many degrees, and those of a tip by less than this.
const CROSSING: f64 = 100.0;
const TIP: f64 = 90.0;
/// Their stem is at most this many times as long as straight lines would overlap, since strokes curve, and a pen more.
const CROSSING_SLACK: f64 = 1.6;
const TIP_SLACK: f64 = 1.5;
/// The longest stem that two strokes are taken to share, in pens.
const LONGEST_STEM: f64 = 12.0;
/// A branch of this many widths is long enough not to be swollen by its neighbours.
const UNSWOLLEN: f64 = 4.0;
/// The pen reached as far into a tip as the ink is this many pens deep. The skeleton may run on into its round end.
const TIP_DEPTH: f64 = 0.4;
/// If it runs on for this many pens, at this depth, it is a stroke of its own, such as the tail of a 9.
const TAIL: f64 = 0.6;
const TAIL_DEPTH: f64 = 0.3;
/// A swallowed stem is bare if no stroke comes within this many pens and pixels of its middle, as with the waist of an 8.
const BARE_PENS: f64 = 0.45;
const BARE_PIXELS: f64 = 0.5;
/// Bare stems are given back, which changes the pairs and may bare others, up to this many times.
const RETRIES: usize = 2;

#[derive(Default)]
pub(super) struct Resolution {
    /// One for each end at a junction.
    pub continuations: Continuations,
    /// For each branch, whether a junction has swallowed it.
    pub is_inner: Vec<bool>,
    /// Those that were swallowed although no stroke covers them.
    bare: HashSet<usize>,
}

pub(super) struct Junctions<'a>(pub Joins<'a>);

impl Junctions<'_> {
    pub fn resolve(&self) -> Resolution {
        let graph = self.0.graph;
        let mut stems: Vec<usize> = graph.living().filter(|&branch| self.is_shared(branch)).collect();
        stems.order_by_key(|&branch| graph.branches[branch].points.len());
        let mut resolution = self.resolve_with(&stems);
        for _ in 0..RETRIES {
            if resolution.bare.is_empty() {
                break;
            }
            stems.retain(|stem| !resolution.bare.contains(stem));
            resolution = self.resolve_with(&stems);
        }
        resolution
    }

    /// With these stems swallowed, as far as they may be.
    fn resolve_with(&self, stems: &[usize]) -> Resolution {
        let graph = self.0.graph;
        let (mut sets, is_inner) = self.swallow(stems);
        let mut junctions: Vec<Vec<End>> = vec![Vec::new(); graph.nodes.len()];
        for (index, node) in graph.nodes.iter().enumerate().filter(|(_, node)| node.ends.len() > 1) {
            junctions[sets.root(index)].extend(node.ends.iter().filter(|end| !is_inner[end.branch]));
        }
        let mut found = Resolution { is_inner, ..Resolution::default() };
        for ends in junctions.iter().filter(|ends| !ends.is_empty()) {
            if let [a, b] = ends[..] {
                for (from, to) in [(a, b), (b, a)] {
                    found
                        .continuations
                        .insert(from, Continuation { next: Some(to), ..Continuation::default() });
                }
            } else if let Some((stem, [a, b], way)) = ends.iter().find_map(|&stem| self.tip(stem, ends)) {
                found.is_inner[stem] = true;
                joins::link(&mut found.continuations, a, b, way);
            } else {
                self.0.pair(&arms::of(ends, graph, self.0.depth), &found.is_inner, &mut found.continuations);
            }
        }
        for &stem in stems.iter().filter(|&&stem| found.is_inner[stem]) {
            let ends = &junctions[sets.root(graph.branches[stem].nodes[0])];
            if self.is_bare(stem, ends, &found.continuations) {
                found.bare.insert(stem);
            }
        }
        found
    }

    /// The sets of nodes that the stems make one junction, and for each branch whether it lies inside one.
    fn swallow(&self, stems: &[usize]) -> (Sets, Vec<bool>) {
        let graph = self.0.graph;
        let (mut sets, mut is_inner) = (Sets::new(graph.nodes.len()), vec![false; graph.branches.len()]);
        let mut degrees: Vec<usize> = graph.nodes.iter().map(|node| node.ends.len()).collect();
        for &stem in stems {
            let branch = &graph.branches[stem];
            let [a, b] = branch.nodes.map(|node| sets.root(node));
            let most = if branch.points.len() as f64 <= branch.width + SHORT_STEM { MOST_ENDS } else { 4 };
            if a != b && degrees[a] + degrees[b] - 2 <= most {
                sets.unite(a, b);
                (degrees[sets.root(a)], is_inner[stem]) = (degrees[a] + degrees[b] - 2, true);
            }
        }
        (sets, is_inner)
    }

    /// Whether the ways between the ends of its junction all miss a stem.
    fn is_bare(&self, stem: usize, ends: &[End], continuations: &Continuations) -> bool {
        let points = &self.0.graph.branches[stem].points;
        let (middle, reach) = (points[points.len() / 2], BARE_PENS * self.pen(ends) + BARE_PIXELS);
        let mut ways = ends.iter().filter_map(|end| continuations.get(end)).flat_map(|way| &way.points);
        ways.all(|&point| (point - middle).hypot() > reach)
    }

    /// The pen of the branches at a node, going by the longer ones.
    fn pen(&self, ends: &[End]) -> f64 {
        let mut branches: Vec<_> = ends.iter().map(|end| &self.0.graph.branches[end.branch]).collect();
        let longest = branches.iter().map(|branch| branch.points.len()).max().unwrap_or(0) as f64;
        branches.retain(|branch| branch.points.len() as f64 >= longest.min(UNSWOLLEN * branch.width));
        median(branches.iter().map(|branch| branch.width))
    }

    /// The two other branches at this end's node and the angle between them, if they are a fork with it as stem.
    fn fork(&self, stem: End) -> Option<([Arm; 2], f64)> {
        let graph = self.0.graph;
        let others: Vec<End> =
            graph.nodes[graph.node(stem)].ends.iter().copied().filter(|&end| end != stem).collect();
        let [a, b] = arms::of(&others, graph, self.0.depth)[..] else { return None };
        let along = graph.point(stem, (STEM_SPAN * a.width) as usize) - graph.point(stem, 0);
        (angle(a.inward + b.inward, along) < FORK_AIM).then_some(([a, b], angle(a.inward, b.inward)))
    }

    /// Whether a branch between two junctions is only where strokes overlap.
    fn is_shared(&self, branch: usize) -> bool {
        let (graph, ends) = (self.0.graph, [0, 1].map(|side| End { branch, side }));
        if ends.iter().any(|&end| graph.degree(end) < 3) {
            return false;
        }
        let length = line::length(&graph.branches[branch].points);
        let radii: f64 = ends.iter().map(|&end| (self.0.depth)(graph.point(end, 0))).sum();
        if length < INSIDE * radii + 1.0 {
            return true;
        }
        let [Some((arms, first)), Some((_, second))] = ends.map(|end| self.fork(end)) else { return false };
        let pen = self.pen(&arms.map(|arm| arm.end));
        let expected = overlap(pen, first) + overlap(pen, second);
        first.max(second) < CROSSING && length < (CROSSING_SLACK * expected + pen).min(LONGEST_STEM * pen)
    }

    /// A fork whose stem ends about where its sides would meet is one stroke with a sharp tip. Gives the stem's branch,
    /// the sides, and the way from one to the other.
    fn tip(&self, stem: End, ends: &[End]) -> Option<(usize, [Arm; 2], Vec<Vec2>)> {
        let Joins { graph, depth, .. } = self.0;
        if ends.len() != 3 || graph.degree(stem.other()) != 1 {
            return None;
        }
        let ([a, b], opening) = self.fork(stem)?;
        let (pen, length) = (self.pen(&[a.end, b.end]), graph.branches[stem.branch].points.len());
        if opening > TIP || length as f64 > (TIP_SLACK * overlap(pen, opening) + pen).min(LONGEST_STEM * pen)
        {
            return None;
        }
        let deep = (0..length).rev().find(|&step| depth(graph.point(stem, step)) > TIP_DEPTH * pen);
        let steps = deep.unwrap_or(length - 1);
        if (length - 1 - steps) as f64 > TAIL * pen
            && depth(graph.point(stem, (steps + length) / 2)) > TAIL_DEPTH * pen
        {
            return None;
        }
        let mut way = self.side(a, stem, steps, pen);
        way.extend(self.side(b, stem, steps, pen).into_iter().rev());
        Some((stem.branch, [a, b], way))
    }

    /// From an arm to the point so many steps along the stem: a fair bend if that stays in the ink, else the skeleton.
    fn side(&self, arm: Arm, stem: End, steps: usize, pen: f64) -> Vec<Vec2> {
        let graph = self.0.graph;
        let fair = joins::bend(arm.place, arm.inward, graph.point(stem, steps), None);
        if self.0.is_inked(&fair, pen) {
            return fair;
        }
        let mut points = vec![arm.place];
        points.extend((0..=steps).map(|step| graph.point(stem, step)));
        points
    }
}

/// How far from their crossing two lines that part by this angle come clear of each other.
fn overlap(pen: f64, opening: f64) -> f64 {
    pen / 2.0 / (opening.max(1.0) / 2.0).to_radians().sine()
}
