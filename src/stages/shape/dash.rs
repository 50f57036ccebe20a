//! Cuts a dashed stroke into its dashes, in the order in which the path runs. Each subpath starts the pattern anew.

use std::sync::Arc;

use kurbo::Cap;

use crate::base::error::Result;
use crate::base::limits;
use crate::geometry::curve::{Curve, Measure, Ruler};
use crate::model::{Dashes, Stroke};

/// As a share of a curve's length. A dash this short is an effect of rounding.
const ROUNDING: f64 = 1e-7;
/// About the memory of a dash, counted in points.
const POINTS_PER_DASH: f64 = 8.0;

/// `count` is about how many dashes the drawing has so far, which has a limit.
#[inline(never)]
pub(super) fn apply(Stroke { curves, pen, .. }: &mut Stroke, dashes: &Dashes, count: &mut f64) -> Result<()> {
    let mut measured: Vec<Curve> = curves.iter().map(|curve| Curve::clone(curve)).collect();
    measured.iter_mut().for_each(|curve| curve.transform(dashes.frame, 1.0));
    let rulers: Vec<Ruler> = measured.iter().map(|curve| Ruler::new(curve, Measure::Length)).collect();
    let length: f64 = rulers.iter().map(Ruler::length).sum();
    let unit =
        dashes.stated_length.map(|stated| length / stated).filter(|unit| unit.is_normal()).unwrap_or(1.0);
    let period = unit * dashes.pattern.iter().sum::<f64>();
    *count += (length / period + 1.0) * dashes.pattern.len() as f64 / 2.0;
    limits::check_points((POINTS_PER_DASH * *count) as usize)?;
    let cut =
        curves.iter().zip(&rulers).flat_map(|(curve, ruler)| dashed(curve, ruler, dashes, unit, pen.cap));
    *curves = cut.collect();
    Ok(())
}

/// One of the pattern's numbers is `unit` long.
fn dashed(curve: &Arc<Curve>, ruler: &Ruler, dashes: &Dashes, unit: f64, cap: Cap) -> Vec<Arc<Curve>> {
    let (length, period) = (ruler.length(), dashes.pattern.iter().sum::<f64>());
    let slack = ROUNDING * length;
    let (mut along, mut spans) = (-unit * dashes.offset.rem_euclid(period), Vec::new());
    for pair in dashes.pattern.chunks_exact(2).cycle() {
        let (from, to) = (along.max(0.0), (along + unit * pair[0]).min(length));
        // A dash of no length is a dot, which only its caps make visible.
        let is_dot = cap != Cap::Butt && along >= 0.0 && (pair[0] == 0.0 || length == 0.0);
        if to - from > slack || is_dot {
            spans.push((from.min(to), to));
        }
        along += unit * (pair[0] + pair[1]);
        if along > length + slack || !along.is_finite() {
            break;
        }
    }
    let mut places: Vec<(f64, f64)> =
        spans.iter().map(|&(from, to)| (ruler.place(from), ruler.place(to))).collect();
    let reaches_both_ends =
        spans.first().is_some_and(|first| first.0 <= slack && spans[spans.len() - 1].1 >= length - slack);
    if reaches_both_ends && spans.len() == 1 {
        return vec![curve.clone()];
    }
    // The last dash of a loop and its first are one.
    if reaches_both_ends
        && curve.is_closed()
        && let Some((from, _)) = places.pop()
    {
        places[0].0 = from - curve.segment_count() as f64;
    }
    places.into_iter().map(|(from, to)| Arc::new(curve.part(from, to))).collect()
}
