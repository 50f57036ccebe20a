//! Which way the lines run in one strip.
//!
//! Neighbouring rules lean and bend alike. So the slope comes from how far a whole band of lines has moved since
//! the last strip, which neither ink nor a gap in one rule can spoil. Only the first strip takes a search.

use kurbo::Vec2;

use super::axis::Axis;
use super::interpolated;
use crate::base::quantile::median;
use crate::fit::trace::raster::Grey;

/// Each strip has a slope for up to this many bands, which is enough for a page that bulges.
const MOST_BANDS: usize = 12;
/// A band that is less than this many strips high may hold nothing but a row of letters, so a narrow picture has
/// fewer.
const LOWEST_BAND: f64 = 2.5;
/// It takes this many bands to outvote one.
const FEWEST_BANDS: usize = 3;
/// The slopes that are tried at first go up to 45° in this many steps. Steeper lines belong to the other axis.
const SLOPE_STEPS: usize = 40;
/// Where the first slopes are sampled, in strips from the middle. They are uneven, so that no grid matches them.
const PROBES: [f64; 8] = [-1.0, -0.74, -0.4, -0.18, 0.1, 0.46, 0.68, 1.0];
/// Darker pixels count for no more in that search, so that ink does not outvote the rules.
const LOUDEST: u8 = 40;
/// Perspective turns the rules by at most this many steps from one edge of the picture to the other.
const WIDEST_FAN: usize = 28;
/// The slope changes by no more than this from strip to strip.
const SHARPEST_BEND: f64 = 0.06;
/// So sharp a bend loses this share of its score, since writing causes it more often than paper does.
const STIFFNESS: f64 = 0.4;
/// Two bands that correlate less than this do not show the same lines.
const ALIKE: f64 = 0.3;
/// Nor is a band trusted that reaches less than this share of the best one's correlation.
const NEAR_THE_BEST: f64 = 0.6;

/// One slope for each of several bands of equal height.
#[derive(Clone, Default)]
pub(super) struct Slopes {
    bands: Vec<f64>,
    breadth: f64,
}

/// How one band of a strip fits the strips before it.
struct Match {
    band: usize,
    /// The change of slope with which it fits best, and the correlation then.
    turn: f64,
    likeness: f64,
}

impl Slopes {
    /// Those of the middle strip.
    pub fn first(axis: &Axis, darkness: &Grey) -> Self {
        Self { bands: best_fan(axis, darkness), breadth: axis.breadth as f64 }
    }

    /// Between the middles of the bands, and straight on to the picture's edges.
    pub fn at(&self, y: f64) -> f64 {
        let place = (y / self.breadth).clamp(0.0, 1.0) * self.bands.len() as f64 - 0.5;
        let above = (place as usize).min(self.bands.len() - 2);
        self.bands[above] + (self.bands[above + 1] - self.bands[above]) * (place - above as f64)
    }

    /// Corrected so that they lead from the lines in `inner` to those in `own`, `stride` further on.
    #[inline(never)]
    pub fn matched(&self, axis: &Axis, own: &[f64], inner: &[f64], stride: f64) -> Self {
        let bands = self.bands.len();
        let slack = (SHARPEST_BEND * axis.step).ceil() as usize + 1;
        let mut scores = vec![vec![0.0; 2 * slack + 1]; bands];
        let mut energies = vec![[0.0; 2]; bands];
        for (y, &root) in own.iter().enumerate() {
            let band = y * bands / inner.len();
            let from = y as f64 - self.at(y as f64) * stride;
            energies[band][0] += root * root;
            energies[band][1] += interpolated(inner, from).powi(2);
            if root > 0.0 {
                for (shift, score) in scores[band].iter_mut().enumerate() {
                    *score += root * interpolated(inner, from + slack as f64 - shift as f64);
                }
            }
        }
        let mut matches = Vec::new();
        for (band, (scores, [own, other])) in scores.iter().zip(energies).enumerate() {
            let best = likeliest(scores);
            let likeness = scores[best] / (own * other).sqrt().max(1.0);
            matches.push(Match { band, turn: (summit(scores, best) - slack as f64) / stride, likeness });
        }
        Self { bands: turned(&self.bands, matches), breadth: self.breadth }
    }
}

/// The shift with the best score, where a large one must be clearly better. The middle one is no shift.
fn likeliest(scores: &[f64]) -> usize {
    let middle = scores.len() / 2;
    let (mut best, mut most) = (middle, 0.0);
    for (index, score) in scores.iter().enumerate().take(scores.len() - 1).skip(1) {
        let score = score * (1.0 - STIFFNESS * (index.abs_diff(middle) as f64 / middle as f64).powi(2));
        if score > most {
            (best, most) = (index, score);
        }
    }
    best
}

/// The slopes after the turns that can be trusted.
fn turned(slopes: &[f64], mut matches: Vec<Match>) -> Vec<f64> {
    let best = matches.iter().map(|found| found.likeness).fold(0.0, f64::max);
    matches.retain(|found| found.likeness > ALIKE.max(NEAR_THE_BEST * best));
    let mut slopes = slopes.to_vec();
    // A band that is blank, or full of writing, turns as the nearest clear one does.
    for (band, slope) in slopes.iter_mut().enumerate() {
        if let Some(nearest) = matches.iter().min_by_key(|found| found.band.abs_diff(band)) {
            *slope += nearest.turn;
        }
    }
    without_outliers(&slopes)
}

/// Each slope is the median of three, so that a band which ink has misled is outvoted by its neighbours.
fn without_outliers(slopes: &[f64]) -> Vec<f64> {
    let (mut steady, bands) = (slopes.to_vec(), slopes.len());
    for band in 1..bands - 1 {
        steady[band] = median([slopes[band - 1], slopes[band], slopes[band + 1]]);
    }
    // Beyond the first and the last band, the fan is taken to go on.
    for [end, next, third] in [[0, 1, 2], [bands - 1, bands - 2, bands - 3]] {
        steady[end] = median([slopes[end], steady[next], 3.0 * steady[next] - 2.0 * steady[third]]);
    }
    steady
}

/// The top of the parabola through a value and its neighbours.
fn summit(values: &[f64], index: usize) -> f64 {
    let (before, own, after) = (values[index - 1], values[index], values[index + 1]);
    let bend = 2.0 * own - before - after;
    index as f64 + if bend > 0.0 { ((after - before) / (2.0 * bend)).clamp(-1.0, 1.0) } else { 0.0 }
}

/// Of all fans of straight lines through the middle strip, the one along which the picture is most striped.
fn best_fan(axis: &Axis, darkness: &Grey) -> Vec<f64> {
    let bands = ((axis.breadth as f64 / axis.step / LOWEST_BAND) as usize).clamp(FEWEST_BANDS, MOST_BANDS);
    let stripes: Vec<Vec<f64>> =
        (0..=2 * SLOPE_STEPS).map(|step| stripiness(axis, darkness, slope_of(step), bands)).collect();
    let (mut best, mut most) = (vec![SLOPE_STEPS; bands], 0.0);
    for top in 0..stripes.len() {
        for bottom in top.saturating_sub(WIDEST_FAN)..stripes.len().min(top + WIDEST_FAN) {
            let last = bands - 1;
            let fan: Vec<usize> =
                (0..bands).map(|band| (top * (last - band) + bottom * band + last / 2) / last).collect();
            let sum: f64 = (0..bands).map(|band| stripes[fan[band]][band].sqrt()).sum();
            if sum > most {
                (best, most) = (fan, sum);
            }
        }
    }
    best.into_iter().map(slope_of).collect()
}

fn slope_of(step: usize) -> f64 {
    step as f64 / SLOPE_STEPS as f64 - 1.0
}

/// For each band, how much the sums along lines of this slope differ from those beside them.
fn stripiness(axis: &Axis, darkness: &Grey, slope: f64, bands: usize) -> Vec<f64> {
    let mut sums = vec![0.0; axis.breadth];
    for probe in PROBES {
        let start =
            Vec2::new(axis.middle(axis.strips / 2), 0.0) + Vec2::new(1.0, slope) * (probe * axis.step);
        for (y, sum) in sums.iter_mut().enumerate() {
            *sum += f64::from(axis.shade(darkness, start + Vec2::new(0.0, y as f64)).min(LOUDEST));
        }
    }
    let mut squares = vec![0.0; bands];
    for y in axis.reach..axis.breadth {
        squares[y * bands / axis.breadth] += (sums[y] - sums[y - axis.reach]).powi(2);
    }
    squares
}
