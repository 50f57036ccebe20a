//! From pixels to curves. [`pen`] finds the strokes of a drawing. Lengths are in pixels.

pub(crate) mod flat;
pub(crate) mod pen;
mod perspective;
mod raster;

pub(crate) use perspective::Perspective;
pub(crate) use raster::{Photo, Raster, Transparency, brightness};
