//! What everything else stands on: errors, limits, colour, and numbers and names as text.

pub(crate) mod accuracy;
pub(crate) mod colour;
pub(crate) mod css;
pub(crate) mod encoding;
pub(crate) mod error;
pub(crate) mod limits;
pub(crate) mod number;
pub(crate) mod parallel;
pub(crate) mod portable;
pub(crate) mod progress;
pub(crate) mod quantile;
pub(crate) mod sets;
pub(crate) mod sort;
pub(crate) mod stack;
pub(crate) mod text;
pub(crate) mod xml;
