//! `--hide`: leaves the lines that a screen shows.
//!
//! A stroke shows unless later fills cover both its sides. A fill without a stroke is drawn by the edge of what
//! shows of it: its own outline, and that of any eraser which bites into it.

use std::sync::Arc;

use super::fills::Fills;
use super::view::{Division, Drawn, View};
use crate::base::error::Warning;
use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::region::{Region, Sides};
use crate::model::{Choice, Removal, Report};
use crate::stages::Settings;

/// In finished millimetres. Less than this of a hidden line is an editor's rounding, and not worth a warning.
const NOTICEABLE: f64 = 0.1;

pub(super) fn run(view: &mut View, fills: &Fills, how: &Settings, report: &mut Report) {
    let divisions = parallel::each(view.drawn.len(), &|depth| {
        let drawn = &view.drawn[depth];
        match fills.at(depth).filter(|filled| drawn.is_edge && !filled.is_eraser) {
            Some(filled) => edge_that_shows(&drawn.curves, &filled.region, depth, fills),
            None => Division::of(&drawn.curves, |curve| fills.divide(curve, &|cover| cover > depth)),
        }
    });
    view.divide(divisions, Removal::Hidden);
    if fills.all().any(|(_, filled)| filled.is_eraser) {
        report.spend_up_to(how.error());
    }
    leave_edges_to_strokes(view, fills.error);
}

/// What shows of the `edge` of a region at some depth, with the bites that later erasers take out of it.
pub(super) fn edge_that_shows(edge: &[Arc<Curve>], region: &Region, depth: usize, fills: &Fills) -> Division {
    // `shows` is told on which sides of a curve the region lies, and which are covered.
    let divide = |curves: &[Arc<Curve>], shows: fn(Sides, Sides) -> bool| {
        Division::of(curves, |curve| {
            let own = region.sides(curve);
            let verdicts = match fills.sides(curve, &|cover| cover > depth) {
                Some(covered) => own.zip(&covered, shows),
                None => own.map(|own| shows(own, Sides::OUTSIDE)),
            };
            verdicts.divide(curve, fills.error)
        })
    };
    let mut division = divide(edge, |own, covered| own.without(covered).is_edge());
    let is_eraser = |&cover: &usize| cover > depth && fills.at(cover).is_some_and(|filled| filled.is_eraser);
    let mut erasers: Vec<usize> = fills.covers_near(region.bounds()).filter(is_eraser).collect();
    erasers.sort_unstable();
    for eraser in erasers.into_iter().filter_map(|cover| fills.at(cover)) {
        division.kept.extend(
            divide(&eraser.area.rings, |own, covered| own == Sides::INSIDE && covered.is_edge()).kept,
        );
    }
    division
}

/// Programs often paint a shape twice, filled and then stroked. Its edge is the stroke's to draw.
fn leave_edges_to_strokes(view: &mut View, error: f64) {
    if !view.drawn.iter().any(|drawn| drawn.is_edge && !drawn.curves.is_empty()) {
        return;
    }
    let strokes = view.drawn.iter().filter(|drawn| !drawn.is_edge && drawn.style.choice != Choice::Skipped);
    let strokes = Region::along(strokes.flat_map(|drawn| &drawn.curves).cloned().collect(), error);
    // This builds the region's index, so that no thread has to wait for it.
    strokes.borders(strokes.bounds());
    let divisions = parallel::map(&view.drawn, |Drawn { curves, is_edge, .. }| {
        if !is_edge {
            return Division { kept: curves.clone(), lost: Vec::new() };
        }
        Division::of(curves, |curve| {
            let is_stroked =
                strokes.sides(curve).map(|sides| sides == Sides::INSIDE).without_grazes(curve, error);
            is_stroked.map(|is_stroked| !is_stroked).divide(curve, error)
        })
    });
    view.divide(divisions, Removal::Doubled);
}

/// For a job that keeps its hidden lines: says where the first is.
pub(super) fn warn(view: &View, fills: &Fills, how: &Settings, report: &mut Report) {
    let is_covered = |&depth: &usize| {
        let Drawn { curves, style, is_edge, .. } = &view.drawn[depth];
        // Welding has already left out what such a fill covers.
        let is_welded = |cover: &Drawn| {
            how.options.weld
                && *is_edge
                && cover.is_edge
                && view.header.operation(cover.style) == view.header.operation(*style)
        };
        let counts = |cover: &Drawn| cover.style.choice != Choice::Skipped && !is_welded(cover);
        let covers = |cover: usize| cover > depth && counts(&view.drawn[cover]);
        let mut parts = curves.iter().flat_map(|curve| fills.divide(curve, &covers));
        style.is_chosen() && parts.any(|(part, shows)| !shows && part.length() * how.scale > NOTICEABLE)
    };
    let firsts = parallel::parts(view.drawn.len(), 1, &|mut depths| depths.find(is_covered));
    if let Some(depth) = firsts.into_iter().flatten().next() {
        let message = "later shapes cover this line on screen, but it is cut all the same; --hide leaves out what is covered";
        report.warn(view.header.point_out(view.drawn[depth].source, Warning::geometry(message)));
    }
}
