//! Pure mathematics: curves through points, near points, along level lines and along inked strokes.

pub(crate) mod along;
pub(crate) mod anchors;
pub(crate) mod centre;
mod choices;
mod linear;
mod primitives;
pub(crate) mod skeleton;
pub(crate) mod sketch;
pub(crate) mod spline;
pub(crate) mod surface;
#[cfg(feature = "pictures")]
pub(crate) mod trace;
mod tridiagonal;
pub(crate) mod turns;

pub(crate) use choices::Smoothing;
pub use choices::{Closure, Corners, Drag, Ends, Family, Spacing};

pub use crate::geometry::node::Tension;
