//! What holds for a whole drawing in every phase: its files, its layers and its page.

use std::sync::{Arc, LazyLock};

use kurbo::{Affine, Rect};

use super::{Choice, Style, svg};
use crate::base::colour::Colour;
use crate::base::error::{Error, Place, Warning};

#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub files: Vec<File>,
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

/// One input. Its reader states the conventions of its format here, so that no stage needs to know the format.
#[derive(Clone, Debug, Default)]
pub(crate) struct File {
    pub name: String,
    /// Its extension, if it is a drawing in a format that is also written, so that a result could stand in for it.
    pub written_as: Option<&'static str>,
    /// The page that the file itself states.
    pub page: Option<Rect>,
    /// Whether its format has pages, among which `--page` chooses.
    pub has_pages: bool,
    /// Its text, if that can be patched.
    pub document: Option<Arc<svg::Document>>,
    /// What `--units`, `--dpi` and `--y-down` have done to the millimetres that it would be read in without them.
    pub restated: Affine,
    pub vertices: Vertices,
    /// Whether its outlines usually come as separate lines and curves, as CAD programs export them.
    pub is_in_pieces: bool,
    /// Whether it is painted on paper, so that paint of that colour erases.
    pub has_paper: bool,
    /// Whether whatever is meant as an area has a fill. If not, and it has no fills, its loops are hatched.
    pub states_fills: bool,
}

/// What the vertices of a file's polylines stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Vertices {
    /// Points of a curve, which is always fitted.
    #[default]
    Samples,
    /// A designer's lines, which may be a sketch of a curve.
    Sketched,
    /// A part's corners, which are smoothed only if an option asks.
    Exact,
}

/// Where an item or a shape came from. Those with one source are copies, and are smoothed once.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Source {
    pub file: usize,
    /// The number of its SVG element or of its path; `None` for what has none, such as a letter.
    pub element: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub name: String,
    /// What its own file called it, before several files made that ambiguous.
    pub own_name: String,
    /// Whether it is only a group or a colour, which its author may not have meant as a layer.
    pub is_inferred: bool,
    /// Whether it is one of a picture's flat colours, which says nothing of how it is cut.
    pub is_paint: bool,
    /// A CAD program shows a layer that is not plotted, but leaves it off the paper.
    pub is_plotted: bool,
    /// The layer as part of which it is joined, welded and drawn once. That is itself, unless groups are merged.
    pub acts_as: usize,
    /// If it holds all the lines of one of the user's pens: that pen's index.
    pub pen: Option<usize>,
}

impl Layer {
    /// Takes its own index among the layers.
    pub fn new(name: String, index: usize) -> Self {
        Self {
            own_name: name.clone(),
            name,
            is_inferred: false,
            is_paint: false,
            is_plotted: true,
            acts_as: index,
            pen: None,
        }
    }
}

/// What a machine does alike. Lines of different operations are never joined, welded or drawn as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Operation(usize, Option<Colour>, Choice);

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

    /// From the millimetres of edits to the scene's. Edits so hold when a file's unit is corrected.
    pub fn of_edits(&self) -> Affine {
        if let [only] = &self.files[..] { only.restated } else { Affine::IDENTITY }
    }

    pub fn operation(&self, style: Style) -> Operation {
        Operation(self.layers[style.layer].acts_as, style.colour, style.choice)
    }

    /// Gives an error the file and the place of a source.
    pub fn blame(&self, source: Source, error: Error) -> Error {
        self.place(source).into_iter().fold(error, Error::at).within(&self.files[source.file].name)
    }

    /// The same for a warning.
    pub fn point_out(&self, source: Source, warning: Warning) -> Warning {
        self.place(source).into_iter().fold(warning, Warning::at).within(&self.files[source.file].name)
    }

    fn place(&self, Source { file, element }: Source) -> Option<Place> {
        match &self.files[file].document {
            Some(document) => Some(document.place(element?)),
            None => Some(Place::Path(element? + 1)),
        }
    }
}
