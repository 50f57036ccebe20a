//! Paths that edits have added, as new elements on top of a document.

use super::markup::{Patch, prefix};
use crate::base::number::Decimals;
use crate::model::svg::Rewrites;
use crate::plan::Moves;
use crate::write::svg::STROKE_WIDTH;
use crate::write::svg::path_text::PathText;

/// `scale` is the finished millimetres to one of the page's.
pub(super) fn patch(
    tree: &roxmltree::Document,
    rewrites: &Rewrites,
    scale: f64,
    accuracy: f64,
) -> Option<Patch> {
    if rewrites.additions.is_empty() {
        return None;
    }
    let (root, to_millimetres) = (tree.root_element(), rewrites.document.page.to_millimetres);
    let unit = scale * to_millimetres.determinant().abs().sqrt();
    let decimals = Decimals::resolving(accuracy / 10.0 / unit);
    let (text, width) =
        (PathText { transform: to_millimetres.inverse(), decimals }, decimals.text(STROKE_WIDTH / unit));
    let mut elements = String::new();
    for (curve, colour) in &rewrites.additions {
        let mut data = Vec::new();
        text.write(&Moves::Cubics(curve.clone()), 0..curve.segment_count(), &mut data);
        // A style wins over the document's own rules for paths.
        elements += &format!(
            "<{}path style=\"fill:none;stroke:{colour};stroke-width:{width};stroke-linecap:round;stroke-linejoin:round\" \
             d=\"{}\"/>\n",
            prefix(root),
            String::from_utf8_lossy(&data)
        );
    }
    let (mut end, whole) = (root.range().end, tree.input_text());
    if root.has_children() || !whole[..end].ends_with("/>") {
        end = whole[..end].rfind('<')?;
        return Some((end..end, elements));
    }
    // An empty root gets a closing tag.
    Some((end - 2..end, format!(">\n{elements}</{}svg>", prefix(root))))
}
