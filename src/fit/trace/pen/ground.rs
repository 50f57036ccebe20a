//! What the picture would be without ink: the paper under its light, shadows included.

use std::collections::HashMap;

use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::{Grey, Photo, brightness};

/// The paper is modelled in cells, about this many along the picture.
const CELLS: usize = 900;
/// A broad dark area is darker than its rim by at least this share.
const BASIN_DEPTH: f64 = 0.15;
/// Ink reaches this share of its depth within two cells of its edge. A shadow's edge is softer.
const SHARP_EDGE: f64 = 0.4;

/// Whether the marks are lighter than their ground.
///
/// A mark differs in one direction from both its sides and from most of its surroundings, which the edge of a
/// shadow or a desk does not. Where marks leave it open, the ground is what lines the frame.
pub(super) fn is_dark(photo: &Photo) -> bool {
    let grey = photo.reduced(photo.longer_side().div_ceil(1000)).map(brightness);
    let block = (grey.longer_side() / 10).max(8);
    let (mut dark, mut light) = (0.0, 0.0);
    for (left, top) in
        (0..grey.height).step_by(block).flat_map(|y| (0..grey.width).step_by(block).map(move |x| (x, y)))
    {
        let (columns, rows) = (left..(left + block).min(grey.width), top..(top + block).min(grey.height));
        let places = || rows.clone().flat_map(|y| columns.clone().map(move |x| (x, y)));
        let usual = median(places().step_by(7).map(|(x, y)| f64::from(grey.at(x, y)))) as i32;
        for (x, y) in places() {
            let own = i32::from(grey.at(x, y));
            let (sign, depth) = ((usual - own).signum(), (usual - own).abs());
            if depth < 8 {
                continue;
            }
            let rise = |x, y| sign * (i32::from(grey.at(x, y)) - own);
            let ridge = |d: usize| {
                let across = rise(x.saturating_sub(d), y).min(rise(x + d, y));
                across.max(rise(x, y.saturating_sub(d)).min(rise(x, y + d)))
            };
            let strength = ridge(3).max(ridge(block / 5)).clamp(0, depth);
            *(if sign > 0 { &mut dark } else { &mut light }) += f64::from(strength).powi(3);
        }
    }
    // A few corners of a silhouette are no evidence.
    let doubt = 1e3 * grey.longer_side() as f64;
    if dark.max(light) > 3.0 * dark.min(light) + doubt {
        return light > dark;
    }
    let rim = median(grey.frame().map(|index| f64::from(grey.pixels[index])));
    let shade = |share| quantile(grey.pixels.iter().step_by(3).map(|&v| f64::from(v)), share);
    rim < 128.0 && shade(0.999) - rim > 2.0 * (rim - shade(0.001))
}

/// Whether a few exact colours make up nearly everything, as in a computer's drawing, which has no shadows.
pub(super) fn is_flat(photo: &Photo) -> bool {
    let mut counts = HashMap::<[u8; 3], usize>::new();
    let step = (photo.pixels.len() / 20_000) | 1;
    photo.pixels.iter().step_by(step).for_each(|&pixel| *counts.entry(pixel).or_default() += 1);
    let mut counts: Vec<usize> = counts.into_values().collect();
    counts.sort_unstable();
    counts.iter().rev().take(4).sum::<usize>() * 10 >= 9 * counts.iter().sum::<usize>()
}

/// The paper's colour, in cells.
pub(super) struct Ground {
    cells: Photo,
    cell: usize,
}

impl Ground {
    /// The lightest colour that is common.
    pub fn even(photo: &Photo) -> Self {
        let mut some: Vec<[u8; 3]> =
            photo.pixels.iter().copied().step_by((photo.pixels.len() / 5000) | 1).collect();
        some.sort_by_key(|&pixel| (brightness(pixel), pixel));
        Self { cells: Photo::filled(1, 1, some[some.len() * 9 / 10]), cell: photo.longer_side() }
    }

    /// The picture itself, to have its marks taken out.
    pub fn marked(photo: &Photo) -> Self {
        let cell = (photo.longer_side() / CELLS).max(2);
        Self { cells: photo.reduced(cell), cell }
    }

    /// Takes out marks up to `width` pixels wide by a morphological closing, which leaves the edges of shadows
    /// where they are.
    pub fn without_lines(&self, width: f64) -> Self {
        let radius = (width / 2.0 / self.cell as f64).ceil() as usize;
        Self { cells: self.cells.by_channel(&|cells| cells.closed(radius)), cell: self.cell }
    }

    /// Takes out solid areas of any size too.
    pub fn without_marks(&self, width: f64) -> Self {
        let radius = (width / 2.0 / self.cell as f64).ceil() as usize;
        let paper = |cells: Grey| {
            let paper = without_solids(cells.closed(radius), &cells);
            // A hard shadow's edge is finer than a cell, and its dark side must not pass for a line.
            paper.zip(&paper.eroded(1), |own, least| own - (own - least).saturating_sub(8) / 3)
        };
        Self { cells: self.cells.by_channel(&paper), cell: self.cell }
    }

    pub fn colour(&self, point: kurbo::Vec2) -> [u8; 3] {
        self.cells
            .nearest((point + kurbo::Vec2::new(0.5, 0.5)) / self.cell as f64 - kurbo::Vec2::new(0.5, 0.5))
    }

    /// The share of the light that ink takes, of 255, in every `step`th row. It is the mean of the loss in
    /// brightness, which JPEG keeps sharp, and that in the weakest channel, which shows yellow and pink.
    pub fn darkness(&self, photo: &Photo, step: usize) -> Grey {
        let between = |pixel: usize, count: usize| {
            let place = ((pixel as f32 + 0.5) / self.cell as f32 - 0.5).clamp(0.0, (count - 1) as f32);
            (place as usize, (place as usize + 1).min(count - 1), place.fract())
        };
        let columns: Vec<_> = (0..photo.width).map(|x| between(x, self.cells.width)).collect();
        Grey::from_rows(photo.width, photo.height.div_ceil(step), &|y, out| {
            let (above, below, v) = between(y * step, self.cells.height);
            // Noise in a nearly black channel must not count as a large share.
            let weigh = |a: u8, b: u8| {
                let paper = f32::from(a) * (1.0 - v) + f32::from(b) * v;
                [paper, 255.0 / paper.max(48.0)]
            };
            let pairs = self.cells.row(above).iter().zip(self.cells.row(below));
            let papers: Vec<[[f32; 2]; 3]> =
                pairs.map(|(a, b)| [weigh(a[0], b[0]), weigh(a[1], b[1]), weigh(a[2], b[2])]).collect();
            for ((out, pixel), &(left, right, u)) in out.iter_mut().zip(photo.row(y * step)).zip(&columns) {
                let (a, b) = (&papers[left], &papers[right]);
                let loss = |c: usize| (a[c][0] + (b[c][0] - a[c][0]) * u - f32::from(pixel[c])) * a[c][1];
                let (red, green, blue) = (loss(0), loss(1), loss(2));
                *out = (0.15 * red + 0.29 * green + 0.06 * blue + 0.5 * red.max(green).max(blue) + 0.5) as u8;
            }
        })
    }
}

/// Fills the dark basins that have sharp edges. A shadow comes in from the frame, so it is no basin, or is soft.
fn without_solids(mut paper: Grey, marked: &Grey) -> Grey {
    let full = flooded(&paper);
    let depth = |shade: u8, full: u8| 1.0 - f64::from(shade) / f64::from(full.max(1));
    let basins = paper.zip(&full, |shade, full| full - shade > 12 && depth(shade, full) > BASIN_DEPTH);
    let mut solid = basins.map(|_| false);
    let steps = marked.dilated(1).zip(&marked.eroded(1), |high, low| high - low);
    for basin in basins.patches(true) {
        let drop = median(basin.indices().map(|index| f64::from(full.pixels[index] - paper.pixels[index])));
        let rim =
            basin.indices().filter(|&index| basins.beside(index).iter().any(|&next| !basins.pixels[next]));
        if quantile(rim.map(|index| f64::from(steps.pixels[index])), 0.7) > SHARP_EDGE * drop {
            basin.paint(&mut solid, true);
        }
    }
    for (index, _) in solid.dilated(2).pixels.iter().enumerate().filter(|(_, is_solid)| **is_solid) {
        paper.pixels[index] = full.pixels[index];
    }
    paper
}

/// Every basin filled to where it would spill towards the frame (Barnes's priority flood).
fn flooded(shades: &Grey) -> Grey {
    let (mut full, mut is_seen) = (shades.clone(), vec![false; shades.pixels.len()]);
    let mut queues = vec![Vec::new(); 256];
    for index in shades.frame() {
        is_seen[index] = true;
        queues[usize::from(shades.pixels[index])].push(index);
    }
    for level in 0..=u8::MAX {
        while let Some(index) = queues[usize::from(level)].pop() {
            for next in shades.beside(index) {
                if !std::mem::replace(&mut is_seen[next], true) {
                    full.pixels[next] = full.pixels[next].max(level);
                    queues[usize::from(full.pixels[next])].push(next);
                }
            }
        }
    }
    full
}
