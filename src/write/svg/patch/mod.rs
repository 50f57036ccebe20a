//! SVG to SVG: replaces geometry in the original text, and leaves every other byte.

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
use crate::base::xml::{self, style_sheets};
use crate::model::Lines;
use crate::model::svg::{Document, Edit, Edits};
use crate::write::Output;
use geometry::Reshaping;
use markup::Patch;

/// The new text is made in pieces of about this size, so that a large file is not copied whole.
const PIECE_BYTES: usize = 1 << 16;

/// The input's own text with new geometry, placed as the lines are; `None` if its root cannot be so moved.
pub(crate) fn write(edits: &Edits, lines: &Lines, accuracy: f64) -> Option<Result<Output>> {
    let (document, placing, page) = (&*edits.document, lines.placing, lines.page);
    let is_moved =
        placing != Affine::IDENTITY || page != Some(document.page.size.to_rect()) || document.is_resized;
    if is_moved && document.page.is_transformed {
        return None;
    }
    let warning = edits.if_idle.clone().filter(|_| edits.elements.is_empty() && !is_moved);
    let moved = page.filter(|_| is_moved).map(|page| (placing, page));
    Some(patches(edits, moved, accuracy).map(|patches| {
        let mut output = Output::new(Vec::from_iter(warning));
        apply(document, patches, &mut output);
        output
    }))
}

/// In order. `moved` is the drawing's placing and page, if they are not the document's.
fn patches(edits: &Edits, moved: Option<(Affine, Rect)>, accuracy: f64) -> Result<Vec<Patch>> {
    let document = &*edits.document;
    let text = xml::blanked(&document.text, &document.unparsed);
    let tree = xml::parse(&text, document.depth)?;
    let css = style_sheets(&tree);
    let sheet = StyleSheet::parse(&css);
    let reshaped = |edit: &Edit| {
        let element = &document.elements[edit.element];
        let node = tree.get_node(element.node);
        node.map_or(Vec::new(), |node| Reshaping { element, node, edit, accuracy }.patches(&sheet))
    };
    let mut patches: Vec<Patch> = parallel::map(&edits.elements, reshaped).into_iter().flatten().collect();
    patches.extend(text::replacements(&tree, &sheet, &edits.letterings, accuracy));
    if edits.drops_text {
        patches.extend(text::deletions(&tree));
    }
    if let Some((placing, page)) = moved {
        patches.extend(root::resized(&tree, &sheet, document, placing, page));
    }
    patches.sort_by_key(|(range, _)| (range.start, range.end));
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
