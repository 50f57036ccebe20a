//! The colour of a mark, as the share of the paper's light that it takes.

use kurbo::Vec2;

use super::ground::Ground;
use crate::base::portable::Portable;
use crate::base::quantile::quantile;
use crate::fit::trace::raster::{Photo, brightness};

/// Hues that are this far apart are different inks. Black is about 0.45 from a ballpoint's blue, and 0.25 from dark green.
pub(super) const APART: f64 = 0.21;
/// Parts of one mark are told apart on fewer samples, so they must differ this many times as much.
const SURELY_APART: f64 = 1.7;
/// A mark's colour is judged from about this many of its points.
const SAMPLES: usize = 100;
/// Blur and gaps only ever lighten ink, so its loss and its shade are quantiles on the dark side of the middle.
const LOSS_QUANTILE: f64 = 0.6;
const SHADE_QUANTILE: f64 = 0.3;
/// A mark's hue is taken as if it took at least this share of the light, or noise would give faint marks strong hues.
const LEAST_LOSS: f64 = 0.25;
/// The sine of the 120 degrees between two primaries.
const SINE: f64 = 0.866;
/// Thin lines lose saturation, so a difference in that is divided by 1 and this many times the weaker saturation.
const FADING: f64 = 4.0;
/// A whole unit of hue between two branches costs as much as a turn of this many degrees, so two inks are never paired.
/// A branch's hue counts in full from this many points.
const DEGREES_PER_HUE: f64 = 400.0;
const TRUSTED_POINTS: f64 = 20.0;
/// A camera spreads a hairline over about this many pixels. Its density is restored by at most this factor, and only
/// until this share of the light is left: a line that is darker than that is sharp enough.
const LENS: f64 = 2.7;
const MOST_RESTORED: f64 = 2.2;
const LEAST_LIGHT: f64 = 0.33;
/// A hue this near to none is grey. Lamplight turns black ink brown, up to this hue and this saturation.
const NEUTRAL: f64 = 0.16;
const WARM_HUE: f64 = 0.22;
const WARM_SATURATION: f64 = 0.27;
/// A grey ink is black if it takes this share of the light. In a dim photo, where stray light pales it, it is also black
/// if it is darker than this, of 255.
const BLACK_LOSS: f64 = 0.55;
const BLACK_SHADE: f64 = 100.0;
/// Pencil is drawn no lighter than this, and coloured chalk this much darker than it is, so that both show on white.
const LIGHTEST_GREY: f64 = 0.55;
const CHALK: f64 = 0.85;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tint {
    /// Of red, green and blue light.
    loss: [f64; 3],
    /// The brightness in the picture, of 255.
    shade: f64,
    /// How many points have it.
    pub weight: f64,
}

/// Reads colours at places of the enlarged picture.
pub(super) struct Sampler<'a> {
    pub photo: &'a Photo,
    pub ground: &'a Ground,
    pub zoom: f64,
}

impl Sampler<'_> {
    /// The same place in the picture as it was given.
    pub fn unzoomed(&self, point: Vec2) -> Vec2 {
        let half = Vec2::new(0.5, 0.5);
        (point + half) / self.zoom - half
    }

    pub fn at(&self, point: Vec2) -> Tint {
        let place = self.unzoomed(point);
        let (seen, paper) = (self.photo.nearest(place), self.ground.colour(place));
        let loss = [0, 1, 2].map(|c| 1.0 - (f64::from(seen[c]) / f64::from(paper[c].max(1))).min(1.0));
        Tint { loss, shade: f64::from(brightness(seen)), weight: 1.0 }
    }

    /// Of a mark that has these points.
    pub fn tint(&self, points: &[Vec2]) -> Tint {
        let some: Vec<Tint> =
            points.iter().step_by(points.len() / SAMPLES + 1).map(|&point| self.at(point)).collect();
        Tint { weight: points.len() as f64, ..Tint::usual(&some) }
    }
}

impl Tint {
    pub fn usual(samples: &[Self]) -> Self {
        let loss = [0, 1, 2].map(|c| quantile(samples.iter().map(|sample| sample.loss[c]), LOSS_QUANTILE));
        let shade = quantile(samples.iter().map(|sample| sample.shade), SHADE_QUANTILE);
        Self { loss, shade, weight: samples.len() as f64 }
    }

    fn most_loss(self) -> f64 {
        self.loss.into_iter().fold(0.0, f64::max)
    }

    /// Two opponent axes, which stay the same however hard the pen is pressed.
    pub fn hue(self) -> Vec2 {
        let [red, green, blue] = self.loss;
        Vec2::new(red - (green + blue) / 2.0, (green - blue) * SINE) / self.most_loss().max(LEAST_LOSS)
    }

    /// Between the hues. Among strong colours their angle counts for more than their saturation.
    pub fn distance(self, other: Self) -> f64 {
        let (a, b) = (self.hue(), other.hue());
        let turn = (a.hypot() * b.hypot() - a.dot(b)).max(0.0) * 2.0;
        let fading = (a.hypot() - b.hypot()) / (1.0 + FADING * a.hypot().min(b.hypot()));
        (turn + fading.powi(2)).sqrt()
    }

    /// Whether two parts of one mark are of different inks.
    pub fn is_other_ink(self, other: Self) -> bool {
        self.distance(other) > SURELY_APART * APART
    }

    /// What it costs to take two branches for one stroke, in degrees of turn.
    pub fn mismatch(self, other: Self) -> f64 {
        let trust = (self.weight.min(other.weight) / TRUSTED_POINTS).min(1.0);
        trust * DEGREES_PER_HUE * (self.distance(other) - APART / 2.0).max(0.0)
    }

    pub fn mixed(self, other: Self) -> Self {
        let weight = self.weight + other.weight;
        let loss = [0, 1, 2].map(|c| (self.loss[c] * self.weight + other.loss[c] * other.weight) / weight);
        Self { loss, shade: (self.shade * self.weight + other.shade * other.weight) / weight, weight }
    }

    /// As dense as it was before a camera mixed a line of this width with the paper.
    pub fn unblurred(self, pen: f64) -> Self {
        let light = 1.0 - self.most_loss();
        if light <= LEAST_LIGHT || light >= 1.0 {
            return self;
        }
        let power =
            (1.0 + (LENS / pen).powi(2)).min(MOST_RESTORED).min(LEAST_LIGHT.logarithm() / light.logarithm());
        Self { loss: self.loss.map(|loss| 1.0 - (1.0 - loss).power(power)), ..self }
    }

    fn is_neutral(self) -> bool {
        let (hue, [red, green, blue]) = (self.hue().hypot(), self.loss);
        let least = red.min(green).min(blue);
        let is_dull = self.most_loss() - least < WARM_SATURATION * (1.0 - least);
        hue < NEUTRAL || hue < WARM_HUE && blue >= red && is_dull
    }

    /// As it would look on white paper. White chalk would not show there, so it becomes black.
    pub fn colour(self, is_light: bool) -> [u8; 3] {
        let mean = self.loss.iter().sum::<f64>() / 3.0;
        let shades = if !self.is_neutral() {
            self.loss.map(|loss| if is_light { CHALK * loss } else { 1.0 - loss })
        } else if is_light || mean > BLACK_LOSS || self.shade < BLACK_SHADE {
            [0.0; 3]
        } else {
            [(1.0 - mean).min(LIGHTEST_GREY); 3]
        };
        shades.map(|shade| (255.0 * shade).round() as u8)
    }
}
