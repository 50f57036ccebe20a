//! Points with their parameter intervals h and tensions γ: what every family starts from.

use super::nodes::Nodes;
use crate::base::error::{Error, Result};
use crate::base::parallel::{self, WORTH_A_THREAD};
use crate::fit::{Corners, Family, Smoothing, Spacing};
use crate::geometry::vector::Vector;

/// The turn above which `Corners::Auto` keeps a corner, when no tolerance gives a scale.
const AUTO_CORNER_DEGREES: f64 = 60.0;

pub(super) struct Knots<'a, V> {
    pub points: &'a [V],
    /// The interval from each point to the next.
    pub spans: Vec<f64>,
    /// Empty when there is no tension anywhere.
    gammas: Vec<f64>,
    pub closed: bool,
}

impl<'a, V: Vector> Knots<'a, V> {
    /// Takes at least two points, no neighbours equal.
    pub fn new(points: &'a [V], nodes: &Nodes, how: &Smoothing) -> Result<Self> {
        let mut knots = Self { points, spans: nodes.spans.clone(), gammas: Vec::new(), closed: nodes.closed };
        // An edit fixes the corners along with the intervals.
        let edited = !knots.spans.is_empty();
        if !edited {
            // MetaPost's time grows by one from each point to the next.
            let usual = if how.curve == Family::Hobby { Spacing::Uniform } else { Spacing::default() };
            knots.spans = knots.spaced(how.spacing.unwrap_or(usual))?;
        }
        let corner = corner_angle(how).filter(|_| !edited);
        if nodes.has_tensions() || how.tension.is_some() || corner.is_some() {
            let gamma = |i: usize| match nodes.tension(i).or(how.tension) {
                _ if corner.is_some_and(|angle| is_corner(points, nodes.closed, i, angle)) => 0.0,
                Some(tension) => tension.gamma(knots.before(i), knots.after(i)),
                None => 1.0,
            };
            knots.gammas = (0..points.len()).map(gamma).collect();
        }
        Ok(knots)
    }

    fn spaced(&self, spacing: Spacing) -> Result<Vec<f64>> {
        let count = self.points.len() - usize::from(!self.closed);
        let mut spans = vec![0.0; count];
        parallel::parts_mut(&mut spans, WORTH_A_THREAD, &|first, part| {
            (first..).zip(part).for_each(|(i, place)| *place = spacing.span(self.edge(i)));
        });
        match spans.iter().position(|&span| span < 1e-100) {
            None => Ok(spans),
            Some(i) => Err(Error::input(format!(
                "--spacing x needs x to increase from point to point, but {} is followed by {}",
                self.points[i].get(0),
                self.points[self.next(i)].get(0)
            ))),
        }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn next(&self, i: usize) -> usize {
        if i + 1 == self.len() { 0 } else { i + 1 }
    }

    pub fn previous(&self, i: usize) -> usize {
        if i == 0 { self.len() - 1 } else { i - 1 }
    }

    /// Pᵢ₊₁ − Pᵢ.
    pub fn edge(&self, i: usize) -> V {
        self.points[self.next(i)] - self.points[i]
    }

    pub fn slope(&self, i: usize) -> V {
        self.edge(i) / self.spans[i]
    }

    /// hᵢ, which is 0 at an open curve's start.
    pub fn before(&self, i: usize) -> f64 {
        self.after(self.previous(i))
    }

    /// hᵢ₊₁, which is 0 at an open curve's end.
    pub fn after(&self, i: usize) -> f64 {
        self.spans.get(i).copied().unwrap_or(0.0)
    }

    pub fn gamma(&self, i: usize) -> f64 {
        self.gammas.get(i).copied().unwrap_or(1.0)
    }

    /// The polynomial through `count` points from `first` on, with the parameter 0 at `first`.
    pub fn polynomial(&self, first: usize, count: usize) -> Newton<V> {
        let mut newton = Newton { knots: [0.0; 4], differences: [V::ZERO; 4], count };
        for k in 0..count {
            let i = (first + k) % self.len();
            newton.differences[k] = self.points[i] - self.points[first];
            if k > 0 {
                newton.knots[k] = newton.knots[k - 1] + self.before(i);
            }
        }
        for order in 1..count {
            for k in (order..count).rev() {
                // Summed afresh, since a difference of knots would lose a short interval beside a long one.
                let width: f64 = (k - order..k).map(|j| self.after((first + j) % self.len())).sum();
                newton.differences[k] = (newton.differences[k] - newton.differences[k - 1]) / width;
            }
        }
        newton
    }
}

/// A polynomial through at most four points, by divided differences.
pub(super) struct Newton<V> {
    knots: [f64; 4],
    /// The coefficient of each order; zero above the degree.
    pub differences: [V; 4],
    count: usize,
}

impl<V: Vector> Newton<V> {
    /// The derivative at its `k`th point.
    pub fn slope_at(&self, k: usize) -> V {
        let (mut value, mut slope) = (V::ZERO, V::ZERO);
        for order in (0..self.count).rev() {
            let lever = self.knots[k] - self.knots[order];
            slope = slope * lever + value;
            value = value * lever + self.differences[order];
        }
        slope
    }
}

/// In radians.
pub(super) fn corner_angle(how: &Smoothing) -> Option<f64> {
    match how.corners? {
        Corners::Off => None,
        Corners::Auto => Some(AUTO_CORNER_DEGREES.to_radians()),
        Corners::Angle(degrees) => Some(degrees.to_radians()),
    }
}

pub(super) fn is_corner<V: Vector>(points: &[V], closed: bool, i: usize, angle: f64) -> bool {
    let n = points.len();
    let turn = || (points[i] - points[(i + n - 1) % n]).angle_to(points[(i + 1) % n] - points[i]);
    // The allowance keeps rounding from deciding among turns that all equal the angle.
    (closed || (i > 0 && i + 1 < n)) && turn() > angle + 1e-9
}
