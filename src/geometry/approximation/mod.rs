//! Few arcs or lines within an error of a curve.

pub(crate) mod arcs;
mod bounds;
mod exact;
pub(crate) mod lines;
mod runs;
mod stretch;

pub(crate) use bounds::{Bounds, HALF_CIRCLE_BULGE, MOST_BULGE, OPEN_FIELD};

use super::curve::Curve;
use super::track::Track;
use super::vector::Vec3;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::parallel;

/// Refuses, before the work, a drawing that would take too many moves.
pub(crate) fn check_size(curves: &[&Curve], error: f64) -> Result<()> {
    // No cubic within this reach takes more steps than this, which spares ordinary drawings the count.
    let most = |curve: &&Curve| curve.segment_count() as f64 * (1.0 + (5.0 * curve.reach() / error).sqrt());
    let steps = |curve: &&Curve| {
        curve.cubics::<Vec3>().map(|cubic| cubic.flat_steps(2.0 * error) as u128).sum::<u128>()
    };
    limits::check_moves(parallel::map(curves, most).iter().sum())
        .or_else(|_| limits::check_moves(parallel::map(curves, steps).iter().sum::<u128>() as f64))
}
