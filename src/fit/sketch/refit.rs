//! Turning a finished curve back into a stroke that can be fitted.

use kurbo::Vec2;

use super::stroke::Edges;
use super::{Fitting, fit_within, pieces};
use crate::fit::Corners;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;

/// The share of the tolerance that flattening may use up.
const FLATTENING: f64 = 0.04;
/// A cubic that needs more chords than this is too large, against the tolerance, to be merged with others.
const MOST_CHORDS: usize = 1024;

/// A curve of fewer cubics within the tolerance of a plane curve, and it of them, if there is one.
pub(crate) fn refit(curve: &Curve, how: Fitting) -> Option<Curve> {
    let Fitting { tolerance, corners, .. } = how;
    if curve.segment_count() < 2 || curve.is_spatial() {
        return None;
    }
    let (mut points, mut pinned) = (vec![curve.start()], Vec::new());
    let mut previous = curve.cubics::<Vec2>().next_back().filter(|_| curve.is_closed());
    for cubic in curve.cubics::<Vec2>() {
        if corners == Corners::Auto && previous.is_some_and(|previous| is_kink(&previous, &cubic, tolerance))
        {
            pinned.push(points.len() - 1);
        }
        previous = Some(cubic);
        // A long line needs points along it too, for the joints that bring a curve onto it.
        let along = ((cubic.hull_length() / (4.0 * tolerance)) as usize).min(16);
        let error = FLATTENING * tolerance;
        let chords = if cubic.is_straight(error) { 1 } else { cubic.flat_steps(error) }.max(along);
        if chords > MOST_CHORDS {
            return None;
        }
        for point in (1..=chords).map(|step| cubic.eval(step as f64 / chords as f64)) {
            if points.last() != Some(&point) {
                points.push(point);
            }
        }
    }
    if curve.is_closed() && points.len() > 1 {
        points.pop();
    }
    let pinned = how.pin(&points, curve.is_closed(), &pinned);
    let (closed, rest) = (curve.is_closed(), Fitting { tolerance: (1.0 - FLATTENING) * tolerance, ..how });
    pieces::fit(&points, closed, &pinned, Edges::Exact, rest)
        .or_else(|| fit_within(&points, closed, &pinned, Edges::Exact, rest))
        .filter(|fitted| fitted.segment_count() < curve.segment_count())
}

/// Whether two cubics meet at an angle that, however slight, shows at the scale of the tolerance.
fn is_kink(before: &Cubic<Vec2>, after: &Cubic<Vec2>, tolerance: f64) -> bool {
    let turn = before.end_direction().zip(after.start_direction()).map_or(0.0, |(a, b)| a.angle_to(b));
    turn * before.hull_length().min(after.hull_length()) > 12.0 * tolerance
}
