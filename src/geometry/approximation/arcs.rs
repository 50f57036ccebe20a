//! Few tangent-continuous arcs within the accuracy, fitted across the joints of cubics.
//!
//! Exact arcs pass through. Elsewhere each step takes the longest biarc that fits. Its end does not take the curve's own tangent, but that of the
//! circles through the points just before and after. That tilt lets the error swing evenly to both sides, and
//! saves three arcs in ten.

use kurbo::Vec2;

use super::runs::{self, ExactArcs, Kind, SegmentRun};
use super::stretch::{MARGIN, Stretch};
use super::{Bounds, MOST_BULGE, Track, exact, lines};
use crate::base::parallel;
use crate::base::portable::Portable;
use crate::geometry::arc::{Arc, conjugate, turned};
use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;

/// In errors allowed. A curve could cut across a tighter arc and still be near it all the way.
const TIGHTEST: f64 = 2.0;
/// In errors allowed. A shorter span is a cusp or jitter, and gets one line.
const SHORTEST_BIARC: f64 = 4.0;
/// As a share of an arc's radius. Nearer than this, two terms of a series give a point's distance.
const SLIGHT: f64 = 0.01;

pub(crate) fn fit(curve: &Curve, bounds: Bounds) -> Track {
    let of_run = |run: &SegmentRun<Vec2>| -> Vec<(Vec2, f64)> {
        if run.kind == Kind::Straight {
            let ends = lines::thinned(curve, run.segments.clone(), bounds.error);
            return ends.into_iter().map(|to| (to, 0.0)).collect();
        }
        if run.kind == Kind::Circular {
            let arcs = exact::merged(curve, run.segments.clone(), bounds.most_bulge);
            if arcs.iter().all(|&arc| bounds.is_safe(arc)) {
                return arcs.iter().map(|arc| (arc.to, arc.bulge)).collect();
            }
        }
        let stretch = Stretch::new(curve, run.segments.clone(), bounds.error);
        Fitter { stretch, bounds, directions: run.directions }.arcs()
    };
    let parts = parallel::detail(&runs::split(curve, bounds.error, ExactArcs::Apart), of_run);
    let (mut points, mut bulges) = (vec![curve.start()], Vec::new());
    for (to, bulge) in parts.into_iter().flatten() {
        points.push(to);
        bulges.push(bulge);
    }
    Track { closed: curve.is_closed() && points.len() > 2, points, heights: None, bulges }
}

struct Fitter {
    stretch: Stretch<Vec2>,
    bounds: Bounds,
    directions: [Option<Vec2>; 2],
}

/// One or two moves, and the direction in which the next should leave.
#[derive(Clone, Copy)]
struct Fit {
    first: Arc,
    second: Option<Arc>,
    onward: Option<Vec2>,
}

/// The direction, at `end`, of the circle that comes there from `start` through `middle`.
fn arriving(start: Vec2, middle: Vec2, end: Vec2) -> Option<Vec2> {
    turned(turned(end - start, end - middle), conjugate(middle - start)).unit()
}

impl Fitter {
    fn arcs(&self) -> Vec<(Vec2, f64)> {
        let (mut along, mut span, mut direction) =
            (0.0, self.stretch.length().min(500.0 * self.bounds.error), self.directions[0]);
        let mut moves = Vec::new();
        while along < self.stretch.length() {
            let start = self.stretch.point(along);
            let attempt = |to| self.attempt(along, start, direction, to);
            let (to, fit) =
                self.stretch.farthest(along, span, self.bounds.error / 2.0, f64::cube_root, attempt);
            moves.extend([Some(fit.first), fit.second].into_iter().flatten().map(|arc| (arc.to, arc.bulge)));
            (along, span, direction) = (to, to - along, fit.onward);
        }
        moves
    }

    #[inline(never)]
    fn attempt(&self, from: f64, start: Vec2, given: Option<Vec2>, to: f64) -> (f64, Fit) {
        let at = |share: f64| self.stretch.point(from + share * (to - from));
        let (end, middle, rest) = (self.stretch.point(to), at(0.5), self.stretch.length() - to);
        let line = Fit { first: Arc::line(start, end), second: None, onward: None };
        if to - from <= SHORTEST_BIARC * self.bounds.error {
            return (self.load(from, to, line), line);
        }
        let before = arriving(middle, at(0.75), end);
        let last = if rest > 0.0 {
            let ahead = |share: f64| self.stretch.point(to + share * rest.min((to - from) / 2.0));
            before
                .zip(arriving(ahead(1.0), ahead(0.5), end))
                .and_then(|(before, back)| (before - back).unit())
        } else {
            self.directions[1].or(before)
        };
        if rest <= 0.0
            && let Some(done) = self.single(from, [start, middle, end], given)
        {
            return done;
        }
        let first = given.or_else(|| arriving(middle, at(0.25), start).map(|back| -back));
        match first.zip(last).and_then(|(first, last)| self.biarc(start, first, end, last)) {
            Some(fit) => (self.load(from, to, fit), fit),
            None => (f64::INFINITY, line),
        }
    }

    /// One line or arc to the end of the run, if that fits and keeps the directions that it must.
    fn single(&self, from: f64, [start, middle, end]: [Vec2; 3], given: Option<Vec2>) -> Option<(f64, Fit)> {
        let bent = match (given, self.directions[1]) {
            (Some(direction), _) => Arc::leaving(start, direction, end),
            (None, Some(direction)) => Arc::leaving(end, -direction, start).reversed(),
            (None, None) => Arc::leaving(end, -arriving(start, middle, end)?, start).reversed(),
        };
        let follows = |arc: &Arc| {
            let mut ends = [given, self.directions[1]].into_iter().zip(arc.directions().unwrap_or_default());
            ends.all(|(wanted, own)| wanted.is_none_or(|wanted| own.dot(wanted) > 0.99999))
        };
        let fits = [Some(Arc::line(start, end)), self.safe(bent)].into_iter().flatten().filter(follows);
        let fits = fits.map(|first| Fit { first, second: None, onward: None });
        fits.map(|fit| (self.load(from, self.stretch.length(), fit), fit)).find(|&(load, _)| load <= 1.0)
    }

    /// The biarc whose two chords are equal.
    fn biarc(&self, start: Vec2, first: Vec2, end: Vec2, last: Vec2) -> Option<Fit> {
        let (chord, onward) = (end - start, Some(last));
        let tilts = [Arc::leaving(start, first, end).bulge, Arc::leaving(end, -last, start).reversed().bulge];
        let steepest = tilts[0].abs().max(tilts[1].abs());
        if steepest < 0.002 && steepest * chord.norm() < self.bounds.error {
            return Some(Fit { first: Arc::line(start, end), second: None, onward });
        }
        // The joint lies on the circle whose sweep is the mean of those two arcs' sweeps.
        let mean = (Vec2::new(1.0, tilts[0]).unit()? + Vec2::new(1.0, tilts[1]).unit()?).unit()?;
        let joint = start.mix(end, 0.5) - chord.turn_90() * (mean.y / mean.x / 2.0);
        let second = self.safe(Arc::leaving(end, -last, joint).reversed())?;
        Some(Fit { first: self.safe(Arc::leaving(start, first, joint))?, second: Some(second), onward })
    }

    /// The arc, or its chord where a controller could refuse the arc or take it for a full circle.
    fn safe(&self, arc: Arc) -> Option<Arc> {
        let is_kept = self.bounds.is_safe(arc) && arc.radius() >= TIGHTEST * self.bounds.error;
        (arc.bulge.abs() <= MOST_BULGE).then_some(if is_kept { arc } else { Arc::line(arc.from, arc.to) })
    }

    /// Where an arc has become its chord the joint is a kink, whose error peaks too sharply for samples.
    fn miss_at_kink(&self, mut before: f64, mut after: f64, fit: Fit) -> f64 {
        if !fit.second.is_some_and(|second| second.bulge == 0.0 || fit.first.bulge == 0.0) {
            return 0.0;
        }
        let gauge = Gauge::new(fit.first);
        for _ in 0..24 {
            let middle = (before + after) / 2.0;
            *(if gauge.is_past(self.stretch.point(middle)) { &mut after } else { &mut before }) = middle;
        }
        (self.stretch.point(after) - fit.first.to).norm()
    }

    /// The error as a share of what is allowed.
    fn load(&self, from: f64, to: f64, fit: Fit) -> f64 {
        let (mut gauge, mut next) = (Gauge::new(fit.first), fit.second);
        let sampled = self.stretch.largest(from, to, 0.0, |points, distances| {
            let joint = next.and_then(|_| points.iter().position(|&point| gauge.is_past(point)));
            gauge.measure(&points[..joint.unwrap_or(points.len())], distances);
            if let Some((joint, second)) = joint.zip(next) {
                (gauge, next) = (Gauge::new(second), None);
                gauge.measure(&points[joint..], &mut distances[joint..]);
            }
        });
        let worst = sampled.max(self.miss_at_kink(from, to, fit));
        let load = if next.is_some() { f64::INFINITY } else { worst / (MARGIN * self.bounds.error) };
        let fence = self.bounds.fence.inflate(self.bounds.resolution / 4.0, self.bounds.resolution / 4.0);
        let strays = |arc: Arc| {
            let chord = arc.chord().x.abs() + arc.chord().y.abs();
            !fence
                .contains_rect(kurbo::Rect::from_center_size(arc.from.to_point(), (4.0 * chord, 4.0 * chord)))
                && !fence.contains_rect(arc.bounds())
        };
        if load <= 1.0 && (strays(fit.first) || fit.second.is_some_and(strays)) { 1.5 } else { load }
    }
}

/// Measures distances from one arc of less than a half circle.
struct Gauge {
    arc: Arc,
    leaving: Vec2,
    arriving: Vec2,
    curvature: f64,
}

impl Gauge {
    fn new(arc: Arc) -> Self {
        let [leaving, arriving] = arc.directions().unwrap_or([Vec2::new(1.0, 0.0); 2]);
        Self { arc, leaving, arriving, curvature: 2.0 * arc.half_turn().y / arc.chord().norm().max(1e-150) }
    }

    fn is_past(&self, point: Vec2) -> bool {
        (point - self.arc.to).dot(self.arriving) > 0.0
    }

    fn is_beyond(&self, point: Vec2) -> bool {
        self.is_past(point) | ((point - self.arc.from).dot(self.leaving) < 0.0)
    }

    /// The circle's equation, in a form that holds as it flattens, and its product with the curvature.
    fn level(&self, point: Vec2) -> (f64, f64) {
        let offset = point - self.arc.from;
        let level = self.leaving.cross(offset) - self.curvature / 2.0 * offset.norm_squared();
        (level, self.curvature * level)
    }

    fn distance(&self, point: Vec2) -> f64 {
        match self.level(point) {
            _ if self.is_beyond(point) => (point - self.arc.from).norm().min((point - self.arc.to).norm()),
            (level, bend) if bend.abs() < SLIGHT => level.abs() * (1.0 + bend / 2.0),
            (level, bend) => 2.0 * level.abs() / (1.0 + (1.0 - 2.0 * bend).max(0.0).sqrt()),
        }
    }

    /// As [`Gauge::distance`], but first without branches. That serves all points as a rule, but for one on the end.
    fn measure(&self, points: &[Vec2], distances: &mut [f64]) {
        let (inner, mut odd) = (points.len().saturating_sub(1), 0_u64);
        for (&point, distance) in points[..inner].iter().zip(&mut *distances) {
            let (level, bend) = self.level(point);
            *distance = level.abs() * (1.0 + bend / 2.0);
            odd += u64::from(self.is_beyond(point) | (bend.abs() >= SLIGHT));
        }
        for index in if odd > 0 { 0 } else { inner }..points.len() {
            distances[index] = self.distance(points[index]);
        }
    }
}
