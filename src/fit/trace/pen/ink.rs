//! Which pixels are ink.

use super::Settings;
use super::dirt::{Dirt, Sieve};
use super::focus::{Focused, MOST_BLUR};
use super::levels::Levels;
use crate::base::quantile::quantile;
use crate::fit::trace::raster::{Grey, Mask, Patch};

/// The faintest edge of ink is this many times as dark as the grain, and has this share of the usual ink's darkness,
/// which still carries a stroke on where the pen is lifting.
const ABOVE_GRAIN: f64 = 1.4;
const CARRIES: f64 = 0.17;
/// This share of that edge's darkness is no ink in itself, but shows where a stroke went on.
const TRAIL: f64 = 0.55;
/// A patch that is at most this many of its pens across is a letter, a word or a sign.
const SMALL: f64 = 16.0;
/// Its own pen is this quantile of its runs of pixels, most of which cross its strokes at a slant.
const OWN_PEN: f64 = 0.3;
/// A valley between strokes is measured against a blur of this many pens, which reaches both its sides.
const VALLEY_BLUR: f64 = 0.4;
/// It is deepened by this many times its depth, which about undoes a lens, unless that is within this share of the grain.
const DEEPENING: f64 = 3.0;
const VALLEY_NOISE: f64 = 0.3;
/// A hole of fewer square pens than this is the paper's grain. In a letter a smaller one may still be a loop.
const PINHOLE: f64 = 0.12;
const LETTER_PINHOLE: f64 = 0.05;
/// A sliver between two passes has everywhere this share of the edge's darkness, is less than this many pens wide,
/// and has at most this many square pens.
const VEILED: f64 = 0.6;
const SLIVER_WIDTH: f64 = 0.7;
const SLIVER_AREA: f64 = 20.0;

pub(super) struct Ink {
    pub darkness: Grey,
    /// The darkness at the ink's edge.
    pub edge: Grey,
    pub mask: Mask,
    /// The ink of letters, words and signs, in which every stub and gap counts.
    pub small: Mask,
    /// The least darkness that shows where a stroke went on.
    pub trail: f64,
    /// Roughly how wide most strokes are.
    pub pen: f64,
    /// Whether a line is a crayon's grains or a pencil's passes.
    pub is_rough: bool,
}

impl Ink {
    /// A stroke's edge is where it has half the darkness of its middle, however faint it is. A threshold is the same
    /// everywhere. A picture that `is_even` has no shadows.
    #[inline(never)]
    pub fn find(focused: Focused, how: Settings, is_even: bool) -> (Self, Dirt) {
        let Focused { darkness, off, zoom, levels, pen, is_rough } = focused;
        let (floor, edge) = if let Some(share) = how.threshold {
            (255.0 * share, darkness.map(|_| (255.0 * share) as u8))
        } else {
            let floor = (ABOVE_GRAIN * levels.grain).max(CARRIES * levels.ink).min(levels.ink / 2.0);
            (floor, darkness.dilated((pen / 2.0) as usize + 1).map(|peak| (peak / 2).max(floor as u8)))
        };
        let mut mask = darkness.zip(&edge, |shade, edge| shade > edge);
        mask.clear_frame();
        let (small, trail) = (mask.map(|_| false), (TRAIL * floor).max(levels.grain));
        let mut ink = Self { darkness, edge, mask, small, trail, pen, is_rough };
        if !is_rough {
            let small = ink.mark_small();
            if how.threshold.is_none() {
                ink.deepen_valleys(&small, levels);
            }
        }
        let (speck, keeps_faint) = (how.speck.map(|speck| speck * zoom), how.threshold.is_some());
        let dirt = Sieve { levels, speck, keeps_faint, is_even }.clean(&mut ink, off);
        for hole in ink.mask.patches(false) {
            if ink.is_pinhole(&hole) {
                hole.paint(&mut ink.mask, true);
            }
        }
        (ink, dirt)
    }

    /// Sets the mask of small patches, and gives them.
    fn mark_small(&mut self) -> Vec<Patch> {
        let mut small = Vec::new();
        for patch in self.mask.patches(true) {
            let pen = self.pen.max(quantile(patch.0.iter().map(|run| run.len() as f64), OWN_PEN));
            if patch.breadth(&self.mask) as f64 <= SMALL * pen {
                patch.paint(&mut self.small, true);
                small.push(patch);
            }
        }
        small
    }

    /// Opens the loops and gaps that blur has all but closed. This is half of an unsharp mask: it only ever takes
    /// darkness away, so noise on the paper does not grow.
    fn deepen_valleys(&mut self, patches: &[Patch], levels: Levels) {
        let around = self.darkness.clone().blurred((VALLEY_BLUR * self.pen).min(MOST_BLUR));
        for index in patches.iter().flat_map(Patch::indices) {
            let own = f64::from(self.darkness.pixels[index]);
            let depth = (f64::from(around.pixels[index]) - own - VALLEY_NOISE * levels.grain).max(0.0);
            self.darkness.pixels[index] = (own - DEEPENING * depth) as u8;
            self.mask.pixels[index] = self.darkness.pixels[index] > self.edge.pixels[index];
        }
    }

    /// Whether a hole is the paper's grain, or a sliver between two passes of a pencil, and not a drawn loop.
    fn is_pinhole(&self, hole: &Patch) -> bool {
        let (area, pen) = (hole.area() as f64, self.pen);
        if area > SLIVER_AREA * pen * pen || hole.touches_frame(&self.mask) {
            return false;
        }
        let is_in_letter = self.small.pixels[hole.0[0].start - 1];
        let least = if is_in_letter { LETTER_PINHOLE } else { PINHOLE };
        let is_veiled = hole.indices().all(|index| {
            f64::from(self.darkness.pixels[index]) / f64::from(self.edge.pixels[index].max(1)) > VEILED
        });
        area < least * pen * pen || is_veiled && area < SLIVER_WIDTH * pen * hole.extent(&self.mask) as f64
    }
}
