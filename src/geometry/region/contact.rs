//! Where one cubic meets another, a point or a ray, all by halving it until it is flat.
//!
//! A cubic is always halved at the same places, so its flat parts form one polyline, and no crossing can
//! slip between two of them.

use kurbo::{Rect, Vec2};

use crate::geometry::curve::Cubic;
use crate::geometry::index::around;
use crate::geometry::vector::{Vector, meeting};

/// How far past its ends a chord still counts as crossed, as a share of its length. It absorbs rounding.
const OVERHANG: f64 = 1e-7;
/// Halving stops at this share of a cubic even if rounding keeps it from looking flat.
const SHORTEST: f64 = 1e-12;
/// Each step of Newton's method doubles the digits, and the chords give three to begin with.
const NEWTON_STEPS: usize = 4;

/// The part of a cubic between two values of `t`.
#[derive(Clone, Copy)]
struct Subcurve {
    cubic: Cubic<Vec2>,
    from: f64,
    to: f64,
    hull: Rect,
    /// The square of a bound on its distance from a point that runs evenly along its chord.
    bend: f64,
}

impl Subcurve {
    fn new(cubic: Cubic<Vec2>, from: f64, to: f64) -> Self {
        let [a, b, c, d] = cubic.0;
        let third = (d - a) * (1.0 / 3.0);
        let bend = (b - a - third).hypot2().max((d - c - third).hypot2());
        Self { cubic, from, to, hull: cubic.hull(), bend: if to - from > SHORTEST { bend } else { 0.0 } }
    }

    fn whole(cubic: &Cubic<Vec2>) -> Self {
        Self::new(*cubic, 0.0, 1.0)
    }

    fn is_bent(&self, flatness: f64) -> bool {
        self.bend > flatness * flatness
    }

    #[inline(always)]
    fn halves(&self) -> [Self; 2] {
        let ((first, second), middle) = (self.cubic.split(0.5), self.t(0.5));
        [Self::new(first, self.from, middle), Self::new(second, middle, self.to)]
    }

    fn t(&self, share: f64) -> f64 {
        self.from + (self.to - self.from) * share
    }

    fn chord(&self) -> Vec2 {
        self.cubic.0[3] - self.cubic.0[0]
    }

    /// Whether `other` lies wholly to one side of the strip along the chord that holds this one: the "fat
    /// line" of Sederberg and Nishita's Bézier clipping.
    fn passes(&self, other: &Self, margin: f64) -> bool {
        let chord = self.chord();
        let offset = |point: Vec2| chord.cross(point - self.cubic.0[0]);
        let margin = margin * (chord.x.abs() + chord.y.abs());
        let (first, second) = (offset(self.cubic.0[1]), offset(self.cubic.0[2]));
        let (low, high) = (first.min(second).min(0.0) - margin, first.max(second).max(0.0) + margin);
        let offsets = other.cubic.0.map(offset);
        offsets.iter().all(|&offset| offset < low) || offsets.iter().all(|&offset| offset > high)
    }
}

/// Adds each `t` at which `cubic` crosses `edge`, and tells whether the two may come within `slack` of each other.
///
/// A dip of less than twice `flatness` may be missed, and where the two coincide any number of places may be added.
pub(super) fn crossings(
    cubic: &Cubic<Vec2>,
    edge: &Cubic<Vec2>,
    [slack, flatness]: [f64; 2],
    found: &mut Vec<f64>,
) -> bool {
    fn search(a: &Subcurve, b: &Subcurve, limits: [f64; 2], found: &mut dyn FnMut([f64; 2])) -> bool {
        let [slack, flatness] = limits;
        if !a.hull.inflate(slack, slack).overlaps(b.hull) || a.passes(b, slack) || b.passes(a, slack) {
            return false;
        }
        if a.is_bent(flatness) && a.bend >= b.bend {
            let [first, second] = a.halves();
            return search(&first, b, limits, found) | search(&second, b, limits, found);
        }
        if b.is_bent(flatness) {
            let [first, second] = b.halves();
            return search(a, &first, limits, found) | search(a, &second, limits, found);
        }
        let shares = meeting(b.cubic.0[0] - a.cubic.0[0], a.chord(), b.chord());
        if shares.iter().all(|share| (-OVERHANG..=1.0 + OVERHANG).contains(share)) {
            found([a.t(shares[0]), b.t(shares[1])]);
        }
        true
    }
    search(&Subcurve::whole(cubic), &Subcurve::whole(edge), [slack, flatness], &mut |rough| {
        let (first, second) = (|t| (cubic.eval(t), cubic.velocity(t)), |t| (edge.eval(t), edge.velocity(t)));
        found.push(polished(rough, &first, &second)[0]);
    })
}

/// A curve's point and velocity at a parameter.
type Motion<'a> = &'a dyn Fn(f64) -> (Vec2, Vec2);

/// Newton's method from parameters near a crossing. It stops as soon as it gains nothing, as at a tangency.
pub(super) fn polished(rough: [f64; 2], first: Motion, second: Motion) -> [f64; 2] {
    /// No step is longer than this many times the gap that it closes: curves that meet at less than
    /// about a degree are left as they are.
    const LONGEST_STEP: f64 = 64.0;
    let (mut best, mut least, mut at) = (rough, f64::INFINITY, rough);
    for _ in 0..=NEWTON_STEPS {
        let ((p, p_velocity), (q, q_velocity)) = (first(at[0]), second(at[1]));
        let (gap, steps) = ((q - p).hypot2(), meeting(q - p, p_velocity, q_velocity));
        if gap < least {
            (best, least) = (at, gap);
        }
        let is_modest = (p_velocity * steps[0]).hypot2() < LONGEST_STEP * LONGEST_STEP * gap;
        // Where a handle has no length a curve stands still, and a modest move would take any number of segments.
        let is_near = steps.iter().all(|step| step.abs() < 1.0);
        if best != at || !is_modest || !is_near {
            break;
        }
        at = [at[0] + steps[0], at[1] + steps[1]];
    }
    best
}

/// The `t` at which a cubic comes nearest to a point, if that is `within` a distance.
pub(super) fn nearest(cubic: &Cubic<Vec2>, point: Vec2, within: f64, flatness: f64) -> Option<f64> {
    fn search(part: &Subcurve, point: Vec2, flatness: f64, best: &mut (f64, Option<f64>)) {
        if !part.hull.inflate(best.0, best.0).overlaps(around(point, 0.0)) {
            return;
        }
        if part.is_bent(flatness) {
            return part.halves().iter().for_each(|half| search(half, point, flatness, best));
        }
        let [start, .., end] = part.cubic.0;
        let share = point.share_along(start, end);
        let distance = (start.mix(end, share) - point).norm();
        if distance <= best.0 {
            *best = (distance, Some(part.t(share)));
        }
    }
    let mut best = (within, None);
    if cubic.hull().inflate(within, within).overlaps(around(point, 0.0)) {
        search(&Subcurve::whole(cubic), point, flatness, &mut best);
    }
    best.1
}

/// How often a cubic crosses the ray from `point` toward larger x, upward less downward. Shared ends count once.
pub(super) fn winding(cubic: &Cubic<Vec2>, point: Vec2, flatness: f64) -> i32 {
    fn count(part: &Subcurve, point: Vec2, flatness: f64) -> i32 {
        if part.is_bent(flatness) && part.hull.overlaps(around(point, 0.0)) {
            return part.halves().iter().map(|half| count(half, point, flatness)).sum();
        }
        let [start, .., end] = part.cubic.0;
        let rise = i32::from(end.y > point.y) - i32::from(start.y > point.y);
        let is_ahead = (part.chord().cross(point - start) > 0.0) == (rise > 0);
        if is_ahead { rise } else { 0 }
    }
    count(&Subcurve::whole(cubic), point, flatness)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn polishing_closes_a_gap_but_stays_near_where_a_curve_stands_still() {
        let upright = |at: f64| (Vec2::new(1e-3, at), Vec2::new(0.0, 1.0));
        let polished_at = |speed: f64| {
            polished([0.0; 2], &|at| (Vec2::new(speed * at, 0.0), Vec2::new(speed, 0.0)), &upright)
        };
        assert_eq!(polished_at(1.0), [1e-3, 0.0]);
        assert_eq!(polished_at(1e-15), [0.0; 2]);
    }
}
