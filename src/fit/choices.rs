//! The choices that shape a curve.

use kurbo::Point;

use crate::geometry::node::Tension;
use crate::geometry::vector::Vector;

/// How points become a curve. Lengths are millimetres in the finished piece.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Smoothing {
    pub curve: Family,
    pub tension: Option<Tension>,
    pub spacing: Option<Spacing>,
    pub closure: Option<Closure>,
    pub ends: Option<Ends>,
    pub start_tangent: Option<[f64; 3]>,
    pub end_tangent: Option<[f64; 3]>,
    pub corners: Option<Corners>,
    pub tolerance: Option<f64>,
    /// The most that cubics may leave a curve of higher degree.
    pub error: f64,
}

/// The kind of curve fitted to the points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Through the points, continuous in curvature, with tension
    #[default]
    Nu,
    /// Straight lines: convert without smoothing
    Linear,
    /// Tangents from the parabola through three points
    CatmullRom,
    /// Tangents from five points; exact for cubic data
    Local,
    /// Never overshoots, like PCHIP
    Monotone,
    /// Tangents from the columns dx and dy
    Hermite,
    /// The points are a B-spline's control points
    Bspline,
    /// The points control one Bézier of any degree
    Bezier,
    /// One polynomial through at most 30 points
    Polynomial,
    /// Hobby's spline, as MetaPost draws it: round through few points
    Hobby,
}

impl Family {
    /// Whether the curve is one piece of high degree, which cubics only approximate.
    pub(crate) fn is_one_piece(self) -> bool {
        matches!(self, Self::Bezier | Self::Polynomial)
    }
}

/// How the curve's parameter is spread over the points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spacing {
    /// By the square root of distance: the safest
    #[default]
    Centripetal,
    /// By distance: rounder, swings wider
    Chord,
    /// Equally: tighter, may loop
    Uniform,
    /// By x, for the graph of a function
    X,
}

impl Spacing {
    /// The interval of the parameter along an edge.
    #[inline]
    pub(crate) fn span(self, edge: impl Vector) -> f64 {
        match self {
            Self::Uniform => 1.0,
            Self::Centripetal => edge.norm().sqrt(),
            Self::Chord => edge.norm(),
            Self::X => edge.get(0),
        }
    }
}

/// Whether paths are loops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Closure {
    /// Each returns to its first point, without a seam.
    Closed,
    /// Each ends at its last point.
    Open,
}

/// How an open curve starts and ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ends {
    /// Straightens out
    Natural,
    /// Comes to rest
    Rest,
    /// The two end segments are one cubic
    NotAKnot,
    /// Follows the cubic through the four end points
    ThirdDerivative,
}

/// Which points stay corners.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Corners {
    /// Only points with tension 1.
    Off,
    /// With a tolerance, found at its scale; without, points that turn by more than 60°.
    Auto,
    /// Points that turn by more than this many degrees.
    Angle(f64),
}

/// An edit: the curve's nearest point to `from` moves to `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drag {
    /// Near the point to move.
    pub from: Point,
    /// Where it goes. A space curve keeps its height there.
    pub to: Point,
}
