//! Takes away the thin faces that resizing, sharpening or a lost background leave along an edge.

use super::canvas::Canvas;
use super::faces::Faces;
use super::mix::{Mix, Set, members};
use super::palette::Palette;
use crate::fit::trace::raster::Raster;

/// A fringe is at most this many pixels wide on average, and this near the faces on both sides of its edge.
const WIDEST: f32 = 2.0;
const REACH: usize = 3;
/// Its colour is no further from a mix of theirs than this share of their contrast, in this share of its pixels.
const OVERSHOOT: f32 = 0.18;
const MOST_OF_IT: f32 = 0.7;
/// Or than this, of 255, as where a paint shows through the edge of one that lies on it.
const FAINT: f32 = 32.0;
/// A pixel that is less opaque than this, of 255, is a fringe wherever it lies between broad paint and none.
const OPAQUE: u8 = 240;

#[inline(never)]
pub(super) fn remove(mixes: &mut Raster<Mix>, canvas: &Canvas, palette: &Palette) {
    let faces = Faces::of(&mixes.map(|mix| mix.own));
    let mut perimeters = vec![0.0; faces.areas.len()];
    faces.cracks().into_iter().flatten().for_each(|index| perimeters[faces.at(index)] += 1.0);
    let is_thin: Vec<bool> = faces
        .areas
        .iter()
        .zip(perimeters)
        .map(|(&area, perimeter)| 2.0 * area as f32 <= WIDEST * perimeter)
        .collect();
    let (mut changes, mut explained) = (Vec::new(), vec![0.0; faces.areas.len()]);
    for index in (0..mixes.pixels.len()).filter(|&index| is_thin[faces.at(index)]) {
        let broad = mixes.square(index, REACH).filter(|&next| !is_thin[faces.at(next)]);
        let near: Set = broad.fold(0, |set, next| set | 1 << mixes.pixels[next].own);
        let (colour, own) = (canvas.pixels.pixels[index], mixes.pixels[index].own);
        if near.count_ones() < 2 || near >> own & 1 == 1 {
            continue;
        }
        let (mix, misfit) = Mix::best(colour.into(), near, &palette.shades);
        let seen = palette.shades[usize::from(mix.own)];
        let contrast =
            members(near).map(|shade| palette.shades[usize::from(shade)].distance(seen)).fold(0.0, f32::max);
        let beside_broad = mixes
            .square(index, 1)
            .any(|next| !is_thin[faces.at(next)] && canvas.pixels.pixels[next][3] >= OPAQUE);
        let is_matte = colour[3] < OPAQUE
            && beside_broad
            && members(near).any(|shade| palette.colours[usize::from(shade)][3] == 0);
        explained[faces.at(index)] += f32::from(misfit <= FAINT.max(OVERSHOOT * contrast) || is_matte);
        changes.push((index, mix));
    }
    for (index, mix) in changes {
        if explained[faces.at(index)] >= MOST_OF_IT * faces.areas[faces.at(index)] as f32 {
            mixes.pixels[index] = mix;
        }
    }
}
