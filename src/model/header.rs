//! What holds for a whole drawing in every phase: its files, its layers and its page.

use std::sync::{Arc, LazyLock};

use kurbo::{Affine, Rect};

use super::{Choice, Style};
use crate::base::colour::Colour;

#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub layers: Vec<Layer>,
    /// Before sizing and placing.
    pub page: Option<Rect>,
    /// The colour of the page's background, if it has one.
    pub background: Option<Colour>,
    /// The ground that a contour map covers, which may be more than its lines do.
    pub extent: Option<Rect>,
    /// Whether each layer is a slice, to be cut from a sheet of its own.
    pub is_stacked: bool,
    pub backdrop: Option<Backdrop>,
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub name: String,
    /// What its own file called it, before several files made that ambiguous.
    pub own_name: String,
    /// Whether it is only a group or a colour, which its author may not have meant as a layer.
    pub is_inferred: bool,
    /// The layer as part of which it is joined, welded and drawn once. That is itself, unless groups are merged.
    pub acts_as: usize,
}

/// What a machine does alike. Lines of different operations are never joined, welded or drawn as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Operation(pub usize, pub Option<Colour>, pub Choice);

type Encode = Box<dyn FnOnce() -> Vec<u8> + Send + std::panic::UnwindSafe>;

/// The picture that was traced.
#[derive(Clone, Debug)]
pub(crate) struct Backdrop {
    /// A whole file of that type, encoded only if a preview asks for it.
    pub bytes: Arc<LazyLock<Vec<u8>, Encode>>,
    pub media_type: &'static str,
    /// From the unit square, with 0,0 at the picture's top left and Y down, to the page.
    pub transform: Affine,
}

impl Header {
    /// The colour that paint erases with.
    pub fn paper(&self) -> Colour {
        self.background.unwrap_or(Colour::WHITE)
    }

    pub fn operation(&self, style: Style) -> Operation {
        Operation(self.layers[style.layer].acts_as, style.colour, style.choice)
    }
}
