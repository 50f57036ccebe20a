//! Serifs: leaves that are short and thin, and that sit where a stroke ends or turns a corner.

use kurbo::Vec2;

use super::ink::Ink;
use super::junction::{Arm, Junction};
use super::leaf::{Leaf, THINNER, THROUGH, drop_where};
use crate::fit::skeleton::graph::Graph;
use crate::fit::skeleton::line::angle;

/// A serif is thinner than this share of the letter's thick strokes, and a slab than this.
const SERIF_RADIUS: f64 = 0.62;
const SLAB_RADIUS: f64 = 0.88;
/// A leaf with this radius in ems is heavy. A black letter's limbs are as short as slabs, so a heavy slab must be
/// thinner than this share.
const HEAVY: f64 = 0.05;
const HEAVY_SLAB_RADIUS: f64 = 0.78;
/// In ems: how far a serif stands out at most, and a slab.
const LONGEST_SERIF: f64 = 0.19;
const LONGEST_SLAB: f64 = 0.135;
/// The same for one that slants, or that is alone and level on a stem. The flag of a 1 is longer.
const LONGEST_LONE_SERIF: f64 = 0.095;
/// In ems. What stands out less is only the sharp corner of a stroke that is cut off aslant.
const SHORTEST_SERIF: f64 = 0.045;
/// The sine of the most that a stem leans, in an italic.
const UPRIGHT: f64 = 0.35;

#[inline(never)]
pub(super) fn drop(junction: &mut Junction, leaves: &mut Vec<Leaf>, graph: &Graph, ink: &Ink) {
    if is_bracket(junction, leaves, graph, ink) {
        return;
    }
    let is_upright = |arm: &Arm| arm.inward.x.abs() < UPRIGHT;
    let is_on_stem = junction.arms.len() == 2 && junction.arms.iter().any(is_upright);
    let is_serif = |leaf: &Leaf| {
        let (radius, length) = (leaf.outer_radius() / ink.stem, leaf.protrusion() / ink.em);
        let slab_radius = if is_heavy(leaf, ink) { HEAVY_SLAB_RADIUS } else { SLAB_RADIUS };
        let is_small = (radius < SERIF_RADIUS && length < LONGEST_SERIF)
            || (radius < slab_radius && length < LONGEST_SLAB);
        let may_be_long = leaf.is_square() && !(is_on_stem && leaf.is_level());
        // The leg of a top-heavy P is thin beside its head, but no serif hangs so far.
        let is_leg = is_heavy(leaf, ink) && is_upright(&leaf.arm) && length > LONGEST_LONE_SERIF;
        is_small && !is_leg && !leaf.is_curled() && (length < LONGEST_LONE_SERIF || may_be_long)
    };
    let serifs: Vec<&Leaf> = leaves.iter().filter(|leaf| is_serif(leaf)).collect();
    if is_stroke_end(junction, &serifs, ink) {
        let true_serifs =
            serifs.iter().filter(|serif| !serif.is_spur() && serif.protrusion() > SHORTEST_SERIF * ink.em);
        junction.serif = true_serifs.map(|serif| serif.outer_radius()).min_by(f64::total_cmp);
        drop_where(junction, leaves, is_serif);
    }
}

fn is_heavy(leaf: &Leaf, ink: &Ink) -> bool {
    leaf.outer_radius() > HEAVY * ink.em
}

/// Whether a stroke ends or turns a corner here once these leaves have gone. The bar of an f crosses one that goes on.
fn is_stroke_end(junction: &Junction, serifs: &[&Leaf], ink: &Ink) -> bool {
    let rest: Vec<&Arm> =
        junction.arms.iter().filter(|arm| serifs.iter().all(|serif| serif.arm.end != arm.end)).collect();
    match rest[..] {
        // The hook of a bold t is as short and as thick as a slab, but round.
        [_] if serifs.len() == 1 => {
            serifs[0].outer_radius() < SERIF_RADIUS * ink.stem || junction.is_sharp(ink)
        }
        // The bar and the hook of a black f are all short, but no stroke ends in three slabs.
        [_] if serifs.len() > 2 && serifs.iter().all(|serif| is_heavy(serif, ink)) => false,
        // What goes on between two serifs is the top of a t, or a cedilla.
        [only] => {
            serifs.iter().all(|serif| (serifs.len() == 2 && serif.is_level()) || !serif.is_ahead_of(only))
        }
        // The tail of a Q crosses a bowl, which has no corner however much it turns.
        [a, b] if !a.is_straight && !b.is_straight => false,
        // Two strokes that both go on beyond their corner cross, as those of a # do.
        [a, b] if [a, b].iter().all(|arm| serifs.iter().any(|serif| serif.is_ahead_of(arm))) => false,
        [a, b] => angle(a.inward, -b.inward) > THROUGH || joins_stem(a, b) || joins_stem(b, a),
        _ => false,
    }
}

/// Whether a thin arm runs into a stem, as the bowl of a d does. It may well point along it.
fn joins_stem(arm: &Arm, stem: &Arm) -> bool {
    stem.is_straight && arm.radius < THINNER * stem.radius
}

/// The arm of a square bracket is like the serif at the head of an l, but is mirrored at the stem's other end.
fn is_bracket(junction: &Junction, leaves: &[Leaf], graph: &Graph, ink: &Ink) -> bool {
    let ([leaf], [a, b]) = (leaves, &junction.arms[..]) else { return false };
    let far = if a.end == leaf.arm.end { b.end } else { a.end }.other();
    let out = leaf.points[leaf.points.len() * 2 / 3] - junction.place;
    let is_inked = |side: f64| ink.depth(graph.point(far, 0) + Vec2::new(side * out.x, -out.y)) > 0.0;
    leaf.is_level() && !leaf.is_spur() && graph.degree(far) <= 2 && is_inked(1.0) && !is_inked(-1.0)
}
