//! `--hide`: the centre line of each stroke where it shows, and each border between two paints that no stroke covers.

use std::sync::Arc;

use super::borders::Border;
use super::map::Kind;
use super::paper;
use super::screen::{Screen, WIDEST_LINE};
use super::strokes::CentreLine;
use super::view::{Division, Drawn, View};
use crate::base::error::{Warning, counted};
use crate::base::parallel;
use crate::geometry::alongside::Lanes;
use crate::geometry::curve::Curve;
use crate::geometry::index::Boxes;
use crate::model::{Choice, Removal, Report, Shape, Stroke, Style};
use crate::stages::Settings;

/// Fewer curves are not worth handing to another thread.
const LEAST_PART: usize = 16;

type Parts = Vec<(Arc<Curve>, Option<Style>)>;

/// Some curves of one shape that may show.
struct Candidate {
    shape: usize,
    curves: Vec<Arc<Curve>>,
    /// The depth of the coat whose edge they are; `None` for the shape's stroke.
    edge_of: Option<usize>,
}

/// Takes a view that still has one entry for each shape.
pub(super) fn run(view: &mut View, shapes: &[Shape], screen: &Screen, how: &Settings, report: &mut Report) {
    let candidates = candidates(view, shapes, screen);
    let found = parallel::stage("finding what shows", &candidates, |Candidate { shape, curves, edge_of }| {
        if let Some(depth) = *edge_of {
            return divide(curves, &|ring| Border { map: &screen.map, depth, how }.divide(ring));
        }
        let line = CentreLine::new(screen, shapes, *shape, how);
        divide(curves, &|curve| line.divide(curve))
    });
    let skipped = skipped_paper(shapes, screen, how);
    let stated = std::mem::take(&mut view.drawn);
    for (Candidate { shape, edge_of, .. }, parts) in candidates.iter().zip(found) {
        let (own, file) = (&stated[*shape], shapes[*shape].source.file);
        for alike in parts.chunk_by(|a, b| a.1 == b.1) {
            let curves = alike.iter().map(|part| part.0.clone());
            if let Some(style) = alike[0].1 {
                view.drawn.push(Drawn {
                    curves: curves.collect(),
                    style,
                    is_edge: edge_of.is_some(),
                    shape: *shape,
                });
            } else if own.is_edge == edge_of.is_some() && !screen.paper.erases(own.style, file) {
                view.record.note(Removal::Hidden, own.style, curves);
            }
        }
    }
    warn_of_paper_strokes(shapes, view, screen, report);
    leave_borders_to_strokes(view, shapes, how);
    view.drawn.extend(skipped);
    if screen
        .depths
        .iter()
        .filter_map(|depths| depths.band)
        .any(|band| screen.map.coats[band].kind == Kind::Area)
    {
        report.spend_up_to(how.error());
    }
}

fn divide(curves: &[Arc<Curve>], divide: &(dyn Fn(&Arc<Curve>) -> Parts + Sync)) -> Parts {
    let parts = parallel::each_among(curves.len(), LEAST_PART, &|index| divide(&curves[index]));
    parts.into_iter().flatten().collect()
}

/// In paint order.
#[inline(never)]
fn candidates(view: &View, shapes: &[Shape], Screen { map, depths, .. }: &Screen) -> Vec<Candidate> {
    let has_edge = |depth: &usize| map.coats[*depth].kind == Kind::Area;
    let of_shape = |shape: usize| {
        let (Shape { stroke, area, .. }, mut own) = (&shapes[shape], Vec::new());
        let band = depths[shape].band.filter(has_edge);
        if let (Some(area), Some(depth)) = (area, depths[shape].fill.filter(has_edge)) {
            let curves = match stroke {
                // Welding may have cut them.
                None => view.drawn[shape].curves.clone(),
                Some(stroke) if band.is_none() && draws_edge(stroke, &area.rings) => Vec::new(),
                Some(_) => area.rings.clone(),
            };
            own.extend((!curves.is_empty()).then_some(Candidate { shape, curves, edge_of: Some(depth) }));
        }
        match (stroke, band) {
            (_, Some(depth)) => {
                own.push(Candidate { shape, curves: map.coats[depth].region.outline(), edge_of: band })
            }
            (Some(stroke), None) => {
                own.push(Candidate { shape, curves: stroke.curves.clone(), edge_of: None })
            }
            (None, None) => {}
        }
        own
    };
    parallel::each(shapes.len(), &of_shape).into_iter().flatten().collect()
}

/// Whether a stroke covers the very rings of its fill, which then need not be looked at.
fn draws_edge(stroke: &Stroke, rings: &[Arc<Curve>]) -> bool {
    stroke.pen.paint.is_opaque()
        && stroke.curves.len() == rings.len()
        && stroke.curves.iter().zip(rings).all(|(curve, ring)| Arc::ptr_eq(curve, ring))
}

/// A border that runs along a drawn stroke is that stroke's to draw.
#[inline(never)]
fn leave_borders_to_strokes(view: &mut View, shapes: &[Shape], how: &Settings) {
    let borders = view.drawn.iter().filter(|drawn| drawn.is_edge).flat_map(|drawn| &drawn.curves);
    let borders: Vec<_> = borders.map(|curve| curve.bounds()).collect();
    if borders.is_empty() || view.drawn.iter().all(|drawn| drawn.is_edge) {
        return;
    }
    let (borders, mut lanes) = (Boxes::new(borders), Vec::new());
    for (index, drawn) in view.drawn.iter().enumerate().filter(|(_, drawn)| !drawn.is_edge) {
        let width = shapes[drawn.shape].stroke.as_ref().map_or(0.0, |stroke| stroke.pen.width);
        let reach = (width.min(WIDEST_LINE / how.scale) / 2.0).max(how.input_accuracy());
        let near = drawn
            .curves
            .iter()
            .filter(|curve| borders.near(curve.bounds().inflate(reach, reach)).next().is_some());
        lanes.extend(near.map(|curve| (&**curve, reach, index)));
    }
    let lanes = Lanes::new(lanes.into_iter());
    let divisions = parallel::each(view.drawn.len(), &|index| {
        let Drawn { curves, is_edge, .. } = &view.drawn[index];
        if !is_edge {
            return Division { kept: curves.clone(), lost: Vec::new() };
        }
        // A stroke that is skipped leaves the edges of other shapes to them.
        let counts = |lane: usize| {
            view.drawn[lane].shape == view.drawn[index].shape
                || view.drawn[lane].style.choice != Choice::Skipped
        };
        Division::of(curves, |curve| {
            lanes.holding(curve, &counts).map(|is_held| !is_held).divide(curve, how.input_error())
        })
    });
    for (index, Division { kept, lost }) in divisions.into_iter().enumerate() {
        view.drawn[index].curves = kept;
        if shapes[view.drawn[index].shape].stroke.is_none() {
            view.record.note(Removal::Doubled, view.drawn[index].style, lost);
        }
    }
}

/// What `--skip` names counts for size and place, so that this run lines up with one that draws it.
fn skipped_paper(shapes: &[Shape], screen: &Screen, how: &Settings) -> Vec<Drawn> {
    if !paper::names(&how.options.skip, screen.paper.colour) {
        return Vec::new();
    }
    let mut skipped = Vec::new();
    for (index, shape) in shapes.iter().enumerate() {
        if let Some((curves, style)) =
            shape.traced().filter(|(_, style)| screen.paper.erases(*style, shape.source.file))
        {
            let line = CentreLine::new(screen, shapes, index, how);
            let parts = curves.iter().flat_map(|curve| line.uncovered(curve, &|_| true));
            let curves = parts.filter_map(|(part, style)| style.map(|_| part)).collect();
            skipped.push(Drawn { curves, style, is_edge: shape.stroke.is_none(), shape: index });
        }
    }
    skipped
}

/// A line of a white pen would be missed.
fn warn_of_paper_strokes(shapes: &[Shape], view: &View, screen: &Screen, report: &mut Report) {
    let is_missed = |(index, Shape { stroke, area, source }): &(usize, &Shape)| {
        stroke.as_ref().is_some_and(|stroke| {
            stroke.style.is_chosen()
                && !stroke.curves.is_empty()
                && screen.paper.erases(stroke.style, source.file)
        }) && area.is_none()
            && view.drawn.binary_search_by_key(index, |drawn| drawn.shape).is_err()
    };
    let missed = shapes.iter().enumerate().filter(is_missed).count();
    if missed > 0 {
        let (strokes, paper) = (counted(missed, "stroke"), screen.paper.colour);
        let message = format!(
            "strokes in the paper's colour only erase, and are not drawn: {strokes}; --only '{paper}' draws them"
        );
        report.warn(Warning::left_out(message).advising_value("only", paper));
    }
}
