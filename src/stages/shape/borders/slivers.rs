//! Where the two sides of a border were drawn a little apart, a spline would blow the sliver between them up.

use super::run::Run;
use crate::geometry::curve::Curve;
use crate::geometry::vector::bits;

/// In edge lengths. Two runs between the same junctions that stay this near to each other enclose no region.
const WIDEST_SLIVER: f64 = 0.1;
/// A run is measured at this many places,
const PLACES: u32 = 8;
/// against so many others at most.
const MOST_RIVALS: usize = 4;

/// Keeps both sides of each sliver as drawn. A fit under a tolerance needs no such care, since it stays near them.
pub(super) fn keep(runs: &mut [Run]) {
    let ends = |run: &Run| {
        let (start, end) = (bits(run.drawn.start()), bits(run.drawn.end()));
        [start.min(end), start.max(end)]
    };
    let is_due = |run: &Run| run.tolerance.is_none() && run.is_in_map && run.has_junctions == [true; 2];
    let mut order: Vec<_> = runs
        .iter()
        .enumerate()
        .filter(|(_, run)| is_due(run))
        .map(|(index, run)| (ends(run), index))
        .collect();
    order.sort_unstable();
    for (place, &(own_ends, own)) in order.iter().enumerate() {
        let rivals = order[place + 1..].iter().take(MOST_RIVALS).take_while(|(ends, _)| *ends == own_ends);
        for &(_, other) in rivals {
            if follows(&runs[own].drawn, &runs[other].drawn) && follows(&runs[other].drawn, &runs[own].drawn)
            {
                runs[own].keep();
                runs[other].keep();
            }
        }
    }
}

fn follows(one: &Curve, other: &Curve) -> bool {
    let edge = one.length() / one.segment_count().min(other.segment_count()) as f64;
    let place = |step: u32| one.point_at(one.segment_count() as f64 * f64::from(step) / f64::from(PLACES));
    (1..PLACES).all(|step| other.nearest(place(step).to_point()).distance <= WIDEST_SLIVER * edge)
}
