//! A chain of Bézier segments, rational ones among them. Every curve of DXF is one exactly, and stays one
//! however a block is stretched, so that nothing is approximated before its final size is known.

use super::frame::{Frame, direction};
use crate::base::portable::Portable;
use crate::geometry::vector::{Vec3, Vector};

/// The kind of one segment, which starts on the last control point of the one before.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Span {
    Line,
    /// An arc of an ellipse: a quadratic whose middle control point has this weight, the cosine of half the sweep.
    Conic(f64),
    Cubic,
    /// Of any degree, with a weight for each control point.
    Rational(Vec<f64>),
}

impl Span {
    fn degree(&self) -> usize {
        match self {
            Self::Line => 1,
            Self::Conic(_) => 2,
            Self::Cubic => 3,
            Self::Rational(weights) => weights.len() - 1,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Outline {
    /// Never empty.
    points: Vec<Vec3>,
    spans: Vec<Span>,
    closed: bool,
}

impl Outline {
    /// A dot, until more is added.
    pub fn new(start: Vec3) -> Self {
        Self { points: vec![start], spans: Vec::new(), closed: false }
    }

    pub fn line(from: Vec3, to: Vec3) -> Self {
        Self { points: vec![from, to], spans: vec![Span::Line], closed: false }
    }

    /// The arc of `centre + u cos t + v sin t` from `start` through `sweep`, in degrees.
    pub fn arc(centre: Vec3, [u, v]: [Vec3; 2], start: f64, sweep: f64) -> Self {
        let radial = |degrees: f64| {
            let (cos, sin) = direction(degrees);
            u * cos + v * sin
        };
        // Rounding must not make two pieces of a quarter turn.
        let quarters = (sweep / 90.0 - 1e-6).ceil().max(1.0);
        let step = sweep / quarters;
        let weight = direction(step / 2.0).0;
        let mut arc = Self::new(centre + radial(start));
        for quarter in 0..quarters as u32 {
            let at = |share: f64| radial(start + step * (f64::from(quarter) + share));
            arc.push(Span::Conic(weight), &[centre + at(0.5) / weight, centre + at(1.0)]);
        }
        if sweep == 360.0 {
            arc.close(f64::INFINITY);
        }
        arc
    }

    pub fn points(&self) -> &[Vec3] {
        &self.points
    }

    pub fn start(&self) -> Vec3 {
        self.points[0]
    }

    pub fn end(&self) -> Vec3 {
        self.points[self.points.len() - 1]
    }

    pub fn is_closed(&self) -> bool {
        self.closed
    }

    pub fn is_straight(&self) -> bool {
        self.spans.iter().all(|span| *span == Span::Line)
    }

    pub fn is_dot(&self) -> bool {
        self.points.iter().all(|&point| point == self.start())
    }

    /// Ends that are this near are one point, written with few digits or computed from rounded angles.
    pub fn slack(&self) -> f64 {
        let size = self.points.iter().map(|&point| (point - self.start()).norm_squared()).fold(0.0, f64::max);
        1e-6 * size.sqrt()
    }

    /// Each segment with all its control points.
    pub fn segments(&self) -> impl Iterator<Item = (&Span, &[Vec3])> {
        self.spans.iter().scan(0, |first, span| {
            let controls = &self.points[*first..=*first + span.degree()];
            *first += span.degree();
            Some((span, controls))
        })
    }

    /// Takes the control points after the first.
    pub fn push(&mut self, span: Span, controls: &[Vec3]) {
        self.points.extend_from_slice(controls);
        self.spans.push(span);
    }

    pub fn line_to(&mut self, to: Vec3) {
        if to != self.end() {
            self.push(Span::Line, &[to]);
        }
    }

    /// A level circular arc whose `bulge` is tan(sweep / 4), positive anticlockwise.
    pub fn arc_to(&mut self, to: Vec3, bulge: f64) {
        /// tan(90° / 4), and a little for rounding.
        const QUARTER_TURN: f64 = 0.4143;
        /// What exporters leave on a straight edge by rounding.
        const NOISE: f64 = 1e-10;
        let (middle, half) = (self.end().mix(to, 0.5), (to - self.end()) / 2.0);
        let right = Vec3::new(half.y, -half.x, 0.0);
        if bulge.abs() < NOISE || right == Vec3::ZERO {
            self.line_to(to);
        } else if bulge.abs() > QUARTER_TURN {
            let halved = bulge / (1.0 + bulge.hypotenuse(1.0));
            self.arc_to(middle + right * bulge, halved);
            self.arc_to(to, halved);
        } else {
            let square = bulge * bulge;
            let apex = middle + right * (2.0 * bulge / (1.0 - square));
            self.push(Span::Conic((1.0 - square) / (1.0 + square)), &[apex, to]);
        }
    }

    /// Continues with another outline, by way of a line if it starts more than `slack` away.
    pub fn append(&mut self, next: Self, slack: f64) {
        if (next.start() - self.end()).norm() > slack {
            self.line_to(next.start());
        }
        self.points.extend_from_slice(&next.points[1..]);
        self.spans.extend(next.spans);
    }

    /// Moves the end onto the start if it is within `slack`, and otherwise adds a line there.
    pub fn close(&mut self, slack: f64) {
        let (start, last) = (self.start(), self.points.len() - 1);
        if (self.end() - start).norm() <= slack {
            self.points[last] = start;
        }
        self.line_to(start);
        self.closed = !self.spans.is_empty();
    }

    pub fn reverse(&mut self) {
        self.points.reverse();
        self.spans.reverse();
        for span in &mut self.spans {
            if let Span::Rational(weights) = span {
                weights.reverse();
            }
        }
    }

    pub fn placed(mut self, frame: &Frame) -> Self {
        self.points.iter_mut().for_each(|point| *point = frame.point(*point));
        self
    }
}

/// The anticlockwise sweep between two angles in degrees. Equal angles sweep nothing, and those a turn apart all.
pub(super) fn sweep(start: f64, end: f64) -> f64 {
    // A whole turn in radians is often rounded, as to 6.283185 or 6.2832.
    const WHOLE_TURN: std::ops::Range<f64> = 359.9995..360.05;
    match (end - start).rem_euclid(360.0) {
        _ if WHOLE_TURN.contains(&(end - start)) => 360.0,
        _ if (end - start).abs() < 1e-9 => 0.0,
        0.0 => 360.0,
        sweep => sweep,
    }
}
