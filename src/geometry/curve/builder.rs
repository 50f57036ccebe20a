//! Builds a plane curve from lines, arcs, cubics and other curves.

use kurbo::Vec2;

use super::{Cubic, Curve, Segment};
use crate::geometry::arc::Arc;

pub(crate) struct Builder {
    points: Vec<Vec2>,
    /// Stops at the last arc, so that a curve without arcs has none.
    bulges: Vec<f64>,
}

impl Builder {
    pub fn new(start: Vec2) -> Self {
        Self { points: vec![start], bulges: Vec::new() }
    }

    /// Where the next segment starts.
    pub fn end(&self) -> Vec2 {
        self.points[self.points.len() - 1]
    }

    pub fn line_to(&mut self, to: Vec2) {
        self.push(Cubic::line(self.end(), to).into());
    }

    pub fn cubic_to(&mut self, first: Vec2, second: Vec2, to: Vec2) {
        self.push(Cubic([self.end(), first, second, to]).into());
    }

    /// An exact arc of less than a whole turn, with cubics within `error` of it. A bulge of 0 gives a line.
    pub fn arc_to(&mut self, to: Vec2, bulge: f64, error: f64) {
        let arc = Arc { from: self.end(), to, bulge };
        if arc.needs_halving(error) {
            arc.halves().into_iter().for_each(|half| self.arc_to(half.to, half.bulge, error));
        } else {
            self.push(Segment::of_arc(arc));
        }
    }

    /// Adds a segment, moving its start onto the end so far.
    pub fn push(&mut self, segment: Segment) {
        let segment = segment.starting_from(self.end());
        if segment.bulge != 0.0 && segment.start() != segment.end() {
            self.bulges.resize(self.points.len() / 3, 0.0);
            self.bulges.push(segment.bulge);
        }
        self.points.extend_from_slice(&segment.cubic.0[1..]);
    }

    /// Adds the top view of a curve, moving its start onto the end so far.
    pub fn append(&mut self, curve: &Curve) {
        curve.exact_segments().for_each(|segment| self.push(segment));
    }

    /// Without segments the curve is a dot. A closed one that is not yet back at its start gets a line there.
    pub fn finish(mut self, closed: bool) -> Curve {
        if closed && self.end() != self.points[0] {
            self.line_to(self.points[0]);
        }
        let count = self.points.len() / 3;
        if !self.bulges.is_empty() {
            self.bulges.resize(count, 0.0);
        }
        Curve::new(self.points, closed && count > 0).with(|extras| extras.bulges = self.bulges)
    }
}

impl Curve {
    /// Chains segments, moving each start onto the end before it, and the first onto the last if `closed`.
    pub(crate) fn from_segments(segments: &[Segment], closed: bool) -> Self {
        let start =
            if closed { segments.last().map(Segment::end) } else { segments.first().map(Segment::start) };
        let mut builder = Builder::new(start.unwrap_or_default());
        builder.points.reserve_exact(3 * segments.len());
        segments.iter().for_each(|&segment| builder.push(segment));
        builder.finish(closed)
    }

    /// The curve itself if it is closed, else its top view with a straight edge back to its start.
    pub(crate) fn closed(self: &std::sync::Arc<Self>) -> std::sync::Arc<Self> {
        if self.closed {
            return self.clone();
        }
        let mut ring = Builder::new(self.start());
        ring.append(self);
        ring.finish(true).into()
    }

    /// Segment `index` in the top view.
    pub(crate) fn exact_segment(&self, index: usize) -> Segment {
        Segment { cubic: self.cubic(index), bulge: self.bulges().get(index).copied().unwrap_or(0.0) }
    }

    pub(crate) fn exact_segments(&self) -> impl ExactSizeIterator<Item = Segment> + DoubleEndedIterator + '_ {
        (0..self.segment_count()).map(|index| self.exact_segment(index))
    }

    /// Whether it is plane, and nothing but exact arcs and lines.
    pub(crate) fn is_arcs_and_lines(&self) -> bool {
        !self.is_spatial()
            && self.exact_segments().all(|segment| segment.bulge != 0.0 || segment.cubic.is_line())
    }

    /// If a loop starts within an arc that is not all of it: the joint at which that arc starts.
    pub(crate) fn start_of_first_arc(&self, slack: f64) -> Option<usize> {
        let (first, count) = (self.arc(0).filter(|_| self.closed)?, self.segment_count());
        let before =
            (1..count).rfind(|&index| !self.arc(index).is_some_and(|arc| arc.shares_centre(first, slack)))?;
        Some(before + 1).filter(|&joint| joint < count)
    }

    /// The same curve with cubics within `error` of its arcs, if they are not yet.
    pub(crate) fn refined(&self, error: f64) -> Option<Self> {
        if !(0..self.bulges().len()).any(|index| self.arc(index).is_some_and(|arc| arc.needs_halving(error)))
        {
            return None;
        }
        let mut builder = Builder::new(self.start());
        for segment in self.exact_segments() {
            match segment.arc() {
                Some(arc) => builder.arc_to(arc.to, arc.bulge, error),
                None => builder.push(segment),
            }
        }
        Some(builder.finish(self.closed))
    }

    /// The exact arc that segment `index` is, if it is one.
    pub(crate) fn arc(&self, index: usize) -> Option<Arc> {
        self.bulges().get(index).and_then(|_| self.exact_segment(index).arc())
    }
}
