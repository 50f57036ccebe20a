//! The picture at the size at which it is traced, and how cleanly it was saved.

use kurbo::Size;

use super::shade::{Pixel, step};
use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::{Grey, Photo, Raster, Transparency};

/// A step of this many of 255 in some channel is an edge, and not noise or shading.
pub(super) const EDGE: u8 = 40;
/// How far JPEG's ringing reaches from an edge, mostly.
const RINGING: usize = 3;
/// Ringing stays under this share of its edge's step.
const RINGING_SHARE: u8 = 4;
/// It is usually this share of the contrast nearby, where there is any.
const USUAL_RINGING: f32 = 0.1;
/// A step that rounding or dithering makes in an even area, of 255.
const ROUNDING: f32 = 2.0;
/// Steps of this many times the usual noise are still noise.
const NOISE_REACH: f32 = 2.0;
/// Measures of the whole picture look at about this many pixels.
const SAMPLES: usize = 200_000;
/// An edge has ended once a step is under this share of its steepest.
const TAIL: i32 = 8;
/// A speck differs from all round it by more than this step. Artwork has few, and under this share of its edges' pixels.
const SPECK_STEP: u8 = 8;
const LEAST_SPECKS: usize = 50;
const SPECKLED: f64 = 0.005;

pub(crate) struct Canvas {
    pub pixels: Raster<Pixel>,
    /// The largest step from each pixel to one beside it.
    pub steps: Grey,
    /// The largest of those nearby.
    pub contrast: Grey,
    /// The usual step inside areas, of 255, and that beside their edges, where JPEG rings. A clean PNG has neither.
    pub grain: f32,
    pub noise: f32,
    /// In its own pixels. Those of the last row and column may reach beyond it.
    pub size: Size,
}

impl Canvas {
    /// Each of its pixels is the mean of a square of the photo's, this many across.
    pub fn new(photo: &Photo, transparency: Option<&Transparency>, across: usize) -> Self {
        let pixels = reduced(photo, transparency, across);
        let steps = steps(&pixels);
        let contrast = steps.dilated(RINGING);
        let (mut anywhere, mut beside_edges) = (Vec::new(), Vec::new());
        for (&own, &nearby) in steps.pixels.iter().zip(&contrast.pixels).step_by(stride(&steps)) {
            if own < EDGE {
                anywhere.push(f64::from(own));
            }
            if nearby >= EDGE && own < nearby / RINGING_SHARE {
                beside_edges.push(f64::from(own));
            }
        }
        let grain = median(anywhere) as f32;
        let size = Size::new(photo.width as f64, photo.height as f64) / across as f64;
        Self { pixels, steps, contrast, grain, noise: grain.max(median(beside_edges) as f32), size }
    }

    /// The largest step from a pixel that is no mix of two paints.
    pub fn calm(&self) -> u8 {
        (ROUNDING + NOISE_REACH * self.noise) as u8
    }

    /// The same away from strong edges.
    pub fn quiet(&self) -> u8 {
        (ROUNDING + NOISE_REACH * self.grain) as u8
    }

    /// How much further than elsewhere a pixel may be from its paint, for the edges near it.
    pub fn ringing(&self, index: usize) -> f32 {
        (self.noise - self.grain).min(USUAL_RINGING * f32::from(self.contrast.pixels[index]))
    }

    /// Whether lone pixels are strewn over even areas, as when a scan's grain is reduced to a few colours.
    pub fn is_speckled(&self) -> bool {
        let (Raster { width, pixels, .. }, steps) = (&self.pixels, &self.steps.pixels);
        let (mut specks, mut edges) = (0, 0);
        for index in (*width..pixels.len().saturating_sub(*width)).filter(|&index| steps[index] > SPECK_STEP)
        {
            let beside = [index - 1, index + 1, index - width, index + width].map(|next| pixels[next]);
            specks += usize::from(beside == [beside[0]; 4]);
            edges += 1;
        }
        specks >= LEAST_SPECKS && specks as f64 > SPECKLED * edges as f64
    }

    /// How many pixels an edge takes to rise. It is from 1 to 2 where each pixel shows just what covers it.
    pub fn edge_width(&self) -> f64 {
        let Raster { width, height, pixels } = &self.pixels;
        let (skip, mut widths) = (stride(&self.pixels).div_ceil(2), Vec::new());
        for y in (0..*height).step_by(skip) {
            edge_widths(self.pixels.row(y), &mut widths);
        }
        for x in (0..*width).step_by(skip) {
            edge_widths(&pixels[x..].iter().step_by(*width).copied().collect::<Vec<_>>(), &mut widths);
        }
        // A row or a column crosses most edges at a slant, which makes them look wider.
        quantile(widths, 0.3)
    }
}

/// An odd step, which does not keep to a few columns.
fn stride<T>(raster: &Raster<T>) -> usize {
    (raster.pixels.len() / SAMPLES) | 1
}

fn reduced(photo: &Photo, transparency: Option<&Transparency>, across: usize) -> Raster<Pixel> {
    let small = (across > 1).then(|| photo.reduced(across));
    let mut pixels = small.as_ref().unwrap_or(photo).map(|[red, green, blue]| [red, green, blue, u8::MAX]);
    if let Some(Transparency { alpha, .. }) = transparency {
        let alpha = alpha.map(|alpha| [alpha; 3]).reduced(across);
        pixels.pixels.iter_mut().zip(alpha.pixels).for_each(|(pixel, alpha)| pixel[3] = alpha[0]);
    }
    pixels
}

fn steps(pixels: &Raster<Pixel>) -> Grey {
    Grey::from_rows(pixels.width, pixels.height, &|y, out| {
        let (row, last) = (pixels.row(y), pixels.width - 1);
        let (above, below) = (pixels.row(y.saturating_sub(1)), pixels.row((y + 1).min(pixels.height - 1)));
        for (x, &own) in row.iter().enumerate() {
            let beside = [row[x.saturating_sub(1)], row[(x + 1).min(last)], above[x], below[x]];
            if beside != [own; 4] {
                out[x] = beside.into_iter().map(|other| step(own, other)).max().unwrap_or(0);
            }
        }
    })
}

/// For each edge along a line of pixels: its whole rise, in units of its steepest step.
fn edge_widths(line: &[Pixel], widths: &mut Vec<f64>) {
    let level =
        |pixel: Pixel| pixel[..3].iter().map(|&own| i32::from(own)).sum::<i32>() - i32::from(pixel[3]);
    let rises: Vec<i32> = line.windows(2).map(|pair| level(pair[1]) - level(pair[0])).collect();
    for slope in rises.chunk_by(|a, b| a.signum() == b.signum()) {
        let steepest = slope.iter().map(|rise| rise.abs()).max().unwrap_or(0);
        let whole: i32 = slope.iter().map(|rise| rise.abs()).filter(|rise| TAIL * rise > steepest).sum();
        if whole > 3 * i32::from(EDGE) {
            widths.push(f64::from(whole) / f64::from(steepest));
        }
    }
}
