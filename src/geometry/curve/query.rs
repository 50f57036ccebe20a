//! Questions about one place on a curve: what is there, and which is nearest.

use kurbo::{ParamCurveNearest, Point};

use super::{Cubic, Curve};
use crate::geometry::node::Node;
use crate::geometry::vector::{Vec3, Vector};

/// A place on a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurvePoint {
    /// Its segment, counted from 0.
    pub segment: usize,
    /// How far along that segment, from 0 to 1.
    pub t: f64,
    /// The spline's own parameter, which grows by each segment's interval of the spacing.
    pub parameter: f64,
    /// Its place in the top view.
    pub point: Point,
    /// Its height on a space curve.
    pub z: Option<f64>,
    /// The unit direction of travel; zero on a dot.
    pub tangent: [f64; 3],
    /// One over the radius. In the plane it is positive turning left; in space it is never negative.
    /// Zero where the curve is at rest.
    pub curvature: f64,
}

/// The answer of [`Curve::nearest`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The nearest place.
    pub at: CurvePoint,
    /// How far away it is.
    pub distance: f64,
}

impl Curve {
    /// The position, tangent and curvature of segment `index` at `t`, which runs from 0 to 1.
    ///
    /// ```
    /// # use fairline::{Options, Spline};
    /// let arch = Spline::fit([(0.0, 0.0), (10.0, 10.0), (20.0, 0.0)], &Options::default())?;
    /// let top = arch.curve().at(0, 1.0).unwrap();
    /// assert!(top.tangent[0] > 0.999 && top.curvature < 0.0);
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn at(&self, index: usize, t: f64) -> Option<CurvePoint> {
        (index < self.segment_count()).then(|| self.describe(index, t))
    }

    pub(super) fn describe(&self, segment: usize, t: f64) -> CurvePoint {
        let cubic = self.cubic::<Vec3>(segment);
        let (position, velocity, acceleration) = (cubic.eval(t), cubic.velocity(t), cubic.acceleration(t));
        let moving = velocity.unit().filter(|_| velocity.norm() > 1e-9 * cubic.hull_length());
        let at_rest = || if t < 1.0 { cubic.split(t).1.start_direction() } else { cubic.end_direction() };
        let tangent = moving.or_else(at_rest).unwrap_or(Vec3::ZERO);
        let bend = if self.is_spatial() {
            acceleration.across(tangent).norm()
        } else {
            tangent.xy().cross(acceleration.xy())
        };
        CurvePoint {
            segment,
            t,
            parameter: self.knot(segment) + t * self.span(segment),
            point: position.xy().to_point(),
            z: self.is_spatial().then_some(position.z),
            tangent: [tangent.x, tangent.y, tangent.z],
            curvature: moving.map_or(0.0, |_| bend / velocity.norm_squared()),
        }
    }

    /// The place at the least distance from `target`: in space if both have heights, else in the top view.
    ///
    /// ```
    /// # use fairline::{Options, Spline};
    /// let line = Spline::fit([(0.0, 0.0), (10.0, 0.0)], &Options::default())?;
    /// let nearest = line.curve().nearest((4.0, 3.0));
    /// assert!((nearest.at.point.x - 4.0).abs() < 1e-9 && (nearest.distance - 3.0).abs() < 1e-9);
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn nearest(&self, target: impl Into<Node>) -> Nearest {
        let Node { point, z, .. } = target.into();
        let (segment, t, distance) = match z.filter(|_| self.is_spatial()) {
            Some(z) => self.nearest_by(Vec3::new(point.x, point.y, z), nearest_in_space),
            None => self.nearest_by(point.to_vec2(), |cubic, _| cubic.top_view().nearest(point, 1e-12).t),
        };
        Nearest { at: self.describe(segment, t), distance }
    }

    fn nearest_by<V: Vector>(&self, target: V, solve: impl Fn(&Cubic<V>, V) -> f64) -> (usize, f64, f64) {
        let joints =
            self.cubics::<V>().enumerate().map(|(index, cubic)| (index, 0.0, (cubic.0[0] - target).norm()));
        let mut best = joints.min_by(|a, b| a.2.total_cmp(&b.2)).unwrap_or((0, 0.0, f64::INFINITY));
        for (index, cubic) in self.cubics::<V>().enumerate() {
            if (cubic.0[0] - target).norm() - cubic.hull_length() < best.2 {
                let t = solve(&cubic, target);
                let distance = (cubic.eval(t) - target).norm();
                if distance < best.2 {
                    best = (index, t, distance);
                }
            }
        }
        best
    }
}

/// Branch and bound: a piece is no nearer than its chord, less its bulge.
fn nearest_in_space(cubic: &Cubic<Vec3>, target: Vec3) -> f64 {
    let distance = |t: f64| (cubic.eval(t) - target).norm();
    let mut best = (1.0, distance(1.0));
    let mut pending = vec![(0.0, 1.0)];
    while let Some((from, to)) = pending.pop() {
        let Cubic([a, b, c, d]) = cubic.part(from, to);
        let bulge = b.distance_to_edge(a, d).max(c.distance_to_edge(a, d));
        let middle = (from + to) / 2.0;
        if to - from > 1e-10 && target.distance_to_edge(a, d) - bulge < best.1 * (1.0 - 1e-13) {
            if distance(middle) < best.1 {
                best = (middle, distance(middle));
            }
            pending.extend([(from, middle), (middle, to)]);
        }
    }
    best.0
}
