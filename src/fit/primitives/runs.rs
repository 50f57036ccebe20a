//! The runs of an outline that show by themselves that they are a line or an arc.

use std::f64::consts::TAU;

use super::outline::Outline;
use super::run::{Kind, Run};
use super::search::Search;
use crate::base::sort::Sort;

/// A whole loop that is within this share of its radius of a circle was meant as one, however it was built.
const ROUNDNESS: f64 = 2e-3;

/// The one circle that a closed path goes once round, if it does.
pub(super) fn whole_circle(outline: &Outline) -> Option<Run> {
    let count = outline.count();
    if (0..count).any(|vertex| outline.is_break(vertex) || outline.is_long_edge(vertex)) {
        return None;
    }
    let search = Search { outline, kind: Kind::Arc, first: 0, last: count };
    let run = Run::fit(outline, Kind::Arc, 0, count)?;
    let laps = outline.length(0, count) * run.circle.curvature.abs() / TAU;
    let is_round = run.miss < search.rounding_within(0, count) + ROUNDNESS / run.circle.curvature.abs();
    (is_round && laps.round() == 1.0 && run.is_distinct(outline)).then_some(run)
}

/// In order, each starting in the first lap. Neighbours may share points.
#[inline(never)]
pub(super) fn find(outline: &Outline) -> Vec<Run> {
    let count = outline.count();
    let mut breaks: Vec<usize> = (0..count).filter(|&vertex| outline.is_break(vertex)).collect();
    let edges = 0..count - usize::from(!outline.closed);
    let is_side =
        |&from: &usize| breaks.binary_search(&((from + 1) % count)).is_ok() && edges.contains(&from);
    let mut lines: Vec<usize> = breaks.iter().copied().filter(is_side).collect();
    lines.extend(edges.filter(|&from| outline.is_long_edge(from)));
    breaks.extend(lines.iter().flat_map(|&from| [from, (from + 1) % count]));
    breaks.sort_unstable();
    breaks.dedup();

    let lines = lines.iter().filter_map(|&from| Run::fit(outline, Kind::Line, from, from + 1));
    let mut runs: Vec<Run> = lines.filter(|run| run.is_distinct(outline)).collect();
    match breaks.first() {
        // Each run of a loop lies whole within two laps.
        None => breaks = vec![0, 2 * count],
        Some(&first) if outline.closed => breaks.push(first + count),
        Some(_) => {}
    }
    for kind in [Kind::Line, Kind::Arc] {
        for pair in breaks.windows(2).filter(|pair| pair[1] - pair[0] >= kind.freedoms()) {
            runs.extend(Search { outline, kind, first: pair[0], last: pair[1] }.runs());
        }
    }
    in_order(outline, runs)
}

/// Sorted, each starting in the first lap, and without those that others hold.
pub(super) fn in_order(outline: &Outline, mut runs: Vec<Run>) -> Vec<Run> {
    let count = outline.count();
    for run in &mut runs {
        (run.first, run.last) = (run.first % count, run.first % count + run.last - run.first);
    }
    runs.order_by_key(|run| (run.first, std::cmp::Reverse(run.last)));
    let mut covered = runs.iter().map(|run| run.last.saturating_sub(count)).max().unwrap_or(0);
    runs.retain(|run| {
        // A run that only fills the joint between two others is no primitive.
        let is_new =
            run.last > covered && run.last - covered.max(run.first) >= (run.last - run.first).div_ceil(2);
        covered = if is_new { run.last } else { covered };
        is_new
    });
    runs
}
