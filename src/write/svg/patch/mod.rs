//! SVG to SVG: replaces geometry in the original text, and leaves every other byte.

mod css;
mod geometry;
mod markup;
mod root;

use kurbo::Affine;
use simplecss::StyleSheet;

use crate::base::error::Result;
use crate::base::parallel;
use crate::base::xml::{self, style_sheets};
use crate::scene::svg::{Document, Edit, Edits};
use crate::scene::{Kind, Scene};
use crate::write::Output;
use geometry::Reshaping;
use markup::Patch;

/// The new text is made in pieces of about this size, so that a large file is not copied whole.
const PIECE_BYTES: usize = 1 << 16;

/// The input's own text with the scene's geometry; `None` if the scene is no longer that text's elements.
pub(crate) fn write(scene: &Scene, accuracy: f64) -> Option<Result<Output>> {
    let (Some(edits), Kind::Svg(document)) = (&scene.edits, &scene.origins.first()?.kind) else {
        return None;
    };
    let is_moved = scene.placing != Affine::IDENTITY
        || scene.page != Some(document.page.size.to_rect())
        || document.is_resized;
    (!is_moved || !document.page.is_transformed).then(|| {
        let patches = patches(document, edits, is_moved.then_some(scene), accuracy)?;
        let is_idle = edits.elements.is_empty() && !is_moved;
        let mut output = Output::new(edits.if_idle.clone().filter(|_| is_idle).into_iter().collect());
        apply(document, patches, &mut output);
        Ok(output)
    })
}

/// In order. `moved` is the scene if its size or page is not the document's.
fn patches(document: &Document, edits: &Edits, moved: Option<&Scene>, accuracy: f64) -> Result<Vec<Patch>> {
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
    if let Some((placing, page)) = moved.and_then(|scene| Some((scene.placing, scene.page?))) {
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
