//! The places where strokes meet, turn a corner or end, each with the arms that lead to it.

use kurbo::Vec2;

use super::ink::Ink;
use crate::base::quantile::median;
use crate::base::sets::Sets;
use crate::fit::skeleton::graph::{End, Graph};
use crate::fit::skeleton::line::{self, unit};
use crate::geometry::vector::Vector;

/// Two nodes are one junction if the branch between them is shorter than this share of their two radii.
const INSIDE: f64 = 0.8;
/// In the node's radii: an arm is clear of its junction after the first, if its width has settled, or else the second.
const LEAST_CUT: f64 = 0.9;
const MOST_CUT: f64 = 2.2;
/// The same for a free end, where the axis only wavers a little.
const END_CUT: f64 = 0.4;
/// A width has settled if the radius falls by less than this for each pixel, taken over this many.
const SETTLED: f64 = 0.08;
const SLOPE_SPAN: usize = 4;
/// The most of a branch that one junction may take, if its other end is free, and if it is not.
const LEAF_ROOM: f64 = 0.6;
const ROOM: f64 = 0.42;
/// A bent arm's direction is taken over this many radii and pixels.
const SPAN_RADII: f64 = 1.5;
const SPAN_PIXELS: f64 = 8.0;
/// In pixels: how far a straight arm may leave its chord.
const STRAIGHT: f64 = 0.35;

pub(super) struct Junction {
    /// Of its largest disc.
    pub place: Vec2,
    pub radius: f64,
    pub arms: Vec<Arm>,
    /// The radius of the serifs that were dropped here.
    pub serif: Option<f64>,
}

/// A branch where it comes clear of a junction.
#[derive(Clone, Copy)]
pub(super) struct Arm {
    pub end: End,
    /// How many of the branch's points lie before it.
    pub cut: usize,
    pub place: Vec2,
    pub inward: Vec2,
    pub radius: f64,
    pub is_straight: bool,
    /// Whether it goes on through the junction, to end in a stub beyond it.
    pub has_stub: bool,
}

impl Arm {
    pub fn ray(&self) -> (Vec2, Vec2) {
        (self.place, self.inward)
    }

    pub fn ahead(&self, distance: f64) -> Vec2 {
        self.place + self.inward * distance
    }
}

/// Removes the branches that lie inside a junction.
pub(super) fn all(graph: &mut Graph, ink: &Ink) -> Vec<Junction> {
    let radii: Vec<f64> = graph.nodes.iter().map(|node| ink.depth(node.place)).collect();
    let is_free: Vec<bool> = graph.nodes.iter().map(|node| node.ends.len() == 1).collect();
    let mut sets = Sets::new(graph.nodes.len());
    for branch in graph.living().collect::<Vec<_>>() {
        let [from, to] = graph.branches[branch].nodes;
        let is_short = line::length(&graph.branches[branch].points) < INSIDE * (radii[from] + radii[to]);
        if is_short && !is_free[from] && !is_free[to] && sets.root(from) != sets.root(to) {
            sets.unite(from, to);
            graph.remove(branch);
        }
    }
    let cut = |end: End| cut(end, [end, end.other()].map(|end| is_free[graph.node(end)]), graph, ink);
    let mut junctions = Vec::new();
    for nodes in sets.into_groups() {
        let ends = nodes.iter().flat_map(|&node| &graph.nodes[node].ends);
        let arms: Vec<Arm> = ends.map(|&end| arm(end, [cut(end), cut(end.other())], graph, ink)).collect();
        let largest = nodes.iter().copied().max_by(|&a, &b| radii[a].total_cmp(&radii[b]));
        if let Some(node) = largest.filter(|_| !arms.is_empty()) {
            junctions.push(Junction {
                place: graph.nodes[node].place,
                radius: radii[node],
                arms,
                serif: None,
            });
        }
    }
    junctions
}

/// How many points give way to the junction at an end. `is_free` is for this end and the other.
fn cut(end: End, is_free: [bool; 2], graph: &Graph, ink: &Ink) -> usize {
    let last = (graph.branches[end.branch].points.len() - 1) as f64;
    let depth = |step: usize| ink.depth(graph.point(end, step));
    if is_free[0] {
        return (END_CUT * depth(0)).min(last * (1.0 - LEAF_ROOM) / 2.0) as usize;
    }
    let room = last * if is_free[1] { LEAF_ROOM } else { ROOM };
    let [least, most] = [LEAST_CUT, MOST_CUT].map(|radii| (radii * depth(0)).min(room) as usize);
    let is_settled = |&step: &usize| depth(step) - depth(step + SLOPE_SPAN) < SETTLED * SLOPE_SPAN as f64;
    (least..most).find(is_settled).unwrap_or(most)
}

/// `cuts` is for this end and the other.
fn arm(end: End, cuts: [usize; 2], graph: &Graph, ink: &Ink) -> Arm {
    let steps = cuts[0]..graph.branches[end.branch].points.len() - cuts[1];
    let body: Vec<Vec2> = steps.map(|step| graph.point(end, step)).collect();
    let (place, last) = (body[0], body.len() - 1);
    let span = ((SPAN_RADII * ink.depth(place) + SPAN_PIXELS) as usize).min(last);
    let radius = median(body[..=span].iter().map(|&point| ink.depth(point)));
    let is_straight_to =
        |far: usize| body[..far].iter().all(|point| point.distance_to_edge(place, body[far]) < STRAIGHT);
    let is_straight = is_straight_to((2 * span).min(last));
    let chord = |far: usize| unit(place - body[far]);
    // A chord's direction lags behind an arc's by as much as it is long, so two chords give the tangent.
    let inward =
        if is_straight { chord((2 * span).min(last)) } else { unit(chord(span / 2) * 2.0 - chord(span)) };
    Arm { end, cut: cuts[0], place, inward, radius, is_straight, has_stub: false }
}
