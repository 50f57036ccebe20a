//! From a polygon whose sides are chords of curves, back to those curves.

use std::sync::Arc;

use kurbo::Vec2;

use super::contact::polished;
use super::snap::Chord;
use crate::geometry::curve::{Curve, Segment};
use crate::geometry::vector::Vector;

/// One side of a polygon, and the one or two chords that it is part of.
pub(super) struct Side {
    pub ends: [Vec2; 2],
    pub chords: [usize; 2],
}

/// A stretch of one ring, which runs backward if `to` is less than `from`.
#[derive(Clone, Copy)]
struct Stretch {
    ring: usize,
    from: f64,
    to: f64,
}

impl Stretch {
    /// Whether `next` goes on from where this ends, in the same direction.
    fn leads_to(&self, next: &Self, rings: &[Arc<Curve>]) -> bool {
        /// Far more than the rounding of a place, and far less than any chord.
        const SAME: f64 = 1e-7;
        let count = rings[self.ring].segment_count() as f64;
        let step = next.from - self.to;
        self.ring == next.ring
            && (step - (step / count).round() * count).abs() < SAME
            && (self.to - self.from) * (next.to - next.from) >= 0.0
    }
}

/// The closed curve that a polygon stands for; `None` for a sliver that only flattening has made.
pub(super) fn retrace(
    sides: &[Side],
    chords: &[Chord],
    rings: &[Arc<Curve>],
    slack: f64,
) -> Option<Arc<Curve>> {
    let mut stretches = stretches(sides, chords, rings);
    if let [only] = stretches[..]
        && only.leads_to(&only, rings)
        && (only.to - only.from).abs() > 0.5
    {
        return Some(rings[only.ring].clone());
    }
    if is_sliver(sides, slack) {
        return None;
    }
    for index in 0..stretches.len() {
        let next = (index + 1) % stretches.len();
        let (a, b) = (stretches[index], stretches[next]);
        let [to, from] =
            polished([a.to, b.from], &|at| motion(&rings[a.ring], at), &|at| motion(&rings[b.ring], at));
        // A stretch shorter than its correction would turn round.
        if (to - a.from) * (a.to - a.from) > 0.0 && (b.to - from) * (b.to - b.from) > 0.0 {
            stretches[index].to = to;
            stretches[next].from = from;
        }
    }
    let segments: Vec<Segment> =
        stretches.iter().flat_map(|stretch| segments(&rings[stretch.ring], stretch, slack)).collect();
    (!segments.is_empty()).then(|| Arc::new(Curve::from_segments(&segments, true)))
}

/// The longest stretches that make up the polygon. Where two rings coincide, it stays on the one that it is on.
fn stretches(sides: &[Side], chords: &[Chord], rings: &[Arc<Curve>]) -> Vec<Stretch> {
    let first = sides.iter().position(|side| side.chords[0] == side.chords[1]).unwrap_or(0);
    let mut stretches: Vec<Stretch> = Vec::new();
    for side in sides[first..].iter().chain(&sides[..first]) {
        let choices = side.chords.map(|index| {
            let [from, to] = side.ends.map(|end| chords[index].place(end));
            Stretch { ring: chords[index].ring, from, to }
        });
        let onward = stretches.last().and_then(|last| choices.iter().find(|next| last.leads_to(next, rings)));
        match (stretches.last_mut(), onward) {
            (Some(last), Some(next)) => last.to += next.to - next.from,
            _ => stretches.push(choices[0]),
        }
    }
    if let [first, .., last] = &mut stretches[..]
        && last.leads_to(first, rings)
    {
        first.from -= last.to - last.from;
        stretches.pop();
    }
    stretches
}

/// Whether a polygon is on average less than a quarter of the slack wide.
fn is_sliver(sides: &[Side], slack: f64) -> bool {
    let origin = sides.first().map_or(Vec2::ZERO, |side| side.ends[0]);
    let twice_area: f64 = sides.iter().map(|side| (side.ends[0] - origin).cross(side.ends[1] - origin)).sum();
    let perimeter: f64 = sides.iter().map(|side| (side.ends[1] - side.ends[0]).norm()).sum();
    twice_area.abs() < perimeter * slack / 4.0
}

/// The point and velocity at a place of a ring.
fn motion(ring: &Curve, place: f64) -> (Vec2, Vec2) {
    let index = (place.floor() as i64).rem_euclid(ring.segment_count() as i64) as usize;
    let (segment, t) = (ring.exact_segment(index), place - place.floor());
    (segment.point(t), segment.cubic.velocity(t))
}

/// A stretch's segments, without the crumbs left by a cut next to a joint.
fn segments(ring: &Curve, &Stretch { from, to, .. }: &Stretch, slack: f64) -> Vec<Segment> {
    let part = |(index, start, end): (usize, f64, f64)| {
        let segment = ring.exact_segment(index).part(start, end);
        (end - start == 1.0 || segment.cubic.hull_length() > slack / 2.0).then_some(segment)
    };
    let forward: Vec<Segment> = ring.stretches(from.min(to), from.max(to)).filter_map(part).collect();
    if from <= to { forward } else { forward.iter().rev().map(Segment::reversed).collect() }
}
