//! Lengths in user units.

use std::str::FromStr;

use kurbo::{Affine, Size};
use roxmltree::Node;
use simplecss::StyleSheet;
use svgtypes::{Length, LengthUnit, Transform, ViewBox};

use crate::base::css::{self, USUAL_FONT_SIZE, percentage_of};
use crate::base::error::{Error, Result, quoted};
use crate::base::number::sole_number;
use crate::base::xml::svg_tag;
use crate::model::svg::Page;

/// Each of CSS's named font sizes is this much larger than the one before.
const FONT_STEP: f64 = 1.2;
const FONT_SIZES: [&str; 7] = ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large"];

pub(super) fn attribute<T: FromStr>(node: Node, name: &str) -> Result<Option<T>> {
    let parse = |text: &str| {
        text.parse()
            .map_err(|_| Error::input(format!("{name}={} is not valid; mend or remove it", quoted(text))))
    };
    node.attribute(name).map(str::trim).filter(|text| !text.is_empty()).map(parse).transpose()
}

/// The element's own `transform`.
pub(super) fn transform(node: Node) -> Result<Affine> {
    let Transform { a, b, c, d, e, f } = attribute(node, "transform")?.unwrap_or_default();
    Ok(Affine::new([a, b, c, d, e, f]))
}

pub(super) fn root_font_size(root: Node, sheet: &StyleSheet, pixel: f64) -> f64 {
    UserUnits { sheet, viewport: Size::ZERO, root_font_size: USUAL_FONT_SIZE, pixel }.font_size(root)
}

/// Reads lengths as user units.
#[derive(Clone, Copy)]
pub(super) struct UserUnits<'a> {
    sheet: &'a StyleSheet<'a>,
    /// The root's.
    pub viewport: Size,
    root_font_size: f64,
    pub pixel: f64,
}

impl<'a> UserUnits<'a> {
    pub fn new(root: Node, sheet: &'a StyleSheet, page: &Page) -> Self {
        let root_font_size = root_font_size(root, sheet, page.pixel);
        Self { sheet, viewport: page.viewport, root_font_size, pixel: page.pixel }
    }

    /// What the element itself is given, by an attribute or by CSS.
    pub fn property(self, node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
        css::property(node, name, self.sheet)
    }

    pub fn in_old_units(self, text: &str) -> Option<Length> {
        css::in_old_units(text, self.root_font_size, self.viewport)
    }

    /// `None` if the attribute is missing or `auto`.
    pub fn length(self, node: Node, name: &str) -> Result<Option<f64>> {
        let text = node.attribute(name).unwrap_or("auto").trim();
        if let Some(number) = sole_number(text.as_bytes()) {
            return Ok(Some(number));
        }
        if text.eq_ignore_ascii_case("auto") {
            return Ok(None);
        }
        let length = match self.in_old_units(text) {
            None => attribute(node, name)?,
            known => known,
        };
        let Some(length) = length else { return Ok(None) };
        Ok(Some(match length.unit {
            LengthUnit::Percent => {
                length.number / 100.0 * percentage_of(name, self.viewport_of(node)?).unwrap_or(0.0)
            }
            LengthUnit::Em | LengthUnit::Ex => css::pixels(length, self.pixel, self.font_size(node)),
            _ => css::pixels(length, self.pixel, USUAL_FONT_SIZE),
        }))
    }

    fn font_size(self, node: Node) -> f64 {
        let stated = |node| {
            let in_shorthand = || {
                let words = css::property(node, "font", self.sheet)?.split([' ', '/']);
                // A bare number there is a weight.
                words.into_iter().find(|word| {
                    word.starts_with(|c: char| c.is_ascii_digit() || c == '.') && word.parse::<f64>().is_err()
                })
            };
            css::property(node, "font-size", self.sheet).or_else(in_shorthand)
        };
        let sizes: Vec<&str> = node.ancestors().filter_map(stated).collect();
        sizes.into_iter().rev().fold(USUAL_FONT_SIZE, |outer, text| {
            let named = FONT_SIZES.iter().position(|&name| name == text);
            match (text, named, self.in_old_units(text).or(text.parse().ok())) {
                ("larger", ..) => outer * FONT_STEP,
                ("smaller", ..) => outer / FONT_STEP,
                (_, Some(step), _) => USUAL_FONT_SIZE * FONT_STEP.powi(step as i32 - 3),
                (.., Some(Length { number, unit: LengthUnit::Percent })) => outer * number / 100.0,
                (.., length) => length.map_or(outer, |length| css::pixels(length, self.pixel, outer)),
            }
        })
    }

    fn viewport_of(self, node: Node) -> Result<Size> {
        let frames = node.ancestors().skip(1).filter(|&outer| matches!(svg_tag(outer), "svg" | "symbol"));
        let inner: Vec<Node> = frames.filter(|frame| frame.parent_element().is_some()).collect();
        inner.into_iter().rev().try_fold(self.viewport, |outer, frame| {
            let side =
                |name, whole: f64| match frame.attribute(name).and_then(|text| text.trim().strip_suffix('%'))
                {
                    Some(share) => Ok::<_, Error>(share.parse().unwrap_or(100.0) / 100.0 * whole),
                    None => Ok(self.length(frame, name)?.unwrap_or(whole)),
                };
            Ok(match attribute::<ViewBox>(frame, "viewBox")? {
                Some(view) => Size::new(view.w, view.h),
                None => Size::new(side("width", outer.width)?, side("height", outer.height)?),
            })
        })
    }
}
