//! Which curves need a network. Most loops touch nothing, and are spared the work.

use kurbo::{Rect, Vec2};

use super::snap::distinct;
use crate::base::parallel;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::index::{Boxes, Points};

/// The indices of all open curves, and of the loops that may come within `reach` of one, that have a corner on a loop, or
/// that run back along themselves. Loops that only cross are shapes of their own.
pub(crate) fn members(curves: &[&Curve], slack: f64, reach: f64) -> Vec<usize> {
    let open = curves.iter().filter(|curve| !curve.is_closed());
    let hulls = open.flat_map(|curve| curve.cubics::<Vec2>()).map(|cubic| cubic.hull());
    let open = Boxes::new(hulls.map(|hull| hull.inflate(reach, reach)).collect());
    let is_near_open = |hull: Rect| open.near(hull).next().is_some();
    let mut is_member = parallel::map(curves, |curve| {
        !curve.is_closed()
            || turns_back(curve)
            || curve.cubics::<Vec2>().any(|cubic| is_near_open(cubic.hull()))
    });
    let loops: Vec<usize> = (0..curves.len()).filter(|&index| curves[index].is_closed()).collect();
    if loops.iter().any(|&index| !is_member[index]) {
        let corners = corners(&loops.iter().map(|&index| curves[index]).collect::<Vec<_>>(), slack);
        let contacts = parallel::map(&loops, |&index| corners.on(curves[index], slack));
        let mut last_through =
            vec![None; contacts.iter().flatten().map(|found| found.1 + 1).max().unwrap_or(0)];
        for (&index, contacts) in loops.iter().zip(contacts) {
            let lap = curves[index].segment_count() as f64;
            for (place, corner) in contacts {
                // A loop meets each of its own corners at the segments on both sides, and may curl round one.
                let is_same_pass = |since: f64| (place - since).min(since + lap - place) < 1.5;
                if let Some((other, since)) = last_through[corner].replace((index, place))
                    && (other != index || !is_same_pass(since))
                {
                    (is_member[index], is_member[other]) = (true, true);
                }
            }
        }
    }
    (0..curves.len()).filter(|&index| is_member[index]).collect()
}

/// Whether a loop reverses at a joint, as at the end of a slit.
fn turns_back(curve: &Curve) -> bool {
    const COSINE: f64 = -0.999_999;
    let directions = |cubic: Cubic<Vec2>| cubic.start_direction().zip(cubic.end_direction());
    let mut arriving = curve.cubics().rev().find_map(directions).unwrap_or_default().1;
    curve
        .cubics()
        .filter_map(directions)
        .any(|(leaving, next)| std::mem::replace(&mut arriving, next).dot(leaving) < COSINE)
}

/// Where loops start, turn sharply, or go on from a line as a curve. Those that coincide are given once.
fn corners(loops: &[&Curve], slack: f64) -> Points {
    let mut points = Vec::new();
    for curve in loops {
        let is_line = |segment: usize| curve.cubic::<Vec2>(segment).is_line();
        let is_corner =
            |&joint: &usize| joint == 0 || curve.turns_sharply(joint) || is_line(joint - 1) != is_line(joint);
        points.extend(
            (0..curve.segment_count()).filter(is_corner).map(|joint| curve.control::<Vec2>(3 * joint)),
        );
    }
    Points::new(&distinct(&points, slack))
}
