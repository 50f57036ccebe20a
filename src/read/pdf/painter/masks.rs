//! Transparency groups, with their opacity, blend mode and soft mask.

use std::sync::Arc;

use hayro_interpret::{BlendMode, CacheKey, MaskType, SoftMask};

use super::Painter;
use crate::base::colour::{Colour, Rgba};
use crate::base::error::Result;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};
use crate::model::{Blend, Group, Item, OPAQUE, Paint, Path};
use crate::read::mask::{HALF, Likeness, Mask, Shade, luminance};
use crate::read::pdf::omissions::Cause;

impl Painter<'_> {
    pub(super) fn open_group(
        &mut self,
        mut opacity: f64,
        mask: Option<&SoftMask>,
        mode: BlendMode,
    ) -> Result<()> {
        self.canvas.group_starts.push(self.canvas.groups.len());
        let mut clip = None;
        if let Some(mask) = mask {
            let (region, likeness) = self.mask(mask)?;
            clip = (likeness != Likeness::None).then_some(region);
            opacity *= if likeness == Likeness::Exact { 1.0 } else { HALF };
        }
        if mode != BlendMode::Normal {
            opacity *= HALF;
        }
        if opacity <= OPAQUE {
            self.canvas.groups.push(Arc::new(opacity));
        }
        match clip {
            _ if opacity <= 0.0 => self.canvas.clips.push_window(kurbo::Rect::ZERO),
            Some(region) => self.canvas.clips.push_shape(&region)?,
            None => self.canvas.clips.push_nothing(),
        }
        Ok(())
    }

    pub(super) fn close_group(&mut self) {
        self.canvas.clips.pop();
        self.canvas.groups.truncate(self.canvas.group_starts.pop().unwrap_or(0));
    }

    /// What a soft mask lets through.
    fn mask(&mut self, stated: &SoftMask) -> Result<(Arc<Region>, Likeness)> {
        if let Some(known) = self.masks.get(&stated.cache_key()) {
            return Ok(known.clone());
        }
        let canvas = self.aside(|painter| stated.interpret(painter))?;
        let mut mask = Mask::default();
        let is_by_alpha = stated.mask_type() == MaskType::Alpha;
        let backdrop =
            if is_by_alpha { 0.0 } else { luminance(self.survey.colours.of(&stated.background_color())) };
        let everywhere = Curve::rectangle(self.page.inflate(self.page.width(), self.page.height()));
        let shade = Shade { lightness: transferred(stated, backdrop), alpha: 1.0 };
        mask.add(Region::filled([&everywhere], FillRule::NonZero, self.error), Some(shade));
        if !canvas.pictures.is_empty() {
            mask.lower(Likeness::None);
        }
        for item in &canvas.items {
            self.add_to_mask(item, stated, &mut mask);
        }
        let (region, likeness) = mask.region(|_| self.error);
        match likeness {
            Likeness::None => self.omissions.note(Cause::PictureMask),
            Likeness::Rough => self.omissions.note(Cause::SoftMask),
            Likeness::Exact => {}
        }
        let found = (Arc::new(region), likeness);
        self.masks.insert(stated.cache_key(), found.clone());
        Ok(found)
    }

    fn add_to_mask(&self, item: &Item, stated: &SoftMask, mask: &mut Mask) {
        let mut curves: Vec<Arc<Curve>> = item.paths.iter().filter_map(Path::as_drawn).collect();
        curves.iter_mut().for_each(|curve| Arc::make_mut(curve).transform(item.frame, 1.0));
        let clipped =
            |region: Region| item.clip.as_ref().map_or(region.clone(), |clip| region.intersection(clip));
        if let Some(fill) = &item.fill {
            if fill.pattern.is_some() {
                mask.lower(Likeness::None);
            }
            mask.add(
                clipped(Region::within(&curves, fill.rule, self.error)),
                shade(fill.colour, &fill.paint, stated),
            );
        }
        if let Some(pen) = &item.pen {
            if item.dashes.is_some() {
                mask.lower(Likeness::Rough);
            }
            mask.add(clipped(pen.band(curves, self.error)), shade(item.style.colour, &pen.paint, stated));
        }
    }
}

/// `None` if the paint varies.
fn shade(colour: Option<Colour>, paint: &Paint, mask: &SoftMask) -> Option<Shade> {
    let colour = Rgba::from(colour.filter(|_| paint.gradient().is_none())?);
    let own = paint.blend().map_or(1.0, |blend| blend.opacity);
    let lightness = if mask.mask_type() == MaskType::Alpha { 1.0 } else { luminance(colour) };
    let alpha = paint.groups().iter().fold(own, |alpha, group| alpha * **group);
    Some(Shade { lightness: transferred(mask, lightness), alpha })
}

/// A mask may be inverted by its transfer function.
fn transferred(mask: &SoftMask, lightness: f64) -> f64 {
    let mut level = [(255.0 * lightness).round() as u8];
    if let Some(function) = mask.transfer_function() {
        function.apply_to(&mut level);
    }
    f64::from(level[0]) / 255.0
}

/// Puts an item's paint into see-through groups, which lie outside any that it is in already.
pub(super) fn veil<P>(item: &mut Item<P>, groups: &[Group]) {
    if groups.is_empty() {
        return;
    }
    if let Some(pattern) = item.fill.as_mut().and_then(|fill| fill.pattern.as_mut()) {
        Arc::make_mut(pattern).items.iter_mut().for_each(|inner| veil(inner, groups));
    }
    let paints =
        item.pen.iter_mut().map(|pen| &mut pen.paint).chain(item.fill.iter_mut().map(|fill| &mut fill.paint));
    for paint in paints.filter(|paint| !matches!(paint, Paint::Unstated)) {
        let plain = Blend { opacity: 1.0, gradient: None, groups: Vec::new(), is_blurred: false };
        let own = paint.blend().cloned().unwrap_or(plain);
        *paint = Paint::Blended(Arc::new(Blend { groups: [groups, &own.groups].concat(), ..own }));
    }
}
