//! Which pixels are ink.

use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::{Grey, Mask, Patch};

/// The faintest ink, of 255.
const FAINTEST: f64 = 14.0;
/// As shares of the usual ink's darkness: what carries a stroke on, what a long stroke reaches, and a short one.
const CARRIES: f64 = 0.17;
const LONG_STROKE: f64 = 0.25;
const SHORT_STROKE: f64 = 0.5;
/// Pencil is no darker than this.
const PENCIL: f64 = 150.0;

/// The blur that makes one line of several passes. A pencil's grain may break them into runs of a single pixel.
pub(super) fn merging_blur(pen: f64) -> f64 {
    0.55 * pen.max(2.0)
}

/// The darknesses that matter in one picture, of 255.
#[derive(Clone, Copy, Debug)]
pub(super) struct Levels {
    /// What the paper's grain and the sensor's noise reach.
    pub grain: f64,
    /// Along the middle of a usual stroke.
    pub ink: f64,
}

impl Levels {
    /// From the darkest pixel of each small block, if any stands out of the grain.
    pub fn of(darkness: &Grey, off: Option<&Mask>) -> Option<Self> {
        const BLOCK: usize = 8;
        let (mut peaks, mut corners) = (Vec::new(), Vec::new());
        for top in (0..darkness.height).step_by(BLOCK) {
            let mut columns = darkness.row(top).to_vec();
            for y in top..(top + BLOCK).min(darkness.height) {
                columns.iter_mut().zip(darkness.row(y)).for_each(|(peak, &shade)| *peak = shade.max(*peak));
            }
            for (i, block) in columns.chunks(BLOCK).enumerate() {
                if !off.is_some_and(|off| off.at(i * BLOCK, top)) {
                    peaks.push(f64::from(block.iter().fold(0, |a, &b| a.max(b))));
                    corners.push(f64::from(darkness.at(i * BLOCK + top / BLOCK % BLOCK, top + i % BLOCK)));
                }
            }
        }
        // In a dense drawing most blocks hold ink, but many pixels are still paper.
        let grain = median(peaks.iter().copied()).min(4.0 * quantile(corners, 0.3) + 8.0);
        peaks.retain(|&peak| peak > Self::above(grain));
        peaks.sort_by(f64::total_cmp);
        // Weighted, so that a little ink outweighs much dirt.
        let mut half = peaks.iter().map(|peak| peak * peak).sum::<f64>() / 2.0;
        let ink = peaks.into_iter().find(|peak| {
            half -= peak * peak;
            half <= 0.0
        })?;
        Some(Self { grain, ink })
    }

    fn above(grain: f64) -> f64 {
        FAINTEST.max(2.2 * grain)
    }

    /// The few peaks of noise that rise above the grain stay close to it, and ink does not.
    pub fn stands_out(self) -> bool {
        self.ink > 1.3 * Self::above(self.grain)
    }

    /// Roughly how wide the pen is, from the runs of ink in rows and columns, most of which cross a stroke at a
    /// slant. The rows are `step` pixels apart.
    pub fn pen(self, darkness: &Grey, step: usize) -> f64 {
        let half = (self.ink / 2.0) as u8;
        let (mut runs, mut columns) = (Vec::new(), vec![0; darkness.width]);
        for row in darkness.pixels.chunks(darkness.width) {
            let across = row.chunk_by(|&a, &b| (a > half) == (b > half)).filter(|run| run[0] > half);
            runs.extend(across.map(|run| run.len() as f64));
            for (run, &shade) in columns.iter_mut().zip(row).step_by(step) {
                if shade > half {
                    *run += step;
                } else if *run > 0 {
                    runs.push(std::mem::take(run) as f64);
                }
            }
        }
        // Large solid areas must not pass for the pen of the lines beside them.
        quantile(runs.iter().copied(), 0.4).min(3.0 * quantile(runs, 0.15)).max(1.0)
    }

    /// The darkness with its passes merged, if most lines are several passes of a pencil side by side. A blur leaves
    /// a single line's width times its darkness as it was, and adds its neighbours' to that of such a pass.
    pub fn overdrawn(self, darkness: &Grey, off: Option<&Mask>, pen: f64) -> Option<Grey> {
        if self.ink >= PENCIL {
            return None;
        }
        let soft = darkness.clone().blurred(merging_blur(pen).min(6.0));
        let merged = Self::of(&soft, off)?;
        (merged.pen(&soft, 1) * merged.ink > 1.3 * pen * self.ink).then_some(soft)
    }

    pub fn floor(self) -> f64 {
        (1.4 * self.grain).max(CARRIES * self.ink).min(0.5 * self.ink)
    }
}

pub(super) struct Ink {
    pub darkness: Grey,
    /// The darkness at the ink's edge.
    pub edge: Grey,
    pub mask: Mask,
    /// The least darkness that shows where a stroke went on.
    pub trail: f64,
    /// Roughly how wide most strokes are.
    pub pen: f64,
    pub patches: usize,
}

impl Ink {
    /// A stroke's edge is where it has half the darkness of its middle, however faint it is. A `threshold` is
    /// the same everywhere. Marks smaller than `speck` across are dropped.
    pub fn find(
        darkness: Grey,
        off: Option<&Mask>,
        levels: Levels,
        pen: f64,
        threshold: Option<f64>,
        speck: Option<f64>,
    ) -> Self {
        let floor = threshold.unwrap_or(levels.floor());
        let edge = match threshold {
            Some(_) => darkness.map(|_| floor as u8),
            None => darkness.dilated((0.5 * pen) as usize + 1).map(|peak| (peak / 2).max(floor as u8)),
        };
        let mut mask = darkness.zip(&edge, |shade, edge| shade > edge);
        mask.clear_frame();
        let mut ink = Self { darkness, edge, mask, trail: (0.55 * floor).max(levels.grain), pen, patches: 0 };
        let rim = off.map(|off| off.dilated(2));
        for patch in ink.mask.patches(true) {
            let extent = patch.extent(&ink.mask) as f64;
            let is_dirt = extent < speck.unwrap_or(0.6 * pen)
                || threshold.is_none() && ink.is_stain(&patch, extent / pen, levels)
                || ink.lines_the_rim(&patch, rim.as_ref(), pen);
            if is_dirt {
                patch.paint(&mut ink.mask, false);
            }
            ink.patches += usize::from(!is_dirt);
        }
        for hole in ink.mask.patches(false) {
            if ink.is_pinhole(&hole, pen) {
                hole.paint(&mut ink.mask, true);
            }
        }
        ink
    }

    /// Whether a mark is too faint for its length in pens.
    fn is_stain(&self, patch: &Patch, length: f64, levels: Levels) -> bool {
        let peak = quantile(patch.indices().map(|index| f64::from(self.darkness.pixels[index])), 0.9);
        let shortness = ((8.0 - length) / 6.0).clamp(0.0, 1.0);
        let share = LONG_STROKE + (SHORT_STROKE - LONG_STROKE) * shortness;
        peak < (share * levels.ink).max(((1.8 + 0.8 * shortness) * levels.grain).min(0.8 * levels.ink))
    }

    /// Whether a mark runs along the edge of the sheet or of the picture, as the sheet's own shadow does.
    fn lines_the_rim(&self, patch: &Patch, rim: Option<&Mask>, pen: f64) -> bool {
        let Mask { width, height, .. } = self.mask;
        let margin = (width.min(height) / 100).max(2);
        let is_at_rim = |&index: &usize| {
            let (x, y) = (index % width, index / width);
            x.min(y).min(width - 1 - x).min(height - 1 - y) <= margin
                || rim.is_some_and(|rim| rim.pixels[index])
        };
        let count = patch.indices().filter(is_at_rim).count() as f64;
        count > 0.0 && count * (1.0 + pen / margin as f64).min(2.0) > 0.7 * patch.area() as f64
    }

    /// Whether a hole is the paper's grain, or a sliver between two passes of a pencil, and not a drawn loop.
    fn is_pinhole(&self, hole: &Patch, pen: f64) -> bool {
        let area = hole.area() as f64;
        if area > 20.0 * pen * pen || hole.touches_frame(&self.mask) {
            return false;
        }
        let clearness =
            |index: usize| f64::from(self.darkness.pixels[index]) / f64::from(self.edge.pixels[index].max(1));
        let is_veiled = hole.indices().map(clearness).fold(1.0, f64::min) > 0.6;
        area < 0.12 * pen * pen || is_veiled && area < 0.7 * pen * hole.extent(&self.mask) as f64
    }
}
