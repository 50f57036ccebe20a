//! Sorts marks into the inks that made them.

use crate::base::quantile::quantile;

/// Hues that are this far apart are different inks. Black is about 0.45 from a ballpoint's blue.
const APART: f64 = 0.24;
/// A hue this near to none is grey.
const NEUTRAL: f64 = 0.16;
const MOST_INKS: usize = 12;

/// The share of red, green and blue light that a mark takes, with how many samples say so.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tint {
    loss: [f64; 3],
    weight: f64,
}

impl Tint {
    pub fn of(samples: &[[f64; 3]], weight: f64) -> Self {
        Self { loss: [0, 1, 2].map(|c| quantile(samples.iter().map(|loss| loss[c]), 0.6)), weight }
    }

    /// Two opponent axes, which stay the same however hard the pen is pressed.
    fn hue(self) -> kurbo::Vec2 {
        let [red, green, blue] = self.loss;
        kurbo::Vec2::new(red - (green + blue) / 2.0, (green - blue) * 0.866)
            / red.max(green).max(blue).max(0.25)
    }

    fn distance(self, other: Self) -> f64 {
        let (a, b) = (self.hue(), other.hue());
        // Thin lines lose saturation, so among strong colours it counts for less than the hue's angle.
        let (turn, fading) = ((a.hypot() * b.hypot() - a.dot(b)).max(0.0) * 2.0, a.hypot() - b.hypot());
        (turn + (fading / (1.0 + 4.0 * a.hypot().min(b.hypot()))).powi(2)).sqrt()
    }

    /// What it costs to take two branches for one stroke, in degrees of turn.
    pub fn mismatch(self, other: Self) -> f64 {
        let trust = (self.weight.min(other.weight) / 20.0).min(1.0);
        trust * 400.0 * (self.distance(other) - APART / 2.0).max(0.0)
    }

    fn mixed(self, other: Self) -> Self {
        let weight = self.weight + other.weight;
        Self {
            loss: [0, 1, 2].map(|c| (self.loss[c] * self.weight + other.loss[c] * other.weight) / weight),
            weight,
        }
    }

    /// As it would look on white paper. White chalk would not show there, so it becomes black.
    pub fn colour(self, is_light: bool) -> [u8; 3] {
        let mean = self.loss.iter().sum::<f64>() / 3.0;
        let shades = match self.hue().hypot() < NEUTRAL {
            true if is_light || mean > 0.6 => [0.0; 3],
            true => [(1.0 - mean).min(0.55); 3],
            false if is_light => self.loss.map(|loss| 0.85 * loss),
            false => self.loss.map(|loss| 1.0 - loss),
        };
        shades.map(|shade| (255.0 * shade).round() as u8)
    }
}

/// The inks, the most used first, and the number of each mark's ink.
pub(super) fn sort(marks: &[Tint]) -> (Vec<Tint>, Vec<usize>) {
    let nearest = |inks: &[Tint], mark: Tint| {
        inks.iter().map(|ink| ink.distance(mark)).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let mut longest_first = marks.to_vec();
    longest_first.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let mut inks: Vec<Tint> = Vec::new();
    for mark in longest_first {
        match nearest(&inks, mark) {
            Some((ink, distance)) if distance < APART / 2.0 || inks.len() >= 4 * MOST_INKS => {
                inks[ink] = inks[ink].mixed(mark)
            }
            _ => inks.push(mark),
        }
    }
    let total: f64 = inks.iter().map(|ink| ink.weight).sum();
    loop {
        // A crumb must differ more to be an ink of its own.
        let gap = |a: Tint, b: Tint| {
            a.distance(b) * (a.weight.min(b.weight) / (0.03 * total).min(150.0)).clamp(0.3, 1.0)
        };
        let pairs = (0..inks.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        match pairs.map(|(a, b)| (gap(inks[a], inks[b]), a, b)).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((gap, a, b)) if gap < APART || inks.len() > MOST_INKS => {
                inks[a] = inks[a].mixed(inks.remove(b))
            }
            _ => break,
        }
    }
    inks.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let numbers = marks.iter().map(|&mark| nearest(&inks, mark).map_or(0, |found| found.0)).collect();
    (inks, numbers)
}
