//! Measures, strip by strip, which way the lines run and where they cross the strip.

use kurbo::Vec2;

use super::axis::Axis;
use super::interpolated;
use super::slopes::Slopes;
use crate::base::quantile::median;
use crate::fit::trace::raster::Grey;

/// A line's darkness in a strip is the mean of so many pixels, less the darkest, which may be ink that crosses it.
const SAMPLES: usize = 11;
const DARKEST_SAMPLES: usize = 4;
/// What a strip is matched with has this share from the strips before the last.
const MEMORY: f64 = 0.75;
/// The least darkness of a line over its sides, of 255. Below it lie rounding and the blocks of JPEG.
const FAINTEST: f64 = 3.0;
/// A line is also this many times as dark as the usual pixel of its strip, which is the paper's grain.
const ABOVE_GRAIN: f64 = 2.5;
/// One pixel in this many is enough to measure the grain. It is a prime, so that it seldom matches the ruling.
const GRAIN_STEP: usize = 13;

/// Where a line crosses the middle of a strip.
#[derive(Clone, Copy)]
pub(super) struct Crest {
    pub y: f64,
    pub strength: f64,
}

#[derive(Clone, Default)]
pub(super) struct Strip {
    /// Of the lines that come from the neighbour towards the picture's middle.
    slopes: Slopes,
    /// For each y, how much darker a line through it is than its sides.
    pub relief: Vec<f64>,
    /// The root of that, blended with the strips towards the middle, so that rules stand out and letters fade.
    lasting: Vec<f64>,
    /// By rising y.
    pub crests: Vec<Crest>,
}

pub(super) fn strips(axis: &Axis, darkness: &Grey) -> Vec<Strip> {
    let (mut strips, middle) = (vec![Strip::default(); axis.strips], axis.strips / 2);
    strips[middle] = Strip::new(axis, darkness, middle, Slopes::first(axis, darkness));
    for index in (middle + 1..axis.strips).chain((0..middle).rev()) {
        let (inner, stride) = if index > middle { (index - 1, axis.step) } else { (index + 1, -axis.step) };
        let mut strip = Strip::new(axis, darkness, index, strips[inner].slopes.clone());
        strip.match_with(&strips[inner].lasting, stride, axis);
        strips[index] = strip;
    }
    strips
}

/// How far a line at `y` moves from one strip to its neighbour.
pub(super) fn drift(axis: &Axis, strips: &[Strip], from: usize, to: usize, y: f64) -> f64 {
    let middle = axis.strips / 2;
    let outer = if from.abs_diff(middle) > to.abs_diff(middle) { from } else { to };
    strips[outer].slopes.at(y) * (axis.middle(to) - axis.middle(from))
}

impl Strip {
    fn new(axis: &Axis, darkness: &Grey, index: usize, slopes: Slopes) -> Self {
        let mut strip =
            Self { slopes, relief: vec![0.0; axis.breadth], lasting: Vec::new(), crests: Vec::new() };
        let mut sums = Grey::filled(axis.breadth, 1, 0);
        for (y, sum) in sums.pixels.iter_mut().enumerate() {
            *sum = along(axis, darkness, Vec2::new(axis.middle(index), y as f64), strip.slopes.at(y as f64));
        }
        // An opening leaves what is too broad for a rule.
        let broad = sums.eroded(2 * axis.reach).dilated(2 * axis.reach);
        strip.relief = sums.zip(&broad, |own, broad| f64::from(own - broad)).pixels;
        strip.crests = crests(&strip.relief, axis.reach);
        strip.lasting = roots(&strip.relief);
        strip
    }

    /// Corrects the slopes, so that they lead from the lines of `inner` to this strip's, `stride` further on.
    fn match_with(&mut self, inner: &[f64], stride: f64, axis: &Axis) {
        self.slopes = self.slopes.matched(axis, &self.lasting, inner, stride);
        for y in 0..inner.len() {
            let before = interpolated(inner, y as f64 - self.slopes.at(y as f64) * stride);
            self.lasting[y] += MEMORY * (before - self.lasting[y]);
        }
    }
}

/// Roots keep a line of ink from outweighing several rules.
fn roots(relief: &[f64]) -> Vec<f64> {
    let least = least_strength(relief);
    relief.iter().map(|relief| (relief - least / 2.0).max(0.0).sqrt()).collect()
}

/// The darkness of a line through a point, over the width of a strip.
fn along(axis: &Axis, darkness: &Grey, middle: Vec2, slope: f64) -> u8 {
    let stride = Vec2::new(1.0, slope) * (axis.step / SAMPLES as f64);
    let mut shades: [u8; SAMPLES] = std::array::from_fn(|index| {
        axis.shade(darkness, middle + stride * (index as f64 - (SAMPLES / 2) as f64))
    });
    shades.sort_unstable();
    // The lightest are left out too, since a scanner's contrast breaks a rule into dashes.
    let kept = &shades[DARKEST_SAMPLES..SAMPLES - DARKEST_SAMPLES + 1];
    (kept.iter().map(|&shade| usize::from(shade)).sum::<usize>() / kept.len()) as u8
}

fn least_strength(relief: &[f64]) -> f64 {
    FAINTEST.max(ABOVE_GRAIN * median(relief.iter().step_by(GRAIN_STEP).copied()))
}

/// Each line's middle is the centroid of what has over half its darkness.
fn crests(relief: &[f64], reach: usize) -> Vec<Crest> {
    let (least, mut crests) = (least_strength(relief), Vec::new());
    for (y, &strength) in relief.iter().enumerate() {
        let near = y.saturating_sub(reach / 2 + 1)..(y + reach / 2 + 2).min(relief.len());
        if strength <= least
            || relief[near.start..y].iter().any(|&other| other >= strength)
            || relief[y..near.end].iter().any(|&other| other > strength)
        {
            continue;
        }
        let (mut moment, mut mass) = (0.0, 0.0);
        for other in near {
            let weight = (relief[other] - strength / 2.0).max(0.0);
            (moment, mass) = (moment + weight * other as f64, mass + weight);
        }
        crests.push(Crest { y: moment / mass, strength });
    }
    crests
}
