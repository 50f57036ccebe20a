//! A path as a writer gets it: cubics, or a track of arcs and lines.

use std::borrow::Cow;

use kurbo::{Rect, Vec2};

use crate::geometry::approximation::Bounds;
use crate::geometry::arc::Arc;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::track::Track;
use crate::geometry::vector::Vector;

#[derive(Clone)]
pub(crate) enum Moves {
    Cubics(std::sync::Arc<Curve>),
    /// Each exact arc that is safe within these bounds is written as an arc.
    CubicsAndArcs(std::sync::Arc<Curve>, Box<Bounds>),
    Track(std::sync::Arc<Track>),
    /// A track of one line in the plane, which so takes a third of the memory.
    Line([Vec2; 2]),
}

impl From<Track> for Moves {
    fn from(track: Track) -> Self {
        match track.points[..] {
            [from, to] if track.heights.is_none() && track.arc(0).bulge == 0.0 => Self::Line([from, to]),
            _ => Self::Track(track.into()),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Line(Vec2),
    Arc(Arc),
    Cubic(Cubic<Vec2>),
}

impl Moves {
    /// `None` for cubics.
    pub fn track(&self) -> Option<Cow<'_, Track>> {
        match self {
            Self::Cubics(_) | Self::CubicsAndArcs(..) => None,
            Self::Track(track) => Some(Cow::Borrowed(track)),
            Self::Line(ends) => Some(Cow::Owned(Track::line(*ends))),
        }
    }

    /// The number of steps, at least 1.
    pub fn len(&self) -> usize {
        match self {
            Self::Cubics(curve) | Self::CubicsAndArcs(curve, _) => curve.segment_count(),
            Self::Track(track) => track.points.len() - 1,
            Self::Line(_) => 1,
        }
    }

    /// In the top view.
    #[inline(always)]
    pub fn step(&self, index: usize) -> Step {
        match self {
            Self::Cubics(curve) => Step::of(curve.cubic(index)),
            Self::CubicsAndArcs(curve, bounds) => match curve.arc(index) {
                Some(arc) if bounds.is_safe(arc) => Step::Arc(arc),
                _ => Step::of(curve.cubic(index)),
            },
            Self::Track(track) => match track.arc(index) {
                Arc { bulge: 0.0, to, .. } => Step::Line(to),
                arc => Step::Arc(arc),
            },
            Self::Line([_, to]) => Step::Line(*to),
        }
    }

    /// The point at which step `index` starts, or the last ends.
    pub fn point(&self, index: usize) -> Vec2 {
        match self {
            Self::Cubics(curve) | Self::CubicsAndArcs(curve, _) => curve.control(3 * index),
            Self::Track(track) => track.points[index],
            Self::Line(ends) => ends[index],
        }
    }

    pub fn height(&self, index: usize) -> Option<f64> {
        match self {
            Self::Cubics(curve) | Self::CubicsAndArcs(curve, _) => {
                curve.heights().map(|heights| heights[3 * index])
            }
            Self::Track(track) => track.heights.as_ref().map(|heights| heights[index]),
            Self::Line(_) => None,
        }
    }

    pub fn start(&self) -> Vec2 {
        self.point(0)
    }

    pub fn end(&self) -> Vec2 {
        self.point(self.len())
    }

    pub fn is_closed(&self) -> bool {
        match self {
            Self::Cubics(curve) | Self::CubicsAndArcs(curve, _) => curve.is_closed(),
            Self::Track(track) => track.closed,
            Self::Line(_) => false,
        }
    }

    pub fn is_dot(&self) -> bool {
        self.len() == 1
            && self.height(0) == self.height(1)
            && matches!(self.step(0), Step::Line(to) if to == self.start())
    }

    /// Cubics within `error` of these.
    pub fn curve(&self, error: f64) -> Cow<'_, Curve> {
        match self {
            Self::Cubics(curve) | Self::CubicsAndArcs(curve, _) => Cow::Borrowed(curve),
            Self::Track(track) => Cow::Owned(track.to_curve(error)),
            Self::Line(ends) => Cow::Owned(Curve::polyline(ends, false)),
        }
    }

    pub fn length(&self) -> f64 {
        match self {
            Self::Cubics(curve) | Self::CubicsAndArcs(curve, _) => curve.length(),
            Self::Track(track) => {
                let rise = |index| self.height(index + 1).unwrap_or(0.0) - self.height(index).unwrap_or(0.0);
                track.arcs().enumerate().map(|(index, arc)| Vec2::new(arc.length(), rise(index)).norm()).sum()
            }
            Self::Line([from, to]) => (*to - *from).norm(),
        }
    }

    pub fn bounds(&self) -> Rect {
        match self {
            Self::Cubics(curve) | Self::CubicsAndArcs(curve, _) => curve.bounds(),
            Self::Track(track) => {
                track.arcs().fold(track.arc(0).bounds(), |all, arc| all.union(arc.bounds()))
            }
            Self::Line([from, to]) => Arc::line(*from, *to).bounds(),
        }
    }
}

impl Step {
    #[inline(always)]
    pub fn of(cubic: Cubic<Vec2>) -> Self {
        if cubic.is_line() { Self::Line(cubic.0[3]) } else { Self::Cubic(cubic) }
    }
}
