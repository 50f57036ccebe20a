//! From shades to paints: each area gets one colour, and areas that look alike get the same.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::canvas::Canvas;
use super::faces::Faces;
use super::mix::Mix;
use super::palette::Palette;
use super::shade::{Pixel, Shade};
use super::shading;
use crate::base::sort::Sort;
use crate::fit::trace::raster::Raster;

/// A shade that has this share of an area gives it its colour, so that a shadow does not darken the paper.
const DOMINANT: f64 = 0.5;
/// A pixel this far from its paint, of 255, is of another shade. At the second, it has visibly lost its shading.
const UNEVEN: f32 = 5.0;
const SHADED: f32 = 16.0;
/// In a shaded or noisy picture, areas are one paint within this many radii of a shade.
const LOOSE: f32 = 2.0;
/// JPEG shifts the colour of an area of up to this many pixels by as many times its noise, and a larger one's by less.
const SMALL_AREA: f32 = 300.0;
/// Further areas take the nearest paint.
const MOST_PAINTS: usize = 64;

#[derive(Clone)]
pub(crate) struct Paints {
    /// The number of each pixel's paint.
    pub of_pixel: Raster<u8>,
    pub colours: Vec<Pixel>,
    /// How many pixels each has.
    pub areas: Vec<usize>,
    /// How many of those are of another shade, and how many of a visibly different one.
    pub uneven: Vec<usize>,
    pub shaded: Vec<usize>,
}

impl Paints {
    pub(super) fn of(mixes: &Raster<Mix>, canvas: &Canvas, palette: &Palette) -> Self {
        let faces = Faces::of(&mixes.map(|mix| mix.own));
        let mut areas: Vec<(usize, Pixel, Vec<usize>)> = Vec::new();
        for members in shading::areas(&faces, canvas, palette) {
            let size = members.iter().map(|&face| faces.areas[face]).sum();
            areas.push((size, colour(&members, &faces, palette), members));
        }
        areas.order_by_key(|area| Reverse(area.0));
        let is_exact = canvas.noise == 0.0 && areas.len() == faces.areas.len();
        let alike = if is_exact { palette.radius } else { LOOSE * palette.radius };

        let (mut colours, mut sizes) = (Vec::<Pixel>::new(), Vec::new());
        let (mut uneven, mut shaded) = (vec![0; MOST_PAINTS], vec![0; MOST_PAINTS]);
        let mut of_face = vec![0; faces.areas.len()];
        for (size, colour, members) in areas {
            let alike = alike + LOOSE * canvas.noise * (SMALL_AREA / size as f32).sqrt().min(1.0);
            let distances = colours.iter().map(|&own| Shade::from(own).distance(colour.into())).enumerate();
            let paint = match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((paint, distance)) if distance <= alike || colours.len() == MOST_PAINTS => paint,
                _ => {
                    colours.push(colour);
                    sizes.push(0);
                    colours.len() - 1
                }
            };
            sizes[paint] += size;
            for face in members {
                of_face[face] = paint as u8;
                let off = palette.shades[usize::from(faces.values[face])].distance(colours[paint].into());
                uneven[paint] += if off > UNEVEN { faces.areas[face] } else { 0 };
                shaded[paint] += if off > SHADED { faces.areas[face] } else { 0 };
            }
        }
        Self {
            of_pixel: faces.of_pixel.map(|face| of_face[face as usize]),
            colours,
            areas: sizes,
            uneven,
            shaded,
        }
    }

    /// Paints each pixel in the colour that its paint's entry gives.
    pub fn repaint(&mut self, new: &[Pixel]) {
        let (mut colours, mut areas, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
        for (&colour, &area) in new.iter().zip(&self.areas) {
            let number = colours.iter().position(|&own| own == colour).unwrap_or(colours.len());
            if number == colours.len() {
                colours.push(colour);
                areas.push(0);
            }
            areas[number] += area;
            numbers.push(number as u8);
        }
        self.of_pixel.pixels.iter_mut().for_each(|paint| *paint = numbers[usize::from(*paint)]);
        (self.colours, self.areas) = (colours, areas);
    }
}

/// Of the area that these faces make up.
fn colour(members: &[usize], faces: &Faces, palette: &Palette) -> Pixel {
    let mut counts = BTreeMap::<u8, usize>::new();
    members.iter().for_each(|&face| *counts.entry(faces.values[face]).or_default() += faces.areas[face]);
    let (total, mut sum) = (counts.values().sum::<usize>(), [0; 4]);
    for (&shade, &count) in &counts {
        let colour = palette.colours[usize::from(shade)];
        if count as f64 > DOMINANT * total as f64 {
            return colour;
        }
        sum.iter_mut().zip(colour).for_each(|(sum, own)| *sum += count * usize::from(own));
    }
    sum.map(|sum| ((sum + total / 2) / total) as u8)
}
