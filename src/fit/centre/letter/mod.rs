//! The strokes of one glyph of a font.
//!
//! The medial axis is true only where a stroke's two sides run beside each other. Wherever strokes meet, turn a corner
//! or end, it bends and forks. So it is kept between such places, and each of them is drawn afresh:
//!
//! 1. [`kinks`] splits the axis at the letter's corners.
//! 2. [`junction`] groups the nodes, and cuts each branch back to an arm that is clear of them.
//! 3. [`leaves`] drops the short branches that are no strokes: spurs, the tips of sharp corners, and serifs.
//! 4. [`joins`] leads the arms on to a corner, into each other, onto another stroke, or to the end of the ink.
//! 5. [`walk`] follows them from end to end, and fits lines and cubics.
//!
//! [`marks`] takes out the dots beforehand, and [`retraced`] the contours that are single lines already.

mod ink;
mod joins;
mod junction;
mod kinks;
mod leaves;
mod marks;
mod retraced;
mod walk;

use kurbo::Affine;

use super::axis;
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;
use ink::Ink;

/// In radii. A branch whose ink ends this near its root is a bump. The stub of a bold t's bar is hardly longer.
const BUMP: f64 = 1.3;

/// Takes and gives curves in ems. `None` for a solid picture, which only its outline can show.
pub(crate) fn strokes(contours: &[&Curve], rule: FillRule) -> Option<Vec<Curve>> {
    let (lines, rings): (Vec<&Curve>, Vec<&Curve>) =
        contours.iter().partition(|contour| retraced::is_line(contour));
    let mut strokes = retraced::once(&lines);
    if !rings.is_empty() {
        strokes.extend(of_rings(&rings, rule)?);
    }
    Some(strokes).filter(|strokes| !strokes.is_empty())
}

fn of_rings(rings: &[&Curve], rule: FillRule) -> Option<Vec<Curve>> {
    let mut ink = Ink::new(rings, rule)?;
    let mut graph = axis::graph(&ink.edge)?;
    graph.prune(&|point| ink.depth(point), &|_| BUMP);
    if marks::is_picture(&graph, &ink) {
        return None;
    }
    let dots = marks::take_dots(&mut graph, &ink);
    ink.measure_stem(&graph);
    kinks::split(&mut graph, &ink);
    let mut junctions = junction::all(&mut graph, &ink);
    leaves::drop_false(&mut junctions, &mut graph, &ink);
    let ways = joins::all(&junctions, &ink);
    let mut strokes = walk::strokes(&graph, &ways, &ink);
    strokes.extend(dots);
    for stroke in &mut strokes {
        stroke.transform(Affine::scale(1.0 / ink.em), 1.0);
    }
    Some(strokes)
}
