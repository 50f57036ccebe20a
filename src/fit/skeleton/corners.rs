//! Gives a stroke back the corners that a round pen and thinning blunt, and smooths it between them.

use kurbo::Vec2;

use super::Depth;
use super::line::{self, angle, rays_meet, unit};
use crate::base::portable::Portable;

/// A corner is blunted for this many widths and pixels to either side.
const BLUNT_WIDTHS: f64 = 0.6;
const BLUNT_PIXELS: f64 = 1.5;
/// Beyond that, the direction of a side is taken over this many, which evens out the jitter.
const SIDE_WIDTHS: f64 = 0.9;
const SIDE_PIXELS: f64 = 2.0;
/// A pen draws nothing finer than this many widths, so that is smoothed away, and at least this many pixels.
const SMOOTHING: f64 = 0.45;
const LEAST_SMOOTHING: f64 = 1.5;
/// The least turn of a corner, in degrees. Less is a wobble of the hand.
const TURN: f64 = 48.0;
/// This share of the turn happens in the blunted part, counting no more than this many degrees, as a hairpin is rounder.
const MIDDLE_TURN: f64 = 0.6;
const HAIRPIN: f64 = 130.0;
/// How much of the turn its sides may add beside it. A small round bend turns as much there as in its middle.
const SIDE_TURN: f64 = 0.42;
/// A turn of this many degrees within the blunted part is a corner whatever the sides do.
const SURE_TURN: f64 = 95.0;
/// A corner is moved out to its tip in this many steps, while the ink keeps this share of its depth, and by at most
/// this many widths, which is as far as thinning leaves it.
const TIP_STEPS: u8 = 8;
const TIP_DEPTH: f64 = 0.75;
const TIP_REACH: f64 = 1.5;

/// A line, with the numbers of points over which its corners are judged.
struct Track<'a> {
    points: &'a [Vec2],
    is_closed: bool,
    blunt: isize,
    side: isize,
}

/// A corner or an end.
struct Stop {
    index: usize,
    place: Vec2,
    /// How many points on either side give way to it.
    gap: usize,
}

/// The stroke and the indices of its corners. A closed one repeats its first point, before and after.
pub(crate) fn sharpened(
    points: &[Vec2],
    is_closed: bool,
    width: f64,
    depth: Depth,
) -> (Vec<Vec2>, Vec<usize>) {
    let mut points = line::resampled(points);
    let sigma = (SMOOTHING * width).max(LEAST_SMOOTHING);
    let mut corners = Track::new(&points, is_closed, width).corners();
    if is_closed {
        let Some(&first) = corners.first() else { return (line::faired(&points, sigma, true), Vec::new()) };
        points.pop();
        points.rotate_left(first);
        points.push(points[0]);
        corners = corners.into_iter().map(|corner| corner - first).collect();
    }
    let (track, last) = (Track::new(&points, is_closed, width), points.len() - 1);
    let mut stops = Vec::new();
    for index in corners {
        stops.push(Stop { index, place: track.tip(index, width, depth), gap: track.blunt as usize });
    }
    if is_closed {
        stops.push(Stop { index: last, ..stops[0] });
    } else {
        stops.insert(0, Stop { index: 0, place: points[0], gap: 1 });
        stops.push(Stop { index: last, place: points[last], gap: 1 });
    }
    let (mut out, mut corners) = (vec![stops[0].place], if is_closed { vec![0] } else { Vec::new() });
    for (from, to) in stops.iter().zip(&stops[1..]) {
        let between =
            points.get(from.index + from.gap..(to.index + 1).saturating_sub(to.gap)).unwrap_or_default();
        let run = line::resampled(&[&[from.place], between, &[to.place]].concat());
        out.extend(&line::faired(&run, sigma, false)[1..]);
        corners.push(out.len() - 1);
    }
    corners.pop();
    // Smoothing keeps the ends only up to rounding.
    let end = out.len() - 1;
    out[end] = stops[stops.len() - 1].place;
    (out, corners)
}

impl<'a> Track<'a> {
    fn new(points: &'a [Vec2], is_closed: bool, width: f64) -> Self {
        let blunt = (BLUNT_WIDTHS * width + BLUNT_PIXELS) as isize;
        Self { points, is_closed, blunt, side: (SIDE_WIDTHS * width + SIDE_PIXELS) as isize }
    }

    fn last(&self) -> isize {
        self.points.len() as isize - 1
    }

    /// Beyond the ends, a closed line goes round again and an open one stays put.
    fn index(&self, step: isize) -> usize {
        (if self.is_closed { step.rem_euclid(self.last()) } else { step.clamp(0, self.last()) }) as usize
    }

    fn chord(&self, from: isize, to: isize) -> Vec2 {
        self.points[self.index(to)] - self.points[self.index(from)]
    }

    fn corners(&self) -> Vec<usize> {
        let (last, blunt) = (self.last(), self.blunt);
        // A ring without room for four blunted corners and their sides is round.
        let shortest = if self.is_closed { 4 * (blunt + self.side) } else { 2 * blunt + self.side };
        if last < shortest {
            return Vec::new();
        }
        let turns: Vec<f64> =
            (0..=last).map(|i| angle(self.chord(i - blunt - 1, i), self.chord(i, i + blunt + 1))).collect();
        let margin = if self.is_closed { 0 } else { blunt + 2 };
        let mut corners = Vec::new();
        for step in margin..last - margin {
            let own = (turns[step as usize], step as usize);
            let mut near = (step - 2 * blunt..=step + 2 * blunt).map(|other| self.index(other));
            if self.is_corner(step, own.0) && near.all(|other| (turns[other], other) <= own) {
                corners.push(step as usize);
            }
        }
        corners
    }

    /// `middle` is the turn within the blunted part.
    fn is_corner(&self, step: isize, middle: f64) -> bool {
        let (start, end, side) = (step - self.blunt, step + self.blunt, self.side);
        let (before, after) = (self.chord(start - side, start), self.chord(end, end + side));
        let turn = angle(before, after);
        if turn <= TURN || middle <= MIDDLE_TURN * turn.min(HAIRPIN) {
            return false;
        }
        // Only a side that goes on turning the same way makes a round bend.
        let sense = self.chord(start, step).cross(self.chord(step, end)).signum();
        let beside = signed_angle(self.chord(start - 2 * side, start - side), before, sense)
            + signed_angle(after, self.chord(end + side, end + 2 * side), sense);
        beside < SIDE_TURN * turn || middle > SURE_TURN
    }

    /// As far towards where a corner's sides meet as the pen can have gone.
    fn tip(&self, corner: usize, width: f64, depth: Depth) -> Vec2 {
        let [before, after] = [-1, 1].map(|sign| {
            let near = corner as isize + sign * self.blunt;
            (self.points[self.index(near)], unit(self.chord(near + sign * self.side, near)))
        });
        let start = self.points[corner];
        let Some((distance, _)) = rays_meet(before, after) else { return start };
        let (wanted, least) = (before.0 + before.1 * distance, TIP_DEPTH * depth(start).min(width / 2.0));
        let mut tip = start;
        for step in 1..=TIP_STEPS {
            let point = start.lerp(wanted, f64::from(step) / f64::from(TIP_STEPS));
            if depth(point) < least || (point - start).hypot() >= TIP_REACH * width {
                break;
            }
            tip = point;
        }
        tip
    }
}

/// In degrees, positive for a turn whose cross product has the sign of `sense`.
fn signed_angle(a: Vec2, b: Vec2, sense: f64) -> f64 {
    (sense * a.cross(b)).arctangent(a.dot(b)).to_degrees()
}
