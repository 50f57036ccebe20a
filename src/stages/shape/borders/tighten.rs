//! Where two fitted runs cross, and the drawn ones do not, both are fitted again with less room there.

use std::cell::Cell;
use std::sync::OnceLock;

use kurbo::{ParamCurveNearest, Rect, Vec2};

use super::run::{Fitted, Narrow, Run};
use crate::base::error::Result;
use crate::base::parallel;
use crate::geometry::crossings::{crossing, touch};
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::Vector;

/// The shares of its room that a fit is left in turn, as long as it crosses at a place.
const SHARES: [f64; 4] = [0.5, 0.25, 0.1, 0.0];
/// A new fit may cross elsewhere, so there are more rounds than shares. What crosses after them stays as drawn.
const ROUNDS: usize = 12;
/// In tolerances: how far a narrow place reaches beyond the drawn lines on both sides,
const REACH: f64 = 2.0;
/// and how far a crossing may have moved from where those cross.
const DRIFT: f64 = 4.0;
/// In tolerances. Outlines that are nearer than this, and have no junctions, are layers that were traced alike.
const LEAST_GAP: f64 = 0.1;
/// A segment that crosses more others than this, as drawn, is in a tangle. There nothing lies side by side.
const MOST_OVERLAPS: usize = 3;
/// The share of the slack to which crossings are sought.
const ERROR: f64 = 0.1;

pub(super) fn run(
    runs: &mut [Run],
    fitted: &mut [Fitted],
    slack: f64,
    fit: &(dyn Fn(&Run) -> Result<Fitted> + Sync),
) -> Result<()> {
    let indexes: Vec<OnceLock<Boxes>> = runs.iter().map(|_| OnceLock::new()).collect();
    let mut is_fresh: Vec<bool> = fitted.iter().map(|fitted| fitted.is_new).collect();
    for round in 0.. {
        let narrows = Search { runs, fitted, indexes: &indexes, is_fresh: &is_fresh, slack }.narrows();
        if narrows.is_empty() {
            break;
        }
        is_fresh.fill(false);
        for (run, narrow) in narrows {
            runs[run].narrows.push(narrow);
            is_fresh[run] = true;
        }
        let fresh: Vec<usize> = (0..runs.len()).filter(|&run| is_fresh[run]).collect();
        let again = |&run: &usize| if round < ROUNDS { fit(&runs[run]) } else { Ok(runs[run].as_drawn()) };
        for (&run, new) in fresh.iter().zip(parallel::map(&fresh, again)) {
            fitted[run] = new?;
        }
    }
    Ok(())
}

struct Search<'a> {
    runs: &'a [Run],
    fitted: &'a [Fitted],
    /// Of each run's drawn segments.
    indexes: &'a [OnceLock<Boxes>],
    /// For each run, whether it has moved since the last search.
    is_fresh: &'a [bool],
    slack: f64,
}

/// A run's index, and that of one of its fitted segments.
type Piece = (usize, usize);

impl Search<'_> {
    /// For each new crossing, where its runs need less room.
    #[inline(never)]
    fn narrows(&self) -> Vec<(usize, Narrow)> {
        let of_run =
            |run: usize| (0..self.fitted[run].curve.segment_count()).map(move |segment| (run, segment));
        let pieces: Vec<Piece> = (0..self.runs.len()).flat_map(of_run).collect();
        let index = Boxes::new(pieces.iter().map(|&piece| self.cubic(piece).hull()).collect());
        let of_piece = |&own: &Piece| {
            let near = index.near(self.cubic(own).hull()).map(|other| pieces[other]);
            let crossings = self.crossings(own, near.filter(|&other| self.is_due(own, other)));
            let narrows = crossings
                .into_iter()
                .flat_map(|(pair, place)| pair.map(|run| Some((run, self.narrow(run, pair, place)?))));
            narrows.flatten().collect::<Vec<_>>()
        };
        let fresh: Vec<Piece> = pieces.iter().copied().filter(|&(run, _)| self.is_fresh[run]).collect();
        parallel::map(&fresh, of_piece).concat()
    }

    fn cubic(&self, (run, segment): Piece) -> Cubic<Vec2> {
        self.fitted[run].curve.cubic(segment)
    }

    /// Whether a fresh piece must be kept from crossing another, and is the one of the two that sees to it.
    fn is_due(&self, own: Piece, other: Piece) -> bool {
        let runs = [own.0, other.0].map(|run| &self.runs[run]);
        let are_outlines = runs.iter().all(|run| run.drawn.is_closed());
        (are_outlines || runs.iter().any(|run| run.is_in_map)) && (other > own || !self.is_fresh[other.0])
    }

    /// The two runs and the place of each new crossing of a piece with others.
    fn crossings(&self, own: Piece, others: impl Iterator<Item = Piece>) -> Vec<([usize; 2], Vec2)> {
        let (mut found, overlaps) = (Vec::new(), Cell::new(0));
        for other in others {
            let (cubics, runs) = ([own, other].map(|piece| self.cubic(piece)), [own.0, other.0]);
            let is_new = |place: Vec2| {
                if cubics.iter().all(|&Cubic([start, .., end])| self.is_at_any([start, end], place)) {
                    return false;
                }
                let is_old = self.met_as_drawn(runs, place);
                overlaps.set(overlaps.get() + usize::from(is_old));
                !is_old && (runs.iter().all(|&run| self.runs[run].is_in_map) || self.are_apart(runs, place))
            };
            found.extend(crossing(cubics, ERROR * self.slack, &is_new).map(|place| (runs, place)));
            if overlaps.get() > MOST_OVERLAPS {
                return Vec::new();
            }
        }
        found
    }

    /// `None` if the run has no room left to lose there.
    fn narrow(&self, run: usize, pair: [usize; 2], centre: Vec2) -> Option<Narrow> {
        let drawn = self.nearest(run, centre);
        let reaching =
            self.runs[run].narrows.iter().filter(|narrow| (narrow.centre - drawn).norm() <= narrow.radius);
        let least = reaching.map(|narrow| narrow.share).fold(1.0, f64::min);
        let share = SHARES.into_iter().find(|&share| share < least && self.fitted[run].is_new)?;
        Some(Narrow { centre, radius: self.radius(pair, centre, REACH), share })
    }

    fn is_at_any(&self, ends: [Vec2; 2], place: Vec2) -> bool {
        ends.iter().any(|&end| (end - place).norm() <= self.slack)
    }

    /// The distance from a place to the farther of two runs as drawn, and some tolerances more.
    fn radius(&self, runs: [usize; 2], place: Vec2, tolerances: f64) -> f64 {
        let radius = |run: usize| {
            let distance = (self.nearest(run, place) - place).norm();
            distance + tolerances * self.runs[run].tolerance.unwrap_or(distance + self.slack)
        };
        radius(runs[0]).max(radius(runs[1]))
    }

    /// Whether two outlines that are no neighbours were drawn far enough apart, near a place, to keep so.
    fn are_apart(&self, [one, other]: [usize; 2], place: Vec2) -> bool {
        if one == other {
            return true;
        }
        let own = self.nearest(one, place);
        (self.nearest(other, own) - own).norm() > LEAST_GAP * self.runs[one].tolerance.unwrap_or(0.0)
    }

    /// The nearest point of a run as drawn.
    fn nearest(&self, run: usize, place: Vec2) -> Vec2 {
        let Run { drawn, tolerance, .. } = &self.runs[run];
        let on_segment = |segment: usize| match drawn.cubic::<Vec2>(segment) {
            cubic @ Cubic([start, .., end]) if cubic.is_line() => {
                start.mix(end, place.share_along(start, end))
            }
            cubic => cubic.eval(cubic.top_view().nearest(place.to_point(), 1e-9).t),
        };
        let mut reach = tolerance.unwrap_or(0.0).max(self.slack);
        while reach.is_finite() {
            let points = self.near(run, around(place, reach)).map(on_segment);
            match points.min_by(|a, b| (*a - place).norm().total_cmp(&(*b - place).norm())) {
                Some(point) if (point - place).norm() <= reach => return point,
                _ => reach *= 2.0,
            }
        }
        place
    }

    /// The drawn segments of a run that may lie in a rectangle.
    fn near(&self, run: usize, area: Rect) -> impl Iterator<Item = usize> {
        let hulls = || Boxes::new(self.runs[run].drawn.cubics::<Vec2>().map(|cubic| cubic.hull()).collect());
        self.indexes[run].get_or_init(hulls).near(area)
    }

    /// Whether the drawn runs cross or touch near a place, other than at their junctions.
    #[inline(never)]
    fn met_as_drawn(&self, runs: [usize; 2], place: Vec2) -> bool {
        let (reach, error) = (self.radius(runs, place, DRIFT), ERROR * self.slack);
        let [one, other] = runs.map(|run| &self.runs[run].drawn);
        let is_end =
            |curve: &Curve, at: Vec2| !curve.is_closed() && self.is_at_any([curve.start(), curve.end()], at);
        let counts = |at: Vec2| !(is_end(one, at) && is_end(other, at)) && (at - place).norm() <= reach;
        let meet = |own: usize, segment: usize| {
            let is_next =
                runs[0] == runs[1] && [0, 1, one.segment_count() - 1].contains(&own.abs_diff(segment));
            let pair = [one.cubic(own), other.cubic(segment)];
            !is_next && (touch(pair, error, &counts) || crossing(pair, error, &counts).is_some())
        };
        self.near(runs[0], around(place, reach)).any(|own| {
            let hull = one.cubic::<Vec2>(own).hull().inflate(self.slack, self.slack);
            self.near(runs[1], hull).any(|segment| meet(own, segment))
        })
    }
}
