//! The curve of an outline: its true lines, an arc wherever one will do between them, and fair curves elsewhere.

use std::f64::consts::PI;

use kurbo::Vec2;

use super::Outline;
use super::pieces::Piece;
use crate::base::portable::Portable;
use crate::fit::Corners;
use crate::fit::primitives::Circle;
use crate::fit::sketch::{self, Fitting};
use crate::geometry::arc::Arc;
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::vector::{Vector, meeting, signed_angle};

/// Any curve is straight for a while where it bends the other way. A true line would be this many doubts away if it
/// went on bending as its neighbours do, or the second many if it is level or upright.
const TRUE_LINE: f64 = 60.0;
const TRUE_SQUARE_LINE: f64 = 20.0;
/// One arc stands for a stretch if its points are this many doubts off on average, by their squares.
const ARC_DOUBTS: f64 = 1.5;
/// The curves may be this many doubts further off than in a picture that has none.
const TOLERANCE_DOUBTS: f64 = 1.0;
/// The share of the tolerance by which an arc's cubics may leave it.
const CUBIC_SHARE: f64 = 0.5;
/// A stretch may be this many pixels longer than its samples, for the tips at its ends.
const SLACK_OF_LENGTH: f64 = 4.0;
/// The search for a fillet narrows its range by a third so many times.
const FILLET_STEPS: usize = 24;
/// Points nearer than this to the one before, in pixels, would only add noise.
const LEAST_STEP: f64 = 0.5;

/// Ends that are nearer than this differ only by rounding.
const ROUNDING: f64 = 1e-9;

/// A true line, or the curve of a stretch.
struct Part {
    ends: [Vec2; 2],
    curve: Option<Curve>,
}

/// The pieces from a corner or a true line to the next.
struct Stretch<'a> {
    pieces: Vec<&'a Piece>,
    ends: [Vec2; 2],
    /// The true lines that it goes on from and into without a corner.
    lines: [Option<&'a Piece>; 2],
}

impl Outline<'_> {
    #[inline(never)]
    pub(super) fn draw(&self, ends: [Vec2; 2]) -> Curve {
        let count = self.pieces.len();
        let is_line: Vec<bool> = (0..count).map(|index| self.is_true_line(index)).collect();
        let is_stop = |&index: &usize| {
            self.joints[index % count].is_corner
                || is_line[index % count]
                || is_line[(index + count - 1) % count]
        };
        let Some(first) = (0..count).find(is_stop) else { return self.smooth_ring() };
        let places = |index: usize| match self.is_ring || !index.is_multiple_of(count) {
            true => self.joints[index % count].places,
            false => [ends[index / count]; 2],
        };
        let stops: Vec<usize> = (first..=first + count).filter(is_stop).collect();
        let mut parts = Vec::new();
        for (&from, &to) in stops.iter().zip(&stops[1..]) {
            let line = |joint: usize, piece: usize| {
                (is_line[piece % count] && !self.joints[joint % count].is_corner)
                    .then(|| &self.pieces[piece % count])
            };
            let pieces = (from..to).map(|index| &self.pieces[index % count]).collect();
            let (ends, lines) =
                ([places(from)[1], places(to)[0]], [line(from, from + count - 1), line(to, to)]);
            let curve = (!is_line[from % count]).then(|| self.stretch(Stretch { pieces, ends, lines }));
            parts.push(Part {
                ends: curve.as_ref().map_or(ends, |curve| [curve.start(), curve.end()]),
                curve,
            });
        }
        // An arc chooses where it leaves its lines.
        for (number, stop) in
            stops[..parts.len()].iter().enumerate().filter(|(_, stop)| !self.joints[*stop % count].is_corner)
        {
            let before = (number + parts.len() - 1) % parts.len();
            if is_line[stop % count] {
                parts[number].ends[0] = parts[before].ends[1];
            } else {
                parts[before].ends[1] = parts[number].ends[0];
            }
        }
        let mut builder = Builder::new(parts[0].ends[0]);
        for Part { ends: [start, end], curve } in &parts {
            if (*start - builder.end()).norm() > ROUNDING {
                builder.line_to(*start);
            }
            match curve {
                Some(curve) => builder.append(curve),
                None => builder.line_to(*end),
            }
        }
        builder.finish(self.is_ring)
    }

    pub(super) fn tolerance(&self) -> f64 {
        self.setting.tolerance + TOLERANCE_DOUBTS * self.doubt
    }

    fn is_true_line(&self, index: usize) -> bool {
        let (count, own) = (self.pieces.len(), &self.pieces[index]);
        let (direction, length) = (own.circle.direction_at(Vec2::ZERO), self.trail.length(&own.points));
        let least = self.doubt * if direction.x * direction.y == 0.0 { TRUE_SQUARE_LINE } else { TRUE_LINE };
        let stops = |joint: usize, beside: &Piece, far: usize| {
            let turn = direction.angle_to(beside.circle.direction_at(self.trail.point(far)));
            let curvature = (turn / self.trail.length(&beside.points)).max(beside.circle.curvature.abs());
            self.joints[joint].is_corner || curvature * length * length / 8.0 > least
        };
        let (before, after) = (&self.pieces[(index + count - 1) % count], &self.pieces[(index + 1) % count]);
        own.circle.is_line()
            && !(self.is_ring && count == 1)
            && stops(index, before, before.points.start)
            && stops((index + 1) % count, after, after.points.end - 1)
    }

    fn smooth_ring(&self) -> Curve {
        let pieces: Vec<&Piece> = self.pieces.iter().collect();
        let points = self.trail.samples.len();
        let moments = self.trail.moments(0..points);
        let circle = moments.circle(true);
        let is_round = moments.regression(true).misfit <= ARC_DOUBTS * ARC_DOUBTS * points as f64;
        if (is_round || pieces.len() == 1) && circle.curvature.abs() * self.trail.length(&(0..points)) > PI {
            // Its nodes lie on its axes, as a designer's do.
            let (centre, radius) = (circle.centre(), Vec2::new(1.0 / circle.curvature.abs(), 0.0));
            let sense = self.polygon(None).area().signum();
            let mut builder = Builder::new(centre + radius);
            for to in [centre - radius, centre + radius] {
                builder.arc_to(to, sense, CUBIC_SHARE * self.tolerance());
            }
            return builder.finish(true);
        }
        let mut points = self.points_on(&pieces, None);
        if points.len() > 3 && (points[0] - points[points.len() - 1]).norm() < LEAST_STEP {
            points.pop();
        }
        sketch::freehand(&points, true, Fitting::new(self.tolerance(), Corners::Off))
    }

    fn stretch(&self, mut stretch: Stretch) -> Curve {
        for (end, line) in stretch.ends.iter_mut().zip(stretch.lines) {
            *end = line.map_or(*end, |line| line.circle.nearest(*end));
        }
        if let Some(arc) = self.arc(&stretch) {
            let mut builder = Builder::new(arc.from);
            builder.arc_to(arc.to, arc.bulge, CUBIC_SHARE * self.tolerance());
            return builder.finish(false);
        }
        let tangents = stretch.lines.map(|line| line.map(|line| line.circle.direction_at(Vec2::ZERO)));
        let points = self.points_on(&stretch.pieces, Some(stretch.ends));
        sketch::freehand(&points, false, Fitting { tangents, ..Fitting::new(self.tolerance(), Corners::Off) })
    }

    /// The samples, moved onto their pieces, which rids them of noise.
    fn points_on(&self, pieces: &[&Piece], ends: Option<[Vec2; 2]>) -> Vec<Vec2> {
        let mut points: Vec<Vec2> = ends.iter().map(|ends| ends[0]).collect();
        let mut direction = Vec2::ZERO;
        for Piece { points: own, circle, .. } in pieces {
            for point in own.clone().map(|index| circle.nearest(self.trail.point(index))) {
                direction = circle.direction_at(point);
                let is_onward = |last: &Vec2| {
                    (point - *last).dot(direction) >= LEAST_STEP || (point - *last).norm() > 8.0
                };
                if points.last().is_none_or(is_onward) {
                    points.push(point);
                }
            }
        }
        if let Some([_, end]) = ends {
            while points.len() > 1
                && (end - points[points.len() - 1]).dot(direction) < LEAST_STEP
                && (end - points[points.len() - 1]).norm() < 8.0
            {
                points.pop();
            }
            points.push(end);
            points.dedup();
        }
        points
    }

    /// The one arc that is the whole stretch and tangent to its lines, if there is one.
    fn arc(&self, stretch: &Stretch) -> Option<Arc> {
        let [from, to] = stretch.ends;
        let direction = |line: &Piece| line.circle.direction_at(Vec2::ZERO);
        let indices: Vec<usize> = stretch.pieces.iter().flat_map(|piece| piece.points.clone()).collect();
        let middle = stretch.pieces[stretch.pieces.len() / 2];
        let via = self.trail.point(indices[indices.len() / 2]);
        let via = if stretch.pieces.len() == 1 { middle.circle.nearest(via) } else { via };
        let misfit = |arc: Arc| self.misfit(arc, &indices, stretch.lines);
        let arc = match stretch.lines {
            [None, None] => {
                let (first, second) = (via - from, to - via);
                Arc { from, to, bulge: (signed_angle(first, second) / 2.0).tangent() }
            }
            [Some(line), None] => {
                self.slide(line, from, &misfit, &|start| Arc::leaving(start, direction(line), to))
            }
            [None, Some(line)] => {
                self.slide(line, to, &misfit, &|end| Arc::leaving(end, -direction(line), from).reversed())
            }
            [Some(first), Some(second)] => {
                let (leaving, arriving) = (direction(first), direction(second));
                // The chord of a fillet halves the angle between its lines.
                let chord = if leaving.dot(arriving) > 0.0 {
                    leaving + arriving
                } else {
                    (arriving - leaving).turn_90()
                };
                self.slide(first, from, &misfit, &|start| {
                    Arc::leaving(start, leaving, start + chord * meeting(to - start, chord, arriving)[0])
                })
            }
        };
        // Each line keeps at least half of itself.
        let keeps_lines =
            [arc.from - from, arc.to - to].into_iter().zip(stretch.lines).all(|(shift, line)| {
                line.is_none_or(|line| shift.norm() < self.trail.length(&line.points) / 2.0)
            });
        // The wrong way round its circle, an arc is as near to the points.
        let length: f64 = stretch.pieces.iter().map(|piece| self.trail.length(&piece.points)).sum();
        (keeps_lines
            && arc.length() < 2.0 * length + SLACK_OF_LENGTH
            && misfit(arc) <= ARC_DOUBTS * ARC_DOUBTS * (indices.len() + 2) as f64)
            .then_some(arc)
    }

    /// The best of the arcs that leave a line near `place`. A line takes the first points of a bend for its own.
    fn slide(
        &self,
        line: &Piece,
        place: Vec2,
        misfit: &dyn Fn(Arc) -> f64,
        arc: &dyn Fn(Vec2) -> Arc,
    ) -> Arc {
        let at = |shift: f64| arc(place + line.circle.direction_at(Vec2::ZERO) * shift);
        let reach = (at(0.0).radius().sqrt() + 1.0)
            .min(at(0.0).length() / 2.0)
            .min(self.trail.length(&line.points) / 2.0);
        let (mut low, mut high) = (-reach, reach);
        for _ in 0..FILLET_STEPS {
            let (first, second) = (low + (high - low) / 3.0, high - (high - low) / 3.0);
            if misfit(at(first)) < misfit(at(second)) { high = second } else { low = first }
        }
        at((low + high) / 2.0)
    }

    /// The weighted squares of some samples' distances from an arc and the lines that it goes on into.
    fn misfit(&self, arc: Arc, indices: &[usize], lines: [Option<&Piece>; 2]) -> f64 {
        let Some([leaving, arriving]) = arc.directions() else { return f64::INFINITY };
        let circle = Circle::new(arc.from, leaving, arc.curvature());
        let mut sum = 0.0;
        for (number, &index) in indices.iter().enumerate() {
            let point = self.trail.point(index);
            let off = if lines[0].is_some()
                && 4 * number < indices.len()
                && (point - arc.from).dot(leaving) < 0.0
            {
                (point - arc.from).cross(leaving)
            } else if lines[1].is_some()
                && 4 * number >= 3 * indices.len()
                && (point - arc.to).dot(arriving) > 0.0
            {
                (point - arc.to).cross(arriving)
            } else {
                circle.offset(point)
            };
            sum += self.trail.weights[index] * off * off;
        }
        if sum.is_nan() { f64::INFINITY } else { sum }
    }
}
