//! Few, fair cubics within a tolerance of a shaky stroke.
//!
//! [`pieces`] first takes out the lines and arcs that a machine drew. Of what is freehand, [`corners`] splits the stroke, [`draft`] finds some curve within the bounds, [`simplify`] takes joints out
//! of it while they hold, [`straight`] makes its lines exact, and [`bounds`] proves the result. In between,
//! the tolerance is the unit of length.

mod bounds;
mod chain;
mod corners;
mod draft;
mod edit;
mod effort;
mod joint;
mod misfit;
mod optimise;
mod pieces;
mod polygon;
mod problem;
mod rail;
mod refit;
mod runs;
mod search;
mod simplify;
mod straight;
mod stroke;
#[cfg(test)]
mod tests;
mod window;

pub(crate) use refit::refit;

use kurbo::Vec2;

use self::chain::Chain;
use self::draft::{Draft, Role};
use self::effort::Effort;
use self::stroke::{Edges, Stroke};
use crate::fit::Corners;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;

/// A fit needs this share of the tolerance to work in, even between pinned points.
const LEAST_ROOM: f64 = 0.05;

/// What a fit keeps to.
#[derive(Clone, Copy)]
pub(crate) struct Fitting<'a> {
    pub tolerance: f64,
    pub corners: Corners,
    /// The directions in which an open curve starts and ends, where it goes on from another. A line or an arc keeps
    /// its own.
    pub tangents: [Option<Vec2>; 2],
    /// The share of the tolerance that the curve may use beside an edge. Below 1 it does not bow either, and at 0
    /// the ends of the edge are pinned.
    pub room: &'a (dyn Fn(Vec2, Vec2) -> f64 + Sync),
}

impl Fitting<'_> {
    pub fn new(tolerance: f64, corners: Corners) -> Self {
        Self { tolerance, corners, tangents: [None; 2], room: &|_, _| 1.0 }
    }

    /// The share of the tolerance that the curve may leave an edge by.
    fn share(&self, from: Vec2, to: Vec2) -> f64 {
        (self.room)(from, to).max(LEAST_ROOM)
    }

    /// Adds the ends of the edges that have no room to some indices, and sorts them.
    fn pin<V: Vector>(&self, points: &[V], closed: bool, pinned: &[usize]) -> Vec<usize> {
        let edges = (0..points.len() - usize::from(!closed)).map(|from| [from, (from + 1) % points.len()]);
        let tight = edges.filter(|&[from, to]| (self.room)(points[from].xy(), points[to].xy()) == 0.0);
        let mut all: Vec<usize> =
            pinned.iter().copied().filter(|&index| index < points.len()).chain(tight.flatten()).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

/// A curve that passes within the tolerance of every point, and stays within that plus a quarter of an edge's
/// length of the edges. Its curvature is continuous except at corners and at the ends of exact lines and arcs.
///
/// The points are finite and successive ones differ. `pinned` holds the indices of those that stay
/// corners where they are.
pub(crate) fn fit<V: Vector>(points: &[V], closed: bool, pinned: &[usize], how: Fitting) -> Curve {
    let pinned = how.pin(points, closed, pinned);
    if let Some(curve) =
        V::in_plane(points).and_then(|points| pieces::fit(points, closed, &pinned, Edges::Gaps, how))
    {
        return curve;
    }
    let (marked, marked_pins) = polygon::divide_lines(points, closed, &pinned, how.tolerance);
    fit_within(&marked, closed, &marked_pins, Edges::Gaps, how)
        .unwrap_or_else(|| through_every_point(points, closed, &pinned, how))
}

/// The same for dense points that are known to hold no lines or arcs worth keeping.
#[cfg(feature = "pictures")]
pub(crate) fn freehand(points: &[Vec2], closed: bool, how: Fitting) -> Curve {
    fit_within(points, closed, &[], Edges::Exact, how)
        .unwrap_or_else(|| through_every_point(points, closed, &[], how))
}

/// The freehand fit, if it can be proved to keep its bounds.
fn fit_within<V: Vector>(
    points: &[V],
    closed: bool,
    pinned: &[usize],
    edges: Edges,
    how: Fitting,
) -> Option<Curve> {
    if points.len() < 2 || points.len() == 2 && (closed || how.tangents == [None; 2]) {
        return Some(Curve::polyline(points, closed));
    }
    let stroke = Stroke::new(points, closed, edges, how);
    let mut chain = Draft::sparse(&stroke, &roles(&stroke, pinned, how.corners)).refine()?;
    if stroke.has_room {
        let effort = if edges == Edges::Exact { Effort::CURVE } else { Effort::STROKE };
        simplify::simplify(&mut chain, effort, how.corners == Corners::Auto);
    }
    let cubics = restore(&chain, &stroke, points, !stroke.has_room);
    bounds::verify(&cubics, &chain, points, how.tolerance, edges).then(|| Curve::from_cubics(cubics, closed))
}

/// The safe fallback.
fn through_every_point<V: Vector>(points: &[V], closed: bool, pinned: &[usize], how: Fitting) -> Curve {
    let stroke = Stroke::new(points, closed, Edges::Gaps, how);
    let chain = Draft::taut(&stroke, &roles(&stroke, pinned, how.corners));
    let cubics = restore(&chain, &stroke, points, true);
    // Where rounding swamps the edges themselves, there is no curvature left to keep.
    if bounds::verify(&cubics, &chain, points, how.tolerance, Edges::Gaps) {
        Curve::from_cubics(cubics, closed)
    } else {
        Curve::polyline(points, closed)
    }
}

fn roles<V: Vector>(stroke: &Stroke<V>, pinned: &[usize], corners: Corners) -> Vec<Role> {
    let mut roles = vec![Role::Smooth; stroke.samples.len()];
    let mut pinned = [pinned, &corners::drawn(stroke, corners)].concat();
    pinned.sort_unstable();
    for index in corners::find(stroke, &pinned, corners) {
        roles[index] = Role::Corner;
    }
    let ends = [0, roles.len() - 1];
    for &index in pinned.iter().chain(if stroke.closed { &[][..] } else { &ends }) {
        roles[index] = Role::Pinned;
    }
    roles
}

/// The chain's cubics in the input's coordinates. Pinned joints are put exactly on their points, and so are
/// all joints of a chain that `interpolates`.
fn restore<V: Vector>(
    chain: &Chain<V>,
    stroke: &Stroke<V>,
    points: &[V],
    interpolates: bool,
) -> Vec<Cubic<V>> {
    let exact = |index: usize| {
        let link = chain.link(index as isize);
        (interpolates || link.joint.is_pinned()).then(|| points[link.samples[0].index])
    };
    let cubic = |segment: usize| {
        let [start, first, second, end] = chain.cubic(segment).0.map(|control| stroke.restore(control));
        Cubic([exact(segment).unwrap_or(start), first, second, exact(segment + 1).unwrap_or(end)])
    };
    (0..chain.segment_count()).map(cubic).collect()
}
