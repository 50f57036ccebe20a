//! What the points themselves tell of how they were rounded.
//!
//! On a grid, a few points often lie exactly on a line or a circle, and a hand draws such lines too.

use std::ops::Range;

use kurbo::Vec2;

use crate::base::portable::Portable;
use crate::geometry::vector::{Vector, signed_angle};

/// The shortest step of a quick stroke is at most this many pixels,
const MOST_PIXELS: u32 = 4;
/// most steps are under this many,
const LONGEST_STEP: f64 = 24.0;
/// and each of those is this near to a whole number of them,
const OFF_GRID: f64 = 0.04;
/// though the shortest gives their size only to within this share.
const PIXEL_ERROR: f64 = 0.006;
/// As a share of the finest grid that matters: what arithmetic may leave of a step after taking whole cells.
const REMAINDER: f64 = 0.01;
/// In pixels. No grid lets this many steps in a row be alike but for their turn, to within this much,
const REGULAR_STEPS: usize = 4;
const OFF_REGULAR: f64 = 1.0 / 30.0;
/// if that turn is in this range, in radians.
const REGULAR_TURNS: Range<f64> = 0.1..0.7;

/// The side of the coarsest square grid that the points lie on, or 0 if that is finer than `finest`.
pub(super) fn grid(points: &[Vec2], finest: f64) -> f64 {
    let steps = points.windows(2).map(|pair| pair[1] - pair[0]);
    let steps = steps.flat_map(|step| [step.x.abs(), step.y.abs()]).filter(|&step| step > REMAINDER * finest);
    let pixel = pixel(steps.clone()).filter(|&side| !has_regular_arc(points, OFF_REGULAR * side));
    pixel.or_else(|| common_divisor(steps, finest)).unwrap_or(0.0)
}

/// A regular polygon has so few different steps that they may fit some pixel by chance.
fn has_regular_arc(points: &[Vec2], within: f64) -> bool {
    points.windows(REGULAR_STEPS + 1).any(|own| {
        let step = |index: usize| own[index + 1] - own[index];
        if (step(0).norm() - step(1).norm()).abs() > within {
            return false;
        }
        let turn = signed_angle(step(0), step(1));
        let turned = |step: Vec2| step * turn.cosine() + step.turn_90() * turn.sine();
        REGULAR_TURNS.contains(&turn.abs())
            && (2..REGULAR_STEPS).all(|index| (turned(step(index - 1)) - step(index)).norm() <= within)
    })
}

/// Of a pen's record, which may have been scaled and rounded again.
fn pixel(steps: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let (shortest, count) = (steps.clone().fold(f64::INFINITY, f64::min), steps.clone().count());
    let is_pixel = |&side: &f64| {
        let mut short = steps.clone().map(|step| step / side).filter(|&pixels| pixels < LONGEST_STEP);
        short.clone().all(|pixels| (pixels - pixels.round()).abs() < OFF_GRID + PIXEL_ERROR * pixels)
            && short.nth(count / 2).is_some()
    };
    (1..=MOST_PIXELS).map(|pixels| shortest / f64::from(pixels)).find(is_pixel)
}

/// By Euclid's algorithm. It is the last decimal place of a file, at whatever scale that was read.
fn common_divisor(mut steps: impl Iterator<Item = f64>, finest: f64) -> Option<f64> {
    let mut divisor = steps.next()?;
    for step in steps {
        let (mut larger, mut smaller) = (step, divisor);
        while smaller > REMAINDER * finest {
            (larger, smaller) = (smaller, (larger - (larger / smaller).round() * smaller).abs());
        }
        if larger < finest {
            return None;
        }
        // Each remainder has multiplied the error, and the longer of the two has the least of it.
        let longer = step.max(divisor);
        divisor = longer / (longer / larger).round();
    }
    Some(divisor)
}
