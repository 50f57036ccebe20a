//! Moves strokes until a round pen that follows them leaves the ink's edge.
//!
//! Each witness pulls its stroke across the edge only, as in Chen and Medioni's form of iterated closest points. So the
//! two sides of a line centre it, a round end draws it out, and the outside of a bend keeps smoothing from shrinking it.

use kurbo::Vec2;

use super::thinning::Depth;
use super::witnesses::{Match, Witnesses};
use crate::base::parallel;
use crate::base::quantile::quantile;
use crate::fit::skeleton::{Line, Stroke, line};

/// A round takes out most of an error, and strokes are settled several times over, so this many at a time suffice.
const ROUNDS: usize = 2;
/// A line has swollen where its ink is this many widths deeper than its pen leaves it.
const SWOLLEN: f64 = 0.1;
/// A witness moves the points within about this many widths along its stroke, and at least within a pixel.
const SPREAD: f64 = 0.3;
/// The weight with which a point stays where it is, against about 1 for all the witnesses beside it.
const INERTIA: f64 = 0.12;
/// A witness that is this many widths off has half the say, since it may be a blot's.
const DOUBT: f64 = 0.5;
/// Ink that runs together only ever looks wider, so a stroke's width is taken from below the middle of its witnesses.
const WIDTH_QUANTILE: f64 = 0.45;
/// The most that a width changes in one round, as a share. Width and place are found in turns, and must not overshoot.
const NARROWING: f64 = 0.08;
const WIDENING: f64 = 0.02;
/// Fewer strokes than this are not worth another thread.
const STROKES_PER_THREAD: usize = 16;

/// What one witness asks of a stroke.
struct Pull {
    step: usize,
    outward: Vec2,
    /// How far the ink's edge lies beyond the stroke's.
    gap: f64,
}

pub(super) fn run(strokes: &mut [Stroke], witnesses: &Witnesses, depth: &Depth) {
    for _ in 0..ROUNDS {
        let pulls = pulls(strokes, witnesses, depth);
        parallel::parts_mut(strokes, STROKES_PER_THREAD, &|first, strokes| {
            for (stroke, pulls) in strokes.iter_mut().zip(&pulls[first..]) {
                follow(stroke, pulls, witnesses.spacing);
            }
        });
    }
}

/// For each stroke, what its witnesses ask of it.
fn pulls(strokes: &[Stroke], witnesses: &Witnesses, depth: &Depth) -> Vec<Vec<Pull>> {
    let mut pulls: Vec<Vec<Pull>> = strokes.iter().map(|_| Vec::new()).collect();
    let matches = witnesses.matches(strokes);
    for ring in &witnesses.rings {
        for number in ring.points.clone() {
            let Some(Match { stroke, step, gap, .. }) = matches[number] else { continue };
            let Stroke { line, width, .. } = &strokes[stroke];
            // Where a long line swells, its stroke would zigzag to reach both sides. In a letter it should reach them.
            let swelling = if ring.is_small { 0.0 } else { depth.at(line.points[step]) - width / 2.0 };
            if swelling < SWOLLEN * width || gap < 0.0 {
                pulls[stroke].push(Pull { step, outward: witnesses.points[number].outward, gap });
            }
        }
    }
    pulls
}

/// The witnesses are `spacing` pixels apart.
fn follow(stroke: &mut Stroke, pulls: &[Pull], spacing: f64) {
    if pulls.is_empty() {
        return;
    }
    let sigma = (SPREAD * stroke.width).max(1.0);
    let moves = moves(stroke, pulls, sigma, spacing);
    let gaps = pulls.iter().map(|pull| pull.gap - moves[pull.step].dot(pull.outward));
    let change = 2.0 * quantile(gaps, WIDTH_QUANTILE) / stroke.width;
    stroke.width *= 1.0 + change.clamp(-NARROWING, WIDENING);
    for (point, by) in stroke.line.points.iter_mut().zip(moves) {
        *point += by;
    }
    if stroke.line.points.len() > 1 {
        stroke.line = evened(&stroke.line, sigma);
    }
}

/// The normal equations of one point's move: the sum of `n nᵀ`, and of `gap n`, for outward directions `n`.
#[derive(Clone, Copy, Default)]
struct Equations {
    xx: f64,
    xy: f64,
    yy: f64,
    wanted: Vec2,
}

impl Equations {
    fn add(&mut self, pull: &Pull, weight: f64) {
        let Vec2 { x, y } = pull.outward;
        self.xx += weight * x * x;
        self.xy += weight * x * y;
        self.yy += weight * y * y;
        self.wanted += pull.outward * (weight * pull.gap);
    }

    fn solve(self) -> Vec2 {
        let (xx, yy, Vec2 { x, y }) = (self.xx + INERTIA, self.yy + INERTIA, self.wanted);
        Vec2::new(yy * x - self.xy * y, xx * y - self.xy * x) / (xx * yy - self.xy * self.xy)
    }
}

/// For each point, the move that suits the witnesses near it best, by least squares.
fn moves(stroke: &Stroke, pulls: &[Pull], sigma: f64, spacing: f64) -> Vec<Vec2> {
    let count = stroke.line.points.len() as isize;
    let bell = line::bell(sigma, usize::MAX);
    let reach = bell.len() as isize / 2;
    // A line has a witness on each side in every stretch of `spacing`.
    let share = spacing / 2.0 / bell.iter().sum::<f64>();
    let mut equations = vec![Equations::default(); count as usize];
    for pull in pulls {
        let say = share / (1.0 + (pull.gap / (DOUBT * stroke.width)).powi(2));
        for (step, weight) in (pull.step as isize - reach..).zip(&bell) {
            if (0..count).contains(&step) {
                equations[step as usize].add(pull, say * weight);
            } else if stroke.line.is_closed {
                equations[step.rem_euclid(count) as usize].add(pull, say * weight);
            }
        }
    }
    equations.into_iter().map(Equations::solve).collect()
}

/// Smooth and evenly spaced again between its corners. A closed line with corners starts at one.
fn evened(old: &Line, sigma: f64) -> Line {
    let mut points = old.points.clone();
    if old.is_closed {
        points.push(points[0]);
    }
    let is_ring = old.is_closed && old.corners.is_empty();
    let mut new = Line { points: Vec::new(), corners: Vec::new(), is_closed: old.is_closed };
    let mut start = 0;
    for end in old.corners.iter().copied().chain([points.len() - 1]) {
        if end > start {
            new.points.pop();
            new.points.extend(line::faired(&line::resampled(&points[start..=end]), sigma, is_ring));
        }
        new.corners.push(new.points.len().saturating_sub(1));
        start = end;
    }
    new.corners.pop();
    if old.is_closed {
        new.points.pop();
    }
    new
}
