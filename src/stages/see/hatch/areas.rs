//! The coats that `--hatch` fills with lines, and those that it leaves blank.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use crate::base::colour::Colour;
use crate::base::error::{Warning, counted};
use crate::base::sort::Sort;
use crate::geometry::chains::{self, Junctions};
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;
use crate::model::{Area, FillKind, Paint, Painting, Report, Shape, Style};
use crate::stages::Settings;
use crate::stages::see::crop::Page;
use crate::stages::see::map::Coat;
use crate::stages::see::paper::{self, Paper};
use crate::stages::see::screen;

/// From the bottom to the top, each cropped to its page.
pub(super) fn coats(painting: &Painting, how: &Settings, report: &mut Report) -> Vec<Coat> {
    let (paper, pages) = (Paper::of(painting, how), Page::of_each(&painting.header, how));
    let (mut coats, mut blanks, loops) = (Vec::new(), 0, unfilled(painting, how));
    for (index, Shape { stroke, area, source }) in painting.shapes.iter().enumerate() {
        let area = loops.get(&index).or(area.as_ref());
        let mut fill = area.and_then(|area| screen::fill(area, source.file, &paper, how));
        if let Some(fill) = fill.as_mut().filter(|_| !how.options.hide) {
            // Without `--hide`, every fill is hatched but the white ones, and only those cover all others.
            let is_white = painting.header.files[source.file].has_paper
                && paper::is_like(fill.style, Colour::WHITE)
                && !paper::names(&how.options.only, Colour::WHITE);
            let is_background = painting.shapes[index].is_background();
            blanks += usize::from(is_white && !is_background && fill.style.is_chosen());
            fill.look.is_paper = is_white || is_background;
            fill.covers &= fill.look.is_paper;
        }
        let band = stroke
            .as_ref()
            .filter(|_| how.options.hide)
            .and_then(|stroke| screen::band(stroke, source.file, &paper, how));
        // Only a stroke that is wide enough to be an area is hatched.
        let band = band.filter(|coat| !coat.is_band());
        let is_under_fill = stroke.as_ref().is_some_and(|stroke| stroke.pen.is_under_fill);
        for mut coat in if is_under_fill { [band, fill] } else { [fill, band] }.into_iter().flatten() {
            coat.region = pages[source.file].iter().fold(coat.region, |region, page| page.crop(region));
            coats.push(coat);
        }
    }
    if blanks > 0 {
        report.warn(Warning::hint(format!("--hatch leaves white fills blank: {}", counted(blanks, "shape"))));
    }
    coats
}

/// In a file that need not state its fills, and has none, each layer's loops are one area with its holes.
///
/// Each is under the index of its first shape. Letters, which have no element, count as neither fills nor loops.
#[inline(never)]
fn unfilled(Painting { header, shapes, .. }: &Painting, how: &Settings) -> BTreeMap<usize, Area> {
    let is_filled = |shape: &&Shape| {
        shape.source.element.is_some() && shape.area.as_ref().is_some_and(|area| !area.rings.is_empty())
    };
    let has_fills: HashSet<usize> = shapes.iter().filter(is_filled).map(|shape| shape.source.file).collect();
    // Each operation's first shape with its style, and its curves.
    let mut operations: BTreeMap<_, (usize, Style, Vec<Arc<Curve>>)> = BTreeMap::new();
    for (index, shape) in shapes.iter().enumerate() {
        if let Some((curves, style)) = shape.traced()
            && shape.source.element.is_some()
            && !header.files[shape.source.file].states_fills
            && !has_fills.contains(&shape.source.file)
        {
            operations
                .entry(header.operation(style))
                .or_insert((index, style, Vec::new()))
                .2
                .extend_from_slice(curves);
        }
    }
    let mut found = Vec::from_iter(operations.into_values());
    found.order_by_key(|&(index, ..)| index);
    let mut layers = BTreeMap::new();
    for (index, style, curves) in found {
        let rings = loops(curves, how);
        if !rings.is_empty() {
            let (rule, paint, kind) = (FillRule::EvenOdd, Paint::Unstated, FillKind::Plain);
            let empty = Area { rings: Vec::new(), rule, style, paint, kind, is_clipped: false };
            layers.entry((style.layer, style.choice)).or_insert((index, empty)).1.rings.extend(rings);
        }
    }
    layers.into_values().collect()
}

/// The closed curves, and those that `--join` makes of the open ones.
fn loops(curves: Vec<Arc<Curve>>, how: &Settings) -> Vec<Arc<Curve>> {
    let (mut closed, open): (Vec<_>, Vec<_>) = curves.into_iter().partition(|curve| curve.is_closed());
    if let Some(distance) = how.join {
        let open: Vec<&Curve> = open.iter().map(|curve| &**curve).collect();
        let chains = chains::of_curves(&open, distance / how.scale, Junctions::Straightest);
        closed.extend(chains.iter().filter(|chain| chain.closed).map(|chain| chain.curve(&open).into()));
    }
    closed
}
