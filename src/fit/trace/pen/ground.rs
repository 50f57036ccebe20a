//! What the picture would be without ink: the paper under its light, shadows included.

use std::collections::HashMap;

use kurbo::Vec2;

use super::basins;
use crate::base::quantile::{median, quantile};
use crate::base::sort::Sort;
use crate::fit::trace::raster::{Grey, Photo, brightness};

/// The paper is modelled in cells, about this many along the picture, and of at least this many pixels, which calms noise.
const CELLS: usize = 900;
const LEAST_CELL: usize = 2;
/// About this many pixels tell a picture's common colours, and this many its paper.
const COLOUR_SAMPLES: usize = 20_000;
const PAPER_SAMPLES: usize = 5000;
/// In a computer's drawing this many exact colours take this share of the pixels. The rest are on edges.
const FLAT_COLOURS: usize = 4;
const FLAT_SHARE: f64 = 0.9;
/// Even paper is lighter than this share of the pixels, however dense the drawing.
const EVEN_PAPER: f64 = 0.9;
/// A hard shadow's edge is finer than a cell, and its dark side must not pass for a line. So the paper is darkened by
/// this part of a step to the next cell, beyond this much of 255, which soft light has.
const HARD_PART: u8 = 3;
const SOFT_STEP: u8 = 8;
/// Light marks are judged against blocks, this many along the picture, that are mostly paper. A light area is paper too if
/// a square fits into it whose radius is this part of a block.
const BLOCKS: usize = 10;
const LEAST_BLOCK: usize = 4;
const MARK_PART: usize = 3;
/// No shadow leaves less than this share of the light. That counts if this share of the ground is so dark, against the
/// paper at this quantile.
const BLACK: f64 = 0.25;
const BLACK_SHARE: f64 = 0.05;
const LIT_QUANTILE: f64 = 0.8;
/// A channel counts as at least this bright, of 255, so that noise in a nearly black one is no large share.
const LEAST_LIGHT: f32 = 48.0;
/// Half of the darkness is the loss in brightness, which JPEG keeps sharp: these are half of each channel's share in
/// that. The rest is the loss in the weakest channel, which shows yellow and pink.
const RED: f32 = 0.15;
const GREEN: f32 = 0.29;
const BLUE: f32 = 0.06;
const WEAKEST: f32 = 0.5;

/// Whether a few exact colours make up nearly everything, as in a computer's drawing, which has no shadows.
pub(super) fn is_flat(photo: &Photo) -> bool {
    let mut counts = HashMap::<[u8; 3], usize>::new();
    for pixel in samples(photo, COLOUR_SAMPLES) {
        *counts.entry(pixel).or_default() += 1;
    }
    let mut counts: Vec<usize> = counts.into_values().collect();
    counts.sort_unstable();
    let common: usize = counts.iter().rev().take(FLAT_COLOURS).sum();
    common as f64 >= FLAT_SHARE * counts.iter().sum::<usize>() as f64
}

/// About `count` pixels, an odd number apart so that they do not keep to a few columns.
fn samples(photo: &Photo, count: usize) -> Vec<[u8; 3]> {
    photo.pixels.iter().copied().step_by((photo.pixels.len() / count) | 1).collect()
}

/// The paper's colour, in cells.
pub(super) struct Ground {
    cells: Photo,
    cell: usize,
}

impl Ground {
    /// The lightest colour that is common.
    pub fn even(photo: &Photo) -> Self {
        let mut some = samples(photo, PAPER_SAMPLES);
        some.order_by_key(|&pixel| (brightness(pixel), pixel));
        let paper = some[(EVEN_PAPER * some.len() as f64) as usize];
        Self { cells: Photo::filled(1, 1, paper), cell: photo.longer_side() }
    }

    /// The picture itself, to have its marks taken out.
    pub fn marked(photo: &Photo) -> Self {
        let cell = (photo.longer_side() / CELLS).max(LEAST_CELL);
        Self { cells: photo.reduced(cell), cell }
    }

    /// Takes out marks that are lighter than the paper, such as the shadows beside light letters in a negative. A
    /// closing would take them for the paper, and the paper between them for ink.
    pub fn without_light_marks(&self) -> Self {
        Self { cells: self.cells.by_channel(&without_light_marks), cell: self.cell }
    }

    /// Takes out marks up to `width` pixels wide by a morphological closing, which leaves the edges of shadows
    /// where they are.
    pub fn without_lines(&self, width: f64) -> Self {
        let radius = self.radius(width);
        Self { cells: self.cells.by_channel(&|cells| cells.closed(radius)), cell: self.cell }
    }

    /// Takes out solid areas of any size too.
    pub fn without_marks(&self, width: f64) -> Self {
        let radius = self.radius(width);
        let cells = self.cells.by_channel(&|cells| with_hard_shadows(&basins::filled(cells.closed(radius))));
        Self { cells, cell: self.cell }
    }

    /// In cells, of a mark that is `width` pixels wide.
    fn radius(&self, width: f64) -> usize {
        (width / 2.0 / self.cell as f64).ceil() as usize
    }

    /// Whether much of what passes for paper is darker than any shadow, as a figure that the frame cuts is.
    pub fn is_partly_black(&self) -> bool {
        let shades = self.cells.map(|pixel| f64::from(brightness(pixel))).pixels;
        quantile(shades.iter().copied(), BLACK_SHARE) < BLACK * quantile(shades, LIT_QUANTILE)
    }

    pub fn colour(&self, point: Vec2) -> [u8; 3] {
        let half = Vec2::new(0.5, 0.5);
        self.cells.nearest((point + half) / self.cell as f64 - half)
    }

    /// The share of the light that ink takes, of 255, in every `step`th row.
    pub fn darkness(&self, photo: &Photo, step: usize) -> Grey {
        let columns: Vec<_> = (0..photo.width).map(|x| self.between(x, self.cells.width)).collect();
        Grey::from_rows(photo.width, photo.height.div_ceil(step), &|y, out| {
            let (above, below, v) = self.between(y * step, self.cells.height);
            let pairs = self.cells.row(above).iter().zip(self.cells.row(below));
            let lights: Vec<[Light; 3]> =
                pairs.map(|(a, b)| [0, 1, 2].map(|c| Light::between(a[c], b[c], v))).collect();
            for ((out, pixel), &(left, right, u)) in out.iter_mut().zip(photo.row(y * step)).zip(&columns) {
                let (a, b) = (&lights[left], &lights[right]);
                let (red, green, blue) = (
                    a[0].loss(b[0], u, pixel[0]),
                    a[1].loss(b[1], u, pixel[1]),
                    a[2].loss(b[2], u, pixel[2]),
                );
                *out = (RED * red + GREEN * green + BLUE * blue + WEAKEST * red.max(green).max(blue) + 0.5)
                    as u8;
            }
        })
    }

    /// The two cells, of `count` in a row or a column, that a pixel lies between, and the second one's share.
    fn between(&self, pixel: usize, count: usize) -> (usize, usize, f32) {
        let place = ((pixel as f32 + 0.5) / self.cell as f32 - 0.5).clamp(0.0, (count - 1) as f32);
        (place as usize, (place as usize + 1).min(count - 1), place.fract())
    }
}

/// One channel of the paper, with the division by it done once for a whole cell.
#[derive(Clone, Copy)]
struct Light {
    paper: f32,
    scale: f32,
}

impl Light {
    fn between(first: u8, second: u8, share: f32) -> Self {
        let paper = f32::from(first) * (1.0 - share) + f32::from(second) * share;
        Self { paper, scale: 255.0 / paper.max(LEAST_LIGHT) }
    }

    /// Of 255, in a pixel that lies this share of the way to the next cell.
    fn loss(self, next: Self, share: f32, seen: u8) -> f32 {
        (self.paper + (next.paper - self.paper) * share - f32::from(seen)) * self.scale
    }
}

fn with_hard_shadows(paper: &Grey) -> Grey {
    paper.zip(&paper.eroded(1), |own, least| own - (own - least).saturating_sub(SOFT_STEP) / HARD_PART)
}

fn without_light_marks(cells: Grey) -> Grey {
    let side = (cells.longer_side() / BLOCKS).max(LEAST_BLOCK);
    let blocks = Grey::from_fn(cells.width.div_ceil(side), cells.height.div_ceil(side), |x, y| {
        let rows = (y * side..((y + 1) * side).min(cells.height)).map(|y| cells.row(y));
        let shades = rows.flat_map(|row| row[x * side..].iter().take(side));
        median(shades.map(|&shade| f64::from(shade))) as u8
    });
    let (usual, opened) = (blocks.enlarged(side), cells.eroded(side / MARK_PART).dilated(side / MARK_PART));
    Grey::from_fn(cells.width, cells.height, |x, y| cells.at(x, y).min(usual.at(x, y).max(opened.at(x, y))))
}
