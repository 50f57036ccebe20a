//! Gives the faces that are too small to be meant to their neighbours.

use super::canvas::Canvas;
use super::faces::Faces;
use super::mix::{Mix, Set};
use super::palette::Palette;
use crate::base::sort::Sort;
use crate::fit::trace::raster::{Mask, Raster};

/// The least area of a face in a clean picture, in pixels, and how much more each level of noise asks for.
const LEAST_AREA: f32 = 2.0;
const AREA_PER_NOISE: f32 = 0.5;
/// A face that differs from its neighbours by less than this, of 255, must be larger by as much as it is fainter.
const PLAIN: f32 = 96.0;
/// But no more than so many times.
const MOST_TIMES: f32 = 8.0;

/// `least` is an area that the user asks for, in place of one that suits the picture.
pub(super) fn remove(mixes: &mut Raster<Mix>, canvas: &Canvas, palette: &Palette, least: Option<f32>) {
    let usual = LEAST_AREA + AREA_PER_NOISE * canvas.noise;
    if least.is_none() {
        explain_away(&faint_faces(mixes, canvas, palette, usual), mixes, canvas, palette, usual);
    }
    let faces = Faces::of(&mixes.map(|mix| mix.own));
    dissolve(smaller_than(least.unwrap_or(usual), &faces), mixes, canvas, palette);
}

fn smaller_than(least: f32, faces: &Faces) -> Mask {
    faces.of_pixel.map(|face| (faces.areas[face as usize] as f32) < least)
}

/// Those that would hardly be missed.
fn faint_faces(mixes: &Raster<Mix>, canvas: &Canvas, palette: &Palette, least: f32) -> Mask {
    let faces = Faces::of(&mixes.map(|mix| mix.own));
    let (is_small, mut weights) = (smaller_than(MOST_TIMES * least, &faces), vec![0.0; faces.areas.len()]);
    for (index, (_, misfit)) in stand_ins(&faces, &is_small, mixes, canvas, palette) {
        weights[faces.at(index)] += (misfit / PLAIN).clamp(1.0 / MOST_TIMES, 1.0);
    }
    is_small.zip(&faces.of_pixel, |is_small, face| is_small && weights[face as usize] < least)
}

/// For each of some pixels, the best mix of the shades around its face, and how far off that is.
fn stand_ins(
    faces: &Faces,
    chosen: &Mask,
    mixes: &Raster<Mix>,
    canvas: &Canvas,
    palette: &Palette,
) -> Vec<(usize, (Mix, f32))> {
    let pixels: Vec<usize> = (0..chosen.pixels.len()).filter(|&index| chosen.pixels[index]).collect();
    let mut around: Vec<Set> = vec![0; faces.areas.len()];
    for &index in &pixels {
        for next in mixes.square(index, 1).filter(|&next| faces.at(next) != faces.at(index)) {
            around[faces.at(index)] |= 1 << mixes.pixels[next].own;
        }
    }
    let best = |index: usize| {
        Mix::best(canvas.pixels.pixels[index].into(), around[faces.at(index)], &palette.shades)
    };
    pixels.into_iter().map(|index| (index, best(index))).collect()
}

/// A thin line whose shade flickers is a row of specks, each of which the next could stand in for. So those that
/// touch are judged together. If they would be missed, they stay, in the shade that would be missed most.
fn explain_away(specks: &Mask, mixes: &mut Raster<Mix>, canvas: &Canvas, palette: &Palette, least: f32) {
    let clusters = Faces::of(&specks.map(u8::from));
    let mut pixels = stand_ins(&clusters, specks, mixes, canvas, palette);
    pixels.order_by_key(|&(index, _)| clusters.at(index));
    for cluster in pixels.chunk_by(|a, b| clusters.at(a.0) == clusters.at(b.0)) {
        let mut missed = [0.0; Set::BITS as usize];
        for &(index, (_, misfit)) in cluster {
            missed[usize::from(mixes.pixels[index].own)] += (misfit / PLAIN).min(1.0).powi(2);
        }
        let own = (0..missed.len()).max_by(|&a, &b| missed[a].total_cmp(&missed[b])).unwrap_or(0) as u8;
        let stays = missed.iter().sum::<f32>() >= least;
        for &(index, (stand_in, _)) in cluster {
            mixes.pixels[index] = if stays { Mix { own, ..mixes.pixels[index] } } else { stand_in };
        }
    }
}

/// From the outside in.
fn dissolve(mut is_speck: Mask, mixes: &mut Raster<Mix>, canvas: &Canvas, palette: &Palette) {
    let mut front: Vec<usize> = (0..is_speck.pixels.len()).filter(|&index| is_speck.pixels[index]).collect();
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
        front = done.iter().flat_map(|&(index, _)| mixes.beside(index)).collect();
        front.retain(|&next| is_speck.pixels[next]);
        front.sort_unstable();
        front.dedup();
    }
}
