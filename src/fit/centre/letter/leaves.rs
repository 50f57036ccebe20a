//! Drops the short branches with a free end that a hand would not write as strokes of their own.

use kurbo::Vec2;

use super::ink::Ink;
use super::junction::{Arm, Junction};
use crate::fit::skeleton::graph::Graph;
use crate::fit::skeleton::line::{self, angle, rays_meet};

/// A spur runs into a corner of the outline: it is within this many radii, and its radius falls by this for each pixel.
const LONGEST_SPUR: f64 = 3.0;
const SPUR_SLOPE: f64 = 0.3;
/// In degrees. Two arms that part by less make a sharp corner, whose tip has a branch.
const WIDEST_TIP: f64 = 80.0;
/// That branch is a stroke of its own if it is this share of the arms' radius deep, this many radii beyond the corner.
const TAIL_DEPTH: f64 = 0.6;
const TAIL: f64 = 1.2;
/// A serif is thinner than this share of the letter's thick strokes.
const SERIF_RADIUS: f64 = 0.78;
/// In ems: how far a serif stands out at most. One that is alone and level may be a bracket's arm or the flag of a 1.
const LONGEST_SERIF: f64 = 0.17;
const LONGEST_LONE_SERIF: f64 = 0.095;
/// In degrees. Two arms that turn by less are one stroke that passes through.
const THROUGH: f64 = 40.0;
/// A stub is too short to have a direction of its own: within this many of the junction's radii.
const LONGEST_STUB: f64 = 2.5;

/// A branch that leaves a junction and has a free end.
struct Leaf {
    arm: Arm,
    /// From the junction outward.
    points: Vec<Vec2>,
    depths: Vec<f64>,
}

impl Leaf {
    fn length(&self) -> f64 {
        line::length(&self.points)
    }

    fn tip(&self) -> Vec2 {
        self.points[self.points.len() - 1]
    }

    fn tip_radius(&self) -> f64 {
        self.depths[self.depths.len() - 1]
    }

    /// How far its ink reaches beyond the disc at its root.
    fn protrusion(&self) -> f64 {
        (self.tip() - self.points[0]).hypot() + self.tip_radius() - self.depths[0]
    }

    /// The largest radius in its outer part, which a bracket no longer swells.
    fn outer_radius(&self) -> f64 {
        self.depths[self.depths.len() * 2 / 3..].iter().copied().fold(0.0, f64::max)
    }

    fn is_spur(&self) -> bool {
        let (length, half) = (self.length(), self.depths[self.depths.len() / 2]);
        length < LONGEST_SPUR * self.depths[0] && half - self.tip_radius() > SPUR_SLOPE * length / 2.0
    }

    fn is_level(&self) -> bool {
        let chord = self.tip() - self.points[0];
        chord.x.abs() > chord.y.abs()
    }
}

pub(super) fn drop_false(junctions: &mut Vec<Junction>, graph: &mut Graph, ink: &Ink) {
    let mut is_free = vec![false; graph.nodes.len()];
    for junction in junctions.iter() {
        if let [only] = junction.arms[..] {
            is_free[graph.node(only.end)] = true;
        }
    }
    for junction in junctions.iter_mut().filter(|junction| junction.arms.len() > 1) {
        let before = junction.arms.clone();
        let mut leaves = leaves(junction, &is_free, graph, ink);
        drop_tips(junction, &mut leaves);
        drop_serifs(junction, &mut leaves, ink);
        drop_where(junction, &mut leaves, Leaf::is_spur);
        drop_stubs(junction, &mut leaves);
        for arm in before.iter().filter(|arm| junction.arms.iter().all(|kept| kept.end != arm.end)) {
            graph.remove(arm.end.branch);
        }
    }
    junctions.retain(|junction| !graph.branches[junction.arms[0].end.branch].points.is_empty());
}

/// Without the junction's longest branch if all are leaves, so that something of it stays.
fn leaves(junction: &Junction, is_free: &[bool], graph: &Graph, ink: &Ink) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    for &arm in junction.arms.iter().filter(|arm| is_free[graph.node(arm.end.other())]) {
        let count = graph.branches[arm.end.branch].points.len();
        let points: Vec<Vec2> = (0..count).map(|step| graph.point(arm.end, step)).collect();
        leaves.push(Leaf { arm, depths: points.iter().map(|&point| ink.depth(point)).collect(), points });
    }
    leaves.sort_by_key(|leaf| leaf.points.len());
    leaves.truncate(junction.arms.len() - 1);
    leaves
}

fn drop_where(junction: &mut Junction, leaves: &mut Vec<Leaf>, is_false: impl Fn(&Leaf) -> bool) {
    for leaf in leaves.extract_if(.., |leaf| is_false(leaf)) {
        junction.arms.retain(|arm| arm.end != leaf.arm.end);
    }
}

/// The branch in the point of a V ends about where the two sides meet, and the stem of a Y goes on.
fn drop_tips(junction: &mut Junction, leaves: &mut Vec<Leaf>) {
    let arms = junction.arms.clone();
    let is_tip = |leaf: &Leaf| {
        let others: Vec<&Arm> = arms.iter().filter(|arm| arm.end != leaf.arm.end).collect();
        let [a, b] = others[..] else { return false };
        let Some((distance, _)) = rays_meet(a.ray(), b.ray()) else { return false };
        let (corner, onward, radius) =
            (a.ahead(distance), line::unit(a.inward + b.inward), a.radius.max(b.radius));
        let is_tail = |(&point, &depth): (&Vec2, &f64)| {
            depth > TAIL_DEPTH * a.radius.min(b.radius) && (point - corner).dot(onward) > TAIL * radius
        };
        angle(a.inward, b.inward) < WIDEST_TIP
            && angle(onward, leaf.tip() - leaf.points[0]) < THROUGH
            && !leaf.points.iter().zip(&leaf.depths).any(is_tail)
    };
    if let Some(tip) = leaves.iter().find(|leaf| is_tip(leaf)).map(|leaf| leaf.arm.end) {
        drop_where(junction, leaves, |leaf| leaf.arm.end == tip);
    }
}

/// Serifs are short and thin, and sit where a stroke ends or turns a corner. The bar of an f crosses one.
fn drop_serifs(junction: &mut Junction, leaves: &mut Vec<Leaf>, ink: &Ink) {
    let is_alone = junction.arms.len() == 2;
    let is_serif = |leaf: &Leaf| {
        let longest = if is_alone && leaf.is_level() { LONGEST_LONE_SERIF } else { LONGEST_SERIF };
        leaf.outer_radius() < SERIF_RADIUS * ink.stem && leaf.protrusion() < longest * ink.em
    };
    let serifs: Vec<&Leaf> = leaves.iter().filter(|leaf| is_serif(leaf)).collect();
    let rest: Vec<&Arm> =
        junction.arms.iter().filter(|arm| serifs.iter().all(|serif| serif.arm.end != arm.end)).collect();
    let is_end = match rest[..] {
        [only] => serifs.len() <= 2 || serifs.iter().all(|serif| !is_ahead(serif, only)),
        [a, b] => angle(a.inward, -b.inward) > THROUGH,
        _ => false,
    };
    if is_end {
        let true_serifs = serifs.iter().filter(|serif| serif.is_level() || !serif.is_spur());
        junction.serif = true_serifs.map(|serif| serif.outer_radius()).min_by(f64::total_cmp);
        drop_where(junction, leaves, is_serif);
    }
}

/// Whether an arm points at a leaf's tip, and the leaf leads the same way.
fn is_ahead(leaf: &Leaf, arm: &Arm) -> bool {
    (leaf.tip() - arm.place).cross(arm.inward).abs() < arm.radius
        && angle(arm.inward, leaf.tip() - leaf.points[0]) < THROUGH
}

/// A stub that lies ahead of an arm is that arm's end, as the top of an n's stem is.
fn drop_stubs(junction: &mut Junction, leaves: &mut Vec<Leaf>) {
    let is_stub = |leaf: &Leaf| leaf.length() < LONGEST_STUB * junction.radius;
    let mut dropped = Vec::new();
    for leaf in leaves.iter().filter(|leaf| is_stub(leaf)) {
        let is_long = |arm: &Arm| !leaves.iter().any(|other| other.arm.end == arm.end && is_stub(other));
        let aside = |arm: &Arm| (leaf.tip() - arm.place).cross(arm.inward).abs();
        let owners = junction.arms.iter_mut().filter(|arm| is_long(arm) && is_ahead(leaf, arm));
        if let Some(owner) = owners.min_by(|a, b| aside(a).total_cmp(&aside(b))) {
            owner.has_stub = true;
            dropped.push(leaf.arm.end);
        }
    }
    drop_where(junction, leaves, |leaf| dropped.contains(&leaf.arm.end));
}
