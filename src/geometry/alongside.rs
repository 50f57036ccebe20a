//! Where a curve runs along lines that have a width.
//!
//! Both are flattened, since only the places of the cuts come from the chords, and the curve itself is then cut.

use kurbo::{Rect, Vec2};

use super::curve::Curve;
use super::index::Boxes;
use super::region::Spans;
use super::vector::Vector;
use crate::base::sort::Sort;

/// The sine of the widest angle at which a curve runs along a line, and does not cross it.
const WIDEST_ANGLE: f64 = 0.35;
/// In a line's reaches: the error of flattening, and how near its centre a curve coincides with it.
const FLATNESS: f64 = 1.0 / 32.0;
const CENTRE: f64 = 1.0 / 8.0;
/// In reaches. A shorter run counts only if this share of it coincides. Of a tangent's, a third does.
const LONG_RUN: f64 = 24.0;
const COINCIDING: f64 = 0.7;
/// In reaches. A shorter gap between two runs, as at a corner, is part of them.
const SHORT_GAP: f64 = 3.0;

pub(crate) struct Lanes {
    chords: Vec<Chord>,
    boxes: Boxes,
}

struct Chord {
    start: Vec2,
    direction: Vec2,
    length: f64,
    reach: f64,
    owner: usize,
}

/// A stretch of a curve that lies in a lane. Its ends are each a length from the curve's start, and a place.
#[derive(Clone, Copy)]
struct Run {
    ends: [(f64, f64); 2],
    reach: f64,
    /// How much of its length coincides with the lane's centre.
    coinciding: f64,
}

impl Lanes {
    /// Takes centre lines, each with how far it reaches to either side and with a number for its owner.
    pub fn new<'a>(lines: impl Iterator<Item = (&'a Curve, f64, usize)>) -> Self {
        let (mut chords, mut boxes) = (Vec::new(), Vec::new());
        for (curve, reach, owner) in lines {
            for ends in curve.flatten(FLATNESS * reach).windows(2) {
                let (start, step) = (ends[0], ends[1] - ends[0]);
                if let Some(direction) = step.unit() {
                    chords.push(Chord { start, direction, length: step.norm(), reach, owner });
                    boxes.push(Rect::from_points(start.to_point(), ends[1].to_point()).inflate(reach, reach));
                }
            }
        }
        Self { chords, boxes: Boxes::new(boxes) }
    }

    /// Where a curve runs in the lanes whose owner `counts`.
    pub fn holding(&self, curve: &Curve, counts: &dyn Fn(usize) -> bool) -> Spans<bool> {
        let (mut runs, length) = self.runs(curve, counts);
        runs.order_by(|a, b| a.ends[0].0.total_cmp(&b.ends[0].0));
        runs.dedup_by(|next, last| {
            let goes_on = next.ends[0].0 <= last.ends[1].0 + SHORT_GAP * next.reach.min(last.reach);
            if goes_on {
                last.ends[1] = if next.ends[1].0 > last.ends[1].0 { next.ends[1] } else { last.ends[1] };
                (last.reach, last.coinciding) =
                    (last.reach.max(next.reach), last.coinciding + next.coinciding);
            }
            goes_on
        });
        let (mut spans, count) = (Spans::new(), curve.segment_count() as f64);
        for Run { ends: [from, to], reach, coinciding } in runs {
            let (own, gap) = (to.0 - from.0, SHORT_GAP * reach);
            if own > length - gap && own > COINCIDING * length {
                return Spans::even(curve.segment_count(), true);
            }
            if own > LONG_RUN * reach || (own > gap && coinciding > COINCIDING * own) {
                spans.push(from.1, false);
                spans.push(to.1, true);
            }
        }
        spans.push(count, false);
        spans
    }

    /// The runs of single chords, and the curve's length.
    #[inline(never)]
    fn runs(&self, curve: &Curve, counts: &dyn Fn(usize) -> bool) -> (Vec<Run>, f64) {
        let (mut runs, mut length) = (Vec::new(), 0.0);
        let near = |area: Rect| {
            self.boxes.near(area).map(|index| &self.chords[index]).filter(|chord| counts(chord.owner))
        };
        for (index, cubic) in curve.cubics::<Vec2>().enumerate() {
            let Some(least) = near(cubic.hull()).map(|chord| chord.reach).reduce(f64::min) else {
                length += cubic.rough_length();
                continue;
            };
            let steps = cubic.flat_steps(FLATNESS * least) as f64;
            for step in (0..steps as usize).map(|step| step as f64) {
                let (start, end) = (cubic.eval(step / steps), cubic.eval((step + 1.0) / steps));
                let own = (end - start).norm();
                for chord in near(Rect::from_points(start.to_point(), end.to_point())) {
                    let Some(shares) = chord.holding(start, end, chord.reach) else { continue };
                    let centre = chord.holding(start, end, CENTRE * chord.reach);
                    runs.push(Run {
                        ends: shares
                            .map(|share| (length + share * own, index as f64 + (step + share) / steps)),
                        reach: chord.reach,
                        coinciding: centre.map_or(0.0, |[from, to]| (to - from) * own),
                    });
                }
                length += own;
            }
        }
        (runs, length)
    }
}

impl Chord {
    /// The shares of a line between which it runs beside this, no further away than `reach`.
    fn holding(&self, start: Vec2, end: Vec2, reach: f64) -> Option<[f64; 2]> {
        let (offset, step) = (start - self.start, end - start);
        if self.direction.cross(step).abs() > WIDEST_ANGLE * step.norm() {
            return None;
        }
        let (mut from, mut to) = (0.0_f64, 1.0_f64);
        for (axis, low, high) in
            [(self.direction, 0.0, self.length), (self.direction.turn_90(), -reach, reach)]
        {
            let (at, rate) = (axis.dot(offset), axis.dot(step));
            if rate != 0.0 {
                let (a, b) = ((low - at) / rate, (high - at) / rate);
                (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
            } else if !(low..=high).contains(&at) {
                return None;
            }
        }
        (from < to).then_some([from, to])
    }
}
