//! The segments of some curves, and how another curve lies among them.
//!
//! The other curve is cut wherever anything may change: where it crosses an edge, and where an edge that runs
//! along it ends. Each span is then judged on its own by probes beside it. So a needless cut does no harm,
//! and a doubtful one spoils nothing further on, as it would if crossings were counted. Segments in a row that
//! come near no edge are one span.

use std::ops::Range;
use std::sync::Arc;

use kurbo::{Rect, Vec2};

use super::contact::{crossings, nearest, winding};
use super::{FillRule, Sides, Spans, control_bounds};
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
/// Cuts nearer than this in `t` are one, found twice.
const SAME: f64 = 1e-9;
/// A ring with more edges has an index of its own.
const SHORT_RING: usize = 32;

#[derive(Debug)]
pub(super) struct Edges {
    cubics: Vec<Cubic<Vec2>>,
    boxes: Boxes,
    /// Empty if there is only one.
    rings: Vec<Ring>,
    ring_boxes: Boxes,
    slack: f64,
}

#[derive(Debug)]
struct Ring {
    cubics: Range<usize>,
    boxes: Option<Box<Boxes>>,
}

/// How one segment of another curve meets the edges.
#[derive(Default)]
struct Meeting {
    /// Whether the segment is itself one of them.
    is_edge: bool,
    /// Whether an edge comes near, other than the segment itself and its neighbours at their joints.
    has_contact: bool,
}

impl Edges {
    /// Takes closed curves.
    pub fn new(curves: &[Arc<Curve>], slack: f64) -> Self {
        let cubics: Vec<Cubic<Vec2>> = curves.iter().flat_map(|curve| curve.cubics()).collect();
        let index = |cubics: &[Cubic<Vec2>]| Boxes::new(cubics.iter().map(Cubic::hull).collect());
        let (mut rings, mut bounds, mut first) = (Vec::new(), Vec::new(), 0);
        for curve in curves.iter().filter(|_| curves.len() > 1) {
            let own = first..first + curve.segment_count();
            first = own.end;
            let boxes = (own.len() > SHORT_RING).then(|| Box::new(index(&cubics[own.clone()])));
            rings.push(Ring { cubics: own, boxes });
            bounds.push(control_bounds(curve));
        }
        Self { boxes: index(&cubics), cubics, rings, ring_boxes: Boxes::new(bounds), slack }
    }

    fn near(&self, area: Rect) -> impl Iterator<Item = usize> {
        self.boxes.near(area.inflate(self.slack, self.slack))
    }

    /// Adds the edges that may touch a cubic. A long slanting one has far more in its box than in those of its halves.
    fn gather(&self, cubic: &Cubic<Vec2>, halvings: u32, found: &mut Vec<usize>) {
        let before = found.len();
        found.extend(self.near(cubic.hull()).take(if halvings > 0 { CROWD + 1 } else { usize::MAX }));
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
            .any(|edge| nearest(&self.cubics[edge], point, self.slack, FLATNESS * self.slack).is_some())
    }

    pub fn enclose(&self, point: Vec2, rule: FillRule) -> bool {
        let ray = Rect::new(point.x, point.y, f64::MAX, point.y);
        let turns = |edge: usize| winding(&self.cubics[edge], point, FLATNESS * self.slack);
        if self.rings.is_empty() {
            return rule.fills(self.boxes.near(ray).map(turns).sum());
        }
        // A ring winds round no point outside its box.
        let mut total = 0;
        for Ring { cubics, boxes } in self.ring_boxes.near(around(point, 0.0)).map(|ring| &self.rings[ring]) {
            total += match boxes {
                Some(boxes) => boxes.near(ray).map(|edge| turns(cubics.start + edge)).sum::<i32>(),
                None => cubics.clone().map(turns).sum(),
            };
        }
        rule.fills(total)
    }

    /// Which sides of a chain of cubics the edges enclose.
    pub fn sides(&self, chain: &[Cubic<Vec2>], rule: FillRule) -> Spans<Sides> {
        let (mut spans, mut cuts, mut near) = (Spans::new(), Vec::new(), Vec::new());
        // The verdict on the segment before, if nothing can have changed since.
        let mut settled = None;
        for (index, cubic) in chain.iter().enumerate() {
            let Meeting { is_edge, has_contact } = self.meeting(chain, index, &mut near, &mut cuts);
            if !has_contact {
                let sides = match settled {
                    Some(sides) => sides,
                    None if is_edge => self.judge(cubic, [0.0, 1.0], true, rule),
                    None => Sides::both(self.enclose(cubic.eval(PROBES[0]), rule)),
                };
                // An edge may have been judged where its ring is too thin to probe.
                settled = Some(sides).filter(|sides| sides.is_edge() == is_edge);
                spans.push(index as f64 + 1.0, sides);
                continue;
            }
            settled = None;
            cuts.sort_unstable_by(f64::total_cmp);
            cuts.dedup_by(|later, earlier| *later - *earlier < SAME);
            let mut from = 0.0;
            for to in cuts.drain(..).chain([1.0]) {
                spans.push(index as f64 + to, self.judge(cubic, [from, to], is_edge, rule));
                from = to;
            }
        }
        spans
    }

    /// Also gives the `cuts` within the segment. `near` is only room to work in.
    fn meeting(
        &self,
        chain: &[Cubic<Vec2>],
        index: usize,
        near: &mut Vec<usize>,
        cuts: &mut Vec<f64>,
    ) -> Meeting {
        let (cubic, mut meeting) = (&chain[index], Meeting::default());
        let [before, after] = [index + chain.len() - 1, index + 1].map(|other| &chain[other % chain.len()]);
        let neighbours = [
            Some(before).filter(|other| other.0[3] == cubic.0[0]),
            Some(after).filter(|other| other.0[0] == cubic.0[3]),
        ];
        near.clear();
        self.gather(cubic, MOST_HALVINGS, near);
        near.sort_unstable();
        near.dedup();
        for edge in near.iter().map(|&edge| &self.cubics[edge]) {
            if is_same(edge, cubic) {
                // A second copy may be the other side of a spike.
                meeting.has_contact |= meeting.is_edge;
                meeting.is_edge = true;
            } else if crossings(cubic, edge, [self.slack, FLATNESS * self.slack], cuts) {
                self.partings(cubic, edge, cuts);
                meeting.has_contact |= !neighbours.iter().flatten().any(|other| is_same(edge, other));
            }
        }
        cuts.retain(|t| (SAME..1.0 - SAME).contains(t));
        meeting.has_contact |= !cuts.is_empty();
        meeting
    }

    /// Adds each `t` at which an edge that may run along the cubic ends.
    fn partings(&self, cubic: &Cubic<Vec2>, edge: &Cubic<Vec2>, cuts: &mut Vec<f64>) {
        for edge in [*edge, edge.reversed()] {
            if edge.0[0] != cubic.0[0]
                && edge.0[0] != cubic.0[3]
                && let Some(t) = nearest(cubic, edge.0[0], self.slack, FLATNESS * self.slack)
                && let Some((own, other)) = cubic.velocity(t).unit().zip(edge.start_direction())
                && own.cross(other).abs() < ALONGSIDE
            {
                cuts.push(t);
            }
        }
    }

    /// The sides of a span. One probe alone may have met a tangency, so a span is on the boundary only if all three
    /// are. But if the cubic `is_edge` itself one is enough, since the others may be where its ring tapers.
    fn judge(&self, cubic: &Cubic<Vec2>, [from, to]: [f64; 2], is_edge: bool, rule: FillRule) -> Sides {
        let probe = |share: f64| {
            let t = from + (to - from) * share;
            // A dot has no sides of its own. Few edges run at this slant.
            let direction = cubic.velocity(t).unit().unwrap_or(Vec2::new(0.96, 0.28));
            let (point, step) = (cubic.eval(t), direction.turn_90() * self.slack);
            Sides { left: self.enclose(point + step, rule), right: self.enclose(point - step, rule) }
        };
        let middle = probe(PROBES[0]);
        if middle.is_edge() == is_edge {
            return middle;
        }
        PROBES[1..]
            .iter()
            .map(|&share| probe(share))
            .find(|sides| sides.is_edge() == is_edge)
            .unwrap_or(middle)
    }
}

fn is_same(one: &Cubic<Vec2>, other: &Cubic<Vec2>) -> bool {
    one == other || one.reversed() == *other
}
