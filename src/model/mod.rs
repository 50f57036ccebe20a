//! A drawing in each of its phases, in f64 millimetres with Y up.
//!
//! | Phase | Holds |
//! |---|---|
//! | [`Scene`] | What a file says: points still to be smoothed, frames, markers, dashes and clips |
//! | [`Painting`] | What a screen shows: finished strokes and fills, in paint order |
//! | [`Lines`] | What a machine draws: a flat list of curves, each with its role |
//!
//! A field that is valid in one phase only belongs to that phase's type. What holds in all is in the [`Header`],
//! and in each curve's [`Style`].

mod editable;
mod header;
mod lines;
mod nesting;
mod paint;
mod painting;
mod report;
mod scene;
mod selection;
mod style;
pub(crate) mod svg;

pub(crate) use editable::{Editable, PathName};
pub(crate) use header::{Backdrop, File, Header, Layer, Operation, Source, Vertices};
pub(crate) use lines::{Cutout, Line, Lines, Palette, Record, Removal, Role};
pub(crate) use nesting::Nesting;
pub(crate) use paint::{Blend, Course, Gradient, Group, OPAQUE, Paint, Spread};
pub(crate) use painting::{Area, Painting, Shape, Stroke, StrokeClip};
pub(crate) use report::Report;
pub(crate) use scene::{
    BoxClip, DEFAULT_LAYER, Dashes, Fill, Input, Item, Marker, Markers, Names, Orient, Path, Pattern, Scene,
    Spot,
};
pub(crate) use selection::Selection;
pub(crate) use style::{Choice, FillKind, Ink, Pen, Style};

use kurbo::Rect;

/// The rectangle around all of these, if there are any.
pub(crate) fn union(bounds: impl IntoIterator<Item = Rect>) -> Option<Rect> {
    bounds.into_iter().reduce(|all, more| all.union(more))
}
