//! Polylines whose points are about a pixel apart, so that a count of points is a length.

use kurbo::Vec2;

use crate::geometry::vector;

pub(crate) fn length(points: &[Vec2]) -> f64 {
    points.windows(2).map(|pair| (pair[1] - pair[0]).hypot()).sum()
}

/// Zero for a vector that has no direction.
pub(crate) fn unit(vector: Vec2) -> Vec2 {
    if vector.hypot2() > 1e-18 { vector.normalize() } else { Vec2::ZERO }
}

/// In degrees.
pub(crate) fn angle(a: Vec2, b: Vec2) -> f64 {
    a.cross(b).abs().atan2(a.dot(b)).to_degrees()
}

/// Evenly spaced, with the same ends.
pub(crate) fn resampled(points: &[Vec2]) -> Vec<Vec2> {
    let total = length(points);
    let count = total.round().max(1.0);
    let (mut out, mut done) = (points[..1].to_vec(), 0.0);
    for pair in points.windows(2) {
        let edge = (pair[1] - pair[0]).hypot();
        while (out.len() as f64) < count && out.len() as f64 * total / count < done + edge {
            out.push(pair[0].lerp(pair[1], (out.len() as f64 * total / count - done) / edge));
        }
        done += edge;
    }
    out.extend(points.last());
    out
}

/// Gaussian smoothing. An open line keeps its ends, and a closed one repeats its first point at the end.
pub(crate) fn smoothed(points: &[Vec2], sigma: f64, is_closed: bool) -> Vec<Vec2> {
    let last = points.len() as isize - 1;
    let reach = ((2.5 * sigma).ceil() as isize).min(last);
    let weights: Vec<f64> = (-reach..=reach).map(|k| (-0.5 * (k as f64 / sigma).powi(2)).exp()).collect();
    let total: f64 = weights.iter().sum();
    let at = |i: isize| match i {
        _ if (0..=last).contains(&i) => points[i as usize],
        _ if is_closed => points[i.rem_euclid(last) as usize],
        ..0 => points[0] * 2.0 - points[-i as usize],
        _ => points[last as usize] * 2.0 - points[(2 * last - i) as usize],
    };
    (0..=last)
        .map(|i| (i - reach..).zip(&weights).fold(Vec2::ZERO, |sum, (k, &w)| sum + at(k) * w) / total)
        .collect()
}

/// Smoothing that shrinks bends far less, by adding back the smooth part of what it took (Tukey's twicing).
pub(crate) fn faired(points: &[Vec2], sigma: f64, is_closed: bool) -> Vec<Vec2> {
    let once = smoothed(points, sigma, is_closed);
    let taken: Vec<Vec2> = points.iter().zip(&once).map(|(&point, &smooth)| point - smooth).collect();
    once.iter().zip(smoothed(&taken, sigma, is_closed)).map(|(&smooth, back)| smooth + back).collect()
}

/// How far along each of two rays they meet, if both reach the place.
pub(crate) fn rays_meet((a, towards_a): (Vec2, Vec2), (b, towards_b): (Vec2, Vec2)) -> Option<(f64, f64)> {
    let [s, t] = vector::meeting(b - a, towards_a, towards_b);
    (s >= 0.0 && t >= 0.0 && (s + t).is_finite()).then_some((s, t))
}
