//! One Bézier or one polynomial of high degree, converted to cubics.

use super::knots::Knots;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::portable::Portable;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;

/// Beyond this a polynomial swings wildly between its end points.
const MAX_POLYNOMIAL_POINTS: usize = 30;
/// Each evaluation costs the square of this.
const MAX_BEZIER_POINTS: usize = 1000;

pub(super) fn bezier<V: Vector>(points: &[V], accuracy: f64) -> Result<Curve> {
    check_count(points.len(), MAX_BEZIER_POINTS, "bezier")?;
    let degree = points.len() - 1;
    let de_casteljau = |t: f64| {
        let mut row = points.to_vec();
        for level in (2..=degree).rev() {
            for k in 0..level {
                row[k] = row[k].mix(row[k + 1], t);
            }
        }
        (row[0].mix(row[1], t), (row[1] - row[0]) * degree as f64)
    };
    to_cubics(de_casteljau, 1.0, degree, accuracy)
}

pub(super) fn polynomial<V: Vector>(knots: &Knots<V>, accuracy: f64) -> Result<Curve> {
    check_count(knots.len(), MAX_POLYNOMIAL_POINTS, "polynomial")?;
    let mut parameters = vec![0.0];
    for span in &knots.spans {
        parameters.push(parameters[parameters.len() - 1] + span);
    }
    let degree = knots.len() - 1;
    to_cubics(|t| neville(&parameters, knots.points, t), parameters[degree], degree, accuracy)
}

/// The value and the derivative at `t` of the polynomial through `points` at `parameters`.
fn neville<V: Vector>(parameters: &[f64], points: &[V], t: f64) -> (V, V) {
    let mut row: Vec<(V, V)> = points.iter().map(|&point| (point, V::ZERO)).collect();
    for order in 1..points.len() {
        for k in 0..points.len() - order {
            let ((a, da), (b, db)) = (row[k], row[k + 1]);
            let width = parameters[k + order] - parameters[k];
            let share = (t - parameters[k]) / width;
            row[k] = (a.mix(b, share), da.mix(db, share) + (b - a) / width);
        }
    }
    row[0]
}

fn check_count(count: usize, most: usize, family: &str) -> Result<()> {
    if count > most {
        return Err(Error::input(format!(
            "--curve {family} takes at most {most} points, and this path has {count}; use --curve nu"
        )));
    }
    Ok(())
}

/// Hermite steps from 0 to `end`, each as long as the accuracy allows.
fn to_cubics<V: Vector>(
    exact: impl Fn(f64) -> (V, V),
    end: f64,
    degree: usize,
    accuracy: f64,
) -> Result<Curve> {
    let (mut cubics, mut spans) = (Vec::new(), Vec::new());
    let (mut t, mut step, mut from) = (0.0, end, exact(0.0));
    while t < end {
        let next = if t + step >= end { end } else { t + step };
        let (h, to) = (next - t, exact(next));
        limits::check_coordinate(from.0.norm())?;
        if step < 1e-9 * end {
            return Err(Error::input(
                "the curve swings too wildly to draw within --accuracy; use --curve nu",
            ));
        }
        let cubic = Cubic([from.0, from.0 + from.1 * (h / 3.0), to.0 - to.1 * (h / 3.0), to.0]);
        // Enough probes that no wiggle of this degree fits between two.
        let probes = 8 + (2.0 * degree as f64 * h / end) as usize;
        let miss = |k: usize| {
            let share = k as f64 / probes as f64;
            (cubic.eval(share) - exact(t + share * h).0).norm()
        };
        let error = (1..probes).map(miss).max_by(f64::total_cmp).unwrap_or(0.0) / (0.9 * accuracy);
        if error <= 1.0 {
            cubics.push(cubic);
            spans.push(h);
            (t, from) = (next, to);
        }
        step = h * if error.is_nan() { 0.1 } else { (0.95 * error.power(-0.25)).clamp(0.1, 4.0) };
    }
    Ok(Curve::from_cubics(cubics, from.0 == exact(0.0).0).with_spans(spans))
}

#[cfg(test)]
mod tests {
    use kurbo::Vec2;

    #[test]
    fn neville_extrapolates_the_textbook_cubic() {
        let points = [(0.4, 0.9), (0.9, 0.5), (1.5, 0.2), (2.5, 0.1)].map(Vec2::from);
        let (value, slope) = super::neville(&points.map(|point| point.x), &points, 4.0);
        assert!((value.y - 0.76).abs() < 0.01, "{value}");
        assert!((slope.x - 1.0).abs() < 1e-12);
    }
}
