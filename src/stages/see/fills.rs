//! A painting's fills by their depth. An opaque one covers whatever was painted before it.

use std::sync::Arc;

use kurbo::Rect;

use super::crop::Page;
use crate::geometry::curve::Curve;
use crate::geometry::region::{Region, Sides, Spans, Stack};
use crate::model::{Area, FillKind, Header, Shape};
use crate::stages::Settings;

pub(super) struct Fills {
    /// One for each depth, or none at all if no stage looks at areas.
    by_depth: Vec<Option<Filled>>,
    covers: Stack,
    /// The depth of each cover.
    depths: Vec<usize>,
    /// What is this near an edge is on it.
    pub error: f64,
}

pub(super) struct Filled {
    pub area: Area,
    pub region: Region,
    /// Whether it bares the paper, and has no stroke to mark where.
    pub is_eraser: bool,
}

impl Fills {
    pub fn new(shapes: Vec<Shape>, header: &Header, how: &Settings) -> Self {
        let (mut by_depth, mut covers, mut depths) = (Vec::new(), Vec::new(), Vec::new());
        // What is cropped off one file must not cover another.
        let pages = if header.files.len() > 1 { Page::of_each(header, how) } else { vec![None] };
        for (depth, Shape { stroke, area, source }) in
            shapes.into_iter().enumerate().filter(|_| how.needs_areas())
        {
            let filled = area.filter(|area| !area.rings.is_empty()).map(|area| {
                let is_eraser = area.kind == FillKind::Paper && stroke.is_none();
                Filled { region: area.region(how.input_error()), area, is_eraser }
            });
            if let Some(Filled { region, .. }) = filled.as_ref().filter(|filled| filled.area.is_opaque) {
                let page = pages[source.file].as_ref().filter(|page| page.is_overrun(region.bounds()));
                covers.push(page.map_or(region.clone(), |page| region.intersection(&page.region)));
                depths.push(depth);
            }
            by_depth.push(filled);
        }
        Self { by_depth, covers: Stack::new(covers), depths, error: how.input_error() }
    }

    pub fn at(&self, depth: usize) -> Option<&Filled> {
        self.by_depth.get(depth)?.as_ref()
    }

    /// Each fill with its depth, from the bottom.
    pub fn all(&self) -> impl Iterator<Item = (usize, &Filled)> {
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

    /// The parts of a line, each with whether it shows. One on the edge of a cover does, by half its width.
    pub fn divide(&self, curve: &Arc<Curve>, counts: &dyn Fn(usize) -> bool) -> Vec<(Arc<Curve>, bool)> {
        match self.sides(curve, counts) {
            Some(sides) => sides.map(|sides| sides != Sides::INSIDE).divide(curve, self.covers.slack()),
            None => vec![(curve.clone(), true)],
        }
    }
}
