//! From the ink to whole strokes and solid areas.
//!
//! What is not solid is thinned to a skeleton, and followed from end to end. A skeleton is wrong at ends, corners and
//! junctions, and a small letter consists of those. So the strokes are then checked against the ink's edge, which
//! [`witnesses`](super::witnesses) holds: [`settle`] moves them, [`mend`] adds what is missing, and [`blots`] finds the
//! marks that are better outlined.

use kurbo::Vec2;

use super::ink::Ink;
use super::solids::Solids;
use super::thinning::{self, Depth};
use super::tint::{Sampler, Tint};
use super::witnesses::Witnesses;
use super::{blots, centre, changes, gaps, mend, settle, whiskers};
use crate::base::quantile::median;
use crate::fit::skeleton::{Line, Stroke, corners, line, walk};
use crate::fit::trace::raster::{Mask, Patch};

/// A stroke shorter than this many widths is a dot, whose skeleton's direction means nothing.
const DOT: f64 = 0.6;
/// An end within this many pixels of a solid area runs into it.
const TOUCH: f64 = 2.0;
/// One mending shifts the strokes beside it, which may show the need for another.
const MENDINGS: usize = 2;

/// The strokes, and the ink that is outlined instead, if `allows_solids`.
pub(super) fn find(ink: &Ink, allows_solids: bool, colours: &Sampler) -> (Vec<Stroke>, Option<Mask>) {
    let (mut thin, depth) = (thinning::thinned(&ink.mask), Depth::of(&ink.mask));
    let patches = ink.mask.patches(true);
    let solids = Solids { ink, thin: &thin, depth: &depth, colours };
    let mut solid = if allows_solids { solids.find(&patches) } else { None };
    if let Some(solid) = &solid {
        thin = thin.zip(solid, |is_thin, is_solid| is_thin && !is_solid);
    }
    let mut strokes = Vec::new();
    for stroke in follow(&thin, &depth, ink, solid.as_ref(), colours) {
        changes::split(stroke, colours, &mut strokes);
    }

    // A crayon and the passes of a pencil have no edge that one stroke should follow.
    if ink.is_rough {
        sharpen(&mut strokes, &depth);
        walk::meet_exactly(&mut strokes);
        return (strokes, solid);
    }
    let witnesses = Witnesses::of(&patches, ink, solid.as_ref());
    settle::run(&mut strokes, &witnesses, &depth);
    // Enough mending would draw any letter, so the pens are judged before.
    let mut blots = blots::lettering(&strokes, &witnesses);
    for _ in 0..MENDINGS {
        if !mend::run(&mut strokes, &witnesses, &depth) {
            break;
        }
        settle::run(&mut strokes, &witnesses, &depth);
    }
    sharpen(&mut strokes, &depth);
    settle::run(&mut strokes, &witnesses, &depth);
    blots.extend(blots::single(&strokes, &witnesses));
    if allows_solids && !blots.is_empty() {
        let blots: Vec<&Patch> = blots.into_iter().map(|number| &patches[number]).collect();
        outline(&blots, &mut strokes, solid.get_or_insert_with(|| ink.mask.map(|_| false)));
    }
    whiskers::remove(&mut strokes, &ink.small);
    walk::meet_exactly(&mut strokes);
    (strokes, solid)
}

/// The strokes as the skeleton has them, with their ends where the pen was lifted.
fn follow(thin: &Mask, depth: &Depth, ink: &Ink, solid: Option<&Mask>, colours: &Sampler) -> Vec<Stroke> {
    let mut graph = thinning::graph(thin, depth, ink);
    centre::run(&mut graph, ink);
    let widths = graph.branches.iter().flat_map(|branch| branch.points.iter().map(|_| branch.width));
    let pen = median(widths).max(1.0);
    gaps::bridge(&mut graph, ink, pen);
    gaps::shave(&mut graph, ink, pen);
    changes::split_lengthwise(&mut graph, colours);
    let tints: Vec<Tint> = graph.branches.iter().map(|branch| colours.tint(&branch.points)).collect();
    let mut strokes = Vec::new();
    for mut stroke in walk::strokes(&graph, &|point| depth.at(point), &|a, b| tints[a].mismatch(tints[b])) {
        let Stroke { line: Line { points, is_closed, .. }, width, meets } = &mut stroke;
        if *is_closed {
            points.push(points[0]);
            *points = line::resampled(points);
            points.pop();
        } else if *meets == [false; 2] && line::length(points) < DOT * width.max(pen) {
            if touches(solid, points[0]) {
                continue;
            }
            (*points, *width) = centre::dot(points[points.len() / 2], *width, ink);
        } else {
            for is_met in *meets {
                points.reverse();
                if !is_met && !touches(solid, points[points.len() - 1]) {
                    *points = line::resampled(points);
                    centre::finish(points, *width, ink);
                }
            }
            *points = line::resampled(points);
        }
        strokes.push(stroke);
    }
    strokes
}

fn touches(solid: Option<&Mask>, point: Vec2) -> bool {
    let Some(solid) = solid else { return false };
    let steps = [-TOUCH, 0.0, TOUCH];
    steps.iter().any(|&x| steps.iter().any(|&y| solid.nearest(point + Vec2::new(x, y))))
}

fn sharpen(strokes: &mut [Stroke], depth: &Depth) {
    for Stroke { line, width, .. } in strokes.iter_mut().filter(|stroke| stroke.line.points.len() > 1) {
        if line.is_closed {
            line.points.push(line.points[0]);
        }
        (line.points, line.corners) =
            corners::sharpened(&line.points, line.is_closed, *width, &|at| depth.at(at));
        if line.is_closed {
            line.points.pop();
        }
    }
}

/// Makes patches solid, and drops the strokes that lie mostly in them.
fn outline(patches: &[&Patch], strokes: &mut Vec<Stroke>, solid: &mut Mask) {
    for patch in patches {
        patch.paint(solid, true);
    }
    strokes.retain(|Stroke { line, .. }| {
        2 * line.points.iter().filter(|&&point| solid.nearest(point)).count() <= line.points.len()
    });
}
