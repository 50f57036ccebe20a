//! Takes solid areas of any size out of the ground, and leaves the shadows.

use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::Grey;

/// A broad dark area is darker than its rim by at least this share, and by this much of 255, which is above noise.
const DEPTH: f64 = 0.15;
const LEAST_DROP: u8 = 12;
/// Ink reaches this share of its depth within two cells of its edge. A shadow's edge is softer.
const SHARP_EDGE: f64 = 0.4;
/// That is judged at this quantile of the rim, since lines that lead away blunt some of it.
const RIM_QUANTILE: f64 = 0.7;
/// An area's blurred fringe, of this many cells, is taken out with it.
const FRINGE: usize = 2;

/// Fills the dark basins that have sharp edges. A shadow comes in from the frame, so it is no basin, or is soft.
#[inline(never)]
pub(super) fn filled(mut paper: Grey) -> Grey {
    let full = flooded(&paper);
    let basins = paper.zip(&full, |shade, full| {
        full - shade > LEAST_DROP && 1.0 - f64::from(shade) / f64::from(full) > DEPTH
    });
    let mut solid = basins.map(|_| false);
    let steps = paper.dilated(1).zip(&paper.eroded(1), |high, low| high - low);
    for basin in basins.patches(true) {
        let drop = median(basin.indices().map(|index| f64::from(full.pixels[index] - paper.pixels[index])));
        let rim =
            basin.indices().filter(|&index| basins.beside(index).iter().any(|&next| !basins.pixels[next]));
        if quantile(rim.map(|index| f64::from(steps.pixels[index])), RIM_QUANTILE) > SHARP_EDGE * drop {
            basin.paint(&mut solid, true);
        }
    }
    for (index, &is_solid) in solid.dilated(FRINGE).pixels.iter().enumerate() {
        if is_solid {
            paper.pixels[index] = full.pixels[index];
        }
    }
    paper
}

/// Every basin filled to where it would spill towards the frame (Barnes's priority flood).
fn flooded(shades: &Grey) -> Grey {
    let (mut full, mut is_seen) = (shades.clone(), vec![false; shades.pixels.len()]);
    let mut queues = vec![Vec::new(); 256];
    for index in shades.frame() {
        is_seen[index] = true;
        queues[usize::from(shades.pixels[index])].push(index);
    }
    for level in 0..=u8::MAX {
        while let Some(index) = queues[usize::from(level)].pop() {
            for next in shades.beside(index) {
                if !std::mem::replace(&mut is_seen[next], true) {
                    full.pixels[next] = full.pixels[next].max(level);
                    queues[usize::from(full.pixels[next])].push(next);
                }
            }
        }
    }
    full
}
