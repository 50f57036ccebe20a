//! Telling a corner from a smooth passage at a point where one fit ends and another starts.

use kurbo::Vec2;

use crate::geometry::arc::{conjugate, turned};
use crate::geometry::vector::Vector;

/// In radians, 33°: a regular polygon of ten sides has corners, and one of twelve may be a small circle.
pub(crate) const SHARP_TURN: f64 = 0.576;
/// In tolerances. Over this distance, jitter hardly changes a direction.
const ARM: f64 = 4.0;
/// In tolerances. A turn that moves the end of an arm by less than this is no corner.
const CORNER_OFFSET: f64 = 1.5;
/// In radians, 3°: the circle through three points of a machine's curve is no farther off its tangent than this.
const CLEAN_TURN: f64 = 0.05;
/// An arm that has not got away after this many points is lost in a scribble.
const ARM_POINTS: usize = 256;

/// The way in which a path leaves one of its points.
#[derive(Clone, Copy)]
pub(crate) struct Arm {
    /// To the first point that is well away, in tolerances.
    chord: Vec2,
    /// Allowing for the bend that the next such point shows. It is the chord's direction before a corner.
    tangent: Vec2,
    /// The same from the two nearest points, which is right only if they are free of jitter.
    near_tangent: Vec2,
}

impl Arm {
    /// `beyond` are the points that follow `start`. `None` if there are none.
    pub fn new(start: Vec2, beyond: impl Iterator<Item = Vec2>, tolerance: f64) -> Option<Self> {
        let steps = beyond.take(ARM_POINTS).map(|point| (point - start) / tolerance);
        let mut steps = steps.filter(|&step| step != Vec2::ZERO);
        let first = steps.next()?;
        let (mut chord, mut second, mut onward) = (first, None, None);
        for step in steps {
            second.get_or_insert(step);
            if chord.norm() < ARM {
                chord = step;
            } else if (step - chord).norm() >= ARM {
                onward = Some(step);
                break;
            }
        }
        Some(Self { chord, tangent: tangent(chord, onward)?, near_tangent: tangent(first, second)? })
    }

    /// The least turn, in radians, that takes a direction into the arm.
    pub fn turn(&self, direction: Vec2) -> f64 {
        direction.angle_to(self.chord).min(direction.angle_to(self.tangent))
    }

    /// From this arm, backward, into another: the turn in radians, the direction between them, and whether that
    /// leaves no corner. An arm that `is_rigid` keeps its own direction.
    pub fn passage(&self, ahead: &Self, is_rigid: [bool; 2]) -> Option<(f64, Vec2, bool)> {
        let (arriving, leaving) = (-self.chord, ahead.chord);
        // The tangent of the circle through the ends of both arms.
        let between = (arriving * leaving.norm_squared() + leaving * arriving.norm_squared()).unit()?;
        let directions = match is_rigid {
            [true, true] => return None,
            [true, false] => [-self.near_tangent; 3],
            [false, true] => [ahead.near_tangent; 3],
            [false, false] => [between, -self.tangent, ahead.tangent],
        };
        let offset = |direction: Vec2| self.offset(-direction) + ahead.offset(direction);
        let smooth = directions.into_iter().find(|&direction| offset(direction) < CORNER_OFFSET);
        let direction = smooth.unwrap_or(directions[0]);
        Some((self.turn(-direction) + ahead.turn(direction), direction, smooth.is_some()))
    }

    /// How far the arm's end is from where a direction would lead, in tolerances.
    fn offset(&self, direction: Vec2) -> f64 {
        self.turn(direction) * self.chord.norm().max(ARM)
    }

    /// Whether a curve that arrives in a direction goes on into the arm without a corner.
    pub fn continues(&self, direction: Vec2) -> bool {
        self.offset(direction) < CORNER_OFFSET || direction.angle_to(self.near_tangent) < CLEAN_TURN
    }
}

/// The direction at the origin of the circle through it and two points, or of the line to the first if that is a corner.
fn tangent(first: Vec2, second: Option<Vec2>) -> Option<Vec2> {
    match second.filter(|&second| first.angle_to(second - first) < 2.0 * SHARP_TURN) {
        Some(second) => turned(turned(first, second), conjugate(second - first)).unit(),
        None => first.unit(),
    }
}
