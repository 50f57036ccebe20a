//! Parts of a curve. A place on a curve is a segment's index plus its `t`, and on a closed curve places go on round.

use kurbo::Vec2;

use super::{Cubic, Curve, Segment};
use crate::geometry::vector::{Vec3, Vector};

/// A segment's index, and the `t` at which a part of it starts and ends.
type Stretch = (usize, f64, f64);

impl Curve {
    /// The segment and the `t` of a place in the first lap.
    pub(crate) fn segment_at(&self, place: f64) -> (usize, f64) {
        let index = (place as usize).min(self.segment_count() - 1);
        (index, (place - index as f64).min(1.0))
    }

    pub(crate) fn point_at(&self, place: f64) -> Vec2 {
        let (index, t) = self.segment_at(place);
        self.exact_segment(index).point(t)
    }

    /// What lies of each segment between two places.
    pub(crate) fn stretches(&self, from: f64, to: f64) -> impl Iterator<Item = Stretch> + use<> {
        let count = self.segment_count() as i64;
        (from.floor() as i64..to.ceil() as i64).map(move |index| {
            let start = index as f64;
            (index.rem_euclid(count) as usize, (from - start).max(0.0), (to - start).min(1.0))
        })
    }

    /// The open curve between two places, or a dot if they are one. Arcs are cut on their true circles.
    pub(crate) fn part(&self, from: f64, to: f64) -> Curve {
        if from >= to {
            return Curve::polyline(&[self.point_at(from)], false);
        }
        let stretches = self.stretches(from, to);
        if self.bulges().is_empty() {
            return self.of_stretches(stretches.collect());
        }
        let segments: Vec<Segment> =
            stretches.map(|(index, start, end)| self.exact_segment(index).part(start, end)).collect();
        Curve::from_segments(&segments, false)
    }

    /// The open curves before and after segment `index` at `t`, which runs from 0 to 1.
    ///
    /// ```
    /// # use fairline::{Options, Spline};
    /// let arch = Spline::fit([(0.0, 0.0), (10.0, 10.0), (20.0, 0.0)], &Options::default())?;
    /// let (before, after) = arch.curve().split(1, 0.5).unwrap();
    /// assert_eq!((before.segment_count(), after.segment_count()), (2, 1));
    /// assert_eq!(after.eval(0, 0.0), arch.curve().eval(1, 0.5));
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn split(&self, index: usize, t: f64) -> Option<(Curve, Curve)> {
        if index >= self.segment_count() || !(0.0..=1.0).contains(&t) {
            return None;
        }
        let mut before: Vec<Stretch> = (0..self.segment_count()).map(|whole| (whole, 0.0, 1.0)).collect();
        let mut after = before.split_off(index);
        if t > 0.0 || before.is_empty() {
            before.push((index, 0.0, t));
        }
        after[0].1 = t;
        if t == 1.0 && after.len() > 1 {
            after.remove(0);
        }
        Some((self.of_stretches(before), self.of_stretches(after)))
    }

    /// Cuts the cubics, and keeps heights and parameter intervals.
    fn of_stretches(&self, stretches: Vec<Stretch>) -> Curve {
        let (mut cubics, mut spans) = (Vec::new(), Vec::new());
        for (index, start, end) in stretches {
            let cubic = self.cubic::<Vec3>(index);
            cubics.push(if end - start < 1.0 { cubic.part(start, end) } else { cubic });
            spans.push(self.span(index) * (end - start));
        }
        let part = match self.is_spatial() {
            true => Curve::from_cubics(cubics, false),
            false => Curve::from_cubics(cubics.iter().map(|cubic| Cubic(cubic.0.map(Vec3::xy))), false),
        };
        part.with_spans(spans)
    }
}
