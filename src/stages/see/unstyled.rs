//! An SVG that states no paint at all. A screen shows it as black fills, which suits an icon. A program that writes
//! for plotters means each path as a line, and would lose most of them so.

use std::sync::Arc;

use super::borders::Border;
use super::map::Map;
use super::paper::Paper;
use super::screen;
use crate::base::error::Warning;
use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::region::{Sides, Stack};
use crate::model::{Area, Paint, Painting, Report, Shape};
use crate::stages::Settings;

/// As a share of all the paths' length. An icon's overlaps and spikes come to less.
const MOST_LOST: f64 = 0.15;
/// How many paths are judged before it is asked whether one was lost.
const BATCH: usize = 256;

/// Takes the paths for fills if all are closed, and if that loses none of them and little of their length.
#[inline(never)]
pub(super) fn settle(painting: &mut Painting, how: &Settings) {
    let Some(areas) = painting.shapes.iter().map(|shape| as_fill(shape, how)).collect::<Option<Vec<Area>>>()
    else {
        return;
    };
    let paper = Paper::of(painting, how);
    let coats = areas
        .iter()
        .zip(&painting.shapes)
        .filter_map(|(area, shape)| screen::fill(area, shape.source.file, &paper, how));
    let map = Map::new(coats.collect(), paper.colour.into(), how.input_accuracy());
    let rings: Vec<_> = areas
        .iter()
        .enumerate()
        .flat_map(|(depth, area)| area.rings.iter().map(move |ring| (depth, ring)))
        .collect();
    let (mut whole, mut shown) = (0.0, 0.0);
    // A pile of lines loses one of its first, so it is soon known.
    for batch in rings.chunks(BATCH) {
        let lengths = parallel::map(batch, |&(depth, ring)| {
            let parts = Border { map: &map, depth, how }.divide(ring);
            parts.iter().filter(|(_, style)| style.is_some()).map(|(part, _)| part.length()).sum::<f64>()
        });
        if lengths.contains(&0.0) {
            return;
        }
        shown += lengths.iter().sum::<f64>();
        whole += batch.iter().map(|(_, ring)| ring.length()).sum::<f64>();
    }
    if shown > (1.0 - MOST_LOST) * whole {
        for (shape, area) in painting.shapes.iter_mut().zip(areas) {
            (shape.stroke, shape.area) = (None, Some(area));
        }
    }
}

/// A cutter takes such paths for lines, since parts may share an edge. Those that cross were rather meant as one.
pub(super) fn warn_of_overlaps(painting: &Painting, how: &Settings, report: &mut Report) {
    let shapes = painting.shapes.iter().filter_map(|shape| Some((shape.source, as_fill(shape, how)?)));
    let (sources, areas): (Vec<_>, Vec<_>) = shapes.take(BATCH).unzip();
    let fills = Stack::new(areas.iter().map(|area| area.region(how.input_accuracy())).collect());
    let crosses = |&index: &usize| {
        areas[index].rings.iter().take(BATCH).any(|ring| {
            let sides = fills.sides(ring, &|other| other != index);
            sides.any(|sides| sides == Sides::INSIDE) && sides.any(|sides| sides == Sides::OUTSIDE)
        })
    };
    if let Some(index) = (0..areas.len()).find(crosses) {
        let message = "this file states no paint, so its shapes are taken for lines, and are not welded where they \
                       overlap; give them a fill to weld them";
        report.warn(painting.header.point_out(sources[index], Warning::assumption(message)));
    }
}

/// `None` unless the shape is of such a file, and all its paths are closed.
fn as_fill(Shape { stroke, area, .. }: &Shape, how: &Settings) -> Option<Area> {
    let (stroke, area) = (stroke.as_ref()?, area.as_ref()?);
    let is_closed = |curve: &Arc<Curve>| (curve.end() - curve.start()).hypot() <= how.input_accuracy();
    let is_fill = matches!(area.paint, Paint::Unstated)
        && stroke.pen.width == 0.0
        && !area.rings.is_empty()
        && stroke.curves.len() == area.rings.len()
        && stroke.curves.iter().all(is_closed);
    is_fill.then(|| Area { paint: Paint::Solid, ..area.clone() })
}
