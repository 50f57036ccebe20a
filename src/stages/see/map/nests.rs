//! Coats that lie one within another, as the rings of a target do.
//!
//! Every box of a nest overlaps every other, so an index cannot tell which coats a curve misses. But a curve that
//! misses one misses all within it, and a search by halves finds the first.

use super::{Coat, Kind};
use crate::base::parallel;
use crate::geometry::region::{Region, Sides};

/// A shallower nest is as quickly tried coat by coat.
const SHALLOWEST: usize = 16;

/// For each coat, the depth of the outermost in its nest, which may be its own.
pub(super) struct Nests(Vec<usize>);

impl Nests {
    pub fn new(coats: &[Coat]) -> Self {
        let may_hold = |outer: &Coat, inner: &Coat| {
            let (around, within) = (outer.region.bounds(), inner.region.bounds());
            outer.kind == Kind::Area
                && inner.kind == Kind::Area
                && around != within
                && around.contains_rect(within)
        };
        let (mut outermost, mut first) = (Vec::from_iter(0..coats.len()), 0);
        for run in coats.chunk_by(may_hold) {
            if run.len() >= SHALLOWEST {
                let held =
                    parallel::each(run.len() - 1, &|outer| holds(&run[outer].region, &run[outer + 1].region));
                for outer in (first..).zip(held).filter_map(|(outer, is_held)| is_held.then_some(outer)) {
                    outermost[outer + 1] = outermost[outer];
                }
            }
            first += run.len();
        }
        Self(outermost)
    }

    /// Takes a coat that is missed. Gives the depth from which all up to that one are, as far as its nest tells.
    pub fn first_missed(&self, depth: usize, misses: impl Fn(usize) -> bool) -> usize {
        let (mut low, mut high) = (self.0[depth], depth);
        while low < high {
            let middle = low + (high - low) / 2;
            if misses(middle) { high = middle } else { low = middle + 1 }
        }
        high
    }
}

fn holds(outer: &Region, inner: &Region) -> bool {
    let lies = |edge: &Region, other: &Region, wanted: Sides| {
        edge.filling().0.iter().all(|ring| other.sides(ring).all(wanted))
    };
    lies(inner, outer, Sides::INSIDE) && lies(outer, inner, Sides::OUTSIDE)
}
