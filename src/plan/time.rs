//! How long moves take, planned as in GRBL's planner.c: trapezoids of speed between junctions.
//!
//! A corner is taken as fast as a circle that leaves it by the junction deviation (Jeon, "Improving Grbl: cornering
//! algorithm", 2011). Unlike GRBL, this looks ahead over a whole path.

use kurbo::Vec2;

use super::{Moves, Step};
use crate::geometry::arc::Arc;
use crate::geometry::vector::Vector;

/// GRBL's defaults for `$11` and `$12`, in millimetres.
const JUNCTION_DEVIATION: f64 = 0.01;
const ARC_TOLERANCE: f64 = 0.002;

struct Block {
    length: f64,
    acceleration: f64,
    /// Squares of speeds in millimetres a second: the most along the block, and the most at its start.
    top: f64,
    entry: f64,
}

impl Block {
    /// The square of the speed that a whole block of acceleration adds to.
    fn after(&self, squared_speed: f64) -> f64 {
        squared_speed + 2.0 * self.acceleration * self.length
    }

    /// Between two squared speeds: up to a peak, on at that speed, and down.
    fn seconds(&self, entry: f64, exit: f64) -> f64 {
        let peak = self.top.min(self.after(entry + exit) / 2.0).max(f64::MIN_POSITIVE);
        let ramps = (2.0 * peak - entry - exit) / (2.0 * self.acceleration);
        let speed = peak.sqrt();
        (2.0 * speed - entry.sqrt() - exit.sqrt()) / self.acceleration
            + (self.length - ramps).max(0.0) / speed
    }
}

/// Each axis has the acceleration, so a slanted move has more.
fn along(direction: Vec2, acceleration: f64) -> f64 {
    direction.unit().map_or(acceleration, |unit| acceleration / unit.x.abs().max(unit.y.abs()))
}

/// One straight move from rest to rest. Feeds are millimetres a minute.
pub(super) fn of_move(step: Vec2, feed: f64, acceleration: f64) -> f64 {
    let (length, top) = (step.norm(), (feed / 60.0).powi(2));
    Block { length, acceleration: along(step, acceleration), top, entry: 0.0 }.seconds(0.0, 0.0)
}

/// A whole path from rest to rest.
pub(super) fn of_moves(moves: &Moves, feed: f64, acceleration: f64) -> f64 {
    let (mut blocks, mut arriving) = (Vec::<Block>::with_capacity(moves.len()), Vec2::ZERO);
    for index in 0..moves.len() {
        let Some((length, radius, ends)) = measure(moves, index) else { continue };
        // GRBL cuts an arc into chords that turn by √(8 tolerance / radius), whose junctions allow this much.
        let top = (feed / 60.0).powi(2).min(acceleration * radius * JUNCTION_DEVIATION / ARC_TOLERANCE);
        let entry = blocks
            .last()
            .map_or(0.0, |last| junction(arriving, ends[0], acceleration).min(last.top).min(top));
        blocks.push(Block { length, acceleration: along(ends[0], acceleration), top, entry });
        arriving = ends[1];
    }
    let mut exit = 0.0;
    for block in blocks.iter_mut().rev() {
        block.entry = block.entry.min(block.after(exit));
        exit = block.entry;
    }
    let (mut seconds, mut entry) = (0.0, 0.0);
    for (index, block) in blocks.iter().enumerate() {
        let exit = blocks.get(index + 1).map_or(0.0, |next| next.entry.min(block.after(entry)));
        seconds += block.seconds(entry, exit);
        entry = exit;
    }
    seconds
}

/// The square of the speed at which one unit direction may change to another.
fn junction(arriving: Vec2, leaving: Vec2, acceleration: f64) -> f64 {
    let half_sine = ((1.0 + arriving.dot(leaving)) / 2.0).clamp(0.0, 1.0).sqrt();
    along(leaving - arriving, acceleration) * JUNCTION_DEVIATION * half_sine / (1.0 - half_sine)
}

/// A step's length, its mean radius, and the directions in which it leaves and arrives, if it has a length.
#[inline(never)]
fn measure(moves: &Moves, index: usize) -> Option<(f64, f64, [Vec2; 2])> {
    let rise = moves.height(index + 1).unwrap_or(0.0) - moves.height(index).unwrap_or(0.0);
    match moves.step(index) {
        Step::Line(to) => {
            let line = Arc::line(moves.point(index), to);
            let length = Vec2::new(line.length(), rise).norm();
            (length > 0.0).then(|| (length, f64::INFINITY, line.directions().unwrap_or_default()))
        }
        Step::Arc(arc) => Some((arc.length(), arc.radius(), arc.directions()?)),
        Step::Cubic(cubic) => {
            let ends = [cubic.start_direction()?, cubic.end_direction()?];
            // Halves give a closer guess.
            let (first, second) = cubic.split(0.5);
            let length = first.rough_length() + second.rough_length();
            let middle = first.end_direction().unwrap_or(ends[0]);
            let turn = (middle - ends[0]).norm() + (ends[1] - middle).norm();
            Some((length, length / turn, ends))
        }
    }
}
