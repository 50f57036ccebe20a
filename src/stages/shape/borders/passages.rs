//! A line that passes a junction without a corner, as a coast does, gets none there: the runs on both sides take one direction.

use kurbo::Vec2;

use super::run::Run;
use crate::base::parallel;
use crate::base::sort::Sort;
use crate::fit::Corners;
use crate::fit::turns::Arm;
use crate::geometry::vector::{Vector, bits};
use crate::stages::Settings;

/// In degrees. A spline through every point rounds all turns, but at a junction it cannot round them for all its
/// outlines, and rounds only one under this.
const SPLINE_TURN: f64 = 60.0;
/// An arm's points are this share of the tolerance from the drawn curve at most.
const FLATTENING: f64 = 0.04;
/// An arm has ended within this many segments.
const ARM_SEGMENTS: usize = 256;
/// Where more runs than this meet, as at the middle of a fan, no line seems to pass through.
const MOST_ENDS: usize = 8;

/// A run's index, and 0 for its start or 1 for its end.
type End = (usize, usize);

/// Gives the runs their tangents. Each end takes one at most, so the straightest passages come first.
#[inline(never)]
pub(super) fn aim(runs: &mut [Run], how: &Settings) {
    let place =
        |&(run, side): &End| bits(if side == 0 { runs[run].drawn.start() } else { runs[run].drawn.end() });
    let ends = (0..runs.len()).flat_map(|run| [(run, 0), (run, 1)]);
    let mut ends: Vec<End> = ends.filter(|&(run, side)| runs[run].has_junctions[side]).collect();
    ends.order_by_key(place);
    let mut pairs: Vec<[End; 2]> = Vec::new();
    for junction in ends.chunk_by(|a, b| place(a) == place(b)).filter(|junction| junction.len() <= MOST_ENDS)
    {
        for (index, &end) in junction.iter().enumerate() {
            pairs.extend(junction[..index].iter().map(|&other| [other, end]));
        }
    }
    let found = parallel::map(&pairs, |&ends| Some((passage(runs, ends, how)?, ends)));
    let mut passages: Vec<_> = found.into_iter().flatten().collect();
    passages.order_by(|((one, _), _), ((other, _), _)| one.total_cmp(other));
    let mut is_taken = vec![[false; 2]; runs.len()];
    for ((_, direction), ends) in passages {
        if ends.iter().all(|&(run, side)| !is_taken[run][side]) {
            // The passage leaves the first run and enters the second.
            for ((run, side), is_along) in ends.into_iter().zip([ends[0].1 == 1, ends[1].1 == 0]) {
                is_taken[run][side] = true;
                let tangent = if is_along { direction } else { -direction };
                runs[run].tangents[side] = Some(tangent).filter(|_| !is_rigid(&runs[run], how));
            }
        }
    }
}

/// Whether a run keeps its own direction: a line stays one under a tolerance.
fn is_rigid(run: &Run, how: &Settings) -> bool {
    let (start, end) = (run.drawn.start(), run.drawn.end());
    let is_on_line = |point: &Vec2| point.distance_to_edge(start, end) <= how.input_error();
    run.is_kept() || run.tolerance.is_some() && run.drawn.controls().iter().all(is_on_line)
}

/// The turn in radians and the common direction, if there is no corner between two ends.
fn passage(runs: &[Run], ends: [End; 2], how: &Settings) -> Option<(f64, Vec2)> {
    let [one, other] = ends.map(|(run, _)| &runs[run]);
    // Without a tolerance, each arm is one edge.
    let tolerance =
        one.tolerance.zip(other.tolerance).map_or(how.input_error(), |(one, other)| one.min(other));
    let [behind, ahead] = ends.map(|(run, side)| arm(&runs[run], side, tolerance));
    let (turn, direction, is_smooth) =
        behind?.passage(&ahead?, [one, other].map(|run| is_rigid(run, how)))?;
    let is_smooth = match (how.spline.corners, how.spline.tolerance) {
        (Some(Corners::Angle(degrees)), _) => turn <= degrees.to_radians(),
        (Some(Corners::Off), Some(_)) | (_, None) => turn <= SPLINE_TURN.to_radians(),
        _ => is_smooth,
    };
    is_smooth.then_some((turn, direction))
}

fn arm(run: &Run, side: usize, tolerance: f64) -> Option<Arm> {
    let (curve, count) = (&run.drawn, run.drawn.segment_count());
    let cubic = |step: usize| {
        if side == 0 { curve.cubic::<Vec2>(step) } else { curve.cubic::<Vec2>(count - 1 - step).reversed() }
    };
    let points = (0..count.min(ARM_SEGMENTS)).map(cubic).flat_map(|cubic| {
        let steps = if cubic.is_line() { 1 } else { cubic.flat_steps(FLATTENING * tolerance) };
        (1..=steps).map(move |step| cubic.eval(step as f64 / steps as f64))
    });
    Arm::new(cubic(0).0[0], points, tolerance)
}
