//! Finds the marks that no strokes look like, such as letters with serifs or in a marker that has closed them up.
//! Those are outlined instead. Only small marks are judged, so one bad spot never costs a long line its stroke.

use super::witnesses::Witnesses;
use crate::base::quantile::median;
use crate::base::sort::Sort;
use crate::fit::skeleton::Stroke;

/// A stroke's edge is wrong where it is this many widths from the ink's, beyond the pixels by which that is uncertain.
const WRONG: f64 = 0.07;
const EDGE_ERROR: f64 = 0.9;
/// A mark with fewer witnesses than this is a dot or a crumb, which has no shape to lose.
const LEAST_WITNESSES: usize = 40;
/// A mark with this share of its edge wrong is a blot, even among strokes.
const BLOT: f64 = 0.35;
/// One with this share is doubtful. If most marks of one pen are doubtful, all of them are outlined, and else none,
/// so that a word does not become a patchwork.
const DOUBTFUL: f64 = 0.12;
/// Widths that differ by less than this factor are of one pen, and it takes this many marks to judge one,
/// unless they are blots.
const SAME_PEN: f64 = 1.4;
const LEAST_MARKS: usize = 3;

/// How well the strokes of one small patch fit its edge.
struct Fit {
    patch: usize,
    width: f64,
    wrong_share: f64,
}

/// The numbers of the patches that are far from their strokes.
pub(super) fn single(strokes: &[Stroke], witnesses: &Witnesses) -> Vec<usize> {
    fits(strokes, witnesses).iter().filter(|fit| fit.wrong_share > BLOT).map(|fit| fit.patch).collect()
}

/// The numbers of the patches of any width at which most do not look like a round pen's work.
pub(super) fn lettering(strokes: &[Stroke], witnesses: &Witnesses) -> Vec<usize> {
    let mut fits = fits(strokes, witnesses);
    fits.order_by(|a, b| a.width.total_cmp(&b.width));
    // Running totals, so that the marks of any range of widths are counted at once.
    let mut doubtful = vec![0];
    for (number, fit) in fits.iter().enumerate() {
        doubtful.push(doubtful[number] + usize::from(fit.wrong_share > DOUBTFUL));
    }
    let mut patches = Vec::new();
    for fit in &fits {
        let from = fits.partition_point(|other| other.width * SAME_PEN < fit.width);
        let to = fits.partition_point(|other| other.width <= fit.width * SAME_PEN);
        let is_outvoted = 2 * (doubtful[to] - doubtful[from]) > to - from;
        if is_outvoted && (to - from >= LEAST_MARKS || fit.wrong_share > BLOT) {
            patches.push(fit.patch);
        }
    }
    if 2 * patches.len() > fits.len() {
        return fits.iter().map(|fit| fit.patch).collect();
    }
    patches
}

fn fits(strokes: &[Stroke], witnesses: &Witnesses) -> Vec<Fit> {
    let matches = witnesses.matches(strokes);
    let mut fits = Vec::new();
    for rings in witnesses.rings.chunk_by(|a, b| a.patch == b.patch).filter(|rings| rings[0].is_small) {
        let own = &matches[rings[0].points.start..rings[rings.len() - 1].points.end];
        let width = median(own.iter().flatten().map(|found| strokes[found.stroke].width));
        if width > 0.0 && own.len() >= LEAST_WITNESSES {
            let right = own.iter().flatten().filter(|found| found.gap.abs() < WRONG * width + EDGE_ERROR);
            let wrong_share = 1.0 - right.count() as f64 / own.len() as f64;
            fits.push(Fit { patch: rings[0].patch, width, wrong_share });
        }
    }
    fits
}
