//! Least squares for all runs at once, on the condition that each passes through its corners and touches its
//! tangent neighbours.
//!
//! Two circles touch if they meet where they are parallel, which is one equation for each tangent joint. Its Lagrange
//! multiplier is a force that pulls the two together. A run passes that force on only to its other end, so the forces
//! make a tridiagonal system. Surveyors know this as an adjustment by conditions.

use kurbo::Vec2;

use super::circle::{Circle, Estimate};
use super::joints::{Joint, Joints, Meeting};
use super::outline::Outline;
use super::run::Run;
use crate::fit::tridiagonal::{self, Row};

/// Each round squares the relative error of the one before, which starts at that of rounding.
const ROUNDS: usize = 4;
/// A run keeps this many points, even beyond its joints.
const FEWEST_POINTS: usize = 4;
/// A level or upright line gives way by only this share of what another would, and so stays as it is.
const STIFFNESS: f64 = 1e-9;

/// The circle of each run. The joints between them move to suit.
pub(super) fn circles(outline: &Outline, runs: &[Run], joints: &mut Joints) -> Vec<Circle> {
    let count = runs.len();
    let mut circles: Vec<Circle> = runs.iter().map(|run| run.circle).collect();
    for _ in 0..ROUNDS {
        let estimate = |index: usize| estimate(outline, &runs[index], circles[index], joints.around(index));
        let mut estimates: Vec<Estimate> = (0..count).map(estimate).collect();
        // The solver needs three unknowns, so fewer runs go round three times.
        let unknowns = if count < 3 { 3 * count } else { count };
        let row = |index: usize| force_row(&estimates, joints, index % count);
        let forces = if count == 0 { Vec::new() } else { tridiagonal::solve_cyclic(unknowns, row) };
        for (index, estimate) in estimates.iter_mut().enumerate() {
            let [start, end] = joints.around(index);
            estimate.push(start.point, -forces[(index + count - 1) % count]);
            estimate.push(end.point, forces[index]);
        }
        circles = estimates.iter().map(Estimate::circle).collect();
        for index in 0..count {
            let (next, Joint { meeting, point, .. }) = ((index + 1) % count, joints.ends[index][1]);
            let moved = match meeting {
                Meeting::Tangent => circles[index].parallel_place(&circles[next], point),
                Meeting::Crossing => circles[index].crossing(&circles[next], point),
                Meeting::Vertex | Meeting::Flow => None,
            };
            if let Some(moved) = moved {
                (joints.ends[index][1].point, joints.ends[next][0].point) = (moved, moved);
            }
        }
    }
    circles
}

fn estimate(outline: &Outline, run: &Run, near: Circle, [start, end]: [Joint; 2]) -> Estimate {
    // A run may have taken in points that lie beyond its joints, and are its neighbours'.
    let is_beyond = |joint: Joint, [outer, inner]: [Vec2; 2]| {
        (joint.point - outer).dot(inner - outer) > 0.5 * (inner - outer).hypot2()
    };
    let mut points = outline.points(run.first, run.last);
    while points.len() > FEWEST_POINTS && is_beyond(start, [points[0], points[1]]) && !start.is_pinned() {
        points = &points[1..];
    }
    while let [.., inner, outer] = *points
        && points.len() > FEWEST_POINTS
        && is_beyond(end, [outer, inner])
        && !end.is_pinned()
    {
        points = &points[..points.len() - 1];
    }
    let mut estimate = Estimate::new(near, points);
    if start.is_pinned() {
        estimate.pin(start.point);
    }
    if end.is_pinned() && end.point != start.point {
        estimate.pin(end.point);
    }
    let all_share =
        |coordinate: fn(&Vec2) -> f64| points.iter().all(|point| coordinate(point) == coordinate(&points[0]));
    if all_share(|point| point.x) || all_share(|point| point.y) {
        estimate.stiffen(STIFFNESS);
    }
    estimate
}

/// The equation of the force at the end of a run. It closes the gap to the next, if they are tangent.
fn force_row(estimates: &[Estimate], joints: &Joints, index: usize) -> Row<f64> {
    let next = (index + 1) % estimates.len();
    let ([start, joint], [_, end]) = (joints.around(index), joints.around(next));
    if joint.meeting != Meeting::Tangent {
        return Row::fixed(0.0);
    }
    let (before, after, place) = (&estimates[index], &estimates[next], joint.point);
    Row {
        lower: -before.covariance(place, start.point),
        diagonal: before.covariance(place, place) + after.covariance(place, place),
        upper: -after.covariance(place, end.point),
        right: before.miss(place) - after.miss(place),
    }
}
