//! A painting's fills by their shape's index, for welding. An opaque one covers whatever was painted before it.

use kurbo::Rect;

use crate::geometry::curve::Curve;
use crate::geometry::region::{Region, Sides, Spans, Stack};
use crate::model::{Area, Shape};

pub(super) struct Fills<'a> {
    /// One for each shape.
    by_depth: Vec<Option<Filled<'a>>>,
    covers: Stack,
    /// The depth of each cover.
    depths: Vec<usize>,
}

pub(super) struct Filled<'a> {
    pub area: &'a Area,
    pub region: Region,
}

impl<'a> Fills<'a> {
    /// What is within `error` of an edge is on it.
    pub fn new(shapes: &'a [Shape], error: f64) -> Self {
        let (mut by_depth, mut covers, mut depths) = (Vec::new(), Vec::new(), Vec::new());
        for (depth, shape) in shapes.iter().enumerate() {
            let area = shape.area.as_ref().filter(|area| !area.rings.is_empty());
            let filled = area.map(|area| Filled { area, region: area.region(error) });
            if let Some(Filled { region, .. }) =
                filled.as_ref().filter(|filled| filled.area.paint.is_opaque())
            {
                covers.push(region.clone());
                depths.push(depth);
            }
            by_depth.push(filled);
        }
        Self { by_depth, covers: Stack::new(covers), depths }
    }

    pub fn at(&self, depth: usize) -> Option<&Filled<'a>> {
        self.by_depth.get(depth)?.as_ref()
    }

    /// Each fill with its depth, from the bottom.
    pub fn all(&self) -> impl Iterator<Item = (usize, &Filled<'a>)> {
        (0..self.by_depth.len()).filter_map(|depth| Some((depth, self.at(depth)?)))
    }

    /// The depths of the covers that may reach into a rectangle, in no particular order.
    pub fn covers_near(&self, area: Rect) -> impl Iterator<Item = usize> {
        self.covers.near(area).map(|(index, _)| self.depths[index])
    }

    /// Which sides of a curve lie under the covers whose depth `counts`; `None` if none of them is near.
    pub fn sides(&self, curve: &Curve, counts: &dyn Fn(usize) -> bool) -> Option<Spans<Sides>> {
        let is_near = !self.depths.is_empty() && self.covers_near(curve.bounds()).any(counts);
        is_near.then(|| self.covers.sides(curve, &|index| counts(self.depths[index])))
    }
}
