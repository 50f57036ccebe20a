//! From points to a curve: the mathematics of every family.

mod drag;
mod hobby;
mod knots;
mod local;
mod nodes;
mod nu;
mod one_piece;

use std::borrow::Cow;

use kurbo::Vec2;

pub(crate) use drag::drag;
use knots::Knots;
pub(crate) use nodes::Nodes;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::fit::sketch::{self, Fitting};
use crate::fit::{Closure, Corners, Family, Smoothing, Tension};
use crate::geometry::curve::Curve;
use crate::geometry::node::Node;
use crate::geometry::vector::Vector;

/// Collects a caller's points, refusing what a reader would refuse.
pub(crate) fn checked(points: impl IntoIterator<Item = impl Into<Node>>) -> Result<Nodes> {
    let mut nodes = Nodes::default();
    for node in points.into_iter().map(Into::into) {
        let Node { point, z, tension, tangent } = node;
        let mut numbers = [point.x, point.y].into_iter().chain(z).chain(tangent.into_iter().flatten());
        let fault = match numbers.all(f64::is_finite) {
            true => tension.and_then(Tension::fault),
            false => Some("a coordinate is not a finite number".to_owned()),
        };
        if let Some(fault) = fault {
            return Err(Error::input(format!("point {}: {fault}", nodes.len() + 1)));
        }
        nodes.push(node);
        limits::check_points(nodes.len())?;
    }
    if nodes.is_empty() {
        return Err(Error::input("there are no points to fit"));
    }
    limits::check_coordinate(nodes.reach())?;
    Ok(nodes)
}

/// The points as the chosen family takes them: repeats merged, closure decided.
pub(crate) fn settle<'a>(nodes: &'a Nodes, how: &Smoothing) -> Cow<'a, Nodes> {
    if !how.curve.is_one_piece() {
        return nodes.settled(how.closure);
    }
    // One piece cannot be periodic, but it can return to its start.
    let mut open = nodes.clone();
    if std::mem::take(&mut open.closed) && how.closure.is_none() && open.points.first() != open.points.last()
    {
        open.push(open.get(0));
    }
    // A repeated control point pulls a Bézier harder, so it stays.
    Cow::Owned(if how.curve == Family::Bezier {
        open
    } else {
        open.settled(Some(Closure::Open)).into_owned()
    })
}

/// The choices that make an open curve start and end in these directions, if its family takes any.
pub(crate) fn aimed(nodes: &Nodes, how: Smoothing, directions: [Option<Vec2>; 2]) -> Smoothing {
    if how.curve == Family::Bspline || nodes.len() < 2 {
        return how;
    }
    let last = nodes.len() - 1;
    let tangent = |side: usize, (end, from): (usize, usize)| {
        // At the speed of the edge beside it, which tension slows.
        let edge = nodes.points[from + 1] - nodes.points[from];
        let span = how.spacing.unwrap_or_default().span(edge);
        let gamma = nodes.tension(end).or(how.tension).map_or(1.0, |tension| tension.gamma(span, span));
        let tangent = directions[side]? * (gamma * edge.norm() / span);
        (span > 0.0 && gamma > 0.0).then_some([tangent.x, tangent.y, 0.0])
    };
    let (start_tangent, end_tangent) =
        (tangent(0, (0, 0)).or(how.start_tangent), tangent(1, (last, last - 1)).or(how.end_tangent));
    Smoothing { start_tangent, end_tangent, ..how }
}

/// Fits settled points, one unit of which is `scale` millimetres in the finished piece.
pub(crate) fn fit(nodes: &Nodes, how: &Smoothing, scale: f64) -> Result<Curve> {
    if nodes.is_spatial() {
        fit_points(&nodes.positions(), nodes, how, scale)
    } else {
        fit_points(&nodes.points, nodes, how, scale)
    }
}

#[inline(never)]
fn fit_points<V: Vector>(points: &[V], nodes: &Nodes, how: &Smoothing, scale: f64) -> Result<Curve> {
    let accuracy = how.error / scale;
    if points.len() == 1 {
        return Ok(Curve::polyline(points, false));
    }
    if let Some(tolerance) = how.tolerance {
        let how = Fitting::new(tolerance / scale, how.corners.unwrap_or(Corners::Auto));
        return Ok(sketch::fit(points, nodes.closed, &nodes.corners(), how));
    }
    if how.curve == Family::Bezier {
        return one_piece::bezier(points, accuracy);
    }
    let knots = Knots::new(points, nodes, how)?;
    if how.curve == Family::Hobby {
        return Ok(Curve::new(hobby::interpolate(&knots, how)?, nodes.closed).with_spans(knots.spans));
    }
    let there_and_back = nodes.closed && points.len() == 2 && how.curve != Family::Hermite;
    if how.curve == Family::Linear || there_and_back {
        return Ok(Curve::polyline(points, nodes.closed).with_spans(knots.spans));
    }
    let controls = match how.curve {
        Family::Polynomial => return one_piece::polynomial(&knots, accuracy),
        Family::Nu => nu::interpolate(&knots, how)?,
        Family::Bspline => nu::bspline(&knots, how),
        _ => local::interpolate(&knots, nodes, how)?,
    };
    Ok(Curve::new(controls, nodes.closed).with_spans(knots.spans))
}
