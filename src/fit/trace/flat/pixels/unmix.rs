//! Which shades cover each pixel, and how much of it.
//!
//! A pixel on an edge is explained by the shades that are near it, so that the orange between red and yellow is a
//! mix even where orange is a paint. Only what they cannot explain takes others, as the [`thin`] lines do.

use std::collections::VecDeque;

use super::canvas::Canvas;
use super::mix::{Mix, Set};
use super::palette::Palette;
use super::shade::{Pixel, Shade};
use super::thin::{self, Stray};
use crate::base::parallel;
use crate::fit::trace::raster::{Mask, Raster};

/// In place of a shade's number, for a pixel that is not pure.
const MIXED: u8 = u8::MAX;
/// A sharp edge mixes the pixels within this many of a pure one, and noise spoils one more.
const CLEAN_REACH: usize = 2;
const NOISY_REACH: usize = 3;
/// Among thin lines, where none is that near, this far will do.
const FAR_REACH: usize = 8;
/// As shares of the contrast nearby: how far a mix may be off in a clean picture, how much further for each level
/// of noise, and at most.
const SLACK: f32 = 0.04;
const SLACK_PER_NOISE: f32 = 0.03;
const MOST_SLACK: f32 = 0.25;

/// Adds the shades of thin lines to the palette.
pub(super) fn run(canvas: &Canvas, quiet: &Mask, palette: &mut Palette) -> Raster<Mix> {
    let pure = pure_pixels(canvas, quiet, palette);
    let mixed: Vec<usize> = (0..pure.pixels.len()).filter(|&index| pure.pixels[index] == MIXED).collect();
    let reach = if canvas.noise > 0.0 { NOISY_REACH } else { CLEAN_REACH };
    let mut sets: Vec<Set> = parallel::map(&mixed, |&index| shades_near(&pure, index, reach));
    let seen = |number: usize| Shade::from(canvas.pixels.pixels[mixed[number]]);
    let mut found =
        parallel::each(mixed.len(), &|number| Mix::best(seen(number), sets[number], &palette.shades));

    let slack = (SLACK + SLACK_PER_NOISE * canvas.noise).min(MOST_SLACK);
    let mut strays = Vec::new();
    for (number, &index) in mixed.iter().enumerate() {
        let allowed = palette.radius + slack * f32::from(canvas.contrast.pixels[index]);
        if found[number].1 > allowed {
            let near = if sets[number] == 0 { shades_near(&pure, index, FAR_REACH) } else { sets[number] };
            // The largest area's shade is the first.
            sets[number] = near.max(1);
            strays.push(Stray { index, colour: canvas.pixels.pixels[index], near: sets[number], allowed });
        }
    }
    thin::add_shades(&strays, mixed.len(), canvas.noise, palette);
    let mut is_changed = vec![false; mixed.len()];
    for (stray, shade) in strays.iter().zip(thin::shades(&strays, pure.width, palette)) {
        for index in pure.square(stray.index, 1) {
            if let Ok(number) = mixed.binary_search(&index) {
                (sets[number], is_changed[number]) = (sets[number] | 1 << shade, true);
            }
        }
    }
    for number in (0..mixed.len()).filter(|&number| is_changed[number]) {
        found[number] = Mix::best(seen(number), sets[number], &palette.shades);
    }

    let mut mixes = pure.map(Mix::pure);
    mixed.iter().zip(found).for_each(|(&index, (mix, _))| mixes.pixels[index] = mix);
    thin::keep_ridges(&mut mixes, &mixed, canvas.noise, palette);
    mixes
}

/// The shade of each pixel that has just one. The quiet ones decide for those that are connected to them, since
/// noise may make a pixel more like another shade.
fn pure_pixels(canvas: &Canvas, quiet: &Mask, palette: &Palette) -> Raster<u8> {
    let pixels = &canvas.pixels;
    let own_shade = |pixel: Pixel, slack: f32| {
        let (shade, distance) = palette.nearest(pixel.into());
        // A cluster's mean may be up to a radius from the colour that started it.
        if distance <= 2.0 * palette.radius + slack { shade } else { MIXED }
    };
    let mut pure = Raster::from_rows(pixels.width, pixels.height, &|y, out| {
        let mut last = None;
        for ((out, &pixel), &is_quiet) in out.iter_mut().zip(pixels.row(y)).zip(quiet.row(y)) {
            *out = match last {
                _ if !is_quiet => MIXED,
                Some((colour, shade)) if colour == pixel => shade,
                _ => last.insert((pixel, own_shade(pixel, 0.0))).1,
            };
        }
    });
    grow(&mut pure, canvas, palette);
    if canvas.noise > canvas.grain {
        let calm = canvas.calm();
        for (index, shade) in pure.pixels.iter_mut().enumerate() {
            if *shade == MIXED
                && canvas.steps.pixels[index] <= calm
                && canvas.ringing(index) >= f32::from(canvas.steps.pixels[index]) / 2.0
            {
                *shade = own_shade(pixels.pixels[index], canvas.ringing(index));
            }
        }
        grow(&mut pure, canvas, palette);
    }
    pure
}

fn grow(pure: &mut Raster<u8>, canvas: &Canvas, palette: &Palette) {
    let mut waiting: VecDeque<usize> =
        (0..pure.pixels.len()).filter(|&index| pure.pixels[index] == MIXED).collect();
    while let Some(index) = waiting.pop_front() {
        if pure.pixels[index] != MIXED {
            continue;
        }
        let (seen, beside) = (Shade::from(canvas.pixels.pixels[index]), pure.beside(index));
        let shades = beside.into_iter().map(|next| pure.pixels[next]).filter(|&shade| shade != MIXED);
        let distances = shades.map(|shade| (seen.distance(palette.shades[usize::from(shade)]), shade));
        if let Some((distance, shade)) = distances.min_by(|a, b| a.0.total_cmp(&b.0))
            && distance <= palette.radius + canvas.ringing(index)
        {
            pure.pixels[index] = shade;
            waiting.extend(beside.into_iter().filter(|&next| pure.pixels[next] == MIXED));
        }
    }
}

fn shades_near(pure: &Raster<u8>, index: usize, reach: usize) -> Set {
    let shades = pure.square(index, reach).map(|next| pure.pixels[next]);
    shades.filter(|&shade| shade != MIXED).fold(0, |set, shade| set | 1 << shade)
}
