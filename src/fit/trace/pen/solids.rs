//! Tells solid areas from strokes, and gives their outlines.

use std::collections::HashSet;

use kurbo::Vec2;

use super::ink::Ink;
use super::thinning::Depth;
use crate::base::quantile::{median, quantile};
use crate::fit::skeleton::Stroke;
use crate::fit::trace::raster::{Mask, Patch};

/// An area is solid where it is this many pens wide. Crossings and doubled lines reach two.
const SOLID: f64 = 2.7;
/// A blot is at least this many of the picture's usual pens wide, and its strokes leave out this share of it.
const BLOT: f64 = 1.8;
const LEFT_OUT: f64 = 0.08;

/// The ink that no pen of the picture would leave in one stroke.
pub(super) fn find(mask: &Mask, thin: &Mask, depth: &Depth) -> Option<Mask> {
    let radii = |patch: &Patch| -> Vec<f64> {
        patch.indices().filter(|&index| thin.pixels[index]).map(|index| depth.of_pixel(index)).collect()
    };
    let patches: Vec<(Vec<f64>, Patch)> =
        mask.patches(true).into_iter().map(|patch| (radii(&patch), patch)).collect();
    let usual = median(patches.iter().flat_map(|(radii, _)| radii.iter().copied()));
    let (mut solid, mut is_any) = (mask.map(|_| false), false);
    for (radii, patch) in &patches {
        let [own, wide, widest] = [0.5, 0.85, 1.0].map(|share| quantile(radii.iter().copied(), share));
        // A mark of even width was made by a broader pen.
        let is_long = patch.area() as f64 > 7.0 * widest * widest;
        let pen = if is_long && wide < 1.7 * own { own.max(usual) } else { usual };
        let least = SOLID * pen + 0.5;
        if !is_long && (widest > least || widest > (mask.longer_side() as f64 / 40.0).max(8.0)) {
            patch.paint(&mut solid, true);
            is_any = true;
        } else if widest > 1.15 * least {
            let cores = patch.indices().filter(|&index| depth.of_pixel(index) > least);
            grow(&mut solid, mask, depth, cores.collect());
            is_any = true;
            // A silhouette's legs and tail belong to it.
            let area = patch.indices().filter(|&index| solid.pixels[index]).count();
            let left = patch.indices().filter(|&index| thin.pixels[index] && !solid.pixels[index]);
            let left: Vec<f64> = left.map(|index| depth.of_pixel(index)).collect();
            let is_even = quantile(left.iter().copied(), 0.8) < 1.4 * quantile(left.iter().copied(), 0.2);
            if 2 * area > patch.area()
                && (!is_even && left.len() < 3 * patch.extent(mask) || (left.len() as f64) < widest)
            {
                patch.paint(&mut solid, true);
            }
        }
    }
    if !is_any {
        return None;
    }
    // So do the corners and tufts that no disc reaches into.
    let rest = mask.zip(&solid, |is_ink, is_solid| is_ink && !is_solid);
    for patch in rest.patches(true) {
        let contact = patch
            .indices()
            .filter(|&index| rest.beside(index).iter().any(|&next| solid.pixels[next]))
            .count();
        if contact > 0
            && patch.extent(mask) as f64 <= (6.0 * usual).max(1.5 * contact as f64).min(16.0 * usual)
        {
            patch.paint(&mut solid, true);
        }
    }
    Some(solid)
}

/// Makes solid the broad marks that their strokes would not look like, such as small letters in a fat marker.
pub(super) fn take_blots(strokes: &mut Vec<Stroke>, solid: &mut Option<Mask>, ink: &Ink) {
    let broad = || strokes.iter().filter(|stroke| stroke.width > BLOT * ink.pen);
    if broad().next().is_none() {
        return;
    }
    let (mut drawn, mut is_broad) = (ink.mask.map(|_| false), ink.mask.map(|_| false));
    for Stroke { line, width, .. } in strokes.iter() {
        for &point in line.points.iter().step_by(1 + (width / 6.0) as usize).chain(line.points.last()) {
            drawn.paint_disc(point, 0.55 * width + 1.0);
        }
    }
    broad().flat_map(|stroke| &stroke.line.points).for_each(|&point| is_broad.paint_disc(point, 1.0));
    let solid = solid.get_or_insert_with(|| ink.mask.map(|_| false));
    let mut blots = ink.mask.map(|_| false);
    for patch in ink.mask.patches(true) {
        let left_out = patch.indices().filter(|&index| !drawn.pixels[index] && !solid.pixels[index]).count();
        let is_small = (patch.extent(&ink.mask) as f64) < 30.0 * ink.pen;
        if is_small
            && left_out as f64 > LEFT_OUT * patch.area() as f64
            && patch.indices().any(|index| is_broad.pixels[index])
        {
            patch.paint(solid, true);
            patch.paint(&mut blots, true);
        }
    }
    let is_in_blot =
        |points: &[Vec2]| 2 * points.iter().filter(|&&p| blots.nearest(p)).count() > points.len();
    strokes.retain(|stroke| !is_in_blot(&stroke.line.points));
}

/// Sets what the discs around the cores cover: all that lies downhill from them, within a disc's radius.
fn grow(solid: &mut Mask, mask: &Mask, depth: &Depth, cores: Vec<usize>) {
    cores.iter().for_each(|&index| solid.pixels[index] = true);
    let mut front: std::collections::VecDeque<(usize, usize)> =
        cores.into_iter().map(|core| (core, core)).collect();
    while let Some((index, core)) = front.pop_front() {
        for next in mask.beside(index) {
            if mask.pixels[next]
                && !solid.pixels[next]
                && (mask.place(next) - mask.place(core)).hypot() < 1.1 * depth.of_pixel(core) + 1.0
            {
                solid.pixels[next] = true;
                front.push_back((next, core));
            }
        }
    }
}

/// The closed edges of one patch of `area`, its holes included, placed between pixels by their darkness.
pub(super) fn outlines(patch: &Patch, area: &Mask, ink: &Ink) -> Vec<Vec<Vec2>> {
    let width = area.width as isize;
    let step = |index: usize, way: usize| index.wrapping_add_signed([-1, -width, 1, width][way % 4]);
    let crossing = |inner: usize, outer: usize| {
        let excess = |index: usize| f64::from(ink.darkness.pixels[index]) - f64::from(ink.edge.pixels[index]);
        let (high, low) = (excess(inner), excess(outer));
        let share = if high > 0.0 && low <= 0.0 { high / (high - low) } else { 0.5 };
        area.place(inner).lerp(area.place(outer), share)
    };
    let (mut loops, mut seen) = (Vec::new(), HashSet::new());
    for run in &patch.0 {
        // A crack between ink and paper is a pixel and the way out of it. Every loop has one that faces left.
        let (mut index, mut way, mut points) = (run.start, 0, Vec::new());
        while way != 0 || seen.insert(index) {
            points.push(crossing(index, step(index, way)));
            let ahead = step(index, way + 1);
            (index, way) = match (area.pixels[step(ahead, way)], area.pixels[ahead]) {
                (true, _) => (step(ahead, way), (way + 3) % 4),
                (false, true) => (ahead, way),
                (false, false) => (index, (way + 1) % 4),
            };
        }
        if points.len() > 8 {
            loops.push(points);
        }
    }
    loops
}
