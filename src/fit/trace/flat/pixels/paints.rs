//! From shades to paints. Faces with no edge between them are one shaded area, and areas that look alike one paint.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::canvas::Canvas;
use super::faces::Faces;
use super::mix::Mix;
use super::palette::Palette;
use super::shade::{Pixel, Shade};
use crate::base::sets::Sets;
use crate::fit::trace::raster::Raster;

/// The colour across a border is compared this many pixels further out on each side: nearby, and afar.
const NEARBY: usize = 1;
const AFAR: usize = 4;
/// A rise of less than this across a border, of 255, is no edge. Each level of noise adds the second.
const SOFT: f32 = 3.0;
const SOFT_PER_NOISE: f32 = 1.5;
/// Nor is a rise of up to this much, if it is under this share of the rise afar. An even gradient's is a third.
const STEEPEST_SHADING: f32 = 30.0;
const SHADING_SHARE: f32 = 0.5;
/// The bands of a gradient are within this many radii of each other.
const BANDS: f32 = 3.0;
/// A shade that has this share of an area gives it its colour, so that a shadow does not darken the paper.
const DOMINANT: f64 = 0.5;
/// A pixel this far from its paint, of 255, is of another shade. At the second, it has visibly lost its shading.
const UNEVEN: f32 = 5.0;
const SHADED: f32 = 16.0;
/// In a shaded or noisy picture, areas are one paint within this many radii of a shade.
const LOOSE: f32 = 2.0;
/// JPEG shifts the colour of an area of up to this many pixels by as much as its noise, and a larger one's by less.
const SMALL_AREA: f32 = 300.0;
/// Further areas take the nearest paint.
const MOST_PAINTS: usize = 64;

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

/// Sums along the border between two areas.
#[derive(Clone, Copy, Default)]
struct Rises {
    nearby: f32,
    afar: f32,
    /// What noise may have added.
    allowed: f32,
    length: f32,
}

impl Rises {
    fn add(&mut self, other: Self) {
        *self = Self {
            nearby: self.nearby + other.nearby,
            afar: self.afar + other.afar, allowed: self.allowed + other.allowed,
            length: self.length + other.length,
        };
    }

    /// If the border is no edge, its mean rise in a form that sorts.
    fn softness(self) -> Option<u32> {
        let rise = (self.nearby / self.length).max(0.0);
        let is_soft = self.nearby < self.allowed || rise < STEEPEST_SHADING && self.nearby < SHADING_SHARE * self.afar;
        is_soft.then_some(rise.to_bits())
    }
}

impl Paints {
    pub(super) fn of(mixes: &Raster<Mix>, canvas: &Canvas, palette: &Palette) -> Self {
        let faces = Faces::of(&mixes.map(|mix| mix.own));
        let groups = areas(&faces, canvas, palette);
        let mut areas: Vec<(usize, Pixel, Vec<usize>)> = Vec::new();
        for members in groups {
            areas.push((
                members.iter().map(|&face| faces.areas[face]).sum(),
                colour(&members, &faces, palette),
                members,
            ));
        }
        areas.sort_by_key(|area| Reverse(area.0));
        let is_exact = canvas.noise == 0.0 && areas.len() == faces.areas.len();
        let alike = if is_exact { palette.radius } else { LOOSE * palette.radius };

        let (mut colours, mut sizes) = (Vec::<Pixel>::new(), Vec::new());
let (mut uneven, mut shaded) = (vec![0; MOST_PAINTS], vec![0; MOST_PAINTS]);
        let mut of_face = vec![0; faces.areas.len()];
        for (size, colour, members) in areas {
            let alike = alike + 2.0 * canvas.noise * (SMALL_AREA / size as f32).sqrt().min(1.0);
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
        Self { of_pixel: faces.of_pixel.map(|face| of_face[face as usize]), colours, areas: sizes, uneven, shaded }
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

/// The faces of each area. The softest border goes first, and what is left is judged along its whole length, so
/// that a shape which fades into its ground at one end still stands out.
fn areas(faces: &Faces, canvas: &Canvas, palette: &Palette) -> Vec<Vec<usize>> {
    let (mut borders, mut queue) = (borders(faces, canvas, palette), BinaryHeap::new());
    for (face, own) in borders.iter().enumerate() {
        for (&other, rises) in own.range(face..) {
            queue.extend(rises.softness().map(|rise| Reverse((rise, face, other))));
        }
    }
    let mut sets = Sets::new(borders.len());
    while let Some(Reverse((rise, one, other))) = queue.pop() {
        if borders[one].get(&other).and_then(|rises| rises.softness()) != Some(rise) {
            continue;
        }
        let (kept, gone) =
            if borders[one].len() >= borders[other].len() { (one, other) } else { (other, one) };
        sets.unite(kept, gone);
        for (next, mut rises) in std::mem::take(&mut borders[gone]) {
            borders[next].remove(&gone);
            if next != kept {
                rises.add(borders[kept].get(&next).copied().unwrap_or_default());
                borders[kept].insert(next, rises);
                borders[next].insert(kept, rises);
                queue.extend(rises.softness().map(|rise| Reverse((rise, kept, next))));
            }
        }
    }
    sets.into_groups()
}

/// For each face, its borders with the others.
fn borders(faces: &Faces, canvas: &Canvas, palette: &Palette) -> Vec<BTreeMap<usize, Rises>> {
    let (pixels, mut borders) = (&canvas.pixels, vec![BTreeMap::<usize, Rises>::new(); faces.areas.len()]);
    for [first, second] in faces.cracks() {
        let (one, other) = (faces.at(first), faces.at(second));
        let [from, to] = [one, other].map(|face| palette.shades[usize::from(faces.values[face])]);
        let rise = |count: usize| {
            let ways = if second == first + 1 { [0, 1] } else { [2, 3] };
            let [before, after] = [(first, ways[0]), (second, ways[1])].map(|(index, way)| beyond(faces, palette, index, way, count));
            (Shade::from(pixels.pixels[after]) - pixels.pixels[before].into()).dot(to - from) / from.distance(to).max(1.0)
        };
        let allowed = SOFT + SOFT_PER_NOISE * (canvas.grain + canvas.ringing(first));
        let rises = Rises { nearby: rise(NEARBY), afar: rise(AFAR), allowed, length: 1.0 };
        borders[one].entry(other).or_default().add(rises);
        borders[other].entry(one).or_default().add(rises);
    }
    borders
}

/// The pixel up to `count` steps from another, in one of the ways of [`Raster::beside`]. It stops before an edge, so
/// that the far side of a thin face has no say.
fn beyond(faces: &Faces, palette: &Palette, mut index: usize, way: usize, count: usize) -> usize {
    let shade = |index: usize| palette.shades[usize::from(faces.values[faces.at(index)])];
    for _ in 0..count {
        let next = faces.of_pixel.beside(index)[way];
        if shade(next).distance(shade(index)) <= BANDS * palette.radius {
            index = next;
        }
    }
    index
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
