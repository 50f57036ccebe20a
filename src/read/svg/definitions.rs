//! The geometry of gradients, patterns and masks, from the source text.
//!
//! It is often given in shares of a shape's bounding box, which a stand-in does not have. So usvg gets these
//! elements as if in user units, and tells only their content.

use std::collections::HashMap;

use kurbo::Rect;
use roxmltree::Node;
use svgtypes::{Length, LengthUnit};

use super::lengths::{UserUnits, attribute};
use crate::base::error::Result;
use crate::base::xml::{href, svg_tag};

/// A longer chain of `href`s is a loop.
const LONGEST_CHAIN: usize = 64;

#[derive(Default)]
pub(super) struct Definitions<'a>(HashMap<&'a str, Node<'a, 'a>>);

/// An element, and those that it inherits from.
pub(super) struct Definition<'a>(Vec<Node<'a, 'a>>);

/// For such a tag: the attributes that usvg must not see, and those that it gets instead.
pub(super) fn disguise(tag: &str) -> Option<(&'static [&'static str], &'static str)> {
    Some(match tag {
        "linearGradient" | "radialGradient" => (&["gradientUnits"], r#" gradientUnits="userSpaceOnUse""#),
        "pattern" => (
            &["patternUnits", "patternContentUnits", "x", "y", "width", "height", "viewBox"],
            r#" patternUnits="userSpaceOnUse" width="1" height="1""#,
        ),
        "mask" => (&["maskUnits", "maskContentUnits"], r#" maskUnits="userSpaceOnUse""#),
        _ => return None,
    })
}

impl<'a> Definitions<'a> {
    pub fn note(&mut self, node: Node<'a, 'a>) {
        if let Some(id) = node.attribute("id").filter(|_| disguise(svg_tag(node)).is_some()) {
            self.0.insert(id, node);
        }
    }

    pub fn get(&self, id: &str) -> Definition<'a> {
        let parent = |node: &Node| self.0.get(href(*node)?.trim().strip_prefix('#')?).copied();
        Definition(std::iter::successors(self.0.get(id).copied(), parent).take(LONGEST_CHAIN).collect())
    }
}

impl<'a> Definition<'a> {
    /// The element that gives the attribute.
    pub fn stating(&self, name: &str) -> Option<Node<'a, 'a>> {
        self.0.iter().copied().find(|node| node.has_attribute(name))
    }

    /// Whether an attribute such as `patternUnits` says shares of the bounding box; `None` if it is missing.
    pub fn is_in_shares(&self, name: &str) -> Option<bool> {
        Some(self.stating(name)?.attribute(name)?.trim() == "objectBoundingBox")
    }

    /// A number or a percentage.
    pub fn share(&self, name: &str) -> Option<f64> {
        let length: Length = attribute(self.stating(name)?, name).ok()??;
        Some(if length.unit == LengthUnit::Percent { length.number / 100.0 } else { length.number })
    }

    /// Its x, y, width and height, each of them `usual` if it is missing.
    pub fn area(&self, in_shares: bool, usual: [f64; 4], units: UserUnits) -> Result<Rect> {
        let mut numbers = usual;
        for (number, name) in numbers.iter_mut().zip(["x", "y", "width", "height"]) {
            let stated = match self.stating(name) {
                Some(node) if !in_shares => units.length(node, name)?,
                _ => self.share(name),
            };
            *number = stated.unwrap_or(*number);
        }
        let [x, y, width, height] = numbers;
        Ok(Rect::from_origin_size((x, y), (width.max(0.0), height.max(0.0))))
    }
}
