//! What a drawing remembers of an SVG's text, so that the text can be patched instead of written anew.

use std::ops::Range;
use std::sync::Arc;

use kurbo::{Affine, Point, Size};
use roxmltree::NodeId;

use super::Lines;
use crate::base::colour::Colour;
use crate::base::encoding::Encoding;
use crate::base::error::{Place, Warning};
use crate::base::text::line_at;
use crate::geometry::curve::Curve;

#[derive(Debug)]
pub(crate) struct Document {
    pub text: String,
    pub encoding: Encoding,
    /// How deep its elements are nested.
    pub depth: usize,
    /// The parts of the text that were read apart, and that are blank in the tree which numbers its nodes.
    pub unparsed: Vec<Range<usize>>,
    pub page: Page,
    /// Its shapes, in document order.
    pub elements: Vec<Element>,
    /// The shapes that fill the page, which a new page must keep so.
    pub backgrounds: Vec<Background>,
    /// Whether `--dpi` gave it a size that other programs would not.
    pub is_resized: bool,
    /// Whether the page that is drawn is the one that its root states.
    pub is_first_page: bool,
    /// Whether `--text` redraws text that has no element of its own to replace, such as a copy by `use`.
    pub has_copied_text: bool,
}

/// Where an item of text comes from.
#[derive(Debug)]
pub(crate) struct TextElement {
    pub node: NodeId,
    /// From the item's paths to the element's own coordinates.
    pub from_paths: Affine,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Page {
    /// In millimetres.
    pub size: Size,
    /// In user units: what percentages refer to.
    pub viewport: Size,
    /// From user units to millimetres from the bottom left, Y up.
    pub to_millimetres: Affine,
    /// The millimetres that a user unit stands for in a length such as `5mm`.
    pub pixel: f64,
    /// Whether the size of its shapes depends on `--dpi`.
    pub in_pixels: bool,
    /// Whether the root has a transform of its own, which a new viewBox cannot allow for.
    pub is_transformed: bool,
}

#[derive(Debug)]
pub(crate) struct Element {
    pub node: NodeId,
    /// Of its opening tag in the text.
    pub offset: usize,
    pub id: Option<Box<str>>,
    /// From its own coordinates to those of its paths.
    pub to_paths: Affine,
    /// For each move command of a path: how many subpaths come before it, and where it moves to.
    pub moves: Box<[(usize, Point)]>,
    /// Whether it is only two-point lines, on which a fill does not show.
    pub is_thin: bool,
}

#[derive(Debug)]
pub(crate) struct Background {
    pub element: usize,
    /// Its fill as CSS, if a clip would keep it from growing where it stands.
    pub clipped_fill: Option<String>,
}

#[derive(Debug)]
pub(crate) struct Rewrites {
    pub document: Arc<Document>,
    pub elements: Vec<Rewrite>,
    /// What takes the place of text, in the order of drawing.
    pub letterings: Vec<Lettering>,
    /// Paths that edits have added, in the page's millimetres.
    pub additions: Vec<(Arc<Curve>, Colour)>,
    /// Whether all text is taken out.
    pub drops_text: bool,
    /// What to say if the text comes out as it went in.
    pub if_idle: Option<Warning>,
    pub counts: Counts,
}

/// Of the shapes in the patched text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    pub paths: usize,
    pub cubics: usize,
    pub lines: usize,
}

impl Rewrites {
    /// Whether the lines lie otherwise on their page than the document has them.
    pub fn moves_page(&self, lines: &Lines) -> bool {
        let Document { page, is_resized, .. } = &*self.document;
        lines.placing != Affine::IDENTITY || lines.page != Some(page.size.to_rect()) || *is_resized
    }

    /// Whether the document's root can be placed as the lines are.
    pub fn can_show(&self, lines: &Lines) -> bool {
        !(self.moves_page(lines) && self.document.page.is_transformed)
    }
}

/// The new geometry of one element.
#[derive(Debug)]
pub(crate) struct Rewrite {
    pub element: usize,
    /// One for each subpath, unless there is a new stroke.
    pub changes: Vec<Change>,
    /// The most finished millimetres to one unit of its curves.
    pub scale: f64,
    pub stroke: Option<NewStroke>,
}

/// A part of a text as curves.
#[derive(Debug)]
pub(crate) struct Lettering {
    pub element: Arc<TextElement>,
    pub curves: Vec<Arc<Curve>>,
    /// Finished millimetres to one unit of the element's coordinates.
    pub scale: f64,
    pub paint: LetterPaint,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LetterPaint {
    /// Single lines, as a fine pen draws them.
    Lines(Colour),
    /// The stroke has its width in finished millimetres.
    Outlines { fill: Option<Colour>, stroke: Option<(Colour, f64)> },
}

/// The stroke of an element whose curves are all new.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NewStroke {
    /// In the units of its curves.
    pub width: f64,
    /// Whether its caps and joins are round, and not as the element had them.
    pub is_round: bool,
    /// If it takes the place of the element's fill: that fill's colour.
    pub fill: Option<Colour>,
    /// Whether it goes into a copy of the element, since that keeps some subpaths.
    pub is_beside: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Change {
    Kept(Arc<Curve>),
    New(Arc<Curve>),
    Removed,
}

impl Change {
    pub fn curve(&self) -> Option<&Arc<Curve>> {
        match self {
            Self::Kept(curve) | Self::New(curve) => Some(curve),
            Self::Removed => None,
        }
    }

    pub fn is_kept(&self) -> bool {
        matches!(self, Self::Kept(_))
    }
}

impl Document {
    pub fn place(&self, element: usize) -> Place {
        let Element { offset, id, .. } = &self.elements[element];
        let name = self.text[*offset..].split(['<', ' ', '\t', '\r', '\n', '/', '>']).nth(1).unwrap_or("");
        Place::Element {
            line: line_at(&self.text, *offset),
            tag: name.rsplit(':').next().unwrap_or(name).to_owned(),
            id: id.as_deref().map(str::to_owned),
        }
    }
}
