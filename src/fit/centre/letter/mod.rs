//! The strokes of one glyph of a font.
//!
//! The medial axis is true only where a stroke's two sides run beside each other. Wherever strokes meet, turn a corner
//! or end, it bends and forks. So it is kept between such places, and each of them is drawn afresh:
//!
//! 1. [`kinks`] splits the axis at the letter's corners.
//! 2. [`junction`] groups the nodes, and cuts each branch back to an arm that is clear of them.
//! 3. [`leaves`] drops the short branches that are no strokes: spurs, the tips of sharp corners, and [`serifs`].
//! 4. [`joins`] leads the arms on to a corner, into each other, onto another stroke, or to the end of the ink.
//! 5. [`walk`] follows them from end to end, and fits lines and cubics.
//!
//! [`marks`] takes out the dots beforehand, and [`retraced`] the contours that are single lines already.
//! [`stencil`] joins the pieces of a stencil letter, and [`ragged`] takes off specks and drips.
//! [`picture`] finds the glyphs that have no strokes at all.

mod ink;
mod joins;
mod junction;
mod kinks;
mod leaf;
mod leaves;
mod marks;
mod picture;
mod ragged;
mod retraced;
mod serifs;
mod stencil;
#[cfg(test)]
mod tests;
mod walk;

use kurbo::{Affine, Vec2};

use super::axis;
use crate::base::sort::Sort;
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;
use ink::Ink;

/// In radii. A branch whose ink ends this near its root is a bump. The stub of a bold t's bar is hardly longer.
const BUMP: f64 = 1.3;
/// The same at a disc of this radius in ems. Limbs do not grow with a font's weight, so there they stand out less.
const HEAVY_BUMP: f64 = 1.1;
const HEAVY: f64 = 0.09;

/// In ems. Beside ink, a line this short is only a flaw of a worn letter.
const LONGEST_SCRATCH: f64 = 0.03;

/// Takes and gives curves in ems. `None` for a solid picture, which only its outline can show.
pub(crate) fn strokes(contours: &[&Curve], rule: FillRule) -> Option<Vec<Curve>> {
    let (lines, rings): (Vec<&Curve>, Vec<&Curve>) =
        contours.iter().partition(|contour| retraced::is_line(contour));
    let mut strokes = retraced::once(&lines);
    if rings.is_empty() {
        strokes.extend(retraced::dots(&lines));
    } else {
        strokes.retain(|line| line.length() > LONGEST_SCRATCH);
        strokes.extend(of_rings(&rings, rule)?);
    }
    Some(in_writing_order(strokes)).filter(|strokes| !strokes.is_empty())
}

/// From left to right, each starting at its upper or left end, for outputs that keep the order.
fn in_writing_order(mut strokes: Vec<Curve>) -> Vec<Curve> {
    for stroke in &mut strokes {
        let chord = stroke.end() - stroke.start();
        if chord.x < chord.y / 2.0 {
            *stroke = stroke.reversed();
        }
    }
    strokes.order_by(|a, b| a.bounds().x0.total_cmp(&b.bounds().x0));
    strokes
}

#[inline(never)]
fn of_rings(rings: &[&Curve], rule: FillRule) -> Option<Vec<Curve>> {
    let (mut outlines, em) = ink::outlines(rings, rule)?;
    let width = ink::mean_width(&outlines);
    let is_rough = ragged::smooth_edge(&mut outlines, width);
    stencil::close_gaps(&mut outlines, em, width);
    ragged::drop_specks(&mut outlines, width);
    let dots = marks::take_dots(&mut outlines, em)?;
    let mut strokes = match Ink::new(&outlines, em) {
        Some(ink) => of_ink(ink, &outlines, !dots.is_empty(), is_rough)?,
        None => Vec::new(),
    };
    strokes.extend(dots);
    for stroke in &mut strokes {
        stroke.transform(Affine::scale(1.0 / em), 1.0);
    }
    Some(strokes)
}

/// In pixels.
fn of_ink(mut ink: Ink, outlines: &[Vec<Vec2>], has_dot: bool, is_rough: bool) -> Option<Vec<Curve>> {
    let mut graph = axis::graph(&ink.edge)?;
    graph.prune(&|point| ink.depth(point), &|point| {
        if ink.depth(point) > HEAVY * ink.em { HEAVY_BUMP } else { BUMP }
    });
    marks::drop_slivers(&mut graph, &ink);
    if picture::is_solid(&graph, &ink, outlines, has_dot) {
        return None;
    }
    ink.measure_stem(&graph);
    ragged::drop_twigs(&mut graph, &ink, is_rough);
    kinks::split(&mut graph, &ink);
    let mut junctions = junction::all(&mut graph, &ink);
    leaves::drop_false(&mut junctions, &mut graph, &ink);
    Some(walk::strokes(&graph, &joins::all(&junctions, &ink), &ink))
}
