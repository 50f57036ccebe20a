//! The middle of the ink, one pixel wide, and how far it is from the edge. Masks here have a clear frame.

use kurbo::Vec2;

use super::ink::Ink;
use crate::fit::skeleton::graph::{Graph, SPUR};
use crate::fit::trace::raster::{Mask, Raster};

/// Steps of the chamfer distance, in the ratio 1 to √2.
const STRAIGHT: u16 = 12;
const DIAGONAL: u16 = 17;
/// The distance runs to the middle of a pixel of paper, which on average lies this far beyond the ink's edge.
const BEYOND_EDGE: f64 = 0.3;
/// In a letter, a side branch whose ink reaches this many radii is already a stub: a round corner has less. A crayon's
/// or a pencil's edge grows spurs of this many.
const LETTER_SPUR: f64 = 1.3;
const ROUGH_SPUR: f64 = 2.5;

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
    (f64::from(steps) / f64::from(STRAIGHT) - BEYOND_EDGE).max(0.0)
}

/// Clockwise from the one above.
fn around(index: usize, width: usize) -> [usize; 8] {
    let (above, below) = (index - width, index + width);
    [above, above + 1, index + 1, below + 1, below, below - 1, index - 1, above - 1]
}

/// Which of the pixels around one are set.
fn ring(mask: &Mask, index: usize) -> [bool; 8] {
    around(index, mask.width).map(|next| mask.pixels[next])
}

/// Thins by Guo and Hall's first algorithm (1989), looking only at pixels whose neighbourhood has changed.
#[inline(never)]
pub(super) fn thinned(mask: &Mask) -> Mask {
    let (mut thin, width) = (mask.clone(), mask.width);
    let mut fresh: Vec<usize> = (0..mask.pixels.len())
        .filter(|&index| mask.pixels[index] && ring(mask, index).contains(&false))
        .collect();
    let mut older = Vec::new();
    for is_odd in [false, true].into_iter().cycle() {
        if fresh.is_empty() && older.is_empty() {
            break;
        }
        let mut gone: Vec<usize> = fresh.iter().chain(&older).copied().collect();
        gone.retain(|&index| thin.pixels[index] && is_spare(ring(&thin, index), is_odd));
        for &index in &gone {
            thin.pixels[index] = false;
        }
        older = fresh;
        fresh =
            gone.iter().flat_map(|&index| around(index, width)).filter(|&next| thin.pixels[next]).collect();
        fresh.sort_unstable();
        fresh.dedup();
    }
    thin
}

fn count(four: [bool; 4]) -> u8 {
    four.map(u8::from).iter().sum()
}

/// Whether a pixel can go without parting the ink or shortening a line. Odd and even passes peel opposite sides.
fn is_spare([n, ne, e, se, s, sw, w, nw]: [bool; 8], is_odd: bool) -> bool {
    let parts = count([!n && (ne || e), !e && (se || s), !s && (sw || w), !w && (nw || n)]);
    let sides = count([nw || n, ne || e, se || s, sw || w]).min(count([n || ne, e || se, s || sw, w || nw]));
    let is_sheltered = if is_odd { (n || ne || !se) && e } else { (s || sw || !nw) && w };
    parts == 1 && (2..=3).contains(&sides) && !is_sheltered
}

/// The branches of a thinned mask.
pub(super) fn graph(thin: &Mask, depth: &Depth, ink: &Ink) -> Graph {
    let pixels: Vec<usize> = (0..thin.pixels.len()).filter(|&index| thin.pixels[index]).collect();
    let mut graph = Graph::of(&pixels, |index| thin.place(index), |index| neighbours(thin, index));
    graph.prune(&|point| depth.at(point), &|point| longest_spur(point, ink));
    graph
}

/// A diagonal step counts only where no two straight ones lead there, so a bend is no junction.
fn neighbours(thin: &Mask, index: usize) -> impl Iterator<Item = usize> + use<> {
    let (places, is_set) = (around(index, thin.width), ring(thin, index));
    let ways = (0..8).filter(move |&k| is_set[k] && (k % 2 == 0 || !is_set[k - 1] && !is_set[(k + 1) % 8]));
    ways.map(move |k| places[k])
}

fn longest_spur(place: Vec2, ink: &Ink) -> f64 {
    if ink.is_rough {
        ROUGH_SPUR
    } else if ink.small.nearest(place) {
        LETTER_SPUR
    } else {
        SPUR
    }
}
