//! One cubic Bézier in the plane or in space.

use kurbo::{CubicBez, Rect};

use crate::geometry::vector::{Vector, larger, smaller};

/// The control points P, R, L and the next P.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cubic<V>(pub [V; 4]);

impl<V: Vector> Cubic<V> {
    pub fn line(from: V, to: V) -> Self {
        let third = (to - from) / 3.0;
        Self([from, from + third, to - third, to])
    }

    pub fn eval(&self, t: f64) -> V {
        let [a, b, c, d] = self.0;
        let s = 1.0 - t;
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    pub fn velocity(&self, t: f64) -> V {
        let [a, b, c, d] = self.0;
        let s = 1.0 - t;
        (b - a) * (3.0 * s * s) + (c - b) * (6.0 * s * t) + (d - c) * (3.0 * t * t)
    }

    pub fn acceleration(&self, t: f64) -> V {
        let [a, b, c, d] = self.0;
        ((c - b) - (b - a)).mix((d - c) - (c - b), t) * 6.0
    }

    pub fn split(&self, t: f64) -> (Self, Self) {
        let [a, b, c, d] = self.0;
        let (ab, bc, cd) = (a + (b - a) * t, b + (c - b) * t, d + (c - d) * (1.0 - t));
        let (left, right) = (ab.mix(bc, t), bc.mix(cd, t));
        let middle = self.eval(t);
        (Self([a, ab, left, middle]), Self([middle, right, cd, d]))
    }

    /// The part between two parameter values.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let (start, end, third) = (self.eval(from), self.eval(to), (to - from) / 3.0);
        Self([start, start + self.velocity(from) * third, end - self.velocity(to) * third, end])
    }

    pub fn reversed(&self) -> Self {
        let [a, b, c, d] = self.0;
        Self([d, c, b, a])
    }

    /// The length of the control polygon, which the curve's length never exceeds.
    pub fn hull_length(&self) -> f64 {
        let [a, b, c, d] = self.0;
        (b - a).norm() + (c - b).norm() + (d - c).norm()
    }

    /// The mean of the chord and the control polygon (Gravesen, "Adaptive subdivision and the length and energy
    /// of Bézier curves", 1997).
    pub fn rough_length(&self) -> f64 {
        (self.hull_length() + (self.0[3] - self.0[0]).norm()) / 2.0
    }

    /// The unit direction in which the curve leaves; a handle of no length defers to the next point.
    pub fn start_direction(&self) -> Option<V> {
        let [a, b, c, d] = self.0;
        // Rounding leaves a corner's handle a few ulps long, pointing anywhere.
        let noise = 1e-18 * ((c - a).norm_squared() + (d - a).norm_squared()) + 1e-29 * a.norm_squared();
        [b, c, d].into_iter().map(|point| point - a).find(|step| step.norm_squared() > noise)?.unit()
    }

    pub fn end_direction(&self) -> Option<V> {
        self.reversed().start_direction().map(|direction| -direction)
    }

    /// Whether the curve runs along its chord, without overshooting, to within `slack`.
    pub fn is_straight(&self, slack: f64) -> bool {
        let [a, b, c, d] = self.0;
        b.distance_to_edge(a, d) <= slack && c.distance_to_edge(a, d) <= slack
    }

    /// Whether the curve is straight but for rounding.
    pub fn is_line(&self) -> bool {
        const SLACK: f64 = 1e-9;
        let [a, b, _, d] = self.0;
        // Nearly every curve fails this, which takes no root or division.
        let (chord, handle) = ((d - a).xy(), (b - a).xy());
        chord.cross(handle).powi(2) <= SLACK * SLACK * chord.norm_squared() && self.is_straight(SLACK)
    }

    /// The number of equal parameter steps whose chords stay within `error` of the curve.
    pub fn flat_steps(&self, error: f64) -> usize {
        let bend = self.acceleration(0.0).norm_squared().max(self.acceleration(1.0).norm_squared()).sqrt();
        ((bend / (8.0 * error)).sqrt() as usize).saturating_add(1)
    }

    /// The rectangle around the control points in the top view, which the curve never leaves.
    pub fn hull(&self) -> Rect {
        let [a, b, c, d] = self.0.map(Vector::xy);
        Rect::new(
            smaller(smaller(a.x, b.x), smaller(c.x, d.x)),
            smaller(smaller(a.y, b.y), smaller(c.y, d.y)),
            larger(larger(a.x, b.x), larger(c.x, d.x)),
            larger(larger(a.y, b.y), larger(c.y, d.y)),
        )
    }

    pub fn top_view(&self) -> CubicBez {
        let [a, b, c, d] = self.0.map(|point| point.xy().to_point());
        CubicBez::new(a, b, c, d)
    }
}

/// A cubic by its coefficients of 1, t, t² and t³, which is quicker to evaluate.
pub(crate) struct Polynomial<V>(pub [V; 4]);

impl<V: Vector> Polynomial<V> {
    pub fn new(&Cubic([a, b, c, d]): &Cubic<V>) -> Self {
        Self([a, (b - a) * 3.0, ((c - b) - (b - a)) * 3.0, (d - a) - (c - b) * 3.0])
    }

    pub fn at(&self, t: f64) -> V {
        let [a, b, c, d] = self.0;
        a + (b + (c + d * t) * t) * t
    }

    pub fn velocity(&self, t: f64) -> V {
        let [_, b, c, d] = self.0;
        b + (c * 2.0 + d * 3.0 * t) * t
    }

    /// The inner product of all coefficients.
    pub fn dot(&self, other: &[V; 4]) -> f64 {
        let products = |k: usize| V::from_fn(|axis| self.0[k].get(axis) * other[k].get(axis));
        ((products(0) + products(1)) + (products(2) + products(3))).dot(V::from_fn(|_| 1.0))
    }

    pub fn acceleration(&self, t: f64) -> V {
        self.0[2] * 2.0 + self.0[3] * 6.0 * t
    }
}
