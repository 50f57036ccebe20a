//! The lines and arcs that a machine put the points on.
//!
//! Any smooth curve follows a line or a circle for a while, so being near one is no evidence. A true primitive keeps
//! to its circle as closely as neighbouring points keep to each other, which is their rounding, and then stops: at a
//! corner, or where the curvature jumps. [`runs`] finds those. [`neighbours`] adds the ones that are too short to show
//! it, but are tangent to those. [`joints`] tells how they meet, and [`adjust`] fits them all together, so that they
//! are exactly tangent where they were nearly so.

mod adjust;
mod circle;
mod joints;
mod neighbours;
mod outline;
mod rounding;
mod run;
mod runs;
mod search;

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use kurbo::Vec2;

use crate::base::portable::{Portable, angle_of, unit_at};
use crate::fit::Corners;
use crate::geometry::arc::Arc;
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::vector::signed_angle;
pub(crate) use circle::Circle;
use joints::{Joint, Joints};
use outline::Outline;
use run::Run;

/// The share of the tolerance by which an arc's cubics may leave it.
const CUBIC_SHARE: f64 = 0.25;
/// In quarter turns. An arc that rounding has made this much longer takes no further cubic.
const SPARE_SWEEP: f64 = 1e-3;
/// Giving up one primitive may take the evidence for its neighbours. After this many rounds all are given up.
const ROUNDS: usize = 8;

/// A line or an arc.
pub(super) struct Primitive {
    pub curve: Curve,
    /// The points that lie along it, without the one that it ends on. They count on round, from the second lap.
    pub points: Range<usize>,
    /// At its start and its end: its direction, if a freehand stretch goes on from there without a corner.
    pub tangents: [Option<Vec2>; 2],
}

/// The primitives of a path, in order. Where one ends short of the next, both stop on points and the rest is freehand.
///
/// Each has passed `is_sound`. `pinned` holds the sorted indices of points that stay corners where they are.
pub(super) fn find(
    points: &[Vec2],
    closed: bool,
    pinned: &[usize],
    (tolerance, corners): (f64, Corners),
    is_sound: &dyn Fn(&Primitive) -> bool,
) -> Vec<Primitive> {
    let Some(outline) = Outline::new(points, closed, pinned, (tolerance, corners)) else { return Vec::new() };
    if let Some(run) = runs::whole_circle(&outline) {
        let circle = whole_circle(&run, points, tolerance);
        return Vec::from_iter(Some(circle).filter(is_sound));
    }
    let mut runs = neighbours::with_tangent_runs(&outline, runs::find(&outline));
    for _ in 0..ROUNDS {
        let mut joints = Joints::of(&outline, &runs);
        let mut keeps = joints.believable(&outline, &runs, corners);
        if !keeps.contains(&false) {
            let circles = adjust::circles(&outline, &runs, &mut joints);
            let primitive =
                |index: usize| primitive(&outline, &runs[index], circles[index], joints.around(index));
            let primitives: Vec<Option<Primitive>> = (0..runs.len()).map(primitive).collect();
            keeps = primitives.iter().map(|found| found.as_ref().is_some_and(is_sound)).collect();
            if !keeps.contains(&false) {
                return primitives.into_iter().flatten().collect();
            }
        }
        runs = runs.into_iter().zip(keeps).filter_map(|(run, keeps)| keeps.then_some(run)).collect();
    }
    Vec::new()
}

/// `None` if its joints have passed each other.
fn primitive(outline: &Outline, run: &Run, circle: Circle, [start, end]: [Joint; 2]) -> Option<Primitive> {
    let inner = outline.points(run.first, run.last).iter().copied();
    let places = [start.point].into_iter().chain(inner).chain([end.point]);
    let directions: Vec<Vec2> = places.map(|point| circle.direction_at(point)).collect();
    let sweep: f64 = directions.windows(2).map(|pair| signed_angle(pair[0], pair[1])).sum();
    let advance = if circle.is_line() {
        (end.point - start.point).dot(directions[0])
    } else {
        sweep / circle.curvature
    };
    (advance > 0.0 && start.index <= end.index).then(|| Primitive {
        curve: arc(circle, [start.point, end.point], sweep, outline.tolerance),
        points: start.index..end.index,
        tangents: [start, end].map(|joint| joint.flows().then(|| circle.direction_at(joint.point))),
    })
}

/// It starts at the top, the bottom or a side, where designers expect nodes.
fn whole_circle(run: &Run, points: &[Vec2], tolerance: f64) -> Primitive {
    let circle = run.circle;
    let quarters = (angle_of(circle.direction_at(points[0])) / FRAC_PI_2).round();
    let direction = unit_at(quarters * FRAC_PI_2).round();
    let start = circle.centre() - direction.turn_90() / circle.curvature;
    let is_after = |index: usize| (points[index % points.len()] - start).dot(direction) >= 0.0;
    let first = (1..=points.len()).find(|&index| is_after(index) && !is_after(index - 1)).unwrap_or(0);
    let sweep = 4.0 * FRAC_PI_2 * circle.curvature.signum();
    Primitive {
        curve: arc(circle, [start; 2], sweep, tolerance),
        points: first..first + points.len(),
        tangents: [None; 2],
    }
}

/// In as few equal parts as cubics allow.
fn arc(circle: Circle, [start, end]: [Vec2; 2], sweep: f64, tolerance: f64) -> Curve {
    let count = (sweep.abs() / FRAC_PI_2 - SPARE_SWEEP).ceil().max(1.0);
    let (mut curve, bulge) = (Builder::new(start), (sweep / count / 4.0).tangent());
    let direction = circle.direction_at(start);
    for part in 1..count as usize {
        let to = Arc::turning(start, direction, circle.curvature, sweep * part as f64 / count).to;
        curve.arc_to(to, bulge, CUBIC_SHARE * tolerance);
    }
    curve.arc_to(end, if circle.is_line() { 0.0 } else { bulge }, CUBIC_SHARE * tolerance);
    curve.finish(false)
}
