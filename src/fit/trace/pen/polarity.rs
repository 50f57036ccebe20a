//! Whether the marks are darker or lighter than their ground.
//!
//! A mark differs in one direction from both its sides and from most of its surroundings, which the edge of a
//! shadow or a desk does not.

use std::ops::Range;

use super::surroundings::Surroundings;
use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::{Grey, Photo, brightness};

/// Marks are weighed in a copy with at most this many cells along it, in which a ballpoint's line still shows.
const CELLS: usize = 1000;
/// The ground's shade is found in blocks, this many along the picture, each large against a mark and evenly lit.
const BLOCKS: usize = 10;
const LEAST_BLOCK: usize = 8;
/// Every so many cells are enough for that. An odd number does not fall into step with the columns.
const STRIDE: usize = 7;
/// A cell that differs by less than this from its block, of 255, is noise.
const NOISE: i32 = 8;
/// A mark's sides are sought this many cells away for a pen, and this part of a block away for a brush.
const PEN_REACH: usize = 3;
const BRUSH_REACH: usize = 5;
/// Weight of up to this much for each cell along the picture is no evidence: a silhouette's corners have it.
const DOUBT: f64 = 1e3;
/// One kind of mark decides if it has this many times the weight of the other, which a camera's sharpening adds.
const MAJORITY: f64 = 3.0;
/// With this share of the weight of the marks that are traced, the others are worth a word.
const MINORITY: f64 = 0.1;
/// The darkest and the lightest shade are those that this share of the picture goes beyond.
const EXTREME: f64 = 0.001;
/// Light ink rises above the ground by at least this share of what the darkest places fall below it.
const LIGHT_RANGE: f64 = 0.4;
/// An edge that no shadow has loses this share of the light within two cells, and this much of 255.
const SHARP_SHARE: f64 = 0.3;
const SHARP_STEP: u8 = 40;
/// There is something to trace if such edges add up to this part of the picture's length.
const SHARP_PART: usize = 10;

/// A small grey copy of the picture.
pub(super) struct Shades {
    grey: Grey,
    cell: usize,
}

/// The weight of the dark and of the light marks. Each cell counts with the cube of its contrast, so that a little
/// ink outweighs much grain.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    dark: f64,
    light: f64,
    doubt: f64,
    /// Otherwise the marks of one kind are only the gaps between those of the other.
    has_three_shades: bool,
}

impl Evidence {
    /// Whether the ink is light, if the marks leave no doubt.
    pub fn verdict(self) -> Option<bool> {
        let is_clear = self.dark.max(self.light) > MAJORITY * self.dark.min(self.light) + self.doubt;
        is_clear.then_some(self.light > self.dark)
    }

    /// Whether there are light marks at all, or else dark ones.
    pub fn has_marks(self, are_light: bool) -> bool {
        (if are_light { self.light } else { self.dark }) > self.doubt
    }

    pub fn has_both_kinds(self) -> bool {
        self.has_three_shades && self.dark.min(self.light) > MINORITY * self.dark.max(self.light) + self.doubt
    }
}

impl Shades {
    pub fn of(photo: &Photo) -> Self {
        let cell = photo.longer_side().div_ceil(CELLS);
        Self { grey: photo.reduced(cell).map(brightness), cell }
    }

    /// Weighs the marks that are on the paper.
    pub fn evidence(&self, off: &Surroundings) -> Evidence {
        let Grey { width, height, .. } = self.grey;
        let side = (self.grey.longer_side() / BLOCKS).max(LEAST_BLOCK);
        let doubt = DOUBT * self.grey.longer_side() as f64;
        let mut evidence = Evidence { dark: 0.0, light: 0.0, doubt, has_three_shades: false };
        let mut shades = Vec::new();
        for top in (0..height).step_by(side) {
            for left in (0..width).step_by(side) {
                let places = self.paper(left..(left + side).min(width), top..(top + side).min(height), off);
                let first = shades.len();
                shades.extend(places.iter().step_by(STRIDE).map(|&(x, y)| f64::from(self.grey.at(x, y))));
                let usual = median(shades[first..].iter().copied()) as i32;
                for (x, y) in places {
                    let depth = usual - i32::from(self.grey.at(x, y));
                    if depth.abs() < NOISE {
                        continue;
                    }
                    let [fine, broad] = [PEN_REACH, side / BRUSH_REACH]
                        .map(|reach| self.ridge((x, y), reach, depth.signum(), off));
                    let weight = f64::from(fine.max(broad).clamp(0, depth.abs())).powi(3);
                    if depth > 0 {
                        evidence.dark += weight;
                    } else {
                        evidence.light += weight;
                    }
                }
            }
        }
        let [darkest, ground, lightest] =
            [EXTREME, 0.5, 1.0 - EXTREME].map(|share| quantile(shades.iter().copied(), share));
        // The notch between two dark areas is a light ridge too, but no lighter than the paper.
        if quantile(shades, 1.0) - ground < LIGHT_RANGE * (ground - darkest) {
            evidence.light = 0.0;
        }
        evidence.has_three_shades = (ground - darkest).min(lightest - ground) > f64::from(SHARP_STEP);
        evidence
    }

    /// The cells of a block that are on the paper.
    fn paper(&self, columns: Range<usize>, rows: Range<usize>, off: &Surroundings) -> Vec<(usize, usize)> {
        let mut places = Vec::new();
        for y in rows {
            for x in columns.clone() {
                if !off.holds(x * self.cell, y * self.cell) {
                    places.push((x, y));
                }
            }
        }
        places
    }

    /// How much lighter than a cell both its sides are, in its row or its column; or darker, if `sign` is -1.
    fn ridge(&self, (x, y): (usize, usize), reach: usize, sign: i32, off: &Surroundings) -> i32 {
        let sides =
            [(x.saturating_sub(reach), y), (x + reach, y), (x, y.saturating_sub(reach)), (x, y + reach)];
        let own = i32::from(self.grey.at(x, y));
        // Paper between the desk and a shadow is no light mark.
        let [left, right, above, below] = sides.map(|(x, y)| {
            if off.holds(x * self.cell, y * self.cell) {
                0
            } else {
                sign * (i32::from(self.grey.at(x, y)) - own)
            }
        });
        left.min(right).max(above.min(below))
    }

    /// Whether a dark ground lines the frame, with something far lighter on it and nothing much darker.
    pub fn has_dark_rim(&self) -> bool {
        let rim = median(self.grey.frame().map(|index| f64::from(self.grey.pixels[index])));
        let [darkest, lightest] = self.extremes();
        rim < f64::from(u8::MAX) / 2.0 && lightest - rim > 2.0 * (rim - darkest)
    }

    fn extremes(&self) -> [f64; 2] {
        [EXTREME, 1.0 - EXTREME]
            .map(|share| quantile(self.grey.pixels.iter().map(|&shade| f64::from(shade)), share))
    }

    /// The share of the light that the darkest places take.
    pub fn contrast(&self) -> f64 {
        let [darkest, lightest] = self.extremes();
        1.0 - darkest / lightest.max(1.0)
    }

    /// Whether the picture has edges that neither light nor noise explains.
    pub fn has_contrast(&self) -> bool {
        let smooth = self.grey.clone().blurred(1.0);
        let is_sharp = smooth.dilated(2).zip(&smooth.eroded(2), |high, low| {
            high - low > SHARP_STEP && f64::from(high - low) > SHARP_SHARE * f64::from(high)
        });
        is_sharp.count() * SHARP_PART > smooth.longer_side()
    }
}
