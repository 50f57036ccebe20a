//! What the points themselves tell of how they were rounded.
//!
//! On a grid, a few points often lie exactly on a line or a circle, and a hand draws such lines too.

use kurbo::Vec2;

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

/// The side of the coarsest square grid that the points lie on, or 0 if that is finer than `finest`.
pub(super) fn grid(points: &[Vec2], finest: f64) -> f64 {
    let steps = points.windows(2).map(|pair| pair[1] - pair[0]);
    let steps = steps.flat_map(|step| [step.x.abs(), step.y.abs()]).filter(|&step| step > REMAINDER * finest);
    pixel(steps.clone()).or_else(|| common_divisor(steps, finest)).unwrap_or(0.0)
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
