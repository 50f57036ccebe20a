//! Hobby's spline, as MetaPost draws `z0..z1..z2` (Knuth, The METAFONTbook, chapter 14).
//!
//! The unknowns are the angles θᵢ by which the curve leaves each edge's start. Asking for equal mock curvature on both
//! sides of each point makes one tridiagonal system of them. docs/mathematics.md has the formulas.

use std::f64::consts::{PI, SQRT_2};

use kurbo::Vec2;

use super::knots::Knots;
use crate::base::error::{Error, Result};
use crate::base::portable::unit_at;
use crate::fit::tridiagonal::{self, Row};
use crate::fit::{Ends, Smoothing};
use crate::geometry::arc::turned;
use crate::geometry::vector::{Vector, signed_angle};

/// MetaPost's limit on a handle, in edges, and on an end's angle, in those of its neighbour.
const MOST_RATIO: f64 = 4.0;
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

/// The condition at an end or a corner.
#[derive(Clone, Copy)]
enum End {
    /// The ratio of the mock curvature there to that at the next point.
    Curl(f64),
    Direction(Vec2),
}

/// A corner ends the curve on each side of it, as MetaPost's `{curl 1}` does.
const CORNER: End = End::Curl(1.0);

/// The control points of the spline through the points.
#[inline(never)]
pub(super) fn interpolate<V: Vector>(knots: &Knots<V>, how: &Smoothing) -> Result<Vec<Vec2>> {
    if V::DIM > 2 {
        return Err(Error::input(
            "--curve hobby is a plane curve, and these points have a z; --columns x,y takes the top view",
        ));
    }
    let count = knots.len();
    let corners: Vec<usize> = (0..count).filter(|&i| knots.gamma(i) == 0.0).collect();
    let stops: Vec<(usize, End)> = if knots.closed {
        let again = corners.first().map(|first| first + count);
        corners.iter().copied().chain(again).map(|i| (i, CORNER)).collect()
    } else {
        let curl = if how.ends == Some(Ends::Natural) { 0.0 } else { 1.0 };
        let end = |tangent: Option<[f64; 3]>| {
            tangent
                .and_then(|tangent| Vec2::from_array(tangent).unit())
                .map_or(End::Curl(curl), End::Direction)
        };
        let inner = corners.iter().filter(|&&i| i > 0 && i + 1 < count).map(|&i| (i, CORNER));
        [(0, end(how.start_tangent))]
            .into_iter()
            .chain(inner)
            .chain([(count - 1, end(how.end_tangent))])
            .collect()
    };

    let mut controls = vec![Vec2::ZERO; 3 * knots.spans.len() + 1];
    if stops.is_empty() {
        let cycle = Stretch { knots, first: 0, edges: count };
        cycle.draw(&cycle.cyclic_angles(), &mut controls);
    }
    for pair in stops.windows(2) {
        let [(first, start), (last, end)] = [pair[0], pair[1]];
        let stretch = Stretch { knots, first, edges: last - first };
        stretch.draw(&stretch.open_angles(start, end), &mut controls);
    }
    Ok(controls)
}

/// The edges from one corner or end to the next, or all those of a loop without corners. `k` counts from `first`.
struct Stretch<'a, V> {
    knots: &'a Knots<'a, V>,
    first: usize,
    edges: usize,
}

impl<V: Vector> Stretch<'_, V> {
    fn index(&self, k: usize) -> usize {
        (self.first + k) % self.knots.len()
    }

    fn edge(&self, k: usize) -> Vec2 {
        self.knots.edge(self.index(k)).xy()
    }

    /// ψ, the turn of the edges at a point. Straight back counts as to the left.
    fn turn(&self, k: usize) -> f64 {
        let turn = signed_angle(self.edge(k + self.knots.len() - 1), self.edge(k));
        if turn == -PI { PI } else { turn }
    }

    /// γ, which is one over MetaPost's tension. A corner takes that of the point at the other end of its edge.
    fn gammas(&self, edge: usize) -> [f64; 2] {
        match [edge, edge + 1].map(|k| self.knots.gamma(self.index(k))) {
            [0.0, 0.0] => [1.0; 2],
            [0.0, other] | [other, 0.0] => [other; 2],
            both => both,
        }
    }

    /// The mock curvature is the same before and after point `k`.
    fn joint_row(&self, k: usize, next_turn: f64) -> Row<f64> {
        let before = k + self.knots.len() - 1;
        let (behind, ahead) = (self.edge(before).norm(), self.edge(k).norm());
        let (previous, next) = (self.gammas(before)[0], self.gammas(k)[1]);
        let (arriving, leaving) = ((3.0 - previous) * ahead, (3.0 - next) * behind);
        let (lower, upper) = (previous * ahead, next * behind);
        Row {
            lower,
            diagonal: arriving + leaving,
            upper,
            right: -arriving * self.turn(k) - upper * next_turn,
        }
    }

    /// For each edge θ and φ, the angles between it and the curve at its start and at its end.
    fn cyclic_angles(&self) -> Vec<[f64; 2]> {
        // The solver needs three unknowns, so two points go round twice.
        let unknowns = if self.edges == 2 { 4 } else { self.edges };
        let thetas = tridiagonal::solve_cyclic(unknowns, |k| self.joint_row(k, self.turn(k + 1)));
        (0..self.edges).map(|k| [thetas[k], -thetas[(k + 1) % unknowns] - self.turn(k + 1)]).collect()
    }

    fn open_angles(&self, start: End, end: End) -> Vec<[f64; 2]> {
        let last = self.edges;
        if let (1, End::Curl(_), End::Curl(_)) = (last, start, end) {
            return vec![[0.0; 2]];
        }
        let turn = |k: usize| if k < last { self.turn(k) } else { 0.0 };
        let row = |k: usize| match (start, end) {
            (End::Direction(direction), _) if k == 0 => Row::fixed(signed_angle(self.edge(0), direction)),
            (End::Curl(curl), _) if k == 0 => {
                let ratio = curl_ratio(curl, self.gammas(0));
                Row { lower: 0.0, diagonal: 1.0, upper: ratio, right: -ratio * turn(1) }
            }
            (_, End::Direction(direction)) if k == last => {
                Row::fixed(signed_angle(self.edge(k - 1), direction))
            }
            (_, End::Curl(curl)) if k == last => {
                let [inner, own] = self.gammas(k - 1);
                Row { lower: curl_ratio(curl, [own, inner]), diagonal: 1.0, upper: 0.0, right: 0.0 }
            }
            _ => self.joint_row(k, turn(k + 1)),
        };
        let thetas = tridiagonal::solve(last + 1, row);
        (0..last).map(|k| [thetas[k], -thetas[k + 1] - turn(k + 1)]).collect()
    }

    fn draw(&self, angles: &[[f64; 2]], controls: &mut [Vec2]) {
        for (k, &[theta, phi]) in angles.iter().enumerate() {
            let [start, end] = [k, k + 1].map(|k| self.knots.points[self.index(k)].xy());
            let [leaving, arriving] = self.gammas(k);
            let first = turned(end - start, unit_at(theta)) * velocity(theta, phi, leaving);
            let second = turned(end - start, unit_at(-phi)) * velocity(phi, theta, arriving);
            controls[3 * self.index(k)..][..4].copy_from_slice(&[start, start + first, end - second, end]);
        }
    }
}

/// The angle at an end as a multiple of that at the other end of its edge, from γ at both.
fn curl_ratio(curl: f64, [own, inner]: [f64; 2]) -> f64 {
    let weight = curl * (own / inner).powi(2);
    (((3.0 - own) * weight + inner) / (own * weight + 3.0 - inner)).min(MOST_RATIO)
}

/// Hobby's length for the handle at the angle `own`, as a share of its edge.
fn velocity(own: f64, other: f64, gamma: f64) -> f64 {
    let [(own_cosine, own_sine), (other_cosine, other_sine)] =
        [own, other].map(|angle| <(f64, f64)>::from(unit_at(angle)));
    let skew = (own_sine - other_sine / 16.0) * (other_sine - own_sine / 16.0) * (own_cosine - other_cosine);
    let spread = 1.0 + (GOLDEN_RATIO - 1.0) * own_cosine + (2.0 - GOLDEN_RATIO) * other_cosine;
    (gamma * (2.0 + SQRT_2 * skew) / (3.0 * spread.max(0.0))).min(MOST_RATIO)
}
