//! One subpath: points still to be smoothed, or a finished curve.

use std::sync::Arc;

use kurbo::{Rect, Vec2};

use super::Spot;
use crate::fit::spline::Nodes;
use crate::geometry::curve::Curve;
use crate::geometry::vector::{bounds_of, reach_of};

#[derive(Clone, Debug)]
pub(crate) enum Path {
    /// To be smoothed.
    Points(Arc<Nodes>),
    /// To be smoothed, and no longer the input's own points.
    Edited(Arc<Nodes>),
    /// Measured in a picture.
    Traced {
        nodes: Arc<Nodes>,
        /// How near the fit must be, in the path's own units, unless `--tolerance` is given.
        tolerance: f64,
        /// Whether its start and its end lie on another stroke.
        meets: [bool; 2],
    },
    /// A two-point line: kept as drawn unless `--join` chains it.
    Line([Vec2; 2]),
    /// Already curved: kept as drawn unless `--tolerance` refits it.
    Curved(Arc<Curve>),
    /// Always kept as drawn.
    Fixed(Arc<Curve>),
    /// Now part of that path.
    Joined(Spot),
    /// No longer drawn here.
    Gone,
}

impl Path {
    pub fn nodes(&self) -> Option<&Arc<Nodes>> {
        match self {
            Self::Points(nodes) | Self::Edited(nodes) | Self::Traced { nodes, .. } => Some(nodes),
            _ => None,
        }
    }

    pub fn curve(&self) -> Option<&Arc<Curve>> {
        match self {
            Self::Curved(curve) | Self::Fixed(curve) => Some(curve),
            _ => None,
        }
    }

    /// Its points, or its curve's control points.
    pub fn points(&self) -> &[Vec2] {
        match self {
            Self::Points(nodes) | Self::Edited(nodes) | Self::Traced { nodes, .. } => &nodes.points,
            Self::Line(ends) => ends,
            Self::Curved(curve) | Self::Fixed(curve) => curve.controls(),
            Self::Joined(_) | Self::Gone => &[],
        }
    }

    /// Its points, or the ends of its curve's segments.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Vec2> + Clone {
        self.points().iter().copied().step_by(if self.curve().is_some() { 3 } else { 1 })
    }

    pub fn bounds(&self) -> Option<Rect> {
        self.curve().map(|curve| curve.bounds()).or_else(|| bounds_of(self.points()))
    }

    /// The largest distance of a coordinate from zero.
    pub fn reach(&self) -> f64 {
        match self {
            Self::Points(nodes) | Self::Edited(nodes) | Self::Traced { nodes, .. } => nodes.reach(),
            Self::Line(ends) => reach_of(ends, std::iter::empty()),
            Self::Curved(curve) | Self::Fixed(curve) => curve.reach(),
            Self::Joined(_) | Self::Gone => 0.0,
        }
    }

    /// Its curve, or the straight lines between its points.
    pub fn as_drawn(&self) -> Option<Arc<Curve>> {
        match self {
            Self::Points(nodes) | Self::Edited(nodes) | Self::Traced { nodes, .. } => {
                let nodes = nodes.settled(None);
                if nodes.is_spatial() {
                    return Some(Arc::new(Curve::polyline(&nodes.positions(), nodes.closed)));
                }
                Some(Arc::new(Curve::polyline(&nodes.points, nodes.closed)))
            }
            Self::Line(ends) => Some(Arc::new(Curve::polyline(ends, false))),
            Self::Curved(curve) | Self::Fixed(curve) => Some(curve.clone()),
            Self::Joined(_) | Self::Gone => None,
        }
    }

    /// Keeps the path as drawn, whatever the options. Pixels were never drawn, so what was traced is still fitted.
    pub fn freeze(&mut self) {
        if !matches!(self, Self::Traced { .. })
            && let Some(curve) = self.as_drawn()
        {
            *self = Self::Fixed(curve);
        }
    }
}
