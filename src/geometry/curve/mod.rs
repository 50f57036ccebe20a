//! A chain of cubic Béziers: what every family produces and every writer reads.

mod builder;
mod cubic;
mod part;
mod query;
mod ruler;
mod sample;
mod segment;

use kurbo::{Affine, BezPath, CubicBez, ParamCurveArea, ParamCurveExtrema, Point, Rect, Vec2};

pub(crate) use builder::Builder;
pub(crate) use cubic::{Cubic, Polynomial};
pub use query::{CurvePoint, Nearest};
pub(crate) use ruler::Ruler;
pub use sample::{Measure, Steps};
pub(crate) use segment::Segment;

use crate::base::parallel::{self, WORTH_A_THREAD};
use crate::geometry::vector::{Vec3, Vector, reach_of, transformed};

/// An open or closed chain of cubic Béziers, in the plane or in space.
///
/// Segment `i` is the [`CubicBez`] (Pᵢ, Rᵢ, Lᵢ, Pᵢ₊₁). A closed curve's last segment ends on its first
/// point, and a dot is one segment of no length. kurbo's types give the top view of a space curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    /// 3n + 1 control points.
    points: Vec<Vec2>,
    /// `None` if all are empty, so that a million plain lines do not pay for them.
    extras: Option<Box<Extras>>,
    closed: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Extras {
    /// Of the control points; empty in the plane.
    heights: Vec<f64>,
    /// The parameter at which each segment ends; empty when each adds 1.
    knots: Vec<f64>,
    /// Each segment's [`Segment::bulge`]; empty when none is an exact arc.
    bulges: Vec<f64>,
}

impl Extras {
    fn boxed(self) -> Option<Box<Self>> {
        (self != Self::default()).then(|| Box::new(self))
    }
}

impl Curve {
    /// Takes 3n + 1 control points, the last equal to the first if closed. One point makes a dot.
    pub(crate) fn new<V: Vector>(mut controls: Vec<V>, closed: bool) -> Self {
        if controls.len() < 4 {
            controls = vec![controls.first().copied().unwrap_or(V::ZERO); 4];
        }
        let (points, heights) = V::into_channels(controls);
        let extras = Extras { heights: heights.unwrap_or_default(), ..Extras::default() };
        Self { points, extras: extras.boxed(), closed }
    }

    /// Chains cubics that each start where the one before ends.
    pub(crate) fn from_cubics<V: Vector>(cubics: impl IntoIterator<Item = Cubic<V>>, closed: bool) -> Self {
        let cubics = cubics.into_iter();
        let mut controls = Vec::with_capacity(3 * cubics.size_hint().0 + 1);
        for Cubic(points) in cubics {
            let known = usize::from(!controls.is_empty());
            controls.extend_from_slice(&points[known..]);
        }
        Self::new(controls, closed)
    }

    /// Straight segments through the points; a closed one gets its closing edge here.
    pub(crate) fn polyline<V: Vector>(points: &[V], closed: bool) -> Self {
        if points.len() < 2 {
            return Self::new(points.to_vec(), false);
        }
        let closing = closed.then(|| Cubic::line(points[points.len() - 1], points[0]));
        Self::from_cubics(points.windows(2).map(|edge| Cubic::line(edge[0], edge[1])).chain(closing), closed)
    }

    pub(crate) fn rectangle(Rect { x0, y0, x1, y1 }: Rect) -> Self {
        Self::polyline(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Vec2::from), true)
    }

    /// With this parameter interval for each segment.
    pub(crate) fn with_spans(self, mut spans: Vec<f64>) -> Self {
        let mut sum = 0.0;
        for span in &mut spans {
            sum += *span;
            *span = sum;
        }
        self.with(|extras| extras.knots = spans)
    }

    fn with(mut self, change: impl FnOnce(&mut Extras)) -> Self {
        let mut extras = self.extras.take().map_or_else(Extras::default, |extras| *extras);
        change(&mut extras);
        Self { extras: extras.boxed(), ..self }
    }

    /// The number of segments, at least 1.
    pub fn segment_count(&self) -> usize {
        self.points.len() / 3
    }

    /// Whether the curve is a loop.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Segment `index`: its ends are `p0` and `p3`, its handles `p1` and `p2`.
    pub fn segment(&self, index: usize) -> Option<CubicBez> {
        (index < self.segment_count()).then(|| self.cubic::<Vec2>(index).top_view())
    }

    /// Every segment, in order.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = CubicBez> + DoubleEndedIterator + '_ {
        self.cubics::<Vec2>().map(|cubic| cubic.top_view())
    }

    /// The exact circular arc that segment `index` stands for, if it is one. Its cubic is only near it.
    ///
    /// Circles and arcs of an input stay exact, and a tolerance, a kerf and [`Job::paths`](crate::Job::paths) make
    /// new ones. Each segment turns by at most a quarter.
    ///
    /// ```
    /// # use fairline::{Drawing, Options, Source};
    /// let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="40mm" viewBox="0 0 40 40">
    ///     <circle cx="20" cy="20" r="8"/></svg>"#;
    /// let drawing = Drawing::new(&[Source::new("disc.svg", svg)], &Options::default())?;
    /// let arc = drawing.paths().next().unwrap().curve.segment_arc(0).unwrap();
    /// assert!((arc.radii.x - 8.0).abs() < 1e-6);
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn segment_arc(&self, index: usize) -> Option<kurbo::Arc> {
        self.arc(index).map(Into::into)
    }

    /// The heights of the four control points of segment `index`; `None` for a plane curve.
    pub fn segment_heights(&self, index: usize) -> Option<[f64; 4]> {
        (self.is_spatial() && index < self.segment_count()).then(|| self.cubic::<Vec3>(index).0.map(|p| p.z))
    }

    /// The point of segment `index` at `t`, which runs from 0 to 1.
    pub fn eval(&self, index: usize, t: f64) -> Option<Point> {
        (index < self.segment_count()).then(|| self.cubic::<Vec2>(index).eval(t).to_point())
    }

    /// The curve as a kurbo path.
    pub fn to_bez_path(&self) -> BezPath {
        let mut path = BezPath::from_path_segments(self.segments().map(Into::into));
        if self.closed {
            path.close_path();
        }
        path
    }

    /// The smallest rectangle around the curve.
    pub fn bounds(&self) -> Rect {
        let holds =
            |rect: Rect, p: Point| p.x >= rect.x0 && p.x <= rect.x1 && p.y >= rect.y0 && p.y <= rect.y1;
        let bounds_from = |first: usize| {
            let points = &self.points[3 * first..self.points.len().min(3 * (first + WORTH_A_THREAD) + 1)];
            let mut bounds = Rect::from_origin_size(points[0].to_point(), (0.0, 0.0));
            for segment in points.windows(4).step_by(3) {
                let [a, b, c, d] = std::array::from_fn(|corner| segment[corner].to_point());
                bounds = bounds.union_pt(d);
                // A cubic stays within the hull of its control points.
                if !(holds(bounds, b) && holds(bounds, c)) {
                    bounds = bounds.union(CubicBez::new(a, b, c, d).bounding_box());
                }
            }
            bounds
        };
        if self.segment_count() <= WORTH_A_THREAD {
            return bounds_from(0);
        }
        let count = self.segment_count().div_ceil(WORTH_A_THREAD);
        let parts = parallel::each(count, &|part| bounds_from(part * WORTH_A_THREAD));
        parts.into_iter().reduce(|a, b| a.union(b)).unwrap_or_default()
    }

    /// The bounds that the curve has once it is transformed.
    pub(crate) fn bounds_under(&self, transform: Affine) -> Rect {
        if transform == Affine::IDENTITY {
            return self.bounds();
        }
        let mut moved = self.clone();
        moved.transform(transform, 1.0);
        moved.bounds()
    }

    /// Whether the curve has heights.
    pub fn is_spatial(&self) -> bool {
        self.heights().is_some()
    }

    /// What the cubics and the line back to the start enclose, positive anticlockwise.
    pub(crate) fn area(&self) -> f64 {
        let from_start = |cubic: Cubic<Vec2>| Cubic(cubic.0.map(|point| point - self.start()));
        self.cubics().map(|cubic| from_start(cubic).top_view().signed_area()).sum()
    }

    pub(crate) fn start(&self) -> Vec2 {
        self.points[0]
    }

    pub(crate) fn end(&self) -> Vec2 {
        self.points[self.points.len() - 1]
    }

    pub(crate) fn controls(&self) -> &[Vec2] {
        &self.points
    }

    pub(crate) fn heights(&self) -> Option<&[f64]> {
        self.extras.as_ref().map(|extras| &extras.heights[..]).filter(|heights| !heights.is_empty())
    }

    fn bulges(&self) -> &[f64] {
        self.extras.as_ref().map_or(&[], |extras| &extras.bulges)
    }

    pub(crate) fn reach(&self) -> f64 {
        reach_of(&self.points, self.heights().into_iter().flatten().copied())
    }

    /// The parameter at which segment `joint` starts, or the last one ends.
    fn knot(&self, joint: usize) -> f64 {
        let stored = joint.checked_sub(1).and_then(|before| self.extras.as_ref()?.knots.get(before));
        stored.copied().unwrap_or(joint as f64)
    }

    /// The parameter interval of segment `index`.
    pub(crate) fn span(&self, index: usize) -> f64 {
        self.knot(index + 1) - self.knot(index)
    }

    /// Control point `index`, as a plane or a space vector whatever the curve is.
    #[inline]
    pub(crate) fn control<V: Vector>(&self, index: usize) -> V {
        let point = self.points[index];
        V::from_fn(|axis| match axis {
            2 => self.heights().map_or(0.0, |heights| heights[index]),
            _ => point.get(axis),
        })
    }

    #[inline]
    pub(crate) fn cubic<V: Vector>(&self, index: usize) -> Cubic<V> {
        let first = 3 * index;
        Cubic([
            self.control(first),
            self.control(first + 1),
            self.control(first + 2),
            self.control(first + 3),
        ])
    }

    pub(crate) fn cubics<V: Vector>(
        &self,
    ) -> impl ExactSizeIterator<Item = Cubic<V>> + DoubleEndedIterator + '_ {
        (0..self.segment_count()).map(|index| self.cubic(index))
    }

    pub(crate) fn is_polyline(&self) -> bool {
        match self.is_spatial() {
            true => self.cubics::<Vec3>().all(|cubic| cubic.is_line()),
            false => self.cubics::<Vec2>().all(|cubic| cubic.is_line()),
        }
    }

    /// Whether the curve turns by 20° or more where segment `joint` starts. A polygon that stands for a curve
    /// turns by less.
    pub(crate) fn turns_sharply(&self, joint: usize) -> bool {
        const COSINE: f64 = 0.94;
        let count = self.segment_count();
        let arriving = self.cubic::<Vec2>((joint + count - 1) % count).end_direction();
        let leaving = self.cubic::<Vec2>(joint % count).start_direction();
        arriving.zip(leaving).is_none_or(|(arriving, leaving)| arriving.dot(leaving) < COSINE)
    }

    /// The same shape from its end to its start.
    pub(crate) fn reversed(&self) -> Self {
        let bulges = self.bulges().iter().rev().map(|bulge| -bulge).collect();
        self.reordered(|index| self.points.len() - 1 - index, bulges)
    }

    /// The same closed shape from another joint on.
    pub(crate) fn starting_at(&self, joint: usize) -> Self {
        let bulges = self.bulges().iter().cycle().skip(joint).take(self.bulges().len()).copied().collect();
        self.reordered(|index| (index + 3 * joint) % (self.points.len() - 1), bulges)
    }

    fn reordered(&self, source: impl Fn(usize) -> usize, bulges: Vec<f64>) -> Self {
        let sources = || (0..self.points.len()).map(&source);
        let heights = self.heights().map(|heights| sources().map(|index| heights[index]).collect());
        Self {
            points: sources().map(|index| self.points[index]).collect(),
            extras: Extras { heights: heights.unwrap_or_default(), knots: Vec::new(), bulges }.boxed(),
            closed: self.closed,
        }
    }

    /// Maps the top view by `transform` and multiplies the heights by `lift`.
    ///
    /// Arcs stay exact where circles stay circles, and otherwise become their cubics.
    pub(crate) fn transform(&mut self, transform: Affine, lift: f64) {
        for point in &mut self.points {
            *point = transformed(*point, transform);
        }
        let Some(extras) = &mut self.extras else { return };
        extras.heights.iter_mut().for_each(|height| *height *= lift);
        if !keeps_circles(transform) {
            extras.bulges = Vec::new();
            self.extras.take_if(|extras| **extras == Extras::default());
        } else if transform.determinant() < 0.0 {
            extras.bulges.iter_mut().for_each(|bulge| *bulge = -*bulge);
        }
    }

    /// Points of the top view whose chords stay within `error` of it, both ends included.
    pub(crate) fn flatten(&self, error: f64) -> Vec<Vec2> {
        let mut points = vec![self.start()];
        for cubic in self.cubics::<Vec2>() {
            let steps = if cubic.is_straight(error) { 1 } else { cubic.flat_steps(error) };
            points.extend((1..=steps).map(|step| cubic.eval(step as f64 / steps as f64)));
        }
        points
    }
}

/// Whether a transform only moves, turns, mirrors and scales evenly.
fn keeps_circles(transform: Affine) -> bool {
    /// A few roundings of an f32, in which an SVG's transforms are multiplied.
    const SLACK: f64 = 1e-6;
    let [a, b, c, d, ..] = transform.as_coeffs();
    let (x, y) = (Vec2::new(a, b), Vec2::new(c, d));
    (x.turn_90() * transform.determinant().signum() - y).norm() < SLACK * x.norm()
}
