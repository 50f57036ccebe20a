//! How the pieces of an outline meet.

use kurbo::Vec2;

use super::Outline;
use super::pieces::{Piece, Trail};
use crate::base::portable::Portable;
use crate::fit::primitives::Circle;
use crate::geometry::vector::Vector;

/// In degrees. Pieces that meet at more than the first always make a corner. Under the second a curve never does,
/// since the arcs that stand in for one meet at small angles too. Under the third, neither do two lines.
const SURE_TURN: f64 = 62.0;
const LEAST_TURN: f64 = 12.0;
const LEAST_TURN_OF_LINES: f64 = 1.0;
/// In between it is a corner if rounding it off would move it by this many pixels, and this many doubts more.
const LEAST_ROUNDING: f64 = 0.2;
const ROUNDING_DOUBTS: f64 = 2.0;
/// A piece of up to this many pixels is a blunted corner, if its neighbours pass within this many of its points.
const LONGEST_TIP: f64 = 3.5;
const TIP_SLACK: f64 = 0.3;
/// A right angle's tip is within this many pixels of the points, and a sharper one up to the second.
const TIP_REACH: f64 = 1.2;
pub(super) const MOST_TIP_REACH: f64 = 6.0;
/// How strongly a meeting place is held where the pixels have it. It decides only between sides that are parallel.
const HOLD: f64 = 0.002;
/// Each step takes the circles for their tangents, and this many leave no visible error.
const NEWTON_STEPS: usize = 4;
/// A line is level or upright if that moves its ends by less than this many doubts.
const SQUARE_DOUBTS: f64 = 2.0;
/// Such a line is on the frame if it is within this many pixels of it.
const ON_FRAME: f64 = 0.2;

#[derive(Clone, Copy)]
pub(super) struct Joint {
    /// Where the piece before ends, and where the next starts. A line leads from one to the other if they differ.
    pub places: [Vec2; 2],
    pub is_corner: bool,
}

/// The point that is nearest to all these circles, each with a weight, and at most `reach` from `guess`.
pub(crate) fn meeting_place(courses: &[(Circle, f64)], guess: Vec2, reach: f64) -> Vec2 {
    let mut place = guess;
    for _ in 0..NEWTON_STEPS {
        let ([mut xx, mut xy, mut yy], mut pull) = ([HOLD, 0.0, HOLD], (guess - place) * HOLD);
        for (circle, weight) in courses {
            let normal = circle.direction_at(place).turn_90();
            xx += weight * normal.x * normal.x;
            xy += weight * normal.x * normal.y;
            yy += weight * normal.y * normal.y;
            pull -= normal * (weight * circle.offset(place));
        }
        place += Vec2::new(yy * pull.x - xy * pull.y, xx * pull.y - xy * pull.x) / (xx * yy - xy * xy);
    }
    let distance = (place - guess).norm();
    if distance <= reach {
        place
    } else if distance.is_finite() {
        guess.lerp(place, reach / distance)
    } else {
        guess
    }
}

/// Halfway from one piece's last point to the next one's first, and the angle between them there.
fn seam(trail: &Trail, before: &Piece, after: &Piece) -> (Vec2, f64) {
    let place = trail.point(before.points.end - 1).lerp(trail.point(after.points.start), 0.5);
    (place, before.circle.direction_at(place).angle_to(after.circle.direction_at(place)))
}

/// The first point of the piece at which the outline turns most, or else at which its curvature jumps most.
pub(super) fn sharpest(trail: &Trail, pieces: &[Piece]) -> usize {
    let sharpness = |pair: &[Piece]| {
        let shorter = trail.length(&pair[0].points).min(trail.length(&pair[1].points));
        let jump = (pair[0].circle.curvature - pair[1].circle.curvature).abs();
        (seam(trail, &pair[0], &pair[1]).1 + jump) * shorter.sqrt()
    };
    let sharpest = pieces.windows(2).max_by(|a, b| sharpness(a).total_cmp(&sharpness(b)));
    sharpest.map_or(0, |pair| pair[1].points.start)
}

impl Outline<'_> {
    /// Makes the lines that are nearly level or upright exactly so.
    pub(super) fn square_up(&mut self) {
        let frame = self.setting.frame;
        for Piece { points, circle, .. } in self.pieces.iter_mut().filter(|piece| piece.circle.is_line()) {
            let mut middle = self.trail.moments(points.clone()).mean();
            let direction = circle.direction_at(middle);
            let tilt = direction.x.abs().min(direction.y.abs());
            if tilt * self.trail.length(points) / 2.0 > SQUARE_DOUBTS * self.doubt
                || tilt > LEAST_TURN.to_radians() / 2.0
            {
                continue;
            }
            let (across, sides) = match direction.x.abs() > direction.y.abs() {
                true => (&mut middle.y, [frame.y0, frame.y1]),
                false => (&mut middle.x, [frame.x0, frame.x1]),
            };
            *across = sides.into_iter().find(|side| (side - *across).abs() < ON_FRAME).unwrap_or(*across);
            *circle = Circle::new(middle, direction.round(), 0.0);
        }
    }

    /// Leaves out the short pieces that only cut a corner as pixels do.
    pub(super) fn drop_blunt_tips(&mut self) {
        let (mut index, skipped) = (usize::from(!self.is_ring), usize::from(!self.is_ring));
        while index + skipped < self.pieces.len() && self.pieces.len() > 2 {
            if self.is_blunt_tip(index) {
                self.pieces.remove(index);
            } else {
                index += 1;
            }
        }
    }

    fn is_blunt_tip(&self, index: usize) -> bool {
        let (count, blur) = (self.pieces.len(), self.setting.blur);
        let [before, own, after] = [count - 1, 0, 1].map(|step| &self.pieces[(index + step) % count]);
        let length = self.trail.length(&own.points);
        let (_, turn) = seam(&self.trail, before, after);
        let is_near = |index: usize| {
            let [one, other] = [before, after].map(|side| side.circle.offset(self.trail.point(index)).abs());
            one.min(other) < TIP_SLACK + self.doubt + TIP_SLACK * blur
        };
        length <= LONGEST_TIP + 2.0 * blur
            && turn > 2.0 * LEAST_TURN.to_radians()
            && own.points.clone().all(is_near)
    }

    pub(super) fn find_joints(&self) -> Vec<Joint> {
        let count = self.pieces.len();
        let mut joints: Vec<Joint> = (0..count)
            .map(|index| self.joint(&self.pieces[(index + count - 1) % count], &self.pieces[index]))
            .collect();
        joints[0].is_corner |= !self.is_ring;
        joints
    }

    pub(super) fn joint(&self, before: &Piece, after: &Piece) -> Joint {
        let (guess, turn) = seam(&self.trail, before, after);
        if before.is_fillet || after.is_fillet || !self.is_corner(before, after) {
            let place = before.circle.nearest(guess).lerp(after.circle.nearest(guess), 0.5);
            return Joint { places: [place; 2], is_corner: false };
        }
        if let Some(places) = self.flat_end(before, after, guess) {
            return Joint { places, is_corner: true };
        }
        // Sides that meet at a small angle are told apart only some way from their crossing, as are those of a spike.
        let reach =
            (TIP_REACH * (1.0 + self.setting.blur) / turn.sine().max(f64::EPSILON)).min(MOST_TIP_REACH);
        let gap = (self.trail.point(before.points.end - 1) - guess).norm();
        let crossing = before.circle.crossing(&after.circle, guess);
        let is_sound = |place: &Vec2| {
            (*place - guess).norm() <= reach + gap && before.circle.offset(*place).abs() < self.doubt
        };
        let place = match crossing.filter(is_sound) {
            Some(place) => place,
            None => meeting_place(&[(before.circle, 1.0), (after.circle, 1.0)], guess, TIP_REACH),
        };
        Joint { places: [place; 2], is_corner: true }
    }

    fn is_corner(&self, before: &Piece, after: &Piece) -> bool {
        let (place, turn) = seam(&self.trail, before, after);
        let are_lines = before.circle.is_line() && after.circle.is_line();
        let sense = before.circle.direction_at(place).cross(after.circle.direction_at(place)).signum();
        // Sides that bend the other way soon undo the turn, and leave only a notch.
        let back = (-sense * (before.circle.curvature + after.circle.curvature) / 2.0).max(0.0);
        let shorter = self.trail.length(&before.points).min(self.trail.length(&after.points));
        // `max` may leave -0, as WebAssembly's does, and dividing by that would round every corner off.
        let length = if back > 0.0 { (shorter / 2.0).min(turn / 2.0 / back) } else { shorter / 2.0 };
        // An arc that leaves each side that far from the corner passes this far from it.
        let rounding = length * ((turn - back * length) / 4.0).tangent();
        let least = if are_lines { LEAST_TURN_OF_LINES } else { LEAST_TURN };
        turn.to_degrees() > SURE_TURN
            || turn.to_degrees() > least && rounding > LEAST_ROUNDING + ROUNDING_DOUBTS * self.doubt
    }
}
