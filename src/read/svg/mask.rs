//! Masks as clips: white shapes add to what is let through, and black ones take from it.

use kurbo::Affine;

use super::clip::Clipper;
use super::effects::filtered;
use super::paint::{Look, affine, fill_rule, pen, rgba};
use crate::base::colour::Rgba;
use crate::base::error::Result;
use crate::base::xml::svg_tag;
use crate::geometry::region::Region;
use crate::model::OPAQUE;

/// After this many changes between black and white, the region is worked out, so that its tree stays shallow.
const MOST_CHANGES: usize = 16;
/// Of red, green and blue, as CSS Masking has them.
const LUMINANCE: [f64; 3] = [0.2125, 0.7154, 0.0721];
/// Editors write #fefefe for white, and #231f20 for black.
const BLACKEST_GREY: f64 = 0.15;

/// How much of a mask a clip can stand for.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Likeness {
    /// It holds a picture or a pattern.
    None,
    /// It fades. The clip lets through whatever shows at all.
    Rough,
    Exact,
}

pub(super) struct Masker<'a, 'b> {
    clipper: Clipper<'a>,
    kind: usvg::MaskType,
    /// Those around the shape in hand, from the outermost, each with its transform.
    groups: Vec<(&'b usvg::Group, Affine)>,
    /// In paint order, each with whether it lets through.
    shapes: Vec<(Region, bool)>,
    likeness: Likeness,
}

impl<'a, 'b> Masker<'a, 'b> {
    /// What the mask's content lets through, without the mask's own area or the mask on itself.
    pub fn region(
        clipper: Clipper<'a>,
        mask: &'b usvg::Mask,
        transform: Affine,
    ) -> Result<(Region, Likeness)> {
        let (groups, shapes) = Default::default();
        let mut masker = Self { clipper, kind: mask.kind(), groups, shapes, likeness: Likeness::Exact };
        masker.group(mask.root(), transform)?;
        let mut open = Region::union(&[]);
        for (number, alike) in masker.shapes.chunk_by(|a, b| a.1 == b.1).enumerate() {
            let shapes = Region::union(&alike.iter().map(|shape| shape.0.clone()).collect::<Vec<_>>());
            open = match alike[0].1 {
                true if number == 0 => shapes,
                true => Region::union(&[open, shapes]),
                false => open.without(&shapes),
            };
            if (number + 1).is_multiple_of(MOST_CHANGES) {
                let (rings, rule) = open.filling();
                open = Region::within(&rings, rule, masker.clipper.slack(&rings));
            }
        }
        Ok((open, masker.likeness))
    }

    fn group(&mut self, group: &'b usvg::Group, outer: Affine) -> Result<()> {
        let transform = outer * affine(group.transform());
        self.groups.push((group, transform));
        for child in group.children() {
            match child {
                usvg::Node::Group(inner) => self.group(inner, transform)?,
                usvg::Node::Text(text) => self.group(text.flattened(), transform)?,
                usvg::Node::Path(path) => self.path(path, transform)?,
                usvg::Node::Image(_) => self.lower(Likeness::None),
            }
        }
        self.groups.pop();
        Ok(())
    }

    fn lower(&mut self, likeness: Likeness) {
        if likeness < self.likeness {
            self.likeness = likeness;
        }
    }

    fn path(&mut self, path: &usvg::Path, transform: Affine) -> Result<()> {
        let (Some(Look { fill, stroke, .. }), proxy) = (Look::of(path, transform), self.clipper.source.proxy)
        else {
            return Ok(());
        };
        if proxy.run_of(path).is_some_and(|run| svg_tag(proxy.shapes[run.start]) == "image") {
            self.lower(Likeness::None);
        }
        for curves in self.clipper.curves(path, transform)? {
            let slack = self.clipper.slack(&curves);
            if let Some(fill) = fill {
                self.add(Region::within(&curves, fill_rule(fill), slack), fill.paint(), fill.opacity())?;
            }
            if let Some(stroke) = stroke {
                if stroke.dasharray().is_some() {
                    self.lower(Likeness::Rough);
                }
                self.add(pen(stroke, transform).band(curves, slack), stroke.paint(), stroke.opacity())?;
            }
        }
        Ok(())
    }

    fn add(&mut self, mut region: Region, paint: &usvg::Paint, opacity: usvg::Opacity) -> Result<()> {
        let mut colour = match paint {
            usvg::Paint::Color(colour) => Some(rgba(*colour, opacity)),
            usvg::Paint::Pattern(_) => {
                self.lower(Likeness::None);
                None
            }
            _ => None,
        };
        for (group, transform) in self.groups.clone().into_iter().rev() {
            region = self.clipper.clipped(region, group, transform)?;
            let changed = colour.and_then(|colour| filtered(colour, group));
            if changed.is_none() || group.mask().is_some() {
                self.lower(Likeness::Rough);
            }
            colour = changed.or(colour).map(|colour| colour.faded(group.opacity().get().into()));
        }
        let lightness = colour.filter(|colour| colour.alpha > OPAQUE).map(|colour| self.lightness(colour));
        let is_black = lightness.is_some_and(|lightness| lightness < BLACKEST_GREY);
        if !is_black && lightness.is_none_or(|lightness| lightness < 1.0 - BLACKEST_GREY) {
            self.lower(Likeness::Rough);
        }
        // See-through black only dims.
        if is_black
            || colour.is_none_or(|colour| colour.alpha > 0.0 && self.lightness(colour) >= BLACKEST_GREY)
        {
            self.shapes.push((region, !is_black));
        }
        Ok(())
    }

    fn lightness(&self, colour: Rgba) -> f64 {
        match self.kind {
            usvg::MaskType::Alpha => 1.0,
            usvg::MaskType::Luminance => colour.channels.iter().zip(LUMINANCE).map(|(a, b)| a * b).sum(),
        }
    }
}
