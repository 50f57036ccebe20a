//! Drops the short strokes that add nothing to a longer one: they cost a lift of the pen, and do not show.

use kurbo::Vec2;

use crate::fit::skeleton::Stroke;
use crate::fit::trace::raster::Mask;
use crate::geometry::index::Points;

/// Only a stroke of at most this many of its own widths can be a whisker.
const LONGEST: f64 = 6.0;
/// It stands out of a longer stroke by less than this many of that one's widths.
const HIDDEN: f64 = 0.2;
/// A hair, with less than this share of the other's width, is the grain of a pencil, and may stand out this far.
/// In a letter it may be the bar of a t.
const HAIR: f64 = 0.6;
const HAIR_HIDDEN: f64 = 1.0;
/// The strokes near a point are sought among this many of the nearest points, which bounds the work in a scribble.
const NEIGHBOURS: usize = 40;

pub(super) fn remove(strokes: &mut Vec<Stroke>, small: &Mask) {
    let (mut owners, mut places) = (Vec::new(), Vec::new());
    for (number, stroke) in strokes.iter().enumerate() {
        owners.extend(std::iter::repeat_n(number, stroke.line.points.len()));
        places.extend_from_slice(&stroke.line.points);
    }
    let index = Points::new(&places);
    let mut is_whisker = vec![false; strokes.len()];
    for (stroke, is_whisker) in strokes.iter().zip(&mut is_whisker) {
        let points: &[Vec2] = &stroke.line.points;
        if stroke.meets == [false; 2] || points.len() as f64 > LONGEST * stroke.width {
            continue;
        }
        *is_whisker = points.iter().rev().all(|&point| {
            let mut near = index.by_distance(point).take(NEIGHBOURS);
            near.any(|(other, distance)| {
                hides(&strokes[owners[other]], stroke, distance, small.nearest(point))
            })
        });
    }
    let mut is_whisker = is_whisker.into_iter();
    strokes.retain(|_| is_whisker.next() == Some(false));
}

/// Whether a stroke hides a point of a shorter one that is this far from it.
fn hides(stroke: &Stroke, whisker: &Stroke, distance: f64, is_in_letter: bool) -> bool {
    let allowed = if whisker.width < HAIR * stroke.width && !is_in_letter { HAIR_HIDDEN } else { HIDDEN };
    stroke.line.points.len() > whisker.line.points.len()
        && distance + (whisker.width - stroke.width) / 2.0 < allowed * stroke.width
}
