//! Tabs: short uncut bridges that hold each part in its sheet.
//!
//! They are placed on whole outlines, and then left out of every cut that runs through them, since a neighbour's
//! cut along a shared edge would sever them otherwise.

use std::collections::HashSet;
use std::sync::Arc;

use kurbo::Vec2;

use super::{Path, Settings, nesting};
use crate::base::error::{Warning, counted};
use crate::geometry::curve::{Curve, Measure, Ruler};
use crate::geometry::index::Points;
use crate::geometry::vector::Vector;

/// The most of an outline that its tabs may take up.
const MOST_SHARE: f64 = 0.5;
/// In millimetres. A tab on a tighter bend is as hard to trim as one on a corner.
const TIGHT_RADIUS: f64 = 2.0;
/// How many turns of the evenly spread tabs round the outline are tried.
const PHASES: usize = 16;
/// How far a tab may slide from its even place, in gaps between tabs. Under a half, so that tabs never meet.
const SLIDE: f64 = 0.25;
/// How many places are tried on each side of the even one.
const STEPS: i32 = 4;
/// What sliding a millimetre costs, against a millimetre more to the nearest corner.
const SLIDE_COST: f64 = 0.5;

/// The beam burns half the kerf beyond each end of a cut.
fn gap(settings: &Settings) -> f64 {
    settings.machine.tabs.width + settings.kerf
}

fn takes_tabs(path: &Path) -> bool {
    path.setting.cut && !path.curve.is_spatial()
}

/// The middles of the tabs of every outline that is not a hole.
pub(super) fn place(paths: &[Path], settings: &Settings, warnings: &mut Vec<Warning>) -> Vec<Vec2> {
    let wanted = settings.machine.tabs.count as usize;
    if wanted == 0 {
        return Vec::new();
    }
    let outlines: Vec<&Path> =
        paths.iter().filter(|path| takes_tabs(path) && path.curve.is_closed()).collect();
    let holes = nesting(outlines.iter().copied()).holes();
    let (mut middles, mut seen, mut small) = (Vec::new(), HashSet::new(), 0);
    for (Path { curve, style, .. }, _) in outlines.iter().zip(holes).filter(|&(_, is_hole)| !is_hole) {
        let (ruler, bounds) = (Ruler::new(curve, Measure::Length), curve.bounds());
        // An outline that is drawn twice gets one set of tabs.
        let marks = [point_of_balance(curve, &ruler), bounds.origin().to_vec2(), bounds.size().to_vec2()];
        let key =
            marks.map(|mark| [mark.x, mark.y].map(|length| (length / settings.accuracy).round() as i64));
        if seen.insert((key, style.level.map(f64::to_bits))) {
            let count = wanted.min((MOST_SHARE * ruler.length() / gap(settings)) as usize);
            small += usize::from(count < wanted);
            let distances = spread(count, &corners(curve, &ruler), ruler.length());
            middles.extend(distances.into_iter().map(|distance| curve.point_at(ruler.place(distance))));
        }
    }
    if seen.is_empty() {
        warnings
            .push(Warning::geometry("there are no tabs, since no closed, flat outline is cut; see --join"));
    } else if small > 0 {
        let (parts, tabs) = (counted(small, "small part"), counted(wanted, "tab"));
        warnings
            .push(Warning::geometry(format!("{parts} had no room for {tabs} of this width, and got fewer")));
    }
    middles
}

/// The mean of the segments' middles by length, which tells apart outlines with the same bounds.
fn point_of_balance(curve: &Curve, ruler: &Ruler) -> Vec2 {
    let weighted = ruler.joints.windows(2).zip(curve.cubics::<Vec2>());
    weighted
        .fold(Vec2::ZERO, |sum, (ends, cubic)| sum + cubic.eval(0.5) * ((ends[1] - ends[0]) / ruler.length()))
}

/// The distances of the corners and tight bends, in order, with the last before and the first after the lap.
fn corners(curve: &Curve, ruler: &Ruler) -> Vec<f64> {
    let mut found = Vec::new();
    for (joint, (ends, cubic)) in ruler.joints.windows(2).zip(curve.cubics::<Vec2>()).enumerate() {
        let turn =
            cubic.start_direction().zip(cubic.end_direction()).map_or(0.0, |(from, to)| from.angle_to(to));
        found.extend(curve.turns_sharply(joint).then_some(ends[0]));
        found.extend((ends[1] - ends[0] < TIGHT_RADIUS * turn).then_some(ends[0].midpoint(ends[1])));
    }
    if let (Some(&first), Some(&last)) = (found.first(), found.last()) {
        found.insert(0, last - ruler.length());
        found.push(first + ruler.length());
    }
    found
}

/// `count` distances round a loop, as even and as far from the corners as they can be.
fn spread(count: usize, corners: &[f64], length: f64) -> Vec<f64> {
    let spacing = length / count as f64;
    // The way back to the corner before a place, and on to the one after it.
    let room = |distance: f64| {
        let distance = distance.rem_euclid(length);
        let after =
            corners.partition_point(|&corner| corner <= distance).min(corners.len().saturating_sub(1));
        match after {
            0 => (0.0, 0.0),
            _ => (distance - corners[after - 1], corners[after] - distance),
        }
    };
    let best_near = |even: f64| {
        let steps = (-STEPS..=STEPS).map(|step| even + SLIDE * spacing * f64::from(step) / f64::from(STEPS));
        let with_middles = steps.flat_map(|place| [place, place + (room(place).1 - room(place).0) / 2.0]);
        let near = with_middles.filter(|place| (place - even).abs() <= SLIDE * spacing);
        let merits =
            near.map(|place| (room(place).0.min(room(place).1) - SLIDE_COST * (place - even).abs(), place));
        merits.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, even))
    };
    let trial = |phase: usize| -> Vec<(f64, f64)> {
        (0..count).map(|tab| best_near(spacing * (tab as f64 + phase as f64 / PHASES as f64))).collect()
    };
    let worst = |tabs: &Vec<(f64, f64)>| tabs.iter().map(|&(merit, _)| merit).fold(f64::MAX, f64::min);
    let best = (0..PHASES).rev().map(trial).max_by(|a, b| worst(a).total_cmp(&worst(b)));
    best.into_iter().flatten().map(|(_, place)| place.rem_euclid(length)).collect()
}

/// The paths in the same order, with a gap at each tab.
pub(super) fn leave_out(paths: Vec<Path>, tabs: &[Vec2], settings: &Settings) -> Vec<Path> {
    if tabs.is_empty() {
        return paths;
    }
    let (spots, mut pieces) = (Points::new(tabs), Vec::with_capacity(paths.len() + tabs.len()));
    for path in paths {
        // Twice the accuracy: an edge that stands for a neighbour's may be one off, and so may its cubics.
        let found =
            if takes_tabs(&path) { spots.on(&path.curve, 2.0 * settings.accuracy) } else { Vec::new() };
        if found.is_empty() {
            pieces.push(path);
            continue;
        }
        let ruler = Ruler::new(&path.curve, Measure::Length);
        let (half, length) = (gap(settings) / 2.0, ruler.length());
        let mut middles: Vec<f64> = found.iter().map(|&(parameter, _)| ruler.distance(parameter)).collect();
        if path.curve.is_closed() {
            middles.push(middles[0] + length);
        } else {
            middles.insert(0, -half);
            middles.push(length + half);
        }
        let cuts = middles.windows(2).map(|pair| (pair[0] + half, pair[1] - half));
        for (number, (from, to)) in cuts.filter(|(from, to)| to - from > settings.accuracy).enumerate() {
            let to = if path.curve.is_closed() { to } else { to.min(length) };
            let curve = Arc::new(path.curve.part(ruler.place(from), ruler.place(to)));
            pieces.push(Path { curve, resumes: number > 0, ..path });
        }
    }
    pieces
}
