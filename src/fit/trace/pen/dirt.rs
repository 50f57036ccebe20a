//! Drops what nobody drew: specks, stains, and the rim of a sheet or a scanner. Says if that is much.

use super::LeftOut;
use super::ink::Ink;
use super::levels::{ABOVE_GRAIN, Levels};
use crate::base::quantile::quantile;
use crate::fit::trace::raster::{Mask, Patch};

/// A mark of fewer pens across than this is smaller than the pen's own dot.
const SPECK: f64 = 0.6;
/// A mark's darkness is this quantile of its pixels, which lies along its middle.
const PEAK: f64 = 0.9;
/// A mark of this many pens is short, as most dirt is, and one of this many is long. What each must reach follows.
const SHORT: f64 = 2.0;
const LONG: f64 = 8.0;
/// As a share of the usual ink's darkness.
const SHORT_SHARE: f64 = 0.5;
const LONG_SHARE: f64 = 0.25;
/// As a multiple of the grain; but a mark with this share of the ink's darkness is ink however coarse the grain.
const SHORT_GRAINS: f64 = 2.6;
const LONG_GRAINS: f64 = 1.8;
const SURE_SHARE: f64 = 0.8;
/// A stain of this many pens' length that stands out of the grain may be a faint line.
const LINE: f64 = 4.0;
/// Faint lines are worth a word at this share of the length of the ink, and a rim at this share of the picture's.
const NOTABLE: f64 = 0.25;
/// A rim lies within this part of the picture from its edge, or within this many pixels of that or of the desk.
const MARGIN_PART: usize = 100;
const MARGIN_PIXELS: usize = 2;
/// This share of it lies there. A broad one sticks out of the margin, by at most as much again.
const IN_MARGIN: f64 = 0.7;
/// A sheet's shadow has less than this share of the ink's darkness.
const SHADOW: f64 = 0.6;
/// A line that takes this share of the picture's edge goes all round.
const ALL_ROUND: f64 = 0.95;

pub(super) struct Sieve {
    pub levels: Levels,
    /// Marks that are smaller across are dropped. By default that goes by the pen.
    pub speck: Option<f64>,
    pub keeps_faint: bool,
    /// Whether the picture is a computer's, in which a line all round the very edge is a frame.
    pub is_even: bool,
}

pub(super) struct Dirt {
    /// How many patches of ink are left.
    pub kept: usize,
    pub left_out: Vec<LeftOut>,
}

impl Sieve {
    /// `off` is what is not paper.
    #[inline(never)]
    pub fn clean(&self, ink: &mut Ink, off: Option<Mask>) -> Dirt {
        let desk = off.map(|off| off.dilated(MARGIN_PIXELS));
        let mut dirt = Dirt { kept: 0, left_out: Vec::new() };
        let (mut kept_length, mut faint_length, mut rim_length) = (0.0, 0.0, 0.0);
        for patch in ink.mask.patches(true) {
            let length = patch.extent(&ink.mask) as f64;
            if length < self.speck.unwrap_or(SPECK * ink.pen) {
                patch.paint(&mut ink.mask, false);
                continue;
            }
            let peak = quantile(patch.indices().map(|index| f64::from(ink.darkness.pixels[index])), PEAK);
            let is_shadow = peak < SHADOW * self.levels.ink;
            if !self.keeps_faint && self.is_stain(peak, length / ink.pen) {
                patch.paint(&mut ink.mask, false);
                if length > LINE * ink.pen && peak > ABOVE_GRAIN * self.levels.grain {
                    faint_length += length;
                }
            } else if is_in_margin(&patch, ink, desk.as_ref())
                && (is_shadow || self.is_on_edge(&patch, &ink.mask, desk.as_ref()))
            {
                patch.paint(&mut ink.mask, false);
                // Where a desk shows, the sheet's edge is expected.
                if desk.is_none() && !is_shadow {
                    rim_length += length;
                }
            } else {
                dirt.kept += 1;
                kept_length += length;
            }
        }
        if faint_length > NOTABLE * kept_length {
            dirt.left_out.push(LeftOut::FaintMarks);
        }
        if rim_length > NOTABLE * ink.mask.longer_side() as f64 {
            dirt.left_out.push(LeftOut::Rim);
        }
        dirt
    }

    /// Whether a mark is too faint for its length in pens.
    fn is_stain(&self, peak: f64, length: f64) -> bool {
        let Levels { grain, ink } = self.levels;
        let shortness = ((LONG - length) / (LONG - SHORT)).clamp(0.0, 1.0);
        let share = LONG_SHARE + (SHORT_SHARE - LONG_SHARE) * shortness;
        let grains = LONG_GRAINS + (SHORT_GRAINS - LONG_GRAINS) * shortness;
        peak < (share * ink).max((grains * grain).min(SURE_SHARE * ink))
    }

    /// Whether no paper shows between a mark and the edge for half its length. A drawn frame leaves some.
    fn is_on_edge(&self, patch: &Patch, mask: &Mask, desk: Option<&Mask>) -> bool {
        // The mask's own frame is clear, so ink gets no nearer than the pixels inside that.
        let contact = count_near_edge(patch, mask, 1, desk);
        let round = 2 * (mask.width + mask.height).saturating_sub(6);
        let is_frame = self.is_even && contact as f64 > ALL_ROUND * round as f64;
        2 * contact > patch.extent(mask) && !is_frame
    }
}

/// Whether a mark runs along the edge of the picture or of the sheet.
fn is_in_margin(patch: &Patch, ink: &Ink, desk: Option<&Mask>) -> bool {
    let margin = (ink.mask.width.min(ink.mask.height) / MARGIN_PART).max(MARGIN_PIXELS);
    let count = count_near_edge(patch, &ink.mask, margin, desk) as f64;
    count * (1.0 + (ink.pen / margin as f64).min(1.0)) > IN_MARGIN * patch.area() as f64
}

/// How many of a patch's pixels are within `margin` of the picture's edge, or on the desk.
fn count_near_edge(patch: &Patch, mask: &Mask, margin: usize, desk: Option<&Mask>) -> usize {
    let mut count = 0;
    for index in patch.indices() {
        let (x, y) = (index % mask.width, index / mask.width);
        let distance = x.min(y).min(mask.width - 1 - x).min(mask.height - 1 - y);
        count += usize::from(distance <= margin || desk.is_some_and(|desk| desk.pixels[index]));
    }
    count
}
