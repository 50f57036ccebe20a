//! Drops the short branches with a free end that a hand would not write as strokes of their own.

use std::collections::HashSet;

use kurbo::Vec2;

use super::ink::Ink;
use super::junction::{Arm, Junction};
use super::leaf::{Leaf, THROUGH, drop_where};
use super::serifs;
use crate::base::sort::Sort;
use crate::fit::skeleton::graph::{End, Graph};
use crate::fit::skeleton::line::{self, angle, rays_meet};

/// In ems. A wedge that stands out farther is meant, as an arrow's barb is.
const LONGEST_WEDGE: f64 = 0.11;
/// A leaf whose tip has this share of a stem's radius, and this many ems, is a limb however short, as a black t's bar is.
const BLUNT: f64 = 0.75;
const THINNEST_LIMB: f64 = 0.06;
/// In degrees. Two arms that part by less make a sharp corner, whose tip has a branch.
const WIDEST_TIP: f64 = 80.0;
/// That branch is a stroke of its own if it is this share of the arms' radius deep, this many radii beyond the corner
/// or beside it.
const TAIL_DEPTH: f64 = 0.6;
const TAIL: f64 = 1.2;
/// In ems. A bent arm that is shorter, such as that of an r, would lose its bend with its serif.
const SHORT_ARM: f64 = 0.25;
/// A stub is too short to have a direction of its own: within this many of the junction's radii.
const LONGEST_STUB: f64 = 2.5;
/// The same in ems. The junction of a black X or Y is so large that whole arms are within those radii.
const LONGEST_STUB_EMS: f64 = 0.2;

#[inline(never)]
pub(super) fn drop_false(junctions: &mut Vec<Junction>, graph: &mut Graph, ink: &Ink) {
    // A serif may end in a spur of its own, and is a leaf only once that has gone.
    junctions
        .order_by(|a, b| (a.arms.len() > 1).cmp(&(b.arms.len() > 1)).then(a.radius.total_cmp(&b.radius)));
    let mut free = HashSet::new();
    for junction in junctions.iter_mut() {
        let before = junction.arms.clone();
        let mut leaves = leaves(junction, &free, graph, ink);
        drop_tips(junction, &mut leaves);
        serifs::drop(junction, &mut leaves, graph, ink);
        if junction.arms.len() > 3 {
            // The top of a t may be a wedge.
            drop_stubs(junction, &mut leaves, ink);
        }
        drop_where(junction, &mut leaves, |leaf| {
            let is_limb =
                before.len() > 2 && leaf.tip_radius() > (BLUNT * ink.stem).max(THINNEST_LIMB * ink.em);
            leaf.is_spur() && !is_limb && leaf.protrusion() < LONGEST_WEDGE * ink.em
        });
        if before.len() == 2 {
            drop_where(junction, &mut leaves, Leaf::is_ball);
        }
        drop_stubs(junction, &mut leaves, ink);
        for arm in before.iter().filter(|arm| junction.arms.iter().all(|kept| kept.end != arm.end)) {
            graph.remove(arm.end.branch);
        }
        if let [only] = &mut junction.arms[..] {
            if junction.serif.is_none() {
                free.insert(only.end);
            }
            let is_short = (graph.branches[only.end.branch].points.len() as f64) < SHORT_ARM * ink.em;
            if before.len() == 2 && !only.is_straight && (junction.serif.is_none() || is_short) {
                *only = only.freed(graph, ink);
            }
        }
    }
    junctions.retain(|junction| !graph.branches[junction.arms[0].end.branch].points.is_empty());
}

/// Without the junction's longest branch if all are leaves, so that something of it stays.
fn leaves(junction: &Junction, free: &HashSet<End>, graph: &Graph, ink: &Ink) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    for &arm in junction.arms.iter().filter(|arm| free.contains(&arm.end.other())) {
        let count = graph.branches[arm.end.branch].points.len();
        let points: Vec<Vec2> = (0..count).map(|step| graph.point(arm.end, step)).collect();
        leaves.push(Leaf { arm, depths: points.iter().map(|&point| ink.depth(point)).collect(), points });
    }
    leaves.order_by_key(|leaf| leaf.points.len());
    leaves.truncate(junction.arms.len() - 1);
    leaves
}

/// The branch in the point of a V ends about where the two sides meet, and the stem of a Y goes on.
fn drop_tips(junction: &mut Junction, leaves: &mut Vec<Leaf>) {
    let arms = junction.arms.clone();
    let is_tip = |leaf: &Leaf| {
        let others: Vec<&Arm> = arms.iter().filter(|arm| arm.end != leaf.arm.end).collect();
        let [a, b] = others[..] else { return false };
        let is_shorter = |side: &Leaf| side.arm.end != leaf.arm.end && side.length() < leaf.length();
        if leaves.iter().any(is_shorter) {
            return false;
        }
        let Some((distance, _)) = rays_meet(a.ray(), b.ray()) else { return false };
        let (corner, onward, radius) =
            (a.ahead(distance), line::unit(a.inward + b.inward), a.radius.max(b.radius));
        let is_tail = |(&point, &depth): (&Vec2, &f64)| {
            let beyond = (point - corner).dot(onward).max((point - corner).cross(onward).abs());
            depth > TAIL_DEPTH * a.radius.min(b.radius) && beyond > TAIL * radius
        };
        angle(a.inward, b.inward) < WIDEST_TIP
            && angle(onward, leaf.tip() - leaf.points[0]) < THROUGH
            && !leaf.points.iter().zip(&leaf.depths).any(is_tail)
    };
    if let Some(tip) = leaves.iter().find(|leaf| is_tip(leaf)).map(|leaf| leaf.arm.end) {
        drop_where(junction, leaves, |leaf| leaf.arm.end == tip);
    }
}

/// A stub that lies ahead of an arm is that arm's end, as the top of an n's stem is.
fn drop_stubs(junction: &mut Junction, leaves: &mut Vec<Leaf>, ink: &Ink) {
    let longest = (LONGEST_STUB * junction.radius).min(LONGEST_STUB_EMS * ink.em);
    let is_stub = |leaf: &Leaf| leaf.length() < longest;
    let mut dropped = Vec::new();
    for leaf in leaves.iter().filter(|leaf| is_stub(leaf)) {
        let is_long = |arm: &Arm| !leaves.iter().any(|other| other.arm.end == arm.end && is_stub(other));
        let aside = |arm: &Arm| (leaf.tip() - arm.place).cross(arm.inward).abs();
        let owners = junction.arms.iter_mut().filter(|arm| is_long(arm) && leaf.is_ahead_of(arm));
        if let Some(owner) = owners.min_by(|a, b| aside(a).total_cmp(&aside(b))) {
            owner.stub = Some(leaf.outer_radius());
            dropped.push(leaf.arm.end);
        }
    }
    drop_where(junction, leaves, |leaf| dropped.contains(&leaf.arm.end));
}
