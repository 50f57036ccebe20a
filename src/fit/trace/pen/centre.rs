//! Finds a stroke's middle, width and ends finer than a pixel, from the darkness across it.

use std::f64::consts::TAU;

use kurbo::Vec2;

use super::ink::Ink;
use crate::base::portable::unit_at;
use crate::base::quantile::{median, quantile};
use crate::fit::skeleton::graph::{Branch, Graph};
use crate::fit::skeleton::line::{self, unit};

/// The direction of a branch is taken after smoothing over this many widths, since its pixels run in only eight.
const GUIDE: f64 = 0.35;
/// The darkest place across a stroke is sought this many widths to either side of its skeleton.
const OFF_CENTRE: f64 = 0.25;
/// An edge is sought within this many widths: of a stroke's side, a dot's rim and a stroke's end, which thinning
/// leaves furthest. Each gets this many pixels more, for blur.
const SIDE_REACH: f64 = 1.3;
const RIM_REACH: f64 = 1.5;
const END_REACH: f64 = 2.0;
const BLUR: f64 = 2.0;
/// It is sought in this many steps, of at least this many pixels, between which the darkness is as good as linear.
const STEPS: f64 = 24.0;
const LEAST_STEP: f64 = 0.5;
/// A branch with both edges at fewer than one of this many points lies among others, and is left as it is.
const MEASURED: usize = 3;
/// Where a stroke measures this many times its usual width, something else touches it.
const SWOLLEN: f64 = 1.45;
/// For the same reason its width is this quantile of its measures, below the middle.
const WIDTH_QUANTILE: f64 = 0.4;
/// Thinning bends this many widths of a line towards a corner of its end. At most this part of a line is given up for that.
const HOOK: f64 = 0.6;
const HOOK_PART: usize = 3;
/// An end's direction is taken over a width and this many pixels.
const HEADING_PIXELS: usize = 3;
/// A line is not lengthened by fewer pixels than this, since so short a step has no direction.
const LEAST_GAIN: f64 = 0.2;
/// A dot is measured along this many rays. It is a dash if it is this many times as long as wide, and a pixel more.
const RAYS: usize = 16;
const DASH: f64 = 1.25;

pub(super) fn run(graph: &mut Graph, ink: &Ink) {
    for number in 0..graph.branches.len() {
        if graph.branches[number].points.len() > 2 {
            let is_ring = graph.is_ring(number);
            centre(&mut graph.branches[number], is_ring, ink);
        }
    }
}

/// How far from a point the darkness falls to `level`, if it does within `reach`.
fn fall(ink: &Ink, from: Vec2, direction: Vec2, level: f64, reach: f64) -> Option<f64> {
    let step = (reach / STEPS).max(LEAST_STEP);
    let mut before = ink.darkness.sample(from);
    for count in 1..=(reach / step) as usize {
        let shade = ink.darkness.sample(from + direction * (count as f64 * step));
        if shade <= level && before > level {
            return Some(step * (count as f64 - (level - shade) / (before - shade)));
        }
        before = shade;
    }
    None
}

/// A cut across a stroke at one of its points.
struct Section {
    /// From the point to the middle.
    shift: Vec2,
    width: f64,
}

fn section(point: Vec2, normal: Vec2, width: f64, ink: &Ink) -> Option<Section> {
    let shades =
        [-OFF_CENTRE, 0.0, OFF_CENTRE].map(|share| ink.darkness.sample(point + normal * (share * width)));
    let (level, reach) = (shades.into_iter().fold(0.0, f64::max) / 2.0, SIDE_REACH * width + BLUR);
    let (left, right) = (fall(ink, point, normal, level, reach)?, fall(ink, point, -normal, level, reach)?);
    Some(Section { shift: normal * ((left - right) / 2.0), width: left + right })
}

fn centre(branch: &mut Branch, is_ring: bool, ink: &Ink) {
    let guide = line::smoothed(&branch.points, (GUIDE * branch.width).max(1.0), is_ring);
    let last = guide.len() - 1;
    let mut sections = Vec::new();
    for (step, &point) in branch.points.iter().enumerate() {
        sections.push(section(point, line::normal(&guide, step), branch.width, ink));
    }
    let widths: Vec<f64> = sections.iter().flatten().map(|section| section.width).collect();
    if widths.len() * MEASURED < last {
        return;
    }
    let usual = median(widths.iter().copied());
    branch.width = quantile(widths, WIDTH_QUANTILE);
    for (point, section) in branch.points.iter_mut().zip(sections) {
        if let Some(section) = section
            && section.width < SWOLLEN * usual
        {
            *point += section.shift;
        }
    }
    if is_ring {
        branch.points[last] = branch.points[0];
    }
    branch.points = line::resampled(&line::smoothed(&branch.points, 1.0, is_ring));
}

/// Puts the last point where the pen was lifted: half a width short of where the ink stops.
pub(super) fn finish(points: &mut Vec<Vec2>, width: f64, ink: &Ink) {
    let hook = ((HOOK * width) as usize).min(points.len().saturating_sub(2) / HOOK_PART);
    points.truncate(points.len() - hook);
    let last = points[points.len() - 1];
    let direction = unit(last - points[points.len().saturating_sub(width as usize + HEADING_PIXELS)]);
    let edge = fall(ink, last, direction, ink.darkness.sample(last) / 2.0, END_REACH * width + BLUR);
    let gain = edge.map_or(hook as f64, |edge| edge - width / 2.0);
    if gain > LEAST_GAIN {
        points.push(last + direction * gain);
    }
}

/// The middle and the width of a dot, or the points of a dash that is too short to have a skeleton.
pub(super) fn dot(place: Vec2, width: f64, ink: &Ink) -> (Vec<Vec2>, f64) {
    // Rays from off the centre reach the rim half as far off, on average.
    let sum = rim(place, width, ink).into_iter().fold(Vec2::ZERO, |sum, point| sum + point);
    let centre = place + sum * (2.0 / RAYS as f64);
    let rim = rim(centre, width, ink);
    let diameters: Vec<Vec2> = (0..RAYS / 2).map(|ray| rim[ray] - rim[ray + RAYS / 2]).collect();
    let longest = diameters.iter().fold(Vec2::ZERO, |a, &b| if b.hypot2() > a.hypot2() { b } else { a });
    let shortest = diameters.iter().map(|diameter| diameter.hypot()).fold(f64::INFINITY, f64::min);
    if longest.hypot() < DASH * shortest + 1.0 {
        return (vec![centre], median(diameters.iter().map(|diameter| diameter.hypot())).max(1.0));
    }
    let half = (longest - unit(longest) * shortest) / 2.0;
    (line::resampled(&[centre - half, centre + half]), shortest.max(1.0))
}

/// From a place in a dot to its edge, all round.
fn rim(place: Vec2, width: f64, ink: &Ink) -> [Vec2; RAYS] {
    let level = ink.darkness.sample(place) / 2.0;
    std::array::from_fn(|ray| {
        let way = unit_at(ray as f64 * TAU / RAYS as f64);
        way * fall(ink, place, way, level, RIM_REACH * width + BLUR).unwrap_or(width / 2.0)
    })
}
