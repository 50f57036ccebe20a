//! Finding the corners of a stroke at the scale of the tolerance.

use super::stroke::Stroke;
use crate::base::parallel;
use crate::base::portable::Portable;
use crate::fit::Corners;
use crate::geometry::vector::Vector;

/// A turn is the angle between the chords to the places this far before and after a point.
const ARM: f64 = 4.0;
/// A plain corner turns by at least this many degrees.
const PLAIN_TURN: f64 = 70.0;
/// A corner between long straight sides may turn by as little as this.
const SHALLOW_TURN: f64 = 25.0;
/// The length that such sides need, times the turn in degrees.
const SIDE_DEGREES: f64 = 700.0;
/// How far they may bow, and how far they may miss the corner.
const SIDE_BOW: f64 = 0.35;
const SIDE_GAP: f64 = 0.7;
/// The least share of a turn that remains when the arms are halved: a circle keeps half, a corner all.
const SHARPNESS: f64 = 0.76;
/// The same when they are doubled, which lets a corner's sides curve.
const ISOLATION: f64 = 0.64;
/// Points nearer together than this tell nothing new about a turn.
const GRAIN: f64 = 0.5;
/// An arm that has not got away after this many points is lost in a scribble.
const ARM_POINTS: usize = 96;

/// The indices of the vertices that were drawn as corners, and so stay exactly where they are.
pub(super) fn drawn<V: Vector>(stroke: &Stroke<V>, corners: Corners) -> Vec<usize> {
    let least = match corners {
        Corners::Off => return Vec::new(),
        Corners::Auto => 0.0,
        Corners::Angle(degrees) => degrees,
    };
    let count = stroke.samples.len();
    let all = Outline {
        points: (0..count).map(|index| stroke.point(index)).collect(),
        indices: Vec::new(),
        closed: stroke.closed,
    };
    let wide_turn = |index: usize| all.turn(index, ARM).unwrap_or(0.0);
    let is_corner = |&index: &usize| {
        stroke.polygon.is_corner(index, || wide_turn(index).to_radians()) && wide_turn(index) >= least
    };
    (0..count).filter(is_corner).collect()
}

/// The sorted indices of the corners, the `pinned` ones apart.
pub(super) fn find<V: Vector>(stroke: &Stroke<V>, pinned: &[usize], corners: Corners) -> Vec<usize> {
    let angle = match corners {
        Corners::Off => return Vec::new(),
        Corners::Auto => None,
        Corners::Angle(degrees) => Some(degrees),
    };
    let outline = Outline::new(stroke, pinned);
    let strength = |at: usize| match angle {
        _ if pinned.binary_search(&outline.indices[at]).is_ok() => Some(f64::INFINITY),
        Some(least) => outline.turn(at, ARM).filter(|&turn| turn > least),
        None => outline.corner_strength(at),
    };
    let strengths = parallel::each_among(outline.points.len(), 4096, &|at| strength(at).unwrap_or(0.0));
    let is_peak = |&at: &usize| {
        let beaten = |other: usize| (strengths[other], at) > (strengths[at], other);
        strengths[at] > 0.0 && strengths[at].is_finite() && !outline.rivals(at).any(beaten)
    };
    let mut found: Vec<usize> =
        (0..strengths.len()).filter(is_peak).map(|at| outline.tip(stroke, at)).collect();
    found.sort_unstable();
    found.dedup();
    found
}

/// The stroke without its crowded points.
struct Outline<V> {
    points: Vec<V>,
    /// Their indices in the stroke.
    indices: Vec<usize>,
    closed: bool,
}

impl<V: Vector> Outline<V> {
    fn new(stroke: &Stroke<V>, pinned: &[usize]) -> Self {
        let (mut points, mut indices) = (vec![stroke.point(0)], vec![0]);
        for (index, sample) in stroke.samples.iter().enumerate().skip(1) {
            let apart = (sample.point - points[points.len() - 1]).norm_squared() > GRAIN * GRAIN;
            if apart || pinned.binary_search(&index).is_ok() {
                points.push(sample.point);
                indices.push(index);
            }
        }
        Self { points, indices, closed: stroke.closed }
    }

    /// The places after or before `at`, nearest first.
    fn walk(&self, at: usize, forward: bool) -> impl Iterator<Item = usize> {
        let count = self.points.len();
        let room = match (self.closed, forward) {
            (true, _) => count / 2,
            (false, true) => count - 1 - at,
            (false, false) => at,
        };
        (1..room.min(ARM_POINTS) + 1).map(move |step| {
            let place = if forward { at + step } else { at + count - step };
            if place < count { place } else { place - count }
        })
    }

    /// The chord to where the stroke is first `length` away. If it ends or turns back before that, the
    /// longest chord serves.
    fn arm(&self, at: usize, forward: bool, length: f64) -> Option<V> {
        let (mut longest, mut reach) = (V::ZERO, 0.0);
        for place in self.walk(at, forward) {
            let chord = self.points[place] - self.points[at];
            let distance = chord.norm();
            if distance >= length {
                return Some(longest.mix(chord, (length - reach) / (distance - reach)));
            } else if distance > reach {
                (longest, reach) = (chord, distance);
            } else if distance < reach - 2.0 {
                break;
            }
        }
        (reach >= 0.5 * ARM).then_some(longest)
    }

    /// In degrees.
    fn turn(&self, at: usize, arm: f64) -> Option<f64> {
        Some((-self.arm(at, false, arm)?).angle_to(self.arm(at, true, arm)?).to_degrees())
    }

    /// How much of a corner a place is, if it is one.
    fn corner_strength(&self, at: usize) -> Option<f64> {
        let turn = self.turn(at, ARM).filter(|&turn| turn > 0.7 * SHALLOW_TURN)?;
        let length = (SIDE_DEGREES / turn).max(3.0 * ARM);
        // Longer sides average out more jitter.
        let gap =
            [length, 2.0 * length].into_iter().find_map(|length| self.gap_to_straight_sides(at, length));
        // Straight sides place a corner better than any turn, of which two add up to 360 at most.
        let between_lines = gap.map(|gap| 362.0 - gap);
        between_lines.or_else(|| self.sharp_turn(at, turn))
    }

    /// Tells a corner from jitter, which fades as the arms grow, and from a bend, which does as they shrink.
    fn sharp_turn(&self, at: usize, turn: f64) -> Option<f64> {
        if turn <= PLAIN_TURN {
            return None;
        }
        let close = self.turn(at, 0.5 * ARM).filter(|&close| close > SHARPNESS * turn)?;
        let wide = self.turn(at, 2.0 * ARM).filter(|&wide| turn > ISOLATION * wide)?;
        (wide > 0.8 * PLAIN_TURN || turn > 1.5 * PLAIN_TURN).then_some(turn + close)
    }

    /// How far a place is from two straight sides, if they meet there. The blunter the turn, the longer they
    /// have to be to rule out chance.
    fn gap_to_straight_sides(&self, at: usize, length: f64) -> Option<f64> {
        let (back, first_gap) = self.straight_side(at, false, length)?;
        let (ahead, second_gap) = self.straight_side(at, true, length)?;
        let overall = (-back).angle_to(ahead).to_degrees();
        (overall > SHALLOW_TURN && overall * length > 0.7 * SIDE_DEGREES)
            .then_some(first_gap.hypotenuse(second_gap))
    }

    /// The direction of one side and its distance from the place, if it is straight for `length`.
    fn straight_side(&self, at: usize, forward: bool, length: f64) -> Option<(V, f64)> {
        // Jitter cancels in the centres of the side's three thirds, and a bow does not.
        let mut thirds = [(V::ZERO, 0.0_f64); 3];
        let (mut from, mut reach) = (V::ZERO, 0.0_f64);
        for place in self.walk(at, forward) {
            let to = self.points[place] - self.points[at];
            let distance = to.norm();
            if distance < reach - 1.5 {
                return None;
            } else if distance > reach {
                for (index, (sum, weight)) in thirds.iter_mut().enumerate() {
                    let start = reach.max(length * index as f64 / 3.0);
                    let share = (distance.min(length * (index + 1) as f64 / 3.0) - start).max(0.0);
                    let middle = from.mix(to, (start + 0.5 * share - reach) / (distance - reach));
                    (*sum, *weight) = (*sum + middle * share, *weight + share);
                }
                (from, reach) = (to, distance);
            }
            if reach >= length {
                let [near, middle, far] = thirds.map(|(sum, weight)| sum / weight);
                let direction = (far - near).unit()?;
                let aside = |point: V| (point - near).across(direction).norm();
                let mut chords = self.walk(at, forward).map(|other| self.points[other] - self.points[at]);
                let stays =
                    chords.find(|&chord| chord.norm() >= length || aside(chord) > 1.0)?.norm() >= length;
                let gap = aside(V::ZERO);
                return (stays && aside(middle) < SIDE_BOW && gap < SIDE_GAP).then_some((direction, gap));
            }
        }
        None
    }

    /// The places too near to be another corner.
    fn rivals(&self, at: usize) -> impl Iterator<Item = usize> {
        let near = move |&other: &usize| (self.points[other] - self.points[at]).norm() < 0.75 * ARM;
        self.walk(at, false).take_while(near).chain(self.walk(at, true).take_while(near))
    }

    /// The sample of the stroke that juts out farthest at a corner.
    fn tip(&self, stroke: &Stroke<V>, at: usize) -> usize {
        let side = |forward| self.arm(at, forward, ARM).and_then(V::unit).unwrap_or(V::ZERO);
        let inward = side(false) + side(true);
        let (own, count) = (self.indices[at], stroke.samples.len());
        let neighbour = |forward| self.walk(at, forward).next().map_or(own, |place| self.indices[place]);
        let (from, to) = (neighbour(false), neighbour(true));
        let between = (1..(to + count - from) % count).map(|step| (from + step) % count);
        let depth = |index: usize| (stroke.point(index) - self.points[at]).dot(inward);
        between.fold(own, |best, index| if depth(index) < depth(best) { index } else { best })
    }
}
