//! Carries strokes over faint stretches, and drops the faint side branches of a rough pencil.

use std::collections::HashMap;

use kurbo::Vec2;

use super::ink::Ink;
use crate::base::quantile::quantile;
use crate::base::sort::Sort;
use crate::fit::skeleton::graph::{End, Graph};
use crate::fit::skeleton::line::{self, angle, unit};
use crate::geometry::index::{Points, around};

/// The longest gap, in pens, between two ends, which confirm each other, and between an end and the side of a stroke.
const BETWEEN_ENDS: f64 = 8.0;
const TO_A_SIDE: f64 = 2.5;
/// An end's pen is the picture's, but at most this many times its own width, so that fine writing beside a marker
/// is not joined up. Its heading is taken over this many pens and pixels.
const MOST_PEN: f64 = 2.0;
const HEADING_PENS: f64 = 2.0;
const HEADING_PIXELS: usize = 2;
/// How far, in degrees, an end may point away from the end that it joins. Over a gap of one pen it is twice that.
const AIM: f64 = 40.0;
/// In choosing between partners, this many degrees of aim are as bad as one more pen of gap.
const DEGREES_PER_PEN: f64 = 15.0;
/// A branch's own ends are joined only if it is this many times as long as the gap, and so a loop.
const LOOP: f64 = 3.0;
/// An end lands on its own branch only this many pens further along, where that has come back.
const OWN_SIDE: f64 = 4.0;
/// A trail may bend this many pens to either side of the straight way.
const BEND: f64 = 0.3;
/// Its faintest place is this quantile of its darkness, which forgives a grain of the paper.
const FAINTEST: f64 = 0.05;
/// The blur of two marks that nearly touch reaches this share of their darkness between them.
const HALO: f64 = 0.2;
/// Within this many pens of each other, letters and signs must have this share more between them than their own blur.
const LETTER_GAP: f64 = 3.5;
const LETTER_MARGIN: f64 = 0.1;
/// A trail is this many times as dark as the paper this many pens beside it, which a smudge is not. Both are taken at
/// this quantile, below the ink at their ends.
const RIDGE: f64 = 1.3;
const BESIDE: f64 = 1.5;
const BETWEEN_INK: f64 = 0.3;
/// A side branch is shaved if it has fewer pens than this, less this many times its share of the stroke's darkness.
/// So the fainter it is, the longer it may be, and one with three quarters of that darkness always stays.
const SHAVED_PENS: f64 = 7.0;
const PENS_PER_SHARE: f64 = 9.0;
/// Its darkness is this quantile, below that of its root in the stroke.
const OWN_DARKNESS: f64 = 0.4;

/// A free end of a branch.
struct Tip {
    end: End,
    node: usize,
    place: Vec2,
    /// Outwards; zero for a dot.
    heading: Vec2,
    pen: f64,
}

/// Some darkness must run through a gap, so a dashed line stays dashed and an i keeps its dot.
pub(super) fn bridge(graph: &mut Graph, ink: &Ink, pen: f64) {
    join_ends(graph, ink, pen);
    graph.fuse();
    join_sides(graph, ink, pen);
    graph.fuse();
}

fn join_ends(graph: &mut Graph, ink: &Ink, pen: f64) {
    let tips = free_ends(graph, pen);
    let places = Points::numbered(tips.iter().map(|tip| tip.place).enumerate());
    let mut pairs = Vec::new();
    for (index, a) in tips.iter().enumerate() {
        for (other, _) in places.within(around(a.place, BETWEEN_ENDS * pen)) {
            if other > index
                && let Some(cost) = joining_cost(a, &tips[other], graph, ink)
            {
                pairs.push((cost, a, &tips[other]));
            }
        }
    }
    pairs.order_by(|a, b| a.0.total_cmp(&b.0));
    for (_, a, b) in pairs {
        if graph.nodes[a.node].ends.len() == 1 && graph.nodes[b.node].ends.len() == 1 {
            graph.add_branch([a.node, b.node], line::resampled(&[a.place, b.place]), a.pen.max(b.pen));
        }
    }
}

/// In pens, if the two may be joined at all.
fn joining_cost(a: &Tip, b: &Tip, graph: &Graph, ink: &Ink) -> Option<f64> {
    let (chord, pen) = (b.place - a.place, a.pen.max(b.pen));
    let (gap, aim) = (chord.hypot() / pen, angle(a.heading, chord).max(angle(b.heading, -chord)));
    let is_one_dash = a.end.branch == b.end.branch
        && graph.branches[a.end.branch].points.len() as f64 <= LOOP * chord.hypot() + pen;
    let is_aimed = gap < BETWEEN_ENDS && aim < AIM + AIM / gap.max(1.0);
    (is_aimed && !is_one_dash && has_trail(a.place, b.place, ink, pen)).then_some(gap + aim / DEGREES_PER_PEN)
}

/// The branch that passes through each pixel, and at which of its steps.
type Owners = HashMap<(i32, i32), (usize, usize)>;

fn join_sides(graph: &mut Graph, ink: &Ink, pen: f64) {
    let mut owners = Owners::new();
    for branch in graph.living() {
        for (step, &point) in graph.branches[branch].points.iter().enumerate() {
            owners.insert(pixel(point), (branch, step));
        }
    }
    let mut landings = Vec::new();
    for tip in free_ends(graph, pen) {
        if let Some((branch, step)) = first_ahead(&tip, graph, &owners)
            && has_trail(tip.place, graph.branches[branch].points[step], ink, tip.pen)
        {
            landings.push((branch, step, tip));
        }
    }
    // From the far end of each branch, so that the steps of the part that is left stay right.
    landings.order_by_key(|landing| std::cmp::Reverse((landing.0, landing.1)));
    for landings in landings.chunk_by(|a, b| a.0 == b.0) {
        let mut rest = graph.remove(landings[0].0);
        for &(_, step, ref tip) in landings {
            let place = rest.points[step];
            if step > 0 && step + 1 < rest.points.len() {
                let node = graph.add_node(place);
                graph.add_branch([node, rest.nodes[1]], rest.points[step..].to_vec(), rest.width);
                rest.points.truncate(step + 1);
                rest.nodes[1] = node;
            }
            let node = rest.nodes[usize::from(step > 0)];
            graph.add_branch([tip.node, node], line::resampled(&[tip.place, place]), tip.pen);
        }
        graph.add_branch(rest.nodes, rest.points, rest.width);
    }
}

/// The branch and the step that a tip points at.
fn first_ahead(tip: &Tip, graph: &Graph, owners: &Owners) -> Option<(usize, usize)> {
    if tip.heading == Vec2::ZERO {
        return None;
    }
    let own_step = (graph.branches[tip.end.branch].points.len() - 1) * tip.end.side;
    // Two rays side by side, in half pixels, cannot both slip between the pixels of a diagonal line.
    for halves in 2..(2.0 * TO_A_SIDE * tip.pen) as usize {
        let ahead = tip.place + tip.heading * (halves as f64 / 2.0);
        for point in [ahead, ahead + tip.heading.turn_90()] {
            if let Some(&(branch, step)) = owners.get(&pixel(point))
                && (branch != tip.end.branch || step.abs_diff(own_step) as f64 > OWN_SIDE * tip.pen)
            {
                return Some((branch, step));
            }
        }
    }
    None
}

fn pixel(point: Vec2) -> (i32, i32) {
    (point.x.round() as i32, point.y.round() as i32)
}

/// Whether more darkness runs through a gap than lies beside it, or than the blur of its two sides puts there.
fn has_trail(from: Vec2, to: Vec2, ink: &Ink, pen: f64) -> bool {
    let (gap, along) = ((to - from).hypot(), unit(to - from));
    let aside = along.turn_90() * (BEND * pen);
    let mut shades = Vec::new();
    for point in line::resampled(&[from, to]) {
        let across = [point - aside, point, point + aside].map(|point| ink.darkness.sample(point));
        shades.push(across.into_iter().fold(0.0, f64::max));
    }
    let ends = shades[0].min(shades[shades.len() - 1]);
    let mut least = ink.trail;
    if ink.small.nearest(from) && ink.small.nearest(to) && gap < LETTER_GAP * pen {
        let half = along * (gap / 2.0);
        least =
            least.max(HALO * ends).max(halo(from, half, ink) + halo(to, -half, ink) + LETTER_MARGIN * ends);
    } else if gap < TO_A_SIDE * pen {
        least = least.max(HALO * ends);
    }
    let by = along.turn_90() * (BESIDE * pen);
    let beside = darkness_between(from + by, to + by, ink).min(darkness_between(from - by, to - by, ink));
    quantile(shades.iter().copied(), BETWEEN_INK) > RIDGE * beside && quantile(shades, FAINTEST) > least
}

fn darkness_between(from: Vec2, to: Vec2, ink: &Ink) -> f64 {
    quantile(line::resampled(&[from, to]).into_iter().map(|point| ink.darkness.sample(point)), BETWEEN_INK)
}

/// The darkness as far from a place as `towards` leads, but in other directions, where only its blur reaches.
fn halo(place: Vec2, towards: Vec2, ink: &Ink) -> f64 {
    let others = [towards.turn_90(), -towards, -towards.turn_90()];
    others.map(|way| ink.darkness.sample(place + way)).into_iter().fold(f64::INFINITY, f64::min)
}

fn free_ends(graph: &Graph, pen: f64) -> Vec<Tip> {
    let mut tips = Vec::new();
    for end in graph.ends().filter(|&end| graph.degree(end) == 1) {
        let (place, pen) = (graph.point(end, 0), pen.min(MOST_PEN * graph.branches[end.branch].width));
        let heading = unit(place - graph.point(end, (HEADING_PENS * pen) as usize + HEADING_PIXELS));
        tips.push(Tip { end, node: graph.node(end), place, heading, pen });
    }
    tips
}

/// Removes short side branches that are much fainter than the stroke that they leave.
pub(super) fn shave(graph: &mut Graph, ink: &Ink, pen: f64) {
    for Tip { end, .. } in free_ends(graph, pen) {
        let points = &graph.branches[end.branch].points;
        if points.is_empty() || graph.degree(end.other()) < 3 {
            continue;
        }
        let own = quantile(points.iter().map(|&point| ink.darkness.sample(point)), OWN_DARKNESS);
        let share = own / ink.darkness.sample(graph.point(end.other(), 0)).max(1.0);
        if (points.len() as f64) < pen * (SHAVED_PENS - PENS_PER_SHARE * share) {
            graph.remove(end.branch);
        }
    }
    graph.fuse();
}
