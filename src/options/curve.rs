//! The choices that shape a curve.

use kurbo::Point;

/// The kind of curve fitted to the points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
}

impl Family {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Nu => "nu",
            Self::Linear => "linear",
            Self::CatmullRom => "catmull-rom",
            Self::Local => "local",
            Self::Monotone => "monotone",
            Self::Hermite => "hermite",
            Self::Bspline => "bspline",
            Self::Bezier => "bezier",
            Self::Polynomial => "polynomial",
        }
    }

    /// Whether the curve is one piece of high degree, which cubics only approximate.
    pub(crate) fn is_one_piece(self) -> bool {
        matches!(self, Self::Bezier | Self::Polynomial)
    }
}

/// How tightly the curve turns at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tension {
    /// From 0, the smoothest, to 1, a corner. The same at any scale.
    Fraction(f64),
    /// Nielson's ν, at least 0: the second derivative jumps by ν times the first. Depends on scale.
    Nu(f64),
}

impl Tension {
    pub(crate) const CORNER: Self = Self::Fraction(1.0);

    /// γ = 1 − tension, between parameter intervals `before` and `after`.
    pub(crate) fn gamma(self, before: f64, after: f64) -> f64 {
        match self {
            Self::Fraction(tension) => 1.0 - tension,
            Self::Nu(nu) => 2.0 * (before + after) / (nu * before * after + 2.0 * (before + after)),
        }
    }

    /// Says what is wrong with a value out of range.
    pub(crate) fn fault(self) -> Option<String> {
        match self {
            Self::Fraction(value) if !(0.0..=1.0).contains(&value) => {
                Some(format!("tension runs from 0 to 1, so it cannot be {value}"))
            }
            Self::Nu(value) if !(0.0..=1e100).contains(&value) => {
                Some(format!("nu is a number of at least 0, so it cannot be {value}"))
            }
            _ => None,
        }
    }
}

/// How the curve's parameter is spread over the points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
