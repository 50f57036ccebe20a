//! Where along one part's anchors its tabs go.

use std::sync::Arc;

use kurbo::Vec2;

use crate::geometry::curve::{Curve, Measure, Ruler};
use crate::geometry::region::{FillRule, Region};
use crate::geometry::vector::Vector;

/// The most of an outline that its tabs may take up.
const MOST_SHARE: f64 = 0.5;
/// In millimetres. A tab on a tighter bend is as hard to trim as one on a corner.
const TIGHT_RADIUS: f64 = 2.0;
/// In millimetres. Waste that is narrower than the last of these is too flimsy to hold a tab.
const WASTE_PROBES: [f64; 4] = [0.5, 1.0, 1.5, 2.0];
/// If more of an outline than this faces such waste, tabs would land there.
const MOST_FLIMSY: f64 = 0.25;
/// How many turns of the evenly spread tabs round the outline are tried.
const PHASES: usize = 16;
/// How far a tab may slide from its even place, in gaps between tabs. Under a half, so that tabs never meet.
const SLIDE: f64 = 0.25;
/// How many places are tried on each side of the even one.
const STEPS: i32 = 4;
/// What sliding a millimetre costs, against a millimetre more to the nearest corner.
const SLIDE_COST: f64 = 0.5;

/// The middles of `wanted` tabs that each leave out `gap`, or of as many as have room.
///
/// `junctions` gives the places on a curve at which other cuts end.
#[inline(never)]
pub(super) fn middles(
    anchors: &[Arc<Curve>],
    wanted: usize,
    gap: f64,
    junctions: &dyn Fn(&Curve) -> Vec<f64>,
) -> Vec<Vec2> {
    let firm = match anchors {
        [outline] if outline.is_closed() => without_slots(outline).filter(|firm| {
            MOST_SHARE * firm.iter().map(|part| part.length()).sum::<f64>() >= wanted as f64 * gap
        }),
        _ => None,
    };
    let anchors = firm.as_deref().unwrap_or(anchors);
    // The anchors are laid end to end, as one loop.
    let rulers: Vec<Ruler> = anchors.iter().map(|anchor| Ruler::new(anchor, Measure::Length)).collect();
    let (mut starts, mut found, mut length) = (Vec::new(), Vec::new(), 0.0);
    for (anchor, ruler) in anchors.iter().zip(&rulers) {
        let junctions = junctions(anchor).into_iter().map(|place| ruler.distance(place));
        found.extend(corners(anchor, ruler).into_iter().chain(junctions).map(|distance| length + distance));
        starts.push(length);
        length += ruler.length();
    }
    found.sort_by(f64::total_cmp);
    if let (Some(&first), Some(&last)) = (found.first(), found.last()) {
        found.insert(0, last - length);
        found.push(first + length);
    }
    let middle = |distance: f64| {
        let at = starts.partition_point(|&start| start <= distance).saturating_sub(1);
        anchors[at].point_at(rulers[at].place(distance - starts[at]))
    };
    spread(wanted.min((MOST_SHARE * length / gap) as usize), &found, length).into_iter().map(middle).collect()
}

/// The parts of an outline that do not face a narrow slot of its own, if much of it does, as in a comb.
fn without_slots(outline: &Arc<Curve>) -> Option<Vec<Arc<Curve>>> {
    let inside = Region::within(std::slice::from_ref(outline), FillRule::NonZero, WASTE_PROBES[0] / 50.0);
    let side = -outline.area().signum();
    let (mut firm, mut lengths) = (Vec::new(), [0.0; 2]);
    for (segment, cubic) in outline.cubics::<Vec2>().enumerate() {
        let (middle, outward) =
            (cubic.eval(0.5), cubic.velocity(0.5).unit().unwrap_or_default().turn_90() * side);
        let is_flimsy = WASTE_PROBES.iter().any(|&distance| inside.contains(middle + outward * distance));
        lengths[usize::from(is_flimsy)] += cubic.rough_length();
        firm.extend((!is_flimsy).then_some(segment));
    }
    let part = |run: &[usize]| Arc::new(outline.part(run[0] as f64, (run[0] + run.len()) as f64));
    (lengths[1] > MOST_FLIMSY * (lengths[0] + lengths[1]))
        .then(|| firm.chunk_by(|a, b| a + 1 == *b).map(part).collect())
}

/// The distances of the corners and tight bends. The start of an open curve is one.
fn corners(curve: &Curve, ruler: &Ruler) -> Vec<f64> {
    let mut found = Vec::from_iter((!curve.is_closed()).then_some(0.0));
    for (joint, (ends, cubic)) in ruler.joints.windows(2).zip(curve.cubics::<Vec2>()).enumerate() {
        let turn =
            cubic.start_direction().zip(cubic.end_direction()).map_or(0.0, |(from, to)| from.angle_to(to));
        found.extend(curve.turns_sharply(joint).then_some(ends[0]));
        found.extend((ends[1] - ends[0] < TIGHT_RADIUS * turn).then_some(ends[0].midpoint(ends[1])));
    }
    found
}

/// `count` distances round a loop, as even and as far from the corners as they can be.
///
/// The corners are in order, with the last also before the lap and the first after it.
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
