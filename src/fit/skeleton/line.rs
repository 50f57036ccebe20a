//! Polylines whose points are about a pixel apart, so that a count of points is a length.

use kurbo::Vec2;

use crate::base::portable::Portable;
use crate::geometry::vector;

/// A Gaussian is cut off at this many sigmas, beyond which lies a hundredth of its weight.
const BELL_REACH: f64 = 2.5;
/// A vector whose squared length is below this is rounding, and has no direction.
const NO_LENGTH: f64 = 1e-18;

pub(crate) fn length(points: &[Vec2]) -> f64 {
    points.windows(2).map(|pair| (pair[1] - pair[0]).hypot()).sum()
}

/// Zero for a vector that has no direction.
pub(crate) fn unit(vector: Vec2) -> Vec2 {
    if vector.hypot2() > NO_LENGTH { vector.normalize() } else { Vec2::ZERO }
}

/// In degrees.
pub(crate) fn angle(a: Vec2, b: Vec2) -> f64 {
    a.cross(b).abs().arctangent(a.dot(b)).to_degrees()
}

/// The unit vector across a line at one of its points.
#[cfg(feature = "pictures")]
pub(crate) fn normal(points: &[Vec2], step: usize) -> Vec2 {
    unit(points[(step + 1).min(points.len() - 1)] - points[step.saturating_sub(1)]).turn_90()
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

/// The weights of a Gaussian, for at most `most` steps to either side of its middle.
pub(crate) fn bell(sigma: f64, most: usize) -> Vec<f64> {
    let reach = ((BELL_REACH * sigma).ceil() as usize).min(most) as isize;
    (-reach..=reach).map(|step| (-0.5 * (step as f64 / sigma).powi(2)).exponential()).collect()
}

/// Gaussian smoothing. An open line keeps its ends, and a closed one repeats its first point at the end.
pub(crate) fn smoothed(points: &[Vec2], sigma: f64, is_closed: bool) -> Vec<Vec2> {
    let weights = bell(sigma, points.len() - 1);
    let reach = weights.len() as isize / 2;
    let total: f64 = weights.iter().sum();
    let mut smooth = Vec::with_capacity(points.len());
    for middle in 0..points.len() as isize {
        let mut sum = Vec2::ZERO;
        for (step, &weight) in (middle - reach..).zip(&weights) {
            sum += continued(points, step, is_closed) * weight;
        }
        smooth.push(sum / total);
    }
    smooth
}

/// A point of a line that goes on beyond its ends: round again if it is closed, and else mirrored in the end.
fn continued(points: &[Vec2], step: isize, is_closed: bool) -> Vec2 {
    let last = points.len() as isize - 1;
    if (0..=last).contains(&step) {
        points[step as usize]
    } else if is_closed {
        points[step.rem_euclid(last) as usize]
    } else if step < 0 {
        points[0] * 2.0 - points[-step as usize]
    } else {
        points[last as usize] * 2.0 - points[(2 * last - step) as usize]
    }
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
