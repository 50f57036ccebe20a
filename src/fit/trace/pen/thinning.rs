//! The middle of the ink, one pixel wide, and how far it is from the edge. Masks here have a clear frame.

use kurbo::Vec2;

use crate::fit::skeleton::graph::Graph;
use crate::fit::trace::raster::{Mask, Raster};

/// Steps of the chamfer distance, in the ratio 1 to √2.
const STRAIGHT: u16 = 12;
const DIAGONAL: u16 = 17;

/// How far each pixel of ink is from the paper.
pub(super) struct Depth(Raster<u16>);

impl Depth {
    pub fn of(mask: &Mask) -> Self {
        let mut steps = mask.map(|is_ink| if is_ink { u16::MAX - DIAGONAL } else { 0 });
        let (width, d) = (mask.width, &mut steps.pixels);
        for i in (0..d.len()).filter(|&i| mask.pixels[i]) {
            d[i] = d[i]
                .min(d[i - 1].min(d[i - width]) + STRAIGHT)
                .min(d[i - width - 1].min(d[i - width + 1]) + DIAGONAL);
        }
        for i in (0..d.len()).rev().filter(|&i| mask.pixels[i]) {
            d[i] = d[i]
                .min(d[i + 1].min(d[i + width]) + STRAIGHT)
                .min(d[i + width - 1].min(d[i + width + 1]) + DIAGONAL);
        }
        Self(steps)
    }

    /// The radius of the largest disc of ink around a pixel.
    pub fn of_pixel(&self, index: usize) -> f64 {
        radius(self.0.pixels[index])
    }

    pub fn at(&self, point: Vec2) -> f64 {
        self.0.measure(point, radius)
    }
}

fn radius(steps: u16) -> f64 {
    (f64::from(steps) / f64::from(STRAIGHT) - 0.3).max(0.0)
}

/// Clockwise from the one above.
pub(super) fn around(index: usize, width: usize) -> [usize; 8] {
    let (above, below) = (index - width, index + width);
    [above, above + 1, index + 1, below + 1, below, below - 1, index - 1, above - 1]
}

/// Thins by Guo and Hall's first algorithm (1989), looking only at pixels whose neighbourhood has changed.
pub(super) fn thinned(mask: &Mask) -> Mask {
    let (mut thin, width) = (mask.clone(), mask.width);
    let is_edge =
        |&index: &usize| mask.pixels[index] && around(index, width).iter().any(|&next| !mask.pixels[next]);
    let mut fresh: Vec<usize> = (0..mask.pixels.len()).filter(is_edge).collect();
    let mut older = Vec::new();
    for is_odd in [false, true].into_iter().cycle() {
        if fresh.is_empty() && older.is_empty() {
            break;
        }
        let goes = |&index: &usize| {
            thin.pixels[index] && is_spare(around(index, width).map(|i| thin.pixels[i]), is_odd)
        };
        let gone: Vec<usize> = fresh.iter().chain(&older).copied().filter(goes).collect();
        gone.iter().for_each(|&index| thin.pixels[index] = false);
        older = fresh;
        fresh =
            gone.iter().flat_map(|&index| around(index, width)).filter(|&next| thin.pixels[next]).collect();
        fresh.sort_unstable();
        fresh.dedup();
    }
    thin
}

fn is_spare([n, ne, e, se, s, sw, w, nw]: [bool; 8], is_odd: bool) -> bool {
    let count = |four: [bool; 4]| four.map(u8::from).iter().sum::<u8>();
    let parts = count([!n && (ne || e), !e && (se || s), !s && (sw || w), !w && (nw || n)]);
    let sides = count([nw || n, ne || e, se || s, sw || w]).min(count([n || ne, e || se, s || sw, w || nw]));
    let is_sheltered = if is_odd { (n || ne || !se) && e } else { (s || sw || !nw) && w };
    parts == 1 && (2..=3).contains(&sides) && !is_sheltered
}

/// The branches of a thinned mask.
pub(super) fn graph(thin: &Mask, depth: &Depth) -> Graph {
    // A diagonal step counts only where no two straight ones lead there, so a bend is no junction.
    let neighbours = |index: usize| {
        let ring = around(index, thin.width);
        let is_set = move |k: usize| thin.pixels[ring[k % 8]];
        (0..8)
            .filter(move |&k| is_set(k) && (k % 2 == 0 || !is_set(k + 7) && !is_set(k + 1)))
            .map(move |k| ring[k])
    };
    let pixels: Vec<usize> = (0..thin.pixels.len()).filter(|&index| thin.pixels[index]).collect();
    Graph::of(&pixels, |index| thin.place(index), neighbours, &|point| depth.at(point))
}
