//! The properties that give an element a new stroke.

use roxmltree::Node;
use simplecss::StyleSheet;

use super::css::Property;
use crate::base::css::property;
use crate::base::number::Decimals;
use crate::model::svg::{Element, NewStroke};

/// A width is written to this share of itself.
const WIDTH_STEP: f64 = 1e-3;

#[inline(never)]
pub(super) fn properties<'a>(
    stroke: NewStroke,
    element: &Element,
    node: Node<'a, 'a>,
    sheet: &'a StyleSheet,
) -> Vec<Property> {
    let inherited = |name: &str| {
        let mut values =
            node.ancestors().filter(Node::is_element).filter_map(|node| property(node, name, sheet));
        values.find(|&value| value != "inherit")
    };
    let width = stroke.width / element.to_paths.determinant().abs().sqrt();
    let mut properties = vec![("stroke-width", Decimals::resolving(WIDTH_STEP * width).text(width))];
    for name in ["stroke-linecap", "stroke-linejoin"] {
        if stroke.is_round && inherited(name) != Some("round") {
            properties.push((name, "round".to_owned()));
        }
    }
    let Some(colour) = stroke.fill else { return properties };
    // An element that is used elsewhere may get its fill from there.
    let paint = inherited("fill").filter(|&fill| fill != "none").map_or(colour.to_string(), str::to_owned);
    properties.extend([("fill", "none".to_owned()), ("stroke", paint)]);
    let opacity = inherited("fill-opacity").or(inherited("stroke-opacity").map(|_| "1"));
    properties.extend(opacity.map(|opacity| ("stroke-opacity", opacity.to_owned())));
    properties.extend(
        inherited("stroke-dasharray")
            .filter(|&dashes| dashes != "none")
            .map(|_| ("stroke-dasharray", "none".to_owned())),
    );
    properties
}
