//! From points to a curve: the mathematics of every family.

mod drag;
mod knots;
mod local;
mod nodes;
mod nu;
mod one_piece;
mod tridiagonal;

use std::borrow::Cow;

use kurbo::Point;

pub(crate) use drag::drag;
use knots::Knots;
pub use nodes::Node;
pub(crate) use nodes::Nodes;

use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::options::{Closure, Corners, Family, Options, Tension};
use crate::vector::Vector;
use crate::{limits, sketch};

/// The share of the accuracy that converting to cubics may use, leaving the rest for arcs or lines.
pub(crate) const CONVERSION_SHARE: f64 = 0.25;

/// A curve together with the points that it was fitted to.
///
/// ```
/// use fairline::{Options, Spline, Tension};
///
/// let mut options = Options::default();
/// options.tension = Some(Tension::Fraction(0.3));
/// let spline = Spline::fit([(0.0, 0.0), (10.0, 20.0), (30.0, 5.0)], &options)?;
///
/// let curve = spline.curve();
/// assert_eq!(curve.eval(0, 1.0), Some((10.0, 20.0).into()));
/// for segment in curve.segments() {
///     println!("handles {} and {}", segment.p1, segment.p2);
/// }
/// assert!(curve.to_bez_path().to_svg().starts_with("M0,0 C"));
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spline {
    nodes: Nodes,
    options: Options,
    curve: Curve,
}

impl Spline {
    /// Fits a curve as the options from `curve` to `drag` say. Size and place are left as given.
    pub fn fit(points: impl IntoIterator<Item = impl Into<Node>>, options: &Options) -> Result<Self> {
        options.check()?;
        let nodes = settle(&checked(points)?, options).into_owned();
        let mut spline = Self { curve: fit(&nodes, options, 1.0)?, nodes, options: options.clone() };
        for edit in &options.drag {
            spline.drag(edit.from, edit.to)?;
        }
        Ok(spline)
    }

    /// The fitted curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The fitted curve, without its points.
    pub fn into_curve(self) -> Curve {
        self.curve
    }

    /// The points, with repeats merged and edits applied.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + '_ {
        self.nodes.iter()
    }

    /// Moves the curve's nearest point to `from` onto `to`, and fits again.
    ///
    /// If that point is within the accuracy of a given point, the given point moves; otherwise `to` is added
    /// at its parameter value. Every point keeps its parameter value.
    ///
    /// ```
    /// # use fairline::{Options, Spline};
    /// let mut spline = Spline::fit([(0.0, 0.0), (10.0, 0.0)], &Options::default())?;
    /// spline.drag((5.0, 1.0), (5.0, 4.0))?;
    /// assert_eq!(spline.curve().eval(1, 0.0), Some((5.0, 4.0).into()));
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn drag(&mut self, from: impl Into<Point>, to: impl Into<Point>) -> Result<()> {
        let edit = crate::options::Drag { from: from.into(), to: to.into() };
        Options { drag: vec![edit], ..self.options.clone() }.check()?;
        let nodes = drag(&self.nodes, &self.curve, edit, &self.options, self.options.accuracy)?;
        self.curve = fit(&nodes, &self.options, 1.0)?;
        self.nodes = nodes;
        Ok(())
    }
}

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
pub(crate) fn settle<'a>(nodes: &'a Nodes, options: &Options) -> Cow<'a, Nodes> {
    if !options.curve.is_one_piece() {
        return nodes.settled(options.closure);
    }
    // One piece cannot be periodic, but it can return to its start.
    let mut open = nodes.clone();
    if std::mem::take(&mut open.closed)
        && options.closure.is_none()
        && open.points.first() != open.points.last()
    {
        open.push(open.get(0));
    }
    // A repeated control point pulls a Bézier harder, so it stays.
    Cow::Owned(if options.curve == Family::Bezier {
        open
    } else {
        open.settled(Some(Closure::Open)).into_owned()
    })
}

/// Fits settled points, one unit of which is `scale` millimetres in the finished piece.
pub(crate) fn fit(nodes: &Nodes, options: &Options, scale: f64) -> Result<Curve> {
    if nodes.is_spatial() {
        fit_points(&nodes.positions(), nodes, options, scale)
    } else {
        fit_points(&nodes.points, nodes, options, scale)
    }
}

fn fit_points<V: Vector>(points: &[V], nodes: &Nodes, options: &Options, scale: f64) -> Result<Curve> {
    let accuracy = CONVERSION_SHARE * options.accuracy / scale;
    if points.len() == 1 {
        return Ok(Curve::polyline(points, false));
    }
    if let Some(tolerance) = options.tolerance {
        let pinned: Vec<usize> =
            (0..nodes.len()).filter(|&i| nodes.tension(i) == Some(Tension::CORNER)).collect();
        return Ok(sketch::fit(
            points,
            nodes.closed,
            &pinned,
            tolerance / scale,
            options.corners.unwrap_or(Corners::Auto),
        ));
    }
    if options.curve == Family::Bezier {
        return one_piece::bezier(points, accuracy);
    }
    let knots = Knots::new(points, nodes, options)?;
    let there_and_back = nodes.closed && points.len() == 2 && options.curve != Family::Hermite;
    if options.curve == Family::Linear || there_and_back {
        return Ok(Curve::polyline(points, nodes.closed).with_spans(knots.spans));
    }
    let controls = match options.curve {
        Family::Polynomial => return one_piece::polynomial(&knots, accuracy),
        Family::Nu => nu::interpolate(&knots, options)?,
        Family::Bspline => nu::bspline(&knots, options),
        _ => local::interpolate(&knots, nodes, options)?,
    };
    Ok(Curve::new(controls, nodes.closed).with_spans(knots.spans))
}
