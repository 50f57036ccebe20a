//! Finds what is drawn twice: the parts of plane curves that run along others.
//!
//! Curves are taken in turn, and each is compared with what was kept of those before it and of itself, so
//! nothing is dropped for the sake of a line that is itself dropped.

mod candidate;
mod ends;
mod twins;

use std::cmp::Reverse;
use std::ops::Range;

use kurbo::Vec2;

use candidate::{Candidate, Overlap};
use ends::{Ends, Limits};
pub(crate) use twins::twins;

use super::curve::{Curve, Segment};
use super::vector::Vector;
use crate::base::portable::Portable;
use crate::base::sort::Sort;

/// In millimetres. A circle stays within g of its tangent for a length of √(8 g radius). Curves that are together
/// for longer than they would be with this radius do more than touch.
const FLATTEST_TOUCH: f64 = 500.0;
/// In tolerances. The short segments in this much of a curve are near each other only because they follow each other.
const SAME_STRETCH: f64 = 4.0;
/// A segment shorter than the tolerance is compared with no more than this many, in case it is one of a cloud.
const MOST_NEIGHBOURS: usize = 256;

/// How many segments one is compared with before it is asked whether they cover it.
const BATCH: usize = 16;

/// A curve of which something is drawn twice, in open parts unless it goes whole.
pub(crate) struct Trimmed {
    /// Also cut at corners, so that chaining can find straighter ways on.
    pub kept: Vec<Curve>,
    pub dropped: Vec<Curve>,
}

/// For each curve, what becomes of it if what coincides within `tolerance` is drawn once; `None` if it stays whole.
pub(crate) fn trim(curves: &[&Curve], tolerance: f64) -> Vec<Option<Trimmed>> {
    // Loops and long segments go first, which cuts up least. Lengths count by powers of two, so that
    // similar curves keep their order.
    let priority = |&index: &usize| {
        let chords = curves[index].cubics::<Vec2>().map(|cubic| (cubic.0[3] - cubic.0[0]).norm_squared());
        (
            !curves[index].is_closed(),
            Reverse((chords.fold(0.0, f64::max).binary_logarithm() / 2.0).floor() as i32),
        )
    };
    let mut order: Vec<usize> = (0..curves.len()).collect();
    order.sort_by_cached_key(priority);
    let in_order: Vec<&Curve> = order.iter().map(|&index| curves[index]).collect();
    let mut results: Vec<Option<Trimmed>> = curves.iter().map(|_| None).collect();
    for (index, trimmed) in order.into_iter().zip(trim_in_order(&in_order, tolerance)) {
        results[index] = trimmed;
    }
    results
}

fn trim_in_order(curves: &[&Curve], tolerance: f64) -> Vec<Option<Trimmed>> {
    let mut candidates = Vec::with_capacity(curves.iter().map(|curve| curve.segment_count()).sum());
    curves.iter().for_each(|curve| push_candidates(curve, &mut candidates));
    let mut starts = vec![0.0];
    candidates
        .iter()
        .enumerate()
        .for_each(|(index, candidate)| starts.push(starts[index] + candidate.length));
    let mut trimmer = Trimmer {
        ends: Ends::new(&candidates, tolerance),
        covers: vec![Vec::new(); candidates.len()],
        dropped: vec![Vec::new(); candidates.len()],
        starts,
        candidates,
        tolerance,
    };
    let mut next = 0;
    let trim = |curve: &&Curve| {
        next += curve.segment_count();
        trimmer.trim(curve, next - curve.segment_count()..next)
    };
    curves.iter().map(trim).collect()
}

fn push_candidates(curve: &Curve, candidates: &mut Vec<Candidate>) {
    let count = curve.segment_count();
    let is_corner =
        |joint: usize| (!curve.is_closed() && joint.is_multiple_of(count)) || curve.turns_sharply(joint);
    let mut before = is_corner(0);
    for (index, segment) in curve.exact_segments().enumerate() {
        let after = is_corner(index + 1);
        candidates.push(Candidate::new(segment, [before, after]));
        before = after;
    }
}

/// Ranges of `t`, in order and apart.
type Ranges = Vec<[f64; 2]>;

struct Trimmer {
    /// The segments of all curves, in turn.
    candidates: Vec<Candidate>,
    /// The length of all candidates before each.
    starts: Vec<f64>,
    ends: Ends,
    /// For each candidate, the earlier ones on which it ends.
    covers: Vec<Vec<u32>>,
    /// For each candidate so far, what is left out.
    dropped: Vec<Ranges>,
    tolerance: f64,
}

/// An unbroken part of one curve that others cover.
#[derive(Clone, Copy)]
struct Covered {
    /// The candidate and the `t` at which it starts and ends.
    places: [(usize, f64); 2],
    /// The same as lengths along the curve.
    along: [f64; 2],
    corners: [bool; 2],
    gap: f64,
}

impl Covered {
    /// Whether the curves share this part, and do not only come near each other as they touch or cross.
    fn is_shared(&self, tolerance: f64) -> bool {
        let length = self.along[1] - self.along[0];
        length > 2.0 * tolerance
            && (self.corners == [true; 2] || length * length > 8.0 * self.gap * FLATTEST_TOUCH)
    }
}

impl Trimmer {
    fn trim(&mut self, curve: &Curve, own: Range<usize>) -> Option<Trimmed> {
        let (mut covered, mut length) = (Vec::new(), 0.0);
        for index in own.clone() {
            let overlaps = self.overlaps(index, &own);
            let candidate = &self.candidates[index];
            for Overlap { range, corners, gap } in overlaps {
                let (places, along) =
                    (range.map(|t| (index, t)), range.map(|t| length + candidate.length_to(t)));
                self.extend(&mut covered, Covered { places, along, corners, gap });
            }
            length += candidate.length;
        }
        let last = covered.len().checked_sub(1)?;
        let from_start = covered[0].along[0] <= self.tolerance;
        let to_end = covered[last].along[1] >= length - self.tolerance;
        if from_start {
            covered[0].places[0] = (own.start, 0.0);
        }
        if to_end {
            covered[last].places[1] = (own.end - 1, 1.0);
        }
        // A curve's later parts may be covered by its first, so only others can cover it whole.
        let is_whole = last == 0 && from_start && to_end && !self.dropped[own.start].is_empty();
        if last > 0 && from_start && to_end && curve.is_closed() {
            // The two parts are one, which runs through the start, so each is judged as both.
            let (head, tail) = (covered[0], covered[last]);
            let along = [tail.along[0], length + head.along[1]];
            let both = Covered {
                along,
                corners: [tail.corners[0], head.corners[1]],
                gap: head.gap.max(tail.gap),
                ..head
            };
            (covered[0], covered[last]) = (both, Covered { places: tail.places, ..both });
        }
        covered.retain(|part| is_whole || part.is_shared(self.tolerance));
        self.record(own.clone(), &covered);
        match covered[..] {
            [] => None,
            _ if is_whole => Some(Trimmed { kept: Vec::new(), dropped: vec![curve.clone()] }),
            _ => Some(self.cut(own)),
        }
    }

    /// What earlier candidates cover of a candidate, in order. Until its curve is settled, all of that counts
    /// as dropped.
    fn overlaps(&mut self, index: usize, own: &Range<usize>) -> Vec<Overlap> {
        let mut overlaps = Vec::new();
        let known = std::mem::take(&mut self.covers[index]);
        self.compare(index, own.start, &known, &mut overlaps);
        // A covered candidate needs no search, and that keeps a stack of copies linear.
        if self.dropped[index] != [[0.0, 1.0]] {
            let mut found = self.ending_on(index, own);
            let later = found.split_off(found.partition_point(|&other| (other as usize) < index));
            found.retain(|other| known.binary_search(other).is_err());
            self.compare(index, own.start, &found, &mut overlaps);
            if self.dropped[index] != [[0.0, 1.0]] {
                later.into_iter().for_each(|other| self.covers[other as usize].push(index as u32));
            }
        }
        overlaps
    }

    /// The other candidates that end on a candidate, in order.
    fn ending_on(&self, index: usize, own: &Range<usize>) -> Vec<u32> {
        let candidate = &self.candidates[index];
        // Its neighbours end on it too, and can run back along it only after a corner.
        let follows = index > own.start && !candidate.corners[0];
        let leads = index + 1 < own.end && !candidate.corners[1];
        let may_be_cloud = candidate.length < self.tolerance && own.len() > MOST_NEIGHBOURS;
        let limits = Limits {
            ignored: 2 * index - usize::from(follows)..2 * index + 2 + usize::from(leads),
            most: if may_be_cloud { MOST_NEIGHBOURS } else { usize::MAX },
        };
        let mut found = Vec::new();
        self.ends.on(candidate, &limits, &mut found);
        found.sort_unstable();
        found.dedup();
        found
    }

    /// `first` is the first candidate of the same curve.
    fn compare(&mut self, index: usize, first: usize, earlier: &[u32], overlaps: &mut Vec<Overlap>) {
        let candidate = &self.candidates[index];
        // In batches, the latest first, so that a segment in a pile is soon found to be covered.
        for batch in earlier.rchunks(BATCH) {
            for other in batch.iter().map(|&other| other as usize) {
                if other >= first
                    && self.starts[index + 1] - self.starts[other] <= SAME_STRETCH * self.tolerance
                {
                    continue;
                }
                for range in between(&self.dropped[other]) {
                    candidate.overlaps(&self.candidates[other].part(range), self.tolerance, overlaps);
                }
            }
            overlaps.order_by(|a, b| a.range[0].total_cmp(&b.range[0]));
            self.dropped[index] = merged(overlaps);
            if self.dropped[index] == [[0.0, 1.0]] {
                break;
            }
        }
    }

    /// Adds a part to the last one, if less than the tolerance lies between them.
    fn extend(&self, covered: &mut Vec<Covered>, part: Covered) {
        match covered.last_mut() {
            Some(last) if part.along[0] <= last.along[1] + self.tolerance => {
                last.gap = last.gap.max(part.gap);
                if part.places[1] > last.places[1] {
                    (last.places[1], last.along[1], last.corners[1]) =
                        (part.places[1], part.along[1], part.corners[1]);
                }
            }
            _ => covered.push(part),
        }
    }

    /// Settles what is dropped of one curve.
    fn record(&mut self, own: Range<usize>, covered: &[Covered]) {
        self.dropped[own].iter_mut().for_each(Vec::clear);
        for &Covered { places: [from, to], .. } in covered {
            for index in from.0..=to.0 {
                let range =
                    [if index == from.0 { from.1 } else { 0.0 }, if index == to.0 { to.1 } else { 1.0 }];
                self.dropped[index].push(range);
            }
        }
    }

    fn cut(&self, own: Range<usize>) -> Trimmed {
        let (mut kept, mut dropped): (Vec<Vec<Segment>>, Vec<Vec<Segment>>) = (Vec::new(), Vec::new());
        let add = |curves: &mut Vec<Vec<Segment>>, segment: Segment, may_go_on: bool| match curves.last_mut()
        {
            Some(last) if may_go_on && last[last.len() - 1].end() == segment.start() => last.push(segment),
            _ => curves.push(vec![segment]),
        };
        for index in own {
            let candidate = &self.candidates[index];
            for part in between(&self.dropped[index]).map(|range| candidate.part(range)) {
                // Rounding can leave a speck beside a cut.
                if part.length > 1e-6 * self.tolerance {
                    add(&mut kept, part.segment, !part.corners[0]);
                }
            }
            self.dropped[index]
                .iter()
                .for_each(|&range| add(&mut dropped, candidate.part(range).segment, true));
        }
        let curves =
            |parts: Vec<Vec<Segment>>| parts.iter().map(|part| Curve::from_segments(part, false)).collect();
        Trimmed { kept: curves(kept), dropped: curves(dropped) }
    }
}

/// What overlaps cover together. Takes them in order.
fn merged(overlaps: &[Overlap]) -> Ranges {
    let mut ranges = Ranges::new();
    for &Overlap { range, .. } in overlaps {
        match ranges.last_mut() {
            Some(last) if range[0] <= last[1] => last[1] = last[1].max(range[1]),
            _ => ranges.push(range),
        }
    }
    ranges
}

/// What ranges leave of 0 to 1.
fn between(ranges: &[[f64; 2]]) -> impl Iterator<Item = [f64; 2]> {
    let starts = std::iter::once(0.0).chain(ranges.iter().map(|range| range[1]));
    let ends = ranges.iter().map(|range| range[0]).chain([1.0]);
    starts.zip(ends).map(<[f64; 2]>::from).filter(|[from, to]| from < to)
}
