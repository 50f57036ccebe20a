//! The centre line of an outline that goes up one side of a stroke and down the other.
//!
//! A rung joins a point of one side to a point of the other. From one of the stroke's ends, each next rung moves one of
//! its own ends on by a point, until the two meet again. Dynamic programming finds the ladder whose rungs have the least
//! sum of squares, wherever it starts, and their middles are the centre line. Ink that only overlaps plays no part.

use kurbo::Vec2;

use super::PEN;
use super::edge::{self, Edge};
use crate::base::sort::Sort;
use crate::fit::skeleton::{Line, Stroke, line};
use crate::geometry::vector::Vector;

/// In pixels: how far the points of the outline are apart at most.
const SPACING: f64 = 2.0;
/// In mean widths.
const LONGEST_RUNG: f64 = 4.0;
/// Once the ladders have left their starts, only this many of the best are taken further.
const MOST_LADDERS: usize = 96;
/// All ladders are kept until the end, so this bounds the memory. It is a stroke some 10,000 widths long.
const MOST_POINTS: usize = 100_000;
/// The middle of a true rung is at least this share of half its length deep in the ink, even across a mitre,
const LEAST_DEPTH: f64 = 0.6;
/// and all but this share of the rungs outside the caps are true.
const MOST_FALSE: f64 = 0.02;
/// The depth changes faster than this only in a cap.
const CAP_SLOPE: f64 = 0.6;
/// In pixels: what the spacing of the points may add to that.
const CAP_SLACK: f64 = 0.5;
/// In widths. Some apps go round an end twice, which leaves a hook of up to this size.
const END_HOOK: f64 = 0.4;

/// The best ladder that ends on the rung from a point.
#[derive(Clone, Copy)]
struct Ladder {
    from: usize,
    cost: f64,
    /// Its index among the ladders that are a rung shorter.
    shorter: usize,
}

/// `None` unless the ring, whose last point repeats its first, is such an outline.
#[inline(never)]
pub(super) fn stroke(ring: &[Vec2], ink: &Edge) -> Option<Stroke> {
    let points = edge::spaced(ring, SPACING);
    let rungs =
        Some(&points).filter(|points| points.len() <= MOST_POINTS).and_then(|points| ladder(points))?;
    let ends = |rung: &[usize; 2]| rung.map(|end| points[end]);
    let middles: Vec<Vec2> = rungs.iter().map(ends).map(|[from, to]| from.mix(to, 0.5)).collect();
    let halves: Vec<f64> = rungs.iter().map(ends).map(|[from, to]| 0.5 * (to - from).norm()).collect();
    let depths: Vec<f64> = middles.iter().map(|&middle| ink.depth(middle)).collect();
    let is_false = |&&rung: &&usize| depths[rung] < LEAST_DEPTH * halves[rung];

    // A stroke may end in its own ink, so there only the nearby outline counts.
    let reach = (2.0 * LONGEST_RUNG * PEN / SPACING) as usize;
    let own_depth = |rung: usize| {
        let near = if 2 * rung < rungs.len() {
            &rungs[..(rung + reach).min(rungs.len())]
        } else {
            &rungs[rung.saturating_sub(reach)..]
        };
        near.iter().flatten().map(|&end| (points[end] - middles[rung]).norm()).fold(depths[rung], f64::min)
    };
    let is_near_end = |rung: usize| rung < reach / 2 || rung + reach / 2 >= rungs.len();
    let depths: Vec<f64> =
        (0..rungs.len()).map(|rung| if is_near_end(rung) { own_depth(rung) } else { depths[rung] }).collect();
    let is_in_cap = |rung: usize| {
        let mut near = rung.saturating_sub(reach / 2)..(rung + reach / 2).min(rungs.len());
        near.any(|other| {
            depths[other].min(halves[other]) - depths[rung]
                > CAP_SLOPE * (middles[other] - middles[rung]).norm() + CAP_SLACK
        })
    };
    let kept: Vec<usize> = (0..rungs.len()).filter(|&rung| !is_in_cap(rung)).collect();
    if kept.iter().filter(is_false).count() as f64 > MOST_FALSE * kept.len() as f64 {
        return None;
    }
    let width = 2.0 * kept.iter().map(|&rung| halves[rung]).sum::<f64>() / kept.len() as f64;
    // The ends of the rungs move in turn, so their middles zigzag. In a cap they stand about.
    let mut points: Vec<Vec2> = kept.iter().map(|&rung| middles[rung]).collect();
    points.dedup_by(|next, last| (*next - *last).norm() < SPACING);
    for _ in 0..2 {
        let end = *points.last()?;
        let clear = points.iter().rposition(|&point| (point - end).norm() > END_HOOK * width).unwrap_or(0);
        points.drain(clear + 1..(points.len() - 1).max(clear + 1));
        points.reverse();
    }
    (width > 0.0 && points.len() > 1).then(|| Stroke {
        line: Line { points: line::smoothed(&points, 1.0, false), corners: Vec::new(), is_closed: false },
        width,
        meets: [false; 2],
    })
}

/// The ends of each rung, if some ladder takes in all points.
#[inline(never)]
fn ladder(points: &[Vec2]) -> Option<Vec<[usize; 2]>> {
    let count = points.len();
    let square = |from: usize, span: usize| (points[(from + span) % count] - points[from]).norm_squared();
    // For each span of the last rung, the ladders in the order of `from`.
    let mut spans = vec![(0..count).map(|from| Ladder { from, cost: 0.0, shorter: 0 }).collect::<Vec<_>>()];
    for span in 1..count {
        let mut longer: Vec<Ladder> = Vec::new();
        for (shorter, ladder) in spans[span - 1].iter().enumerate() {
            for from in [(ladder.from + count - 1) % count, ladder.from] {
                let (square, cost) = (square(from, span), ladder.cost);
                let new = Ladder { from, cost: cost + square, shorter };
                match longer.last_mut() {
                    _ if square >= (LONGEST_RUNG * PEN).powi(2) => {}
                    Some(last) if last.from == from => *last = if new.cost < last.cost { new } else { *last },
                    _ => longer.push(new),
                }
            }
        }
        if span as f64 * SPACING > 2.0 * LONGEST_RUNG * PEN && longer.len() > MOST_LADDERS {
            longer.select_nth_unstable_by(MOST_LADDERS, |a, b| a.cost.total_cmp(&b.cost));
            longer.truncate(MOST_LADDERS);
            longer.order_by_key(|ladder| ladder.from);
        }
        // The first may have stepped back round the ring's start.
        if let [first, .., last] = longer[..]
            && first.from >= last.from
        {
            longer.order_by(|a, b| a.from.cmp(&b.from).then(a.cost.total_cmp(&b.cost)));
            longer.dedup_by_key(|ladder| ladder.from);
        }
        spans.push(Some(longer).filter(|longer| !longer.is_empty())?);
    }
    let last = spans.last()?;
    let mut index = (0..last.len()).min_by(|&a, &b| last[a].cost.total_cmp(&last[b].cost))?;
    let rung = |(span, ladders): (usize, &Vec<Ladder>)| {
        let Ladder { from, shorter, .. } = ladders[index];
        index = shorter;
        [from, (from + span) % count]
    };
    Some(spans.iter().enumerate().rev().map(rung).collect())
}
