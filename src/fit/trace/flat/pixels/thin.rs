//! Lines and gaps so thin that none of their pixels is calm.

use std::collections::BTreeSet;

use super::mix::{Mix, Set, members};
use super::palette::Palette;
use super::shade::{Pixel, Shade};
use crate::base::sets::Sets;
use crate::fit::trace::raster::Raster;

/// A new shade explains at least this many pixels of a clean picture, and for each level of noise this share of
/// all the mixed ones, since JPEG smears false colours along every edge.
const LEAST_EXPLAINED: f32 = 8.0;
const SHARE_PER_NOISE: f32 = 0.004;
const MOST_NEW_SHADES: usize = 12;
/// How many of the unexplained pixels are tried as a new shade, and on how many others.
const CANDIDATES: usize = 48;
const JUDGES: usize = 600;
/// One line seldom has more colours than this. The rest of its pixels take the shade that they are nearest.
const MOST_IN_A_LINE: usize = 6;
/// Resizing and sharpening make the middle of a thin line up to this many times as strong as its paint.
const OVERSHOOT: f32 = 1.3;
/// A line is kept if it is this many pixels wide, and this much wider for each level of noise.
const THINNEST: f32 = 0.3;
const THINNEST_PER_NOISE: f32 = 0.03;
/// Nor is it seen if it is fainter than this, of 255, and this much for each level of noise.
const FAINTEST: f32 = 16.0;
const FAINTEST_PER_NOISE: f32 = 4.0;

/// A pixel that is no mix of the shades near it.
pub(super) struct Stray {
    pub index: usize,
    pub colour: Pixel,
    pub near: Set,
    /// How far off a mix may be.
    pub allowed: f32,
}

impl Stray {
    /// How nearly a shade covers it, if it is a mix of that and one near it.
    fn explained_by(&self, shade: Shade, palette: &Palette) -> Option<f32> {
        let seen = Shade::from(self.colour);
        if seen.distance(shade) <= self.allowed {
            return Some(1.0);
        }
        let mut most = None;
        for near in members(self.near).map(|near| palette.shades[usize::from(near)]) {
            let (share, misfit) = seen.unmix(near, near.mix(shade, OVERSHOOT));
            if misfit <= self.allowed {
                most = Some((1.0 - (1.0 - share * OVERSHOOT).abs()).max(most.unwrap_or(0.0)));
            }
        }
        most
    }
}

/// The candidate that explains the most of some strays, and about how many. Of two that explain as many, as grey and
/// black do of a grey line, it is the one that covers more of them, and that more of them are exactly.
fn best_of(candidates: &[Shade], strays: &[&Stray], palette: &Palette) -> Option<(usize, f32)> {
    /// What a pixel adds by being wholly covered, and by being the very shade, where explaining it adds 1.
    const COVERED: f32 = 0.1;
    const SAME: f32 = 0.2;
    let (skip, mut best) = (strays.len().div_ceil(JUDGES).max(1), None);
    for (number, &shade) in candidates.iter().enumerate() {
        let mut score = 0.0;
        for stray in strays.iter().step_by(skip) {
            if let Some(share) = stray.explained_by(shade, palette) {
                let is_same = shade.distance(stray.colour.into()) <= palette.radius;
                score += (1.0 + COVERED * share + SAME * f32::from(is_same)) * skip as f32;
            }
        }
        if score > best.map_or(0.0, |(_, most)| most) {
            best = Some((number, score));
        }
    }
    best
}

/// Adds the colours that only thin lines have. The pixel that such a line covers most explains all its others.
pub(super) fn add_shades(strays: &[Stray], mixed: usize, noise: f32, palette: &mut Palette) {
    let is_explained =
        |stray: &Stray| palette.shades.iter().any(|&own| stray.explained_by(own, palette).is_some());
    let mut left: Vec<&Stray> = strays.iter().filter(|stray| !is_explained(stray)).collect();
    let least = LEAST_EXPLAINED * (1.0 + noise) + SHARE_PER_NOISE * noise * mixed as f32;
    for _ in 0..MOST_NEW_SHADES {
        let colours: Vec<Pixel> = left
            .iter()
            .step_by(left.len().div_ceil(CANDIDATES).max(1))
            .map(|stray| opaque(stray.colour, palette))
            .collect();
        let shades: Vec<Shade> = colours.iter().copied().map(Shade::from).collect();
        let Some((best, _)) = best_of(&shades, &left, palette).filter(|found| found.1 >= least) else {
            return;
        };
        left.retain(|stray| stray.explained_by(shades[best], palette).is_none());
        palette.add(colours[best]);
    }
}

/// On transparency, a pixel's opacity is how much of it a line covers, which gives the line's own colour.
fn opaque(pixel: Pixel, palette: &Palette) -> Pixel {
    let Some(backing) = palette.colours.iter().find(|colour| colour[3] == 0).filter(|_| pixel[3] > 0) else {
        return pixel;
    };
    let full = |channel: usize| {
        f32::from(backing[channel])
            + (f32::from(pixel[channel]) - f32::from(backing[channel])) * 255.0 / f32::from(pixel[3])
    };
    [0, 1, 2, 3].map(|channel| full(channel).round() as u8)
}

/// A further shade for each stray. Strays that touch agree on it, so that a line keeps its colour where it thins.
pub(super) fn shades(strays: &[Stray], width: usize, palette: &Palette) -> Vec<u8> {
    let mut lines = Sets::new(strays.len());
    for (number, Stray { index, .. }) in strays.iter().enumerate() {
        for next in [index + 1, index + width - 1, index + width, index + width + 1] {
            if let Ok(other) = strays.binary_search_by_key(&next, |stray| stray.index) {
                lines.unite(number, other);
            }
        }
    }
    let mut shades: Vec<u8> = strays.iter().map(|stray| palette.nearest(stray.colour.into()).0).collect();
    for mut line in lines.into_groups() {
        for _ in 0..MOST_IN_A_LINE {
            let left: Vec<&Stray> = line.iter().map(|&number| &strays[number]).collect();
            let Some((best, _)) = best_of(&palette.shades, &left, palette) else { break };
            let is_explained =
                |number: &mut usize| strays[*number].explained_by(palette.shades[best], palette).is_some();
            line.extract_if(.., is_explained).for_each(|number| shades[number] = best as u8);
        }
    }
    shades
}

/// Gives a line that covers less than half of any pixel the ones that it covers most, so that it is not lost. Noise
/// asks for more of it, except where it goes on from a part that is kept.
#[inline(never)]
pub(super) fn keep_ridges(mixes: &mut Raster<Mix>, mixed: &[usize], noise: f32, palette: &Palette) {
    let (mut kept, mut doubtful) = (Vec::new(), BTreeSet::new());
    for &index in mixed {
        let (Mix { own, other, .. }, width) = (mixes.pixels[index], ridge_width(mixes, index));
        let darkness = width * palette.shades[usize::from(own)].distance(palette.shades[usize::from(other)]);
        if width >= THINNEST + THINNEST_PER_NOISE * noise && darkness >= FAINTEST + FAINTEST_PER_NOISE * noise
        {
            kept.push(index);
        } else if width >= THINNEST && darkness >= FAINTEST + FAINTEST_PER_NOISE * noise / 2.0 {
            if mixes.square(index, 1).any(|next| mixes.pixels[next].own == other) {
                kept.push(index);
            } else {
                doubtful.insert(index);
            }
        }
    }
    while let Some(index) = kept.pop() {
        mixes.pixels[index] = mixes.pixels[index].swapped();
        kept.extend(mixes.square(index, 1).filter(|next| doubtful.remove(next)));
    }
}

/// How wide the line of a pixel's other shade is, if a row or a column crosses that line here; else 0.
fn ridge_width(mixes: &Raster<Mix>, index: usize) -> f32 {
    let (width, other, mut widest) = (mixes.width, mixes.pixels[index].other, 0.0_f32);
    for (step, place, length) in [(1, index % width, width), (width, index / width, mixes.height)] {
        if place < 2 || place + 2 >= length {
            continue;
        }
        let across = [0, 1, 2, 3, 4].map(|number| mixes.pixels[index - 2 * step + number * step]);
        let [far_before, before, middle, after, far_after] = across.map(|mix| mix.share_of(other));
        let is_crest = middle > before && middle >= after && far_before.max(far_after) < middle / 2.0;
        if is_crest && across[1].own != other && across[3].own != other {
            widest = widest.max(before + middle + after);
        }
    }
    widest
}
