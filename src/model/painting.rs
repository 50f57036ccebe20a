//! What a screen shows: finished strokes and fills in paint order, in the inputs' millimetres.

use std::sync::Arc;

use kurbo::Affine;

use super::svg::Rewrites;
use super::{Editable, FillKind, Header, Paint, Pen, Source, Style};
use crate::fit::spline::Nodes;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};

pub(crate) struct Painting {
    pub header: Arc<Header>,
    /// From the bottom to the top.
    pub shapes: Vec<Shape>,
    /// The points that were smoothed, each list with its transform into the painting.
    pub points: Vec<(Arc<Nodes>, Affine)>,
    /// For the studio.
    pub editables: Vec<Editable>,
    /// If the painting is of one SVG: the new geometry of its elements.
    pub rewrites: Option<Rewrites>,
}

/// One element's paint. Dashes and clips make the curves of its stroke differ from those of its fill.
pub(crate) struct Shape {
    /// It may have no curves, if a clip has taken them all.
    pub stroke: Option<Stroke>,
    pub area: Option<Area>,
    pub source: Source,
}

pub(crate) struct Stroke {
    /// The centre lines.
    pub curves: Vec<Arc<Curve>>,
    pub style: Style,
    pub pen: Pen,
    pub clip: Option<Box<StrokeClip>>,
}

/// A clip cuts a stroke's whole width, which its clipped centre lines do not tell.
pub(crate) struct StrokeClip {
    pub region: Arc<Region>,
    pub unclipped: Vec<Arc<Curve>>,
}

/// What a fill paints.
#[derive(Clone)]
pub(crate) struct Area {
    /// Closed curves.
    pub rings: Vec<Arc<Curve>>,
    pub rule: FillRule,
    pub style: Style,
    pub paint: Paint,
    pub kind: FillKind,
    /// Whether some of its edge may be a clip's.
    pub is_clipped: bool,
}

impl Shape {
    pub fn is_background(&self) -> bool {
        self.area.as_ref().is_some_and(|area| area.kind == FillKind::Background)
    }

    /// The curves that a pen follows, unless something covers them: the stroke, else the fill's edge.
    pub fn traced(&self) -> Option<(&[Arc<Curve>], Style)> {
        match (&self.stroke, &self.area) {
            (Some(stroke), _) => Some((&stroke.curves, stroke.style)),
            (None, Some(area)) if area.kind != FillKind::Background => Some((&area.rings, area.style)),
            _ => None,
        }
    }
}

impl Stroke {
    /// What it paints, over its whole width.
    pub fn band(&self, error: f64) -> Region {
        match &self.clip {
            Some(clip) => self.pen.band(clip.unclipped.clone(), error).intersection(&clip.region),
            None => self.pen.band(self.curves.clone(), error),
        }
    }
}

impl Area {
    /// What is within `error` of the edge counts as on it.
    pub fn region(&self, error: f64) -> Region {
        Region::within(&self.rings, self.rule, error)
    }

    /// Keeps what lies in the clip, whose edge becomes the area's own.
    pub fn clip(&mut self, clip: &Region, error: f64) {
        match clip.holds_all(&self.rings) {
            Some(true) => {}
            Some(false) => self.rings.clear(),
            None => {
                (self.rings, self.rule) = self.region(error).intersection(clip).filling();
                self.is_clipped = true;
            }
        }
    }
}
