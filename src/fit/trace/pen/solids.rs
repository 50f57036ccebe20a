//! Tells solid areas from strokes.

use std::collections::VecDeque;

use super::ink::Ink;
use super::thinning::Depth;
use super::tint::Sampler;
use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::{Mask, Patch};

/// An area is solid where it is this many pens wide, and a pixel more. Crossings and doubled lines reach two.
const SOLID: f64 = 2.7;
/// A line has a solid part only if that is this many times as wide again, so that a mere knot makes none. A word takes
/// more, since mending draws a filled loop better than a speck of outline does.
const CLEARLY: f64 = 1.15;
const CLEARLY_IN_WORD: f64 = 1.4;
/// A patch is long if its area is this many times the square of its greatest radius. A disc has 3.1, and a square 4.
const LONG: f64 = 7.0;
/// It has one width, that of a broader pen, if this quantile of its radii is within this factor of their median.
const WIDE_QUANTILE: f64 = 0.85;
const ONE_WIDTH: f64 = 1.7;
/// No pen's dot has a radius of this part of the picture and of this many pixels.
const DOT_PART: f64 = 40.0;
const DOT_PIXELS: f64 = 8.0;
/// Nor has any brush's line a radius of this part and of this many pixels.
const SLAB_PART: f64 = 14.0;
const SLAB_PIXELS: f64 = 20.0;
/// What grows out of an area is a drawn line if its radii at this share from the top and the bottom are within this
/// factor, or if it is this many times as long as the whole is across. A leg or a tail tapers, and is short.
const TAPER_QUANTILE: f64 = 0.2;
const TAPER: f64 = 1.4;
const LONGEST_LEGS: usize = 3;
/// A tuft is up to this many of the pen's radii long, or this many times as long as its base, up to this many radii.
const TUFT: f64 = 6.0;
const TUFT_PER_BASE: f64 = 1.5;
const LONGEST_TUFT: f64 = 16.0;
/// Depths are measured in steps, so a disc is grown this many times as far as its depth, and a pixel more.
const DISC_SLACK: f64 = 1.1;

/// The ink with its skeleton.
pub(super) struct Solids<'a> {
    pub ink: &'a Ink,
    pub thin: &'a Mask,
    pub depth: &'a Depth,
    pub colours: &'a Sampler<'a>,
}

impl Solids<'_> {
    /// The ink of these patches that no pen of the picture would leave in one stroke.
    #[inline(never)]
    pub fn find(&self, patches: &[Patch]) -> Option<Mask> {
        let mask = &self.ink.mask;
        let radii: Vec<Vec<f64>> = patches.iter().map(|patch| self.radii(patch)).collect();
        let usual = median(radii.iter().flatten().copied());
        let (mut solid, mut is_any) = (mask.map(|_| false), false);
        for (radii, patch) in radii.iter().zip(patches) {
            let [own, wide, widest] =
                [0.5, WIDE_QUANTILE, 1.0].map(|share| quantile(radii.iter().copied(), share));
            let is_long = patch.area() as f64 > LONG * widest * widest;
            let radius = if is_long && wide < ONE_WIDTH * own { own.max(usual) } else { usual };
            let least = SOLID * radius + 0.5;
            let is_huge = widest > (mask.longer_side() as f64 / DOT_PART).max(DOT_PIXELS);
            let clearly = if self.ink.small.pixels[patch.0[0].start] { CLEARLY_IN_WORD } else { CLEARLY };
            let is_slab = own > (mask.longer_side() as f64 / SLAB_PART).max(SLAB_PIXELS);
            if is_slab || !is_long && (widest > least || is_huge) {
                patch.paint(&mut solid, true);
                is_any = true;
            } else if widest > clearly * least {
                self.grow(&mut solid, patch, least);
                is_any = true;
                if self.is_silhouette(patch, &solid, widest) {
                    patch.paint(&mut solid, true);
                }
            }
        }
        if !is_any {
            return None;
        }
        add_tufts(&mut solid, mask, usual);
        Some(solid)
    }

    /// Along the skeleton of a patch.
    fn radii(&self, patch: &Patch) -> Vec<f64> {
        patch
            .indices()
            .filter(|&index| self.thin.pixels[index])
            .map(|index| self.depth.of_pixel(index))
            .collect()
    }

    /// Sets what the discs of a patch cover that have more than the `least` radius.
    fn grow(&self, solid: &mut Mask, patch: &Patch, least: f64) {
        let mask = &self.ink.mask;
        let mut front = VecDeque::new();
        for centre in patch.indices().filter(|&index| self.depth.of_pixel(index) > least) {
            solid.pixels[centre] = true;
            front.push_back((centre, centre));
        }
        while let Some((index, centre)) = front.pop_front() {
            let radius = DISC_SLACK * self.depth.of_pixel(centre) + 1.0;
            for next in mask.beside(index) {
                if mask.pixels[next]
                    && !solid.pixels[next]
                    && (mask.place(next) - mask.place(centre)).hypot() < radius
                {
                    solid.pixels[next] = true;
                    front.push_back((next, centre));
                }
            }
        }
    }

    /// Whether the rest of a patch that is mostly solid is its legs and tail, and not lines that touch it.
    fn is_silhouette(&self, patch: &Patch, solid: &Mask, widest: f64) -> bool {
        if 2 * patch.indices().filter(|&index| solid.pixels[index]).count() <= patch.area() {
            return false;
        }
        let (mut body, mut legs, mut radii) = (Vec::new(), Vec::new(), Vec::new());
        for index in patch.indices().filter(|&index| self.thin.pixels[index]) {
            if solid.pixels[index] {
                body.push(solid.place(index));
            } else {
                legs.push(solid.place(index));
                radii.push(self.depth.of_pixel(index));
            }
        }
        let [narrow, wide] =
            [TAPER_QUANTILE, 1.0 - TAPER_QUANTILE].map(|share| quantile(radii.iter().copied(), share));
        let are_legs = wide >= TAPER * narrow && legs.len() < LONGEST_LEGS * patch.extent(solid);
        (are_legs || (legs.len() as f64) < widest)
            && !self.colours.tint(&body).is_other_ink(self.colours.tint(&legs))
    }
}

/// Adds the corners and tufts that no disc reaches into. `radius` is the usual pen's.
fn add_tufts(solid: &mut Mask, mask: &Mask, radius: f64) {
    let rest = mask.zip(solid, |is_ink, is_solid| is_ink && !is_solid);
    for patch in rest.patches(true) {
        let base = patch
            .indices()
            .filter(|&index| rest.beside(index).iter().any(|&next| solid.pixels[next]))
            .count();
        let longest = (TUFT * radius).max(TUFT_PER_BASE * base as f64).min(LONGEST_TUFT * radius);
        if base > 0 && patch.extent(mask) as f64 <= longest {
            patch.paint(solid, true);
        }
    }
}
