//! Tells a solid picture from a heavy letter.

use std::f64::consts::PI;

use kurbo::Vec2;

use super::ink::{Ink, area, turns};
use crate::fit::centre::{perimeter, twice_area};
use crate::fit::skeleton::graph::Graph;

/// In ems: the radius of the largest disc where the heaviest strokes meet, and within one stroke.
const LARGEST_JUNCTION: f64 = 0.25;
const LARGEST_STROKE: f64 = 0.19;
/// In ems. Ink without a disc of this radius is never a picture.
const BROAD: f64 = 0.11;
/// Limbs give ink this many times the area of its largest disc. A star has 2.5, and a black I more than 3.
const LEAST_DISCS: f64 = 2.7;
/// Ink is made of wedges if its radius changes by this much for each pixel, along this share of its axis.
const WEDGE_SLOPE: f64 = 0.2;
const MOST_WEDGES: f64 = 0.45;
/// An outline is a disc if the square of its perimeter is at most this many times its area. A circle has 12.6.
const ROUND: f64 = 13.0;
/// In degrees: a hole whose edge turns by this much in all is a figure. The counter of an O turns by 360.
const FIGURE_TURN: f64 = 600.0;

/// Whether the ink is too broad for any letter, or broad and without limbs, as a heart or a star is.
/// A wedge with a dot is an exclamation mark.
pub(super) fn is_solid(graph: &Graph, ink: &Ink, outlines: &[Vec<Vec2>], has_dot: bool) -> bool {
    let (mut largest, mut steps, mut steep) = (0.0_f64, 0.0, 0.0);
    for branch in graph.living() {
        let depths: Vec<f64> = graph.branches[branch].points.iter().map(|&point| ink.depth(point)).collect();
        for pair in depths.windows(2) {
            (largest, steps) = (largest.max(pair[0]), steps + 1.0);
            steep += f64::from((pair[1] - pair[0]).abs() > WEDGE_SLOPE);
        }
    }
    let has_limbs = area(outlines) > LEAST_DISCS * PI * largest * largest;
    match largest / ink.em {
        radius if radius > LARGEST_JUNCTION => true,
        radius if radius <= BROAD => false,
        _ if is_badge(outlines) => true,
        _ if has_limbs => false,
        radius => radius > LARGEST_STROKE || (steep > MOST_WEDGES * steps && !has_dot),
    }
}

/// Whether it is a disc with a figure cut out of it, such as a white digit.
fn is_badge(outlines: &[Vec<Vec2>]) -> bool {
    outlines.iter().any(|ring| 2.0 * perimeter(ring).powi(2) < ROUND * twice_area(ring))
        && outlines.iter().any(|ring| twice_area(ring) < 0.0 && turns(ring).sum::<f64>() > FIGURE_TURN)
}
