//! Where two fitted runs cross, and the drawn ones do not, both are fitted again with less room there.

use std::sync::OnceLock;

use kurbo::Vec2;

use super::run::{Fitted, Narrow, Run};
use crate::base::error::Result;
use crate::base::parallel;
use crate::geometry::crossings::{crossing, touch};
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::Vector;

/// The shares of its room that a fit is left in turn, as long as it crosses at a place.
const SHARES: [f64; 4] = [0.5, 0.25, 0.1, 0.0];
/// A new fit may cross elsewhere, so there are more rounds than shares.
const ROUNDS: usize = 12;
/// In tolerances: how far a narrow place reaches beyond the drawn lines on both sides,
const REACH: f64 = 2.0;
/// and how far a crossing may have moved from where those cross.
const DRIFT: f64 = 4.0;
/// The share of the slack to which crossings are sought.
const ERROR: f64 = 0.1;

/// Returns a run that still crosses another, and the place, if there is one.
pub(super) fn run(
    runs: &mut [Run],
    fitted: &mut [Fitted],
    slack: f64,
    fit: &(dyn Fn(&Run) -> Result<Fitted> + Sync),
) -> Result<Option<(usize, Vec2)>> {
    let indexes: Vec<OnceLock<Boxes>> = runs.iter().map(|_| OnceLock::new()).collect();
    let mut is_fresh: Vec<bool> = runs.iter().map(|run| run.is_in_map).collect();
    let mut left = None;
    for round in 0..=ROUNDS {
        if !is_fresh.contains(&true) {
            break;
        }
        let found = Search { runs, fitted, indexes: &indexes, slack }.crossings(&is_fresh);
        is_fresh.fill(false);
        let mut narrows = Vec::new();
        for (pair, centre, radius) in found {
            let tighter = |run: usize| {
                let before =
                    runs[run].narrows.iter().filter(|narrow| (narrow.centre - centre).norm() < narrow.radius);
                let least = before.map(|narrow| narrow.share).fold(1.0, f64::min);
                let share = SHARES
                    .into_iter()
                    .find(|&share| share < least && fitted[run].is_new && round < ROUNDS)?;
                Some((run, Narrow { centre, radius, share }))
            };
            let count = narrows.len();
            narrows.extend(pair.into_iter().filter_map(tighter));
            left = left.or((narrows.len() == count).then_some((pair[0], centre)));
        }
        for (run, narrow) in narrows {
            runs[run].narrows.push(narrow);
            is_fresh[run] = true;
        }
        let fresh: Vec<usize> = (0..runs.len()).filter(|&run| is_fresh[run]).collect();
        for (&run, new) in fresh.iter().zip(parallel::map(&fresh, |&run| fit(&runs[run]))) {
            fitted[run] = new?;
        }
    }
    Ok(left)
}

struct Search<'a> {
    runs: &'a [Run],
    fitted: &'a [Fitted],
    /// Of each run's drawn segments.
    indexes: &'a [OnceLock<Boxes>],
    slack: f64,
}

/// A run's index, and that of one of its segments.
type Piece = (usize, usize);

impl Search<'_> {
    /// Each new crossing of a fresh run: the two runs, the place, and how far round it they need less room.
    fn crossings(&self, is_fresh: &[bool]) -> Vec<([usize; 2], Vec2, f64)> {
        let pieces: Vec<Piece> = (0..)
            .zip(self.fitted)
            .flat_map(|(run, fitted)| (0..fitted.curve.segment_count()).map(move |segment| (run, segment)))
            .collect();
        let cubic = |(run, segment): Piece| self.fitted[run].curve.cubic::<Vec2>(segment);
        let index = Boxes::new(pieces.iter().map(|&piece| cubic(piece).hull()).collect());
        let of_piece = |&own: &Piece| {
            let mut found = Vec::new();
            let is_due = |other: &Piece| {
                let matters = [own.0, other.0].iter().any(|&run| self.runs[run].is_in_map);
                let has_moved = self.fitted[own.0].is_new || self.fitted[other.0].is_new;
                matters && has_moved && (*other > own || !is_fresh[other.0])
            };
            for other in index.near(cubic(own).hull()).map(|other| pieces[other]).filter(is_due) {
                let (pair, runs) = ([cubic(own), cubic(other)], [own.0, other.0]);
                let is_new = |place: Vec2| !self.is_joint(pair, place) && !self.met_as_drawn(runs, place);
                found.extend(
                    crossing(pair, ERROR * self.slack, &is_new)
                        .map(|place| (runs, place, self.radius(runs, place, REACH))),
                );
            }
            found
        };
        let fresh: Vec<Piece> = pieces.iter().copied().filter(|&(run, _)| is_fresh[run]).collect();
        parallel::map(&fresh, of_piece).concat()
    }

    /// Whether a place is an end of both.
    fn is_joint(&self, pair: [Cubic<Vec2>; 2], place: Vec2) -> bool {
        pair.iter()
            .all(|Cubic([start, .., end])| (*start - place).norm().min((*end - place).norm()) <= self.slack)
    }

    /// The distance from a place to the farther of two runs as drawn, and some tolerances more.
    fn radius(&self, runs: [usize; 2], place: Vec2, tolerances: f64) -> f64 {
        let radius = |run: usize| {
            let Run { drawn, tolerance, .. } = &self.runs[run];
            let mut reach = tolerance.unwrap_or(self.slack);
            let distance = loop {
                let distances = self.near(run, place, reach).map(|segment| distance(drawn, segment, place));
                match distances.min_by(f64::total_cmp) {
                    Some(distance) if distance <= reach => break distance,
                    _ if !reach.is_finite() => break 0.0,
                    _ => reach *= 2.0,
                }
            };
            distance + tolerances * tolerance.unwrap_or(distance)
        };
        radius(runs[0]).max(radius(runs[1]))
    }

    fn near(&self, run: usize, place: Vec2, reach: f64) -> impl Iterator<Item = usize> {
        let hulls = || Boxes::new(self.runs[run].drawn.cubics::<Vec2>().map(|cubic| cubic.hull()).collect());
        self.indexes[run].get_or_init(hulls).near(around(place, reach))
    }

    /// Whether the drawn runs cross or touch near a place, other than at their junctions.
    fn met_as_drawn(&self, runs: [usize; 2], place: Vec2) -> bool {
        let (reach, [one, other]) = (self.radius(runs, place, DRIFT), runs.map(|run| &self.runs[run].drawn));
        let is_end = |curve: &Curve, at: Vec2| {
            !curve.is_closed()
                && [curve.start(), curve.end()].iter().any(|&end| (end - at).norm() <= self.slack)
        };
        self.near(runs[0], place, reach).any(|own| {
            let pair = |segment: usize| [one.cubic(own), other.cubic(segment)];
            let hull = one.cubic::<Vec2>(own).hull().inflate(self.slack, self.slack);
            let count = one.segment_count();
            self.indexes[runs[1]].get().into_iter().flat_map(|index| index.near(hull)).any(|segment| {
                let is_next = runs[0] == runs[1] && [0, 1, count - 1].contains(&own.abs_diff(segment));
                let counts =
                    |at: Vec2| !(is_end(one, at) && is_end(other, at)) && (at - place).norm() <= reach;
                let error = ERROR * self.slack;
                !is_next
                    && (touch(pair(segment), error, &counts)
                        || crossing(pair(segment), error, &counts).is_some())
            })
        })
    }
}

fn distance(curve: &Curve, segment: usize, place: Vec2) -> f64 {
    let cubic = curve.cubic::<Vec2>(segment);
    if cubic.is_line() {
        return place.distance_to_edge(cubic.0[0], cubic.0[3]);
    }
    kurbo::ParamCurveNearest::nearest(&cubic.top_view(), place.to_point(), 1e-9).distance_sq.sqrt()
}
