//! How dark the paper's grain and the ink are, and how wide the pen is.

use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::{Grey, Mask};

/// The darkest pixel is taken from blocks of this side, of which a line crosses few and grain fills all.
const BLOCK: usize = 8;
/// The faintest ink, of 255. JPEG's ripples come close to it.
const FAINTEST: f64 = 14.0;
/// Ink is at least this many times as dark as the grain's usual peak, which hardly any of its peaks are.
pub(super) const ABOVE_GRAIN: f64 = 2.2;
/// The few that are stay within this factor of that, and ink does not.
const STANDS_OUT: f64 = 1.3;
/// In a dense drawing most blocks hold ink, but this share of the pixels is still paper. The grain's peaks reach at
/// most this many times their darkness, and this much more.
const PAPER_SHARE: f64 = 0.3;
const PEAK_FACTOR: f64 = 4.0;
const PEAK_MARGIN: f64 = 8.0;
/// Most runs of ink cross a stroke at a slant, so the pen's width is this quantile of them, below the middle.
const SQUARE_RUNS: f64 = 0.4;
/// Solid areas must not pass for the pen, so it is at most this many times this quantile, which is of lines.
const MOST_SLANT: f64 = 3.0;
const SHORT_RUNS: f64 = 0.15;

/// The darknesses that matter in one picture, of 255.
#[derive(Clone, Copy, Debug)]
pub(super) struct Levels {
    /// What the paper's grain and the sensor's noise reach.
    pub grain: f64,
    /// Along the middle of a usual stroke.
    pub ink: f64,
}

impl Levels {
    /// From the darkest pixel of each small block, if any rises above the grain.
    pub fn of(darkness: &Grey, off: Option<&Mask>) -> Option<Self> {
        let (mut peaks, mut others) = (Vec::new(), Vec::new());
        for top in (0..darkness.height).step_by(BLOCK) {
            let mut columns = darkness.row(top).to_vec();
            for y in top..(top + BLOCK).min(darkness.height) {
                for (peak, &shade) in columns.iter_mut().zip(darkness.row(y)) {
                    *peak = shade.max(*peak);
                }
            }
            for (i, block) in columns.chunks(BLOCK).enumerate() {
                if !off.is_some_and(|off| off.at(i * BLOCK, top)) {
                    peaks.push(f64::from(block.iter().fold(0, |a, &b| a.max(b))));
                    // Another pixel in each block, so that none falls into step with JPEG's blocks.
                    others.push(f64::from(darkness.at(i * BLOCK + top / BLOCK % BLOCK, top + i % BLOCK)));
                }
            }
        }
        let grain =
            median(peaks.iter().copied()).min(PEAK_FACTOR * quantile(others, PAPER_SHARE) + PEAK_MARGIN);
        peaks.retain(|&peak| peak > least_ink(grain));
        Some(Self { grain, ink: weighted_median(peaks)? })
    }

    /// Whether the ink is more than the highest peaks of the noise.
    pub fn stands_out(self) -> bool {
        self.ink > STANDS_OUT * least_ink(self.grain)
    }

    /// Roughly how wide the pen is, from the runs of ink in rows and columns. The rows are `step` pixels apart.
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
        quantile(runs.iter().copied(), SQUARE_RUNS).min(MOST_SLANT * quantile(runs, SHORT_RUNS)).max(1.0)
    }
}

fn least_ink(grain: f64) -> f64 {
    FAINTEST.max(ABOVE_GRAIN * grain)
}

/// Each peak counts with its square, so that a little ink outweighs much dirt.
fn weighted_median(mut peaks: Vec<f64>) -> Option<f64> {
    peaks.sort_by(f64::total_cmp);
    let mut half = peaks.iter().map(|peak| peak * peak).sum::<f64>() / 2.0;
    for peak in peaks {
        half -= peak * peak;
        if half <= 0.0 {
            return Some(peak);
        }
    }
    None
}
