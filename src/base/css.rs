//! What reading and patching an SVG share of CSS: the cascade for one element, and lengths.

use std::collections::BTreeMap;

use kurbo::Size;
use roxmltree::Node;
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::{Length, LengthUnit};

/// The browsers' `medium`, in pixels.
pub(crate) const USUAL_FONT_SIZE: f64 = 16.0;
/// CSS's pixel, in millimetres.
pub(crate) const PIXEL: f64 = 25.4 / 96.0;

/// An element, perhaps under another tag.
#[derive(Clone, Copy)]
struct Element<'a>(Node<'a, 'a>, &'a str);

impl<'a> Element<'a> {
    fn as_it_is(node: Node<'a, 'a>) -> Self {
        Self(node, node.tag_name().name())
    }
}

impl simplecss::Element for Element<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self::as_it_is)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self::as_it_is)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.1 == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}

/// For each property that the sheet or the `style` attribute would set on the element under this tag: its value,
/// and whether that is important.
pub(crate) fn cascade<'a>(
    node: Node<'a, 'a>,
    tag: &'a str,
    sheet: &'a StyleSheet,
) -> BTreeMap<&'a str, (&'a str, bool)> {
    // The rules are in order of specificity.
    let rules = sheet.rules.iter().filter(|rule| rule.selector.matches(&Element(node, tag)));
    let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or(""));
    let mut values = BTreeMap::new();
    for declaration in rules.flat_map(|rule| rule.declarations.iter().copied()).chain(inline) {
        if declaration.important || !matches!(values.get(declaration.name), Some((_, true))) {
            values.insert(declaration.name, (declaration.value, declaration.important));
        }
    }
    values
}

/// The element's own value of a property, by CSS or as an attribute.
pub(crate) fn property<'a>(node: Node<'a, 'a>, name: &str, sheet: &'a StyleSheet) -> Option<&'a str> {
    cascade(node, node.tag_name().name(), sheet)
        .get(name)
        .map(|found| found.0)
        .or(node.attribute(name))
        .map(str::trim)
}

/// A length that is no percentage, in pixels of `pixel` millimetres.
pub(crate) fn pixels(length: Length, pixel: f64, font_size: f64) -> f64 {
    let unit = match length.unit {
        LengthUnit::In => 25.4 / pixel,
        LengthUnit::Cm => 10.0 / pixel,
        LengthUnit::Mm => 1.0 / pixel,
        LengthUnit::Pt => 25.4 / 72.0 / pixel,
        LengthUnit::Pc => 25.4 / 6.0 / pixel,
        LengthUnit::Em => font_size,
        // What CSS prescribes where the font's own x-height is not known.
        LengthUnit::Ex => font_size / 2.0,
        _ => 1.0,
    };
    length.number * unit
}

/// A length in one of CSS 3's units, in one that SVG 1.1 has; `None` for any other text.
pub(crate) fn in_old_units(text: &str, root_font_size: f64, viewport: Size) -> Option<Length> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (size, unit) = match text[number.len()..].to_ascii_lowercase().as_str() {
        "rem" => (root_font_size, LengthUnit::None),
        "rex" | "rch" => (root_font_size / 2.0, LengthUnit::None),
        "ch" => (0.5, LengthUnit::Em),
        "ic" => (1.0, LengthUnit::Em),
        "q" => (0.25, LengthUnit::Mm),
        unit => match unit.trim_start_matches(['s', 'l', 'd']) {
            "vw" | "vi" => (viewport.width / 100.0, LengthUnit::None),
            "vh" | "vb" => (viewport.height / 100.0, LengthUnit::None),
            "vmin" => (viewport.min_side() / 100.0, LengthUnit::None),
            "vmax" => (viewport.max_side() / 100.0, LengthUnit::None),
            _ => return None,
        },
    };
    Some(Length::new(size * number.parse::<f64>().ok().filter(|number| number.is_finite())?, unit))
}

/// What 100% is for the attribute `name` in a viewport; `None` if it is no length.
pub(crate) fn percentage_of(name: &str, viewport: Size) -> Option<f64> {
    match name {
        "x" | "cx" | "x1" | "x2" | "rx" | "width" | "refX" => Some(viewport.width),
        "y" | "cy" | "y1" | "y2" | "ry" | "height" | "refY" => Some(viewport.height),
        "r" => Some(viewport.to_vec2().hypot() / std::f64::consts::SQRT_2),
        _ => None,
    }
}

/// Splits at separators that are outside brackets and quotes.
pub(crate) fn split_outside(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote) = (0_usize, None);
    text.split(move |c| {
        match (c, quote) {
            (_, Some(open)) => quote = (c != open).then_some(open),
            ('"' | '\'', None) => quote = Some(c),
            ('(' | '[', None) => depth += 1,
            (')' | ']', None) => depth = depth.saturating_sub(1),
            _ => return c == separator && depth == 0,
        }
        false
    })
}
