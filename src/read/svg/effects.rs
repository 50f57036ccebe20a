//! What groups do to the look of their members: opacity, blend modes and filters.

use std::borrow::Cow;
use std::sync::Arc;

use filtra_types::{ColorMatrix, Primitive};
use kurbo::Affine;
use roxmltree::Node;

use super::lengths::UserUnits;
use super::omissions::Cause;
use crate::base::colour::Rgba;
use crate::model::{Group, OPAQUE};
use crate::read::mask::HALF;

/// As a share of the page's longer side. A blur with a larger standard deviation leaves no edge to draw.
const SOFTEST_EDGE: f64 = 0.004;

#[derive(Clone)]
pub(super) struct Effects {
    /// Of each member by itself.
    pub opacity: f64,
    pub groups: Vec<Group>,
    pub is_blurred: bool,
    /// What of them lines cannot show.
    pub lost: Option<Cause>,
}

impl Default for Effects {
    fn default() -> Self {
        Self { opacity: 1.0, groups: Vec::new(), is_blurred: false, lost: None }
    }
}

impl Effects {
    /// `transform` takes the group to millimetres, of which the page's longer side has `page`.
    pub fn enter(&mut self, group: &usvg::Group, transform: Affine, page: f64) {
        let mut opacity = f64::from(group.opacity().get());
        if group.blend_mode() != usvg::BlendMode::Normal {
            opacity *= HALF;
        }
        if opacity <= OPAQUE {
            self.groups.push(Arc::new(opacity));
        }
        if primitives(group).next().is_none() {
            return;
        }
        let only_shades = primitives(group).all(|kind| {
            use Primitive::*;
            matches!(
                kind,
                Blend(_)
                    | ColorMatrix(_)
                    | Composite(_)
                    | DropShadow(_)
                    | Flood(_)
                    | GaussianBlur(_)
                    | Merge(_)
                    | Offset(_)
            )
        });
        self.lost = Some(if only_shades { Cause::Shading } else { Cause::Filter });
        if let Some(Primitive::GaussianBlur(blur)) = primitives(group).last() {
            let deviation = f64::from(blur.std_dev_x.min(blur.std_dev_y));
            self.is_blurred |= deviation * transform.determinant().abs().sqrt() > SOFTEST_EDGE * page;
        }
    }

    /// usvg makes a group of a shape that has an opacity or a blend mode of its own. That is undone here, since
    /// neighbours that share a stand-in would share the group, and so cover each other.
    pub fn of_shape<'a>(&self, node: Node<'a, 'a>, units: UserUnits<'a>) -> Cow<'_, Self> {
        let Some((last, others)) = self.groups.split_last() else { return Cow::Borrowed(self) };
        let is_faded = |text: &str| match text.trim().strip_suffix('%') {
            Some(percent) => percent.parse().is_ok_and(|percent: f64| percent <= 100.0 * OPAQUE),
            None => text.trim().parse().is_ok_and(|opacity: f64| opacity <= OPAQUE),
        };
        let is_own = units.property(node, "opacity").is_some_and(is_faded)
            || units.property(node, "mix-blend-mode").is_some_and(|mode| mode.trim() != "normal");
        if !is_own {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Self { opacity: self.opacity * **last, groups: others.to_vec(), ..*self })
    }
}

fn primitives(group: &usvg::Group) -> impl Iterator<Item = &Primitive<usvg::Group>> {
    group.filters().iter().flat_map(|filter| filter.nodes()).map(|node| &node.primitive)
}

/// The colour after the group's filters; `None` if they do more than change colours.
pub(super) fn filtered(mut colour: Rgba, group: &usvg::Group) -> Option<Rgba> {
    for kind in primitives(group) {
        let Primitive::ColorMatrix(primitive) = kind else { return None };
        match primitive {
            ColorMatrix::Matrix(matrix) => {
                let ([red, green, blue], alpha) = (colour.channels, colour.alpha);
                let row = |row: usize| {
                    let factors = matrix.iter().skip(5 * row).map(|&factor| f64::from(factor));
                    factors
                        .zip([red, green, blue, alpha, 1.0])
                        .map(|(a, b)| a * b)
                        .sum::<f64>()
                        .clamp(0.0, 1.0)
                };
                colour = Rgba { channels: [0, 1, 2].map(row), alpha: row(3) };
            }
            // These keep the luminance, which is all that a mask looks at.
            ColorMatrix::Saturate(_) | ColorMatrix::HueRotate(_) => {}
            ColorMatrix::LuminanceToAlpha => return None,
        }
    }
    Some(colour)
}
