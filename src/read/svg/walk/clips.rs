//! Narrows a context by a clip path or a mask.

use std::sync::Arc;

use kurbo::{Affine, Rect, Size};

use super::{Context, Walk};
use crate::base::error::Result;
use crate::base::limits;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};
use crate::model::BoxClip;
use crate::read::mask::{HALF, Likeness};
use crate::read::svg::clip::Clipper;
use crate::read::svg::definitions::Definition;
use crate::read::svg::mask::Masker;
use crate::read::svg::omissions::Cause;

/// A mask's x, y, width and height if it states none, as shares of the bounding box or of the viewport.
const MASK_AREA: [f64; 4] = [-0.1, -0.1, 1.2, 1.2];

impl Context<'_> {
    fn clip_to(&mut self, own: Arc<Region>) {
        own.narrow(&mut self.clip);
    }

    /// Takes a region in shares of the bounding box.
    fn clip_box_to(&mut self, region: Region) {
        self.box_clips.push(BoxClip { region: Arc::new(region), user_space: self.transform });
    }
}

impl Walk<'_> {
    pub(super) fn clip(&mut self, clip: &usvg::ClipPath, context: &mut Context) -> Result<()> {
        let used = &mut self.clipping_shapes;
        for clip in std::iter::successors(Some(clip), |clip| clip.clip_path()) {
            if self.source.proxy.box_clips.contains(clip.id()) {
                let mut clipper = Clipper { source: self.source.for_shares(), used };
                context.clip_box_to(clipper.own_region(clip, Affine::IDENTITY)?);
                continue;
            }
            let key = (std::ptr::from_ref(clip), context.transform.as_coeffs().map(f64::to_bits));
            let own = match self.clips.get(&key) {
                Some(known) => known.clone(),
                None => Arc::new(Clipper { source: self.source, used }.own_region(clip, context.transform)?),
            };
            self.clips.insert(key, own.clone());
            context.clip_to(own);
        }
        Ok(())
    }

    pub(super) fn mask(&mut self, mask: &usvg::Mask, context: &mut Context) -> Result<()> {
        let definition = self.source.proxy.definitions.get(mask.id());
        let in_shares = definition.is_in_shares("maskContentUnits").unwrap_or(false);
        let (source, transform) = if in_shares {
            (self.source.for_shares(), Affine::IDENTITY)
        } else {
            (self.source, context.transform)
        };
        let key = (std::ptr::from_ref(mask), transform.as_coeffs().map(f64::to_bits));
        let (region, likeness) = match self.masks.get(&key) {
            Some(known) => known.clone(),
            None => {
                let clipper = Clipper { source, used: &mut self.clipping_shapes };
                Masker::region(clipper, mask, transform)
                    .map(|(region, likeness)| (Arc::new(region), likeness))?
            }
        };
        self.masks.insert(key, (region.clone(), likeness));
        if likeness != Likeness::Exact {
            context.effects.groups.push(Arc::new(HALF));
            context.effects.lost =
                Some(if likeness == Likeness::Rough { Cause::SoftMask } else { Cause::Mask });
        }
        match likeness {
            Likeness::None => {}
            _ if in_shares => context.clip_box_to(Region::clone(&region)),
            _ => context.clip_to(region),
        }
        self.mask_area(&definition, context)
    }

    fn mask_area(&self, definition: &Definition, context: &mut Context) -> Result<()> {
        let (units, in_shares) = (self.source.units, definition.is_in_shares("maskUnits").unwrap_or(true));
        if !in_shares {
            let [x, y, across, down] = MASK_AREA;
            let Size { width, height } = units.viewport;
            let usual = [x * width, y * height, across * width, down * height];
            let mut edge = Curve::rectangle(definition.area(false, usual, units)?);
            edge.transform(context.transform, 1.0);
            limits::check_coordinate(edge.reach())?;
            context.clip_to(Arc::new(Region::filled(
                [&edge],
                FillRule::NonZero,
                self.source.fidelity.millimetres,
            )));
            return Ok(());
        }
        let area = definition.area(true, MASK_AREA, units)?;
        if !area.contains_rect(Rect::new(0.0, 0.0, 1.0, 1.0)) {
            let slack = self.source.for_shares().fidelity.millimetres;
            context.clip_box_to(Region::filled([&Curve::rectangle(area)], FillRule::NonZero, slack));
        }
        Ok(())
    }
}
