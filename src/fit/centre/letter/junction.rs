//! The places where strokes meet, turn a corner or end, each with the arms that lead to it.

use kurbo::Vec2;

use super::ink::Ink;
use crate::base::quantile::median;
use crate::base::sets::Sets;
use crate::base::sort::Sort;
use crate::fit::skeleton::graph::{Branch, End, Graph};
use crate::fit::skeleton::line::{self, unit};

/// Two nodes are one junction if the branch between them is shorter than this share of their two radii.
const INSIDE: f64 = 0.75;
/// So they are if it is at most this many times as long as if all its discs touched the same two notches,
const NOTCH_SLACK: f64 = 1.3;
/// and no longer than this share.
const LONGEST_INSIDE: f64 = 1.2;
/// So they are if the radius changes by this for each pixel between them, as from the hairline of an N to its diagonal.
const WEDGE_SLOPE: f64 = 0.18;
/// In ems. A longer wedge is a stroke that tapers.
const LONGEST_WEDGE: f64 = 0.3;
/// A wedge is nowhere thinner than this share of its thin end. The bar from a black E's stem to its serif is.
const NECK: f64 = 0.65;
/// In its largest radii: how far apart the nodes of one junction may be. A row of them is a stroke, such as a g's link.
const WIDEST: f64 = 2.4;
/// In the node's radii: an arm is clear of its junction after the first, if its width has settled, or else the second,
/// which counts a stem's radii if those are larger.
const LEAST_CUT: f64 = 0.9;
const MOST_CUT: f64 = 2.2;
/// The same for a free end, where the axis only wavers a little.
const END_CUT: f64 = 0.4;
/// A width has settled if the radius falls by less than this for each pixel, taken over this many, and it
/// does not grow as a wedge's does.
const SETTLED: f64 = 0.08;
const SLOPE_SPAN: usize = 4;
/// The most of a branch that one junction may take, if its other end is free, and if it is not.
const LEAF_ROOM: f64 = 0.6;
const ROOM: f64 = 0.42;
/// A bent arm's direction is taken over this many radii and pixels.
const SPAN_RADII: f64 = 1.5;
const SPAN_PIXELS: f64 = 8.0;
/// In pixels: how far a straight arm may leave its chord, and as a share of that chord.
const STRAIGHT: f64 = 0.35;
const STRAIGHT_SHARE: f64 = 0.01;
/// In radii: how far its first points may leave its line.
const MOST_BENT: f64 = 0.2;

/// In radii: how far the corners of the outline are from the middle of their junction.
const CORNER_REACH: f64 = 1.5;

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
    /// How many give way to the junction at its other end.
    far_cut: usize,
    pub place: Vec2,
    pub inward: Vec2,
    pub radius: f64,
    pub is_straight: bool,
    /// Positive if it bends to the left as it comes in, and 0 if it is straight.
    pub curvature: f64,
    /// If it goes on through the junction, the radius of the stub in which it ends.
    pub stub: Option<f64>,
}

impl Junction {
    /// Whether the outline has a corner here, and does not only bend.
    pub fn is_sharp(&self, ink: &Ink) -> bool {
        self.serif.is_some() || ink.has_corner(self.place, self.radius, CORNER_REACH)
    }
}

impl Arm {
    pub fn ray(&self) -> (Vec2, Vec2) {
        (self.place, self.inward)
    }

    pub fn ahead(&self, distance: f64) -> Vec2 {
        self.place + self.inward * distance
    }

    /// For an arm that is all that is left of its junction: it follows its axis nearly to the end.
    pub fn freed(&self, graph: &Graph, ink: &Ink) -> Self {
        let own = cut(self.end, [true, false], graph, ink).min(self.cut);
        arm(self.end, [own, self.far_cut], graph, ink)
    }
}

/// Removes the branches that lie inside a junction.
pub(super) fn all(graph: &mut Graph, ink: &Ink) -> Vec<Junction> {
    let radii: Vec<f64> = graph.nodes.iter().map(|node| ink.depth(node.place)).collect();
    let is_free: Vec<bool> = graph.nodes.iter().map(|node| node.ends.len() == 1).collect();
    let groups = merge_nodes(graph, &radii, ink);
    let cut = |end: End| cut(end, [end, end.other()].map(|end| is_free[graph.node(end)]), graph, ink);
    let mut junctions = Vec::new();
    for nodes in groups {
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

/// The nodes of each junction, and some empty lists. The shortest branches are swallowed first.
fn merge_nodes(graph: &mut Graph, radii: &[f64], ink: &Ink) -> Vec<Vec<usize>> {
    let is_inner = |&branch: &usize| {
        let Branch { nodes, points, .. } = &graph.branches[branch];
        nodes.iter().all(|&node| graph.nodes[node].ends.len() > 1) && is_inside(points, ink)
    };
    let mut inner: Vec<usize> = graph.living().filter(is_inner).collect();
    inner.order_by_key(|&branch| graph.branches[branch].points.len());
    let mut groups: Vec<Vec<usize>> = (0..graph.nodes.len()).map(|node| vec![node]).collect();
    let mut sets = Sets::new(graph.nodes.len());
    for branch in inner {
        let [one, other] = graph.branches[branch].nodes.map(|node| sets.root(node));
        let nodes = [&groups[one][..], &groups[other]].concat();
        let radius = nodes.iter().map(|&node| radii[node]).fold(0.0, f64::max);
        let is_near =
            |a: usize, b: usize| (graph.nodes[a].place - graph.nodes[b].place).hypot() < WIDEST * radius;
        if one != other && groups[one].iter().all(|&a| groups[other].iter().all(|&b| is_near(a, b))) {
            sets.unite(one, other);
            (groups[one], groups[other]) = Default::default();
            groups[sets.root(one)] = nodes;
            graph.remove(branch);
        }
    }
    groups
}

/// Whether a branch between two nodes is no stroke: it is very short, or a wedge, or only passes between two notches,
/// as where the arms of a K touch its stem.
fn is_inside(points: &[Vec2], ink: &Ink) -> bool {
    let [first, last] = [points[0], points[points.len() - 1]].map(|end| ink.depth(end));
    let waist = points.iter().map(|&point| ink.depth(point)).fold(f64::INFINITY, f64::min);
    let between_notches: f64 =
        [first, last].iter().map(|radius| (radius * radius - waist * waist).sqrt()).sum();
    let longest =
        (NOTCH_SLACK * between_notches).clamp(INSIDE * (first + last), LONGEST_INSIDE * (first + last));
    let length = line::length(points);
    let is_wedge = (first - last).abs() > WEDGE_SLOPE * length && length < LONGEST_WEDGE * ink.em;
    if is_wedge { waist > NECK * first.min(last) } else { length < longest }
}

/// How many points give way to the junction at an end. `is_free` is for this end and the other.
fn cut(end: End, is_free: [bool; 2], graph: &Graph, ink: &Ink) -> usize {
    let last = (graph.branches[end.branch].points.len() - 1) as f64;
    let depth = |step: usize| ink.depth(graph.point(end, step));
    if is_free[0] {
        return (END_CUT * depth(0)).min(last * (1.0 - LEAF_ROOM) / 2.0) as usize;
    }
    let room = last * if is_free[1] { LEAF_ROOM } else { ROOM };
    let [least, most] =
        [LEAST_CUT * depth(0), MOST_CUT * depth(0).max(ink.stem)].map(|cut| cut.min(room) as usize);
    let is_settled = |&step: &usize| {
        (-SETTLED..WEDGE_SLOPE).contains(&((depth(step + SLOPE_SPAN) - depth(step)) / SLOPE_SPAN as f64))
    };
    (least..most).find(is_settled).unwrap_or(most)
}

/// `cuts` is for this end and the other.
fn arm(end: End, cuts: [usize; 2], graph: &Graph, ink: &Ink) -> Arm {
    let steps = cuts[0]..graph.branches[end.branch].points.len() - cuts[1];
    let body: Vec<Vec2> = steps.map(|step| graph.point(end, step)).collect();
    let span = ((SPAN_RADII * ink.depth(body[0]) + SPAN_PIXELS) as usize).min(body.len() - 1);
    let radius = median(body[..=span].iter().map(|&point| ink.depth(point)));
    let straight = straight_part(&body, span, radius);
    let chord = |from: usize, to: usize| unit(body[from] - body[to]);
    let (skip, inward) = match straight {
        Some((from, to)) => (from, chord(from, to)),
        // A chord's direction lags behind an arc's by as much as it is long, so two chords give the tangent.
        None => (0, unit(chord(0, span / 2) * 2.0 - chord(0, span))),
    };
    let curvature =
        if straight.is_some() { 0.0 } else { 2.0 * chord(0, span).cross(inward) / span.max(1) as f64 };
    Arm {
        far_cut: cuts[1],
        curvature,
        end,
        cut: cuts[0] + skip,
        place: body[skip],
        inward,
        radius,
        is_straight: straight.is_some(),
        stub: None,
    }
}

/// The indices between which an arm is straight. A bracket or an ink trap may bend its first points a little.
fn straight_part(body: &[Vec2], span: usize, radius: f64) -> Option<(usize, usize)> {
    let last = body.len() - 1;
    let off = |points: &[Vec2], from: usize, to: usize| {
        let direction = unit(body[to] - body[from]);
        points.iter().map(|&point| (point - body[from]).cross(direction).abs()).fold(0.0, f64::max)
    };
    let mut best: Option<(f64, usize, usize)> = None;
    for from in [0, span / 2, span].map(|skip| skip.min(last / 3)) {
        let to = (from + 2 * span).min(last - from);
        let bow = off(&body[from..=to], from, to);
        let is_straight = bow < STRAIGHT.min(STRAIGHT_SHARE * (to - from) as f64)
            && (from == 0 || to - from >= span)
            && off(&body[..from], from, to) < MOST_BENT * radius;
        if is_straight && best.is_none_or(|(least, ..)| bow < least / 2.0) {
            best = Some((bow, from, to));
        }
    }
    best.map(|(_, from, to)| (from, to))
}
