//! Faces with no edge between them, such as the bands of a gradient, are one area.
//!
//! The softest border goes first, and what is left is judged along its whole length. So a shape that fades into
//! its ground at one end still stands out.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::canvas::{Canvas, EDGE};
use super::faces::Faces;
use super::palette::Palette;
use super::shade::Shade;
use crate::base::sets::Sets;

/// The colour across a border is compared this many pixels further out on each side: nearby, and afar.
const NEARBY: usize = 1;
const AFAR: usize = 4;
/// A rise of less than this across a border, of 255, is no edge. Each level of noise adds the second.
const SOFT: f32 = 3.0;
const SOFT_PER_NOISE: f32 = 1.5;
/// Nor is a rise of up to this much, if it is under this share of the rise afar. An even gradient's is a third.
const STEEPEST: f32 = 30.0;
const GRADIENT_SHARE: f32 = 0.5;
/// The bands of a gradient are within this many radii of each other.
const BANDS: f32 = 3.0;
/// Beside a strong edge, its halo may lead softly from one colour to another. So areas of over this many pixels that
/// differ by this much, of 255, are one only if this share of their border is clear of such edges.
const LARGE: f32 = 100.0;
const UNLIKE: f32 = 14.0;
const IN_THE_OPEN: f32 = 0.3;

/// Sums along the border between two areas.
#[derive(Clone, Copy, Default)]
struct Border {
    length: f32,
    /// The length that is clear of strong edges.
    open: f32,
    /// The rise across it.
    nearby: f32,
    afar: f32,
    /// What noise may have added to that.
    allowed: f32,
    /// By how much the shades on its sides are further apart than the bands of a gradient.
    gap: f32,
}

#[derive(Clone, Copy)]
struct Area {
    size: f32,
    mean: Shade,
}

impl Border {
    fn add(&mut self, other: Self) {
        self.length += other.length;
        self.open += other.open;
        self.nearby += other.nearby;
        self.afar += other.afar;
        self.allowed += other.allowed;
        self.gap += other.gap;
    }

    /// If it is no edge, its mean rise in a form that sorts.
    fn softness(self) -> Option<u32> {
        let rise = (self.nearby / self.length).max(0.0);
        let is_gradient = rise < STEEPEST && self.nearby < GRADIENT_SHARE * self.afar;
        ((self.nearby < self.allowed || is_gradient) && self.gap <= 0.0).then_some(rise.to_bits())
    }

    fn is_halo(self, one: Area, other: Area) -> bool {
        one.size.min(other.size) > LARGE
            && one.mean.distance(other.mean) > UNLIKE
            && self.open < IN_THE_OPEN * self.length
    }
}

/// The faces of each area.
pub(super) fn areas(faces: &Faces, canvas: &Canvas, palette: &Palette) -> Vec<Vec<usize>> {
    let (mut borders, mut queue) = (borders(faces, canvas, palette), BinaryHeap::new());
    let mut areas = Vec::new();
    for (face, own) in borders.iter().enumerate() {
        areas.push(Area {
            size: faces.areas[face] as f32,
            mean: palette.shades[usize::from(faces.values[face])],
        });
        for (&other, border) in own.range(face..) {
            queue.extend(border.softness().map(|rise| Reverse((rise, face, other))));
        }
    }
    let mut sets = Sets::new(borders.len());
    while let Some(Reverse((rise, one, other))) = queue.pop() {
        let border = borders[one].get(&other).filter(|border| border.softness() == Some(rise));
        if border.is_none_or(|border| border.is_halo(areas[one], areas[other])) {
            continue;
        }
        let (kept, gone) =
            if borders[one].len() >= borders[other].len() { (one, other) } else { (other, one) };
        sets.unite(kept, gone);
        let size = areas[kept].size + areas[gone].size;
        areas[kept] = Area { size, mean: areas[kept].mean.mix(areas[gone].mean, areas[gone].size / size) };
        for (next, mut border) in std::mem::take(&mut borders[gone]) {
            borders[next].remove(&gone);
            if next != kept {
                border.add(borders[kept].get(&next).copied().unwrap_or_default());
                borders[kept].insert(next, border);
                borders[next].insert(kept, border);
                queue.extend(border.softness().map(|rise| Reverse((rise, kept, next))));
            }
        }
    }
    sets.into_groups()
}

/// For each face, its borders with the others.
fn borders(faces: &Faces, canvas: &Canvas, palette: &Palette) -> Vec<BTreeMap<usize, Border>> {
    let mut borders = vec![BTreeMap::<usize, Border>::new(); faces.areas.len()];
    for [first, second] in faces.cracks() {
        let (one, other) = (faces.at(first), faces.at(second));
        let [from, to] = [one, other].map(|face| palette.shades[usize::from(faces.values[face])]);
        let [back, on] = if second == first + 1 { [0, 1] } else { [2, 3] };
        let [nearby, afar] = [NEARBY, AFAR].map(|count| {
            let before = canvas.pixels.pixels[beyond(faces, palette, first, back, count)];
            let after = canvas.pixels.pixels[beyond(faces, palette, second, on, count)];
            (Shade::from(after) - before.into()).dot(to - from) / from.distance(to).max(1.0)
        });
        let ringing = canvas.ringing(first);
        let crack = Border {
            length: 1.0,
            open: f32::from(canvas.contrast.pixels[first] < EDGE),
            nearby,
            afar,
            allowed: SOFT + SOFT_PER_NOISE * (canvas.grain + ringing),
            gap: from.distance(to) - (BANDS * (palette.radius + ringing)).max(STEEPEST),
        };
        borders[one].entry(other).or_default().add(crack);
        borders[other].entry(one).or_default().add(crack);
    }
    borders
}

/// The pixel up to `count` steps from another: left, right, up or down for a `way` from 0 to 3. It stops before an
/// edge, so that the far side of a thin face has no say.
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
