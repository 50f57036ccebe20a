//! From an outline in millimetres to lines, exact arcs and cubics.

use kurbo::Vec2;

use super::outline::{Outline, Span};
use super::spline::Weighted;
use crate::base::portable::Portable;
use crate::geometry::curve::{Builder, Cubic, Curve};
use crate::geometry::vector::{Vec3, Vector};

/// Each halving leaves a sixteenth of the error or less, so that this many reach the precision of f64.
const MAX_HALVINGS: u32 = 13;

/// The view from above, within `error`.
pub(super) fn top_view(outline: &Outline, error: f64) -> Curve {
    let mut builder = Builder::new(outline.start().xy());
    for (span, controls) in outline.segments() {
        let end = controls[controls.len() - 1].xy();
        if *span == Span::Line {
            builder.line_to(end);
        } else if let Span::Conic(weight) = *span
            && let Some(bulge) = circular_bulge([controls[0].xy(), controls[1].xy(), end], weight, error)
        {
            builder.arc_to(end, bulge, error);
        } else {
            cubics(span, controls, error, &mut |Cubic([_, a, b, end])| {
                builder.cubic_to(a.xy(), b.xy(), end.xy())
            });
        }
    }
    builder.finish(outline.is_closed())
}

pub(super) fn in_space(outline: &Outline, error: f64) -> Curve {
    let mut all = Vec::new();
    for (span, controls) in outline.segments() {
        cubics(span, controls, error, &mut |cubic| all.push(cubic));
    }
    Curve::from_cubics(all, outline.is_closed())
}

/// The bulge, if the conic is an arc of a circle but for a tenth of `error`.
fn circular_bulge([from, apex, to]: [Vec2; 3], weight: f64, error: f64) -> Option<f64> {
    let (half, rise) = ((to - from) / 2.0, apex - from.mix(to, 0.5));
    // The middle of the curve is weight / (1 + weight) of the way from that of the chord to the apex.
    let bulge = rise.cross(half) / half.norm_squared() * weight / (1.0 + weight);
    let circles_rise = half.turn_90() * (-2.0 * bulge / (1.0 - bulge * bulge));
    (bulge.abs() < 1.0 && (rise - circles_rise).norm() <= error / 10.0).then_some(bulge)
}

fn cubics(span: &Span, controls: &[Vec3], error: f64, push: &mut dyn FnMut(Cubic<Vec3>)) {
    match span {
        Span::Line => push(Cubic::line(controls[0], controls[1])),
        Span::Conic(weight) => {
            conic([controls[0], controls[1], controls[2]], *weight, error, MAX_HALVINGS, push)
        }
        Span::Cubic => push(Cubic([controls[0], controls[1], controls[2], controls[3]])),
        Span::Rational(weights) => {
            let weighted = controls.iter().zip(weights).map(|(&point, &weight)| Weighted::new(point, weight));
            let mut pieces = Vec::new();
            rational(weighted.collect(), error, MAX_HALVINGS, &mut pieces);
            // Dividing by the weight again has rounded the end.
            pieces.last_mut().into_iter().for_each(|last| last.0[3] = controls[controls.len() - 1]);
            pieces.into_iter().for_each(push);
        }
    }
}

/// An ellipse is a stretched circle, so the circle's cubic through the middle point serves. For a half sweep
/// θ, that is off by 2/27 sin⁶(θ/2) / cos²(θ/2) of the radius (Goldapp 1991).
fn conic(
    [from, apex, to]: [Vec3; 3],
    weight: f64,
    error: f64,
    halvings: u32,
    push: &mut dyn FnMut(Cubic<Vec3>),
) {
    let sine_squared = (1.0 - weight * weight).max(f64::MIN_POSITIVE);
    // Two conjugate radii, which together bound the longest.
    let across = (apex - from.mix(to, 0.5)).norm() * weight / sine_squared;
    let along = (to - from).norm() / (2.0 * sine_squared.sqrt());
    let miss = across.hypotenuse(along) * (1.0 - weight).powi(3) / (54.0 * (1.0 + weight));
    if miss > error && halvings > 0 {
        let [left, right] = [from, to].map(|end| end.mix(apex, weight / (1.0 + weight)));
        let (middle, weight) = (left.mix(right, 0.5), ((1.0 + weight) / 2.0).sqrt());
        conic([from, left, middle], weight, error, halvings - 1, push);
        conic([middle, right, to], weight, error, halvings - 1, push);
    } else {
        let handle = 4.0 * weight / (3.0 * (1.0 + weight));
        push(Cubic([from, from.mix(apex, handle), to.mix(apex, handle), to]));
    }
}

/// Halves the curve until the cubic with the same ends and derivatives is near enough.
fn rational(controls: Vec<Weighted>, error: f64, halvings: u32, pieces: &mut Vec<Cubic<Vec3>>) {
    let degree = controls.len() - 1;
    let handle =
        |end: Weighted, next: Weighted| end.point().mix(next.point(), degree as f64 / 3.0 * next.1 / end.1);
    let (first, last) = (controls[0], controls[degree]);
    let cubic =
        Cubic([first.point(), handle(first, controls[1]), handle(last, controls[degree - 1]), last.point()]);
    // The difference has no more swings than the degree and three, and each gets two samples.
    let samples = 2 * (degree + 3);
    let misses = |sample: usize| {
        let t = sample as f64 / samples as f64;
        (point_at(&controls, t) - cubic.eval(t)).norm() > error
    };
    if halvings > 0 && (1..samples).any(misses) {
        let (left, right) = halves(&controls);
        rational(left, error, halvings - 1, pieces);
        rational(right, error, halvings - 1, pieces);
    } else {
        pieces.push(cubic);
    }
}

/// A running mean of the control points, as each Bernstein weight follows from the one before.
fn point_at(controls: &[Weighted], t: f64) -> Vec3 {
    let (mut mean, mut share) = (controls[0], 1.0);
    for (index, &control) in controls.iter().enumerate().skip(1) {
        let weight = share * t * (controls.len() - index) as f64;
        share = weight / (weight + (1.0 - t) * index as f64);
        mean = mean.mix(control, share);
    }
    mean.point()
}

/// De Casteljau's algorithm.
fn halves(controls: &[Weighted]) -> (Vec<Weighted>, Vec<Weighted>) {
    let (mut left, mut right) = (vec![controls[0]], controls.to_vec());
    for remaining in (1..controls.len()).rev() {
        for j in 0..remaining {
            right[j] = right[j].mix(right[j + 1], 0.5);
        }
        left.push(right[0]);
    }
    (left, right)
}
