//! SVG to SVG: replaces geometry in the original text, and leaves every other byte.

mod additions;
mod css;
mod geometry;
mod markup;
mod root;
mod stroke;
mod text;

use kurbo::{Affine, Rect};
use simplecss::StyleSheet;

use crate::base::error::Result;
use crate::base::parallel;
use crate::base::sort::Sort;
use crate::base::xml::{self, style_sheets};
use crate::model::Lines;
use crate::model::svg::{Document, Rewrite, Rewrites};
use crate::write::Output;
use geometry::Reshaping;
use markup::Patch;

/// The new text is made in pieces of about this size, so that a large file is not copied whole.
const PIECE_BYTES: usize = 1 << 16;

/// Whether the root states its page in millimetres even if that is the page that it had.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Root {
    AsItWas,
    /// A browser can place such a picture exactly.
    Sized,
}

/// The input's own text with new geometry, placed as the lines are. It must be one that [`Rewrites::can_show`] them.
pub(crate) fn write(rewrites: &Rewrites, lines: &Lines, accuracy: f64, root: Root) -> Result<Output> {
    let (document, placing, page) = (&*rewrites.document, lines.placing, lines.page);
    let is_moved = rewrites.moves_page(lines);
    let warning = rewrites.if_idle.clone().filter(|_| rewrites.elements.is_empty() && !is_moved);
    let is_sized = is_moved || root == Root::Sized && !document.page.is_transformed;
    let moved = page.filter(|_| is_sized).map(|page| (placing, page));
    let scale = placing.determinant().abs().sqrt();
    let mut output = Output::new(Vec::from_iter(warning));
    apply(document, patches(rewrites, moved, scale, accuracy)?, &mut output);
    Ok(output)
}

/// In order. `moved` is the drawing's placing and page, if they are not the document's, and `scale` is that of
/// the placing.
fn patches(
    rewrites: &Rewrites,
    moved: Option<(Affine, Rect)>,
    scale: f64,
    accuracy: f64,
) -> Result<Vec<Patch>> {
    let document = &*rewrites.document;
    let text = xml::blanked(&document.text, &document.unparsed);
    let tree = xml::parse(&text, document.depth)?;
    let css = style_sheets(&tree);
    let sheet = StyleSheet::parse(&css);
    let reshaped = |rewrite: &Rewrite| {
        let element = &document.elements[rewrite.element];
        let node = tree.get_node(element.node);
        node.map_or(Vec::new(), |node| Reshaping { element, node, rewrite, accuracy }.patches(&sheet))
    };
    let mut patches: Vec<Patch> = parallel::map(&rewrites.elements, reshaped).into_iter().flatten().collect();
    patches.extend(text::replacements(&tree, &sheet, &rewrites.letterings, accuracy));
    patches.extend(additions::patch(&tree, rewrites, scale, accuracy));
    if rewrites.drops_text {
        patches.extend(text::deletions(&tree));
    }
    if let Some((placing, page)) = moved {
        patches.extend(root::resized(&tree, &sheet, document, placing, page));
    }
    patches.order_by_key(|(range, _)| (range.start, range.end));
    patches.dedup();
    Ok(patches)
}

fn apply(Document { text, encoding, .. }: &Document, patches: Vec<Patch>, output: &mut Output) {
    output.push(encoding.mark());
    let (mut piece, mut done) = (String::new(), 0);
    for (range, new) in patches {
        // Elements that come from one entity share their text, and are patched once.
        if range.start >= done {
            piece.extend([&text[done..range.start], &new]);
            done = range.end;
        }
        if piece.len() > PIECE_BYTES {
            output.push(encoding.encode(piece.clone()));
            piece.clear();
        }
    }
    output.push(encoding.encode(piece + &text[done..]));
}
