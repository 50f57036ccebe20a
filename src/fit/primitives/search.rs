//! The search for runs between two breaks of an outline.

use super::circle::{Estimate, roughness};
use super::outline::{MOST_ROUNDING, Outline};
use super::run::{Kind, LEAST_HEIGHT, Run, height, is_distinct_line, rough_circle};
use crate::base::quantile::quantile;
use crate::base::sort::Sort;

/// In tolerances: how near to one circle the points are that are looked at together. The first is for the coarsest
/// rounding, and the others part primitives that it took for one.
const LOOKS: [f64; 3] = [1.5 * MOST_ROUNDING, MOST_ROUNDING / 6.0, MOST_ROUNDING / 48.0];
/// The share of such a stretch, at each end, that may belong to its neighbours.
const FRINGE: f64 = 0.2;
/// Rounding puts points off their circle by up to this many times their roughness.
const ROUGHNESS_FACTOR: f64 = 3.0;
/// They are off by about this many times the lower quartile of their roughness,
const QUARTILE_FACTOR: f64 = 7.0;
/// taken over this many further points on each side,
const SURROUNDINGS: usize = 12;
/// and by this many times that at most.
const NOISE_MARGIN: f64 = 2.0;
/// A circle through three of the points misses the others by up to this many times as much as the best one.
const ROUGH_CIRCLE: f64 = 3.0;
/// A point at a run's end is not its own if it misses by this many times as much as any in the middle.
const STRAY: f64 = 1.5;
/// Each trimming lets the circle suit the middle better, and so shows further strays.
const TRIMMINGS: usize = 4;
/// Many programs flatten a circle's cubics, which are off by up to this share of the radius, on either side,
const CUBIC_ERROR: f64 = 3e-4;
/// and by up to this share of an arc's height.
const CUBIC_HEIGHT_ERROR: f64 = 1e-3;

/// For runs of one kind, among vertices that have no break between them.
pub(super) struct Search<'a> {
    pub outline: &'a Outline<'a>,
    pub kind: Kind,
    pub first: usize,
    pub last: usize,
}

impl Search<'_> {
    /// The fewest edges of a run: one more than it takes to test a circle for an arc, since any trapezium passes.
    fn fewest_edges(&self) -> usize {
        if self.kind == Kind::Line { 2 } else { 4 }
    }

    pub fn runs(&self) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        // No arc is higher than half its length.
        let length = self.outline.length(self.first, self.last);
        if !self.may_be_distinct(length, length / 2.0, self.outline.rounding) {
            return runs;
        }
        for look in LOOKS.into_iter().filter(|look| look * self.outline.tolerance > self.outline.rounding) {
            let starts = [self.first].into_iter().chain(runs.iter().map(|run| run.last));
            let gaps: Vec<(usize, usize)> =
                starts.zip(runs.iter().map(|run| run.first).chain([self.last])).collect();
            for (first, last) in gaps {
                self.scan(first, last, look * self.outline.tolerance, &mut runs);
            }
            runs.order_by_key(|run| run.first);
        }
        runs
    }

    /// Takes one stretch after another that stays `within` of a circle, and adds the run in its middle, if it has one.
    fn scan(&self, mut from: usize, last: usize, within: f64, runs: &mut Vec<Run>) {
        let fewest = self.fewest_edges();
        while from + fewest <= last {
            if !self.fits_roughly(from, from + fewest, within) {
                from += 1;
                continue;
            }
            let to = from
                + fewest
                + most(last - from - fewest, |more| self.fits_roughly(from, from + fewest + more, within));
            if let Some(run) = self.run_within(from, to) {
                runs.push(run);
                from = run.last.max(from + 1);
            } else {
                from = to + 1 - fewest;
            }
        }
    }

    /// The run in the middle of a stretch, if it is a primitive: a true one, or else the cubics of an arc.
    fn run_within(&self, from: usize, to: usize) -> Option<Run> {
        let (middle, noise) = ((from + to - self.fewest_edges()) / 2, self.noise_around(from, to));
        // The stretch may be only the later half of the run.
        let (length, height, curvature) = self.measure(from, to)?;
        if !self.may_be_distinct(2.0 * length, 4.0 * height, noise) {
            return None;
        }
        let (rounding, of_cubics) =
            (self.rounding_within(from, to), (CUBIC_HEIGHT_ERROR * height).min(CUBIC_ERROR / curvature));
        let within = rounding.max(NOISE_MARGIN * noise).min(LOOKS[0] * self.outline.tolerance);
        let exact = self.run_from(middle, within, noise);
        if exact.is_none() && of_cubics > within / 2.0 {
            self.run_from(middle, within + of_cubics, noise)
        } else {
            exact
        }
    }

    /// The longest run round the fewest edges from `start`, if it is a primitive.
    fn run_from(&self, start: usize, within: f64, noise: f64) -> Option<Run> {
        let (outline, end) = (self.outline, start + self.fewest_edges());
        if !self.fits(start, end, within) {
            return None;
        }
        let (first, last) = self.grown(start, end, within);
        // The ends of two laps are none of the path's.
        let is_cut_off =
            self.last - self.first > outline.count() && (first == self.first || last == self.last);
        let (length, height, _) = self.measure(first, last)?;
        if is_cut_off || last - first > outline.count() || !self.may_be_distinct(length, height, noise) {
            return None;
        }
        let run = self.trimmed(first, last, noise)?;
        let run = Run { miss: run.miss.max(noise), ..run };
        (run.is_distinct(outline) && run.stops(outline, false) && run.stops(outline, true)).then_some(run)
    }

    /// Without the points at its ends that miss it by far more than those in its middle: they are its neighbours'.
    fn trimmed(&self, mut first: usize, mut last: usize, noise: f64) -> Option<Run> {
        let (outline, (from, to)) = (self.outline, self.core(first, last));
        let core = Run::fit(outline, self.kind, from, to)?;
        for _ in 0..TRIMMINGS {
            let run = Run::fit(outline, self.kind, first, last);
            let circle = run.map_or(core.circle, |run| run.circle);
            let miss = |vertex: usize| circle.offset(outline.point(vertex)).abs();
            let usual = (from..=to).map(miss).fold(noise, f64::max);
            let is_own = |&vertex: &usize| miss(vertex) <= STRAY * usual || outline.is_break(vertex);
            let own =
                ((first..from).find(is_own).unwrap_or(from), (to + 1..=last).rfind(is_own).unwrap_or(to));
            if own == (first, last) {
                return run;
            }
            (first, last) = own;
        }
        Run::fit(outline, self.kind, first, last)
    }

    /// A stretch without its fringes, as far as that leaves points enough.
    fn core(&self, from: usize, to: usize) -> (usize, usize) {
        let spare = (to - from).saturating_sub(2 * self.kind.freedoms() + 2);
        let fringe = ((FRINGE * (to - from) as f64) as usize).min(spare / 2);
        (from + fringe, to - fringe)
    }

    /// How near to one circle the middle of a stretch would stay if only rounding moved its points.
    pub fn rounding_within(&self, from: usize, to: usize) -> f64 {
        let (outline, (from, to)) = (self.outline, self.core(from, to));
        let roughness = match self.kind {
            Kind::Line => outline.points(from, to).windows(3).map(roughness).fold(0.0, f64::max),
            Kind::Arc => outline.roughnesses(from, to).iter().copied().fold(0.0, f64::max),
        };
        (ROUGHNESS_FACTOR * roughness).max(2.0 * outline.rounding).min(LOOKS[0] * outline.tolerance)
    }

    /// What rounding moves the points in and around a stretch by. Its own few may happen to lie on a circle.
    fn noise_around(&self, from: usize, to: usize) -> f64 {
        let (first, last) =
            (from.saturating_sub(SURROUNDINGS).max(self.first), (to + SURROUNDINGS).min(self.last));
        let roughnesses = self.outline.roughnesses(first, last).iter().copied();
        let roughnesses = roughnesses.step_by((last - first).div_ceil(4 * SURROUNDINGS));
        // Joints are rough too, and short arcs have more of those than of other places.
        let quartile = quantile(roughnesses, 0.25);
        (QUARTILE_FACTOR * quartile).max(self.outline.rounding)
    }

    /// A stretch's length, and roughly its height and how much it curves.
    fn measure(&self, from: usize, to: usize) -> Option<(f64, f64, f64)> {
        let (circle, length) =
            (rough_circle(self.kind, self.outline.points(from, to))?, self.outline.length(from, to));
        Some((length, height(circle, length), circle.curvature.abs()))
    }

    /// Whether a run of this size is worth fitting.
    fn may_be_distinct(&self, length: f64, height: f64, miss: f64) -> bool {
        match self.kind {
            Kind::Line => is_distinct_line(length, miss, self.outline),
            Kind::Arc => height >= LEAST_HEIGHT * miss,
        }
    }

    /// Both ends go out together at first, since a short run would bend to follow a neighbour.
    fn grown(&self, mut first: usize, mut last: usize, within: f64) -> (usize, usize) {
        let both = most((first - self.first).min(self.last - last), |more| {
            self.fits(first - more, last + more, within)
        });
        (first, last) = (first - both, last + both);
        last += most(self.last - last, |more| self.fits(first, last + more, within));
        first -= most(first - self.first, |more| self.fits(first - more, last, within));
        (first, last)
    }

    /// The last vertex of the longest run from the first, or the first of the longest to the last.
    pub fn reach(&self, forward: bool, within: f64) -> usize {
        let room = self.last - self.first;
        if forward {
            self.first + most(room, |more| self.fits(self.first, self.first + more, within))
        } else {
            self.last - most(room, |more| self.fits(self.last - more, self.last, within))
        }
    }

    fn fits_roughly(&self, first: usize, last: usize, within: f64) -> bool {
        let points = self.outline.points(first, last);
        rough_circle(self.kind, points).is_some_and(|circle| circle.holds(points, within))
    }

    fn fits(&self, first: usize, last: usize, within: f64) -> bool {
        let points = self.outline.points(first, last);
        let Some(rough) = rough_circle(self.kind, points) else { return false };
        rough.holds(points, within)
            || rough.holds(points, ROUGH_CIRCLE * within)
                && Estimate::new(rough, points).circle().holds(points, within)
    }
}

/// The largest number up to `limit` that passes a test which 0 passes, by doubling and then halving.
fn most(limit: usize, passes: impl Fn(usize) -> bool) -> usize {
    let (mut good, mut bad) = (0, limit + 1);
    while good + 1 < bad {
        let next = if bad > limit { (2 * good + 1).min(limit) } else { good.midpoint(bad) };
        if passes(next) { good = next } else { bad = next }
    }
    good
}
