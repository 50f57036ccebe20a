//! Takes one rule out of the darkness, and leaves the ink that crosses it or runs along it.
//!
//! A rule's darkness flickers, so subtracting the usual would leave crumbs. Instead, each cut across the rule is
//! held against a ceiling that bare rules hardly ever exceed. Only what hangs together with a pixel above that is
//! ink, and has the rule subtracted. All else goes. Ink along a dark rule may stay under the ceiling, so where the
//! rule is too heavy for a whole strip, the sum of a cut decides as well.

use super::axis::Axis;
use super::print::{DARKEST_STRETCH, Print, darkest};
use super::{around, interpolated};
use crate::fit::trace::raster::Grey;

/// The ceiling lies this much above what a bare rule often reaches.
const HEADROOM: f64 = 1.25;
/// Full black must be ink even on a dark rule, so that headroom is at most this share of the light that is left.
const MOST_OF_THE_REST: f64 = 0.4;
/// What the sensor's noise adds to a pixel, of 255.
const NOISE: f64 = 6.0;
/// A rule may lie a pixel beside where it was found, and a further one for this many pixels of its reach.
const REACH_PER_DOUBT: usize = 6;
/// A rule may go on for this many strips beyond the last in which it shows.
const OVERRUN: usize = 2;
/// Further out, a piece of it is erased if it has this share of the expected strength.
const STRAY_PIECE: f64 = 0.4;
/// A stroke's edge may rise by this factor from one pixel to the next, and still be the same stroke fading out.
const RIPPLE: f64 = 1.2;

/// One pixel of a cut across a rule.
struct Pixel {
    /// Its darkness once the rule's is subtracted.
    rest: u8,
    is_ink: bool,
}

pub(super) fn rule(axis: &Axis, print: &Print, darkness: &mut Grey) {
    let Print { rule, section, paper, .. } = print;
    let (middle, doubt) = (section.len() / 2, 1 + axis.reach / REACH_PER_DOUBT);
    let widened: Vec<f64> = (0..section.len()).map(|row| darkest(around(section, row, doubt))).collect();
    let half = half_width(&widened);
    let width: f64 = section.iter().sum();
    let mut cut = Vec::new();
    for x in 0..axis.length {
        let strip = ((x as f64 / axis.step) as usize).min(axis.strips - 1);
        let is_beyond = strip + OVERRUN < rule.run.start || strip >= rule.run.end + OVERRUN;
        if is_beyond && darkest(around(&rule.strengths, strip, 1)) < STRAY_PIECE * print.expected[strip] {
            continue;
        }
        let height = axis.between_strips(&rule.heights, x);
        let strength = axis.between_strips(&print.strengths, x).max(0.0);
        let usual = strength.max(print.expected[strip]);
        let often = print.flicker * usual;
        let ceiling = (HEADROOM * often).min(often + MOST_OF_THE_REST * (255.0 - paper - often));
        let rows = (height - half).ceil() as usize..((height + half + 1.0) as usize).min(axis.breadth);
        let mut mass = 0.0;
        cut.clear();
        for y in rows.clone() {
            let (shade, row) =
                (f64::from(darkness.pixels[axis.index(x, y)]), y as f64 - height + middle as f64);
            let (printed, most) = (strength * interpolated(section, row), interpolated(&widened, row));
            mass += (shade - paper) * most;
            // Inks multiply the light that they let through.
            let rest = (shade - printed) / (1.0 - printed / 255.0);
            cut.push(Pixel { rest: rest as u8, is_ink: shade > paper + ceiling * most + NOISE });
        }
        if mass > DARKEST_STRETCH * print.expected[strip] * width
            && around(&print.is_inky, strip, 1).contains(&true)
        {
            for pixel in &mut cut {
                pixel.is_ink |= f64::from(pixel.rest) > paper + usual / 2.0;
            }
        }
        spread_ink(&mut cut);
        for (y, pixel) in rows.zip(&cut) {
            darkness.pixels[axis.index(x, y)] = if pixel.is_ink { pixel.rest } else { 0 };
        }
    }
}

/// From the middle of a section to the first pixel beyond it, on its wider side.
fn half_width(section: &[f64]) -> f64 {
    let first = section.iter().position(|&share| share > 0.0).unwrap_or(0);
    let last = section.iter().rposition(|&share| share > 0.0).unwrap_or(0);
    let middle = section.len() / 2;
    (first.abs_diff(middle).max(last.abs_diff(middle)) + 1) as f64
}

/// What falls away steadily from a pixel of ink is the edge of its stroke.
fn spread_ink(cut: &mut [Pixel]) {
    for index in 1..cut.len() {
        cut[index].is_ink |= leads_to(&cut[index - 1], &cut[index]);
    }
    for index in (1..cut.len()).rev() {
        cut[index - 1].is_ink |= leads_to(&cut[index], &cut[index - 1]);
    }
}

fn leads_to(from: &Pixel, next: &Pixel) -> bool {
    from.is_ink && next.rest > 0 && f64::from(next.rest) <= RIPPLE * f64::from(from.rest) + NOISE
}
