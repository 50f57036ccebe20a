//! The nu-spline from its definition, by a dense solve: an independent check, and the benchmark's yardstick.
//!
//! The unknowns are the first derivatives, not the control points that the crate solves for.

use faer::Mat;
use faer::linalg::solvers::Solve;
use fairline::kurbo::{Point, Vec2};

/// Four control points a segment, with natural ends. The spacing is the distance to the power `alpha`.
pub fn nu_spline(points: &[Point], closed: bool, alpha: f64, nu: f64) -> Vec<Point> {
    let n = points.len();
    let segments = 0..n - usize::from(!closed);
    let span = |i: usize| points[i].distance(points[(i + 1) % n]).powf(alpha);
    let (mut matrix, mut right) = (Mat::<f64>::zeros(n, n), Mat::<f64>::zeros(n, 2));
    // Each row says that the second derivative jumps by ν times the first.
    for i in segments.clone() {
        let (j, h) = ((i + 1) % n, span(i));
        for (row, other) in [(i, j), (j, i)] {
            matrix[(row, row)] += 4.0 / h;
            matrix[(row, other)] += 2.0 / h;
            right[(row, 0)] += 6.0 * (points[j].x - points[i].x) / (h * h);
            right[(row, 1)] += 6.0 * (points[j].y - points[i].y) / (h * h);
        }
    }
    (usize::from(!closed)..segments.end).for_each(|joint| matrix[(joint, joint)] += nu);
    let slopes = matrix.partial_piv_lu().solve(right);
    let handle = |i: usize, h: f64| Vec2::new(slopes[(i, 0)], slopes[(i, 1)]) * h / 3.0;
    let segment = |i: usize| {
        let j = (i + 1) % n;
        [points[i], points[i] + handle(i, span(i)), points[j] - handle(j, span(i)), points[j]]
    };
    segments.flat_map(segment).collect()
}
