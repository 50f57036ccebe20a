//! The segments of some curves, and how another curve lies among them.
//!
//! The other curve is cut wherever anything may change: where it crosses an edge, and where an edge that runs
//! along it ends. Each span is then judged on its own by probes beside it. So a needless cut does no harm,
//! and a doubtful one spoils nothing further on, as it would if crossings were counted.

use std::sync::Arc;

use kurbo::{Rect, Vec2};

use super::contact::{crossings, nearest, winding};
use super::{FillRule, Sides, Spans};
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::Vector;

/// Where a span is probed. None is a simple fraction, since that is where drawings have their tangencies.
const PROBES: [f64; 3] = [0.4713, 0.1879, 0.8291];
/// Flat pieces stay within this share of the slack, so a probe is always clear of the edge that it is beside.
const FLATNESS: f64 = 0.25;
/// The sine of the widest angle at which an edge may be running along a curve.
const ALONGSIDE: f64 = 0.2;
/// A cubic with more edges in its box is halved, up to this many times.
const CROWD: usize = 64;
const MOST_HALVINGS: u32 = 8;

#[derive(Debug)]
pub(super) struct Edges {
    cubics: Vec<Cubic<Vec2>>,
    boxes: Boxes,
    slack: f64,
}

impl Edges {
    pub fn new(curves: &[Arc<Curve>], slack: f64) -> Self {
        let cubics: Vec<Cubic<Vec2>> = curves.iter().flat_map(|curve| curve.cubics()).collect();
        Self { boxes: Boxes::new(cubics.iter().map(Cubic::hull).collect()), cubics, slack }
    }

    fn near(&self, area: Rect) -> impl Iterator<Item = &Cubic<Vec2>> {
        self.boxes.near(area.inflate(self.slack, self.slack)).map(|index| &self.cubics[index])
    }

    /// The edges that may touch a cubic. A long slanting one has far more in its box than in those of its halves.
    fn beside(&self, cubic: &Cubic<Vec2>) -> impl Iterator<Item = &Cubic<Vec2>> {
        let mut found = Vec::new();
        self.gather(cubic, MOST_HALVINGS, &mut found);
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|index| &self.cubics[index])
    }

    fn gather(&self, cubic: &Cubic<Vec2>, halvings: u32, found: &mut Vec<usize>) {
        let (before, near) = (found.len(), self.boxes.near(cubic.hull().inflate(self.slack, self.slack)));
        found.extend(near.take(if halvings > 0 { CROWD + 1 } else { usize::MAX }));
        if halvings > 0 && found.len() - before > CROWD {
            found.truncate(before);
            <[_; 2]>::from(cubic.split(0.5)).iter().for_each(|half| self.gather(half, halvings - 1, found));
        }
    }

    /// Whether an edge may pass through a rectangle.
    pub fn enter(&self, area: Rect) -> bool {
        self.near(area).next().is_some()
    }

    /// Whether a point is within the slack of an edge.
    pub fn touch(&self, point: Vec2) -> bool {
        self.near(around(point, 0.0))
            .any(|edge| nearest(edge, point, self.slack, FLATNESS * self.slack).is_some())
    }

    pub fn enclose(&self, point: Vec2, rule: FillRule) -> bool {
        let ahead = self.boxes.near(Rect::new(point.x, point.y, f64::MAX, point.y));
        rule.fills(ahead.map(|index| winding(&self.cubics[index], point, FLATNESS * self.slack)).sum())
    }

    /// Which sides of a cubic the edges enclose.
    pub fn sides(&self, cubic: &Cubic<Vec2>, rule: FillRule) -> Spans<Sides> {
        let (mut cuts, mut is_clear) = (Vec::new(), true);
        for edge in self.beside(cubic) {
            is_clear = false;
            if edge != cubic && edge.reversed() != *cubic {
                crossings(cubic, edge, FLATNESS * self.slack, &mut cuts);
                self.partings(cubic, edge, &mut cuts);
            }
        }
        if is_clear {
            return Spans::even(Sides::both(self.enclose(cubic.0[0], rule)));
        }
        let probe = |t: f64| {
            // A dot has no sides of its own. Few edges run at this slant.
            let direction = cubic.velocity(t).unit().unwrap_or(Vec2::new(0.96, 0.28));
            let (point, step) = (cubic.eval(t), direction.turn_90() * self.slack);
            Sides { left: self.enclose(point + step, rule), right: self.enclose(point - step, rule) }
        };
        // A span is on an edge only if every probe is: one alone may have met a tangency.
        judged(cuts, &|places| {
            let middle = probe(places[0]);
            let mut others = places[1..].iter().take_while(|_| middle.is_edge()).map(|&t| probe(t));
            others.find(|sides| !sides.is_edge()).unwrap_or(middle)
        })
    }

    /// Both sides where a cubic runs along the edges, and neither elsewhere.
    pub fn along(&self, cubic: &Cubic<Vec2>) -> Spans<Sides> {
        let mut cuts = Vec::new();
        self.beside(cubic).for_each(|edge| self.partings(cubic, edge, &mut cuts));
        judged(cuts, &|places| Sides::both(places.iter().all(|&t| self.touch(cubic.eval(t)))))
    }

    /// Adds each `t` at which an edge that may run along the cubic ends.
    fn partings(&self, cubic: &Cubic<Vec2>, edge: &Cubic<Vec2>, cuts: &mut Vec<f64>) {
        for edge in [*edge, edge.reversed()] {
            if let Some(t) = nearest(cubic, edge.0[0], self.slack, FLATNESS * self.slack)
                && let Some((own, other)) = cubic.velocity(t).unit().zip(edge.start_direction())
                && own.cross(other).abs() < ALONGSIDE
            {
                cuts.push(t);
            }
        }
    }
}

/// The spans between the cuts, each with the verdict on its probes.
fn judged(mut cuts: Vec<f64>, verdict: &dyn Fn([f64; 3]) -> Sides) -> Spans<Sides> {
    /// Cuts nearer than this in `t` are one, found twice.
    const SAME: f64 = 1e-9;
    cuts.retain(|t| (SAME..1.0 - SAME).contains(t));
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier < SAME);
    let (mut spans, mut from) = (Spans::new(), 0.0);
    for to in cuts.into_iter().chain([1.0]) {
        spans.push(to, verdict(PROBES.map(|share| from + (to - from) * share)));
        from = to;
    }
    spans
}
