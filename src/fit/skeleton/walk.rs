//! From branches to whole strokes.

use kurbo::Vec2;

use super::graph::{End, Graph};
use super::junctions::{Continuation, Junctions};
use super::{Depth, Line, Stroke};
use crate::base::quantile::median;
use crate::geometry::index::Points;

/// The most that a short stroke may be wider than those that it is joined to.
const SWOLLEN: f64 = 1.2;

/// The strokes as the skeleton has them, not yet smoothed. `mismatch` says what it costs, in degrees, to take two
/// branches for one stroke.
pub(crate) fn strokes(graph: &Graph, depth: Depth, mismatch: &dyn Fn(usize, usize) -> f64) -> Vec<Stroke> {
    let (continuations, mut is_done) = Junctions { graph, depth, mismatch }.resolve();
    let pens = graph.pens();
    let free = Continuation::default();
    let continuation = |end: End| continuations.get(&end).unwrap_or(&free);
    let ends = || graph.living().flat_map(|branch| [0, 1].map(|side| End { branch, side }));
    let mut strokes = Vec::new();
    // What is left after the open strokes is closed.
    for start in ends().filter(|&end| continuation(end).next.is_none()).chain(ends()) {
        if is_done[start.branch] {
            continue;
        }
        let is_closed = continuation(start).next.is_some();
        let mut points: Vec<Vec2> =
            continuation(start).points.iter().rev().copied().filter(|_| !is_closed).collect();
        let (mut next, mut last, mut widths) = (Some(start), start, Vec::new());
        while let Some(end) = next.filter(|end| !std::mem::replace(&mut is_done[end.branch], true)) {
            let branch = &graph.branches[end.branch];
            last = end.other();
            points.extend(
                (continuation(end).cut..branch.points.len() - continuation(last).cut)
                    .map(|step| graph.point(end, step)),
            );
            points.extend(&continuation(last).points);
            widths.extend(branch.points.iter().map(|_| branch.width));
            next = continuation(last).next;
        }
        let meets = [start, last].map(|end| continuation(end).meets);
        // A short stroke among others is measured where their ink runs together.
        let is_crowded =
            [start, last].iter().any(|&end| graph.degree(end) > 1) || last.branch != start.branch;
        let width = median(widths);
        let is_swollen = is_crowded && (points.len() as f64) < 6.0 * width;
        let width = if is_swollen { width.min(SWOLLEN * pens[graph.node(start)]) } else { width };
        strokes.push(Stroke { line: Line { points, corners: Vec::new(), is_closed }, width, meets });
    }
    strokes
}

/// Smoothing has moved the strokes a little, so puts each end that is on one exactly on one of its points again.
pub(crate) fn meet_exactly(strokes: &mut [Stroke]) {
    let (mut owners, mut places) = (Vec::new(), Vec::new());
    for (index, Stroke { line, meets, .. }) in strokes.iter().enumerate() {
        let [first, last] = meets.map(usize::from);
        for step in first..line.points.len() - last {
            owners.push((index, step));
            places.push(line.points[step]);
        }
    }
    let points = Points::new(&places);
    for (index, Stroke { line, width, meets }) in strokes.iter_mut().enumerate() {
        for (end, meets) in [0, line.points.len() - 1].into_iter().zip(meets).filter(|(_, meets)| **meets) {
            let is_apart = |(other, step): (usize, usize)| {
                other != index || step.abs_diff(end) as f64 > 2.0 * *width + 4.0
            };
            let mut near =
                points.by_distance(line.points[end]).take_while(|&(_, gap)| gap < *width / 2.0 + 1.0);
            match near.find(|&(point, _)| is_apart(owners[point])) {
                Some((point, _)) => line.points[end] = places[point],
                None => *meets = false,
            }
        }
    }
}
