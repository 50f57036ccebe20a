//! Drops the short branches with a free end that a hand would not write as strokes of their own.

use std::collections::HashSet;

use kurbo::Vec2;

use super::ink::Ink;
use super::junction::{Arm, Junction};
use crate::fit::skeleton::graph::{End, Graph};
use crate::fit::skeleton::line::{self, angle, rays_meet};

/// A spur runs into a corner of the outline: it is within this many radii, and its radius falls by this for each pixel.
const LONGEST_SPUR: f64 = 3.0;
const SPUR_SLOPE: f64 = 0.3;
/// In ems. A wedge that stands out farther is meant, as an arrow's barb is.
const LONGEST_WEDGE: f64 = 0.11;
/// In a ball's radii: how far from its middle the axis turns into it.
const BALL: f64 = 0.6;
/// In degrees. Two arms that part by less make a sharp corner, whose tip has a branch.
const WIDEST_TIP: f64 = 80.0;
/// That branch is a stroke of its own if it is this share of the arms' radius deep, this many radii beyond the corner
/// or beside it.
const TAIL_DEPTH: f64 = 0.6;
const TAIL: f64 = 1.2;
/// A serif is thinner than this share of the letter's thick strokes, and a slab than this.
const SERIF_RADIUS: f64 = 0.62;
const SLAB_RADIUS: f64 = 0.88;
/// One that is thinner than this needs no corner to show that it is a serif.
const FINE_RADIUS: f64 = 0.5;
/// In ems: how far a serif stands out at most. One that is alone and level on an upright stem may be a bracket's arm or the flag of a 1.
const LONGEST_SERIF: f64 = 0.19;
const LONGEST_SLAB: f64 = 0.135;
const LONGEST_LONE_SERIF: f64 = 0.095;
/// In ems. What stands out less is only the sharp corner of a stroke that is cut off aslant.
const SHORTEST_SERIF: f64 = 0.045;
/// The sine of the most that a longer serif slants.
const MOST_SLANT: f64 = 0.55;
/// A hook is this many times as long as its chord, and a serif is straighter.
const CURLED: f64 = 1.12;
/// The sine of the most that a stem leans, in an italic.
const UPRIGHT: f64 = 0.35;
/// In degrees. Two arms that turn by less are one stroke that passes through.
const THROUGH: f64 = 40.0;
/// An arm that has less than this share of another's radius is no part of the same stroke.
const THINNER: f64 = 0.6;
/// In ems. A bent arm that is shorter, such as that of an r, would lose its bend with its serif.
const SHORT_ARM: f64 = 0.25;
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

    /// Whether it only turns into the middle of the ball in which a stroke ends.
    fn is_ball(&self) -> bool {
        (self.tip() - self.points[0]).hypot() < BALL * self.tip_radius()
    }

    /// Whether it is about level or upright. A script's joining stroke rises between the two.
    fn is_square(&self) -> bool {
        let direction = line::unit(self.tip() - self.points[0]);
        direction.x.abs().min(direction.y.abs()) < MOST_SLANT
    }

    fn is_curled(&self) -> bool {
        self.length() > CURLED * (self.tip() - self.points[0]).hypot()
    }

    fn is_level(&self) -> bool {
        let chord = self.tip() - self.points[0];
        chord.x.abs() > chord.y.abs()
    }
}

pub(super) fn drop_false(junctions: &mut Vec<Junction>, graph: &mut Graph, ink: &Ink) {
    // A serif may end in a spur of its own, and is a leaf only once that has gone.
    junctions.sort_by(|a, b| (a.arms.len() > 1).cmp(&(b.arms.len() > 1)).then(a.radius.total_cmp(&b.radius)));
    let mut free = HashSet::new();
    for junction in junctions.iter_mut() {
        let before = junction.arms.clone();
        let mut leaves = leaves(junction, &free, graph, ink);
        drop_tips(junction, &mut leaves);
        if !is_bracket(junction, &leaves, graph, ink) {
            drop_serifs(junction, &mut leaves, ink);
        }
        if junction.arms.len() > 3 {
            // The top of a t may be a wedge.
            drop_stubs(junction, &mut leaves);
        }
        drop_where(junction, &mut leaves, |leaf| {
            leaf.is_spur() && leaf.protrusion() < LONGEST_WEDGE * ink.em
        });
        if before.len() == 2 {
            drop_where(junction, &mut leaves, Leaf::is_ball);
        }
        drop_stubs(junction, &mut leaves);
        for arm in before.iter().filter(|arm| junction.arms.iter().all(|kept| kept.end != arm.end)) {
            graph.remove(arm.end.branch);
        }
        if let [only] = &mut junction.arms[..] {
            if junction.serif.is_none() {
                free.insert(only.end);
            }
            let is_short = (graph.branches[only.end.branch].points.len() as f64) < SHORT_ARM * ink.em;
            if before.len() == 2 && (junction.serif.is_none() || (is_short && !only.is_straight)) {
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

/// The arm of a square bracket is like the serif at the head of an l, but is mirrored at the stem's other end.
fn is_bracket(junction: &Junction, leaves: &[Leaf], graph: &Graph, ink: &Ink) -> bool {
    let ([leaf], [a, b]) = (leaves, &junction.arms[..]) else { return false };
    let far = if a.end == leaf.arm.end { b.end } else { a.end }.other();
    let out = leaf.points[leaf.points.len() * 2 / 3] - junction.place;
    let is_inked = |side: f64| ink.depth(graph.point(far, 0) + Vec2::new(side * out.x, -out.y)) > 0.0;
    leaf.is_level() && !leaf.is_spur() && graph.degree(far) <= 2 && is_inked(1.0) && !is_inked(-1.0)
}

/// Serifs are short and thin, and sit where a stroke ends or turns a corner. The bar of an f crosses one.
fn drop_serifs(junction: &mut Junction, leaves: &mut Vec<Leaf>, ink: &Ink) {
    let is_upright = |arm: &Arm| arm.inward.x.abs() < UPRIGHT;
    let is_on_stem = junction.arms.len() == 2 && junction.arms.iter().any(is_upright);
    let is_serif = |leaf: &Leaf| {
        let (radius, length) = (leaf.outer_radius() / ink.stem, leaf.protrusion() / ink.em);
        let is_small = (radius < SERIF_RADIUS && length < LONGEST_SERIF)
            || (radius < SLAB_RADIUS && length < LONGEST_SLAB);
        let may_be_long = leaf.is_square() && !(is_on_stem && leaf.is_level());
        is_small && !leaf.is_curled() && (length < LONGEST_LONE_SERIF || may_be_long)
    };
    let serifs: Vec<&Leaf> = leaves.iter().filter(|leaf| is_serif(leaf)).collect();
    let rest: Vec<&Arm> =
        junction.arms.iter().filter(|arm| serifs.iter().all(|serif| serif.arm.end != arm.end)).collect();
    let is_end = match rest[..] {
        // The hook of a bold t is as short and as thick as a slab, but round.
        [_] if serifs.len() == 1 => {
            serifs[0].outer_radius() < FINE_RADIUS * ink.stem || junction.is_sharp(ink)
        }
        // What goes on between two serifs is the top of a t, or a cedilla.
        [only] => {
            serifs.iter().all(|serif| (serifs.len() == 2 && serif.is_level()) || !is_ahead(serif, only))
        }
        // The tail of a Q crosses a bowl, which has no corner however much it turns.
        [a, b] if !a.is_straight && !b.is_straight => false,
        // Two strokes that both go on beyond their corner cross, as those of a # do.
        [a, b] if [a, b].iter().all(|arm| serifs.iter().any(|serif| is_ahead(serif, arm))) => false,
        [a, b] => angle(a.inward, -b.inward) > THROUGH || joins_stem(a, b) || joins_stem(b, a),
        _ => false,
    };
    if is_end {
        let true_serifs =
            serifs.iter().filter(|serif| !serif.is_spur() && serif.protrusion() > SHORTEST_SERIF * ink.em);
        junction.serif = true_serifs.map(|serif| serif.outer_radius()).min_by(f64::total_cmp);
        drop_where(junction, leaves, is_serif);
    }
}

/// Whether a thin arm runs into a stem, as the bowl of a d does. It may well point along it.
fn joins_stem(arm: &Arm, stem: &Arm) -> bool {
    stem.is_straight && arm.radius < THINNER * stem.radius
}

/// Whether an arm points at a leaf's tip, and the leaf leads the same way.
fn is_ahead(leaf: &Leaf, arm: &Arm) -> bool {
    (leaf.tip() - arm.place).cross(arm.inward).abs() < arm.radius
        && angle(arm.inward, leaf.tip() - leaf.points[0]) < THROUGH
        && arm.radius > THINNER * leaf.outer_radius()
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
            owner.stub = Some(leaf.outer_radius());
            dropped.push(leaf.arm.end);
        }
    }
    drop_where(junction, leaves, |leaf| dropped.contains(&leaf.arm.end));
}
