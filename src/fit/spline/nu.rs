//! Nielson's nu-spline in control-point form, and the B-spline that is given its control points.
//!
//! The unknowns are the offsets Dᵢ − Pᵢ, so that corners are exact and map-sized coordinates keep their
//! precision. docs/mathematics.md has the formulas.

use rayon::prelude::*;

use super::knots::Knots;
use crate::base::error::{Error, Result};
use crate::base::parallel::WORTH_A_THREAD;
use crate::fit::tridiagonal::{self, Row};
use crate::fit::{Ends, Smoothing};
use crate::geometry::vector::Vector;

/// The condition at one end of an open curve.
#[derive(Clone, Copy, PartialEq)]
enum End<V> {
    Natural,
    Tangent(V),
    NotAKnot,
    ThirdDerivative,
}

struct NuSpline<'a, V> {
    knots: &'a Knots<'a, V>,
    /// At the start and at the end; `None` when closed.
    ends: Option<[End<V>; 2]>,
}

/// The control points of the spline through the points.
pub(super) fn interpolate<V: Vector>(knots: &Knots<V>, how: &Smoothing) -> Result<Vec<V>> {
    let spline = NuSpline::new(knots, how);
    let offsets = spline.offsets()?;
    let count = knots.spans.len();
    let segment = |i: usize| {
        if i == count {
            return [knots.points[i % knots.len()]; 3];
        }
        let [right, left] = spline.handles(i, offsets[i], offsets[knots.next(i)]);
        [knots.points[i], right, left]
    };
    // Rayon's own collecting fills the largest list of a conversion in place.
    let segments: Vec<[V; 3]> =
        (0..count + 1).into_par_iter().with_min_len(WORTH_A_THREAD).map(segment).collect();
    let mut controls = segments.into_flattened();
    controls.truncate(3 * count + 1);
    Ok(controls)
}

/// The control points of the spline whose Dᵢ are the points.
pub(super) fn bspline<V: Vector>(knots: &Knots<V>, how: &Smoothing) -> Vec<V> {
    let spline = NuSpline::new(knots, how);
    let handles = |i| spline.handles(i, V::ZERO, V::ZERO);
    let joint = |i: usize| match knots.closed || (i > 0 && i + 1 < knots.len()) {
        true if knots.gamma(i) > 0.0 => handles(knots.previous(i))[1].mix(handles(i)[0], spline.delta(i)),
        _ => knots.points[i],
    };
    let mut controls = vec![joint(0)];
    for i in 0..knots.spans.len() {
        controls.extend(handles(i));
        controls.push(joint(knots.next(i)));
    }
    controls
}

impl<'a, V: Vector> NuSpline<'a, V> {
    fn new(knots: &'a Knots<'a, V>, how: &Smoothing) -> Self {
        let tangents = [how.start_tangent, how.end_tangent];
        let end = |tangent: Option<[f64; 3]>| match (tangent, how.ends) {
            (Some(tangent), _) => End::Tangent(V::from_array(tangent)),
            (None, Some(Ends::Rest)) => End::Tangent(V::ZERO),
            (None, None | Some(Ends::Natural)) => End::Natural,
            _ if knots.len() == 2 => End::Natural,
            // With three points both ends would state the same condition; the parabola meets it.
            (None, Some(Ends::NotAKnot)) if knots.len() > 3 || tangents != [None; 2] => End::NotAKnot,
            (None, Some(Ends::NotAKnot | Ends::ThirdDerivative)) => End::ThirdDerivative,
        };
        Self { knots, ends: (!knots.closed).then(|| tangents.map(end)) }
    }

    /// μᵢ and 1 − λᵢ₊₁: how far along DᵢDᵢ₊₁ each handle of segment `i` lies from its own end.
    #[inline(always)]
    fn insets(&self, i: usize) -> [f64; 2] {
        let (knots, j) = (self.knots, self.knots.next(i));
        let h = knots.spans[i];
        let (mut u, mut w) = (knots.gamma(i) * knots.before(i), knots.gamma(j) * knots.after(j));
        if let Some([start, end]) = &self.ends {
            if i == 0 && *start == End::Natural {
                u = h;
            }
            if j + 1 == knots.len() && *end == End::Natural {
                w = h;
            }
        }
        let scale = 1.0 / (u + h + w);
        [u * scale, w * scale]
    }

    fn delta(&self, i: usize) -> f64 {
        self.knots.before(i) / (self.knots.before(i) + self.knots.after(i))
    }

    /// Rᵢ and Lᵢ, from the offsets of Dᵢ and Dᵢ₊₁.
    #[inline(always)]
    fn handles(&self, i: usize, here: V, there: V) -> [V; 2] {
        let [mu, one_less_lambda] = self.insets(i);
        let leg = self.knots.edge(i) + there - here;
        let (start, end) = (self.knots.points[i], self.knots.points[self.knots.next(i)]);
        [start + (here + leg * mu), end + (there - leg * one_less_lambda)]
    }

    /// Pᵢ lies between Lᵢ₋₁ and Rᵢ, dividing them as hᵢ to hᵢ₊₁.
    #[inline(always)]
    fn joint_row(&self, i: usize) -> Row<V> {
        let (previous, delta) = (self.knots.previous(i), self.delta(i));
        let (lower, upper) = ((1.0 - delta) * self.insets(previous)[1], delta * self.insets(i)[0]);
        let right = self.knots.edge(previous) * lower - self.knots.edge(i) * upper;
        Row { lower, diagonal: 1.0 - lower - upper, upper, right }
    }

    /// Except at a natural end, the end's D is its handle. `side` is 0 at the start and 1 at the end.
    fn end_row(&self, end: End<V>, side: usize) -> Row<V> {
        let knots = self.knots;
        let (segment, inward) = if side == 0 { (0, 1.0) } else { (knots.len() - 2, -1.0) };
        let h = knots.spans[segment];
        match end {
            End::Natural | End::NotAKnot => Row::fixed(V::ZERO),
            End::Tangent(tangent) => Row::fixed(tangent * (inward * h / 3.0)),
            End::ThirdDerivative => {
                let count = knots.len().min(4);
                let leading = knots.polynomial(side * (knots.len() - count), count).differences[3];
                let (edge, reach) = (knots.edge(segment), 1.0 - self.insets(segment)[1 - side]);
                let right = (edge + (leading * h.powi(3) - edge) / (3.0 * reach)) * inward;
                let [lower, upper] = if side == 0 { [0.0, -1.0] } else { [-1.0, 0.0] };
                Row { lower, diagonal: 1.0, upper, right }
            }
        }
    }

    /// Where one cubic spans both sides of Pᵢ, Dᵢ is that of the parabola through the same three points.
    fn knotless_row(&self, i: usize) -> Row<V> {
        let (before, after) = (self.knots.before(i), self.knots.after(i));
        let parabola = self.knots.polynomial(i - 1, 3);
        Row::fixed(
            (parabola.slope_at(1) * (after - before) - parabola.differences[2] * (before * after)) / 3.0,
        )
    }

    fn offsets(&self) -> Result<Vec<V>> {
        let n = self.knots.len();
        let Some([start, end]) = self.ends else {
            return Ok(tridiagonal::solve_cyclic(n, |i| self.joint_row(i)));
        };
        let knotless = |i: usize| (i == 1 && start == End::NotAKnot) || (i == n - 2 && end == End::NotAKnot);
        if [1, n - 2].into_iter().any(|i| knotless(i) && self.knots.gamma(i) < 1.0) {
            return Err(Error::usage(
                "--ends not-a-knot needs the second and the last but one point free of tension and corners",
            ));
        }
        let mut offsets = tridiagonal::solve(n, |i| match i {
            0 => self.end_row(start, 0),
            _ if i == n - 1 => self.end_row(end, 1),
            _ if knotless(i) => self.knotless_row(i),
            _ => self.joint_row(i),
        });
        // The joint rows that were set aside now give the end handles.
        if start == End::NotAKnot {
            let row = self.joint_row(1);
            offsets[0] = (row.right - offsets[1] * row.diagonal - offsets[2] * row.upper) / row.lower;
        }
        if end == End::NotAKnot {
            let row = self.joint_row(n - 2);
            offsets[n - 1] =
                (row.right - offsets[n - 2] * row.diagonal - offsets[n - 3] * row.lower) / row.upper;
        }
        Ok(offsets)
    }
}
