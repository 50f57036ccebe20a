//! Gives the strokes and solid areas in the picture's own pixels, each with its colour and its tolerance.

use kurbo::Vec2;

use super::ink::Ink;
use super::tint::{Sampler, Tint};
use super::{Mark, Settings, changes, edges, strokes};
use crate::fit::skeleton::{Line, Stroke, line};
use crate::fit::trace::raster::{Mask, Patch};

/// A stroke is followed within this share of the radius of its usual bend, so that a small loop keeps its hole and
/// a long sweep takes few curves.
const BEND_SHARE: f64 = 0.05;
/// That is no closer than this share of its width, to which its middle is known.
const CLOSEST: f64 = 0.07;
/// Nor is it looser than this share of its width and this many pixels, beyond which the eye sees it leave the ink.
const LOOSEST: f64 = 0.15;
const LOOSEST_PIXELS: f64 = 0.5;
/// An area's edge is followed within this share of a pen, and of the picture, since an area alone passes for the pen.
const EDGE_SHARE: f64 = 0.1;
const PICTURE_SHARE: f64 = 0.001;
/// Noise moves an edge by this many of the picture's pixels, and a stroke's middle, which has two edges, by less.
const EDGE_NOISE: f64 = 0.4;
const MIDDLE_NOISE: f64 = 0.25;
/// An area's colour is that of every so many of its pixels, which makes it weigh about as much as a line that fills it.
const AREA_STEP: usize = 5;

/// Solid areas come first, so that strokes lie on them. The marks do not know their inks yet.
#[inline(never)]
pub(super) fn find(ink: &Ink, how: Settings, colours: &Sampler) -> (Vec<Mark>, Vec<Tint>) {
    let (strokes, solid) = if how.strokes {
        strokes::find(ink, how.solids, colours)
    } else {
        (Vec::new(), Some(ink.mask.clone()))
    };
    let (mut marks, mut tints) = (Vec::new(), Vec::new());
    for solid in solid.map_or(Vec::new(), |solid| changes::split_areas(solid, ink.pen, colours)) {
        for patch in solid.patches(true) {
            let Some(mark) = area(&patch, &solid, ink, colours.zoom) else { continue };
            let inside: Vec<Vec2> =
                patch.indices().step_by(AREA_STEP).map(|index| solid.place(index)).collect();
            marks.push(mark);
            tints.push(colours.tint(&inside));
        }
    }
    for Stroke { line, width, meets } in strokes {
        let tolerance = (tolerance(&line, width) / colours.zoom).max(MIDDLE_NOISE);
        tints.push(colours.tint(&line.points));
        marks.push(Mark { lines: vec![line], width: Some(width / colours.zoom), tolerance, ink: 0, meets });
    }
    for line in marks.iter_mut().flat_map(|mark| &mut mark.lines) {
        for point in &mut line.points {
            *point = colours.unzoomed(*point);
        }
    }
    (marks, tints)
}

fn area(patch: &Patch, solid: &Mask, ink: &Ink, zoom: f64) -> Option<Mark> {
    let mut lines = Vec::new();
    for points in edges::outlines(patch, solid, ink) {
        lines.push(Line { points, corners: Vec::new(), is_closed: true });
    }
    if lines.is_empty() {
        return None;
    }
    let tolerance = (EDGE_SHARE * ink.pen).min(PICTURE_SHARE * solid.longer_side() as f64);
    Some(Mark {
        lines,
        width: None,
        tolerance: (tolerance / zoom).max(EDGE_NOISE),
        ink: 0,
        meets: [false; 2],
    })
}

fn tolerance(line: &Line, width: f64) -> f64 {
    // Steps of half a width pass over the jitter. The first radian keeps the radius of a straight line finite.
    let coarse: Vec<Vec2> = line.points.iter().copied().step_by((width / 2.0) as usize + 1).collect();
    let turning: f64 = coarse.windows(3).map(|p| line::angle(p[1] - p[0], p[2] - p[1]).to_radians()).sum();
    let radius = line.points.len() as f64 / (turning + 1.0);
    (BEND_SHARE * radius).clamp(CLOSEST * width, LOOSEST_PIXELS + LOOSEST * width)
}
