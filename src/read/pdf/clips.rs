//! The clips that are in force. Most are rectangles that cut nothing, and those cost an item nothing.

use std::cell::OnceCell;
use std::sync::Arc;

use kurbo::Rect;

use crate::base::error::Result;
use crate::base::limits;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};

/// In millimetres. Programs round a clip and what it holds differently.
const ROUNDING: f64 = 0.005;

/// All clips up to one of them.
#[derive(Clone, Default)]
struct Level {
    /// What the upright rectangles let through.
    window: Option<Rect>,
    /// What the others do.
    shapes: Option<Arc<Region>>,
    shape_count: usize,
    both: OnceCell<Arc<Region>>,
}

#[derive(Default)]
pub(super) struct Clips {
    levels: Vec<Level>,
}

impl Clips {
    /// A level that clips no further.
    pub fn push_nothing(&mut self) {
        self.levels.push(self.levels.last().cloned().unwrap_or_default());
    }

    pub fn push_window(&mut self, window: Rect) {
        let outer = self.levels.last().cloned().unwrap_or_default();
        let window = Some(outer.window.map_or(window, |outer| outer.intersect(window)));
        self.levels.push(if window == outer.window {
            outer
        } else {
            Level { window, both: OnceCell::new(), ..outer }
        });
    }

    pub fn push_shape(&mut self, shape: &Arc<Region>) -> Result<()> {
        let Level { window, mut shapes, shape_count, .. } = self.levels.last().cloned().unwrap_or_default();
        limits::check_depth(shape_count + 1, limits::MAX_XML_DEPTH, "clipping paths")?;
        shape.narrow(&mut shapes);
        self.levels.push(Level { window, shapes, shape_count: shape_count + 1, both: OnceCell::new() });
        Ok(())
    }

    pub fn pop(&mut self) {
        self.levels.pop();
    }

    /// The part of an area that may show.
    pub fn narrowed(&self, area: Rect) -> Rect {
        let Some(Level { window, shapes, .. }) = self.levels.last() else { return area };
        let bounds = window.iter().copied().chain(shapes.iter().map(|shapes| shapes.bounds()));
        bounds.fold(area, |area, clip| area.intersect(clip))
    }

    /// What those clips let through that are no upright rectangles.
    pub fn shapes(&self) -> Option<Arc<Region>> {
        self.levels.last()?.shapes.clone()
    }

    /// Whether nothing within these bounds can show.
    pub fn hide(&self, bounds: Rect) -> bool {
        self.levels.last().is_some_and(|Level { window, shapes, .. }| {
            window.is_some_and(|window| {
                window.area() == 0.0 || !window.inflate(ROUNDING, ROUNDING).overlaps(bounds)
            }) || shapes.as_ref().is_some_and(|shapes| !shapes.bounds().overlaps(bounds))
        })
    }

    /// The clip for paint within these bounds. What is within `error` of its edge is on it.
    pub fn region(&self, bounds: Rect, error: f64) -> Option<Arc<Region>> {
        let Level { window, shapes, both, .. } = self.levels.last()?;
        let Some(window) = window.filter(|&window| !holds(window, bounds)) else { return shapes.clone() };
        let region = both.get_or_init(|| {
            let own = Region::filled([&Curve::rectangle(window)], FillRule::NonZero, error.max(ROUNDING));
            Arc::new(shapes.as_ref().map_or(own.clone(), |shapes| shapes.intersection(&own)))
        });
        Some(region.clone())
    }
}

pub(super) fn holds(window: Rect, bounds: Rect) -> bool {
    window.inflate(ROUNDING, ROUNDING).contains_rect(bounds)
}
