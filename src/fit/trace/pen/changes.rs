//! Parts two inks that touch: strokes end to end or side by side, and solid areas.

use kurbo::Vec2;

use super::tint::{Sampler, Tint};
use crate::fit::skeleton::graph::{Branch, Graph};
use crate::fit::skeleton::{Line, Stroke, line};
use crate::fit::trace::raster::{Mask, Patch};

/// An ink lasts at least this many widths of a stroke, and this many pixels. A shorter stretch of another colour is a
/// line that crosses, or JPEG's doing.
const LEAST_WIDTHS: f64 = 4.0;
const LEAST_PIXELS: f64 = 24.0;
/// Two inks side by side are at least this many pixels of the picture wide. On a finer line, colours at its sides are
/// the lens's.
const LEAST_DOUBLE: f64 = 7.0;
/// A stroke is cut this many times over at most, which bounds the work on one that changes colour all along.
const MOST_LEVELS: usize = 4;
/// An area's second ink is sought among about this many of its pixels, and has at least this share of them.
const SAMPLES: usize = 400;
const LEAST_SHARE: f64 = 0.1;
/// Within an area, an island of the other ink covers at least this many square pens. A smaller one is grain, unless it
/// is a good part of all areas, whose width may have passed for the pen.
const LEAST_ISLAND: f64 = 9.0;

/// Makes two branches of each that is two inks side by side.
pub(super) fn split_lengthwise(graph: &mut Graph, colours: &Sampler) {
    for number in graph.living().collect::<Vec<_>>() {
        let Branch { points, width, nodes } = &graph.branches[number];
        if *width < LEAST_DOUBLE * colours.zoom || (points.len() as f64) < LEAST_WIDTHS * width {
            continue;
        }
        let [left, right] = [1.0, -1.0].map(|side| beside(points, side * width / 4.0));
        if !colours.tint(&left).is_other_ink(colours.tint(&right)) {
            continue;
        }
        // The second branch gets free ends of its own, or the two would be joined into a ring.
        let (nodes, width) = (*nodes, width / 2.0);
        let is_ring = graph.is_ring(number);
        let mut twins = nodes;
        for twin in &mut twins {
            if is_ring || graph.nodes[*twin].ends.len() == 1 {
                *twin = graph.add_node(graph.nodes[*twin].place);
            }
        }
        graph.remove(number);
        graph.add_branch(nodes, left, width);
        graph.add_branch(if is_ring { [twins[0]; 2] } else { twins }, right, width);
    }
}

/// The line at a distance to one side.
fn beside(points: &[Vec2], distance: f64) -> Vec<Vec2> {
    let guide = line::smoothed(points, distance.abs(), false);
    let moved: Vec<Vec2> =
        (0..guide.len()).map(|step| guide[step] + line::normal(&guide, step) * distance).collect();
    line::resampled(&moved)
}

/// Adds the parts of a stroke that each have one ink. It has no corners yet.
pub(super) fn split(stroke: Stroke, colours: &Sampler, parts: &mut Vec<Stroke>) {
    let Stroke { line: Line { points, is_closed, .. }, width, meets } = &stroke;
    let tints: Vec<Tint> = points.iter().map(|&point| colours.at(point)).collect();
    let mut cuts = Vec::new();
    find_cuts(&tints, 0, (LEAST_WIDTHS * width).max(LEAST_PIXELS) as usize, MOST_LEVELS, &mut cuts);
    if cuts.is_empty() {
        parts.push(stroke);
        return;
    }
    let mut runs: Vec<(Vec<Vec2>, [bool; 2])> = Vec::new();
    let (mut from, last) = (0, points.len() - 1);
    for to in cuts.into_iter().chain([last]) {
        runs.push((points[from..=to].to_vec(), [from == 0 && meets[0], to == last && meets[1]]));
        from = to;
    }
    if *is_closed && let Some((mut tail, _)) = runs.pop() {
        if colours.tint(&tail).is_other_ink(colours.tint(&runs[0].0)) {
            runs.push((tail, [false; 2]));
        } else {
            tail.append(&mut runs[0].0);
            runs[0].0 = tail;
        }
    }
    for (points, meets) in runs {
        let line = Line { points, corners: Vec::new(), is_closed: false };
        parts.push(Stroke { line, width: *width, meets });
    }
}

/// Adds, in order, the places where the ink changes. The first tint has the index `start`.
fn find_cuts(tints: &[Tint], start: usize, least: usize, levels: usize, cuts: &mut Vec<usize>) {
    if levels == 0 || tints.len() < 2 * least {
        return;
    }
    // The cut that leaves the least variance of hue on its two sides.
    let total = tints.iter().fold(Vec2::ZERO, |sum, tint| sum + tint.hue());
    let (mut before, mut best) = (Vec2::ZERO, (0.0, 0));
    for cut in 1..tints.len() {
        before += tints[cut - 1].hue();
        let gain = before.hypot2() / cut as f64 + (total - before).hypot2() / (tints.len() - cut) as f64;
        if gain > best.0 {
            best = (gain, cut);
        }
    }
    let (cut, (head, tail)) = (best.1, tints.split_at(best.1));
    if head.len().min(tail.len()) < least {
        return;
    }
    let [near_head, near_tail] = [&head[cut - least..], &tail[..least]].map(Tint::usual);
    if near_head.is_other_ink(near_tail) {
        find_cuts(head, start, least, levels - 1, cuts);
        cuts.push(start + cut);
        find_cuts(tail, start + cut, least, levels - 1, cuts);
    }
}

/// The solid areas as one mask, or as two if some area has two inks.
#[inline(never)]
pub(super) fn split_areas(solid: Mask, pen: f64, colours: &Sampler) -> Vec<Mask> {
    let mut second = None;
    for patch in solid.patches(true) {
        let Some([main, other]) = two_inks(&patch, &solid, colours) else { continue };
        let second = second.get_or_insert_with(|| solid.map(|_| false));
        for index in patch.indices() {
            let hue = colours.at(solid.place(index)).hue();
            second.pixels[index] = (hue - other).hypot2() < (hue - main).hypot2();
        }
    }
    let Some(mut second) = second else { return vec![solid] };
    let least = (LEAST_ISLAND * pen * pen).min(LEAST_SHARE / 2.0 * solid.count() as f64) as usize;
    for island in second.patches(true).iter().filter(|island| island.area() < least) {
        island.paint(&mut second, false);
    }
    let mut first = solid.zip(&second, |is_solid, is_second| is_solid && !is_second);
    for island in first.patches(true).iter().filter(|island| island.area() < least) {
        if island.indices().flat_map(|index| second.beside(index)).any(|next| second.pixels[next]) {
            island.paint(&mut first, false);
            island.paint(&mut second, true);
        }
    }
    vec![first, second]
}

/// The hues of an area's main ink and of another, if it has one.
fn two_inks(patch: &Patch, solid: &Mask, colours: &Sampler) -> Option<[Vec2; 2]> {
    let some = patch.indices().step_by(patch.area() / SAMPLES + 1);
    let tints: Vec<Tint> = some.map(|index| colours.at(solid.place(index))).collect();
    // Each channel's usual value may be another ink's, so the main ink is the sample that is most like those.
    let usual = Tint::usual(&tints);
    let main = *tints.iter().min_by(|a, b| a.distance(usual).total_cmp(&b.distance(usual)))?;
    let (others, own): (Vec<Tint>, Vec<Tint>) = tints.iter().partition(|tint| tint.is_other_ink(main));
    if (others.len().min(own.len()) as f64) < LEAST_SHARE * tints.len() as f64 {
        return None;
    }
    let [main, other] = [own, others].map(|tints| Tint::usual(&tints));
    main.is_other_ink(other).then(|| [main.hue(), other.hue()])
}
