//! Reads a mask's shapes, for the clip that stands for it.

use kurbo::Affine;

use super::clip::Clipper;
use super::effects::filtered;
use super::paint::{Look, affine, fill_rule, pen, rgba};
use crate::base::error::Result;
use crate::base::xml::svg_tag;
use crate::geometry::region::Region;
use crate::read::mask::{Likeness, Mask, Shade, luminance};

pub(super) struct Masker<'a, 'b> {
    clipper: Clipper<'a>,
    kind: usvg::MaskType,
    /// Those around the shape in hand, from the outermost, each with its transform.
    groups: Vec<(&'b usvg::Group, Affine)>,
    mask: Mask,
}

impl<'a, 'b> Masker<'a, 'b> {
    /// What the mask's content lets through, without the mask's own area or the mask on itself.
    pub fn region(
        clipper: Clipper<'a>,
        mask: &'b usvg::Mask,
        transform: Affine,
    ) -> Result<(Region, Likeness)> {
        let mut masker = Self { clipper, kind: mask.kind(), groups: Vec::new(), mask: Mask::default() };
        masker.group(mask.root(), transform)?;
        Ok(masker.mask.region(|rings| masker.clipper.slack(rings)))
    }

    fn group(&mut self, group: &'b usvg::Group, outer: Affine) -> Result<()> {
        let transform = outer * affine(group.transform());
        self.groups.push((group, transform));
        for child in group.children() {
            match child {
                usvg::Node::Group(inner) => self.group(inner, transform)?,
                usvg::Node::Text(text) => self.group(text.flattened(), transform)?,
                usvg::Node::Path(path) => self.path(path, transform)?,
                usvg::Node::Image(_) => self.mask.lower(Likeness::None),
            }
        }
        self.groups.pop();
        Ok(())
    }

    fn path(&mut self, path: &usvg::Path, transform: Affine) -> Result<()> {
        let (Some(Look { fill, stroke, .. }), proxy) = (Look::of(path, transform), self.clipper.source.proxy)
        else {
            return Ok(());
        };
        if proxy.run_of(path).is_some_and(|run| svg_tag(proxy.shapes[run.start]) == "image") {
            self.mask.lower(Likeness::None);
        }
        for curves in self.clipper.curves(path, transform)? {
            let slack = self.clipper.slack(&curves);
            if let Some(fill) = fill {
                self.add(Region::within(&curves, fill_rule(fill), slack), fill.paint(), fill.opacity())?;
            }
            if let Some(stroke) = stroke {
                if stroke.dasharray().is_some() {
                    self.mask.lower(Likeness::Rough);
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
                self.mask.lower(Likeness::None);
                None
            }
            _ => None,
        };
        for (group, transform) in self.groups.clone().into_iter().rev() {
            region = self.clipper.clipped(region, group, transform)?;
            let changed = colour.and_then(|colour| filtered(colour, group));
            if changed.is_none() || group.mask().is_some() {
                self.mask.lower(Likeness::Rough);
            }
            colour = changed.or(colour).map(|colour| colour.faded(group.opacity().get().into()));
        }
        let is_by_alpha = self.kind == usvg::MaskType::Alpha;
        let shade = colour
            .map(|own| Shade { lightness: if is_by_alpha { 1.0 } else { luminance(own) }, alpha: own.alpha });
        self.mask.add(region, shade);
        Ok(())
    }
}
