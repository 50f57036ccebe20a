//! A drawing in each of its phases, in f64 millimetres with Y up.
//!
//! | Phase | Holds |
//! |---|---|
//! | [`scene::Scene`] | What a file says: points still to be smoothed, frames, markers, dashes and clips |
//! | [`painting::Painting`] | What a screen shows: finished strokes and fills, in paint order |
//! | [`lines::Lines`] | What a machine draws: a flat list of curves, each with its role |
//!
//! A field that is valid in one phase only belongs to that phase's type. What holds in all is in the [`Header`],
//! and in each curve's [`Style`].

mod header;
pub(crate) mod lines;
pub(crate) mod nesting;
pub(crate) mod painting;
mod report;
pub(crate) mod scene;
mod selection;
mod style;
pub(crate) mod svg;

pub(crate) use header::{Backdrop, File, Header, Layer, Operation, Source, Vertices};
pub(crate) use report::Report;
pub(crate) use selection::Selection;
pub(crate) use style::{Choice, FillKind, Ink, Pen, Style};

use kurbo::Rect;

/// The rectangle around all of these, if there are any.
pub(crate) fn union(bounds: impl IntoIterator<Item = Rect>) -> Option<Rect> {
    bounds.into_iter().reduce(|all, more| all.union(more))
}
