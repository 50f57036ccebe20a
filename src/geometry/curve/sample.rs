//! Arc length, and points at equal steps along a curve.

use kurbo::{Point, Vec2};

use super::ruler::arc_length;
use super::{Curve, CurvePoint, Ruler};
use crate::base::error::{Error, Result};
use crate::base::limits;

/// What samples are equally spaced in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// Distance along the curve
    #[default]
    Length,
    /// The spline's parameter
    Parameter,
}

/// How many samples to take. Both ends are always among them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Steps {
    /// This many, at least 2.
    Count(usize),
    /// One at each multiple of this step; the last step may be shorter.
    Every(f64),
}

impl Curve {
    /// The arc length, in space for a space curve, to about one part in a billion.
    pub fn length(&self) -> f64 {
        self.cubics().map(|cubic| arc_length(&cubic)).sum()
    }

    /// The point halfway along.
    pub(crate) fn middle(&self) -> Vec2 {
        let ruler = Ruler::new(self, Measure::Length);
        self.point_at(ruler.place(ruler.length() / 2.0))
    }

    /// Points at equal steps, both ends included.
    ///
    /// ```
    /// # use fairline::{Measure, Options, Spline, Steps};
    /// let line = Spline::fit([(0.0, 0.0), (1.0, 0.0), (10.0, 0.0)], &Options::default())?;
    /// let samples = line.curve().sample(Measure::Length, Steps::Count(3))?;
    /// assert!((samples[1].point.x - 5.0).abs() < 1e-6);
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn sample(&self, by: Measure, steps: Steps) -> Result<Vec<CurvePoint>> {
        let ruler = Ruler::new(self, by);
        let total = ruler.length();
        let (step, count) = match steps {
            Steps::Count(count) if count >= 2 => (total / (count - 1) as f64, count - 1),
            Steps::Every(step) if step > 0.0 && step.is_finite() => {
                (step, (total / step - 1e-9).ceil() as usize)
            }
            _ => return Err(Error::usage("sampling takes a --count of at least 2, or a --step above 0")),
        };
        limits::check_points(count)?;
        let mut samples = Vec::with_capacity(count + 1);
        for number in 0..=count {
            let distance = if number == count { f64::INFINITY } else { number as f64 * step };
            let (segment, t) = ruler.locate(distance);
            samples.push(self.describe(segment, t));
        }
        Ok(samples)
    }

    /// The teeth of a curvature comb, at equal steps: each one's foot, and its curvature as a vector toward the
    /// centre of the bend. The preview and the studio share this, and it is no part of the public interface.
    #[doc(hidden)]
    pub fn comb(&self, teeth: usize) -> Vec<(Point, Vec2)> {
        let feet = self.sample(Measure::Length, Steps::Count(teeth)).unwrap_or_default();
        feet.iter().map(|at| (at.point, Vec2::new(-at.tangent[1], at.tangent[0]) * at.curvature)).collect()
    }
}
