//! How a shape is stroked and filled.

use std::sync::Arc;

use kurbo::{Affine, Cap, Join};

use super::Choice;
use crate::base::colour::Colour;
use crate::geometry::region::FillRule;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pen {
    /// In the scene's millimetres; 0 if the input gives none.
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    pub miter_limit: f64,
    pub is_opaque: bool,
    /// Whether SVG's `paint-order` puts it first.
    pub is_under_fill: bool,
    pub dashes: Option<Arc<Dashes>>,
}

impl Default for Pen {
    fn default() -> Self {
        Self {
            width: 0.0,
            cap: Cap::Round,
            join: Join::Round,
            miter_limit: 4.0,
            is_opaque: true,
            is_under_fill: false,
            dashes: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dashes {
    /// From the scene's coordinates to those in which the pattern is measured.
    pub frame: Affine,
    /// Dashes and gaps in turn, an even number.
    pub pattern: Vec<f64>,
    pub offset: f64,
    /// The length that the pattern takes the paths to have, if not their own.
    pub stated_length: Option<f64>,
}

/// An open path is filled as if a straight edge closed it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fill {
    pub rule: FillRule,
    pub colour: Option<Colour>,
    /// Whether nothing shows through it.
    pub is_opaque: bool,
    pub choice: Choice,
}

impl Fill {
    pub fn solid(rule: FillRule, colour: Option<Colour>) -> Self {
        Self { rule, colour, is_opaque: true, choice: Choice::Usual }
    }
}
