//! A new size and page for a document, by its root's attributes alone.

use std::collections::HashMap;

use kurbo::{Affine, Rect};
use roxmltree::Node;
use simplecss::StyleSheet;
use svgtypes::{Length, LengthUnit};

use super::markup::{Patch, as_path, set_attribute};
use crate::base::css::{self, PIXEL, USUAL_FONT_SIZE, percentage_of};
use crate::base::number::Decimals;
use crate::base::xml::{href, svg_tag};
use crate::model::svg::{Background, Document, Page};

/// `transform` takes the old page's millimetres to those in which the new `page` lies.
#[inline(never)]
pub(super) fn resized(
    tree: &roxmltree::Document,
    sheet: &StyleSheet,
    document: &Document,
    transform: Affine,
    page: Rect,
) -> Vec<Patch> {
    let (root, old) = (tree.root_element(), document.page);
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
    let is_resized = (view.size() - old.viewport).to_vec2().hypot() > 1e-9 * old.viewport.max_side();
    let viewports = root.descendants().filter(|&node| matches!(svg_tag(node), "symbol" | "svg"));
    let viewports: HashMap<&str, Node> =
        viewports.filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let mut grown = Vec::new();
    let in_old_millimetres = transform.inverse().transform_rect_bbox(page);
    for background in
        document.backgrounds.iter().filter(|_| !old.size.to_rect().contains_rect(in_old_millimetres))
    {
        let element = &document.elements[background.element];
        let Some(node) = tree.get_node(element.node) else { continue };
        grown.push(node);
        let area = element.to_paths.inverse().transform_rect_bbox(in_old_millimetres);
        patches.extend(background_over(node, sheet, background, [area, view], number));
    }
    for node in
        root.descendants().skip(1).filter(|node| PLACED.contains(&svg_tag(*node)) && !grown.contains(node))
    {
        let frame = node.ancestors().skip(1).find(|&outer| matches!(svg_tag(outer), "svg" | "symbol"));
        patches.extend(fixed_lengths(node, &viewports, old, is_resized && frame == Some(root), number));
    }
    patches
}

/// Makes a background fill the new page, which is `area` in its own coordinates and `view` in the root's.
#[inline(never)]
fn background_over(
    node: Node,
    sheet: &StyleSheet,
    background: &Background,
    [area, view]: [Rect; 2],
    number: impl Fn(f64) -> String + Copy,
) -> Vec<Patch> {
    let mut patches = Vec::new();
    let sides =
        |area: Rect| [("x", area.x0), ("y", area.y0), ("width", area.width()), ("height", area.height())];
    match (&background.clipped_fill, svg_tag(node), node.document().root_element().first_child()) {
        // Its clip also holds the drawing, and stays, so the background moves out of it.
        (Some(fill), _, Some(first)) => {
            let place: String =
                sides(view).iter().map(|(name, value)| format!(" {name}=\"{}\"", number(*value))).collect();
            let at = first.range().start;
            patches.push((at..at, format!("<rect{place} style=\"fill:{fill};stroke:none\"/>")));
            patches.push((node.range(), String::new()));
        }
        (_, "rect", _) => {
            patches.extend(sides(area).map(|(name, value)| set_attribute(node, name, &number(value))))
        }
        (_, tag, _) => {
            let [x0, y0, x1, y1] = [area.x0, area.y0, area.x1, area.y1].map(number);
            let data = format!("M{x0},{y0}H{x1}V{y1}H{x0}Z");
            if tag == "path" {
                patches.push(set_attribute(node, "d", &data));
            } else {
                patches.extend(
                    as_path(node, data)
                        .into_iter()
                        .chain(super::css::added(node, &super::css::lost_as("path", node, sheet))),
                );
            }
        }
    }
    patches
}

const PLACED: [&str; 8] = ["rect", "circle", "ellipse", "line", "image", "use", "text", "svg"];

/// Percentages would follow a new viewBox, and units would lose `--dpi`, so they become the lengths that they were.
fn fixed_lengths(
    node: Node,
    viewports: &HashMap<&str, Node>,
    old: Page,
    in_resized_viewport: bool,
    number: impl Fn(f64) -> String,
) -> Vec<Patch> {
    let fixed = node.attributes().filter_map(|attribute| {
        let (whole, text) = (percentage_of(attribute.name(), old.viewport)?, attribute.value().trim());
        let of_viewport =
            css::in_old_units(text, USUAL_FONT_SIZE, old.viewport).filter(|_| text.contains('v'));
        let pixels = |length, pixel| css::pixels(length, pixel, USUAL_FONT_SIZE);
        let value = match of_viewport.map_or_else(|| text.parse::<Length>(), Ok).ok()? {
            length if of_viewport.is_some() => Some(length.number),
            Length { number, unit: LengthUnit::Percent } => {
                in_resized_viewport.then_some(number / 100.0 * whole)
            }
            length => Some(pixels(length, old.pixel)).filter(|&value| value != pixels(length, PIXEL)),
        };
        Some((attribute.range_value(), number(value?)))
    });
    // Where these give no size, it is 100%.
    let fills_viewport = |side: &str| match svg_tag(node) {
        "svg" => true,
        "use" => href(node)
            .and_then(|link| viewports.get(link.strip_prefix('#')?))
            .is_some_and(|target| !target.has_attribute(side)),
        _ => false,
    };
    let sides = [("width", old.viewport.width), ("height", old.viewport.height)].into_iter();
    let implied =
        sides.filter(|(side, _)| in_resized_viewport && !node.has_attribute(*side) && fills_viewport(side));
    fixed.chain(implied.map(|(side, length)| set_attribute(node, side, &number(length)))).collect()
}
