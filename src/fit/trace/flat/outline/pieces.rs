//! The lines and arcs that describe a border most briefly.
//!
//! A description costs its points' squared errors, each in units of that point's doubt, and a price for each piece.
//! Dynamic programming finds the cheapest among likely breaks, which are then moved to where they cost least.

use std::ops::Range;

use kurbo::Vec2;

use super::Sample;
use super::moments::Moments;
use crate::fit::primitives::Circle;
use crate::geometry::vector::Vector;

/// The price of a line, and of an arc, which has one more unknown. Errors of neighbouring points go together, so
/// these are several times what independent ones would ask.
const LINE: f64 = 16.0;
const ARC: f64 = 22.0;
/// Fewer points than this lie on some circle whatever they are.
const LEAST_ON_ARC: usize = 4;
/// A border whose ends are nearer than this share of its length has turned back, as at the tip of a thin wedge.
const LEAST_CHORD: f64 = 0.7;
/// Where a border turns within a pixel, a point is off by about this share of its distance from its neighbours' chord.
const BLUNTING: f64 = 0.45;
/// But by no more than this many doubts.
const MOST_BLUNTING: f64 = 4.0;
/// A break is likely at each vertex of a polygon that keeps within this many doubts,
const POLYGON_DOUBTS: f64 = 3.0;
/// and is tried at about this many places along the border besides.
const EVEN_BREAKS: usize = 300;
/// No piece spans more likely breaks than this, which bounds the time. Those that are cut short are merged later.
const MOST_SPANNED: usize = 400;
/// How many points a break may move in one sweep.
const MOST_SHIFT: usize = 24;
const SWEEPS: usize = 3;

#[derive(Clone)]
pub(super) struct Piece {
    pub points: Range<usize>,
    /// It runs as the points do.
    pub circle: Circle,
    /// Whether it rounds a corner, and so makes none.
    pub is_fillet: bool,
}

pub(super) struct Trail {
    pub samples: Vec<Sample>,
    pub weights: Vec<f64>,
    /// The length up to each sample.
    lengths: Vec<f64>,
}

impl Trail {
    pub fn new(samples: Vec<Sample>, is_ring: bool) -> Self {
        let (count, mut weights, mut lengths) = (samples.len(), Vec::new(), vec![0.0]);
        for (index, sample) in samples.iter().enumerate() {
            let (before, after) = (samples[(index + count - 1) % count], samples[(index + 1) % count]);
            let is_inner = is_ring || (1..count - 1).contains(&index);
            let bend = if is_inner { sample.point.distance_to_edge(before.point, after.point) } else { 0.0 };
            // Noise alone takes a point this far from the chord.
            let blunting = (BLUNTING * (bend - sample.doubt)).clamp(0.0, MOST_BLUNTING * sample.doubt);
            weights.push(1.0 / (sample.doubt * sample.doubt + blunting * blunting));
            lengths.push(lengths[index] + (after.point - sample.point).norm());
        }
        Self { samples, weights, lengths }
    }

    pub fn point(&self, index: usize) -> Vec2 {
        self.samples[index].point
    }

    /// Each sample stands for a pixel's length.
    pub fn length(&self, points: &Range<usize>) -> f64 {
        self.lengths[points.end - 1] - self.lengths[points.start] + 1.0
    }

    pub fn moments(&self, points: Range<usize>) -> Moments {
        let mut moments = Moments::new(self.point(points.start));
        points.for_each(|index| moments.add(self.point(index), self.weights[index]));
        moments
    }

    /// The price of these points as one piece, and whether that is an arc.
    fn cost(&self, moments: &Moments, points: Range<usize>) -> (f64, bool) {
        let chord = (self.point(points.end - 1) - self.point(points.start)).norm();
        let is_onward = points.len() > 1 && chord + 1.0 >= LEAST_CHORD * self.length(&points);
        let line = if is_onward { LINE + moments.regression(false).misfit } else { f64::INFINITY };
        if line <= ARC || points.len() < LEAST_ON_ARC {
            return (line, false);
        }
        let arc = ARC + moments.regression(true).misfit;
        // An arc that is no better has found the same line, which may be one that turns back.
        let is_bent = is_onward
            || arc - ARC + LINE < moments.regression(false).misfit
            || moments.circle(true).curvature.abs() * self.length(&points) > 1.0;
        if arc < line && is_bent { (arc, true) } else { (line, false) }
    }

    pub fn pieces(&self) -> Vec<Piece> {
        let mut breaks = self.cheapest(&self.likely_breaks());
        for _ in 0..SWEEPS {
            let (before, mut index) = (breaks.clone(), 1);
            while index + 1 < breaks.len() {
                if let Some(best) = self.best_break([breaks[index - 1], breaks[index], breaks[index + 1]]) {
                    breaks[index] = best;
                    index += 1;
                } else {
                    breaks.remove(index);
                }
            }
            if breaks == before {
                break;
            }
        }
        breaks.windows(2).map(|pair| self.piece(pair[0]..pair[1])).collect()
    }

    fn piece(&self, points: Range<usize>) -> Piece {
        let moments = self.moments(points.clone());
        let circle = moments.circle(self.cost(&moments, points.clone()).1);
        let steps = self.samples[points.clone()].windows(2);
        let onward: f64 =
            steps.map(|pair| circle.direction_at(pair[0].point).dot(pair[1].point - pair[0].point)).sum();
        Piece { points, circle: if onward < 0.0 { circle.reversed() } else { circle }, is_fillet: false }
    }

    /// The indices of the points that a piece may start with, and the count of all.
    fn likely_breaks(&self) -> Vec<usize> {
        let count = self.samples.len();
        let mut breaks: Vec<usize> = (0..count).step_by(count.div_ceil(EVEN_BREAKS)).chain([count]).collect();
        let mut spans: Vec<(usize, usize)> =
            breaks.windows(2).map(|pair| (pair[0], pair[1].min(count - 1))).collect();
        // Douglas and Peucker's splitting.
        while let Some((first, last)) = spans.pop() {
            let off = |index: usize| {
                self.point(index).distance_to_edge(self.point(first), self.point(last))
                    / self.samples[index].doubt
            };
            let worst = (first + 1..last).map(|index| (off(index), index)).max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, index)) = worst.filter(|worst| worst.0 > POLYGON_DOUBTS) {
                breaks.extend([index, index + 1]);
                spans.extend([(first, index), (index, last)]);
            }
        }
        breaks.sort_unstable();
        breaks.dedup();
        breaks
    }

    fn cheapest(&self, breaks: &[usize]) -> Vec<usize> {
        // For each break, the cost up to it and the break before.
        let mut best = vec![(0.0, 0)];
        for last in 1..breaks.len() {
            let (mut moments, mut own) = (Moments::new(self.point(breaks[last] - 1)), (f64::INFINITY, 0));
            for first in (last.saturating_sub(MOST_SPANNED)..last).rev() {
                (breaks[first]..breaks[first + 1])
                    .for_each(|index| moments.add(self.point(index), self.weights[index]));
                let total = best[first].0 + self.cost(&moments, breaks[first]..breaks[last]).0;
                if total < own.0 {
                    own = (total, first);
                } else if total.is_finite() && total > own.0 + 3.0 * ARC {
                    // A longer piece errs at least as much, and saves only a piece or two.
                    break;
                }
            }
            best.push(own);
        }
        let (mut chosen, mut last) = (Vec::new(), breaks.len() - 1);
        while last > 0 {
            chosen.push(breaks[last]);
            last = best[last].1;
        }
        chosen.push(0);
        chosen.reverse();
        chosen
    }

    /// Where the break between two pieces costs least, or `None` if they are better as one.
    fn best_break(&self, [start, old, end]: [usize; 3]) -> Option<usize> {
        let tried = old.saturating_sub(MOST_SHIFT).max(start + 1)..(old + MOST_SHIFT).min(end);
        let (mut moments, mut costs) = (Moments::new(self.point(start)), Vec::new());
        for index in start..end {
            if tried.contains(&index) {
                costs.push(self.cost(&moments, start..index).0);
            }
            moments.add(self.point(index), self.weights[index]);
        }
        let merged = self.cost(&moments, start..end).0;
        let mut moments = Moments::new(self.point(end - 1));
        for index in (tried.start..end).rev() {
            moments.add(self.point(index), self.weights[index]);
            if tried.contains(&index) {
                costs[index - tried.start] += self.cost(&moments, index..end).0;
            }
        }
        let (best, cost) = tried.zip(costs).min_by(|a, b| a.1.total_cmp(&b.1))?;
        (cost < merged).then_some(best)
    }
}
