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
/// Nor is a rise of up to this much, if the colour goes on changing further out at this share of the rate.
const STEEPEST: f32 = 30.0;
const GRADIENT_SHARE: f32 = 0.35;
/// Faces that differ by more than that rise, and share fewer cracks than this, are two tips that touch. By more
/// than the second they are never bands of one gradient.
const TOUCH: f32 = 5.0;
const FARTHEST: f32 = 60.0;
/// Nor does an area take in one that is this many times smaller and this unlike, whose colour would be lost.
const DWARFED: f32 = 4.0;
const OPPOSITE: f32 = 90.0;
/// A pixel this far from any mix of the two sides has some of a third paint, and tells nothing.
const FOREIGN: f32 = 14.0;
/// In a photo, the halo of a strong edge may lead softly from one colour to another. So areas of over this many
/// pixels that differ by this much, of 255, are one only if this share of their border is clear of such edges.
const LARGE: f32 = 100.0;
const UNLIKE: f32 = 14.0;
const IN_THE_OPEN: f32 = 0.3;

/// Sums along the border between two areas.
#[derive(Clone, Copy, Default)]
struct Border {
    length: f32,
    /// The length that is clear of strong edges.
    open: f32,
    /// By how much the shades on its sides differ.
    difference: f32,
    /// The rises across it and further out, each with the number of steps that it takes.
    nearby: [f32; 2],
    afar: [f32; 2],
    /// How much of a rise is no edge.
    allowed: f32,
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
        self.difference += other.difference;
        self.nearby = [0, 1].map(|index| self.nearby[index] + other.nearby[index]);
        self.afar = [0, 1].map(|index| self.afar[index] + other.afar[index]);
        self.allowed += other.allowed;
    }

    /// If it is no edge, its mean rise in a form that sorts.
    fn softness(self) -> Option<u32> {
        let [near_slope, far_slope] = [self.nearby, self.afar].map(|[rise, steps]| rise / steps.max(1.0));
        let span = (2 * NEARBY + 1) as f32;
        let rise = (span * near_slope).max(0.0);
        let is_soft =
            rise < self.allowed / self.length || rise < STEEPEST && far_slope > GRADIENT_SHARE * near_slope;
        let is_told =
            self.difference < self.length * if self.nearby[1] >= TOUCH * span { FARTHEST } else { STEEPEST };
        (is_soft && is_told).then_some(rise.to_bits())
    }

    /// Whether the areas on its sides stay apart, however soft it is.
    fn parts(self, one: Area, other: Area, canvas: &Canvas) -> bool {
        let is_dwarfed = one.size.max(other.size) > DWARFED * one.size.min(other.size);
        is_dwarfed && one.mean.distance(other.mean) > OPPOSITE
            || canvas.grain > 0.0 && self.is_halo(one, other)
    }

    fn is_halo(self, one: Area, other: Area) -> bool {
        one.size.min(other.size) > LARGE
            && one.mean.distance(other.mean) > UNLIKE
            && self.open < IN_THE_OPEN * self.length
    }
}

/// The faces of each area.
#[inline(never)]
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
        if border.is_none_or(|border| border.parts(areas[one], areas[other], canvas)) {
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
#[inline(never)]
fn borders(faces: &Faces, canvas: &Canvas, palette: &Palette) -> Vec<BTreeMap<usize, Border>> {
    let mut borders = vec![BTreeMap::<usize, Border>::new(); faces.areas.len()];
    for [first, second] in faces.cracks() {
        let (one, other) = (faces.at(first), faces.at(second));
        let [from, to] = [one, other].map(|face| palette.shades[usize::from(faces.values[face])]);
        let mut crack = Border {
            length: 1.0,
            open: f32::from(canvas.contrast.pixels[first] < EDGE),
            difference: from.distance(to),
            allowed: SOFT + SOFT_PER_NOISE * (canvas.grain + canvas.ringing(first)),
            ..Border::default()
        };
        let [back, on] = if second == first + 1 { [0, 1] } else { [2, 3] };
        let (before, after) =
            (levels(canvas, first, back, [from, to]), levels(canvas, second, on, [from, to]));
        if let (Some(&lowest), Some(&highest)) = (before.last(), after.last()) {
            let [near_before, near_after] = [&before, &after].map(|levels| NEARBY.min(levels.len() - 1));
            let (rise, steps) = (after[near_after] - before[near_before], near_before + near_after + 1);
            crack.nearby = [rise, steps as f32];
            crack.afar = [highest - lowest - rise, (before.len() + after.len() - 1 - steps) as f32];
        }
        borders[one].entry(other).or_default().add(crack);
        borders[other].entry(one).or_default().add(crack);
    }
    borders
}

/// How far from one shade towards another some pixels are. They lead left, right, up or down for a `way` from 0 to 3,
/// and stop before another edge.
fn levels(canvas: &Canvas, mut index: usize, way: usize, [from, to]: [Shade; 2]) -> Vec<f32> {
    let (mut levels, length) = (Vec::<f32>::new(), from.distance(to).max(1.0));
    while levels.len() <= AFAR {
        let seen = Shade::from(canvas.pixels.pixels[index]) - from;
        let level = seen.dot(to - from) / length;
        let is_foreign = seen.dot(seen) - level * level > (FOREIGN + canvas.noise).powi(2)
            || (level - length / 2.0).abs() > length + STEEPEST;
        let onward = levels.last().map_or(0.0, |last| if way % 2 == 1 { level - last } else { last - level });
        // The first step may still be on the border's own edge, but one back is the far side of a thin line.
        if is_foreign || onward < -FOREIGN || onward > FOREIGN && levels.len() > NEARBY {
            break;
        }
        levels.push(level);
        index = canvas.pixels.beside(index)[way];
    }
    levels
}
