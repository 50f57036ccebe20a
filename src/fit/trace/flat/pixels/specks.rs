//! Gives the faces that are too small to be meant to their neighbours.

use super::canvas::Canvas;
use super::faces::Faces;
use super::mix::{Mix, Set};
use super::palette::Palette;
use crate::fit::trace::raster::Raster;

/// The least area of a face in a clean picture, in pixels, and how much more each level of noise asks for.
const LEAST_AREA: f32 = 2.0;
const AREA_PER_NOISE: f32 = 0.5;
/// A face that differs from its neighbours by less than this, of 255, must be larger by as much as it is fainter.
const PLAIN: f32 = 96.0;
/// But no more than so many times.
const MOST_TIMES: f32 = 8.0;

/// `least` is an area that the user asks for, in place of one that suits the picture.
pub(super) fn remove(mixes: &mut Raster<Mix>, canvas: &Canvas, palette: &Palette, least: Option<f32>) {
    let faces = Faces::of(&mixes.map(|mix| mix.own));
    let usual = LEAST_AREA + AREA_PER_NOISE * canvas.noise;
    let largest = least.unwrap_or(MOST_TIMES * usual);
    let is_small = |index: &usize| (faces.areas[faces.at(*index)] as f32) < largest;
    let mut pixels: Vec<usize> = (0..mixes.pixels.len()).filter(is_small).collect();
    if least.is_none() {
        // Each pixel counts by how badly the shades around its face would stand in for it.
        let mut around: Vec<Set> = vec![0; faces.areas.len()];
        for &index in &pixels {
            for next in mixes.beside(index).into_iter().filter(|&next| faces.at(next) != faces.at(index)) {
                around[faces.at(index)] |= 1 << mixes.pixels[next].own;
            }
        }
        let mut weights = vec![0.0; faces.areas.len()];
        for &index in &pixels {
            let (_, misfit) =
                Mix::best(canvas.pixels.pixels[index].into(), around[faces.at(index)], &palette.shades);
            weights[faces.at(index)] += (misfit / PLAIN).clamp(1.0 / MOST_TIMES, 1.0);
        }
        pixels.retain(|&index| weights[faces.at(index)] < usual);
    }
    let mut is_speck = mixes.map(|_| false);
    pixels.iter().for_each(|&index| is_speck.pixels[index] = true);
    // From the outside in.
    let mut front = pixels;
    while !front.is_empty() {
        let mut done = Vec::new();
        for &index in &front {
            let kept = mixes.square(index, 1).filter(|&next| !is_speck.pixels[next]);
            let set: Set = kept.fold(0, |set, next| set | 1 << mixes.pixels[next].own);
            if set != 0 {
                done.push((index, Mix::best(canvas.pixels.pixels[index].into(), set, &palette.shades).0));
            }
        }
        for &(index, mix) in &done {
            (mixes.pixels[index], is_speck.pixels[index]) = (mix, false);
        }
        front = done
            .iter()
            .flat_map(|&(index, _)| mixes.beside(index))
            .filter(|&next| is_speck.pixels[next])
            .collect();
        front.sort_unstable();
        front.dedup();
    }
}
