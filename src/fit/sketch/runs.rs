//! Finding the straight runs of a smooth stretch of stroke.
//!
//! Any gentle curve stays near a line for a while. An arc or an inflection uses up the room gradually; a
//! straight run keeps to the line in its core and leaves it briskly at its ends.

use std::ops::Range;

use super::rail::Rail;
use crate::geometry::vector::Vector;

/// A run lasts while its points are this near to its line on average,
const BAND: f64 = 0.75;
/// taken over this length,
const DRIFT_LENGTH: f64 = 4.0;
/// and none is farther than this.
const STRAY: f64 = 1.2;
/// Shorter runs happen by chance.
pub(super) const SHORTEST_RUN: f64 = 32.0;
/// The share of a run at each end that may already be turning away.
const FRINGE: f64 = 0.1;
/// The core is averaged in this many slices, which cancels jitter,
const SLICES: usize = 5;
/// and their centres lie this near to the line. Those of an arc are 0.2 off.
const CORE_BOW: f64 = 0.17;
/// A few edges are straight whatever the pen did; it takes this many points in the core to show a line.
const CORE_POINTS: usize = 7;
/// After a further quarter of its length a run has veered off by this much. An arc has by 2, and an
/// inflection by 3.5.
const VEER: f64 = 5.0;
/// A run grows severalfold with each refit of its line.
const REFITS: usize = 8;

pub(super) struct StraightRun<V> {
    pub rail: Rail<V>,
    /// The points near the rail.
    pub reach: Range<usize>,
    /// Those of them that are not in a fringe.
    pub core: Range<usize>,
}

/// The straight runs, in order.
pub(super) fn find<V: Vector>(points: &[V]) -> Vec<StraightRun<V>> {
    let mut runs: Vec<StraightRun<V>> = Vec::new();
    let mut start = 0;
    let is_far = |from: V, to: V| (to - from).norm_squared() > (0.5 * SHORTEST_RUN).powi(2);
    while let Some(end) = (start..points.len()).find(|&end| is_far(points[start], points[end])) {
        let floor = runs.last().map_or(0, |run| run.core.end);
        let grown = grow(points, start..end + 1, floor);
        start = grown.as_ref().map_or(end, |(run, _)| end.max(run.reach.end - 1));
        runs.extend(grown.and_then(|(run, is_straight)| is_straight.then_some(run)));
    }
    runs
}

/// The longest run around a seed that starts no earlier than `floor`, and whether it is straight.
#[inline(never)]
fn grow<V: Vector>(points: &[V], mut reach: Range<usize>, floor: usize) -> Option<(StraightRun<V>, bool)> {
    let mut rail = Rail::through(points[reach.start], points[reach.end - 1])?;
    let mut centres = [V::ZERO; SLICES];
    for _ in 0..REFITS {
        centres = slice_centres(&points[reach.clone()], &rail)?;
        rail = best_line(&centres)?;
        let middle = reach.clone().find(|&at| rail.along(points[at]) >= 0.0)?;
        let start =
            middle - count_following(points[floor..=middle].iter().rev(), &rail, -1.0).checked_sub(1)?;
        let grown = start..middle + count_following(points[middle..].iter(), &rail, 1.0);
        if std::mem::replace(&mut reach, grown) == reach {
            break;
        }
    }
    let (from, to) = (rail.along(points[reach.start]), rail.along(points[reach.end - 1]));
    let fringe = FRINGE * (to - from);
    let first = reach.clone().find(|&at| rail.along(points[at]) >= from + fringe)?;
    let last = reach.clone().rfind(|&at| rail.along(points[at]) <= to - fringe)?;
    let onward = 0.25 * (to - from);
    let is_straight = to - from >= SHORTEST_RUN
        && last + 1 >= first + CORE_POINTS
        && centres.iter().all(|&centre| rail.aside(centre).norm() <= CORE_BOW)
        && veers(points[..=reach.start].iter().rev(), rail.at(from), rail.direction * -onward)
        && veers(points[reach.end - 1..].iter(), rail.at(to), rail.direction * onward);
    Some((StraightRun { rail, reach, core: first..last + 1 }, is_straight))
}

/// Whether the points beyond the `end` of a run miss a step `onward` clearly, or stop before it.
fn veers<'a, V: Vector>(points: impl Iterator<Item = &'a V>, end: V, onward: V) -> bool {
    let step = points.map(|&point| point - end).find(|step| step.norm_squared() >= onward.norm_squared());
    step.is_none_or(|step| step.angle_to(onward) * onward.norm() >= VEER)
}

/// How many points follow the rail one way before one leaves it or turns back.
fn count_following<'a, V: Vector>(points: impl Iterator<Item = &'a V>, rail: &Rail<V>, way: f64) -> usize {
    let (mut farthest, mut drift) = (None, V::ZERO);
    let follows = |&&point: &&V| {
        let (along, aside) = (way * rail.along(point), rail.aside(point));
        let advance = along - farthest.unwrap_or(along);
        drift = drift.mix(aside, (advance / DRIFT_LENGTH).clamp(0.0, 1.0));
        farthest = Some(along - advance.min(0.0));
        advance > -2.0 * BAND && drift.norm_squared() <= BAND * BAND && aside.norm_squared() <= STRAY * STRAY
    };
    points.take_while(follows).count()
}

/// The centres of the edges in equal slices of the core.
fn slice_centres<V: Vector>(points: &[V], rail: &Rail<V>) -> Option<[V; SLICES]> {
    let (from, to) = (rail.along(*points.first()?), rail.along(*points.last()?));
    let start = from + FRINGE * (to - from);
    let scale = SLICES as f64 / ((1.0 - 2.0 * FRINGE) * (to - from));
    let mut slices = [(V::ZERO, 0.0); SLICES];
    for edge in points.windows(2) {
        let [tail, head] = [edge[0], edge[1]].map(|point| (rail.along(point) - start) * scale);
        let (low, high) = (tail.min(head), tail.max(head));
        for (index, (sum, weight)) in slices.iter_mut().enumerate().skip(low as usize) {
            let (entry, exit) = (low.max(index as f64), high.min(index as f64 + 1.0));
            if exit <= entry {
                break;
            }
            let middle = edge[0].mix(edge[1], (0.5 * (entry + exit) - tail) / (head - tail));
            (*sum, *weight) = (*sum + middle * (exit - entry), *weight + exit - entry);
        }
    }
    slices.iter().all(|&(_, weight)| weight > 0.0).then(|| slices.map(|(sum, weight)| sum / weight))
}

/// The least-squares line through evenly spaced points, with its origin in their middle.
fn best_line<V: Vector>(centres: &[V; SLICES]) -> Option<Rail<V>> {
    let origin = centres.iter().fold(V::ZERO, |sum, &centre| sum + centre) / SLICES as f64;
    let moments = centres.iter().enumerate().map(|(index, &centre)| (centre - origin) * index as f64);
    Some(Rail { origin, direction: moments.fold(V::ZERO, |sum, moment| sum + moment).unit()? })
}
