//! A new size and page for a document, by its root's attributes alone.

use kurbo::{Affine, Rect};
use roxmltree::Node;

use super::{Patch, set_attribute};
use crate::number::Decimals;
use crate::read::{Page, percentage_of};
use crate::xml::svg_tag;

/// `transform` takes the old page's millimetres to those in which the new `page` lies.
pub(super) fn resized(root: Node, old: Page, transform: Affine, page: Rect) -> Vec<Patch> {
    // A drawing that is one level line has a page of no height.
    let page =
        page.inflate(if page.width() > 0.0 { 0.0 } else { 0.5 }, if page.height() > 0.0 { 0.0 } else { 0.5 });
    let to_page = Affine::new([1.0, 0.0, 0.0, -1.0, -page.x0, page.y1]) * transform * old.to_millimetres;
    let view = to_page.inverse().transform_rect_bbox(page.size().to_rect());
    let number =
        |value: f64| Decimals::resolving(1e-8 * value.abs().max(1e-2 * view.size().min_side())).text(value);
    let mut patches = vec![
        set_attribute(root, "width", &format!("{}mm", number(page.width()))),
        set_attribute(root, "height", &format!("{}mm", number(page.height()))),
        set_attribute(
            root,
            "viewBox",
            &[view.x0, view.y0, view.width(), view.height()].map(number).join(" "),
        ),
    ];
    if (view.size() - old.viewport).to_vec2().hypot() > 1e-9 * old.viewport.max_side() {
        patches.extend(fixed_percentages(root, old, number));
    }
    patches
}

/// Percentages would follow the new viewBox, so they become the lengths that they were.
fn fixed_percentages(root: Node, old: Page, number: impl Fn(f64) -> String) -> Vec<Patch> {
    let is_placed = |node: &Node| {
        matches!(svg_tag(*node), "rect" | "circle" | "ellipse" | "line" | "image" | "use" | "text" | "svg")
    };
    let in_root_viewport = |node: &Node| {
        node.ancestors().skip(1).find(|&outer| matches!(svg_tag(outer), "svg" | "symbol")) == Some(root)
    };
    let attributes =
        root.descendants().filter(is_placed).filter(in_root_viewport).flat_map(|node| node.attributes());
    let fixed = attributes.filter_map(|attribute| {
        let share: f64 = attribute.value().trim().strip_suffix('%')?.parse().ok()?;
        Some((
            attribute.range_value(),
            number(share / 100.0 * percentage_of(attribute.name(), old.viewport)?),
        ))
    });
    fixed.collect()
}
