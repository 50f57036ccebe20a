//! What a pen paints along some curves. Most bands are never asked, so the outline is made on first use.

use std::f64::consts::SQRT_2;
use std::sync::{Arc, OnceLock};

use kurbo::{BezPath, Join, PathEl, Stroke, StrokeOpts, Vec2};

use super::{FillRule, Region, SPECK, Shape, control_bounds};
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::index::NOWHERE;

/// In millimetres. A wider pen would cover no more of any page, and its outline would fill the memory.
const WIDEST: f64 = 1e5;

#[derive(Debug)]
pub(super) struct Band {
    centres: Vec<Arc<Curve>>,
    pen: Stroke,
    error: f64,
    filled: OnceLock<Region>,
}

impl Region {
    /// What a pen paints along these centre lines, with its caps and joins.
    pub fn band(centres: Vec<Arc<Curve>>, mut pen: Stroke, error: f64) -> Self {
        pen.width = pen.width.min(WIDEST);
        // Finer than a millionth of the width would only cost segments.
        let error = error.max(1e-6 * pen.width);
        let corners = if pen.join == Join::Miter { pen.miter_limit } else { 1.0 };
        let reach = pen.width / 2.0 * corners.max(SQRT_2) + 2.0 * error;
        let bounds = centres.iter().fold(NOWHERE, |all, curve| all.union(control_bounds(curve)));
        let band = Band { centres, pen, error, filled: OnceLock::new() };
        Self::new(Shape::Band(Box::new(band)), bounds.inflate(reach, reach), error.max(SPECK))
    }
}

impl Band {
    pub fn filled(&self) -> &Region {
        if let Some(filled) = self.filled.get() {
            return filled;
        }
        let mut outline = Vec::new();
        for centre in &self.centres {
            let path = kurbo::stroke(path(centre, self.error), &self.pen, &StrokeOpts::default(), self.error);
            if path.is_finite() {
                outline.extend(rings(&path));
            }
        }
        // This may use threads, and one that waited inside `get_or_init` could pick up a task that asks again.
        let filled = Region::within(&outline, FillRule::NonZero, self.error);
        self.filled.get_or_init(|| filled)
    }
}

/// With lines as lines, and a dot as the shortest line that gets caps.
fn path(curve: &Curve, error: f64) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(curve.start().to_point());
    for cubic in curve.cubics::<Vec2>().filter(|cubic| cubic.hull_length() > 0.0) {
        let [_, first, second, end] = cubic.0.map(Vec2::to_point);
        if cubic.is_line() { path.line_to(end) } else { path.curve_to(first, second, end) }
    }
    if path.elements().len() == 1 {
        path.line_to(curve.start().to_point() + Vec2::new(error, 0.0));
    } else if curve.is_closed() {
        path.close_path();
    }
    path
}

fn rings(path: &BezPath) -> Vec<Arc<Curve>> {
    let mut rings: Vec<Builder> = Vec::new();
    for element in path {
        match (element, rings.last_mut()) {
            (PathEl::MoveTo(start), _) => rings.push(Builder::new(start.to_vec2())),
            (PathEl::LineTo(end), Some(ring)) => ring.line_to(end.to_vec2()),
            (PathEl::CurveTo(a, b, end), Some(ring)) => {
                ring.cubic_to(a.to_vec2(), b.to_vec2(), end.to_vec2())
            }
            // kurbo strokes with lines and cubics only.
            _ => {}
        }
    }
    rings.into_iter().map(|ring| Arc::new(ring.finish(true))).collect()
}
