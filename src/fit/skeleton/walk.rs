//! From branches to whole strokes.

use super::graph::{End, Graph};
use super::joins::{Continuation, Continuations, Joins};
use super::junctions::{Junctions, Resolution};
use super::{Depth, Line, Stroke};
use crate::base::quantile::median;
use crate::geometry::index::Points;

/// A stroke of fewer widths than this among others is measured where their ink runs together. So it may be at most this
/// many times as wide as they are.
const SHORT: f64 = 6.0;
const SWOLLEN: f64 = 1.2;
/// An end meets its own stroke only this many widths and points further along, where that has come back.
const OWN_WIDTHS: f64 = 2.0;
const OWN_POINTS: f64 = 4.0;

/// The strokes as the skeleton has them, not yet smoothed. `mismatch` says what it costs, in degrees, to take two
/// branches for one stroke.
pub(crate) fn strokes(graph: &Graph, depth: Depth, mismatch: &dyn Fn(usize, usize) -> f64) -> Vec<Stroke> {
    let Resolution { continuations, is_inner: mut is_done, .. } =
        Junctions(Joins { graph, depth, mismatch }).resolve();
    let pens = graph.pens();
    let loose = graph.ends().filter(|&end| continuation(&continuations, end).next.is_none());
    let mut strokes = Vec::new();
    // What is left after the open strokes is closed.
    for start in loose.chain(graph.ends()) {
        if is_done[start.branch] {
            continue;
        }
        let (mut stroke, last) = follow(start, graph, &continuations, &mut is_done);
        let is_crowded = graph.degree(start) > 1 || graph.degree(last) > 1 || last.branch != start.branch;
        if is_crowded && (stroke.line.points.len() as f64) < SHORT * stroke.width {
            stroke.width = stroke.width.min(SWOLLEN * pens[graph.node(start)]);
        }
        strokes.push(stroke);
    }
    strokes
}

fn continuation(continuations: &Continuations, end: End) -> &Continuation {
    static FREE: Continuation = Continuation { cut: 0, points: Vec::new(), next: None, meets: false };
    continuations.get(&end).unwrap_or(&FREE)
}

/// The stroke that starts at an end, and the end at which it stops. Marks its branches as done.
fn follow(start: End, graph: &Graph, continuations: &Continuations, is_done: &mut [bool]) -> (Stroke, End) {
    let before = continuation(continuations, start);
    let (is_closed, mut points) = (before.next.is_some(), Vec::new());
    if !is_closed {
        points.extend(before.points.iter().rev());
    }
    let (mut next, mut last, mut widths) = (Some(start), start, Vec::new());
    while let Some(end) = next
        && !is_done[end.branch]
    {
        (is_done[end.branch], last) = (true, end.other());
        let (branch, onward) = (&graph.branches[end.branch], continuation(continuations, last));
        for step in continuation(continuations, end).cut..branch.points.len() - onward.cut {
            points.push(graph.point(end, step));
        }
        points.extend(&onward.points);
        widths.extend(branch.points.iter().map(|_| branch.width));
        next = onward.next;
    }
    let meets = [before.meets, continuation(continuations, last).meets];
    (Stroke { line: Line { points, corners: Vec::new(), is_closed }, width: median(widths), meets }, last)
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
            let mut near =
                points.by_distance(line.points[end]).take_while(|&(_, gap)| gap < *width / 2.0 + 1.0);
            let found = near.find(|&(point, _)| {
                let (owner, step) = owners[point];
                owner != index || step.abs_diff(end) as f64 > OWN_WIDTHS * *width + OWN_POINTS
            });
            match found {
                Some((point, _)) => line.points[end] = places[point],
                None => *meets = false,
            }
        }
    }
}
